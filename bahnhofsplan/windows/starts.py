"""The one search: the starts that a move's obstacles leave, if it may wait between its stages.

A claim that begins with stage i and ends with stage j misses another if j is early enough or i is
late enough. The solutions of such conditions are closed under the minimum, so pushing stages later
until none is broken finds the earliest, with no trying of alternatives.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from operator import itemgetter

from bahnhofsplan.core.clock import SECOND, ceil_to_second, floor_to_second, format_clock
from bahnhofsplan.core.intervals import unite
from bahnhofsplan.windows.obstacles import NEVER, Cause, Obstacle


@dataclass(slots=True, repr=False)
class Window:
    """Every whole second from `earliest` to `latest` is a start that fits. In milliseconds."""

    earliest: int
    latest: int
    after: Cause | None = None  # what opens it; None at the edge of the period
    before: Cause | None = None  # what closes it

    @property
    def slack(self) -> int:
        """The time to spare."""
        return self.latest - self.earliest

    def holds(self, time: int) -> bool:
        """Whether a start lies within it."""
        return self.earliest <= time <= self.latest

    def __repr__(self) -> str:
        return f"<Window {format_clock(self.earliest)} to {format_clock(self.latest)}>"


def joined(windows: Iterable[Window]) -> list[Window]:
    """In order, those with no whole second between them made one."""
    union = unite((w.earliest, w.latest + SECOND, w.after, w.before) for w in windows)
    return [Window(start, end - SECOND, after, before) for start, end, after, before in union]


class Barrier:
    """Obstacles by when they begin; entry n of `opens` holds for the first n together."""

    __slots__ = ("closers", "closes", "openers", "opens")

    def __init__(self, obstacles: Iterable[Obstacle], *, one_stage: bool) -> None:
        """For claims within `one_stage`, obstacles that overlap are as good as one."""
        if one_stage:
            obstacles = unite(obstacles, open_ends=True)
        self.closes: list[int] = []
        self.closers: list[Cause | None] = []
        self.opens = [-NEVER]
        self.openers: list[Cause | None] = [None]
        for closes, opens, closer, opener in sorted(obstacles, key=itemgetter(0)):
            if opens > self.opens[-1]:
                self.closes.append(closes)
                self.closers.append(closer)
                self.opens.append(opens)
                self.openers.append(opener)
        self.closes.append(NEVER)
        self.closers.append(None)


class Starts:
    """When a move can start. Each barrier comes with the first and last stage of its claims."""

    def __init__(
        self, barriers: Iterable[tuple[int, int, Barrier]], stages: int, longest_wait: int = 0
    ) -> None:
        self._barriers = list(barriers)
        self._stages = stages
        self._longest_wait = floor_to_second(longest_wait)

    def windows(self, start: int, end: int) -> list[Window]:
        return joined(self.stretches(start, end))

    def stretches(self, start: int, end: int) -> Iterator[Window]:
        """In order; two may touch where the waits change."""
        time, end = ceil_to_second(start), floor_to_second(end)
        while (earliest := self._earliest(time, end)) is not None:
            times, after = earliest
            latest, before = end, None
            for first, last, barrier in self._barriers:
                passed = bisect_left(barrier.closes, times[last])
                if barrier.closes[passed] < latest + SECOND:
                    latest = floor_to_second(barrier.closes[passed])
                    before = barrier.closers[passed]
                if after is None and first == 0 and barrier.opens[passed] > times[0] - SECOND:
                    after = barrier.openers[passed]
            yield Window(times[0], latest, after, before)
            time = latest + SECOND

    def waits_at(self, time: int) -> tuple[int, ...] | None:
        """The shortest waits with which this start fits; None if it does not."""
        earliest = self._earliest(time, time)
        if earliest is None:
            return None
        times, _ = earliest
        return tuple(times[stage + 1] - times[stage] for stage in range(self._stages - 1))

    def _earliest(self, start: int, end: int) -> tuple[list[int], Cause | None] | None:
        """Each stage's time, and what has put the first one off."""
        times, after = [start] * self._stages, None
        is_settled = False
        while not is_settled and times[0] <= end:
            is_settled = True
            for first, last, barrier in self._barriers:
                passed = bisect_left(barrier.closes, times[last])
                if barrier.opens[passed] <= times[first]:
                    continue
                is_settled, was = False, times[0]
                self._push(times, first, ceil_to_second(barrier.opens[passed]))
                if times[0] > end:
                    return None
                if times[0] > was:
                    after = barrier.openers[passed]
        return (times, after) if is_settled else None

    def _push(self, times: list[int], pushed: int, time: int) -> None:
        """Later stages follow at once; earlier ones only when the waits would get too long."""
        for stage in range(self._stages):
            least = time if stage >= pushed else time - self._longest_wait
            times[stage] = max(times[stage], least)
