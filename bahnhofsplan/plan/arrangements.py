"""The ways in which a group of rows can be placed: on which track, over which paths."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, islice, product

from bahnhofsplan.core.errors import Problems, refuse, suggest
from bahnhofsplan.core.grouping import components
from bahnhofsplan.plan.assembly import FilledSlot, Role, assemble
from bahnhofsplan.plan.berthing import Berther, Berthing
from bahnhofsplan.plan.movements import Working
from bahnhofsplan.plan.partners import Group, group_entries
from bahnhofsplan.plan.programmes import Composer, Programme, UnplaceableError, way_name
from bahnhofsplan.plan.requests import Request, RequestReader
from bahnhofsplan.plan.slots import Slot
from bahnhofsplan.processes.book import ProcessBook
from bahnhofsplan.processes.process import Process
from bahnhofsplan.timetable.calendar import Calendar
from bahnhofsplan.timetable.entries import Entry

_MOST_ARRANGEMENTS = 200  # for a group with several open tracks at once


@dataclass(frozen=True, slots=True, eq=False)
class Arrangement:
    """A group on its track. One option of each slot makes a working."""

    arranger: "Arranger"
    group: Group
    track: str  # as a timetable writes it, with the sector; empty for movement rows alone
    slots: tuple[Slot, ...]
    suits: bool = True  # long enough, and with a platform if passengers need one

    def working(self, choice: Sequence[Programme] | None = None) -> Working:
        """With one programme for each slot; by default, the best of each."""
        choice = choice or [next(slot.options()) for slot in self.slots]
        filled = [
            FilledSlot(slot.role, slot.rows, programme)
            for slot, programme in zip(self.slots, choice, strict=True)
        ]
        station, calendar = self.arranger.book.station, self.arranger.calendar
        return assemble(station, calendar, self.group, filled, self.track)

    def fault(self) -> UnplaceableError | None:
        """Why one of its trains cannot make its run; None if all can."""
        for slot in self.slots:
            if fault := slot.fault(self.group.entries[slot.rows[0]]):
                return fault
        return None


def usable(candidates: Iterable[Arrangement]) -> Iterator[Arrangement]:
    """Those on which every train can make its run. Raises UnplaceableError if there is none."""
    faults, is_any_usable = [], False
    for arrangement in candidates:
        if fault := arrangement.fault():
            faults.append(fault)
        else:
            is_any_usable = True
            yield arrangement
    if not is_any_usable:
        raise faults[0]


class Arranger:
    """Groups a station's timetable rows, and lists the arrangements open to each group."""

    def __init__(
        self, book: ProcessBook, calendar: Calendar, composer: Composer | None = None
    ) -> None:
        self.book, self.calendar, self.composer = book, calendar, composer
        self.requests = RequestReader(book.station)
        self._programmes: dict[Entry, Sequence[Programme]] = {}
        self._alone: dict[Hashable, list[Berthing]] = {}

    def groups(self, entries: Sequence[Entry]) -> list[Group]:
        """Raises InputError for an unknown process or partner."""
        problems = Problems()
        for entry in entries:
            if not entry.is_train:
                problems.attempt(self.programmes, entry)
        problems.raise_if_any()
        return group_entries(entries, self.calendar, self._tracks_of)

    def group_of(self, working: Working) -> Group:
        """The rows of a working that is no closure."""
        if working.group is None:
            raise ValueError("a closure has no rows")
        return working.group

    def programmes(self, entry: Entry) -> Sequence[Programme]:
        """The ways of doing a movement row."""
        if process := self.book.declared.get(entry.process):
            return (Programme.of(process),)
        names = self.composer.names if self.composer else ()
        if self.composer is None or (entry.process and entry.process not in names):
            known = (*self.book.declared, *names)
            remedy = suggest(entry.process, known, "declare it under 'processes' in station.yaml")
            raise refuse(entry.place, f"there is no process '{entry.process}'", remedy)
        if entry not in self._programmes:
            self._programmes[entry] = self.composer.compose(entry)
        return self._programmes[entry]

    def way_of(self, entry: Entry, processes: Sequence[Process]) -> str:
        """What a movement row's `route_in` must say for it to run so; empty if it has one way."""
        # The row's waits may rule some ways out, but they are numbered without regard to them.
        ways = self.programmes(replace(entry, waits=(), route_in=""))
        if len(ways) == 1:
            return ""
        return way_name([way.processes for way in ways].index(list(processes)))

    def arrangements(
        self, group: Group, *, any_track: bool = False, any_path: bool = False
    ) -> list[Arrangement]:
        """The best first; never empty: raises UnplaceableError, which names the row at fault.

        `any_track` also offers other tracks than the rows name, unless one pins its track;
        `any_path` other paths than their route_in and route_out.
        """
        return list(usable(self.candidates(group, any_track=any_track, any_path=any_path)))

    def candidates(
        self, group: Group, *, any_track: bool = False, any_path: bool = False
    ) -> list[Arrangement]:
        """As `arrangements`, but no run is computed yet, so a train may still stall on one."""
        moves, requests = [], {}
        for row, entry in enumerate(group.entries):
            if entry.is_train:
                requests[row] = self.requests.read(entry)
            else:
                makers = [partial(_given, programme) for programme in self.programmes(entry)]
                moves.append(Slot(Role.WHOLE, (row,), makers))
        berther = Berther(self.book, self.calendar, any_track, any_path)
        choices = []
        for rows in _sharing_a_track(group, requests):
            choices.append(self._berthings(berther, group, {row: requests[row] for row in rows}))
        arrangements = []
        for berthings in islice(product(*choices), _MOST_ARRANGEMENTS):
            slots = (*chain.from_iterable(berthing.slots for berthing in berthings), *moves)
            track = berthings[0].track if berthings else ""
            suits = all(berthing.suits for berthing in berthings)
            arrangements.append(Arrangement(self, group, track, slots, suits))
        return arrangements

    def _berthings(
        self, berther: Berther, group: Group, requests: dict[int, Request]
    ) -> list[Berthing]:
        """Trains with no partner that ask for the same get the same answer."""
        if len(group.entries) > 1:
            return berther.berthings(group, requests, self._track_by_partner(group, list(requests)))
        key = (berther.any_track, berther.any_path, requests[0].wish)
        if key not in self._alone:
            self._alone[key] = berther.berthings(group, requests, "")
        return self._alone[key]

    def _tracks_of(self, entry: Entry) -> tuple[str, str]:
        if entry.is_train:
            track = (self.requests.find_spot(entry.track) or (entry.track, ""))[0]
            return track, track
        programme = self.programmes(entry)[0]
        return programme.first.from_track, programme.last.to_track

    def _track_by_partner(self, group: Group, rows: Sequence[int]) -> str:
        """The track that a bond with a movement row ties these trains to, if any."""
        tracks = self.book.station.tracks
        for bond in group.bonds:
            for train, move, _ in bond.both_ways():
                if train not in rows or group.entries[move].is_train:
                    continue
                origin, destination = self._tracks_of(group.entries[move])
                ends = [destination, origin]
                if bond.hands_on:
                    ends = [origin if train == bond.first else destination]
                for end in ends:
                    if end in tracks and not tracks[end].siding:
                        return end
        return ""


def _given(programme: Programme) -> Programme:
    return programme


def _sharing_a_track(group: Group, requests: dict[int, Request]) -> list[list[int]]:
    """The train rows that must share a track. Those that name different ones do not."""
    if len(requests) < 2:
        return [list(requests)] if requests else []
    tracks = {row: request.spot[0] for row, request in requests.items() if request.spot}
    pairs: list[tuple[int, int]] = []
    leaders = list(range(len(group.entries)))
    for first, second, _, _ in group.bonds:
        if first in requests and second in requests:
            joined = (leaders[first], leaders[second])
            if len({track for row, track in tracks.items() if leaders[row] in joined}) < 2:
                pairs.append((first, second))
                leaders = components(len(leaders), pairs)
    sharing: dict[int, list[int]] = {}
    for row in requests:
        sharing.setdefault(leaders[row], []).append(row)
    return list(sharing.values())
