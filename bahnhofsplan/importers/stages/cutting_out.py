"""Makes the station's own network from the source's and the area that was found in it."""

from dataclasses import replace
from typing import NamedTuple

from bahnhofsplan.importers.network.conventions import convention_of
from bahnhofsplan.importers.network.edge_editing import part
from bahnhofsplan.importers.network.plane import as_position
from bahnhofsplan.importers.network.track_network import Network, Node, Port, Signal, TrackEdge
from bahnhofsplan.importers.network.walking import DirectedEdge, TrackSpot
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


class _StretchEnd(NamedTuple):
    spot: TrackSpot  # looking outwards
    is_cut: bool
    line: LineTrack | None


class _Cutter:
    def __init__(self, area: StationArea, ends: list[LineTrack]) -> None:
        self.area = area
        self.graph = area.graph
        self.source = area.graph.network
        self.lines = {end.limit: end for end in ends}
        self.station = Network(self.source.name, self.source.is_complete, credit=self.source.credit)

    def network(self) -> Network:
        area = self.area
        kept = area.nodes()
        for node in self.source.nodes.values():
            if node.id in kept:
                self.station.add(replace(node))
        self.station.edges = [self._edge(*ends) for ends in self._stretches()]
        return self.station

    def _stretches(self) -> list[tuple[_StretchEnd, _StretchEnd]]:
        """All that the station has, each from the start of its edge towards the end."""
        area = self.area
        steps = [DirectedEdge(edge, True) for edge in sorted(area.whole)]
        steps += [step for step in sorted(area.parts) if step.forward or not area.is_middle(step)]
        stretches = []
        for step in steps:
            behind = self._end_of(step.reversed(), is_cut=area.is_middle(step))
            ahead = self._end_of(step, is_cut=step in area.parts)
            stretches.append((behind, ahead) if step.forward else (ahead, behind))
        for edge, islands in area.islands.items():
            for low, high in islands:
                first, last = (
                    _StretchEnd(limit, True, self.lines[limit])
                    for limit in area.ends_of(edge, low, high)
                )
                stretches.append((first, last))
        if not convention_of(self.source).cut_short_last:
            stretches.sort(key=lambda ends: ends[1].spot)
        return stretches

    def _end_of(self, step: DirectedEdge, *, is_cut: bool) -> _StretchEnd:
        area = self.area
        line = self.lines[TrackSpot(step, area.lines[step])] if step in area.lines else None
        if line and line.is_clipped == is_cut:
            line = None
        offset = area.parts[step] if is_cut else self.graph.length(step)
        return _StretchEnd(TrackSpot(step, offset), is_cut, line)

    def _edge(self, first: _StretchEnd, last: _StretchEnd) -> TrackEdge:
        low = self.graph.along(*first.spot)
        high = last.spot.offset
        whole = self.graph.edges[last.spot.edge]
        # To `part`, an end that keeps its port is not cut.
        whole = replace(
            whole,
            start=self._port(first),
            end=self._port(last),
            signals=self._working_signals(whole),
        )
        if last.spot.edge in self.area.whole:
            return replace(whole, course=None)
        kept = part(whole, f"{whole.id}#{low}", (low, whole.start), (high, whole.end))
        if not self.source.is_complete:
            # A map's tracks were laid before its limits were known, and place the parts of the
            # station beside each other with their whole length.
            kept.berths = [
                berth._replace(start=berth.start - low, end=berth.end - low)
                for berth in whole.berths
            ]
        return kept

    def _port(self, end: _StretchEnd) -> Port:
        """The source's own, or that of a new node."""
        graph = self.graph
        spot, is_cut, line = end
        if not is_cut and not line:
            return graph.port_ahead(spot.step)
        if not is_cut:
            self.station.nodes.pop(graph.node_ahead(spot.step).id, None)
        node = self.station.add(Node(end_id(line.limit if line else spot), PointKind.OPEN_END))
        if self.source.has_courses:
            node.position = as_position(graph.point(*spot))
        if line:
            node.kind = PointKind.LINE
            node.name = line.line
            node.inbound = line.outbound is not True
            node.outbound = line.outbound is not False
        return Port(node.id)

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
