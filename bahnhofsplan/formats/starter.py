"""The files of a new station."""

import csv
import io
from pathlib import Path

from bahnhofsplan.core.bundled import EXAMPLES
from bahnhofsplan.core.errors import Place, refuse, suggest
from bahnhofsplan.formats.schemas import schema_file
from bahnhofsplan.formats.tables.table_writer import xlsx_bytes
from bahnhofsplan.formats.timetable.timetable_file import find_timetable
from bahnhofsplan.formats.yaml.templates import Templates
from bahnhofsplan.formats.yaml.yaml_writer import dump_yaml, flow_yaml

DEPTHS = ("layout", "table", "measured")
FORMS = ("csv", "xlsx", "yaml")


def starter_files(folder: Path, name: str, depth: str, form: str) -> dict[str, bytes | str]:
    """By file name. A folder that has a timetable gets no second one."""
    for option, typed, choices in (("--depth", depth, DEPTHS), ("--form", form, FORMS)):
        if typed not in choices:
            raise refuse(Place(option), f"'{typed}' is not known", suggest(typed, choices))
    templates = Templates()
    station = templates.text(f"starter/{depth}/station.yaml")
    station = station.replace("name: Neustadt", f"name: {flow_yaml(name)}", 1)
    files = _with_schema("station", station)
    if folder.is_dir() and find_timetable(folder):
        return files
    timetable = templates.text(f"starter/{depth}/timetable.csv")
    if form == "csv":
        return files | {"timetable.csv": timetable}
    headings, *rows = csv.reader(io.StringIO(timetable))
    if form == "xlsx":
        return files | {"timetable.xlsx": xlsx_bytes([headings, *rows], title="timetable")}
    filled = [_filled_cells(headings, row) for row in rows]
    return files | _with_schema("timetable", dump_yaml({"format": 1, "timetable": filled}))


def _filled_cells(headings: list[str], row: list[str]) -> dict[str, str]:
    return {heading: cell for heading, cell in zip(headings, row, strict=True) if cell}


def _with_schema(name: str, text: str) -> dict[str, bytes | str]:
    """The first line tells an editor where the schema is."""
    file, schema = schema_file(name)
    return {f"{name}.yaml": f"# yaml-language-server: $schema={file}\n{text}", file: schema}


def example_files(name: str) -> dict[str, bytes | str]:
    """A shipped example's files, by their path within its folder."""
    known = sorted(folder.name for folder in EXAMPLES.iterdir() if folder.is_dir())
    if name not in known:
        raise refuse(Place("--example"), f"there is no example '{name}'", suggest(name, known))
    files = sorted(path for path in (EXAMPLES / name).rglob("*") if path.is_file())
    return {path.relative_to(EXAMPLES / name).as_posix(): path.read_bytes() for path in files}
