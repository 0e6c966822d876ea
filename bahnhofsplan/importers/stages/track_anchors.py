"""Finds the station's tracks: through its stop positions, along its platforms, and beside them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from bahnhofsplan.importers.network.plane import nearest_on
from bahnhofsplan.importers.osm import tags as meaning
from bahnhofsplan.importers.osm.extract import PLATFORMS, Extract, Tags
from bahnhofsplan.importers.osm.map_network import Railway, Spot
from bahnhofsplan.importers.osm.map_stations import MapStation
from bahnhofsplan.station.layout import Usage

STATION_RADIUS = 350  # m from the station's node to the nearest corner of its platforms
BESIDE_AREA = 3.0  # m from a track's centre line to a platform's outline
BESIDE_LINE = 6.0  # the same where the platform is mapped as its own centre line
SHORTEST_PLATFORM = 30  # m
TRACK_SPACING = 25  # m; a wider gap ends the bundle of the station's tracks
BRUSHING = 0.35  # of the length along the platform's longest side
SAMPLE = 5  # m


@dataclass(slots=True)
class Anchor:
    """A spot on one of the station's tracks."""

    spot: Spot
    usage: Usage
    name: str = ""


@dataclass(frozen=True, slots=True)
class Outline:
    points: list[complex]
    margin: float
    tags: Tags

    def touches(self, point: complex) -> bool:
        return abs(nearest_on(self.points, point).offset) <= self.margin


def platform_outlines(railway: Railway, centre: complex, others: list[complex]) -> list[Outline]:
    """The platforms that lie nearer to this station than to any other."""
    outlines = []
    for nodes, tags, is_area in _platform_ways(railway.extract):
        places = railway.extract.places
        points = [railway.projection(places[node]) for node in nodes if node in places]
        if len(points) < 2 or abs(points[0] - centre) > 4 * STATION_RADIUS:
            continue
        distance = abs(nearest_on(points, centre).point - centre)
        nearer = any(abs(nearest_on(points, other).point - other) < distance for other in others)
        if distance < STATION_RADIUS and not nearer:
            is_edge = is_area or tags.get("railway") == "platform_edge"
            outlines.append(Outline(points, BESIDE_AREA if is_edge else BESIDE_LINE, tags))
    return outlines


def _platform_ways(extract: Extract) -> Iterator[tuple[list[int], Tags, bool]]:
    def for_trains(tags: Tags) -> bool:
        other = any(tags.get(mode) == "yes" for mode in ("tram", "bus", "subway"))
        return tags.get("railway") in PLATFORMS and tags.get("train", "no" if other else "") != "no"

    for _, way in sorted(extract.ways.items()):
        if way.nodes and for_trains(way.tags):
            yield list(way.nodes), way.tags, way.nodes[0] == way.nodes[-1]
    for _, relation in sorted(extract.relations.items()):
        if for_trains(relation.tags):
            for member in relation.members:
                if member.kind == "w" and member.id in extract.ways:
                    yield list(extract.ways[member.id].nodes), relation.tags, True


def find_anchors(railway: Railway, station: MapStation, outlines: list[Outline]) -> list[Anchor]:
    """Stop positions first; an anchor on a track that an earlier one has named is ignored later."""
    centre = railway.projection(station.place)
    nearby = [
        index
        for index, trace in enumerate(railway.traces)
        if abs(trace.points[0] - centre) < trace.offsets[-1] + 2 * STATION_RADIUS
    ]
    anchors = []
    for node in station.stops:
        if spot := railway.spots.get(node):
            tags = railway.extract.node_tags[node]
            # Elsewhere than in Germany, `ref` is often the station's own code.
            ref = tags.get("ref", "") if re.fullmatch(r"\d{1,3} ?\w?", tags.get("ref", "")) else ""
            name = tags.get("local_ref") or ref or _track_ref(railway, spot)
            anchors.append(Anchor(spot, Usage.PLATFORM, meaning.first(name)))
    for outline in outlines:
        anchors += _beside(railway, outline, nearby)
    is_known = bool(outlines) or len(anchors) > 1
    for spot in _cross_section(railway, anchors, centre, nearby):
        trace = railway.traces[spot.edge]
        is_siding = meaning.is_yard(trace.tags(spot.at)) and not any(p.is_main for p in trace.posts)
        usage = Usage.SIDING if is_siding else Usage.TRACK if is_known else Usage.PLATFORM
        anchors.append(Anchor(spot, usage, _track_ref(railway, spot)))
    return anchors


def _track_ref(railway: Railway, spot: Spot) -> str:
    return meaning.first(railway.traces[spot.edge].tags(spot.at).get("railway:track_ref", ""))


def _beside(railway: Railway, outline: Outline, edges: list[int]) -> list[Anchor]:
    middle = sum(outline.points) / len(outline.points)
    radius = max(abs(point - middle) for point in outline.points) + outline.margin
    found = []
    for index in edges:
        trace = railway.traces[index]
        samples = [
            at
            for at in range(0, int(trace.offsets[-1]), 3 * SAMPLE)
            if abs(trace.point(at) - middle) < radius and outline.touches(trace.point(at))
        ]
        if len(samples) * 3 * SAMPLE > SHORTEST_PLATFORM:
            found.append((-len(samples), Spot(index, samples[len(samples) // 2])))
    # A track that only brushes the platform's tip is not served by it.
    found = [(minus, spot) for minus, spot in found if minus <= min(found)[0] * BRUSHING]
    ref = outline.tags.get("ref", "")
    only = ref if len(found) == 1 and meaning.first(ref) == ref else ""
    return [
        Anchor(spot, Usage.PLATFORM, only or _track_ref(railway, spot)) for _, spot in sorted(found)
    ]


def _cross_section(
    railway: Railway, anchors: list[Anchor], centre: complex, edges: list[int]
) -> list[Spot]:
    """Where the tracks that lie side by side with the platforms cross the station's middle."""
    if anchors:
        points = [railway.traces[edge].point(at) for edge, at in (a.spot for a in anchors)]
        centre = sum(points) / len(points)
        edges_near = [anchor.spot.edge for anchor in anchors]
    else:
        points, edges_near = [], edges
    feet = [(nearest_on(railway.traces[edge].points, centre), edge) for edge in edges_near]
    if not feet:
        return []
    foot, edge = min(feet, key=lambda item: abs(item[0].point - centre))
    if abs(foot.point - centre) > STATION_RADIUS:
        return []
    axis = railway.traces[edge].heading(foot.along)
    crossings = []
    for index in edges:
        trace = railway.traces[index]
        local = [(point - foot.point) / axis for point in trace.points]
        for (a, b), at in zip(pairwise(local), trace.offsets, strict=False):
            if (a.real <= 0) != (b.real <= 0) and abs((b - a).imag) < abs((b - a).real) / 3:
                share = a.real / (a.real - b.real)
                crossings.append(((a + (b - a) * share).imag, Spot(index, at + abs(b - a) * share)))
    known = [0.0, *(((point - foot.point) / axis).imag for point in points)]
    spots = []
    for offset, spot in sorted(crossings, key=lambda crossing: abs(crossing[0])):
        if any(abs(offset - other) < TRACK_SPACING for other in known):
            known.append(offset)
            spots.append(spot)
    return spots
