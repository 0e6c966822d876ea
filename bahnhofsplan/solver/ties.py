"""What the planned times say about partners, which must hold on any track and by any way.

The conflict rule excuses partners from each other, so without these the solver would find room
where there is none: an engine that leaves before it is back, or two portions that enter at once.
"""

from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple, cast

from bahnhofsplan.core.claims import Claim, Part, Use, rivals
from bahnhofsplan.core.clock import SECOND
from bahnhofsplan.core.links import Link
from bahnhofsplan.core.shifts import least_headway
from bahnhofsplan.plan.movements import Holder, Movement, Working
from bahnhofsplan.solver.problem import Piece
from bahnhofsplan.station.station import ProcessKind
from bahnhofsplan.timetable.entries import Entry

_FIRST, _LAST = 0, -1


class _RowLink(NamedTuple):
    """A link between two rows, whatever their ways.

    It counts in the movements where they meet (0 or -1), and beyond the first one's busy time.
    """

    one: Entry
    other: Entry
    link: Link


class Ties:
    def __init__(self, planned: Working, turn_time: int) -> None:
        links = [*filter(lambda link: _ties_rows(planned, link), planned.links), *_order(planned)]
        self._ties = [_tie(planned, link, turn_time) for link in links]
        self._entering_at_once = {
            (id(one.entry), id(other.entry))
            for one, other in permutations(planned.movements, 2)
            if _both_enter(one, other)
            for a, b in rivals(one.claims(), other.claims())
            if _both_run(a, b) and a.start < b.end and b.start < a.end
        }

    def links(self, working: Working) -> Iterator[Link]:
        yield from (link for link in working.links if not _ties_rows(working, link))
        for one, other, (before, after, least, _, _) in self._ties:
            start, end = beside(working, one, other)[before], beside(working, other, one)[after]
            yield Link(start, end, least + _busy(working.movements[start], working.movements[end]))

    def excuses(
        self, working: Working, one: Piece, a: Claim, other: Piece, b: Claim, same_day: bool
    ) -> bool:
        """As the checker does, but a portion stops before the next one's route is set."""
        first, second = cast(Holder, one.source), cast(Holder, other.source)
        is_planned_so = (id(first.entry), id(second.entry)) in self._entering_at_once
        if _both_enter(first, second) and _both_run(a, b) and not is_planned_so:
            return False
        return working.excuses(first, a, second, b, same_day)


def _ties_rows(working: Working, link: Link) -> bool:
    one, other = working.movements[link.before], working.movements[link.after]
    return one.entry is not other.entry and not link.rigid


def _order(working: Working) -> Iterator[Link]:
    """Portions come in their order and leave in their order, as they stand behind each other."""
    for (a, one), (b, other) in permutations(enumerate(working.movements), 2):
        if one.time < other.time and follow_on_one_track(working, one, other):
            yield Link(a, b, min(other.time - one.time, SECOND))


def follow_on_one_track(working: Working, one: Movement, other: Movement) -> bool:
    return (
        one.entry.is_train
        and one.process.kind is other.process.kind
        and one.party != other.party
        and bool(one.days & other.days and working.meeting_of(one, other))
    )


def _tie(planned: Working, link: Link, turn_time: int) -> _RowLink:
    one, other = planned.movements[link.before], planned.movements[link.after]
    least, gap, busy = link.least, other.time - one.time, _busy(one, other)
    takes_off = one.process.kind is ProcessKind.ARRIVAL and one.entry.is_train
    puts_on = other.process.kind is ProcessKind.DEPARTURE and other.entry.is_train
    if (takes_off or puts_on) and one.entry.is_train != other.entry.is_train:
        least = max(least, min(gap, busy + turn_time))
    elif _is_one_engine(one.entry, other.entry):
        least = max(least, min(gap, busy))
    before = _LAST if link.before == beside(planned, one.entry, other.entry)[_LAST] else _FIRST
    after = _FIRST if link.after == beside(planned, other.entry, one.entry)[_FIRST] else _LAST
    return _RowLink(one.entry, other.entry, Link(before, after, least - busy))


def _busy(one: Movement, other: Movement) -> int:
    """How long a shunting leg keeps `other` waiting; an engine must also free its own way back."""
    process = one.process
    if not _is_one_engine(one.entry, other.entry):
        return 0 if one.entry.is_train else process.duration
    left = (c for c in process.claims if c.part is not Part.TRACK)
    pairs = rivals(left, other.process.claims)
    needed = least_headway(
        (a, b) for a, b in pairs if _both_run(a, b) and a.resource not in process.standing
    )
    return max(process.duration, needed.time) if needed else process.duration


def _is_one_engine(one: Entry, other: Entry) -> bool:
    return one.name == other.name and not (one.is_train or other.is_train)


def beside(working: Working, entry: Entry, partner: Entry) -> list[int]:
    """A job's legs on its partner's track; all movements of a train, or of one engine's rows."""
    own = {index: m for index, m in enumerate(working.movements) if m.entry is entry}
    if entry.is_train or _is_one_engine(entry, partner):
        return list(own)
    tracks = {track for m in working.movements if m.entry is partner for track in _tracks(m)}
    return [index for index, m in own.items() if tracks & _tracks(m)] or list(own)


def _tracks(movement: Movement) -> set[str]:
    return {movement.process.from_track, movement.process.to_track} - {""}


def _both_enter(one: Holder, other: Holder) -> bool:
    return one.party != other.party and all(
        isinstance(own, Movement) and own.entry.is_train and own.process.kind is ProcessKind.ARRIVAL
        for own in (one, other)
    )


def _both_run(one: Claim, other: Claim) -> bool:
    return one.mode.use is other.mode.use is Use.RUN
