"""Reading the values that a user has given. Faults name the command line's option."""

import re
from collections.abc import Container, Iterable, Sequence
from dataclasses import fields
from datetime import date, time, timedelta
from math import inf
from typing import Any, TypeGuard, TypeVar

from bahnhofsplan.core.clock import DAY, HOUR, MINUTE, SECOND
from bahnhofsplan.core.errors import Place, refuse, suggest
from bahnhofsplan.core.text import packed
from bahnhofsplan.formats.io.size_limits import MAX_NUMBER
from bahnhofsplan.formats.io.values import LAST_HOUR, parse_clock, parse_duration, quoted
from bahnhofsplan.formats.sources.python_values import is_number
from bahnhofsplan.plan.plan import Plan

Duration = str | float | timedelta  # '90 s', 90 or timedelta(seconds=90)
TimeOfDay = str | time | timedelta  # '16:03', time(16, 3), or the time since midnight
DayChoice = str | date  # 'Mo', '24.12.2026' or date(2026, 12, 24)

Value = TypeVar("Value")

_MILLISECOND = timedelta(milliseconds=1)


def read_duration(value: Duration, option: str, *, needs_unit: bool = False) -> int:
    """Milliseconds. A number is seconds.

    Text without a unit, such as '5', is seconds; with `needs_unit` it is refused.
    """
    place = Place(option)
    if isinstance(value, str):
        if re.match(r"\s*-\s*\d", value):
            raise refuse(place, f"{quoted(value)} is negative", "give 0 or more")
        return parse_duration(value, place, unit=None if needs_unit else SECOND)
    if isinstance(value, timedelta):
        milliseconds = value / _MILLISECOND
    elif is_number(value) and -inf < value < inf:
        milliseconds = value * SECOND
    else:
        remedy = "give a number of seconds, a timedelta, or text such as '90 s'"
        raise refuse(place, f"{quoted(value)} is not a duration", remedy)
    if milliseconds < 0:
        raise refuse(place, f"{quoted(value)} is negative", "give 0 or more")
    if milliseconds > MAX_NUMBER * SECOND:
        raise refuse(place, f"{quoted(value)} is too long", "check its unit")
    return round(milliseconds)


def read_time(value: TimeOfDay, option: str) -> int:
    """Milliseconds from midnight. Text and a timedelta may reach into the next day."""
    place = Place(option)
    if isinstance(value, str):
        return parse_clock(value, place)
    if isinstance(value, time):
        if value.tzinfo is not None:
            remedy = "give the station's local time, without a zone"
            raise refuse(place, f"{quoted(value)} has a time zone", remedy)
        whole_seconds = value.hour * HOUR + value.minute * MINUTE + value.second * SECOND
        return whole_seconds + round(value.microsecond / 1000)
    if not isinstance(value, timedelta):
        remedy = "give text such as '16:03', a datetime.time, or a timedelta from midnight"
        raise refuse(place, f"{quoted(value)} is not a time of day", remedy)
    if not timedelta() <= value < timedelta(hours=LAST_HOUR + 1):
        remedy = f"give the time since midnight, less than {LAST_HOUR + 1} hours"
        raise refuse(place, f"there is no time {quoted(value)}", remedy)
    return round(value / _MILLISECOND)


def is_given(value: Value | None) -> TypeGuard[Value]:
    """Any empty value leaves a time out, but for timedelta(0), which is midnight."""
    return isinstance(value, timedelta) or bool(value)


def read_optional_time(value: TimeOfDay | None, option: str) -> int | None:
    """As `read_time`, but None if it is left out."""
    return read_time(value, option) if is_given(value) else None


def read_ends(start: TimeOfDay | None, end: TimeOfDay | None) -> tuple[int | None, int | None]:
    """--from and --to, each None if it is left out. An end before the start is on the next day."""
    first = read_optional_time(start, "--from")
    last = read_optional_time(end, "--to")
    if first is not None and last is not None and last < first:
        last = first + (last - first) % DAY
    return first, last


def read_span(start: TimeOfDay | None, end: TimeOfDay | None) -> tuple[int | None, int | None]:
    """As `read_ends`, for a period that cannot be a single moment: 06:00 to 06:00 is a day."""
    first, last = read_ends(start, end)
    if first is not None and last == first:
        last = first + DAY
    return first, last


def day_text(day: DayChoice) -> str:
    """`--day` as it would be typed."""
    if isinstance(day, date):
        return f"{day.day:02}.{day.month:02}.{day.year:04}"
    if not isinstance(day, str):
        remedy = "give a date, or text such as 'Mo' or '24.12.2026'"
        raise refuse(Place("--day"), f"{quoted(day)} is not a day", remedy)
    return day


def day_option(plan: Plan, day: DayChoice | None) -> int:
    """The calendar mask of `--day`; without it, every day."""
    if day:
        return plan.calendar.select(day_text(day), Place("--day"))
    return plan.calendar.every_day


def options_repr(options: Any) -> str:
    """Of a dataclass of options, with only those that differ from their defaults."""
    given = [
        f"{field.name}={getattr(options, field.name)!r}"
        for field in fields(options)
        if getattr(options, field.name) != field.default
    ]
    return f"{type(options).__name__}({', '.join(given)})"


def require_range(value: float, least: float, most: float, option: str) -> None:
    """Refuses a number outside least..most, and NaN."""
    if not least <= value <= most:
        shown = f"{value:g}" if isinstance(value, float) else value
        raise refuse(Place(option), f"{shown} is out of range", f"give {least} to {most}")


def name_among(typed: str, known: Iterable[str], option: str, what: str) -> str:
    """The known name that is meant. Case and spaces need not match."""
    names = list(known)
    if typed in names:
        return typed
    by_packed_name = {packed(name): name for name in names}
    if packed(typed) not in by_packed_name:
        remedy = suggest(typed, names, "leave it out")
        raise refuse(Place(option), f"there is no {what} '{typed}'", remedy)
    return by_packed_name[packed(typed)]


def names_among(typed: Iterable[str], known: Sequence[str], option: str, what: str) -> list[str]:
    """The known names that are meant, each once."""
    names = [name_among(name, known, option, what) for name in listed(typed, known)]
    return list(dict.fromkeys(names))


def listed(typed: Iterable[str], known: Container[str]) -> list[str]:
    """Each value may be a list with commas, unless it is a known name."""
    parts = []
    for value in one_or_many(typed):
        parts += [value] if value in known else value.split(",")
    return [part.strip() for part in parts if part.strip()]


def one_or_many(typed: Iterable[str]) -> list[str]:
    """One text may stand for a list of one."""
    return [typed] if isinstance(typed, str) else list(typed)
