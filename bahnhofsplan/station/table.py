"""An interlocking table as the user gives it, and the routes of its rows that have no layout."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from bahnhofsplan.core.claims import EXCLUSIVE, Mode, Part, Use
from bahnhofsplan.core.errors import NOWHERE, Place, refuse, suggest
from bahnhofsplan.core.resources import Resource, ResourceKind
from bahnhofsplan.dynamics.line import Stretch
from bahnhofsplan.station.layout import LineEnd
from bahnhofsplan.station.routes import Route, RouteElement, Span, TrackPart
from bahnhofsplan.station.station import Line, Track

UNKNOWN_TRACK_LENGTH = 400.0  # m, for a run along a track whose length is not given
_MEAN_SPEED_SHARE = 0.6  # of the permitted speed, to guess a length; the given time then rules


class SwitchSetting(NamedTuple):
    """A switch in a row, with its position if given."""

    resource: Resource
    position: tuple[str, ...]


class GivenRelease(NamedTuple):
    metres: float | None = None
    seconds: float | None = None


@dataclass(frozen=True, slots=True)
class TableRow:
    """None means that the row does not say."""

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


def resolve_end(
    text: str, known: Mapping[str, Mapping[str, object]], place: Place
) -> tuple[str, str]:
    """What a row's `from` or `to` names: the kind ('track', 'line', 'signal') and the bare name."""
    found = [(kind, text) for kind, names in known.items() if text in names]
    kind, _, name = text.partition(" ")
    if not found and name in known.get(kind, ()):
        return kind, name
    if len(found) > 1:
        choice = " or ".join(f"'{kind} {text}'" for kind, _ in found)
        raise refuse(place, f"'{text}' is a {found[0][0]} and a {found[1][0]}", f"write {choice}")
    if not found:
        names = [name for names in known.values() for name in names]
        remedy = suggest(text, names, "declare it under 'tracks' or 'lines'")
        raise refuse(place, f"there is no {' or '.join(known)} '{text}'", remedy)
    return found[0]


def typed_route(
    row: TableRow, tracks: Mapping[str, Track], lines: Mapping[str, Line], speed: float
) -> Route:
    """The route of a row whose ends lie outside any layout."""
    known: dict[str, Mapping[str, object]] = {"track": tracks, "line": lines}
    (from_kind, origin), (to_kind, destination) = (
        resolve_end(end, known, row.place) for end in (row.origin, row.destination)
    )
    kinds = (from_kind, to_kind)
    if row.shunting != (kinds == ("track", "track")):
        if row.shunting:
            raise refuse(row.place, f"shunting route '{row.id}' names a line", "name two tracks")
        remedy = "add 'kind: shunting', or let it begin or end on a line"
        raise refuse(row.place, f"train route '{row.id}' leads from a track to a track", remedy)
    if row.length is None and row.running_time is None:
        raise refuse(
            row.place, f"route '{row.id}' cannot be timed", "give 'length' or 'running_time'"
        )
    speed = row.speed or speed
    length = row.length or (row.running_time or 0) * speed / 3.6 * _MEAN_SPEED_SHARE
    before = tracks[origin] if row.shunting else None
    after = tracks[destination] if to_kind == "track" else None
    span = _typed_span(row, length, speed, before, after)
    entry = exit_ = None
    if from_kind == "line":
        entry = LineEnd(origin, True, lines[origin].single_track)
    if to_kind == "line":
        exit_ = LineEnd(destination, lines[destination].single_track, True)
    names = (origin, destination)
    return with_row(Route(row.id, *names, span, *names, row.shunting, entry=entry, exit=exit_), row)


def along(track: Track, start: float, end: float) -> tuple[list[RouteElement], TrackPart]:
    """A track with no layout, as part of a span."""
    elements = [
        RouteElement(resource, EXCLUSIVE, start, end, Part.TRACK) for resource in track.resources
    ]
    return elements, TrackPart(track.name, "", track.platform is not None, start, end)


def _typed_span(
    row: TableRow, length: float, speed: float, before: Track | None, after: Track | None
) -> Span:
    start = (before.length or UNKNOWN_TRACK_LENGTH) if before else 0.0
    total = throat_end = start + length
    clear = total
    if after and row.shunting:
        total += after.length or UNKNOWN_TRACK_LENGTH
    elif after and after.length and row.length and after.length < length:
        clear = throat_end = total - after.length
    elif after:
        # Where the switches lie is unknown: they stay claimed until the train has stopped.
        throat_end, clear = total - (after.length or UNKNOWN_TRACK_LENGTH), math.inf
    # A route with no switch must still exclude itself.
    settings = row.switches or (SwitchSetting(Resource(ResourceKind.ROUTE, row.id), ()),)
    elements = [RouteElement(s.resource, Mode(Use.RUN, s.position), start, clear) for s in settings]
    marks = []
    if before:
        own, mark = along(before, 0.0, start)
        elements, marks = own + elements, [mark]
    if after:
        own, mark = along(after, throat_end, total)
        elements, marks = elements + own, [*marks, mark]
    return Span(total, tuple(elements), (Stretch(0.0, total, speed, row.gradient),), tuple(marks))


def with_row(route: Route, row: TableRow) -> Route:
    """The route under the row's name, with all that the row says in place of what was found."""
    origin = route.start_position
    span = route.span
    elements = []
    for element in span.elements:
        metres, seconds = row.switch_releases.get(element.resource, GivenRelease())
        clear = element.clear if metres is None else origin + metres
        elements.append(element._replace(clear=clear, clear_after=seconds))
    stretches = span.stretches
    if row.speed and span.steps:
        stretches = tuple(
            stretch._replace(speed=min(row.speed, stretch.speed)) for stretch in stretches
        )
    locks, overlap = route.locks, route.overlap
    if row.flank is not None:
        found = {lock.resource: lock.clear for lock in locks}
        locks = tuple(
            RouteElement(
                s.resource, Mode(Use.HOLD, s.position), 0.0, found.get(s.resource, math.inf)
            )
            for s in row.flank
        )
    if row.overlap is not None:
        overlap = tuple(
            RouteElement(s.resource, Mode(Use.OVERLAP, s.position), 0.0, 0.0, Part.OVERLAP)
            for s in row.overlap
        )
    return replace(
        route,
        id=row.id,
        span=replace(span, elements=tuple(elements), stretches=stretches),
        locks=locks,
        overlap=overlap,
        release_at=route.release_at if row.release.metres is None else origin + row.release.metres,
        release_after=row.release.seconds,
        releases_by_switch=bool(row.switch_releases),
        running_time=row.running_time,
        distant=route.distant if row.distant is None else row.distant,
        box=row.box,
        typed=True,
        place=row.place,
    )
