"""The tracks and their symbols, and the legend that explains them."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from math import dist
from typing import NamedTuple

from shapely import LineString

from bahnhofsplan.sheets.drawing.shapes import Bounds, Page, Point, Style, Tag, tag
from bahnhofsplan.sheets.drawing.sheet import LegendItem
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.schematic.canvas import Canvas, towards
from bahnhofsplan.station.layout import (
    SIGNALS,
    SLIPS,
    Layout,
    Point as LayoutPoint,
    PointKind,
    Step,
    Usage,
)

SIGNAL_OFFSET = 2.1  # from the track, on the driver's right
_SIGNAL_LENGTH = 4.4
_WEDGE, _WEDGE_BASE = 2.8, 2.4
_CURVE = 3.3
_PLATFORM_NEAR, _PLATFORM_FAR = 1.1, 2.7  # above the track


def draw_tracks(canvas: Canvas) -> None:
    """Platforms, then the tracks with their bridges, then switches, signals and ends."""
    for index, edge in enumerate(canvas.layout.edges):
        if edge.usage is Usage.PLATFORM:
            _draw_platform(canvas, index)
    for index, edge in enumerate(canvas.layout.edges):
        style = canvas.style("siding" if edge.usage is Usage.SIDING else "track")
        canvas.trace(canvas.lines[index], style, tag(edge=index))
    for bridge in canvas.schematic.bridges:
        if canvas.shows(bridge.at):
            for reach, name in ((1.3, "bridge_gap"), (1.6, "track")):
                ends = [towards(bridge.at, bridge.toward, side * reach) for side in (-1, 1)]
                canvas.page.polyline(ends, canvas.style(name), tag(role="bridge"))
    for point, at in canvas.points:
        _draw_point(canvas, point, at, tag(point=point.key))


class LevelPart(NamedTuple):
    """A stretch of track that runs straight across the page."""

    left: float
    right: float
    y: float

    @property
    def length(self) -> float:
        return self.right - self.left


def level_part(canvas: Canvas, edge: int) -> LevelPart | None:
    """An edge's longest level stretch within the window."""
    parts = []
    for line in canvas.clipped(canvas.lines[edge]):
        for (x1, y1), (x2, y2) in pairwise(line):
            if abs(y1 - y2) < 1e-6:
                parts.append(LevelPart(min(x1, x2), max(x1, x2), y1))
    return max(parts, key=lambda part: part.length, default=None)


def signal_bounds(at: Point, rightward: bool) -> Bounds:
    """The room that a signal's symbol takes beside its track."""
    side = 1 if rightward else -1
    y = at[1] + side * SIGNAL_OFFSET
    return Bounds.around([(at[0], y - 1), (at[0] + side * _SIGNAL_LENGTH, y + 1)])


def _draw_platform(canvas: Canvas, edge: int) -> None:
    if part := level_part(canvas, edge):
        left, right, y = part
        bounds = Bounds(left, y - _PLATFORM_FAR, right, y - _PLATFORM_NEAR)
        canvas.page.rect(bounds, canvas.style("platform"), tag(role="platform", edge=edge))
        canvas.block(bounds)


def _draw_point(canvas: Canvas, point: LayoutPoint, at: Point, tags: Tag) -> None:
    page = canvas.page
    x, y = at
    outward = 1 if point.left else -1
    if point.kind in SIGNALS:
        bounds = signal_bounds(at, point.rightward)
        _draw_signal(page, bounds, canvas.theme, _signal_style(point), point.rightward, tags)
        canvas.block(bounds)
    elif point.kind is PointKind.SWITCH or point.kind in SLIPS:
        _draw_switch(canvas, point, at, tags)
    elif point.kind is PointKind.BUFFER:
        corners = [(0.9, -1.4), (0, -1.4), (0, 1.4), (0.9, 1.4)]
        page.polyline(
            [(x + outward * dx, y + dy) for dx, dy in corners], canvas.style("track"), tags
        )
        canvas.block(Bounds.at(at, 1.5))
    elif point.kind is PointKind.OPEN_END:
        page.line(x, y, x + outward * 4, y, canvas.style("open_end"), tags)
    elif point.kind is PointKind.RELEASE:
        page.circle(x, y, 0.8, canvas.style("release"), tags)
        canvas.block(Bounds.at(at, 0.8))
    elif point.line_end:
        arrows = ((point.line_end.outbound, 0.0, 1), (point.line_end.inbound, 6.0, -1))
        for is_used, inset, way in arrows:
            if not is_used:
                continue
            tip = x - outward * inset
            base = tip - outward * way * 2.6
            page.polygon([(tip, y), (base, y - 1.1), (base, y + 1.1)], canvas.style("switch"), tags)
        canvas.block(Bounds.around([(x, y - 1.1), (x - outward * 6, y + 1.1)]))


def _draw_switch(canvas: Canvas, point: LayoutPoint, at: Point, tags: Tag) -> None:
    """A wedge between each two legs, and a chord for each curve of a slip."""
    for legs in (point.left, point.right):
        if len(legs) == 2:
            spread = dist(*(canvas.along(point.key, leg, 1) for leg in legs))
            reach = min(_WEDGE, _WEDGE_BASE / spread)
            wedge = [at, *(canvas.along(point.key, leg, reach) for leg in legs)]
            canvas.page.polygon(wedge, canvas.style("switch"), tags)
    if point.kind in SLIPS:
        for leg in point.left:
            for passage in canvas.layout.passages[Step(leg, True)][1:]:
                ends = [canvas.along(point.key, edge, _CURVE) for edge in (leg, passage.step.edge)]
                canvas.trace(LineString(ends), canvas.style("slip"), tags + tag(role="curve"))


def _signal_style(point: LayoutPoint) -> str:
    return "implied_signal" if point.implied else point.kind.value.replace(" ", "_")


def _draw_signal(
    page: Page, bounds: Bounds, theme: Theme, name: str, rightward: bool = True, tags: Tag = ()
) -> None:
    """It lies on its side, with the head pointing the way that it governs."""
    _, y = bounds.centre
    head = theme.style(f"track_plan.{name}")
    foot, x = (bounds.left, bounds.right - 0.9) if rightward else (bounds.right, bounds.left + 0.9)
    mast = theme.style("track_plan.mast")._replace(stroke=head.stroke)
    page.polyline([(foot, y - 0.8), (foot, y + 0.8), (foot, y), (x, y)], mast, tags)
    if name == "shunting_signal":
        page.rect(Bounds.at((x, y), 0.7), head, tags + tag(role="head"))
    else:
        page.circle(x, y, 0.9, head, tags + tag(role="head"))


def legend_for(layout: Layout, theme: Theme, bridges: bool) -> list[LegendItem]:
    """Only what this station has."""

    def item(name: str, sample: Callable[[Page, Bounds], None] | None = None) -> LegendItem:
        return LegendItem(
            theme.word(f"track_plan.{name}"), sample or theme.style(f"track_plan.{name}")
        )

    points = layout.points.values()
    kinds, usages = {point.kind for point in points}, {edge.usage for edge in layout.edges}
    signals = sorted({_signal_style(point) for point in points if point.kind in SIGNALS}, key=len)
    items = [item(name, partial(_draw_signal, theme=theme, name=name)) for name in signals]
    for name, shown in (
        ("switch", PointKind.SWITCH in kinds),
        ("slip", not kinds.isdisjoint(SLIPS)),
        ("bridge", bridges),
        ("release", PointKind.RELEASE in kinds),
    ):
        if shown:
            items.append(item(name, partial(_draw_sample, theme=theme, name=name)))
    items += [item(use.value) for use in (Usage.PLATFORM, Usage.SIDING) if use in usages]
    if PointKind.OPEN_END in kinds:
        items.append(item("open_end"))
    return items


def _draw_sample(page: Page, bounds: Bounds, theme: Theme, name: str) -> None:
    def style(key: str) -> Style:
        return theme.style(f"track_plan.{key}")

    x, y = bounds.centre
    rise = bounds.height / 2
    page.line(bounds.left, y, bounds.right, y, style("siding"))
    if name == "release":
        page.circle(x, y, 0.8, style("release"))
    elif name == "switch":
        page.line(x - 1, y, x - 1 + rise, y - rise, style("siding"))
        page.polygon([(x - 1, y), (x + 0.8, y), (x + 0.3, y - 1.3)], style("switch"))
    else:
        if name == "bridge":
            page.line(x - 1, y + 1, x + 1, y - 1, style("bridge_gap"))
        page.line(x - rise, y + rise, x + rise, y - rise, style("siding"))
    if name == "slip":
        page.line(x - 2.2, y, x + rise, y - rise, style("slip"))
