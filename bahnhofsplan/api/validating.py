"""Published figures beside the computed ones."""

from collections.abc import Callable, Sequence
from itertools import product
from pathlib import Path
from textwrap import fill

from bahnhofsplan.api.line_examples import double_track_line
from bahnhofsplan.api.runs import compute_run
from bahnhofsplan.api.yard_examples import breaking_up, pick_up_freight
from bahnhofsplan.formats.io.output import write_file
from bahnhofsplan.validation import train_runs, yard_work
from bahnhofsplan.validation.comparison import Comparison, Figure

__all__ = ["compare_with_publications", "validation_page", "write_validation_page"]

_CASES: tuple[Callable[[], Comparison], ...] = (
    train_runs.kummer,
    train_runs.rosseck_braking,
    train_runs.guesten_mansfeld,
    yard_work.shunting,
    pick_up_freight,
    yard_work.hump,
    breaking_up,
    yard_work.ammann,
    yard_work.time_study,
    double_track_line,
)
_TRAINRUNS_CASES = tuple(product(("freight", "local", "longdistance"), ("const", "slope", "speed")))
_TRAINRUNS_TIMES = (745.07, 840.82, 750.45, 391.62, 395.52, 523.31, 330.75, 331.61, 501.02)


def compare_with_publications(data: Path | None = None) -> tuple[Comparison, ...]:
    """Recomputes every published case.

    TrainRuns.jl's cases need its test files, which are not shipped: `data` is a folder with
    trainruns/data/trains and trainruns/data/paths.
    """
    comparisons = tuple(case() for case in _CASES)
    return comparisons if data is None else (*comparisons, _trainruns(data / "trainruns" / "data"))


def _trainruns(folder: Path) -> Comparison:
    figures = []
    for (train, path), published in zip(_TRAINRUNS_CASES, _TRAINRUNS_TIMES, strict=True):
        run = compute_run(folder / "trains" / f"{train}.yaml", folder / "paths" / f"{path}.yaml")
        figures.append(Figure(f"{train} on {path}", "s", published, run.journey.time, 1))
    method = (
        "The test suite of TrainRuns.jl (ISC licence): three railtoolkit trains on three paths of "
        "10 km, with the times that it computes."
    )
    return Comparison("TrainRuns.jl", method, tuple(figures))


def validation_page(comparisons: Sequence[Comparison]) -> str:
    """The comparisons as Markdown."""
    tested = [f for each in comparisons for f in each.figures if f.tolerance is not None]
    introduction = (
        f"{sum(figure.agrees for figure in tested)} of {len(tested)} figures agree within their "
        "tolerance. A figure with no tolerance is shown for comparison, and the text says why it "
        "differs. `bahnhofsplan validate --data DIR -o docs/validation.md` writes this page; DIR "
        "holds the test files of TrainRuns.jl in trainruns/data/, and without it they are left out."
    )
    lines = ["# Published and computed figures", "", fill(introduction, 100)]
    for comparison in comparisons:
        lines += ["", f"## {comparison.title}", "", fill(comparison.method, 100), ""]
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


def write_validation_page(comparisons: Sequence[Comparison], file: Path) -> None:
    write_file(file, validation_page(comparisons))
