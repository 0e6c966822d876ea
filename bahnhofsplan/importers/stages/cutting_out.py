"""Builds the station's network from the railway and the cut through it."""

from dataclasses import replace
from itertools import pairwise

from bahnhofsplan.importers.network.track_network import (
    EdgeBerth,
    Network,
    Node,
    Port,
    Signal,
    TrackEdge,
    Zone,
)
from bahnhofsplan.importers.network.walking import Run
from bahnhofsplan.importers.osm import tags as meaning
from bahnhofsplan.importers.osm.extract import NO_TAGS
from bahnhofsplan.importers.osm.map_network import Post, Railway, as_position
from bahnhofsplan.importers.stages.line_ends import LineTrack
from bahnhofsplan.importers.stages.station_limits import Cut, is_middle, kept_nodes
from bahnhofsplan.importers.stages.track_extents import CLEARANCE, StationTrack
from bahnhofsplan.station.layout import PointKind, Usage

YARD_SPEED = 25  # km/h, where the map gives none
SIDE_TRACK_SPEED = 40
SWITCH_LENGTH = 30  # m for which a switch's own speed holds
SHORTEST_SIDING = 30  # m


def assemble(
    railway: Railway, cut: Cut, tracks: list[StationTrack], ends: list[LineTrack], name: str
) -> Network:
    network = Network(name)
    for key in sorted(kept_nodes(railway, cut)):
        network.add(replace(railway.network.nodes[key]))
    lines = {end.run: end for end in ends}
    berths: dict[int, list[EdgeBerth]] = {}
    for track in tracks:
        for index, berth in track.berths:
            berths.setdefault(index, []).append(berth)

    def port_ahead(run: Run, along: float, is_cut: bool) -> Port:
        line = lines.get(run) if is_cut == (run in cut.parts) else None
        if not is_cut and not line:
            return railway.tracks.ahead(run)
        position = as_position(railway.point(run, along))
        node = Node(f"end {run.edge} {run.forward}", PointKind.OPEN_END, position=position)
        if line:
            node.kind, node.name = PointKind.LINE, line.line
            node.inbound, node.outbound = line.outbound is not True, line.outbound is not False
        if not is_cut:
            network.nodes.pop(railway.tracks.ahead(run).node, None)
        return Port(network.add(node).id)

    pieces = [Run(edge, True) for edge in sorted(cut.whole)]
    pieces += [run for run in sorted(cut.parts) if run.forward or not is_middle(railway, cut, run)]
    for run in pieces:
        length, back = railway.length(run), run.reversed()
        kept = cut.parts.get(run, length)
        middle = is_middle(railway, cut, run)
        kept_back = cut.parts[back] if middle else length
        ports = [port_ahead(back, kept_back, middle), port_ahead(run, kept, run in cut.parts)]
        low, high = sorted((railway.along(back, kept_back), railway.along(run, kept)))
        start, end = ports if run.forward else ports[::-1]
        edge = TrackEdge(f"{run.edge} {run.forward}", start, end, high - low)
        _fill(edge, railway, run.edge, low, berths.get(run.edge, []))
        _name_siding(edge, network, railway, run.edge, low)
        network.edges.append(edge)
    _number_sidings(network)
    return network


def is_along_platform(post: Post, berths: list[EdgeBerth]) -> bool:
    """Such shunting signals protect standing trains; they start no route worth planning."""
    return any(b.usage is Usage.PLATFORM and b.start < post.at < b.end for b in berths)


def _fill(
    edge: TrackEdge, railway: Railway, index: int, low: float, berths: list[EdgeBerth]
) -> None:
    trace = railway.traces[index]
    for post in trace.posts:
        is_taken = post.is_main or (post.active and not is_along_platform(post, berths))
        if is_taken and 0 <= post.at - low <= edge.length:
            position = as_position(trace.point(post.at))
            signal = Signal(post.id, post.at - low, post.forward, post.kind, post.name, position)
            edge.signals.append(signal)
    edge.berths = [b._replace(start=b.start - low, end=b.end - low) for b in berths]
    for (start, end), (way, forward) in zip(pairwise(trace.offsets), trace.segments, strict=True):
        speed = meaning.track_speed(way.tags)
        if speed is None and "service" in way.tags:
            speed = YARD_SPEED if meaning.is_yard(way.tags) else SIDE_TRACK_SPEED
        if speed:
            edge.speeds.append(Zone(start - low, end - low, speed))
        if gradient := meaning.gradient(way.tags):
            edge.gradients.append(Zone(start - low, end - low, gradient if forward else -gradient))
    for port, node, at in (
        (edge.start, trace.nodes[0], 0),
        (edge.end, trace.nodes[-1], edge.length),
    ):
        tags = railway.extract.node_tags.get(node, NO_TAGS)
        limit = meaning.speed(tags.get("railway:maxspeed:diverging"))
        kind = railway.network.nodes[port.node].kind if port.node == str(node) else None
        curve = int(port.node not in railway.junctions.curved_mains)
        if limit and port[1:] == (1, curve) and kind is PointKind.SWITCH:
            edge.speeds.append(Zone(at - SWITCH_LENGTH, at + SWITCH_LENGTH, limit))


def _name_siding(
    edge: TrackEdge, network: Network, railway: Railway, index: int, low: float
) -> None:
    """A side track with room to stand clear of its switches can take wagons."""
    tags = railway.traces[index].tags(low + edge.length / 2)
    kinds = [network.nodes[port.node].kind for port in (edge.start, edge.end)]
    is_stub = PointKind.BUFFER in kinds or (PointKind.OPEN_END in kinds and "service" in tags)
    if edge.berths or PointKind.LINE in kinds or not is_stub:
        return
    start, end = (0 if k in (PointKind.BUFFER, PointKind.OPEN_END) else CLEARANCE for k in kinds)
    if edge.length - start - end >= SHORTEST_SIDING:
        name = meaning.first(tags.get("railway:track_ref", ""))
        edge.berths.append(EdgeBerth(start, edge.length - end, name, Usage.SIDING))


def _number_sidings(network: Network) -> None:
    """So that no nameless siding takes a number that a timetable may mean for a platform."""
    number = 0
    for edge in network.edges:
        if any(not berth.track and berth.usage is Usage.SIDING for berth in edge.berths):
            number += 1
            edge.berths = [
                berth._replace(track=berth.track or f"A{number}") for berth in edge.berths
            ]
