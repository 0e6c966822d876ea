"""The order of the tracks from top to bottom, found by sweeping from left to right.

The guide decides on which side a track branches off. Where that makes two tracks cross with no
crossing between them, other sides are tried; what still crosses is drawn as a bridge.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from math import inf
from typing import NamedTuple

from bahnhofsplan.sheets.schematic.link_graph import LinkGraph, TrackLink
from bahnhofsplan.station.layout import PointKind

_BUDGET = 30_000  # nodes visited by the trials that improve one sweep
_TRIED_PER_BRIDGE = 12

Pair = tuple[TrackLink, TrackLink]  # stands for 'the first lies above the second'


class SweepEvent(NamedTuple):
    """The sweep passes a node: `arriving` links end and `leaving` ones begin, top first."""

    node: str  # empty for a bridge
    above: int  # how many links lie above
    arriving: tuple[TrackLink, ...]
    leaving: tuple[TrackLink, ...]
    x: float
    mover: TrackLink | None = None  # at a bridge, the link that changes its level


def order_tracks(graph: LinkGraph) -> list[SweepEvent]:
    """The events of the sweep with the fewest bridges that could be found."""
    basis = _SweepBasis(graph)
    guided = _Sweep(basis, {}, {})
    if not guided.bridged:
        return guided.events
    nodes = ((event.arriving, event.leaving) for event in guided.events if event.node)
    flat = _Sweep(basis, _order_without_bridges(nodes, basis.above), {})
    return min(_improve(guided), _improve(flat), key=lambda sweep: sweep.cost).events


def _improve(best: "_Sweep") -> "_Sweep":
    """Tries one other choice at a time, and keeps those that lower the cost."""
    tried: set[tuple[str, int]] = set()
    for _ in range(_BUDGET // len(best.events)):
        untried = (change for change in best.alternatives() if change not in tried)
        if (change := next(untried, None)) is None:
            break
        tried.add(change)
        node, choice = change
        trial = _Sweep(best.basis, best.order, best.choices | {node: choice})
        if trial.cost < best.cost - 1e-6:
            best = trial
    return best


class _SweepBasis:
    """What all sweeps of one graph share. Sets of nodes are bit masks."""

    def __init__(self, graph: LinkGraph) -> None:
        self.graph = graph
        self.bit = {node: 1 << index for index, node in enumerate(graph.order)}
        self.lines = sum(
            bit for node, bit in self.bit.items() if graph.kind(node) is PointKind.LINE
        )
        self.reach: dict[str, int] = {}  # each node, and all that it leads to
        for node in graph.order:
            self.reach[node] = self.bit[node]
            for link in graph.leaving[node]:
                self.reach[node] |= self.reach[link.end]
        # A feeder comes from buffers alone, so it can be put in where it is needed.
        self.feeders: set[TrackLink] = set()
        for node in reversed(graph.order):
            fed = self.feeders.issuperset(graph.arriving[node])
            if fed and len(graph.leaving[node]) == 1 and graph.kind(node) != PointKind.LINE:
                self.feeders.add(graph.leaving[node][0])
        self.waits: dict[str, int] = {}  # how many links must be open before a node is passed
        for node in graph.order:
            if self.feeders.isdisjoint(graph.leaving[node]):
                self.waits[node] = sum(link not in self.feeders for link in graph.arriving[node])
        self.turn = {node: (self._when(node), -self.bit[node]) for node in graph.order}
        self.misorder_cost = 1.5 if graph.guide.surveyed else 0.3  # in bridges
        self._above: dict[Pair, bool] = {}

    def _when(self, node: str) -> float:
        graph = self.graph
        if graph.kind(node) is PointKind.LINE and not graph.guide.surveyed:
            return -inf if graph.leaving[node] else inf
        return graph.place[node][0]

    def above(self, one: TrackLink, other: TrackLink) -> bool:
        """By the guide, in the middle of the stretch that the two share."""
        if (known := self._above.get((one, other))) is None:
            x = max(one.trace[0][0], other.trace[0][0]) + min(one.trace[-1][0], other.trace[-1][0])
            gap = other.height(x / 2) - one.height(x / 2)
            known = gap > 0 if abs(gap) > 1e-9 else one.way < other.way
            self._above[one, other] = known
        return known


class _Sweep:
    """One pass. A choice of 1 swaps a node's sides; at a start it shifts by so many tracks."""

    def __init__(
        self, basis: _SweepBasis, order: dict[Pair, bool], choices: dict[str, int]
    ) -> None:
        self.order = order  # overrules the guide
        self.basis, self.graph, self.choices = basis, basis.graph, choices
        self.open: list[TrackLink] = []  # the links that the sweep is cutting, top first
        self.events: list[SweepEvent] = []
        self.options: dict[str, tuple[int, ...]] = {}
        self.bridged: list[tuple[str, ...]] = []  # for each bridge, the nodes that led to it
        self.cost = 0.01 * sum(map(abs, choices.values()))
        self.waits = dict(basis.waits)
        self.ready = {node: None for node, count in self.waits.items() if not count}
        while self.ready:
            self._visit(min(self.ready, key=basis.turn.__getitem__))

    def alternatives(self) -> Iterator[tuple[str, int]]:
        """Other choices at the nodes nearest to each bridge."""
        for nodes in self.bridged:
            queue, seen = deque(nodes), set(nodes)
            tried = 0
            while queue and tried < _TRIED_PER_BRIDGE:
                node = queue.popleft()
                if node in self.options:
                    tried += 1
                for choice in self.options.get(node, ()):
                    if choice != self.choices.get(node, 0):
                        yield node, choice
                before = [link.start for link in self.graph.arriving[node]]
                queue += [other for other in before if other not in seen]
                seen.update(before)

    def _above(self, one: TrackLink, other: TrackLink) -> bool:
        known = self.order.get((one, other))
        return self.basis.above(one, other) if known is None else known

    def _visit(self, node: str) -> None:
        del self.ready[node]
        arriving = self.graph.arriving[node]
        present = [link for link in arriving if link not in self.basis.feeders]
        if len(present) == 2:
            self._clear_between(node, present)
            self._bridge_between(node, present)
        index = min(map(self.open.index, present)) if present else self._room_for(node)
        self._pass(node, index)

    def _between(self, pair: list[TrackLink]) -> tuple[int, list[TrackLink]]:
        top, bottom = sorted(map(self.open.index, pair))
        return top, self.open[top + 1 : bottom]

    def _clear_between(self, node: str, pair: list[TrackLink]) -> None:
        """Lets dead ends between two tracks finish before these join."""
        basis = self.basis
        while True:
            dead_ends = 0
            _, between = self._between(pair)
            for link in between:
                if not basis.reach[link.end] & (basis.reach[node] | basis.lines):
                    dead_ends |= basis.reach[link.end]
            ready = [other for other in self.ready if basis.bit[other] & dead_ends]
            if not ready:
                return
            self._visit(min(ready, key=basis.turn.__getitem__))

    def _bridge_between(self, node: str, pair: list[TrackLink]) -> None:
        top, between = self._between(pair)
        if not between:
            return
        self.cost += len(between)
        self.bridged.append((node, *(link.start for link in between)))
        x, y = self.graph.place[node]
        higher = sum(link.height(x) < y for link in between)
        swaps = [(top + step, 0) for step in range(higher)]
        swaps += [(top + step, 1) for step in range(len(between), higher, -1)]
        for index, mover in swaps:
            crossing = self.open[index], self.open[index + 1]
            self.events.append(SweepEvent("", index, crossing, crossing[::-1], x, crossing[mover]))
            self.open[index : index + 2] = crossing[::-1]

    def _room_for(self, node: str) -> int:
        """Where tracks that begin here agree best with the guide."""
        beginning = self.graph.leaving[node]
        best = score = index = 0
        for count, link in enumerate(self.open, 1):
            score += sum(1 if self._above(link, other) else -1 for other in beginning)
            if score > best:
                best, index = score, count
        # The lowest bit is kept for the sides of a start that is also a switch.
        self.options[node] = (0, 2, -2, 4, -4)
        return min(max(index + self.choices.get(node, 0) // 2, 0), len(self.open))

    def _sides(self, node: str, links: list[TrackLink]) -> list[TrackLink]:
        if len(links) < 2:
            return links
        choice = self.choices.get(node, 0)
        self.options[node] = (*self.options.get(node, ()), choice ^ 1)
        is_swapped = bool(choice & 1)
        return links if self._above(*links) != is_swapped else links[::-1]

    def _pass(self, node: str, index: int) -> None:
        arriving, leaving = self.graph.arriving[node], self.graph.leaving[node]
        if not self.basis.feeders.isdisjoint(arriving):
            for step, link in enumerate(self._sides(node, arriving)):
                if link in self.basis.feeders:
                    self._pass(link.start, index + step)
        arriving = self.open[index : index + len(arriving)]
        if len(arriving) == len(leaving) == 2:
            leaving = sorted(leaving, key=lambda link: link.start_leg == arriving[0].end_leg)
        else:
            leaving = self._sides(node, leaving)
        x = self.graph.place[node][0]
        self.events.append(SweepEvent(node, index, tuple(arriving), tuple(leaving), x))
        self.open[index : index + len(arriving)] = leaving
        for step, link in enumerate(leaving):
            self._opened(link, index + step)

    def _opened(self, link: TrackLink, index: int) -> None:
        if link.is_named:
            wrong = sum(
                other.is_named and at != index and self.basis.above(other, link) != (at < index)
                for at, other in enumerate(self.open)
            )
            self.cost += wrong * self.basis.misorder_cost
        if link not in self.basis.feeders:
            self.waits[link.end] -= 1
            if not self.waits[link.end]:
                self.ready[link.end] = None


def _order_without_bridges(
    nodes: Iterable[tuple[Sequence[TrackLink], Sequence[TrackLink]]],
    above: Callable[[TrackLink, TrackLink], bool],
) -> dict[Pair, bool]:
    """Which track must lie above which, if no two are to cross without a crossing.

    A track that passes a junction lies on the same side of all its legs, and two ways swap sides
    where they cross. These are equations between yes-or-no unknowns, so they fall into groups that
    can only be turned over as a whole. The guide votes on each group.

    `nodes` gives each node's arriving and leaving links, from left to right.
    """
    same: defaultdict[Pair, list[Pair]] = defaultdict(list)

    def equate(one: Pair, other: Pair) -> None:
        for first, second in ((one, other), (one[::-1], other[::-1])):
            same[first].append(second)
            same[second].append(first)

    passing: list[TrackLink] = []
    for arriving, leaving in nodes:
        passing = [link for link in passing if link not in arriving]
        first, *others = *arriving, *leaving
        for link in passing:
            for leg in others:
                equate((link, first), (link, leg))
        if len(arriving) == len(leaving) == 2:
            swapped = sorted(leaving, key=lambda link: link.start_leg == first.end_leg)
            equate((arriving[0], arriving[1]), (swapped[0], swapped[1]))
        passing += leaving

    order: dict[Pair, bool] = {}
    for pair in same:
        if pair not in order:
            group = _consequences(same, pair)
            vote = 0
            for upper, lower in group:
                weight = 10 if upper.is_named and lower.is_named else 1
                vote += weight if above(upper, lower) else -weight
            for upper, lower in group:
                order[upper, lower] = vote >= 0
                order[lower, upper] = vote < 0
    return order


def _consequences(same: dict[Pair, list[Pair]], start: Pair) -> list[Pair]:
    """What follows from one pair; at a true flyover, the contradiction is left out."""
    group, seen = [start], {start, start[::-1]}
    for pair in group:
        for other in same[pair]:
            if other not in seen:
                seen |= {other, other[::-1]}
                group.append(other)
    return group
