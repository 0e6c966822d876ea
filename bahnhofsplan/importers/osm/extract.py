"""The part of an OpenStreetMap file that concerns railways, whatever its encoding."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from bahnhofsplan.importers.osm.tags import NO_TAGS, NODE_KINDS, PLATFORMS, ROUTES, Tags, is_track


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

    def ids_of(self, kind: str) -> list[int]:
        return [member.id for member in self.members if member.kind == kind]


@dataclass(slots=True)
class Extract:
    """Nodes, ways and relations by their ids."""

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
        tags = relation.tags
        if (
            tags.get("route") in ROUTES
            or tags.get("public_transport") == "stop_area"
            or tags.get("railway") in PLATFORMS
        ):
            self.relations[number] = relation

    def tracks(self, all_modes: bool) -> list[MapWay]:
        return [way for _, way in sorted(self.ways.items()) if is_track(way.tags, all_modes)]

    def stop_area_names(self) -> dict[int, str]:
        """By node."""
        names = {}
        for relation in self.relations.values():
            if relation.tags.get("public_transport") == "stop_area":
                for node in relation.ids_of("n"):
                    names[node] = relation.tags.get("name", "")
        return names

    def termini(self) -> tuple[dict[int, list[str]], dict[int, list[str]]]:
        """By way, where the train routes over it lead: towards its end, and towards its start."""
        towards_end: dict[int, list[str]] = defaultdict(list)
        towards_start: dict[int, list[str]] = defaultdict(list)
        for _, relation in sorted(self.relations.items()):
            if "route" not in relation.tags:
                continue
            # A route lists its ways in order, from `from` to `to`.
            members = [self.ways.get(way) for way in relation.ids_of("w")]
            seen = set()
            for before, way, after in zip(
                [None, *members], members, [*members[1:], None], strict=False
            ):
                if way is None or not way.nodes or way.id in seen:
                    continue
                seen.add(way.id)
                first = way.nodes[0]
                last = way.nodes[-1]
                towards_end[way.id] += _leads_to(relation, before, after, last, first)
                towards_start[way.id] += _leads_to(relation, before, after, first, last)
        return towards_end, towards_start


def _leads_to(
    route: Relation, before: MapWay | None, after: MapWay | None, ahead: int, behind: int
) -> list[str]:
    """Where a route leads from a way's node `ahead`, as the ways before and after it tell."""
    keys = []
    for neighbour, its_side, other_side in ((after, "to", "from"), (before, "from", "to")):
        if neighbour and ahead in neighbour.nodes:
            keys.append(its_side)
        elif neighbour and behind in neighbour.nodes:
            keys.append(other_side)
    return [route.tags[key] for key in keys if route.tags.get(key)]
