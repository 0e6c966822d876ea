"""The part of a network that is one station's."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from bahnhofsplan.core.grouping import leader_of
from bahnhofsplan.importers.network.plane import middle_of
from bahnhofsplan.importers.network.walking import (
    DirectedEdge,
    TrackGraph,
    TrackSpot,
    both_ways,
    spot_on,
)
from bahnhofsplan.importers.stages.measures import (
    FURTHEST,
    OFF_POINT,
    OPEN_LINE,
    SIDINGS_RADIUS,
    STUB,
)
from bahnhofsplan.station.layout import ENDS, PointKind


@dataclass(slots=True)
class StationArea:
    """The edges that are kept whole, and the beginnings of the steps that leave the station."""

    graph: TrackGraph
    whole: set[int] = field(default_factory=set)
    parts: dict[DirectedEdge, float] = field(default_factory=dict)  # with the metres that are kept
    lines: dict[DirectedEdge, float] = field(default_factory=dict)  # where a line is to begin
    # By edge, what the station has of it away from both its nodes, besides any parts.
    islands: dict[int, list[tuple[float, float]]] = field(default_factory=dict)

    @staticmethod
    def everything(graph: TrackGraph) -> "StationArea":
        area = StationArea(graph, set(range(len(graph.edges))))
        for step in graph.leaving.values():
            area.add_clipped_line(step)
        return area

    def add_clipped_line(self, step: DirectedEdge, *, even_on_side_track: bool = False) -> None:
        """If a map ends ahead on a running line, the line goes on there."""
        graph = self.graph
        if graph.network.is_complete or graph.node_ahead(step).kind is not PointKind.OPEN_END:
            return
        length = graph.length(step)
        if even_on_side_track or not graph.label(step, length).is_side_track:
            self.lines[step] = length

    def contains(self, spot: TrackSpot) -> bool:
        if spot.edge in self.whole or self._island_at(spot):
            return True
        back = self.graph.turned(spot)
        from_behind = spot.offset <= self.parts.get(spot.step, -1)
        from_ahead = back.offset <= self.parts.get(back.step, -1)
        if self.is_middle(spot.step):
            return from_behind and from_ahead
        return from_behind or from_ahead

    def _island_at(self, spot: TrackSpot) -> tuple[float, float] | None:
        at = self.graph.along(*spot)
        for low, high in self.islands.get(spot.edge, ()):
            if low <= at <= high:
                return low, high
        return None

    def limit_ahead(self, spot: TrackSpot) -> float | None:
        """Where on its step the station ends, seen from a spot inside. None if it goes on."""
        if island := self._island_at(spot):
            _, end = self.graph.on_edge(spot.step, *island)
            return end
        kept = self.parts.get(spot.step, -1)
        return kept if spot.offset <= kept else None

    def room_ahead(self, spot: TrackSpot) -> float:
        """From a spot in the station to its limit or the next node."""
        limit = self.limit_ahead(spot)
        return (self.graph.length(spot.step) if limit is None else limit) - spot.offset

    def limits(self) -> list[TrackSpot]:
        """Where the lines begin, looking outwards."""
        limits = [TrackSpot(step, offset) for step, offset in self.lines.items()]
        for edge, islands in self.islands.items():
            for low, high in islands:
                limits += self.ends_of(edge, low, high)
        return sorted(limits)

    def ends_of(self, edge: int, low: float, high: float) -> tuple[TrackSpot, TrackSpot]:
        """Those of a stretch, looking outwards."""
        return self.graph.turned(spot_on(edge, low)), spot_on(edge, high)

    def keep_only(self, edge: int, stretches: list[tuple[float, float]]) -> None:
        """Of this edge. A line begins wherever a stretch ends short of a node."""
        length = self.graph.edges[edge].length
        forward, back = both_ways(edge)
        self.whole.discard(edge)
        for step in (forward, back):
            self.parts.pop(step, None)
            self.lines.pop(step, None)
        for low, high in stretches:
            if (low, high) == (0, length):
                self.whole.add(edge)
            elif low == 0:
                self.parts[forward] = self.lines[forward] = high
            elif high == length:
                self.parts[back] = self.lines[back] = length - low
            else:
                self.islands.setdefault(edge, []).append((low, high))

    def is_middle(self, step: DirectedEdge) -> bool:
        """The edge is cut at both ends, as at a halt on the open line."""
        kept = self.parts.get(step, 0) + self.parts.get(step.reversed(), 0)
        return kept > self.graph.length(step)

    def nodes(self) -> set[str]:
        kept: set[str] = set()
        for index in self.whole:
            edge = self.graph.edges[index]
            kept.update((edge.start.node, edge.end.node))
        for step in self.parts:
            if not self.is_middle(step):
                kept.add(self.graph.port_behind(step).node)
        return kept

    def inward_from(self, ends: Iterable[DirectedEdge]) -> set[DirectedEdge]:
        """The steps that trains from these ends can reach before they leave the station."""
        starts = [TrackSpot(step.reversed()) for step in ends]
        reached = set()
        for visit in self.graph.explore(starts, lambda visit, _: visit.step not in self.lines):
            if visit.distance >= 4 * FURTHEST:
                break
            reached.add(visit.step)
        return reached

    def add_sidings(self, tracks: list[TrackSpot]) -> None:
        """Each leg of a kept junction is kept: whole near the tracks, else as a stub."""
        graph = self.graph
        centre = middle_of([graph.point(*spot) for spot in tracks])
        nodes = self.nodes()
        legs = defaultdict(list)
        for port, step in graph.leaving.items():
            legs[port.node].append(step)
        queue = sorted(nodes)
        for node in queue:
            for step in legs[node]:
                if step.edge in self.whole or step in self.parts:
                    continue
                length = graph.length(step)
                far = graph.node_ahead(step)
                is_near = abs(graph.point(step, length) - centre) < SIDINGS_RADIUS
                is_siding = is_near and graph.label(step, length / 2).is_side_track
                ends_soon = far.kind in ENDS and length < OPEN_LINE
                if step.reversed() in self.parts or not (far.id in nodes or ends_soon or is_siding):
                    free = length - self.parts.get(step.reversed(), 0)
                    self.parts[step] = max(min(free - OFF_POINT, STUB), free / 2)
                    continue
                self.whole.add(step.edge)
                if far.id not in nodes:
                    nodes.add(far.id)
                    queue.append(far.id)

    def keep_connected_to(self, edges: set[int]) -> None:
        """Tracks that pass the station with no connection to these edges are none of its own."""
        graph = self.graph
        leaders = {node: node for node in graph.network.nodes}
        for index in self.whole:
            edge = graph.edges[index]
            leaders[leader_of(leaders, edge.start.node)] = leader_of(leaders, edge.end.node)

        def group_of(step: DirectedEdge) -> str:
            return leader_of(leaders, graph.port_behind(step).node)

        connected = set()
        for index in edges:
            for step in both_ways(index):
                if index in self.whole or step in self.parts:
                    connected.add(group_of(step))
        self.whole = {
            edge for edge in self.whole if group_of(DirectedEdge(edge, True)) in connected
        }
        for steps in (self.parts, self.lines):
            for step in list(steps):
                if group_of(step) not in connected:
                    del steps[step]
