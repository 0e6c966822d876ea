"""Joins pieces of track into a network: finds the switches, slips and crossings of their links."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from bahnhofsplan.core.errors import Problems, refuse
from bahnhofsplan.importers.network.edge_editing import extend, part, turned
from bahnhofsplan.importers.network.pieces import Junction, LinkedPieces, PieceEnd
from bahnhofsplan.importers.network.survey import StationSite, StopPosition, Survey
from bahnhofsplan.importers.network.track_network import (
    Marker,
    Network,
    Node,
    Port,
    Purpose,
    Signal,
    TrackEdge,
)
from bahnhofsplan.importers.network.walking import spot_on
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.station.layout import JUNCTIONS, PointKind

LONGEST_ID = 12  # characters; longer ids are machine-made


def join_pieces(layout: LinkedPieces, report: ImportReport) -> Survey:
    """The edges of the survey's network run from junction to junction."""
    if not layout.pieces:
        raise refuse(layout.place, "it holds no tracks", "export the infrastructure with them")
    joiner = _Joiner(layout)
    network = joiner.join()
    _dissolve_joints(network)
    _add_crossings(network, report)
    _drop_generic_names(network)
    return Survey(layout.place, network, _sites(network), routes=layout.routes, ports=joiner.ports)


class _Joiner:
    def __init__(self, layout: LinkedPieces) -> None:
        self.layout = layout
        self.network = Network(layout.name, is_complete=True, edges=list(layout.pieces.values()))
        self.ports: dict[PieceEnd, list[Port]] = defaultdict(list)
        self.linked: dict[PieceEnd, list[PieceEnd]] = {}
        for key in layout.pieces:
            self.linked[PieceEnd(key, False)] = []
            self.linked[PieceEnd(key, True)] = []
        for one, other in map(sorted, layout.links):
            self.linked[one].append(other)
            self.linked[other].append(one)

    def join(self) -> Network:
        layout = self.layout
        described = {junction.at: junction for junction in layout.junctions}
        problems = Problems()
        for number, (near, far) in enumerate(self._meetings()):
            ends = near + far
            known = next((described[end] for end in ends if end in described), None)
            junction = known or Junction(f"#{number}", "", ends[0], place=layout.place)
            if len(ends) == 1:
                self._add(layout.ends.get(ends[0]) or Node(f"#{number}", PointKind.LINE), near, far)
            elif not self._add_junction(junction, near, far):
                pieces = ", ".join(sorted({f"'{end.piece}'" for end in ends}))
                cause = f"the links between {pieces} make no switch, slip or crossing"
                remedy = "correct them in the program that wrote the file"
                problems.add(junction.place, cause, remedy)
        problems.raise_if_any()
        for key, piece in layout.pieces.items():
            piece.start = self.ports[PieceEnd(key, False)][-1]
            piece.end = self.ports[PieceEnd(key, True)][-1]
        return self.network

    def _meetings(self) -> Iterator[tuple[list[PieceEnd], list[PieceEnd]]]:
        """The ends that meet at one spot, on their two sides, the smaller side first."""
        side: dict[PieceEnd, int] = {}
        for first in self.linked:
            if first in side:
                continue
            side[first] = 0
            group = [first]
            for end in group:
                for other in self.linked[end]:
                    if other not in side:
                        side[other] = 1 - side[end]
                        group.append(other)
            near = [end for end in group if side[end] == 0]
            far = [end for end in group if side[end] == 1]
            yield (far, near) if 0 < len(far) < len(near) else (near, far)

    def _add(self, node: Node, near: list[PieceEnd], far: list[PieceEnd]) -> None:
        while node.id in self.network.nodes:
            node.id += "'"
        self.network.add(node)
        for side, ends in enumerate((near, far)):
            for leg, end in enumerate(ends):
                self.ports[end].append(Port(node.id, side, leg))

    def _add_junction(self, junction: Junction, near: list[PieceEnd], far: list[PieceEnd]) -> bool:
        """False if the links make none."""
        for side in (near, far):
            if any(set(self.linked[end]).intersection(side) for end in side):
                return False
        if len(near) == 1:
            far.sort(key=lambda end: frozenset((near[0], end)) not in junction.straight)
            self._add_switches(junction, near[0], far)
            return True
        if len(near) != 2 or len(far) != 2:
            return False
        if len(self.linked[near[0]]) == len(self.linked[near[1]]) == 2:
            kind = PointKind.DOUBLE_SLIP
            crosswise = (frozenset((near[0], far[1])), frozenset((near[1], far[0])))
            if any(link in junction.straight for link in crosswise):
                far.reverse()
        else:
            kind = PointKind.SINGLE_SLIP
            near.sort(key=lambda end: -len(self.linked[end]))
            far.sort(key=lambda end: len(self.linked[end]))
        self._add(Node(junction.id, kind, junction.name), near, far)
        return True

    def _add_switches(self, junction: Junction, toe: PieceEnd, legs: list[PieceEnd]) -> None:
        """A joint, a switch, or for a three-way switch one switch behind the other."""
        kind = PointKind.SWITCH if len(legs) > 1 else PointKind.JOINT
        node = Node(junction.id, kind, junction.name)
        while len(legs) > 2:
            inner = Node(f"{node.id}#{len(legs)}", kind, node.name and f"{node.name}b")
            self._add(node, [toe], [PieceEnd(inner.id, False), legs.pop()])
            straight = Port(node.id, 1, 0)
            for leg in legs:
                self.ports[leg].append(straight)
            self.network.edges.append(TrackEdge(inner.id, straight, Port(inner.id), 0.0))
            toe = PieceEnd(inner.id, True)
            node = inner
        self._add(node, [toe], legs)


def _dissolve_joints(network: Network) -> None:
    """Joins the edges at every joint. A ring with no junction keeps one."""
    joints = {node.id for node in network.nodes_of(PointKind.JOINT)}
    at_port = {}
    for edge in network.edges:
        at_port[edge.start] = at_port[edge.end] = edge
    joined = []
    taken = set()
    for first in sorted(network.edges, key=lambda edge: {edge.start.node, edge.end.node} <= joints):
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
        joined.append(turned(edge) if backwards else edge)
    network.edges = joined


def _add_crossings(network: Network, report: ImportReport) -> None:
    pairs: dict[str, list[Marker]] = defaultdict(list)
    for edge in network.edges:
        for marker in edge.markers(Purpose.CROSSING):
            pairs[marker.id].append(marker)
    for key, pair in pairs.items():
        if len(pair) == 2 and key not in network.nodes:
            network.add(Node(key, PointKind.CROSSING, pair[0].name))
            pair[1].value = 1  # its leg
        else:
            report.left_out.append(
                f"Crossing {pair[0].name or key}: the file does not say which two tracks cross."
                " Add it to station.yaml, or conflicts on it are missed."
            )
            for marker in pair:
                marker.purpose = Purpose.REFERENCE
    divided = []
    for edge in network.edges:
        divided += _divided_at_crossings(edge)
    network.edges = divided


def _divided_at_crossings(edge: TrackEdge) -> list[TrackEdge]:
    cuts = [(0.0, edge.start, edge.start)]  # where, with the ports before and after
    for marker in sorted(edge.markers(Purpose.CROSSING), key=lambda marker: marker.at):
        near = Port(marker.id, 0, int(marker.value))
        far = near._replace(side=1)
        cuts.append((marker.at, near, far) if marker.forward else (marker.at, far, near))
        edge.signals.remove(marker)
    if len(cuts) == 1:
        return [edge]
    cuts.append((edge.length, edge.end, edge.end))
    parts = []
    for number, ((low, _, start), (high, end, _)) in enumerate(pairwise(cuts)):
        parts.append(part(edge, f"{edge.id}#x{number}", (low, start), (high, end)))
    return parts


def _drop_generic_names(network: Network) -> None:
    """Where a program calls every switch 'V.' and every signal 'Hs.', their ids tell more."""
    signals: list[Signal] = []
    for edge in network.edges:
        signals += edge.true_signals()
    for group in (network.nodes_of(*JUNCTIONS), signals):
        if len(group) > 2 and len({item.name for item in group}) == 1:
            for item in group:
                is_readable = len(item.id) <= LONGEST_ID and "#" not in item.id
                item.name = item.id if is_readable else ""


def _sites(network: Network) -> list[StationSite]:
    sites: dict[str, StationSite] = {}
    for index, edge in enumerate(network.edges):
        for marker in edge.markers(Purpose.STOP, Purpose.AREA):
            site = sites.setdefault(marker.name, StationSite(marker.name))
            if marker.purpose is Purpose.STOP:
                site.stops.append(StopPosition(spot_on(index, marker.at)))
            else:
                site.area.append(spot_on(index, marker.at))
    return sorted(sites.values(), key=lambda site: site.name)
