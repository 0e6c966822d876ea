"""The track graph reduced to links between junctions and ends, with no circle in it."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from itertools import pairwise

from bahnhofsplan.sheets.schematic.guide import XY, Guide, find_guide
from bahnhofsplan.station.layout import SIGNALS, Layout, Point, PointKind


@dataclass(frozen=True, slots=True, eq=False)
class TrackLink:
    """The track from one junction or end to the next, from left to right."""

    start: str
    end: str
    way: int
    trace: tuple[XY, ...]  # where the guide has it, from left to right
    edges: tuple[int, ...] = ()  # empty on the parts that lead a circle back
    start_leg: int = 0  # 0 is a switch's straight leg, or a crossing's first way
    end_leg: int = 0
    is_bare: bool = True  # nothing is drawn along it
    is_named: bool = False  # a named track or a line, whose order the reader knows

    def height(self, x: float) -> float:
        """Its y at `x`, by the guide."""
        for (x0, y0), (x1, y1) in pairwise(self.trace):
            if x <= x1:
                return y0 if x <= x0 else y0 + (y1 - y0) * (x - x0) / (x1 - x0)
        return self.trace[-1][1]


@dataclass(slots=True)
class LinkGraph:
    """The links of a layout. Its nodes are the keys of the junctions and ends."""

    layout: Layout
    guide: Guide
    links: list[TrackLink] = field(default_factory=list)
    place: dict[str, XY] = field(default_factory=dict)  # of each node, by the guide
    # For a link that closes a circle, the two that are added: back, then on again.
    returns: dict[TrackLink, tuple[TrackLink, TrackLink]] = field(default_factory=dict)
    arriving: dict[str, list[TrackLink]] = field(default_factory=lambda: defaultdict(list))
    leaving: dict[str, list[TrackLink]] = field(default_factory=lambda: defaultdict(list))
    order: list[str] = field(default_factory=list)  # each node after all that it leads to

    def kind(self, node: str) -> PointKind:
        point = self.layout.points.get(node)
        return point.kind if point else PointKind.JOINT


def reduce_layout(layout: Layout) -> LinkGraph:
    """Joins the edges between two junctions or ends into one link."""
    guide = find_guide(layout)
    graph = LinkGraph(layout, guide)
    leaving: dict[str, list[TrackLink]] = {}
    for point in filter(_is_node, layout.points.values()):
        graph.place[point.key] = (guide.x[point.key], guide.y[point.key])
        leaving[point.key] = [_follow(graph, point, first) for first in point.right]
    _, closing_a_circle = _search(leaving)
    for links in leaving.values():
        for link in links:
            graph.links += _lead_back(graph, link) if link in closing_a_circle else [link]
    for link in graph.links:
        graph.leaving[link.start].append(link)
        graph.arriving[link.end].append(link)
    graph.order, _ = _search({node: graph.leaving[node] for node in graph.place})
    return graph


def _is_node(point: Point) -> bool:
    return len(point.left) != 1 or len(point.right) != 1 or point.kind is PointKind.JOINT


def _follow(graph: LinkGraph, start: Point, first: int) -> TrackLink:
    """From a node along its edge `first` to the next node."""
    layout = graph.layout
    indexes = [first]
    points = [start, layout.points[layout.edges[first].right]]
    while not _is_node(points[-1]):
        indexes.append(points[-1].right[0])
        points.append(layout.points[layout.edges[indexes[-1]].right])
    way = layout.edges[first].way
    named = any(layout.edges[index].track for index in indexes)
    kinds = {point.kind for point in points}
    return TrackLink(
        start.key,
        points[-1].key,
        way,
        _trace(graph.guide, [point.key for point in points], way),
        tuple(indexes),
        start.right.index(first),
        points[-1].left.index(indexes[-1]),
        is_bare=not named and not kinds & (SIGNALS | {PointKind.RELEASE}),
        is_named=named or PointKind.LINE in kinds,
    )


def _trace(guide: Guide, keys: list[str], way: int) -> tuple[XY, ...]:
    trace = sorted((guide.x[key], guide.y[key]) for key in keys)
    if guide.surveyed:
        return tuple(trace)
    ends = guide.y[keys[0]], guide.y[keys[-1]]
    height = sum(ends) / 2 if way in guide.connectors and ends[0] != ends[1] else way
    return (trace[0][0], height), (trace[-1][0], height)


def _search(leaving: dict[str, list[TrackLink]]) -> tuple[list[str], set[TrackLink]]:
    """Depth first: the nodes as they are finished, and the links that close a circle."""
    finished: dict[str, None] = {}
    back: set[TrackLink] = set()
    entered = {link.end for links in leaving.values() for link in links}
    for root in sorted(leaving, key=lambda node: node in entered):
        path = {} if root in finished else {root: iter(leaving[root])}
        while path:
            node = next(reversed(path))
            link = next(path[node], None)
            if link is None:
                del path[node]
                finished[node] = None
            elif link.end in path:
                back.add(link)
            elif link.end not in finished:
                path[link.end] = iter(leaving[link.end])
    return list(finished), back


def _lead_back(graph: LinkGraph, link: TrackLink) -> list[TrackLink]:
    """A link that closes a circle turns, runs back on a level of its own and turns again."""
    right, left = f"\0right {link.edges[0]}", f"\0left {link.edges[0]}"
    start, end = graph.place[link.start], graph.place[link.end]
    graph.place[right] = (link.trace[-1][0] + 1, start[1])
    graph.place[left] = (end[0] - 1, end[1])
    outside = max(y for _, y in graph.place.values()) + 1
    out = replace(link, end=right, end_leg=0)
    back = TrackLink(left, right, link.way, ((end[0], outside), (start[0], outside)), (), 1, 1)
    again = TrackLink(left, link.end, link.way, (graph.place[left], end), end_leg=link.end_leg)
    graph.returns[out] = (back, again)
    return [out, back, again]
