"""The few best ways through a graph, for routes over edges and for paths over routes."""

import heapq
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import count
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)

ALTERNATIVES = 6  # a throat of slips has thousands of ways; no interlocking offers more than a few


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
        last = walk[-1]
        if visited[last] >= visits:
            continue
        visited[last] += 1
        yield cost, walk
        for node, extra in onward(last):
            # Only a node that has been visited can be in the walk, and that is quicker to ask.
            times = visited[node]
            if times < visits and not (times and node in walk):
                heapq.heappush(queue, (cost + extra, next(order), (*walk, node)))
