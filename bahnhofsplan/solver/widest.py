"""Makes the smallest buffer as large as it can be, and then the shift as small."""

from dataclasses import replace

from bahnhofsplan.core.clock import SECOND
from bahnhofsplan.solver.budget import Budget
from bahnhofsplan.solver.problem import SolverProblem
from bahnhofsplan.solver.search import Outcome, search
from bahnhofsplan.solver.status import Listener, Status

MOST_BUFFER = 3600  # seconds; trains further apart than this do not affect each other
_FIRST_STEP = 8
_SHARE_OF_ONE_TRY, _SHARE_OF_ALL_TRIES = 0.2, 0.7


def widest_buffer(
    problem: SolverProblem, budget: Budget, listener: Listener | None
) -> tuple[Outcome, int, bool]:
    """The outcome, the buffer that it keeps, and whether no whole second more is possible."""
    best = search(problem, budget, listener, any_solution=True)
    kept = problem.buffer
    if not best.is_solved or best.interrupted:
        return best, kept, False
    too_much, is_proven, step = MOST_BUFFER + 1, True, _FIRST_STEP
    while kept // SECOND + 1 < too_much:
        if budget.elapsed > budget.seconds * _SHARE_OF_ALL_TRIES:
            is_proven = False
            break
        tried = min(kept // SECOND + step, (kept // SECOND + too_much) // 2)
        share = budget.part(budget.seconds * _SHARE_OF_ONE_TRY)
        outcome = search(
            replace(problem, buffer=tried * SECOND), share, listener, any_solution=True
        )
        if outcome.is_solved:
            best, kept, step = outcome, tried * SECOND, step * 2
        else:
            too_much, is_proven = tried, outcome.status is Status.INFEASIBLE
        if outcome.interrupted:
            return replace(best, interrupted=True), kept, False
    final = search(replace(problem, buffer=kept), budget, listener, start=best.choices)
    return final, kept, is_proven
