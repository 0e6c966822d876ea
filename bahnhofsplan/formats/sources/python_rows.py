"""A timetable from a program's own rows, which are keyed by the headings of a timetable file."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from bahnhofsplan.core.errors import InputError, Place, Problems, refuse
from bahnhofsplan.formats.io.located import LocatedDict, LocatedList, LocatedText
from bahnhofsplan.formats.io.size_limits import MAX_FAULTS
from bahnhofsplan.formats.sources.python_types import (
    fields_of,
    fits,
    refusal,
    with_converted_fields,
)
from bahnhofsplan.formats.sources.python_values import Meaning, is_list, items_of, text_of
from bahnhofsplan.formats.timetable.timetable_columns import HEADINGS, TIME_KEYS
from bahnhofsplan.formats.timetable.timetable_file import timetable_of
from bahnhofsplan.formats.timetable.timetable_writer import entry_cells
from bahnhofsplan.formats.timetable.timetable_yaml import yaml_rows
from bahnhofsplan.formats.yaml.yaml_document import Document
from bahnhofsplan.timetable.entries import Entry, Timetable

Rows = Iterable[Mapping[str, object] | Entry]

_LABEL = "rows"
_CLOCK_KEYS = (*TIME_KEYS, "until", "origin_departure")
# `every` is not among them: there a bare number is minutes, in code as in a file.
_DURATION_KEYS = ("waits", "max_later", "max_earlier", "min_stop")


class RowPlace(Place):
    """Its `line` is the row's number, counted from 1, and its `cell` the key."""

    __slots__ = ()

    def __str__(self) -> str:
        return f"{self.spot}, {self.cell}" if self.cell else self.spot

    @property
    def spot(self) -> str:
        return f"row {self.line}"


def timetable_from_rows(rows: Rows, problems: Problems | None = None) -> Timetable:
    """It has no file. With `problems`, faulty rows go there and the rest is returned."""
    faults = Problems()
    located_rows = []
    for number, row in enumerate(rows, 1):
        if located := _located_row(row, number, faults):
            located_rows.append(located)
        if len(faults) >= MAX_FAULTS:
            raise faults.error()
    typed_rows = yaml_rows(Document(located_rows), faults)
    return replace(timetable_of(typed_rows, [], _LABEL, faults, problems), file="")


def _located_row(row: object, number: int, problems: Problems) -> LocatedDict | None:
    """Without its empty cells, as a table's row is. None if it is faulty."""
    if isinstance(row, Entry):
        row = problems.attempt(_cells_of, row, number)
        if row is None:
            return None
    if not isinstance(row, Mapping):
        remedy = "give a mapping such as {'name': 'P 680', 'process': '3a', 'time': '16:03'}"
        problems.add(RowPlace(_LABEL, number), "this is not a row", remedy)
        return None
    cells = LocatedDict((), RowPlace(_LABEL, number))
    is_sound = True
    for heading, value in row.items():
        place = RowPlace(_LABEL, number, str(heading))
        try:
            if cell := _cell(heading, value, place):
                cells[LocatedText(heading, place)] = cell
        except InputError as error:
            problems.extend(error.problems)
            is_sound = False
    return cells if is_sound else None


def _cells_of(entry: Entry, number: int) -> dict[str, str]:
    entry = with_converted_fields(entry)
    for name, value, hint, _ in fields_of(entry):
        if not fits(value, hint):
            raise refusal(RowPlace(_LABEL, number, name), value, hint)
    return entry_cells(entry)


def _cell(heading: object, value: object, place: Place) -> Any:
    if not isinstance(heading, str):
        raise refuse(place, "this key is no heading", "give text such as 'name' or 'arrival'")
    if heading.startswith("#"):
        return None
    meaning = _meaning_of(heading, value)
    if not is_list(value):
        return LocatedText(text_of(value, place, meaning).strip(), place)
    return LocatedList([text_of(item, place, meaning) for item in items_of(value)], place)


def _meaning_of(heading: str, value: object) -> Meaning:
    column = HEADINGS.find(heading)
    if column is None:
        return Meaning.ANYTHING
    is_flag = column.key == "passes" and isinstance(value, int) and value in (0, 1)
    if column.key in _CLOCK_KEYS and not is_flag:
        return Meaning.TIME_OF_DAY
    if column.key in _DURATION_KEYS and not column.unit:
        return Meaning.DURATION
    return Meaning.ANYTHING
