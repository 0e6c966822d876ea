"""Divides the ways into the sections that movements claim, and gathers the named tracks."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from bahnhofsplan.core.resources import Resource, ResourceKind, track_resource
from bahnhofsplan.station.layout import JUNCTIONS, MAIN_SIGNALS, SIGNALS, Edge, Layout, Step, Usage
from bahnhofsplan.station.station import Track


def with_sections(layout: Layout) -> Layout:
    """The layout with its fouling points and a resource on each edge that needs one."""
    layout = replace(layout, fouling=_fouling_points(layout))
    edges = list(layout.edges)
    uses: Counter[Resource] = Counter()
    for way in layout.ways:
        for section in _sections(layout, way):
            resource = _resource_of(layout, section)
            if resource is None:
                continue
            uses[resource] += 1
            if uses[resource] > 1:
                resource = Resource(resource.kind, f"{resource.name} ({uses[resource]})")
            for index in section:
                edges[index] = replace(edges[index], resource=resource)
    return replace(layout, edges=tuple(edges))


def _resource_of(layout: Layout, section: Sequence[int]) -> Resource | None:
    """None if all of the section lies within the fouling points of the junctions at its ends."""
    first = layout.edges[section[0]]
    if first.track:
        return track_resource(first.track, first.sector)
    from_left = Step(section[0], True)
    from_right = Step(section[-1], False)
    fouled = layout.fouling.get(from_left, 0) + layout.fouling.get(from_right, 0)
    if sum(layout.edges[index].length for index in section) <= fouled:
        return None
    left = _end_name(layout, from_left.reversed())
    right = _end_name(layout, from_right.reversed())
    return Resource(ResourceKind.SECTION, f"{left}-{right}")


def _fouling_points(layout: Layout) -> dict[Step, float]:
    """A junction has them on each side on which it has two legs."""
    distances = {}
    for point in layout.points.values():
        if point.kind not in JUNCTIONS:
            continue
        for arm in point.arms:
            legs = point.right if arm.rightward else point.left
            if len(legs) > 1:
                distances[arm] = _fouling_distance(layout, arm)
    return distances


def _fouling_distance(layout: Layout, step: Step) -> float:
    """A signal or the start of a named track is taken to stand clear of the junction."""
    distance = 0.0
    while distance < layout.clearance and not layout.edges[step.edge].track:
        distance += layout.edges[step.edge].length
        point = layout.ahead(step)
        if point.kind in JUNCTIONS:
            return layout.clearance
        if point.kind in SIGNALS or not layout.passages[step]:
            break
        step = layout.passages[step][0].step
    return min(distance, layout.clearance)


def _sections(layout: Layout, way: Sequence[int]) -> Iterator[list[int]]:
    """A section ends at a junction, where the name changes, and at a main signal off the tracks."""
    section = [way[0]]
    for index in way[1:]:
        before = layout.edges[section[-1]]
        edge = layout.edges[index]
        kind = layout.points[edge.left].kind
        renamed = (before.track, before.sector) != (edge.track, edge.sector)
        if renamed or kind in JUNCTIONS or (kind in MAIN_SIGNALS and not edge.track):
            yield section
            section = []
        section.append(index)
    yield section


def _end_name(layout: Layout, outward: Step) -> str:
    """What a section is named after at one end: the point there, or the track beyond."""
    point = layout.ahead(outward)
    if point.name:
        return point.name.rstrip("<>")
    for step in layout.steps_after(outward):
        if track := layout.edges[step.edge].track:
            return track_resource(track)
    return point.kind.value


def tracks_of(layout: Layout) -> dict[str, Track]:
    """The named tracks, in the order of the file."""
    named_edges: dict[str, list[int]] = {}
    for index, edge in enumerate(layout.edges):
        if edge.track:
            named_edges.setdefault(edge.track, []).append(index)
    return {name: _track(layout, name, indexes) for name, indexes in named_edges.items()}


def _track(layout: Layout, name: str, named: Sequence[int]) -> Track:
    """It takes in all that lies between the first and the last edge with its name."""
    indexes = tuple(range(named[0], named[-1] + 1))
    edges = [layout.edges[index] for index in indexes]
    sectors: dict[str, tuple[Resource, ...]] = {}
    for edge in edges:
        resources = sectors.get(edge.sector, ())
        if edge.sector and edge.resource not in resources:
            sectors[edge.sector] = (*resources, edge.resource)
    return Track(
        name,
        resources=tuple(dict.fromkeys(edge.resource for edge in edges if edge.resource)),
        length=sum(edge.length for edge in edges),
        platform=_platform_length(edges),
        siding=all(layout.edges[index].usage is Usage.SIDING for index in named),
        sectors=sectors,
        edges=indexes,
    )


def _platform_length(edges: Sequence[Edge]) -> float | None:
    """From the beginning of the first platform to the end of the last."""
    at_platform = [index for index, edge in enumerate(edges) if edge.usage is Usage.PLATFORM]
    if not at_platform:
        return None
    return sum(edge.length for edge in edges[at_platform[0] : at_platform[-1] + 1])
