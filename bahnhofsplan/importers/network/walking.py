"""Running along a network's tracks, as a train can: never back through a switch's acute angle."""

import heapq
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from bahnhofsplan.importers.network.track_network import JunctionSetting, Network, Port, TrackEdge
from bahnhofsplan.station.layout import ENDS, JUNCTIONS, PointKind


class Run(NamedTuple):
    """An edge, by its index in the network, with a direction of travel."""

    edge: int
    forward: bool

    def reversed(self) -> "Run":
        return Run(self.edge, not self.forward)


class Visit(NamedTuple):
    run: Run
    previous: Run | None
    distance: float  # to the run's beginning


def ports_of(node: str, kind: PointKind) -> list[Port]:
    if kind in ENDS:
        return [Port(node)]
    if kind is PointKind.SWITCH:
        return [Port(node), Port(node, 1), Port(node, 1, 1)]
    legs = (0, 1) if kind in JUNCTIONS else (0,)
    return [Port(node, side, leg) for side in (0, 1) for leg in legs]


def ports_beyond(port: Port, kind: PointKind) -> list[Port]:
    """Where a train that enters a node at `port` can leave it; straight on comes first."""
    node, side, leg = port
    if kind in ENDS:
        return []
    if kind is PointKind.SWITCH:
        return [Port(node)] if side else [Port(node, 1), Port(node, 1, 1)]
    straight = Port(node, 1 - side, leg)
    if kind is PointKind.DOUBLE_SLIP or (kind is PointKind.SINGLE_SLIP and side == leg):
        return [straight, Port(node, 1 - side, 1 - leg)]
    return [straight]


def setting_between(one: Port, other: Port) -> JunctionSetting:
    """How a node lies for a train that passes it by these two ports."""
    low, high = sorted((one, other))
    return JunctionSetting(low.node, (low.leg, high.leg))


class Tracks:
    """A view of a network whose nodes and edges no longer change."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.leaving: dict[Port, Run] = {}
        self._onward: dict[Run, list[Run]] = {}
        for index, edge in enumerate(network.edges):
            self.leaving[edge.start] = Run(index, True)
            self.leaving[edge.end] = Run(index, False)

    def edge(self, run: Run) -> TrackEdge:
        return self.network.edges[run.edge]

    def ahead(self, run: Run) -> Port:
        edge = self.edge(run)
        return edge.end if run.forward else edge.start

    def behind(self, run: Run) -> Port:
        return self.ahead(run.reversed())

    def onward(self, run: Run) -> list[Run]:
        if run not in self._onward:
            port = self.ahead(run)
            beyond = ports_beyond(port, self.network.nodes[port.node].kind)
            self._onward[run] = [self.leaving[p] for p in beyond if p in self.leaving]
        return self._onward[run]

    def explore(
        self,
        starts: Iterable[Run],
        may_pass: Callable[[Run, Run], bool] | None = None,
        cost: Callable[[Run, Run], float] | None = None,
    ) -> Iterator[Visit]:
        """Each run within reach, the cheapest first. A step costs its first run's length."""
        queue: list[tuple[float, Run, Run]] = [(0.0, run, run) for run in sorted(starts)]
        seen: set[Run] = set()
        while queue:
            distance, run, previous = heapq.heappop(queue)
            if run in seen:
                continue
            seen.add(run)
            yield Visit(run, None if previous == run else previous, distance)
            for following in self.onward(run):
                if following not in seen and (may_pass is None or may_pass(run, following)):
                    step = cost(run, following) if cost else self.edge(run).length
                    heapq.heappush(queue, (distance + step, following, run))

    def straight_on(self, run: Run | None) -> Iterator[Run]:
        """This run and those that follow it on the straight legs."""
        seen = set()
        while run is not None and run not in seen:
            seen.add(run)
            yield run
            run = next(iter(self.onward(run)), None)

    def diverges(self, run: Run, following: Run) -> bool:
        return self.ahead(run).leg != self.behind(following).leg
