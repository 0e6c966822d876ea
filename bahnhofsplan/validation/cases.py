"""All published cases, and the page that sets them beside the computed figures."""

from collections.abc import Sequence
from pathlib import Path
from textwrap import fill

from bahnhofsplan.validation import double_track, pick_up_freight, train_runs, yard_work
from bahnhofsplan.validation.comparison import Comparison, Figure

_CASES = (
    train_runs.kummer,
    train_runs.rosseck_braking,
    train_runs.guesten_mansfeld,
    yard_work.shunting,
    pick_up_freight.pick_up_freight,
    yard_work.hump,
    yard_work.breaking_up,
    yard_work.ammann,
    yard_work.time_study,
    double_track.double_track_line,
)
_PAGE_WIDTH = 100


def recomputed_cases(data: Path | None) -> tuple[Comparison, ...]:
    """Those of TrainRuns.jl are among them only with `data`, the folder that holds trainruns/."""
    comparisons = [case() for case in _CASES]
    if data is not None:
        comparisons.append(train_runs.trainruns_jl(data / "trainruns" / "data"))
    return tuple(comparisons)


def markdown_page(comparisons: Sequence[Comparison]) -> str:
    """What docs/validation.md holds."""
    tested: list[Figure] = []
    for comparison in comparisons:
        tested += [figure for figure in comparison.figures if figure.tolerance is not None]
    introduction = (
        f"{sum(figure.agrees for figure in tested)} of {len(tested)} figures agree within their "
        "tolerance. A figure with no tolerance is shown for comparison, and the text says why it "
        "differs. `bahnhofsplan validate --data DIR -o docs/validation.md` writes this page; DIR "
        "holds the test files of TrainRuns.jl in trainruns/data/, and without it they are left out."
    )
    lines = ["# Published and computed figures", "", fill(introduction, _PAGE_WIDTH)]
    for comparison in comparisons:
        lines += ["", f"## {comparison.title}", "", fill(comparison.method, _PAGE_WIDTH), ""]
        lines += ["| Figure | Unit | Published | Computed | Deviation | Tolerance |"]
        lines += ["|---|---|--:|--:|--:|--:|", *map(_row, comparison.figures)]
    return "\n".join(lines) + "\n"


def _row(figure: Figure) -> str:
    tolerance = "" if figure.tolerance is None else f"{round(figure.tolerance, 1):g} %"
    cells = (
        figure.name,
        figure.unit,
        f"{figure.published:.{figure.decimals}f}",
        f"{figure.computed:.{figure.decimals}f}",
        f"{figure.deviation:+z.2f} %",
        tolerance if figure.agrees else f"**{tolerance}, missed**",
    )
    return f"| {' | '.join(cells)} |"
