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
from bahnhofsplan.importers.network.walking import Run, Tracks, ports_beyond
from bahnhofsplan.importers.writing.orientation import Orientation
from bahnhofsplan.station.layout import PointKind, Usage


@dataclass(frozen=True, slots=True)
class WayStretch:
    """Track that is the same all along."""

    length: int
    speed: float | None = None
    gradient: float = 0.0
    radius: float = 0.0
    track: str = ""
    usage: Usage | None = None
    sector: str = ""


@dataclass(frozen=True, slots=True)
class NodeMark:
    node: Node
    leg: int = 0  # on its left side


@dataclass(frozen=True, slots=True)
class SignalMark:
    signal: Signal
    rightward: bool


Item = WayStretch | NodeMark | SignalMark
StraightWay = list[Item]


def find_ways(tracks: Tracks, orientation: Orientation) -> list[StraightWay]:
    return _WayFinder(tracks, orientation).ways()


def merged(way: Iterable[Item]) -> StraightWay:
    """Joins neighbouring stretches that do not differ."""
    result: StraightWay = []
    for item in way:
        last = result[-1] if result else None
        if (
            isinstance(item, WayStretch)
            and isinstance(last, WayStretch)
            and replace(last, length=item.length) == item
        ):
            result[-1] = replace(last, length=last.length + item.length)
        else:
            result.append(item)
    return result


class _WayFinder:
    def __init__(self, tracks: Tracks, orientation: Orientation) -> None:
        self.tracks = tracks
        self.orientation = orientation
        self.nodes = tracks.network.nodes
        self.numbers = count(1)
        self.joints: dict[int, Node] = {}  # by edge
        self.done: set[Port] = set()

    def ways(self) -> list[StraightWay]:
        ports = [port for port in self.tracks.leaving if self.orientation.points_right(port)]
        ways = [self._follow([self._mark(p)], p) for p in ports if self._through(p) is None]
        for port, run in self.tracks.leaving.items():
            if not any(map(self.orientation.points_right, (port, self.tracks.ahead(run)))):
                ways.append(self._from_joint(run.reversed()))
        # What is left are rings: each is cut open at a joint.
        for port in ports:
            if port not in self.done:
                self.done.add(port)
                self._joint(self.tracks.leaving[port])
                ways.append(self._from_joint(self.tracks.leaving[port]))
        return [merged(way) for way in ways]

    def _through(self, port: Port) -> Port | None:
        """The port that lies straight across the node."""
        kind = self.nodes[port.node].kind
        if kind is PointKind.SWITCH and port.leg:
            return None
        return next(iter(ports_beyond(port, kind)), None)

    def _mark(self, port: Port) -> NodeMark:
        return NodeMark(self.nodes[port.node], port.leg)

    def _joint(self, run: Run) -> NodeMark:
        if run.edge not in self.joints:
            name = f"J{next(self.numbers)}"
            self.joints[run.edge] = Node(f"joint {name}", PointKind.JOINT, name)
        return NodeMark(self.joints[run.edge])

    def _from_joint(self, run: Run) -> StraightWay:
        way: StraightWay = [
            self._joint(run),
            *_half(self.tracks.edge(run), run.forward, second=True),
        ]
        port = self._arrive(way, run)
        return way if port is None else self._follow(way, port)

    def _arrive(self, way: StraightWay, run: Run) -> Port | None:
        port = self.tracks.ahead(run)
        if self.nodes[port.node].kind is not PointKind.JOINT:
            way.append(self._mark(port))
        return self._through(port)

    def _follow(self, way: StraightWay, start: Port) -> StraightWay:
        port: Port | None = start
        while port is not None:
            self.done.add(port)
            run = self.tracks.leaving[port]
            edge = self.tracks.edge(run)
            if run.edge in self.joints or self.orientation.points_right(self.tracks.ahead(run)):
                return [*way, *_half(edge, run.forward, second=False), self._joint(run)]
            way += _items(edge, run.forward, 0, edge.length, edge.signals)
            port = self._arrive(way, run)
        return way


def _half(edge: TrackEdge, forward: bool, *, second: bool) -> StraightWay:
    """The part of an edge on one side of its joint, which keeps clear of named tracks."""
    berths = edge.berths
    joint = min(berth.start for berth in berths) / 2 if berths else edge.length / 2
    if forward != second:
        return _items(edge, forward, 0, joint, [s for s in edge.signals if s.at <= joint])
    return _items(edge, forward, joint, edge.length, [s for s in edge.signals if s.at > joint])


def _items(
    edge: TrackEdge, forward: bool, start: float, end: float, signals: list[Signal]
) -> StraightWay:
    def metre(at: float) -> int:
        return round(min(max(at, start), end))

    standing: dict[int, list[Signal]] = {}
    # Of two signals on one post, a train meets its own before it passes the back of the other.
    for signal in sorted(signals, key=lambda signal: (not signal.forward, signal.at)):
        standing.setdefault(metre(signal.at), []).append(signal)
    zones: list[Zone | EdgeBerth] = [*edge.speeds, *edge.gradients, *edge.radii, *edge.berths]
    limits = (at for zone in zones for at in (zone.start, zone.end))
    cuts = sorted({*map(metre, (start, end, *limits)), *standing})
    items: StraightWay = [SignalMark(s, s.forward == forward) for s in standing.get(cuts[0], [])]
    for low, high in pairwise(cuts):
        items.append(_stretch(edge, forward, low, high))
        items += [SignalMark(s, s.forward == forward) for s in standing.get(high, [])]
    return items if forward else items[::-1]


def _stretch(edge: TrackEdge, forward: bool, low: int, high: int) -> WayStretch:
    middle = (low + high) / 2

    def values(zones: list[Zone]) -> list[float]:
        return [zone.value for zone in zones if zone.start <= middle <= zone.end]

    speed = min((round(v) for v in values(edge.speeds) if v >= 1), default=None)
    gradient = round(next(iter(values(edge.gradients)), 0.0) * (1 if forward else -1), 1)
    radius = round(min((abs(value) for value in values(edge.radii) if value), default=0))
    stretch = WayStretch(high - low, speed, gradient + 0.0, radius)
    berths = [berth for berth in edge.berths if berth.start <= middle <= berth.end]
    if not berths:
        return stretch
    berth = min(berths, key=lambda berth: (list(Usage).index(berth.usage), not berth.sector))
    return replace(stretch, track=berth.track, usage=berth.usage, sector=berth.sector)
