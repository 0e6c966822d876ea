"""Tables that run over as many pages as they need, with wrapping cells and repeated headings."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from bahnhofsplan.core.clock import HOUR, format_short_clock
from bahnhofsplan.sheets.drawing.fonts import line_height, text_width, wrap
from bahnhofsplan.sheets.drawing.shapes import ANCHOR_SHARE, Anchor, Bounds, Page, Style, Tag
from bahnhofsplan.sheets.drawing.sheet import Sheet

LONG_LIST = 40  # a list by time with more rows than this gets an `hour_row` for each hour
_SIDE = 1.0  # padding in a cell
_ABOVE = 0.7


class TableColumn(NamedTuple):
    """A heading, and how the cells below it are set."""

    heading: str
    align: Anchor = "start"
    bold: bool = False


class PrintedRow(NamedTuple):
    """A row of one cell in a wider table is a subheading across all columns."""

    cells: Sequence[str]
    bold: bool = False
    style: Style | None = None  # its background
    tag: Tag = ()


class Cursor(NamedTuple):
    """Where the next block of a flowing sheet may begin."""

    page: Page
    y: float


def hour_row(hour: int, style: Style) -> PrintedRow:
    """The subheading for a full hour."""
    return PrintedRow([format_short_clock(hour * HOUR)], bold=True, style=style)


def add_text(
    sheet: Sheet, text: str, at: Cursor | None = None, size: float = 8.0, *, bold: bool = False
) -> Cursor:
    """A paragraph, below `at` or on a new page. A bold one keeps room for what follows."""
    page, y = at or Cursor(sheet.add_page(), sheet.body.top)
    kept_free = 15 if bold else 0
    for line in wrap(text, sheet.body.width, size, bold):
        if y + line_height(size) + kept_free > sheet.body.bottom:
            page, y = sheet.add_page(), sheet.body.top
        y = page.paragraph(sheet.body.left, y, [line], size, bold=bold)
    return Cursor(page, y + 1.5)


def add_table(
    sheet: Sheet,
    columns: Sequence[TableColumn | str],
    rows: Iterable[PrintedRow | Sequence[str]],
    at: Cursor | None = None,
    *,
    size: float = 8.0,
    subtitle: str = "",
) -> Cursor:
    """A table as wide as the body, below `at` or on a new page."""
    heads = [TableColumn(column) if isinstance(column, str) else column for column in columns]
    body = [row if isinstance(row, PrintedRow) else PrintedRow(row) for row in rows]
    table = _TablePrinter(sheet, heads, body, size, subtitle)
    table.begin(at)
    for row in body:
        table.add(row)
    return table.end()


class _TablePrinter:
    def __init__(
        self,
        sheet: Sheet,
        columns: list[TableColumn],
        rows: list[PrintedRow],
        size: float,
        subtitle: str,
    ) -> None:
        self.sheet, self.columns, self.size, self.subtitle = sheet, columns, size, subtitle
        self.widths = _widths(columns, rows, size, sheet.body.width)
        headings = [column.heading for column in columns]
        self.head = PrintedRow(headings, bold=True, style=sheet.theme.style("frame.table_head"))
        self.head_lines = [lines[:8] for lines in self._wrapped(self.head)]
        self.rules: list[float] = []

    def begin(self, at: Cursor | None) -> None:
        if at is None or at.y + self._height(self.head_lines) + 10 > self.sheet.body.bottom:
            at = Cursor(self.sheet.add_page(self.subtitle), self.sheet.body.top)
        self.page, self.y = at
        self._draw(self.head, self.head_lines)

    def add(self, row: PrintedRow) -> None:
        body = self.sheet.body
        cells = self._wrapped(row)
        page_room = body.height - self._height(self.head_lines)
        kept_free = 6 if self._spans(row) else 0  # a subheading stays with its first row
        while self.y + self._height(cells) + kept_free > body.bottom:
            if self._height(cells) + kept_free > page_room:  # too tall for any page: split it
                count = int((body.bottom - self.y - 2 * _ABOVE) / line_height(self.size))
                if count > 0:
                    self._draw(row, [lines[:count] for lines in cells])
                    cells = [lines[count:] for lines in cells]
            self.end()
            self.begin(None)
        self._draw(row, cells)

    def end(self) -> Cursor:
        body = self.sheet.body
        style = self.sheet.theme.style("frame.table_rule")
        for y in self.rules:
            self.page.line(body.left, y, body.right, y, style)
        self.rules = []
        return Cursor(self.page, self.y + 4)

    def _spans(self, row: PrintedRow) -> bool:
        return len(row.cells) == 1 and len(self.columns) > 1

    def _layout(self, row: PrintedRow) -> Iterable[tuple[TableColumn, float]]:
        if self._spans(row):
            return [(TableColumn(""), self.sheet.body.width)]
        return zip(self.columns, self.widths, strict=True)

    def _wrapped(self, row: PrintedRow) -> list[list[str]]:
        return [
            wrap(cell, width - 2 * _SIDE, self.size, row.bold or column.bold)
            for cell, (column, width) in zip(row.cells, self._layout(row), strict=True)
        ]

    def _height(self, cells: list[list[str]]) -> float:
        return max(map(len, cells)) * line_height(self.size) + 2 * _ABOVE

    def _draw(self, row: PrintedRow, cells: list[list[str]]) -> None:
        left = self.sheet.body.left
        bottom = self.y + self._height(cells)
        if row.style:
            self.page.rect(Bounds(left, self.y, self.sheet.body.right, bottom), row.style, row.tag)
        for lines, (column, width) in zip(cells, self._layout(row), strict=True):
            x = left + _SIDE + ANCHOR_SHARE[column.align] * (width - 2 * _SIDE)
            top = self.y + _ABOVE + 0.2
            bold = row.bold or column.bold
            self.page.paragraph(
                x, top, filter(None, lines), self.size, bold=bold, anchor=column.align, tag=row.tag
            )
            left += width
        self.y = bottom
        self.rules.append(bottom)


def _widths(
    columns: list[TableColumn], rows: list[PrintedRow], size: float, room: float
) -> list[float]:
    """Narrow columns get all they need, and the wide ones share the rest."""
    full_rows = [row for row in rows if len(row.cells) == len(columns)]
    needs = []
    for index, column in enumerate(columns):
        needs.append(_widest_line(column, index, full_rows, size) + 2 * _SIDE + 0.01)
    if sum(needs) <= room:
        spare = (room - sum(needs)) / len(needs)
        return [need + spare for need in needs]
    widths = list(needs)
    narrowest_first = sorted(range(len(needs)), key=needs.__getitem__)
    for done, index in enumerate(narrowest_first):
        widths[index] = min(needs[index], room / (len(needs) - done))
        room -= widths[index]
    return widths


def _widest_line(column: TableColumn, index: int, rows: list[PrintedRow], size: float) -> float:
    """A heading may break between its words."""
    widest = 0.0
    for word in column.heading.split():
        widest = max(widest, text_width(word, size, bold=True))
    for text, bold in {(row.cells[index], row.bold or column.bold) for row in rows}:
        for line in text.split("\n"):
            widest = max(widest, text_width(line, size, bold))
    return widest
