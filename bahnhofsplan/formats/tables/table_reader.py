"""The one reader of tables: CSV, TSV and xlsx, as people save them."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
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
_TIME = re.compile(r"(?<![\d.])\d{1,2}[:.]\d\d(?![\d.])")


class TableColumn(NamedTuple):
    position: int
    heading: str
    unit: str = ""


class TableRow(NamedTuple):
    place: Place
    cells: dict[str, LocatedText]  # by key; empty cells are left out


@dataclass(slots=True)
class Table:
    grid: CellGrid
    heading_line: CellLine
    columns: dict[str, TableColumn] = field(default_factory=dict)
    rows: list[TableRow] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class TableKind:
    """What to look for, and how to treat the rest."""

    headings: Headings
    example: str  # of a heading row, for messages
    sheet_names: tuple[str, ...] = ()  # decide among several sheets that would do
    needs: tuple[tuple[str, ...], ...] = ()  # one key of each
    other_key: Callable[[str], str | None] = lambda heading: None
    refuses_unknown: bool = False  # otherwise an unknown column is only a notice


def parse_table(data: bytes, file: str, kind: TableKind, problems: Problems) -> Table:
    """Faults of single rows go to `problems`, and those rows are left out."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        cause = "this is an old Excel file (xls), or it has a password"
        raise refuse(Place(file), cause, "save it as xlsx or CSV, without a password")
    notices: list[Notice] = []
    is_workbook = data.startswith(b"PK\x03\x04")
    grid = _sheet(data, file, kind, notices) if is_workbook else _text(data, file, kind)
    reader = _TableReader(grid, kind, problems)
    reader.table.notices += notices
    return reader.read()


def _keys(line: CellLine, kind: TableKind) -> set[str]:
    return {found.key for cell in line.cells if cell and (found := kind.headings.find(cell))}


def _heading_index(grid: CellGrid, kind: TableKind) -> tuple[int, int]:
    """How many headings the likeliest line has, and its index."""
    scores = [len(_keys(line, kind)) for line in grid.lines[:_MOST_TITLE_LINES]]
    return (max(scores), scores.index(max(scores))) if scores else (0, 0)


def _text(data: bytes, file: str, kind: TableKind) -> CellGrid:
    text = read_text(data, file)
    separators = SEPARATORS
    if declared := re.match(r'"?sep=([^\w\n"])"?[,;]*\n', text, re.IGNORECASE):
        separators, text = declared[1], text[declared.end() - 1 :]
    start = text[:200_000].split("\n")[: 3 * _MOST_TITLE_LINES]

    def score(separator: str) -> tuple[int, int]:
        lines = [CellLine(0, line[:2000].split(separator), 0) for line in start]
        most = max(lines, key=lambda line: len(_keys(line, kind)))
        return len(_keys(most, kind)), len(most.cells) + sum(separator in s for s in start[:1])

    best = max(separators, key=score)
    if not declared and score(best)[1] == 1:
        best = ";"  # in a table of one column, a comma is a decimal comma
    return text_grid(text, file, best)


def _sheet(data: bytes, file: str, kind: TableKind, notices: list[Notice]) -> CellGrid:
    from bahnhofsplan.formats.tables.workbook import workbook_grids

    grids = workbook_grids(data, file)
    fitting = [grid for grid in grids if _would_do(grid, kind)]
    if len(fitting) < 2:
        return max(
            fitting or grids, key=lambda g: _heading_index(g, kind)[0], default=CellGrid(file)
        )
    named = [grid for grid in fitting if grid.sheet.strip().casefold() in kind.sheet_names]
    if len(named) != 1:
        sheets = ", ".join(quoted(grid.sheet) for grid in fitting)
        rename = f", or name it '{kind.sheet_names[0]}'" if kind.sheet_names else ""
        remedy = f"hide all but the one that you mean{rename}"
        raise refuse(Place(file), f"several sheets could be meant: {sheets}", remedy)
    for name in (grid.sheet for grid in fitting if grid is not named[0]):
        words = f"the sheet '{name}' is not read", f"Das Blatt '{name}' wird nicht gelesen"
        notices.append(Notice(name, *words, Place(file)))
    return named[0]


def _would_do(grid: CellGrid, kind: TableKind) -> bool:
    score, index = _heading_index(grid, kind)
    keys = {key for line in grid.lines[index : index + 2] for key in _keys(line, kind)}
    has_rows = len(grid.lines) > index + 1
    return score > 0 and has_rows and all(keys.intersection(need) for need in kind.needs)


class _TableReader:
    def __init__(self, grid: CellGrid, kind: TableKind, problems: Problems) -> None:
        self.grid, self.kind, self.problems = grid, kind, problems
        score, self.index = _heading_index(grid, kind)
        if not score:
            cause = "no row of headings was found" if grid.lines else "the file is empty"
            place = Place(grid.file, grid.lines[0].number if grid.lines else 0)
            raise refuse(place, cause, f"begin with a row such as '{kind.example}'")
        self.more_remarks: list[int] = []
        self.titles = grid.lines[: self.index]
        self.table = Table(grid, self._heading_line())

    def _heading_line(self) -> CellLine:
        """Headings may take two rows: 'Zeit' above 'an' and 'ab'."""
        lines = self.grid.lines
        line = lines[self.index]
        for below in lines[self.index + 1 : self.index + 2]:
            if self._holds_only_headings(below) and len(_keys(below, self.kind)) > 1:
                self.index += 1
                return _filled_from(below, line.cells)
        if self.titles and self.titles[-1].last_number + 1 == line.number:
            above = [
                cell if self.kind.headings.find(cell) else "" for cell in self.titles[-1].cells
            ]
            return _filled_from(line, above)
        return line

    def _holds_only_headings(self, line: CellLine) -> bool:
        return all(self.kind.headings.find(cell) for cell in line.cells if cell)

    def read(self) -> Table:
        heading = self.table.heading_line
        body = [
            line
            for line in self.grid.lines[self.index + 1 :]
            if not repeats(line, heading) and not _is_rule(line)
        ]
        self._find_columns(body)
        self._check_titles()
        widths = {len(line.cells) for line in body}
        for line in body:
            if self._is_whole(line, len(widths) > 1) and not self._is_caption(line):
                self._add_row(line)
        return self.table

    def _find_columns(self, body: list[CellLine]) -> None:
        line, columns = self.table.heading_line, self.table.columns
        unknown = []
        width = max(len(each.cells) for each in [line, *(body if self.grid.sheet else [])])
        for position, text in enumerate(line.cells + [""] * (width - len(line.cells))):
            key, unit = self.kind.headings.find(text) or (self.kind.other_key(text), "")
            is_used = any(any(each.cells[position : position + 1]) for each in body)
            if key in columns and key == "remarks":
                self.more_remarks.append(position)
            elif key in columns and is_used:
                cause = f"{quoted(columns[key].heading)} and {quoted(text)} mean the same column"
                remedy = "remove one, or begin its heading with '#'"
                self.problems.add(self.grid.place(line.number, position), cause, remedy)
            elif key:
                columns.setdefault(key, TableColumn(position, text, unit))
            elif is_used and not text.startswith("#"):
                unknown.append(TableColumn(position, text))
        for column in unknown:
            self._unknown_column(column)
        missing = [need for need in self.kind.needs if not columns.keys() & need]
        for need in missing:
            cause = "there is no column " + " or ".join(f"'{key}'" for key in need[:3])
            remedy = f"use headings such as '{self.kind.example}'"
            self.problems.add(Place(self.grid.file, line.number), cause, remedy)
        if missing:
            self.problems.raise_if_any()  # every row would seem faulty

    def _unknown_column(self, column: TableColumn) -> None:
        """A misspelt column is an error, but is read, so that its faults are found too."""
        place = self.grid.place(self.table.heading_line.number, column.position)
        name = quoted(column.heading)
        meant = self.kind.headings.find(self.kind.headings.resembling(column.heading) or "")
        if meant and meant.key in self.table.columns:
            meant = None
        if meant:
            self.table.columns[meant.key] = column
        if meant or self.kind.refuses_unknown:
            remedy = f"begin its heading with '#' to skip it, or {self.kind.headings.remedy(name)}"
            cause = f"unknown column {name}" if column.heading else "a column has no heading"
            self.problems.add(place, cause, self.kind.headings.remedy(name) if meant else remedy)
        else:
            english = f"the column {name} is not known, and is not read"
            german = f"Die Spalte {name} ist unbekannt und wird nicht gelesen"
            if not column.heading:
                english = "a column without a heading is not read"
                german = "Eine Spalte ohne Überschrift wird nicht gelesen"
            self.table.notices.append(Notice(column.heading, english, german, place))

    def _check_titles(self) -> None:
        """Sorting a sheet can put rows above the headings; they must not pass for titles."""
        for line in self.titles:
            filled = [cell for cell in line.cells if cell]
            is_data = any(
                _TIME.match(cell) or re.match(r"\w+[+-](\s|,|$)", cell) for cell in filled
            )
            if is_data and len(filled) > 2 and not filled[0].endswith(":"):
                cause = (
                    f"this row stands above the headings in line {self.table.heading_line.number}"
                )
                remedy = "move it below them, or remove it"
                self.problems.add(Place(self.grid.file, line.number), cause, remedy)

    def _is_whole(self, line: CellLine, widths_differ: bool) -> bool:
        """A separator within an unquoted value moves all later cells one column on."""
        separator, width = self.grid.separator, len(self.table.heading_line.cells)
        if not separator or len(line.cells) <= width:
            return True
        split = re.search(r"\d:\d\d,\d{1,2},", ",".join(line.cells)) if separator == "," else None
        if not any(line.cells[width:]) and not (split and widths_differ):
            return True
        cause = f"the row has {len(line.cells)} cells, but there are {width} headings"
        example = ', as "16:03,5"' if separator == "," else ""
        remedy = f"put a value that holds {separator!r} in quotes{example}"
        self.problems.add(Place(self.grid.file, line.number), cause, remedy)
        return False

    def _is_caption(self, line: CellLine) -> bool:
        """A subheading or a footer: words in one cell that do not look like the start of a row."""
        filled = list(filter(None, line.cells))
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
                located = type(text) if isinstance(text, LocatedText) else LocatedText
                cells[key] = located(text, place)
                if text[0] == "#" and _FAILED_FORMULA.fullmatch(text):
                    remedy = "correct it in a spreadsheet program and save the file there"
                    self.problems.add(place, f"a formula has no result ({text})", remedy)
                    faulty = True
        for position in self.more_remarks:
            if text := "".join(line.cells[position : position + 1]):
                text = "; ".join(filter(None, (cells.get("remarks"), text)))
                cells["remarks"] = LocatedText(text, self.grid.place(line.number, position))
        if cells and not faulty:
            self.table.rows.append(TableRow(Place(self.grid.file, line.number), cells))


def _filled_from(line: CellLine, others: list[str]) -> CellLine:
    cells = line.cells + [""] * (len(others) - len(line.cells))
    filled = [cell or "".join(others[n : n + 1]) for n, cell in enumerate(cells)]
    return line._replace(cells=filled)


def repeats(line: CellLine, heading: CellLine) -> bool:
    """Printed tables repeat their headings on each page."""
    return list(filter(None, line.cells)) == list(filter(None, heading.cells))


def _is_rule(line: CellLine) -> bool:
    return not "".join(line.cells).strip("-=_:`")
