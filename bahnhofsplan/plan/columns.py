"""The numbered columns of the plan: one for each path, trains before shunting."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, count, product
from string import ascii_lowercase

from bahnhofsplan.core.errors import InputError
from bahnhofsplan.core.text import natural
from bahnhofsplan.dynamics.motion import RunError
from bahnhofsplan.plan.movements import Working
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.processes.book import ProcessBook
from bahnhofsplan.processes.declared import declared_process
from bahnhofsplan.processes.process import Process
from bahnhofsplan.station.routes import Route
from bahnhofsplan.station.station import ProcessKind, ProcessSpec, Station

_LONGEST_NUMBER = 8
_KINDS = (ProcessKind.ARRIVAL, ProcessKind.DEPARTURE, ProcessKind.PASSING, ProcessKind.SHUNTING)


@dataclass(frozen=True, slots=True, eq=False)
class Column:
    """The processes that share one path."""

    number: str
    processes: tuple[Process, ...]  # the declared ones first

    @property
    def kind(self) -> ProcessKind:
        return self.processes[0].kind

    @property
    def ends(self) -> tuple[str, str]:
        """From and to, in the direction of the heading."""
        first = self.processes[0]
        ends = (first.origin, first.destination)
        return (ends[1], ends[0]) if first.against_heading else ends


class Columns:
    """Paths that only the `late` processes use are numbered last, so that no other changes."""

    def __init__(
        self, station: Station, processes: Iterable[Process], late: Iterable[Process] = ()
    ) -> None:
        early = dict.fromkeys(processes)
        ordered = sorted(early, key=_process_order) + [p for p in late if p not in early]
        by_path: dict[str, dict[Process, None]] = {}
        for process in ordered:
            by_path.setdefault(process.path, {})[process] = None
        groups = [tuple(group) for group in by_path.values()]
        groups.sort(key=lambda group: (group[0] not in early, _path_order(station, group[0])))
        columns = map(Column, _numbers(station, groups), groups)
        self._columns = sorted(
            columns, key=lambda c: (c.kind is ProcessKind.SHUNTING, natural(c.number))
        )
        self._by_path = {column.processes[0].path: column for column in self._columns}
        self._labels: dict[str, str] = {}
        taken = set(station.processes)
        for column in self._columns:
            self._labels.update(_labels(column, taken))

    def __iter__(self) -> Iterator[Column]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def of(self, process: Process) -> Column:
        return self._by_path[process.path]

    def label(self, process: Process) -> str:
        """A declared process's own id; else its column's number, with a letter if it shares it."""
        return self._labels[process.id]

    def by_label(self, column: Column) -> dict[str, Process]:
        """Of those that differ only in the train's length, the one that blocks longest."""
        ranked = sorted(column.processes, key=lambda process: process.end - process.start)
        found = {self.label(process): process for process in ranked}
        return {label: found[label] for label in sorted(found, key=natural)}


def columns_of(plan: Plan, candidate: Working | None = None) -> Columns:
    """Of the declared processes and the timetable's; with neither, of the station's paths."""
    processes = list(plan.book.declared.values())
    for working in plan.workings:
        if working is not candidate:
            processes += [movement.process for movement in working.movements]
    late = [movement.process for movement in candidate.movements] if candidate else []
    return Columns(plan.station, processes or _standard_processes(plan.book), late)


def _standard_processes(book: ProcessBook) -> list[Process]:
    """The best path between each line and track, and the table's shunting routes.

    Where no path joins a line and a track, each train route stands for a path.
    """
    paths = list(_line_paths(book))
    routes = []
    for route in book.station.routes.values():
        is_a_column = route.typed if route.shunting else not paths
        if is_a_column:
            routes.append(route)
    return [*paths, *_over_routes(book, routes)]


def _line_paths(book: ProcessBook) -> Iterator[Process]:
    station, train = book.station, book.station.trains.default
    for line, track in product(station.lines, station.tracks.values()):
        length = min(train.length, track.platform or track.length or train.length)
        with suppress(RunError):
            for path in book.paths.arrivals(line, track.name)[:1]:
                yield book.arrival(path, train, length)
            for path in book.paths.departures(line, track.name)[:1]:
                yield book.departure(path, train, length, reverses=False)


def _over_routes(book: ProcessBook, routes: Iterable[Route]) -> Iterator[Process]:
    for route in routes:
        kind = (
            ProcessKind.ARRIVAL if route.destination in book.station.tracks else ProcessKind.PASSING
        )
        spec = ProcessSpec(route.id, ProcessKind.SHUNTING if route.shunting else kind, (route.id,))
        with suppress(InputError):
            yield replace(declared_process(book.station, book.paths, spec), declared=False)


def _process_order(process: Process) -> tuple[object, ...]:
    return not process.declared, process.against_heading, natural(process.id)


def _path_order(station: Station, process: Process) -> tuple[object, ...]:
    """By district, kind, line and track, so that paths which exclude each other lie together."""
    districts = [d.name in process.districts for d in station.districts]
    ends = (process.origin, process.destination)
    line, track = ends[::-1] if process.kind is ProcessKind.DEPARTURE else ends
    return (
        process.kind is ProcessKind.SHUNTING,
        districts.index(True) if any(districts) else 0,
        _KINDS.index(process.kind),
        natural(line),
        natural(track),
        natural(process.path),
    )


def _numbers(station: Station, groups: list[tuple[Process, ...]]) -> list[str]:
    numbers: dict[int, str] = {}
    taken: set[str] = set()
    for index, group in enumerate(groups):
        for name in _own_names(station, group):
            if name and name not in taken and len(name) <= _LONGEST_NUMBER:
                numbers[index] = name
                taken.add(name)
                break
    taken.update(station.processes)
    free = (str(number) for number in count(1) if str(number) not in taken)
    return [numbers.get(index) or next(free) for index in range(len(groups))]


def _own_names(station: Station, group: tuple[Process, ...]) -> Iterator[str]:
    """What the user calls this path, the best name first."""
    path, ids = group[0].path, [process.id for process in group if process.declared]
    if any(station.processes[name].blocks for name in ids if name in station.processes):
        yield path
    stems = {re.sub(r"(?<=\d)[a-z]$", "", name) for name in ids}
    if len(stems) == 1:
        yield stems.pop()
    if path in station.routes and station.routes[path].typed:
        yield path
    yield from ids


def _labels(column: Column, taken: set[str]) -> Iterator[tuple[str, str]]:
    number = column.number
    letters = ascii_lowercase if number[-1].isdigit() else ""
    alone = len({process.id for process in column.processes}) == 1
    suffixes = chain([""] if alone else [], letters, (f".{n}" for n in count(len(letters) + 1)))
    free = (number + suffix for suffix in suffixes if number + suffix not in taken)
    for name, process in {process.id: process for process in column.processes}.items():
        label = name if process.declared else next(free)
        taken.add(label)
        yield name, label
