"""Longest ways through the least times between movements."""

from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from bahnhofsplan.core.links import Link

_UNREACHED = -np.inf


class WayToRepeat(NamedTuple):
    """Any way that leaves node `start` at `time`, and ends with the link to a repeat."""

    start: int
    time: int
    closing: Link


class PrecedenceGraph:
    """Its nodes are the numbers of movements, and its edges are links.

    It may have cycles: a long move can lie before a train here and behind it there.
    """

    def __init__(self, links: Sequence[Link], users: Iterable[int]) -> None:
        nodes = set(users)
        for link in links:
            nodes.update((link.before, link.after))
        self._onward: dict[int, list[Link]] = {node: [] for node in sorted(nodes)}
        self._successors: dict[int, list[int]] = {node: [] for node in self._onward}
        for link in links:
            self._onward[link.before].append(link)
            self._successors[link.before].append(link.after)
        self._nodes = self._sorted()
        self._rank = {node: rank for rank, node in enumerate(self._nodes)}

    def _sorted(self) -> list[int]:
        """Each node before its successors, as far as the cycles allow; by a depth-first search."""
        done: list[int] = []
        seen: set[int] = set()
        for root in reversed(self._onward):
            if root in seen:
                continue
            seen.add(root)
            stack = [(root, iter(self._successors[root]))]
            while stack:
                node, successors = stack[-1]
                for successor in successors:
                    if successor not in seen:
                        seen.add(successor)
                        stack.append((successor, iter(self._successors[successor])))
                        break
                else:
                    stack.pop()
                    done.append(node)
        return done[::-1]

    def is_possible(self, planned: Sequence[int]) -> bool:
        """Whether any times keep all links. If not, some push comes round to where it began."""
        times = {node: planned[node] for node in self._nodes}
        steps = dict.fromkeys(self._nodes, 0)  # over how many links each one's last push came
        waiting = list(range(len(self._nodes)))  # a heap of ranks
        queued = set(self._nodes)
        while waiting:
            node = self._nodes[heappop(waiting)]
            queued.discard(node)
            for _, after, least, _, _ in self._onward[node]:  # unpacked, as this is a hot loop
                if times[node] + least > times[after]:
                    times[after] = times[node] + least
                    steps[after] = steps[node] + 1
                    if steps[after] > len(self._nodes):
                        return False
                    if after not in queued:
                        queued.add(after)
                        heappush(waiting, self._rank[after])
        return True

    def openers(self, candidates: Iterable[int]) -> list[int]:
        """Those that wait for no other candidate; of some that wait for each other, the first."""
        openers: list[int] = []
        seen: set[int] = set()
        for node in sorted(candidates):
            if node not in seen:
                behind = _reached([node], self._successors)
                openers = [opener for opener in openers if opener not in behind]
                openers.append(node)
                seen |= behind
        return openers

    def leading_to(self, goals: Iterable[int]) -> set[int]:
        """The goals, and all that they wait for."""
        predecessors: dict[int, list[int]] = {node: [] for node in self._nodes}
        for node, successors in self._successors.items():
            for successor in successors:
                predecessors[successor].append(node)
        return _reached(goals, predecessors)

    def longest_way(self, ways: Sequence[WayToRepeat]) -> tuple[int, list[Link]]:
        """Of the way that ends latest: when it starts, and its links up to the closing one."""
        starts = sorted({way.start for way in ways})
        columns = {start: column for column, start in enumerate(starts)}
        distances = self._distances(starts)

        def end(way: WayToRepeat) -> float:
            distance = distances[self._rank[way.closing.before], columns[way.start]]
            return float(way.time + distance + way.closing.least)

        best = max(ways, key=lambda way: (end(way), -way.start), default=None)
        if best is None or end(best) == _UNREACHED:
            return 0, []
        from_start = distances[:, columns[best.start]].tolist()
        links = self._tight_way(best.start, best.closing.before, from_start)
        return best.time, [*links, best.closing]

    def _distances(self, sources: Sequence[int]) -> np.ndarray:
        """The longest way from each source (a column) to each node (a line, by rank)."""
        rank = self._rank
        distances = np.full((len(self._nodes), len(sources)), _UNREACHED)
        distances[[rank[source] for source in sources], range(len(sources))] = 0
        waiting = sorted(rank[source] for source in sources)
        queued = set(waiting)
        while waiting:
            line = heappop(waiting)
            queued.discard(line)
            if links := self._onward[self._nodes[line]]:
                afters = np.array([rank[link.after] for link in links])
                offered = distances[line] + np.array([[link.least] for link in links])
                known = distances[afters]
                distances[afters] = np.maximum(known, offered)
                raised = afters[(offered > known).any(axis=1)]
                for after in set(raised.tolist()) - queued:
                    queued.add(after)
                    heappush(waiting, after)
        return distances

    def _tight_way(self, start: int, goal: int, distances: Sequence[float]) -> list[Link]:
        """The way of fewest links among those that have no time to spare."""
        came_by: dict[int, Link | None] = {start: None}
        reached = deque([start])
        while goal not in came_by:
            node = reached.popleft()
            for link in self._onward[node]:
                slack = distances[self._rank[link.after]] - distances[self._rank[node]] - link.least
                if not slack and link.after not in came_by:
                    came_by[link.after] = link
                    reached.append(link.after)
        way = []
        while step := came_by[goal]:
            way.append(step)
            goal = step.before
        return way[::-1]


def _reached(starts: Iterable[int], neighbours: Mapping[int, Sequence[int]]) -> set[int]:
    reached = set(starts)
    waiting = list(reached)
    while waiting:
        new = set(neighbours[waiting.pop()]) - reached
        reached |= new
        waiting += new
    return reached
