"""The trains that every timetable reader gives."""

from dataclasses import dataclass, field
from datetime import date

from bahnhofsplan.timetable.entries import Entry


@dataclass(frozen=True, slots=True)
class Call:
    """One train at the station. The importer fills in the entry's origin and destination."""

    entry: Entry
    before: tuple[str, ...] = ()  # its earlier stops, the nearest first; empty if it starts here
    after: tuple[str, ...] = ()  # its later stops, the nearest first; empty if it ends here


@dataclass(slots=True)
class Services:
    """A timetable at one station."""

    station: str
    calls: list[Call] = field(default_factory=list)  # the entries' names are unique
    valid_from: date | None = None
    valid_to: date | None = None
