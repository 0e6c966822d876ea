"""A slow and a fast train between two stations of a double-track line (Müller 1940, B.2 to B.8).

Positions are those of the train's head. Times count from its passing, or starting at, the exit
signal of the first station.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from bahnhofsplan.core.claims import Claim, Part
from bahnhofsplan.core.clock import HOUR
from bahnhofsplan.core.resources import Resource, ResourceKind
from bahnhofsplan.core.shifts import Headway, headway
from bahnhofsplan.dynamics.line import Stretch
from bahnhofsplan.dynamics.run import run_train
from bahnhofsplan.dynamics.train import Train
from bahnhofsplan.processes.chains import time_phase
from bahnhofsplan.processes.process import Phase
from bahnhofsplan.processes.running import RunningTimes, speed_at
from bahnhofsplan.processes.trip import BLOCK_OVERLAP, element_time, sighting_distance
from bahnhofsplan.station.protection import distant_distance
from bahnhofsplan.station.staff import Box

SHORTEST_BLOCK = 750.0  # m: it must take the longest train (B.8a)
_APPROACH = 2000.0  # m; further than any sighting point
_HALVINGS = 30


@dataclass(frozen=True, slots=True)
class LineSection:
    """From the exit signal of one station to that of the next, where the loop is."""

    name: str
    stretches: tuple[Stretch, ...]
    start: float
    end: float
    entry_signal: float
    clearing_point: float  # behind the entry signal: a rear past it frees the last block
    box: Box  # whose time elements and chains the block posts use
    posts: tuple[float, ...] = ()

    @property
    def signals(self) -> tuple[float, ...]:
        """The positions between which the blocks lie."""
        return (self.start, *self.posts, self.entry_signal)


class LineRun:
    """One train over the section. Raises RunError if it cannot make the run."""

    def __init__(self, section: LineSection, train: Train, *, starts: bool, stops: bool) -> None:
        self.train = train
        self._section = section
        self._starts = starts
        begin = section.start if starts else section.start - _APPROACH
        self._end = section.end if stops else section.end + train.length
        run = run_train(
            train, section.stretches, begin, self._end, flying_start=not starts, stop=stops
        )
        self.motion = RunningTimes(run, (), section.start, 0)
        block = section.box.chains["block"]
        self._setting = time_phase(section.box, block.setting, Phase.SETTING, 0, "post").duration
        self._reporting = time_phase(section.box, block.reporting, Phase.REPORTING, 0, "post").frees

    @property
    def time(self) -> int:
        """The running time over the section."""
        return self.motion.at(self._section.end)

    def sighting_point(self, signal: float) -> float:
        """Where the driver first sees this signal's distant signal."""
        distant = distant_distance(speed_at(self._section.stretches, signal))
        return signal - distant - sighting_distance(self._section.box, self.train)

    def block(self, signal: float, next_signal: float) -> tuple[int, int]:
        """When the block between two signals is taken, and when it is free again.

        That is t1 + t2 + t4 + t6; from a stand, t3 takes the place of t2 (B.2).
        """
        section = self._section
        sighting_point = self.sighting_point(signal)
        if self._starts and sighting_point <= section.start:
            clear_by = -element_time(section.box, "starting order")
        else:
            clear_by = self.motion.at(sighting_point) - element_time(section.box, "arrival margin")
        is_last = next_signal == section.entry_signal
        clearing_point = section.clearing_point if is_last else next_signal + BLOCK_OVERLAP
        left = self.motion.at(min(clearing_point + self.train.length, self._end))
        return clear_by - self._setting, left + self._reporting

    def blocking_time(self, signal: float, next_signal: float) -> int:
        start, end = self.block(signal, next_signal)
        return end - start

    def claims(self, signals: Sequence[float]) -> list[Claim]:
        """One for each block between these signals."""
        claims = []
        for number, (signal, next_signal) in enumerate(pairwise(signals), 1):
            block = Resource(ResourceKind.OTHER, f"block {number}")
            start, end = self.block(signal, next_signal)
            claims.append(Claim(block, start, end, part=Part.LINE))
        return claims


def best_posts(section: LineSection, train: Train, count: int) -> tuple[float, ...]:
    """Where block posts make all blocking times of a train equal (B.8c).

    As in Müller's example, it passes the first station and stops at the second.
    """
    run = LineRun(section, train, starts=False, stops=True)

    def furthest_post(signal: float, posts_left: int, time: float) -> float:
        """The end of a block that is blocked for no longer than `time`."""
        nearest = signal + SHORTEST_BLOCK
        furthest = section.entry_signal - posts_left * SHORTEST_BLOCK
        low, _ = _bisect(nearest, furthest, lambda post: run.blocking_time(signal, post) <= time)
        return low

    def signals_for(time: float) -> list[float]:
        signals = [section.start]
        for posts_left in range(count, 0, -1):
            signals.append(furthest_post(signals[-1], posts_left, time))
        return signals

    def last_block_takes_longer(time: float) -> bool:
        return run.blocking_time(signals_for(time)[-1], section.entry_signal) > time

    without_posts = float(run.blocking_time(section.start, section.entry_signal))
    _, equal_time = _bisect(0.0, without_posts, last_block_takes_longer)
    return tuple(float(round(post)) for post in signals_for(equal_time)[1:])


def _bisect(low: float, high: float, is_below: Callable[[float], bool]) -> tuple[float, float]:
    """A narrow interval around the value at which `is_below` stops being true."""
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        if is_below(middle):
            low = middle
        else:
            high = middle
    return low, high


@dataclass(frozen=True, eq=False)
class Overtaking:
    """The slow train starts at the first station and waits in the loop of the second.

    The line beyond the loop is taken to begin as this section does.
    """

    section: LineSection
    slow_train: Train
    fast_train: Train
    bundle: int = 1  # fast trains that pass it in one stop
    slow_starts: bool = True

    def with_posts(self, posts: Sequence[float]) -> "Overtaking":
        return replace(self, section=replace(self.section, posts=tuple(posts)))

    @cached_property
    def slow(self) -> LineRun:
        return LineRun(self.section, self.slow_train, starts=self.slow_starts, stops=True)

    @cached_property
    def fast(self) -> LineRun:
        return LineRun(self.section, self.fast_train, starts=False, stops=False)

    @cached_property
    def _slow_passing(self) -> LineRun:
        return LineRun(self.section, self.slow_train, starts=False, stops=False)

    def _headway(self, first: LineRun, second: LineRun) -> Headway:
        signals = self.section.signals
        least = headway(first.claims(signals), second.claims(signals))
        assert least, "both run through the same blocks"
        return least

    @cached_property
    def lead(self) -> Headway:
        """By how much the slow train must leave the first station before the fast one (B.4)."""
        return self._headway(self.slow, self.fast)

    @property
    def running_time_difference(self) -> int:
        return self.slow.time - self.fast.time

    @property
    def lead_at_loop(self) -> int:
        """What is left of the lead when the slow train stops in the loop."""
        return self.lead.time - self.running_time_difference

    @cached_property
    def wait(self) -> Headway:
        """From the fast train's passing to the slow one's start."""
        leaving = LineRun(self.section, self.slow_train, starts=True, stops=True)
        return self._headway(self.fast, leaving)

    @cached_property
    def fast_headway(self) -> Headway:
        return self._headway(self.fast, self.fast)

    @cached_property
    def slow_headway(self) -> Headway:
        return self._headway(self._slow_passing, self._slow_passing)

    def least_stay(self, trains: int = 1) -> int:
        """In the loop, while a bundle of fast trains passes (B.5, B.6)."""
        return self.lead_at_loop + (trains - 1) * self.fast_headway.time + self.wait.time

    def stay(self, trains: int = 1) -> int:
        """With Gaede's allowance, the difference of the running times."""
        return self.least_stay(trains) + self.running_time_difference

    def slow_paths_lost(self, trains: int = 1) -> float:
        """How many slow trains could follow each other during the stay."""
        return self.stay(trains) / self.slow_headway.time

    @property
    def mean_speeds(self) -> tuple[float, float]:
        """Of the slow and the fast train, both passing; km/h."""
        kilometres = (self.section.end - self.section.start) / 1000
        return kilometres * HOUR / self._slow_passing.time, kilometres * HOUR / self.fast.time

    @property
    def greatest_loop_distance(self) -> float | None:
        """T·Vg·Vd/(Vd-Vg) in km (B.8d); None if the fast train is no faster."""
        slow, fast = self.mean_speeds
        return self.slow_headway.time / HOUR * slow * fast / (fast - slow) if fast > slow else None
