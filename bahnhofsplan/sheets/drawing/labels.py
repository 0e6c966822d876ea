"""Placing labels so that none covers another or leaves its area."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from bahnhofsplan.sheets.drawing.shapes import (
    BLACK,
    Anchor,
    Bounds,
    Level,
    Page,
    Point,
    Style,
    Tag,
    Text,
    label,
)

Spot = tuple[float, float, Anchor, Level]  # x, y, and which point of a text lies there

_CELL = 12.0  # what is taken is filed in squares of this size
_SIDES: tuple[tuple[int, int, Anchor, Level], ...] = (
    (1, 0, "start", "middle"),
    (-1, 0, "end", "middle"),
    (0, -1, "middle", "bottom"),
    (0, 1, "middle", "top"),
    (1, -1, "start", "bottom"),
    (1, 1, "start", "top"),
    (-1, -1, "end", "bottom"),
    (-1, 1, "end", "top"),
)


class LabelPlacer:
    """Keeps clear of the texts on the page when it was made, of its own, and of what is blocked."""

    def __init__(self, page: Page, area: Bounds, gap: float = 0.25) -> None:
        self.page, self.area, self.gap = page, area, gap
        self._taken: defaultdict[tuple[int, int], list[Bounds]] = defaultdict(list)
        for text in page.texts():
            self.block(text.bounds)

    def block(self, bounds: Bounds) -> None:
        for cell in _cells(bounds):
            self._taken[cell].append(bounds)

    def is_free(self, bounds: Bounds) -> bool:
        if not self.area.contains(bounds):
            return False
        left, top, right, bottom = padded = bounds.grown(self.gap)
        # Asked for every spot that a label may take, hence `overlaps` written out with indexes.
        for cell in _cells(padded):
            for other in self._taken.get(cell, ()):
                if top < other[3] and other[1] < bottom and left < other[2] and other[0] < right:
                    return False
        return True

    def place(self, candidates: Iterable[Text], backing: str = "") -> Text | None:
        """Writes the first of these `label`s that is free; None if none is."""
        for text in candidates:
            if self.is_free(bounds := text.bounds):
                self.block(bounds)
                return self.page.write(text, backing)
        return None

    def place_at(
        self,
        spots: Iterable[Spot],
        text: str,
        size: float,
        *,
        bold: bool = False,
        colour: str = BLACK,
        backing: str = "",
        tag: Tag = (),
    ) -> Text | None:
        """Writes the text at the first spot that is free."""
        candidates = (
            label(x, y, text, size, bold=bold, anchor=anchor, level=level, colour=colour, tag=tag)
            for x, y, anchor, level in spots
        )
        return self.place(candidates, backing)

    def place_near(
        self,
        target: Bounds,
        text: str,
        size: float = 7.0,
        *,
        bold: bool = False,
        colour: str = BLACK,
        reach: float = 12.0,
        leader: Style | None = None,
        backing: str = "",
        tag: Tag = (),
    ) -> Text | None:
        """Beside the target, or up to `reach` away and then joined to it by a `leader` line."""
        spots = _spots_around(target, reach)
        placed = self.place_at(
            spots, text, size, bold=bold, colour=colour, backing=backing, tag=tag
        )
        if placed and leader and not placed.bounds.overlaps(target.grown(1.5)):
            start = _nearest(target, placed.bounds.centre)
            self.page.line(*start, *_nearest(placed.bounds.grown(0.2), start), leader, tag)
        return placed


def _cells(bounds: Bounds) -> Iterator[tuple[int, int]]:
    for column in range(int(bounds.left // _CELL), int(bounds.right // _CELL) + 1):
        for row in range(int(bounds.top // _CELL), int(bounds.bottom // _CELL) + 1):
            yield column, row


def _spots_around(target: Bounds, reach: float) -> Iterator[Spot]:
    x, y = target.centre
    distance = 0.6
    while distance <= max(reach, 0.6):
        across, down = target.width / 2 + distance, target.height / 2 + distance
        for dx, dy, anchor, level in _SIDES:
            yield x + dx * across, y + dy * down, anchor, level
        distance += 1.4


def _nearest(bounds: Bounds, point: Point) -> Point:
    x, y = point
    return min(max(x, bounds.left), bounds.right), min(max(y, bounds.top), bounds.bottom)


def spread(wanted: Sequence[float], sizes: Sequence[float], low: float, high: float) -> list[float]:
    """Where labels in one line begin: in order, apart, within low..high, and near their wish."""
    starts = []
    edge = low
    for start, size in zip(wanted, sizes, strict=True):
        starts.append(max(start, edge))
        edge = starts[-1] + size
    # Those that were pushed past the far end push the others back.
    edge = high
    for index in reversed(range(len(starts))):
        edge = starts[index] = min(starts[index], edge - sizes[index])
    return starts
