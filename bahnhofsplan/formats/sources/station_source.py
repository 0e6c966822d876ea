"""What belongs to a station besides its own data: templates, shunting jobs, a timetable."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from bahnhofsplan.core.errors import Place, Problems, refuse
from bahnhofsplan.formats.station.station_file import STATION_FILE, route_table_path
from bahnhofsplan.formats.station.variant_file import base_files, load_station_document
from bahnhofsplan.formats.timetable.timetable_file import find_timetable, read_timetable
from bahnhofsplan.formats.yaml.templates import Templates
from bahnhofsplan.formats.yaml.yaml_document import Document, load_yaml
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.station.station import Station
from bahnhofsplan.timetable.entries import Timetable

FilePath = str | PathLike[str]

SHUNTING_FILE = "shunting.yaml"

_USERS_FILES = ("*.yaml", "*.yml", "timetable.*", "templates/**/*")


class StationSource(ABC):
    """A station's folder, or what a program gave in its place."""

    label: str  # the `file` of the places in what the station itself says, as against its bases

    @abstractmethod
    def document(self, problems: Problems | None = None) -> Document:
        """The station's data; for a variant, that of its base with the differences applied."""

    @abstractmethod
    def folders(self) -> list[Path]:
        """Its folder, if it has one, and then those of its bases."""

    @abstractmethod
    def shunting(self) -> Document | None:
        """Its own shunting.yaml, or else that of the nearest base."""

    @abstractmethod
    def has_own_shunting(self) -> bool:
        """False also where it inherits a base's jobs, some of which it may be unable to do."""

    @abstractmethod
    def timetable_path(self) -> Path | None:
        """Its own timetable file, or else that of the nearest base."""

    def timetable(self, problems: Problems | None = None) -> Timetable | None:
        """Its own, or else that of the nearest base. With `problems`, faulty rows go there."""
        path = self.timetable_path()
        return read_timetable(path, problems) if path else None

    @abstractmethod
    def input_files(self) -> set[Path]:
        """The user's files that it may be made from, which no output may replace."""

    def templates(self, *overrides: Path) -> Templates:
        """The shipped ones, under those of its folders, under `overrides`."""
        return Templates.for_station(*self.folders(), overrides=overrides)


class FolderSource(StationSource):
    """Given the folder, or the station's file itself."""

    def __init__(self, folder: FilePath) -> None:
        self.path = _station_path(Path(folder))
        self.label = str(self.path)

    def document(self, problems: Problems | None = None) -> Document:
        return load_station_document(self.path, problems)

    def folders(self) -> list[Path]:
        return list(dict.fromkeys(file.parent for file in self._station_files()))

    def shunting(self) -> Document | None:
        for folder in self.folders():
            if (folder / SHUNTING_FILE).exists():
                return load_yaml(folder / SHUNTING_FILE)
        return None

    def has_own_shunting(self) -> bool:
        return (self.path.parent / SHUNTING_FILE).exists()

    def timetable_path(self) -> Path | None:
        for folder in self.folders():
            if path := find_timetable(folder):
                return path
        return None

    def input_files(self) -> set[Path]:
        files = _users_files(self.folders())
        for file in self._station_files():
            if table := route_table_path(load_yaml(file)):
                files.add(table)
        return files

    def _station_files(self) -> list[Path]:
        return [self.path, *base_files(self.path)]


@dataclass(frozen=True, eq=False, repr=False)
class CodeSource(StationSource):
    """It reads no file unless it was given a folder, or a base that has one."""

    label: str
    data: Document
    own_shunting: Document | None = None
    folder: Path | None = None
    base: StationSource | None = None
    base_timetable: Timetable | None = None  # of a base that is a Plan
    route_table: Path | None = None

    def document(self, problems: Problems | None = None) -> Document:
        return self.data

    def folders(self) -> list[Path]:
        folders = [self.folder] if self.folder else []
        return folders + self.base.folders() if self.base else folders

    def shunting(self) -> Document | None:
        if self.base and not self.has_own_shunting():
            return self.base.shunting()
        return self.own_shunting

    def has_own_shunting(self) -> bool:
        return self.own_shunting is not None

    def timetable_path(self) -> Path | None:
        if self.base_timetable and self.base_timetable.file:
            return Path(self.base_timetable.file)
        return self.base.timetable_path() if self.base else None

    def timetable(self, problems: Problems | None = None) -> Timetable | None:
        if self.base_timetable:
            return self.base_timetable
        return self.base.timetable(problems) if self.base else None

    def input_files(self) -> set[Path]:
        files = _users_files(self.folders())
        if self.route_table:
            files.add(self.route_table)
        return files | self.base.input_files() if self.base else files


_NO_SOURCE = CodeSource("", Document({}))


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class MadeStation(Station):
    """A station that was built in code. Having no file to lead to its source, it carries it."""

    source: StationSource = _NO_SOURCE


def source_of(station: FilePath | Station) -> StationSource:
    """Raises InputError if the station's folder is not there, or is there no longer."""
    if isinstance(station, MadeStation):
        return station.source
    if isinstance(station, Station):
        return FolderSource(station.file) if station.file else _NO_SOURCE
    return FolderSource(station)


def plan_templates(plan: Plan, *overrides: Path) -> Templates:
    """The shipped templates, with those of the plan's station and then `overrides` over them."""
    return _remaining_source(plan.station).templates(*overrides)


def plan_inputs(plan: Plan) -> list[Path]:
    """The user's files behind a plan, which no output may replace."""
    source = _remaining_source(plan.station)
    timetable = Path(plan.timetable.file) if plan.timetable.file else source.timetable_path()
    return sorted(source.input_files() | {timetable} if timetable else source.input_files())


def timetable_file_of(plan: Plan) -> Path:
    """The file to which a new row is added; a folder with no timetable gets timetable.csv."""
    if plan.timetable.file:
        return Path(plan.timetable.file)
    source = source_of(plan.station)
    if isinstance(source, FolderSource) and not (plan.timetable.entries or source.timetable_path()):
        return source.path.with_name("timetable.csv")
    remedy = "make a new plan with make_plan(plan, [*plan.timetable.entries, row])"
    raise refuse(Place("plan"), "its timetable is no file, so no row can be added to it", remedy)


def _remaining_source(station: Station) -> StationSource:
    """A plan can still be drawn when its folder has been deleted."""
    if station.file and not Path(station.file).is_file():
        return _NO_SOURCE
    return source_of(station)


def _station_path(path: Path) -> Path:
    if path.is_file():
        return path
    if not path.is_dir():
        remedy = "check the name, or make a station with `bahnhofsplan init`"
        raise refuse(Place(str(path)), "there is no such folder", remedy)
    if not (path / STATION_FILE).exists():
        remedy = "name the station's folder, `import` a layout into it, or start one with `init`"
        raise refuse(Place(str(path)), f"this folder has no {STATION_FILE}", remedy)
    return path / STATION_FILE


def _users_files(folders: Iterable[Path]) -> set[Path]:
    files: set[Path] = set()
    for folder in folders:
        for pattern in _USERS_FILES:
            files.update(filter(Path.is_file, folder.glob(pattern)))
    return files
