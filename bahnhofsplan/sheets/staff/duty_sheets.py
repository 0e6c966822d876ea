"""A duty sheet for each person: the load, where it is too much at once, and every action."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from operator import itemgetter
from typing import NamedTuple

from bahnhofsplan.core.clock import (
    DAY,
    HOUR,
    MINUTE,
    SECOND,
    format_clock,
    format_duration,
    format_short_clock,
    round_down,
    round_up,
)
from bahnhofsplan.plan.duties import QUARTER, Duty, DutyClash, DutyTask, find_duties
from bahnhofsplan.plan.movements import Movement
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.sheets.drawing.fonts import SMALLEST, shorten
from bahnhofsplan.sheets.drawing.printed_table import (
    LONG_LIST,
    Cursor,
    PrintedRow,
    TableColumn,
    add_table,
    add_text,
    hour_row,
)
from bahnhofsplan.sheets.drawing.shapes import Bounds, Page, tag
from bahnhofsplan.sheets.drawing.sheet import Heading, Sheet, joined, legend_item
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.drawing.time_axis import LABEL_HEIGHT, TimeAxis
from bahnhofsplan.sheets.phrases import days_note, process_text, seconds_text
from bahnhofsplan.sheets.selection import Selection

_PAUSE = 30 * SECOND  # actions for one movement with no longer pause between them share a line
_CHART = 28.0
_LOAD_STEPS = (
    5 * SECOND,
    15 * SECOND,
    30 * SECOND,
    *(minutes * MINUTE for minutes in (1, 2, 5, 15, 60)),
)
_SIZE = 7.0


@dataclass(slots=True)
class _TaskGroup:
    """What one person does for one movement in one go."""

    start: int
    days: int
    tasks: list[DutyTask] = field(default_factory=list)


class _ShownClash(NamedTuple):
    """Two tasks at once, at a time and on days of the sheet."""

    time: int
    days: int
    clash: DutyClash


def duty_sheets(plan: Plan, theme: Theme, heading: Heading, selection: Selection) -> list[Sheet]:
    """With a district, for those who work its movements; a person's sheet is always whole."""
    theme = theme.turned("portrait")
    legend = [
        legend_item(theme, "duties.load_legend", "duties.load"),
        legend_item(theme, "duties.clash_legend", "duties.clash"),
    ]
    sheets = []
    for number, duty in enumerate(find_duties(plan), 1):
        if _works_in(plan, duty, selection) and (groups := _task_groups(plan, duty, selection)):
            title = theme.word("duties.title", person=duty.person)
            sheets.append(Sheet(f"duty-{number}", title, theme, heading, legend))
            _DutySheet(plan, sheets[-1], duty, selection).write(groups)
    return sheets


def _works_in(plan: Plan, duty: Duty, selection: Selection) -> bool:
    if not selection.district:
        return True
    boxes = plan.station.boxes
    for district in selection.districts(plan.station):
        box = boxes.get(district.box) or next(iter(boxes.values()))
        if duty.person in (box.name, box.dispatcher):
            return True
    return False


def _task_groups(plan: Plan, duty: Duty, selection: Selection) -> list[_TaskGroup]:
    shown = []
    for task in duty.tasks:
        for shift, days in selection.appearances(
            plan.calendar, task.start, task.start + 1, task.days
        ):
            shown.append((task.start + shift, days, task))
    groups: list[_TaskGroup] = []
    latest: dict[Movement, tuple[_TaskGroup, int]] = {}  # with the end of its last task
    for start, days, task in sorted(shown, key=itemgetter(0)):
        group, end = latest.get(task.movement, (None, 0))
        if group is None or start > end + _PAUSE:
            group = _TaskGroup(start, days)
            groups.append(group)
        group.tasks.append(task)
        latest[task.movement] = group, start + task.end - task.start
    return groups


class _DutySheet:
    def __init__(self, plan: Plan, sheet: Sheet, duty: Duty, selection: Selection) -> None:
        self.calendar, self.sheet, self.theme = plan.calendar, sheet, sheet.theme
        self.duty, self.selection = duty, selection
        self.clashes: list[_ShownClash] = []
        for clash in duty.clashes:
            start = clash.second.start
            for shift, days in selection.appearances(self.calendar, start, start + 1, clash.days):
                self.clashes.append(_ShownClash(start + shift, days, clash))
        self.clashes.sort(key=lambda shown: shown.time)

    def write(self, groups: list[_TaskGroup]) -> None:
        sheet = self.sheet
        at = Cursor(sheet.add_page(), sheet.body.top)
        load = self._load(groups)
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
        verdict = self._word("clashes" if rows else "no_clash", count=len(rows))
        at = add_text(sheet, verdict, at, 8.5, bold=True)
        if rows:
            at = self._table(("time", "first", "second", "overlap"), rows, at)
        self._table(("time", "movement", "actions", "duration"), list(self._rows(groups)), at)

    def _word(self, key: str, **values: object) -> str:
        return self.theme.word(f"duties.{key}", **values)

    def _table(self, keys: tuple[str, ...], rows: list[PrintedRow], at: Cursor) -> Cursor:
        columns = [
            TableColumn(self._word(key), "end" if key == keys[-1] else "start") for key in keys
        ]
        return add_table(self.sheet, columns, rows, at, size=_SIZE)

    def _load(self, groups: list[_TaskGroup]) -> dict[int, int]:
        """By the start of each quarter hour, over the whole hours in which there is work."""
        start = round_down(groups[0].start, HOUR)
        end = round_up(groups[-1].start + 1, HOUR)
        days = self.selection.day_mask(self.calendar)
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
        highest = max(load.values())
        step = min((step for step in _LOAD_STEPS if 4 * step >= highest), default=highest)
        top = round_down(highest, step) + step
        self._draw_scale(page, area, step, top)
        clashing = {round_down(shown.time, QUARTER) for shown in self.clashes}
        for time, work in load.items():
            y = area.bottom - area.height * work / top
            bounds = Bounds(axis.at(time) + 0.15, y, axis.at(time + QUARTER) - 0.15, area.bottom)
            style = theme.style("duties.clash" if time in clashing else "duties.load")
            if work:
                page.rect(bounds, style, tag(role="load", time=time, work=work))
        return Cursor(page, area.bottom + 5)

    def _draw_scale(self, page: Page, area: Bounds, step: int, top: int) -> None:
        for work in range(0, top, step):
            y = area.bottom - area.height * work / top
            text = format_duration(work)
            page.line(area.left, y, area.right, y, self.theme.style("frame.grid_major"))
            page.text(
                area.left - 1, y, shorten(text, 9, SMALLEST), SMALLEST, anchor="end", level="middle"
            )

    def _movement_text(self, task: DutyTask, days: int = 0, time: int = 0) -> str:
        note = days_note(self.calendar, days, self.theme, self.selection, time) if days else ""
        name = f"{task.movement.name} ({note})" if note else task.movement.name
        return joined(name, process_text(task.movement.process, self.theme))

    def _action_text(self, task: DutyTask) -> str:
        return self.theme.pick(task.action.english, task.action.german)

    def _clash_rows(self) -> Iterator[PrintedRow]:
        """One for each two movements, however many of their actions overlap."""
        by_pair: defaultdict[frozenset[Movement], list[_ShownClash]] = defaultdict(list)
        for shown in self.clashes:
            by_pair[frozenset((shown.clash.first.movement, shown.clash.second.movement))].append(
                shown
            )
        for clashes in by_pair.values():
            time, days, clash = clashes[0]
            first = f"{self._movement_text(clash.first)}: {self._action_text(clash.first)}"
            second = self._movement_text(clash.second, days, time)
            second += f": {self._action_text(clash.second)}"
            overlap = seconds_text(sum(shown.clash.overlap for shown in clashes))
            yield PrintedRow([format_clock(time), first, second, overlap], tag=tag(role="clash"))

    def _rows(self, groups: list[_TaskGroup]) -> Iterator[PrintedRow]:
        clashing: set[int] = set()
        for shown in self.clashes:
            clashing.update((id(shown.clash.first), id(shown.clash.second)))
        hour = None
        for group in groups:
            if len(groups) > LONG_LIST and group.start // HOUR != hour:
                hour = group.start // HOUR
                yield hour_row(hour, self.theme.style("duties.hour"))
            is_clashing = any(id(task) in clashing for task in group.tasks)
            clock = format_clock(group.start)
            cells = [
                f"{clock} !" if is_clashing else clock,
                self._movement_text(group.tasks[0], group.days, group.start),
                ", ".join(map(self._action_text, group.tasks)),
                seconds_text(sum(task.end - task.start for task in group.tasks)),
            ]
            yield PrintedRow(cells, bold=is_clashing)
