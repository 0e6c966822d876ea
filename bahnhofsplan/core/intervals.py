"""Sets of time intervals."""

from collections.abc import Iterable

Interval = tuple[int, int]


def united(intervals: Iterable[Interval]) -> list[Interval]:
    """Half-open intervals in order, those that overlap or touch made one."""
    result: list[Interval] = []
    for start, end in sorted(intervals):
        if result and start <= result[-1][1]:
            result[-1] = (result[-1][0], max(result[-1][1], end))
        else:
            result.append((start, end))
    return result


def first_outside(forbidden: Iterable[Interval], step: int) -> int:
    """The least multiple of `step`, from 0 up, that lies in none of the open intervals."""
    value = 0
    for start, end in sorted(forbidden):
        if start >= value:
            break
        if end > value:
            value = -(-end // step) * step
    return value
