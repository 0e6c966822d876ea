"""Drawing the areas of movements and stays, and the marks of conflicts, into a panel."""

from collections.abc import Iterator, Sequence

from bahnhofsplan.sheets.behr.column_grid import Panel
from bahnhofsplan.sheets.behr.scene import Appearance, ConflictMark
from bahnhofsplan.sheets.behr.strips import Areas, BlackArea
from bahnhofsplan.sheets.drawing.shapes import Bounds, Page, Point, Rect, Style, tag
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.drawing.time_axis import TimeAxis

_INSET = 0.11  # of a strip on each side of black, so that a hatching beneath it shows
_NARROW = 0.6  # the share of black that goes on once a part of the strip is free again
_THINNEST = 0.35


class Painter:
    """Draws into one panel, on any number of pages."""

    def __init__(self, panel: Panel, theme: Theme) -> None:
        self.panel, self.theme = panel, theme
        self._spans: dict[Areas, list[tuple[float, float, int, int]]] = {}

    def draw_tints(self, page: Page, axis: TimeAxis, appearances: Sequence[Appearance]) -> None:
        """What standing vehicles exclude; it lies beneath the grid."""
        for shown in appearances:
            if not shown.process and not shown.closed:
                self._hatch(page, axis, shown, self.theme.style("behr.occupied"))

    def draw_areas(
        self, page: Page, axis: TimeAxis, appearances: Sequence[Appearance]
    ) -> list[Appearance]:
        """Hatchings, then blacks on top. Returns those whose own column is in this panel."""
        style = self.theme.style
        for shown in sorted(appearances, key=lambda shown: (not shown.closed, shown.candidate)):
            if shown.closed:
                self._hatch(page, axis, shown, style("frame.closure"))
            elif shown.process:
                name = "behr.candidate_excluded" if shown.candidate else "behr.excluded"
                self._hatch(page, axis, shown, style(name))
        in_panel = [shown for shown in appearances if shown.column in self.panel.columns]
        for shown in sorted(in_panel, key=lambda shown: not shown.process):
            for lock in shown.areas.locks:
                self._lock(page, axis, shown, lock)
            for black in shown.areas.blacks:
                self._black(page, axis, shown, black)
        return in_panel

    def draw_time_lines(self, page: Page, axis: TimeAxis, in_panel: Sequence[Appearance]) -> None:
        """The dash-dot line at each train's timetable time."""
        for name in ("behr.time_line_backing", "behr.time_line"):
            for shown in in_panel:
                if (
                    shown.is_train
                    and shown.column is not None
                    and axis.start <= shown.time <= axis.end
                ):
                    left, lane, _ = self.panel.columns[shown.column]
                    y = axis.at(shown.time)
                    tags = tag(role="time-line", holder=shown.key)
                    page.line(left, y, lane + 0.3, y, self.theme.style(name), tags)

    def outline_conflicts(
        self, page: Page, axis: TimeAxis, marks: Sequence[ConflictMark]
    ) -> list[tuple[ConflictMark, Bounds]]:
        """Returns the marks that lie on this page, each with its outline."""
        outlined = []
        for mark in marks:
            if mark.strip in self.panel.strips and (span := axis.clip(mark.start, mark.end)):
                left, right = self.panel.strips[mark.strip]
                top, bottom = span
                outlined.append((mark, Bounds(left, top, right, bottom)))
        for _, bounds in outlined:
            page.rect(bounds, self.theme.style("behr.conflict_backing"))
        for mark, bounds in outlined:
            tags = tag(role="conflict", conflict=mark.number)
            page.rect(bounds, self.theme.style("frame.conflict"), tags)
        return outlined

    def _hatch(self, page: Page, axis: TimeAxis, shown: Appearance, style: Style) -> None:
        spans = self._spans.get(shown.areas)
        if spans is None:
            strips = self.panel.strips
            spans = self._spans[shown.areas] = [
                (strips[first].left, strips[last].right, start, end)
                for first, last, start, end in shown.areas.hatchings
                if first in strips
            ]
        # Nine in ten of a large plan's shapes are made here, hence the arithmetic in place.
        zero = axis.at(shown.time)
        scale = axis.at(axis.start + 1) - axis.origin
        first, last = axis.start - shown.time, axis.end - shown.time
        tags = (("role", "hatching"), ("holder", shown.key))
        page.shapes += [
            Rect(
                Bounds(
                    left, zero + scale * max(since, first), right, zero + scale * min(until, last)
                ),
                style,
                tags,
            )
            for left, right, since, until in spans
            if since < last and until > first
        ]

    def _lock(self, page: Page, axis: TimeAxis, shown: Appearance, lock: BlackArea) -> None:
        if span := axis.clip(shown.time + lock.end, shown.time + lock.held):
            left, right = self._across(shown, lock, lock.strip, lock.strip)
            top, bottom = span
            stem = Bounds(left, top, left + min(1.0, _NARROW * (right - left)), bottom)
            # Wagons to which others may be added hold their track in a shared way too.
            style = self.theme.style("behr.lock") if shown.process else self._style(shown)
            page.rect(stem, style, tag(role="lock", holder=shown.key))

    def _black(self, page: Page, axis: TimeAxis, shown: Appearance, black: BlackArea) -> None:
        top = axis.at(shown.time + black.start)
        bottom = axis.at(shown.time + black.end)
        if top >= axis.at(axis.end) or (bottom <= axis.origin and top < axis.origin):
            return
        bottom = max(bottom, top + _THINNEST)
        left, right = self._across(shown, black, black.first, black.last)
        bounds = Bounds(left, top, right, bottom)
        if shown.process and not shown.is_train:
            tip = sum(self._across(shown, black, black.strip, black.strip)) / 2
            points = [(left, top), (right, top), (tip, bottom)]
        else:
            points = _bar(bounds, narrows=axis.at(shown.time + black.narrows))
        visible = _clipped(points, axis.origin, axis.at(axis.end))
        page.polygon(visible, self._style(shown), tag(role="black", holder=shown.key))
        if shown.process and shown.process.light_engine:
            foot, _ = points[-1]
            self._light_engine_dot(page, axis, shown, bounds, foot)

    def _light_engine_dot(
        self, page: Page, axis: TimeAxis, shown: Appearance, black: Bounds, foot: float
    ) -> None:
        """Near the top, on the line from the middle of that edge to the black's foot."""
        radius = min(0.8, black.width / 6, black.height / 5)
        y = black.top + 1.7 * radius
        middle, _ = black.centre
        x = middle + (foot - middle) * (y - black.top) / black.height
        if axis.origin <= y - radius and y + radius <= axis.at(axis.end):
            tags = tag(role="light-engine", holder=shown.key)
            page.circle(x, y, radius, self.theme.style("behr.light_engine"), tags)

    def _across(
        self, shown: Appearance, black: BlackArea, first: int, last: int
    ) -> tuple[float, float]:
        """The left and right edge of a black that covers strips `first` to `last`."""
        place, count = shown.shares.get(black.strip, (0, 1))
        if count > 1:
            first = last = black.strip
        left, first_right = self.panel.strips[first]
        last_left, right = self.panel.strips[last]
        width = (right - left) / count
        narrowest = min(first_right - left, right - last_left)
        inset = min(0.6, _INSET * narrowest / count)
        return left + place * width + inset, left + (place + 1) * width - inset

    def _style(self, shown: Appearance) -> Style:
        if shown.candidate:
            return self.theme.style("behr.candidate")
        if shown.process:
            return self.theme.style("behr.movement")
        return self.theme.style("behr.closure" if shown.closed else "behr.standing")


def _bar(bounds: Bounds, narrows: float) -> list[Point]:
    """A rectangle, with a step in its right side at the height `narrows`."""
    left, top, right, bottom = bounds
    if not top < narrows < bottom - 1e-9:
        return [(left, top), (right, top), (right, bottom), (left, bottom)]
    step = left + _NARROW * bounds.width
    corner = [(right, narrows), (step, narrows), (step, bottom)]
    return [(left, top), (right, top), *corner, (left, bottom)]


def _clipped(points: list[Point], top: float, bottom: float) -> list[Point]:
    if all(top <= y <= bottom for _, y in points):
        return points
    return list(_cut(list(_cut(points, top, 1)), bottom, -1))


def _cut(points: list[Point], edge: float, side: int) -> Iterator[Point]:
    """The part of a polygon below (side 1) or above (-1) a level edge (Sutherland and Hodgman)."""
    for (x1, y1), (x2, y2) in zip(points, points[1:] + points[:1], strict=True):
        if side * (y1 - edge) >= 0:
            yield x1, y1
        if (y1 - edge) * (y2 - edge) < 0:
            yield x1 + (x2 - x1) * (edge - y1) / (y2 - y1), edge
