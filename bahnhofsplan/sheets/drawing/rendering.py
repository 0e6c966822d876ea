"""Sheets as the contents of files."""

from collections.abc import Sequence

from bahnhofsplan.sheets.drawing.pdf import PdfWriter
from bahnhofsplan.sheets.drawing.sheet import Sheet, joined, numbered_pages
from bahnhofsplan.sheets.drawing.svg import svg_text


def svg_name(sheet: Sheet, index: int) -> str:
    """The file of a sheet's page. Names sort in the order of the pages."""
    count = len(sheet.pages)
    if count == 1:
        return f"{sheet.name}.svg"
    digits = len(str(count))
    return f"{sheet.name}-{index + 1:0{digits}}.svg"


def pdf_bytes(sheets: Sequence[Sheet]) -> bytes:
    """One PDF, with a bookmark for each sheet and each titled page."""
    first = sheets[0]
    title = joined(first.heading.station, first.heading.variant) or first.title
    writer = PdfWriter(title, first.theme.language)
    for sheet, index, page in numbered_pages(sheets):
        bookmarks = [(0, sheet.title)] if index == 0 else []
        if page.title and len(sheet.pages) > 1:
            bookmarks.append((1, page.title))
        writer.add(page, bookmarks)
    return writer.finish()


def svg_files(sheets: Sequence[Sheet]) -> dict[str, bytes]:
    """Each page, by the name of its file."""
    files: dict[str, bytes] = {}
    for sheet, index, page in numbered_pages(sheets):
        name = svg_name(sheet, index)
        if name in files:
            raise ValueError(f"two sheets are named '{sheet.name}'")
        files[name] = svg_text(page).encode()
    return files
