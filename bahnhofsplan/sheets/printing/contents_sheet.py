"""The contents page, which also says how the plan stands and which trains it lacks."""

from collections.abc import Sequence

from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.sheets.drawing.printed_table import PrintedRow, TableColumn, add_table, add_text
from bahnhofsplan.sheets.drawing.shapes import tag
from bahnhofsplan.sheets.drawing.sheet import Heading, Sheet
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.phrases import unplaced_texts

NAME = "contents"


def contents_sheet(
    plan: Plan, sheets: Sequence[Sheet], theme: Theme, heading: Heading, remarks: Sequence[str]
) -> Sheet:
    """To stand before `sheets`. The first remark is the summary."""
    own_pages = 1
    while True:  # the page numbers depend on how long the contents themselves are
        sheet = _contents(plan, sheets, theme.turned("portrait"), heading, remarks, own_pages)
        if len(sheet.pages) <= own_pages:
            return sheet
        own_pages = len(sheet.pages)


def _contents(
    plan: Plan,
    sheets: Sequence[Sheet],
    theme: Theme,
    heading: Heading,
    remarks: Sequence[str],
    own_pages: int,
) -> Sheet:
    sheet = Sheet(NAME, theme.word("contents.title"), theme, heading)
    at = add_text(sheet, remarks[0], size=11, bold=True)
    for remark in remarks[1:]:
        at = add_text(sheet, remark, at, 9)
    rows = []
    first = own_pages + 1
    for other in sheets:
        last = first + len(other.pages) - 1
        pages = f"{first}–{last}" if last > first else str(first)
        rows.append(PrintedRow([other.title, pages], tag=tag(page=first)))
        first = last + 1
    columns = [
        TableColumn(theme.word("contents.sheet")),
        TableColumn(theme.word("contents.pages"), "end"),
    ]
    at = add_table(sheet, columns, rows, at._replace(y=at.y + 2), size=10)
    for page in sheet.pages:
        for text in page.texts():
            if target := dict(text.tag).get("page"):
                page.links.append((text.bounds, int(target)))
    if plan.unplaced:
        at = add_text(sheet, theme.word("contents.unplaced"), at, 11, bold=True)
        headings = [theme.word(f"contents.{key}") for key in ("name", "time", "reason")]
        add_table(sheet, headings, unplaced_texts(plan, theme), at)
    return sheet
