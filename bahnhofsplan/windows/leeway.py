"""How far one row can move while the rest of the plan stays where it is."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from operator import itemgetter
from typing import NamedTuple

from bahnhofsplan.core.claims import Claim, Part
from bahnhofsplan.core.clock import DAY
from bahnhofsplan.plan.movements import Holder, Movement, Stay, Working
from bahnhofsplan.plan.occupancy import Held, Occupancy
from bahnhofsplan.station.station import ProcessKind
from bahnhofsplan.timetable.calendar import Calendar
from bahnhofsplan.timetable.entries import Entry
from bahnhofsplan.windows.gaps import Obstacle, Window, gaps, obstacles

_FAR = 30 * DAY
# Because of this movement, a row may be shifted by at most (True) or at least (False) so much.
_Limit = tuple[Movement, int, bool]


class Bound(NamedTuple):
    """The row cannot go beyond `time` without changing places with `movement`."""

    time: int
    movement: Movement | None = None


@dataclass(frozen=True, slots=True)
class Leeway:
    """Times are those of the row's first movement.

    In its way are the obstacles in `own`, and those in `shared` that are not of its own working.
    Rows that make the same claims on the same days get the same `shared` object.
    """

    windows: list[Window]
    shared: Sequence[Obstacle]
    own: Sequence[Obstacle]
    earliest: Bound
    latest: Bound


class LeewayFinder:
    def __init__(self, occupancy: Occupancy) -> None:
        self._occupancy = occupancy
        self._shared: dict[Hashable, list[Obstacle]] = {}

    def of_candidate(self, candidate: Working, days: int, start: int, end: int) -> Leeway:
        """For a working that is not in the plan, on those of its days that are in `days`."""
        row = _Row(candidate, candidate.movements[0].entry)
        claims = [(row.claims_of(holder), holder.days & days) for holder in candidate.holders]
        shared = self._in_the_way(claims, start, end)
        return Leeway(gaps(shared, start, end), shared, (), Bound(-_FAR), Bound(_FAR))

    def of_row(self, working: Working, entry: Entry, start: int, end: int) -> Leeway:
        """For a row of the plan. The stays that it begins or ends grow and shrink with it."""
        row = _Row(working, entry)
        shared = self._in_the_way([(row.claims_of(h), h.days) for h in row.moving], start, end)
        own = [*self._partners(row, start, end), *self._stretching(row, start, end)]
        earliest, latest = row.bounds(self._occupancy.calendar)
        found = [each for each in shared if each[2].working is not working] + own
        first, last = max(start, earliest.time), min(end, latest.time)
        windows = gaps(found, first, last) if first <= last else []
        return Leeway(windows, shared, _merged(own), earliest, latest)

    def _in_the_way(
        self, claims: Sequence[tuple[tuple[Claim, ...], int]], start: int, end: int
    ) -> list[Obstacle]:
        key = (*claims, start, end)
        if key not in self._shared:
            found = (obstacles(self._occupancy, own, days, start, end) for own, days in claims)
            self._shared[key] = _merged(obstacle for own in found for obstacle in own)
        return self._shared[key]

    def _partners(self, row: "_Row", start: int, end: int) -> Iterator[Obstacle]:
        """What its own working has in its way, where the checker does not excuse that."""
        working = row.working
        own = Occupancy(self._occupancy.calendar, [working])
        for holder in row.moving:
            for claim in row.claims_of(holder):
                for closes, reopens, held in obstacles(own, [claim], holder.days, start, end):
                    if row.excuses(holder, claim, held, closes + claim.end):
                        continue
                    if held.holder not in row.following:
                        yield closes, reopens, held
                    elif closes < row.time < reopens:  # it moves along, so this never ends
                        yield -_FAR, _FAR, held

    def _stretching(self, row: "_Row", start: int, end: int) -> Iterator[Obstacle]:
        """What gets in the way of vehicles that stand for longer because of the row."""
        working = row.working
        for stay in row.stretching:
            begins, ends = working.time_of(stay.begin), working.time_of(stay.end)
            is_ended = stay.end.movement in row.indexes
            span = (
                (begins, ends + end - row.time) if is_ended else (begins + start - row.time, ends)
            )
            for resource, mode in stay.resources.items() if span[0] < span[1] else ():
                claim = Claim(resource, *span, mode, Part.TRACK)
                for since, until, held in self._occupancy.in_the_way(claim, stay.days):
                    if held.working is working and (
                        held.holder in row.following or row.excuses(stay, claim, held, since)
                    ):
                        continue
                    if is_ended:
                        yield row.time + max(since, begins) - ends, _FAR, held
                    else:
                        yield -_FAR, row.time + min(until, ends) - begins, held


class _Row:
    """One row within its working."""

    def __init__(self, working: Working, entry: Entry) -> None:
        self.working, self.entry = working, entry
        self.indexes = [i for i, m in enumerate(working.movements) if m.entry is entry]
        self.movements = [working.movements[index] for index in self.indexes]
        self.time = self.movements[0].time
        self.moving: list[Holder] = [*self.movements]
        self.stretching: list[Stay] = []
        for stay in working.stays:
            ends = [anchor.movement in self.indexes for anchor in (stay.begin, stay.end)]
            if all(ends):
                self.moving.append(stay)
            elif any(ends):
                self.stretching.append(stay)
        self.following = {*self.moving, *self.stretching}

    def claims_of(self, holder: Holder) -> tuple[Claim, ...]:
        """Timed from the row's first movement."""
        claims, time = self.working.claims_of(holder), self.time
        return tuple(Claim(r, s - time, e - time, mode, part) for r, s, e, mode, part in claims)

    def excuses(self, holder: Holder, claim: Claim, held: Held, since: int) -> bool:
        """`since` is when `held` begins on the working's clock."""
        same_day = since == held.start + held.lap * DAY
        return self.working.excuses(holder, claim, held.holder, held.what, same_day)

    def bounds(self, calendar: Calendar) -> tuple[Bound, Bound]:
        """The earliest and the latest time at which it keeps its place in its working."""
        lower, upper = [Bound(-_FAR)], [Bound(_FAR)]
        for other, shift, is_latest in (*self._links(), *self._turns(calendar), *self._visits()):
            (upper if is_latest else lower).append(Bound(self.time + shift, other))
        return max(lower, key=itemgetter(0)), min(upper, key=itemgetter(0))

    def _links(self) -> Iterator[_Limit]:
        movements = self.working.movements
        for before, after, least, rigid in self.working.links:
            leads = before in self.indexes
            if leads != (after in self.indexes):
                spare = movements[after].time - movements[before].time - least
                other, shift = (movements[after], spare) if leads else (movements[before], -spare)
                yield other, shift, leads
                if rigid:
                    yield other, shift, not leads

    def _turns(self, calendar: Calendar) -> Iterator[_Limit]:
        """It overtakes no other move of its engine, nor one that works on the same train."""
        movements, party = self.working.movements, self.movements[0].party
        near = self._partners_of(self._partners_of({self.entry}))
        # An assumed stay lasts until its train's last visit, whatever the days of that.
        assumed = (stay for stay in self.working.stays if stay.assumed)
        anchors = {anchor.movement for stay in assumed for anchor in (stay.begin, stay.end)}
        for number, other in enumerate(movements):
            days = calendar.every_day if number in anchors else other.days
            is_near = other.party == party or other.entry in near
            if not is_near or other.entry is self.entry or other.entry.is_train:
                continue
            for index, own in zip(self.indexes, self.movements, strict=True):
                # At the same time, the later row counts as the later move.
                lap = (own.time - other.time - (number > index)) // DAY
                behind = own.time - other.time - lap * DAY
                if own.days & calendar.shift(days, -lap):
                    yield other, min(0, other.process.duration - behind), False
                if own.days & calendar.shift(days, -lap - 1):
                    yield other, max(0, DAY - behind - own.process.duration), True

    def _visits(self) -> Iterator[_Limit]:
        """A leg that comes to a partner's track while that stands there goes on doing so."""
        partners = self._partners_of({self.entry})
        trains = (m for m in self.working.movements if m.process.kind is not ProcessKind.SHUNTING)
        for train, own in product((m for m in trains if m.entry in partners), self.movements):
            brings, leaves = train.process.to_track, train.process.from_track
            leg, spare = own.process, train.time - own.time
            if brings and brings in (leg.from_track, leg.to_track) and spare <= 0:
                yield train, spare, False
            if leaves and leaves == leg.to_track and spare >= leg.duration:
                yield train, spare - leg.duration, True

    def _partners_of(self, entries: set[Entry]) -> set[Entry]:
        group = self.working.group
        pairs = (
            [(group.entries[b.first], group.entries[b.second]) for b in group.bonds]
            if group
            else []
        )
        return {b for pair in pairs for a, b in (pair, pair[::-1]) if a in entries}


def _merged(found: Iterable[Obstacle]) -> list[Obstacle]:
    """In order, and those of one holder that overlap made one."""
    merged: list[Obstacle] = []
    last: defaultdict[Holder, int] = defaultdict(lambda: -1)
    for obstacle in sorted(found, key=itemgetter(0)):
        closes, reopens, held = obstacle
        index = last[held.holder]
        if index < 0 or closes >= merged[index][1]:
            last[held.holder] = len(merged)
            merged.append(obstacle)
        elif reopens > merged[index][1]:
            merged[index] = (merged[index][0], reopens, held)
    return merged
