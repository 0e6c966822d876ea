"""A working while its movements are put on the clock, and what ties its rows together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations, product

from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.grouping import components
from bahnhofsplan.core.links import Link
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.plan.movements import Meetings, Movement
from bahnhofsplan.plan.partners import Bond
from bahnhofsplan.processes.process import Process
from bahnhofsplan.station.layout import JUNCTIONS, Step
from bahnhofsplan.station.station import ProcessKind, Station
from bahnhofsplan.timetable.entries import Entry


@dataclass(slots=True)
class Draft:
    """Rows and movements are indexes. `entries`, `days` and `parties` have one item a row."""

    entries: Sequence[Entry]
    days: Sequence[int]
    parties: Sequence[int]
    movements: list[Movement] = field(default_factory=list)
    first: dict[int, int] = field(default_factory=dict)  # each row's first and last movement
    last: dict[int, int] = field(default_factory=dict)

    def add(self, row: int, steps: Sequence[tuple[Process, int]], time: int, party: int) -> None:
        self.first.setdefault(row, len(self.movements))
        entry, days = self.entries[row], self.days[row]
        for process, offset in steps:
            self.movements.append(Movement(entry, process, time + offset, days, party))
        self.last[row] = len(self.movements) - 1

    def process(self, movement: int) -> Process:
        return self.movements[movement].process

    def ends(self, row: int) -> bool:
        """Whether the row leaves its vehicles on a track."""
        last = self.process(self.last[row])
        return bool(last.to_track) and not last.passing

    def starts(self, row: int) -> bool:
        """Whether the row finds its vehicles on a track."""
        first = self.process(self.first[row])
        return bool(first.from_track) and not first.passing

    def stops(self, row: int) -> bool:
        """Whether it is a train with an arrival and a departure."""
        entry = self.entries[row]
        return entry.is_train and not entry.passes and self.first[row] != self.last[row]

    def share_a_track(self, one: int, other: int) -> bool:
        """Measured processes that name no track are taken at their word."""
        first, second = self.tracks(one), self.tracks(other)
        return bool(first & second) or not (first and second)

    def tracks(self, row: int) -> set[str]:
        return set().union(*(self.process(movement).tracks for movement in self._of(row)))

    def beside(self, row: int, partner: int) -> list[int]:
        """A row's first and last movement on its partner's track; with none, just those."""
        tracks, movements = self.tracks(partner), self._of(row)
        there = [n for n in movements if tracks & self.process(n).tracks] or movements
        return sorted({there[0], there[-1]})

    def handed_on(self, row: int) -> int:
        """The movement after which a row's vehicles, or some of them, are there for the next."""
        return self.first[row] if self.entries[row].is_train else self.last[row]

    def taken_on(self, row: int) -> int:
        """The movement by which a row takes another's vehicles away."""
        return self.last[row] if self.entries[row].is_train else self.first[row]

    def _of(self, row: int) -> list[int]:
        between = range(self.first[row], self.last[row] + 1)
        return [n for n in between if self.movements[n].entry is self.entries[row]]


def links_of(draft: Draft, bonds: Sequence[Bond], turn_time: int) -> Iterator[Link]:
    """What must stay in order when times are changed: stops, turns and an engine's moves."""
    for bond in bonds:
        if bond.hands_on:
            yield _handing_on(draft, bond, turn_time)
        else:
            yield from _order_on_the_track(draft, bond)
    if len(draft.entries) > 1:
        yield from _engines(draft)
    for row, entry in enumerate(draft.entries):
        if draft.stops(row):
            yield _link(draft, draft.first[row], draft.last[row], entry.min_stop)


def _link(draft: Draft, before: int, after: int, needed: int | None, day_offset: int = 0) -> Link:
    """No closer than is `needed`, or than the timetable has them, whichever is less."""
    gap = draft.movements[after].time - draft.movements[before].time
    return Link(before, after, gap if needed is None else min(gap, needed - day_offset * DAY))


def _handing_on(draft: Draft, bond: Bond, turn_time: int) -> Link:
    before, after = draft.handed_on(bond.first), draft.taken_on(bond.second)
    is_turn = draft.entries[bond.first].is_train and draft.entries[bond.second].is_train
    needed = turn_time if is_turn else draft.process(before).duration
    return _link(draft, before, after, needed, bond.day_offset)


def _order_on_the_track(draft: Draft, bond: Bond) -> Iterator[Link]:
    """Whatever comes before something of the other's on their track goes on doing so."""
    for one, other, day_offset in bond.both_ways():
        for before, after in product(draft.beside(one, other), draft.beside(other, one)):
            if draft.movements[before].time <= draft.movements[after].time + day_offset * DAY:
                yield _link(draft, before, after, draft.process(before).duration, day_offset)


def _engines(draft: Draft) -> Iterator[Link]:
    """Rows of one name are one vehicle, which makes its moves one after the other."""
    latest_row: dict[int, int] = {}
    for row in sorted(draft.first, key=lambda row: draft.movements[draft.first[row]].time):
        earlier = latest_row.get(draft.parties[row])
        if earlier is not None and draft.days[earlier] & draft.days[row]:
            before = draft.last[earlier]
            yield _link(draft, before, draft.first[row], draft.process(before).duration)
        latest_row[draft.parties[row]] = row


def meetings_of(station: Station, draft: Draft, bonds: Sequence[Bond]) -> Meetings:
    """Which of the trains and moves are partners, and on which resources."""
    meetings: dict[tuple[int, int], frozenset[Resource]] = {}
    if not bonds:
        return meetings
    for one, other in _partners(draft, bonds):
        low, high = sorted((draft.parties[one], draft.parties[other]))
        ground = _common_ground(station, draft, one, other)
        meetings[low, high] = meetings.get((low, high), frozenset()) | ground
    return meetings


def _partners(draft: Draft, bonds: Sequence[Bond]) -> list[tuple[int, int]]:
    """Trains bound on one track are all partners there; a move is one only by its own bond."""
    rows = range(len(draft.entries))
    is_train = [draft.process(draft.first[row]).kind is not ProcessKind.SHUNTING for row in rows]
    among_trains = [(b.first, b.second) for b in bonds if is_train[b.first] and is_train[b.second]]
    leaders = components(len(rows), among_trains)
    led: dict[int, list[int]] = {}
    for row, leader in enumerate(leaders):
        led.setdefault(leader, []).append(row)
    partners: list[tuple[int, int]] = []
    for trains in led.values():
        partners += combinations(trains, 2)
    for bond in bonds:
        first, second = leaders[bond.first], leaders[bond.second]
        if first != second:
            partners += product(led[first], led[second])
    return partners


def _common_ground(station: Station, draft: Draft, one: int, other: int) -> frozenset[Resource]:
    ends = (draft.first[one], draft.last[one], draft.first[other], draft.last[other])
    processes = [draft.process(movement) for movement in ends]
    resources: set[Resource] = set()
    if not (draft.tracks(one) and draft.tracks(other)):
        for process in processes:
            resources.update(c.resource for c in process.claims if c.resource.is_track)
        return frozenset(resources)
    tracks = draft.tracks(one) & draft.tracks(other)
    for process in processes:
        if (process.to_track or process.from_track) in tracks:
            resources.update(process.standing)
    for name in tracks & station.tracks.keys():
        track = station.tracks[name]
        resources.update(track.resources)
        if station.layout:  # with the switches along it
            points = [station.layout.behind(Step(edge, True)) for edge in track.edges[1:]]
            resources.update(point.resource for point in points if point.kind in JUNCTIONS)
    return frozenset(resources)
