"""A network as the station file sees it: named items on ways, from top to bottom."""

from dataclasses import dataclass
from itertools import chain

from bahnhofsplan.core.text import quantity
from bahnhofsplan.importers.network.track_network import Network, Node
from bahnhofsplan.importers.network.walking import TrackGraph
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.writing.orientation import Orientation, close_loose_ends, orient
from bahnhofsplan.importers.writing.safe_names import clean, unique_names
from bahnhofsplan.importers.writing.stacking import stack
from bahnhofsplan.importers.writing.straight_ways import (
    StraightWay,
    WayItem,
    find_ways,
    merged,
    nodes_on,
    signals_on,
)
from bahnhofsplan.importers.writing.track_names import settle_names
from bahnhofsplan.station.layout import JUNCTIONS, PointKind


@dataclass(frozen=True, slots=True)
class ArrangedNetwork:
    """A station's network with a left and a right, a top and a bottom, and a name for all."""

    graph: TrackGraph
    orientation: Orientation
    ways: list[StraightWay]
    junctions: dict[str, str]  # names by id, from left to right
    signals: dict[str, str]  # names by id
    lines: dict[str, str]  # names by the source's name

    @property
    def network(self) -> Network:
        return self.graph.network

    def items(self) -> list[WayItem]:
        """Those of all ways."""
        return list(chain.from_iterable(self.ways))

    def line_of(self, end: Node) -> str:
        return self.lines[end.name or end.id]


def arrange(network: Network, report: ImportReport) -> ArrangedNetwork:
    if closed := close_loose_ends(network):
        report.assumed.append(
            f"{quantity(closed, 'leg')} that the source leaves loose: an open end."
        )
    graph = TrackGraph(network)
    orientation = orient(network)
    ways = stack(find_ways(graph, orientation), orientation)
    settle_names(ways, report)
    nodes = sorted(network.nodes_of(*JUNCTIONS), key=lambda node: orientation.along[node.id])
    junctions = {node.id: node.name for node in nodes}
    signals = {}
    lines = {}
    for way in ways:
        for signal in signals_on(way):
            # A route is named 'A-N2/2' after its signals.
            signals[signal.id] = signal.name.replace("-", "_").replace("/", "_")
        for item in nodes_on(way):
            if item.node.kind is PointKind.LINE:
                lines[item.node.name or item.node.id] = item.node.name
    return ArrangedNetwork(
        graph,
        orientation,
        [merged(way) for way in ways],
        _named(junctions, "W", "switch", report),
        _named(signals, "X", "signal", report),
        _named(lines, "L", "line", report),
    )


def _named(wishes: dict[str, str], prefix: str, noun: str, report: ImportReport) -> dict[str, str]:
    names = unique_names(wishes, prefix)
    made = []
    twins = []
    for key, wish in wishes.items():
        if not clean(wish):
            made.append(names[key])
        elif clean(wish) != names[key]:
            twins.append(names[key])
    if made:
        shown = made[0] if len(made) == 1 else f"{made[0]} to {made[-1]}"
        report.assumed.append(f"Names for {quantity(len(made), noun)} with none: {shown}.")
    if twins:
        report.assumed.append(f"Numbered, as another {noun} has the name: {', '.join(twins)}.")
    return names
