"""Finds the tracks at which no train is said to stop: between signals, loops and sidings."""

from collections.abc import Iterator
from itertools import count

from bahnhofsplan.core.text import quantity
from bahnhofsplan.importers.network.track_network import Purpose, TrackEdge
from bahnhofsplan.importers.network.walking import TrackGraph, TrackSpot, both_ways, spot_on
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.stages.measures import (
    CLEARANCE,
    LONGEST_HALF,
    LONGEST_TRACK,
    SHORTEST_MAPPED_SIDING,
    SHORTEST_SIDING,
    SHORTEST_TRACK,
)
from bahnhofsplan.importers.stages.track_anchors import TrackAnchor
from bahnhofsplan.importers.stages.track_extents import StationTrack, TrackSpan, enter_berths
from bahnhofsplan.station.layout import ENDS, PointKind, Usage


def add_further_tracks(graph: TrackGraph, report: ImportReport) -> None:
    """On the edges of the station that have no track yet."""
    finder = _TrackFinder(graph)
    is_complete = graph.network.is_complete
    # With a signal missing, a map's signals would make tracks of the throats.
    if is_complete or not finder.has_train_tracks():
        number = finder.add(finder.between_signals(SHORTEST_TRACK))
        if not finder.has_train_tracks():
            number = finder.add(finder.between_signals(SHORTEST_TRACK / 2))
        if number and not is_complete:
            report.assumed.append(
                f"The source names no tracks. {quantity(number, 'stretch')} between exit signals "
                "became tracks, numbered from the top; none has a platform."
            )
    if is_complete and not any(signal.is_main for _, signal in graph.signals.values()):
        finder.add(finder.loops())
    finder.add(finder.sidings())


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

    def add(self, tracks: Iterator[list[TrackSpan]]) -> int:
        """Each has the name that the source gives to its middle. Returns their number."""
        number = 0
        for spans in tracks:
            longest = max(spans, key=lambda span: span.end - span.start)
            middle = spot_on(longest.edge, (longest.start + longest.end) / 2)
            if longest.usage is Usage.SIDING:
                middle = spot_on(longest.edge, self.graph.edges[longest.edge].length / 2)
            anchor = TrackAnchor(middle, longest.usage, self.graph.label(*middle).track)
            spans = [span for span in spans if span.end > span.start]
            enter_berths(self.graph, StationTrack(anchor, spans), next(self.serials))
            number += 1
        return number

    def _free_edges(self) -> Iterator[tuple[int, TrackEdge]]:
        for index, edge in enumerate(self.graph.edges):
            if not edge.berths:
                yield index, edge

    def between_signals(self, shortest: float) -> Iterator[list[TrackSpan]]:
        graph = self.graph
        # Where stops are marked, a long edge with none is open line.
        marks_stops = any(edge.markers(Purpose.STOP) for edge in graph.edges)
        longest_edge = LONGEST_HALF if marks_stops else LONGEST_TRACK
        for index, edge in self._free_edges():
            for signal in edge.signals:
                if signal.is_main and edge.length <= longest_edge:
                    start = graph.turned(graph.spot_of(index, signal))
                    if spans := self._behind_signal(start, shortest):
                        yield spans

    def _behind_signal(self, start: TrackSpot, shortest: float) -> list[TrackSpan]:
        """The track from a main signal to one that faces away from it, or to a buffer."""
        graph = self.graph
        spans = []
        for step, offset, distance, *_ in graph.follow_straight(start):
            if graph.edges[step.edge].berths or distance > LONGEST_TRACK:
                break
            signals = graph.main_signals(step, offset)
            ahead = [sighting for sighting in signals if distance + sighting.offset > 0]
            end = ahead[0].offset if ahead else graph.length(step)
            spans.append(TrackSpan(step.edge, *graph.on_edge(step, offset, end), Usage.TRACK))
            if ahead or graph.node_ahead(step).kind is PointKind.BUFFER:
                is_closed = ahead[0].faces_train if ahead else len(spans) == 1
                return spans if is_closed and shortest <= distance + end <= LONGEST_TRACK else []
        return []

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
