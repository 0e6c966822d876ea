"""The result of `window` as plain data, in the form of its JSON."""

from bahnhofsplan.api.arguments import TimeOfDay
from bahnhofsplan.api.reports import Json, plain
from bahnhofsplan.api.type_checks import checked
from bahnhofsplan.api.window_query import time_in
from bahnhofsplan.core.clock import DAY, ceil_to_second, format_clock, format_duration, to_seconds
from bahnhofsplan.plan.movements import Movement
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.station.station import ProcessKind
from bahnhofsplan.timetable.entries import Entry
from bahnhofsplan.windows.candidates import Candidate
from bahnhofsplan.windows.enquiry import Answer, FreeWindow
from bahnhofsplan.windows.misses import Miss, Shift
from bahnhofsplan.windows.named_trains import distance
from bahnhofsplan.windows.obstacles import Cause, Limit
from bahnhofsplan.windows.starts import Window

_VERBS = {ProcessKind.ARRIVAL: "arrive", ProcessKind.DEPARTURE: "leave"}


@checked
def window_report(answer: Answer, at: TimeOfDay | None = None) -> Json:
    """If nothing fits, with the nearest miss and what else would do; `at` tries one start."""
    enquiry, ways = answer.enquiry, _ReportedWays(answer)
    tried = time_in(enquiry, at)
    report: Json = {
        "station": answer.plan.station.name,
        "name": enquiry.entry.name,
        "windows": [_window(answer, window, ways) for window in answer.windows],
        **dict.fromkeys(("nearest_miss", "next_window", "searched_until", "with_waiting")),
        "at": None if tried is None else _tried(answer, tried),
    }
    if answer.windows:
        report["warnings"] = _warnings(answer, tried)
    else:
        candidate, miss = answer.nearest_miss()
        report["nearest_miss"] = {
            "time": format_clock(miss.time),
            "way": ways.number(candidate),
            "shifts": [_shift(answer.plan, shift) for shift in miss.shifts],
        }
        report["next_window"] = _first(answer.later())
        if report["next_window"] is None and answer.horizon > enquiry.end:
            report["searched_until"] = format_clock(answer.horizon)
        report["with_waiting"] = _first(answer.with_waiting())
        report["warnings"] = [*_left_standing(candidate, miss), *_there_already(answer)]
    return plain(report | {"ways": ways.listed()})


def _tried(answer: Answer, time: int) -> Json:
    fit = answer.fit_at(time)
    shifts = () if fit else answer.nearest_miss(time)[1].shifts
    return {
        "time": format_clock(time),
        "fits": fit is not None,
        "ends": format_clock(ceil_to_second(fit.ends)) if fit else None,
        "waits_s": [to_seconds(wait) for wait in fit.waits] if fit else [],
        "shifts": [_shift(answer.plan, shift) for shift in shifts],
    }


class _ReportedWays:
    """The ways that the report uses, under their way numbers."""

    def __init__(self, answer: Answer) -> None:
        self._numbers = {way: number for number, way in enumerate(answer.candidates, 1)}
        self._used: set[Candidate] = set()

    def number(self, candidate: Candidate) -> int:
        self._used.add(candidate)
        return self._numbers[candidate]

    def listed(self) -> list[Json]:
        return [_way(way, number) for way, number in self._numbers.items() if way in self._used]


def _way(candidate: Candidate, number: int) -> Json:
    return {
        "way": number,
        "legs": [_leg(candidate, movement) for movement in candidate.movements],
        "duration_s": to_seconds(candidate.duration),
        "meets": list(candidate.entry.meets),
    }


def _leg(candidate: Candidate, movement: Movement) -> Json:
    process = movement.process
    return {
        "from": process.origin,
        "to": process.destination,
        "path": process.path,
        "offset_s": to_seconds(movement.time - candidate.movements[0].time),
    }


def window_json(window: Window, *, wrap: bool = True) -> Json:
    """What is said of every window."""
    return {
        "earliest": format_clock(window.earliest, wrap=wrap),
        "latest": format_clock(window.latest, wrap=wrap),
        "slack_s": to_seconds(window.slack),
        "after": _cause(window.after),
        "before": _cause(window.before),
    }


def _window(answer: Answer, window: FreeWindow, ways: _ReportedWays) -> Json:
    wrap = answer.enquiry.wraps
    report = window_json(window, wrap=wrap)
    report["ways"] = [
        {"way": ways.number(way), "earliest": format_clock(earliest, wrap=wrap)}
        for earliest, _, way in window.options
    ]
    if answer.enquiry.entry.is_train:
        report["track"] = window.track
    if answer.enquiry.longest_wait:
        for key, time in (("earliest", window.earliest), ("latest", window.latest)):
            fit = answer.fit_at(time, window.track)
            report[f"waits_at_{key}_s"] = [to_seconds(wait) for wait in fit.waits] if fit else []
    return report


def _cause(cause: Cause | None) -> Json | None:
    if cause is None:
        return None
    if isinstance(cause, Limit):
        name = cause.holder.name if cause.holder else "deadline"
        return {"name": name, "time": format_clock(cause.time)}
    return {"name": cause.holder.name, "resource": str(cause.claim.resource)}


def _first(other: Answer | None) -> Json | None:
    if other is None or not other.windows:
        return None
    window = other.windows[0]
    fit = other.fit_at(window.earliest, window.track)
    return {
        "earliest": format_clock(window.earliest),
        "wait_s": to_seconds(sum(fit.waits) if fit else 0),
    }


def _warnings(answer: Answer, at: int | None) -> list[str]:
    """What `check` would say of the row in addition, at its first start or the one tried."""
    fit = answer.fit_at(answer.windows[0].earliest if at is None else at)
    return [notice.english for notice in fit.warnings(answer.plan)] if fit else []


def _there_already(answer: Answer) -> list[str]:
    """The planner may be asking about a move that is in the plan."""
    enquiry, period = answer.enquiry, (answer.enquiry.start, answer.enquiry.end)

    def move(entry: Entry) -> tuple[str, ...]:
        return (entry.process,) if entry.process else (entry.origin, entry.destination)

    if enquiry.entry.is_train:
        return []
    for row in answer.plan.timetable.entries:
        if row.time is None or distance(row.time, period):
            continue
        if move(row) == move(enquiry.entry):
            return [
                f"the timetable has this move already, as {row.name} at {format_clock(row.time)}; "
                f'to see how far that can move, use --row "{row.name}"'
            ]
    return []


def _left_standing(candidate: Candidate, miss: Miss) -> list[str]:
    """Wagons that never leave are a likelier cause than the trains that they would hinder."""
    working, warnings = candidate.working, []
    for stay in working.stays:
        lasts = working.time_of(stay.end) - working.time_of(stay.begin)
        is_in_the_way = any(shift.resource in stay.resources for shift in miss.shifts)
        if stay.entry is candidate.entry and is_in_the_way and lasts >= DAY:
            warnings.append(
                f"the wagons left on track {stay.track} claim it all day; "
                "say how long they stand with 'stays', or 'attach' them to a train"
            )
    return warnings


def _shift(plan: Plan, shift: Shift) -> Json:
    return {
        "name": shift.holder.name if shift.holder else "deadline",
        "shift_s": None if shift.by is None else to_seconds(shift.by),
        "resource": str(shift.resource),
        "would_meet": shift.would_meet(plan),
        "text": _shift_text(plan, shift),
    }


def miss_text(plan: Plan, miss: Miss) -> str:
    return ", and ".join(_shift_text(plan, shift) for shift in miss.shifts)


def _shift_text(plan: Plan, shift: Shift) -> str:
    holder, by = shift.holder, shift.by
    name = holder.name if holder else "the deadline"
    if by is None:
        return f"{name} is in the way" + (f" on {shift.resource}" if shift.resource else "")
    verb = "run" if holder else "be"
    if isinstance(holder, Movement) and not (shift.whole_row or holder.process.passing):
        verb = _VERBS.get(holder.process.kind, verb)
    text = (
        f"{name} would have to {verb} {format_duration(abs(by))} {'later' if by > 0 else 'earlier'}"
    )
    text += f" ({shift.resource})" if shift.resource else ""
    others = shift.would_meet(plan)
    return text + (f", which puts it in conflict with {', '.join(others)}" if others else "")
