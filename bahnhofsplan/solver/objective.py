"""What the model minimises: tasks left out, then the weighted shift, then the changes."""

from collections.abc import Sequence
from math import ceil

from ortools.sat.python import cp_model

from bahnhofsplan.solver.problem import SHIFT_COST, Alternative, Event
from bahnhofsplan.solver.spacing import Ranges


class Objective:
    """Gathers the three kinds of term, and weighs each above the most that the next can come to."""

    def __init__(self, model: cp_model.CpModel, count_changes: bool) -> None:
        self._model = model
        self._count_changes = count_changes
        self._absences: list[cp_model.LinearExpr] = []
        self._seconds: list[cp_model.LinearExpr] = []
        self._changes: list[cp_model.LinearExpr] = []
        self._most_seconds = 0
        self._most_changes = 0
        # The linear relaxation slows the search, but nothing else bounds waits that may shrink.
        self.needs_lp = False

    def add_task(
        self,
        events: Sequence[Event],
        shifts: Sequence[cp_model.IntVar],
        ranges: Ranges,
        alternatives: Sequence[Alternative],
    ) -> None:
        low, high = ranges
        for index, event in enumerate(events):
            if event.since is None:
                self._add_shift(shifts[index], low[index], high[index], event.weight)
                continue
            least = low[index] - high[event.since]
            most = high[index] - low[event.since]
            # Waits that can only grow add up to the last leg's shift, which is easy to bound.
            if _can_only_grow(alternatives, event.since, index):
                least = 0
            if least < 0:
                self.needs_lp = True
            self._add_shift(shifts[index] - shifts[event.since], least, most, event.weight)
        if self._count_changes:
            self._most_changes += max(map(_most_changes, alternatives), default=0)

    def _add_shift(self, shift: cp_model.LinearExpr, least: int, most: int, weight: int) -> None:
        greatest_size = max(most, -least)
        size = shift
        if least < 0:
            size = self._model.new_int_var(0, greatest_size, "")
            self._model.add_abs_equality(size, shift)
        self._seconds.append(weight * size)
        self._most_seconds += weight * greatest_size
        if self._count_changes and greatest_size:
            is_shifted = self._model.new_bool_var("")
            self._model.add(size <= 0).only_enforce_if(~is_shifted)
            self._model.add(size >= 1).only_enforce_if(is_shifted)
            self._changes.append(is_shifted)
            self._most_changes += 1

    def add_changes(self, count: int, chosen: cp_model.IntVar) -> None:
        if count and self._count_changes:
            self._changes.append(count * chosen)

    def add_absence(self, is_left_out: cp_model.IntVar) -> None:
        self._absences.append(is_left_out)

    def minimize(self) -> None:
        per_second = self._most_changes + 1
        per_absence = (self._most_seconds + 1) * per_second
        self._model.minimize(
            per_absence * sum(self._absences) + per_second * sum(self._seconds) + sum(self._changes)
        )

    def as_cost(self, bound: float) -> int:
        """CP-SAT's bound, as `Choice.cost` counts."""
        seconds, changes = divmod(max(0, ceil(bound - 1e-6)), self._most_changes + 1)
        return seconds * SHIFT_COST + changes


def _can_only_grow(alternatives: Sequence[Alternative], before: int, after: int) -> bool:
    """Whether in every alternative the one event shifts at least as much as the one before."""
    for alternative in alternatives:
        if not any(
            link.before == before and link.after == after and link.least >= 0
            for link in alternative.links
        ):
            return False
    return bool(alternatives)


def _most_changes(alternative: Alternative) -> int:
    changes = alternative.changes
    for slot in alternative.slots:
        changes += max(option.changes for option in slot)
    return changes
