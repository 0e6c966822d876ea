"""Calendar dates as people write them."""

import re
from datetime import date

from bahnhofsplan.core.errors import Place, refuse

_MONTH_NAMES = (
    "january januar jänner",
    "february februar",
    "march märz mrz maerz",
    "april",
    "may mai",
    "june juni",
    "july juli",
    "august",
    "september",
    "october oktober",
    "november",
    "december dezember",
)


def _month_numbers() -> dict[str, int]:
    """By each name, and by each start of one that has three letters or more."""
    numbers = {}
    for number, names in enumerate(_MONTH_NAMES, 1):
        for name in names.split():
            for length in range(3, len(name) + 1):
                numbers[name[:length]] = number
    return numbers


_MONTHS = _month_numbers()
_MONTH = "(?:" + "|".join(sorted(_MONTHS, key=lambda name: (-len(name), name))) + r")\.?"
_YEAR = r"(?:\d{4}|\d{2})(?!\d)"

# Finds a date in casefolded text; `parse_date` says what it means.
DATE_PATTERN = (
    r"(?:\d{4}[-/.]\d{1,2}[-/.]\d{1,2}(?:[ t]00:00(?::00)?)?"
    rf"|\d{{1,2}}\. ?\d{{1,2}}\.(?: ?\d{{4}}|\d\d(?![\d.]))"
    rf"|\d{{1,2}}/\d{{1,2}}/{_YEAR}|\d{{1,2}}-\d{{1,2}}-\d{{4}}"
    rf"|\d{{1,2}}\.?[ -]?{_MONTH}[ -]?{_YEAR}|{_MONTH} \d{{1,2}},? \d{{4}}|\d{{8}})"
)
_HOW = "write it as 24.12.2026 or 2026-12-24"


def parse_date(text: str, place: Place) -> date:
    """24.12.2026, 2026-12-24, 24 Dec 2026 and the like; 01/02/2026 is refused as ambiguous."""
    typed = " ".join(text.casefold().split())
    if not re.fullmatch(DATE_PATTERN, typed):
        lacks_year = re.fullmatch(r"\d{1,2}\.\d{1,2}\.?", typed)
        fault = "has no year" if lacks_year else "is not a date"
        raise refuse(place, f"'{text}' {fault}", _HOW)
    numbers = re.findall(r"\d+", typed)
    if name := re.search(_MONTH, typed):
        day, year = numbers[:2]
        month = str(_MONTHS[name[0].rstrip(".")])
    elif len(numbers) == 1:
        year, month, day = typed[:4], typed[4:6], typed[6:]
    elif len(numbers[0]) == 4:
        year, month, day = numbers[:3]
    else:
        day, month, year = numbers
        if "." not in typed and int(month) > 12:
            day, month = month, day
        elif "." not in typed and int(day) <= 12 and int(day) != int(month):
            raise refuse(place, f"in '{text}' either number could be the month", _HOW)
    century = 2000 if len(year) == 2 else 0
    try:
        return date(century + int(year), int(month), int(day))
    except ValueError:
        raise refuse(place, f"there is no day '{text}'", _HOW) from None


def format_date(day: date) -> str:
    """As 24.12.2026."""
    return f"{day.day:02}.{day.month:02}.{day.year:04}"
