"""From the cells of one timetable row to an entry."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from bahnhofsplan.core.errors import Place, Problems, refuse
from bahnhofsplan.formats.io import values
from bahnhofsplan.formats.io.values import quoted
from bahnhofsplan.formats.tables.table_reader import KeyedRow
from bahnhofsplan.formats.timetable.row_cells import RowCells
from bahnhofsplan.formats.timetable.row_days import read_days
from bahnhofsplan.formats.timetable.row_times import TimeReader
from bahnhofsplan.formats.timetable.timetable_columns import NAME_KEYS, TIME_KEYS
from bahnhofsplan.timetable.entries import Entry
from bahnhofsplan.timetable.regular_services import Repetition

NOTHING = "-"  # as a number or category, it keeps that from being taken from the name

_NAME = re.compile(r"([^\W\d_]{1,5})(?: (\d{1,6})|(\d{3,6}))")
_PINS = {"time": "time", "zeit": "time", "track": "track", "gleis": "track"}
_TEXT_FIELDS = {  # by column
    "from": "origin",
    "to": "destination",
    "process": "process",
    "engine": "engine",
    "track": "track",
    "route_in": "route_in",
    "route_out": "route_out",
}
_USUAL_KEYS = {*_TEXT_FIELDS, *NAME_KEYS, *TIME_KEYS, "category", "days", "remarks"}


class ReadRow(NamedTuple):
    """A row before its repeats are written out and its partners are looked up."""

    entry: Entry  # with the partners as typed, one cell each
    repetition: Repetition | None
    formed_from: str

    @property
    def runs(self) -> int:
        return self.repetition.runs if self.repetition else 1


class NameParts(NamedTuple):
    category: str = ""
    number: str = ""


def split_name(name: str) -> NameParts:
    """The category and the number in 'RE 4711' or '4711'; empty where it is not of that kind."""
    if parts := _NAME.fullmatch(name):
        return NameParts(parts[1], parts[2] or parts[3])
    return NameParts("", name if name.isdecimal() else "")


def read_row(row: KeyedRow, units: Mapping[str, str], problems: Problems) -> ReadRow | None:
    """None if the row has faults, all of which are then in `problems`."""
    cells = RowCells(row, units, problems)
    time_reader = TimeReader(cells)
    times = time_reader.times()
    fields = _names(cells, is_train=times.time is None) | _texts(cells)
    # Most rows fill few columns, and a timetable may have thousands of rows.
    if not cells.filled.keys() <= _USUAL_KEYS:
        fields |= _details(cells) | _solver_settings(cells)
    first_time = times.first
    days = read_days(cells, first_time, time_reader.first_date)
    repetition = time_reader.repetition(first_time, fields["number"])
    if cells.faulty:
        return None
    entry = Entry(
        place=row.place,
        days=days,
        time=times.time,
        arrival=times.arrival,
        departure=times.departure,
        passes=times.passes,
        **fields,
    )
    return ReadRow(entry, repetition, cells.label("formed_from"))


def _names(cells: RowCells, *, is_train: bool) -> dict[str, Any]:
    name = cells.text("name")
    category = cells.text("category")
    kind = cells.text("train_kind")
    number = _plain_number(cells.text("number"))
    # The column 'train' holds a number, a train kind, a category or a name.
    train = _plain_number(cells.text("train"))
    if train.isdecimal():
        number = train
    elif train and name:
        kind = kind or train
    elif train and number and not re.search(r"\d", train):
        if train.islower():
            kind = kind or train
        else:
            category = category or train
    elif train:
        name = train
    if not name:
        in_number = split_name(number)
        if in_number.category:  # the number column holds 'RE 4711'
            name = number
            number = in_number.number
        else:
            name = f"{category} {number}".strip()
    if not name:
        cells.fault("name", "the row has no name or number", "give it one")
    if is_train:
        in_name = split_name(name)
        if not category and "category" not in cells.row.cells:
            category = in_name.category
        if not number and "number" not in cells.row.cells:
            number = in_name.number
    return {"name": name, "number": number, "category": category, "train": kind}


def _texts(cells: RowCells) -> dict[str, Any]:
    fields = {field: cells.text(key) for key, field in _TEXT_FIELDS.items() if key in cells.filled}
    if "." in fields.get("track", ""):
        fields["track"] = cells.label("track")
    fields["remarks"] = str(cells.filled.get("remarks", ""))
    return fields


def _details(cells: RowCells) -> dict[str, Any]:
    return {
        "wagons": cells.value("wagons", values.parse_count),
        "waits": cells.durations("waits"),
        "length": cells.number("length", "m"),
        "on_demand": cells.flag("on_demand"),
        "special": cells.flag("special"),
        "becomes": _labels(cells, "becomes", "splits_into", "joins"),
        "meets": _labels(cells, "meets"),
    }


def _labels(cells: RowCells, *keys: str) -> tuple[str, ...]:
    return tuple(label for key in keys if (label := cells.label(key)))


def _solver_settings(cells: RowCells) -> dict[str, Any]:
    pins = cells.value("pinned", _pins) or set()
    priority = cells.number("priority")
    return {
        "time_pinned": cells.flag("time_pinned") or "time" in pins,
        "track_pinned": cells.flag("track_pinned") or "track" in pins,
        "priority": 1.0 if priority is None else priority,
        "max_later": cells.duration("max_later"),
        "max_earlier": cells.duration("max_earlier"),
        "min_stop": cells.duration("min_stop"),
    }


def _plain_number(text: str) -> str:
    """A spreadsheet may show train 4711 as 4711.0 or 4.711."""
    if not text or text.isdecimal():
        return text
    if re.fullmatch(r"\d{1,3}[ .,']\d{3}", text):
        return text[:-4] + text[-3:]
    return re.sub(r"^(\d+)[.,]0+$", r"\1", text)


def _pins(text: str, place: Place) -> set[str]:
    """Which of 'time' and 'track' the solver must keep."""
    words = set(re.findall(r"\w+", text.casefold())) - {"and", "und"}
    if words and words <= set(_PINS):
        return {_PINS[word] for word in words}
    if text.casefold() in (*values.YES, "both", "beides"):
        return {"time", "track"}
    if text.casefold() in values.NO:
        return set()
    raise refuse(place, f"{quoted(text)} is not known", "write time, track, yes or no")
