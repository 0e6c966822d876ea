"""Which tasks one step of improvement frees, and which of their alternatives it looks at."""

from dataclasses import replace
from random import Random

from bahnhofsplan.core.clock import SECOND
from bahnhofsplan.solver.bookings import Bookings
from bahnhofsplan.solver.insertion import UNAFFORDABLE, Inserter
from bahnhofsplan.solver.model import Free
from bahnhofsplan.solver.problem import Alternative, Choice, Option
from bahnhofsplan.solver.spacing import Ranges, ranges_of

_MOST_ALTERNATIVES = 5
_MOST_OPTIONS = 2


class Neighbourhood:
    def __init__(self, timeline: Bookings) -> None:
        self._timeline, self._problem = timeline, timeline.problem
        self._random = Random(0)

    def around(self, seed: int, among: list[int], size: int) -> list[int]:
        """The seed, what keeps it from its planned time, and tasks near it in time and place."""
        tasks, period = self._problem.tasks, self._problem.period
        as_placed = self._random.random() < 0.5

        def time(index: int) -> int:
            now = self._timeline.choices.get(index) if as_placed else None
            return tasks[index].time + (now.shifts[0] * SECOND if now else 0)

        def distance(index: int) -> float:
            apart = (time(index) - time(seed)) % period
            return min(apart, period - apart) * self._random.uniform(1, 3)

        chosen = [seed]
        for task in chosen:
            if len(chosen) < size * self._random.choice((0, 2)) // 3:
                chosen += [other for other in self._hindrances(task) if other not in chosen]
        nearest = sorted(among, key=distance)[: 3 * size]
        ground = tasks[seed].resources
        related = [task for task in nearest if not ground.isdisjoint(tasks[task].resources)]
        return list(dict.fromkeys(chosen + related))[:size]

    def _hindrances(self, index: int) -> list[int]:
        task, now = self._problem.tasks[index], self._timeline.choices.get(index)
        if (now and not now.cost) or not task.alternatives:
            return []
        alternative = self._random.choice(task.alternatives)
        if self._random.random() < 0.5:
            alternative = (
                now.alternative if now and any(now.shifts) else task.planned
            ) or alternative
        options = [self._random.choice(slot) for slot in alternative.slots]
        wish = self._problem.choose(task, alternative, options, [0] * len(task.events))
        found = [
            i for i in sorted(self._timeline.in_the_way(wish)) if self._problem.tasks[i].events
        ]
        self._random.shuffle(found)
        return found

    def free(self, index: int, now: Choice | None, cost: int | None, move: int) -> Free:
        """`cost` is what the whole step costs now; `move`, how much later an event may get."""
        task = self._problem.tasks[index]
        low, high = ranges_of(task, cost)
        if now:
            high = [min(most, at + move) for most, at in zip(high, now.shifts, strict=True)]
        ranges = Ranges(low, high)
        return Free(index, self._shortlist(index, now, cost), ranges, now, optional=now is None)

    def _shortlist(self, index: int, now: Choice | None, cost: int | None) -> list[Alternative]:
        """The present and the planned alternative, and some that fit well among the fixed tasks."""
        task = self._problem.tasks[index]
        inserter = Inserter(self._timeline, task)
        budget = UNAFFORDABLE if cost is None else cost + 1
        kept = set(now.options if now else ())
        if task.planned:
            kept.update(slot[0] for slot in task.planned.slots)

        def rank(alternative: Alternative) -> tuple[float, float]:
            if not kept.isdisjoint(alternative.slots[0]):
                return -1, 0
            fitted = inserter.fit(alternative, budget)
            noise = self._random.uniform(1, 4)
            return (fitted.cost + 2 if fitted else UNAFFORDABLE) * noise, noise

        alternatives = list(task.alternatives)
        if len(alternatives) > _MOST_ALTERNATIVES:
            alternatives = sorted(alternatives, key=rank)[:_MOST_ALTERNATIVES]
        return [self._thinned(each, kept, inserter, len(task.events)) for each in alternatives]

    def _thinned(
        self, alternative: Alternative, kept: set[Option], inserter: Inserter, events: int
    ) -> Alternative:
        def rank(option: Option) -> tuple[int, float]:
            if option in kept:
                return -1, 0
            waited = inserter.wait(alternative, option, [0] * events, UNAFFORDABLE)
            return UNAFFORDABLE if waited is None else sum(waited), self._random.random()

        slots = (
            slot if len(slot) <= _MOST_OPTIONS else tuple(sorted(slot, key=rank)[:_MOST_OPTIONS])
            for slot in alternative.slots
        )
        return replace(alternative, slots=tuple(slots))
