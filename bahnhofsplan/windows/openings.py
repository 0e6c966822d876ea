"""The starts at which a candidate fits, if it may wait between its legs.

The legs between two waits form a stint, whose variable is the row's time plus the waits so far.
A claim that begins with stint i and ends with stint j misses another if j is early enough or i is
late enough. The solutions of such conditions are closed under the minimum, so pushing stints later
until none is broken finds the earliest, with no search.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from operator import itemgetter
from typing import NamedTuple

from bahnhofsplan.core.clock import DAY, SECOND, ceil_to_second, floor_to_second
from bahnhofsplan.plan.movements import Movement
from bahnhofsplan.plan.occupancy import Held

NEVER = 1000 * DAY


class LimitKind(StrEnum):
    AFTER = "after"
    BEFORE = "before"
    DEADLINE = "deadline"


@dataclass(frozen=True, slots=True, eq=False)
class Limit:
    """A time that the planner has set, or that a partner's arrival or departure sets."""

    kind: LimitKind
    time: int
    movement: Movement | None = None


Bound = Held | Limit
# In the way if the last stint lies after the first time and the first stint before the second.
Hindrance = tuple[int, int, Bound]


class Opening(NamedTuple):
    """Starts that fit, in whole seconds, both ends included."""

    earliest: int
    latest: int
    after: Bound | None  # what opens it; None at the edge of the period
    before: Bound | None


class Barrier:
    """Hindrances by when they begin; entry n of `opens` holds for the first n together."""

    __slots__ = ("closers", "closes", "openers", "opens")

    def __init__(self, hindrances: Iterable[Hindrance], *, one_stint: bool) -> None:
        """For claims within `one_stint`, hindrances that overlap are as good as one."""
        self.closes: list[int] = []
        self.closers: list[Bound | None] = []
        self.opens = [latest := -NEVER]
        self.openers: list[Bound | None] = [None]
        for closes, opens, bound in sorted(hindrances, key=itemgetter(0)):
            if opens <= latest:
                continue
            if one_stint and closes < latest:
                self.opens[-1], self.openers[-1] = opens, bound
            else:
                self.closes.append(closes)
                self.closers.append(bound)
                self.opens.append(opens)
                self.openers.append(bound)
            latest = opens
        self.closes.append(NEVER)
        self.closers.append(None)


Condition = tuple[int, int, Barrier]  # with the first and the last stint of its claims


class Openings:
    def __init__(self, conditions: Iterable[Condition], stints: int, longest_wait: int = 0) -> None:
        self._conditions = list(conditions)
        self._stints, self._longest_wait = stints, floor_to_second(longest_wait)

    def stretches(self, start: int, end: int) -> Iterator[Opening]:
        """In order; two may touch where the waits change."""
        time, end = ceil_to_second(start), floor_to_second(end)
        while (found := self._earliest(time, end)) is not None:
            times, after = found
            latest, before = end, None
            for first, last, own in self._conditions:
                count = bisect_left(own.closes, times[last])
                if own.closes[count] < latest + SECOND:
                    latest, before = floor_to_second(own.closes[count]), own.closers[count]
                if after is None and first == 0 and own.opens[count] > times[0] - SECOND:
                    after = own.openers[count]
            yield Opening(times[0], latest, after, before)
            time = latest + SECOND

    def waits_at(self, time: int) -> tuple[int, ...] | None:
        """The shortest waits with which this start fits; None if it does not."""
        if (found := self._earliest(time, time)) is None:
            return None
        times = found[0]
        return tuple(times[index + 1] - times[index] for index in range(self._stints - 1))

    def _earliest(self, start: int, end: int) -> tuple[list[int], Bound | None] | None:
        times, after = [start] * self._stints, None
        settled = False
        while not settled and times[0] <= end:
            settled = True
            for first, last, own in self._conditions:
                count = bisect_left(own.closes, times[last])
                if own.opens[count] > times[first]:
                    settled, was = False, times[0]
                    self._push(times, first, ceil_to_second(own.opens[count]))
                    after = own.openers[count] if times[0] > was else after
                    if times[0] > end:
                        return None
        return (times, after) if settled else None

    def _push(self, times: list[int], stint: int, time: int) -> None:
        for index, own in enumerate(times):
            times[index] = max(own, time if index >= stint else time - self._longest_wait)
