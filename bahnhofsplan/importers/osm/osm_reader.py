"""Reads OpenStreetMap data as a survey, and says what its tags left open."""

from collections import Counter

from bahnhofsplan.core.errors import Place, refuse
from bahnhofsplan.importers.network.survey import Survey
from bahnhofsplan.importers.network.track_network import Network
from bahnhofsplan.importers.osm.extract import MapWay
from bahnhofsplan.importers.osm.junctions import Doubt
from bahnhofsplan.importers.osm.map_network import MapNetwork, Projection
from bahnhofsplan.importers.osm.map_stations import find_stations, platform_outlines
from bahnhofsplan.importers.osm.parsing import read_extract
from bahnhofsplan.importers.osm.tags import SIDE_TRACK_SPEED, YARD_SPEED
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.source import ImportRequest, Reading
from bahnhofsplan.importers.stages.measures import WHOLE_MAP_JUNCTIONS
from bahnhofsplan.importers.stages.pipeline import choose_site, station_network

CREDIT = "© OpenStreetMap contributors (ODbL)"


def read(request: ImportRequest) -> Reading:
    file = request.files[0]
    extract = read_extract(request.files)
    ways = extract.tracks(request.all_modes)
    mapped = []
    for way in ways:
        mapped += [extract.places[node] for node in way.nodes if node in extract.places]
    if len(mapped) < 2:
        remedy = "export the ways tagged railway=rail together with their nodes"
        raise refuse(Place(str(file)), "it holds no railway tracks", remedy)
    stations = find_stations(extract, ways, request.all_modes)
    places = {station.site: station.place for station in stations}
    wanted = request.station or request.likely_station or None
    is_small = _count_junctions(ways) <= WHOLE_MAP_JUNCTIONS
    site = choose_site(list(places), wanted, file, is_small=is_small)

    projection = Projection(places[site] if site else mapped[len(mapped) // 2])
    tracks = MapNetwork(extract, ways, projection)
    tracks.network.name = file.name.partition(".")[0] or "Station"
    tracks.network.credit = CREDIT
    for station in stations:
        station.locate(tracks, projection)
    outlines = platform_outlines(extract, projection)
    survey = Survey(Place(str(file)), tracks.network, list(places), outlines)
    network = station_network(survey, site, request.report)
    _report(network, tracks.junctions.doubts, request.report)
    return Reading(network)


def _count_junctions(ways: list[MapWay]) -> int:
    legs: Counter[int] = Counter()
    for way in ways:
        legs.update(way.nodes[1:])
        legs.update(way.nodes[:-1])
    return sum(number > 2 for number in legs.values())


def _report(network: Network, doubts: dict[str, Doubt], report: ImportReport) -> None:
    report.took.append(f"Map data {CREDIT}.")
    for doubt in Doubt:
        names = []
        for node in network.nodes.values():
            if doubts.get(node.id) is doubt:
                names.append(node.name or f"map node {node.id}")
        if names:
            report.assumed.append(f"{doubt.value}: {', '.join(names)}.")
    report.assumed += [
        "A switch lies normal (+) along the running line, else along its straight leg.",
        f"Side tracks with no speed allow {SIDE_TRACK_SPEED} km/h, yard tracks "
        f"{YARD_SPEED} km/h; track with no incline is level.",
        "The map has no interlocking table: routes, overlaps and flank protection follow from the "
        "layout, and the interlocking is electronic.",
    ]
    report.left_out.append(
        "Distant signals, boards, shunting signals along platforms, and disused and tram tracks."
    )
