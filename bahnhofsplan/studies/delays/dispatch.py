"""Plays many days at once: every array has one column for each day.

The workings are fitted in one by one, in the order of precedence. Each takes the earliest times,
no sooner than it is ready, at which it collides with nothing fitted in before it. So it may slip
through ahead of a late train, but never hinders one with precedence, and nothing can deadlock.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bahnhofsplan.core.claims import rivals
from bahnhofsplan.core.clock import MINUTE
from bahnhofsplan.core.intervals import Extent
from bahnhofsplan.core.links import Link
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.core.shifts import forbidden_shifts
from bahnhofsplan.studies.delays.chance import Times
from bahnhofsplan.studies.delays.delay_network import DayWorking, DelayNetwork

_LOOK_AHEAD = 10 * MINUTE  # so that a small push needs no new search for rivals
_NEVER = np.iinfo(np.int64).min // 2

Flags = NDArray[np.bool_]
Cause = tuple[int, int, Resource]  # the row that hinders, the row that waits, the resource
Pushes = defaultdict[Cause, Times]  # by how much each cause has made a row later, on each day


class _Obstacles(NamedTuple):
    """One line for each way in which a holder of the working can collide with one fitted in."""

    first: Times  # the working's movements from which its claims start and end
    last: Times
    closes: Times  # `last` must be by then, or `first` from `opens` on
    opens: Times
    causes: list[Cause]
    planned_ahead: Flags  # the timetable has the working wholly before the other
    planned_behind: Flags


class Dispatcher:
    """Holds the workings that are fitted in so far, and fits in the next."""

    def __init__(self, network: DelayNetwork) -> None:
        self._network = network
        self._forbidden: dict[tuple[int, int], list[Extent[Resource]]] = {}
        # As lists, which are quicker than arrays for one value at a time.
        self._firsts = network.holders.first.tolist()
        self._lasts = network.holders.last.tolist()
        self._shapes = network.holders.shape.tolist()
        self._rows = network.holders.row.tolist()
        self._planned = network.planned.tolist()
        self.begin(1)

    def begin(self, days: int) -> None:
        """Clears the station for so many new days."""
        movements, holders = len(self._network.planned), len(self._network.holders.first)
        # For each movement and day, the times from which its claims' starts and ends count.
        self._starts = np.zeros((movements, days), dtype=np.int64)
        self._ends = np.zeros((movements, days), dtype=np.int64)
        # For each holder, the time within which its claims lie on all of the days.
        self._from = np.full(holders, -_NEVER)
        self._until = np.full(holders, _NEVER)
        # For each row, the days on which it lost its place among the others, or held one up.
        self.displaced = np.zeros((len(self._network.rows), days), dtype=np.bool_)

    def in_order(self) -> list[DayWorking]:
        """As they are to be fitted in."""
        return sorted(self._network.workings, key=lambda working: working.precedence)

    def fit(self, working: DayWorking, times: Times, sooner: Times, later: Times) -> Pushes:
        """Raises `times` until nothing collides, and says who caused how much of that.

        Each movement's claims start `sooner` and end `later` than its process has them.
        """
        days = times.shape[1]
        pushes: Pushes = defaultdict(lambda: np.zeros(days, dtype=np.int64))
        self.hand_on(working, working.links, times, pushes)
        reach = np.full(len(times), _NEVER)  # for each movement: up to when obstacles are known
        open_days = np.arange(days)
        obstacles = None
        while open_days.size:
            latest = (times + later).max(axis=1)
            if (latest > reach).any():
                reach = latest + _LOOK_AHEAD
                obstacles = self._obstacles(working, reach, int(sooner.max()))
            if obstacles is None:
                break
            open_days = self._push(working, obstacles, times, sooner, later, open_days, pushes)
        starts, ends = times - sooner, times + later
        if obstacles:
            self._note_changed_order(obstacles, starts, ends)
        self._book(working, starts, ends)
        return pushes

    def hand_on(
        self, working: DayWorking, links: Iterable[Link], times: Times, pushes: Pushes | None = None
    ) -> None:
        """Hands delays on along the links."""
        row_of = self._network.row_of[working.movements.start :]
        changed = True
        while changed:
            changed = False
            for before, after, least, _, resource in links:
                push = times[before] + least - times[after]
                if push.max() > 0:
                    changed = True
                    times[after] += np.maximum(push, 0, out=push)
                    if pushes is not None and row_of[before] != row_of[after]:
                        pushes[int(row_of[before]), int(row_of[after]), resource] += push

    def _push(
        self,
        working: DayWorking,
        obstacles: _Obstacles,
        times: Times,
        sooner: Times,
        later: Times,
        days: Times,
        pushes: Pushes,
    ) -> Times:
        """Moves each colliding movement behind what it meets. Returns the days that changed."""
        now, opens = times[:, days], obstacles.opens[:, days]
        collides = (now + later[:, days])[obstacles.last] > obstacles.closes[:, days]
        collides &= (now - sooner[:, days])[obstacles.first] < opens
        colliding_lines = np.flatnonzero(collides.any(axis=1))
        for movement in sorted(set(obstacles.first[colliding_lines].tolist())):
            lines = colliding_lines[obstacles.first[colliding_lines] == movement]
            needed = np.where(collides[lines], opens[lines], _NEVER)
            push = needed.max(axis=0) + sooner[movement, days] - times[movement, days]
            (pushed,) = (push > 0).nonzero()
            times[movement, days[pushed]] += push[pushed]
            # On each day, the obstacle that opens last takes the blame.
            deciding = lines[needed[:, pushed].argmax(axis=0)]
            for line in sorted(set(deciding.tolist())):
                by_this_line = pushed[deciding == line]
                pushes[obstacles.causes[line]][days[by_this_line]] += push[by_this_line]
            self.hand_on(working, working.links, times, pushes)
        return days[collides.any(axis=0)]

    def _obstacles(self, working: DayWorking, reach: Times, sooner: int) -> _Obstacles | None:
        """What the working may meet if its movements are no later than `reach`."""
        base = working.movements.start
        firsts, lasts, shapes, rows = self._firsts, self._lasts, self._shapes, self._rows
        lines, causes = [], []
        for holder in working.holders:
            first, last = firsts[holder], lasts[holder]
            for other in self._rivals_near(holder, reach[last - base], sooner):
                for low, high, resource, _ in self._forbidden_shifts(shapes[holder], shapes[other]):
                    lines.append((first, last, firsts[other], lasts[other], -high, -low))
                    causes.append((rows[other], rows[holder], resource))
        if not lines:
            return None
        own_first, own_last, other_first, other_last, lows, highs = np.array(lines).T
        planned = self._network.planned
        return _Obstacles(
            first=own_first - base,
            last=own_last - base,
            closes=self._starts[other_first] + lows[:, None],
            opens=self._ends[other_last] + highs[:, None],
            causes=causes,
            planned_ahead=planned[own_last] - planned[other_first] <= lows,
            planned_behind=planned[own_first] - planned[other_last] >= highs,
        )

    def _rivals_near(self, holder: int, latest: int, sooner: int) -> list[int]:
        """The fitted holders with which this one may collide, from its planned time to `latest`."""
        holders = self._network.holders
        earliest = self._planned[self._firsts[holder]] - sooner
        is_near = self._from < latest + holders.end[holder]
        is_near &= self._until > earliest + holders.start[holder]
        (others,) = is_near.nonzero()
        others = others[self._network.are_rivals[self._shapes[holder], holders.shape[others]]]
        others = others[holders.engine[others] != holders.engine[holder]]
        return list(others.tolist())

    def _forbidden_shifts(self, shape: int, other: int) -> list[Extent[Resource]]:
        """The times of `other`, less those of `shape`, at which the two collide."""
        if (shape, other) not in self._forbidden:
            pairs = rivals(self._network.shapes[shape], self._network.shapes[other])
            self._forbidden[shape, other] = forbidden_shifts(pairs)
        return self._forbidden[shape, other]

    def _note_changed_order(self, obstacles: _Obstacles, starts: Times, ends: Times) -> None:
        """A shunting move has lost its window if a train that should follow it goes first."""
        rows = self._network.rows
        for line, (other, own, _) in enumerate(obstacles.causes):
            if rows[own].is_shunting and not obstacles.planned_behind[line]:
                self.displaced[own] |= starts[obstacles.first[line]] >= obstacles.opens[line]
            elif rows[other].is_shunting and not obstacles.planned_ahead[line]:
                self.displaced[other] |= ends[obstacles.last[line]] <= obstacles.closes[line]

    def _book(self, working: DayWorking, starts: Times, ends: Times) -> None:
        """Makes the working an obstacle for those that follow."""
        base, holders = working.movements.start, self._network.holders
        self._starts[working.movement_slice] = starts
        self._ends[working.movement_slice] = ends
        booked = slice(working.holders.start, working.holders.stop)
        first, last = holders.first[booked], holders.last[booked]
        earliest = np.minimum(starts.min(axis=1)[first - base], self._network.planned[first])
        self._from[booked] = earliest + holders.start[booked]
        self._until[booked] = ends.max(axis=1)[last - base] + holders.end[booked]


def untangled_times(network: DelayNetwork) -> list[list[int]]:
    """For each working, its times once the timetable's conflicts are waited out."""
    dispatcher = Dispatcher(network)
    one_day = network.planned[:, None].copy()
    for working in sorted(network.workings, key=lambda working: working.precedence.time):
        times = one_day[working.movement_slice]
        dispatcher.fit(working, times, np.zeros_like(times), np.zeros_like(times))
    return [one_day[working.movement_slice, 0].tolist() for working in network.workings]
