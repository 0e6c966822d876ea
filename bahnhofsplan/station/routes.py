"""Routes, the rows of the interlocking table, in the same form whether found or typed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from bahnhofsplan.core.claims import Mode, Part
from bahnhofsplan.core.errors import NOWHERE, Place
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.core.text import quantity
from bahnhofsplan.dynamics.line import Stretch
from bahnhofsplan.station.layout import LineEnd, Step, Tongues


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


def describe_setting(resource: Resource, position: Tongues) -> str:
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

    @property
    def junctions(self) -> list[RouteElement]:
        """Its switches and crossings, in the order of the run."""
        return [element for element in self.elements if element.resource.is_junction]

    @property
    def tracks(self) -> set[str]:
        """The named tracks that it runs along."""
        return {part.track for part in self.track_parts}

    @property
    def last_track(self) -> str:
        return self.track_parts[-1].track if self.track_parts else ""

    def __repr__(self) -> str:
        return f"<Span: {self.length:g} m, {quantity(len(self.elements), 'element')}>"


@dataclass(frozen=True, slots=True, eq=False)
class Route:
    """A route (Fahrstraße): one row of the interlocking table.

    It leads from `start` to `end` over its `span`. Beside that it holds the `locks`, and beyond
    its end the `overlap`. Lengths and positions are metres.
    """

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
        """Those that it runs over, without those that only protect it."""
        return tuple(element for element in self.span.elements if element.is_switch)

    @property
    def joins_tracks(self) -> bool:
        """Whether it is a shunting route that begins and ends at tracks, not at signals."""
        return self.shunting and (self.start, self.end) == (self.origin, self.destination)

    @property
    def start_position(self) -> float:
        """Where the run begins: a shunting route's span may take in the track that it leaves."""
        parts = self.span.track_parts
        if self.shunting and parts and parts[0].track == self.origin and parts[0].start == 0:
            return max(part.end for part in parts if part.track == self.origin)
        return 0.0

    @property
    def has_given_release(self) -> bool:
        """Whether a release point, or the table, says when it is freed as a whole."""
        return self.release_after is not None or self.release_at is not None

    def __repr__(self) -> str:
        kind = "shunting" if self.shunting else "train"
        ends = f"from {self.start:.40} to {self.end:.40}"
        switches = quantity(len(self.switches), "switch")
        return f"<Route {self.id:.40}: {kind} route {ends}, {switches}>"


def path_id(routes: Iterable[Route]) -> str:
    """What a chain of routes is called, and with it its column of the plan."""
    return " ".join(route.id for route in routes)


def steps_of(routes: Iterable[Route]) -> tuple[Step, ...]:
    steps: list[Step] = []
    for route in routes:
        steps += route.span.steps
    return tuple(steps)


def junctions_of(routes: Iterable[Route]) -> list[Resource]:
    junctions: list[Resource] = []
    for route in routes:
        junctions += [junction.resource for junction in route.span.junctions]
    return junctions


def line_ends_of(routes: Sequence[Route]) -> list[Resource]:
    """The blocks from which a chain of routes comes and to which it leads, if there are any."""
    return [end.resource for end in (routes[0].entry, routes[-1].exit) if end]
