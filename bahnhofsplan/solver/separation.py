"""The part of the model that keeps the free pieces clear of booked ones and of each other."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement, product
from typing import NamedTuple

from ortools.sat.python import cp_model

from bahnhofsplan.core.intervals import Interval
from bahnhofsplan.solver import spacing
from bahnhofsplan.solver.bookings import Bookings, Obstacle
from bahnhofsplan.solver.problem import Excuse, Moment, Piece, whole_seconds
from bahnhofsplan.solver.spacing import Ranges


class PiecePosition(NamedTuple):
    """Where a piece stands in its task. Of the pieces at one position, at most one is chosen."""

    task: int
    slot: int
    within_option: int


@dataclass(frozen=True, slots=True, eq=False)
class ModelPiece:
    """A piece with its variables in the model."""

    piece: Piece
    position: PiecePosition
    chosen: cp_model.LiteralT
    holds: cp_model.LiteralT  # chosen and not empty
    ranges: Ranges
    reach: Interval  # the time within which its claims lie, at any of these shifts

    def limits(self, moment: Moment) -> tuple[int, int]:
        """The least and the greatest shift of its begin or end."""
        event = moment.event
        return (0, 0) if event is None else (self.ranges.low[event], self.ranges.high[event])


class _PieceLink(NamedTuple):
    """One piece goes first: `later` shifts by at least `least` seconds more than `earlier`.

    Unlike a `Link`, it may join two tasks, and an end may be a time that never moves.
    """

    first: ModelPiece
    earlier: Moment
    second: ModelPiece
    later: Moment
    least: int

    @property
    def is_certain(self) -> bool:
        _, most_earlier = self.first.limits(self.earlier)
        least_later, _ = self.second.limits(self.later)
        return least_later - most_earlier >= self.least

    @property
    def is_possible(self) -> bool:
        least_earlier, _ = self.first.limits(self.earlier)
        _, most_later = self.second.limits(self.later)
        return most_later - least_earlier >= self.least


class _EventPair(NamedTuple):
    """Links that agree in this differ only by the paths, and are written together."""

    first: PiecePosition
    earlier: int | None
    second: PiecePosition
    later: int | None
    order: object  # the key of the variable that says which goes first; None if that is settled
    order_value: bool  # for which they hold


_LeastByPieces = dict[tuple[ModelPiece, ModelPiece], int]


def shift_of(moment: Moment, shifts: Sequence[cp_model.IntVar]) -> cp_model.LinearExpr:
    """The moment's shift, in terms of its task's variables."""
    return cp_model.LinearExpr.constant(0) if moment.event is None else shifts[moment.event]


class Separation:
    """Adds the constraints. Those between free pieces are only gathered, until `finish`."""

    def __init__(
        self,
        bookings: Bookings,
        model: cp_model.CpModel,
        shifts: Mapping[int, Sequence[cp_model.IntVar]],
    ) -> None:
        self._bookings = bookings
        self._problem = bookings.problem
        self._model = model
        self._shifts = shifts
        self._orders: dict[object, cp_model.IntVar] = {}
        self._links: defaultdict[_EventPair, _LeastByPieces] = defaultdict(dict)

    def keep_clear_of_bookings(self, free: ModelPiece) -> bool:
        """False if the piece has no room at all."""
        model, piece = self._model, free.piece
        shifts = self._shifts[free.position.task]
        begin, end = shift_of(piece.begin, shifts), shift_of(piece.end, shifts)
        low, high = free.limits(piece.begin)
        queue_low, queue_high = self._bookings.queue_limits(piece)
        room = cp_model.Domain(max(low, queue_low), min(high, queue_high))
        obstacles = self._bookings.obstacles(piece, *free.ranges)
        if piece.begin.event == piece.end.event and free.holds is free.chosen:
            # It moves as a whole, so each obstacle just rules out some shifts.
            blocked = [[until + 1, since - 1] for until, since, _ in obstacles if since > until + 1]
            room = room.intersection_with(cp_model.Domain.from_intervals(blocked).complement())
        else:
            for obstacle in _outermost(obstacles):
                goes_first = model.new_bool_var("")
                model.add(end <= obstacle.until).only_enforce_if([free.holds, goes_first])
                model.add(begin >= obstacle.since).only_enforce_if([free.holds, ~goes_first])
        if 0 < room.size() <= high - low:
            model.add_linear_expression_in_domain(begin, room).only_enforce_if(free.chosen)
        return not room.is_empty()

    def keep_apart(self, ones: list[ModelPiece], others: list[ModelPiece]) -> None:
        """For the pieces of two tasks."""
        if not ones or not others:
            return
        buffer = self._problem.buffer
        for days in spacing.days_apart(self._problem, _reach(ones), _reach(others)):
            offset = days * self._problem.period
            for one in ones:
                start = one.reach[0] - buffer - offset
                end = one.reach[1] + buffer - offset
                shape = one.piece.shape
                for other in others:
                    if other.reach[0] < end and other.reach[1] > start:
                        forbidden = spacing.forbidden_distances(shape, other.piece.shape, buffer)
                        if forbidden:
                            self._separate(one, other, days, forbidden)

    def keep_from_itself(self, pieces: list[ModelPiece], excuses: Excuse) -> None:
        """For the pieces of one alternative."""
        for one, other in combinations_with_replacement(pieces, 2):
            if one.position.slot == other.position.slot and one.chosen is not other.chosen:
                continue  # two options of a slot are never both chosen
            for days in spacing.days_apart(self._problem, one.reach, other.reach):
                forbidden = spacing.own_forbidden_distances(
                    one.piece, other.piece, excuses, days, self._problem.buffer
                )
                self._separate(one, other, days, forbidden)

    def keep_order(self, ones: list[ModelPiece], others: list[ModelPiece]) -> None:
        """For the pieces of two tasks, where they share a queue."""
        for one, other in product(_queued(ones), _queued(others)):
            if set(one.piece.queues).isdisjoint(other.piece.queues):
                continue
            if lead := spacing.queue_lead(self._problem, one.piece, other.piece):
                ahead, behind = (one, other) if lead > 0 else (other, one)
                least = whole_seconds(-abs(lead))
                in_order = _PieceLink(ahead, ahead.piece.begin, behind, behind.piece.begin, least)
                if not in_order.is_certain:
                    self._note(in_order)

    def _separate(
        self, one: ModelPiece, other: ModelPiece, days: int, forbidden: list[Interval]
    ) -> None:
        """For each interval of forbidden distances, one of the two must go first."""
        piece, other_piece = one.piece, other.piece
        if not spacing.share_a_day(self._problem, piece, other_piece, days):
            return
        offset = days * self._problem.period
        for number, (low, high) in enumerate(forbidden):
            least = whole_seconds(high + piece.end.time - other_piece.begin.time - offset)
            one_first = _PieceLink(one, piece.end, other, other_piece.begin, least)
            least = whole_seconds(other_piece.end.time + offset - piece.begin.time - low)
            other_first = _PieceLink(other, other_piece.end, one, piece.begin, least)
            if one_first.is_certain or other_first.is_certain:
                continue
            if not other_first.is_possible:
                self._note(one_first)  # if this is impossible too, it rules the pair out
            elif not one_first.is_possible:
                self._note(other_first)
            else:
                order = (one.position, other.position, days, number)
                self._note(one_first, order, True)
                self._note(other_first, order, False)

    def _note(self, link: _PieceLink, order: object = None, value: bool = True) -> None:
        first, earlier, second, later, least = link
        pair = _EventPair(first.position, earlier.event, second.position, later.event, order, value)
        by_pieces = self._links[pair]
        by_pieces[first, second] = max(least, by_pieces.get((first, second), least))

    def finish(self, piece_counts: Mapping[PiecePosition, int]) -> None:
        """`piece_counts` has the positions at which some piece always holds."""
        for pair, by_pieces in self._links.items():
            for least, conditions in _fewest_conditions(pair, by_pieces, piece_counts):
                self._add(pair, least, conditions)

    def _add(self, pair: _EventPair, least: int, conditions: Sequence[cp_model.LiteralT]) -> None:
        if pair.order is not None:
            if pair.order not in self._orders:
                self._orders[pair.order] = self._model.new_bool_var("")
            order = self._orders[pair.order]
            conditions = [*conditions, order if pair.order_value else ~order]
        earlier = 0 if pair.earlier is None else self._shifts[pair.first.task][pair.earlier]
        later = 0 if pair.later is None else self._shifts[pair.second.task][pair.later]
        self._model.add(later - earlier >= least).only_enforce_if(conditions)


def _fewest_conditions(
    pair: _EventPair, by_pieces: _LeastByPieces, piece_counts: Mapping[PiecePosition, int]
) -> Iterator[tuple[int, Sequence[cp_model.LiteralT]]]:
    """Each least time, with the pieces that must hold for it to count.

    What all paths have in common needs no condition, and so binds before any is chosen.
    """
    by_first: defaultdict[ModelPiece, list[int]] = defaultdict(list)
    for (first, _), least in by_pieces.items():
        by_first[first].append(least)
    for_any_second = {}
    if pair.first.task != pair.second.task:
        for first, times in by_first.items():
            if len(times) == piece_counts.get(pair.second):
                for_any_second[first] = min(times)
    for_all = None
    if len(for_any_second) == piece_counts.get(pair.first):
        for_all = min(for_any_second.values())
        yield for_all, ()
    for first, least in for_any_second.items():
        if least != for_all:
            yield least, (first.holds,)
    for (first, second), least in by_pieces.items():
        if least != for_any_second.get(first):
            yield least, (first.holds, second.holds)


def _outermost(obstacles: set[Obstacle]) -> Iterator[Obstacle]:
    """Without those that lie within another."""
    reached = None
    for obstacle in sorted(obstacles, key=lambda obstacle: (obstacle.until, -obstacle.since)):
        if reached is None or obstacle.since > reached:
            reached = obstacle.since
            yield obstacle


def _queued(pieces: list[ModelPiece]) -> list[ModelPiece]:
    return [free for free in pieces if free.piece.queues]


def _reach(pieces: list[ModelPiece]) -> Interval:
    starts, ends = zip(*(free.reach for free in pieces), strict=True)
    return min(starts), max(ends)
