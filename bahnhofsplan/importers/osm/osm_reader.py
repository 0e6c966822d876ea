"""Reads one station from OpenStreetMap data, and says what it had to assume."""

from collections import Counter
from collections.abc import Sequence

from bahnhofsplan.core.errors import Place, refuse
from bahnhofsplan.importers.network.plane import nearest_on
from bahnhofsplan.importers.network.track_network import Network
from bahnhofsplan.importers.osm.map_network import Post, Projection, Railway, Spot
from bahnhofsplan.importers.osm.map_stations import MapStation, find_stations
from bahnhofsplan.importers.osm.parsing import read_extract
from bahnhofsplan.importers.source import (
    ImportRequest,
    Reading,
    choose_station,
    name_key,
    station_needed,
)
from bahnhofsplan.importers.stages import (
    cutting_out as assembly,
    line_ends as lines,
    map_remarks as notes,
)
from bahnhofsplan.importers.stages.station_limits import Cut, cut_station, own_tracks, whole_railway
from bahnhofsplan.importers.stages.straightening import straighten
from bahnhofsplan.importers.stages.track_anchors import find_anchors, platform_outlines
from bahnhofsplan.importers.stages.track_extents import StationTrack, lay_tracks
from bahnhofsplan.station.layout import Usage

SMALL_FILE = 60  # branching nodes; with no --station, a file with no more is taken whole
ENTRY_DISTANCE = 200  # m from an assumed entry signal to the first switch
CREDIT = "© OpenStreetMap contributors (ODbL)"


def read(request: ImportRequest) -> Reading:
    extract = read_extract(request.files)
    ways = extract.tracks(request.all_modes)
    mapped = [extract.places[n] for way in ways for n in way.nodes if n in extract.places]
    if len(mapped) < 2:
        remedy = "export the ways tagged railway=rail together with their nodes"
        raise refuse(Place(str(request.files[0])), "it holds no railway tracks", remedy)
    stations = find_stations(extract, ways, request.all_modes)
    branches = sum(uses > 2 for uses in _degrees([way.nodes for way in ways]).values())
    own = _choose(request, stations, branches <= SMALL_FILE)
    railway = Railway(extract, ways, Projection(own.place if own else mapped[len(mapped) // 2]))
    others = [station for station in stations if station is not own]
    tracks = []
    for station in [own] if own else stations:
        tracks += _tracks(railway, station, stations, "" if own else f"{station.name} ")
    if own and not tracks:
        cause = f"no track lies at the station '{own.name}'"
        raise refuse(Place(str(request.files[0])), cause, "export the area with its tracks")
    cut, tracks = _cut(railway, tracks, others) if own else (whole_railway(railway), tracks)
    ends = lines.line_tracks(railway, cut, tracks, own, others if own else [])
    entries = [end for end in ends if _add_entry_signal(railway, end, tracks)]
    _name_assumed_signals(railway, tracks)
    name = own.name if own else request.files[0].name.partition(".")[0] or "Station"
    network = assembly.assemble(railway, cut, tracks, ends, name)
    network.credit = CREDIT
    _describe_lines(network, railway, ends)
    if own:
        straighten(network, railway, cut, tracks)
    notes.write(request.report, network, railway, cut, tracks, ends, entries)
    return Reading(network)


def _degrees(ways: list[Sequence[int]]) -> Counter[int]:
    return Counter(node for nodes in ways for node in (*nodes[1:], *nodes[:-1]))


def _choose(
    request: ImportRequest, stations: list[MapStation], is_small: bool
) -> MapStation | None:
    by_name = {station.name: station for station in stations}
    wanted = request.station or request.likely_station or None
    if wanted is None and len(stations) != 1:
        if is_small or not stations:
            return None
        raise station_needed(by_name, request.files[0])
    if wanted and (key := name_key(wanted)) not in map(name_key, by_name):
        known = [s for s in stations if key in map(name_key, s.aliases)]
        if len(known) == 1:
            return known[0]
    return by_name[choose_station(wanted, by_name, request.files[0])]


def _tracks(
    railway: Railway, own: MapStation, stations: list[MapStation], prefix: str
) -> list[StationTrack]:
    centre = railway.projection(own.place)
    others = [railway.projection(station.place) for station in stations if station is not own]
    outlines = platform_outlines(railway, centre, [p for p in others if abs(p - centre) < 2000])
    anchors = find_anchors(railway, own, outlines)
    for anchor in anchors:
        anchor.name = f"{prefix}{anchor.name}".strip()
    return lay_tracks(railway, anchors, outlines)


def _cut(
    railway: Railway, tracks: list[StationTrack], others: list[MapStation]
) -> tuple[Cut, list[StationTrack]]:
    stops = _stops(railway, others)
    own = own_tracks(railway, tracks, stops)
    strays = {post.id for track in tracks if track not in own for post, _ in track.assumed}
    for trace in railway.traces if strays else ():
        trace.posts = [post for post in trace.posts if post.id not in strays]
    cut = cut_station(railway, own, stops)
    return cut, [track for track in own if cut.keeps(railway, track.anchor.spot)]


def _stops(railway: Railway, stations: list[MapStation]) -> list[Spot]:
    """Where other stations lie on the tracks; with no stop positions, on those beside them."""
    spots = []
    for station in stations:
        spots += [railway.spots[node] for node in station.stops if node in railway.spots]
        point = railway.projection(station.place)
        if len(station.stops) < 2 and abs(point) < 5000:
            for index, trace in enumerate(railway.traces):
                if abs(trace.points[0] - point) < trace.offsets[-1] + lines.SIDE_BY_SIDE:
                    foot = nearest_on(trace.points, point)
                    if abs(foot.offset) < lines.SIDE_BY_SIDE:
                        spots.append(Spot(index, foot.along))
    return spots


def _add_entry_signal(railway: Railway, end: lines.LineTrack, tracks: list[StationTrack]) -> bool:
    """An arriving train must meet a signal before the first switch or platform."""
    if end.outbound:
        return False
    reaches = [
        railway.along(end.run, at)
        for track in tracks
        for edge, berth in track.berths
        if edge == end.run.edge
        for at in (berth.start, berth.end)
    ]
    inside = max(reaches, default=0.0)
    posts = railway.posts(end.run)
    if any(p.is_main and not leaves and inside <= at <= end.along for at, leaves, p in posts):
        return False
    along = min(inside + ENTRY_DISTANCE, max(end.along - 1, inside))
    post = Post(end.id, "", railway.along(end.run, along), not end.run.forward)
    railway.traces[end.run.edge].posts.append(post)
    return True


def _name_assumed_signals(railway: Railway, tracks: list[StationTrack]) -> None:
    """As in Germany: N and P with the track's number, for the two directions."""
    axis = None
    taken = {
        post.name
        for trace in railway.traces
        for post in trace.posts
        if abs(trace.point(post.at)) < 1000
    }
    for track in tracks:
        trace = railway.traces[track.anchor.spot.edge]
        middle = trace.point(track.anchor.spot.at)
        axis = axis or trace.heading(track.anchor.spot.at)
        for post, point in track.assumed:
            if track.name and track.usage is not Usage.SIDING:
                letters = "NP" if ((point - middle) / axis).real > 0 else "PN"
                names = (letter + track.name for letter in letters)
                post.name = next((name for name in names if name not in taken), "")
                taken.add(post.name)


def _describe_lines(network: Network, railway: Railway, ends: list[lines.LineTrack]) -> None:
    for end in ends:
        network.distances[end.id] = end.distances
        for outbound, found in ((True, network.blocks), (False, network.inbound_blocks)):
            if end.outbound in (None, outbound) and (
                blocks := lines.blocks(railway, end, outbound)
            ):
                found[end.line] = max(blocks, found.get(end.line, ()))
