from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bahnhofsplan.cli.options import AsJson, Language
from bahnhofsplan.cli.terminal import print_json, print_table, print_warnings

if TYPE_CHECKING:
    from bahnhofsplan.dynamics.journey import Journey


def command(
    train: Annotated[
        str, typer.Argument(metavar="TRAIN", help="A train kind such as 'regional', or a file.")
    ],
    path: Annotated[Path, typer.Argument(metavar="PATH", help="File with the line to run over.")],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="Draw the run there.")
    ] = None,
    flying_start: Annotated[
        bool, typer.Option("--flying-start", help="Begin at the highest speed allowed.")
    ] = False,
    start_speed: Annotated[float, typer.Option(metavar="KM/H", help="Begin at this speed.")] = 0.0,
    no_stop: Annotated[bool, typer.Option("--no-stop", help="Run through at the end.")] = False,
    supplement: Annotated[
        float | None, typer.Option(metavar="PERCENT", help="Default: 3, for freight 5.")
    ] = None,
    train_id: Annotated[
        str | None, typer.Option(metavar="ID", help="Which of the file's trains.")
    ] = None,
    path_id: Annotated[
        str | None, typer.Option(metavar="ID", help="Which of the file's paths.")
    ] = None,
    language: Language = "de",
    as_json: AsJson = False,
) -> None:
    """Compute a train's running time over a line."""
    from bahnhofsplan.api import runs

    result = runs.compute_run(
        train,
        path,
        train_id=train_id,
        path_id=path_id,
        flying_start=flying_start,
        start_speed=start_speed,
        stop=not no_stop,
        supplement=supplement,
    )
    written = runs.draw_run(result, output, language=language) if output else ()
    print_warnings(result.notices)
    if as_json:
        print_json(runs.run_report(result) | {"files": [str(file) for file in written]})
        return
    _print(result.journey)
    for file in written:
        print(f"Wrote {file}")


def _print(journey: "Journey") -> None:
    from bahnhofsplan.dynamics.journey import format_running_time as shown

    train = journey.train
    path = journey.path
    mass = f", {train.mass:.0f} t" if train.mass else ""
    print(f"Train: {train.name}, {train.length:.0f} m{mass} ({train.source})")
    model = "; gradients act at the train's head alone" if path.point_mass else ""
    print(f"Path: {path.name}, {(path.end - path.start) / 1000:.3f} km{model}\n")
    if journey.passings:
        rows = [
            (
                point.name,
                f"{point.position:.0f}",
                point.measure,
                "-" if time is None else shown(time),
                "-" if scheduled is None else shown(scheduled),
                "-" if speed is None else f"{speed:.1f}",
                "" if point.dwell is None else f"{point.dwell:g} s",
            )
            for point, time, scheduled, speed in journey.passings
        ]
        print_table(("Point", "m", "Passed by", "Time", "Scheduled", "km/h", "Stop"), rows)
        print()
    stops = ", stops included" if len(journey.legs) > 1 else ""
    print(f"Running time: {shown(journey.time)} min ({journey.time:.1f} s){stops}")
    print(f"With a supplement of {journey.supplement:g} %: {shown(journey.scheduled_time)} min")
    print(f"Top speed: {journey.top_speed:.1f} km/h")
    if work := journey.work:
        print(f"Work: {work.wheel:.1f} kWh at the wheel, {work.brakes:.1f} kWh at the brakes")
