"""The rows of a timetable in YAML, which has the table's headings as its keys."""

from typing import Any

from bahnhofsplan.core.errors import Problems, refuse, suggest
from bahnhofsplan.formats.io.located import LocatedText
from bahnhofsplan.formats.io.values import quoted
from bahnhofsplan.formats.tables.cell_grid import tidy
from bahnhofsplan.formats.tables.table_reader import KeyedRow
from bahnhofsplan.formats.timetable.row_cells import RowWithUnits
from bahnhofsplan.formats.timetable.timetable_columns import HEADINGS, LIST_KEYS, PARTNER_KEYS
from bahnhofsplan.formats.yaml.yaml_document import Document, check_format

SECTIONS = ("trains", "movements", "timetable")
_HOW = "write each row as '- {name: P 680, process: 3a, time: 16:03}'"


def yaml_rows(document: Document, problems: Problems) -> list[RowWithUnits]:
    """Each row, with the units that its keys name."""
    rows = []
    for item in _items(document, problems):
        if not isinstance(item, dict):
            problems.add(item.place, "this is not a row", _HOW)
        elif row := _row(item, problems):
            rows.append(row)
    return rows


def _items(document: Document, problems: Problems) -> list[Any]:
    if isinstance(document.data, list):
        return document.data
    if not isinstance(document.data, dict):
        raise refuse(document.place(), "this is not a timetable", _HOW)
    if "format" in document.data or not document.data:
        check_format(document)
    items = []
    for key, value in document.data.items():
        if key in SECTIONS and (isinstance(value, list) or value == ""):
            items += list(value)
        elif key in SECTIONS:
            problems.add(document.place(key), f"'{key}' is not a list", _HOW)
        elif key != "format":
            remedy = suggest(key, ("format", *SECTIONS))
            problems.add(document.place(key), f"unknown key {quoted(key)}", remedy)
    return items


def _row(item: Any, problems: Problems) -> RowWithUnits | None:
    cells: dict[str, LocatedText] = {}
    units: dict[str, str] = {}
    typed: dict[str, Any] = {}  # each key as it was written
    is_sound = True
    for name, value in item.items():
        key, unit = HEADINGS.find(name) or ("", "")
        is_list = isinstance(value, list) and all(isinstance(part, str) for part in value)
        if not key:
            remedy = HEADINGS.remedy(name) if value else _remedy_for_bare_word(name)
            problems.add(name.place, f"unknown key {quoted(name)}", remedy)
            # Read as what was meant, the rest of the row can still be checked.
            key, unit = HEADINGS.find_misspelt(name) or ("", "")
        if not key:
            is_sound = False
        elif key in typed:
            cause = f"'{typed[key]}' in {typed[key].place.spot} and '{name}' mean the same"
            problems.add(name.place, cause, "remove one of them")
        elif not (isinstance(value, str) or (is_list and key in LIST_KEYS)):
            problems.add(value.place, f"{name}: expected one value", "give it without brackets")
            is_sound = False
        else:
            joint = "; " if key in (*PARTNER_KEYS, "waits") else " and "
            if text := tidy(joint.join(value) if is_list else value):
                cells[key] = LocatedText(text, value.place)
            if unit:
                units[key] = unit
        typed[key] = name
    return (KeyedRow(item.place, cells), units) if is_sound else None


def _remedy_for_bare_word(word: str) -> str:
    return "put a space after the colon" if ":" in word else "put a value with a comma in quotes"
