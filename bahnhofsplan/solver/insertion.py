"""Fits one task among those already placed, by letting it wait for whatever is in its way."""

from bahnhofsplan.solver.bookings import Bookings
from bahnhofsplan.solver.problem import Alternative, Choice, Option, Piece, Task
from bahnhofsplan.solver.spacing import follow_links, own_collision

UNAFFORDABLE = 1 << 200
_MOST_ROUNDS = 40


class Inserter:
    def __init__(self, timeline: Bookings, task: Task) -> None:
        self._timeline, self._problem, self._task = timeline, timeline.problem, task
        self._high = [event.latest for event in task.events]

    def as_planned(self) -> Choice | None:
        """The task unchanged, if it fits so."""
        planned = self._task.planned
        return None if planned is None else self.fit(planned, 1)

    def best(self, known: Choice | None = None) -> Choice | None:
        """The cheapest place found. It is earlier than planned only if no later one is free."""
        if planned := self.as_planned():
            return planned
        best = known
        can_advance = any(event.earliest < 0 for event in self._task.events)
        for early in (False, True)[: 1 + can_advance]:
            for alternative in self._task.alternatives:
                best = self.fit(alternative, best.cost if best else UNAFFORDABLE, early) or best
            if best:
                break
        return best

    def fit(self, alternative: Alternative, budget: int, early: bool = False) -> Choice | None:
        """The first free place in this alternative, if it costs less than `budget`."""
        shifts = [
            e.earliest if early else max(e.earliest, min(0, e.latest)) for e in self._task.events
        ]
        budget_left = budget - alternative.changes * self._problem.count_changes
        for _ in range(_MOST_ROUNDS):
            if budget_left <= 0 or not follow_links(shifts, alternative.links, self._high):
                return None
            before, options = shifts, []
            for slot in alternative.slots:
                found = self._best_option(alternative, slot, shifts, budget_left)
                if found is None:
                    return None
                options.append(found[0])
                shifts = found[1]
            if shifts != before:
                continue
            choice = self._problem.choose(self._task, alternative, options, shifts)
            collision = alternative.excuses and own_collision(
                self._problem, choice.pieces(), alternative.excuses, shifts
            )
            if not collision:
                return choice if choice.cost < budget else None
            if (event := collision[0].begin.event) is None:
                return None
            shifts[event] += collision[1]
        return None

    def _best_option(
        self, alternative: Alternative, slot: tuple[Option, ...], shifts: list[int], budget: int
    ) -> tuple[Option, list[int]] | None:
        best, least = None, UNAFFORDABLE
        for option in slot:
            waited = self.wait(alternative, option, shifts, budget)
            if waited == shifts:
                return option, shifts
            if waited is not None and sum(waited) < least:
                best, least = (option, waited), sum(waited)
                if min(waited) >= 0:
                    budget = self._problem.shift_cost(self._task, waited)
        return best

    def wait(
        self, alternative: Alternative, option: Option, shifts: list[int], budget: int
    ) -> list[int] | None:
        """The first shifts from these on at which the option is free."""
        shifts = list(shifts)
        while True:
            for piece in option.pieces:
                event = piece.begin.event
                shift = 0 if event is None else shifts[event]
                needed = self._needed(piece, shift, shifts)
                if needed == shift:
                    continue
                if needed is None or event is None:
                    return None
                shifts[event] = needed
                if not follow_links(shifts, alternative.links, self._high):
                    return None
                if min(shifts) >= 0 and self._problem.shift_cost(self._task, shifts) >= budget:
                    return None
                break
            else:
                return shifts

    def _needed(self, piece: Piece, shift: int, shifts: list[int]) -> int | None:
        """The shift of the piece's begin that lets pass all that is now in its way."""
        if piece.queues:
            low, high = self._timeline.queue_limits(piece)
            if not low <= shift <= high:
                return low if shift < low <= high else None
        if piece.is_empty(shifts):
            return shift
        obstacles = self._timeline.obstacles(piece, shifts, shifts)
        return max((obstacle.since for obstacle in obstacles), default=shift)
