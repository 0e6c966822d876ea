"""Routes, the rows of the interlocking table, in the same form whether found or typed."""

from dataclasses import dataclass
from typing import NamedTuple

from bahnhofsplan.core.claims import Mode, Part
from bahnhofsplan.core.errors import NOWHERE, Place
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.dynamics.line import Stretch
from bahnhofsplan.station.layout import LineEnd, Step


class RouteElement(NamedTuple):
    """A resource along a span: fouled from `enter`, free once the rear is past `clear` (m)."""

    resource: Resource
    mode: Mode
    enter: float
    clear: float
    part: Part = Part.ROUTE
    clear_after: float | None = None  # measured seconds of running, in place of `clear`

    @property
    def is_switch(self) -> bool:
        return self.resource.is_switch

    @property
    def is_junction(self) -> bool:
        return self.resource.is_junction


def describe_setting(resource: Resource, position: tuple[str, ...]) -> str:
    """As a table writes it: '2b+'; for a slip '3+-', with '*' for a side that is free."""
    return resource.name + "".join(sign or "*" for sign in position)


class TrackPart(NamedTuple):
    """Where a span runs along a named track."""

    track: str
    sector: str
    platform: bool
    start: float
    end: float
    rightward: bool = True


@dataclass(frozen=True, slots=True)
class Span:
    """A piece of railway as a driver meets it, in metres from its start."""

    length: float = 0.0
    elements: tuple[RouteElement, ...] = ()
    stretches: tuple[Stretch, ...] = ()
    track_parts: tuple[TrackPart, ...] = ()
    steps: tuple[Step, ...] = ()  # empty without a layout


@dataclass(frozen=True, slots=True, eq=False)
class Route:
    id: str
    start: str  # a signal's name; in a table with no layout, a track or line
    end: str  # a signal's name, a track or a line
    span: Span
    origin: str = ""  # the track or line before the start, if any
    destination: str = ""  # the track or line that it leads to, if any
    shunting: bool = False
    locks: tuple[RouteElement, ...] = ()  # flank switches and the table's exclusions
    flank_signals: tuple[str, ...] = ()
    overlap: tuple[RouteElement, ...] = ()
    overlap_length: float = 0.0
    release_at: float | None = None  # m; where the rear frees a route that releases as a whole
    release_after: float | None = None  # the same as measured seconds of running
    releases_by_switch: bool = False  # the table gives each switch its own release
    running_time: float | None = None  # measured seconds, in place of a computed run
    distant: float | None = None  # m from the distant signal; None goes by the speed
    entry: LineEnd | None = None  # set on the first route after a line
    exit: LineEnd | None = None  # set on a route that ends on a line
    box: str = ""
    typed: bool = False  # a row of the user's table, under the user's id
    place: Place = NOWHERE

    @property
    def elements(self) -> tuple[RouteElement, ...]:
        """All that the route claims."""
        return self.span.elements + self.locks + self.overlap

    @property
    def switches(self) -> tuple[RouteElement, ...]:
        return tuple(e for e in self.span.elements if e.is_switch)

    @property
    def joins_tracks(self) -> bool:
        """Whether it is a shunting route that begins and ends at tracks, not at signals."""
        return self.shunting and (self.start, self.end) == (self.origin, self.destination)

    @property
    def start_position(self) -> float:
        """Where the run begins: a shunting route's span may take in the track that it leaves."""
        marks = self.span.track_parts
        if not (self.shunting and marks and marks[0].track == self.origin and marks[0].start == 0):
            return 0.0
        return max(mark.end for mark in marks if mark.track == self.origin)
