"""How far each track reaches from its anchor, and the exit signals that a map lacks."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from bahnhofsplan.importers.network.track_network import EdgeBerth, Purpose, Signal
from bahnhofsplan.importers.network.walking import (
    Sighting,
    TrackGraph,
    TrackSpot,
    Visit,
    spot_on,
)
from bahnhofsplan.importers.stages.measures import (
    BEFORE_TOE,
    CLEARANCE,
    LONGEST_HALF,
    PAST_SIGNAL,
    PLATFORM_GAP,
    PLATFORM_SAMPLE,
    SHORTEST_TRACK,
    SIGNAL_MISSING,
    UNMARKED_HALF,
)
from bahnhofsplan.importers.stages.station_area import StationArea
from bahnhofsplan.importers.stages.track_anchors import TrackAnchor, touches
from bahnhofsplan.station.layout import JUNCTIONS, MAIN_SIGNALS, PointKind, Usage


class TrackSpan(NamedTuple):
    """What a station track has of one edge."""

    edge: int
    start: float
    end: float
    usage: Usage


@dataclass(slots=True, eq=False)
class StationTrack:
    """A track with its extent, and what was done to give it exit signals."""

    anchor: TrackAnchor
    spans: list[TrackSpan] = field(default_factory=list)
    shows_platform: bool = False  # the source says where its platform is
    added_signals: list[tuple[Signal, TrackSpot]] = field(default_factory=list)
    revived_signals: list[Signal] = field(default_factory=list)
    turned_signals: list[Signal] = field(default_factory=list)

    @property
    def usage(self) -> Usage:
        return self.anchor.usage

    def extent(self) -> tuple[float, float]:
        """How far it reaches on the edge of its anchor."""
        ends = [self.anchor.spot.offset]
        for span in self.spans:
            if span.edge == self.anchor.spot.edge:
                ends += [span.start, span.end]
        return min(ends), max(ends)


def lay_tracks(area: StationArea, anchors: list[TrackAnchor]) -> list[StationTrack]:
    """No track reaches beyond the area."""
    graph = area.graph
    if graph.network.is_complete:
        return _stated_tracks(area, anchors)
    tracks: list[StationTrack] = []
    for anchor in anchors:
        # A map has several stop positions and outlines for one track, so an edge takes only one.
        taken: set[int] = set()
        for earlier in tracks:
            if earlier.anchor.station == anchor.station:
                taken.update(span.edge for span in earlier.spans)
        if anchor.spot.edge not in taken:
            track = _lay(area, anchor)
            track.spans = [span for span in track.spans if span.edge not in taken]
            tracks.append(track)
    return tracks


def _stated_tracks(area: StationArea, anchors: list[TrackAnchor]) -> list[StationTrack]:
    """In the order of the source. No stated platform is dropped: tracks that overlap are one."""
    extents: list[TrackSpan] = []
    for anchor in sorted(anchors, key=TrackAnchor.place):
        edge = anchor.spot.edge
        start, end = _lay(area, anchor).extent()
        if extents and extents[-1].edge == edge and start < extents[-1].end:
            earlier = extents.pop()
            start = min(start, earlier.start)
            end = max(end, earlier.end)
        extents.append(TrackSpan(edge, start, end, Usage.TRACK))
    return [_stated_track(area.graph, extent) for extent in extents]


def _stated_track(graph: TrackGraph, extent: TrackSpan) -> StationTrack:
    """It has the source's name for its middle, else that of a platform."""
    edge = graph.edges[extent.edge]
    middle = (extent.start + extent.end) / 2
    anchor = TrackAnchor(spot_on(extent.edge, middle), Usage.TRACK, edge.label(middle).track)
    if markers := edge.markers(Purpose.STOP, Purpose.AREA):
        anchor.station = min(markers, key=lambda marker: abs(marker.at - extent.start)).name
    track = StationTrack(anchor, [extent])
    for platform in edge.platforms:
        start = max(extent.start, platform.start)
        end = min(extent.end, platform.end)
        if start < end:
            track.spans.append(TrackSpan(extent.edge, start, end, Usage.PLATFORM))
            anchor.name = anchor.name or platform.name
    return track


def enter_berths(graph: TrackGraph, track: StationTrack, serial: int) -> None:
    """Notes a track on its edges."""
    anchor = track.anchor
    for edge, start, end, usage in track.spans:
        berth = EdgeBerth(start, end, anchor.name, usage, serial=serial)
        graph.edges[edge].berths.append(berth)


def _lay(area: StationArea, anchor: TrackAnchor) -> StationTrack:
    track = StationTrack(anchor)
    starts = (anchor.spot, area.graph.turned(anchor.spot))
    halves = [_TrackHalf(area, track, start) for start in starts]
    track.shows_platform = any(half.platform_end for half in halves)
    lengths = [half.settle_length() for half in halves]
    if track.usage is Usage.PLATFORM and not track.shows_platform:
        # Signals along the platform let a train close up behind the one before it.
        inner = list(map(min, lengths, (half.first_main_signal() for half in halves)))
        if sum(inner) >= SHORTEST_TRACK:
            lengths = inner
    for half, length in zip(halves, lengths, strict=True):
        if track.shows_platform:
            track.spans += half.spans(min(half.platform_end, length), Usage.PLATFORM)
            track.spans += half.spans(length, Usage.TRACK)
        else:
            track.spans += half.spans(length, track.usage)
    return track


class _Obstruction(NamedTuple):
    distance: float
    room: float  # how far a train may stand
    kind: PointKind


class _TrackHalf:
    """The track from an anchor in one direction, along the straight legs.

    Distances are metres from the anchor, and so are the offsets of `sightings`.
    """

    def __init__(self, area: StationArea, track: StationTrack, start: TrackSpot) -> None:
        self.graph = graph = area.graph
        self.track = track
        self.area = area
        self.reach = LONGEST_HALF if graph.network.is_complete else SIGNAL_MISSING
        self.visits: list[Visit] = []
        self.sightings: list[Sighting] = []
        for visit in graph.follow_straight(start):
            self.visits.append(visit)
            for sighting in graph.sightings(visit.step, visit.offset):
                self.sightings.append(sighting._replace(offset=visit.distance + sighting.offset))
            if self._end_of(visit) > self.reach or self._limit_on(visit) is not None:
                break
        self.platform_end = self._platform_end() if track.usage is Usage.PLATFORM else 0.0

    def _end_of(self, visit: Visit) -> float:
        limit = self._limit_on(visit)
        return visit.distance + (self.graph.length(visit.step) if limit is None else limit)

    def _limit_on(self, visit: Visit) -> float | None:
        return self.area.limit_ahead(TrackSpot(visit.step, visit.offset))

    def _spot_at(self, distance: float) -> TrackSpot:
        before = [visit for visit in self.visits if visit.distance < distance]
        visit = before[-1] if before else self.visits[0]
        return TrackSpot(visit.step, distance - visit.distance)

    def _platform_end(self) -> float:
        """By the platform edges that the anchor lies at, or else by the outlines."""
        graph = self.graph
        anchor = self.track.anchor
        first = self.visits[0]
        reached = 0.0
        for platform in graph.edges[first.step.edge].platforms:
            if platform.start <= anchor.spot.offset <= platform.end:
                _, far = graph.on_edge(first.step, platform.start, platform.end)
                reached = max(reached, min(first.distance + far, self._end_of(first)))
        if reached or not anchor.outlines:
            return reached
        furthest = min(self._end_of(self.visits[-1]), self.reach)
        for distance in range(0, int(furthest) + 1, PLATFORM_SAMPLE):
            point = graph.point(*self._spot_at(distance))
            if any(touches(outline, point) for outline in anchor.outlines):
                reached = distance
            elif distance > reached + PLATFORM_GAP:
                break
        return reached

    def _obstruction(self) -> _Obstruction:
        """The first junction or end past the platform."""
        graph = self.graph
        for visit in self.visits:
            distance = self._end_of(visit)
            kind = graph.node_ahead(visit.step).kind
            if self._limit_on(visit) is not None:
                kind = PointKind.LINE
            if distance >= self.platform_end and kind is not PointKind.JOINT:
                break
        is_toe = kind is PointKind.SWITCH and graph.port_ahead(visit.step).side == 0
        if kind is PointKind.BUFFER:
            margin = 0
        elif kind in JUNCTIONS and not is_toe:
            margin = CLEARANCE
        else:
            margin = BEFORE_TOE
        return _Obstruction(distance, max(distance - margin, visit.distance + 1, 1), kind)

    def first_main_signal(self) -> float:
        """Of either direction."""
        distances = (sighting.offset for sighting in self.sightings if sighting.signal.is_main)
        return min(distances, default=math.inf)

    def settle_length(self) -> float:
        """The track reaches to its exit signal, which is supplied if a map has none."""
        obstruction = self._obstruction()
        if self.track.usage is Usage.SIDING:
            return min(obstruction.room, self.reach)
        is_complete = self.graph.network.is_complete
        furthest = min(obstruction.distance, self.reach)
        # A platform may reach a little past its signal. A map's signals before that are passed by.
        nearest = 0.0 if is_complete else self.platform_end * PAST_SIGNAL
        best = 0.0 if is_complete else max(self.platform_end, SHORTEST_TRACK / 2)
        exits = []
        for sighting in self.sightings:
            is_exit = sighting.faces_train and sighting.signal.kind in MAIN_SIGNALS
            if is_exit and nearest <= sighting.offset <= furthest:
                exits.append(sighting)
        if working := [sighting.offset for sighting in exits if sighting.signal.is_active]:
            return next((distance for distance in working if distance >= best), working[-1])
        is_near = obstruction.distance <= self.reach
        if is_near and obstruction.kind is PointKind.BUFFER:
            return obstruction.distance
        if not is_complete:
            return self._supply_exit_signal(exits, obstruction)
        if is_near and obstruction.kind is not PointKind.LINE:
            return obstruction.distance
        return max(self.platform_end, min(UNMARKED_HALF, obstruction.distance / 2))

    def _supply_exit_signal(self, dark: list[Sighting], obstruction: _Obstruction) -> float:
        track = self.track
        if dark:
            distance, _, signal = dark[-1]
            signal.is_active = True
            track.revived_signals.append(signal)
            return distance
        nearest = max(self.platform_end * 0.9, SHORTEST_TRACK / 2)
        for distance, faces_train, signal in self.sightings:
            is_at_end = nearest <= distance <= obstruction.distance
            if signal.is_main and signal.function == "exit" and not faces_train and is_at_end:
                # An exit signal that looks into its own track has its direction wrong.
                signal.forward = not signal.forward
                track.turned_signals.append(signal)
                return distance
        distance = obstruction.room
        if distance > self.reach:
            distance = (self.platform_end or UNMARKED_HALF) + BEFORE_TOE
        step, offset = spot = self._spot_at(distance)
        signal = Signal(
            f"exit {spot}", self.graph.along(step, offset), step.forward, function="exit"
        )
        self.graph.edges[step.edge].signals.append(signal)
        track.added_signals.append((signal, spot))
        return distance

    def spans(self, length: float, usage: Usage) -> list[TrackSpan]:
        """The first `length` metres."""
        spans = []
        for visit in self.visits:
            end = min(self.graph.length(visit.step), length - visit.distance)
            if visit.offset < end:
                low, high = self.graph.on_edge(visit.step, visit.offset, end)
                spans.append(TrackSpan(visit.step.edge, low, high, usage))
        return spans
