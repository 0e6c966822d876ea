"""What all studies return, and the options that they share."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

import bahnhofsplan  # its names are imported on first use, and the sheets' take long
from bahnhofsplan.api.arguments import DayChoice, TimeOfDay, day_option, read_span
from bahnhofsplan.api.reports import Json, plain, sheet_theme
from bahnhofsplan.api.type_checks import checked
from bahnhofsplan.core.clock import DAY, format_clock
from bahnhofsplan.core.errors import Notice, Place, refuse
from bahnhofsplan.formats.sources.station_source import FilePath, plan_inputs
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.studies.day import Period, busiest_period
from bahnhofsplan.studies.periods import completed_ends

if TYPE_CHECKING:
    from bahnhofsplan.sheets.drawing.theme import Theme


class _MakesSections(Protocol):
    def __call__(self, theme: "Theme", /) -> "Sequence[bahnhofsplan.ReportSection]": ...


class _MakesSheets(Protocol):
    def __call__(self, theme: "Theme", /) -> "Sequence[bahnhofsplan.Sheet]": ...


@dataclass(frozen=True, slots=True, eq=False)
class Study:
    """A result in three forms: `data` is its JSON, `sections` its tables, `write` its sheets."""

    name: str  # the stem of its PDF
    data: Json
    _sections: _MakesSections
    _sheets: _MakesSheets
    _plans: Sequence[Plan] = ()
    _inputs: Sequence[Path] = ()  # besides the plans' own files
    _attachments: Callable[[], Mapping[str, bytes]] = field(default=dict)
    notices: Sequence[Notice] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "data", plain(self.data))

    def __repr__(self) -> str:
        subject = self.data.get("station") or self.data.get("line")
        return f"<Study {self.name} of {subject!r}>"

    @checked
    def sections(self, language: str = "en") -> "list[bahnhofsplan.ReportSection]":
        """Its paragraphs and tables, as the command prints them."""
        return list(self._sections(self._theme(language, None)))

    @checked
    def sheets(self, language: str = "de", paper: str | None = None) -> "list[bahnhofsplan.Sheet]":
        """Its sheets, in memory."""
        return [sheet for sheet in self._sheets(self._theme(language, paper)) if sheet.pages]

    @checked
    def write(
        self, output: FilePath, *, language: str = "de", paper: str | None = None
    ) -> list[Path]:
        """Writes into a folder as PDF and SVG, or into one file that ends in .pdf or .svg."""
        from bahnhofsplan.sheets.printing.sheet_writer import write_sheets

        inputs = list(self._inputs)
        for plan in self._plans:
            inputs += plan_inputs(plan)
        sheets = self.sheets(language, paper)
        extra = self._attachments()
        return write_sheets(sheets, Path(output), self.name, extra=extra, inputs=inputs)

    def _theme(self, language: str, paper: str | None) -> "Theme":
        return sheet_theme(self._plans[0] if self._plans else None, language, paper)


def period_of(
    plan: Plan, start: TimeOfDay | None, end: TimeOfDay | None, day: DayChoice | None
) -> Period:
    """By default, from the first movement to the last, on the busiest of the days."""
    first, last = completed_ends(plan, *read_span(start, end))
    if not 0 < last - first <= DAY:
        cause = "the period is longer than a day" if last > first else "the period is empty"
        raise refuse(Place("--to"), cause, "give --from and --to at most 24 hours apart")
    return busiest_period(plan, first, last, day_option(plan, day))


def period_json(plan: Plan, period: Period) -> Json:
    """The keys with which a report says what it covers."""
    return {
        "from": format_clock(period.start, wrap=False),
        "to": format_clock(period.end, wrap=False),
        "days": plan.calendar.describe(period.days),
        "busiest_days": period.is_busiest,
    }
