"""The tracks of a whole extract as one network, each edge with the map nodes along it."""

import math
from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import NamedTuple

from bahnhofsplan.importers.network.track_network import Network, Port, Position, TrackEdge
from bahnhofsplan.importers.network.walking import Run, Tracks
from bahnhofsplan.importers.osm import tags as meaning
from bahnhofsplan.importers.osm.extract import NO_TAGS, Extract, MapWay, Tags
from bahnhofsplan.importers.osm.junctions import JunctionLeg, Junctions
from bahnhofsplan.station.layout import MAIN_SIGNALS, PointKind

REACH = 80_000  # m around the station; tracks further away tell nothing about it


class Projection:
    """Metres east and north of an origin, by the WGS 84 ellipsoid's radii there."""

    def __init__(self, origin: tuple[float, float]) -> None:
        self.origin = origin
        latitude = math.radians(origin[1])
        squeeze = 1 - 0.00669438 * math.sin(latitude) ** 2
        self.east = math.radians(6_378_137) * math.cos(latitude) / math.sqrt(squeeze)
        self.north = math.radians(6_335_439) / squeeze**1.5

    def __call__(self, place: tuple[float, float]) -> complex:
        (longitude, latitude), origin = place, self.origin
        return complex((longitude - origin[0]) * self.east, (latitude - origin[1]) * self.north)


def as_position(point: complex) -> Position:
    return point.real, point.imag


class Spot(NamedTuple):
    edge: int
    at: float  # m from the edge's start


class Segment(NamedTuple):
    way: MapWay
    forward: bool  # the way runs as the edge does


@dataclass(slots=True)
class Post:
    """A signal of the map, or an assumed one."""

    id: str
    name: str
    at: float
    forward: bool
    kind: PointKind = PointKind.SIGNAL
    function: str = ""
    active: bool = True

    @property
    def is_main(self) -> bool:
        return self.active and self.kind in MAIN_SIGNALS


@dataclass(slots=True)
class Trace:
    """An edge on the map."""

    nodes: list[int]
    points: list[complex]
    offsets: list[float]
    segments: list[Segment]
    posts: list[Post] = field(default_factory=list)

    def index(self, at: float) -> int:
        return min(max(bisect(self.offsets, at) - 1, 0), len(self.segments) - 1)

    def point(self, at: float) -> complex:
        index = self.index(at)
        return self.points[index] + self.heading(at) * (at - self.offsets[index])

    def heading(self, at: float) -> complex:
        index = self.index(at)
        step = self.points[index + 1] - self.points[index]
        return step / abs(step) if step else 1

    def tags(self, at: float) -> Tags:
        return self.segments[self.index(at)].way.tags


class Railway:
    def __init__(self, extract: Extract, ways: list[MapWay], projection: Projection) -> None:
        self.extract = extract
        self.projection = projection
        self.network = Network("")
        self.undirected_signals: list[Spot] = []
        self.traces = list(_traces(extract, ways, projection))
        self.junctions = Junctions(self.network)
        self._connect(self.junctions)
        self.tracks = Tracks(self.network)
        self.spots: dict[int, Spot] = {}
        for index, trace in enumerate(self.traces):
            for node, at in zip(trace.nodes, trace.offsets, strict=True):
                if node in extract.node_tags and node not in self.spots:
                    self.spots[node] = Spot(index, at)
                    self._add_posts(node, self.spots[node])

    def length(self, run: Run) -> float:
        return self.network.edges[run.edge].length

    def along(self, run: Run, at: float) -> float:
        """From metres along the edge to metres along the run, and back."""
        return at if run.forward else self.length(run) - at

    def posts(self, run: Run) -> list[tuple[float, bool, Post]]:
        """In the order met: how far along, and whether it governs this direction."""
        posts = self.traces[run.edge].posts
        met = [(self.along(run, post.at), post.forward == run.forward, post) for post in posts]
        return sorted(met, key=lambda item: item[0])

    def tags(self, run: Run, along: float) -> Tags:
        return self.traces[run.edge].tags(self.along(run, along))

    def point(self, run: Run, along: float) -> complex:
        return self.traces[run.edge].point(self.along(run, along))

    def heading(self, run: Run, along: float) -> complex:
        return self.traces[run.edge].heading(self.along(run, along)) * (1 if run.forward else -1)

    def is_usual(self, run: Run, along: float) -> bool | None:
        """Whether trains usually run this way here."""
        trace = self.traces[run.edge]
        way, forward = trace.segments[trace.index(self.along(run, along))]
        usual = meaning.usual_direction(way.tags)
        return None if usual is None else (usual == forward) == run.forward

    def kind_ahead(self, run: Run) -> PointKind:
        return self.network.nodes[self.tracks.ahead(run).node].kind

    def _connect(self, junctions: Junctions) -> None:
        meeting: dict[int, list[tuple[Run, JunctionLeg]]] = {}
        for index, trace in enumerate(self.traces):
            for forward, end in ((True, 0), (False, -1)):
                heading = trace.heading(trace.offsets[end]) * (1 if forward else -1)
                leg = JunctionLeg(heading, "service" in trace.segments[end].way.tags)
                meeting.setdefault(trace.nodes[end], []).append((Run(index, forward), leg))
        ports: dict[Run, Port] = {}
        for node, met in meeting.items():
            position = as_position(self.projection(self.extract.places[node]))
            tags = self.extract.node_tags.get(node, NO_TAGS)
            found = junctions.add(str(node), position, tags, [leg for _, leg in met])
            ports.update((met[leg][0], port) for leg, port in found.items())
        for index, trace in enumerate(self.traces):
            first, last = ports[Run(index, True)], ports[Run(index, False)]
            self.network.edges.append(TrackEdge(str(index), first, last, trace.offsets[-1]))
        for link in junctions.links:
            node = int(link.id.split()[0])
            run = meeting[node][0][0]
            segment = self.traces[run.edge].segments[0 if run.forward else -1]
            point = self.projection(self.extract.places[node])
            self.network.edges.append(link)
            self.traces.append(Trace([node, node], [point, point], [0, 0], [segment]))

    def _add_posts(self, node: int, spot: Spot) -> None:
        tags, trace = self.extract.node_tags[node], self.traces[spot.edge]
        if not (signal := meaning.signal(tags)):
            return
        direction = tags.get("railway:signal:direction", "")
        senses = {"forward": [True], "backward": [False], "both": [True, False]}.get(direction, [])
        if not senses:
            self.undirected_signals.append(spot)
        for sense in senses:
            forward = sense == trace.segments[trace.index(spot.at)].forward
            name = meaning.first(tags.get("ref", ""))
            trace.posts.append(Post(f"{node} {sense}", name, spot.at, forward, *signal))


def _traces(extract: Extract, ways: list[MapWay], projection: Projection) -> Iterator[Trace]:
    points: dict[int, complex] = {}
    links: dict[int, dict[int, Segment]] = {}
    for way in ways:
        for node in way.nodes:
            if node not in points and node in extract.places:
                points[node] = projection(extract.places[node])
        along, against = Segment(way, True), Segment(way, False)
        for a, b in pairwise(way.nodes):
            if a != b and a in points and b in points and abs(points[a]) < REACH:
                links.setdefault(a, {})[b] = along
                links.setdefault(b, {})[a] = against

    def is_plain(node: int) -> bool:
        if len(links[node]) != 2:
            return False
        a, b = (points[other] - points[node] for other in links[node])
        return (a * b.conjugate()).real <= 0

    corners = {node: None for node in links if not is_plain(node)}
    walked: set[tuple[int, int]] = set()
    for corner in corners:
        for following in links[corner]:
            if (corner, following) in walked:
                continue
            nodes = [corner, following]
            while nodes[-1] not in corners:
                a, b = links[nodes[-1]]
                nodes.append(b if a == nodes[-2] else a)
            walked.add((nodes[-1], nodes[-2]))
            line = [points[node] for node in nodes]
            offsets = list(accumulate((abs(b - a) for a, b in pairwise(line)), initial=0.0))
            yield Trace(nodes, line, offsets, [links[a][b] for a, b in pairwise(nodes)])
