"""The sheets of an xlsx workbook, with each cell as the text that its author meant."""

import io
import re
import warnings
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from openpyxl import load_workbook
from openpyxl.utils.datetime import to_excel

from bahnhofsplan.core.clock import DAY, MINUTE, SECOND, format_clock
from bahnhofsplan.core.errors import InputError, Place, refuse
from bahnhofsplan.formats.io.size_limits import (
    MAX_LINES,
    MAX_ROWS,
    MAX_WORKBOOK_UNPACKED_BYTES,
    open_zip,
)
from bahnhofsplan.formats.tables.cell_grid import (
    CellGrid,
    MinutesText,
    NumberText,
    column_index,
    tidy,
    too_long,
)

UNCALCULATED = "#NOT CALCULATED"
_MOST_MERGED_CELLS = 1_000_000
_MERGED = re.compile(r'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
# A formula without its result; one whose result is the empty text has t="str".
_BARE_FORMULA = re.compile(
    r'<c r="([A-Z]{1,3})(\d{1,7})"(?![^<>]*t="str")[^<>]*><f[^<>]*(?:/>|>[^<]*</f>)'
    r"(?:<v ?/>|<v></v>)?</c>"
)


def workbook_grids(data: bytes, file: str) -> list[CellGrid]:
    """The visible sheets."""
    with open_zip(Path(file), MAX_WORKBOOK_UNPACKED_BYTES, data) as archive:
        if "[Content_Types].xml" not in archive.namelist():
            raise refuse(Place(file), "this is not an xlsx workbook", "save it as xlsx or CSV")
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # about styles and extensions that do not matter
                book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
                visible = (sheet for sheet in book.worksheets if sheet.sheet_state == "visible")
                return [_grid(sheet, archive, file, book.epoch) for sheet in visible]
        except InputError:
            raise
        except Exception as error:  # openpyxl lets through whatever a damaged part raises
            cause = f"the workbook is damaged ({type(error).__name__})"
            raise refuse(Place(file), cause, "open it and save it again as xlsx") from None


def _grid(sheet: Any, archive: ZipFile, file: str, epoch: datetime) -> CellGrid:
    grid = CellGrid(file, sheet=sheet.title, part=sheet._worksheet_path)
    xml = archive.read(grid.part).decode("utf-8", "replace")
    if xml.count("</v></c></row>") > MAX_ROWS + 1:  # openpyxl would take seconds to get that far
        raise too_long(Place(file))
    sheet.reset_dimensions()  # other programs state them wrongly
    for number, row in enumerate(sheet.iter_rows(), 1):
        if number > MAX_LINES:
            raise ValueError("too many rows")
        if row:
            texts = ["" if cell.value is None else _text(cell, epoch) for cell in row]
            grid.add(number, texts, number)
    _mark_uncalculated(grid, xml)
    _repeat_merged(grid, xml)
    return grid


def _mark_uncalculated(grid: CellGrid, xml: str) -> None:
    """openpyxl gives a formula without its result as an empty cell."""
    rows = {line.number: line.cells for line in grid.lines}
    for letters, digits in _BARE_FORMULA.findall(xml):
        number = int(digits)
        if number not in rows:
            grid.add(number, [UNCALCULATED], number)
            rows[number] = grid.lines[-1].cells
        _put(rows[number], column_index(letters), UNCALCULATED)
    grid.lines.sort(key=lambda line: line.number)


def _repeat_merged(grid: CellGrid, xml: str) -> None:
    """A cell merged over several rows counts in each of them."""
    lines = {line.number: line for line in grid.lines}
    repeated = 0
    for letters, top, bottom in _MERGED.findall(xml):
        column = column_index(letters)
        text = lines[int(top)].cell(column) if int(top) in lines else ""
        if not text:
            continue
        below = range(int(top) + 1, int(bottom) + 1)
        repeated += len(below)
        if repeated > _MOST_MERGED_CELLS:
            raise ValueError("too many merged cells")
        for number in below:
            if number in lines:
                _put(lines[number].cells, column, text)


def _put(cells: list[str], column: int, text: str) -> None:
    cells += [""] * (column + 1 - len(cells))
    cells[column] = text


def _text(cell: Any, epoch: datetime) -> str:
    value = cell.value
    if isinstance(value, str):
        # The format stores a carriage return as _x000D_.
        return tidy(value.replace("_x000D_", ""))
    if isinstance(value, bool):
        return "yes" if value else "no"
    shown_as = (cell.number_format or "").lower()
    if isinstance(value, date | time | timedelta):
        days = float(to_excel(value, epoch))  # type: ignore[no-untyped-call,unused-ignore]
        if isinstance(value, date) and days >= 7:
            return _date_text(value, shown_as)
        text = _time_text(days, shown_as)
        is_under_an_hour = text < "01"
        return MinutesText(text) if shown_as.startswith("mm:ss.0") and is_under_an_hour else text
    return NumberText(_number_text(value, shown_as))


def _number_text(value: float, shown_as: str) -> str:
    """With the zeros that the cell shows: 010, 16.30."""
    if pattern := re.fullmatch(r"(0+)(?:\.(0+))?", shown_as):
        decimals = len(pattern[2] or "")
        text = f"{value:0{len(shown_as)}.{decimals}f}"
        if abs(float(text) - value) < 1e-9:
            return text
    return f"{value:.12g}"


def _time_text(days: float, shown_as: str) -> str:
    step = 1 if "s.0" in shown_as else SECOND  # sums of times drift by fractions of a second
    time = round(abs(days) * DAY / step) * step
    text = ("-" if days < 0 else "") + format_clock(time, wrap=False)
    if time % SECOND:
        return f"{text}.{time % SECOND:03}"
    return text if "s" in shown_as or time % MINUTE else text.removesuffix(":00")


def _date_text(value: date, shown_as: str) -> str:
    moment = value if isinstance(value, datetime) else datetime.combine(value, time())
    moment += timedelta(milliseconds=500)
    if "h" in shown_as or moment.time() >= time(0, 0, 1):
        return moment.isoformat(" ", "seconds")
    # Excel makes a date without a year of '1-5' or '16.03'; such a one must not pass for a date.
    return moment.date().isoformat() if "y" in shown_as else f"{moment.day}.{moment.month}."
