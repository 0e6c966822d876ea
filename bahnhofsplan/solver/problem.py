"""The search's input: events that may shift, and the claims that hang on them.

A *task* is a train with its partners, a shunting move or a closure. Its *events* are the times to
be decided. It is placed in one of its *alternatives* (a track), and each of that alternative's
*slots* (the way in, the way out) is filled with one *option* (a path). An option consists of
*pieces* (movements and stays), whose claims are their *shape*. A *choice* is all that, decided.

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

    def shift(self, shifts: Sequence[int]) -> int:
        return 0 if self.event is None else shifts[self.event]

    def at(self, shifts: Sequence[int]) -> int:
        return self.time if self.event is None else self.time + shifts[self.event] * SECOND


class Shape:
    """Claims relative to a piece's moments. Pieces with the same claims share one shape."""

    __slots__ = ("by_resource", "claims", "end", "forbidden", "longest", "start")

    def __init__(self, claims: Iterable[Claim]) -> None:
        self.claims = tuple(claims)
        self.by_resource = by_resource(self.claims)
        self.start = min((claim.start for claim in self.claims), default=0)
        self.end = max((claim.end for claim in self.claims), default=0)
        self.longest = max((claim.end - claim.start for claim in self.claims), default=0)
        # By other shape and buffer: what `spacing.forbidden_distances` has worked out.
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
    source: object = None  # what it was made of; the search does not look at it

    def is_empty(self, shifts: Sequence[int]) -> bool:
        """Whether it claims nothing at these shifts, as a stay that ends before it begins."""
        return self.end.at(shifts) - self.begin.at(shifts) + self.shape.longest <= 0


@dataclass(frozen=True, slots=True, eq=False)
class Option:
    """One way to fill a slot, such as one path into a track."""

    pieces: tuple[Piece, ...]
    changes: int = 0  # from the timetable, if it is chosen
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

    @property
    def best_options(self) -> list[Option]:
        return [slot[0] for slot in self.slots]


@dataclass(frozen=True, eq=False)
class Task:
    """Something to be placed in exactly one of its alternatives. With no events it is fixed."""

    name: str
    time: int  # about when it is planned
    events: tuple[Event, ...]
    make_alternatives: Callable[[], Sequence[Alternative]]  # called only if it has to give way
    planned: Alternative | None = None  # made of options that the alternatives have too

    @cached_property
    def alternatives(self) -> Sequence[Alternative]:
        return self.make_alternatives()

    @cached_property
    def size(self) -> int:
        """How many options a model of it has."""
        return sum(1 for _ in self._options())

    @cached_property
    def resources(self) -> frozenset[Resource]:
        """All that it may claim."""
        resources: set[Resource] = set()
        for option in set(self._options()):
            for piece in option.pieces:
                resources.update(piece.shape.by_resource)
        return frozenset(resources)

    def may_meet(self, other: "Task") -> bool:
        """Whether the two may claim one resource, at whatever times."""
        return not self.resources.isdisjoint(other.resources)

    def _options(self) -> Iterator[Option]:
        for alternative in self.alternatives:
            for slot in alternative.slots:
                yield from slot


@dataclass(frozen=True, slots=True, eq=False)
class Choice:
    """How one task is placed."""

    alternative: Alternative
    options: tuple[Option, ...]  # one for each slot
    shifts: tuple[int, ...]  # one for each event
    cost: int

    def pieces(self) -> Iterator[Piece]:
        for option in self.options:
            yield from option.pieces


@dataclass(frozen=True, eq=False)
class SolverProblem:
    """The tasks, and the rules that hold for all of them."""

    tasks: tuple[Task, ...]
    buffer: int = 0  # the least time between two claims that could collide
    period: int = DAY  # after which everything repeats, on the calendar's next day
    calendar: Calendar = field(default_factory=Calendar)
    count_changes: bool = True  # of two timetables with equal shift, prefer the less changed

    @property
    def movable(self) -> list[int]:
        """The numbers of the tasks that are not fixed."""
        return [index for index, task in enumerate(self.tasks) if task.events]

    def time_between(self, one: int, other: int) -> int:
        """From one time to another, the shorter way round the clock."""
        apart = (one - other) % self.period
        return min(apart, self.period - apart)

    def shift_cost(self, task: Task, shifts: Sequence[int]) -> int:
        """What these shifts cost. Each event that is shifted also counts as one change."""
        cost = 0
        for event, shift in zip(task.events, shifts, strict=True):
            if event.since is not None:
                shift -= shifts[event.since]
            if shift:
                cost += event.weight * abs(shift) * SHIFT_COST
                if self.count_changes:
                    cost += 1
        return cost

    def choose(
        self, task: Task, alternative: Alternative, options: Sequence[Option], shifts: Sequence[int]
    ) -> Choice:
        """The choice, with its cost worked out."""
        cost = self.shift_cost(task, shifts)
        if self.count_changes:
            cost += alternative.changes + sum(option.changes for option in options)
        return Choice(alternative, tuple(options), tuple(shifts), cost)


def total_cost(choices: Iterable[Choice]) -> int:
    return sum(choice.cost for choice in choices)
