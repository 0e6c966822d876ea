"""A study's result as sections of text, table and bars, for the terminal and for paper alike."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from bahnhofsplan.core.clock import MINUTE, SECOND
from bahnhofsplan.core.text import quantity
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.sheets.drawing.fonts import shorten, text_width
from bahnhofsplan.sheets.drawing.printed_table import Cursor, TableColumn, add_table, add_text
from bahnhofsplan.sheets.drawing.shapes import Bounds, tag
from bahnhofsplan.sheets.drawing.sheet import Heading, Sheet
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.drawing.time_axis import period_text
from bahnhofsplan.sheets.phrases import days_shown
from bahnhofsplan.sheets.selection import Selection
from bahnhofsplan.studies.day import Period

NOTHING = "–"
_BAR_PITCH = 4.6
_SIZE = 8.0


class ValueBar(NamedTuple):
    """A bar of a bar chart, with `name` before it and `text` behind it."""

    name: str
    value: float
    text: str


@dataclass(frozen=True, slots=True)
class ReportSection:
    """A title, paragraphs and a table; any of them may be missing."""

    title: str = ""
    paragraphs: Sequence[str] = ()
    headings: Sequence[str] = ()  # one that ends in '>' has its column set to the right
    rows: Sequence[Sequence[str]] = ()
    bars: Sequence[ValueBar] = ()  # on paper, in place of the table
    on_screen: int | None = None  # the most rows in a terminal; 0 leaves the section out

    @property
    def columns(self) -> list[TableColumn]:
        """The headings, each with the side to which its column is set."""
        return [
            TableColumn(text.removesuffix(">"), "end" if text.endswith(">") else "start")
            for text in self.headings
        ]

    def __repr__(self) -> str:
        return f"<ReportSection {self.title:.100}: {quantity(len(self.rows), 'row')}>"


@dataclass(frozen=True, slots=True)
class StudyWording:
    """The wording of one area, and numbers as the studies write them."""

    theme: Theme
    area: str

    def __call__(self, key: str, /, **values: object) -> str:
        return self.theme.word(f"{self.area}.{key}", **values)

    def table(
        self,
        key: str,
        rows: Iterable[Sequence[str]],
        *paragraphs: str,
        on_screen: int | None = None,
    ) -> ReportSection:
        """Its title is under `key`, its headings under `key`_columns, parted by bars."""
        headings = [heading.strip() for heading in self(f"{key}_columns").split("|")]
        return ReportSection(
            self(key), list(filter(None, paragraphs)), headings, list(rows), (), on_screen
        )

    def seconds(self, time: float, digits: int = 0) -> str:
        return self.theme.number(time / SECOND, digits)

    def minutes(self, time: float, digits: int = 1) -> str:
        return self.theme.number(time / MINUTE, digits)

    def percent(self, share: float, digits: int = 0) -> str:
        return self.theme.number(100 * share, digits)

    def listed(self, names: Sequence[str], most: int = 8) -> str:
        """The first few names, and how many more there are."""
        more = self.more(len(names) - most) if len(names) > most else ""
        return f"{', '.join(names[:most])} {more}".rstrip()

    def more(self, count: int) -> str:
        return self.theme.word("capacity.more", count=count)


def heading_for(plan: Plan, period: Period, theme: Theme) -> Heading:
    """The title block of a study, with its period and days."""
    heading = Heading.of(plan.station, theme, period_text(period.start, period.end))
    return replace(heading, day=days_shown(plan.calendar, theme, Selection(days=period.days)))


def period_sentence(plan: Plan, period: Period, theme: Theme) -> str:
    """Which period and days were studied, and whether as the busiest."""
    return theme.word(
        "capacity.busiest_period" if period.is_busiest else "capacity.period",
        period=period_text(period.start, period.end),
        days=plan.calendar.describe(period.days, theme.language),
    )


def without_empty_tables(sections: Iterable[ReportSection]) -> list[ReportSection]:
    """Without the tables that have no rows."""
    return [section for section in sections if section.rows or not section.headings]


def add_sections(
    sheet: Sheet, sections: Iterable[ReportSection], at: Cursor | None = None
) -> Sheet:
    """Prints them one below the other, from `at` or on a new page."""
    for section in sections:
        if section.title:
            if at and at.y + 30 + len(section.bars) * _BAR_PITCH > sheet.body.bottom:
                at = None
            at = add_text(sheet, section.title, at, 9.5, bold=True)
        for paragraph in section.paragraphs:
            at = add_text(sheet, paragraph, at)
        if section.bars:
            at = _add_bars(sheet, section.bars, at)
        elif section.rows:
            at = add_table(sheet, section.columns, section.rows, at, size=7.5)
        if at:
            at = Cursor(at.page, at.y + 1.5)
    return sheet


def _add_bars(sheet: Sheet, bars: Sequence[ValueBar], at: Cursor | None) -> Cursor:
    body = sheet.body
    style = sheet.theme.style("frame.grey")
    names = min(max(text_width(bar.name, _SIZE) for bar in bars), body.width / 3) + 2
    room = body.width - names - max(text_width(bar.text, _SIZE) for bar in bars) - 2
    scale = room / (max(bar.value for bar in bars) or 1)
    page, y = at or Cursor(sheet.add_page(), body.top)
    for bar in bars:
        if y + _BAR_PITCH > body.bottom:
            page, y = sheet.add_page(), body.top
        left = body.left + names
        middle = y + _BAR_PITCH / 2
        right = left + max(bar.value, 0) * scale
        name = shorten(bar.name, names - 1.9, _SIZE)
        page.text(left - 1.5, middle, name, _SIZE, anchor="end", level="middle")
        page.rect(Bounds(left, middle - 1.6, right, middle + 1.6), style, tag(bar=bar.name))
        page.text(right + 1.5, middle, bar.text, _SIZE, level="middle")
        y += _BAR_PITCH
    return Cursor(page, y + 3)
