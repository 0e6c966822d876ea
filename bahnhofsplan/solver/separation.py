"""The part of the model that keeps the free pieces apart and in their order."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement, product
from typing import NamedTuple

from ortools.sat.python import cp_model

from bahnhofsplan.core.intervals import Interval
from bahnhofsplan.solver import spacing
from bahnhofsplan.solver.problem import Excuse, Moment, Piece, SolverProblem, whole_seconds
from bahnhofsplan.solver.spacing import Ranges

Literal = cp_model.LiteralT
Place = tuple[int, int, int]  # task, slot, position; at most one piece of a place is chosen


@dataclass(frozen=True, slots=True, eq=False)
class ModelPiece:
    """A piece in the model."""

    piece: Piece
    place: Place
    chosen: Literal
    holds: Literal  # chosen and not empty
    ranges: Ranges
    reach: tuple[int, int]

    def limits(self, moment: Moment) -> tuple[int, int]:
        event = moment.event
        return (0, 0) if event is None else (self.ranges.low[event], self.ranges.high[event])


class _Family(NamedTuple):
    """Gaps between the same two events that hold under the same order, whatever the paths."""

    first: Place
    earlier: int | None
    second: Place
    later: int | None
    order: object  # the key of the order variable; None if the gap always holds
    value: bool


class Separation:
    def __init__(
        self,
        problem: SolverProblem,
        model: cp_model.CpModel,
        shifts: Mapping[int, Sequence[cp_model.IntVar]],
    ) -> None:
        self._problem, self._model, self._shifts = problem, model, shifts
        self._orders: dict[object, cp_model.IntVar] = {}
        self._families: defaultdict[_Family, dict[tuple[ModelPiece, ModelPiece], int]] = (
            defaultdict(dict)
        )

    def keep_apart(self, ones: list[ModelPiece], others: list[ModelPiece]) -> None:
        if not ones or not others:
            return
        problem, buffer = self._problem, self._problem.buffer
        for days in spacing.days_apart(problem, _reach(ones), _reach(others), buffer):
            offset = days * problem.period
            for one in ones:
                start, end = one.reach[0] - buffer - offset, one.reach[1] + buffer - offset
                for other in others:
                    if other.reach[0] < end and other.reach[1] > start:
                        forbidden = spacing.forbidden_distances(
                            one.piece.shape, other.piece.shape, buffer
                        )
                        if forbidden:
                            self._separate(one, other, days, forbidden)

    def keep_from_itself(self, held: list[ModelPiece], excuses: Excuse) -> None:
        buffer = self._problem.buffer
        for one, other in combinations_with_replacement(held, 2):
            if one.place[1] == other.place[1] and one.chosen is not other.chosen:
                continue
            for days in spacing.days_apart(self._problem, one.reach, other.reach, buffer):
                forbidden = spacing.own_forbidden_distances(
                    one.piece, other.piece, excuses, days, buffer
                )
                self._separate(one, other, days, forbidden)

    def keep_order(self, ones: list[ModelPiece], others: list[ModelPiece]) -> None:
        queued = ([held for held in each if held.piece.queues] for each in (ones, others))
        for one, other in product(*queued):
            if set(one.piece.queues).isdisjoint(other.piece.queues):
                continue
            if lead := spacing.queue_lead(self._problem, one.piece, other.piece):
                ahead, behind = (one, other) if lead > 0 else (other, one)
                way = _Precedence(
                    ahead, ahead.piece.begin, behind, behind.piece.begin, whole_seconds(-abs(lead))
                )
                if not way.is_certain:
                    self._note(way)

    def _separate(
        self, one: ModelPiece, other: ModelPiece, days: int, forbidden: list[Interval]
    ) -> None:
        a, b, offset = one.piece, other.piece, days * self._problem.period
        if not spacing.share_a_day(self._problem, a, b, days):
            return
        for number, (low, high) in enumerate(forbidden):
            ways = (
                _Precedence(
                    one,
                    a.end,
                    other,
                    b.begin,
                    whole_seconds(high + a.end.time - b.begin.time - offset),
                ),
                _Precedence(
                    other,
                    b.end,
                    one,
                    a.begin,
                    whole_seconds(b.end.time + offset - a.begin.time - low),
                ),
            )
            if ways[0].is_certain or ways[1].is_certain:
                continue
            possible = [way for way in ways if way.is_possible] or [ways[0]]
            order = (one.place, other.place, days, number) if len(possible) == 2 else None
            for way in possible:
                self._note(way, order, order is None or way is ways[0])

    def _note(self, way: "_Precedence", order: object = None, value: bool = True) -> None:
        first, earlier, second, later, least = way
        family = _Family(first.place, earlier.event, second.place, later.event, order, value)
        gaps = self._families[family]
        gaps[first, second] = max(least, gaps.get((first, second), least))

    def finish(self, sizes: Mapping[Place, int]) -> None:
        """`sizes` counts the pieces of each place at which one piece always holds."""
        for family, gaps in self._families.items():
            for least, conditions in _fewest(family, gaps, sizes):
                self._add(family, least, conditions)

    def _add(self, family: _Family, least: int, conditions: Sequence[Literal]) -> None:
        if family.order is not None:
            if family.order not in self._orders:
                self._orders[family.order] = self._model.new_bool_var("")
            order = self._orders[family.order]
            conditions = [*conditions, order if family.value else ~order]
        earlier = 0 if family.earlier is None else self._shifts[family.first[0]][family.earlier]
        later = 0 if family.later is None else self._shifts[family.second[0]][family.later]
        self._model.add(later - earlier >= least).only_enforce_if(conditions)


class _Precedence(NamedTuple):
    """One piece goes first: `later` shifts by at least `least` seconds more than `earlier`."""

    first: ModelPiece
    earlier: Moment
    second: ModelPiece
    later: Moment
    least: int

    @property
    def is_certain(self) -> bool:
        return self.second.limits(self.later)[0] - self.first.limits(self.earlier)[1] >= self.least

    @property
    def is_possible(self) -> bool:
        return self.second.limits(self.later)[1] - self.first.limits(self.earlier)[0] >= self.least


def _fewest(
    family: _Family, gaps: Mapping[tuple[ModelPiece, ModelPiece], int], sizes: Mapping[Place, int]
) -> Iterator[tuple[int, Sequence[Literal]]]:
    """What all paths have in common needs no condition, and so binds before any is chosen."""
    rows: defaultdict[ModelPiece, dict[ModelPiece, int]] = defaultdict(dict)
    for (first, second), least in gaps.items():
        rows[first][second] = least
    size = sizes.get(family.second) if family.first[0] != family.second[0] else None
    floors = {first: min(row.values()) for first, row in rows.items() if len(row) == size}
    common = min(floors.values()) if len(floors) == sizes.get(family.first) else None
    if common is not None:
        yield common, ()
    yield from ((least, (first.holds,)) for first, least in floors.items() if least != common)
    for (first, second), least in gaps.items():
        if least != floors.get(first):
            yield least, (first.holds, second.holds)


def _reach(held: list[ModelPiece]) -> tuple[int, int]:
    return min(each.reach[0] for each in held), max(each.reach[1] for each in held)
