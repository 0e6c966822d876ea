"""A planner's question as typed, and its reading against a plan."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain, count

from bahnhofsplan.api.arguments import (
    DayChoice,
    Duration,
    TimeOfDay,
    day_option,
    one_or_many,
    options_repr,
    read_duration,
    read_ends,
    read_optional_time,
)
from bahnhofsplan.api.type_checks import Options
from bahnhofsplan.core.clock import DAY, HOUR, MINUTE, ceil_to_second, format_clock
from bahnhofsplan.core.errors import Place, refuse, suggest
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.timetable.days import DAILY
from bahnhofsplan.timetable.entries import Entry
from bahnhofsplan.windows.enquiry import Enquiry
from bahnhofsplan.windows.questions import Question, enquiry_about

_USUAL_STOP = MINUTE
_MOST_WAGONS = 500
_RAKE: tuple[str, ...] = ("wagons", "engine", "length")
_DESCRIBING = ("origin", "destination", "via", "train", "track", "stop", "passes", "meets", *_RAKE)
_LONGEST = 12 * HOUR


@dataclass(frozen=True, slots=True, kw_only=True)
class WindowQuery(Options):
    """The options of the `window` command.

    A time is '16:03' or a `datetime.time`; a duration is '5 min', seconds or a `timedelta`.
    """

    process: str | None = None  # a declared process or a job
    origin: str | None = None  # tracks; for an extra train, lines
    destination: str | None = None
    via: str | None = None
    wagons: int | None = None
    engine: str | None = None
    length: float | None = None
    train: str | None = None  # the kind or category of an extra train
    track: str | None = None
    stop: Duration | None = None
    passes: bool = False
    name: str | None = None
    start: TimeOfDay | None = None
    end: TimeOfDay | None = None
    day: DayChoice | None = None
    buffer: Duration | None = None
    wait: Duration | None = None  # the most that it may wait on the way, in all
    deadline: TimeOfDay | None = None
    after: str | None = None
    before: str | None = None
    meets: Sequence[str] = ()

    def __repr__(self) -> str:
        return options_repr(self)


def enquiry_of(plan: Plan, query: WindowQuery) -> Enquiry:
    """Raises InputError for an option that cannot be read, or does not apply."""
    start, end = read_ends(query.start, query.end)
    question = Question(
        start=start,
        end=end,
        deadline=read_optional_time(query.deadline, "--deadline"),
        days=day_option(plan, query.day) if query.day else None,
        after=query.after,
        before=query.before,
        meets=one_or_many(query.meets),
    )
    enquiry = enquiry_about(plan, row_of(plan, query), question)
    typed_end = read_optional_time(query.end, "--to") or 0
    return replace(
        enquiry,
        buffer=_duration(query.buffer, "--buffer"),
        longest_wait=_duration(query.wait, "--wait", needs_unit=True),
        wraps=bool(enquiry.named) or typed_end < DAY,
    )


def time_in(enquiry: Enquiry, at: TimeOfDay | None) -> int | None:
    """The start that `--at` names, on the enquiry's clock; None if it is left out."""
    time = read_optional_time(at, "--at")
    if time is None:
        return None
    time = ceil_to_second(enquiry.start + (time - enquiry.start) % DAY)
    if time > enquiry.end:
        period = f"{format_clock(enquiry.start)} to {format_clock(enquiry.end)}"
        raise refuse(Place("--at"), f"{at} lies outside {period}", "change it, or --from and --to")
    return time


def _duration(value: Duration | None, option: str, *, needs_unit: bool = False) -> int:
    duration = 0 if value is None else read_duration(value, option, needs_unit=needs_unit)
    if duration > _LONGEST:
        raise refuse(Place(option), f"'{value}' is more than 12 hours", "check its unit")
    return duration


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
    stop = _USUAL_STOP if query.stop is None else _duration(query.stop, "--stop", needs_unit=True)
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
    """A query is about a process, a job, an extra train or a move, and has only its options."""
    has_both_ends = bool(query.origin and query.destination)
    has_an_end = bool(query.origin or query.destination)
    allowed: list[str]
    if query.process and query.process in plan.book.declared:
        what, allowed = "a process", ["meets"]
    elif query.process:
        what, allowed = "a job", [*_RAKE, "meets"]
    elif query.train and (has_both_ends if query.passes else has_an_end):
        what = "an extra train"
        allowed = ["train", "origin", "destination", "track", "length", "passes"]
        if has_both_ends and not query.passes:
            allowed.append("stop")
    elif has_both_ends:
        what, allowed = "a shunting move", ["origin", "destination", "via", "meets", *_RAKE]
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
