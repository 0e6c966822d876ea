"""Work at the wheel and at the brakes."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from bahnhofsplan.dynamics.line import Stretch, sections_for
from bahnhofsplan.dynamics.motion import Run
from bahnhofsplan.dynamics.train import Train
from bahnhofsplan.dynamics.units import KMH, PER_MILLE

_KJ_IN_KWH = 3600


@dataclass(frozen=True, slots=True)
class Energy:
    """kWh, with no losses in the engine and nothing recovered."""

    wheel: float
    brakes: float


def work_done(
    train: Train, stretches: Sequence[Stretch], runs: Sequence[Run], *, point_mass: bool = False
) -> Energy | None:
    """The work in these runs of `run_train`; None if the train's mass is not known."""
    if train.mass is None:
        return None
    sections = sections_for(stretches, train, runs[0].positions[0], point_mass=point_mass)
    ends = [section.end for section in sections]
    wheel = brakes = 0.0
    for run in runs:
        nodes = zip(run.positions, run.velocities, strict=True)
        for (begin, initial), (end, final) in pairwise(nodes):
            track = sections[bisect_right(ends, (begin + end) / 2)].resistance
            # Over a step of constant acceleration, v² and not v changes evenly with distance.
            mean_speed = KMH * ((initial**2 + final**2) / 2) ** 0.5
            force = train.resistance.force(mean_speed) + train.mass * track * PER_MILLE
            kinetic = train.mass * train.mass_factor * (final**2 - initial**2) / 2
            work = force * (end - begin) + kinetic
            wheel += max(work, 0.0)
            brakes += max(-work, 0.0)
    return Energy(wheel / _KJ_IN_KWH, brakes / _KJ_IN_KWH)
