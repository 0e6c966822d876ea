"""Stopwatch observations as a frequency table, after Müller, Fahrdynamik (1940), appendix."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from math import floor, fsum, log10, sqrt
from typing import NamedTuple

from bahnhofsplan.dynamics.numerics import round_step

MOST_CLASSES = 200
_USUAL_CLASSES = 15
_FINEST_CLASSES = 30
_DIGITS = 9  # a value's digits beyond these are rounding noise


class FrequencyClass(NamedTuple):
    """How many observations lie within half a class width of `middle`."""

    middle: float
    frequency: int


@dataclass(frozen=True, slots=True)
class TimeStudy:
    """The observations of one time element: their mean, spread and frequency table."""

    name: str
    unit: str
    count: int
    mean: float
    deviation: float
    """The standard deviation of the observations themselves (divided by n), as Müller has it."""
    least: float
    most: float
    class_width: float
    classes: tuple[FrequencyClass, ...]

    @property
    def decimals(self) -> int:
        """For printing: three significant digits of the mean, and at least tenths."""
        return min(max(1, 2 - floor(log10(abs(self.mean) or 1.0))), 6)

    @property
    def standard_error(self) -> float | None:
        """Of the mean; None for a single observation."""
        return self.deviation / sqrt(self.count - 1) if self.count > 1 else None

    def __repr__(self) -> str:
        return f"<TimeStudy {self.name:.100}: mean {self.mean:g} {self.unit}, n = {self.count}>"


def evaluate(
    name: str, unit: str, observed: Mapping[float, int], class_width: float | None = None
) -> TimeStudy:
    """`observed` says how often each value was seen. The classes do not affect mean and spread."""
    seen = {value: count for value, count in observed.items() if count > 0}
    if not seen:
        raise ValueError("a time study needs an observation")
    count = sum(seen.values())
    mean = fsum(value * times for value, times in seen.items()) / count
    deviation = sqrt(fsum((value - mean) ** 2 * times for value, times in seen.items()) / count)
    least, most = min(seen), max(seen)
    width = class_width or _class_width(sorted(seen), count)
    if width <= 0 or (most - least) / width > MOST_CLASSES:
        raise ValueError(f"a class width of {width:g} gives more than {MOST_CLASSES} classes")
    counts: Counter[int] = Counter()
    for value, times in seen.items():
        counts[floor(round(value / width, _DIGITS) + 0.5)] += times
    classes = tuple(
        FrequencyClass(round(index * width, _DIGITS), counts[index])
        for index in range(min(counts), max(counts) + 1)
    )
    return TimeStudy(name, unit, count, mean, deviation, least, most, width, classes)


def _class_width(values: list[float], count: int) -> float:
    """The stopwatch's own step if there are enough observations for it, else a round width."""
    span = values[-1] - values[0]
    step = round(min((high - low for low, high in pairwise(values)), default=1.0), _DIGITS)
    if not step:
        return round_step(span / _USUAL_CLASSES or 1.0)
    if span / step <= min(_FINEST_CLASSES, count / 3):
        return round_step(step)
    return round_step(max(step, span / min(_USUAL_CLASSES, 2 * sqrt(count))))
