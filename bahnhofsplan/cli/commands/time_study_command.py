from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bahnhofsplan.cli.options import AsJson, Language
from bahnhofsplan.cli.terminal import print_json, print_table, print_warnings

if TYPE_CHECKING:
    from bahnhofsplan.dynamics.time_study import TimeStudy

_LONGEST_BAR = 40


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="CSV or xlsx with observations.")],
    element: Annotated[
        str | None, typer.Option(metavar="NAME", help="The time element that was observed.")
    ] = None,
    column: Annotated[
        str | None, typer.Option(metavar="HEADING", help="The column with the values.")
    ] = None,
    unit: Annotated[
        str | None, typer.Option(metavar="s|min|...", help="Their unit, if no heading gives it.")
    ] = None,
    class_width: Annotated[
        float | None, typer.Option(metavar="WIDTH", help="Of the histogram; for times, seconds.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="Draw histograms there.")
    ] = None,
    language: Language = "de",
    as_json: AsJson = False,
) -> None:
    """Turn stopwatch observations into mean, spread, histogram and a time element."""
    from bahnhofsplan.api.time_studies import draw_time_study, study_times, time_study_report

    result = study_times(file, element=element, column=column, unit=unit, class_width=class_width)
    written = draw_time_study(result, output, language=language) if output else []
    print_warnings(result.notices)
    if as_json:
        print_json(time_study_report(result) | {"files": [str(path) for path in written]})
        return
    for study in result.studies:
        _print(study)
    if result.station_text:
        print(f"For station.yaml:\n\n{result.station_text}")
    for path in written:
        print(f"Wrote {path}")


def _print(study: "TimeStudy") -> None:
    def shown(value: float) -> str:
        return f"{value:.{study.decimals}f} {study.unit}"

    error = (
        "" if study.standard_error is None else f" (standard error {shown(study.standard_error)})"
    )
    print(f"{study.name}: {study.count} observed, from {shown(study.least)} to {shown(study.most)}")
    print(f"Mean {shown(study.mean)}{error}, standard deviation {shown(study.deviation)}\n")
    highest = max(frequency_class.frequency for frequency_class in study.classes)
    scale = min(1.0, _LONGEST_BAR / highest)
    rows = []
    for middle, frequency in study.classes:
        bar = max(round(frequency * scale), 1) if frequency else 0
        rows.append((f"{middle:g}", frequency, "#" * bar))
    print_table((f"Class ({study.unit})", "Count", ""), rows)
    print()
