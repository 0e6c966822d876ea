"""Writing a plan's printed set, and what its reader should be warned of."""

from collections.abc import Sequence
from pathlib import Path

from bahnhofsplan.core.errors import Notice
from bahnhofsplan.formats.yaml.templates import Templates
from bahnhofsplan.sheets.drawing.fonts import missing_letters
from bahnhofsplan.sheets.drawing.rendering import pdf_bytes, svg_files
from bahnhofsplan.sheets.drawing.sheet import Sheet
from bahnhofsplan.sheets.explorer.page import explorer_page
from bahnhofsplan.sheets.printing.plan_set import PlanSet
from bahnhofsplan.sheets.printing.sheet_writer import write_set, write_sheets
from bahnhofsplan.sheets.printing.station_order_files import station_order_files

_STEM = "plan"
_PAGE = "index.html"
_LETTERS_SHOWN = 20


def write_plan_files(
    plan_set: PlanSet, templates: Templates, target: Path, inputs: Sequence[Path]
) -> list[Path]:
    """A folder gets the PDF, the SVG sheets and the page; a .pdf or .svg only the sheets."""
    inputs = [*templates.paths(_PAGE), *inputs]
    if target.suffix.lower() in (".pdf", ".svg"):
        return write_sheets(plan_set.sheets, target, inputs=inputs)
    files: dict[str, bytes | str] = {f"{_STEM}.pdf": pdf_bytes(plan_set.sheets)}
    if plan_set.wants("order") and plan_set.plan.timetable.entries:
        files.update(
            station_order_files(plan_set.plan, plan_set.theme, plan_set.heading, plan_set.selection)
        )
    svgs = svg_files(plan_set.sheets)
    files[_PAGE] = explorer_page(plan_set, templates, svgs, list(files))
    files.update(svgs)
    return write_set(target, _STEM, files, inputs)


def font_warnings(sheets: Sequence[Sheet]) -> tuple[Notice, ...]:
    """A warning if the sheets use letters that the font lacks."""
    texts: set[str] = set()
    for sheet in sheets:
        for page in sheet.pages:
            texts.update(text.text for text in page.texts())
    letters = missing_letters(texts)[:_LETTERS_SHOWN]
    if not letters:
        return ()
    english = (
        f"the font lacks '{letters}', which the PDF shows as boxes; "
        "write these names in Latin, Greek or Cyrillic letters"
    )
    german = f"Der Schrift fehlt „{letters}“; das PDF zeigt dafür Kästchen"
    return (Notice(letters, english, german),)
