"""The stations of an extract, grouped by name and place, and its platforms."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from bahnhofsplan.importers.network.survey import PlatformOutline, StationSite, StopPosition
from bahnhofsplan.importers.osm import tags as meaning
from bahnhofsplan.importers.osm.extract import Extract, MapWay
from bahnhofsplan.importers.osm.map_network import MapNetwork, Projection
from bahnhofsplan.importers.source import name_key, without_track

SAME_STATION = 1200  # m between nodes of one name


@dataclass(slots=True)
class MapStation:
    """A station before the map is projected, which is done around the chosen one."""

    site: StationSite
    place: tuple[float, float]  # longitude, latitude
    stops: list[int] = field(default_factory=list)  # its nodes that lie on a track

    def locate(self, tracks: MapNetwork, projection: Projection) -> None:
        """Enters in the site where the station lies."""
        self.site.centre = projection(self.place)
        for node in self.stops:
            if spot := tracks.spots.get(node):
                number = meaning.stop_track(tracks.extract.node_tags[node])
                self.site.stops.append(StopPosition(spot, number))


def find_stations(extract: Extract, tracks: list[MapWay], all_modes: bool) -> list[MapStation]:
    """From stop positions and station nodes."""
    on_track: set[int] = set()
    for way in tracks:
        on_track.update(way.nodes)
    area_names = extract.stop_area_names()
    by_name: dict[str, list[MapStation]] = {}
    for node, tags in sorted(extract.node_tags.items()):
        name = tags.get("name", "")
        if not re.search(r"[^\W\d]{2}", without_track(f" {name}")):
            name = area_names.get(node, "")
        name = without_track(name).strip()
        if not name or not meaning.is_station(tags, node in on_track, all_modes):
            continue
        namesakes = by_name.setdefault(name_key(name), [])
        station = _station_at(extract.places[node], name, namesakes)
        for key in ("railway:ref", "uic_name", "uic_ref"):
            if key in tags:
                station.site.aliases.add(tags[key])
        if node in on_track:
            station.stops.append(node)
    stations = []
    for namesakes in by_name.values():
        stations += namesakes
    repeats = Counter(station.site.name for station in stations)
    for station in stations:
        site = station.site
        if repeats[site.name] > 1:
            longitude, latitude = station.place
            site.aliases.add(site.name)
            site.name += f" ({latitude:.2f} {longitude:.2f})"
    return stations


def _station_at(place: tuple[float, float], name: str, namesakes: list[MapStation]) -> MapStation:
    """The one of `namesakes` that lies near, or a new one that is added to them."""
    metres = Projection(place)
    for station in namesakes:
        if abs(metres(station.place)) < SAME_STATION:
            return station
    namesakes.append(MapStation(StationSite(name), place))
    return namesakes[-1]


def platform_outlines(extract: Extract, projection: Projection) -> list[PlatformOutline]:
    outlines = []
    for way, tags, is_area in _platform_ways(extract):
        points = [projection(extract.places[node]) for node in way.nodes if node in extract.places]
        is_centre_line = not is_area and tags.get("railway") != "platform_edge"
        number = tags.get("ref", "")
        if len(points) > 1:
            name = number if meaning.first(number) == number else ""
            outlines.append(PlatformOutline(points, is_centre_line, name))
    return outlines


def _platform_ways(extract: Extract) -> Iterator[tuple[MapWay, meaning.Tags, bool]]:
    """Each with the platform's tags, and whether it bounds an area."""
    for _, way in sorted(extract.ways.items()):
        if way.nodes and meaning.is_train_platform(way.tags):
            yield way, way.tags, way.nodes[0] == way.nodes[-1]
    for _, relation in sorted(extract.relations.items()):
        if meaning.is_train_platform(relation.tags):
            for member in relation.ids_of("w"):
                if member in extract.ways:
                    yield extract.ways[member], relation.tags, True
