"""The printed set of a plan, and writing any sheets to files."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from bahnhofsplan.api.arguments import day_option, name_among, names_among
from bahnhofsplan.api.loading import (
    FilePath,
    plan_inputs,
    plan_templates,
)
from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.errors import Notice, Place, refuse
from bahnhofsplan.formats.io.values import parse_clock
from bahnhofsplan.formats.yaml.templates import Templates
from bahnhofsplan.plan.movements import Working
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.sheets.drawing.fonts import missing_letters
from bahnhofsplan.sheets.drawing.rendering import pdf_bytes, svg_files
from bahnhofsplan.sheets.drawing.sheet import Sheet
from bahnhofsplan.sheets.explorer.page import explorer_page
from bahnhofsplan.sheets.printing.plan_set import CONTENTS, KINDS, PlanSet
from bahnhofsplan.sheets.printing.sheet_writer import write_set, write_sheets
from bahnhofsplan.sheets.printing.station_order_files import station_order_files
from bahnhofsplan.sheets.printing.theme_reader import load_theme
from bahnhofsplan.sheets.selection import Selection

_STEM = "plan"
_GERMAN_KINDS = {
    "Inhalt": CONTENTS,
    "Fahrtenabhängigkeitsplan": "plan",
    "Konfliktliste": "conflicts",
    "Gleisbesetzungsplan": "occupation",
    "Bahnhofsfahrordnung": "order",
    "Gleisplan": "tracks",
    "Verschlusstabelle": "interlocking",
    "Dienstblatt": "duties",
    "Betriebsvorgangsbilder": "pictures",
    "Ablaufbilder": "charts",
}


@dataclass(frozen=True, slots=True)
class PrintOptions:
    """The options of the `plan` command. What is left out comes from the templates."""

    sheets: Sequence[str] = ()  # none means all
    start: str | None = None  # HH:MM
    end: str | None = None
    day: str | None = None
    district: str | None = None
    processes: Sequence[str] = ()  # for the pictures and charts
    paper: str | None = None
    orientation: str | None = None
    minutes_per_cm: float | None = None
    language: str = "de"
    templates: FilePath | None = None  # a folder laid over the station's own templates


@dataclass(frozen=True, slots=True)
class Printed:
    files: tuple[Path, ...]  # the PDF first
    pages: int
    conflicts: int  # in the chosen period, days and district
    warnings: tuple[Notice, ...] = ()  # about the print; the plan has its own


def draw_sheets(
    plan: Plan, options: PrintOptions | None = None, *, candidate: Working | None = None
) -> list[Sheet]:
    """The sheets in memory. A `candidate` that is not in the plan is drawn as a proposal."""
    return _plan_set(plan, options or PrintOptions(), candidate).sheets


def write_plan(
    plan: Plan,
    output: FilePath,
    options: PrintOptions | None = None,
    *,
    candidate: Working | None = None,
) -> Printed:
    """Writes plan.pdf, the SVG sheets and index.html into a folder, or only a .pdf or .svg."""
    options, target = options or PrintOptions(), Path(output)
    drawn = _plan_set(plan, options, candidate)
    templates = _templates(plan, options)
    inputs = [*templates.paths("index.html"), *plan_inputs(plan)]
    if not drawn.sheets:
        cause = f"this station has nothing to show on '{', '.join(options.sheets)}'"
        raise refuse(Place("--sheets"), cause, "choose other sheets, or leave the option out")
    if target.suffix.lower() in (".pdf", ".svg"):
        files = write_sheets(drawn.sheets, target, inputs=inputs)
    else:
        files = write_set(target, _STEM, _files(drawn, templates), inputs)
    pages = sum(len(sheet.pages) for sheet in drawn.sheets)
    return Printed(tuple(files), pages, len(drawn.conflicts), tuple(_font_warnings(drawn.sheets)))


def _font_warnings(sheets: Sequence[Sheet]) -> Iterator[Notice]:
    pages = (page for sheet in sheets for page in sheet.pages)
    if letters := missing_letters({text.text for page in pages for text in page.texts()})[:20]:
        yield Notice(
            letters,
            f"the font lacks '{letters}', which the PDF shows as boxes; "
            "write these names in Latin, Greek or Cyrillic letters",
            f"Der Schrift fehlt „{letters}“; das PDF zeigt dafür Kästchen",
        )


def _files(drawn: PlanSet, templates: Templates) -> dict[str, bytes | str]:
    files: dict[str, bytes | str] = {f"{_STEM}.pdf": pdf_bytes(drawn.sheets)}
    if drawn.wants("order") and drawn.plan.timetable.entries:
        files.update(station_order_files(drawn.plan, drawn.theme, drawn.heading, drawn.selection))
    svgs = svg_files(drawn.sheets)
    files["index.html"] = explorer_page(drawn, templates, svgs, list(files))
    files.update(svgs)
    return files


def _templates(plan: Plan, options: PrintOptions) -> Templates:
    extra = [Path(options.templates)] if options.templates else []
    return plan_templates(plan, *extra)


def _plan_set(plan: Plan, options: PrintOptions, candidate: Working | None) -> PlanSet:
    theme = load_theme(
        _templates(plan, options),
        options.language,
        paper=options.paper,
        orientation=options.orientation,
        minutes_per_cm=options.minutes_per_cm,
    )
    if candidate and candidate not in plan.workings:
        plan = replace(plan, workings=(*plan.workings, candidate))
    kinds = _kinds(options.sheets)
    drawn = PlanSet(plan, theme, _selection(plan, options), kinds, candidate=candidate)
    if not options.processes:
        return drawn
    columns = drawn.columns
    known = [name for c in columns for name in (c.number, *map(columns.label, c.processes))]
    return replace(
        drawn, process_names=names_among(options.processes, known, "--process", "process")
    )


def _kinds(typed: Sequence[str]) -> list[str]:
    """A sheet is named by its key, or by the first word of its German title."""
    keys = {key: key for key in (CONTENTS, *KINDS)} | _GERMAN_KINDS
    return [keys[name] for name in names_among(typed, list(keys), "--sheets", "sheet")]


def _selection(plan: Plan, options: PrintOptions) -> Selection:
    start = parse_clock(options.start, Place("--from")) if options.start else 0
    end = parse_clock(options.end, Place("--to")) if options.end else (start // DAY + 1) * DAY
    if end <= start:
        end += DAY  # 22:00 to 02:00
    if not 0 < end - start <= DAY:
        raise refuse(Place("--to"), "the period is longer than a day", "print it in two parts")
    districts = [district.name for district in plan.station.districts]
    return Selection(
        start,
        end,
        day_option(plan, options.day) if options.day else None,
        name_among(options.district, districts, "--district", "district")
        if options.district
        else "",
        period_chosen=bool(options.start and options.end),
    )
