"""What all studies return, and the options that they share."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from bahnhofsplan.api.arguments import day_option
from bahnhofsplan.api.loading import (
    FilePath,
    plan_inputs,
    plan_templates,
)
from bahnhofsplan.api.reports import Json
from bahnhofsplan.core.clock import DAY, MINUTE, format_clock
from bahnhofsplan.core.errors import Notice, Place, refuse
from bahnhofsplan.formats.io.values import parse_clock
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.studies.day import Period, busiest_period, written_name

if TYPE_CHECKING:
    from bahnhofsplan.sheets.drawing.sheet import Sheet
    from bahnhofsplan.sheets.drawing.theme import Theme
    from bahnhofsplan.sheets.studies.report_sections import ReportSection

__all__ = ["Study"]

_ROUND = 10 * MINUTE


@dataclass(frozen=True, slots=True, eq=False)
class Study:
    """A result in three forms: `data` is its JSON, `sections` its tables, `write` its sheets."""

    name: str  # the stem of its PDF
    data: Json
    _sections: Callable[["Theme"], Sequence["ReportSection"]]
    _sheets: Callable[["Theme"], Sequence["Sheet"]]
    _plans: Sequence[Plan] = ()
    _inputs: Sequence[Path] = ()  # besides the plans' own files
    _attachments: Callable[[], Mapping[str, bytes]] = field(default=dict)
    notices: Sequence[Notice] = ()

    def sections(self, language: str = "en") -> list["ReportSection"]:
        return list(self._sections(self._theme(language, None)))

    def sheets(self, language: str = "de", paper: str | None = None) -> list["Sheet"]:
        return [sheet for sheet in self._sheets(self._theme(language, paper)) if sheet.pages]

    def write(
        self, output: FilePath, *, language: str = "de", paper: str | None = None
    ) -> list[Path]:
        """Into a folder as PDF and SVG, or into one file that ends in .pdf or .svg."""
        from bahnhofsplan.sheets.printing.sheet_writer import write_sheets

        inputs = [*self._inputs, *(file for plan in self._plans for file in plan_inputs(plan))]
        sheets, extra = self.sheets(language, paper), self._attachments()
        return write_sheets(sheets, Path(output), self.name, extra=extra, inputs=inputs)

    def _theme(self, language: str, paper: str | None) -> "Theme":
        from bahnhofsplan.sheets.printing.theme_reader import load_theme

        templates = plan_templates(self._plans[0]) if self._plans else None
        return load_theme(templates, language, paper=paper)


def period_of(plan: Plan, start: str | None, end: str | None, day: str | None) -> Period:
    """By default, from the first movement to the last, on the busiest of the days."""
    times = [movement.time % DAY for movement in plan.movements()] or [0, DAY - 1]
    first = parse_clock(start, Place("--from")) if start else min(times) // _ROUND * _ROUND
    last = parse_clock(end, Place("--to")) if end else (max(times) // _ROUND + 1) * _ROUND
    if last <= first and not start:
        first = 0
    elif last <= first:
        last = last + DAY if end else (first // DAY + 1) * DAY
    if not 0 < last - first <= DAY:
        cause = "the period is longer than a day" if last > first else "the period is empty"
        raise refuse(Place("--to"), cause, "give --from and --to at most 24 hours apart")
    return busiest_period(plan, first, last, day_option(plan, day))


def period_json(plan: Plan, period: Period) -> Json:
    return {
        "from": format_clock(period.start, wrap=False),
        "to": format_clock(period.end, wrap=False),
        "days": plan.calendar.describe(period.days),
        "busiest_days": period.is_busiest,
    }


def first_runs(plan: Plan, period: Period | None = None) -> dict[str, str]:
    """For a row that repeats, by its name as written: its first run, in the period if any is."""
    entries = sorted(
        plan.timetable.entries,
        key=lambda e: period is not None and (e.times[0] - period.start) % DAY >= period.length,
    )
    runs = {written_name(entry.name): entry.name for entry in reversed(entries)}
    return runs | {entry.name: entry.name for entry in entries}
