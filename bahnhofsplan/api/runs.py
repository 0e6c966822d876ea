"""The running time of one train over one path."""

from dataclasses import dataclass
from pathlib import Path

from bahnhofsplan.api.reports import Json, plain, rounded, sheet_theme
from bahnhofsplan.api.type_checks import checked
from bahnhofsplan.core.errors import Notice, Place, refuse
from bahnhofsplan.dynamics.journey import Journey, travel
from bahnhofsplan.dynamics.motion import RunError
from bahnhofsplan.formats.rolling_stock.railtoolkit import NamedPick
from bahnhofsplan.formats.sources.run_inputs import (
    RunningPathLike,
    TrainLike,
    files_among,
    place_of_path,
    running_path_of,
    train_of,
)
from bahnhofsplan.formats.sources.station_source import FilePath

_HIGHEST_START_SPEED = 600  # km/h


@dataclass(frozen=True, slots=True)
class RunResult:
    """What `compute_run` gives. `journey.time` is the running time in seconds."""

    journey: Journey
    notices: tuple[Notice, ...]
    inputs: tuple[Path, ...]  # the files that were read

    def __repr__(self) -> str:
        journey = self.journey
        return (
            f"<RunResult {journey.train.name!r} over {journey.path.name!r}: {journey.time:.1f} s>"
        )


@checked
def compute_run(
    train: TrainLike,
    path: RunningPathLike,
    *,
    train_id: str | None = None,
    path_id: str | None = None,
    flying_start: bool = False,
    start_speed: float = 0.0,
    stop: bool = True,
    supplement: float | None = None,
) -> RunResult:
    """The fastest run of a train over a path.

    The train is a kind's name, a Train, a file or a mapping with its keys, or a station with
    `train_id` naming one of its kinds. The path is a RunningPath, a file or a mapping.
    `start_speed` is in km/h, `supplement` in per cent (by default 3, or 5 for freight). A train
    that stalls or cannot stop raises InputError, which names the place.
    """
    if not 0 <= start_speed <= _HIGHEST_START_SPEED:
        raise refuse(Place("--start-speed"), f"no train starts at {start_speed:g}", "give km/h")
    if flying_start and start_speed:
        raise refuse(Place("--start-speed"), "a flying start sets the speed", "leave one out")
    if supplement is not None and not 0 <= supplement <= 100:
        raise refuse(Place("--supplement"), f"{supplement:g} % cannot be used", "give 0 to 100")
    notices: list[Notice] = []
    chosen = train_of(train, NamedPick(train_id, "--train-id", notices))
    running_path = running_path_of(path, NamedPick(path_id, "--path-id", notices))
    try:
        journey = travel(
            chosen,
            running_path,
            flying_start=flying_start,
            start_speed=start_speed,
            stop=stop,
            supplement=supplement,
        )
    except RunError as error:
        raise refuse(place_of_path(path), error.cause, error.remedy) from None
    for passing in journey.passings:
        if passing.time is None:
            notices.append(_never_reached(passing.point.name))
    return RunResult(journey, tuple(notices), files_among(train, path))


@checked
def run_report(result: RunResult) -> Json:
    """What `run --json` prints, but for the files."""
    journey = result.journey
    work = journey.work
    report = {
        "train": journey.train.name,
        "path": journey.path.name,
        "time_s": round(journey.time, 3),
        "scheduled_time_s": round(journey.scheduled_time, 3),
        "supplement_percent": journey.supplement,
        "distance_m": round(journey.path.end - journey.path.start, 3),
        "top_speed_kmh": round(journey.top_speed, 3),
        "wheel_work_kwh": round(work.wheel, 3) if work else None,
        "brake_work_kwh": round(work.brakes, 3) if work else None,
        "points": [
            {
                "name": passing.point.name,
                "position_m": passing.point.position,
                "measure": passing.point.measure,
                "time_s": rounded(passing.time, 3),
                "scheduled_time_s": rounded(passing.scheduled_time, 3),
                "speed_kmh": rounded(passing.speed, 3),
                "stop_s": passing.point.dwell,
            }
            for passing in journey.passings
        ],
    }
    return plain(report)


@checked
def draw_run(result: RunResult, target: FilePath, *, language: str = "de") -> list[Path]:
    """Writes the run diagram to a folder, or to a file ending in .pdf or .svg."""
    from bahnhofsplan.sheets.printing.sheet_writer import write_sheets
    from bahnhofsplan.sheets.studies.run_diagram import run_diagram

    sheet = run_diagram(result.journey, sheet_theme(None, language))
    return write_sheets([sheet], Path(target), "run", inputs=result.inputs)


def _never_reached(name: str) -> Notice:
    english = f"the train does not pass '{name}' between the path's start and its end"
    return Notice(name, english, f"Der Zug passiert '{name}' nicht zwischen Anfang und Ende")
