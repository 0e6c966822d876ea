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
from bahnhofsplan.studies.delays.delay_network import DelayNetwork, Unit

_LOOK_AHEAD = 10 * MINUTE  # so that a small push needs no new search for rivals
_NEVER = np.iinfo(np.int64).min // 2

Flags = NDArray[np.bool_]
Cause = tuple[int, int, Resource]  # the row that hinders, the row that waits, the resource
Pushes = defaultdict[Cause, Times]


class _Obstacles(NamedTuple):
    """One line for each way in which a piece of the unit can collide with one fitted in."""

    first: Times  # the unit's movements from which its claims start and end
    last: Times
    closes: Times  # its claims must end by then, or start from `opens`
    opens: Times
    causes: list[Cause]
    planned_ahead: Flags  # the timetable has the unit wholly before the other
    planned_behind: Flags


class Dispatcher:
    def __init__(self, network: DelayNetwork) -> None:
        self.network = network
        self._forbidden: dict[tuple[int, int], list[Extent[Resource]]] = {}
        self._columns = [column.tolist() for column in network.pieces[:4]]
        self._planned = network.planned.tolist()
        self.begin(1)

    def begin(self, days: int) -> None:
        """Clears the station for so many new days."""
        movements, pieces = len(self.network.planned), len(self.network.pieces.first)
        self._starts = np.zeros((movements, days), dtype=np.int64)
        self._ends = np.zeros((movements, days), dtype=np.int64)
        self._from = np.full(pieces, -_NEVER)  # what each piece may hold, on any of the days
        self._until = np.full(pieces, _NEVER)
        # For each row, the days on which it lost its place among the others, or held one up.
        self.displaced = np.zeros((len(self.network.rows), days), dtype=np.bool_)

    def in_order(self) -> list[Unit]:
        return sorted(self.network.units, key=lambda unit: unit.rank)

    def fit(self, unit: Unit, times: Times, sooner: Times, later: Times) -> Pushes:
        """Raises `times` until nothing collides, and says who caused how much of that.

        Each movement's claims start `sooner` and end `later` than its process has them.
        """
        days = times.shape[1]
        pushes: Pushes = defaultdict(lambda: np.zeros(days, dtype=np.int64))
        self.settle(unit, unit.links, times, pushes)
        reach = np.full(len(times), _NEVER)
        troubled = np.arange(days)
        obstacles = None
        while troubled.size:
            if ((latest := (times + later).max(axis=1)) > reach).any():
                reach = latest + _LOOK_AHEAD
                obstacles = self._obstacles(unit, reach, int(sooner.max()))
            if obstacles is None:
                break
            troubled = self._push(unit, obstacles, times, (sooner, later), troubled, pushes)
        if obstacles:
            self._note_changed_order(obstacles, times - sooner, times + later)
        self._enter(unit, times - sooner, times + later)
        return pushes

    def settle(
        self, unit: Unit, links: Iterable[Link], times: Times, pushes: Pushes | None = None
    ) -> None:
        """Hands delays on along the links."""
        row_of, changed = self.network.row_of[unit.movements.start :], True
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
        unit: Unit,
        obstacles: _Obstacles,
        times: Times,
        spread: tuple[Times, Times],
        days: Times,
        pushes: Pushes,
    ) -> Times:
        """Moves each colliding movement behind what it meets. Returns the days that changed."""
        sooner, later = spread
        now, opens = times[:, days], obstacles.opens[:, days]
        hit = (now + later[:, days])[obstacles.last] > obstacles.closes[:, days]
        hit &= (now - sooner[:, days])[obstacles.first] < opens
        lines = np.flatnonzero(hit.any(axis=1))
        for movement in sorted(set(obstacles.first[lines].tolist())):
            own = lines[obstacles.first[lines] == movement]
            needed = np.where(hit[own], opens[own], _NEVER)
            push = needed.max(axis=0) + sooner[movement, days] - times[movement, days]
            (moved,) = (push > 0).nonzero()
            deciding = own[needed[:, moved].argmax(axis=0)]
            times[movement, days[moved]] += push[moved]
            for line in sorted(set(deciding.tolist())):
                some = moved[deciding == line]
                pushes[obstacles.causes[line]][days[some]] += push[some]
            self.settle(unit, unit.links, times, pushes)
        return days[hit.any(axis=0)]

    def _obstacles(self, unit: Unit, reach: Times, sooner: int) -> _Obstacles | None:
        pieces, base, planned = self.network.pieces, unit.movements.start, self._planned
        firsts, lasts, shapes, rows = self._columns
        lines, causes = [], []
        for own in unit.pieces:
            first, last = firsts[own], lasts[own]
            near = self._from < reach[last - base] + pieces.end[own]
            near &= self._until > planned[first] + pieces.start[own] - sooner
            (others,) = near.nonzero()
            others = others[self.network.are_rivals[shapes[own], pieces.shape[others]]]
            for other in others[pieces.engine[others] != pieces.engine[own]].tolist():
                for low, high, resource, _ in self._forbidden_shifts(shapes[own], shapes[other]):
                    lines.append((first, last, firsts[other], lasts[other], -high, -low))
                    causes.append((rows[other], rows[own], resource))
        if not lines:
            return None
        first_, last_, their_first, their_last, lows, highs = np.array(lines).T
        timetable = self.network.planned
        return _Obstacles(
            first_ - base,
            last_ - base,
            self._starts[their_first] + lows[:, None],
            self._ends[their_last] + highs[:, None],
            causes,
            timetable[last_] - timetable[their_first] <= lows,
            timetable[first_] - timetable[their_last] >= highs,
        )

    def _forbidden_shifts(self, shape: int, other: int) -> list[Extent[Resource]]:
        """The times of `other`, less those of `shape`, at which the two collide."""
        if (shape, other) not in self._forbidden:
            pairs = rivals(self.network.shapes[shape], self.network.shapes[other])
            self._forbidden[shape, other] = forbidden_shifts(pairs)
        return self._forbidden[shape, other]

    def _note_changed_order(self, obstacles: _Obstacles, starts: Times, ends: Times) -> None:
        """A shunting move has lost its window if a train that should follow it goes first."""
        rows = self.network.rows
        for line, (other, own, _) in enumerate(obstacles.causes):
            if rows[own].is_shunting and not obstacles.planned_behind[line]:
                self.displaced[own] |= starts[obstacles.first[line]] >= obstacles.opens[line]
            elif rows[other].is_shunting and not obstacles.planned_ahead[line]:
                self.displaced[other] |= ends[obstacles.last[line]] <= obstacles.closes[line]

    def _enter(self, unit: Unit, starts: Times, ends: Times) -> None:
        base, pieces = unit.movements.start, self.network.pieces
        self._starts[base : unit.movements.stop] = starts
        self._ends[base : unit.movements.stop] = ends
        own = slice(unit.pieces.start, unit.pieces.stop)
        first = pieces.first[own]
        earliest = np.minimum(starts.min(axis=1)[first - base], self.network.planned[first])
        self._from[own] = earliest + pieces.start[own]
        self._until[own] = ends.max(axis=1)[pieces.last[own] - base] + pieces.end[own]


def untangled_times(network: DelayNetwork) -> list[list[int]]:
    """For each unit, its times once the timetable's conflicts are waited out."""
    dispatcher, result = Dispatcher(network), network.planned[:, None].copy()
    for unit in sorted(network.units, key=lambda unit: unit.rank[-1]):
        times = result[unit.movements.start : unit.movements.stop]
        dispatcher.fit(unit, times, np.zeros_like(times), np.zeros_like(times))
    return [
        result[unit.movements.start : unit.movements.stop, 0].tolist() for unit in network.units
    ]
