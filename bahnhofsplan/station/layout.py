"""The track graph. Every edge runs from left to right; a train passes a point from side to side."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import accumulate
from typing import NamedTuple

from bahnhofsplan.core.errors import NOWHERE, Place
from bahnhofsplan.core.resources import NO_RESOURCE, Resource, ResourceKind

STRAIGHT = "+"
DIVERGING = "-"
EITHER = ""  # a pair of tongues that may lie either way

Tongues = tuple[str, ...]  # how each pair lies: a switch has one, a slip two, a crossing none


class PointKind(StrEnum):
    """Each value is the word by which a layout names such a point."""

    SWITCH = "switch"
    CROSSING = "crossing"
    SINGLE_SLIP = "single slip"
    DOUBLE_SLIP = "double slip"
    SIGNAL = "signal"
    INTERMEDIATE_SIGNAL = "intermediate signal"
    SHUNTING_SIGNAL = "shunting signal"
    RELEASE = "release point"
    JOINT = "joint"
    BUFFER = "buffer"
    OPEN_END = "open end"
    LINE = "line"


SLIPS = frozenset({PointKind.SINGLE_SLIP, PointKind.DOUBLE_SLIP})
JUNCTIONS = SLIPS | {PointKind.SWITCH, PointKind.CROSSING}
MAIN_SIGNALS = frozenset({PointKind.SIGNAL, PointKind.INTERMEDIATE_SIGNAL})
SIGNALS = MAIN_SIGNALS | {PointKind.SHUNTING_SIGNAL}
DEAD_ENDS = frozenset({PointKind.BUFFER, PointKind.OPEN_END})
ENDS = DEAD_ENDS | {PointKind.LINE}


class Usage(StrEnum):
    """What a named stretch is for."""

    PLATFORM = "platform"
    TRACK = "track"
    SIDING = "siding"


RUNNING_TRACKS = (Usage.PLATFORM, Usage.TRACK)  # those that trains use


class Step(NamedTuple):
    """An edge with a direction of travel."""

    edge: int
    rightward: bool

    def reversed(self) -> "Step":
        return Step(self.edge, not self.rightward)


def backwards(steps: Sequence[Step]) -> tuple[Step, ...]:
    """The same way from its other end."""
    return tuple(step.reversed() for step in reversed(steps))


def steps_along(edges: Sequence[int], rightward: bool) -> tuple[Step, ...]:
    """The way over edges that are given from left to right."""
    in_order = edges if rightward else reversed(edges)
    return tuple(Step(edge, rightward) for edge in in_order)


def tongues_agree(one: Tongues, other: Tongues) -> bool:
    """Whether no pair of tongues is wanted both ways."""
    for sign, other_sign in zip(one, other, strict=False):
        if sign != other_sign and EITHER not in (sign, other_sign):
            return False
    return True


class Passage(NamedTuple):
    """One way through a point: the step that follows and how the tongues must lie."""

    step: Step
    position: Tongues


class LineBlock(NamedTuple):
    """A block of the open line, with its ends in metres from the end of the layout."""

    resource: Resource
    near: float
    far: float


@dataclass(frozen=True, slots=True)
class LineEnd:
    """One track of a line, where it meets the station."""

    line: str
    inbound: bool = True
    outbound: bool = True
    number: int = 1  # counts a line's tracks of the same use

    @property
    def resource(self) -> Resource:
        """Its block next to the station."""
        name = f"{self.line} ({self.number})" if self.number > 1 else self.line
        if self.inbound == self.outbound:
            return Resource(ResourceKind.LINE, name)
        return Resource(ResourceKind.LINE_FROM if self.inbound else ResourceKind.LINE_TO, name)

    def blocks(self, lengths: Sequence[float]) -> list[LineBlock]:
        """Its blocks of these lengths, from the station outwards."""
        blocks = []
        near = 0.0
        for number, far in enumerate(accumulate(lengths), 1):
            resource = self.resource if number == 1 else self.part(f"block {number}")
            blocks.append(LineBlock(resource, near, far))
            near = far
        return blocks

    def part(self, name: str) -> Resource:
        """A further resource of this track: a block farther out, or its direction."""
        return Resource(self.resource.kind, f"{self.resource.name} {name}")


@dataclass(frozen=True, slots=True)
class Point:
    """A node. The key of a junction equals its resource: 'switch 1' (slips too), 'crossing 2'."""

    key: str
    name: str
    kind: PointKind
    left: tuple[int, ...]  # the edges on each side, the straight one first
    right: tuple[int, ...]
    rightward: bool = True  # the direction that a signal governs
    implied: bool = False  # a signal that the file leaves out
    line_end: LineEnd | None = None
    place: Place = NOWHERE

    @property
    def resource(self) -> Resource:
        """Of a junction."""
        is_crossing = self.kind is PointKind.CROSSING
        return Resource(ResourceKind.CROSSING if is_crossing else ResourceKind.SWITCH, self.name)

    @property
    def step_beyond(self) -> Step:
        """Of a signal: the first step of a movement that has passed it."""
        side = self.right if self.rightward else self.left
        return Step(side[0], self.rightward)

    @property
    def step_before(self) -> Step:
        """Of a signal: the step on which a movement comes up to it."""
        side = self.left if self.rightward else self.right
        return Step(side[0], self.rightward)

    @property
    def arms(self) -> list[Step]:
        """The steps that lead away from it."""
        leftward = [Step(edge, False) for edge in self.left]
        rightward = [Step(edge, True) for edge in self.right]
        return leftward + rightward


@dataclass(frozen=True, slots=True)
class Edge:
    """The track between two points, which are given by their keys."""

    left: str
    right: str
    length: float  # m; may be 0
    speed: float  # km/h
    gradient: float  # per mille, rising to the right
    radius: float  # m; 0 is straight
    way: int  # which entry of the file's layout it belongs to, counted from the top
    track: str = ""
    sector: str = ""
    usage: Usage | None = None
    resource: Resource = NO_RESOURCE  # empty where the junctions at its ends cover it


@dataclass(frozen=True, slots=True, eq=False)
class Layout:
    """A station's track graph: its points by key, its edges, and the passages between them."""

    points: Mapping[str, Point]
    edges: tuple[Edge, ...]
    ways: tuple[tuple[int, ...], ...]  # each way's edges from left to right
    passages: Mapping[Step, tuple[Passage, ...]]  # the straight one first
    clearance: float  # m from a junction to its fouling point
    coordinates: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    # For a step that leaves a junction by one of two legs: how far away its fouling point is.
    fouling: Mapping[Step, float] = field(default_factory=dict)

    def ahead(self, step: Step) -> Point:
        edge = self.edges[step.edge]
        return self.points[edge.right if step.rightward else edge.left]

    def behind(self, step: Step) -> Point:
        return self.ahead(step.reversed())

    def steps_after(self, step: Step) -> list[Step]:
        """Where a movement can go on, straight ahead first."""
        return [passage.step for passage in self.passages[step]]

    def faces(self, step: Step, signals: frozenset[PointKind]) -> bool:
        """Whether the step ends at such a signal, and one that governs its direction."""
        point = self.ahead(step)
        return point.kind in signals and point.rightward == step.rightward

    def __repr__(self) -> str:
        return f"<Layout: {len(self.points)} points, {len(self.edges)} edges>"
