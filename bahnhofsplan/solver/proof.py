"""Proves that no timetable is cheaper, or that there is none and which tasks are to blame.

The proof goes by independent subproblems (Standley, Finding optimal solutions to cooperative
pathfinding problems, AAAI 2010). Each is solved as if the others were not there, and those whose
solutions collide are merged. The sum of their costs is always a lower bound; once none collide,
it is the optimum.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from bahnhofsplan.solver.bookings import Bookings, book_fixed_tasks
from bahnhofsplan.solver.budget import Budget
from bahnhofsplan.solver.insertion import Inserter
from bahnhofsplan.solver.model import FreeTask, Model, ModelResult
from bahnhofsplan.solver.problem import Choice, SolverProblem, total_cost
from bahnhofsplan.solver.spacing import ranges_of

_PAIRS_PER_EFFORT = 100_000  # pairs of options that a model may have, per deterministic second
_MOST_PAIRS = 1_500_000
_PROBE_EFFORT = 2.0
_FIRST_PROBE_SIZE = 4  # tasks


@dataclass(eq=False)
class Subproblem:
    """Tasks that are solved together, without regard to the other movable ones."""

    tasks: list[int]
    bound: int = 0  # they cannot cost less
    solved: bool = False
    effort: float = 0.0  # the most that was spent on it in vain
    tries: int = 0

    def cost_in(self, choices: Mapping[int, Choice]) -> int | None:
        """None if one of its tasks has no place there."""
        cost = 0
        for task in self.tasks:
            if task not in choices:
                return None
            cost += choices[task].cost
        return cost

    def choices_in(self, choices: Mapping[int, Choice]) -> dict[int, Choice]:
        return {task: choices[task] for task in self.tasks}


class Proof:
    """The subproblems, which begin as one for each task. `best` is the best timetable so far."""

    def __init__(self, problem: SolverProblem, budget: Budget) -> None:
        self._problem = problem
        self._budget = budget
        self._fixed = book_fixed_tasks(problem)
        self._solutions = Bookings(problem)  # of the solved subproblems, which never collide
        self._subproblem_of = {task: Subproblem([task]) for task in problem.movable}
        self.impossible: list[int] = []  # tasks that cannot all hold

    @property
    def _subproblems(self) -> list[Subproblem]:
        return list(dict.fromkeys(self._subproblem_of.values()))

    @property
    def bound(self) -> int:
        """No timetable costs less."""
        return sum(subproblem.bound for subproblem in self._subproblems)

    @property
    def optimum(self) -> dict[int, Choice] | None:
        """The best timetable there is, once the proof is complete."""
        if all(subproblem.solved for subproblem in self._subproblems):
            return self._fixed.choices | self._solutions.choices
        return None

    def is_settled(self, task: int, best: Mapping[int, Choice]) -> bool:
        """Whether the task's subproblem is placed as cheaply as it can be."""
        subproblem = self._subproblem_of[task]
        return subproblem.cost_in(best) == subproblem.bound

    def advance(self, best: Mapping[int, Choice], effort: float) -> bool:
        """Solves the smallest subproblems until one takes work; False if each needs more effort."""
        waiting = [
            subproblem
            for subproblem in self._subproblems
            if not subproblem.solved and subproblem.effort < effort
        ]
        waiting.sort(key=lambda subproblem: self._rank(subproblem, best))
        work_before = self._budget.work
        for subproblem in waiting:
            self._try(subproblem, best, effort)
            if self._budget.work > work_before:
                break
        return bool(waiting)

    def _rank(self, subproblem: Subproblem, best: Mapping[int, Choice]) -> tuple[bool, bool, int]:
        """Single tasks come first, then those for which no place is known: there may be none."""
        is_placed = subproblem.cost_in(best) is not None
        if len(subproblem.tasks) == 1:
            return False, is_placed, 0
        return True, is_placed, sum(self._problem.tasks[task].size for task in subproblem.tasks)

    def _try(self, subproblem: Subproblem, best: Mapping[int, Choice], effort: float) -> None:
        self._budget.check()
        subproblem.effort = effort
        subproblem.tries += 1
        result = self._solve(subproblem, best, effort)
        if result.choices is None:
            if result.proven:
                self.impossible = [*self._fixed.choices, *subproblem.tasks]
        elif result.proven:
            choices = result.choices
            subproblem.bound = total_cost(choices.values())
            if subproblem.cost_in(best) == subproblem.bound:
                # The best timetable's choices agree with each other, so fewer subproblems merge.
                choices = subproblem.choices_in(best)
            self._book_or_merge(subproblem, choices)
        else:
            subproblem.bound = max(subproblem.bound, result.bound)

    def _solve(
        self, subproblem: Subproblem, best: Mapping[int, Choice], effort: float
    ) -> ModelResult:
        tasks = self._problem.tasks
        cost = subproblem.cost_in(best)
        if cost == subproblem.bound:
            return ModelResult(subproblem.choices_in(best), proven=True)
        if len(subproblem.tasks) == 1:
            (only,) = subproblem.tasks
            alone = Inserter(self._fixed, tasks[only]).best()
            if alone and not alone.cost:
                return ModelResult({only: alone}, proven=True)
        if not _is_affordable(self._problem, subproblem.tasks, effort):
            return ModelResult(None, proven=False)
        free = []
        for index in subproblem.tasks:
            task = tasks[index]
            free.append(FreeTask(index, task.alternatives, ranges_of(task, cost), best.get(index)))
        # Some contradictions show only in the linear relaxation, which slows all else.
        full_lp = cost is None and subproblem.tries % 2 == 0
        return Model(self._fixed, free, self._budget).solve(effort, full_lp=full_lp)

    def _book_or_merge(self, subproblem: Subproblem, choices: Mapping[int, Choice]) -> None:
        """Books its solution, unless that collides with the solution of another."""
        in_the_way: set[int] = set()
        for choice in choices.values():
            in_the_way |= self._solutions.in_the_way(choice)
        if not in_the_way:
            for task, choice in choices.items():
                self._solutions.add(task, choice)
            subproblem.solved = True
            return
        # One at a time: the merged subproblem may well keep clear of the other rivals.
        rivals = [self._subproblem_of[task] for task in sorted(in_the_way)]
        smallest = min(rivals, key=lambda rival: len(rival.tasks))
        tasks = sorted(subproblem.tasks + smallest.tasks)
        merged = Subproblem(tasks, subproblem.bound + smallest.bound)
        for task in tasks:
            self._solutions.remove(task)
            self._subproblem_of[task] = merged


class CulpritSearch:
    """Finds a small set of tasks that cannot all hold."""

    def __init__(self, problem: SolverProblem, budget: Budget) -> None:
        self._problem = problem
        self._budget = budget
        self._sizes: dict[int, int] = {}  # how many tasks to try next around each
        self.impossible: list[int] = []

    def probe(self, missing: Sequence[int]) -> bool:
        """Tries a task that has found no place, with ever more neighbours and nothing else.

        False if no such try is left.
        """
        for centre in sorted(missing, key=self._next_size):
            size = self._next_size(centre)
            near = self._nearest(centre)[:size]
            if len(near) == size and _is_affordable(self._problem, near, _PROBE_EFFORT):
                self._sizes[centre] = size * 3 // 2
                tasks = [*book_fixed_tasks(self._problem).choices, *near]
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

    def _next_size(self, task: int) -> int:
        return self._sizes.get(task, _FIRST_PROBE_SIZE)

    def _nearest(self, centre: int) -> list[int]:
        """The movable tasks that may meet this one, the nearest in time first."""
        problem, tasks = self._problem, self._problem.tasks
        related = [index for index in problem.movable if tasks[centre].may_meet(tasks[index])]
        time = tasks[centre].time
        return sorted(related, key=lambda index: problem.time_between(tasks[index].time, time))

    def _is_impossible(self, among: list[int]) -> bool:
        free = []
        for index in among:
            task = self._problem.tasks[index]
            if task.events:
                free.append(FreeTask(index, task.alternatives, ranges_of(task)))
        model = Model(book_fixed_tasks(self._problem, among), free, self._budget)
        result = model.solve(_PROBE_EFFORT, any_solution=True, full_lp=True)
        return result.proven and result.choices is None


def _is_affordable(problem: SolverProblem, tasks: Collection[int], effort: float) -> bool:
    """Whether a model with all alternatives of these tasks is worth building."""
    sizes = [problem.tasks[task].size for task in tasks]
    pairs = (sum(sizes) ** 2 - sum(size**2 for size in sizes)) // 2
    return pairs <= min(effort * _PAIRS_PER_EFFORT, _MOST_PAIRS)
