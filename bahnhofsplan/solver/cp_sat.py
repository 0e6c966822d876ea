"""Runs CP-SAT within the budget, with the same result on every machine."""

from concurrent.futures import ThreadPoolExecutor, wait

from ortools.sat.python import cp_model

from bahnhofsplan.solver.budget import Budget

_WORK_PER_CONSTRAINT = 2e-5  # building and loading, in deterministic seconds


def run(
    model: cp_model.CpModel, budget: Budget, effort: float, linearization: int
) -> tuple[cp_model.CpSolver, cp_model.CpSolverStatus]:
    """Searches for `effort` deterministic seconds at most."""
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1  # more would make the result depend on their timing
    solver.parameters.max_deterministic_time = effort
    solver.parameters.max_time_in_seconds = budget.remaining()
    solver.parameters.catch_sigint_signal = False
    solver.parameters.linearization_level = linearization
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.symmetry_level = 0
    solver.parameters.max_presolve_iterations = 1
    status = _interruptibly(solver, model)
    size = len(model.proto.constraints)
    budget.work += solver.deterministic_time + (size + 200) * _WORK_PER_CONSTRAINT
    if status == cp_model.MODEL_INVALID:
        raise ValueError(model.validate())
    return solver, status


def _interruptibly(solver: cp_model.CpSolver, model: cp_model.CpModel) -> cp_model.CpSolverStatus:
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
