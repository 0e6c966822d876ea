"""A layout as the file gives it: ways, each a row of points with the track between them."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import StrEnum

from bahnhofsplan.core.errors import NOWHERE, Place
from bahnhofsplan.station.layout import (
    DEAD_ENDS,
    ENDS,
    JUNCTIONS,
    MAIN_SIGNALS,
    RUNNING_TRACKS,
    PointKind,
    Usage,
)


class Qualifier(StrEnum):
    """The word that may follow the name of a line or a single slip."""

    IN = "in"
    OUT = "out"
    FROM = "from"
    TO = "to"


@dataclass(frozen=True, slots=True)
class WayPoint:
    """One mention of a point. A nameless joint only parts two stretches."""

    kind: PointKind
    name: str = ""
    place: Place = NOWHERE
    rightward: bool = True
    qualifier: str = ""  # a Qualifier, or empty
    implied: bool = False


@dataclass(frozen=True, slots=True)
class WayStretch:
    """The track between two points of a way."""

    length: float
    speed: float
    gradient: float = 0.0
    radius: float = 0.0
    usage: Usage | None = None
    track: str = ""
    sector: str = ""
    place: Place = NOWHERE

    def emptied(self) -> "WayStretch":
        """A nameless stretch of no length, to set an added signal apart from its neighbour."""
        return WayStretch(0.0, self.speed, self.gradient, self.radius)


@dataclass(slots=True)
class Way:
    """One entry of a layout. `stretches[i]` lies between `points[i]` and `points[i + 1]`."""

    points: list[WayPoint] = field(default_factory=list)
    stretches: list[WayStretch] = field(default_factory=list)

    def mirrored(self) -> "Way":
        points = [replace(point, rightward=not point.rightward) for point in reversed(self.points)]
        return Way(points, self.stretches[::-1])

    def stretches_of(self, track: str) -> list[int]:
        """The indexes of the stretches with that name."""
        return [index for index, stretch in enumerate(self.stretches) if stretch.track == track]


def with_implied_signals(way: Way) -> Way:
    """Adds signals where a train could otherwise neither enter the station nor leave a track."""
    unsignalled: dict[str, bool] = {}
    for stretch in way.stretches:
        track = stretch.track
        if stretch.usage in RUNNING_TRACKS and track not in unsignalled:
            has_signal = _has_exit_signal(way, track) or _has_exit_signal(way.mirrored(), track)
            unsignalled[track] = not has_signal
    # All below looks to the right only, so the way is mirrored for the left, and then back.
    for arrow in "><":
        lacking = []
        for track, is_unsignalled in unsignalled.items():
            if _needs_exit_signal(way, track, is_unsignalled=is_unsignalled):
                lacking.append(track)
        way = Way(list(way.points), list(way.stretches))
        for track in lacking:
            _add_exit_signal(way, track, f"{track}{arrow}")
        _add_entry_signal(way)
        way = way.mirrored()
    return way


def _needs_exit_signal(way: Way, track: str, *, is_unsignalled: bool) -> bool:
    """At the right end: unless that is a dead end; and always where it runs on into a siding."""
    for index in range(way.stretches_of(track)[-1] + 1, len(way.points)):
        point = way.points[index]
        if _governs_rightward(point) or point.kind in DEAD_ENDS:
            return False
        if _is_junction_or_end(point) or index == len(way.stretches):
            break
        if way.stretches[index].usage is Usage.SIDING:
            return True
    return is_unsignalled


def _add_exit_signal(way: Way, track: str, name: str) -> None:
    index = way.stretches_of(track)[-1]
    last = way.stretches[index]
    way.points.insert(index + 1, WayPoint(PointKind.SIGNAL, name, last.place, implied=True))
    way.stretches.insert(index + 1, last.emptied())


def _add_entry_signal(way: Way) -> None:
    """Where the way begins at a line, and trains from there meet no signal in time."""
    line = way.points[0]
    if line.kind is not PointKind.LINE or line.qualifier == Qualifier.OUT:
        return
    before_any_track = []
    for stretch, point in zip(way.stretches, way.points[1:], strict=False):
        if stretch.track:
            break
        before_any_track.append(point)
    if not _signal_comes_first(before_any_track):
        way.points.insert(1, WayPoint(PointKind.SIGNAL, line.name, line.place, implied=True))
        way.stretches.insert(0, way.stretches[0].emptied())


def _has_exit_signal(way: Way, track: str) -> bool:
    indexes = way.stretches_of(track)
    along = way.points[indexes[0] + 1 : indexes[-1] + 1]
    beyond = way.points[indexes[-1] + 1 :]
    return any(map(_governs_rightward, along)) or _signal_comes_first(beyond)


def _signal_comes_first(points: Iterable[WayPoint]) -> bool:
    """Whether a rightward main signal comes before any junction or end."""
    for point in points:
        if _governs_rightward(point):
            return True
        if _is_junction_or_end(point):
            return False
    return False


def _is_junction_or_end(point: WayPoint) -> bool:
    return point.kind in JUNCTIONS or point.kind in ENDS


def _governs_rightward(point: WayPoint) -> bool:
    return point.kind in MAIN_SIGNALS and point.rightward
