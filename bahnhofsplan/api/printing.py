"""The printed set of a plan."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from bahnhofsplan.api.arguments import (
    DayChoice,
    TimeOfDay,
    day_option,
    name_among,
    names_among,
    one_or_many,
    options_repr,
    read_span,
)
from bahnhofsplan.api.type_checks import Options, checked
from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.errors import Notice, Place, refuse
from bahnhofsplan.core.text import quantity
from bahnhofsplan.formats.sources.station_source import FilePath, plan_inputs, plan_templates
from bahnhofsplan.formats.yaml.templates import Templates
from bahnhofsplan.plan.movements import Working
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.sheets.drawing.sheet import Sheet
from bahnhofsplan.sheets.explorer.plan_files import font_warnings, write_plan_files
from bahnhofsplan.sheets.printing.plan_set import CONTENTS, KINDS, PlanSet
from bahnhofsplan.sheets.printing.theme_reader import load_theme
from bahnhofsplan.sheets.selection import Selection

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
class PrintOptions(Options):
    """The options of the `plan` command. What is left out comes from the templates."""

    sheets: Sequence[str] = ()  # none means all
    start: TimeOfDay | None = None
    end: TimeOfDay | None = None
    day: DayChoice | None = None
    district: str | None = None
    processes: Sequence[str] = ()  # for the pictures and charts
    paper: str | None = None
    orientation: str | None = None
    minutes_per_cm: float | None = None
    language: str = "de"
    templates: FilePath | None = None  # a folder laid over the station's own templates

    def __repr__(self) -> str:
        return options_repr(self)


@dataclass(frozen=True, slots=True)
class Printed:
    """What `write_plan` has written."""

    files: tuple[Path, ...]  # the PDF first
    pages: int
    conflicts: int  # in the chosen period, days and district
    warnings: tuple[Notice, ...] = ()  # about the print; the plan has its own

    def __repr__(self) -> str:
        counts = (
            quantity(len(self.files), "file"),
            quantity(self.pages, "page"),
            quantity(self.conflicts, "conflict"),
        )
        return f"<Printed: {', '.join(counts)}>"


def draw_sheets(
    plan: Plan, options: PrintOptions | None = None, *, candidate: Working | None = None
) -> list[Sheet]:
    """The sheets in memory. A `candidate` that is not in the plan is drawn as a proposal."""
    return _plan_set(plan, options or PrintOptions(), candidate).sheets


@checked
def write_plan(
    plan: Plan,
    output: FilePath,
    options: PrintOptions | None = None,
    *,
    candidate: Working | None = None,
) -> Printed:
    """Writes plan.pdf, the SVG sheets and index.html into a folder, or only a .pdf or .svg."""
    options = options or PrintOptions()
    drawn = _plan_set(plan, options, candidate)
    if not drawn.sheets:
        cause = f"this station has nothing to show on '{', '.join(one_or_many(options.sheets))}'"
        raise refuse(Place("--sheets"), cause, "choose other sheets, or leave the option out")
    files = write_plan_files(drawn, _templates(plan, options), Path(output), plan_inputs(plan))
    pages = sum(len(sheet.pages) for sheet in drawn.sheets)
    return Printed(tuple(files), pages, len(drawn.conflicts), font_warnings(drawn.sheets))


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
    known = []
    for column in columns:
        known += [column.number, *map(columns.label, column.processes)]
    names = names_among(options.processes, known, "--process", "process")
    return replace(drawn, process_names=names)


def _kinds(typed: Sequence[str]) -> list[str]:
    """A sheet is named by its key, or by the first word of its German title."""
    keys = {key: key for key in (CONTENTS, *KINDS)} | _GERMAN_KINDS
    return [keys[name] for name in names_among(typed, list(keys), "--sheets", "sheet")]


def _selection(plan: Plan, options: PrintOptions) -> Selection:
    given_start, given_end = read_span(options.start, options.end)
    start = given_start or 0
    end = given_end or (start // DAY + 1) * DAY
    if end - start > DAY:
        raise refuse(Place("--to"), "the period is longer than a day", "print it in two parts")
    days = day_option(plan, options.day) if options.day else None
    district = ""
    if options.district:
        known = [district.name for district in plan.station.districts]
        district = name_among(options.district, known, "--district", "district")
    is_chosen = given_start is not None and given_end is not None
    return Selection(start, end, days, district, period_chosen=is_chosen)
