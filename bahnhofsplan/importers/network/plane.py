"""Plane geometry on complex numbers: the real part is east, the imaginary part north."""

import cmath
import math
from bisect import bisect
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

Position = tuple[float, float]  # x to the east, y to the north, in metres or any one unit


class Foot(NamedTuple):
    """The point of a line that lies nearest to some other point."""

    point: complex
    along: float
    offset: float  # the distance from the line; positive on its left


class Polyline:
    """The course of a track on the ground."""

    def __init__(self, points: list[complex]) -> None:
        self.points = points
        self.offsets = [0.0]  # m from the first point to each
        for start, end in pairwise(points):
            self.offsets.append(self.offsets[-1] + abs(end - start))
        self.length = self.offsets[-1]

    def segment(self, at: float) -> int:
        return min(max(bisect(self.offsets, at) - 1, 0), len(self.points) - 2)

    def point(self, at: float) -> complex:
        index = self.segment(at)
        return self.points[index] + self._heading_of(index) * (at - self.offsets[index])

    def heading(self, at: float) -> complex:
        return self._heading_of(self.segment(at))

    def _heading_of(self, index: int) -> complex:
        change = self.points[index + 1] - self.points[index]
        return change / abs(change) if change else 1

    def may_come_near(self, point: complex, distance: float) -> bool:
        """A quick test that rules out most lines."""
        return abs(self.points[0] - point) < self.length + distance


def nearest_on(line: Sequence[complex], point: complex) -> Foot:
    best = Foot(line[0], 0.0, abs(point - line[0]))
    walked = 0.0
    for start, end in pairwise(line):
        if length := abs(end - start):
            local = (point - start) / (end - start) * length
            along = min(max(local.real, 0.0), length)
            if (distance := abs(local - along)) <= abs(best.offset):
                foot = start + (end - start) * along / length
                best = Foot(foot, walked + along, math.copysign(distance, local.imag))
            walked += length
    return best


def distance_from(line: Sequence[complex], point: complex) -> float:
    return abs(nearest_on(line, point).point - point)


def middle_of(points: Sequence[complex]) -> complex:
    return sum(points) / len(points)


def as_position(point: complex) -> Position:
    return point.real, point.imag


def compass(heading: complex) -> str:
    """In German, as it becomes a name on the sheets."""
    return ("Ost", "Nord", "West", "Süd")[round(cmath.phase(heading) / (math.pi / 2)) % 4]
