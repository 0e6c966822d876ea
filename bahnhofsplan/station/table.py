"""An interlocking table as the user gives it, and the routes of its rows that have no layout."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple

from bahnhofsplan.core.claims import EXCLUSIVE, Mode, Part, Use
from bahnhofsplan.core.errors import NOWHERE, Place, refuse, suggest
from bahnhofsplan.core.resources import Resource, ResourceKind
from bahnhofsplan.dynamics.line import Stretch
from bahnhofsplan.dynamics.units import KMH
from bahnhofsplan.station.layout import LineEnd, Tongues
from bahnhofsplan.station.routes import Route, RouteElement, Span, TrackPart
from bahnhofsplan.station.station import Line, Track

_MEAN_SPEED_SHARE = 0.6  # of the permitted speed, to guess a length; the given time then rules


class SwitchSetting(NamedTuple):
    """A switch in a row, with its position if given."""

    resource: Resource
    position: Tongues


class GivenRelease(NamedTuple):
    """Where, or after how long a run, a row says that a route or a switch comes free."""

    metres: float | None = None
    seconds: float | None = None


@dataclass(frozen=True, slots=True)
class TableRow:
    """One row of the user's table. None means that the row does not say."""

    id: str
    origin: str
    destination: str
    shunting: bool = False
    switches: tuple[SwitchSetting, ...] | None = None
    flank: tuple[SwitchSetting, ...] | None = None
    overlap: tuple[SwitchSetting, ...] | None = None
    excludes: tuple[str, ...] | None = None
    length: float | None = None
    speed: float | None = None
    gradient: float = 0.0
    running_time: float | None = None
    release: GivenRelease = field(default_factory=GivenRelease)
    switch_releases: Mapping[Resource, GivenRelease] = field(default_factory=dict)
    distant: float | None = None
    box: str = ""
    place: Place = NOWHERE


class EndKind(StrEnum):
    """What a row's `from` or `to` can name. Each value may be written before the name."""

    TRACK = "track"
    LINE = "line"
    SIGNAL = "signal"
    BUFFER = "buffer"


class RouteEnd(NamedTuple):
    kind: EndKind
    name: str

    def __str__(self) -> str:
        return f"{self.kind} {self.name}"


KnownEnds = dict[EndKind, Collection[str]]


def resolve_end(text: str, known: KnownEnds, place: Place) -> RouteEnd:
    """What a row's `from` or `to` names. Raises InputError unless that is just one thing."""
    meanings = [RouteEnd(kind, text) for kind, names in known.items() if text in names]
    if len(meanings) == 1:
        return meanings[0]
    if meanings:
        cause = f"'{text}' is a {meanings[0].kind} and a {meanings[1].kind}"
        choice = " or ".join(f"'{meaning}'" for meaning in meanings)
        raise refuse(place, cause, f"write {choice}")
    first_word, _, name = text.partition(" ")
    all_names: list[str] = []
    for kind, names in known.items():
        if first_word == kind and name in names:
            return RouteEnd(kind, name)
        all_names += names
    remedy = suggest(text, all_names, "declare it under 'tracks' or 'lines'")
    raise refuse(place, f"there is no {' or '.join(known)} '{text}'", remedy)


def typed_route(
    row: TableRow, tracks: Mapping[str, Track], lines: Mapping[str, Line], speed: float
) -> Route:
    """The route of a row whose ends lie outside any layout."""
    known: KnownEnds = {EndKind.TRACK: tracks, EndKind.LINE: lines}
    origin = resolve_end(row.origin, known, row.place)
    destination = resolve_end(row.destination, known, row.place)
    _check_typed(row, origin, destination)
    left = tracks[origin.name] if row.shunting else None
    reached = tracks[destination.name] if destination.kind is EndKind.TRACK else None
    span = _typed_span(row, row.speed or speed, left, reached)
    entry = exit_ = None
    if origin.kind is EndKind.LINE:
        entry = LineEnd(origin.name, outbound=lines[origin.name].single_track)
    if destination.kind is EndKind.LINE:
        exit_ = LineEnd(destination.name, inbound=lines[destination.name].single_track)
    names = (origin.name, destination.name)
    return with_row(Route(row.id, *names, span, *names, row.shunting, entry=entry, exit=exit_), row)


def _check_typed(row: TableRow, origin: RouteEnd, destination: RouteEnd) -> None:
    joins_tracks = origin.kind is EndKind.TRACK and destination.kind is EndKind.TRACK
    if row.shunting and not joins_tracks:
        raise refuse(row.place, f"shunting route '{row.id}' names a line", "name two tracks")
    if joins_tracks and not row.shunting:
        remedy = "add 'kind: shunting', or let it begin or end on a line"
        raise refuse(row.place, f"train route '{row.id}' leads from a track to a track", remedy)
    if row.length is None and row.running_time is None:
        remedy = "give 'length' or 'running_time'"
        raise refuse(row.place, f"route '{row.id}' cannot be timed", remedy)


def span_along(track: Track, start: float, end: float) -> Span:
    """A span that ends with a track of which there is no layout, and holds nothing before it."""
    elements = tuple(
        RouteElement(resource, EXCLUSIVE, start, end, Part.TRACK) for resource in track.resources
    )
    part = TrackPart(track.name, "", track.platform is not None, start, end)
    return Span(end, elements, track_parts=(part,))


def _typed_span(row: TableRow, speed: float, left: Track | None, reached: Track | None) -> Span:
    """The track that a shunting route leaves, the throat, and the track that is reached."""
    length = row.length or (row.running_time or 0) * speed / KMH * _MEAN_SPEED_SHARE
    throat_start = left.extent if left else 0.0
    total = throat_end = switches_clear = throat_start + length
    if reached and row.shunting:
        total += reached.extent
    elif reached and reached.length and row.length and reached.length < length:
        switches_clear = throat_end = total - reached.length
    elif reached:
        throat_end = total - reached.extent
        # Where the switches lie is unknown: they stay claimed until the train has stopped.
        switches_clear = math.inf

    # A route with no switch must still exclude itself.
    settings = row.switches or (SwitchSetting(Resource(ResourceKind.ROUTE, row.id), ()),)
    throat = tuple(
        RouteElement(resource, Mode(Use.RUN, position), throat_start, switches_clear)
        for resource, position in settings
    )
    before = span_along(left, 0.0, throat_start) if left else Span()
    behind = span_along(reached, throat_end, total) if reached else Span()
    return Span(
        total,
        before.elements + throat + behind.elements,
        (Stretch(0.0, total, speed, row.gradient),),
        before.track_parts + behind.track_parts,
    )


def with_row(route: Route, row: TableRow) -> Route:
    """The route under the row's name, with all that the row says in place of what was found."""
    release_at = route.release_at
    if row.release.metres is not None:
        release_at = route.start_position + row.release.metres
    return replace(
        route,
        id=row.id,
        span=_span_by_row(route, row),
        locks=_locks_by_row(route, row),
        overlap=_overlap_by_row(route, row),
        release_at=release_at,
        release_after=row.release.seconds,
        releases_by_switch=bool(row.switch_releases),
        running_time=row.running_time,
        distant=route.distant if row.distant is None else row.distant,
        box=row.box,
        typed=True,
        place=row.place,
    )


def _span_by_row(route: Route, row: TableRow) -> Span:
    span = route.span
    elements = []
    for element in span.elements:
        metres, seconds = row.switch_releases.get(element.resource, GivenRelease())
        clear = element.clear if metres is None else route.start_position + metres
        elements.append(element._replace(clear=clear, clear_after=seconds))
    stretches = span.stretches
    if row.speed and span.steps:
        stretches = tuple(
            stretch._replace(speed=min(row.speed, stretch.speed)) for stretch in stretches
        )
    return replace(span, elements=tuple(elements), stretches=stretches)


def _locks_by_row(route: Route, row: TableRow) -> tuple[RouteElement, ...]:
    """A flank switch that the layout does not know of is held as long as the whole route."""
    if row.flank is None:
        return route.locks
    clear_in_layout = {lock.resource: lock.clear for lock in route.locks}
    locks = []
    for resource, position in row.flank:
        clear = clear_in_layout.get(resource, math.inf)
        locks.append(RouteElement(resource, Mode(Use.HOLD, position), 0.0, clear))
    return tuple(locks)


def _overlap_by_row(route: Route, row: TableRow) -> tuple[RouteElement, ...]:
    if row.overlap is None:
        return route.overlap
    return tuple(
        RouteElement(resource, Mode(Use.OVERLAP, position), 0.0, 0.0, Part.OVERLAP)
        for resource, position in row.overlap
    )
