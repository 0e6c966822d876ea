"""Proof by independent parts (Standley, Finding optimal solutions to cooperative pathfinding
problems, AAAI 2010).

Each part is solved as if the others were not there, and parts whose solutions collide are merged.
The sum of the parts' costs is always a lower bound; once none collide, it is the optimum.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from bahnhofsplan.solver.bookings import Bookings
from bahnhofsplan.solver.budget import Budget
from bahnhofsplan.solver.insertion import Inserter
from bahnhofsplan.solver.model import Free, Model, ModelResult
from bahnhofsplan.solver.problem import Choice, SolverProblem
from bahnhofsplan.solver.spacing import ranges_of

_PAIRS_PER_EFFORT = 100_000  # pairs of options that a model may have, per deterministic second
_MOST_PAIRS = 1_500_000


@dataclass(eq=False)
class Subproblem:
    tasks: list[int]
    bound: int = 0
    solved: bool = False
    effort: float = 0.0  # the most that was spent on it in vain
    tries: int = 0


def given_tasks(problem: SolverProblem, among: Collection[int] | None = None) -> Bookings:
    """A timeline of the tasks that nothing can move."""
    timeline = Bookings(problem)
    for index, task in enumerate(problem.tasks):
        if not task.events and (among is None or index in among):
            only = task.alternatives[0]
            timeline.add(index, problem.choose(task, only, [slot[0] for slot in only.slots], ()))
    return timeline


def is_affordable(problem: SolverProblem, tasks: Collection[int], effort: float) -> bool:
    """Whether a model with all alternatives of these tasks is worth building."""
    sizes = [problem.tasks[task].size for task in tasks]
    pairs = (sum(sizes) ** 2 - sum(size**2 for size in sizes)) // 2
    return pairs <= min(effort * _PAIRS_PER_EFFORT, _MOST_PAIRS)


class Subproblems:
    def __init__(self, problem: SolverProblem, budget: Budget) -> None:
        self._problem, self._budget = problem, budget
        self._given = given_tasks(problem)
        self._solutions = Bookings(problem)  # of the solved parts, which never collide
        self._part_of = {i: Subproblem([i]) for i, task in enumerate(problem.tasks) if task.events}
        self.impossible: list[int] = []

    @property
    def parts(self) -> list[Subproblem]:
        return list(dict.fromkeys(self._part_of.values()))

    @property
    def bound(self) -> int:
        return sum(part.bound for part in self.parts)

    @property
    def optimum(self) -> dict[int, Choice] | None:
        if all(part.solved for part in self.parts):
            return self._given.choices | self._solutions.choices
        return None

    def is_settled(self, task: int, best: Mapping[int, Choice]) -> bool:
        """Whether the task's part is placed as cheaply as it can be."""
        part = self._part_of[task]
        return _cost(part.tasks, best) == part.bound

    def advance(self, best: Mapping[int, Choice], effort: float) -> bool:
        """Solves the smallest parts until one takes any work; False if each needs more effort."""
        waiting = [part for part in self.parts if not part.solved and part.effort < effort]
        work = self._budget.work
        waiting.sort(key=lambda part: self._urgency(part, best))
        for part in waiting:
            self._solve(part, best, effort)
            if self._budget.work > work:
                break
        return bool(waiting)

    def _urgency(self, part: Subproblem, best: Mapping[int, Choice]) -> tuple[bool, bool, int]:
        """Where no timetable is known, there may be none: that is worth knowing first."""
        is_placed = all(task in best for task in part.tasks)
        if len(part.tasks) == 1:
            return False, is_placed, 0
        return True, is_placed, sum(self._problem.tasks[task].size for task in part.tasks)

    def _solve(self, part: Subproblem, best: Mapping[int, Choice], effort: float) -> None:
        self._budget.remaining()
        part.effort, part.tries = effort, part.tries + 1
        answer = self._answer(part, best, effort)
        if answer.choices is None:
            if answer.proven:
                self.impossible = [*self._given.choices, *part.tasks]
        elif answer.proven:
            part.bound = sum(choice.cost for choice in answer.choices.values())
            # The best timetable's choices are known to agree with each other: fewer parts merge.
            is_met = _cost(part.tasks, best) == part.bound
            self._settle(
                part, {task: best[task] for task in part.tasks} if is_met else answer.choices
            )
        else:
            part.bound = max(part.bound, answer.bound)

    def _answer(self, part: Subproblem, best: Mapping[int, Choice], effort: float) -> ModelResult:
        cost = _cost(part.tasks, best)
        if cost == part.bound:
            return ModelResult({task: best[task] for task in part.tasks}, True)
        if len(part.tasks) == 1:
            alone = Inserter(self._given, self._problem.tasks[part.tasks[0]]).best()
            if alone and not alone.cost:
                return ModelResult({part.tasks[0]: alone}, True)
        free = [self._free(task, cost, best.get(task)) for task in part.tasks]
        if not is_affordable(self._problem, part.tasks, effort):
            return ModelResult(None, False)
        # Some contradictions show only in the linear relaxation, which slows all else.
        full_lp = cost is None and part.tries % 2 == 0
        return Model(self._given, free, self._budget).solve(effort, full_lp=full_lp)

    def _free(self, index: int, cost: int | None, hint: Choice | None) -> Free:
        task = self._problem.tasks[index]
        return Free(index, task.alternatives, ranges_of(task, cost), hint)

    def _settle(self, part: Subproblem, choices: Mapping[int, Choice]) -> None:
        rivals = {
            task for choice in choices.values() for task in self._solutions.in_the_way(choice)
        }
        if not rivals:
            for task, choice in choices.items():
                self._solutions.add(task, choice)
            part.solved = True
            return
        # One at a time: the merged part may well keep clear of the other rivals.
        other = min((self._part_of[task] for task in sorted(rivals)), key=lambda p: len(p.tasks))
        merged = Subproblem(sorted(part.tasks + other.tasks), part.bound + other.bound)
        for task in merged.tasks:
            self._solutions.remove(task)
            self._part_of[task] = merged


def _cost(tasks: list[int], choices: Mapping[int, Choice]) -> int | None:
    if all(task in choices for task in tasks):
        return sum(choices[task].cost for task in tasks)
    return None
