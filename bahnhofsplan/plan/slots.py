"""A slot is one choice of path: an arrival, a departure, a passing run or a movement row."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import product
from typing import NamedTuple

from bahnhofsplan.core.claims import Claim
from bahnhofsplan.core.errors import suggest
from bahnhofsplan.dynamics.motion import RunError
from bahnhofsplan.plan.assembly import Role
from bahnhofsplan.plan.programmes import Programme, UnplaceableError
from bahnhofsplan.plan.requests import Request, Spot
from bahnhofsplan.processes.book import ProcessBook
from bahnhofsplan.station.best_walks import ALTERNATIVES
from bahnhofsplan.station.paths import Path
from bahnhofsplan.timetable.entries import Entry


@dataclass(slots=True, eq=False)
class Slot:
    """The options for one part of a row. Their runs are computed only when they are asked for."""

    role: Role
    rows: tuple[int, ...]  # of the group; several if they run coupled
    makers: Sequence[Callable[[], Programme]]
    cost: float = 0.0
    paths: Sequence[tuple[Path, ...]] = ()  # each maker's; none for a movement row
    _made: dict[int, Programme | RunError] = field(default_factory=dict)

    def option(self, index: int) -> Programme | None:
        """Built when it is first asked for; None if the train cannot make that run."""
        if index not in self._made:
            try:
                self._made[index] = self.makers[index]()
            except RunError as error:
                self._made[index] = error
        made = self._made[index]
        return made if isinstance(made, Programme) else None

    def options(self) -> Iterator[Programme]:
        """The programmes, the best first."""
        return filter(None, map(self.option, range(len(self.makers))))

    def avoids(self, index: int, claims: Collection[Claim]) -> bool:
        """Whether an option keeps clear of these claims, whatever its times. Needs no run."""
        return not self.paths or all(path.avoids(claims) for path in self.paths[index])

    def fault(self, entry: Entry) -> UnplaceableError | None:
        """Why the train cannot make the best run, if it can make none."""
        if next(self.options(), None):
            return None
        return UnplaceableError(entry, str(self._made[0]), "Der Zug kann die Fahrt nicht ausführen")


class Arrived(NamedTuple):
    """How the vehicles of a departing train arrival on to the track."""

    path: Path
    length: float | None

    def reverses_into(self, onward: Path) -> bool:
        if onward.rightward is not None:
            return self.path.rightward == (not onward.rightward)
        # A table has no directions, but a train that goes back where it arrival from has reversed.
        entry, exit_ = self.path.routes[0].entry, onward.routes[-1].exit
        return bool(entry and exit_ and entry.line == exit_.line)


@dataclass(frozen=True, slots=True)
class SlotMaker:
    """The slots of one train, or of coupled portions, on one track."""

    book: ProcessBook
    request: Request
    rows: tuple[int, ...]
    spot: Spot
    any_path: bool = False  # whether to ignore the row's route_in and route_out

    def arrival(self) -> Slot:
        paths = self._one_way(self._paths(inbound=True))
        makers = [partial(self._arrive, path) for path in paths]
        return Slot(Role.ARRIVAL, self.rows, makers, paths[0].cost, [(path,) for path in paths])

    def departure(self, arrival: Arrived | None) -> Slot:
        paths = self._paths(inbound=False)
        makers = [partial(self._depart, path, arrival) for path in paths]
        return Slot(Role.DEPARTURE, self.rows, makers, paths[0].cost, [(path,) for path in paths])

    def passing(self) -> Slot:
        """As an entry and an exit where the track has both; else straight from line to line."""
        runs: list[tuple[Path, ...]]
        try:
            runs = self._entries_and_exits() if self.spot[0] else self._through()
        except UnplaceableError:
            if not (runs := self._through()):
                raise
        if not runs:
            english = "no path leads from the one line to the other"
            raise UnplaceableError(
                self.request.entry, english, "Kein Fahrweg verbindet die Strecken"
            )
        runs.sort(key=lambda run: sum(path.cost for path in run))
        del runs[2 * ALTERNATIVES :]
        makers = [partial(self._pass, *run) for run in runs]
        return Slot(Role.WHOLE, self.rows, makers, sum(path.cost for path in runs[0]), runs)

    def _entries_and_exits(self) -> list[tuple[Path, ...]]:
        entries, exits = self._paths(inbound=True), self._paths(inbound=False)
        follows, track = self.book.paths.follows, self.spot[0]
        if pairs := [(a, b) for a in entries for b in exits if follows(a.routes[-1], b.routes[0])]:
            return list(pairs)
        english = (
            f"it cannot pass track '{track}' without reversing; give it a stop or another track"
        )
        raise UnplaceableError(self.request.entry, english, f"Keine Durchfahrt durch Gleis {track}")

    def _through(self) -> list[tuple[Path, ...]]:
        request = self.request
        wanted = "" if self.any_path else request.entry.route_in or request.entry.route_out
        paths: list[Path] = []
        for line_in, line_out in product(request.lines_in, request.lines_out):
            paths += self.book.paths.through(line_in, line_out, self.spot[0])
        return [(path,) for path in paths if wanted in ("", path.id)]

    def _arrive(self, path: Path) -> Programme:
        return Programme.of(self.book.arrival(path, self.request.train, self._length(path)))

    def _depart(self, path: Path, arrival: Arrived | None) -> Programme:
        length = self._length(path)
        reverses = arrival is not None and arrival.reverses_into(path)
        arrived = arrival is not None and length <= (arrival.length or length)
        train = self.request.train
        return Programme.of(
            self.book.departure(path, train, length, reverses=reverses, arrived=arrived)
        )

    def _pass(self, entry: Path, exit_: Path | None = None) -> Programme:
        train = self.request.train
        length = self.request.length or train.length
        if exit_ is None:
            return Programme.of(self.book.through(entry, train, length))
        return Programme.of(*self.book.passing(entry, exit_, train, length))

    def _length(self, path: Path) -> float:
        """A train whose length nobody has given is taken to fit where it is sent."""
        room = path.stop - path.near
        return self.request.length or min(self.request.train.length, room or float("inf"))

    @staticmethod
    def _one_way(paths: list[Path]) -> list[Path]:
        # The departure is worked out for one direction of arrival.
        return [path for path in paths if path.rightward == paths[0].rightward]

    def _paths(self, *, inbound: bool) -> list[Path]:
        """Between the train's lines and its track, the best first; never empty."""
        request, entry = self.request, self.request.entry
        track, sector = self.spot
        lines = request.lines_in if inbound else request.lines_out
        find = self.book.paths.arrivals if inbound else self.book.paths.departures
        whole = not entry.passes and self.book.station.tracks[track].is_taken_whole(
            request.length, freight=request.train.freight
        )
        paths: list[Path] = []
        for line in lines:
            paths += find(line, track, sector, whole=whole)
        if not paths:
            raise self._no_path(lines, inbound=inbound)
        paths.sort(key=lambda path: path.cost)
        wanted = entry.route_in if inbound else entry.route_out
        if self.any_path or not wanted:
            return paths
        if named := [path for path in paths if path.id == wanted]:
            return named
        remedy = suggest(wanted, (path.id for path in paths))
        english = f"track '{track}' has no path '{wanted}'; {remedy}"
        raise UnplaceableError(entry, english, f"Gleis {track} hat keinen Fahrweg „{wanted}“")

    def _no_path(self, lines: Sequence[str], *, inbound: bool) -> UnplaceableError:
        station, finder, track = self.book.station, self.book.paths, self.spot[0]
        find = finder.arrivals if inbound else finder.departures
        usable = []
        for other in station.tracks:
            if any(find(line, other) for line in lines):
                usable.append(other)
        remedy = f"use track {', '.join(usable)}" if usable else "check the line's direction"
        if station.differences:
            remedy += ", or add the route to the table (see `bahnhofsplan routes`)"
        if not inbound and finder.lacks_exit_signal(track):
            remedy += ", or give the track an exit signal at the end that has none"
        english, german = ("from", "von") if inbound else ("to", "nach")
        return UnplaceableError(
            self.request.entry,
            f"track '{track}' has no path {english} {' or '.join(lines)}; {remedy}",
            f"Gleis {track} hat keinen Fahrweg {german} {', '.join(lines)}",
        )
