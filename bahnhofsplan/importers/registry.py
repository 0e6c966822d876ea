"""Tells a file's format by its content and finds its reader."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from bahnhofsplan.formats.io.size_limits import open_zip, unreadable
from bahnhofsplan.importers.source import ImportRequest, Reading

HEAD_BYTES = 1 << 16


@dataclass(frozen=True, slots=True)
class Format:
    """Its reader is imported only when it is needed."""

    title: str
    module: str  # in this package, with a function read(ImportRequest) -> Reading

    def read(self, request: ImportRequest) -> Reading:
        reader: Callable[[ImportRequest], Reading] = import_module(
            f"{__package__}.{self.module}"
        ).read
        return reader(request)


OSM = Format("OpenStreetMap", "osm.osm_reader")
IRIS = Format("IRIS", "iris")
RAILML = Format("railML", "railml.railml_reader")
RAILJSON = Format("RailJSON", "railjson.railjson_reader")
GTFS = Format("GTFS", "gtfs.gtfs_reader")
# In the order of reading: IRIS files name their station, and a layout may tell it to a feed.
FORMATS = (IRIS, OSM, RAILML, RAILJSON, GTFS)

_XML_ROOTS = {"osm": OSM, "timetable": IRIS, "railml": RAILML, "infrastructure": RAILML}
_RAILJSON_KEYS = re.compile(
    r'"(track_sections|operational_points|buffer_stops|speed_sections|extended_switch_types'
    r'|track_ranges|switch_type|entry_point|detectors)"\s*:'
)


def detect(path: Path) -> Format | None:
    """The format of a plain file, or of a GTFS feed in a folder or a zip."""
    try:
        if path.is_dir():
            return GTFS if (path / "stop_times.txt").is_file() else None
        with path.open("rb") as stream:
            head = stream.read(HEAD_BYTES)
    except (OSError, ValueError) as error:
        raise unreadable(path, error) from None
    if head.startswith(b"PK"):
        return GTFS if _is_feed(path) else None
    return format_of(head)


def format_of(head: bytes) -> Format | None:
    """The format of a plain file that begins like this."""
    if b"OSMHeader" in head[:32]:
        return OSM
    wide = head.startswith((b"\xff\xfe", b"\xfe\xff"))
    text = head.decode("utf-16" if wide else "utf-8-sig", errors="replace").lstrip()
    if text.startswith("<"):
        bare = re.sub(r"<!--.*?(?:-->|\Z)", "", text, flags=re.DOTALL)
        root = re.search(r"<(?:[\w.-]+:)?([\w.-]+)[\s/>]", bare)
        return _XML_ROOTS.get(root[1].lower()) if root else None
    if text.startswith("{"):
        if re.search(r'"elements"\s*:\s*\[', text):
            return OSM
        if _RAILJSON_KEYS.search(text):
            return RAILJSON
    return None


def _is_feed(path: Path) -> bool:
    with open_zip(path) as archive:
        names = [name.rpartition("/")[2].lower() for name in archive.namelist()]
    return not {"stop_times.txt", "stops.txt", "trips.txt"}.isdisjoint(names)
