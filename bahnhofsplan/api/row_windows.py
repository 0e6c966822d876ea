"""How far a row that is already in the timetable can move."""

from bahnhofsplan.api.arguments import TimeOfDay, read_ends
from bahnhofsplan.api.reports import Json, plain
from bahnhofsplan.api.type_checks import checked
from bahnhofsplan.api.window_report import window_json
from bahnhofsplan.core.clock import format_clock
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.windows.questions import row_in_question

__all__ = ["row_windows"]


@checked
def row_windows(
    plan: Plan, row: str, *, start: TimeOfDay | None = None, end: TimeOfDay | None = None
) -> Json:
    """The times that a row may take, on its track and paths, while all others stay as they are.

    By default within an hour of its own time. The form is that of `window_report`.
    """
    leeway, period = row_in_question(plan, row, *read_ends(start, end))
    report: Json = {
        "station": plan.station.name,
        "name": leeway.entry.name,
        "time": format_clock(leeway.time),
        "fits": leeway.present_window() is not None,
        "windows": [window_json(window) for window in leeway.windows(*period)],
    }
    if leeway.entry.is_train:
        report["track"] = leeway.working.track
        report["track_is_open"] = not leeway.entry.track
    return plain(report)
