"""A planner's question as typed, and its reading against a plan."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain, count

from bahnhofsplan.api.arguments import day_option
from bahnhofsplan.core.clock import DAY, HOUR, MINUTE, SECOND, ceil_to_second, format_clock
from bahnhofsplan.core.errors import Place, refuse, suggest
from bahnhofsplan.formats.io.values import parse_clock, parse_duration
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.timetable.days import DAILY
from bahnhofsplan.timetable.entries import Entry
from bahnhofsplan.windows.enquiry import Enquiry
from bahnhofsplan.windows.named_trains import Partner, find_partner, laps_to

_USUAL_STOP = MINUTE
_MOST_WAGONS = 500
_RAKE: tuple[str, ...] = ("wagons", "engine", "length")
_DESCRIBING = ("origin", "destination", "via", "train", "track", "stop", "passes", "meets", *_RAKE)
# A timetable row meets the nearest run of its partner, so the move stays within half a day of it.
_REACH = 12 * HOUR - MINUTE


@dataclass(frozen=True, slots=True, kw_only=True)
class WindowQuery:
    """The options of the `window` command. Times are HH:MM, durations such as '90 s' or '5 min'."""

    process: str | None = None  # a declared process or a job
    origin: str | None = None  # tracks; for an extra train, lines
    destination: str | None = None
    via: str | None = None
    wagons: int | None = None
    engine: str | None = None
    length: float | None = None
    train: str | None = None  # the kind or category of an extra train
    track: str | None = None
    stop: str | None = None
    passes: bool = False
    name: str | None = None
    start: str | None = None
    end: str | None = None
    day: str | None = None
    buffer: str | None = None
    wait: str | None = None  # the most that it may wait on the way, in all
    deadline: str | None = None
    after: str | None = None
    before: str | None = None
    meets: Sequence[str] = ()


def enquiry_of(plan: Plan, query: WindowQuery) -> Enquiry:
    """The clock and the days are those of the first train named, if any."""
    calendar = plan.calendar
    days = day_option(plan, query.day)
    start, end = typed_ends(query.start, query.end)
    given = [time for time in (start, end) if time is not None] or [0, DAY]
    after, before, meets = _partners(plan, query, days, (given[0], given[-1]))
    entry = row_of(plan, query)
    named = [own for own in (after, *meets, before) if own]
    opens = start or 0
    if named:
        time = named[0].arrives.time if after or meets else named[0].leaves.time
        shift = -laps_to(time, (given[0], given[-1])) * DAY
        opens = start + shift if start is not None else time - _REACH * (not after and not meets)
        start = time - _REACH if start is None else start + shift
        end = time + _REACH if end is None else end + shift
        days &= calendar.mask(named[0].entry.days)
        entry = replace(entry, days=named[0].entry.days)
    if query.day:
        entry = replace(entry, days=calendar.days_of(days))
    deadline = _clock(query.deadline, "--deadline")
    deadline = None if deadline is None else opens + ((deadline - opens) % DAY or DAY)
    start = start or 0
    if end is None:
        end = (start // DAY + 1) * DAY - SECOND if deadline is None else deadline
    buffer, wait = _duration(query.buffer, "--buffer"), _duration(query.wait, "--wait", unit=None)
    wraps = bool(named) or (_clock(query.end, "--to") or 0) < DAY
    period = (start, max(start, end))
    return Enquiry(entry, *period, buffer, wait, deadline, after, before, meets, wraps)


def typed_ends(start: str | None, end: str | None) -> tuple[int | None, int | None]:
    """An end before the start lies on the next day."""
    first, last = _clock(start, "--from"), _clock(end, "--to")
    if first is not None and last is not None and last < first:
        last = first + (last - first) % DAY
    return first, last


def time_in(enquiry: Enquiry, text: str) -> int:
    time = parse_clock(text, Place("--at"))
    time = ceil_to_second(enquiry.start + (time - enquiry.start) % DAY)
    if time > enquiry.end:
        period = f"{format_clock(enquiry.start)} to {format_clock(enquiry.end)}"
        raise refuse(
            Place("--at"), f"{text} lies outside {period}", "change it, or --from and --to"
        )
    return time


def _clock(text: str | None, option: str) -> int | None:
    return None if text is None else parse_clock(text, Place(option))


def _duration(text: str | None, option: str, unit: int | None = SECOND) -> int:
    duration = 0 if text is None else parse_duration(text, Place(option), unit=unit)
    if duration > 12 * HOUR:
        raise refuse(Place(option), f"'{text}' is more than 12 hours", "check its unit")
    return duration


def _partners(
    plan: Plan, query: WindowQuery, days: int, near: tuple[int, int]
) -> tuple[Partner | None, Partner | None, tuple[Partner, ...]]:
    first: list[Partner] = []

    def find(name: str, option: str) -> Partner:
        if not first:
            first.append(find_partner(plan, name, Place(option), days, near))
            return first[0]
        time = first[0].arrives.time
        period = (time, time + _REACH) if option == "--before" else (time, time)
        own = find_partner(plan, name, Place(option), plan.calendar.every_day, period)
        return replace(own, lap=laps_to(own.leaves.time, period))

    after = find(query.after, "--after") if query.after else None
    names = [query.meets] if isinstance(query.meets, str) else query.meets
    meets = tuple(find(name, "--meets") for name in names)
    return after, find(query.before, "--before") if query.before else None, meets


def row_of(plan: Plan, query: WindowQuery) -> Entry:
    """The timetable row that the question is about, at midnight."""
    _require_one_kind(plan, query)
    if query.wagons is not None and not 0 <= query.wagons <= _MOST_WAGONS:
        raise refuse(
            Place("--wagons"), f"there cannot be {query.wagons}", f"give 0 to {_MOST_WAGONS}"
        )
    if query.length is not None and not 0 < query.length <= 10_000:
        raise refuse(Place("--length"), f"nothing is {query.length:g} m long", "give it in metres")
    origin, destination = query.origin or "", query.destination or ""
    if query.train:
        return _extra_train(plan, query, query.train)
    return Entry(
        _free_name(plan, query.name, usual_name(query)),
        Place("--process" if query.process else "--origin and --destination"),
        DAILY,
        process=query.process or "",
        time=0,
        engine=query.engine or "",
        wagons=query.wagons,
        length=query.length,
        origin=origin,
        destination=destination,
        track=query.via or "",
    )


def usual_name(query: WindowQuery) -> str:
    return query.process or f"Rf {query.origin}-{query.destination}"


def _extra_train(plan: Plan, query: WindowQuery, kind: str) -> Entry:
    trains = plan.station.trains
    if trains.for_category(kind) is None:
        raise refuse(
            Place("--train"), f"there is no train kind '{kind}'", suggest(kind, trains.kinds)
        )
    stop = _USUAL_STOP if query.stop is None else _duration(query.stop, "--stop", unit=None)
    stop = ceil_to_second(stop) if query.origin and not query.passes else 0
    return Entry(
        _free_name(plan, query.name, f"Extra {kind}"),
        Place("--train"),
        origin=query.origin or "",
        destination=query.destination or "",
        arrival=0 if query.origin else None,
        departure=stop if query.destination else None,
        passes=query.passes,
        track=query.track or "",
        train=kind,
        length=query.length,
    )


def _require_one_kind(plan: Plan, query: WindowQuery) -> None:
    ends = [end for end in (query.origin, query.destination) if end]
    if query.process:
        is_declared = query.process in plan.book.declared
        what, allowed = ("a process", ()) if is_declared else ("a job", _RAKE)
        allowed += ("meets",)
    elif query.train and len(ends) > query.passes:
        what = "an extra train"
        allowed = ("train", "origin", "destination", "track", "length", "passes")
        allowed += ("stop",) * (len(ends) == 2 and not query.passes)
    elif len(ends) == 2:
        what, allowed = "a shunting move", ("origin", "destination", "via", "meets", *_RAKE)
    else:
        remedy = (
            "give --process ID; or --origin and --destination tracks; "
            "or --train KIND with its --origin and --destination lines"
        )
        raise refuse(
            Place(), "the question does not say what is to move from where to where", remedy
        )
    for option in _DESCRIBING:
        value = getattr(query, option)
        if option not in allowed and (value or (option == "wagons" and value is not None)):
            raise refuse(Place(f"--{option}"), f"this does not apply to {what}", "leave it out")


def _free_name(plan: Plan, wanted: str | None, usual: str) -> str:
    """Rows of one name are one vehicle, which never hinders itself."""
    taken = {entry.name for entry in plan.timetable.entries}
    if wanted := " ".join((wanted or "").split()):
        if wanted in taken:
            raise refuse(Place("--name"), f"the timetable has '{wanted}' already", "choose another")
        return wanted
    names = chain([" ".join(usual.split())], (f"{usual} ({number})" for number in count(2)))
    return next(name for name in names if name not in taken)
