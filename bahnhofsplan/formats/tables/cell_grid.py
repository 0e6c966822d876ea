"""A sheet of cells, before anything is known of its headings."""

import csv
import io
import re
import unicodedata
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from bahnhofsplan.core.errors import InputError, Place, refuse
from bahnhofsplan.formats.io.located import LocatedText
from bahnhofsplan.formats.io.size_limits import MAX_COLUMNS, MAX_LINES, MAX_ROWS
from bahnhofsplan.formats.tables.table_writer import unguarded

SEPARATORS = ",;\t|"
_TIDY = str.maketrans("\u00a0\u2007\u202f", "   ", "\u200b\u200e\u200f\u00ad\ufeff")
_COMMENT = re.compile(r" *#(?:[ #\n]|$)")
_TIME_OR_SWITCH = re.compile(r"\d[:.]\d\d|\d[+-]")
_EXCEL_TEXT = re.compile(r'="([^"]*)"')


class NumberText(LocatedText):
    """What a workbook holds as a number: its point is a decimal point."""

    __slots__ = ()


class MinutesText(LocatedText):
    """A time under an hour that a workbook shows as minutes, seconds and their fraction.

    A spreadsheet makes such a cell of a clock time with tenths of a minute, typed as 16:03,5.
    """

    __slots__ = ()

    @property
    def as_shown(self) -> str:
        return self.removeprefix("00:").replace(".", ",")


class CellLine(NamedTuple):
    """The cells of one row of a file, before any is known to be a heading or a value."""

    number: int
    cells: list[str]
    last_number: int  # a quoted cell may go on over several lines of a text file

    def cell(self, position: int) -> str:
        """Empty beyond the line's end."""
        return self.cells[position] if position < len(self.cells) else ""

    def filled(self) -> list[str]:
        """The cells that hold anything."""
        return list(filter(None, self.cells))


@dataclass(slots=True)
class CellGrid:
    """The lines that hold anything. A text file has a `separator`, a workbook a `sheet`."""

    file: str
    lines: list[CellLine] = field(default_factory=list)
    separator: str = ""
    sheet: str = ""
    part: str = ""  # the sheet's file within the workbook

    @property
    def last_width(self) -> int:
        """How many cells the line last added has."""
        return len(self.lines[-1].cells) if self.lines else 0

    def place(self, line: int, column: int) -> Place:
        letters = column_letters(column)
        cell = f"cell {letters}{line}" if self.sheet else f"column {letters}"
        return Place(self.file, line, cell)

    def add(self, number: int, cells: list[str], last_number: int) -> None:
        """Keeps the line unless it is empty; refuses it if it passes the size limits."""
        if any(cells[MAX_COLUMNS:]):
            cause = f"the table is wider than the limit of {MAX_COLUMNS} columns"
            raise refuse(Place(self.file, number), cause, "remove the columns that are not needed")
        if len(self.lines) > MAX_ROWS:
            raise too_long(Place(self.file, number))
        if any(cells):
            self.lines.append(CellLine(number, cells[:MAX_COLUMNS], last_number))


def too_long(place: Place) -> InputError:
    """The refusal for a table with too many rows."""
    cause = f"the table is longer than the limit of {MAX_ROWS} rows"
    return refuse(place, cause, "cut it down to the station")


@cache
def column_letters(index: int) -> str:
    """0 is A, 26 is AA."""
    before, letter = divmod(index, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + letter)


def column_index(letters: str) -> int:
    """A is 0, AA is 26."""
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def tidy(text: str) -> str:
    """Without the blanks and invisible marks that pasting leaves behind."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_TIDY))
    return text.strip()


def text_grid(text: str, file: str, separator: str) -> CellGrid:
    """The cells of a CSV or TSV text. Lines that begin with '# ' are comments."""
    if text.count("\n") > MAX_LINES:
        cause = f"the file is longer than the limit of {MAX_LINES} lines"
        raise refuse(Place(file), cause, "cut it down to the station")
    grid = CellGrid(file, separator=separator)
    source = _Source(text)
    reader = csv.reader(source, delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            spans_lines = source.line > source.start
            if source.exhausted or (spans_lines and _swallows_rows(cells, grid)):
                raise _open_quote(Place(file, source.start))
            if any(cells):
                texts = [_cell_text(cell) if cell else "" for cell in _unwrapped(cells, grid)]
                grid.add(source.start, texts, source.line)
            source.start = 0
    except csv.Error:
        raise _open_quote(Place(file, source.start)) from None
    return grid


class _Source:
    """Feeds lines to the CSV reader, and knows where the present row began."""

    def __init__(self, text: str) -> None:
        self._lines = io.StringIO(text)
        self.line = 0
        self.start = 0  # the line in which the row began; 0 between rows
        self.exhausted = False

    def __iter__(self) -> "_Source":
        return self

    def __next__(self) -> str:
        for line in self._lines:
            self.line += 1
            if self.start or not _COMMENT.match(line):
                self.start = self.start or self.line
                return line
        self.exhausted = True
        raise StopIteration


def _cell_text(cell: str) -> str:
    cell = tidy(cell)
    if not cell.startswith(("=", "'")):
        return cell
    if forced := _EXCEL_TEXT.fullmatch(cell):
        return forced[1]
    return unguarded(cell)


def _unwrapped(cells: list[str], grid: CellGrid) -> list[str]:
    """A spreadsheet that expects another separator takes a row for one cell, and may quote it."""
    if len(cells) > 1 or "\n" in cells[0]:
        return cells
    if grid.last_width > 1 and _could_be_row(cells[0], grid):
        return next(csv.reader(cells, delimiter=grid.separator))
    return cells


def _swallows_rows(cells: list[str], grid: CellGrid) -> bool:
    """Two stray quotation marks, such as ditto marks, make one cell of the rows between them."""
    if grid.last_width <= 2:
        return False
    for cell in cells:
        if "\n" in cell and _could_be_row(cell, grid) and _TIME_OR_SWITCH.search(cell):
            return True
    return False


def _could_be_row(cell: str, grid: CellGrid) -> bool:
    return cell.count(grid.separator) + 1 >= grid.last_width


def _open_quote(place: Place) -> InputError:
    cause = "a quotation mark is not closed, or a cell is far too long"
    return refuse(place, cause, "close or remove the mark; ditto marks are not read")
