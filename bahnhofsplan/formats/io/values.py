"""Times, numbers, dates and yes or no, as people write them. Nothing ambiguous is guessed."""

import re
import unicodedata

from bahnhofsplan.core.clock import DAY, HOUR, MINUTE, SECOND, from_seconds
from bahnhofsplan.core.errors import Place, refuse
from bahnhofsplan.formats.io.size_limits import MAX_NUMBER
from bahnhofsplan.timetable.dates import parse_date

__all__ = [
    "parse_clock",
    "parse_count",
    "parse_date",
    "parse_duration",
    "parse_flag",
    "parse_number",
    "quoted",
    "stopwatch_time",
]

LAST_HOUR = 47
YES = ("yes", "y", "true", "on", "ja", "j", "wahr", "x", "1", "✓", "✔")
NO = ("no", "n", "false", "off", "nein", "falsch", "0", "-")

_USUAL_CLOCK = re.compile(r"([0-3]?[0-9]):([0-5][0-9])(?::([0-5][0-9]))?")
_CLOCK = re.compile(
    r"(?:(?P<hours>\d{1,2}) ?[:.,h] ?|(?P<packed>\d{1,2}))(?P<minutes>\d\d)"
    r"(?:[:.](?P<seconds>\d\d(?:[.,]\d{1,9})?)|(?P<tenths>,\d{1,3}|\.\d))?"
    r" ?(?:uhr|h|(?P<meridiem>[ap])\.? ?m\.?)? ?(?:\(?\+(?P<days>\d)\)?)?",
    re.ASCII,
)
_SECOND_WORDS = 's sec secs second seconds sek sekunde sekunden "'
_MINUTE_WORDS = "min mins minute minutes minuten '"
_HOUR_WORDS = "h hr hour hours std stunde stunden"
DURATION_UNITS = {
    **dict.fromkeys(_SECOND_WORDS.split(), SECOND),
    **dict.fromkeys(_MINUTE_WORDS.split(), MINUTE),
    **dict.fromkeys(_HOUR_WORDS.split(), HOUR),
}
_LONGEST_NUMBER = 400  # characters
_LONGEST_DURATION = 60
_DURATION_PART = r"(\d[\d.,]*) ?([a-z]+|['\"])\.? ?"


def quoted(text: object) -> str:
    """A user's value for a message: in quotes, on one line, and not endless."""
    shown = " ".join(str(text).split())
    return f"'{shown}'" if len(shown) <= 60 else f"'{shown[:60]}…'"


def _plain(text: str) -> str:
    """In lower case, with single spaces and one kind of dash."""
    text = unicodedata.normalize("NFKC", text).casefold()
    return " ".join(re.sub("[‐-―−]", "-", text).split())


def parse_clock(text: str, place: Place) -> int:
    """Milliseconds from midnight: 16:03, 16.03, 16:03:30, 16:03,5 (tenths of a minute), 24:05."""
    if usual := _USUAL_CLOCK.fullmatch(text):
        return int(usual[1]) * HOUR + int(usual[2]) * MINUTE + int(usual[3] or 0) * SECOND
    typed = _plain(text)
    match = _CLOCK.fullmatch(typed)
    # '160.35' is no time, though '1603' and '1603,5' are.
    if not match or (match["packed"] and re.search(r"[:.]", typed[:5])):
        raise refuse(place, *_clock_fault(text, typed))
    hours = int(match["hours"] or match["packed"])
    minutes = int(match["minutes"])
    seconds = _decimal(match["seconds"] or "0")
    if re.match(r"\d+:\d\d\.\d\d", typed):
        cause = f"the end of {quoted(text)} could be seconds or hundredths of a minute"
        raise refuse(place, cause, "write 16:03:30 or 16:03,5")
    last_hour = 12 if match["meridiem"] else LAST_HOUR
    if hours > last_hour or minutes > 59 or seconds >= 60:
        remedy = f"minutes and seconds go up to 59, hours up to {LAST_HOUR} (12 with am or pm)"
        raise refuse(place, f"there is no time {quoted(text)}", remedy)
    if match["meridiem"]:
        hours %= 12
    if match["meridiem"] == "p":
        hours += 12
    seconds += 60 * _decimal(match["tenths"] or "0")
    days = int(match["days"] or 0)
    return days * DAY + hours * HOUR + minutes * MINUTE + from_seconds(seconds)


def _decimal(digits: str) -> float:
    return float(digits.replace(",", "."))


def stopwatch_time(hours: str, minutes: str, seconds: str) -> int:
    """Milliseconds, from the three parts of 1:02:03,5."""
    return int(hours) * HOUR + int(minutes) * MINUTE + from_seconds(_decimal(seconds))


def _clock_fault(text: str, typed: str) -> tuple[str, str]:
    """The cause and the remedy for what is no time."""
    if short := re.fullmatch(r"(\d{1,2})[.,:]([0-5])", typed):
        hours, digit = short.groups()
        cause = f"{quoted(text)} could be {hours}:{digit}0, {hours}:0{digit} or decimal hours"
        return cause, "write the time with a colon and two digits for the minutes"
    if re.fullmatch(r"[01][.,]\d{3,}", typed):
        cause = f"{quoted(text)} looks like a spreadsheet's time shown as a number"
        return cause, "format the column as time and save it again"
    if re.fullmatch(r"\d{1,2}\.? ?-?[a-zä]{3,4}|\d{4}-\d\d-\d\d|\d\d\.\d\d\.\d{4}", typed):
        cause = f"{quoted(text)} is a date, perhaps made by a spreadsheet from a time like 16.03"
        return cause, "write the time with a colon, as 16:03"
    return f"{quoted(text)} is not a time", "write it as 16:03 or 16:03:30"


def parse_number(text: str, place: Place, *, grouped: bool = False) -> float:
    """A finite number with a decimal point or comma.

    1,200 is refused as ambiguous. So is 1.200 with `grouped`, which is for values that people
    write with a mark between the thousands, such as lengths.
    """
    typed = _plain(text).replace("’", "'")
    doubtful_marks = "[.,]" if grouped else ","
    if re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}{doubtful_marks}\d{{3}}", typed):
        raise refuse(place, *_ambiguous_number(text, typed))
    typed = _without_thousands_marks(typed)
    start = typed[:_LONGEST_NUMBER]
    if not re.fullmatch(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", start, re.ASCII):
        has_unit = re.fullmatch(r"[+-]?[\d.,]+ ?[a-z/%‰²]+", start)
        remedy = "leave out the unit" if has_unit else "write it as 12 or 12.5"
        raise refuse(place, f"{quoted(text)} is not a number", remedy)
    number = _decimal(start)
    if len(typed) > _LONGEST_NUMBER or abs(number) > MAX_NUMBER:
        raise refuse(place, f"{quoted(text)} is too large", f"stay below {MAX_NUMBER:.0f}")
    return number


def _ambiguous_number(text: str, typed: str) -> tuple[str, str]:
    """The cause and the remedy for a number such as 1,200."""
    whole = re.sub("[.,]", "", typed)
    decimal = typed.replace(",", ".").rstrip("0").rstrip(".")
    has_three_decimals = len(decimal) == len(typed)
    unmistakable = f"{decimal}0" if has_three_decimals else decimal
    return f"{quoted(text)} could be {whole} or {decimal}", f"write {whole} or {unmistakable}"


def _without_thousands_marks(typed: str) -> str:
    """Of 1 200, 1.200,5 or 1.200.000, where the mark cannot be a decimal one."""
    match = re.fullmatch(r"[+-]?[1-9]\d{0,2}([ '.,])\d{3}(?:\1\d{3})*(?!\1)([.,]\d+)?", typed)
    if not match:
        return typed
    mark, decimals = match.groups()
    if mark in " '" or decimals or typed.count(mark) > 1:
        return typed.replace(mark, "")
    return typed


def parse_count(text: str, place: Place) -> int:
    """A whole number, zero or more."""
    number = parse_number(text, place, grouped=True)
    if number < 0 or not number.is_integer():
        raise refuse(place, f"{quoted(text)} is not a count", "write a whole number, 0 or more")
    return int(number)


def parse_flag(text: str, place: Place) -> bool:
    """Yes or no, in English or German, or as a tick."""
    typed = _plain(text)
    if typed not in YES + NO:
        raise refuse(place, f"{quoted(text)} is neither yes nor no", "write yes or no")
    return typed in YES


def parse_duration(text: str, place: Place, *, unit: int | None = SECOND) -> int:
    """Milliseconds, from '90 s', '1,5 min', '1 h 30 min' or 0:01:30.

    A bare number counts in `unit`; with None it is refused, unless it is 0.
    """
    typed = _plain(text)
    remedy = "write it as '90 s', '5 min' or '1 h'"
    if clock := re.fullmatch(r"(\d{1,3}):([0-5]\d):([0-5]\d(?:[.,]\d{1,3})?)", typed):
        return stopwatch_time(*clock.groups())
    if re.fullmatch(r"\d+:\d\d", typed):
        raise refuse(place, f"{quoted(text)} could be hours or minutes", remedy)
    if re.fullmatch(r"[\d.,]+", typed):
        number = parse_number(typed, place)
        if unit is None and number:
            raise refuse(place, f"{quoted(text)} could be seconds or minutes", remedy)
        return round(number * (unit or 0))
    parts = re.findall(_DURATION_PART, typed) if len(typed) <= _LONGEST_DURATION else []
    if not parts or re.sub(_DURATION_PART, "", typed):
        raise refuse(place, f"{quoted(text)} is not a duration", remedy)
    if any(name not in DURATION_UNITS for _, name in parts):
        raise refuse(place, f"{quoted(text)} has no known unit of time", remedy)
    return round(sum(parse_number(amount, place) * DURATION_UNITS[name] for amount, name in parts))
