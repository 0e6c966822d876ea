"""What is done at a halt between two legs, by Massute's and Nebelung's standing times."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from bahnhofsplan.core.clock import from_seconds
from bahnhofsplan.dynamics.rake import Rake
from bahnhofsplan.shunting.jobs import Couple, Uncouple, Work
from bahnhofsplan.shunting.state import HaltTask
from bahnhofsplan.station.staff import TimeElement

StandingTimes = Mapping[str, TimeElement]


class HaltWork(NamedTuple):
    element: TimeElement
    rake: Rake  # afterwards
    times: int = 1
    wagons: int = 0  # coupled, or if negative uncoupled

    @property
    def duration(self) -> int:
        return from_seconds(self.element.duration() * self.times)


class Halt(NamedTuple):
    chores: tuple[HaltWork, ...]
    reverses: bool  # a reversal is due that none of the chores includes

    @property
    def duration(self) -> int:
        return sum(chore.duration for chore in self.chores)


def halt_of(
    times: StandingTimes,
    tasks: Sequence[HaltTask],
    rake: Rake,
    *,
    reverses: bool = False,
    after_kick: bool = False,
    before_kick: bool = False,
) -> Halt:
    """`rake` is what moves on."""
    chores = []
    if after_kick:
        name = "halt after a kick" if rake.wagons else "halt of the light engine"
        chores.append(HaltWork(times[name], rake))
    for step, wagons, after, _ in tasks:
        if isinstance(step, Work):
            chores.append(HaltWork(step.element, after, step.times))
        elif isinstance(step, Couple):
            chores.append(HaltWork(times["coupling"], after, wagons=wagons))
        else:
            chores.append(HaltWork(times["uncoupling"], after, wagons=-wagons))
    if before_kick:
        chores.append(
            HaltWork(times["reversing before a kick" if reverses else "uncoupling"], rake)
        )
    elif reverses and any(isinstance(task.step, Couple | Uncouple) for task in tasks):
        chores.append(HaltWork(times["reversing while coupling"], rake))
    else:
        return Halt(tuple(chores), reverses)
    return Halt(tuple(chores), False)
