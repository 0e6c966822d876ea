"""Finds the tracks at which no train is said to stop: between signals, loops and sidings."""

from collections.abc import Iterator
from itertools import count

from bahnhofsplan.importers.network.track_network import EdgeBerth, Purpose, TrackEdge
from bahnhofsplan.importers.network.walking import (
    Sighting,
    TrackGraph,
    TrackSpot,
    both_ways,
    spot_on,
)
from bahnhofsplan.importers.stages.measures import (
    CLEARANCE,
    LONGEST_HALF,
    LONGEST_TRACK,
    SHORTEST_GUESSED_TRACK,
    SHORTEST_MAPPED_SIDING,
    SHORTEST_SIDING,
    SHORTEST_TRACK,
)
from bahnhofsplan.importers.stages.track_anchors import TrackAnchor
from bahnhofsplan.importers.stages.track_extents import StationTrack, TrackSpan, enter_berths
from bahnhofsplan.station.layout import ENDS, PointKind, Usage


def add_further_tracks(graph: TrackGraph) -> None:
    """On the edges of the station that have no track yet."""
    finder = _TrackFinder(graph)
    # With a signal missing, a map's signals would make tracks of the throats.
    if graph.network.is_complete:
        finder.add(finder.between_signals())
        if not any(signal.is_main for _, signal in graph.signals.values()):
            finder.add(finder.loops())
    finder.add(finder.sidings())
    if not finder.has_train_tracks():
        finder.guess_tracks()


class _TrackFinder:
    def __init__(self, graph: TrackGraph) -> None:
        self.graph = graph
        last = 0
        for edge in graph.edges:
            for berth in edge.berths:
                last = max(last, berth.serial)
        self.serials = count(last + 1)

    def has_train_tracks(self) -> bool:
        for edge in self.graph.edges:
            if any(berth.usage is not Usage.SIDING for berth in edge.berths):
                return True
        return False

    def add(self, tracks: Iterator[list[TrackSpan]]) -> None:
        """Each has the name that the source gives to its middle."""
        for spans in tracks:
            longest = max(spans, key=lambda span: span.end - span.start)
            middle = spot_on(longest.edge, (longest.start + longest.end) / 2)
            if longest.usage is Usage.SIDING and not self.graph.network.is_complete:
                middle = spot_on(longest.edge, self.graph.edges[longest.edge].length / 2)
            anchor = TrackAnchor(middle, longest.usage, self.graph.label(*middle).track)
            spans = [span for span in spans if span.end > span.start]
            enter_berths(self.graph, StationTrack(anchor, spans), next(self.serials))

    def _free_edges(self) -> Iterator[tuple[int, TrackEdge]]:
        for index, edge in enumerate(self.graph.edges):
            if not edge.berths:
                yield index, edge

    def between_signals(self) -> Iterator[list[TrackSpan]]:
        graph = self.graph
        # Where stops are marked, a long edge with none is open line.
        marks_stops = any(edge.markers(Purpose.STOP) for edge in graph.edges)
        longest_edge = LONGEST_HALF if marks_stops else LONGEST_TRACK
        for index, edge in self._free_edges():
            for signal in edge.signals:
                if signal.is_main and edge.length <= longest_edge:
                    start = graph.turned(graph.spot_of(index, signal))
                    if spans := self._behind_signal(start):
                        yield spans

    def _behind_signal(self, start: TrackSpot) -> list[TrackSpan]:
        """The track from a main signal to one that faces away from it, or to its edge's buffer."""
        spans, signals = self._up_to_signal_or_buffer(start)
        is_closed = signals[0].faces_train if signals else len(spans) == 1
        is_free = not any(self.graph.edges[span.edge].berths for span in spans)
        length = sum(span.end - span.start for span in spans)
        return spans if is_closed and is_free and SHORTEST_TRACK <= length <= LONGEST_TRACK else []

    def _up_to_signal_or_buffer(self, start: TrackSpot) -> tuple[list[TrackSpan], list[Sighting]]:
        """Straight on, with the main signals that stand at the end. Nothing if neither comes."""
        graph = self.graph
        spans = []
        for step, offset, distance, *_ in graph.follow_straight(start):
            signals = graph.main_signals(step, offset)
            ahead = [sighting for sighting in signals if distance + sighting.offset > 0]
            end = ahead[0].offset if ahead else graph.length(step)
            spans.append(TrackSpan(step.edge, *graph.on_edge(step, offset, end), Usage.TRACK))
            if ahead or graph.node_ahead(step).kind is PointKind.BUFFER:
                return spans, [sighting for sighting in ahead if sighting.offset == end]
        return [], []

    def guess_tracks(self) -> None:
        """As a last resort: all that lies between two signals or buffers, and is no siding."""
        graph = self.graph
        starts = [graph.turned(spot) for spot, signal in graph.signals.values() if signal.is_main]
        for buffer in graph.network.nodes_of(PointKind.BUFFER):
            starts += map(TrackSpot, graph.legs(buffer))
        for start in starts:
            spans, signals = self._up_to_signal_or_buffer(start)
            is_closed = not signals or any(sighting.faces_train for sighting in signals)
            if is_closed and sum(map(self._free_length, spans)) >= SHORTEST_GUESSED_TRACK:
                serial = next(self.serials)
                for edge, low, high, _ in spans:
                    graph.edges[edge].guessed_berths.append(EdgeBerth(low, high, "", serial=serial))

    def _free_length(self, span: TrackSpan) -> float:
        edge = self.graph.edges[span.edge]
        length = span.end - span.start
        for berth in edge.berths + edge.guessed_berths:
            length -= max(min(berth.end, span.end) - max(berth.start, span.start), 0)
        return length

    def loops(self) -> Iterator[list[TrackSpan]]:
        """The edges between the legs of two switches, as the tracks of a station lie."""
        nodes = self.graph.network.nodes
        for index, edge in self._free_edges():
            joins_legs = all(
                nodes[port.node].kind is PointKind.SWITCH and port.side == 1
                for port in (edge.start, edge.end)
            )
            is_side_track = any(label.is_side_track for label in edge.labels)
            if joins_legs and not is_side_track and SHORTEST_TRACK <= edge.length <= LONGEST_HALF:
                yield [TrackSpan(index, 0.0, edge.length, Usage.TRACK)]

    def sidings(self) -> Iterator[list[TrackSpan]]:
        """Dead ends with room for wagons, and what a complete source calls a siding."""
        graph = self.graph
        for index, edge in self._free_edges():
            last, first = (graph.node_ahead(step).kind for step in both_ways(index))
            kinds = {first, last}
            if PointKind.LINE in kinds:
                continue
            if graph.network.is_complete:
                is_stated = any(label.is_side_track for label in edge.labels)
                is_siding = bool(kinds & ENDS) or (is_stated and edge.length >= SHORTEST_TRACK)
                start, end = _behind_shunting_signals(edge)
                shortest = SHORTEST_SIDING
            else:
                # An open end of a running line is only where the station was cut out.
                is_side_track = edge.label(edge.length / 2).is_side_track
                is_siding = PointKind.BUFFER in kinds or (bool(kinds & ENDS) and is_side_track)
                start = 0 if first in ENDS else CLEARANCE
                end = edge.length if last in ENDS else edge.length - CLEARANCE
                shortest = SHORTEST_MAPPED_SIDING
            if is_siding and end - start >= shortest:
                yield [TrackSpan(index, start, end, Usage.SIDING)]


def _behind_shunting_signals(edge: TrackEdge) -> tuple[float, float]:
    """Vehicles stand behind the signals that lead out of a siding, if that leaves them room."""
    start = 0.0
    end = edge.length
    for signal in edge.signals:
        if signal.kind is PointKind.SHUNTING_SIGNAL and signal.forward:
            end = min(end, signal.at)
        elif signal.kind is PointKind.SHUNTING_SIGNAL:
            start = max(start, signal.at)
    return (start, end) if end - start >= SHORTEST_SIDING else (0.0, edge.length)
