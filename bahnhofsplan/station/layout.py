"""The track graph. Every edge runs from left to right; a train passes a point from side to side."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from bahnhofsplan.core.errors import NOWHERE, Place
from bahnhofsplan.core.resources import NO_RESOURCE, Resource, ResourceKind

STRAIGHT = "+"
DIVERGING = "-"


class PointKind(StrEnum):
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
ENDS = frozenset({PointKind.BUFFER, PointKind.OPEN_END, PointKind.LINE})


class Usage(StrEnum):
    """What a named stretch is for."""

    PLATFORM = "platform"
    TRACK = "track"
    SIDING = "siding"


class Step(NamedTuple):
    """An edge with a direction of travel."""

    edge: int
    rightward: bool

    def reversed(self) -> "Step":
        return Step(self.edge, not self.rightward)


def backwards(steps: Sequence[Step]) -> tuple[Step, ...]:
    """The same way from its other end."""
    return tuple(step.reversed() for step in reversed(steps))


class Passage(NamedTuple):
    """One way through a point: the step that follows and how the tongues must lie."""

    step: Step
    position: tuple[str, ...]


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


@dataclass(frozen=True, slots=True)
class Edge:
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
