"""Tables as CSV and xlsx, in which a name such as '=1+1' stays text."""

import csv
import io
import re
import zipfile
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Literal

Rows = Iterable[Sequence[object]]

# A spreadsheet would run these as formulas. An apostrophe in front marks text.
_FORMULA = re.compile(r"'*[=+\-@\t\r].", re.DOTALL)
_NUMBER = re.compile(r"[+-]\d+([.,]\d+)?")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_NO_TIME = (1980, 1, 1, 0, 0, 0)
_WIDEST_COLUMN = 60


def guarded(text: str) -> str:
    """With an apostrophe in front, if a spreadsheet would run it as a formula."""
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def unguarded(text: str) -> str:
    """Undoes `guarded`."""
    return text[1:] if text.startswith("'") and guarded(text[1:]) == text else text


def cell_text(cell: object) -> str:
    """Without the control characters that a workbook cannot hold."""
    return "" if cell is None else _CONTROL.sub(" ", str(cell))


def csv_text(rows: Rows, separator: str = ",", line_end: str = "\n") -> str:
    lines = []
    for row in rows:
        cells = [guarded(cell_text(cell)) for cell in row]
        # Unquoted, a line that begins with '#' would be read as a comment.
        is_comment = cells and cells[0].startswith("#")
        quoting: Literal[0, 1] = csv.QUOTE_ALL if is_comment else csv.QUOTE_MINIMAL
        line = io.StringIO()
        csv.writer(line, delimiter=separator, quoting=quoting).writerow(cells)
        lines.append(line.getvalue().removesuffix("\r\n") + line_end)
    return "".join(lines)


def csv_bytes(rows: Rows, *, separator: str = ",", bom: bool = False) -> bytes:
    """UTF-8. Excel needs the byte-order mark (`bom`) to show umlauts."""
    return csv_text(rows, separator).encode("utf-8-sig" if bom else "utf-8")


def xlsx_bytes(rows: Rows, *, title: str = "Table", heading_row: int = 1) -> bytes:
    """One sheet, its headings bold and repeated in print. Only int and float become numbers."""
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter
    from openpyxl.writer.excel import ExcelWriter

    workbook = Workbook()
    sheet = workbook.worksheets[0]
    sheet.title = re.sub(r"[\\/*?:\[\]]", " ", cell_text(title))[:31].strip() or "Table"
    widths: dict[int, int] = {}
    for line, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            cell = sheet.cell(line, column)
            if isinstance(value, int | float) and not isinstance(value, bool):
                cell.value = value
            elif text := cell_text(value):
                cell.value = text
                cell.data_type = "s"  # text, whatever it looks like
                cell.number_format = "@"
            if line == heading_row:
                cell.font = Font(bold=True)
            if line >= heading_row:
                widths[column] = max(widths.get(column, 0), len(cell_text(value)))
    for column, width in widths.items():
        sheet.column_dimensions[get_column_letter(column)].width = min(width, _WIDEST_COLUMN) + 2
    sheet.freeze_panes = f"A{heading_row + 1}"
    sheet.print_title_rows = f"{heading_row}:{heading_row}"
    workbook.properties.creator = "bahnhofsplan"
    workbook.properties.created = workbook.properties.modified = datetime(*_NO_TIME)
    packed = io.BytesIO()
    ExcelWriter(workbook, zipfile.ZipFile(packed, "w")).save()
    return _without_timestamps(packed)


def _without_timestamps(packed: io.BytesIO) -> bytes:
    """So that the same table gives the same bytes."""
    result = io.BytesIO()
    with zipfile.ZipFile(packed) as source, zipfile.ZipFile(result, "w") as target:
        for name in source.namelist():
            member = zipfile.ZipInfo(name, _NO_TIME)
            member.create_system = 0
            target.writestr(member, source.read(name), zipfile.ZIP_DEFLATED)
    return result.getvalue()
