"""The running time of one train over one path."""

from dataclasses import dataclass
from pathlib import Path

from bahnhofsplan.core.errors import Notice, Place, refuse
from bahnhofsplan.dynamics.journey import Journey, travel
from bahnhofsplan.dynamics.motion import RunError
from bahnhofsplan.formats.rolling_stock.path_file import read_running_path
from bahnhofsplan.formats.rolling_stock.railtoolkit import NamedPick
from bahnhofsplan.formats.train_file import read_train

__all__ = ["RunResult", "compute_run", "draw_run"]


@dataclass(frozen=True, slots=True)
class RunResult:
    journey: Journey
    notices: tuple[Notice, ...]
    inputs: tuple[Path, ...]


def compute_run(
    train: str | Path,
    path: str | Path,
    *,
    train_id: str | None = None,
    path_id: str | None = None,
    flying_start: bool = False,
    start_speed: float = 0.0,
    stop: bool = True,
    supplement: float | None = None,
) -> RunResult:
    """The fastest run of a train kind, or of the train in a file, over the path in a file.

    `start_speed` is in km/h, `supplement` in per cent (by default 3, or 5 for freight). A train
    that stalls or cannot stop raises InputError, which names the place.
    """
    if not 0 <= start_speed <= 600:
        raise refuse(Place("--start-speed"), f"no train starts at {start_speed:g}", "give km/h")
    if flying_start and start_speed:
        raise refuse(Place("--start-speed"), "a flying start sets the speed", "leave one out")
    if supplement is not None and not 0 <= supplement <= 100:
        raise refuse(Place("--supplement"), f"{supplement:g} % cannot be used", "give 0 to 100")
    notices: list[Notice] = []
    chosen = read_train(train, NamedPick(train_id, "--train-id", notices))
    running_path = read_running_path(Path(path), NamedPick(path_id, "--path-id", notices))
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
        raise refuse(Place(str(path)), error.cause, error.remedy) from None
    notices += [_never_reached(each.point.name) for each in journey.passings if each.time is None]
    return RunResult(journey, tuple(notices), (Path(train), Path(path)))


def draw_run(result: RunResult, target: str | Path, *, language: str = "de") -> list[Path]:
    """Writes the run diagram to a folder, or to a file ending in .pdf or .svg."""
    from bahnhofsplan.sheets.printing.sheet_writer import write_sheets
    from bahnhofsplan.sheets.printing.theme_reader import load_theme
    from bahnhofsplan.sheets.studies.run_diagram import run_diagram

    sheet = run_diagram(result.journey, load_theme(language=language))
    return write_sheets([sheet], Path(target), "run", inputs=result.inputs)


def _never_reached(name: str) -> Notice:
    english = f"the train does not pass '{name}' between the path's start and its end"
    return Notice(name, english, f"Der Zug passiert '{name}' nicht zwischen Anfang und Ende")
