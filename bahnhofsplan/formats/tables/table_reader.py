"""The one reader of tables: CSV, TSV and xlsx, as people save them."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import NamedTuple

from bahnhofsplan.core.errors import Notice, Place, Problems, refuse
from bahnhofsplan.formats.io.encoding import read_text
from bahnhofsplan.formats.io.located import LocatedText
from bahnhofsplan.formats.io.values import quoted
from bahnhofsplan.formats.tables.cell_grid import SEPARATORS, CellGrid, CellLine, text_grid
from bahnhofsplan.formats.tables.headings import Headings

_MOST_TITLE_LINES = 100
_FAILED_FORMULA = re.compile(
    r"#(N/A|NV|(REF|BEZUG|VALUE|WERT|DIV/0|NUM|ZAHL|NULL)!|NAME\?|NOT CALCULATED|####+)"
)
_DATA_LIKE = re.compile(r"^\w{0,6} ?\d+\w?$|^\S{1,3}$|\d[+-](?!\d)|([,;\t|]).*\1")
_SWITCH_POSITION = re.compile(r"\w+[+-](\s|,|$)")
_TIME = re.compile(r"(?<![\d.])\d{1,2}[:.]\d\d(?![\d.])")


class KeyedColumn(NamedTuple):
    """Where a column stands, and its heading as written."""

    position: int
    heading: str
    unit: str = ""


class KeyedRow(NamedTuple):
    """A row whose cells are known by the keys of their columns."""

    place: Place
    cells: dict[str, LocatedText]  # by key; empty cells are left out


@dataclass(slots=True)
class Table:
    """The rows under a grid's headings; `columns` has the known ones, by key."""

    grid: CellGrid
    heading_line: CellLine
    columns: dict[str, KeyedColumn] = field(default_factory=dict)
    rows: list[KeyedRow] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class TableKind:
    """What to look for, and how to treat the rest."""

    headings: Headings
    example: str  # of a heading row, for messages
    sheet_names: tuple[str, ...] = ()  # decide among several sheets that would do
    needs: tuple[tuple[str, ...], ...] = ()  # one key of each
    other_key: Callable[[str], str | None] = lambda heading: None  # of a heading not listed
    refuses_unknown: bool = False  # otherwise an unknown column is only a notice


def parse_table(data: bytes, file: str, kind: TableKind, problems: Problems) -> Table:
    """Faults of single rows go to `problems`, and those rows are left out."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        cause = "this is an old Excel file (xls), or it has a password"
        raise refuse(Place(file), cause, "save it as xlsx or CSV, without a password")
    notices: list[Notice] = []
    if data.startswith(b"PK\x03\x04"):
        grid = _workbook_grid(data, file, kind, notices)
    else:
        grid = _csv_grid(data, file, kind)
    reader = _TableReader(grid, kind, problems)
    reader.table.notices += notices
    return reader.read()


def _keys(line: CellLine, kind: TableKind) -> set[str]:
    """Of the line's cells that are known headings."""
    keys = set()
    for cell in line.filled():
        if heading := kind.headings.find(cell):
            keys.add(heading.key)
    return keys


class _HeadingGuess(NamedTuple):
    """The line that most likely holds the headings."""

    known_headings: int = 0
    line_index: int = 0


def _guess_headings(grid: CellGrid, kind: TableKind) -> _HeadingGuess:
    best = _HeadingGuess()
    for index, line in enumerate(grid.lines[:_MOST_TITLE_LINES]):
        count = len(_keys(line, kind))
        if count > best.known_headings:
            best = _HeadingGuess(count, index)
    return best


def _csv_grid(data: bytes, file: str, kind: TableKind) -> CellGrid:
    text = read_text(data, file)
    if declared := re.match(r'"?sep=([^\w\n"])"?[,;]*\n', text, re.IGNORECASE):
        # The line's end stays, so that the other lines keep their numbers.
        return text_grid(text[declared.end() - 1 :], file, declared[1])
    return text_grid(text, file, _likeliest_separator(text, kind))


def _likeliest_separator(text: str, kind: TableKind) -> str:
    """The one that gives a line the most known headings, and then the most cells."""
    first_lines = text[:200_000].split("\n")[: 3 * _MOST_TITLE_LINES]
    scores = {}
    for separator in SEPARATORS:
        lines = [CellLine(0, line[:2000].split(separator), 0) for line in first_lines]
        headings = max(lines, key=lambda line: len(_keys(line, kind)))
        width = len(headings.cells)
        if separator in first_lines[0]:
            width += 1
        scores[separator] = (len(_keys(headings, kind)), width)
    best = max(scores, key=lambda separator: scores[separator])
    _, width = scores[best]
    return ";" if width == 1 else best  # in a table of one column, a comma is a decimal comma


def _workbook_grid(data: bytes, file: str, kind: TableKind, notices: list[Notice]) -> CellGrid:
    """The one sheet that fits; of several, the one that is named for its kind."""
    from bahnhofsplan.formats.tables.workbook import workbook_grids

    grids = workbook_grids(data, file)
    if not grids:
        return CellGrid(file)
    fitting = [grid for grid in grids if _would_do(grid, kind)]
    if not fitting:  # the closest gives the most helpful messages
        return max(grids, key=lambda grid: _guess_headings(grid, kind).known_headings)
    if len(fitting) == 1:
        return fitting[0]
    named = [grid for grid in fitting if grid.sheet.strip().casefold() in kind.sheet_names]
    if len(named) != 1:
        sheets = ", ".join(quoted(grid.sheet) for grid in fitting)
        rename = f", or name it '{kind.sheet_names[0]}'" if kind.sheet_names else ""
        remedy = f"hide all but the one that you mean{rename}"
        raise refuse(Place(file), f"several sheets could be meant: {sheets}", remedy)
    for grid in fitting:
        if grid is not named[0]:
            english = f"the sheet '{grid.sheet}' is not read"
            german = f"Das Blatt '{grid.sheet}' wird nicht gelesen"
            notices.append(Notice(grid.sheet, english, german, Place(file)))
    return named[0]


def _would_do(grid: CellGrid, kind: TableKind) -> bool:
    """Whether it has the headings that are needed, in one row or two, and a row below."""
    known_headings, index = _guess_headings(grid, kind)
    if not known_headings or len(grid.lines) <= index + 1:
        return False
    keys = _keys(grid.lines[index], kind) | _keys(grid.lines[index + 1], kind)
    return all(keys.intersection(need) for need in kind.needs)


class _TableReader:
    """Tells titles, headings, captions and rows apart in a grid."""

    def __init__(self, grid: CellGrid, kind: TableKind, problems: Problems) -> None:
        self.grid = grid
        self.kind = kind
        self.problems = problems
        known_headings, self.heading_index = _guess_headings(grid, kind)
        if not known_headings:
            cause = "no row of headings was found" if grid.lines else "the file is empty"
            place = Place(grid.file, grid.lines[0].number if grid.lines else 0)
            raise refuse(place, cause, f"begin with a row such as '{kind.example}'")
        self.more_remarks: list[int] = []  # the positions of further columns of remarks
        self.titles = grid.lines[: self.heading_index]
        self.table = Table(grid, self._heading_line())

    def _heading_line(self) -> CellLine:
        """Headings may take two rows: 'Zeit' above 'an' and 'ab'."""
        lines = self.grid.lines
        line = lines[self.heading_index]
        if self.heading_index + 1 < len(lines):
            below = lines[self.heading_index + 1]
            if self._holds_only_headings(below) and len(_keys(below, self.kind)) > 1:
                self.heading_index += 1
                return _filled_from(below, line.cells)
        if self.titles and self.titles[-1].last_number + 1 == line.number:
            above = self.titles[-1].cells
            headings_above = [cell if self.kind.headings.find(cell) else "" for cell in above]
            return _filled_from(line, headings_above)
        return line

    def _holds_only_headings(self, line: CellLine) -> bool:
        return all(self.kind.headings.find(cell) for cell in line.filled())

    def read(self) -> Table:
        heading = self.table.heading_line
        below = self.grid.lines[self.heading_index + 1 :]
        body = [line for line in below if not repeats(line, heading) and not _is_rule(line)]
        self._find_columns(body)
        self._require_columns()
        self._check_titles()
        widths_differ = len({len(line.cells) for line in body}) > 1
        for line in body:
            if self._is_whole(line, widths_differ) and not self._is_caption(line):
                self._add_row(line)
        return self.table

    def _find_columns(self, body: list[CellLine]) -> None:
        heading_line = self.table.heading_line
        columns = self.table.columns
        unknown = []
        for position in range(table_width(self.grid, heading_line, body)):
            text = heading_line.cell(position)
            key, unit = self.kind.headings.find(text) or (self.kind.other_key(text), "")
            is_used = any(line.cell(position) for line in body)
            if key in columns and key == "remarks":
                self.more_remarks.append(position)
            elif key in columns and is_used:
                cause = f"{quoted(columns[key].heading)} and {quoted(text)} mean the same column"
                remedy = "remove one, or begin its heading with '#'"
                self.problems.add(self.grid.place(heading_line.number, position), cause, remedy)
            elif key:
                columns.setdefault(key, KeyedColumn(position, text, unit))
            elif is_used and not text.startswith("#"):
                unknown.append(KeyedColumn(position, text))
        for column in unknown:
            self._unknown_column(column)

    def _require_columns(self) -> None:
        missing = [need for need in self.kind.needs if not self.table.columns.keys() & need]
        for need in missing:
            cause = "there is no column " + " or ".join(f"'{key}'" for key in need[:3])
            remedy = f"use headings such as '{self.kind.example}'"
            self.problems.add(Place(self.grid.file, self.table.heading_line.number), cause, remedy)
        if missing:
            self.problems.raise_if_any()  # every row would seem faulty

    def _unknown_column(self, column: KeyedColumn) -> None:
        """A misspelt column is an error, but is read, so that its faults are found too."""
        place = self.grid.place(self.table.heading_line.number, column.position)
        headings = self.kind.headings
        name = quoted(column.heading)
        cause = f"unknown column {name}" if column.heading else "a column has no heading"
        meant = headings.find_misspelt(column.heading)
        if meant and meant.key not in self.table.columns:
            self.table.columns[meant.key] = column
            self.problems.add(place, cause, headings.remedy(name))
        elif self.kind.refuses_unknown:
            remedy = f"begin its heading with '#' to skip it, or {headings.remedy(name)}"
            self.problems.add(place, cause, remedy)
        elif column.heading:
            english = f"the column {name} is not known, and is not read"
            german = f"Die Spalte {name} ist unbekannt und wird nicht gelesen"
            self.table.notices.append(Notice(column.heading, english, german, place))
        else:
            english = "a column without a heading is not read"
            german = "Eine Spalte ohne Überschrift wird nicht gelesen"
            self.table.notices.append(Notice("", english, german, place))

    def _check_titles(self) -> None:
        """Sorting a sheet can put rows above the headings; they must not pass for titles."""
        cause = f"this row stands above the headings in line {self.table.heading_line.number}"
        for line in self.titles:
            filled = line.filled()
            is_data = any(_TIME.match(cell) or _SWITCH_POSITION.match(cell) for cell in filled)
            if is_data and len(filled) > 2 and not filled[0].endswith(":"):
                remedy = "move it below them, or remove it"
                self.problems.add(Place(self.grid.file, line.number), cause, remedy)

    def _is_whole(self, line: CellLine, widths_differ: bool) -> bool:
        """A separator within an unquoted value moves all later cells one column on."""
        separator = self.grid.separator
        width = len(self.table.heading_line.cells)
        if not separator or len(line.cells) <= width:
            return True
        has_split_time = separator == "," and re.search(r"\d:\d\d,\d{1,2},", ",".join(line.cells))
        if not any(line.cells[width:]) and not (has_split_time and widths_differ):
            return True
        cause = f"the row has {len(line.cells)} cells, but there are {width} headings"
        example = ', as "16:03,5"' if separator == "," else ""
        remedy = f"put a value that holds {separator!r} in quotes{example}"
        self.problems.add(Place(self.grid.file, line.number), cause, remedy)
        return False

    def _is_caption(self, line: CellLine) -> bool:
        """A subheading or a footer: words in one cell that do not look like the start of a row."""
        filled = line.filled()
        if len(filled) > 1 or len(self.table.columns) < 3 or _FAILED_FORMULA.fullmatch(filled[0]):
            return False
        text = filled[0]
        if _DATA_LIKE.search(text[:200]) or (_TIME.search(text) and not re.search(r"\d{4}", text)):
            return False
        english = f"the row holds only {quoted(text)}, and is taken for a caption"
        german = f"Die Zeile enthält nur {quoted(text)} und gilt als Zwischentitel"
        self.table.notices.append(Notice(text, english, german, Place(self.grid.file, line.number)))
        return True

    def _add_row(self, line: CellLine) -> None:
        cells: dict[str, LocatedText] = {}
        faulty = False
        for key, column in self.table.columns.items():
            if column.position < len(line.cells) and (text := line.cells[column.position]):
                place = self.grid.place(line.number, column.position)
                # A workbook's numbers and times keep their class.
                text_class = type(text) if isinstance(text, LocatedText) else LocatedText
                cells[key] = text_class(text, place)
                if text[0] == "#" and _FAILED_FORMULA.fullmatch(text):
                    remedy = "correct it in a spreadsheet program and save the file there"
                    self.problems.add(place, f"a formula has no result ({text})", remedy)
                    faulty = True
        for position in self.more_remarks:
            if text := line.cell(position):
                if "remarks" in cells:
                    text = f"{cells['remarks']}; {text}"
                cells["remarks"] = LocatedText(text, self.grid.place(line.number, position))
        if cells and not faulty:
            self.table.rows.append(KeyedRow(Place(self.grid.file, line.number), cells))


def _filled_from(line: CellLine, others: list[str]) -> CellLine:
    """With the other cells where its own are empty."""
    pairs = zip_longest(line.cells, others, fillvalue="")
    return line._replace(cells=[cell or other for cell, other in pairs])


def table_width(grid: CellGrid, heading: CellLine, body: list[CellLine]) -> int:
    """A sheet may have columns beyond its headings; in a text file such cells are a fault."""
    lines = [heading, *body] if grid.sheet else [heading]
    return max(len(line.cells) for line in lines)


def repeats(line: CellLine, heading: CellLine) -> bool:
    """Printed tables repeat their headings on each page."""
    return line.filled() == heading.filled()


def _is_rule(line: CellLine) -> bool:
    """Whether the line is only drawn with dashes or the like."""
    return not "".join(line.cells).strip("-=_:`")
