"""The few best ways through a graph, for routes over edges and for paths over routes."""

import heapq
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import count
from typing import TypeVar

from bahnhofsplan.station.layout import Layout, Passage, Step

Node = TypeVar("Node", bound=Hashable)

ALTERNATIVES = 6  # a throat of slips has thousands of ways; no interlocking offers more than a few
_TURN_PENALTY = 3.0  # s; of two equally quick ways, the one with fewer turns is the regular one


def best_walks(
    starts: Iterable[tuple[Node, float]],
    onward: Callable[[Node], Iterable[tuple[Node, float]]],
    visits: int = ALTERNATIVES,
) -> Iterator[tuple[float, tuple[Node, ...]]]:
    """Loop-free walks in the order of cost, at most `visits` ending on each node."""
    order = count()
    queue: list[tuple[float, int, tuple[Node, ...]]]
    queue = [(cost, next(order), (node,)) for node, cost in starts]
    heapq.heapify(queue)
    visited: defaultdict[Node, int] = defaultdict(int)
    while queue:
        cost, _, walk = heapq.heappop(queue)
        if visited[walk[-1]] >= visits:
            continue
        visited[walk[-1]] += 1
        yield cost, walk
        for node, extra in onward(walk[-1]):
            if (seen := visited[node]) < visits and not (seen and node in walk):
                heapq.heappush(queue, (cost + extra, next(order), (*walk, node)))


def passage_cost(layout: Layout, step: Step, passage: Passage) -> float:
    """Seconds at the permitted speed over the edge after a passage, and a little for a turn."""
    edge = layout.edges[passage.step.edge]
    turns = edge.way != layout.edges[step.edge].way
    return 3.6 * edge.length / edge.speed + _TURN_PENALTY * turns
