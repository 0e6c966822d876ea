"""The list of conflicts, with the closures, the trains that found no place, and the warnings."""

from collections.abc import Sequence

from bahnhofsplan.core.clock import format_clock, format_duration
from bahnhofsplan.plan.closures import Displaced
from bahnhofsplan.plan.conflicts import Conflict
from bahnhofsplan.plan.movements import Holder
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.sheets.drawing.printed_table import (
    Cursor,
    PrintedRow,
    TableColumn,
    add_table,
    add_text,
)
from bahnhofsplan.sheets.drawing.shapes import tag
from bahnhofsplan.sheets.drawing.sheet import Heading, LegendItem, Sheet, joined
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.drawing.time_axis import period_text
from bahnhofsplan.sheets.phrases import (
    holder_name,
    holder_text,
    remedy_texts,
    resource_text,
    unplaced_texts,
    warning_texts,
)
from bahnhofsplan.sheets.selection import Selection
from bahnhofsplan.station.station import Closure

_MOST_RESOURCES = 4
_SIZE = 7.5


def conflict_list_sheet(plan: Plan, theme: Theme, heading: Heading, selection: Selection) -> Sheet:
    """It has a page even if all is well, to say so."""
    theme = theme.turned("landscape")
    legend = [LegendItem(theme.word("conflict_list.note"))]
    sheet = Sheet("conflicts", theme.word("conflict_list.title"), theme, heading, legend)
    _ConflictList(plan, sheet, selection).write()
    return sheet


class _ConflictList:
    def __init__(self, plan: Plan, sheet: Sheet, selection: Selection) -> None:
        self.plan, self.sheet, self.theme, self.selection = plan, sheet, sheet.theme, selection
        self.subtitle = selection.district
        self.at = Cursor(sheet.add_page(self.subtitle), sheet.body.top)
        self.shown = {conflict.number: conflict for conflict in selection.conflicts(plan)}

    def write(self) -> None:
        plan = self.plan
        count = len(self.shown)
        # A train with no place is checked against nothing, so the reader learns of it first.
        if plan.unplaced:
            self._heading("unplaced", count=len(plan.unplaced))
            rows = [PrintedRow(cells) for cells in unplaced_texts(plan, self.theme)]
            self._table(["movement", "time", "reason"], rows)
        self._heading("count" if count else "none", count=count)
        if left_out := len(plan.conflicts) - count:
            self._text(self._word("left_out", count=left_out))
        keys = ["number", "time", "days", "first", "second", "resources", "overlap", "remedy"]
        self._table(keys, [self._conflict_row(conflict) for conflict in self.shown.values()])
        for closure in plan.station.closures:
            self._write_closure(closure)
        if warnings := warning_texts(plan, self.theme):
            self._heading("warnings", count=len(warnings))
            for text in warnings:
                self._text(text)

    def _word(self, key: str, **values: object) -> str:
        return self.theme.word(f"conflict_list.{key}", **values)

    def _heading(self, key: str, **values: object) -> None:
        at = self.at
        if at.y > self.sheet.body.top:
            at = at._replace(y=at.y + 2)
        self.at = add_text(self.sheet, self._word(key, **values), at, 10, bold=True)

    def _text(self, text: str) -> None:
        self.at = add_text(self.sheet, text, self.at, _SIZE)

    def _table(self, keys: Sequence[str], rows: list[PrintedRow]) -> None:
        if rows:
            columns = [TableColumn(self._word(key), bold=key == "number") for key in keys]
            self.at = add_table(
                self.sheet, columns, rows, self.at, size=_SIZE, subtitle=self.subtitle
            )

    def _party(self, holder: Holder) -> str:
        return f"{holder_name(holder, self.theme)}\n{holder_text(holder, self.theme)}".strip()

    def _days(self, conflict: Conflict) -> str:
        return self.plan.calendar.describe(conflict.days, self.theme.language)

    def _conflict_row(self, conflict: Conflict) -> PrintedRow:
        resources = conflict.resources
        names = [resource_text(resource, self.theme) for resource in resources[:_MOST_RESOURCES]]
        if len(resources) > _MOST_RESOURCES:
            names.append(self._word("more", count=len(resources) - _MOST_RESOURCES))
        cells = [
            str(conflict.number),
            format_clock(conflict.start),
            self._days(conflict),
            self._party(conflict.a),
            self._party(conflict.b),
            "; ".join(names),
            format_duration(conflict.overlap),
            "\n".join(remedy_texts(conflict, self.theme)),
        ]
        return PrintedRow(cells, tag=tag(conflict=conflict.number))

    def _write_closure(self, closure: Closure) -> None:
        calendar, theme = self.plan.calendar, self.theme
        if not self.selection.shows_closure(calendar, closure):
            return
        days = calendar.describe(calendar.mask(closure.days), theme.language)
        when = f"{days} {period_text(closure.start, closure.end)}"
        self._heading(
            "closure", text=joined(resource_text(closure.name, theme), when, closure.reason)
        )
        affected = [displaced for displaced in self.plan.displaced if displaced.closure is closure]
        rows = []
        for displaced in affected:
            if displaced.conflict.number in self.shown:
                rows.append(self._displaced_row(displaced))
        self._table(["number", "time", "days", "movement", "open_tracks", "free_tracks"], rows)
        if not rows:
            self._text(self._word("others_affected" if affected else "unaffected"))

    def _displaced_row(self, displaced: Displaced) -> PrintedRow:
        conflict = displaced.conflict
        nothing = self._word("no_track")
        return PrintedRow(
            [
                str(conflict.number),
                format_clock(conflict.start),
                self._days(conflict),
                self._party(displaced.holder),
                ", ".join(displaced.open_tracks) or nothing,
                ", ".join(displaced.free_tracks) or nothing,
            ],
            tag=tag(role="displaced"),
        )
