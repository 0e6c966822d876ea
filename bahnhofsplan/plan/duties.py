"""What each person in the station's boxes does over the day, and where it is too much at once."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from bahnhofsplan.core.clock import DAY, MINUTE
from bahnhofsplan.plan.movements import Movement, Working
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.processes.process import Action
from bahnhofsplan.timetable.calendar import Calendar

QUARTER = 15 * MINUTE


class DutyTask(NamedTuple):
    """An action at a clock time. It starts within the day and may end after midnight."""

    start: int
    end: int
    days: int  # a Calendar mask of the days on which it starts
    action: Action
    movement: Movement
    working: Working


class DutyClash(NamedTuple):
    """Two movements need one person at once: `second` starts while `first` is not done."""

    first: DutyTask
    second: DutyTask
    overlap: int
    days: int  # counted as for `second`


@dataclass(frozen=True, slots=True, eq=False)
class Duty:
    """One person's day."""

    person: str
    signallers: int  # who share this work
    tasks: tuple[DutyTask, ...]  # in the order of time
    clashes: tuple[DutyClash, ...]
    # For each quarter hour from midnight, the working time on each set of days.
    _quarters: tuple[Mapping[int, int], ...]

    def load(self, time: int, days: int) -> int:
        """The working time in the quarter hour around `time`, on the busiest of these days."""
        totals = {days: 0}  # by sets of days that have the same work
        for mask, work in self._quarters[time % DAY // QUARTER].items():
            divided = {}
            for alike, total in totals.items():
                if alike & mask:
                    divided[alike & mask] = total + work
                if alike & ~mask:
                    divided[alike & ~mask] = total
            totals = divided
        return max(totals.values(), default=0)


def find_duties(plan: Plan) -> tuple[Duty, ...]:
    """One for each person who has anything to do, by name."""
    tasks: defaultdict[str, list[DutyTask]] = defaultdict(list)
    for task in sorted(_tasks(plan), key=lambda task: (task.start, task.end)):
        tasks[task.action.person].append(task)
    duties = []
    for person, work in sorted(tasks.items()):
        box = plan.station.boxes.get(person)
        signallers = box.signallers if box else 1
        clashes = tuple(_clashes(plan.calendar, work, signallers))
        duties.append(
            Duty(person, signallers, tuple(work), clashes, _quarters(plan.calendar, work))
        )
    return tuple(duties)


def _tasks(plan: Plan) -> Iterator[DutyTask]:
    for working in plan.workings:
        for movement in working.movements:
            for action in movement.process.actions:
                if action.on_duty and action.end > action.start:
                    later, start = divmod(movement.time + action.start, DAY)
                    days = plan.calendar.shift(movement.days, later)
                    end = start + action.end - action.start
                    yield DutyTask(start, end, days, action, movement, working)


def _clashes(calendar: Calendar, tasks: list[DutyTask], signallers: int) -> Iterator[DutyClash]:
    # Tasks in hand, each with its end and days on today's clock; at first, those from yesterday.
    busy = [
        (task, task.end - DAY, calendar.shift(task.days, 1)) for task in tasks if task.end > DAY
    ]
    for task in tasks:
        busy = [(other, end, days) for other, end, days in busy if end > task.start]
        others = [(other, end, days) for other, end, days in busy if not _same_train(other, task)]
        # Item n holds the task's days on which at least n others are in hand.
        taken = [task.days] + [0] * min(signallers, len(others) + 1)
        for _, _, days in others:
            taken[1:] = [as_many | (fewer & days) for fewer, as_many in pairwise(taken)]
        for other, end, days in others:
            if common := days & taken[-1]:
                yield DutyClash(other, task, min(end, task.end) - task.start, common)
        busy.append((task, task.end, task.days))


def _same_train(one: DutyTask, other: DutyTask) -> bool:
    """A passing train's entry and exit are set in one go, although they are timed apart."""
    return one.working is other.working and one.movement.party == other.movement.party


def _quarters(calendar: Calendar, tasks: list[DutyTask]) -> tuple[Mapping[int, int], ...]:
    quarters: list[defaultdict[int, int]] = [defaultdict(int) for _ in range(DAY // QUARTER)]
    for task in tasks:
        for begin in range(task.start - task.start % QUARTER, task.end, QUARTER):
            later, index = divmod(begin // QUARTER, len(quarters))
            share = min(task.end, begin + QUARTER) - max(task.start, begin)
            quarters[index][calendar.shift(task.days, later)] += share
    return tuple(quarters)
