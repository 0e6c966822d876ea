"""What the report says about the gaps of a map that the stages have filled."""

from bahnhofsplan.core.text import quantity
from bahnhofsplan.importers.network.track_network import Network, Purpose
from bahnhofsplan.importers.network.walking import spot_on
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.stages.line_ends import LineTrack
from bahnhofsplan.importers.stages.station_area import StationArea
from bahnhofsplan.importers.stages.track_extents import StationTrack
from bahnhofsplan.station.layout import PointKind, Usage


def report_tracks(tracks: list[StationTrack], report: ImportReport) -> None:
    has_several_stations = len({track.anchor.station for track in tracks}) > 1
    titles = {}
    unmapped = []
    for track in tracks:
        titles[track] = track.anchor.name
        if has_several_stations:
            titles[track] = f"{track.anchor.station} {track.anchor.name}".strip()
        if track.usage is Usage.PLATFORM and not track.shows_platform:
            unmapped.append(titles[track] or "(no name)")
    nameless = sum(track.usage is not Usage.SIDING and not titles[track] for track in tracks)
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
        _report_exit_signals(track, titles[track], report)


def _report_exit_signals(track: StationTrack, title: str, report: ImportReport) -> None:
    where = f"Track {title}" if title else "A track with no number"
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
    dark = 0
    undirected = 0
    outside = 0.0
    for index, edge in enumerate(area.graph.edges):
        outside += edge.length
        for signal in edge.signals:
            if not signal.is_active and area.contains(spot_on(index, signal.at)):
                dark += 1
    for edge in network.edges:
        outside -= edge.length
        undirected += len(edge.markers(Purpose.UNDIRECTED))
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
