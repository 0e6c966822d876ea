"""How much room a plan leaves for shunting."""

from collections.abc import Iterator
from typing import NamedTuple

from bahnhofsplan.core.clock import DAY, HOUR, SECOND
from bahnhofsplan.plan.movements import Movement, Working
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.station.station import ProcessKind
from bahnhofsplan.studies.day import Occurrence, Period, occurrences
from bahnhofsplan.windows.gaps import Window, free_windows, gaps, obstacles

_REACH = HOUR  # a window is followed this far to either side


class PlannedMove(NamedTuple):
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
    for occurrence in occurrences(plan, period.day, period.start, period.end):
        working = occurrence.working
        for entry in working.entries:
            legs = [m for n in occurrence.running if (m := working.movements[n]).entry is entry]
            if legs and all(leg.process.kind is ProcessKind.SHUNTING for leg in legs):
                time = legs[0].time + occurrence.lap * DAY
                duration = max(leg.time + leg.process.duration for leg in legs) - legs[0].time
                if period.holds(time):
                    window = _window(plan, occurrence, legs)
                    yield PlannedMove(entry.name, time, duration, window)


def openings(plan: Plan, period: Period, working: Working) -> tuple[int, float]:
    """The windows for one more move among all that the timetable has, and their share."""
    windows = free_windows(plan.occupancy, working, period.start, period.end - SECOND)
    return len(windows), sum(window.slack + SECOND for window in windows) / period.length


def _window(plan: Plan, occurrence: Occurrence, legs: list[Movement]) -> Window | None:
    """For the first leg's time, with the others and the halts between moving along.

    Its partners keep their times, and so bound it.
    """
    working, entry, time = occurrence.working, legs[0].entry, legs[0].time
    movements = working.movements
    sooner = later = _REACH
    for before, after, least, _ in (*occurrence.links, *(own for own, _ in occurrence.successions)):
        slack = movements[after].time - movements[before].time - least
        if movements[after].entry is entry and movements[before].entry is not entry:
            sooner = min(sooner, slack)
        elif movements[before].entry is entry and movements[after].entry is not entry:
            later = min(later, slack)
    claims = [
        claim._replace(start=first.time - time + claim.start, end=last.time - time + claim.end)
        for piece in occurrence.pieces
        if (first := movements[piece.first]).entry is entry
        and (last := movements[piece.last]).entry is entry
        for claim in piece.claims
    ]
    span = (time - sooner, time + later)
    found = obstacles(plan.occupancy, claims, occurrence.days, *span)
    others = (obstacle for obstacle in found if obstacle[2].working is not working)
    return next((w for w in gaps(others, *span) if w.earliest <= time <= w.latest), None)
