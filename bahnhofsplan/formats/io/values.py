"""Times, numbers, dates and yes or no, as people write them. Nothing ambiguous is guessed."""

import re
import unicodedata

from bahnhofsplan.core.clock import DAY, HOUR, MINUTE, SECOND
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
]

LAST_HOUR = 47
YES = ("yes", "y", "true", "on", "ja", "j", "wahr", "x", "1", "✓", "✔")
NO = ("no", "n", "false", "off", "nein", "falsch", "0", "-")

_USUAL_CLOCK = re.compile(r"([0-3]?[0-9]):([0-5][0-9])(?::([0-5][0-9]))?")
_CLOCK = re.compile(
    r"(?:(?P<hours>\d{1,2}) ?[:.,h] ?|(?P<packed>\d{1,2}))(?P<minutes>\d\d)"
    r"(?:[:.](?P<seconds>\d\d(?:[.,]\d{1,9})?)|(?P<tenths>,\d{1,3}|\.\d))?"
    r" ?(?:uhr|h|(?P<half>[ap])\.? ?m\.?)? ?(?:\(?\+(?P<days>\d)\)?)?",
    re.ASCII,
)
DURATION_UNITS = {
    name: unit
    for unit, names in {
        SECOND: 's sec secs second seconds sek sekunde sekunden "',
        MINUTE: "min mins minute minutes minuten '",
        HOUR: "h hr hour hours std stunde stunden",
    }.items()
    for name in names.split()
}
_DURATION_PART = r"(\d[\d.,]*) ?([a-z]+|['\"])\.? ?"


def quoted(text: object) -> str:
    """A user's value for a message: in quotes, on one line, and not endless."""
    shown = " ".join(str(text).split())
    return f"'{shown}'" if len(shown) <= 60 else f"'{shown[:60]}…'"


def _plain(text: str) -> str:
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
    hours, minutes = int(match["hours"] or match["packed"]), int(match["minutes"])
    seconds = float((match["seconds"] or "0").replace(",", "."))
    if re.match(r"\d+:\d\d\.\d\d", typed):
        cause = f"the end of {quoted(text)} could be seconds or hundredths of a minute"
        raise refuse(place, cause, "write 16:03:30 or 16:03,5")
    if hours > (12 if match["half"] else LAST_HOUR) or minutes > 59 or seconds >= 60:
        remedy = f"minutes and seconds go up to 59, hours up to {LAST_HOUR} (12 with am or pm)"
        raise refuse(place, f"there is no time {quoted(text)}", remedy)
    if match["half"]:
        hours = hours % 12 + (12 if match["half"] == "p" else 0)
    seconds += 60 * float((match["tenths"] or "0").replace(",", "."))
    days = int(match["days"] or 0)
    return days * DAY + hours * HOUR + minutes * MINUTE + round(seconds * SECOND)


def _clock_fault(text: str, typed: str) -> tuple[str, str]:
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
    if re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}{'[.,]' if grouped else ','}\d{{3}}", typed):
        whole = re.sub("[.,]", "", typed)
        decimal = typed.replace(",", ".").rstrip("0").rstrip(".")
        remedy = f"write {whole} or {decimal}{'0' if len(decimal) == len(typed) else ''}"
        raise refuse(place, f"{quoted(text)} could be {whole} or {decimal}", remedy)
    thousands = re.fullmatch(r"[+-]?[1-9]\d{0,2}([ '.,])\d{3}(?:\1\d{3})*(?!\1)([.,]\d+)?", typed)
    if thousands and (thousands[1] in " '" or thousands[2] or typed.count(thousands[1]) > 1):
        typed = typed.replace(thousands[1], "")
    if not re.fullmatch(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", typed[:400], re.ASCII):
        has_unit = re.fullmatch(r"[+-]?[\d.,]+ ?[a-z/%‰²]+", typed[:400])
        remedy = "leave out the unit" if has_unit else "write it as 12 or 12.5"
        raise refuse(place, f"{quoted(text)} is not a number", remedy)
    if len(typed) > 400 or abs(number := float(typed.replace(",", "."))) > MAX_NUMBER:
        raise refuse(place, f"{quoted(text)} is too large", f"stay below {MAX_NUMBER:.0f}")
    return number


def parse_count(text: str, place: Place) -> int:
    """A whole number, zero or more."""
    number = parse_number(text, place, grouped=True)
    if number < 0 or not number.is_integer():
        raise refuse(place, f"{quoted(text)} is not a count", "write a whole number, 0 or more")
    return int(number)


def parse_flag(text: str, place: Place) -> bool:
    typed = _plain(text)
    if typed not in YES + NO:
        raise refuse(place, f"{quoted(text)} is neither yes nor no", "write yes or no")
    return typed in YES


def parse_duration(text: str, place: Place, *, unit: int | None = SECOND) -> int:
    """Milliseconds, from '90 s', '1,5 min', '1 h 30 min' or 0:01:30.

    A bare number counts in `unit`; with None it is refused, unless it is 0.
    """
    typed = _plain(text)
    how = "write it as '90 s', '5 min' or '1 h'"
    if clock := re.fullmatch(r"(\d{1,3}):([0-5]\d):([0-5]\d(?:[.,]\d{1,3})?)", typed):
        seconds = float(clock[3].replace(",", "."))
        return int(clock[1]) * HOUR + int(clock[2]) * MINUTE + round(seconds * SECOND)
    if re.fullmatch(r"\d+:\d\d", typed):
        raise refuse(place, f"{quoted(text)} could be hours or minutes", how)
    if re.fullmatch(r"[\d.,]+", typed):
        number = parse_number(typed, place)
        if unit is None and number:
            raise refuse(place, f"{quoted(text)} could be seconds or minutes", how)
        return round(number * (unit or 0))
    parts = re.findall(_DURATION_PART, typed[:60])
    if not parts or re.sub(_DURATION_PART, "", typed[:60]) or len(typed) > 60:
        raise refuse(place, f"{quoted(text)} is not a duration", how)
    if any(name not in DURATION_UNITS for _, name in parts):
        raise refuse(place, f"{quoted(text)} has no known unit of time", how)
    return round(sum(parse_number(n, place) * DURATION_UNITS[name] for n, name in parts))
