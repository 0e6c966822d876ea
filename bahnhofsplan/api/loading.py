"""From a station folder to a plan."""

from os import PathLike
from pathlib import Path

from bahnhofsplan.core.errors import InputError, Place, Problem, Problems, refuse
from bahnhofsplan.formats.shunting.shunting_file import SHUNTING_FILE, read_composer
from bahnhofsplan.formats.station.station_file import (
    STATION_FILE,
    route_table_path,
    station_from_document,
)
from bahnhofsplan.formats.station.variant_file import (
    base_files,
    base_folders,
    load_station_document,
)
from bahnhofsplan.formats.timetable.timetable_file import find_timetable, read_timetable
from bahnhofsplan.formats.yaml.templates import Templates
from bahnhofsplan.formats.yaml.yaml_document import load_yaml
from bahnhofsplan.plan.placement import build_plan
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.processes.book import ProcessBook
from bahnhofsplan.station.station import Station
from bahnhofsplan.timetable.entries import Timetable

FilePath = str | PathLike[str]


def station_path(folder: FilePath) -> Path:
    """The station's file, given its folder or the file itself."""
    path = Path(folder)
    if path.is_file():
        return path
    if not path.is_dir():
        remedy = "check the name, or make a station with `bahnhofsplan init`"
        raise refuse(Place(str(path)), "there is no such folder", remedy)
    if not (path / STATION_FILE).exists():
        remedy = "name the station's folder, `import` a layout into it, or start one with `init`"
        raise refuse(Place(str(path)), f"this folder has no {STATION_FILE}", remedy)
    return path / STATION_FILE


def station_folders(folder: FilePath) -> list[Path]:
    """The station's folder; for a variant, then those of its bases. The first file found rules."""
    path = station_path(folder)
    return list(dict.fromkeys((path.parent, *base_folders(path))))


def templates_of(folder: FilePath, *overrides: Path) -> Templates:
    return Templates.for_station(*station_folders(folder), overrides=overrides)


def plan_templates(plan: Plan, *overrides: Path) -> Templates:
    """A station that was built in memory has no templates of its own."""
    is_on_disk = Path(plan.station.file).is_file()
    return templates_of(plan.station.file, *overrides) if is_on_disk else Templates(*overrides)


def shunting_folder(folder: FilePath) -> Path:
    """Where the station's shunting.yaml is, or would be."""
    folders = station_folders(folder)
    return next((own for own in folders if (own / SHUNTING_FILE).exists()), folders[0])


def load_station(folder: FilePath, *, strict: bool = True) -> Station:
    """Without `strict`, a table that lacks an exclusion loads; see `Station.differences`."""
    path = station_path(folder)
    problems = Problems()
    document = load_station_document(path, problems)
    station = problems.attempt(station_from_document, document, templates_of(path))
    if station is None or problems:
        raise problems.error()
    if strict:
        require_sound_table(station)
    return station


def require_sound_table(station: Station) -> None:
    if errors := [difference for difference in station.differences if difference.is_error]:
        raise InputError(*(Problem(error.place, error.cause, error.remedy) for error in errors))


def timetable_path(folder: FilePath, timetable: FilePath | None = None) -> Path | None:
    """The timetable named, or else the folder's own."""
    if timetable:
        return Path(timetable)
    return next(filter(None, map(find_timetable, station_folders(folder))), None)


def require_timetable(folder: FilePath, timetable: FilePath | None) -> None:
    if timetable_path(folder, timetable) is None:
        remedy = "add timetable.csv, .xlsx or .yaml, or name a file with -t"
        raise refuse(Place(str(folder)), "this station has no timetable", remedy)


def load_timetable(
    folder: FilePath, timetable: FilePath | None = None, problems: Problems | None = None
) -> Timetable:
    """An empty one if there is none. With `problems`, faulty rows go there and the rest loads."""
    path = timetable_path(folder, timetable)
    return read_timetable(path, problems) if path else Timetable()


def input_files(folder: FilePath, timetable: FilePath | None = None) -> list[Path]:
    """The user's files that a plan may be made from, which no output may replace."""
    path = station_path(folder)
    files = {timetable_path(folder, timetable)}
    files.update(route_table_path(load_yaml(own)) for own in (path, *base_files(path)))
    for home in station_folders(folder):
        for pattern in ("*.yaml", "*.yml", "timetable.*", "templates/**/*"):
            files.update(own for own in home.glob(pattern) if own.is_file())
    return sorted(filter(None, files))


def plan_inputs(plan: Plan) -> list[Path]:
    """The same for a loaded plan; none if its station was built in memory."""
    is_on_disk = Path(plan.station.file).is_file()
    return input_files(plan.station.file, plan.timetable.file or None) if is_on_disk else []


def load_plan(
    folder: FilePath, timetable: FilePath | None = None, *, need_timetable: bool = False
) -> Plan:
    """Reads a station and places its timetable. Raises InputError with every fault found."""
    station_path(folder)
    problems = Problems()
    book = problems.attempt(lambda: ProcessBook(load_station(folder)))
    rows = problems.attempt(load_timetable, folder, timetable, problems)
    if book is None or rows is None:
        raise problems.error()
    if need_timetable:
        require_timetable(folder, timetable)
    composer = problems.attempt(read_composer, shunting_folder(folder), book, templates_of(folder))
    plan = problems.attempt(build_plan, book, rows, composer) if composer else None
    if plan is None or problems:
        raise problems.error()
    return plan
