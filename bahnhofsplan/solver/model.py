"""The CP-SAT model: some tasks are free, and whatever is on the timeline stays as it is."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, combinations
from typing import NamedTuple

from ortools.sat.python import cp_model

from bahnhofsplan.core.clock import SECOND
from bahnhofsplan.solver import spacing
from bahnhofsplan.solver.avoidance import avoid, shift_of
from bahnhofsplan.solver.bookings import Bookings
from bahnhofsplan.solver.budget import Budget
from bahnhofsplan.solver.cp_sat import run
from bahnhofsplan.solver.objective import Objective
from bahnhofsplan.solver.problem import Alternative, Choice, Option, Piece
from bahnhofsplan.solver.separation import ModelPiece, Place, Separation
from bahnhofsplan.solver.spacing import Ranges


class Free(NamedTuple):
    """A task that the model may place, in these alternatives and within these ranges."""

    task: int
    alternatives: Sequence[Alternative]
    ranges: Ranges
    hint: Choice | None = None
    optional: bool = False  # may be left out, at a cost above all else


class ModelResult(NamedTuple):
    choices: dict[int, Choice] | None  # None if no solution was found
    proven: bool  # these are the best choices, or there are none
    bound: int = 0  # no solution costs less


class _Offered(NamedTuple):
    alternative: Alternative
    chosen: cp_model.IntVar
    slots: list[list[tuple[Option, cp_model.IntVar]]]


class Model:
    def __init__(self, timeline: Bookings, free: Sequence[Free], budget: Budget) -> None:
        self._timeline, self._problem, self._free = timeline, timeline.problem, free
        self._budget = budget
        self._model = cp_model.CpModel()
        self._shifts: dict[int, list[cp_model.IntVar]] = {}
        self._offered: dict[int, list[_Offered]] = defaultdict(list)
        self._held: dict[int, list[ModelPiece]] = defaultdict(list)
        self._separation = Separation(self._problem, self._model, self._shifts)
        self._objective = Objective(self._model, self._problem.count_changes)
        for each in free:
            self._add_task(each)
        for one, other in combinations([each.task for each in free], 2):
            budget.remaining()
            self._separation.keep_apart(self._held[one], self._held[other])
            self._separation.keep_order(self._held[one], self._held[other])
        self._separation.finish(dict(self._certain_places()))

    def _certain_places(self) -> Iterator[tuple[Place, int]]:
        """The places at which some piece holds in every solution, with their number of pieces."""
        for task in (free.task for free in self._free if not free.optional):
            certain = Counter(held.place for held in self._held[task] if held.holds is held.chosen)
            for place, count in certain.items():
                slots = (offer.slots[place[1] : place[1] + 1] for offer in self._offered[task])
                if count == sum(len(own[0]) if own else 1 for own in slots):
                    yield place, count

    def solve(
        self, effort: float, any_solution: bool = False, full_lp: bool = False
    ) -> ModelResult:
        """Searches for `effort` deterministic seconds at most."""
        if not any_solution:
            self._objective.minimize()
        linearization = 2 if full_lp else int(self._objective.needs_lp)
        solver, status = run(self._model, self._budget, effort, linearization)
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return ModelResult(None, status == cp_model.INFEASIBLE)
        bound = self._objective.as_cost(solver.best_objective_bound)
        return ModelResult(dict(self._read(solver)), status == cp_model.OPTIMAL, bound)

    def _read(self, solver: cp_model.CpSolver) -> Iterator[tuple[int, Choice]]:
        for task, offers in self._offered.items():
            for alternative, chosen, slots in offers:
                if solver.boolean_value(chosen):
                    options = [o for slot in slots for o, on in slot if solver.boolean_value(on)]
                    shifts = [solver.value(shift) for shift in self._shifts[task]]
                    owner = self._problem.tasks[task]
                    yield task, self._problem.choose(owner, alternative, options, shifts)

    def _flag(self, hint: bool | None = None) -> cp_model.IntVar:
        flag = self._model.new_bool_var("")
        if hint is not None:
            self._model.add_hint(flag, hint)
        return flag

    def _add_task(self, free: Free) -> None:
        model = self._model
        shifts = [model.new_int_var(low, high, "") for low, high in zip(*free.ranges, strict=True)]
        self._shifts[free.task] = shifts
        if free.hint:
            for shift, value in zip(shifts, free.hint.shifts, strict=True):
                model.add_hint(shift, value)
        events = self._problem.tasks[free.task].events
        self._objective.add_task(events, shifts, free.ranges, free.alternatives)
        for alternative in free.alternatives:
            if ranges := spacing.narrowed(free.ranges, alternative.links):
                self._add_alternative(free, alternative, ranges)
        offers = self._offered[free.task]
        chosen = [offer.chosen for offer in offers]
        if free.optional:
            chosen.append(left_out := self._flag(free.hint is None))
            self._objective.add_absence(left_out)
        model.add_exactly_one(chosen)
        for link in dict.fromkeys(link for offer in offers for link in offer.alternative.links):
            within = [offer.chosen for offer in offers if link in offer.alternative.links]
            is_common = len(within) == len(offers)
            for condition in [[]] if is_common else [[flag] for flag in within]:
                model.add(shifts[link.after] - shifts[link.before] >= link.least).only_enforce_if(
                    condition
                )

    def _add_alternative(self, free: Free, alternative: Alternative, ranges: Ranges) -> None:
        hinted = free.hint.options if free.hint else ()
        is_hinted = bool(hinted) and hinted[0] in alternative.slots[0]
        chosen = self._flag(is_hinted)
        slots: list[list[tuple[Option, cp_model.IntVar]]] = []
        held: list[ModelPiece] = []
        for number, options in enumerate(alternative.slots):
            slots.append([])
            for option in options:
                flag = chosen if len(options) == 1 else self._flag(option in hinted)
                pieces = self._add_option(free.task, number, option, flag, ranges)
                held += pieces or ()
                if pieces is not None:
                    slots[-1].append((option, flag))
            if len(options) > 1:
                self._model.add_exactly_one([~chosen, *(flag for _, flag in slots[-1])])
        self._objective.add_changes(alternative.changes, chosen)
        for option, flag in chain.from_iterable(slots):
            self._objective.add_changes(option.changes, flag)
        self._offered[free.task].append(_Offered(alternative, chosen, slots))
        self._held[free.task] += held
        if alternative.excuses:
            self._separation.keep_from_itself(held, alternative.excuses)

    def _add_option(
        self, task: int, slot: int, option: Option, chosen: cp_model.IntVar, ranges: Ranges
    ) -> list[ModelPiece] | None:
        """None if the option has no room."""
        held = []
        for position, piece in enumerate(option.pieces):
            holds = self._holding(task, piece, chosen, ranges)
            each = ModelPiece(
                piece, (task, slot, position), chosen, holds, ranges, ranges.reach(piece)
            )
            if not avoid(self._model, self._timeline, each, self._shifts[task]):
                self._model.add_bool_or([~chosen])
                return None
            held.append(each)
        return held

    def _holding(
        self, task: int, piece: Piece, chosen: cp_model.IntVar, ranges: Ranges
    ) -> cp_model.IntVar:
        """A stay claims nothing if it ends before it begins."""
        length = piece.end.time - piece.begin.time + piece.shape.longest
        if piece.begin.event == piece.end.event:
            return chosen if length > 0 or not piece.shape.claims else self._model.new_constant(0)
        if piece.end.at(ranges.low) - piece.begin.at(ranges.high) + piece.shape.longest > 0:
            return chosen
        holds = self._flag()
        shifts = self._shifts[task]
        growth = shift_of(piece.end, shifts) - shift_of(piece.begin, shifts)
        self._model.add(growth <= -length // SECOND).only_enforce_if([chosen, ~holds])
        self._model.add(growth > -length // SECOND).only_enforce_if(holds)
        self._model.add_implication(holds, chosen)
        return holds
