"""How much room a plan leaves for shunting, as `window` would tell it for the period's day."""

from collections.abc import Iterator
from typing import NamedTuple

from bahnhofsplan.core.clock import DAY, SECOND
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.station.station import ProcessKind
from bahnhofsplan.studies.day import Period, occurrences
from bahnhofsplan.timetable.entries import Entry
from bahnhofsplan.windows.enquiry import Answer, Enquiry
from bahnhofsplan.windows.leeway import Leeway
from bahnhofsplan.windows.starts import Window


class PlannedMove(NamedTuple):
    """A shunting move of the timetable."""

    name: str
    time: int
    duration: int
    window: Window | None  # around its time; None if it is in a conflict


class JobFigures(NamedTuple):
    """A shunting process or job, and the room for one more of it."""

    duration: int
    cost: float | None
    currency: str
    windows: int | None  # None if it cannot be done without a train to work on
    share: float | None  # of the period, in which it could begin


def planned_moves(plan: Plan, period: Period) -> Iterator[PlannedMove]:
    """The shunting moves that begin in the period."""
    for occurrence in occurrences(plan, period.day, period.start, period.end):
        working = occurrence.working
        for entry in working.entries:
            legs = working.movements_of(entry)
            time = legs[0].time + occurrence.day_offset * DAY
            is_shunting = all(leg.process.kind is ProcessKind.SHUNTING for leg in legs)
            if is_shunting and legs[0].days & occurrence.days and period.holds(time):
                duration = max(leg.time + leg.process.duration for leg in legs) - legs[0].time
                window = Leeway(plan, working, entry, occurrence.days).present_window()
                yield PlannedMove(entry.name, time, duration, window)


def openings(plan: Plan, period: Period, process: str) -> tuple[int, float]:
    """The windows for one more of a process or job, and their share. Raises InputError."""
    entry = Entry(process, days=plan.calendar.days_of(period.days), process=process, time=0)
    windows = Answer(plan, Enquiry(entry, period.start, period.end - SECOND)).windows
    return len(windows), sum(window.slack + SECOND for window in windows) / period.length
