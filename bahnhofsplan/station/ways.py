"""A layout as the file gives it: ways, each a row of marks with the track between them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from bahnhofsplan.core.errors import NOWHERE, Place
from bahnhofsplan.station.layout import ENDS, JUNCTIONS, MAIN_SIGNALS, PointKind, Usage


@dataclass(frozen=True, slots=True)
class WayPoint:
    """One mention of a point. A nameless joint only parts two stretches."""

    kind: PointKind
    name: str = ""
    place: Place = NOWHERE
    rightward: bool = True
    qualifier: str = ""  # 'in' or 'out' on a line, 'from' or 'to' on a single slip
    implied: bool = False


@dataclass(frozen=True, slots=True)
class WayStretch:
    length: float
    speed: float
    gradient: float = 0.0
    radius: float = 0.0
    usage: Usage | None = None
    track: str = ""
    sector: str = ""
    place: Place = NOWHERE

    def emptied(self) -> "WayStretch":
        return WayStretch(0.0, self.speed, self.gradient, self.radius)


@dataclass(slots=True)
class Way:
    """`gaps[i]` lies between `marks[i]` and `marks[i + 1]`."""

    points: list[WayPoint] = field(default_factory=list)
    stretches: list[WayStretch] = field(default_factory=list)

    def mirrored(self) -> "Way":
        marks = [replace(mark, rightward=not mark.rightward) for mark in reversed(self.points)]
        return Way(marks, self.stretches[::-1])


def with_implied_signals(way: Way) -> Way:
    """Adds signals where a train could otherwise neither enter the station nor leave a track."""
    tracks = list(
        dict.fromkeys(g.track for g in way.stretches if g.usage not in (None, Usage.SIDING))
    )
    unsignalled = {
        track
        for track in tracks
        if not _has_exit_signal(way, track) and not _has_exit_signal(way.mirrored(), track)
    }
    for arrow in "><":
        needy = [t for t in tracks if _needs_signal(way, t, is_unsignalled=t in unsignalled)]
        way = _add_rightward(way, needy, arrow).mirrored()
    return way


def _needs_signal(way: Way, track: str, *, is_unsignalled: bool) -> bool:
    """At the right end: unless that is a dead end; and always where it runs on into a siding."""
    for index in range(_last_gap(way, track) + 1, len(way.points)):
        mark = way.points[index]
        if _governs_rightward(mark) or mark.kind in (PointKind.BUFFER, PointKind.OPEN_END):
            return False
        if _closes(mark) or index == len(way.stretches):
            break
        if way.stretches[index].usage is Usage.SIDING:
            return True
    return is_unsignalled


def _last_gap(way: Way, track: str) -> int:
    return max(index for index, gap in enumerate(way.stretches) if gap.track == track)


def _add_rightward(way: Way, tracks: Sequence[str], arrow: str) -> Way:
    way = Way(list(way.points), list(way.stretches))
    for track in tracks:
        last = _last_gap(way, track)
        signal = WayPoint(
            PointKind.SIGNAL, f"{track}{arrow}", way.stretches[last].place, implied=True
        )
        way.points.insert(last + 1, signal)
        way.stretches.insert(last + 1, way.stretches[last].emptied())
    line = way.points[0]
    if line.kind is PointKind.LINE and line.qualifier != "out":
        first_track = next(
            (i for i, gap in enumerate(way.stretches) if gap.track), len(way.stretches)
        )
        if not _signal_first(way.points[1 : first_track + 1]):
            way.points.insert(1, WayPoint(PointKind.SIGNAL, line.name, line.place, implied=True))
            way.stretches.insert(0, way.stretches[0].emptied())
    return way


def _closes(mark: WayPoint) -> bool:
    return mark.kind in JUNCTIONS or mark.kind in ENDS


def _governs_rightward(mark: WayPoint) -> bool:
    return mark.kind in MAIN_SIGNALS and mark.rightward


def _signal_first(marks: Iterable[WayPoint]) -> bool:
    """Whether a rightward main signal comes before any junction or end."""
    return next(
        (_governs_rightward(m) for m in marks if _closes(m) or _governs_rightward(m)), False
    )


def _has_exit_signal(way: Way, track: str) -> bool:
    own = [i for i, gap in enumerate(way.stretches) if gap.track == track]
    inside = way.points[own[0] + 1 : own[-1] + 1]
    return any(map(_governs_rightward, inside)) or _signal_first(way.points[own[-1] + 1 :])
