"""Wagons rolling from a hump, after Müller, Die Fahrdynamik der Verkehrsmittel (1940).

Positions are metres from the crest in the direction of rolling. As is usual at a hump,
velocities are in m/s.
"""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from math import inf, sqrt
from typing import NamedTuple

from bahnhofsplan.dynamics.motion import Recorder, Run, RunError
from bahnhofsplan.dynamics.numerics import find_root, interpolate
from bahnhofsplan.dynamics.resistance import curve_resistance
from bahnhofsplan.dynamics.units import PER_MILLE

HIGHEST_FEED = 1.3
"""m/s; uncouplers, retarder operators and skid layers cannot keep up with more."""
HIGHEST_SKID_VELOCITY = 7.5
"""m/s at which a wagon may run on to a skid."""

_LEAST_FEED = 0.2
_SWITCH_RESISTANCE = 1.0  # ‰
_DRAG_COEFFICIENT = 0.94  # with the wind from ahead
_SHORTEST_STEP = 0.25  # m
_FAR = 1e5  # m


@dataclass(frozen=True, slots=True)
class Runner:
    """A kind of wagon: t, ‰ without the air, m² of front, and m."""

    mass: float
    resistance: float
    front_area: float
    mass_factor: float = 1.06
    length: float = 9.0
    wheelbase: float = 4.5


# A loaded open wagon and an empty van, at normal temperatures and in frost.
GOOD_RUNNER = Runner(25.0, 2.2, 4.0, 1.04)
BAD_RUNNER = Runner(9.0, 4.0, 7.0, 1.1)
GOOD_RUNNER_IN_FROST = Runner(25.0, 3.5, 4.0, 1.04)
BAD_RUNNER_IN_FROST = Runner(9.0, 6.4, 7.0, 1.1)


@dataclass(frozen=True, slots=True)
class Cut:
    """Coupled wagons that roll together."""

    runner: Runner
    wagons: int = 1

    def __post_init__(self) -> None:
        if self.wagons < 1:
            raise ValueError("a cut needs a wagon")

    @property
    def length(self) -> float:
        return self.wagons * self.runner.length

    @property
    def overhang(self) -> float:
        """From the buffers to the outer axle."""
        return (self.runner.length - self.runner.wheelbase) / 2

    def resistance(self, air_velocity: float) -> float:
        """‰ at this velocity through the air."""
        # Assumed: further wagons add drag as Sauthoff's coaches do, by (n + 2.7).
        area = self.runner.front_area * (self.wagons + 2.7) / 3.7
        drag = _DRAG_COEFFICIENT * area / (16 * self.wagons * self.runner.mass)
        return self.runner.resistance + drag * air_velocity * abs(air_velocity)


@dataclass(frozen=True, slots=True)
class Slope:
    """A piece of the profile. The gradient is ‰ rising, so a hump's are negative."""

    length: float
    gradient: float
    radius: float = 0.0
    switches: bool = False
    retarder: float | None = None
    """A retarder along this slope lets a cut leave at this velocity at most."""

    def __post_init__(self) -> None:
        if self.length <= 0 or (self.retarder is not None and self.retarder <= 0):
            raise ValueError("a slope's length and its retarder's velocity must be above 0")

    @property
    def resistance(self) -> float:
        """Gradient, curve and switches together, in ‰."""
        of_switches = _SWITCH_RESISTANCE if self.switches else 0.0
        return self.gradient + curve_resistance(self.radius) + of_switches


@dataclass(frozen=True, slots=True)
class Hump:
    """The profile from the crest down; its last slope extends for ever."""

    slopes: tuple[Slope, ...]
    approach: float = 0.0
    """‰ by which the track rises towards the crest."""
    headwind: float = 0.0

    def __post_init__(self) -> None:
        if not self.slopes:
            raise ValueError("a hump needs a slope")


@dataclass(frozen=True, slots=True)
class HumpSwitch:
    """A switch at which two cuts part. The defaults are those of Müller's worked example."""

    position: float
    """Of the blades' tips."""
    blade_length: float = 6.2
    throw_time: float = 2.5
    fouling_point: float | None = None
    """Its position; the leader must be past it before the follower gets there."""


def roll(hump: Hump, cut: Cut, end: float, feed: float = HIGHEST_FEED) -> Run:
    """The run of a cut's front from the crest to `end`, or to where it stops short of that.

    The cut is pushed at `feed` m/s until it pulls away, or until its rear has passed the crest.
    """
    if feed <= 0:
        raise ValueError("the feed velocity must be above 0")
    ground = _Ground(hump, cut)
    recorder = Recorder(0.0, feed)
    while recorder.position < min(end, cut.length):
        until = min(recorder.position + _SHORTEST_STEP, end, cut.length)
        if ground.acceleration((recorder.position + until) / 2, feed) > 0:
            break
        recorder.move(until, feed)
    while recorder.position < end and recorder.velocity > 0:
        recorder.move(*ground.step(recorder.position, recorder.velocity, end))
    return recorder.run()


class _Ground:
    """The forces on one cut along one profile."""

    def __init__(self, hump: Hump, cut: Cut) -> None:
        self._hump = hump
        self._cut = cut
        self._ends = list(accumulate(slope.length for slope in hump.slopes))
        heights = list(accumulate(slope.length * slope.resistance for slope in hump.slopes))
        self._joints = [-_FAR, 0.0, *self._ends, self._ends[-1] + _FAR]
        beyond = heights[-1] + _FAR * hump.slopes[-1].resistance
        self._heights = [-_FAR * hump.approach, 0.0, *heights, beyond]

    def acceleration(self, front: float, velocity: float) -> float:
        """On the mean gradient between the outer axles."""
        cut = self._cut
        first, last = front - cut.overhang, front - cut.length + cut.overhang
        rise = interpolate(self._joints, self._heights, first)
        rise -= interpolate(self._joints, self._heights, last)
        resistance = rise / (first - last) + cut.resistance(velocity + self._hump.headwind)
        return -resistance * PER_MILLE / cut.runner.mass_factor

    def step(self, front: float, velocity: float, end: float) -> tuple[float, float]:
        """The front's position and velocity after at most half a second."""
        half = self._cut.length / 2
        index = bisect_right(self._ends, front - half + 1e-9)
        boundary = self._ends[index] + half if index < len(self._ends) else inf
        until = min(front + max(velocity / 2, _SHORTEST_STEP), boundary, end)
        middle = (front + until) / 2
        guess = velocity**2 + self.acceleration(middle, velocity) * (until - front)
        rate = self.acceleration(middle, sqrt(max(guess, 0.0)))
        retarder = self._hump.slopes[index].retarder if index < len(self._ends) else None
        if retarder is not None:
            rate = min(rate, (retarder**2 - velocity**2) / (2 * (boundary - front)))
        squared = velocity**2 + 2 * rate * (until - front)
        if squared <= 0:  # it stops within the step
            return front - velocity**2 / (2 * rate), 0.0
        return until, sqrt(squared)


class _Separation(NamedTuple):
    """The follower's front may reach one position only so long after the leader's has another."""

    leader_at: float
    follower_at: float
    seconds: float


def switch_reserve(
    hump: Hump, leader: Cut, follower: Cut, switch: HumpSwitch, feed: float = HIGHEST_FEED
) -> float:
    """Seconds to spare when the switch is thrown between two cuts; negative if too few.

    Raises RunError if the leader stops before it is clear of the switch.
    """
    off_blades = switch.position + switch.blade_length + leader.length - leader.overhang
    needs = [_Separation(off_blades, switch.position + follower.overhang, switch.throw_time)]
    if switch.fouling_point is not None:
        needs.append(_Separation(switch.fouling_point + leader.length, switch.fouling_point, 0.0))
    end = max(need.leader_at for need in needs)
    leader_run = roll(hump, leader, end, feed)
    follower_run = roll(hump, follower, end + follower.length, feed)
    stop = leader_run.positions[-1]
    if stop < end:
        cause = f"a cut stops {stop:.0f} m from the crest, before it is clear of a switch"
        raise RunError(stop, cause, "make the hump higher or the switch zone steeper")
    head_start = leader.length / feed
    reserves = []
    for need in needs:
        follower_arrives = head_start + follower_run.time_at(need.follower_at)
        reserves.append(follower_arrives - leader_run.time_at(need.leader_at) - need.seconds)
    return min(reserves)


def highest_feed(
    hump: Hump, leader: Cut, follower: Cut, switch: HumpSwitch, most: float = HIGHEST_FEED
) -> float:
    """The feed (m/s), up to `most`, at which the switch can still be thrown between two cuts.

    Raises RunError if even the slowest feed is too fast.
    """

    def reserve(feed: float) -> float:
        return switch_reserve(hump, leader, follower, switch, feed)

    if reserve(most) >= 0:
        return most
    least = min(_LEAST_FEED, most)
    if reserve(least) < 0:
        cause = (
            f"even at a feed of {least:g} m/s, a cut catches up with the one before it "
            f"at the switch {switch.position:.0f} m from the crest"
        )
        raise RunError(switch.position, cause, "add a retarder, or make the hump steeper")
    # Aiming a millisecond high keeps the result on the safe side of the root.
    return find_root(lambda feed: reserve(feed) - 1e-3, least, most, tolerance=1e-3)


@dataclass(frozen=True, slots=True)
class Crest:
    """A hump's crest, seen from the foot of its steep ramp. Metres, and ‰ of fall."""

    speed_head: float
    """The height that the bad runner's speed at the foot must be worth."""
    distance: float
    height: float
    ramp_fall: float


def design_crest(
    slopes: Sequence[Slope], resistance: float, ramp_length: float, radius: float = 300.0
) -> Crest:
    """The lowest crest from which a wagon of mean `resistance` (‰) reaches the slopes' end.

    The slopes begin at the foot of the steep ramp; `radius` rounds the crest (equations 1a to 3).
    """
    height_lost = sum(slope.length * (resistance + slope.resistance) for slope in slopes) / 1000
    head = max(height_lost, 0.0)
    distance = sqrt(ramp_length**2 + 2 * radius * head)
    fall = resistance + 1000 * (distance - ramp_length) / radius
    return Crest(head, distance, head + distance * resistance / 1000, fall)
