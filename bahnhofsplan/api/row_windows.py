"""How far a row that is already in the timetable can move."""

from bahnhofsplan.api.reports import Json
from bahnhofsplan.api.window_query import typed_ends
from bahnhofsplan.api.window_report import bound_report, span_report
from bahnhofsplan.core.clock import DAY, HOUR, SECOND, format_clock
from bahnhofsplan.core.errors import Place
from bahnhofsplan.plan.occupancy import Held
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.windows.leeway import Bound, LeewayFinder
from bahnhofsplan.windows.named_trains import find_partner, laps_to

__all__ = ["row_windows"]

_AROUND = HOUR


def row_windows(plan: Plan, row: str, *, start: str | None = None, end: str | None = None) -> Json:
    """The times that a row may take, on its track and paths, while all others stay as they are.

    By default within an hour of its own time. The form is that of `window_report`.
    """
    first, last = typed_ends(start, end)
    given = [time for time in (first, last) if time is not None] or [0, DAY]
    period = (given[0], given[-1])
    own = find_partner(plan, row, Place("--row"), plan.calendar.every_day, period)
    time = own.movements[0].time
    shift = -laps_to(time, period) * DAY
    near = [time, *(own + shift for own in (first, last) if own is not None)]
    opens = min(near) - _AROUND if first is None else first + shift
    closes = max(near) + _AROUND if last is None else last + shift
    finder = LeewayFinder(plan.occupancy)
    leeway = finder.of_row(own.working, own.entry, opens, closes)
    return {
        "station": plan.station.name,
        "name": own.entry.name,
        "time": format_clock(time),
        "fits": bool(finder.of_row(own.working, own.entry, time, time).windows),
        "windows": [
            span_report(window.earliest, window.latest)
            | {
                "after": _bound(window.after, window.earliest, leeway.earliest),
                "before": _bound(window.before, window.latest, leeway.latest),
            }
            for window in leeway.windows
        ],
    }


def _bound(held: Held | None, edge: int, partner: Bound) -> Json | None:
    if partner.movement and held is None and abs(partner.time - edge) < SECOND:
        return {"name": partner.movement.name, "time": format_clock(partner.movement.time)}
    return bound_report(held)
