"""Gives a network a left and a right, so that every edge runs from left to right."""

import math
from dataclasses import dataclass

from bahnhofsplan.core.grouping import leader_of
from bahnhofsplan.importers.network.plane import Position
from bahnhofsplan.importers.network.track_network import Network, Node, Port, TrackEdge
from bahnhofsplan.importers.network.walking import TrackGraph, ports_of
from bahnhofsplan.station.layout import PointKind, Usage

_Links = dict[str, list[tuple[Port, Port, float]]]  # by node: its port, the far one, the length


@dataclass(frozen=True, slots=True)
class Orientation:
    """Where left and right are in a network."""

    right_side: dict[str, int]  # which side of each node points to the right
    along: dict[str, float]  # m from left to right, by the lengths of the tracks
    axis: Position  # the unit vector that points to the right, where nodes have positions

    def points_right(self, port: Port) -> bool:
        return port.side == self.right_side[port.node]

    def project(self, position: Position) -> Position:
        """To the right and down."""
        x, y = position
        east, north = self.axis
        return x * east + y * north, x * north - y * east


def close_loose_ends(network: Network) -> int:
    """Gives each port with no edge an open end, and drops nodes with no edge at all."""
    taken = TrackGraph(network).leaving
    closed = 0
    for node in list(network.nodes.values()):
        ports = ports_of(node)
        loose = [port for port in ports if port not in taken]
        if len(loose) == len(ports):
            del network.nodes[node.id]
            continue
        for port in loose:
            name = f"{node.id} loose {port.side}{port.leg}"
            end = network.add(Node(name, PointKind.OPEN_END, position=node.position))
            length = 0 if node.kind is PointKind.JOINT else 1
            network.edges.append(TrackEdge(name, port, Port(end.id), length))
            closed += 1
    return closed


def orient(network: Network) -> Orientation:
    """Right is where the positions grow or, with none, where most edges run to."""
    right_side: dict[str, int] = {}
    along: dict[str, float] = {}
    links = _spanning_forest(network)
    parts = []
    for root in network.nodes:
        if root not in right_side:
            parts.append(_spread(root, links, right_side, along))
    axis = _main_axis(network)
    orientation = Orientation(right_side, along, axis)
    part_of = {}
    for index, part in enumerate(parts):
        part_of.update(dict.fromkeys(part, index))
    votes = [0.0] * len(parts)
    for edge in network.edges:
        start, end = _end_positions(network, edge)
        gain = edge.length
        if start and end:
            start_x, _ = orientation.project(start)
            end_x, _ = orientation.project(end)
            gain = end_x - start_x
        votes[part_of[edge.start.node]] += gain if orientation.points_right(edge.start) else -gain
    for part, vote in zip(parts, votes, strict=True):
        if vote < 0:
            for node in part:
                right_side[node] = 1 - right_side[node]
                along[node] *= -1
        _align(part, network, orientation)
    return orientation


def _end_positions(network: Network, edge: TrackEdge) -> tuple[Position | None, Position | None]:
    return network.nodes[edge.start.node].position, network.nodes[edge.end.node].position


def _spanning_forest(network: Network) -> _Links:
    """Short edges first, so that a loop or triangle gets its joint on a long, plain one."""
    leader = {node: node for node in network.nodes}
    links: _Links = {node: [] for node in network.nodes}
    for edge in sorted(network.edges, key=lambda edge: (not edge.berths, edge.length)):
        first = leader_of(leader, edge.start.node)
        second = leader_of(leader, edge.end.node)
        if first != second:
            leader[first] = second
            links[edge.start.node].append((edge.start, edge.end, edge.length))
            links[edge.end.node].append((edge.end, edge.start, edge.length))
    return links


def _spread(
    root: str, links: _Links, right_side: dict[str, int], along: dict[str, float]
) -> list[str]:
    """Orients all that is connected with `root`, and returns it."""
    right_side[root] = 1
    along[root] = 0.0
    part = [root]
    for node in part:
        for here, there, length in links[node]:
            if there.node not in right_side:
                rightward = here.side == right_side[here.node]
                right_side[there.node] = 1 - there.side if rightward else there.side
                along[there.node] = along[here.node] + (length if rightward else -length)
                part.append(there.node)
    return part


def _align(part: list[str], network: Network, orientation: Orientation) -> None:
    """Shifts a part so that its named tracks lie at 0, beside those of any other part."""
    members = set(part)
    weighted: dict[Usage, list[tuple[float, float]]] = {}  # the middles, with the lengths
    for edge in network.edges:
        if edge.start.node in members:
            sign = 1 if orientation.points_right(edge.start) else -1
            origin = orientation.along[edge.start.node]
            for berth in edge.berths:
                middle = origin + sign * (berth.start + berth.end) / 2
                weighted.setdefault(berth.usage, []).append((middle, berth.end - berth.start))
    if weighted:
        chosen = weighted[min(weighted, key=list(Usage).index)]
    else:
        chosen = [(orientation.along[node], 1.0) for node in part]
    centre = sum(x * weight for x, weight in chosen) / sum(weight for _, weight in chosen)
    for node in part:
        orientation.along[node] -= centre


def _main_axis(network: Network) -> Position:
    """The mean direction of the edges; doubling the angles makes opposite directions agree."""
    if network.straightened:
        return 1.0, 0.0
    total = 0j
    for edge in network.edges:
        start, end = _end_positions(network, edge)
        if start and end and start != end:
            step = complex(*end) - complex(*start)
            total += step * step / abs(step)
    angle = math.atan2(total.imag, total.real) / 2
    # A drawing that is nearly level was meant to be level.
    return (1.0, 0.0) if abs(angle) < math.radians(10) else (math.cos(angle), math.sin(angle))
