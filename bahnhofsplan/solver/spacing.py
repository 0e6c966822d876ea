"""How far apart two pieces must lie, and how far a task's events can move."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations_with_replacement
from typing import NamedTuple

from bahnhofsplan.core.claims import Claim, compatible
from bahnhofsplan.solver.problem import (
    SHIFT_COST,
    Excuse,
    Lag,
    Piece,
    Shape,
    SolverProblem,
    Task,
    whole_seconds,
)

# Either the second piece begins at least [0] after the first one's end moment, or the first
# begins at least [1] after the second one's.
Headway = tuple[int, int]


class Ranges(NamedTuple):
    """The least and the greatest shift of each event."""

    low: list[int]
    high: list[int]

    def reach(self, piece: Piece) -> tuple[int, int]:
        """The time within which all claims of the piece lie."""
        shape = piece.shape
        return piece.begin.at(self.low) + shape.start, piece.end.at(self.high) + shape.end


def ranges_of(task: Task, budget: int | None = None) -> Ranges:
    """The task's limits, narrowed to what a cost of at most `budget` can pay for."""
    low, high = [e.earliest for e in task.events], [e.latest for e in task.events]
    for index, event in enumerate(task.events):
        if budget is not None and event.weight:
            most = budget // SHIFT_COST // event.weight
            since = event.since
            low[index] = max(low[index], (0 if since is None else low[since]) - most)
            high[index] = min(high[index], (0 if since is None else high[since]) + most)
    return Ranges(low, high)


def follow_lags(shifts: list[int], lags: Sequence[Lag], high: Sequence[int]) -> bool:
    """Raises the shifts until all lags hold. False if that takes one past its limit."""
    for _ in range(len(shifts) + 1):
        settled = True
        for before, after, least in lags:
            if shifts[after] < shifts[before] + least:
                shifts[after] = shifts[before] + least
                settled = False
        if settled:
            return all(shift <= most for shift, most in zip(shifts, high, strict=True))
    return False


def narrowed(ranges: Ranges, lags: Sequence[Lag]) -> Ranges | None:
    """The shifts that the lags leave possible, if any."""
    low, mirrored = list(ranges.low), [-most for most in ranges.high]
    if not follow_lags(low, lags, ranges.high):
        return None
    backwards = [Lag(after, before, least) for before, after, least in lags]
    follow_lags(mirrored, backwards, [-least for least in low])
    return Ranges(low, [-most for most in mirrored])


def headways(one: Shape, other: Shape, buffer: int) -> list[Headway]:
    """All of these must hold for the two not to collide."""
    found = one.headways.get((other, buffer))
    if found is None:
        found = one.headways[other, buffer] = _merged(_rivals(one, other), buffer)
    return found


def own_headways(
    one: Piece, other: Piece, excuses: Excuse, days_apart: int, buffer: int
) -> list[Headway]:
    """The same for two pieces of one task."""
    if not days_apart and one.party == other.party:
        return []
    rivals = _rivals(one.shape, other.shape)
    return _merged(
        ((a, b) for a, b in rivals if not excuses(one, a, other, b, not days_apart)), buffer
    )


def days_apart(
    problem: SolverProblem, one: tuple[int, int], other: tuple[int, int], margin: int
) -> range:
    """By how many periods the span `other` must be moved to come within `margin` of `one`."""
    first = (one[0] - margin - other[1]) // problem.period + 1
    return range(first, -((other[0] - margin - one[1]) // problem.period))


def share_a_day(problem: SolverProblem, one: Piece, other: Piece, days_apart: int) -> bool:
    """Whether `other` runs so many days after a day on which `one` does."""
    return bool(problem.calendar.shift(one.days, days_apart) & other.days)


def queue_lead(problem: SolverProblem, one: Piece, other: Piece) -> int:
    """By how much `one` is planned ahead of the nearest run of `other`; 0 if they are unordered."""
    half = problem.period // 2
    days, lead = divmod(other.begin.time - one.begin.time + half, problem.period)
    return lead - half if share_a_day(problem, one, other, -days) else 0


def own_collision(
    problem: SolverProblem, pieces: Iterable[Piece], excuses: Excuse, shifts: Sequence[int]
) -> tuple[Piece, int] | None:
    """If a task is in its own way: the later piece, and the seconds that it must give way."""
    fixed = Ranges(list(shifts), list(shifts))
    held = [piece for piece in pieces if not piece.is_empty(shifts)]
    for one, other in combinations_with_replacement(held, 2):
        for days in days_apart(problem, fixed.reach(one), fixed.reach(other), problem.buffer):
            if not share_a_day(problem, one, other, days):
                continue
            offset = days * problem.period
            for after, before in own_headways(one, other, excuses, days, problem.buffer):
                other_lacks = after - (other.begin.at(shifts) + offset - one.end.at(shifts))
                one_lacks = before - (one.begin.at(shifts) - other.end.at(shifts) - offset)
                if min(other_lacks, one_lacks) > 0:
                    is_later = other.begin.time + offset >= one.begin.time
                    piece, lack = (other, other_lacks) if is_later else (one, one_lacks)
                    return piece, whole_seconds(lack)
    return None


def _rivals(one: Shape, other: Shape) -> Iterator[tuple[Claim, Claim]]:
    for resource in one.by_resource.keys() & other.by_resource.keys():
        for claim in one.by_resource[resource]:
            for rival in other.by_resource[resource]:
                if not compatible(claim.mode, rival.mode):
                    yield claim, rival


def _merged(rivals: Iterable[tuple[Claim, Claim]], buffer: int) -> list[Headway]:
    """Each pair forbids an open interval of the pieces' distance; those that overlap are one."""
    merged: list[Headway] = []
    for low, high in sorted(
        (a.start - b.end - buffer, a.end - b.start + buffer) for a, b in rivals
    ):
        if merged and low < merged[-1][0]:
            merged[-1] = (max(high, merged[-1][0]), merged[-1][1])
        else:
            merged.append((high, -low))
    return merged
