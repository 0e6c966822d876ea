"""Orders ways from the top of the track plan to the bottom."""

from bisect import bisect
from collections import deque
from itertools import combinations

from bahnhofsplan.importers.network.track_network import Position
from bahnhofsplan.importers.writing.orientation import Orientation
from bahnhofsplan.importers.writing.straight_ways import (
    NodeMark,
    SignalMark,
    StraightWay,
    WayStretch,
)

PAIRWISE_LIMIT = 600  # ways; above it, comparing each with each takes too long


def stack(ways: list[StraightWay], orientation: Orientation) -> list[StraightWay]:
    shapes = [_shape(way, orientation) for way in ways]
    order = _by_position(shapes) if all(shapes) else _by_branching(ways, orientation)
    return [ways[index] for index in order]


def _shape(way: StraightWay, orientation: Orientation) -> list[Position]:
    positions = [item.node.position for item in way if isinstance(item, NodeMark)]
    positions += [item.signal.position for item in way if isinstance(item, SignalMark)]
    return sorted(orientation.project(position) for position in positions if position)


def _height(shape: list[Position], x: float) -> float:
    index = bisect(shape, (x, 0))
    (x0, y0), (x1, y1) = shape[max(index - 1, 0)], shape[min(index, len(shape) - 1)]
    return y0 if x1 == x0 else y0 + (y1 - y0) * (x - x0) / (x1 - x0)


def _by_position(shapes: list[list[Position]]) -> list[int]:
    """Each way comes after those that run above it; of the rest, the highest comes first."""
    mean = [sum(y for _, y in shape) / len(shape) for shape in shapes]
    waiting = sorted(range(len(shapes)), key=mean.__getitem__)
    if len(shapes) > PAIRWISE_LIMIT:
        return waiting
    above: list[dict[int, float]] = [{} for _ in shapes]
    for a, b in combinations(range(len(shapes)), 2):
        left = max(shapes[a][0][0], shapes[b][0][0])
        right = min(shapes[a][-1][0], shapes[b][-1][0])
        if left < right:
            samples = [left + (right - left) * (step + 0.5) / 8 for step in range(8)]
            gaps = [_height(shapes[a], x) - _height(shapes[b], x) for x in samples]
            # Ways that cross each other say little about the order.
            lead = sum((gap > 0) - (gap < 0) for gap in gaps)
            if lead:
                above[a if lead > 0 else b][b if lead > 0 else a] = (right - left) * lead**2
    order = []
    while waiting:
        top = min(waiting, key=lambda way: sum(above[way].values()))
        waiting.remove(top)
        order.append(top)
        for way in waiting:
            above[way].pop(top, None)
    return order


def _by_branching(ways: list[StraightWay], orientation: Orientation) -> list[int]:
    """With no positions: the longest way in the middle, and each branch outside its stem."""
    nodes = [[item.node.id for item in way if isinstance(item, NodeMark)] for way in ways]
    lengths = [sum(item.length for item in way if isinstance(item, WayStretch)) for way in ways]
    meeting: dict[str, list[int]] = {}
    for index, names in enumerate(nodes):
        for name in names:
            meeting.setdefault(name, []).append(index)
    spans = [[orientation.along.get(name, 0.0) for name in names] for names in nodes]

    def crowding(way: int, others: list[int]) -> float:
        left, right = min(spans[way]), max(spans[way])
        return sum(max(0, min(right, max(spans[o])) - max(left, min(spans[o]))) for o in others)

    order: list[int] = []
    side: dict[int, int] = {}
    for root in sorted(range(len(ways)), key=lambda way: -lengths[way]):
        if root in side:
            continue
        side[root] = 0
        placed: dict[int, list[int]] = {-1: [], 1: []}
        queue = deque([root])
        while queue:
            stem = queue.popleft()
            branches = {way for name in nodes[stem] for way in meeting[name]} - side.keys()
            for way in sorted(branches, key=lambda way: (lengths[way], way)):
                side[way] = side[stem] or min((1, -1), key=lambda s: crowding(way, placed[s]))
                placed[side[way]].append(way)
                queue.append(way)
        order += [*reversed(placed[-1]), root, *placed[1]]
    return order
