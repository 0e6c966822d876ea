"""The Fahrtenabhängigkeitsplan (Müller 1940, A.6 and figure 86)."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import ceil
from typing import TypeVar

from bahnhofsplan.core.clock import MINUTE
from bahnhofsplan.core.intervals import Interval
from bahnhofsplan.plan.columns import Columns
from bahnhofsplan.plan.movements import Working
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.sheets.behr.column_grid import ColumnGrid, ColumnNeeds, Panel
from bahnhofsplan.sheets.behr.conflict_numbers import write_numbers
from bahnhofsplan.sheets.behr.district_columns import DistrictColumns
from bahnhofsplan.sheets.behr.lane_names import LaneName, level_width, upright_length, write_names
from bahnhofsplan.sheets.behr.legend import conflict_item, legend_of, scale_item
from bahnhofsplan.sheets.behr.painter import Painter
from bahnhofsplan.sheets.behr.scene import Appearance, ConflictMark, Scene
from bahnhofsplan.sheets.drawing.shapes import Page, tag
from bahnhofsplan.sheets.drawing.sheet import Heading, LegendItem, Sheet, check_page_count, joined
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
    station, sheets = plan.station, list[Sheet]()
    stays = [stay for working in plan.workings for stay in working.stays]
    for district in selection.districts(station):
        own = DistrictColumns(station, district, columns, theme, stays)
        scene = Scene(plan, columns, own, selection, theme, candidate)
        name, title = NAME, theme.word("behr.plan")
        if len(station.districts) > 1:
            name += f"-district{station.districts.index(district) + 1}"
            title = joined(title, district.name)
        legend = [
            *legend_of(theme, own, scene.appearances),
            conflict_item(theme),
            scale_item(theme),
        ]
        if scene.names_days:
            legend.append(LegendItem(theme.word("behr.legend_days")))
        turns = (theme.turned("landscape"), theme.turned("portrait"))
        layouts = [
            _lay_out(PlanSheet(name, title, t, heading, legend), own, scene, selection)
            for t in turns
        ]
        # Upright pages save paper on a long day, but must not cut the columns into more panels.
        layout = min(
            layouts, key=lambda one: (len(one.grid.panels), _crowding(one), one.page_count)
        )
        check_page_count(layout.page_count, title)
        _draw(layout, scene)
        sheets.append(layout.sheet)
    return [sheet for sheet in sheets if sheet.pages]


def _crowding(layout: _Pagination) -> int:
    return sum(not panel.level for panel in layout.grid.panels)


def _lay_out(
    sheet: PlanSheet, district: DistrictColumns, scene: Scene, selection: Selection
) -> _Pagination:
    widths: defaultdict[int, float] = defaultdict(float)
    for appearance in scene.appearances:
        if appearance.process and appearance.column is not None:
            width = level_width(appearance.name, appearance.detail)
            widths[appearance.column] = max(widths[appearance.column], width)
    scale, lanes = 10 / sheet.theme.minutes_per_cm, dict[int, int]()
    while True:  # more lanes can change the heading's height, and with that the periods
        grid = ColumnGrid(district, sheet.body, ColumnNeeds(scene.depths, widths, lanes))
        room = sheet.body.height - grid.heading_height - _BELOW_HEADING - 1
        periods = _periods(scene, selection, room, scale)
        needed = _lanes(scene, periods, scale)
        if all(count <= lanes.get(column, 1) for column, count in needed.items()):
            return _Pagination(sheet, grid, periods)
        lanes = lanes | {c: max(count, lanes.get(c, 1)) for c, count in needed.items()}


def _periods(scene: Scene, selection: Selection, room: float, scale: float) -> list[Interval]:
    """Unless the user chose the period, pages begin only where something moves or collides."""
    if selection.period_chosen:
        return split_period(selection.start, selection.end, room, scale)
    busy = [(s.start, s.end) for s in scene.appearances if s.process]
    busy += ((mark.start, mark.end) for mark in scene.marks)
    step = step_for(scale, 15.0)
    full = split_period(0, ceil(2 * room / scale * MINUTE), room, scale)[0][1]
    longest = max(step, int(room / scale * MINUTE) // step * step)
    last = min(selection.end, ceil(max((end for _, end in busy), default=0) / step) * step)
    periods: list[Interval] = []
    reached = selection.start
    for start, end in sorted(busy):
        while reached < min(end, last):
            begin = max(reached, start // step * step)
            reached = last if last - begin <= longest else begin + full
            periods.append((begin, reached))
    if len(periods) == 1:  # a short plan still fills its page with time axis
        periods = [(periods[0][0], min(selection.end, max(last, periods[0][0] + full)))]
    return periods or [(selection.start, min(selection.end, selection.start + full))]


def _by_period(items: Sequence[Timed], periods: Sequence[Interval]) -> list[list[Timed]]:
    starts, ends = [start for start, _ in periods], [end for _, end in periods]
    found: list[list[Timed]] = [[] for _ in periods]
    for item in items:
        for index in range(bisect_right(ends, item.start), bisect_left(starts, item.end)):
            found[index].append(item)
    return found


def _lanes(scene: Scene, periods: Sequence[Interval], scale: float) -> dict[int, int]:
    """How many lines of upright names each column needs on its fullest page."""
    lanes: dict[int, int] = {}
    named = [appearance for appearance in scene.appearances if appearance.named_in is not None]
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


def _draw(layout: _Pagination, scene: Scene) -> None:
    sheet, grid, periods = layout.sheet, layout.grid, layout.periods
    sheet.grid, sheet.scene = grid, scene
    theme, top = sheet.theme, sheet.body.top + grid.heading_height + _BELOW_HEADING
    painters = [Painter(panel, theme) for panel in grid.panels]
    headings = [Page(theme.width, theme.height) for _ in painters]
    for painter, page in zip(painters, headings, strict=True):
        grid.draw_heading(page, painter.panel, sheet.body.top, theme)
    contents = zip(
        _by_period(scene.appearances, periods), _by_period(scene.marks, periods), strict=True
    )
    for (start, end), (appearances, marks) in zip(periods, contents, strict=True):
        axis = TimeAxis(start, end, top, 10 / theme.minutes_per_cm)
        period = period_text(start, end)
        for index, painter in enumerate(painters):
            page = sheet.add_page(panel_title(grid, index, theme), period)
            page.shapes += headings[index].shapes
            page.facts = _facts(grid, axis)
            draw_page(page, grid, painter, axis, appearances, marks)


def panel_title(grid: ColumnGrid, index: int, theme: Theme) -> str:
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
    facts = {"start": axis.start, "end": axis.end, "origin": round(axis.origin, 3)}
    named = {"district": grid.district.district.name, "mm-per-minute": str(axis.mm_per_minute)}
    return {key: str(value) for key, value in facts.items()} | named


def draw_page(
    page: Page,
    grid: ColumnGrid,
    painter: Painter,
    axis: TimeAxis,
    appearances: Sequence[Appearance],
    marks: Sequence[ConflictMark],
) -> None:
    panel, theme = painter.panel, painter.theme
    area = axis.area(panel.left, panel.right)
    painter.tints(page, axis, appearances)
    axis.draw(page, theme, panel.left, panel.right, both=True)
    grid.draw_rules(page, panel, area.top, area.bottom, theme)
    own = painter.areas(page, axis, appearances)
    painter.time_lines(page, axis, own)
    outlined = painter.marks(page, axis, marks)
    write_names(page, panel, area, list(_names(panel, axis, appearances)), theme)
    if outlined:
        write_numbers(page, area, outlined, theme)


def _names(panel: Panel, axis: TimeAxis, appearances: Sequence[Appearance]) -> Iterator[LaneName]:
    for appearance in appearances:
        column = appearance.named_in
        if (
            column is not None
            and column in panel.columns
            and (span := axis.clip(*appearance.named_span))
        ):
            bold = bool(appearance.process and not appearance.visit)
            mark = tag(role="name", holder=appearance.key)
            yield LaneName(
                column, *span, appearance.name, appearance.detail, bold, mark, appearance.has_arrow
            )
