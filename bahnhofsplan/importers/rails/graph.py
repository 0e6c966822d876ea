"""Running along a network as a train would."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from bahnhofsplan.importers.network.track_network import (
    JunctionSetting,
    Network,
    Node,
    Port,
    Signal,
    TrackEdge,
)
from bahnhofsplan.importers.network.walking import ports_beyond, setting_between
from bahnhofsplan.station.layout import MAIN_SIGNALS


class Step(NamedTuple):
    edge: str
    forward: bool

    def reversed(self) -> "Step":
        return Step(self.edge, not self.forward)


class Spot(NamedTuple):
    step: Step
    offset: float  # m from where the step begins


class Sight(NamedTuple):
    """A signal or mark as a train meets it."""

    offset: float
    facing: bool
    signal: Signal

    @property
    def stops(self) -> bool:
        return self.facing and self.signal.kind in MAIN_SIGNALS


class Graph:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.edges = {edge.id: edge for edge in network.edges}
        self.leaving: dict[Port, Step] = {}
        self.signals: dict[str, tuple[TrackEdge, Signal]] = {}
        for edge in network.edges:
            self.leaving[edge.start] = Step(edge.id, True)
            self.leaving[edge.end] = Step(edge.id, False)
            self.signals.update((signal.id, (edge, signal)) for signal in edge.signals)

    def length(self, step: Step) -> float:
        return self.edges[step.edge].length

    def port_ahead(self, step: Step) -> Port:
        edge = self.edges[step.edge]
        return edge.end if step.forward else edge.start

    def ahead(self, step: Step) -> Node:
        return self.network.nodes[self.port_ahead(step).node]

    def along(self, step: Step, at: float) -> float:
        """Metres along the step from metres along its edge, and back."""
        return at if step.forward else self.length(step) - at

    def spot(self, edge: TrackEdge, signal: Signal) -> Spot:
        step = Step(edge.id, signal.forward)
        return Spot(step, self.along(step, signal.at))

    def sights(self, step: Step, offset: float = 0.0) -> list[Sight]:
        """All that lies on a step from `offset` on, in order."""
        seen = (
            Sight(self.along(step, signal.at), signal.forward == step.forward, signal)
            for signal in self.edges[step.edge].signals
        )
        return sorted((sight for sight in seen if sight.offset >= offset), key=lambda s: s.offset)

    def onward(self, step: Step) -> list[tuple[JunctionSetting, Step]]:
        """The ways through the node ahead, the straight one first."""
        port = self.port_ahead(step)
        return [
            (setting_between(port, beyond), self.leaving[beyond])
            for beyond in ports_beyond(port, self.ahead(step).kind)
            if beyond in self.leaving
        ]

    def run(
        self, start: Spot, takes: Callable[[JunctionSetting], bool] = lambda _: True
    ) -> Iterator[tuple[Spot, float]]:
        """Each step of a run, with the distance from the start to the step's beginning.

        At a junction the run takes the first way that `takes` allows, and ends if there is none.
        """
        spot, distance, seen = start, -start.offset, set()
        while spot.step not in seen:
            seen.add(spot.step)
            yield spot, distance
            distance += self.length(spot.step)
            ways = [step for setting, step in self.onward(spot.step) if takes(setting)]
            if not ways:
                return
            spot = Spot(ways[0], 0.0)


def is_straight(setting: JunctionSetting) -> bool:
    return setting.legs in ((0, 0), (1, 1))
