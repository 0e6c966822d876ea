"""Unbends a station, so that its positions run along and across the tracks."""

from bahnhofsplan.importers.network.plane import Position, compass, middle_of, nearest_on
from bahnhofsplan.importers.network.track_network import Network
from bahnhofsplan.importers.network.walking import DirectedEdge, TrackSpot, Visit
from bahnhofsplan.importers.stages.station_area import StationArea
from bahnhofsplan.importers.stages.track_extents import StationTrack
from bahnhofsplan.station.layout import Usage

_EXTENSION = 5000  # m by which the spine runs straight on at both ends
_SMOOTHING = 3  # samples on each side
_SAMPLE = 20  # m


def straighten(network: Network, area: StationArea, tracks: list[StationTrack]) -> None:
    """Measures each position from a spine: the middle platform track, out to the furthest lines."""
    graph = area.graph
    platforms = [track for track in tracks if track.usage is Usage.PLATFORM]
    points = {track.anchor.spot: graph.point(*track.anchor.spot) for track in platforms or tracks}
    centre = middle_of(list(points.values()))
    middle = min(points, key=lambda spot: abs(points[spot] - centre))
    back = _outwards(area, graph.turned(middle))
    ahead = _outwards(area, middle)
    spine = _smoothed([*back[::-1], *ahead[1:]])
    if len(spine) < 2 or spine[0] == spine[-1]:
        return
    if compass(spine[-1] - spine[0]) in ("West", "Nord"):
        spine.reverse()
    overall = spine[-1] - spine[0]
    first = spine[0] - spine[1]
    last = spine[-1] - spine[-2]
    spine[0] += first * _EXTENSION / (abs(first) or 1)
    spine[-1] += last * _EXTENSION / (abs(last) or 1)
    origin = nearest_on(spine, centre).along

    def unbent(position: Position | None) -> Position | None:
        if position is None:
            return None
        foot = nearest_on(spine, complex(*position))
        return foot.along - origin, foot.offset

    for node in network.nodes.values():
        node.position = unbent(node.position)
    for edge in network.edges:
        for signal in edge.signals:
            signal.position = unbent(signal.position)
    network.straightened = (compass(-overall), compass(overall))


def _outwards(area: StationArea, start: TrackSpot) -> list[complex]:
    """Points along the way to the furthest line."""
    graph = area.graph

    def may_pass(visit: Visit, following: DirectedEdge) -> bool:
        is_kept = following.edge in area.whole or following in area.parts
        return is_kept and visit.step not in area.parts

    visits = list(graph.explore([TrackSpot(start.step)], may_pass))
    ends = [visit for visit in visits if visit.step in area.lines]
    furthest = max(ends or visits, key=lambda visit: visit.distance)
    points = []
    offset = start.offset
    for visit in furthest.path():
        step = visit.step
        reach = area.parts.get(step, graph.length(step))
        # Past the last switch, a line may bend away from the others.
        if visit is furthest and visit.previous:
            reach = min(reach, 5 * _SAMPLE)
        while offset <= reach:
            points.append(graph.point(step, offset))
            offset += _SAMPLE
        offset -= graph.length(step)
    return points


def _smoothed(points: list[complex]) -> list[complex]:
    smooth = []
    for index in range(len(points)):
        reach = min(_SMOOTHING, index, len(points) - 1 - index)
        smooth.append(middle_of(points[index - reach : index + reach + 1]))
    return smooth
