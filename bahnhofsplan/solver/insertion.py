"""Fits one task among those already placed, by letting it wait for whatever is in its way."""

from bahnhofsplan.solver.bookings import Bookings
from bahnhofsplan.solver.problem import Alternative, Choice, Option, Piece, Task
from bahnhofsplan.solver.spacing import follow_links, own_collision

UNAFFORDABLE = 1 << 200  # more than anything costs
_MOST_ROUNDS = 40


class Inserter:
    """Finds a place for one task. It is quick, but may miss the best place, or the only one."""

    def __init__(self, bookings: Bookings, task: Task) -> None:
        self._bookings = bookings
        self._problem = bookings.problem
        self._task = task
        self._latest = [event.latest for event in task.events]

    def best(self, known: Choice | None = None) -> Choice | None:
        """The cheapest place found. It is earlier than planned only if no later one is free."""
        planned = self._task.planned
        if planned and (unchanged := self.fit(planned, cost_limit=1)):
            return unchanged
        best = self._cheapest(known, early=False)
        if best is None and any(event.earliest < 0 for event in self._task.events):
            best = self._cheapest(None, early=True)
        return best

    def _cheapest(self, best: Choice | None, *, early: bool) -> Choice | None:
        for alternative in self._task.alternatives:
            cost_limit = best.cost if best else UNAFFORDABLE
            best = self.fit(alternative, cost_limit, early=early) or best
        return best

    def fit(
        self, alternative: Alternative, cost_limit: int, *, early: bool = False
    ) -> Choice | None:
        """The first free place in this alternative, if it costs less than `cost_limit`.

        It looks from the planned times on; with `early`, from the earliest that are allowed.
        """
        shifts = self._first_shifts(early)
        left_for_shifts = cost_limit
        if self._problem.count_changes:
            left_for_shifts -= alternative.changes
        if left_for_shifts <= 0:
            return None
        for _ in range(_MOST_ROUNDS):
            if not follow_links(shifts, alternative.links, self._latest):
                return None
            shifts_before = shifts
            options = []
            for slot in alternative.slots:
                soonest = self._soonest_option(alternative, slot, shifts, left_for_shifts)
                if soonest is None:
                    return None
                option, shifts = soonest
                options.append(option)
            if shifts != shifts_before:
                continue  # a wait in one slot may have spoilt an earlier one
            choice = self._problem.choose(self._task, alternative, options, shifts)
            collision = None
            if alternative.excuses:
                collision = own_collision(
                    self._problem, choice.pieces(), alternative.excuses, shifts
                )
            if collision is None:
                return choice if choice.cost < cost_limit else None
            piece, seconds = collision
            if piece.begin.event is None:
                return None
            shifts[piece.begin.event] += seconds
        return None

    def _first_shifts(self, early: bool) -> list[int]:
        if early:
            return [event.earliest for event in self._task.events]
        return [max(event.earliest, min(0, event.latest)) for event in self._task.events]

    def _soonest_option(
        self, alternative: Alternative, slot: tuple[Option, ...], shifts: list[int], cost_limit: int
    ) -> tuple[Option, list[int]] | None:
        """The option that is free after the least wait, with the shifts after that wait."""
        soonest = None
        least_sum = UNAFFORDABLE
        for option in slot:
            waited = self.wait(alternative, option, shifts, cost_limit)
            if waited == shifts:
                return option, shifts
            if waited is not None and sum(waited) < least_sum:
                soonest = option, waited
                least_sum = sum(waited)
                if min(waited) >= 0:
                    cost_limit = self._problem.shift_cost(self._task, waited)
        return soonest

    def wait(
        self, alternative: Alternative, option: Option, shifts: list[int], cost_limit: int
    ) -> list[int] | None:
        """The first shifts from these on at which the option is free."""
        shifts = list(shifts)
        while True:
            for piece in option.pieces:
                event = piece.begin.event
                shift = 0 if event is None else shifts[event]
                needed = self._needed_shift(piece, shift, shifts)
                if needed != shift:
                    break
            else:
                return shifts
            if needed is None or event is None:
                return None
            shifts[event] = needed
            if not follow_links(shifts, alternative.links, self._latest):
                return None
            # While an event is early, waiting may still make the task cheaper.
            if min(shifts) >= 0 and self._problem.shift_cost(self._task, shifts) >= cost_limit:
                return None

    def _needed_shift(self, piece: Piece, shift: int, shifts: list[int]) -> int | None:
        """The shift of the piece's begin that lets pass all that is now in its way.

        None if it has lost its place in a queue.
        """
        if piece.queues:
            low, high = self._bookings.queue_limits(piece)
            if shift > high or low > high:
                return None
            if shift < low:
                return low
        if piece.is_empty(shifts):
            return shift
        obstacles = self._bookings.obstacles(piece, shifts, shifts)
        return max((obstacle.since for obstacle in obstacles), default=shift)
