"""Improves a timetable by freeing a few neighbouring tasks at a time, rolling through the day."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from random import Random

from bahnhofsplan.solver.budget import Budget
from bahnhofsplan.solver.insertion import Inserter
from bahnhofsplan.solver.model import Model
from bahnhofsplan.solver.neighbourhood import Neighbourhood
from bahnhofsplan.solver.problem import SHIFT_COST, Choice, SolverProblem, Task
from bahnhofsplan.solver.subproblems import given_tasks

_FIRST_EFFORT, _MOST_EFFORT = 0.02, 0.4  # of one step
_PATIENCE = 8
_SMALL_GAIN = 0.005
_FEWEST_TASKS, _MOST_TASKS = 4, 30
_STIFF_MOVE, _FIRST_MOVE, _MOST_MOVE = 30, 400, 3600
_SWEEPS_IN_A_ROUND = 4  # only the last looks at tasks that are changed but not shifted

Settled = Callable[[int, Mapping[int, Choice]], bool]


@dataclass(slots=True)
class _StepSize:
    """A kind of step. The less it lets tasks move, the more of them it can afford to free."""

    size: float  # how many tasks it frees
    move: int  # the seconds by which it may delay an event further


class Rolling:
    def __init__(
        self,
        problem: SolverProblem,
        budget: Budget,
        report: Callable[[], None],
        start: Mapping[int, Choice],
    ) -> None:
        self._problem, self._budget, self._report = problem, budget, report
        self._timeline = given_tasks(problem)
        for task, choice in start.items():
            if problem.tasks[task].events:
                self._timeline.add(task, choice)
        self._neighbourhood = Neighbourhood(self._timeline)
        self._effort = _FIRST_EFFORT
        self._loose, self._stiff = _StepSize(5.0, _FIRST_MOVE), _StepSize(8.0, _STIFF_MOVE)
        self._random = Random(0)
        self._sweeps = 0
        self._seeds: list[int] = []
        self._last_sweep: tuple[int, int] | None = None
        self.is_stuck = False
        movable = [index for index, task in enumerate(problem.tasks) if task.events]
        self._movable = sorted(movable, key=lambda index: problem.tasks[index].time)
        # A copy that is replaced in one step, so that an interruption never finds it half done.
        self.best: dict[int, Choice] = dict(self._timeline.choices)

    @property
    def missing(self) -> list[int]:
        return [task for task in self._movable if task not in self.best]

    def start(self, *, mend: bool = False) -> None:
        """Places the tasks first come, first served; those that cannot wait go first.

        With `mend`, each delay is made as small as it can be at once,
        before later tasks queue up behind it.
        """
        tasks = self._problem.tasks
        for index in sorted(self.missing, key=lambda index: _can_wait(tasks[index])):
            self._budget.remaining()
            if choice := Inserter(self._timeline, tasks[index]).best():
                self._timeline.add(index, choice)
                self.best[index] = choice
            if mend and (not choice or choice.cost >= SHIFT_COST):
                self._improve(index, [i for i in self._movable if i in self.best], self._loose)
            self._report()

    @property
    def standing(self) -> tuple[int, int]:
        """How many tasks have no place, and what the others cost."""
        return len(self._problem.tasks) - len(self.best), _cost(self.best.values())

    def step(self, is_settled: Settled) -> bool:
        """Improves around the next task of the day that costs anything; False if there is none."""
        self._seeds = [task for task in self._seeds if self._is_open(task, is_settled)]
        if not self._seeds:
            self._begin_sweep(is_settled)
        if not self._seeds:
            return False
        seed = self._seeds.pop(0)
        is_stiff = seed in self.best and self._random.random() < 0.5
        tasks = self._improve(seed, self._movable, self._stiff if is_stiff else self._loose)
        covered = tasks[: len(tasks) // 2]
        self._seeds = [task for task in self._seeds if task not in covered]
        self._pull_forward(seed)
        return True

    def _is_open(self, task: int, is_settled: Settled) -> bool:
        now = self.best.get(task)
        return now is None or (now.cost > 0 and not is_settled(task, self.best))

    def _begin_sweep(self, is_settled: Settled) -> None:
        """While tasks have no place, a sweep looks only at them. Steps grow as gains dwindle."""
        missing, cost = self.missing, _cost(self.best.values())
        self._seeds = missing or [task for task in self._movable if self._is_open(task, is_settled)]
        self._sweeps += 1
        if not missing and self._sweeps % _SWEEPS_IN_A_ROUND:
            shifted = [task for task in self._seeds if self.best[task].cost >= SHIFT_COST]
            self._seeds = shifted or self._seeds
        if self._last_sweep:
            was_missing, old_cost = self._last_sweep
            self.is_stuck = len(missing) == was_missing and cost >= old_cost * (1 - _SMALL_GAIN)
            if self.is_stuck:
                self._effort = min(self._effort * 2.5, _MOST_EFFORT)
                self._loose.move = min(self._loose.move * 3 // 2, _MOST_MOVE)
        self._last_sweep = len(missing), cost

    def _pull_forward(self, seed: int) -> None:
        """Lets the tasks that follow use the room that a step has made, one at a time."""
        patience = _PATIENCE
        for index in self._movable[self._movable.index(seed) + 1 :]:
            now = self.best.get(index)
            if now and not now.cost:
                continue
            self._timeline.remove(index)
            found = Inserter(self._timeline, self._problem.tasks[index]).best(now)
            if found:
                self._timeline.add(index, found)
                self.best[index] = found
            patience = patience - 1 if found is now else _PATIENCE
            if not patience:
                return
            self._budget.remaining()

    def _improve(self, seed: int, among: list[int], kind: _StepSize) -> list[int]:
        """Returns the tasks that it has freed, the nearest first."""
        tasks = self._neighbourhood.around(seed, among, round(kind.size))
        old = {task: choice for task in tasks if (choice := self._timeline.remove(task))}
        cost = _cost(old.values()) if len(old) == len(tasks) else None
        free = [self._neighbourhood.free(task, old.get(task), cost, kind.move) for task in tasks]
        work = self._budget.work
        answer = Model(self._timeline, free, self._budget).solve(2 * self._effort)
        new = answer.choices
        if new is None or (-len(new), _cost(new.values())) > (-len(old), _cost(old.values())):
            new = old
        for task, choice in new.items():
            self._timeline.add(task, choice)
        self.best = dict(self._timeline.choices)
        growth = 1.1 if answer.proven and self._budget.work - work < self._effort else 0.92
        kind.size = min(max(kind.size * growth, _FEWEST_TASKS), _MOST_TASKS)
        return tasks


def _can_wait(task: Task) -> bool:
    """Not if it is pinned, or holds something from a fixed time on."""
    sample = [task.planned] if task.planned else task.alternatives[:1]
    pieces = (piece for each in sample for slot in each.slots for piece in slot[0].pieces)
    return all(p.begin.event is not None and task.events[p.begin.event].latest for p in pieces)


def _cost(choices: Iterable[Choice]) -> int:
    return sum(choice.cost for choice in choices)
