"""What the report says about a station that was read from the map."""

from bahnhofsplan.core.text import quantity
from bahnhofsplan.importers.network.track_network import Network
from bahnhofsplan.importers.osm.map_network import Railway, Spot
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.stages import cutting_out as assembly
from bahnhofsplan.importers.stages.line_ends import LineTrack
from bahnhofsplan.importers.stages.station_limits import Cut
from bahnhofsplan.importers.stages.track_extents import StationTrack
from bahnhofsplan.station.layout import PointKind, Usage

_DOUBTS = {
    "single slip": "The map does not say on which side a single slip has its curve. These are "
    "written as double slips, which allows one move too many at each",
    "untagged slip": "Switches with four legs and no type are taken as double slips",
    "untagged crossing": "Tracks that cross at an untagged node are taken as plain crossings",
}


def write(
    report: ImportReport,
    network: Network,
    railway: Railway,
    cut: Cut,
    tracks: list[StationTrack],
    ends: list[LineTrack],
    entries: list[LineTrack],
) -> None:
    report.took.append(f"Map data {network.credit}.")
    _tracks(report, tracks)
    _lines(report, network, ends, entries)
    for doubt, text in _DOUBTS.items():
        nodes = [
            node
            for key, node in network.nodes.items()
            if railway.junctions.doubts.get(key) == doubt
        ]
        if nodes:
            names = ", ".join(node.name or f"map node {node.id}" for node in nodes)
            report.assumed.append(f"{text}: {names}.")
    report.assumed += [
        "A switch lies normal (+) along the running line, else along its straight leg.",
        f"Side tracks with no speed allow {assembly.SIDE_TRACK_SPEED} km/h, yard tracks "
        f"{assembly.YARD_SPEED} km/h; track with no incline is level.",
        "The map has no interlocking table: routes, overlaps and flank protection follow from the "
        "layout, and the interlocking is electronic.",
    ]
    _left_out(report, network, railway, cut)


def _listed(names: list[str]) -> str:
    return ", ".join(sorted((name or "(no name)" for name in names), key=lambda n: (len(n), n)))


def _tracks(report: ImportReport, tracks: list[StationTrack]) -> None:
    platforms = [track for track in tracks if track.usage is Usage.PLATFORM]
    if unmapped := [track.name for track in platforms if not track.has_mapped_platform]:
        report.assumed.append(
            f"The map has no platform at track {_listed(unmapped)}: each is taken to reach from "
            "signal to signal."
        )
    if nameless := sum(not track.name for track in tracks if track.usage is not Usage.SIDING):
        report.assumed.append(
            f"{quantity(nameless, 'track')} with no number in the map: numbered from the top of "
            "the plan, which may not be the timetable's numbers."
        )
    for track in tracks:
        where = f"Track {track.name}" if track.name else "A track with no number"
        for post, _ in track.assumed:
            name = f"signal {post.name}" if post.name else "one"
            report.assumed.append(f"{where} lacks an exit signal at one end: {name} is added.")
        for post in track.turned:
            report.assumed.append(
                f"{where} has an exit signal that faces inwards: {post.name or 'it'} is turned."
            )
        for post in track.revived:
            report.assumed.append(
                f"{where} has only a deactivated exit signal at one end: "
                f"{post.name or 'it'} is taken as working."
            )


def _lines(
    report: ImportReport, network: Network, ends: list[LineTrack], entries: list[LineTrack]
) -> None:
    def names(chosen: list[LineTrack]) -> str:
        return ", ".join(sorted({end.line for end in chosen}))

    no_blocks = [e for e in ends if e.outbound is not False and e.line not in network.blocks]
    for chosen, text in (
        (entries, "An entry signal is added, as the map has none, on"),
        ([e for e in ends if e.is_clipped], "The map ends before the station's limit is known on"),
        ([e for e in ends if e.outbound is None], "Trains run in both directions on a track of"),
        (
            [end for end in ends if end.direction_assumed],
            "The direction of use goes by the signals, else by right-hand running, on",
        ),
        (no_blocks, "The map has no next signal, so the default block section holds, on"),
    ):
        if chosen:
            report.assumed.append(f"{text} line {names(chosen)}.")


def _left_out(report: ImportReport, network: Network, railway: Railway, cut: Cut) -> None:
    edges = sorted(cut.whole | {run.edge for run in cut.parts})
    dark = sum(
        not post.active and cut.keeps(railway, Spot(edge, post.at))
        for edge in edges
        for post in railway.traces[edge].posts
    )
    undirected = sum(cut.keeps(railway, spot) for spot in railway.undirected_signals)
    open_ends = sum(node.kind is PointKind.OPEN_END for node in network.nodes.values())
    outside = sum(e.length for e in railway.network.edges) - sum(e.length for e in network.edges)
    if outside > 100:
        report.left_out.append(f"{outside / 1000:.1f} km of track outside the station.")
    for number, noun, text in (
        (open_ends, "side track", "cut short; see 'open end' in the layout"),
        (dark, "signal", "tagged as deactivated"),
        (undirected, "signal", "with no railway:signal:direction"),
    ):
        if number:
            report.left_out.append(f"{quantity(number, noun)} {text}.")
    report.left_out.append(
        "Distant signals, boards, shunting signals along platforms, and disused and tram tracks."
    )
