"""Betriebsvorgangsbilder: each process alone in the plan's columns (Müller 1940, A.5)."""

from collections.abc import Iterator, Sequence

from bahnhofsplan.core.clock import MINUTE, SECOND, round_down, round_up
from bahnhofsplan.plan.columns import Columns
from bahnhofsplan.processes.process import Process
from bahnhofsplan.sheets.behr.column_grid import ColumnGrid, ColumnNeeds
from bahnhofsplan.sheets.behr.dependency_plan import panel_title
from bahnhofsplan.sheets.behr.district_columns import DistrictColumns
from bahnhofsplan.sheets.behr.lane_names import LaneName, horizontal_width, write_names
from bahnhofsplan.sheets.behr.legend import legend_of, scale_item
from bahnhofsplan.sheets.behr.painter import Painter
from bahnhofsplan.sheets.behr.scene import Appearance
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
    """One sheet for each district that has one of the processes."""
    sheets = []
    for district in selection.districts(station):
        district_columns = DistrictColumns(station, district, columns, theme)
        appearances = []
        for process in processes:
            if (column := district_columns.column_of(process)) is not None:
                areas = district_columns.areas_of(process)
                appearances.append(Appearance(columns.label(process), 0, areas, column, process))
        sheet, grid = _empty_sheet(district_columns, appearances, theme, heading)
        _draw(sheet, grid, appearances)
        if sheet.pages:
            sheets.append(sheet)
    return sheets


def _empty_sheet(
    district: DistrictColumns, appearances: Sequence[Appearance], theme: Theme, heading: Heading
) -> tuple[Sheet, ColumnGrid]:
    """Upright, unless that cuts the columns into more panels."""
    name, title = district.sheet_names(NAME, theme.word("behr.pictures"))
    legend = [*legend_of(theme, district, appearances), scale_item(theme)]
    legend.append(LegendItem(theme.word("behr.legend_pictures")))
    name_widths = dict.fromkeys(range(len(district.heads)), horizontal_width("888 s"))
    choices = []
    for turned in (theme.turned("portrait"), theme.turned("landscape")):
        sheet = Sheet(name, title, turned, heading, legend)
        grid = ColumnGrid(district, sheet.body, ColumnNeeds(name_widths=name_widths))
        choices.append((sheet, grid))
    return min(choices, key=lambda choice: len(choice[1].panels))


def _draw(sheet: Sheet, grid: ColumnGrid, appearances: Sequence[Appearance]) -> None:
    theme = sheet.theme
    pages = list(_pages(sheet, grid, appearances))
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
    scale = sheet.theme.mm_per_minute
    step = step_for(scale, 3.9)
    top, bottom = sheet.body.top + grid.heading_height, sheet.body.bottom - 1.5
    page: list[tuple[Appearance, TimeAxis]] = []
    y = top
    for appearance in appearances:
        first = round_down(min(appearance.start, 0), step)
        last = max(appearance.end, 0, first + round(_LEAST_HEIGHT / scale * MINUTE))
        last = round_up(last, step)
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
    caption = process_caption(appearance.process, grid.district.station, theme)
    room = page.width - theme.margin - panel.left
    words = shorten(joined(appearance.key, caption), room, 8, True)
    page.text(panel.left, area.top - 2.0, words, 8, bold=True)
    axis.draw(page, theme, panel.left, panel.right, both=True)
    grid.draw_rules(page, panel, area.top, area.bottom, theme)
    in_panel = painter.draw_areas(page, axis, [appearance])
    painter.draw_time_lines(page, axis, in_panel)
    if axis.start <= 0 <= axis.end:
        _draw_reference_line(page, painter, appearance, axis.at(0))
    names = [name for name in _durations(grid, appearance, axis) if name.column in panel.columns]
    write_names(page, panel, area, names, theme)


def _draw_reference_line(page: Page, painter: Painter, appearance: Appearance, y: float) -> None:
    """Across the panel, but for the strips of the process's own column."""
    panel = painter.panel
    pieces = [(panel.left, panel.right)]
    if appearance.column in panel.columns:
        edges = panel.columns[appearance.column]
        pieces = [(panel.left, edges.left), (edges.lane, panel.right)]
    tags = tag(role="time-line", holder=appearance.key)
    for left, right in pieces:
        if left < right:
            page.line(left, y, right, y, painter.theme.style("behr.time_line"), tags)


def _durations(grid: ColumnGrid, appearance: Appearance, axis: TimeAxis) -> Iterator[LaneName]:
    """Beside each column, the length of its longest area."""
    longest = grid.district.strips.longest_by_column(appearance.areas.marked)
    for column, (start, end) in longest.items():
        if span := axis.clip(start, end):
            text = f"{round((end - start) / SECOND)} s"
            is_own = column == appearance.column
            yield LaneName(column, *span, text, bold=is_own, arrow=is_own and appearance.has_arrow)
