"""What a timetable row does, timed from the row's own time."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from bahnhofsplan.core.claims import Mode
from bahnhofsplan.core.errors import Notice
from bahnhofsplan.core.links import Link
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.plan.movements import Anchor, Working
from bahnhofsplan.processes.process import Process
from bahnhofsplan.timetable.calendar import Calendar
from bahnhofsplan.timetable.entries import Entry


class Stand(NamedTuple):
    """Vehicles that stand during a programme; the anchors count its steps."""

    track: str
    resources: Mapping[Resource, Mode]
    begin: Anchor
    end: Anchor
    assumed: bool = False


@dataclass(frozen=True, slots=True, eq=False)
class Programme:
    """One way of doing an arrival, a departure, a passing run or a movement row."""

    steps: tuple[tuple[Process, int], ...]  # each process with its offset from the row's time
    stands: tuple[Stand, ...] = ()
    links: tuple[Link, ...] = ()  # between its steps

    @staticmethod
    def of(*processes: Process) -> "Programme":
        """Processes that share one time."""
        links = tuple(Link(i, i + 1, 0, rigid=True) for i in range(len(processes) - 1))
        return Programme(tuple((process, 0) for process in processes), (), links)

    @property
    def processes(self) -> list[Process]:
        return [process for process, _ in self.steps]

    @property
    def first(self) -> Process:
        return self.steps[0][0]

    @property
    def last(self) -> Process:
        return self.steps[-1][0]


def way_name(index: int) -> str:
    """What a row's `route_in` calls one of a job's ways."""
    return f"way {index + 1}"


class Composer(Protocol):
    """Knows the movement rows that name no declared process: shunting jobs and ad-hoc moves."""

    @property
    def names(self) -> Sequence[str]:
        """What a row's `process` may name."""

    def compose(self, entry: Entry) -> Sequence[Programme]:
        """At least one way of doing the row, the best first. Raises InputError if there is none."""

    def warnings(self, calendar: Calendar, workings: Sequence[Working]) -> Iterable[Notice]:
        """What only shows when all its rows are seen together."""


class UnplaceableError(Exception):
    """A train row that the station cannot take."""

    def __init__(self, entry: Entry, english: str, german: str) -> None:
        super().__init__(english)
        self.entry = entry
        self.reason = Notice(entry.name, english, german, entry.place)
