"""How far apart two pieces must lie, and how far a task's events can move."""

from collections.abc import Iterable, Sequence
from itertools import combinations_with_replacement
from typing import NamedTuple

from bahnhofsplan.core.claims import Claim, rivals_in
from bahnhofsplan.core.intervals import Interval
from bahnhofsplan.core.links import Link
from bahnhofsplan.core.shifts import forbidden_shifts
from bahnhofsplan.solver.problem import (
    SHIFT_COST,
    Excuse,
    Piece,
    Shape,
    SolverProblem,
    Task,
    whole_seconds,
)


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


def follow_links(shifts: list[int], links: Sequence[Link], high: Sequence[int]) -> bool:
    """Raises the shifts until all links hold. False if that takes one past its limit."""
    for _ in range(len(shifts) + 1):
        settled = True
        for before, after, least, _, _ in links:
            if shifts[after] < shifts[before] + least:
                shifts[after] = shifts[before] + least
                settled = False
        if settled:
            return all(shift <= most for shift, most in zip(shifts, high, strict=True))
    return False


def narrowed(ranges: Ranges, links: Sequence[Link]) -> Ranges | None:
    """The shifts that the links leave possible, if any."""
    low, mirrored = list(ranges.low), [-most for most in ranges.high]
    if not follow_links(low, links, ranges.high):
        return None
    backwards = [Link(link.after, link.before, link.least) for link in links]
    follow_links(mirrored, backwards, [-least for least in low])
    return Ranges(low, [-most for most in mirrored])


def forbidden_distances(one: Shape, other: Shape, buffer: int) -> list[Interval]:
    """Open intervals. Two pieces miss each other if, for each of them, the other begins at least
    its upper end after the one ends, or ends at most its lower end after the one begins."""
    forbidden = one.forbidden.get((other, buffer))
    if forbidden is None:
        are_apart = one.by_resource.keys().isdisjoint(other.by_resource)
        rivals = () if are_apart else rivals_in(one.claims, other.by_resource)
        forbidden = one.forbidden[other, buffer] = _as_intervals(rivals, buffer)
    return forbidden


def own_forbidden_distances(
    one: Piece, other: Piece, excuses: Excuse, days_apart: int, buffer: int
) -> list[Interval]:
    """The same for two pieces of one task."""
    same_day = not days_apart
    if same_day and one.party == other.party:
        return []
    rivals = rivals_in(one.shape.claims, other.shape.by_resource)
    counted = ((a, b) for a, b in rivals if not excuses(one, a, other, b, same_day))
    return _as_intervals(counted, buffer)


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
            for low, high in own_forbidden_distances(one, other, excuses, days, problem.buffer):
                other_lacks = high - (other.begin.at(shifts) + offset - one.end.at(shifts))
                one_lacks = (other.end.at(shifts) + offset - one.begin.at(shifts)) - low
                if min(other_lacks, one_lacks) > 0:
                    is_later = other.begin.time + offset >= one.begin.time
                    piece, lack = (other, other_lacks) if is_later else (one, one_lacks)
                    return piece, whole_seconds(lack)
    return None


def _as_intervals(rivals: Iterable[tuple[Claim, Claim]], buffer: int) -> list[Interval]:
    return [(extent.start, extent.end) for extent in forbidden_shifts(rivals, buffer)]
