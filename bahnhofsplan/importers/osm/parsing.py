"""Reads OpenStreetMap's three encodings: PBF, XML and the JSON of the Overpass API.

osmium reads PBF. XML shares the JSON's path, as the Overpass API writes both alike: ways before
their nodes or with the coordinates inside them, and a remark if the query was cut short.
"""

import json
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from bahnhofsplan.core.errors import InputError, Place, refuse
from bahnhofsplan.formats.io.size_limits import MAX_FILE_BYTES, MAX_NESTING, MEGABYTE
from bahnhofsplan.importers.osm.extract import Extract, MapWay, Member, Relation
from bahnhofsplan.importers.osm.tags import (
    NODE_KINDS,
    PLATFORMS,
    ROUTES,
    TRAIN_TRACKS,
    URBAN_TRACKS,
)

Element = Mapping[str, Any]  # as in Overpass JSON


def read_extract(files: Iterable[Path]) -> Extract:
    """Several files add up."""
    extract = Extract()
    for file in files:
        with file.open("rb") as stream:
            head = stream.read(1024)
        if b"OSMHeader" in head[:32]:
            _read_pbf(file, extract)
            continue
        if file.stat().st_size > MAX_FILE_BYTES:
            cause = f"it is larger than the limit of {MAX_FILE_BYTES // MEGABYTE} MB"
            raise refuse(Place(str(file)), cause, "export a smaller area, or use .osm.pbf")
        is_json = head.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"{")
        elements = _json_elements(file) if is_json else _xml_elements(file)
        for element in elements:
            try:
                _add(element, extract)
            except (KeyError, TypeError, ValueError, AttributeError, OverflowError) as error:
                fault = f"has no {error}" if isinstance(error, KeyError) else "has a wrong value"
                raise _damaged(
                    file, f"{element.get('type')} {element.get('id')} {fault}"
                ) from error
    return extract


def _damaged(file: Path, detail: str, line: int = 0) -> InputError:
    cause = f"it is not whole OpenStreetMap data ({detail})"
    return refuse(Place(str(file), line), cause, "download or export it again")


def _read_pbf(file: Path, extract: Extract) -> None:
    import osmium

    kinds = (*NODE_KINDS, *TRAIN_TRACKS, *URBAN_TRACKS, *PLATFORMS)
    wanted = osmium.filter.TagFilter(
        *(("railway", kind) for kind in kinds),
        *(("route", kind) for kind in ROUTES),
        ("public_transport", "stop_position"),
        ("public_transport", "stop_area"),
    )
    source = osmium.io.File(str(file.resolve()), "pbf")
    try:
        for item in osmium.FileProcessor(source).with_locations().with_filter(wanted):
            _add_pbf_object(item, extract)
        # The outline of a platform that is mapped as a multipolygon has no tags of its own.
        outlines: set[int] = set()
        for relation in extract.relations.values():
            if relation.tags.get("railway") in PLATFORMS:
                outlines.update(relation.ids_of("w"))
        outlines -= extract.ways.keys()
        if outlines:
            only = osmium.filter.EntityFilter(osmium.osm.WAY)
            ways = osmium.FileProcessor(source).with_locations().with_filter(only)
            for item in ways.with_filter(osmium.filter.IdFilter(outlines)):
                _add_pbf_object(item, extract)
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
        raise _damaged(file, str(error)) from error


def _add_pbf_object(item: Any, extract: Extract) -> None:
    tags = dict(iter(item.tags))
    if item.is_node():
        extract.add_node(item.id, item.lon, item.lat, tags)
    elif item.is_way():
        nodes = []
        for node in item.nodes:
            number = node.ref
            nodes.append(number)
            if number not in extract.places and (location := node.location).valid():
                extract.places[number] = (location.lon, location.lat)
        extract.add_way(MapWay(item.id, nodes, tags))
    else:
        members = [Member(member.type, member.ref) for member in item.members]
        extract.add_relation(item.id, Relation(members, tags))


def _json_elements(file: Path) -> list[Element]:
    try:
        document = json.loads(file.read_bytes())
    except json.JSONDecodeError as error:
        raise _damaged(file, error.msg, error.lineno) from error
    except (ValueError, RecursionError) as error:
        raise _damaged(file, "it is no JSON text") from error
    if "error" in str(document.get("remark", "")):
        raise _damaged(file, f"the server remarks: {document['remark']}")
    elements = document.get("elements")
    if not isinstance(elements, list) or not all(isinstance(item, dict) for item in elements):
        raise _damaged(file, "'elements' is no list of objects")
    return elements


def _xml_elements(file: Path) -> Iterator[Element]:
    from defusedxml import DefusedXmlException, ElementTree

    depth = 0
    try:
        for event, item in ElementTree.iterparse(file, ("start", "end")):
            depth += 1 if event == "start" else -1
            if depth > MAX_NESTING:
                raise _damaged(file, f"it is nested deeper than {MAX_NESTING} levels")
            if event == "start":
                continue
            if item.tag == "remark" and "error" in (item.text or ""):
                raise _damaged(file, f"the server remarks: {(item.text or '').strip()}")
            if item.tag not in ("node", "way", "relation"):
                continue
            if item.get("action") != "delete" and item.get("visible") != "false":
                yield {
                    **item.attrib,
                    "type": item.tag,
                    "tags": {tag.get("k"): tag.get("v", "") for tag in item.iter("tag")},
                    "nodes": [node.get("ref") for node in item.findall("nd")],
                    "geometry": [node.attrib for node in item.findall("nd")],
                    "members": [member.attrib for member in item.iter("member")],
                }
            item.clear()
    except ElementTree.ParseError as error:
        raise _damaged(file, str(error).partition(":")[0], error.position[0]) from error
    except DefusedXmlException as error:
        raise _damaged(file, "it declares XML entities") from error
    except (LookupError, ValueError) as error:
        raise _damaged(file, "its encoding is unknown") from error


def _add(element: Element, extract: Extract) -> None:
    kind = element.get("type")
    if kind not in ("node", "way", "relation"):
        return
    number = int(element["id"])
    tags = {str(key): str(value) for key, value in element.get("tags", {}).items()}
    if kind == "node":
        extract.add_node(number, float(element["lon"]), float(element["lat"]), tags)
    elif kind == "way":
        nodes = [int(node) for node in element.get("nodes", ())]
        for node, place in zip(nodes, element.get("geometry", ()), strict=False):
            if place and "lon" in place:
                extract.add_node(node, float(place["lon"]), float(place["lat"]))
        extract.add_way(MapWay(number, nodes, tags))
    else:
        listed = element.get("members", ())
        members = [Member(member["type"][:1], int(member["ref"])) for member in listed]
        extract.add_relation(number, Relation(members, tags))
