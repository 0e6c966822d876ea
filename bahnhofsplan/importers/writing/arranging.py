"""A network as the station file sees it: named items on ways, from top to bottom."""

from dataclasses import dataclass

from bahnhofsplan.core.text import quantity
from bahnhofsplan.importers.network.track_network import Network, Node, Signal
from bahnhofsplan.importers.network.walking import Tracks
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.writing.orientation import Orientation, close_loose_ends, orient
from bahnhofsplan.importers.writing.safe_names import clean, unique_names
from bahnhofsplan.importers.writing.stacking import stack
from bahnhofsplan.importers.writing.straight_ways import (
    NodeMark,
    SignalMark,
    StraightWay,
    find_ways,
    merged,
)
from bahnhofsplan.importers.writing.track_names import name_tracks
from bahnhofsplan.station.layout import JUNCTIONS, PointKind


@dataclass(frozen=True, slots=True)
class ArrangedNetwork:
    tracks: Tracks
    orientation: Orientation
    ways: list[StraightWay]
    junctions: dict[str, str]  # names by id, from left to right
    signals: dict[str, str]  # names by id
    lines: dict[str, str]  # names by the source's name

    @property
    def network(self) -> Network:
        return self.tracks.network

    def line_of(self, end: Node) -> str:
        return self.lines[end.name or end.id]

    def junction_key(self, node: Node) -> str:
        word = "crossing" if node.kind is PointKind.CROSSING else "switch"
        return f"{word} {self.junctions[node.id]}"


def arrange(network: Network, report: ImportReport) -> ArrangedNetwork:
    if closed := close_loose_ends(network):
        report.assumed.append(
            f"{quantity(closed, 'leg')} that the source leaves loose: an open end."
        )
    tracks = Tracks(network)
    orientation = orient(network)
    ways = stack(find_ways(tracks, orientation), orientation)
    name_tracks(ways, report)
    nodes = sorted(network.nodes.values(), key=lambda node: orientation.along[node.id])
    junctions = {node.id: node.name for node in nodes if node.kind in JUNCTIONS}
    signals = {
        item.signal.id: _signal_wish(item.signal)
        for way in ways
        for item in way
        if isinstance(item, SignalMark)
    }
    ends = (item.node for way in ways for item in way if isinstance(item, NodeMark))
    lines = {end.name or end.id: end.name for end in ends if end.kind is PointKind.LINE}
    return ArrangedNetwork(
        tracks,
        orientation,
        [merged(way) for way in ways],
        _named(junctions, "W", "switch", report),
        _named(signals, "X", "signal", report),
        _named(lines, "L", "line", report),
    )


def _signal_wish(signal: Signal) -> str:
    # A route is named 'A-N2/2' after its signals.
    return signal.name.replace("-", "_").replace("/", "_")


def _named(wishes: dict[str, str], prefix: str, noun: str, report: ImportReport) -> dict[str, str]:
    names = unique_names(wishes, prefix)
    if made := [names[key] for key, wish in wishes.items() if not clean(wish)]:
        shown = made[0] if len(made) == 1 else f"{made[0]} to {made[-1]}"
        report.assumed.append(f"Names for {quantity(len(made), noun)} with none: {shown}.")
    if twins := [names[key] for key, wish in wishes.items() if clean(wish) not in ("", names[key])]:
        report.assumed.append(f"Numbered, as another {noun} has the name: {', '.join(twins)}.")
    return names
