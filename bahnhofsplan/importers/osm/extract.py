"""The part of an OpenStreetMap file that concerns railways, whatever its encoding."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

Tags = Mapping[str, str]
NO_TAGS: Tags = {}
NODE_KINDS = ("signal", "switch", "railway_crossing", "buffer_stop", "stop", "halt", "station")
TRAIN_TRACKS = ("rail", "narrow_gauge")
URBAN_TRACKS = ("light_rail", "subway", "tram")
PLATFORMS = ("platform", "platform_edge")
ROUTES = ("train", "light_rail")


class MapWay(NamedTuple):
    id: int
    nodes: Sequence[int]
    tags: Tags


class Member(NamedTuple):
    kind: str  # 'n', 'w' or 'r'
    id: int


class Relation(NamedTuple):
    members: Sequence[Member]
    tags: Tags


@dataclass(slots=True)
class Extract:
    places: dict[int, tuple[float, float]] = field(default_factory=dict)  # longitude, latitude
    node_tags: dict[int, Tags] = field(default_factory=dict)
    ways: dict[int, MapWay] = field(default_factory=dict)
    relations: dict[int, Relation] = field(default_factory=dict)

    def add_node(self, node: int, longitude: float, latitude: float, tags: Tags = NO_TAGS) -> None:
        if not (-180 <= longitude <= 180 and -90 <= latitude <= 90):
            raise ValueError(f"node {node} lies at latitude {latitude}, longitude {longitude}")
        self.places[node] = (longitude, latitude)
        if tags.get("railway") in NODE_KINDS or tags.get("public_transport") == "stop_position":
            self.node_tags[node] = tags

    def add_way(self, way: MapWay) -> None:
        # Overpass repeats an object without its tags when it is also a relation's member.
        if way.tags or way.id not in self.ways:
            self.ways[way.id] = way

    def add_relation(self, number: int, relation: Relation) -> None:
        if is_wanted_relation(relation.tags):
            self.relations[number] = relation

    def tracks(self, all_modes: bool) -> list[MapWay]:
        return [way for _, way in sorted(self.ways.items()) if _is_track(way.tags, all_modes)]


def is_wanted_relation(tags: Tags) -> bool:
    return (
        tags.get("route") in ROUTES
        or tags.get("public_transport") == "stop_area"
        or tags.get("railway") in PLATFORMS
    )


def _is_track(tags: Tags, all_modes: bool) -> bool:
    kind = tags.get("railway")
    # Suburban railways with a third rail, as in Berlin and Hamburg, are mapped as light rail.
    suburban = kind == "light_rail" and tags.get("electrified") == "rail"
    return kind in TRAIN_TRACKS or suburban or (all_modes and kind in URBAN_TRACKS)
