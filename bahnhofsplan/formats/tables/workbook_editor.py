"""Putting text into cells of a workbook.

This edits the sheet's XML, since saving through openpyxl would drop drawings and the results
of formulas.
"""

import io
import re
import zipfile
from collections.abc import Mapping
from html import escape

from bahnhofsplan.formats.tables.cell_grid import column_index, column_letters
from bahnhofsplan.formats.tables.table_writer import cell_text


def with_cells(workbook: bytes, part: str, rows: Mapping[int, Mapping[int, str]]) -> bytes:
    """`rows` gives the texts by row number and column index; `part` is the sheet's file."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as source, zipfile.ZipFile(result, "w") as target:
        for member in source.infolist():
            content = source.read(member)
            if member.filename == part:
                xml = content.decode("utf-8", "surrogateescape")
                content = _edited(xml, rows).encode("utf-8", "surrogateescape")
            target.writestr(member, content)
    return result.getvalue()


def _edited(xml: str, rows: Mapping[int, Mapping[int, str]]) -> str:
    with_namespace = re.search(r"<(\w+:)sheetData", xml)
    prefix = with_namespace[1] if with_namespace else ""
    xml = re.sub(rf"<{prefix}dimension [^>]*/>", "", xml)  # optional, and now too small
    for number, cells in rows.items():
        xml = _with_row(xml, prefix, number, cells)
    return xml


def _elements(xml: str, tag: str) -> list[re.Match[str]]:
    """Each with its reference, such as 'B7', as `at` and its content as `inner`."""
    pattern = rf'<{tag} [^>]*?(?<=\s)r="(?P<at>\w+)"[^>]*?(?:/>|>(?P<inner>.*?)</{tag}>)'
    return list(re.finditer(pattern, xml, re.DOTALL))


def _with_row(xml: str, prefix: str, number: int, texts: Mapping[int, str]) -> str:
    """A formatted empty row may be there already."""
    start = end = xml.find(f"</{prefix}sheetData>")  # of the XML that the row replaces
    opening = f'<{prefix}row r="{number}">'
    old_cells = ""
    for row in _elements(xml, f"{prefix}row"):
        if int(row["at"]) > number:
            start = end = row.start()
            break
        if int(row["at"]) == number:
            start, end = row.span()
            old_opening = row[0].partition(">")[0]
            opening = re.sub(r' spans="[^"]*"|/$', "", old_opening) + ">"
            old_cells = row["inner"] or ""
            break
    cells = _with_texts(old_cells, prefix, number, texts)
    return f"{xml[:start]}{opening}{cells}</{prefix}row>{xml[end:]}"


def _with_texts(xml: str, prefix: str, number: int, texts: Mapping[int, str]) -> str:
    """A row's cells with the texts put in; each cell keeps its style."""
    cells = {}
    for cell in _elements(xml, f"{prefix}c"):
        cells[column_index(cell["at"].rstrip("0123456789"))] = cell[0]
    for column, text in texts.items():
        style = re.search(r' s="\d+"', cells.get(column, ""))
        cells[column] = (
            f'<{prefix}c r="{column_letters(column)}{number}"{style[0] if style else ""}'
            f' t="inlineStr"><{prefix}is><{prefix}t>{escape(cell_text(text))}</{prefix}t>'
            f"</{prefix}is></{prefix}c>"
        )
    return "".join(cells[column] for column in sorted(cells))
