"""Decides which stretches are station tracks, since the sources name every piece of track."""

from dataclasses import dataclass, field

from bahnhofsplan.core.text import quantity
from bahnhofsplan.importers.network.pieces import Purpose, marks
from bahnhofsplan.importers.network.track_network import EdgeBerth, TrackEdge
from bahnhofsplan.importers.rails.graph import Graph, Spot, Step, is_straight
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.writing.safe_names import clean
from bahnhofsplan.station.layout import ENDS, MAIN_SIGNALS, PointKind, Usage

SHORTEST = 100.0  # m of a track that only its two signals tell of
LONGEST = 1500.0  # m; more is open line, or twice as much if the file marks no stops at all
HALF_TRACK = 200.0  # m to each side of a stop that has no signal near
SHORTEST_SIDING = 20.0


@dataclass(slots=True)
class _Track:
    stretches: list[tuple[TrackEdge, float, float]]
    usage: Usage = Usage.TRACK
    platforms: list[EdgeBerth] = field(default_factory=list)
    station: str = ""

    def label(self) -> str:
        """The source's name for the track at its middle, else that of its platform."""
        edge, start, end = max(self.stretches, key=lambda stretch: stretch[2] - stretch[1])
        here = [b for b in edge.berths if b.start <= (start + end) / 2 <= b.end and b.track]
        names = [b.track for b in here if b.usage is not Usage.PLATFORM]
        return next(iter(names + [b.track for b in self.platforms if b.track]), "")


def name_tracks(graph: Graph, report: ImportReport) -> None:
    """Replaces the source's labels on the edges with the station's tracks."""
    edges = graph.network.edges
    tracks = [track for edge in edges for track in _at_stops(graph, edge)]
    taken = {edge.id for track in tracks for edge, _, _ in track.stretches}
    longest = LONGEST if any(marks(edge, Purpose.STOP) for edge in edges) else 2 * LONGEST
    signals = [(e, signal) for e in edges for signal in e.signals if signal.kind in MAIN_SIGNALS]
    for edge, signal in signals:
        if edge.length <= longest and (track := _behind(graph, graph.spot(edge, signal), taken)):
            tracks.append(track)
            taken.update(edge.id for edge, _, _ in track.stretches)
    if not signals:
        loops = [edge for edge in edges if edge.id not in taken and _is_loop(graph, edge)]
        tracks += [_Track([(edge, 0.0, edge.length)]) for edge in loops]
        taken.update(edge.id for edge in loops)
    tracks += [track for e in edges if e.id not in taken and (track := _siding(graph, e))]
    names = _unique_names(tracks, report)
    for edge in edges:
        edge.berths = []
    for name, track in zip(names, tracks, strict=True):
        for edge, start, end in track.stretches:
            edge.berths += [EdgeBerth(start, end, name, track.usage)] if end > start else []
        track.stretches[0][0].berths += [berth._replace(track=name) for berth in track.platforms]


def _at_stops(graph: Graph, edge: TrackEdge) -> list[_Track]:
    """Around each platform or stopping place, as far as the signals that leave it."""
    platforms = [berth for berth in edge.berths if berth.usage is Usage.PLATFORM]
    stops = marks(edge, Purpose.STOP)
    tracks: list[_Track] = []
    for low, high in sorted([(b.start, b.end) for b in platforms] + [(m.at, m.at) for m in stops]):
        middle, half = (low + high) / 2, (high - low) / 2
        start = middle - _room(graph, Spot(Step(edge.id, False), edge.length - middle), half)
        end = middle + _room(graph, Spot(Step(edge.id, True), middle), half)
        if tracks and start < tracks[-1].stretches[0][2]:
            _, earlier, later = tracks.pop().stretches[0]
            start, end = min(earlier, start), max(later, end)
        tracks.append(_Track([(edge, start, end)]))
    for track in tracks:
        _, start, end = track.stretches[0]
        track.platforms = [
            berth._replace(start=max(start, berth.start), end=min(end, berth.end))
            for berth in platforms
            if berth.start < end and start < berth.end
        ]
        near = sorted(marks(edge, Purpose.STOP, Purpose.AREA), key=lambda m: abs(m.at - start))
        track.station = near[0].name if near else ""
    return tracks


def _room(graph: Graph, middle: Spot, half: float) -> float:
    """How far a track reaches from its middle; `half` is half of its platform."""
    step, offset = middle
    left = graph.length(step) - offset
    stop = next((sight.offset - offset for sight in graph.sights(*middle) if sight.stops), None)
    if stop is not None and stop <= LONGEST:
        return stop
    if graph.ahead(step).kind is not PointKind.LINE and left <= LONGEST:
        return left
    return max(half, min(HALF_TRACK, left / 2))


def _behind(graph: Graph, signal: Spot, taken: set[str]) -> _Track | None:
    """The track between a main signal and one that faces away from it, or a buffer."""
    step = signal.step.reversed()
    start = Spot(step, graph.length(step) - signal.offset)
    stretches = []
    for (step, offset), distance in graph.run(start, is_straight):
        if step.edge in taken or distance > 2 * LONGEST:
            return None
        ahead = [
            sight
            for sight in graph.sights(step, offset)
            if sight.signal.kind in MAIN_SIGNALS and distance + sight.offset > 0
        ]
        end = ahead[0].offset if ahead else graph.length(step)
        low, high = sorted((graph.along(step, offset), graph.along(step, end)))
        stretches.append((graph.edges[step.edge], low, high))
        if ahead or graph.ahead(step).kind is PointKind.BUFFER:
            closed = ahead[0].facing if ahead else len(stretches) == 1
            fits = closed and SHORTEST <= distance + end <= 2 * LONGEST
            return _Track(stretches) if fits else None
    return None


def _is_loop(graph: Graph, edge: TrackEdge) -> bool:
    """Whether the edge lies between the legs of two switches, as the tracks of a station do."""
    return (
        SHORTEST <= edge.length <= LONGEST
        and all(
            graph.network.nodes[port.node].kind is PointKind.SWITCH and port.side == 1
            for port in (edge.start, edge.end)
        )
        and not any(berth.usage is Usage.SIDING for berth in edge.berths)
    )


def _siding(graph: Graph, edge: TrackEdge) -> _Track | None:
    kinds = [graph.ahead(Step(edge.id, forward)).kind for forward in (False, True)]
    labelled = any(berth.usage is Usage.SIDING for berth in edge.berths)
    dead_end = any(kind in ENDS for kind in kinds)
    if PointKind.LINE in kinds or edge.length < SHORTEST_SIDING:
        return None
    if not dead_end and not (labelled and edge.length >= SHORTEST):
        return None
    # Vehicles stand behind the shunting signals that lead out of it.
    start = max((s.at for s in edge.signals if _guards(s.kind) and not s.forward), default=0.0)
    end = min((s.at for s in edge.signals if _guards(s.kind) and s.forward), default=edge.length)
    if end - start < SHORTEST_SIDING:
        start, end = 0.0, edge.length
    return _Track([(edge, start, end)], Usage.SIDING)


def _guards(kind: PointKind) -> bool:
    return kind is PointKind.SHUNTING_SIGNAL


def _unique_names(tracks: list[_Track], report: ImportReport) -> list[str]:
    labels = [clean(track.label()) for track in tracks]
    several = len({track.station for track in tracks} - {""}) > 1
    names = [
        f"{track.station}-{label}" if label and track.station and several else label
        for label, track in zip(labels, tracks, strict=True)
    ]
    known = set(names)
    given: set[str] = set()
    numbers = (str(n) for n in range(1, 2 * len(names) + 2) if str(n) not in known)
    for index, name in enumerate(names):
        if not name:
            names[index] = next(numbers)
        elif name in given:
            spare = (f"{name}-{n}" for n in range(2, len(known) + len(given) + 3))
            names[index] = next(other for other in spare if other not in known | given)
        given.add(names[index])
    if unnamed := labels.count(""):
        report.assumed.append(f"Numbers for {quantity(unnamed, 'track')} with no name in the file.")
    return names
