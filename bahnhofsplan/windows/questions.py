"""Puts a planner's times of day, and the trains that are named, on one clock."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from bahnhofsplan.core.clock import DAY, HOUR, MINUTE, SECOND
from bahnhofsplan.core.errors import Place
from bahnhofsplan.core.intervals import Interval
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.timetable.entries import Entry
from bahnhofsplan.windows.enquiry import Enquiry
from bahnhofsplan.windows.leeway import USUAL_REACH, Leeway
from bahnhofsplan.windows.named_trains import Partner, day_offset_to, find_partner

# A timetable row meets the nearest run of its partner, so the move stays within half a day of it.
_REACH = 12 * HOUR - MINUTE


@dataclass(frozen=True, slots=True, kw_only=True)
class Question:
    """When a new row is wanted. None is for what the planner has left out."""

    start: int | None = None
    end: int | None = None
    deadline: int | None = None
    days: int | None = None  # a Calendar mask
    after: str | None = None
    before: str | None = None
    meets: Sequence[str] = ()


def enquiry_about(plan: Plan, entry: Entry, question: Question) -> Enquiry:
    """The clock and the days are those of the first train named, if any."""
    calendar = plan.calendar
    days = calendar.every_day if question.days is None else question.days
    after, before, meets = _partners(plan, question, days)
    start, end = question.start, question.end
    begins = start or 0  # the deadline is the first such time after this
    if first := next((partner for partner in (after, *meets, before) if partner), None):
        follows = bool(after or meets)
        time = first.arrives.time if follows else first.leaves.time
        shift = -day_offset_to(time, _given(start, end)) * DAY
        start = time - _REACH if start is None else start + shift
        end = time + _REACH if end is None else end + shift
        begins = time if follows and question.start is None else start
        days &= calendar.mask(first.entry.days)
        entry = replace(entry, days=first.entry.days)
    if question.days is not None:
        entry = replace(entry, days=calendar.days_of(days))
    deadline = None
    if question.deadline is not None:
        deadline = begins + ((question.deadline - begins) % DAY or DAY)
    start = start or 0
    if end is None:
        end = (start // DAY + 1) * DAY - SECOND if deadline is None else deadline
    return Enquiry(
        entry, start, max(start, end), deadline=deadline, after=after, before=before, meets=meets
    )


def row_in_question(
    plan: Plan, name: str, start: int | None, end: int | None
) -> tuple[Leeway, Interval]:
    """The row of that name nearest to the period, and the period on the row's clock."""
    given = _given(start, end)
    row = find_partner(plan, name, Place("--row"), plan.calendar.every_day, given)
    leeway = Leeway(plan, row.working, row.entry)
    shift = -day_offset_to(leeway.time, given) * DAY
    times = [leeway.time] + [time + shift for time in (start, end) if time is not None]
    first = min(times) - USUAL_REACH if start is None else start + shift
    last = max(times) + USUAL_REACH if end is None else end + shift
    return leeway, (first, last)


def _given(start: int | None, end: int | None) -> Interval:
    """What the planner has said of the period: both ends, one moment, or the whole day."""
    times = [time for time in (start, end) if time is not None]
    return (times[0], times[-1]) if times else (0, DAY)


def _partners(
    plan: Plan, question: Question, days: int
) -> tuple[Partner | None, Partner | None, tuple[Partner, ...]]:
    """The first is the run nearest to the period, and the others are those nearest to it."""
    first: Partner | None = None

    def find(name: str, option: str) -> Partner:
        nonlocal first
        if first is None:
            near = _given(question.start, question.end)
            first = find_partner(plan, name, Place(option), days, near)
            return first
        time = first.arrives.time
        near = (time, time + _REACH) if option == "--before" else (time, time)
        partner = find_partner(plan, name, Place(option), plan.calendar.every_day, near)
        return replace(partner, day_offset=day_offset_to(partner.leaves.time, near))

    after = find(question.after, "--after") if question.after else None
    meets = tuple(find(name, "--meets") for name in question.meets)
    before = find(question.before, "--before") if question.before else None
    return after, before, meets
