"""The stations of an extract: stop positions and station nodes, grouped by name and place."""

import re
from collections import Counter
from dataclasses import dataclass, field

from bahnhofsplan.importers.osm.extract import Extract, MapWay, Tags
from bahnhofsplan.importers.osm.map_network import Projection
from bahnhofsplan.importers.source import name_key, without_track

SAME_STATION = 1200  # m between nodes of one name
_OTHER_MODES = ("subway", "light_rail", "tram", "miniature", "funicular", "monorail")


@dataclass(slots=True)
class MapStation:
    name: str
    place: tuple[float, float]  # longitude, latitude
    stops: list[int] = field(default_factory=list)  # its nodes that lie on a track
    aliases: set[str] = field(default_factory=set)


def find_stations(extract: Extract, tracks: list[MapWay], all_modes: bool) -> list[MapStation]:
    on_track = {node for way in tracks for node in way.nodes}
    area_names = {
        member.id: relation.tags.get("name", "")
        for relation in extract.relations.values()
        if relation.tags.get("public_transport") == "stop_area"
        for member in relation.members
        if member.kind == "n"
    }
    groups: dict[str, list[MapStation]] = {}
    for node, tags in sorted(extract.node_tags.items()):
        name = tags.get("name", "")
        if not re.search(r"[^\W\d]{2}", without_track(f" {name}")):
            name = area_names.get(node, "")
        name = without_track(name).strip()
        if not name or not _is_station(tags, node in on_track, all_modes):
            continue
        place = extract.places[node]
        namesakes = groups.setdefault(name_key(name), [])
        metres = Projection(place)
        station = next((s for s in namesakes if abs(metres(s.place)) < SAME_STATION), None)
        if station is None:
            namesakes.append(station := MapStation(name, place))
        station.aliases.update(tags[k] for k in ("railway:ref", "uic_name", "uic_ref") if k in tags)
        if node in on_track:
            station.stops.append(node)
    stations = [station for namesakes in groups.values() for station in namesakes]
    repeats = Counter(station.name for station in stations)
    for station in stations:
        if repeats[station.name] > 1:
            station.aliases.add(station.name)
            station.name += f" ({station.place[1]:.2f} {station.place[0]:.2f})"
    return stations


def _is_station(tags: Tags, on_track: bool, all_modes: bool) -> bool:
    if tags.get("railway") in ("station", "halt"):
        other = tags.get("station") in _OTHER_MODES and tags.get("train") != "yes"
        return all_modes or not other or (on_track and tags.get("station") != "miniature")
    is_stop = tags.get("railway") == "stop" or tags.get("public_transport") == "stop_position"
    return is_stop and on_track
