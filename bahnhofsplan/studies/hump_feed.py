"""Feeding a hump: how fast its switches allow, and the ramp on which gravity does it."""

from itertools import pairwise
from math import ceil
from typing import NamedTuple

from bahnhofsplan.dynamics.feed_ramp import FeedRamp
from bahnhofsplan.shunting.hump_study import HumpStudy

_PROFILE_STEP = 50.0  # m


class RampPoint(NamedTuple):
    """In metres from the retarder, up the ramp."""

    position: float
    height: float
    fall: float  # ‰, from here to the point below


def highest_feed(study: HumpStudy) -> float | None:
    """In m/s, for single wagons. None if at some switch no feed is slow enough."""
    highest = study.hump.feed
    for limit in study.limits:
        if limit.feed is None:
            return None
        highest = min(highest, limit.feed)
    return highest


def ramp_profile(ramp: FeedRamp, length: float) -> list[RampPoint]:
    """A point every 50 m, and one at the upper end."""
    steps = ceil(length / _PROFILE_STEP)
    positions = [min(step * _PROFILE_STEP, length) for step in range(steps + 1)]
    points = []
    for lower, upper in pairwise(positions):
        rise = ramp.height(upper) - ramp.height(lower)
        points.append(RampPoint(upper, ramp.height(upper), 1000 * rise / (upper - lower)))
    return points
