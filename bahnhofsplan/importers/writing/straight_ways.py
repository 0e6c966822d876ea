"""Follows the straight legs of an oriented network into long ways."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import count, pairwise

from bahnhofsplan.importers.network.track_network import (
    EdgeBerth,
    Node,
    Port,
    Signal,
    TrackEdge,
    Zone,
)
from bahnhofsplan.importers.network.walking import DirectedEdge, TrackGraph, ports_beyond
from bahnhofsplan.importers.writing.orientation import Orientation
from bahnhofsplan.station.layout import PointKind, Usage


@dataclass(frozen=True, slots=True)
class UniformStretch:
    """Track that is the same all along."""

    length: int
    speed: float | None = None
    gradient: float = 0.0
    radius: float = 0.0
    track: str = ""
    usage: Usage | None = None
    sector: str = ""
    serial: int = 0  # tells a guessed track from others until it is named


@dataclass(frozen=True, slots=True)
class WayNode:
    """A junction, joint or end as a way passes it."""

    node: Node
    leg: int = 0  # on its left side


@dataclass(frozen=True, slots=True)
class WaySignal:
    signal: Signal
    rightward: bool


WayItem = UniformStretch | WayNode | WaySignal
StraightWay = list[WayItem]


def stretches_of(way: Iterable[WayItem]) -> list[UniformStretch]:
    return [item for item in way if isinstance(item, UniformStretch)]


def nodes_on(way: Iterable[WayItem]) -> list[WayNode]:
    return [item for item in way if isinstance(item, WayNode)]


def signals_on(way: Iterable[WayItem]) -> list[Signal]:
    return [item.signal for item in way if isinstance(item, WaySignal)]


def find_ways(graph: TrackGraph, orientation: Orientation) -> list[StraightWay]:
    """Each runs from left to right, and together they hold every edge once."""
    return _StraightWayFinder(graph, orientation).ways()


def merged(way: StraightWay) -> StraightWay:
    """Joins neighbouring stretches that do not differ."""
    result: StraightWay = []
    for item in way:
        last = result[-1] if result else None
        if (
            isinstance(item, UniformStretch)
            and isinstance(last, UniformStretch)
            and replace(last, length=item.length) == item
        ):
            result[-1] = replace(last, length=last.length + item.length)
        else:
            result.append(item)
    return result


class _StraightWayFinder:
    def __init__(self, graph: TrackGraph, orientation: Orientation) -> None:
        self.graph = graph
        self.points_right = orientation.points_right
        self.nodes = graph.network.nodes
        self.numbers = count(1)
        self.joints: dict[int, Node] = {}  # by edge
        self.done: set[Port] = set()

    def ways(self) -> list[StraightWay]:
        graph = self.graph
        ports = [port for port in graph.leaving if self.points_right(port)]
        ways = []
        for port in ports:
            if self._across(port) is None:
                ways.append(self._follow([self._node_at(port)], port))
        for port, step in graph.leaving.items():
            if not self.points_right(port) and not self.points_right(graph.port_ahead(step)):
                ways.append(self._from_joint(step.reversed()))
        # What is left are rings: each is cut open at a joint.
        for port in ports:
            if port not in self.done:
                self.done.add(port)
                ways.append(self._from_joint(graph.leaving[port]))
        return [merged(way) for way in ways]

    def _across(self, port: Port) -> Port | None:
        """The port that lies straight across the node."""
        kind = self.nodes[port.node].kind
        beyond = ports_beyond(port, kind)
        if not beyond or (kind is PointKind.SWITCH and port.leg):
            return None
        return beyond[0]

    def _node_at(self, port: Port) -> WayNode:
        return WayNode(self.nodes[port.node], port.leg)

    def _joint(self, step: DirectedEdge) -> WayNode:
        if step.edge not in self.joints:
            name = f"J{next(self.numbers)}"
            self.joints[step.edge] = Node(f"joint {name}", PointKind.JOINT, name)
        return WayNode(self.joints[step.edge])

    def _from_joint(self, step: DirectedEdge) -> StraightWay:
        edge = self.graph.edges[step.edge]
        way: StraightWay = [self._joint(step), *_half(edge, step.forward, second=True)]
        return self._follow(way, self._arrive(way, step))

    def _arrive(self, way: StraightWay, step: DirectedEdge) -> Port | None:
        """Adds the node ahead, and returns the port by which the way goes on."""
        port = self.graph.port_ahead(step)
        if self.nodes[port.node].kind is not PointKind.JOINT:
            way.append(self._node_at(port))
        return self._across(port)

    def _follow(self, way: StraightWay, port: Port | None) -> StraightWay:
        while port is not None:
            self.done.add(port)
            step = self.graph.leaving[port]
            edge = self.graph.edges[step.edge]
            if step.edge in self.joints or self.points_right(self.graph.port_ahead(step)):
                return [*way, *_half(edge, step.forward, second=False), self._joint(step)]
            way += _items(edge, step.forward, 0, edge.length, edge.signals)
            port = self._arrive(way, step)
        return way


def _half(edge: TrackEdge, forward: bool, *, second: bool) -> StraightWay:
    """The part of an edge on one side of its joint, which keeps clear of named tracks."""
    joint = min((berth.start for berth in edge.berths), default=edge.length) / 2
    if forward != second:
        before = [signal for signal in edge.signals if signal.at <= joint]
        return _items(edge, forward, 0, joint, before)
    after = [signal for signal in edge.signals if signal.at > joint]
    return _items(edge, forward, joint, edge.length, after)


def _items(
    edge: TrackEdge, forward: bool, start: float, end: float, signals: list[Signal]
) -> StraightWay:
    def metre(at: float) -> int:
        return round(min(max(at, start), end))

    standing: dict[int, list[WayItem]] = {}
    # Of two signals on one post, a train meets its own before it passes the back of the other.
    for signal in sorted(signals, key=lambda signal: (not signal.forward, signal.at)):
        item = WaySignal(signal, signal.forward == forward)
        standing.setdefault(metre(signal.at), []).append(item)
    cuts = {metre(start), metre(end), *standing}
    zones: list[Zone | EdgeBerth] = [*edge.speeds, *edge.gradients, *edge.radii]
    zones += edge.berths + edge.guessed_berths
    for zone in zones:
        cuts.update((metre(zone.start), metre(zone.end)))
    items = list(standing.get(min(cuts), []))
    for low, high in pairwise(sorted(cuts)):
        items.append(_stretch(edge, forward, low, high))
        items += standing.get(high, [])
    return items if forward else items[::-1]


def _stretch(edge: TrackEdge, forward: bool, low: int, high: int) -> UniformStretch:
    middle = (low + high) / 2

    def values(zones: list[Zone]) -> list[float]:
        return [zone.value for zone in zones if zone.start <= middle <= zone.end]

    speed = min((round(value) for value in values(edge.speeds) if value >= 1), default=None)
    rise, *_ = values(edge.gradients) or [0.0]
    gradient = round(rise if forward else -rise, 1) + 0.0  # never -0.0
    radius = round(min((abs(value) for value in values(edge.radii) if value), default=0))
    stretch = UniformStretch(high - low, speed, gradient, radius)
    berths = [berth for berth in edge.berths if berth.start <= middle <= berth.end]
    if berths:
        berth = min(berths, key=lambda berth: (list(Usage).index(berth.usage), not berth.sector))
        return replace(stretch, track=berth.track, usage=berth.usage, sector=berth.sector)
    for berth in edge.guessed_berths:
        if berth.start <= middle <= berth.end:
            return replace(stretch, usage=berth.usage, serial=berth.serial)
    return stretch
