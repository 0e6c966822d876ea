"""Finds the switches, slips and crossings that the links between pieces of track amount to."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from bahnhofsplan.core.errors import Problems
from bahnhofsplan.importers.network.edge_editing import extend, part, turned
from bahnhofsplan.importers.network.pieces import (
    Junction,
    LinkedPieces,
    Marker,
    PieceEnd,
    Purpose,
    marks,
)
from bahnhofsplan.importers.network.track_network import Network, Node, Port, TrackEdge
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.station.layout import PointKind

Neighbours = dict[PieceEnd, list[PieceEnd]]


@dataclass(slots=True)
class Topology:
    """A network whose edges run from junction to junction."""

    network: Network
    # The ports that a train uses to reach an end; two at a three-way switch.
    ports: dict[PieceEnd, list[Port]] = field(default_factory=lambda: defaultdict(list))


def build_topology(rails: LinkedPieces, report: ImportReport) -> Topology:
    topology = Topology(Network(rails.name, edges=list(rails.pieces.values())))
    neighbours: Neighbours = {
        PieceEnd(key, far): [] for key in rails.pieces for far in (False, True)
    }
    for one, other in map(sorted, rails.links):
        neighbours[one].append(other)
        neighbours[other].append(one)
    described = {junction.at: junction for junction in rails.junctions}
    problems = Problems()
    for number, sides in enumerate(_groups(neighbours)):
        ends = sides[0] + sides[1]
        known = next((described[end] for end in ends if end in described), None)
        junction = known or Junction(f"#{number}", "", ends[0], place=rails.place)
        if len(ends) == 1:
            node = rails.ends.get(ends[0]) or Node(f"#{number}", PointKind.LINE)
            _add(topology, node, sides)
        elif not _add_junction(topology, junction, sides, neighbours):
            pieces = ", ".join(sorted({f"'{end.piece}'" for end in ends}))
            cause = f"the links between {pieces} make no switch, slip or crossing"
            problems.add(junction.place, cause, "correct them in the program that wrote the file")
    problems.raise_if_any()
    for key, piece in rails.pieces.items():
        piece.start = topology.ports[PieceEnd(key, False)][-1]
        piece.end = topology.ports[PieceEnd(key, True)][-1]
    _dissolve_joints(topology.network)
    _add_crossings(topology.network, report)
    return topology


def _groups(neighbours: Neighbours) -> Iterator[tuple[list[PieceEnd], list[PieceEnd]]]:
    """The ends that meet at one spot, on their two sides, the smaller side first."""
    side: dict[PieceEnd, int] = {}
    for first in neighbours:
        if first in side:
            continue
        side[first], group = 0, [first]
        for end in group:
            for other in neighbours[end]:
                if other not in side:
                    side[other] = 1 - side[end]
                    group.append(other)
        near, far = ([end for end in group if side[end] == which] for which in (0, 1))
        yield (far, near) if 0 < len(far) < len(near) else (near, far)


def _add(topology: Topology, node: Node, sides: tuple[list[PieceEnd], list[PieceEnd]]) -> None:
    while node.id in topology.network.nodes:
        node.id += "'"
    topology.network.add(node)
    for side, ends in enumerate(sides):
        for leg, end in enumerate(ends):
            topology.ports[end].append(Port(node.id, side, leg))


def _add_junction(
    topology: Topology,
    junction: Junction,
    sides: tuple[list[PieceEnd], list[PieceEnd]],
    links: Neighbours,
) -> bool:
    near, far = sides
    if any(other in side for side in sides for end in side for other in links[end]):
        return False
    if len(near) == 1:
        far.sort(key=lambda end: frozenset((near[0], end)) not in junction.straight)
        _add_switches(topology, junction, near[0], far)
        return True
    if len(near) != 2 or len(far) != 2:
        return False
    if len(links[near[0]]) == len(links[near[1]]) == 2:
        kind = PointKind.DOUBLE_SLIP
        if any(frozenset(pair) in junction.straight for pair in zip(near, far[::-1], strict=True)):
            far.reverse()
    else:
        kind = PointKind.SINGLE_SLIP
        near.sort(key=lambda end: -len(links[end]))
        far.sort(key=lambda end: len(links[end]))
    _add(topology, Node(junction.id, kind, junction.name), sides)
    return True


def _add_switches(
    topology: Topology, junction: Junction, toe: PieceEnd, legs: list[PieceEnd]
) -> None:
    """A joint, a switch, or for a three-way switch one switch behind the other."""
    kind = PointKind.SWITCH if len(legs) > 1 else PointKind.JOINT
    name = junction.name
    while len(legs) > 2:
        node = Node(junction.id, kind, name)
        inner = f"{junction.id}#{len(legs)}"
        _add(topology, node, ([toe], [PieceEnd(inner, False), legs.pop()]))
        for leg in legs:
            topology.ports[leg].append(Port(node.id, 1, 0))
        junction = Junction(inner, name and f"{name}b", toe)
        toe, name = PieceEnd(inner, True), junction.name
        topology.network.edges.append(TrackEdge(inner, Port(node.id, 1, 0), Port(inner), 0.0))
    _add(topology, Node(junction.id, kind, name), ([toe], legs))


def _dissolve_joints(network: Network) -> None:
    """Joins the edges at every joint. A ring with no junction keeps one."""
    joints = {key for key, node in network.nodes.items() if node.kind is PointKind.JOINT}
    at_port = {port: edge for edge in network.edges for port in (edge.start, edge.end)}
    edges, taken = [], set()
    for first in sorted(network.edges, key=lambda e: {e.start.node, e.end.node} <= joints):
        if first.id in taken:
            continue
        taken.add(first.id)
        backwards = first.start.node in joints
        edge = turned(first) if backwards else first
        while edge.end.node in joints and edge.end.node != edge.start.node:
            port = Port(edge.end.node, 1 - edge.end.side)
            following = at_port[port]
            taken.add(following.id)
            del network.nodes[port.node]
            extend(edge, following if following.start == port else turned(following))
        edges.append(turned(edge) if backwards else edge)
    network.edges = edges


def _add_crossings(network: Network, report: ImportReport) -> None:
    found: dict[str, list[Marker]] = defaultdict(list)
    for edge in network.edges:
        for mark in marks(edge, Purpose.CROSSING):
            found[mark.id].append(mark)
    for key, pair in found.items():
        if len(pair) == 2 and key not in network.nodes:
            network.add(Node(key, PointKind.CROSSING, pair[0].name))
            pair[1].value = 1
        else:
            report.left_out.append(
                f"Crossing {pair[0].name or key}: the file does not say which two tracks cross."
                " Add it to station.yaml, or conflicts on it are missed."
            )
            for mark in pair:
                mark.role = Purpose.SPOT
    network.edges = [piece for edge in network.edges for piece in _crossed(edge)]


def _crossed(edge: TrackEdge) -> list[TrackEdge]:
    cuts = [(0.0, edge.start, edge.start)]
    for mark in sorted(marks(edge, Purpose.CROSSING), key=lambda mark: mark.at):
        near, far = (Port(mark.id, side, int(mark.value)) for side in (0, 1))
        cuts.append((mark.at, near, far) if mark.forward else (mark.at, far, near))
        edge.signals.remove(mark)
    if len(cuts) == 1:
        return [edge]
    cuts.append((edge.length, edge.end, edge.end))
    return [
        part(edge, f"{edge.id}#x{number}", (start[0], start[2]), (end[0], end[1]))
        for number, (start, end) in enumerate(pairwise(cuts))
    ]
