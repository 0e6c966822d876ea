"""The part of the model that keeps a free piece clear of what is on the timeline."""

from collections.abc import Iterator, Sequence

from ortools.sat.python import cp_model

from bahnhofsplan.solver.bookings import Bookings, Obstacle
from bahnhofsplan.solver.problem import Moment
from bahnhofsplan.solver.separation import ModelPiece


def shift_of(moment: Moment, shifts: Sequence[cp_model.IntVar]) -> cp_model.LinearExpr:
    return cp_model.LinearExpr.constant(0) if moment.event is None else shifts[moment.event]


def avoid(
    model: cp_model.CpModel, timeline: Bookings, held: ModelPiece, shifts: Sequence[cp_model.IntVar]
) -> bool:
    """False if the piece has no room at all."""
    piece = held.piece
    begin, end = shift_of(piece.begin, shifts), shift_of(piece.end, shifts)
    low, high = held.limits(piece.begin)
    first, last = timeline.queue_limits(piece)
    room = cp_model.Domain(max(low, first), min(high, last))
    obstacles = timeline.obstacles(piece, *held.ranges)
    if piece.begin.event == piece.end.event and held.holds is held.chosen:
        blocked = [[until + 1, since - 1] for until, since, _ in obstacles if since > until + 1]
        room = room.intersection_with(cp_model.Domain.from_intervals(blocked).complement())
    else:
        for until, since in _outermost(obstacles):
            goes_first = model.new_bool_var("")
            model.add(end <= until).only_enforce_if([held.holds, goes_first])
            model.add(begin >= since).only_enforce_if([held.holds, ~goes_first])
    if 0 < room.size() <= high - low:
        model.add_linear_expression_in_domain(begin, room).only_enforce_if(held.chosen)
    return not room.is_empty()


def _outermost(obstacles: set[Obstacle]) -> Iterator[tuple[int, int]]:
    """Without those that lie within another."""
    reached = None
    for until, since, _ in sorted(obstacles, key=lambda found: (found.until, -found.since)):
        if reached is None or since > reached:
            reached = since
            yield until, since
