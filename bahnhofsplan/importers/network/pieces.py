"""A railway as exchange formats describe it: pieces of track whose ends are linked."""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from bahnhofsplan.core.errors import NOWHERE, Place
from bahnhofsplan.importers.network.track_network import Node, Port, Signal, TrackEdge, Zone
from bahnhofsplan.station.layout import PointKind

LONGEST_TRACK = 5_000_000.0  # m
FASTEST = 500.0  # km/h; programs write 999 and the like for 'no limit'
BRANCH_LENGTH = 40.0  # m of a switch's leg for which its own speed holds


class PieceEnd(NamedTuple):
    piece: str
    far: bool  # the piece's end rather than its start


PieceLink = frozenset[PieceEnd]


class Purpose(Enum):
    STOP = auto()  # trains stop here in the station `name`
    AREA = auto()  # this belongs to the station `name`
    SPOT = auto()  # a route or an overlap may refer to it
    DISTANT = auto()  # a distant signal
    SPEED = auto()  # `value` holds from here on, in the speed profile `name`; 0 ends it
    GRADIENT = auto()  # `value` holds from here on, rising in the direction of the mark
    CROSSING = auto()  # the two marks with one id cross here


@dataclass(slots=True)
class Marker(Signal):
    """A spot that moves with the signals as edges are joined and cut, and is dropped at last."""

    kind: PointKind = PointKind.JOINT
    role: Purpose = Purpose.SPOT
    value: float = 0.0


@dataclass(slots=True)
class Junction:
    """What the source says of the switch or slip at which the end `at` lies."""

    id: str
    name: str
    at: PieceEnd
    straight: list[PieceLink] = field(default_factory=list)
    place: Place = NOWHERE


@dataclass(slots=True)
class ListedRoute:
    """A route as the source lists it. Its ends are ids of signals, marks, junctions or ends."""

    id: str
    name: str
    start: str
    end: str
    legs: list[PieceEnd] = field(default_factory=list)  # to which its switches are set
    flank: list[str] = field(default_factory=list)  # junctions held in a position not known
    forward: bool | None = None  # of a route that starts at a mark: along the mark's piece
    shunting: bool = False
    speed: float | None = None
    overlap_ends: list[str] = field(default_factory=list)
    overlap_length: float | None = None
    excludes: list[str] = field(default_factory=list)  # ids


@dataclass(slots=True)
class LinkedPieces:
    """Until the tracks are named, a piece's berths are the source's track names and platforms."""

    place: Place
    name: str
    pieces: dict[str, TrackEdge] = field(default_factory=dict)
    links: dict[PieceLink, None] = field(default_factory=dict)
    junctions: list[Junction] = field(default_factory=list)
    ends: dict[PieceEnd, Node] = field(default_factory=dict)
    routes: list[ListedRoute] = field(default_factory=list)
    usually_out: dict[str, bool] = field(default_factory=dict)  # ends with a main direction

    def add_piece(self, key: str, length: float) -> TrackEdge:
        self.pieces[key] = TrackEdge(key, Port(""), Port(""), length)
        return self.pieces[key]

    def link(self, one: PieceEnd, other: PieceEnd) -> PieceLink:
        link = frozenset((one, other))
        if one != other:
            self.links[link] = None
        return link

    def mark_crossing(self, key: str, name: str, end: PieceEnd) -> None:
        """Trains that leave a piece by `end` run onto the crossing."""
        piece = self.pieces[end.piece]
        at = piece.length if end.far else 0.0
        piece.signals.append(Marker(key, at, end.far, name=name, role=Purpose.CROSSING))

    def limit_leg(self, end: PieceEnd, speed: float | None) -> None:
        if speed and 0 < speed < FASTEST:
            piece = self.pieces[end.piece]
            reach = min(BRANCH_LENGTH, piece.length)
            start = piece.length - reach if end.far else 0.0
            piece.speeds.append(Zone(start, start + reach, speed))


def marks(edge: TrackEdge, *roles: Purpose) -> list[Marker]:
    return [mark for mark in edge.signals if isinstance(mark, Marker) and mark.role in roles]
