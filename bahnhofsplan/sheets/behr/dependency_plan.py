"""The Fahrtenabhängigkeitsplan (Müller 1940, A.6 and figure 86)."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import ceil
from typing import TypeVar

from bahnhofsplan.core.clock import MINUTE, round_down, round_up
from bahnhofsplan.core.intervals import Interval, united
from bahnhofsplan.plan.columns import Columns
from bahnhofsplan.plan.movements import Working
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.sheets.behr.column_grid import ColumnGrid, ColumnNeeds, Panel
from bahnhofsplan.sheets.behr.conflict_numbers import write_numbers
from bahnhofsplan.sheets.behr.district_columns import DistrictColumns
from bahnhofsplan.sheets.behr.lane_names import (
    LaneName,
    horizontal_width,
    upright_length,
    write_names,
)
from bahnhofsplan.sheets.behr.legend import conflict_item, legend_of, scale_item
from bahnhofsplan.sheets.behr.painter import Painter
from bahnhofsplan.sheets.behr.scene import Appearance, ConflictMark, Scene
from bahnhofsplan.sheets.drawing.shapes import Page, tag
from bahnhofsplan.sheets.drawing.sheet import Heading, LegendItem, Sheet, check_page_count
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.drawing.time_axis import TimeAxis, period_text, split_period, step_for
from bahnhofsplan.sheets.selection import Selection

NAME = "dependency-plan"
_BELOW_HEADING = 1.5
_MOST_LANES = 12
Timed = TypeVar("Timed", Appearance, ConflictMark)


class PlanSheet(Sheet):
    """Its pages go by period, then by panel. With `grid` and `scene`, more can be drawn."""

    grid: ColumnGrid
    scene: Scene


@dataclass(frozen=True, slots=True)
class _Pagination:
    sheet: PlanSheet
    grid: ColumnGrid
    periods: list[Interval]

    @property
    def page_count(self) -> int:
        return len(self.periods) * len(self.grid.panels)


def dependency_plans(
    plan: Plan,
    columns: Columns,
    theme: Theme,
    heading: Heading,
    selection: Selection,
    candidate: Working | None = None,
) -> list[Sheet]:
    """One sheet for each district that has a path."""
    station = plan.station
    stays = [stay for working in plan.workings for stay in working.stays]
    sheets: list[Sheet] = []
    for district in selection.districts(station):
        district_columns = DistrictColumns(station, district, columns, theme, stays)
        scene = Scene(plan, columns, district_columns, selection, theme, candidate)
        name, title = district_columns.sheet_names(NAME, theme.word("behr.plan"))
        legend = [
            *legend_of(theme, district_columns, scene.appearances),
            conflict_item(theme),
            scale_item(theme),
        ]
        if scene.names_days:
            legend.append(LegendItem(theme.word("behr.legend_days")))
        paginations = []
        for turned in (theme.turned("landscape"), theme.turned("portrait")):
            sheet = PlanSheet(name, title, turned, heading, legend)
            paginations.append(_paginate(sheet, district_columns, scene, selection))
        best = min(paginations, key=_awkwardness)
        check_page_count(best.page_count, title)
        _draw(best, scene)
        if best.sheet.pages:
            sheets.append(best.sheet)

    return sheets


def _awkwardness(pagination: _Pagination) -> tuple[int, int, int]:
    """Upright pages save paper on a long day, but must not cut the columns into more panels."""
    panels = pagination.grid.panels
    with_upright_names = sum(not panel.horizontal_names for panel in panels)
    return len(panels), with_upright_names, pagination.page_count


def _paginate(
    sheet: PlanSheet, district: DistrictColumns, scene: Scene, selection: Selection
) -> _Pagination:
    widths: defaultdict[int, float] = defaultdict(float)
    for appearance in scene.appearances:
        if appearance.process and appearance.column is not None:
            width = horizontal_width(appearance.name, appearance.detail)
            widths[appearance.column] = max(widths[appearance.column], width)
    scale = sheet.theme.mm_per_minute
    lanes: dict[int, int] = {}
    while True:  # more lanes can change the heading's height, and with that the periods
        grid = ColumnGrid(district, sheet.body, ColumnNeeds(scene.depths, widths, lanes))
        room = sheet.body.height - grid.heading_height - _BELOW_HEADING - 1
        periods = _periods(scene, selection, room, scale)
        needed = _lanes(scene, periods, scale)
        if all(count <= lanes.get(column, 1) for column, count in needed.items()):
            return _Pagination(sheet, grid, periods)
        for column, count in needed.items():
            lanes[column] = max(count, lanes.get(column, 1))


def _periods(scene: Scene, selection: Selection, room: float, scale: float) -> list[Interval]:
    """Unless the user chose the period, pages begin only where something moves or collides."""
    if selection.period_chosen:
        return split_period(selection.start, selection.end, room, scale)
    busy = [(shown.start, shown.end) for shown in scene.appearances if shown.process]
    busy += ((mark.start, mark.end) for mark in scene.marks)
    busy = united(busy)
    step = step_for(scale, 15.0)
    # A page usually ends at a round time; the last may be as long as there is room.
    _, usual = split_period(0, ceil(2 * room / scale * MINUTE), room, scale)[0]
    longest = max(step, round_down(int(room / scale * MINUTE), step))
    last = min(selection.end, round_up(busy[-1][1], step)) if busy else 0
    periods: list[Interval] = []
    reached = selection.start
    for start, end in busy:
        while reached < min(end, last):
            begin = max(reached, round_down(start, step))
            reached = last if last - begin <= longest else begin + usual
            periods.append((begin, reached))
    if not periods:
        return [(selection.start, min(selection.end, selection.start + usual))]
    if len(periods) == 1:  # a short plan still fills its page with time axis
        begin, _ = periods[0]
        return [(begin, min(selection.end, max(last, begin + usual)))]
    return periods


def _by_period(items: Sequence[Timed], periods: Sequence[Interval]) -> list[list[Timed]]:
    starts, ends = zip(*periods, strict=True)
    by_period: list[list[Timed]] = [[] for _ in periods]
    for item in items:
        for index in range(bisect_right(ends, item.start), bisect_left(starts, item.end)):
            by_period[index].append(item)
    return by_period


def _lanes(scene: Scene, periods: Sequence[Interval], scale: float) -> dict[int, int]:
    """How many lines of upright names each column needs on its fullest page."""
    lanes: dict[int, int] = {}
    named = [shown for shown in scene.appearances if shown.named_in is not None]
    for (start, end), appearances in zip(periods, _by_period(named, periods), strict=True):
        lengths: defaultdict[int, float] = defaultdict(float)
        for appearance in appearances:
            lengths[appearance.named_in or 0] += upright_length(
                appearance.name, appearance.has_arrow
            )
        room = max(10.0, (end - start) / MINUTE * scale)
        for column, length in lengths.items():
            count = min(_MOST_LANES, len(appearances), ceil(length / (0.9 * room)))
            lanes[column] = max(lanes.get(column, 1), count)
    return lanes


def _draw(pagination: _Pagination, scene: Scene) -> None:
    sheet, grid, periods = pagination.sheet, pagination.grid, pagination.periods
    sheet.grid, sheet.scene = grid, scene
    theme = sheet.theme
    top = sheet.body.top + grid.heading_height + _BELOW_HEADING
    painters = [Painter(panel, theme) for panel in grid.panels]
    headings = []  # drawn once, and copied to each page
    for panel in grid.panels:
        headings.append(Page(theme.width, theme.height))
        grid.draw_heading(headings[-1], panel, sheet.body.top, theme)
    contents = zip(
        _by_period(scene.appearances, periods), _by_period(scene.marks, periods), strict=True
    )
    for (start, end), (appearances, marks) in zip(periods, contents, strict=True):
        axis = TimeAxis(start, end, top, theme.mm_per_minute)
        period = period_text(start, end)
        for index, painter in enumerate(painters):
            page = sheet.add_page(panel_title(grid, index, theme), period)
            page.shapes += headings[index].shapes
            page.facts = _facts(grid, axis)
            draw_page(page, grid, painter, axis, appearances, marks)


def panel_title(grid: ColumnGrid, index: int, theme: Theme) -> str:
    """Which columns a page shows, if not all."""
    if len(grid.panels) == 1:
        return ""
    heads = [grid.district.heads[column] for column in grid.panels[index].columns]
    numbers = [head.number for head in heads if head.section != "tracks"]
    shown = [theme.word("behr.columns", first=numbers[0], last=numbers[-1])] if numbers else []
    if len(numbers) < len(heads):
        shown.append(theme.word("behr.section_tracks"))
    return theme.word("behr.panel", shown=", ".join(shown), part=index + 1, parts=len(grid.panels))


def _facts(grid: ColumnGrid, axis: TimeAxis) -> dict[str, str]:
    """What a program needs to turn a y into a time."""
    return {
        "start": str(axis.start),
        "end": str(axis.end),
        "origin": str(round(axis.origin, 3)),
        "district": grid.district.district.name,
        "mm-per-minute": str(axis.mm_per_minute),
    }


def draw_page(
    page: Page,
    grid: ColumnGrid,
    painter: Painter,
    axis: TimeAxis,
    appearances: Sequence[Appearance],
    marks: Sequence[ConflictMark],
) -> None:
    """One panel in one period, without its heading."""
    panel, theme = painter.panel, painter.theme
    area = axis.area(panel.left, panel.right)
    painter.draw_tints(page, axis, appearances)
    axis.draw(page, theme, panel.left, panel.right, both=True)
    grid.draw_rules(page, panel, area.top, area.bottom, theme)
    in_panel = painter.draw_areas(page, axis, appearances)
    painter.draw_time_lines(page, axis, in_panel)
    outlined = painter.outline_conflicts(page, axis, marks)
    write_names(page, panel, area, list(_names(panel, axis, appearances)), theme)
    if outlined:
        write_numbers(page, area, outlined, theme)


def _names(panel: Panel, axis: TimeAxis, appearances: Sequence[Appearance]) -> Iterator[LaneName]:
    for shown in appearances:
        column = shown.named_in
        if column is None or column not in panel.columns:
            continue
        if span := axis.clip(*shown.named_span):
            bold = bool(shown.process and not shown.foreign)
            tags = tag(role="name", holder=shown.key)
            yield LaneName(column, *span, shown.name, shown.detail, bold, tags, shown.has_arrow)
