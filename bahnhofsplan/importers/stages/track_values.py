"""Works out what a source gives only at single spots: speeds, gradients, distant signals, ends."""

from bahnhofsplan.core.text import quantity
from bahnhofsplan.importers.network.track_network import Marker, Network, Port, Purpose, Zone
from bahnhofsplan.importers.network.walking import DirectedEdge, TrackGraph, TrackSpot, Visit
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.stages.measures import (
    FURTHEST_DISTANT,
    STEEPEST,
    STRAIGHT_RADIUS,
    TIGHTEST_RADIUS,
)
from bahnhofsplan.station.layout import PointKind


def spread_values(graph: TrackGraph) -> None:
    """It is done before the cut, as a value may be set far outside the station."""
    sloped: set[DirectedEdge] = set()
    for index, edge in enumerate(graph.edges):
        for marker in edge.markers(Purpose.SPEED, Purpose.GRADIENT, Purpose.DISTANT):
            start = graph.spot_of(index, marker)
            if marker.purpose is Purpose.DISTANT:
                _measure_distant(graph, start)
            elif marker.value and marker.purpose is Purpose.SPEED:
                _spread_speed(graph, start, marker)
            elif marker.value:
                _spread_gradient(graph, start, marker, sloped)
    _close_sidings(graph)
    _direct_lines(graph)


def _spread_speed(graph: TrackGraph, start: TrackSpot, marker: Marker) -> None:
    """A speed holds along the straight legs until the next of its profile and direction."""
    for visit in graph.follow_straight(start):
        step = visit.step
        edge = graph.edges[step.edge]
        changes = []
        for other in edge.markers(Purpose.SPEED):
            offset = graph.along(step, other.at)
            is_ahead = visit.distance + offset > 0
            if is_ahead and other.name == marker.name and other.forward == step.forward:
                changes.append(offset)
        low, high = graph.on_edge(step, visit.offset, min(changes, default=edge.length))
        if high > low:
            edge.speeds.append(Zone(low, high, marker.value))
        if changes:
            return


def _spread_gradient(
    graph: TrackGraph, start: TrackSpot, marker: Marker, sloped: set[DirectedEdge]
) -> None:
    """A gradient holds on every branch until the next change, unless an earlier one got there."""

    def changes_on(visit: Visit) -> list[tuple[float, bool]]:
        changes = []
        for other in graph.edges[visit.step.edge].markers(Purpose.GRADIENT):
            offset = graph.along(visit.step, other.at)
            is_at_entry = offset == visit.offset and visit.previous and other is not marker
            if offset > visit.offset or is_at_entry:
                changes.append((offset, other.forward == visit.step.forward))
        return changes

    def may_pass(visit: Visit, following: DirectedEdge) -> bool:
        return following not in sloped and not changes_on(visit)

    for visit in graph.explore([start], may_pass):
        step = visit.step
        if visit.previous:
            sloped.add(step)
        end, is_same_way = min(changes_on(visit), default=(graph.length(step), True))
        low, high = graph.on_edge(step, visit.offset, end)
        if is_same_way and high > low:
            rise = marker.value if step.forward else -marker.value
            graph.edges[step.edge].gradients.append(Zone(low, high, rise))


def _measure_distant(graph: TrackGraph, start: TrackSpot) -> None:
    for visit in graph.follow(start):
        for offset, faces_train, signal in graph.main_signals(visit.step, visit.offset):
            gap = visit.distance + offset
            if faces_train and gap > 0:
                if gap <= FURTHEST_DISTANT:
                    signal.distant = max(signal.distant or 0.0, gap)
                return


def _close_sidings(graph: TrackGraph) -> None:
    """An end that the source leaves open is a line, unless it ends a siding with no main signal."""
    for end in graph.network.nodes_of(PointKind.LINE):
        step = graph.leaving[Port(end.id)]
        if graph.label(step, 0.0).is_side_track and not graph.main_signals(step):
            end.kind = PointKind.OPEN_END


def _direct_lines(graph: TrackGraph) -> None:
    """A line's track is used in its main direction only, unless a signal serves the other."""
    ends = [node for node in graph.network.nodes.values() if node.usually_outbound is not None]
    # With only one track, or all one way, the main direction cannot be the only one.
    if len(ends) <= 2 or len({end.usually_outbound for end in ends}) < 2:
        return
    for end in ends:
        signals = graph.main_signals(graph.leaving[Port(end.id)])
        lets_in = {sighting.faces_train for sighting in signals}
        end.inbound = not end.usually_outbound or True in lets_in
        end.outbound = end.usually_outbound or False in lets_in


def keep_in_range(network: Network, report: ImportReport) -> None:
    """Programs write a huge radius for straight track, and a station file takes none."""
    corrected = 0
    for edge in network.edges:
        radii = []
        for zone in edge.radii:
            if zone.value < TIGHTEST_RADIUS:
                corrected += 1
                radii.append(zone._replace(value=TIGHTEST_RADIUS))
            elif zone.value <= STRAIGHT_RADIUS:
                radii.append(zone)
        edge.radii = radii
        gradients = [zone for zone in edge.gradients if abs(zone.value) <= STEEPEST]
        corrected += len(edge.gradients) - len(gradients)
        edge.gradients = gradients
        edge.speeds = [zone._replace(value=max(zone.value, 1.0)) for zone in edge.speeds]
    if corrected:
        report.assumed.append(
            f"On {quantity(corrected, 'stretch')}, a radius under {TIGHTEST_RADIUS:g} m is"
            f" {TIGHTEST_RADIUS:g} m, or a gradient over {STEEPEST:g} per mille is level."
        )
