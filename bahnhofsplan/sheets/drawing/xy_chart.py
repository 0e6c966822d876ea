"""A chart with two linear axes, for the run diagram and the histogram."""

from dataclasses import dataclass
from math import ceil, floor, log10

from bahnhofsplan.dynamics.numerics import round_step
from bahnhofsplan.sheets.drawing.fonts import shorten, text_width
from bahnhofsplan.sheets.drawing.shapes import Bounds, Page, Point
from bahnhofsplan.sheets.drawing.theme import Theme

AXIS_ROOM = 14.0  # left of a chart, for its numbers and its title
_TICK_SIZE = 7.0


@dataclass(frozen=True, slots=True)
class Scale:
    """The values along one axis, with a tick at every `step`."""

    low: float
    high: float
    step: float

    @classmethod
    def exactly(cls, low: float, high: float, ticks: float) -> "Scale":
        return cls(low, high, round_step((high - low) / ticks))

    @classmethod
    def around(cls, low: float, high: float, ticks: float, least_step: float = 0.0) -> "Scale":
        """Widened to whole steps, with some air above the highest value."""
        step = max(round_step((high - low) / ticks or 1.0), least_step)
        return cls(floor(low / step) * step, floor(high / step + 1.2) * step, step)

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low)

    def ticks(self, theme: Theme) -> list[tuple[float, str]]:
        digits = max(0, -floor(log10(self.step) + 1e-9))
        first, last = ceil(self.low / self.step - 1e-9), floor(self.high / self.step + 1e-9)
        ticks = []
        for index in range(first, last + 1):
            value = index * self.step
            ticks.append((value, theme.number(value, digits)))
        return ticks


@dataclass(frozen=True, slots=True)
class Chart:
    """Turns values into places within `bounds`, and draws the axes."""

    page: Page
    theme: Theme
    bounds: Bounds
    across: Scale
    up: Scale

    def x(self, value: float) -> float:
        return self.bounds.left + self.across.share(value) * self.bounds.width

    def y(self, value: float) -> float:
        return self.bounds.bottom - self.up.share(value) * self.bounds.height

    def at(self, across: float, up: float) -> Point:
        return self.x(across), self.y(up)

    def draw_axes(self, across_title: str, up_title: str) -> None:
        page, bounds = self.page, self.bounds
        grid = self.theme.style("frame.grid")
        free_from = 0.0
        for value, text in self.across.ticks(self.theme):
            x = self.x(value)
            half = text_width(text, _TICK_SIZE) / 2
            page.line(x, bounds.top, x, bounds.bottom, grid)
            if x - half > free_from and x + half < page.width - 1:
                page.text(x, bounds.bottom + 1.5, text, _TICK_SIZE, anchor="middle", level="top")
                free_from = x + half + 1
        for value, text in self.up.ticks(self.theme):
            y = self.y(value)
            page.line(bounds.left, y, bounds.right, y, grid)
            page.text(bounds.left - 1.2, y, text, _TICK_SIZE, anchor="end", level="middle")
        page.rect(bounds, self.theme.style("frame.line"))
        x, y = bounds.centre
        page.text(
            x,
            bounds.bottom + 5,
            shorten(across_title, bounds.width, 8),
            8,
            anchor="middle",
            level="top",
        )
        page.text(bounds.left - AXIS_ROOM, y, up_title, 8, anchor="middle", level="top", angle=90)
