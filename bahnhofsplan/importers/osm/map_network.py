"""Translates the tracks of an extract into a network, with what the tags say along each edge."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from bahnhofsplan.importers.network.plane import Polyline, as_position
from bahnhofsplan.importers.network.track_network import (
    Marker,
    Network,
    Port,
    Purpose,
    Signal,
    TrackEdge,
    TrackLabel,
    Zone,
)
from bahnhofsplan.importers.network.walking import DirectedEdge, TrackSpot, both_ways, spot_on
from bahnhofsplan.importers.osm import tags as meaning
from bahnhofsplan.importers.osm.extract import Extract, MapWay
from bahnhofsplan.importers.osm.junctions import JunctionLeg, Junctions
from bahnhofsplan.station.layout import PointKind

REACH = 80_000  # m around the station; tracks further away tell nothing about it
SWITCH_LENGTH = 30  # m from a switch's node for which its own speed holds


class Projection:
    """Metres east and north of an origin, by the WGS 84 ellipsoid's radii there."""

    def __init__(self, origin: tuple[float, float]) -> None:
        self.longitude, self.latitude = origin
        latitude = math.radians(self.latitude)
        squeeze = 1 - 0.00669438 * math.sin(latitude) ** 2
        self.east = math.radians(6_378_137) * math.cos(latitude) / math.sqrt(squeeze)
        self.north = math.radians(6_335_439) / squeeze**1.5

    def __call__(self, place: tuple[float, float]) -> complex:
        longitude, latitude = place
        east = (longitude - self.longitude) * self.east
        return complex(east, (latitude - self.latitude) * self.north)


class _Segment(NamedTuple):
    way: MapWay
    forward: bool  # the way runs as the edge does


class _Trace(NamedTuple):
    """An edge on the map."""

    nodes: list[int]
    course: Polyline
    segments: list[_Segment]


class MapNetwork:
    """The network of some ways, and where on it the map's tagged nodes lie."""

    def __init__(self, extract: Extract, ways: list[MapWay], projection: Projection) -> None:
        self.extract = extract
        self.network = Network("")
        self.junctions = Junctions(self.network)
        self.spots: dict[int, TrackSpot] = {}
        self._towards_end, self._towards_start = extract.termini()
        traces = list(_traces(extract, ways, projection))
        traces += self._connect(traces)
        for index, trace in enumerate(traces):
            self._describe(self.network.edges[index], trace)
            for node, at in zip(trace.nodes, trace.course.offsets, strict=True):
                if node in extract.node_tags and node not in self.spots:
                    self.spots[node] = spot_on(index, at)
                    self._add_signals(node, trace)
        self.network.nodes = dict(sorted(self.network.nodes.items()))

    def _connect(self, traces: list[_Trace]) -> list[_Trace]:
        """Makes the nodes and edges. Returns the traces of the links within large junctions."""
        meeting: dict[int, dict[DirectedEdge, JunctionLeg]] = defaultdict(dict)
        ends: dict[int, tuple[complex, _Segment]] = {}
        for index, (nodes, course, segments) in enumerate(traces):
            for step, end in zip(both_ways(index), (0, -1), strict=True):
                heading = course.heading(course.offsets[end]) * (1 if step.forward else -1)
                is_side_track = meaning.is_side_track(segments[end].way.tags)
                meeting[nodes[end]][step] = JunctionLeg(heading, is_side_track)
                ends.setdefault(nodes[end], (course.points[end], segments[end]))
        ports: dict[DirectedEdge, Port] = {}
        link_traces: list[_Trace] = []
        for node, legs in meeting.items():
            point, segment = ends[node]
            tags = self.extract.node_tags.get(node, meaning.NO_TAGS)
            by_leg = self.junctions.add(str(node), as_position(point), tags, list(legs.values()))
            for leg, step in enumerate(legs):
                ports[step] = by_leg[leg]
            while len(link_traces) < len(self.junctions.links):
                link_traces.append(_Trace([node, node], Polyline([point, point]), [segment]))
        for index, trace in enumerate(traces):
            forward, back = both_ways(index)
            edge = TrackEdge(str(index), ports[forward], ports[back], trace.course.length)
            self.network.edges.append(edge)
        self.network.edges += self.junctions.links
        return link_traces

    def _describe(self, edge: TrackEdge, trace: _Trace) -> None:
        edge.course = trace.course
        first = 0
        for (way, forward), segments in groupby(trace.segments):
            last = first + len(list(segments))
            start = trace.course.offsets[first]
            end = trace.course.offsets[last]
            first = last
            edge.labels.append(self._label(start, end, way, forward))
            if speed := meaning.track_speed(way.tags):
                edge.speeds.append(Zone(start, end, speed))
            if gradient := meaning.gradient(way.tags):
                edge.gradients.append(Zone(start, end, gradient if forward else -gradient))
        self._limit_curve(edge, edge.start, trace.nodes[0], 0.0)
        self._limit_curve(edge, edge.end, trace.nodes[-1], edge.length)

    def _label(self, start: float, end: float, way: MapWay, forward: bool) -> TrackLabel:
        usual = meaning.usual_direction(way.tags)
        ahead = tuple(self._towards_end.get(way.id, ()))
        behind = tuple(self._towards_start.get(way.id, ()))
        return TrackLabel(
            start,
            end,
            track=meaning.first(way.tags.get("railway:track_ref", "")),
            is_side_track=meaning.is_side_track(way.tags),
            is_yard=meaning.is_yard(way.tags),
            line=way.tags.get("ref", ""),
            usually_forward=None if usual is None else usual == forward,
            termini_ahead=ahead if forward else behind,
            termini_behind=behind if forward else ahead,
        )

    def _limit_curve(self, edge: TrackEdge, port: Port, node: int, at: float) -> None:
        """The speed of a switch, if the edge is its curved leg."""
        tags = self.extract.node_tags.get(node, meaning.NO_TAGS)
        limit = meaning.speed(tags.get("railway:maxspeed:diverging"))
        if not limit:
            return
        curve = Port(str(node), 1, 0 if port.node in self.junctions.curved_mains else 1)
        if port == curve and self.network.nodes[port.node].kind is PointKind.SWITCH:
            edge.speeds.append(Zone(at - SWITCH_LENGTH, at + SWITCH_LENGTH, limit))

    def _add_signals(self, node: int, trace: _Trace) -> None:
        tags = self.extract.node_tags[node]
        if not (tagged := meaning.signal(tags)):
            return
        spot = self.spots[node]
        signals = self.network.edges[spot.edge].signals
        directions = meaning.signal_directions(tags)
        if not directions:
            signals.append(Marker(str(node), spot.offset, purpose=Purpose.UNDIRECTED))
        for along_way in directions:
            signal = Signal(
                f"{node} {along_way}",
                spot.offset,
                along_way == trace.segments[trace.course.segment(spot.offset)].forward,
                tagged.kind,
                meaning.first(tags.get("ref", "")),
                function=tagged.function,
                is_active=tagged.is_active,
            )
            signals.append(signal)


def _traces(extract: Extract, ways: list[MapWay], projection: Projection) -> Iterator[_Trace]:
    """The chains of map nodes from each junction or end to the next."""
    points: dict[int, complex] = {}
    links: dict[int, dict[int, _Segment]] = {}
    for way in ways:
        for node in way.nodes:
            if node not in points and node in extract.places:
                points[node] = projection(extract.places[node])
        along = _Segment(way, True)
        against = _Segment(way, False)
        for start, end in pairwise(way.nodes):
            if start != end and start in points and end in points and abs(points[start]) < REACH:
                links.setdefault(start, {})[end] = along
                links.setdefault(end, {})[start] = against

    def is_plain(node: int) -> bool:
        if len(links[node]) != 2:
            return False
        one, other = links[node]
        here = points[node]
        return ((points[one] - here) * (points[other] - here).conjugate()).real <= 0

    corners = {node: None for node in links if not is_plain(node)}
    traced: set[tuple[int, int]] = set()
    for corner in corners:
        for following in links[corner]:
            if (corner, following) in traced:
                continue
            nodes = [corner, following]
            while nodes[-1] not in corners:
                one, other = links[nodes[-1]]
                nodes.append(other if one == nodes[-2] else one)
            traced.add((nodes[-1], nodes[-2]))
            course = Polyline([points[node] for node in nodes])
            yield _Trace(nodes, course, [links[start][end] for start, end in pairwise(nodes)])
