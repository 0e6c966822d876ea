"""The track plan as a sheet, over as many pages as it needs to stay legible."""

from collections.abc import Sequence
from functools import partial
from itertools import chain
from math import ceil
from typing import NamedTuple

import shapely

from bahnhofsplan.core.clock import DAY
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.sheets.drawing.shapes import Bounds, Page
from bahnhofsplan.sheets.drawing.sheet import Heading, LegendItem, Sheet, joined, legend_item
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.drawing.time_axis import period_text
from bahnhofsplan.sheets.schematic import overlays
from bahnhofsplan.sheets.schematic.canvas import RIM, Canvas
from bahnhofsplan.sheets.schematic.geometry import Schematic, lay_out
from bahnhofsplan.sheets.schematic.overlays import Highlight
from bahnhofsplan.sheets.schematic.track_labels import write_continuations, write_names
from bahnhofsplan.sheets.schematic.track_symbols import draw_tracks, legend_for
from bahnhofsplan.sheets.selection import Selection
from bahnhofsplan.station.station import Closure, Station

# How far the plan may shrink or grow. The symbols and the text keep their size.
_NARROWEST, _LOWEST, _LARGEST_SCALE = 0.75, 0.68, 1.5
_PADDING = 6.0  # between the outermost track and the window's edge
_OVERLAP = 16.0  # shown on both of two neighbouring pages
_OVERVIEW = 12.0


class _Paging(NamedTuple):
    """How one direction of the plan is spread over pages."""

    pages: int
    scale: float

    @staticmethod
    def of(size: float, room: float, least: float) -> "_Paging":
        needed = size * least + 2 * _PADDING
        pages = max(1, ceil((needed - _OVERLAP) / (room - _OVERLAP)))
        spread = pages * (room - _OVERLAP) + _OVERLAP - 2 * _PADDING
        return _Paging(pages, min(spread / max(size, 1), _LARGEST_SCALE))

    def origins(self, size: float, room: float) -> list[float]:
        """Where the plan begins on each page, counted from the window's edge."""
        spare = room - size * self.scale
        if self.pages == 1:
            return [spare / 2]
        return [
            _PADDING + (spare - 2 * _PADDING) * page / (self.pages - 1)
            for page in range(self.pages)
        ]


def track_plan_sheet(plan: Plan, theme: Theme, heading: Heading, selection: Selection) -> Sheet:
    """With the closures of the chosen days. A station with no layout gets no pages."""
    station = plan.station
    highlights = []
    for closure in station.closures:
        if station.layout and selection.shows_closure(plan.calendar, closure):
            text = closure_text(closure, theme)
            highlights.append(
                Highlight.on(station.layout, closure.resources, text, "track_plan.closure")
            )
    legend = [legend_item(theme, "track_plan.closure")] if highlights else []
    return schematic_sheet(
        station, theme, heading, highlights, legend=legend, district=selection.district
    )


def closure_text(closure: Closure, theme: Theme) -> str:
    """That it is closed, when, and why."""
    period = period_text(closure.start, closure.end) if closure.end - closure.start < DAY else ""
    days = closure.days.text(theme.language, 3)
    return joined(f"{theme.word('track_plan.closure')} {days} {period}".strip(), closure.reason)


def schematic_sheet(
    station: Station,
    theme: Theme,
    heading: Heading,
    highlights: Sequence[Highlight] = (),
    *,
    name: str = "track-plan",
    title: str = "",
    legend: Sequence[LegendItem] = (),
    district: str = "",
) -> Sheet:
    """The track plan with highlights. With a `district`, only the pages on which it lies."""
    title = title or theme.word("track_plan.title")
    if not station.layout or not station.layout.edges:
        return Sheet(name, title, theme, heading)
    schematic = lay_out(station.layout)
    items = [*legend_for(station.layout, theme, bool(schematic.bridges)), *legend]
    if any(area.resources is not None for area in station.districts):
        items.append(legend_item(theme, "track_plan.district"))
    items.append(LegendItem(theme.word("track_plan.note")))
    sheets = [
        Sheet(name, title, theme.turned(way), heading, items) for way in ("landscape", "portrait")
    ]
    sheet = min(sheets, key=partial(_effort, schematic))
    _draw_pages(sheet, station, schematic, highlights, district)
    return sheet


def schematic_page(
    station: Station, theme: Theme, highlights: Sequence[Highlight] = ()
) -> tuple[Page, Schematic] | None:
    """The whole plan on one page of its own size with no frame, and where its tracks lie on it."""
    if not station.layout or not station.layout.edges:
        return None
    border = RIM + _PADDING
    schematic = lay_out(station.layout).placed(border, border, 1, 1)
    page = Page(schematic.width + border, schematic.height + border)
    window = Bounds(0, 0, page.width, page.height).grown(-RIM)
    _draw(Canvas(page, window, schematic, theme), station, highlights)
    return page, schematic


def _tiling(schematic: Schematic, sheet: Sheet) -> tuple[Bounds, _Paging, _Paging]:
    """The window and the paging. More than one page leaves room for an overview above."""
    whole = sheet.body.grown(-RIM)
    for window in (whole, whole._replace(top=whole.top + _OVERVIEW - RIM / 2)):
        across = _Paging.of(schematic.width, window.width, _NARROWEST)
        down = _Paging.of(schematic.height, window.height, _LOWEST)
        if across.pages * down.pages == 1:
            break
    # Diagonals stay near 45 degrees.
    down = down._replace(scale=min(down.scale, 1.4 * across.scale))
    return window, across, down


def _effort(schematic: Schematic, sheet: Sheet) -> tuple[int, int]:
    """A cut between tracks is harder to follow than one across them."""
    _, across, down = _tiling(schematic, sheet)
    return down.pages, across.pages


def _draw_pages(
    sheet: Sheet,
    station: Station,
    schematic: Schematic,
    highlights: Sequence[Highlight],
    district: str,
) -> None:
    window, across, down = _tiling(schematic, sheet)
    frame = shapely.box(*window)
    parts = []  # the whole schematic, placed as each page needs it
    for top in down.origins(schematic.height, window.height):
        for left in across.origins(schematic.width, window.width):
            part = schematic.placed(window.left + left, window.top + top, across.scale, down.scale)
            if frame.intersects(shapely.MultiLineString(part.edges)):
                parts.append(part)
    whole = len(parts) == 1
    for chosen in station.districts:
        if chosen.name == district:
            with_district = [
                part for part in parts if frame.intersects(overlays.district_shape(part, chosen))
            ]
            parts = with_district or parts
    for number, part in enumerate(parts, 1):
        words = sheet.theme.word("track_plan.part", number=number, total=len(parts))
        page = sheet.add_page("" if whole else words)
        _draw(Canvas(page, window, part, sheet.theme), station, highlights)
        if not whole:
            _draw_overview(page, sheet, part, window)


def _draw(canvas: Canvas, station: Station, highlights: Sequence[Highlight]) -> None:
    areas = overlays.district_areas(station, canvas.schematic)
    overlays.draw_districts(canvas, areas)
    overlays.draw_highlights(canvas, highlights)
    draw_tracks(canvas)
    overlays.draw_arrows(canvas, highlights)
    write_names(canvas)
    overlays.name_highlights(canvas, highlights)
    write_continuations(canvas)
    overlays.name_districts(canvas, areas)


def _draw_overview(page: Page, sheet: Sheet, part: Schematic, window: Bounds) -> None:
    """The whole station in small, with this page's part of it shaded."""
    window_corners = [(window.left, window.top), (window.right, window.bottom)]
    whole = Bounds.around(chain(window_corners, *part.edges))
    scale_y = (_OVERVIEW - 1) / whole.height
    scale_x = min(2.5 * scale_y, sheet.body.width / whole.width)
    left = sheet.body.centre[0] - whole.centre[0] * scale_x
    top = sheet.body.top - whole.top * scale_y
    corners = [(left + x * scale_x, top + y * scale_y) for x, y in window_corners]
    page.rect(Bounds.around(corners), sheet.theme.style("track_plan.overview_part"))
    for line in part.placed(left, top, scale_x, scale_y).edges:
        page.polyline(line, sheet.theme.style("frame.thin"))
