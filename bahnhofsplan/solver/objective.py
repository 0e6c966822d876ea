"""What the model minimises: tasks left out, then the weighted shift, then the changes."""

from collections.abc import Sequence
from math import ceil, inf

from ortools.sat.python import cp_model

from bahnhofsplan.solver.problem import SHIFT_COST, Alternative, Event
from bahnhofsplan.solver.spacing import Ranges


class Objective:
    def __init__(self, model: cp_model.CpModel, count_changes: bool) -> None:
        self._model, self._count_changes = model, count_changes
        self._absences: list[cp_model.LinearExpr] = []
        self._seconds: list[cp_model.LinearExpr] = []
        self._changes: list[cp_model.LinearExpr] = []
        self._most_seconds = self._most_changes = 0
        self.needs_lp = False  # it slows the search, but nothing else bounds waits that may shrink

    def add_task(
        self,
        events: Sequence[Event],
        shifts: Sequence[cp_model.IntVar],
        ranges: Ranges,
        alternatives: Sequence[Alternative],
    ) -> None:
        low, high = ranges
        for index, event in enumerate(events):
            own: cp_model.LinearExpr = shifts[index]
            least, most = low[index], high[index]
            if event.since is not None:
                own = shifts[index] - shifts[event.since]
                least, most = least - high[event.since], most - low[event.since]
                # Waits that can only grow add up to the last leg's shift, which is easy to bound.
                if _least_between(alternatives, event.since, index) >= 0:
                    least = 0
                self.needs_lp |= least < 0
            self._add_shift(own, least, most, event.weight)
        if self._count_changes:
            self._most_changes += max(map(_most_changes, alternatives), default=0)

    def _add_shift(self, shift: cp_model.LinearExpr, least: int, most: int, weight: int) -> None:
        size, most = shift, max(most, -least)
        if least < 0:
            size = self._model.new_int_var(0, most, "")
            self._model.add_abs_equality(size, shift)
        self._seconds.append(weight * size)
        self._most_seconds += weight * most
        if self._count_changes and most:
            moved = self._model.new_bool_var("")
            self._model.add(size <= 0).only_enforce_if(~moved)
            self._model.add(size >= 1).only_enforce_if(moved)
            self._changes.append(moved)
            self._most_changes += 1

    def add_changes(self, count: int, chosen: cp_model.IntVar) -> None:
        if count and self._count_changes:
            self._changes.append(count * chosen)

    def add_absence(self, is_left_out: cp_model.IntVar) -> None:
        self._absences.append(is_left_out)

    def minimize(self) -> None:
        scale = self._most_changes + 1
        penalty = (self._most_seconds + 1) * scale
        self._model.minimize(
            penalty * sum(self._absences) + scale * sum(self._seconds) + sum(self._changes)
        )

    def as_cost(self, bound: float) -> int:
        """CP-SAT's bound, as `Choice.cost` counts."""
        seconds, changes = divmod(max(0, ceil(bound - 1e-6)), self._most_changes + 1)
        return seconds * SHIFT_COST + changes


def _least_between(alternatives: Sequence[Alternative], before: int, after: int) -> float:
    links = (
        [link.least for link in own.links if link[:2] == (before, after)] for own in alternatives
    )
    return min((max(own, default=-inf) for own in links), default=-inf)


def _most_changes(alternative: Alternative) -> int:
    return alternative.changes + sum(max(o.changes for o in slot) for slot in alternative.slots)
