"""The pages of the Fahrtenabhängigkeitsplan, laid edge to edge on one time axis."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from bahnhofsplan.core.clock import HOUR, SECOND, round_down
from bahnhofsplan.processes.process import Process
from bahnhofsplan.sheets.behr.column_grid import Panel
from bahnhofsplan.sheets.behr.dependency_plan import PlanSheet, draw_page
from bahnhofsplan.sheets.behr.painter import Painter
from bahnhofsplan.sheets.behr.scene import Appearance
from bahnhofsplan.sheets.drawing.rendering import svg_name
from bahnhofsplan.sheets.drawing.shapes import Page
from bahnhofsplan.sheets.drawing.svg import svg_text
from bahnhofsplan.sheets.drawing.time_axis import TimeAxis
from bahnhofsplan.sheets.explorer.parcels import Parcels
from bahnhofsplan.sheets.printing.plan_set import PlanSet

_BETWEEN_DISTRICTS = 5.0
_RIM = 10 * SECOND  # room for a stamp's outlines
Json = dict[str, Any]


@dataclass(frozen=True, slots=True, eq=False)
class _BoardPanel:
    """A page's columns, with their left edge at `x` on the board."""

    sheet: PlanSheet
    index: int
    x: float
    painter: Painter

    @property
    def panel(self) -> Panel:
        return self.painter.panel


class Board:
    """The panels of all districts side by side. Lengths are the sheets' millimetres."""

    def __init__(self, plan_set: PlanSet, parcels: Parcels) -> None:
        self.sheets = [sheet for sheet in plan_set.sheets if isinstance(sheet, PlanSheet)]
        self._plan_set, self._parcels = plan_set, parcels
        self._scale = plan_set.theme.mm_per_minute
        self._panels: list[_BoardPanel] = []
        self._stamps: dict[Process, int] = {}
        self.columns: dict[tuple[PlanSheet, int], int] = {}  # numbered across the districts
        x = 0.0
        for sheet in self.sheets:
            for index, panel in enumerate(sheet.grid.panels):
                self._panels.append(_BoardPanel(sheet, index, x, Painter(panel, sheet.theme)))
                for column in panel.columns:
                    self.columns[sheet, column] = len(self.columns)
                x += panel.right - panel.left
            x += _BETWEEN_DISTRICTS

    def data(self, svgs: Mapping[str, bytes]) -> Json:
        """`svgs` are the sheets' files, which are not rendered a second time."""
        panels = []
        columns: list[Json] = []
        for placed in self._panels:
            panels.append(self._panel(placed, svgs))
            columns += _columns(placed)
        return {"scale": self._scale, "panels": panels, "columns": columns}

    def columns_of(self, process: Process) -> list[int]:
        """Its column in each district that it runs through."""
        numbers = []
        for sheet in self.sheets:
            if (column := sheet.grid.district.column_of(process)) is not None:
                numbers.append(self.columns[sheet, column])
        return numbers

    def conflict_columns(self) -> dict[int, list[int]]:
        """Where each conflict is outlined, by its number."""
        columns: dict[int, list[int]] = {}
        for sheet in self.sheets:
            for mark in sheet.scene.marks:
                column = sheet.grid.district.strips.all[mark.strip].column
                columns.setdefault(mark.number, []).append(self.columns[sheet, column])
        return columns

    def stamp(self, process: Process) -> int:
        """A parcel with a process drawn as a proposal: its span, and an SVG for each panel."""
        if process not in self._stamps:
            axis = TimeAxis(process.start - _RIM, process.end + _RIM, 0.0, self._scale)
            svgs = [_stamp(placed, process, axis) for placed in self._panels]
            stamp = {"start": axis.start, "end": axis.end, "svgs": svgs}
            self._stamps[process] = self._parcels.add_json(stamp)
        return self._stamps[process]

    def _panel(self, placed: _BoardPanel, svgs: Mapping[str, bytes]) -> Json:
        sheet, panel = placed.sheet, placed.panel
        heading = Page(sheet.theme.width, sheet.grid.heading_height)
        sheet.grid.draw_heading(heading, panel, 0.0, sheet.theme)
        return {
            "district": sheet.grid.district.district.name,
            "x": round(placed.x, 2),
            "left": round(panel.left, 2),
            "width": round(panel.right - panel.left, 2),
            "heading": self._parcels.add(svg_text(heading).encode()),
            "headingHeight": round(heading.height, 2),
            "tiles": list(self._tiles(placed, svgs)),
        }

    def _tiles(self, placed: _BoardPanel, svgs: Mapping[str, bytes]) -> Iterator[Json]:
        sheet, selection = placed.sheet, self._plan_set.selection
        reached = selection.start
        for index in range(placed.index, len(sheet.pages), len(sheet.grid.panels)):
            facts = sheet.pages[index].facts
            start, end = int(facts["start"]), int(facts["end"])
            yield from self._quiet_tiles(placed, reached, start)
            yield self._tile(start, end, float(facts["origin"]), svgs[svg_name(sheet, index)])
            reached = end
        yield from self._quiet_tiles(placed, reached, selection.end)

    def _quiet_tiles(self, placed: _BoardPanel, start: int, end: int) -> Iterator[Json]:
        """Paper is spared the hours with no movement; a planner wants to shunt in them."""
        sheet = placed.sheet
        while start < end:
            axis = TimeAxis(start, min(end, round_down(start, HOUR) + HOUR), 0.0, self._scale)
            appearances = [
                shown
                for shown in sheet.scene.appearances
                if shown.start < axis.end and shown.end > start
            ]
            page = Page(sheet.theme.width, axis.at(axis.end))
            draw_page(page, sheet.grid, placed.painter, axis, appearances, [])
            yield self._tile(start, axis.end, 0.0, svg_text(page).encode())
            start = axis.end

    def _tile(self, start: int, end: int, top: float, svg: bytes) -> Json:
        return {"start": start, "end": end, "top": top, "svg": self._parcels.add(svg)}


def _columns(placed: _BoardPanel) -> Iterator[Json]:
    for column, (left, _, right) in placed.panel.columns.items():
        head = placed.sheet.grid.district.heads[column]
        x = placed.x + left - placed.panel.left
        yield {
            "number": head.number,
            "text": head.text,
            "district": placed.sheet.grid.district.district.name,
            "x": round(x, 2),
            "width": round(right - left, 2),
        }


def _stamp(placed: _BoardPanel, process: Process, axis: TimeAxis) -> str:
    district = placed.sheet.grid.district
    areas = district.areas_of(process)
    column = district.column_of(process)
    page = Page(placed.sheet.theme.width, axis.at(axis.end))
    placed.painter.draw_areas(
        page, axis, [Appearance("", 0, areas, column, process, candidate=True)]
    )
    return svg_text(page) if page.shapes else ""
