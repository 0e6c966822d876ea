"""Orders ways from the top of the track plan to the bottom."""

from bisect import bisect
from collections import deque
from itertools import combinations

from bahnhofsplan.importers.network.plane import Position
from bahnhofsplan.importers.writing.orientation import Orientation
from bahnhofsplan.importers.writing.straight_ways import (
    StraightWay,
    nodes_on,
    signals_on,
    stretches_of,
)

PAIRWISE_LIMIT = 600  # ways; above it, comparing each with each takes too long
_SAMPLES = 8  # places at which two ways are compared
_ABOVE = -1
_BELOW = 1


def stack(ways: list[StraightWay], orientation: Orientation) -> list[StraightWay]:
    shapes = [_shape(way, orientation) for way in ways]
    order = _by_position(shapes) if all(shapes) else _by_branching(ways, orientation)
    return [ways[index] for index in order]


def _shape(way: StraightWay, orientation: Orientation) -> list[Position]:
    positions = [item.node.position for item in nodes_on(way)]
    positions += [signal.position for signal in signals_on(way)]
    return sorted(orientation.project(position) for position in positions if position)


def _depth(shape: list[Position], x: float) -> float:
    index = bisect(shape, (x, 0))
    left_x, left_y = shape[max(index - 1, 0)]
    right_x, right_y = shape[min(index, len(shape) - 1)]
    if right_x == left_x:
        return left_y
    return left_y + (right_y - left_y) * (x - left_x) / (right_x - left_x)


def _how_far_below(one: list[Position], other: list[Position]) -> float:
    """How surely one way runs below the other; negative if above."""
    left, _ = max(one[0], other[0])
    right, _ = min(one[-1], other[-1])
    if left >= right:
        return 0.0
    lead = 0
    for sample in range(_SAMPLES):
        x = left + (right - left) * (sample + 0.5) / _SAMPLES
        gap = _depth(one, x) - _depth(other, x)
        if gap:
            lead += 1 if gap > 0 else -1
    # Ways that cross each other say little about the order.
    return (right - left) * (lead * abs(lead))


def _by_position(shapes: list[list[Position]]) -> list[int]:
    """Each way comes after those that run above it; of the rest, the highest comes first."""

    def mean_depth(way: int) -> float:
        return sum(y for _, y in shapes[way]) / len(shapes[way])

    waiting = sorted(range(len(shapes)), key=mean_depth)
    if len(shapes) > PAIRWISE_LIMIT:
        return waiting
    above: list[dict[int, float]] = [{} for _ in shapes]
    for one, other in combinations(range(len(shapes)), 2):
        weight = _how_far_below(shapes[one], shapes[other])
        if weight > 0:
            above[one][other] = weight
        elif weight < 0:
            above[other][one] = -weight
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
    nodes = []
    lengths = []
    spans = []
    meeting: dict[str, set[int]] = {}
    for index, items in enumerate(ways):
        nodes.append([item.node.id for item in nodes_on(items)])
        lengths.append(sum(stretch.length for stretch in stretches_of(items)))
        along = [orientation.along.get(node, 0.0) for node in nodes[index]]
        spans.append((min(along), max(along)))
        for node in nodes[index]:
            meeting.setdefault(node, set()).add(index)

    def crowding(way: int, others: list[int]) -> float:
        left, right = spans[way]
        total = 0.0
        for other in others:
            other_left, other_right = spans[other]
            total += max(0, min(right, other_right) - max(left, other_left))
        return total

    order: list[int] = []
    side: dict[int, int] = {}
    for root in sorted(range(len(ways)), key=lambda way: -lengths[way]):
        if root in side:
            continue
        side[root] = 0
        placed: dict[int, list[int]] = {_ABOVE: [], _BELOW: []}
        queue = deque([root])
        while queue:
            stem = queue.popleft()
            branches: set[int] = set()
            for node in nodes[stem]:
                branches |= meeting[node] - side.keys()
            for way in sorted(branches, key=lambda way: (lengths[way], way)):
                if stem != root:
                    side[way] = side[stem]
                elif crowding(way, placed[_ABOVE]) < crowding(way, placed[_BELOW]):
                    side[way] = _ABOVE
                else:
                    side[way] = _BELOW
                placed[side[way]].append(way)
                queue.append(way)
        order += [*reversed(placed[_ABOVE]), root, *placed[_BELOW]]
    return order
