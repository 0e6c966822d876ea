"""Where the station file suggests that each point lies. Only the order is taken from it."""

from collections import defaultdict, deque
from dataclasses import dataclass
from statistics import fmean, median

from bahnhofsplan.station.layout import JUNCTIONS, Layout

XY = tuple[float, float]
_SMOOTHING_ROUNDS = 30


@dataclass(frozen=True, slots=True)
class Guide:
    """A rough place for each point, by its key."""

    surveyed: bool  # from the file's coordinates, not from the order of its ways
    x: dict[str, float]  # about metres
    y: dict[str, float]
    connectors: frozenset[int]  # ways that only lead from one switch to another


def way_points(layout: Layout, way: int) -> list[str]:
    """The keys of the points along a way, from left to right."""
    edges = [layout.edges[index] for index in layout.ways[way]]
    return [edge.left for edge in edges[:1]] + [edge.right for edge in edges]


def find_guide(layout: Layout) -> Guide:
    """Coordinates count if at least half of the junctions have them."""
    connectors = frozenset(way for way in range(len(layout.ways)) if _is_connector(layout, way))
    given = {key: xy for key, xy in layout.coordinates.items() if key in layout.points}
    junctions = [key for key, point in layout.points.items() if point.kind in JUNCTIONS]
    surveyed = len(given) > 1 and 2 * sum(key in given for key in junctions) >= len(junctions)
    if not surveyed:
        return Guide(False, _along(layout, {}), _by_way_order(layout, connectors), connectors)
    scale = _metres_per_unit(layout, given)
    x = _along(layout, {key: x * scale for key, (x, _) in given.items()})
    return Guide(True, x, _smooth(layout, {key: y for key, (_, y) in given.items()}), connectors)


def _is_connector(layout: Layout, way: int) -> bool:
    keys = way_points(layout, way)
    ends = [layout.points[key] for key in keys[:1] + keys[-1:]]
    named = any(layout.edges[index].track for index in layout.ways[way])
    return not named and all(point.kind in JUNCTIONS for point in ends)


def _metres_per_unit(layout: Layout, given: dict[str, XY]) -> float:
    ratios = []
    for way in layout.ways:
        last, run = None, 0.0
        for index in way:
            edge = layout.edges[index]
            if edge.left in given:
                last, run = given[edge.left][0], 0.0
            run += edge.length
            if last is not None and run and edge.right in given and given[edge.right][0] != last:
                ratios.append(run / (given[edge.right][0] - last))
    return median(ratios) if ratios else 1.0


def _along(layout: Layout, known: dict[str, float]) -> dict[str, float]:
    """Spreads the known places along the edges' lengths."""
    x = dict(known)
    queue = deque(known)
    for first in layout.points:
        if not queue and first not in x:
            x[first] = 0.0
            queue.append(first)
        while queue:
            point = layout.points[queue.popleft()]
            for index in point.left + point.right:
                edge = layout.edges[index]
                for key, run in ((edge.left, -edge.length), (edge.right, edge.length)):
                    if key not in x:
                        x[key] = x[point.key] + run
                        queue.append(key)
    return x


def _by_way_order(layout: Layout, connectors: frozenset[int]) -> dict[str, float]:
    """A connector may be listed anywhere, so its height comes from what it connects."""
    y: dict[str, float] = {}
    for way in range(len(layout.ways)):
        if way not in connectors:
            keys = way_points(layout, way)
            for index, key in enumerate(keys):
                if 0 < index < len(keys) - 1 or layout.points[key].kind not in JUNCTIONS:
                    y.setdefault(key, way)
    return _smooth(layout, y)


def _smooth(layout: Layout, known: dict[str, float]) -> dict[str, float]:
    """Gives each other point the mean height of its neighbours."""
    y = dict(known)
    neighbours: defaultdict[str, list[str]] = defaultdict(list)
    for key, point in layout.points.items():
        if key not in known:
            for index in point.left:
                neighbours[key].append(layout.edges[index].left)
            for index in point.right:
                neighbours[key].append(layout.edges[index].right)
    for _ in range(_SMOOTHING_ROUNDS):
        for key, others in neighbours.items():
            if heights := [y[other] for other in others if other in y]:
                y[key] = fmean(heights)
    return {key: y.get(key, 0.0) for key in layout.points}
