"""Makes a first timetable, and improves it by freeing a few neighbouring tasks at a time.

A sweep goes once through the day, with a step around each task that could be placed better.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from bahnhofsplan.solver.bookings import book_fixed_tasks
from bahnhofsplan.solver.budget import Budget
from bahnhofsplan.solver.insertion import Inserter
from bahnhofsplan.solver.model import Model
from bahnhofsplan.solver.neighbourhood import Neighbourhood
from bahnhofsplan.solver.problem import SHIFT_COST, Choice, SolverProblem, Task, total_cost

_FIRST_EFFORT, _MOST_EFFORT = 0.02, 0.4  # of one step
_PATIENCE = 8  # pulling forward ends when so many tasks in a row have gained nothing
_SMALL_GAIN = 0.005  # the share of the cost that a sweep must save
_FEWEST_TASKS, _MOST_TASKS = 4, 30  # in one step
_NARROW_DELAY, _FIRST_WIDE_DELAY, _MOST_WIDE_DELAY = 30, 400, 3600  # seconds
_SWEEPS_IN_A_ROUND = 4  # only the last looks at tasks that are changed but not shifted

# Whether a task is known to be placed as well as it can be, among these choices.
IsSettled = Callable[[int, Mapping[int, Choice]], bool]


class Score(NamedTuple):
    """How good a timetable is; the lower, the better."""

    missing: int  # tasks that have no place
    cost: int  # of the others


@dataclass(slots=True)
class _StepKind:
    """The less a step lets tasks move, the more of them it can afford to free."""

    size: float  # how many tasks it frees
    most_delay: int  # the seconds by which it may delay an event further


class Improver:
    """Holds the best timetable so far, and makes it better step by step."""

    def __init__(
        self,
        problem: SolverProblem,
        budget: Budget,
        report: Callable[[], None],
        start: Mapping[int, Choice],
    ) -> None:
        self._problem = problem
        self._budget = budget
        self._report = report
        self._movable = sorted(problem.movable, key=lambda index: problem.tasks[index].time)
        self._bookings = book_fixed_tasks(problem)
        for task, choice in start.items():
            if problem.tasks[task].events:
                self._bookings.add(task, choice)
        self._neighbourhood = Neighbourhood(self._bookings)
        self._random = Random(0)
        self._effort = _FIRST_EFFORT
        self._wide_step = _StepKind(5.0, _FIRST_WIDE_DELAY)
        self._narrow_step = _StepKind(8.0, _NARROW_DELAY)
        self._sweeps = 0
        self._to_visit: list[int] = []  # in this sweep
        self._score_before_sweep: Score | None = None
        self.is_stuck = False  # the last sweep gained next to nothing
        # A copy that is replaced in one step, so that an interruption never finds it half done.
        self.best: dict[int, Choice] = dict(self._bookings.choices)

    @property
    def missing(self) -> list[int]:
        """The tasks that have no place."""
        return [task for task in self._movable if task not in self.best]

    @property
    def score(self) -> Score:
        return self._score_of(self.best)

    def _score_of(self, choices: Mapping[int, Choice]) -> Score:
        return Score(len(self._problem.tasks) - len(choices), total_cost(choices.values()))

    def start(self, *, mend: bool = False) -> None:
        """Places the tasks first come, first served; those that cannot wait go first.

        With `mend`, each delay is made as small as it can be at once,
        before later tasks queue up behind it.
        """
        tasks = self._problem.tasks
        for index in sorted(self.missing, key=lambda index: _can_wait(tasks[index])):
            self._budget.check()
            choice = self._insert(index)
            if mend and (not choice or choice.cost >= SHIFT_COST):
                placed = [task for task in self._movable if task in self.best]
                self._improve_around(index, placed, self._wide_step)
            self._report()

    def step(self, is_settled: IsSettled) -> bool:
        """Improves around the next task of the day that costs anything; False if there is none."""
        self._to_visit = self._improvable(self._to_visit, is_settled)
        if not self._to_visit:
            self._begin_sweep(is_settled)
        if not self._to_visit:
            return False
        centre = self._to_visit.pop(0)
        is_narrow = centre in self.best and self._random.random() < 0.5
        kind = self._narrow_step if is_narrow else self._wide_step
        freed = self._improve_around(centre, self._movable, kind)
        nearer_half = freed[: len(freed) // 2]
        self._to_visit = [task for task in self._to_visit if task not in nearer_half]
        self._pull_forward(centre)
        return True

    def _insert(self, index: int, known: Choice | None = None) -> Choice | None:
        choice = Inserter(self._bookings, self._problem.tasks[index]).best(known)
        if choice:
            self._bookings.add(index, choice)
            self.best[index] = choice
        return choice

    def _improvable(self, tasks: list[int], is_settled: IsSettled) -> list[int]:
        improvable = []
        for task in tasks:
            present = self.best.get(task)
            if present is None or (present.cost > 0 and not is_settled(task, self.best)):
                improvable.append(task)
        return improvable

    def _begin_sweep(self, is_settled: IsSettled) -> None:
        """While tasks have no place, a sweep looks only at them. Steps grow as gains dwindle."""
        score, before = self.score, self._score_before_sweep
        self._sweeps += 1
        self._to_visit = self.missing or self._improvable(self._movable, is_settled)
        if not score.missing and self._sweeps % _SWEEPS_IN_A_ROUND:
            shifted = [task for task in self._to_visit if self.best[task].cost >= SHIFT_COST]
            self._to_visit = shifted or self._to_visit
        if before is not None:
            saved_little = score.cost >= before.cost * (1 - _SMALL_GAIN)
            self.is_stuck = score.missing == before.missing and saved_little
            if self.is_stuck:
                self._effort = min(self._effort * 2.5, _MOST_EFFORT)
                wide = self._wide_step
                wide.most_delay = min(wide.most_delay * 3 // 2, _MOST_WIDE_DELAY)
        self._score_before_sweep = score

    def _pull_forward(self, centre: int) -> None:
        """Lets the tasks that follow use the room that a step has made, one at a time."""
        patience = _PATIENCE
        for index in self._movable[self._movable.index(centre) + 1 :]:
            present = self.best.get(index)
            if present and not present.cost:
                continue
            self._bookings.remove(index)
            if self._insert(index, present) is present:
                patience -= 1
            else:
                patience = _PATIENCE
            if not patience:
                return
            self._budget.check()

    def _improve_around(self, centre: int, among: list[int], kind: _StepKind) -> list[int]:
        """One step. Returns the tasks that it has freed, the nearest first."""
        tasks = self._neighbourhood.around(centre, among, round(kind.size))
        old = {}
        for task in tasks:
            if choice := self._bookings.remove(task):
                old[task] = choice
        cost = total_cost(old.values()) if len(old) == len(tasks) else None
        free = [
            self._neighbourhood.free(task, old.get(task), cost, kind.most_delay) for task in tasks
        ]
        work_before = self._budget.work
        result = Model(self._bookings, free, self._budget).solve(2 * self._effort)
        new = result.choices
        if new is None or self._score_of(new) > self._score_of(old):
            new = old
        for task, choice in new.items():
            self._bookings.add(task, choice)
        self.best = dict(self._bookings.choices)
        was_easy = result.proven and self._budget.work - work_before < self._effort
        kind.size *= 1.1 if was_easy else 0.92
        kind.size = min(max(kind.size, _FEWEST_TASKS), _MOST_TASKS)
        return tasks


def _can_wait(task: Task) -> bool:
    """Not if it is pinned, or holds something from a fixed time on."""
    if not (task.planned or task.alternatives):
        return True
    alternative = task.planned or task.alternatives[0]
    for option in alternative.best_options:
        for piece in option.pieces:
            event = piece.begin.event
            if event is None or not task.events[event].latest:
                return False
    return True
