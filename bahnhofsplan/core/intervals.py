"""Intervals, and the one way of uniting them."""

from collections.abc import Iterable
from operator import itemgetter
from typing import Generic, NamedTuple, TypeVar

from bahnhofsplan.core.clock import round_up

Cause = TypeVar("Cause")
Interval = tuple[int, int]


class Extent(NamedTuple, Generic[Cause]):
    """An interval that knows what sets each of its ends."""

    start: int
    end: int
    first: Cause
    last: Cause


def unite(
    extents: Iterable[tuple[int, int, Cause, Cause]], *, open_ends: bool = False
) -> list[Extent[Cause]]:
    """In order, those that overlap or touch made one. Of equal ends, the one met first counts.

    With `open_ends` an interval lacks both its ends, so two that only touch stay apart.
    """
    ordered = sorted(extents, key=itemgetter(0))
    if not ordered:
        return []
    union = []
    start, end, first, last = ordered[0]
    for next_start, next_end, next_first, next_last in ordered[1:]:
        if next_start > end or (open_ends and next_start == end):
            union.append(Extent(start, end, first, last))
            start, end, first, last = next_start, next_end, next_first, next_last
        elif next_end > end:
            end, last = next_end, next_last
    union.append(Extent(start, end, first, last))
    return union


def united(intervals: Iterable[Interval]) -> list[Interval]:
    """The same for plain half-open intervals."""
    union = unite((start, end, None, None) for start, end in intervals)
    return [(extent.start, extent.end) for extent in union]


def first_outside(forbidden: Iterable[Interval], step: int) -> int:
    """The least multiple of `step`, from 0 up, that lies in none of the open intervals."""
    value = 0
    for start, end in sorted(forbidden):
        if start >= value:
            break
        if end > value:
            value = round_up(end, step)
    return value
