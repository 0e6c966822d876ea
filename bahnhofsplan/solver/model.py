"""The CP-SAT model: some tasks are free, and whatever is booked stays as it is."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import chain, combinations
from typing import NamedTuple

from ortools.sat.python import cp_model

from bahnhofsplan.core.clock import SECOND
from bahnhofsplan.core.links import Link
from bahnhofsplan.solver.bookings import Bookings
from bahnhofsplan.solver.budget import Budget
from bahnhofsplan.solver.objective import Objective
from bahnhofsplan.solver.problem import Alternative, Choice, Option, Piece
from bahnhofsplan.solver.separation import ModelPiece, PiecePosition, Separation, shift_of
from bahnhofsplan.solver.spacing import Ranges, narrowed

_WORK_PER_CONSTRAINT = 2e-5  # building and loading, in deterministic seconds
_CONSTRAINTS_TO_START = 200  # starting CP-SAT is as much work as so many constraints
_NO_LP, _SIMPLE_LP, _FULL_LP = 0, 1, 2  # CP-SAT's linearization levels


class FreeTask(NamedTuple):
    """A task that the model may place, in these alternatives and within these ranges."""

    task: int
    alternatives: Sequence[Alternative]
    ranges: Ranges
    hint: Choice | None = None  # where the search begins
    optional: bool = False  # may be left out, at a cost above all else


class ModelResult(NamedTuple):
    choices: dict[int, Choice] | None  # None if no solution was found
    proven: bool  # these are the best choices, or there are none
    bound: int = 0  # no solution costs less


class _ModelAlternative(NamedTuple):
    """An alternative and its options, each with the variable that says whether it is chosen."""

    alternative: Alternative
    chosen: cp_model.IntVar
    slots: list[list[tuple[Option, cp_model.IntVar]]]


class Model:
    """Places some free tasks, all at once, among the booked ones."""

    def __init__(self, bookings: Bookings, free_tasks: Sequence[FreeTask], budget: Budget) -> None:
        self._problem = bookings.problem
        self._budget = budget
        self._model = cp_model.CpModel()
        # These three go by the task's number.
        self._shifts: dict[int, list[cp_model.IntVar]] = {}
        self._alternatives: dict[int, list[_ModelAlternative]] = defaultdict(list)
        self._pieces: dict[int, list[ModelPiece]] = defaultdict(list)
        self._separation = Separation(bookings, self._model, self._shifts)
        self._objective = Objective(self._model, self._problem.count_changes)
        for free in free_tasks:
            self._add_task(free)
        for one, other in combinations(free_tasks, 2):
            budget.check()
            self._separation.keep_apart(self._pieces[one.task], self._pieces[other.task])
            self._separation.keep_order(self._pieces[one.task], self._pieces[other.task])
        piece_counts: dict[PiecePosition, int] = {}
        for free in free_tasks:
            if not free.optional:
                piece_counts |= self._always_held(free.task)
        self._separation.finish(piece_counts)

    def solve(
        self, effort: float, any_solution: bool = False, full_lp: bool = False
    ) -> ModelResult:
        """Searches for `effort` deterministic seconds at most."""
        if not any_solution:
            self._objective.minimize()
        linearization = _SIMPLE_LP if self._objective.needs_lp else _NO_LP
        if full_lp:
            linearization = _FULL_LP
        solver, status = _run_cp_sat(self._model, self._budget, effort, linearization)
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return ModelResult(None, proven=status == cp_model.INFEASIBLE)
        bound = self._objective.as_cost(solver.best_objective_bound)
        return ModelResult(self._read_choices(solver), status == cp_model.OPTIMAL, bound)

    def _read_choices(self, solver: cp_model.CpSolver) -> dict[int, Choice]:
        choices = {}
        for index, alternatives in self._alternatives.items():
            task = self._problem.tasks[index]
            shifts = [solver.value(shift) for shift in self._shifts[index]]
            for alternative, chosen, slots in alternatives:
                if solver.boolean_value(chosen):
                    options = [
                        option for option, flag in chain(*slots) if solver.boolean_value(flag)
                    ]
                    choices[index] = self._problem.choose(task, alternative, options, shifts)
        return choices

    def _always_held(self, task: int) -> dict[PiecePosition, int]:
        """The positions at which some piece holds in every solution, with how many there are."""
        never_empty = Counter(
            free.position for free in self._pieces[task] if free.holds is free.chosen
        )
        counts = {}
        for position, count in never_empty.items():
            ways = 0
            for _, _, slots in self._alternatives[task]:
                # An alternative that lacks the slot is one more way, with no piece there.
                ways += len(slots[position.slot]) if position.slot < len(slots) else 1
            if count == ways:
                counts[position] = count
        return counts

    def _new_flag(self, hint: bool | None = None) -> cp_model.IntVar:
        flag = self._model.new_bool_var("")
        if hint is not None:
            self._model.add_hint(flag, hint)
        return flag

    def _add_task(self, free: FreeTask) -> None:
        model = self._model
        shifts = [model.new_int_var(low, high, "") for low, high in zip(*free.ranges, strict=True)]
        self._shifts[free.task] = shifts
        if free.hint:
            for shift, value in zip(shifts, free.hint.shifts, strict=True):
                model.add_hint(shift, value)
        events = self._problem.tasks[free.task].events
        self._objective.add_task(events, shifts, free.ranges, free.alternatives)
        for alternative in free.alternatives:
            if ranges := narrowed(free.ranges, alternative.links):
                self._add_alternative(free, alternative, ranges)
        flags = [chosen for _, chosen, _ in self._alternatives[free.task]]
        if free.optional:
            is_left_out = self._new_flag(hint=free.hint is None)
            self._objective.add_absence(is_left_out)
            flags.append(is_left_out)
        model.add_exactly_one(flags)
        self._add_links(free.task)

    def _add_links(self, task: int) -> None:
        """A link holds where its alternative is chosen; always, if all alternatives have it."""
        shifts, alternatives = self._shifts[task], self._alternatives[task]
        flags_by_link: defaultdict[Link, list[cp_model.IntVar]] = defaultdict(list)
        for alternative, chosen, _ in alternatives:
            for link in dict.fromkeys(alternative.links):
                flags_by_link[link].append(chosen)
        for link, flags in flags_by_link.items():
            is_kept = shifts[link.after] - shifts[link.before] >= link.least
            if len(flags) == len(alternatives):
                self._model.add(is_kept)
            else:
                for flag in flags:
                    self._model.add(is_kept).only_enforce_if(flag)

    def _add_alternative(self, free: FreeTask, alternative: Alternative, ranges: Ranges) -> None:
        hinted = free.hint.options if free.hint else ()
        chosen = self._new_flag(hint=bool(hinted) and hinted[0] in alternative.slots[0])
        slots = []
        pieces: list[ModelPiece] = []
        for number, options in enumerate(alternative.slots):
            with_room = []
            for option in options:
                flag = chosen if len(options) == 1 else self._new_flag(hint=option in hinted)
                option_pieces = self._add_option(free.task, number, option, flag, ranges)
                if option_pieces is not None:
                    pieces += option_pieces
                    with_room.append((option, flag))
            if len(options) > 1:
                self._model.add_exactly_one([~chosen, *(flag for _, flag in with_room)])
            slots.append(with_room)
        self._objective.add_changes(alternative.changes, chosen)
        for option, flag in chain(*slots):
            self._objective.add_changes(option.changes, flag)
        self._alternatives[free.task].append(_ModelAlternative(alternative, chosen, slots))
        self._pieces[free.task] += pieces
        if alternative.excuses:
            self._separation.keep_from_itself(pieces, alternative.excuses)

    def _add_option(
        self, task: int, slot: int, option: Option, chosen: cp_model.IntVar, ranges: Ranges
    ) -> list[ModelPiece] | None:
        """None if the option has no room."""
        pieces = []
        for number, piece in enumerate(option.pieces):
            position = PiecePosition(task, slot, number)
            holds = self._holds(task, piece, chosen, ranges)
            free = ModelPiece(piece, position, chosen, holds, ranges, ranges.reach(piece))
            if not self._separation.keep_clear_of_bookings(free):
                self._model.add_bool_or([~chosen])
                return None
            pieces.append(free)
        return pieces

    def _holds(
        self, task: int, piece: Piece, chosen: cp_model.IntVar, ranges: Ranges
    ) -> cp_model.IntVar:
        """Whether the piece claims anything. A stay does not if it ends before it begins."""
        planned_length = piece.end.time - piece.begin.time + piece.shape.longest
        if piece.begin.event == piece.end.event:
            if planned_length > 0 or not piece.shape.claims:
                return chosen
            return self._model.new_constant(0)
        least_length = piece.end.at(ranges.low) - piece.begin.at(ranges.high) + piece.shape.longest
        if least_length > 0:
            return chosen
        holds = self._new_flag()
        shifts = self._shifts[task]
        growth = shift_of(piece.end, shifts) - shift_of(piece.begin, shifts)
        empty_up_to = -planned_length // SECOND
        self._model.add(growth <= empty_up_to).only_enforce_if([chosen, ~holds])
        self._model.add(growth > empty_up_to).only_enforce_if(holds)
        self._model.add_implication(holds, chosen)
        return holds


def _run_cp_sat(
    model: cp_model.CpModel, budget: Budget, effort: float, linearization: int
) -> tuple[cp_model.CpSolver, cp_model.CpSolverStatus]:
    """With the same result on every machine. The work is counted in the budget."""
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1  # more would make the result depend on their timing
    solver.parameters.max_deterministic_time = effort
    solver.parameters.max_time_in_seconds = budget.remaining()
    solver.parameters.catch_sigint_signal = False
    solver.parameters.linearization_level = linearization
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.symmetry_level = 0
    solver.parameters.max_presolve_iterations = 1
    status = _solve_interruptibly(solver, model)
    size = len(model.proto.constraints)
    budget.work += solver.deterministic_time + (size + _CONSTRAINTS_TO_START) * _WORK_PER_CONSTRAINT
    if status == cp_model.MODEL_INVALID:
        raise ValueError(model.validate())
    return solver, status


def _solve_interruptibly(
    solver: cp_model.CpSolver, model: cp_model.CpModel
) -> cp_model.CpSolverStatus:
    """Solves in a thread, so that Ctrl-C gets through at once."""
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(solver.solve, model)
        try:
            while not wait([running], 0.2).done:
                pass
        finally:
            while not running.done():
                solver.stop_search()
                wait([running], 0.05)
        return running.result()
