"""A train's journey over a path with stops: pure and scheduled times at its points."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

from bahnhofsplan.core.text import quantity
from bahnhofsplan.dynamics.line import Stretch
from bahnhofsplan.dynamics.motion import Run, RunError
from bahnhofsplan.dynamics.run import run_train
from bahnhofsplan.dynamics.train import Train
from bahnhofsplan.dynamics.work import Energy, work_done

# Per cent, by the Reichsbahn's rules in Müller, Die Fahrdynamik der Verkehrsmittel (1940).
PASSENGER_SUPPLEMENT = 3.0
FREIGHT_SUPPLEMENT = 5.0

Measure = Literal["front", "middle", "rear"]
_SHARE_OF_LENGTH = {"front": 0.0, "middle": 0.5, "rear": 1.0}


class TimingPoint(NamedTuple):
    """A point of interest; with a `dwell` in seconds, the train stops there."""

    name: str
    position: float
    measure: Measure = "front"
    dwell: float | None = None

    def head_position(self, train: Train) -> float:
        """Where the train's head is when its measured part is at the point."""
        return self.position + _SHARE_OF_LENGTH[self.measure] * train.length


@dataclass(frozen=True, slots=True)
class RunningPath:
    """The line that a train is to run over, with the points at which it is timed or stops."""

    name: str
    stretches: tuple[Stretch, ...]
    points: tuple[TimingPoint, ...] = ()
    point_mass: bool = False
    """Gradients and curves act at the head alone, as TrainRuns.jl has it."""

    @property
    def start(self) -> float:
        """The position at which it begins, in metres."""
        return self.stretches[0].start

    @property
    def end(self) -> float:
        """The position at which it ends, in metres."""
        return self.stretches[-1].end

    def __repr__(self) -> str:
        points = quantity(len(self.points), "timing point")
        return f"<RunningPath {self.name:.100}: {self.end - self.start:.0f} m, {points}>"


class StopToStop(NamedTuple):
    """A run between two stops, which begins `departure` seconds into the journey."""

    departure: float
    run: Run


class Passing(NamedTuple):
    """When (s) and how fast (km/h) the train reaches a point; None if it never does."""

    point: TimingPoint
    time: float | None = None
    scheduled_time: float | None = None
    speed: float | None = None


@dataclass(frozen=True, slots=True)
class Journey:
    """A train's run over a whole path. Times are seconds from its start, and speeds are km/h.

    `legs` are the runs from stop to stop, and `passings` the times at the path's points.
    `scheduled_time` is `time` with the supplement. `work` is None for a train of unknown mass.
    """

    train: Train
    path: RunningPath
    legs: tuple[StopToStop, ...]
    passings: tuple[Passing, ...]
    supplement: float
    """Per cent."""
    scheduled_time: float
    work: Energy | None

    @property
    def time(self) -> float:
        """Seconds from start to end with no supplement, stops included."""
        return self.legs[-1].departure + self.legs[-1].run.time

    @property
    def top_speed(self) -> float:
        """In km/h."""
        return max(leg.run.speed for leg in self.legs)

    def __repr__(self) -> str:
        length = self.path.end - self.path.start
        way = f"{self.train.name:.50} over {self.path.name:.60}"
        return f"<Journey {way}: {length:.0f} m in {format_running_time(self.time)}>"


def travel(
    train: Train,
    path: RunningPath,
    *,
    flying_start: bool = False,
    start_speed: float = 0.0,
    stop: bool = True,
    supplement: float | None = None,
) -> Journey:
    """Runs the whole path. Raises RunError if the train stalls or cannot brake."""
    if supplement is None:
        supplement = FREIGHT_SUPPLEMENT if train.freight else PASSENGER_SUPPLEMENT
    legs = _legs(train, path, flying_start, start_speed, stop)
    through = _run_through(train, path)

    def passing(point: TimingPoint) -> Passing:
        head = point.head_position(train)
        if not path.start <= head <= path.end:
            return Passing(point)
        departure, run = next(leg for leg in legs if head <= leg.run.positions[-1])
        time = departure + run.time_at(head)
        base = through.time_at(head) if through else time
        return Passing(point, time, time + base * supplement / 100, run.speed_at(head))

    points = sorted(path.points, key=lambda point: point.head_position(train))
    scheduled = passing(TimingPoint("", path.end)).scheduled_time or 0.0
    work = work_done(train, path.stretches, [leg.run for leg in legs], point_mass=path.point_mass)
    return Journey(train, path, legs, tuple(map(passing, points)), supplement, scheduled, work)


def _legs(
    train: Train, path: RunningPath, flying_start: bool, start_speed: float, stop: bool
) -> tuple[StopToStop, ...]:
    dwells = _dwells(train, path)
    legs: list[StopToStop] = []
    clock = 0.0
    for begin, end in pairwise((path.start, *sorted(dwells), path.end)):
        run = run_train(
            train,
            path.stretches,
            begin,
            end,
            flying_start=flying_start and not legs,
            start_speed=0.0 if legs else start_speed,
            stop=stop or end in dwells,
            point_mass=path.point_mass,
        )
        legs.append(StopToStop(clock, run))
        clock += run.time + dwells.get(end, 0.0)
    return tuple(legs)


def _dwells(train: Train, path: RunningPath) -> dict[float, float]:
    """The seconds of each stop on the way, by where the head stands."""
    dwells = {}
    for point in path.points:
        head = point.head_position(train)
        if point.dwell is not None and path.start < head < path.end:
            dwells[head] = point.dwell
    return dwells


def _run_through(train: Train, path: RunningPath) -> Run | None:
    """The run that bears the supplement: what starting and stopping cost is not raised."""
    try:
        way = (path.stretches, path.start, path.end)
        return run_train(train, *way, flying_start=True, stop=False, point_mass=path.point_mass)
    except RunError:
        # Only the stops keep this train within its brakes; then its whole time is raised.
        return None


def format_running_time(seconds: float) -> str:
    """Minutes, seconds and tenths, as 12:03.4."""
    minutes, tenths = divmod(round(10 * seconds), 600)
    return f"{minutes}:{tenths / 10:04.1f}"
