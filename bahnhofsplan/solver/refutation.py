"""Finds a small set of tasks that cannot all hold."""

from collections.abc import Sequence

from bahnhofsplan.solver.budget import Budget
from bahnhofsplan.solver.model import Free, Model
from bahnhofsplan.solver.problem import SolverProblem
from bahnhofsplan.solver.spacing import ranges_of
from bahnhofsplan.solver.subproblems import given_tasks, is_affordable

_EFFORT = 2.0
_FIRST_SIZE = 4


class Refutation:
    def __init__(self, problem: SolverProblem, budget: Budget) -> None:
        self._problem, self._budget = problem, budget
        self._sizes: dict[int, int] = {}  # how many tasks to try next around each
        self.impossible: list[int] = []

    def probe(self, missing: Sequence[int]) -> bool:
        """Tries a task that has found no place, with ever more neighbours and nothing else.

        False if no such try is left.
        """
        for seed in sorted(missing, key=lambda task: self._sizes.setdefault(task, _FIRST_SIZE)):
            size = self._sizes[seed]
            near = self._nearest(seed)[:size]
            if len(near) == size and is_affordable(self._problem, near, _EFFORT):
                self._sizes[seed] = size * 3 // 2
                tasks = [*given_tasks(self._problem).choices, *near]
                if self._is_impossible(tasks):
                    self.impossible = tasks
                return True
        return False

    def narrow(self) -> None:
        """Drops from the impossible set each task without which it is still impossible."""
        for task in list(self.impossible):
            rest = [other for other in self.impossible if other != task]
            if self._is_impossible(rest):
                self.impossible = rest

    def _nearest(self, seed: int) -> list[int]:
        tasks, period = self._problem.tasks, self._problem.period

        def distance(index: int) -> int:
            apart = (tasks[index].time - tasks[seed].time) % period
            return min(apart, period - apart)

        ground = tasks[seed].resources
        related = (
            i for i, t in enumerate(tasks) if t.events and not ground.isdisjoint(t.resources)
        )
        return sorted(related, key=distance)

    def _is_impossible(self, among: list[int]) -> bool:
        tasks = ((index, self._problem.tasks[index]) for index in among)
        free = [Free(i, task.alternatives, ranges_of(task)) for i, task in tasks if task.events]
        model = Model(given_tasks(self._problem, among), free, self._budget)
        answer = model.solve(_EFFORT, any_solution=True, full_lp=True)
        return answer.proven and answer.choices is None
