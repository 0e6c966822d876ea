"""Plane geometry on complex numbers: the real part is east, the imaginary part north."""

import cmath
import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple


class Foot(NamedTuple):
    point: complex
    along: float
    offset: float  # the distance from the line; positive on its left


def nearest_on(line: Sequence[complex], point: complex) -> Foot:
    best, walked = Foot(line[0], 0.0, abs(point - line[0])), 0.0
    for a, b in pairwise(line):
        if length := abs(b - a):
            local = (point - a) / (b - a) * length
            along = min(max(local.real, 0.0), length)
            if (distance := abs(local - along)) <= abs(best.offset):
                foot = a + (b - a) * along / length
                best = Foot(foot, walked + along, math.copysign(distance, local.imag))
            walked += length
    return best


def compass(heading: complex) -> str:
    """In German, as it becomes a name on the sheets."""
    return ("Ost", "Nord", "West", "Süd")[round(cmath.phase(heading) / (math.pi / 2)) % 4]
