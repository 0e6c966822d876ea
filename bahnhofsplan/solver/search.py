"""The search: a quick first timetable, then improvement and proof by turns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import inf

from bahnhofsplan.solver.budget import Budget, OutOfTimeError
from bahnhofsplan.solver.problem import SHIFT_COST, Choice, SolverProblem
from bahnhofsplan.solver.refutation import Refutation
from bahnhofsplan.solver.rolling import Rolling
from bahnhofsplan.solver.status import Listener, Progress, Status
from bahnhofsplan.solver.subproblems import Subproblems

_BETWEEN_REPORTS = 0.1  # seconds
_SHARE_OF_PROBES = 0.2  # of all work, while a task has no place
_FIRST_EFFORT = 0.25
_FIRST_CREDIT = 0.001  # for each task
_SHARE_OF_PROOF, _SHARE_WHEN_STUCK = 0.25, 0.5  # of the work on improvement


@dataclass(frozen=True, slots=True)
class Outcome:
    status: Status
    choices: Mapping[int, Choice] = field(default_factory=dict)  # by task; all of them, or none
    weighted_shift: int = 0
    bound: int = 0
    culprits: tuple[int, ...] = ()  # tasks that cannot all hold, or else that found no place
    interrupted: bool = False

    @property
    def is_solved(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.FEASIBLE)


def search(
    problem: SolverProblem,
    budget: Budget,
    listener: Listener | None = None,
    any_solution: bool = False,
    start: Mapping[int, Choice] | None = None,
) -> Outcome:
    """The best that the time allows. Ctrl-C ends the search as the time limit does."""
    run = _Search(problem, budget, listener, start or {})
    try:
        run.run(any_solution)
    except OutOfTimeError:
        pass
    except KeyboardInterrupt:
        return run.outcome(interrupted=True)
    return run.outcome(interrupted=False)


class _Search:
    def __init__(
        self,
        problem: SolverProblem,
        budget: Budget,
        listener: Listener | None,
        start: Mapping[int, Choice],
    ) -> None:
        self._problem, self._budget, self._listener = problem, budget, listener
        self._parts = Subproblems(problem, budget)
        self._refutation = Refutation(problem, budget)
        self._rolling = Rolling(problem, budget, self._report, start)
        self._bound, self._next_report = 0, 0.0
        self._effort = _FIRST_EFFORT  # that the proof may spend on one part
        self._probed = 0.0  # the work spent on probes
        # The work that the proof may do before improvement has its turn.
        self._credit = max(_FIRST_EFFORT, _FIRST_CREDIT * len(problem.tasks))

    def run(self, any_solution: bool) -> None:
        """A hasty timetable first, which is there if time runs out, and then a careful one.

        If the hasty one is incomplete, there may be none at all, which is often quick to prove.
        """
        self._rolling.start()
        while self._rolling.missing and self._credit > 0 and self._prove():
            if self._is_done(any_solution):
                break
        if not self._is_done(any_solution):
            self._start_carefully()
        while not self._is_done(any_solution):
            if self._probe():
                continue
            if self._credit > 0 and self._prove():
                continue
            if self._credit > self._effort or not self._improve():
                self._effort, self._credit = self._effort * 2, max(self._credit, _FIRST_EFFORT)
        self._refutation.narrow()

    def _start_carefully(self) -> None:
        careful = Rolling(self._problem, self._budget, self._report, {})
        try:
            careful.start(mend=True)
        except (OutOfTimeError, KeyboardInterrupt):
            # Placing the rest hastily takes a moment, and saves the work done so far.
            careful = Rolling(self._problem, Budget(inf), lambda: None, careful.best)
            careful.start()
            raise
        finally:
            self._rolling = min(careful, self._rolling, key=lambda own: own.standing)

    def _probe(self) -> bool:
        work = self._budget.work
        if self._probed > work * _SHARE_OF_PROBES:
            return False
        is_busy = self._refutation.probe(self._rolling.missing)
        self._probed += self._budget.work - work
        return is_busy

    def _prove(self) -> bool:
        work = self._budget.work
        is_busy = self._parts.advance(self._rolling.best, self._effort)
        self._credit -= self._budget.work - work
        self._bound, self._refutation.impossible = self._parts.bound, self._parts.impossible
        return is_busy

    def _improve(self) -> bool:
        work = self._budget.work
        is_busy = self._rolling.step(self._parts.is_settled)
        share = _SHARE_WHEN_STUCK if self._rolling.is_stuck else _SHARE_OF_PROOF
        self._credit += (self._budget.work - work) * share
        return is_busy

    def outcome(self, interrupted: bool) -> Outcome:
        if self._refutation.impossible:
            return Outcome(Status.INFEASIBLE, culprits=tuple(self._refutation.impossible))
        choices = self._parts.optimum or self._rolling.best
        if len(choices) < len(self._problem.tasks):
            missing = () if interrupted else tuple(self._rolling.missing)
            return Outcome(Status.UNKNOWN, culprits=missing, interrupted=interrupted)
        cost = sum(choice.cost for choice in choices.values())
        bound = cost if choices is not self._rolling.best else self._bound
        status = Status.OPTIMAL if cost == bound else Status.FEASIBLE
        return Outcome(status, choices, cost // SHIFT_COST, bound // SHIFT_COST, (), interrupted)

    def _is_done(self, any_solution: bool) -> bool:
        missing, cost = self._rolling.standing
        is_good_enough = not missing and (any_solution or cost == self._bound)
        if is_good_enough or self._refutation.impossible or self._parts.optimum is not None:
            return True
        self._budget.remaining()
        self._report()
        return False

    def _report(self) -> None:
        elapsed = self._budget.elapsed
        if self._listener and elapsed >= self._next_report:
            self._next_report = elapsed + _BETWEEN_REPORTS
            missing, cost = self._rolling.standing
            self._listener(
                Progress(elapsed, missing, cost // SHIFT_COST, self._bound // SHIFT_COST)
            )
