"""A railway as exchange formats describe it: pieces of track whose ends are linked."""

from dataclasses import dataclass, field
from typing import NamedTuple

from bahnhofsplan.core.errors import NOWHERE, Place
from bahnhofsplan.importers.network.track_network import (
    Marker,
    Node,
    Port,
    Purpose,
    TrackEdge,
    Zone,
)

LONGEST_PIECE = 5_000_000.0  # m
FASTEST = 500.0  # km/h; programs write 999 and the like for 'no limit'
BRANCH_LENGTH = 40.0  # m of a switch's leg for which its own speed holds
ROUNDING = 1.0  # m that a position may lie beyond its piece


def speed_limit(speed: float | None) -> float | None:
    """None for a number that limits nothing."""
    return speed if speed and 0 < speed < FASTEST else None


class PieceEnd(NamedTuple):
    piece: str
    far: bool  # the piece's end rather than its start


PieceLink = frozenset[PieceEnd]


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
    """A route as the source lists it. Its ends are ids of signals, markers, junctions or ends."""

    id: str
    name: str
    start: str
    end: str
    legs: list[PieceEnd] = field(default_factory=list)  # to which its switches are set
    flank: list[str] = field(default_factory=list)  # junctions held in a position not known
    forward: bool | None = None  # of a route that starts at a marker: along the marker's piece
    shunting: bool = False
    speed: float | None = None
    overlap_ends: list[str] = field(default_factory=list)
    overlap_length: float | None = None
    excludes: list[str] = field(default_factory=list)  # ids


@dataclass(slots=True)
class LinkedPieces:
    """What the reader of an exchange format fills; `joining` makes a network of it."""

    place: Place
    name: str
    pieces: dict[str, TrackEdge] = field(default_factory=dict)
    links: dict[PieceLink, None] = field(default_factory=dict)
    junctions: list[Junction] = field(default_factory=list)
    ends: dict[PieceEnd, Node] = field(default_factory=dict)  # any other loose end is a line
    routes: list[ListedRoute] = field(default_factory=list)

    def add_piece(self, key: str, length: float) -> TrackEdge:
        self.pieces[key] = TrackEdge(key, Port(""), Port(""), length)
        return self.pieces[key]

    def link(self, one: PieceEnd, other: PieceEnd) -> PieceLink:
        """Trains can run from the one end to the other, and back."""
        link = frozenset((one, other))
        if one != other:
            self.links[link] = None
        return link

    def mark_crossing(self, key: str, name: str, end: PieceEnd) -> None:
        """Trains that leave a piece by `end` run onto the crossing."""
        piece = self.pieces[end.piece]
        at = piece.length if end.far else 0.0
        piece.signals.append(Marker(key, at, end.far, name=name, purpose=Purpose.CROSSING))

    def limit_leg(self, end: PieceEnd, speed: float | None) -> None:
        """The speed of a switch, on its leg that begins at `end`."""
        if limit := speed_limit(speed):
            piece = self.pieces[end.piece]
            reach = min(BRANCH_LENGTH, piece.length)
            start = piece.length - reach if end.far else 0.0
            piece.speeds.append(Zone(start, start + reach, limit))
