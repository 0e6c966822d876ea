"""A first station folder, and the schemas that help to edit it."""

import os
from pathlib import Path
from typing import Any

from bahnhofsplan.api.reports import plain
from bahnhofsplan.api.type_checks import checked
from bahnhofsplan.core.errors import Place, refuse
from bahnhofsplan.formats import schemas
from bahnhofsplan.formats.io.output import write_files
from bahnhofsplan.formats.sources.station_source import FilePath
from bahnhofsplan.formats.starter import example_files, starter_files
from bahnhofsplan.formats.station.station_file import STATION_FILE


@checked
def init_station(
    folder: FilePath, *, name: str | None = None, depth: str = "layout", form: str = "csv"
) -> list[Path]:
    """Writes a commented station that works as it is, and returns its files.

    `depth` is layout, table or measured; `form`, that of the timetable, is csv, xlsx or yaml.
    """
    path = Path(folder)
    if os.path.lexists(path / STATION_FILE):
        remedy = "name a new folder; nothing was changed"
        raise refuse(Place(str(path)), f"this folder has a {STATION_FILE} already", remedy)
    name = (name or "").strip() or path.absolute().name.strip(". ") or "Station"
    files = starter_files(path, name, depth, form)
    write_files(path, files)
    return [path / file for file in files]


@checked
def copy_example(name: str, folder: FilePath) -> list[Path]:
    """Copies a shipped example, such as behr, into a folder, and returns its files."""
    path = Path(folder)
    files = example_files(name)
    if taken := [file for file in files if os.path.lexists(path / file)]:
        remedy = "name a new folder; nothing was changed"
        raise refuse(Place(str(path)), f"this folder has a {taken[0]} already", remedy)
    write_files(path, files)
    return [path / file for file in files]


@checked
def json_schema(name: str = "station") -> dict[str, Any]:
    """The JSON Schema (draft 7) of a kind of YAML file, such as station or timetable."""
    return plain(schemas.json_schema(name))


@checked
def write_schemas(folder: FilePath, *names: str) -> list[Path]:
    """Writes NAME.schema.json for each name, or for all."""
    files = dict(map(schemas.schema_file, names or schemas.SCHEMAS))
    write_files(Path(folder), files)
    return [Path(folder) / file for file in files]
