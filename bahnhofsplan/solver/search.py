"""The search: a quick first timetable, then improvement and proof by turns.

Work and effort are counted in CP-SAT's deterministic seconds; see `budget`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from math import inf

from bahnhofsplan.core.clock import SECOND
from bahnhofsplan.solver.budget import Budget, OutOfTimeError
from bahnhofsplan.solver.improvement import Improver
from bahnhofsplan.solver.problem import SHIFT_COST, Choice, SolverProblem, total_cost
from bahnhofsplan.solver.proof import CulpritSearch, Proof
from bahnhofsplan.solver.solution import Listener, Progress, Status

_BETWEEN_REPORTS = 0.1  # seconds
_SHARE_OF_PROBES = 0.2  # of all work, while a task has no place
_FIRST_EFFORT = 0.25
_FIRST_CREDIT = 0.001  # for each task
_SHARE_OF_PROOF, _SHARE_WHEN_STUCK = 0.25, 0.5  # of the work on improvement

_MOST_BUFFER = 3600  # seconds; trains further apart than this do not affect each other
_FIRST_BUFFER_STEP = 8  # seconds
_SHARE_OF_ONE_BUFFER, _SHARE_OF_ALL_BUFFERS = 0.2, 0.7  # of the time limit


@dataclass(frozen=True, slots=True)
class Outcome:
    """What a search has found, in terms of tasks."""

    status: Status
    choices: Mapping[int, Choice] = field(default_factory=dict)  # by task; all of them, or none
    weighted_shift: int = 0
    bound: int = 0  # no timetable has less weighted shift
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
    searcher = _Search(problem, budget, listener, start or {})
    try:
        searcher.run(any_solution)
    except OutOfTimeError:
        pass
    except KeyboardInterrupt:
        return searcher.outcome(interrupted=True)
    return searcher.outcome(interrupted=False)


def search_widest_buffer(
    problem: SolverProblem, budget: Budget, listener: Listener | None
) -> tuple[Outcome, int, bool]:
    """Makes the smallest buffer as large as it can be, and then the shift as small.

    Returns the outcome, the buffer that it keeps, and whether no whole second more is possible.
    """
    best = search(problem, budget, listener, any_solution=True)
    buffer = problem.buffer
    if not best.is_solved or best.interrupted:
        return best, buffer, False
    # In seconds: steps that double, until halving the rest is the shorter step.
    enough, too_much = buffer // SECOND, _MOST_BUFFER + 1
    step = _FIRST_BUFFER_STEP
    is_proven = True
    while enough + 1 < too_much:
        if budget.elapsed > budget.seconds * _SHARE_OF_ALL_BUFFERS:
            is_proven = False
            break
        tried = min(enough + step, (enough + too_much) // 2)
        wider = replace(problem, buffer=tried * SECOND)
        share = budget.share(budget.seconds * _SHARE_OF_ONE_BUFFER)
        outcome = search(wider, share, listener, any_solution=True)
        if outcome.is_solved:
            best = outcome
            buffer = wider.buffer
            enough = tried
            step *= 2
        else:
            too_much = tried
            is_proven = outcome.status is Status.INFEASIBLE
        if outcome.interrupted:
            return replace(best, interrupted=True), buffer, False
    final = search(replace(problem, buffer=buffer), budget, listener, start=best.choices)
    return final, buffer, is_proven


class _Search:
    """Shares the work out among improvement, proof and the search for culprits."""

    def __init__(
        self,
        problem: SolverProblem,
        budget: Budget,
        listener: Listener | None,
        start: Mapping[int, Choice],
    ) -> None:
        self._problem = problem
        self._budget = budget
        self._listener = listener
        self._proof = Proof(problem, budget)
        self._culprits = CulpritSearch(problem, budget)
        self._improver = Improver(problem, budget, self._report, start)
        self._bound = 0
        self._next_report = 0.0
        self._effort = _FIRST_EFFORT  # that the proof may spend on one subproblem
        self._work_on_probes = 0.0
        # The work that the proof may do before improvement has its turn.
        self._credit = max(_FIRST_EFFORT, _FIRST_CREDIT * len(problem.tasks))

    def run(self, any_solution: bool) -> None:
        """A hasty timetable first, which is there if time runs out, and then a careful one.

        If the hasty one is incomplete, there may be none at all, which is often quick to prove.
        """
        self._improver.start()
        while self._improver.missing and self._credit > 0 and self._prove():
            if self._is_done(any_solution):
                break
        if not self._is_done(any_solution):
            self._start_carefully()
        while not self._is_done(any_solution):
            self._take_a_turn()
        self._culprits.narrow()

    def _start_carefully(self) -> None:
        careful = Improver(self._problem, self._budget, self._report, {})
        try:
            careful.start(mend=True)
        except (OutOfTimeError, KeyboardInterrupt):
            # Placing the rest hastily takes a moment, and saves the work done so far.
            careful = Improver(self._problem, Budget(inf), lambda: None, careful.best)
            careful.start()
            raise
        finally:
            if careful.score <= self._improver.score:
                self._improver = careful

    def _take_a_turn(self) -> None:
        """Each of `_probe`, `_prove` and `_improve` says whether it found anything to do."""
        if self._probe():
            return
        if self._credit > 0 and self._prove():
            return
        if self._credit <= self._effort and self._improve():
            return
        # The proof has credit that it cannot use, or nothing is left to improve: let it try harder.
        self._effort *= 2
        self._credit = max(self._credit, _FIRST_EFFORT)

    def _probe(self) -> bool:
        work_before = self._budget.work
        if self._work_on_probes > work_before * _SHARE_OF_PROBES:
            return False
        was_busy = self._culprits.probe(self._improver.missing)
        self._work_on_probes += self._budget.work - work_before
        return was_busy

    def _prove(self) -> bool:
        work_before = self._budget.work
        was_busy = self._proof.advance(self._improver.best, self._effort)
        self._credit -= self._budget.work - work_before
        self._bound = self._proof.bound
        self._culprits.impossible = self._proof.impossible
        return was_busy

    def _improve(self) -> bool:
        work_before = self._budget.work
        was_busy = self._improver.step(self._proof.is_settled)
        share = _SHARE_WHEN_STUCK if self._improver.is_stuck else _SHARE_OF_PROOF
        self._credit += (self._budget.work - work_before) * share
        return was_busy

    def outcome(self, interrupted: bool) -> Outcome:
        if self._culprits.impossible:
            return Outcome(Status.INFEASIBLE, culprits=tuple(self._culprits.impossible))
        optimum = self._proof.optimum
        choices = optimum or self._improver.best
        if len(choices) < len(self._problem.tasks):
            missing = () if interrupted else tuple(self._improver.missing)
            return Outcome(Status.UNKNOWN, culprits=missing, interrupted=interrupted)
        cost = total_cost(choices.values())
        bound = cost if optimum else self._bound
        status = Status.OPTIMAL if cost == bound else Status.FEASIBLE
        return Outcome(status, choices, cost // SHIFT_COST, bound // SHIFT_COST, (), interrupted)

    def _is_done(self, any_solution: bool) -> bool:
        """If not, this is also where the clock is read and progress is reported."""
        missing, cost = self._improver.score
        is_good_enough = not missing and (any_solution or cost == self._bound)
        if is_good_enough or self._culprits.impossible or self._proof.optimum is not None:
            return True
        self._budget.check()
        self._report()
        return False

    def _report(self) -> None:
        elapsed = self._budget.elapsed
        if self._listener and elapsed >= self._next_report:
            self._next_report = elapsed + _BETWEEN_REPORTS
            missing, cost = self._improver.score
            self._listener(
                Progress(elapsed, missing, cost // SHIFT_COST, self._bound // SHIFT_COST)
            )
