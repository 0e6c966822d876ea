"""A station from a program's own mapping, which has the keys of station.yaml."""

from collections.abc import Mapping
from dataclasses import fields, replace
from os import PathLike
from pathlib import Path

from bahnhofsplan.core.errors import Place, refuse
from bahnhofsplan.formats.io.located import LocatedDict
from bahnhofsplan.formats.io.size_limits import MAX_NESTING
from bahnhofsplan.formats.sources.plan_reader import read_station
from bahnhofsplan.formats.sources.python_values import document_of, locate_files
from bahnhofsplan.formats.sources.station_source import (
    CodeSource,
    FolderSource,
    MadeStation,
    StationSource,
    source_of,
)
from bahnhofsplan.formats.station.station_file import route_table_path, station_from_document
from bahnhofsplan.formats.station.variant_file import apply_variant
from bahnhofsplan.formats.yaml.templates import Templates
from bahnhofsplan.formats.yaml.yaml_document import Document, check_format
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.station.staff import Box
from bahnhofsplan.station.station import Station

_UNNAMED_VARIANT = "variant"


def station_from_mapping(
    mapping: Mapping[str, object],
    shunting: Mapping[str, object] | None = None,
    folder: Path | None = None,
    *,
    strict: bool = True,
) -> Station:
    """`shunting` has the keys of shunting.yaml. Files that the mapping names lie in `folder`."""
    if folder and not folder.is_dir():
        raise refuse(Place(str(folder)), "there is no such folder", "check the name")
    source = _source(mapping, folder and folder.absolute(), 0)
    if shunting is not None:
        source = replace(source, own_shunting=document_of(shunting, "shunting"))
    station = read_station(source, strict=strict)
    values = {field.name: getattr(station, field.name) for field in fields(Station)}
    return MadeStation(**values, source=source)


def usual_box(interlocking: str) -> Box:
    """A signal box of this kind, with the shipped time elements and chains of actions."""
    document = document_of({"name": "line", "interlocking": interlocking}, "station")
    (box,) = station_from_document(document, Templates()).boxes.values()
    return box


def _source(mapping: Mapping[str, object], folder: Path | None, depth: int) -> CodeSource:
    keys = {key: value for key, value in mapping.items() if key != "base"}
    base = mapping.get("base")
    label = "station" if base is None else _variant_label(mapping)
    document = document_of(keys, label)
    locate_files(document, folder)
    source = CodeSource(label, document, folder=folder, route_table=route_table_path(document))
    if base is None:
        return source
    check_format(document)
    base_source = _base_source(base, folder, Place(label, cell="base"), depth)
    variant = Document(LocatedDict({**document.data, "base": ""}, document.place()))
    data = apply_variant(base_source.document(), variant, _UNNAMED_VARIANT)
    timetable = base.timetable if isinstance(base, Plan) else None
    return replace(source, data=data, base=base_source, base_timetable=timetable)


def _variant_label(mapping: Mapping[str, object]) -> str:
    """It differs from the base's, so that a fault shows whose it is. It must be no path."""
    name = str(mapping.get("variant") or "")
    return f"variant {name}".replace("/", " ").replace("\\", " ").strip()


def _base_source(base: object, folder: Path | None, place: Place, depth: int) -> StationSource:
    if isinstance(base, Plan):
        return source_of(base.station)
    if isinstance(base, Station):
        return source_of(base)
    if isinstance(base, Mapping):
        if depth > MAX_NESTING:
            raise refuse(
                place, "the variant is based on itself", "name the station it differs from"
            )
        return _source(base, folder, depth + 1)
    remedy = "give the base as a Station or a mapping, or give make_station this station's `folder`"
    if not isinstance(base, str | PathLike) or base == "":
        raise refuse(place, "'base' names no station", remedy)
    path = Path(base.replace("\\", "/") if isinstance(base, str) else base)
    if folder is None and not path.is_absolute():
        raise refuse(place, f"there is no folder from which '{base}' is seen", remedy)
    return FolderSource(folder / path if folder else path)
