"""Divides the ways into the sections that movements claim, and gathers the named tracks."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from bahnhofsplan.core.resources import Resource, ResourceKind, track_resource
from bahnhofsplan.station.layout import JUNCTIONS, MAIN_SIGNALS, SIGNALS, Layout, Step, Usage
from bahnhofsplan.station.station import Track


def with_sections(layout: Layout) -> Layout:
    """The layout with its fouling points and a resource on each edge that needs one."""
    fouling = {
        step: _fouling_distance(layout, step)
        for point in layout.points.values()
        if point.kind in JUNCTIONS
        for side, rightward in ((point.left, False), (point.right, True))
        if len(side) > 1
        for step in (Step(edge, rightward) for edge in side)
    }
    edges = list(layout.edges)
    used: Counter[str] = Counter()
    for section in (section for way in layout.ways for section in _sections(layout, way)):
        first, last = section[0], section[-1]
        covered = fouling.get(Step(first, True), 0) + fouling.get(Step(last, False), 0)
        if edges[first].track:
            resource = track_resource(edges[first].track, edges[first].sector)
        elif sum(edges[index].length for index in section) > covered:
            left, right = _bound(layout, Step(first, False)), _bound(layout, Step(last, True))
            resource = Resource(ResourceKind.SECTION, f"{left}-{right}")
        else:
            continue
        used[resource] += 1
        if used[resource] > 1:
            resource = Resource(resource.kind, f"{resource.name} ({used[resource]})")
        for index in section:
            edges[index] = replace(edges[index], resource=resource)
    return replace(layout, edges=tuple(edges), fouling=fouling)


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
    section = [way[0]]
    for index in way[1:]:
        before, edge = layout.edges[section[-1]], layout.edges[index]
        kind = layout.points[edge.left].kind
        renamed = (before.track, before.sector) != (edge.track, edge.sector)
        if renamed or kind in JUNCTIONS or (kind in MAIN_SIGNALS and not edge.track):
            yield section
            section = []
        section.append(index)
    yield section


def _bound(layout: Layout, outward: Step) -> str:
    """What a section is named after at one end."""
    point = layout.ahead(outward)
    if point.name:
        return point.name.rstrip("<>")
    tracks = (layout.edges[passage.step.edge].track for passage in layout.passages[outward])
    return next((track_resource(track) for track in tracks if track), point.kind.value)


def tracks_of(layout: Layout) -> dict[str, Track]:
    own_edges: dict[str, list[int]] = {}
    for index, edge in enumerate(layout.edges):
        if edge.track:
            own_edges.setdefault(edge.track, []).append(index)
    return {name: _track(layout, name, own) for name, own in own_edges.items()}


def _track(layout: Layout, name: str, own: Sequence[int]) -> Track:
    indexes = tuple(range(own[0], own[-1] + 1))
    edges = [layout.edges[index] for index in indexes]
    sectors = {
        sector: tuple(dict.fromkeys(edge.resource for edge in edges if edge.sector == sector))
        for sector in dict.fromkeys(edge.sector for edge in edges if edge.sector)
    }
    platform = [i for i, edge in enumerate(edges) if edge.usage is Usage.PLATFORM]
    return Track(
        name,
        resources=tuple(dict.fromkeys(edge.resource for edge in edges if edge.resource)),
        length=sum(edge.length for edge in edges),
        platform=sum(e.length for e in edges[platform[0] : platform[-1] + 1]) if platform else None,
        siding=all(layout.edges[index].usage is Usage.SIDING for index in own),
        sectors=sectors,
        edges=indexes,
    )
