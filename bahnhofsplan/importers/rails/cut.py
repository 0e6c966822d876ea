"""Cuts one station out of a network of several."""

import heapq
from collections.abc import Iterator
from itertools import pairwise

from bahnhofsplan.importers.network.edge_editing import part
from bahnhofsplan.importers.network.pieces import Purpose, marks
from bahnhofsplan.importers.network.track_network import Network, Node, Port, TrackEdge
from bahnhofsplan.importers.rails.graph import Graph, Spot, Step
from bahnhofsplan.importers.stages.further_tracks import HALF_TRACK
from bahnhofsplan.station.layout import ENDS, MAIN_SIGNALS, PointKind

REACH = 2000.0  # m from a stopping place to the first junction
HOME_REACH = 5000.0  # m from the last junction or stopping place to the home signal
THROAT_GAP = 1000.0  # m between two junctions of one station, at most
APPROACH = 100.0  # m of line kept before a home signal
UNSIGNALLED = 400.0  # m of line kept where there is none
_STATION = (Purpose.STOP, Purpose.AREA)


def stations(network: Network) -> list[str]:
    return sorted({mark.name for edge in network.edges for mark in marks(edge, *_STATION)})


def cut_station(graph: Graph, station: str) -> Network:
    owned = {node for node, owner in _owners(graph).items() if owner == station}
    result = Network(station, {k: n for k, n in graph.network.nodes.items() if k in owned})
    for edge in graph.network.edges:
        for number, (low, high) in enumerate(_stretches(graph, edge, station, owned)):
            start = _boundary(graph, result, Spot(Step(edge.id, False), edge.length - low), owned)
            end = _boundary(graph, result, Spot(Step(edge.id, True), high), owned)
            result.edges.append(part(edge, f"{edge.id}#c{number}", (low, start), (high, end)))
    _keep_lines_open(result)
    return result


def _owners(graph: Graph) -> dict[str, str]:
    """Each junction goes to the nearest station that reaches it with no open line between."""
    queue = [
        (distance, port.node, mark.name)
        for edge in graph.network.edges
        for mark in marks(edge, *_STATION)
        for distance, port in ((mark.at, edge.start), (edge.length - mark.at, edge.end))
        if distance <= REACH
    ]
    heapq.heapify(queue)
    owners: dict[str, str] = {}
    while queue:
        distance, node, station = heapq.heappop(queue)
        if node in owners or graph.network.nodes[node].kind in ENDS:
            continue
        owners[node] = station
        for side, leg in ((0, 0), (0, 1), (1, 0), (1, 1)):
            step = graph.leaving.get(Port(node, side, leg))
            if step and graph.length(step) <= THROAT_GAP:
                heapq.heappush(
                    queue, (distance + graph.length(step), graph.ahead(step).id, station)
                )
    return owners


def _stretches(
    graph: Graph, edge: TrackEdge, station: str, owned: set[str]
) -> list[tuple[float, float]]:
    """What the station has of an edge: around its stops, and from its junctions outwards."""
    seeds = [mark.at for mark in marks(edge, *_STATION) if mark.name == station]
    seeds += [at for at, port in ((0.0, edge.start), (edge.length, edge.end)) if port.node in owned]
    spans: list[tuple[float, float]] = []
    for at in sorted(seeds):
        back = Spot(Step(edge.id, False), edge.length - at)
        low = edge.length - _extent(graph, back, station, owned)
        high = _extent(graph, Spot(Step(edge.id, True), at), station, owned)
        if spans and low <= spans[-1][1]:
            spans[-1] = (min(spans[-1][0], low), max(spans[-1][1], high))
        else:
            spans.append((low, high))
    return spans


def _extent(graph: Graph, start: Spot, station: str, owned: set[str]) -> float:
    """How far along its step the station reaches from `start`."""
    step, offset = start
    node, length = graph.ahead(step), graph.length(step)
    foreign = [
        at
        for mark in marks(graph.edges[step.edge], *_STATION)
        if mark.name != station and (at := graph.along(step, mark.at)) > offset
    ]
    if not foreign and (node.id in owned or node.kind in ENDS) and length - offset <= 1.5 * REACH:
        return length
    limit = min(foreign, default=length)
    signals = [
        sight
        for sight in graph.sights(step, offset)
        if sight.signal.kind in MAIN_SIGNALS and sight.offset < min(limit, offset + HOME_REACH)
    ]
    # A signal along the platform of a stopping place is not its home signal.
    outside = offset + HALF_TRACK if 0 < offset < length else offset
    home = next((s.offset for s in signals if not s.facing and s.offset >= outside), None)
    if home is None:
        return offset + min(UNSIGNALLED, (limit - offset) / 2)
    limit = min((sight.offset for sight in signals if sight.offset > home), default=limit)
    return home + min(APPROACH, (limit - home) / 2)


def _boundary(graph: Graph, result: Network, spot: Spot, owned: set[str]) -> Port:
    """The node at which a kept stretch ends: the source's own, or a new line."""
    step, offset = spot
    node = graph.ahead(step)
    if offset >= graph.length(step) and (node.id in owned or node.kind in ENDS):
        result.add(node)
        return graph.port_ahead(step)
    beyond = [name for name in dict.fromkeys(_stations_ahead(graph, spot)) if name != result.name]
    line = Node(f"#cut{len(result.nodes)}", PointKind.LINE, beyond[0] if beyond else "")
    if not beyond and node.kind is PointKind.LINE:
        line.name = node.name
    signals = [sight for sight in graph.sights(step) if sight.signal.kind in MAIN_SIGNALS]
    if signals and node.kind not in ENDS:
        line.inbound = any(not sight.facing for sight in signals)
        line.outbound = any(sight.facing for sight in signals)
    if line.name:
        result.places[line.name] = list(dict.fromkeys(result.places.get(line.name, []) + beyond))
        posts = [offset, *(s.offset for s in signals if s.facing and s.offset > offset)]
        if blocks := tuple(end - start for start, end in pairwise(posts) if end - start >= 1):
            result.blocks.setdefault(line.name, blocks)
    return Port(result.add(line).id)


def _stations_ahead(graph: Graph, start: Spot) -> Iterator[str]:
    """The stations that a train reaches without reversing, the nearest first."""
    queue: list[tuple[float, str, Spot]] = [(0.0, "", start)]
    seen = set()
    while queue:
        distance, station, spot = heapq.heappop(queue)
        if station:
            yield station
        elif spot not in seen:
            seen.add(spot)
            step, offset = spot
            for mark in marks(graph.edges[step.edge], *_STATION):
                if (gap := graph.along(step, mark.at) - offset) >= 0:
                    heapq.heappush(queue, (distance + gap, mark.name, spot))
            distance += graph.length(step) - offset
            for _, following in graph.onward(step):
                heapq.heappush(queue, (distance, "", Spot(following, 0.0)))


def _keep_lines_open(network: Network) -> None:
    """A track signalled one way is one-way only if its line has a track for the other way."""
    ends = [node for node in network.nodes.values() if node.id.startswith("#cut")]
    both = {n.name for n in ends if n.inbound} & {n.name for n in ends if n.outbound}
    for node in ends:
        if node.name not in both:
            node.inbound = node.outbound = True
