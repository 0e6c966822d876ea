"""Finds a spot on each track of a station: at its stops, along its platforms, and beside them."""

from dataclasses import dataclass, field
from itertools import pairwise

from bahnhofsplan.importers.network.plane import Polyline, distance_from, middle_of, nearest_on
from bahnhofsplan.importers.network.survey import PlatformOutline, StationSite, Survey
from bahnhofsplan.importers.network.walking import TrackGraph, TrackSpot, spot_on
from bahnhofsplan.importers.stages.measures import (
    BESIDE_CENTRE_LINE,
    BESIDE_EDGE,
    BRUSHING,
    PLATFORM_SAMPLE,
    SHORTEST_PLATFORM,
    STATION_RADIUS,
    TRACK_SPACING,
)
from bahnhofsplan.importers.stages.station_area import StationArea
from bahnhofsplan.station.layout import Usage


@dataclass(slots=True)
class TrackAnchor:
    """A spot on one of a station's tracks. It looks towards its edge's end."""

    spot: TrackSpot
    usage: Usage
    name: str = ""
    station: str = ""
    outlines: list[PlatformOutline] = field(default_factory=list)  # those of its station
    half_platform: float = 0.0  # m to each side, of the platform edge whose middle it is

    def place(self) -> tuple[int, float, float]:
        """To sort by: its edge, and where on that its platform begins and ends."""
        at = self.spot.offset
        return self.spot.edge, at - self.half_platform, at + self.half_platform


def find_anchors(graph: TrackGraph, survey: Survey, sites: list[StationSite]) -> list[TrackAnchor]:
    """The surest come first; an anchor on a track that an earlier one has found is ignored."""
    anchors = []
    for site in sites:
        at_site = _at_stops(graph, site)
        outlines = []
        if site.centre is not None:
            outlines = _outlines_near(survey, site, site.centre)
            at_site += _on_the_ground(graph, site.centre, outlines, at_site)
        for anchor in at_site:
            anchor.station = site.name
            anchor.outlines = outlines
        anchors += at_site
    return anchors


def at_platform_edges(area: StationArea) -> list[TrackAnchor]:
    """A platform whose middle lies outside is the next station's, even if its tip lies inside."""
    graph = area.graph
    anchors = []
    for index, edge in enumerate(graph.edges):
        for platform in edge.platforms:
            middle = spot_on(index, (platform.start + platform.end) / 2)
            if area.contains(middle):
                start = max(platform.start, middle.offset - area.room_ahead(graph.turned(middle)))
                end = min(platform.end, middle.offset + area.room_ahead(middle))
                spot = spot_on(index, (start + end) / 2)
                anchors.append(TrackAnchor(spot, Usage.PLATFORM, half_platform=(end - start) / 2))
    return anchors


def touches(outline: PlatformOutline, point: complex) -> bool:
    """Whether a train at this point stands at the platform."""
    return abs(nearest_on(outline.points, point).offset) <= _margin(outline)


def _margin(outline: PlatformOutline) -> float:
    return BESIDE_CENTRE_LINE if outline.is_centre_line else BESIDE_EDGE


def _at_stops(graph: TrackGraph, site: StationSite) -> list[TrackAnchor]:
    # Where trains stop, a platform that a map does not show is there all the same.
    usage = Usage.TRACK if graph.network.is_complete else Usage.PLATFORM
    return [
        TrackAnchor(stop.spot, usage, stop.track or graph.label(*stop.spot).track)
        for stop in site.stops
    ]


def _outlines_near(survey: Survey, site: StationSite, centre: complex) -> list[PlatformOutline]:
    """The platforms that lie nearer to this station than to any other."""
    reach = 4 * STATION_RADIUS
    rivals = []
    for other in survey.sites:
        if (
            other is not site
            and other.centre is not None
            and abs(other.centre - centre) < 2 * reach
        ):
            rivals.append(other.centre)
    outlines = []
    for outline in survey.outlines:
        if abs(outline.points[0] - centre) > reach:
            continue
        distance = distance_from(outline.points, centre)
        has_nearer = any(distance_from(outline.points, rival) < distance for rival in rivals)
        if distance < STATION_RADIUS and not has_nearer:
            outlines.append(outline)
    return outlines


def _on_the_ground(
    graph: TrackGraph, centre: complex, outlines: list[PlatformOutline], stops: list[TrackAnchor]
) -> list[TrackAnchor]:
    """The tracks along the platforms' outlines, and those that lie side by side with them."""
    nearby = []
    for index in range(len(graph.edges)):
        if graph.course(index).may_come_near(centre, 2 * STATION_RADIUS):
            nearby.append(index)
    anchors = []
    for outline in outlines:
        anchors += _along_outline(graph, outline, nearby)
    known = [anchor.spot for anchor in stops + anchors]
    shows_platforms = bool(outlines) or len(known) > 1
    for spot in _cross_section(graph, known, centre, nearby):
        label = graph.label(*spot)
        if label.is_yard and not graph.main_signals(spot.step):
            usage = Usage.SIDING
        else:
            usage = Usage.TRACK if shows_platforms else Usage.PLATFORM
        anchors.append(TrackAnchor(spot, usage, label.track))
    return anchors


def _along_outline(
    graph: TrackGraph, outline: PlatformOutline, edges: list[int]
) -> list[TrackAnchor]:
    """The track that lies beside it for longest comes first."""
    middle = middle_of(outline.points)
    radius = max(abs(point - middle) for point in outline.points) + _margin(outline)
    spacing = 3 * PLATFORM_SAMPLE
    lengths: dict[TrackSpot, int] = {}
    for index in edges:
        course = graph.course(index)
        beside = []
        for at in range(0, int(course.length), spacing):
            point = course.point(at)
            if abs(point - middle) < radius and touches(outline, point):
                beside.append(at)
        if len(beside) * spacing > SHORTEST_PLATFORM:
            lengths[spot_on(index, beside[len(beside) // 2])] = len(beside)
    # A track that only brushes the platform's tip is not served by it.
    least = max(lengths.values(), default=0) * BRUSHING
    served = [spot for spot, length in lengths.items() if length >= least]
    served.sort(key=lambda spot: -lengths[spot])
    name = outline.name if len(served) == 1 else ""
    return [TrackAnchor(spot, Usage.PLATFORM, name or graph.label(*spot).track) for spot in served]


def _cross_section(
    graph: TrackGraph, known: list[TrackSpot], centre: complex, edges: list[int]
) -> list[TrackSpot]:
    """Where the tracks that lie side by side with the known ones cross the station's middle."""
    points = [graph.point(*spot) for spot in known]
    if points:
        centre = middle_of(points)
    candidates = [spot.edge for spot in known] or edges
    if not candidates:
        return []
    nearest = min(
        map(graph.course, candidates), key=lambda line: distance_from(line.points, centre)
    )
    foot = nearest_on(nearest.points, centre)
    if abs(foot.point - centre) > STATION_RADIUS:
        return []
    axis = nearest.heading(foot.along)
    crossings = []
    for index in edges:
        for aside, at in _crossings(graph.course(index), foot.point, axis):
            crossings.append((aside, spot_on(index, at)))
    bundle = [0.0]
    for point in points:
        bundle.append(((point - foot.point) / axis).imag)
    spots = []
    for aside, spot in sorted(crossings, key=lambda crossing: abs(crossing[0])):
        if any(abs(aside - other) < TRACK_SPACING for other in bundle):
            bundle.append(aside)
            spots.append(spot)
    return spots


def _crossings(course: Polyline, origin: complex, axis: complex) -> list[tuple[float, float]]:
    """Where a track passes `origin` about parallel to `axis`: how far aside, and how far along."""
    crossings = []
    local = [(point - origin) / axis for point in course.points]
    for (start, end), at in zip(pairwise(local), course.offsets, strict=False):
        change = end - start
        if (start.real <= 0) != (end.real <= 0) and abs(change.imag) < abs(change.real) / 3:
            share = start.real / (start.real - end.real)
            crossings.append(((start + change * share).imag, at + abs(change) * share))
    return crossings
