"""Reading what a user has typed. Faults name the command line's option."""

from collections.abc import Container, Iterable, Sequence

from bahnhofsplan.core.errors import Place, refuse, suggest
from bahnhofsplan.core.text import packed
from bahnhofsplan.plan.plan import Plan


def day_option(plan: Plan, day: str | None) -> int:
    """The calendar mask of `--day`; without it, every day."""
    return plan.calendar.select(day, Place("--day")) if day else plan.calendar.every_day


def require_range(value: float, least: float, most: float, option: str) -> None:
    if not least <= value <= most:
        shown = f"{value:g}" if isinstance(value, float) else value
        raise refuse(Place(option), f"{shown} is out of range", f"give {least} to {most}")


def name_among(typed: str, known: Iterable[str], option: str, what: str) -> str:
    """Case and spaces need not match."""
    names = list(known)
    loose = {packed(name): name for name in names}
    found = typed if typed in names else loose.get(packed(typed))
    if found is None:
        remedy = suggest(typed, names, "leave it out")
        raise refuse(Place(option), f"there is no {what} '{typed}'", remedy)
    return found


def names_among(typed: Iterable[str], known: Sequence[str], option: str, what: str) -> list[str]:
    return list(
        dict.fromkeys(name_among(name, known, option, what) for name in listed(typed, known))
    )


def listed(typed: Iterable[str], known: Container[str]) -> list[str]:
    """Each value may be a list with commas, unless it is a known name."""
    values = [typed] if isinstance(typed, str) else typed
    parts = (part for value in values for part in ([value] if value in known else value.split(",")))
    return [part.strip() for part in parts if part.strip()]
