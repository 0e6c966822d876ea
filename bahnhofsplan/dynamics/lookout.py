"""Looking ahead: where a train must begin to brake for a lower limit or a stop."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise
from math import sqrt
from typing import NamedTuple

from bahnhofsplan.dynamics.braking import Brakes
from bahnhofsplan.dynamics.line import RunSection
from bahnhofsplan.dynamics.numerics import find_root, interpolate
from bahnhofsplan.dynamics.units import KMH

_WEAKEST_BRAKING = 0.01  # m/s², to keep the look ahead finite
_FAR = 1e6  # m


class Target(NamedTuple):
    """The head may pass this position at this velocity (m/s) at most."""

    position: float
    velocity: float


class BrakingPoint(NamedTuple):
    """Where, at what velocity and for what the brakes go on."""

    position: float
    velocity: float
    target: Target


class Lookout:
    """The targets ahead of one train on one run, and what its brakes can do about them."""

    def __init__(
        self, brakes: Brakes, sections: Sequence[RunSection], start: float, stop: float | None
    ) -> None:
        self._brakes = brakes
        self._delay = brakes.delay
        self._weakest = _weakest_braking(brakes, sections)
        self._targets = _targets(sections, stop)
        self._positions = [target.position for target in self._targets]
        # The profile: the resistances summed up from the start to each joint.
        self._joints = [start, *(section.end for section in sections[:-1])]
        self._joints.append(self._joints[-1] + _FAR)
        self._heights = [0.0]
        for (begin, end), section in zip(pairwise(self._joints), sections, strict=True):
            self._heights.append(self._heights[-1] + (end - begin) * section.resistance)

    def targets(self, position: float, until: float, velocity: float) -> list[Target]:
        """Those that may call for the brakes between two positions, at up to this velocity."""
        reach = until + velocity * (self._delay + velocity / (2 * self._weakest))
        first = bisect_right(self._positions, position)
        return self._targets[first : bisect_right(self._positions, reach, first)]

    def governing(self, target: Target) -> Target:
        """The target itself, or a later one that a train just meeting it would overrun."""
        for later in self.targets(target.position, target.position, target.velocity):
            if target.velocity > later.velocity:
                rate = self.deceleration(later, target.position, target.velocity)
                braked = 2 * rate * (later.position - target.position)
                if later.velocity**2 + braked < target.velocity**2:
                    target = later
        return target

    def before(self, target: Target, position: float) -> list[Target]:
        """The targets between a position and another target."""
        last = bisect_left(self._positions, target.position)
        return self._targets[bisect_right(self._positions, position) : last]

    def deceleration(self, target: Target, position: float, velocity: float) -> float:
        """What the brakes give on the mean gradient from a position to the target."""
        position = min(position, target.position - 1e-3)
        rise = interpolate(self._joints, self._heights, target.position)
        rise -= interpolate(self._joints, self._heights, position)
        gradient = rise / (target.position - position)
        return self._brakes.deceleration(velocity * KMH, target.velocity * KMH, gradient)

    def reserve(self, target: Target, position: float, velocity: float) -> float:
        """In m²/s²; negative if it is too late to apply the brakes."""
        bite = position + self._delay * velocity
        room = target.position - bite
        braked = 2 * self.deceleration(target, bite, velocity) * room if room > 0 else room
        return target.velocity**2 + braked - velocity**2

    def highest_velocity(self, position: float, limit: float) -> float:
        """The velocity, up to `limit`, from which every target can still be met."""
        for target in self.targets(position, position, limit):
            if limit > target.velocity and self.reserve(target, position, limit) < 0:
                limit = self._velocity_for(target, position, limit)
        return limit

    def _velocity_for(self, target: Target, position: float, too_fast: float) -> float:
        return find_root(
            lambda velocity: self.reserve(target, position, velocity), target.velocity, too_fast
        )

    def braking_point(
        self, position: float, velocity: float, until: float, final: float
    ) -> BrakingPoint | None:
        """Within one step, which ends at `until` with the velocity `final`, if there is one."""
        earliest = None
        for target in self.targets(position, until, final):
            if final > target.velocity and self.reserve(target, until, final) < 0:
                point = self._point_for(target, position, velocity, until, final)
                earliest = point if earliest is None else min(earliest, point)
        return earliest

    def _point_for(
        self, target: Target, position: float, velocity: float, until: float, final: float
    ) -> BrakingPoint:
        gain = final**2 - velocity**2

        def state(share: float) -> tuple[float, float]:
            return position + share * (until - position), sqrt(velocity**2 + share * gain)

        # Below the target's velocity there is nothing to brake.
        first = (target.velocity**2 - velocity**2) / gain if velocity < target.velocity else 0.0
        share = find_root(lambda share: self.reserve(target, *state(share)), first, 1.0)
        return BrakingPoint(*state(share), target)


def _targets(sections: Sequence[RunSection], stop: float | None) -> list[Target]:
    """Each drop of the limit before the stop, and the stop."""
    targets = []
    for before, after in pairwise(sections):
        if after.limit < before.limit and (stop is None or before.end < stop):
            targets.append(Target(before.end, after.limit / KMH))
    if stop is not None:
        targets.append(Target(stop, 0.0))
    return targets


def _weakest_braking(brakes: Brakes, sections: Sequence[RunSection]) -> float:
    """A low guess in m/s², which sets how far to look ahead."""
    top = max(section.limit for section in sections)
    steepest = min(section.resistance for section in sections)
    on_the_level = 0.7 * brakes.deceleration(top, 0.0, 0.0)
    downhill = brakes.deceleration(top, top, steepest)
    return max(min(on_the_level, downhill), _WEAKEST_BRAKING)
