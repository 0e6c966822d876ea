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
    """It may have cycles: a long move can lie before a train here and behind it there."""

    def __init__(self, links: Sequence[Link], users: Iterable[int]) -> None:
        nodes = sorted(set(users).union(*(link[:2] for link in links)))
        self._onward: dict[int, list[Link]] = {node: [] for node in nodes}
        for link in links:
            self._onward[link.before].append(link)
        self._afters = {node: [link.after for link in own] for node, own in self._onward.items()}
        self._nodes = self._sorted()
        self._rank = {node: rank for rank, node in enumerate(self._nodes)}

    def _sorted(self) -> list[int]:
        """Each node before its successors, as far as the cycles allow."""
        done: list[int] = []
        seen: set[int] = set()
        for root in reversed(self._onward):
            stack = [] if root in seen else [(root, iter(self._onward[root]))]
            seen.add(root)
            while stack:
                links = stack[-1][1]
                after = next((link.after for link in links if link.after not in seen), None)
                if after is None:
                    done.append(stack.pop()[0])
                else:
                    seen.add(after)
                    stack.append((after, iter(self._onward[after])))
        return done[::-1]

    def is_possible(self, planned: Sequence[int]) -> bool:
        """Whether any times keep all links. If not, some push comes round to where it began."""
        times = {node: planned[node] for node in self._nodes}
        steps = dict.fromkeys(self._nodes, 0)
        waiting, queued = list(range(len(self._nodes))), set(self._nodes)
        while waiting:
            node = self._nodes[heappop(waiting)]
            queued.discard(node)
            for _, after, least, _, _ in self._onward[node]:
                if times[node] + least > times[after]:
                    times[after], steps[after] = times[node] + least, steps[node] + 1
                    if steps[after] > len(self._nodes):
                        return False
                    if after not in queued:
                        queued.add(after)
                        heappush(waiting, self._rank[after])
        return True

    def openers(self, candidates: Iterable[int]) -> list[int]:
        """Those that wait for no other candidate; of some that wait for each other, the first."""
        found: list[int] = []
        seen: set[int] = set()
        for node in sorted(candidates):
            if node not in seen:
                behind = _reached([node], self._afters)
                found = [*(other for other in found if other not in behind), node]
                seen |= behind
        return found

    def leading_to(self, goals: Iterable[int]) -> set[int]:
        """The goals, and all that they wait for."""
        befores: dict[int, list[int]] = {node: [] for node in self._nodes}
        for node, afters in self._afters.items():
            for after in afters:
                befores[after].append(node)
        return _reached(goals, befores)

    def longest_way(self, trials: Sequence[WayToRepeat]) -> tuple[int, list[Link]]:
        """Of the trial that ends latest: when it starts, and its links up to the closing one."""
        columns = {node: n for n, node in enumerate(sorted({trial.start for trial in trials}))}
        distances = self._distances(list(columns))

        def end(trial: WayToRepeat) -> float:
            way = distances[self._rank[trial.closing.before], columns[trial.start]]
            return float(trial.time + way + trial.closing.least)

        best = max(trials, key=lambda trial: (end(trial), -trial.start), default=None)
        if best is None or end(best) == _UNREACHED:
            return 0, []
        own = distances[:, columns[best.start]].tolist()
        return best.time, [*self._tight_way(best.start, best.closing.before, own), best.closing]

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
                for after in set(afters[(offered > known).any(axis=1)].tolist()) - queued:
                    queued.add(after)
                    heappush(waiting, after)
        return distances

    def _tight_way(self, start: int, goal: int, distances: Sequence[float]) -> list[Link]:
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
    found = set(starts)
    waiting = list(found)
    while waiting:
        new = set(neighbours[waiting.pop()]) - found
        found |= new
        waiting += new
    return found
