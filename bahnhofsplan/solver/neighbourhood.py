"""Which tasks one step of improvement frees, and which of their alternatives it looks at."""

from dataclasses import replace
from random import Random

from bahnhofsplan.core.clock import SECOND
from bahnhofsplan.solver.bookings import Bookings
from bahnhofsplan.solver.insertion import UNAFFORDABLE, Inserter
from bahnhofsplan.solver.model import FreeTask
from bahnhofsplan.solver.problem import Alternative, Choice, Option
from bahnhofsplan.solver.spacing import Ranges, ranges_of

_MOST_ALTERNATIVES = 5  # of a task
_MOST_OPTIONS = 2  # in a slot


class Neighbourhood:
    """Chooses partly by chance, so that steps differ; the seed is fixed, so that runs do not."""

    def __init__(self, bookings: Bookings) -> None:
        self._bookings = bookings
        self._problem = bookings.problem
        self._random = Random(0)

    def around(self, centre: int, among: list[int], size: int) -> list[int]:
        """A task, what keeps it from its planned time, and tasks near it in time and place."""
        tasks = self._problem.tasks
        by_present_times = self._random.random() < 0.5

        def time_of(index: int) -> int:
            present = self._bookings.choices.get(index)
            if present and by_present_times:
                return tasks[index].time + present.shifts[0] * SECOND
            return tasks[index].time

        centre_time = time_of(centre)

        def distance(index: int) -> float:
            apart = self._problem.time_between(time_of(index), centre_time)
            return apart * self._random.uniform(1, 3)

        chosen = [centre]
        for task in chosen:  # goes on through those that it appends
            # Every other time, tasks that are in the way may fill two thirds of the step.
            thirds = self._random.choice((0, 2))
            if len(chosen) < size * thirds // 3:
                chosen += [other for other in self._in_the_way_of(task) if other not in chosen]
        for task in sorted(among, key=distance)[: 3 * size]:
            if task not in chosen and tasks[centre].may_meet(tasks[task]):
                chosen.append(task)
        return chosen[:size]

    def _in_the_way_of(self, index: int) -> list[int]:
        """The movable tasks that keep one from its planned times, on one of its ways."""
        task = self._problem.tasks[index]
        present = self._bookings.choices.get(index)
        if (present and not present.cost) or not task.alternatives:
            return []
        alternative = self._random.choice(task.alternatives)
        if self._random.random() < 0.5:
            if present and any(present.shifts):
                alternative = present.alternative
            elif task.planned:
                alternative = task.planned
        options = [self._random.choice(slot) for slot in alternative.slots]
        on_time = self._problem.choose(task, alternative, options, [0] * len(task.events))
        in_the_way = sorted(self._bookings.in_the_way(on_time))
        movable = [other for other in in_the_way if self._problem.tasks[other].events]
        self._random.shuffle(movable)
        return movable

    def free(
        self, index: int, present: Choice | None, step_cost: int | None, most_delay: int
    ) -> FreeTask:
        """The task as the model gets it.

        `step_cost` is what all tasks of the step cost now, if all have a place. An event may get
        `most_delay` seconds later than it is.
        """
        low, high = ranges_of(self._problem.tasks[index], step_cost)
        if present:
            for event, shift in enumerate(present.shifts):
                high[event] = min(high[event], shift + most_delay)
        alternatives = self._shortlist(index, present, step_cost)
        return FreeTask(index, alternatives, Ranges(low, high), present, optional=present is None)

    def _shortlist(
        self, index: int, present: Choice | None, step_cost: int | None
    ) -> list[Alternative]:
        """The present and the planned alternative, and some that fit well among the bookings."""
        task = self._problem.tasks[index]
        inserter = Inserter(self._bookings, task)
        cost_limit = UNAFFORDABLE if step_cost is None else step_cost + 1
        kept: set[Option] = set()
        if present:
            kept.update(present.options)
        if task.planned:
            kept.update(task.planned.best_options)

        def rank(alternative: Alternative) -> tuple[float, float]:
            if not kept.isdisjoint(alternative.slots[0]):
                return -1, 0
            fitted = inserter.fit(alternative, cost_limit)
            cost = fitted.cost + 2 if fitted else UNAFFORDABLE
            noise = self._random.uniform(1, 4)
            return cost * noise, noise

        alternatives = task.alternatives
        if len(alternatives) > _MOST_ALTERNATIVES:
            alternatives = sorted(alternatives, key=rank)[:_MOST_ALTERNATIVES]
        no_shifts = [0] * len(task.events)
        return [
            self._with_few_options(alternative, kept, inserter, no_shifts)
            for alternative in alternatives
        ]

    def _with_few_options(
        self, alternative: Alternative, kept: set[Option], inserter: Inserter, shifts: list[int]
    ) -> Alternative:
        """In each slot the options to be kept, and then those that are free soonest."""

        def rank(option: Option) -> tuple[int, float]:
            if option in kept:
                return -1, 0
            waited = inserter.wait(alternative, option, shifts, UNAFFORDABLE)
            wait = UNAFFORDABLE if waited is None else sum(waited)
            return wait, self._random.random()

        slots = []
        for slot in alternative.slots:
            if len(slot) > _MOST_OPTIONS:
                slot = tuple(sorted(slot, key=rank)[:_MOST_OPTIONS])
            slots.append(slot)
        return replace(alternative, slots=tuple(slots))
