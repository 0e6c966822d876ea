"""The cells of one timetable row as texts, numbers and durations."""

import re
from collections.abc import Callable, Mapping
from typing import TypeVar

from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.errors import InputError, Place, Problems, refuse
from bahnhofsplan.formats.io import values
from bahnhofsplan.formats.io.values import quoted
from bahnhofsplan.formats.tables.cell_grid import NumberText
from bahnhofsplan.formats.tables.table_reader import TableRow

T = TypeVar("T")
_DASHES = ("-", "--", "–", "—")


class RowCells:
    """A fault is noted and gives None, so that the other cells are checked too."""

    def __init__(self, row: TableRow, units: Mapping[str, str], problems: Problems) -> None:
        self.row, self.units, self.problems = row, units, problems
        self.cells = {key: cell for key, cell in row.cells.items() if cell not in _DASHES}
        self.faulty = False

    def fault(self, key: str, cause: str, remedy: str) -> None:
        place = self.cells[key].place if key in self.cells else self.row.place
        self.problems.add(place, cause, remedy)
        self.faulty = True

    def text(self, key: str) -> str:
        return " ".join(self.cells[key].split()) if key in self.cells else ""

    def label(self, key: str) -> str:
        """Programs that take a column of numbers for decimals export track 2 as 2.0."""
        return re.sub(r"^(\d+)\.0$", r"\1", self.text(key)) if key in self.cells else ""

    def value(self, key: str, parse: Callable[[str, Place], T]) -> T | None:
        if key not in self.cells:
            return None
        try:
            return parse(self.cells[key], self.cells[key].place)
        except InputError as error:
            self.fault(key, f"{key}: {error.problems[0].cause}", error.problems[0].remedy)
            return None

    def flag(self, key: str) -> bool:
        return bool(self.value(key, values.parse_flag))

    def number(self, key: str, unit: str = "") -> float | None:
        def parse(text: str, place: Place) -> float:
            if unit and self.units.get(key, unit) not in (unit, "meter", "metres", "meters"):
                raise refuse(place, f"the column is in {self.units[key]}", f"give it in {unit}")
            grouped = bool(unit) and not isinstance(text, NumberText)
            number = values.parse_number(text.removesuffix(unit), place, grouped=grouped)
            if number < 0 or (unit and number == 0):
                raise refuse(place, f"{quoted(text)} is too small", "give a number above 0")
            return number

        return self.value(key, parse)

    def duration(self, key: str, text: str, place: Place, bare: int | None = None) -> int:
        unit = values.DURATION_UNITS.get(self.units.get(key, ""), bare)
        if self.units.get(key) in ("h:mm", "hh:mm") and text.count(":") == 1:
            text += ":00"
        duration = values.parse_duration(text, place, unit=unit)
        if duration > DAY:
            raise refuse(place, f"{quoted(text)} is more than a day", "check its unit")
        return duration
