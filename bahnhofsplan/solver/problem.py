"""The solver's input: events that may shift, and the claims that hang on them.

Times are milliseconds. Shifts are whole seconds, and 0 leaves an event where it is planned.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from bahnhofsplan.core.claims import Claim, Mode, Part, by_resource
from bahnhofsplan.core.clock import DAY, SECOND
from bahnhofsplan.core.intervals import Interval
from bahnhofsplan.core.links import Link
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.timetable.calendar import Calendar
from bahnhofsplan.timetable.days import WHOLE_WEEK

# A cost is `weighted shift * SHIFT_COST + changes`, so the shift always comes first.
SHIFT_COST = 1 << 24


def whole_seconds(time: int) -> int:
    """The least shift that covers this time."""
    return -(-time // SECOND)


class Event(NamedTuple):
    """A time that the solver decides. Each second of its shift costs `weight`.

    With `since`, only what it shifts more or less than that earlier event costs anything.
    """

    earliest: int = 0
    latest: int = 0
    weight: int = 1
    since: int | None = None


class Moment(NamedTuple):
    """A planned time that moves with one of the task's events; with None it never moves."""

    event: int | None
    time: int

    def at(self, shifts: Sequence[int]) -> int:
        return self.time if self.event is None else self.time + shifts[self.event] * SECOND


class Shape:
    """Claims relative to a piece's moments. Pieces share shapes, and so what is found of them."""

    __slots__ = ("by_resource", "claims", "end", "forbidden", "longest", "start")

    def __init__(self, claims: Iterable[Claim]) -> None:
        self.claims = tuple(claims)
        self.by_resource = by_resource(self.claims)
        self.start = min((claim.start for claim in self.claims), default=0)
        self.end = max((claim.end for claim in self.claims), default=0)
        self.longest = max((claim.end - claim.start for claim in self.claims), default=0)
        self.forbidden: dict[tuple[Shape, int], list[Interval]] = {}

    @staticmethod
    def moving(claims: Iterable[Claim]) -> "Shape":
        return Shape(claim for claim in claims if claim.end > claim.start)

    @staticmethod
    def standing(resources: Mapping[Resource, Mode]) -> "Shape":
        return Shape(Claim(name, 0, 0, mode, Part.TRACK) for name, mode in resources.items())


@dataclass(frozen=True, slots=True, eq=False)
class Piece:
    """Claims whose starts count from `begin` and whose ends count from `end`.

    A moving shape has one moment for both. Those that share one of their `queues` keep their
    planned order.
    """

    shape: Shape
    begin: Moment
    end: Moment
    days: int = WHOLE_WEEK
    queues: tuple[str, ...] = ()
    party: int = 0  # on one day, the pieces of one party of a task never collide
    source: object = None

    def is_empty(self, shifts: Sequence[int]) -> bool:
        return self.end.at(shifts) - self.begin.at(shifts) + self.shape.longest <= 0


@dataclass(frozen=True, slots=True, eq=False)
class Option:
    """One way to fill a slot, such as one path into a track."""

    pieces: tuple[Piece, ...]
    changes: int = 0
    source: object = None


Excuse = Callable[[Piece, Claim, Piece, Claim, bool], bool]


@dataclass(frozen=True, slots=True, eq=False)
class Alternative:
    """One way to place a task, such as one track. Each slot lists its best option first.

    `excuses` tells whether two of its own claims may overlap, given whether they belong to the
    same day's run; with None they always may.
    """

    slots: tuple[tuple[Option, ...], ...]
    links: tuple[Link, ...] = ()  # between the events' shifts, in seconds; none is rigid
    changes: int = 0
    excuses: Excuse | None = None
    source: object = None


@dataclass(frozen=True, eq=False)
class Task:
    """Something to be placed in exactly one of its alternatives. With no events it is given."""

    name: str
    time: int  # about when it is planned
    events: tuple[Event, ...]
    offer: Callable[[], Sequence[Alternative]]  # called only if the task has to give way
    planned: Alternative | None = None  # made of options that `offer` gives too

    @cached_property
    def alternatives(self) -> Sequence[Alternative]:
        return self.offer()

    @cached_property
    def size(self) -> int:
        """How many options a model of it has."""
        return sum(len(slot) for each in self.alternatives for slot in each.slots)

    @cached_property
    def resources(self) -> frozenset[str]:
        """All that it may claim."""
        options = {option for each in self.alternatives for slot in each.slots for option in slot}
        shapes = {piece.shape for option in options for piece in option.pieces}
        return frozenset(resource for shape in shapes for resource in shape.by_resource)


@dataclass(frozen=True, slots=True, eq=False)
class Choice:
    """How one task is placed."""

    alternative: Alternative
    options: tuple[Option, ...]
    shifts: tuple[int, ...]
    cost: int

    def pieces(self) -> Iterator[Piece]:
        for option in self.options:
            yield from option.pieces


@dataclass(frozen=True, eq=False)
class SolverProblem:
    tasks: tuple[Task, ...]
    buffer: int = 0  # the least time between two claims that could collide
    period: int = DAY  # after which everything repeats, on the calendar's next day
    calendar: Calendar = field(default_factory=Calendar)
    count_changes: bool = True

    def shift_cost(self, task: Task, shifts: Sequence[int]) -> int:
        cost = 0
        for event, shift in zip(task.events, shifts, strict=True):
            if own := shift - (0 if event.since is None else shifts[event.since]):
                cost += event.weight * abs(own) * SHIFT_COST + self.count_changes
        return cost

    def choose(
        self, task: Task, alternative: Alternative, options: Sequence[Option], shifts: Sequence[int]
    ) -> Choice:
        changes = alternative.changes + sum(option.changes for option in options)
        cost = self.shift_cost(task, shifts) + changes * self.count_changes
        return Choice(alternative, tuple(options), tuple(shifts), cost)
