"""The track network that every layout reader fills. It has no left and right yet.

Nodes are junctions, ends and plain joints. Signals and all that varies along the track lie on
the edges, at metres from the edge's start. Ids are the source's own and never reach the user.
"""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from bahnhofsplan.importers.network.plane import Polyline, Position
from bahnhofsplan.station.layout import MAIN_SIGNALS, PointKind, Usage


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
    usually_outbound: bool | None = None  # of a LINE end whose track has a main direction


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
    function: str = ""  # 'entry' or 'exit', if the source says so
    is_active: bool = True

    @property
    def is_main(self) -> bool:
        return self.is_active and self.kind in MAIN_SIGNALS


class Purpose(Enum):
    """What a marker says."""

    STOP = auto()  # trains stop here in the station `name`
    AREA = auto()  # this belongs to the station `name`
    REFERENCE = auto()  # a route or an overlap may refer to it
    DISTANT = auto()  # a distant signal
    SPEED = auto()  # `value` holds from here on, in the speed profile `name`; 0 ends it
    GRADIENT = auto()  # `value` holds from here on, rising in the direction of the marker
    CROSSING = auto()  # the two markers with one id cross here
    UNDIRECTED = auto()  # a signal of which the source does not say whom it governs


@dataclass(slots=True)
class Marker(Signal):
    """A spot that moves with the signals as edges are joined and cut, and is dropped at last."""

    kind: PointKind = PointKind.JOINT
    purpose: Purpose = Purpose.REFERENCE
    value: float = 0.0


class Zone(NamedTuple):
    """A value that holds from `start` to `end` metres along an edge."""

    start: float
    end: float
    value: float


class TrackLabel(NamedTuple):
    """What the source says of a stretch of track. Where two overlap, the later one holds."""

    start: float
    end: float
    track: str = ""  # its name or number
    is_side_track: bool = False  # it is no running line
    is_yard: bool = False  # trains do not run through on it
    line: str = ""  # the number of the line
    usually_forward: bool | None = None  # trains usually run towards the edge's end
    termini_ahead: tuple[str, ...] = ()  # where the trains that run towards the edge's end go
    termini_behind: tuple[str, ...] = ()


class PlatformEdge(NamedTuple):
    """A platform that the source places along its track."""

    start: float
    end: float
    name: str = ""


class EdgeBerth(NamedTuple):
    """A stretch of a station track. Where two overlap, a platform wins over plain track."""

    start: float
    end: float
    track: str
    usage: Usage = Usage.TRACK
    sector: str = ""
    serial: int = 0  # counts the tracks as they are found; it tells namesakes apart


_NO_LABEL = TrackLabel(0.0, 0.0)


@dataclass(slots=True)
class TrackEdge:
    """The track between two nodes. The stages find its `berths`; a reader gives the rest."""

    id: str
    start: Port
    end: Port
    length: float  # m; may be 0
    signals: list[Signal] = field(default_factory=list)
    speeds: list[Zone] = field(default_factory=list)  # km/h; the lowest holds where they overlap
    gradients: list[Zone] = field(default_factory=list)  # per mille, rising towards the end
    radii: list[Zone] = field(default_factory=list)  # m
    labels: list[TrackLabel] = field(default_factory=list)
    platforms: list[PlatformEdge] = field(default_factory=list)
    course: Polyline | None = None  # in metres from the station; a source has all or none
    berths: list[EdgeBerth] = field(default_factory=list)
    # They are written as tracks where no berth lies, but tell nothing of where the station is.
    guessed_berths: list[EdgeBerth] = field(default_factory=list)

    def clamped(self, at: float) -> float:
        return min(max(at, 0.0), self.length)

    def label(self, at: float) -> TrackLabel:
        at = self.clamped(at)
        for label in reversed(self.labels):
            if label.start <= at <= label.end:
                return label
        return _NO_LABEL

    def markers(self, *purposes: Purpose) -> list[Marker]:
        return [
            marker
            for marker in self.signals
            if isinstance(marker, Marker) and marker.purpose in purposes
        ]

    def true_signals(self) -> list[Signal]:
        """Without the markers."""
        return [signal for signal in self.signals if not isinstance(signal, Marker)]


class JunctionSetting(NamedTuple):
    """A junction with the leg used on each side. A switch lies straight for (0, 0), else (0, 1)."""

    node: str
    legs: tuple[int, int] | None = None  # None: not known

    @property
    def is_straight(self) -> bool:
        return self.legs in ((0, 0), (1, 1))


@dataclass(slots=True)
class GivenRoute:
    """A row of the source's interlocking table, laid onto the track."""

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
    """All the tracks of a source and, after the stages, those of one station."""

    name: str
    # A railway's own record is complete: a signal or platform that it does not show is not there.
    # A map is not, so what it lacks is assumed.
    is_complete: bool = False
    nodes: dict[str, Node] = field(default_factory=dict)
    edges: list[TrackEdge] = field(default_factory=list)
    credit: str = ""  # what the source's licence wants printed on the sheets
    routes: list[GivenRoute] = field(default_factory=list)
    blocks: dict[str, tuple[float, ...]] = field(default_factory=dict)  # by line, outwards, m
    inbound_blocks: dict[str, tuple[float, ...]] = field(default_factory=dict)
    # For each LINE end's id, the metres of running to each station.
    distances: dict[str, dict[str, float]] = field(default_factory=dict)
    # Positions already follow the tracks: x runs along them, towards the second of these names.
    straightened: tuple[str, str] | None = None

    def add(self, node: Node) -> Node:
        self.nodes[node.id] = node
        return node

    def nodes_of(self, *kinds: PointKind) -> list[Node]:
        return [node for node in self.nodes.values() if node.kind in kinds]

    @property
    def has_courses(self) -> bool:
        return bool(self.edges) and self.edges[0].course is not None
