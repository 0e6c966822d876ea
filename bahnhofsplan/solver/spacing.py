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

    def reach(self, piece: Piece) -> Interval:
        """The time within which all claims of the piece lie."""
        shape = piece.shape
        return piece.begin.at(self.low) + shape.start, piece.end.at(self.high) + shape.end


def ranges_of(task: Task, most_cost: int | None = None) -> Ranges:
    """The task's limits, narrowed to the shifts that cost no more than `most_cost`."""
    low: list[int] = []
    high: list[int] = []
    for event in task.events:
        earliest, latest = event.earliest, event.latest
        if most_cost is not None and event.weight:
            affordable = most_cost // SHIFT_COST // event.weight
            base_low = base_high = 0
            if event.since is not None:
                base_low, base_high = low[event.since], high[event.since]
            earliest = max(earliest, base_low - affordable)
            latest = min(latest, base_high + affordable)
        low.append(earliest)
        high.append(latest)
    return Ranges(low, high)


def follow_links(shifts: list[int], links: Sequence[Link], high: Sequence[int]) -> bool:
    """Raises the shifts until all links hold. False if that takes one past its limit."""
    for _ in range(len(shifts) + 1):
        settled = True
        for before, after, least, _, _ in links:  # unpacked, as this is a hot loop
            if shifts[after] < shifts[before] + least:
                shifts[after] = shifts[before] + least
                settled = False
        if settled:
            return all(shift <= most for shift, most in zip(shifts, high, strict=True))
    return False


def narrowed(ranges: Ranges, links: Sequence[Link]) -> Ranges | None:
    """The shifts that the links leave possible, if any."""
    low = list(ranges.low)
    if not follow_links(low, links, ranges.high):
        return None
    # Lowering the greatest shifts is raising their negatives along the reversed links.
    negated_high = _negated(ranges.high)
    backwards = [Link(link.after, link.before, link.least) for link in links]
    follow_links(negated_high, backwards, _negated(low))
    return Ranges(low, _negated(negated_high))


def _negated(shifts: list[int]) -> list[int]:
    return [-shift for shift in shifts]


def forbidden_distances(one: Shape, other: Shape, buffer: int) -> list[Interval]:
    """The open intervals of distances at which two pieces of these shapes collide.

    The pieces miss each other if, for each interval, the other begins at least its upper end after
    the one ends, or ends at most its lower end after the one begins.
    """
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
    unexcused = []
    for claim, rival in rivals_in(one.shape.claims, other.shape.by_resource):
        if not excuses(one, claim, other, rival, same_day):
            unexcused.append((claim, rival))
    return _as_intervals(unexcused, buffer)


def days_apart(problem: SolverProblem, one: Interval, other: Interval) -> range:
    """By how many periods the span `other` must be moved to come within the buffer of `one`."""
    (start, end), (other_start, other_end) = one, other
    first = (start - problem.buffer - other_end) // problem.period + 1
    beyond_last = -((other_start - problem.buffer - end) // problem.period)
    return range(first, beyond_last)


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
    claiming = [piece for piece in pieces if not piece.is_empty(shifts)]
    for one, other in combinations_with_replacement(claiming, 2):
        for days in days_apart(problem, fixed.reach(one), fixed.reach(other)):
            if not share_a_day(problem, one, other, days):
                continue
            offset = days * problem.period
            for low, high in own_forbidden_distances(one, other, excuses, days, problem.buffer):
                # By how much each would have to wait in order to follow the other.
                other_wait = high - (other.begin.at(shifts) + offset - one.end.at(shifts))
                one_wait = (other.end.at(shifts) + offset - one.begin.at(shifts)) - low
                if other_wait <= 0 or one_wait <= 0:
                    continue
                if other.begin.time + offset >= one.begin.time:
                    return other, whole_seconds(other_wait)
                return one, whole_seconds(one_wait)
    return None


def _as_intervals(rivals: Iterable[tuple[Claim, Claim]], buffer: int) -> list[Interval]:
    return [(extent.start, extent.end) for extent in forbidden_shifts(rivals, buffer)]
