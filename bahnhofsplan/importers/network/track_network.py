"""The track network that every layout reader fills. It has no left and right yet.

Nodes are junctions, ends and plain joints. Signals and all that varies along the track lie on
the edges, at metres from the edge's start. Ids are the source's own and never reach the user.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from bahnhofsplan.station.layout import PointKind, Usage

Position = tuple[float, float]  # x to the east, y to the north, in metres or any one unit


class Port(NamedTuple):
    """Where an edge meets a node. A train passes a node from side 0 to side 1, or back.

    End: side 0. Joint: sides 0 and 1. Switch: the toe is side 0; on side 1, leg 0 is straight
    and leg 1 diverges. Crossing and slips: straight on is from leg 0 to leg 0 and from leg 1 to
    leg 1. A single slip's curve joins side 0, leg 0 with side 1, leg 1.
    """

    node: str
    side: int = 0
    leg: int = 0


@dataclass(slots=True)
class Node:
    """`kind` is a junction, an end or JOINT. A port with no edge gets an open end."""

    id: str
    kind: PointKind
    name: str = ""  # of a LINE end: the line; ends with the same name are tracks of one line
    position: Position | None = None
    inbound: bool = True  # of a LINE end
    outbound: bool = True


@dataclass(slots=True)
class Signal:
    """A main, intermediate or shunting signal, or a release point."""

    id: str
    at: float
    forward: bool = True  # it governs trains that run from the edge's start to its end
    kind: PointKind = PointKind.SIGNAL
    name: str = ""
    position: Position | None = None
    overlap: float | None = None  # m
    distant: float | None = None  # m


class Zone(NamedTuple):
    """A value that holds from `start` to `end` metres along an edge."""

    start: float
    end: float
    value: float


class EdgeBerth(NamedTuple):
    """A stretch of a named track. Where two overlap, a platform wins over plain track."""

    start: float
    end: float
    track: str
    usage: Usage = Usage.TRACK
    sector: str = ""


@dataclass(slots=True)
class TrackEdge:
    id: str
    start: Port
    end: Port
    length: float  # m; may be 0
    signals: list[Signal] = field(default_factory=list)
    speeds: list[Zone] = field(default_factory=list)  # km/h; the lowest holds where they overlap
    gradients: list[Zone] = field(default_factory=list)  # per mille, rising towards the end
    radii: list[Zone] = field(default_factory=list)  # m
    berths: list[EdgeBerth] = field(default_factory=list)


class JunctionSetting(NamedTuple):
    """A junction with the leg used on each side. A switch lies straight for (0, 0), else (0, 1)."""

    node: str
    legs: tuple[int, int] | None = None  # None: not known


@dataclass(slots=True)
class GivenRoute:
    """A row of the source's interlocking table."""

    name: str
    start: str  # a signal's id, or an end's
    end: str
    switches: tuple[JunctionSetting, ...] = ()  # in any order
    flank: tuple[JunctionSetting, ...] = ()
    overlap: tuple[JunctionSetting, ...] = ()
    excludes: tuple[str, ...] = ()  # names of other routes
    shunting: bool = False
    speed: float | None = None  # km/h


@dataclass(slots=True)
class Network:
    """One station, already cut out of whatever else the source holds."""

    name: str
    nodes: dict[str, Node] = field(default_factory=dict)
    edges: list[TrackEdge] = field(default_factory=list)
    routes: list[GivenRoute] = field(default_factory=list)
    blocks: dict[str, tuple[float, ...]] = field(default_factory=dict)  # by line, outwards, m
    inbound_blocks: dict[str, tuple[float, ...]] = field(default_factory=dict)  # if they differ
    # For each line, the stations that lie along it, nearest first.
    places: dict[str, list[str]] = field(default_factory=dict)
    # The same more exactly: for each LINE end's id, the metres of running to each station.
    distances: dict[str, dict[str, float]] = field(default_factory=dict)
    # Positions already follow the tracks: x runs along them, towards the second of these names.
    straightened: tuple[str, str] | None = None
    credit: str = ""  # what the source's licence wants printed on the sheets

    def add(self, node: Node) -> Node:
        self.nodes[node.id] = node
        return node
