"""Drawing the areas of movements and stays, and the marks of conflicts, into a panel."""

from collections.abc import Iterator, Sequence

from bahnhofsplan.sheets.behr.column_grid import Panel
from bahnhofsplan.sheets.behr.scene import Appearance, ConflictMark
from bahnhofsplan.sheets.behr.strips import Areas, BlackArea
from bahnhofsplan.sheets.drawing.shapes import Bounds, Page, Point, Rect, Style, tag
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.drawing.time_axis import TimeAxis
from bahnhofsplan.station.station import ProcessKind

_INSET = 0.11  # of a strip on each side of black, so that a hatching beneath it shows
_NARROW = 0.6  # the share of black that goes on once a part of the strip is free again
_THINNEST = 0.35


class Painter:
    def __init__(self, panel: Panel, theme: Theme) -> None:
        self.panel, self.theme = panel, theme
        self._spans: dict[Areas, list[tuple[float, float, int, int]]] = {}

    def tints(self, page: Page, axis: TimeAxis, appearances: Sequence[Appearance]) -> None:
        """What standing vehicles exclude; it lies beneath the grid."""
        for appearance in appearances:
            if not appearance.process and not appearance.closed:
                self._hatch(page, axis, appearance, self.theme.style("behr.occupied"))

    def areas(
        self, page: Page, axis: TimeAxis, appearances: Sequence[Appearance]
    ) -> list[Appearance]:
        """Returns those whose own column is here."""
        style = self.theme.style
        for appearance in sorted(appearances, key=lambda s: (not s.closed, s.candidate)):
            if appearance.closed:
                self._hatch(page, axis, appearance, style("frame.closure"))
            elif appearance.process:
                name = "behr.candidate_excluded" if appearance.candidate else "behr.excluded"
                self._hatch(page, axis, appearance, style(name))
        own = [appearance for appearance in appearances if appearance.column in self.panel.columns]
        for appearance in sorted(own, key=lambda appearance: not appearance.process):
            for lock in appearance.areas.locks:
                self._lock(page, axis, appearance, lock)
            for black in appearance.areas.blacks:
                self._black(page, axis, appearance, black)
        return own

    def time_lines(self, page: Page, axis: TimeAxis, own: Sequence[Appearance]) -> None:
        for name in ("behr.time_line_backing", "behr.time_line"):
            for appearance in own:
                timed = appearance.process and appearance.process.kind is not ProcessKind.SHUNTING
                if (
                    timed
                    and appearance.column is not None
                    and axis.start <= appearance.time <= axis.end
                ):
                    left, lane, _ = self.panel.columns[appearance.column]
                    y, mark = axis.at(appearance.time), tag(role="time-line", holder=appearance.key)
                    page.line(left, y, lane + 0.3, y, self.theme.style(name), mark)

    def marks(
        self, page: Page, axis: TimeAxis, marks: Sequence[ConflictMark]
    ) -> list[tuple[ConflictMark, Bounds]]:
        boxes = []
        for mark in marks:
            if mark.strip in self.panel.strips and (span := axis.clip(mark.start, mark.end)):
                left, right = self.panel.strips[mark.strip]
                boxes.append((mark, Bounds(left, span[0], right, span[1])))
        for _, bounds in boxes:
            page.rect(bounds, self.theme.style("behr.conflict_backing"))
        for mark, bounds in boxes:
            label = tag(role="conflict", conflict=mark.number)
            page.rect(bounds, self.theme.style("frame.conflict"), label)
        return boxes

    def _hatch(self, page: Page, axis: TimeAxis, appearance: Appearance, style: Style) -> None:
        spans = self._spans.get(appearance.areas)
        if spans is None:
            strips = self.panel.strips
            spans = self._spans[appearance.areas] = [
                (strips[first][0], strips[last][1], start, end)
                for first, last, start, end in appearance.areas.hatchings
                if first in strips
            ]
        # Nine in ten of a large plan's shapes are made here, hence the arithmetic in place.
        zero, scale = axis.at(appearance.time), axis.at(axis.start + 1) - axis.origin
        first, last = axis.start - appearance.time, axis.end - appearance.time
        mark = (("role", "hatching"), ("holder", appearance.key))
        page.shapes += [
            Rect(
                Bounds(left, zero + scale * max(s, first), right, zero + scale * min(e, last)),
                style,
                mark,
            )
            for left, right, s, e in spans
            if s < last and e > first
        ]

    def _lock(self, page: Page, axis: TimeAxis, appearance: Appearance, lock: BlackArea) -> None:
        if span := axis.clip(appearance.time + lock.end, appearance.time + lock.held):
            left, right = self._across(appearance, lock, lock.strip, lock.strip)
            stem = Bounds(left, span[0], left + min(1.0, _NARROW * (right - left)), span[1])
            # Wagons to which others may be added hold their track in a shared way too.
            style = self.theme.style("behr.lock") if appearance.process else self._style(appearance)
            page.rect(stem, style, tag(role="lock", holder=appearance.key))

    def _black(self, page: Page, axis: TimeAxis, appearance: Appearance, black: BlackArea) -> None:
        top, narrows, bottom = (
            axis.at(appearance.time + t) for t in (black.start, black.narrows, black.end)
        )
        if top >= axis.at(axis.end) or (bottom <= axis.origin and top < axis.origin):
            return
        bottom = max(bottom, top + _THINNEST)
        process = appearance.process
        mark = tag(role="black", holder=appearance.key)
        left, right = self._across(appearance, black, black.first, black.last)
        if process and process.kind is ProcessKind.SHUNTING:
            tip = sum(self._across(appearance, black, black.strip, black.strip)) / 2
            points = [(left, top), (right, top), (tip, bottom)]
        else:
            points = _bar(Bounds(left, top, right, bottom), narrows)
        page.polygon(
            _clipped(points, axis.origin, axis.at(axis.end)), self._style(appearance), mark
        )
        if process and process.light_engine:
            radius = min(0.8, (right - left) / 6, (bottom - top) / 5)
            y = top + 1.7 * radius
            middle = (left + right) / 2
            x = middle + (points[-1][0] - middle) * (y - top) / (bottom - top)
            if axis.origin <= y - radius and y + radius <= axis.at(axis.end):
                dot = tag(role="light-engine", holder=appearance.key)
                page.circle(x, y, radius, self.theme.style("behr.light_engine"), dot)

    def _across(
        self, appearance: Appearance, black: BlackArea, first: int, last: int
    ) -> tuple[float, float]:
        place, count = appearance.shares.get(black.strip, (0, 1))
        if count > 1:
            first = last = black.strip
        left, right = self.panel.strips[first][0], self.panel.strips[last][1]
        width = (right - left) / count
        narrowest = min(self.panel.strips[s][1] - self.panel.strips[s][0] for s in (first, last))
        inset = min(0.6, _INSET * narrowest / count)
        return left + place * width + inset, left + (place + 1) * width - inset

    def _style(self, appearance: Appearance) -> Style:
        if appearance.candidate:
            return self.theme.style("behr.candidate")
        if appearance.process:
            return self.theme.style("behr.movement")
        return self.theme.style("behr.closure" if appearance.closed else "behr.standing")


def _bar(bounds: Bounds, narrows: float) -> list[Point]:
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
