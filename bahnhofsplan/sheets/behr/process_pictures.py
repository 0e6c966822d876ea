"""Betriebsvorgangsbilder: each process alone in the plan's columns (Müller 1940, A.5)."""

from collections.abc import Iterator, Sequence

from bahnhofsplan.core.clock import MINUTE, SECOND
from bahnhofsplan.plan.columns import Columns
from bahnhofsplan.processes.process import Process
from bahnhofsplan.sheets.behr.column_grid import ColumnGrid, ColumnNeeds
from bahnhofsplan.sheets.behr.dependency_plan import panel_title
from bahnhofsplan.sheets.behr.district_columns import DistrictColumns
from bahnhofsplan.sheets.behr.lane_names import LaneName, level_width, write_names
from bahnhofsplan.sheets.behr.legend import legend_of, scale_item
from bahnhofsplan.sheets.behr.painter import Painter
from bahnhofsplan.sheets.behr.scene import Appearance
from bahnhofsplan.sheets.behr.strips import BlackArea, Hatching
from bahnhofsplan.sheets.drawing.fonts import shorten
from bahnhofsplan.sheets.drawing.shapes import Page, tag
from bahnhofsplan.sheets.drawing.sheet import Heading, LegendItem, Sheet, check_page_count, joined
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.drawing.time_axis import TimeAxis, split_period, step_for
from bahnhofsplan.sheets.phrases import process_caption
from bahnhofsplan.sheets.selection import Selection
from bahnhofsplan.station.station import Station

NAME = "process-pictures"
_CAPTION = 7.5
_LEAST_HEIGHT = 10.0


def process_pictures(
    station: Station,
    columns: Columns,
    processes: Sequence[Process],
    theme: Theme,
    heading: Heading,
    selection: Selection,
) -> list[Sheet]:
    sheets = []
    for district in selection.districts(station):
        own = DistrictColumns(station, district, columns, theme)
        appearances = [
            Appearance(columns.label(process), 0, own.areas_of(process), column, process)
            for process in processes
            if (column := own.column_of(process)) is not None
        ]
        name, title = NAME, theme.word("behr.pictures")
        if len(station.districts) > 1:
            name += f"-district{station.districts.index(district) + 1}"
            title = joined(title, district.name)
        legend = [*legend_of(theme, own, appearances), scale_item(theme)]
        legend.append(LegendItem(theme.word("behr.legend_pictures")))
        needs = ColumnNeeds(name_widths=dict.fromkeys(range(len(own.heads)), level_width("888 s")))
        turns = (
            Sheet(name, title, theme.turned(t), heading, legend) for t in ("portrait", "landscape")
        )
        layouts = [(sheet, ColumnGrid(own, sheet.body, needs)) for sheet in turns]
        sheet, grid = min(layouts, key=lambda layout: len(layout[1].panels))
        _draw(sheet, grid, appearances)
        sheets.append(sheet)
    return [sheet for sheet in sheets if sheet.pages]


def _draw(sheet: Sheet, grid: ColumnGrid, appearances: Sequence[Appearance]) -> None:
    theme, pages = sheet.theme, list(_pages(sheet, grid, appearances))
    check_page_count(len(pages) * len(grid.panels), sheet.title)
    painters = [Painter(panel, theme) for panel in grid.panels]
    for pictures in pages:
        keys = ", ".join(dict.fromkeys(appearance.key for appearance, _ in pictures))
        for index, painter in enumerate(painters):
            page = sheet.add_page(joined(keys, panel_title(grid, index, theme)))
            grid.draw_heading(page, painter.panel, sheet.body.top, theme)
            for appearance, axis in pictures:
                _draw_picture(page, grid, painter, appearance, axis)


def _pages(
    sheet: Sheet, grid: ColumnGrid, appearances: Sequence[Appearance]
) -> Iterator[list[tuple[Appearance, TimeAxis]]]:
    scale = 10 / sheet.theme.minutes_per_cm
    step = step_for(scale, 3.9)
    top, bottom = sheet.body.top + grid.heading_height, sheet.body.bottom - 1.5
    page: list[tuple[Appearance, TimeAxis]] = []
    y = top
    for appearance in appearances:
        first = min(appearance.start, 0) // step * step
        last = max(appearance.end, 0, first + round(_LEAST_HEIGHT / scale * MINUTE))
        last = -(-last // step) * step
        for start, end in split_period(first, last, bottom - top - _CAPTION, scale):
            if page and y + _CAPTION + (end - start) / MINUTE * scale > bottom:
                yield page
                page, y = [], top
            axis = TimeAxis(start, end, y + _CAPTION, scale, relative=True, label_gap=3.9)
            page.append((appearance, axis))
            y = axis.at(end)
    if page:
        yield page


def _draw_picture(
    page: Page, grid: ColumnGrid, painter: Painter, appearance: Appearance, axis: TimeAxis
) -> None:
    assert appearance.process is not None
    panel, theme = painter.panel, painter.theme
    area = axis.area(panel.left, panel.right)
    words = joined(
        appearance.key, process_caption(appearance.process, grid.district.station, theme)
    )
    room = page.width - theme.margin - panel.left
    page.text(panel.left, area.top - 2.0, shorten(words, room, 8, True), 8, bold=True)
    axis.draw(page, theme, panel.left, panel.right, both=True)
    grid.draw_rules(page, panel, area.top, area.bottom, theme)
    own = painter.areas(page, axis, [appearance])
    painter.time_lines(page, axis, own)
    if axis.start <= 0 <= axis.end:
        left, right, _ = panel.columns.get(appearance.column or 0, (0, 0, 0)) if own else (0, 0, 0)
        for start, end in ((panel.left, left), (max(right, panel.left), panel.right)):
            if start < end:
                mark = tag(role="time-line", holder=appearance.key)
                page.line(start, axis.at(0), end, axis.at(0), theme.style("behr.time_line"), mark)
    names = [name for name in _durations(grid, appearance, axis) if name.column in panel.columns]
    write_names(page, panel, area, names, theme)


def _durations(grid: ColumnGrid, appearance: Appearance, axis: TimeAxis) -> Iterator[LaneName]:
    """Beside each column, the length of its longest area."""
    areas: tuple[BlackArea | Hatching, ...] = appearance.areas.blacks + appearance.areas.hatchings
    ranked = sorted(areas, key=lambda area: area.end - area.start)
    longest = {grid.district.strips.all[area.first].column: area for area in ranked}
    for column, area in longest.items():
        if span := axis.clip(area.start, area.end):
            text = f"{round((area.end - area.start) / SECOND)} s"
            own = column == appearance.column
            yield LaneName(column, *span, text, bold=own, arrow=own and appearance.has_arrow)
