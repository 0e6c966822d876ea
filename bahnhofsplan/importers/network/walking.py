"""Running along a network's tracks, as a train can: never back through a switch's acute angle."""

import heapq
import math
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import count, repeat
from typing import NamedTuple

from bahnhofsplan.importers.network.plane import Polyline
from bahnhofsplan.importers.network.track_network import (
    JunctionSetting,
    Network,
    Node,
    Port,
    Signal,
    TrackLabel,
)
from bahnhofsplan.station.layout import ENDS, JUNCTIONS, PointKind


class DirectedEdge(NamedTuple):
    """One step of a run: an edge, by its index in the network, with a direction of travel."""

    edge: int
    forward: bool

    def reversed(self) -> "DirectedEdge":
        return DirectedEdge(self.edge, not self.forward)


def both_ways(edge: int) -> tuple[DirectedEdge, DirectedEdge]:
    return DirectedEdge(edge, True), DirectedEdge(edge, False)


class TrackSpot(NamedTuple):
    """A place on the track, looking in the direction of `step`."""

    step: DirectedEdge
    offset: float = 0.0  # m from where the step begins

    @property
    def edge(self) -> int:
        return self.step.edge


def spot_on(edge: int, at: float) -> TrackSpot:
    """Looking towards the edge's end."""
    return TrackSpot(DirectedEdge(edge, True), at)


class Sighting(NamedTuple):
    """A signal or marker as a train meets it."""

    offset: float
    faces_train: bool
    signal: Signal

    @property
    def stops_train(self) -> bool:
        return self.faces_train and self.signal.is_main


class Visit(NamedTuple):
    """A step that a walk has reached."""

    step: DirectedEdge
    offset: float  # where the walk enters the step: 0 but for its first
    distance: float  # m from the walk's start to the step's beginning; negative for its first
    cost: float = 0.0
    previous: "Visit | None" = None

    def path(self) -> "list[Visit]":
        """From the walk's start to here."""
        visits = [self]
        while earlier := visits[-1].previous:
            visits.append(earlier)
        return visits[::-1]


def ports_of(node: Node) -> list[Port]:
    if node.kind in ENDS:
        return [Port(node.id)]
    if node.kind is PointKind.SWITCH:
        return [Port(node.id), Port(node.id, 1), Port(node.id, 1, 1)]
    if node.kind in JUNCTIONS:
        return [Port(node.id), Port(node.id, 0, 1), Port(node.id, 1), Port(node.id, 1, 1)]
    return [Port(node.id), Port(node.id, 1)]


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


class TrackGraph:
    """A view of a network whose nodes and edges no longer change."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.edges = network.edges
        self.leaving: dict[Port, DirectedEdge] = {}
        self._onward: dict[DirectedEdge, list[DirectedEdge]] = {}
        for index, edge in enumerate(network.edges):
            self.leaving[edge.start], self.leaving[edge.end] = both_ways(index)

    def length(self, step: DirectedEdge) -> float:
        return self.edges[step.edge].length

    def port_ahead(self, step: DirectedEdge) -> Port:
        edge = self.edges[step.edge]
        return edge.end if step.forward else edge.start

    def port_behind(self, step: DirectedEdge) -> Port:
        edge = self.edges[step.edge]
        return edge.start if step.forward else edge.end

    def node_ahead(self, step: DirectedEdge) -> Node:
        return self.network.nodes[self.port_ahead(step).node]

    def along(self, step: DirectedEdge, at: float) -> float:
        """Metres along the step from metres along its edge, and back."""
        return at if step.forward else self.length(step) - at

    def on_edge(self, step: DirectedEdge, start: float, end: float) -> tuple[float, float]:
        """A stretch of a step in metres along its edge, the lower first."""
        low, high = sorted((self.along(step, start), self.along(step, end)))
        return low, high

    def turned(self, spot: TrackSpot) -> TrackSpot:
        """The same place, looking the other way."""
        return TrackSpot(spot.step.reversed(), self.length(spot.step) - spot.offset)

    def spot_of(self, edge: int, signal: Signal) -> TrackSpot:
        """Where a signal stands, looking as the trains that it governs do."""
        step = DirectedEdge(edge, signal.forward)
        return TrackSpot(step, self.along(step, signal.at))

    @cached_property
    def signals(self) -> dict[str, tuple[TrackSpot, Signal]]:
        """The signals and markers by their ids."""
        by_id = {}
        for index, edge in enumerate(self.edges):
            for signal in edge.signals:
                by_id[signal.id] = (self.spot_of(index, signal), signal)
        return by_id

    def sightings(self, step: DirectedEdge, start: float = -math.inf) -> list[Sighting]:
        """All that stands on a step from `start` on, in order."""
        seen = []
        for signal in self.edges[step.edge].signals:
            offset = self.along(step, signal.at)
            if offset >= start:
                seen.append(Sighting(offset, signal.forward == step.forward, signal))
        return sorted(seen, key=lambda sighting: sighting.offset)

    def main_signals(self, step: DirectedEdge, start: float = -math.inf) -> list[Sighting]:
        """Those of both directions."""
        return [sighting for sighting in self.sightings(step, start) if sighting.signal.is_main]

    def label(self, step: DirectedEdge, offset: float) -> TrackLabel:
        return self.edges[step.edge].label(self.along(step, offset))

    def course(self, edge: int) -> Polyline:
        """Only for a network that has courses."""
        course = self.edges[edge].course
        assert course is not None
        return course

    def point(self, step: DirectedEdge, offset: float) -> complex:
        return self.course(step.edge).point(self.along(step, offset))

    def heading(self, step: DirectedEdge, offset: float) -> complex:
        heading = self.course(step.edge).heading(self.along(step, offset))
        return heading if step.forward else -heading

    def legs(self, node: Node) -> list[DirectedEdge]:
        """All steps that lead away from a node."""
        return [self.leaving[port] for port in ports_of(node) if port in self.leaving]

    def onward(self, step: DirectedEdge) -> list[DirectedEdge]:
        """The ways through the node ahead, the straight one first."""
        if step not in self._onward:
            beyond = ports_beyond(self.port_ahead(step), self.node_ahead(step).kind)
            self._onward[step] = [self.leaving[port] for port in beyond if port in self.leaving]
        return self._onward[step]

    def setting(self, step: DirectedEdge, following: DirectedEdge) -> JunctionSetting:
        """How the node between two steps lies for a train that takes them."""
        low, high = sorted((self.port_ahead(step), self.port_behind(following)))
        return JunctionSetting(low.node, (low.leg, high.leg))

    def settings_to(self, visit: Visit) -> list[JunctionSetting]:
        """How each node lies that a walk has passed."""
        settings = []
        while visit.previous:
            settings.append(self.setting(visit.previous.step, visit.step))
            visit = visit.previous
        return settings[::-1]

    def diverges(self, step: DirectedEdge, following: DirectedEdge) -> bool:
        return self.port_ahead(step).leg != self.port_behind(following).leg

    def follow(
        self, start: TrackSpot, takes: Callable[[JunctionSetting], bool] = lambda _: True
    ) -> Iterator[Visit]:
        """One run. At a junction it goes the first way that `takes` allows, or else it ends."""
        visit = Visit(start.step, start.offset, -start.offset)
        seen = set()
        while visit.step not in seen:
            seen.add(visit.step)
            yield visit
            step = visit.step
            allowed = [way for way in self.onward(step) if takes(self.setting(step, way))]
            if not allowed:
                return
            visit = Visit(allowed[0], 0.0, visit.distance + self.length(step), previous=visit)

    def follow_straight(self, start: TrackSpot) -> Iterator[Visit]:
        """The run that ends where it would have to take a diverging leg."""
        return self.follow(start, lambda setting: setting.is_straight)

    def explore(
        self,
        starts: Iterable[TrackSpot],
        may_pass: Callable[[Visit, DirectedEdge], bool] | None = None,
        cost: Callable[[Visit, DirectedEdge], float] | None = None,
        *,
        may_reverse: bool = False,
        first_found_wins: bool = False,
    ) -> Iterator[Visit]:
        """Each step within reach, the cheapest first.

        `may_pass` and `cost` are asked about going on from a visit to a following step, after that
        visit has been yielded. With no `cost`, the metres count. Of equally cheap ways, that over
        the earlier edge of the network wins, or else the one that was found first.
        """
        queue = []
        ranks = count(1) if first_found_wins else repeat(0)
        for step, offset in sorted(set(starts)):
            queue.append((0.0, 0, step, offset, step, Visit(step, offset, -offset)))
        seen: set[tuple[DirectedEdge, float]] = set()
        while queue:
            *_, visit = heapq.heappop(queue)
            step = visit.step
            if (step, visit.offset) in seen:
                continue
            seen.add((step, visit.offset))
            yield visit
            length = self.length(step)
            ways = self.legs(self.node_ahead(step)) if may_reverse else self.onward(step)
            for following in ways:
                if (following, 0.0) in seen or (may_pass and not may_pass(visit, following)):
                    continue
                total = visit.cost + (cost(visit, following) if cost else length - visit.offset)
                reached = Visit(following, 0.0, visit.distance + length, total, visit)
                heapq.heappush(queue, (total, next(ranks), following, 0.0, step, reached))
