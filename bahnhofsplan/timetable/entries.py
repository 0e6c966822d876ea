"""The rows of a timetable, as the user wrote them."""

from dataclasses import dataclass, replace
from pathlib import PurePath
from textwrap import shorten

from bahnhofsplan.core.clock import format_short_clock
from bahnhofsplan.core.errors import NOWHERE, InputError, Notice, Place, Problem
from bahnhofsplan.core.text import quantity
from bahnhofsplan.timetable.days import DAILY, OperatingDays


class EntryError(InputError, ValueError):
    """The times of an Entry that a program has made do not go together."""


@dataclass(frozen=True, slots=True)
class Entry:
    """One row: a movement (it has a `time`) or a train (an `arrival`, a `departure` or both).

    Times are milliseconds from the midnight that begins the operating day, so 24:05 is past
    one day, and a departure never lies before its arrival.
    """

    name: str
    place: Place = NOWHERE
    days: OperatingDays = DAILY
    remarks: str = ""
    # A movement names a process or a job, or shunts from `origin` to `destination`.
    process: str = ""
    time: int | None = None
    engine: str = ""
    wagons: int | None = None
    waits: tuple[int, ...] = ()  # before the second, third, ... leg of a job
    # A train.
    number: str = ""
    category: str = ""
    origin: str = ""  # a line, or a neighbour that the station maps to lines
    destination: str = ""
    arrival: int | None = None
    departure: int | None = None
    passes: bool = False  # then arrival and departure are both the passing time
    track: str = ""  # '4', or '4 A' with a sector; empty leaves the choice open
    route_in: str = ""  # a path's id; empty leaves the choice open
    route_out: str = ""
    train: str = ""  # a train kind; empty goes by the category
    length: float | None = None
    on_demand: bool = False
    special: bool = False
    # Partners, by name or number.
    becomes: tuple[str, ...] = ()  # turn, renumbering, split, join: who takes the vehicles on
    meets: tuple[str, ...] = ()  # attaches to or detaches from them
    # What the solver may do.
    time_pinned: bool = False
    track_pinned: bool = False
    priority: float = 1.0
    max_later: int | None = None
    max_earlier: int | None = None
    min_stop: int | None = None

    def __post_init__(self) -> None:
        times = self.times
        if not times:
            raise self._fault("has no time", "give it a `time`, an `arrival` or a `departure`")
        if self.time is not None and len(times) > 1:
            remedy = "give it either a `time`, or an `arrival` and a `departure`"
            raise self._fault("is both a movement and a train", remedy)
        try:
            is_reversed = bool(times[-1] < times[0])
        except (TypeError, ValueError):
            remedy = "give an Entry its times in milliseconds from midnight"
            raise self._fault("has a time that is no number", remedy) from None
        if is_reversed:
            raise self._fault("departs before it arrives", "change both times, or use `shifted`")

    def _fault(self, cause: str, remedy: str) -> EntryError:
        return EntryError(Problem(self.place, f"{self.name} {cause}", remedy))

    @property
    def times(self) -> tuple[int, ...]:
        """Those that it has, in order: one, or an arrival and a departure."""
        given = (self.time, self.arrival, self.departure)
        return tuple(time for time in given if time is not None)

    @property
    def is_train(self) -> bool:
        """It has an arrival or a departure, where a movement has a `time`."""
        return self.time is None

    def shifted(self, shift: int) -> "Entry":
        """With all its times so much later, on the same days."""
        return self.repeated(shift, self.name, self.number)

    def repeated(self, shift: int, name: str, number: str) -> "Entry":
        """Another run of the same service, so much later."""
        return replace(
            self,
            name=name,
            number=number,
            time=None if self.time is None else self.time + shift,
            arrival=None if self.arrival is None else self.arrival + shift,
            departure=None if self.departure is None else self.departure + shift,
        )

    def __repr__(self) -> str:
        clock = "-".join(map(format_short_clock, dict.fromkeys(self.times)))
        parts = [f"{self.name:.40} {clock}"]
        for word, value in (
            ("process", self.process),
            ("from", self.origin),
            ("track", self.track),
            ("to", self.destination),
        ):
            if value:
                parts.append(f"{word} {value}")
        if self.days != DAILY:
            parts.append(self.days.text(most_spans=3))
        return f"<Entry {shorten(', '.join(parts), 150, placeholder=' …')}>"


@dataclass(frozen=True, slots=True)
class Timetable:
    """A station's rows, with each regular-interval service written out as its runs.

    `file` is where they were read from, and `notices` says what was passed over in reading.
    """

    entries: tuple[Entry, ...] = ()
    file: str = ""
    notices: tuple[Notice, ...] = ()

    def __repr__(self) -> str:
        trains = sum(entry.is_train for entry in self.entries)
        movements = len(self.entries) - trains
        counts = f"{quantity(trains, 'train')}, {quantity(movements, 'movement')}"
        source = f" {PurePath(self.file).name:.80}" if self.file else ""
        return f"<Timetable{source}: {counts}>"
