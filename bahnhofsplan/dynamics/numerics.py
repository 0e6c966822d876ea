"""Interpolation and roots in plain Python: a station's check must not wait for numpy to load."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from math import floor, log10

_MOST_ROUNDS = 80


def interpolate(xs: Sequence[float], ys: Sequence[float], x: float) -> float:
    """Linear between the points, level beyond them."""
    right = bisect_right(xs, x)
    if right == 0:
        return ys[0]
    if right == len(xs):
        return ys[-1]
    left = right - 1
    return ys[left] + (ys[right] - ys[left]) * (x - xs[left]) / (xs[right] - xs[left])


def find_root(
    function: Callable[[float], float], good: float, bad: float, tolerance: float = 1e-7
) -> float:
    """Where a function turns negative between `good` and `bad` (Illinois method)."""
    at_good, at_bad = function(good), function(bad)
    if at_good <= 0:
        return good
    was_good = None
    for _ in range(_MOST_ROUNDS):
        middle = (good * at_bad - bad * at_good) / (at_bad - at_good)
        value = function(middle)
        if abs(value) <= tolerance:
            return middle
        if value > 0:
            good, at_good = middle, value
            if was_good is True:  # the same end moved twice, so the other one is given less weight
                at_bad /= 2
        else:
            bad, at_bad = middle, value
            if was_good is False:
                at_good /= 2
        was_good = value > 0
    return good


def round_step(least: float) -> float:
    """The smallest of 1, 2 and 5 times a power of ten that is at least `least`."""
    power = 10.0 ** floor(log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least * (1 - 1e-9))
