"""Finds how far a station reaches: its tracks and throats, out to where the lines begin."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import islice

from bahnhofsplan.core.intervals import unite
from bahnhofsplan.importers.network.plane import nearest_on
from bahnhofsplan.importers.network.survey import StationSite, Survey
from bahnhofsplan.importers.network.walking import (
    DirectedEdge,
    Sighting,
    TrackGraph,
    TrackSpot,
    Visit,
    both_ways,
    spot_on,
)
from bahnhofsplan.importers.stages.measures import (
    ABREAST,
    APPROACH,
    BEFORE_ENTRY,
    BEFORE_STOP,
    FIRST_JUNCTION,
    FURTHEST,
    FURTHEST_HOME,
    LONGEST_TRACK,
    OFF_POINT,
    OPEN_LINE,
    SIDE_BY_SIDE,
    THROAT_GAP,
    THROAT_MARGIN,
    THROUGH_YARD,
    UNMARKED_HALF,
    UNSIGNALLED,
)
from bahnhofsplan.importers.stages.station_area import StationArea
from bahnhofsplan.importers.stages.track_extents import StationTrack
from bahnhofsplan.station.layout import ENDS, PointKind, Usage

Metres = dict[DirectedEdge, float]


def find_area(
    graph: TrackGraph, survey: Survey, site: StationSite, tracks: list[StationTrack]
) -> tuple[StationArea, list[StationTrack]]:
    """The station around the tracks that are laid so far, and those of them that are its own."""
    foreign = _foreign_spots(graph, survey, site)
    tracks = _without_passing_lines(graph, tracks, foreign)
    search = _LimitSearch(graph, tracks, foreign)
    if graph.network.is_complete:
        search.start_at_site(site, _own_junctions(graph, survey, site))
    area = search.running_lines()
    if tracks:
        area.add_sidings([track.anchor.spot for track in tracks])
        platforms = [track for track in tracks if track.usage is Usage.PLATFORM]
        area.keep_connected_to({track.anchor.spot.edge for track in platforms or tracks})
    return area, [track for track in tracks if area.contains(track.anchor.spot)]


def _foreign_spots(graph: TrackGraph, survey: Survey, site: StationSite) -> list[TrackSpot]:
    """Where other stations lie on the tracks; with no stop positions, on those beside them."""
    spots = []
    for other in survey.sites:
        if other is site:
            continue
        spots += other.spots()
        if other.centre is None or len(other.stops) > 1 or abs(other.centre) >= 2 * FURTHEST:
            continue
        for index in range(len(graph.edges)):
            course = graph.course(index)
            if course.may_come_near(other.centre, SIDE_BY_SIDE):
                foot = nearest_on(course.points, other.centre)
                if abs(foot.offset) < SIDE_BY_SIDE:
                    spots.append(spot_on(index, foot.along))
    return spots


def _without_passing_lines(
    graph: TrackGraph, tracks: list[StationTrack], foreign: list[TrackSpot]
) -> list[StationTrack]:
    """A track that only lies beside the platforms is the station's if their lines lead to it."""
    platforms = [track for track in tracks if track.usage is Usage.PLATFORM]
    if not platforms or all(track.usage is not Usage.TRACK for track in tracks):
        return tracks
    area = _LimitSearch(graph, platforms, foreign).running_lines()
    reached = area.inward_from(area.lines)

    def ends_soon(step: DirectedEdge) -> bool:
        *_, last = islice(graph.follow(TrackSpot(step)), 4)
        length = last.distance + graph.length(last.step)
        return graph.node_ahead(last.step).kind in ENDS and length < FURTHEST

    def is_served(step: DirectedEdge) -> bool:
        return step in reached and (step.reversed() in reached or ends_soon(step))

    kept = []
    for track in tracks:
        steps = both_ways(track.anchor.spot.edge)
        if track.usage is not Usage.TRACK or any(map(is_served, steps)):
            kept.append(track)
            continue
        for signal, spot in track.added_signals:
            graph.edges[spot.edge].signals.remove(signal)
    return kept


def _own_junctions(graph: TrackGraph, survey: Survey, site: StationSite) -> set[str]:
    """Where all stations are marked, the nearest has a junction; of two as near, the first."""
    spots_before = []
    spots_after = []
    for other in survey.sites:
        if other.name < site.name:
            spots_before += other.spots()
        elif other is not site:
            spots_after += other.spots()
    before = _junction_distances(graph, spots_before)
    after = _junction_distances(graph, spots_after)
    return {
        node
        for node, distance in _junction_distances(graph, site.spots()).items()
        if distance < before.get(node, math.inf) and distance <= after.get(node, math.inf)
    }


def _junction_distances(graph: TrackGraph, spots: list[TrackSpot]) -> dict[str, float]:
    """The junctions that can be reached from these spots with no open line between."""

    def is_within(visit: Visit) -> bool:
        return visit.previous is not None or _to_end(graph, visit) <= FIRST_JUNCTION

    def may_pass(visit: Visit, following: DirectedEdge) -> bool:
        return is_within(visit) and graph.length(following) <= THROAT_GAP

    distances: dict[str, float] = {}
    for visit in graph.explore([*spots, *map(graph.turned, spots)], may_pass, may_reverse=True):
        node = graph.node_ahead(visit.step)
        if is_within(visit) and node.kind not in ENDS:
            distance = _to_end(graph, visit)
            distances[node.id] = min(distance, distances.get(node.id, distance))
    return distances


def _to_end(graph: TrackGraph, visit: Visit) -> float:
    return visit.distance + graph.length(visit.step)


def _outside_first_signal(signals: list[Sighting], inside: float, horizon: float) -> float:
    """Where no signal is missing, the first one past the platform lets the trains in.

    The limit keeps half way from whatever comes next, and always short of the node at `horizon`.
    """
    start = inside
    margin = UNSIGNALLED
    platform_end = inside + UNMARKED_HALF if inside else 0.0
    for offset, faces_train, _ in signals:
        if not faces_train and platform_end <= offset < min(horizon, inside + FURTHEST_HOME):
            start = offset
            margin = APPROACH
            horizon = next((seen.offset for seen in signals if seen.offset > start), horizon)
            break
    return min(start + margin, (start + horizon) / 2, horizon - 0.01)


class _LimitSearch:
    """Walks outwards from what is surely the station's, and ends each way at a limit."""

    def __init__(
        self,
        graph: TrackGraph,
        tracks: list[StationTrack],
        foreign: list[TrackSpot],
    ) -> None:
        self.graph = graph
        self.is_complete = graph.network.is_complete
        self.foreign: dict[int, list[float]] = defaultdict(list)
        for spot in foreign:
            self.foreign[spot.edge].append(spot.offset)
        self.starts: list[DirectedEdge] = []
        self.inside: Metres = {}  # how much of a step is surely the station's
        self.junctions: set[str] = set()  # those that surely are
        self.own_spots: dict[int, list[float]] = defaultdict(list)  # stops and junctions, by edge
        self.platform_lines: set[DirectedEdge] = set()  # straight on from the platforms
        for track in tracks:
            self._start_at_track(track)
        # What a first walk tells the second.
        self.entry_signals: list[TrackSpot] = []
        self.abreast: Metres = {}
        self.outside: set[str] = set()

    def _note_inside(self, edge: int, at: float) -> None:
        for step in both_ways(edge):
            self.inside[step] = max(self.inside.get(step, 0), self.graph.along(step, at))

    def _start_at_track(self, track: StationTrack) -> None:
        for span in track.spans:
            self._note_inside(span.edge, span.start)
            self._note_inside(span.edge, span.end)
        for step in both_ways(track.anchor.spot.edge):
            if track.usage is not Usage.SIDING:
                self.starts.append(step)
            if track.usage is Usage.PLATFORM:
                self.platform_lines.update(on.step for on in self.graph.follow(TrackSpot(step)))

    def start_at_site(self, site: StationSite, junctions: set[str]) -> None:
        graph = self.graph
        for spot in site.spots():
            self._note_inside(spot.edge, spot.offset)
            self.own_spots[spot.edge].append(spot.offset)
            self.starts += both_ways(spot.edge)
        self.junctions = junctions
        for node in sorted(junctions):
            for leg in graph.legs(graph.network.nodes[node]):
                self.own_spots[leg.edge].append(graph.along(leg, 0))
                self.starts.append(leg)

    def running_lines(self) -> StationArea:
        """All track between the station's tracks and its limits."""
        graph = self.graph
        limits, yard_before = self._walk()
        self.abreast = dict(self._abreast_of_entry_signals(yard_before))
        self.outside = self._nodes_beyond(limits)
        limits, yard_before = self._walk()
        area = StationArea(graph, lines=limits)
        for step, yard in yard_before.items():
            if step not in limits:
                from_platform = step in self.platform_lines and yard < THROUGH_YARD
                area.add_clipped_line(step, even_on_side_track=from_platform)

        def was_walked(_: Visit, step: DirectedEdge) -> bool:
            return step.reversed() in yard_before and step.reversed() not in area.lines

        inward = graph.explore((TrackSpot(step.reversed()) for step in area.lines), was_walked)
        used = {visit.step.edge for visit in inward}
        used.update(step.edge for step in (*self.inside, *self.starts))
        area.parts = {step: kept for step, kept in limits.items() if kept < graph.length(step)}
        area.whole = used - {step.edge for step in area.parts}
        self._split_shared_edges(area)
        return area

    def _walk(self) -> tuple[Metres, Metres]:
        """The limits met on the way out, and each step reached, with the metres of yard so far."""
        graph = self.graph
        limits: Metres = {}
        yard_before: Metres = {}
        has_met_line: set[DirectedEdge] = set()

        def may_pass(visit: Visit, _: DirectedEdge) -> bool:
            return visit.step not in limits and yard_before[visit.step] < THROUGH_YARD

        for visit in graph.explore(map(TrackSpot, self.starts), may_pass):
            step = visit.step
            previous = visit.previous.step if visit.previous else None
            length = graph.length(step)
            is_yard = graph.label(step, length / 2).is_yard
            if not is_yard or previous in has_met_line:
                has_met_line.add(step)
            # A platform track that is labelled as a yard track is none until it has met the line.
            if step in self.inside or (step in self.platform_lines and step not in has_met_line):
                is_yard = False
            yard_before[step] = yard_before[previous] if previous else 0.0
            if is_yard:
                yard_before[step] += length
            if yard_before[step] < THROUGH_YARD:
                limit = self._limit(visit, self.inside.get(step, 0.0), is_yard)
                if limit is not None:
                    limits[step] = limit
        return limits, yard_before

    def _limit(self, visit: Visit, inside: float, is_yard: bool) -> float | None:
        """How much of a step is the station's, if its limit lies there."""
        graph = self.graph
        step = visit.step
        length = graph.length(step)
        next_station = self._next_station(step, inside)
        if self._stays_inside(step, length - inside, next_station):
            return None
        horizon = min([length, *next_station])
        signals = [seen for seen in graph.main_signals(step, inside) if seen.offset <= horizon]
        if self.is_complete:
            return _outside_first_signal(signals, inside, horizon)
        limits = [max(begins - margin, begins / 2) for begins, margin in next_station.items()]
        inward = []
        entries = []
        for offset, faces_train, signal in signals:
            if not faces_train and inside < offset <= inside + FURTHEST:
                inward.append(offset)
                if signal.function == "entry":
                    entries.append(offset)
        least = inside
        if entries:
            least = entries[0]
            limits.append(least + BEFORE_ENTRY)
            self.entry_signals.append(TrackSpot(step, least))
        elif not is_yard:
            limits += self._limits_with_no_entry_signal(visit, inside)
            # The signal that lets trains in is the station's, whatever the source calls it.
            if inward and inward[0] < inside + OPEN_LINE:
                least = inward[0]
        if not limits:
            return None
        short_of_node = min(OFF_POINT, (length - least) / 2)
        return min(max(min(limits), least + OFF_POINT), length - max(short_of_node, 0.01))

    def _next_station(self, step: DirectedEdge, inside: float) -> dict[float, float]:
        """Its stop positions and entry signals on a step, each with the metres that it needs."""
        margins: dict[float, float] = {}
        for offset, faces_train, signal in self.graph.main_signals(step):
            if offset > inside and faces_train and signal.function == "entry":
                margins[offset] = BEFORE_ENTRY
        for at in self.foreign.get(step.edge, ()):
            if (offset := self.graph.along(step, at)) > inside:
                margins[offset] = BEFORE_STOP
        return margins

    def _stays_inside(
        self, step: DirectedEdge, remaining: float, next_station: Collection[float]
    ) -> bool:
        node = self.graph.node_ahead(step)
        if not self.is_complete:
            return node.kind is PointKind.BUFFER and remaining < OPEN_LINE
        is_own = node.id in self.junctions or node.kind in ENDS
        return is_own and not next_station and remaining <= LONGEST_TRACK

    def _limits_with_no_entry_signal(self, visit: Visit, inside: float) -> list[float]:
        step = visit.step
        length = self.graph.length(step)
        if step in self.abreast:
            return [self.abreast[step]]
        if length - inside > OPEN_LINE or visit.distance + length - inside > FURTHEST:
            return [inside + THROAT_MARGIN]
        if self.graph.node_ahead(step).id in self.outside and step not in self.inside:
            return [min(length / 2, THROAT_MARGIN)]
        return []

    def _abreast_of_entry_signals(
        self, reached: Collection[DirectedEdge]
    ) -> Iterator[tuple[DirectedEdge, float]]:
        """The other track of a line ends level with the one that has the entry signal."""
        graph = self.graph
        if not graph.network.has_courses:
            return
        for entry in self.entry_signals:
            point = graph.point(*entry)
            heading = graph.heading(*entry)
            line = graph.label(*entry).line
            for step in reached:
                course = graph.course(step.edge)
                if not course.may_come_near(point, ABREAST):
                    continue
                foot = nearest_on(course.points, point)
                level = graph.along(step, foot.along)
                if (
                    abs(foot.offset) < ABREAST
                    and self.inside.get(step, 0) < level < graph.length(step)
                    and (graph.heading(step, level) / heading).real > 0.9
                    and graph.label(step, level).line == line
                ):
                    yield step, level + BEFORE_ENTRY

    def _nodes_beyond(self, limits: Metres) -> set[str]:
        """They are noted so that a parallel track does not lead round a limit."""
        nodes = set()
        for visit in self.graph.explore(map(TrackSpot, limits)):
            if visit.distance > FURTHEST:
                break
            nodes.add(self.graph.node_ahead(visit.step).id)
        return nodes

    def _split_shared_edges(self, area: StationArea) -> None:
        """A loop that leaves the station and returns to it is two lines, even between its stops."""
        for edge, spots in self.own_spots.items():
            if len(spots) > 1:
                area.keep_only(edge, self._stretches_around(edge, spots))
        for step in list(area.parts):
            if area.is_middle(step) and step not in self.inside:
                for half in both_ways(step.edge):
                    area.parts[half] = area.lines[half] = self.graph.length(step) * 0.49

    def _stretches_around(self, edge: int, spots: list[float]) -> list[tuple[float, float]]:
        """What the station has of an edge if it reaches out from each of these spots."""
        graph = self.graph

        def end_from(spot: TrackSpot) -> float:
            limit = self._limit(Visit(spot.step, 0.0, 0.0), spot.offset, is_yard=False)
            return graph.along(spot.step, graph.length(spot.step) if limit is None else limit)

        stretches = []
        for at in spots:
            low = end_from(graph.turned(spot_on(edge, at)))
            high = end_from(spot_on(edge, at))
            # They are united in millimetres, and keep their exact ends.
            stretches.append((round(low * 1000), round(high * 1000), low, high))
        return [(extent.first, extent.last) for extent in unite(stretches)]
