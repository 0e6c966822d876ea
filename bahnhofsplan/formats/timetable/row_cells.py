"""The cells of one timetable row as texts, numbers and durations."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import TypeVar

from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.errors import InputError, Place, Problems, refuse
from bahnhofsplan.formats.io import values
from bahnhofsplan.formats.io.values import quoted
from bahnhofsplan.formats.tables.cell_grid import NumberText
from bahnhofsplan.formats.tables.table_reader import KeyedRow

RowWithUnits = tuple[KeyedRow, dict[str, str]]  # the units that its headings name, by key

Value = TypeVar("Value")
_DASHES = ("-", "--", "–", "—")


class RowCells:
    """A cell that holds only a dash counts as empty.

    A fault is noted and gives None, so that the other cells are checked too.
    """

    def __init__(self, row: KeyedRow, units: Mapping[str, str], problems: Problems) -> None:
        self.row = row
        self.units = units
        self.problems = problems
        self.filled = {key: cell for key, cell in row.cells.items() if cell not in _DASHES}
        self.faulty = False

    def fault(self, key: str, cause: str, remedy: str) -> None:
        """Notes a fault at that cell, or at the row if the cell is empty."""
        place = self.filled[key].place if key in self.filled else self.row.place
        self.problems.add(place, cause, remedy)
        self.faulty = True

    def text(self, key: str) -> str:
        """With single spaces."""
        return " ".join(self.filled[key].split()) if key in self.filled else ""

    def label(self, key: str) -> str:
        """Programs that take a column of numbers for decimals export track 2 as 2.0."""
        return re.sub(r"^(\d+)\.0$", r"\1", self.text(key)) if key in self.filled else ""

    def value(self, key: str, parse: Callable[[str, Place], Value]) -> Value | None:
        """The parsed cell; None if it is empty or faulty."""
        if key not in self.filled:
            return None
        try:
            return parse(self.filled[key], self.filled[key].place)
        except InputError as error:
            self.fault(key, f"{key}: {error.problems[0].cause}", error.problems[0].remedy)
            return None

    def flag(self, key: str) -> bool:
        return bool(self.value(key, values.parse_flag))

    def number(self, key: str, unit: str = "") -> float | None:
        """Never negative; with a `unit`, which the cell may repeat, above 0."""

        def parse(text: str, place: Place) -> float:
            if unit and self.units.get(key, unit) not in (unit, "meter", "metres", "meters"):
                raise refuse(place, f"the column is in {self.units[key]}", f"give it in {unit}")
            grouped = bool(unit) and not isinstance(text, NumberText)
            number = values.parse_number(text.removesuffix(unit), place, grouped=grouped)
            if number < 0 or (unit and number == 0):
                raise refuse(place, f"{quoted(text)} is too small", "give a number above 0")
            return number

        return self.value(key, parse)

    def duration(self, key: str, usual_unit: int | None = None) -> int | None:
        """A bare number is in the unit that the heading names, else in `usual_unit`."""
        return self.value(key, partial(self._parse_duration, key, usual_unit))

    def durations(self, key: str) -> tuple[int, ...]:
        """Of a cell that lists several."""

        def parse(text: str, place: Place) -> tuple[int, ...]:
            parts = re.split(r"\s*[;/+]\s*|,\s+|(?<!\d),", text)
            return tuple(self._parse_duration(key, None, part, place) for part in parts)

        return self.value(key, parse) or ()

    def _parse_duration(self, key: str, usual_unit: int | None, text: str, place: Place) -> int:
        heading_unit = self.units.get(key, "")
        if heading_unit in ("h:mm", "hh:mm") and text.count(":") == 1:
            text += ":00"
        unit = values.DURATION_UNITS.get(heading_unit, usual_unit)
        duration = values.parse_duration(text, place, unit=unit)
        if duration > DAY:
            raise refuse(place, f"{quoted(text)} is more than a day", "check its unit")
        return duration
