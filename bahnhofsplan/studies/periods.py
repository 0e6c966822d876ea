"""What a study looks at where the user has not said: the period, and which run of a row."""

from bahnhofsplan.core.clock import DAY, MINUTE
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.studies.day import Period, written_name
from bahnhofsplan.timetable.entries import Entry

_ROUND = 10 * MINUTE


def completed_ends(plan: Plan, start: int | None, end: int | None) -> tuple[int, int]:
    """An end that is left out is that of the plan's movements, or else midnight."""
    times = [movement.time % DAY for movement in plan.movements()] or [0, DAY - 1]
    first = min(times) // _ROUND * _ROUND if start is None else start
    last = (max(times) // _ROUND + 1) * _ROUND if end is None else end
    if last <= first and start is None:
        first = 0
    elif last <= first and end is None:
        last = (first // DAY + 1) * DAY
    return first, last


def first_runs(plan: Plan, period: Period | None = None) -> dict[str, str]:
    """For a row that repeats, by its name as written: its first run, in the period if any is."""

    def is_outside(entry: Entry) -> bool:
        return period is not None and (entry.times[0] - period.start) % DAY >= period.length

    entries = sorted(plan.timetable.entries, key=is_outside)
    runs = {written_name(entry.name): entry.name for entry in reversed(entries)}
    return runs | {entry.name: entry.name for entry in entries}
