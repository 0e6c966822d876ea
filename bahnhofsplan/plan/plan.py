"""The plan: a timetable placed on a station."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from bahnhofsplan.core.errors import Notice
from bahnhofsplan.plan.arrangements import Arranger
from bahnhofsplan.plan.closures import Displaced, displaced
from bahnhofsplan.plan.conflicts import Conflict, find_conflicts
from bahnhofsplan.plan.movements import Movement, Working
from bahnhofsplan.plan.occupancy import Occupancy
from bahnhofsplan.processes.book import ProcessBook
from bahnhofsplan.station.station import Station
from bahnhofsplan.timetable.calendar import Calendar
from bahnhofsplan.timetable.entries import Entry, Timetable


@dataclass(frozen=True, slots=True, repr=False)
class Unplaced:
    """A row that the station cannot take, and why."""

    entry: Entry
    reason: Notice

    def __repr__(self) -> str:
        return f"<Unplaced {self.entry.name!r}>"


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """A timetable placed on a station, with its `conflicts`."""

    station: Station
    timetable: Timetable
    calendar: Calendar
    arranger: Arranger  # gives the other tracks and paths open to a working's rows
    workings: tuple[Working, ...]  # closures are workings with no movement
    unplaced: tuple[Unplaced, ...] = ()
    warnings: tuple[Notice, ...] = ()

    def __repr__(self) -> str:
        return (
            f"<Plan of {self.station.name!r}: {self.placed} placed, {len(self.unplaced)} unplaced>"
        )

    @property
    def book(self) -> ProcessBook:
        """The station's processes."""
        return self.arranger.book

    @cached_property
    def occupancy(self) -> Occupancy:
        """Who holds each resource when."""
        return Occupancy(self.calendar, self.workings)

    def with_occupancy(self, occupancy: Occupancy) -> "Plan":
        """Hands over an occupancy of exactly these workings, to save building it again."""
        self.__dict__["occupancy"] = occupancy
        return self

    @cached_property
    def displaced(self) -> tuple[Displaced, ...]:
        """The movements that closures are in the way of, with the tracks still open to them."""
        return tuple(displaced(self.arranger, self.occupancy, self.conflicts))

    @cached_property
    def conflicts(self) -> tuple[Conflict, ...]:
        """One for each pair, in the order of time."""
        return find_conflicts(self.occupancy)

    @property
    def placed(self) -> int:
        """How many of the timetable's rows have a place."""
        return len(self.timetable.entries) - len(self.unplaced)

    def movements(self) -> Iterator[Movement]:
        """Those of all placed rows, train by train."""
        for working in self.workings:
            yield from working.movements
