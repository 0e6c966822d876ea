"""Intervals, and the one way of uniting them."""

from collections.abc import Iterable
from operator import itemgetter
from typing import Generic, NamedTuple, TypeVar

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
    union: list[Extent[Cause]] = []
    for start, end, first, last in sorted(extents, key=itemgetter(0)):
        if not union or start > union[-1].end or (open_ends and start == union[-1].end):
            union.append(Extent(start, end, first, last))
        elif end > union[-1].end:
            union[-1] = Extent(union[-1].start, end, union[-1].first, last)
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
            value = -(-end // step) * step
    return value
