"""Shunting jobs as a planner states them, with the humps and rates that they refer to."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from bahnhofsplan.core.errors import NOWHERE, Place
from bahnhofsplan.core.text import quantity
from bahnhofsplan.dynamics.gravity import HIGHEST_FEED, Slope
from bahnhofsplan.dynamics.rake import Rake
from bahnhofsplan.station.staff import TimeElement


@dataclass(frozen=True, slots=True)
class HumpYard:
    """A hump (Ablaufberg), and the weather and the switches that it is worked with."""

    name: str
    crest: str  # the key of the signal that stands there and faces downhill
    slopes: tuple[Slope, ...] = ()  # none: the layout's gradients
    approach: float = 0.0
    headwind: float = 0.0
    frost: bool = False
    feed: float = HIGHEST_FEED
    throw_time: float = 2.5
    blade_length: float = 6.2
    place: Place = NOWHERE


@dataclass(frozen=True, slots=True, kw_only=True)
class Move:
    """To a track. With `around`, to the other end of the wagons on it."""

    to: str
    speed: float | None = None
    may_wait: bool = True
    around: bool = False
    place: Place = NOWHERE


@dataclass(frozen=True, slots=True, kw_only=True)
class Couple:
    """Takes on wagons that stand on the rake's track."""

    wagons: int | None  # None: all that stand there
    place: Place = NOWHERE


@dataclass(frozen=True, slots=True, kw_only=True)
class Uncouple:
    """Leaves wagons on the rake's track."""

    wagons: int | None  # None: all
    to_train: bool = False  # they leave with the train that stands there
    stays: int | None = None  # how long they stand after the job; None: all day
    place: Place = NOWHERE


@dataclass(frozen=True, slots=True, kw_only=True)
class Kick:
    """Pushes wagons off (Abstoßen), so that they roll into a track by themselves."""

    wagons: int | None
    to: str
    speed: float | None = None
    stays: int | None = None
    may_wait: bool = True
    place: Place = NOWHERE


class RunnerKind(StrEnum):
    """How easily a wagon rolls (Gutläufer, Schlechtläufer)."""

    GOOD = "good"
    BAD = "bad"


@dataclass(frozen=True, slots=True)
class CutOrder:
    """Wagons that roll off the hump together, and the track for which they are meant."""

    wagons: int
    to: str
    runner: str = ""  # a RunnerKind; if unknown, both must do


@dataclass(frozen=True, slots=True, kw_only=True)
class BreakUp:
    """Pushes the rake over a hump, cut by cut."""

    hump: HumpYard
    cuts: tuple[CutOrder, ...]
    speed: float | None = None  # on the way to the crest
    stays: int | None = None
    may_wait: bool = True
    place: Place = NOWHERE


@dataclass(frozen=True, slots=True, kw_only=True)
class Work:
    """Something done to the standing rake."""

    element: TimeElement
    times: int = 1
    place: Place = NOWHERE


JobStep = Move | Couple | Uncouple | Kick | BreakUp | Work


@dataclass(frozen=True, slots=True)
class Job:
    """A piece of shunting work: a rake, where it starts, and the steps that it takes."""

    id: str
    rake: Rake  # as it starts
    origin: str
    steps: tuple[JobStep, ...]
    title: str = ""
    standing: tuple[tuple[str, int], ...] = ()  # tracks with the wagons that are there already
    propelled: bool | None = None  # on the first leg
    engine_right: bool | None = None  # its end of the rake at the start, on the track plan
    crew: tuple[str, ...] | None = None  # the rates that it costs; None: all
    place: Place = NOWHERE

    def __repr__(self) -> str:
        return f"<Job {self.id:.60}: {quantity(len(self.steps), 'step')} from {self.origin:.40}>"


@dataclass(frozen=True, slots=True)
class Rate:
    """What an hour of an engine, or of one member of the crew, costs."""

    name: str
    per_hour: float
    count: int = 1
    extra: int = 0  # paid beyond the job's own time, to get ready and to finish


@dataclass(frozen=True, slots=True)
class Yard:
    """What a station's shunting file says."""

    rake: Rake  # the usual engine and wagon
    jobs: Mapping[str, Job] = field(default_factory=dict)
    humps: Mapping[str, HumpYard] = field(default_factory=dict)
    rates: tuple[Rate, ...] = ()
    currency: str = ""
