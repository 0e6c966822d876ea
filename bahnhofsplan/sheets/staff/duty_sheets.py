"""A duty sheet for each person: the load, where it is too much at once, and every action."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from bahnhofsplan.core.clock import (
    DAY,
    HOUR,
    MINUTE,
    SECOND,
    format_clock,
    format_duration,
    format_short_clock,
)
from bahnhofsplan.plan.duties import QUARTER, Duty, DutyClash, DutyTask, find_duties
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.sheets.drawing.fonts import SMALLEST, shorten
from bahnhofsplan.sheets.drawing.printed_table import (
    Cursor,
    PrintedRow,
    TableColumn,
    add_table,
    add_text,
)
from bahnhofsplan.sheets.drawing.shapes import Bounds, Page, tag
from bahnhofsplan.sheets.drawing.sheet import Heading, LegendItem, Sheet, joined
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.drawing.time_axis import LABEL_HEIGHT, TimeAxis
from bahnhofsplan.sheets.phrases import days_note, process_text, seconds_text
from bahnhofsplan.sheets.selection import Selection

_PAUSE = 30 * SECOND  # actions for one movement with no longer pause between them share a line
_CHART = 28.0
_LOAD_STEPS = (5 * SECOND, 15 * SECOND, 30 * SECOND, *(n * MINUTE for n in (1, 2, 5, 15, 60)))
_SIZE = 7.0


@dataclass(slots=True)
class _Burst:
    """What one person does for one movement in one go."""

    start: int
    days: int
    tasks: list[DutyTask] = field(default_factory=list)


def duty_sheets(plan: Plan, theme: Theme, heading: Heading, selection: Selection) -> list[Sheet]:
    """With a district, for those who work its movements; a person's sheet is always whole."""
    theme = theme.turned("portrait")
    legend = [
        LegendItem(theme.word("duties.load_legend"), theme.style("duties.load")),
        LegendItem(theme.word("duties.clash_legend"), theme.style("duties.clash")),
    ]
    sheets = []
    for number, duty in enumerate(find_duties(plan), 1):
        if _works_in(plan, duty, selection) and (bursts := _bursts(plan, duty, selection)):
            title = theme.word("duties.title", person=duty.person)
            sheets.append(Sheet(f"duty-{number}", title, theme, heading, legend))
            _DutySheet(plan, sheets[-1], duty, selection).write(bursts)
    return sheets


def _works_in(plan: Plan, duty: Duty, selection: Selection) -> bool:
    boxes = plan.station.boxes
    for district in selection.districts(plan.station):
        box = boxes.get(district.box) or next(iter(boxes.values()))
        if not selection.district or duty.person in (box.name, box.dispatcher):
            return True
    return False


def _bursts(plan: Plan, duty: Duty, selection: Selection) -> list[_Burst]:
    shown = [
        (task.start + shift, days, task)
        for task in duty.tasks
        for shift, days in selection.appearances(
            plan.calendar, task.start, task.start + 1, task.days
        )
    ]
    bursts: list[_Burst] = []
    latest: dict[object, tuple[_Burst, int]] = {}
    for start, days, task in sorted(shown, key=lambda each: each[0]):
        burst, end = latest.get(task.movement, (None, 0))
        if burst is None or start > end + _PAUSE:
            bursts.append(burst := _Burst(start, days))
        burst.tasks.append(task)
        latest[task.movement] = burst, start + task.end - task.start
    return bursts


class _DutySheet:
    def __init__(self, plan: Plan, sheet: Sheet, duty: Duty, selection: Selection) -> None:
        self.calendar, self.sheet, self.theme = plan.calendar, sheet, sheet.theme
        self.duty, self.selection = duty, selection
        self.clashes = sorted(
            (
                (clash.second.start + shift, days, clash)
                for clash in duty.clashes
                for start in [clash.second.start]
                for shift, days in selection.appearances(
                    self.calendar, start, start + 1, clash.days
                )
            ),
            key=lambda each: each[0],
        )

    def write(self, bursts: list[_Burst]) -> None:
        sheet = self.sheet
        at = Cursor(sheet.add_page(), sheet.body.top)
        load = self._load(bursts)
        busiest = max(load, key=load.__getitem__)
        summary = self._word(
            "summary",
            time=format_short_clock(busiest),
            work=format_duration(load[busiest]),
            percent=self.theme.number(100 * load[busiest] / QUARTER / self.duty.signallers),
        )
        at = add_text(sheet, summary, at, 8.5, bold=True)
        at = self._draw_load(at, load)
        rows = list(self._clash_rows())
        at = add_text(
            sheet,
            self._word("clashes" if rows else "no_clash", count=len(rows)),
            at,
            8.5,
            bold=True,
        )
        if rows:
            at = self._table(("time", "first", "second", "overlap"), rows, at)
        self._table(("time", "movement", "actions", "duration"), list(self._rows(bursts)), at)

    def _word(self, key: str, **values: object) -> str:
        return self.theme.word(f"duties.{key}", **values)

    def _table(self, keys: tuple[str, ...], rows: list[PrintedRow], at: Cursor) -> Cursor:
        columns = [
            TableColumn(self._word(key), "end" if key == keys[-1] else "start") for key in keys
        ]
        return add_table(self.sheet, columns, rows, at, size=_SIZE)

    def _load(self, bursts: list[_Burst]) -> dict[int, int]:
        """By the start of each quarter hour, over the whole hours in which there is work."""
        start = bursts[0].start // HOUR * HOUR
        end = -(-(bursts[-1].start + 1) // HOUR) * HOUR
        days = self.calendar.every_day if self.selection.days is None else self.selection.days
        return {
            time: self.duty.load(time, self.calendar.shift(days, time // DAY))
            for time in range(start, end, QUARTER)
        }

    def _draw_load(self, at: Cursor, load: dict[int, int]) -> Cursor:
        page, body, theme = at.page, self.sheet.body, self.theme
        area = Bounds(
            body.left + 10, at.y + LABEL_HEIGHT + 1, body.right - 4, at.y + LABEL_HEIGHT + _CHART
        )
        start, end = min(load), max(load) + QUARTER
        axis = TimeAxis(start, end, area.left, area.width / (end - start) * MINUTE, down=False)
        axis.draw(page, theme, area.top, area.bottom)
        step = next((s for s in _LOAD_STEPS if 4 * s >= max(load.values())), max(load.values()))
        top = (max(load.values()) // step + 1) * step
        self._draw_scale(page, area, step, top)
        clashing = {time // QUARTER * QUARTER for time, _, _ in self.clashes}
        for time, work in load.items():
            y = area.bottom - area.height * work / top
            bounds = Bounds(axis.at(time) + 0.15, y, axis.at(time + QUARTER) - 0.15, area.bottom)
            style = theme.style("duties.clash" if time in clashing else "duties.load")
            if work:
                page.rect(bounds, style, tag(role="load", time=time, work=work))
        return Cursor(page, area.bottom + 5)

    def _draw_scale(self, page: Page, area: Bounds, step: int, top: int) -> None:
        for work in range(0, top, step):
            y, text = area.bottom - area.height * work / top, format_duration(work)
            page.line(area.left, y, area.right, y, self.theme.style("frame.grid_major"))
            page.text(
                area.left - 1, y, shorten(text, 9, SMALLEST), SMALLEST, anchor="end", level="middle"
            )

    def _movement_text(self, task: DutyTask, days: int = 0, time: int = 0) -> str:
        note = days and days_note(self.calendar, days, self.theme, self.selection, time)
        name = f"{task.movement.name} ({note})" if note else task.movement.name
        return joined(name, process_text(task.movement.process, self.theme))

    def _action_text(self, task: DutyTask) -> str:
        return self.theme.pick(task.action.english, task.action.german)

    def _clash_rows(self) -> Iterator[PrintedRow]:
        """One for each two movements, however many of their actions overlap."""
        pairs: dict[object, list[tuple[int, int, DutyClash]]] = {}
        for each in self.clashes:
            movements = frozenset((each[2].first.movement, each[2].second.movement))
            pairs.setdefault(movements, []).append(each)
        for own in pairs.values():
            time, days, clash = own[0]
            first = f"{self._movement_text(clash.first)}: {self._action_text(clash.first)}"
            second = self._movement_text(clash.second, days, time)
            second += f": {self._action_text(clash.second)}"
            overlap = seconds_text(sum(each[2].overlap for each in own))
            yield PrintedRow([format_clock(time), first, second, overlap], tag=tag(role="clash"))

    def _rows(self, bursts: list[_Burst]) -> Iterator[PrintedRow]:
        clashing = {
            id(task) for _, _, clash in self.clashes for task in (clash.first, clash.second)
        }
        hour = bursts[0].start // HOUR - 1
        for burst in bursts:
            if len(bursts) > 40 and hour != (hour := burst.start // HOUR):
                yield PrintedRow(
                    [format_short_clock(hour * HOUR)], True, self.theme.style("duties.hour")
                )
            warn = any(id(task) in clashing for task in burst.tasks)
            cells = [
                format_clock(burst.start) + " !" * warn,
                self._movement_text(burst.tasks[0], burst.days, burst.start),
                ", ".join(map(self._action_text, burst.tasks)),
                seconds_text(sum(task.end - task.start for task in burst.tasks)),
            ]
            yield PrintedRow(cells, warn)
