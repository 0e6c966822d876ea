"""Unbends a station, so that its positions run along and across the tracks."""

from bahnhofsplan.importers.network.plane import compass, nearest_on
from bahnhofsplan.importers.network.track_network import Network, Position
from bahnhofsplan.importers.network.walking import Run
from bahnhofsplan.importers.osm.map_network import Railway
from bahnhofsplan.importers.stages.station_limits import Cut
from bahnhofsplan.importers.stages.track_extents import StationTrack
from bahnhofsplan.station.layout import Usage

EXTENSION = 5000  # m by which the spine runs straight on at both ends
SMOOTHING = 3  # samples on each side
SAMPLE = 20  # m


def straighten(network: Network, railway: Railway, cut: Cut, tracks: list[StationTrack]) -> None:
    """Measures each position from a spine: the middle platform track, out to the furthest lines."""
    spots = [t.anchor.spot for t in [t for t in tracks if t.usage is Usage.PLATFORM] or tracks]
    points = {spot: railway.traces[spot.edge].point(spot.at) for spot in spots}
    centre = sum(points.values()) / len(points)
    middle = min(spots, key=lambda spot: abs(points[spot] - centre))
    back, ahead = (_outwards(railway, cut, Run(middle.edge, f), middle.at) for f in (False, True))
    spine = _smoothed([*back[::-1], *ahead[1:]])
    if len(spine) < 2 or spine[0] == spine[-1]:
        return
    overall = spine[-1] - spine[0]
    if compass(overall) in ("West", "Nord"):
        spine, overall = spine[::-1], -overall
    first, last = spine[0] - spine[1], spine[-1] - spine[-2]
    spine[0] += first * EXTENSION / (abs(first) or 1)
    spine[-1] += last * EXTENSION / (abs(last) or 1)
    origin = nearest_on(spine, centre).along

    def unbent(position: Position | None) -> Position | None:
        foot = nearest_on(spine, complex(*position)) if position else None
        return (foot.along - origin, foot.offset) if foot else None

    for node in network.nodes.values():
        node.position = unbent(node.position)
    for edge in network.edges:
        for signal in edge.signals:
            signal.position = unbent(signal.position)
    network.straightened = (compass(-overall), compass(overall))


def _outwards(railway: Railway, cut: Cut, first: Run, at: float) -> list[complex]:
    def may_pass(run: Run, following: Run) -> bool:
        return run not in cut.parts and (following.edge in cut.whole or following in cut.parts)

    visits = {visit.run: visit for visit in railway.tracks.explore([first], may_pass)}
    ends = [run for run in visits if run in cut.lines] or list(visits)
    path = [max(ends, key=lambda run: visits[run].distance)]
    while previous := visits[path[-1]].previous:
        path.append(previous)
    points = []
    along = railway.along(first, at)
    for run in reversed(path):
        # Past the last switch, a line may bend away from the others.
        reach = cut.parts.get(run, railway.length(run))
        while along <= (min(reach, 5 * SAMPLE) if run == path[0] != first else reach):
            points.append(railway.point(run, along))
            along += SAMPLE
        along -= railway.length(run)
    return points


def _smoothed(points: list[complex]) -> list[complex]:
    result = []
    for index in range(len(points)):
        reach = min(SMOOTHING, index, len(points) - 1 - index)
        result.append(sum(points[index - reach : index + reach + 1]) / (2 * reach + 1))
    return result
