"""What the report says about the gaps of a map that the stages have filled."""

from bahnhofsplan.core.text import quantity
from bahnhofsplan.importers.network.track_network import Network, Purpose, Signal
from bahnhofsplan.importers.network.walking import spot_on
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.stages.line_ends import LineTrack
from bahnhofsplan.importers.stages.station_area import StationArea
from bahnhofsplan.importers.stages.track_extents import StationTrack
from bahnhofsplan.station.layout import PointKind, Usage


def report_tracks(tracks: list[StationTrack], report: ImportReport) -> None:
    unmapped = []
    for track in tracks:
        if track.usage is Usage.PLATFORM and not track.shows_platform:
            unmapped.append(track.anchor.name or "(no name)")
    nameless = sum(track.usage is not Usage.SIDING and not track.anchor.name for track in tracks)
    if unmapped:
        names = ", ".join(sorted(unmapped, key=lambda name: (len(name), name)))
        report.assumed.append(
            f"The map has no platform at track {names}: each is taken to reach from "
            "signal to signal."
        )
    if nameless:
        report.assumed.append(
            f"{quantity(nameless, 'track')} with no number in the map: numbered from the top of "
            "the plan, which may not be the timetable's numbers."
        )
    for track in tracks:
        _report_exit_signals(track, report)


def _report_exit_signals(track: StationTrack, report: ImportReport) -> None:
    where = f"Track {track.anchor.name}" if track.anchor.name else "A track with no number"
    for signal, _ in track.added_signals:
        name = f"signal {signal.name}" if signal.name else "one"
        report.assumed.append(f"{where} lacks an exit signal at one end: {name} is added.")
    for signal in track.turned_signals:
        report.assumed.append(
            f"{where} has an exit signal that faces inwards: {signal.name or 'it'} is turned."
        )
    for signal in track.revived_signals:
        report.assumed.append(
            f"{where} has only a deactivated exit signal at one end: "
            f"{signal.name or 'it'} is taken as working."
        )


def report_lines(
    network: Network, ends: list[LineTrack], unsignalled: list[LineTrack], report: ImportReport
) -> None:
    """`unsignalled` are the ends at which an entry signal was added."""

    def remark(text: str, chosen: list[LineTrack]) -> None:
        if names := ", ".join(sorted({end.line for end in chosen})):
            report.assumed.append(f"{text} line {names}.")

    remark("An entry signal is added, as the map has none, on", unsignalled)
    remark(
        "The map ends before the station's limit is known on",
        [end for end in ends if end.is_clipped],
    )
    remark(
        "Trains run in both directions on a track of",
        [end for end in ends if end.outbound is None],
    )
    remark(
        "The direction of use goes by the signals, else by right-hand running, on",
        [end for end in ends if end.is_direction_assumed],
    )
    remark(
        "The map has no next signal, so the default block section holds, on",
        [end for end in ends if end.outbound is not False and end.line not in network.blocks],
    )


def report_left_out(network: Network, area: StationArea, report: ImportReport) -> None:
    def is_near(edge: int, signal: Signal) -> bool:
        """A halt on the open line counts the signals up to the next junctions."""
        spot = spot_on(edge, signal.at)
        return area.contains(spot) or area.is_middle(spot.step)

    dark = 0
    undirected = 0
    outside = 0.0
    for index, edge in enumerate(area.graph.edges):
        outside += edge.length
        dark += sum(not signal.is_active and is_near(index, signal) for signal in edge.signals)
        undirected += sum(is_near(index, marker) for marker in edge.markers(Purpose.UNDIRECTED))
    outside -= sum(edge.length for edge in network.edges)
    if outside > 100:
        report.left_out.append(f"{outside / 1000:.1f} km of track outside the station.")
    open_ends = len(network.nodes_of(PointKind.OPEN_END))
    for number, noun, text in (
        (open_ends, "side track", "cut short; see 'open end' in the layout"),
        (dark, "signal", "tagged as deactivated"),
        (undirected, "signal", "with no railway:signal:direction"),
    ):
        if number:
            report.left_out.append(f"{quantity(number, noun)} {text}.")
