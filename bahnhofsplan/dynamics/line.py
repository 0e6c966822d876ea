"""The track as a running train meets it."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, pairwise
from math import ceil, inf
from typing import NamedTuple

from bahnhofsplan.dynamics.resistance import curve_resistance
from bahnhofsplan.dynamics.train import Train

_RESISTANCE_STEP = 2.0  # ‰ from one section to the next, while a train runs on to a ramp


class Stretch(NamedTuple):
    """Track of one speed limit (km/h), gradient (‰, rising) and radius (m, 0 is straight)."""

    start: float
    end: float
    speed: float
    gradient: float = 0.0
    radius: float = 0.0

    @property
    def resistance(self) -> float:
        """Gradient and curve together, in ‰."""
        return self.gradient + curve_resistance(self.radius)


class RunSection(NamedTuple):
    """Up to `end`, one train's head meets this limit (km/h), and the train this resistance (‰)."""

    end: float
    limit: float
    resistance: float


def sections_for(
    stretches: Sequence[Stretch], train: Train, start: float, *, point_mass: bool = False
) -> list[RunSection]:
    """The sections from `start` on, in which a limit holds until the rear is through.

    The resistance is the mean under the train, or with `point_mass` that at its head. The first
    and the last stretch extend for ever, so the last section has no end.
    """
    joints = [stretch.start for stretch in stretches[1:]]
    rear_joints = [joint + train.length for joint in joints]
    speeds = [min(stretch.speed, train.max_speed) for stretch in stretches]
    resistances = [stretch.resistance for stretch in stretches]
    mean = _mean_under(stretches, train.length)
    cuts = sorted({cut for cut in (*joints, *rear_joints) if cut > start})
    sections: list[RunSection] = []
    for begin, end in pairwise((start, *cuts, inf)):
        head = bisect_right(joints, begin)  # the stretches in which head and rear are
        rear = bisect_right(rear_joints, begin)
        limit = min(speeds[rear : head + 1])
        last = sections[-1] if sections else None
        if not point_mass and len(set(resistances[rear : head + 1])) > 1:
            sections.extend(_ramp(begin, end, limit, mean))
        elif last and last.limit == limit and last.resistance == resistances[head]:
            sections[-1] = last._replace(end=end)
        else:
            sections.append(RunSection(end, limit, resistances[head]))
    return sections


def _mean_under(stretches: Sequence[Stretch], length: float) -> Callable[[float], float]:
    """The mean resistance under a train, by where its head is."""
    starts = [stretch.start for stretch in stretches]
    rises = (one.resistance * (other.start - one.start) for one, other in pairwise(stretches))
    heights = list(accumulate(rises, initial=0.0))

    def height(position: float) -> float:
        index = max(bisect_right(starts, position) - 1, 0)
        return heights[index] + stretches[index].resistance * (position - starts[index])

    return lambda head: (height(head) - height(head - length)) / length


def _ramp(
    begin: float, end: float, limit: float, mean: Callable[[float], float]
) -> Iterator[RunSection]:
    """The mean changes evenly here; steps at their middle values take the same work."""
    first, last = mean(begin), mean(end)
    count = max(ceil(abs(last - first) / _RESISTANCE_STEP), 1)
    for step in range(1, count + 1):
        until = end - (end - begin) * (count - step) / count
        yield RunSection(until, limit, first + (last - first) * (step - 0.5) / count)
