"""Behr's test of capacity: fill the gaps of the plan with more moves (Müller 1940, A.7)."""

import sys
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import cycle, islice, product

from bahnhofsplan.core.clock import HOUR, SECOND
from bahnhofsplan.core.intervals import Interval
from bahnhofsplan.plan.movements import Working
from bahnhofsplan.plan.occupancy import Occupancy
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.station.best_walks import ALTERNATIVES
from bahnhofsplan.studies.capacity.patterns import Pattern
from bahnhofsplan.studies.day import Period
from bahnhofsplan.windows.finder import WindowFinder
from bahnhofsplan.windows.starts import Window
from bahnhofsplan.windows.trial import Trial

MOST_MOVES = 2000  # a move that blocks next to nothing would fit without end
_PATHS_TRIED = 4  # of a train, on each track
_LOOK_AHEAD = HOUR // 4

_NO_GAP = (sys.maxsize, sys.maxsize)

_Added = list[tuple[Pattern, Working]]


@dataclass(frozen=True, slots=True)
class SpareMoves:
    """What was found to fit. Another arrangement may take more, never fewer."""

    mix: tuple[Pattern, ...]
    alone: tuple[int, ...]  # for each pattern: how many fit if nothing else is added
    added: tuple[tuple[Pattern, Working], ...]  # in the proportions of the mix

    @property
    def counts(self) -> tuple[int, ...]:
        """Of the added moves, for each pattern of the mix."""
        counts = Counter(pattern for pattern, _ in self.added)
        return tuple(counts[pattern] for pattern in self.mix)


def spare_moves(plan: Plan, period: Period, mix: Sequence[Pattern], buffer: int = 0) -> SpareMoves:
    """Each move takes the earliest gap. The turns of the mix are kept: a misfit ends the count."""
    filler = _Filler(plan, period, mix, buffer)
    alone = {pattern: filler.fill([pattern] * MOST_MOVES) for pattern in mix}
    counts_alone = {pattern: len(added) for pattern, added in alone.items()}
    turns = list(islice(_in_turn(mix), MOST_MOVES))
    best = filler.fill(turns) if len(mix) > 1 else alone[mix[0]]

    def ease(pattern: Pattern) -> float:
        return counts_alone[pattern] / pattern.weight

    # An easy move may take the only gap that a difficult one has: so try the difficult first,
    # and find by halving how many turns fit that way.
    low, high = len(best), _most_turns(turns, counts_alone)
    while low < high:
        wanted = (low + high + 1) // 2
        added = filler.fill(sorted(turns[:wanted], key=ease))
        if len(added) == wanted:
            best = added
            low = wanted
        else:
            high = wanted - 1
    in_order = tuple(sorted(best, key=_first_time))
    return SpareMoves(tuple(mix), tuple(counts_alone[pattern] for pattern in mix), in_order)


def _first_time(added: tuple[Pattern, Working]) -> int:
    _, working = added
    return working.movements[0].time


def _in_turn(mix: Sequence[Pattern]) -> Iterator[Pattern]:
    """Evenly mixed, so that the moves up to any point are close to the proportions."""
    one_round = []
    for index, pattern in enumerate(mix):
        for turn in range(pattern.weight):
            one_round.append((turn / pattern.weight, index))
    return cycle(mix[index] for _, index in sorted(one_round))


def _most_turns(turns: Sequence[Pattern], counts_alone: Mapping[Pattern, int]) -> int:
    """No pattern fits more often in the mix than it does alone."""
    taken: Counter[Pattern] = Counter()
    for index, pattern in enumerate(turns):
        taken[pattern] += 1
        if taken[pattern] > counts_alone[pattern]:
            return index
    return len(turns)


class _Filler:
    """Fits moves into the plan's gaps. A way is a pattern on one track and one choice of paths."""

    def __init__(self, plan: Plan, period: Period, mix: Sequence[Pattern], buffer: int) -> None:
        self._calendar = plan.calendar
        self._buffer = buffer
        self._start = period.start
        self._ways = {pattern: list(_ways(plan, pattern)) for pattern in mix}
        self._trials: dict[Working, Trial] = {}
        self._gaps: dict[Working, list[Window]] = {}  # in the plan as it stands
        for ways in self._ways.values():
            for way in ways:
                length = max(movement.time for movement in way.movements) - way.movements[0].time
                last_start = period.end - SECOND - length
                self._trials[way] = Trial.of_whole(way)
                finder = WindowFinder(plan.occupancy, period.start, last_start, buffer)
                self._gaps[way] = finder.windows(self._trials[way])

    def fill(self, wanted: Sequence[Pattern]) -> _Added:
        """As many from the front as fit."""
        next_gaps = {way: self._in_a_gap(way, self._start) for way in self._gaps}
        taken = Occupancy(self._calendar)
        added = []
        for pattern in wanted:
            working = self._place(self._ways[pattern], next_gaps, taken)
            if working is None:
                break
            taken.add(working)
            added.append((pattern, working))
        return added

    def _place(
        self, ways: Sequence[Working], next_gaps: dict[Working, Interval], taken: Occupancy
    ) -> Working | None:
        """Gaps only shrink, so each way's search goes on from where it was."""
        while ways:
            way = min(ways, key=lambda way: next_gaps[way][0])
            if next_gaps[way] == _NO_GAP:
                break
            start, end = next_gaps[way]
            end = min(end, start + _LOOK_AHEAD)
            windows = WindowFinder(taken, start, end, self._buffer).windows(self._trials[way])
            if windows and windows[0].earliest == start:
                return way.shifted(start - way.movements[0].time)
            not_before = windows[0].earliest if windows else end + SECOND
            next_gaps[way] = self._in_a_gap(way, not_before)
        return None

    def _in_a_gap(self, way: Working, time: int) -> Interval:
        """What is left, from this time on, of the first gap that is not yet over."""
        gaps = self._gaps[way]
        index = bisect_left(gaps, time, key=lambda gap: gap.latest)
        if index == len(gaps):
            return _NO_GAP
        return max(gaps[index].earliest, time), gaps[index].latest


def _ways(plan: Plan, pattern: Pattern) -> Iterator[Working]:
    """On every track that suits, over its best paths; none that is in conflict with itself."""
    for arrangement in pattern.arrangements:
        # A move has only a few ways, and `window` offers them all.
        has_train = any(row.is_train for row in arrangement.group.entries)
        most = _PATHS_TRIED if has_train else ALTERNATIVES
        options = (islice(slot.options(), most) for slot in arrangement.slots)
        for choice in islice(product(*options), most):
            working = arrangement.working(choice)
            if next(Occupancy(plan.calendar, [working]).collisions(), None) is None:
                yield working
