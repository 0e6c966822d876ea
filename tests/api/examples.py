"""The example stations as a program would hold them."""

import csv
from pathlib import Path

import yaml

import bahnhofsplan as bp
from bahnhofsplan.core.bundled import EXAMPLES

RELEASED = Path(__file__).resolve().parents[1] / "released"
FOLDERS = [
    *sorted(file.parent for file in EXAMPLES.rglob("station.yaml")),
    RELEASED / "format1" / "table",
    RELEASED / "format1" / "measured",
]

# Two measured processes that share a switch: In holds it from 06:00:00 to 06:01:40.
SMALL = {
    "name": "Klein",
    "processes": [
        {"id": "in", "kind": "arrival", "blocks": {"switch 1": [0, 100]}},
        {"id": "out", "kind": "departure", "blocks": {"switch 1": [0, 50]}},
    ],
}
# Out begins at 06:01:00, so the two overlap for 40 s.
CLASH = [
    {"name": "In", "process": "in", "time": "06:00"},
    {"name": "Out", "process": "out", "time": "06:01"},
]


def name_of(folder):
    return "/".join(folder.parts[-2:])


def mapping_in(file, loader=yaml.SafeLoader):
    """SafeLoader gives numbers, booleans and dates; BaseLoader leaves all values text."""
    return yaml.load(file.read_text(encoding="utf-8"), loader) if file.exists() else None


def made_station(folder, loader=yaml.SafeLoader):
    mapping = mapping_in(folder / "station.yaml", loader)
    if "base" in mapping:
        mapping["base"] = made_station(folder / mapping["base"], loader)
    return bp.make_station(mapping, shunting=mapping_in(folder / "shunting.yaml", loader))


def rows_in(folder):
    if base := mapping_in(folder / "station.yaml").get("base"):
        return rows_in(folder / base)
    if timetable := mapping_in(folder / "timetable.yaml", yaml.BaseLoader):
        return timetable["timetable"]
    if (folder / "timetable.xlsx").exists():
        from openpyxl import load_workbook

        headings, *rows = load_workbook(folder / "timetable.xlsx").worksheets[0].values
        return [dict(zip(headings, row, strict=True)) for row in rows]
    if not (folder / "timetable.csv").exists():
        return []
    lines = (folder / "timetable.csv").read_text(encoding="utf-8-sig").splitlines()
    lines = [line for line in lines if not line.startswith("#")]
    return list(csv.DictReader(lines, delimiter=";" if ";" in lines[0] else ","))


def made_plan(folder, loader=yaml.SafeLoader):
    return bp.make_plan(made_station(folder, loader), rows_in(folder))
