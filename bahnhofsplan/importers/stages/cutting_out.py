"""Makes the station's own network from the source's and the area that was found in it."""

from dataclasses import replace

from bahnhofsplan.importers.network.edge_editing import part
from bahnhofsplan.importers.network.plane import as_position
from bahnhofsplan.importers.network.track_network import Network, Node, Port, Signal, TrackEdge
from bahnhofsplan.importers.network.walking import DirectedEdge
from bahnhofsplan.importers.stages.line_ends import LineTrack
from bahnhofsplan.importers.stages.station_area import StationArea
from bahnhofsplan.station.layout import PointKind, Usage


def cut_out(area: StationArea, ends: list[LineTrack]) -> Network:
    return _Cutter(area, ends).network()


def end_id(step: DirectedEdge) -> str:
    """The id of the node that is made where a step leaves the station."""
    return f"end {step.edge} {step.forward}"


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
        return part(uncut, f"{whole.id}#{step.forward}", (low, start), (high, end))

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
