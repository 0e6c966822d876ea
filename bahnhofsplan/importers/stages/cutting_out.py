"""Makes the station's own network from the source's and the area that was found in it."""

from dataclasses import replace

from bahnhofsplan.importers.network.conventions import convention_of
from bahnhofsplan.importers.network.edge_editing import part
from bahnhofsplan.importers.network.plane import as_position
from bahnhofsplan.importers.network.track_network import Network, Node, Port, Signal, TrackEdge
from bahnhofsplan.importers.network.walking import DirectedEdge
from bahnhofsplan.importers.stages.line_ends import LineTrack, end_id
from bahnhofsplan.importers.stages.station_area import StationArea
from bahnhofsplan.station.layout import ENDS, PointKind, Usage


def cut_out(area: StationArea, ends: list[LineTrack], *, is_whole: bool) -> Network:
    """Nameless tracks and lines are numbered in the order of its edges and nodes."""
    station = _Cutter(area, ends).network()
    if not is_whole and not convention_of(station).cut_short_last:
        _order_ends_by_edges(station)
    return station


def _order_ends_by_edges(station: Network) -> None:
    """The source's own ends take their places among those that the cut has made."""
    for edge in station.edges:
        for port in (edge.start, edge.end):
            if station.nodes[port.node].kind in ENDS:
                station.add(station.nodes.pop(port.node))


class _Cutter:
    def __init__(self, area: StationArea, ends: list[LineTrack]) -> None:
        self.area = area
        self.graph = area.graph
        self.source = area.graph.network
        self.lines = {end.step: end for end in ends}
        self.station = Network(self.source.name, self.source.is_complete, credit=self.source.credit)

    def network(self) -> Network:
        area = self.area
        kept = area.nodes()
        for node in self.source.nodes.values():
            if node.id in kept:
                self.station.add(replace(node))
        steps = [DirectedEdge(edge, True) for edge in sorted(area.whole)]
        steps += [step for step in sorted(area.parts) if step.forward or not area.is_middle(step)]
        if not convention_of(self.source).cut_short_last:
            steps.sort(key=lambda step: (step.edge, not step.forward))
        self.station.edges = [self._edge(step) for step in steps]
        return self.station

    def _edge(self, step: DirectedEdge) -> TrackEdge:
        """What the station has of an edge, from where `step` begins."""
        graph = self.graph
        back = step.reversed()
        behind = self._end(back, is_cut=self.area.is_middle(step))
        ahead = self._end(step, is_cut=step in self.area.parts)
        (low, start), (high, end) = (behind, ahead) if step.forward else (ahead, behind)
        whole = graph.edges[step.edge]
        whole = replace(whole, signals=self._working_signals(whole))
        if step.edge in self.area.whole:
            return replace(whole, start=start, end=end, course=None)
        # To `part`, an end that keeps its port is not cut.
        uncut = replace(whole, start=start, end=end)
        kept = part(uncut, f"{whole.id}#{step.forward}", (low, start), (high, end))
        if not self.source.is_complete:
            # A map's tracks were laid before its limits were known, and place the parts of the
            # station beside each other with their whole length.
            kept.berths = [
                berth._replace(start=berth.start - low, end=berth.end - low)
                for berth in whole.berths
            ]
        return kept

    def _end(self, step: DirectedEdge, *, is_cut: bool) -> tuple[float, Port]:
        """Where on its edge a step ends, and at which port: the source's own, or a new end."""
        graph = self.graph
        offset = self.area.parts[step] if is_cut else graph.length(step)
        at = graph.along(step, offset)
        line = self.lines.get(step)
        if line and line.is_clipped == is_cut:
            line = None
        if not is_cut and not line:
            return at, graph.port_ahead(step)
        if not is_cut:
            self.station.nodes.pop(graph.node_ahead(step).id, None)
        node = self.station.add(Node(end_id(step), PointKind.OPEN_END))
        if self.source.has_courses:
            node.position = as_position(graph.point(step, offset))
        if line:
            node.kind = PointKind.LINE
            node.name = line.line
            node.inbound = line.outbound is not True
            node.outbound = line.outbound is not False
        return at, Port(node.id)

    def _working_signals(self, edge: TrackEdge) -> list[Signal]:
        signals = []
        for signal in edge.signals:
            if not signal.is_active or signal.at != edge.clamped(signal.at):
                continue
            # They protect standing trains, and with no table they start no route worth planning.
            if not self.source.is_complete and _shunts_along_platform(signal, edge):
                continue
            position = as_position(edge.course.point(signal.at)) if edge.course else None
            signals.append(replace(signal, position=position))
        return signals


def _shunts_along_platform(signal: Signal, edge: TrackEdge) -> bool:
    return signal.kind is PointKind.SHUNTING_SIGNAL and any(
        berth.usage is Usage.PLATFORM and berth.start < signal.at < berth.end
        for berth in edge.berths
    )
