"""Free windows for a process, a shunting job, an ad-hoc move or an extra train."""

from dataclasses import replace
from pathlib import Path

from bahnhofsplan.api.arguments import DayChoice, TimeOfDay, day_text
from bahnhofsplan.api.type_checks import checked
from bahnhofsplan.api.window_query import WindowQuery, enquiry_of, time_in
from bahnhofsplan.api.window_report import miss_text, window_report
from bahnhofsplan.core.clock import DAY, MINUTE, format_clock
from bahnhofsplan.core.errors import Place, refuse
from bahnhofsplan.formats.sources.station_source import FilePath, timetable_file_of
from bahnhofsplan.plan.movements import Working
from bahnhofsplan.plan.placement import with_rows
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.timetable.day_parser import parse_days
from bahnhofsplan.timetable.days import DAILY
from bahnhofsplan.timetable.entries import Entry
from bahnhofsplan.windows.enquiry import Answer, Fit

__all__ = [
    "WindowQuery",
    "add_to_timetable",
    "draw_candidate",
    "find_windows",
    "proposed_row",
    "window_report",
]

_SHOWN_AROUND = 8 * MINUTE
_GRID = 5 * MINUTE


@checked
def find_windows(plan: Plan, query: WindowQuery) -> Answer:
    """`.windows` lists them. Raises InputError if the move is impossible at any time."""
    return Answer(plan, enquiry_of(plan, query))


@checked
def proposed_row(answer: Answer, at: TimeOfDay | None = None, *, must_fit: bool = True) -> Entry:
    """The timetable row for a start, by default the earliest that fits.

    Without `must_fit`, a start that does not fit is taken as it is, by default the nearest miss.
    """
    time = time_in(answer.enquiry, at)
    is_chosen = time is not None
    if time is None and answer.windows:
        time = answer.windows[0].earliest
    if time is not None and (fit := answer.fit_at(time)):
        return _tidied(fit.row)
    candidate, miss = answer.nearest_miss(time)
    if must_fit:
        when = f"at {format_clock(miss.time)}" if is_chosen else "in this period"
        cause = f"it does not fit {when}: {miss_text(answer.plan, miss)}"
        raise refuse(
            Place("--at" if is_chosen else "--add"), cause, "choose a time within a window"
        )
    return _tidied(Fit(candidate, miss.time, ()).row)


def _tidied(row: Entry) -> Entry:
    """A daily row needs no time such as 24:05."""
    return row.shifted(-(row.times[0] // DAY) * DAY) if row.days == DAILY else row


def _plan_with(plan: Plan, row: Entry) -> Plan:
    return with_rows(plan, (*plan.timetable.entries, row))


def _working_of(plan: Plan, row: Entry) -> Working:
    for working in plan.workings:
        if row in working.entries:
            return working
    reason = next(unplaced.reason for unplaced in plan.unplaced if unplaced.entry == row)
    raise refuse(Place("row"), f"{row.name} could not be placed", reason.english)


@checked
def draw_candidate(
    plan: Plan, row: Entry, output: FilePath, *, language: str = "de", day: DayChoice | None = None
) -> tuple[Path, ...]:
    """The plan around the row, which is marked as a proposal, with any conflict that it has."""
    from bahnhofsplan.api.printing import PrintOptions, write_plan

    proposed = _plan_with(plan, row)
    working = _working_of(proposed, row)
    legs = working.movements_of(row)
    first = (legs[0].time + legs[0].process.start - _SHOWN_AROUND) // _GRID * _GRID
    last = -((legs[-1].time + legs[-1].process.end + _SHOWN_AROUND) // -_GRID) * _GRID
    districts = {name for movement in legs for name in movement.process.districts}
    options = PrintOptions(
        ["plan"],
        format_clock(first),
        format_clock(min(last, first + DAY)),
        day=day_text(day) if day else None,
        district=districts.pop() if len(districts) == 1 < len(plan.station.districts) else None,
        language=language,
    )
    return write_plan(proposed, output, options, candidate=working).files


@checked
def add_to_timetable(plan: Plan, row: Entry, *, day: DayChoice | None = None) -> Path:
    """Appends the row to the plan's timetable, keeping all else in the file; returns the file.

    `day` is the question's; a date that the timetable does not know is written as it was typed.
    """
    from bahnhofsplan.formats.timetable.timetable_editor import add_entry

    for conflict in _plan_with(plan, row).conflicts:
        if row in (conflict.a.entry, conflict.b.entry):
            other = conflict.b if conflict.a.entry == row else conflict.a
            cause = f"with the new row in place, it would be in conflict with {other.name}"
            remedy = (
                f"give {other.name} its track and paths in the timetable, or choose another time"
            )
            raise refuse(Place("--add"), cause, remedy)
    if day and (typed := parse_days(day_text(day), Place("--day"))).dates:
        row = replace(row, days=typed)
    path = timetable_file_of(plan)
    add_entry(path, row)
    return path
