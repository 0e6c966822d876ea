"""What is done at a halt between two legs, by Massute's and Nebelung's standing times."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from bahnhofsplan.core.clock import from_seconds
from bahnhofsplan.dynamics.rake import Rake
from bahnhofsplan.shunting.jobs import Couple, Work
from bahnhofsplan.shunting.state import HaltTask
from bahnhofsplan.station.staff import TimeElement

StandingTimes = Mapping[str, TimeElement]


class HaltWork(NamedTuple):
    """One standing time, such as that for coupling."""

    element: TimeElement
    rake: Rake  # afterwards
    times: int = 1
    wagons: int = 0  # coupled, or if negative uncoupled

    @property
    def duration(self) -> int:
        return from_seconds(self.element.duration() * self.times)


class Halt(NamedTuple):
    work: tuple[HaltWork, ...]
    reverses: bool  # a reversal is due that none of the work includes

    @property
    def duration(self) -> int:
        return sum(work.duration for work in self.work)


def halt_of(
    times: StandingTimes,
    tasks: Sequence[HaltTask],
    rake: Rake,
    *,
    reverses: bool = False,
    after_kick: bool = False,
    before_kick: bool = False,
) -> Halt:
    """The standing times for the tasks of one halt. `rake` is what moves on."""
    work = []
    if after_kick:
        name = "halt after a kick" if rake.wagons else "halt of the light engine"
        work.append(HaltWork(times[name], rake))
    for task in tasks:
        if isinstance(task.step, Work):
            work.append(HaltWork(task.step.element, task.rake, task.step.times))
        elif isinstance(task.step, Couple):
            work.append(HaltWork(times["coupling"], task.rake, wagons=task.wagons))
        else:
            work.append(HaltWork(times["uncoupling"], task.rake, wagons=-task.wagons))
    if before_kick:
        name = "reversing before a kick" if reverses else "uncoupling"
        work.append(HaltWork(times[name], rake))
        reverses = False
    elif reverses and any(task.changes_rake for task in tasks):
        work.append(HaltWork(times["reversing while coupling"], rake))
        reverses = False
    return Halt(tuple(work), reverses)
