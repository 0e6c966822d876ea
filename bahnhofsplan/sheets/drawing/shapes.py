"""The one drawing model: pages of shapes, in millimetres from the top left corner."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from bahnhofsplan.sheets.drawing.fonts import ASCENT, POINT, line_height, printable, text_width

BLACK = "#000000"
WHITE = "#ffffff"

Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]
Level = Literal["baseline", "top", "middle", "bottom"]  # the anchor in a text's height
Hatch = Literal["", "rising", "falling", "cross", "horizontal", "vertical"]
# What a shape belongs to. In SVG each pair becomes a data- attribute.
Tag = tuple[tuple[str, str], ...]

ANCHOR_SHARE: dict[Anchor, float] = {"start": 0.0, "middle": 0.5, "end": 1.0}
_BASELINE_DROP = {"baseline": 0.0, "top": ASCENT, "middle": ASCENT - 0.5, "bottom": ASCENT - 1}


def tag(**values: object) -> Tag:
    """Says what a shape stands for, so that the browser page and the tests can find it."""
    return tuple((key, str(value)) for key, value in values.items())


class Style(NamedTuple):
    """Colours are '#rrggbb', or '' for none. Hatching lies over the fill."""

    fill: str = ""
    stroke: str = ""
    width: float = 0.2
    dash: tuple[float, ...] = ()
    hatch: Hatch = ""
    hatch_colour: str = BLACK
    hatch_spacing: float = 1.2  # measured along the page's edge
    hatch_width: float = 0.12
    rounded: bool = False  # line ends and corners


class Bounds(NamedTuple):
    """An upright rectangle."""

    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, points: Iterable[Point]) -> "Bounds":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @classmethod
    def at(cls, point: Point, radius: float = 0.0) -> "Bounds":
        """A square with this centre."""
        return cls(*point, *point).grown(radius)

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def grown(self, by: float) -> "Bounds":
        return Bounds(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def overlaps(self, other: "Bounds") -> bool:
        """Touching is no overlap."""
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom

    def contains(self, other: "Bounds") -> bool:
        across = self.left <= other.left and other.right <= self.right
        return across and self.top <= other.top and other.bottom <= self.bottom


class Rect(NamedTuple):
    """A rectangle, filled or outlined as its style says."""

    bounds: Bounds
    style: Style
    tag: Tag = ()


class Poly(NamedTuple):
    """A line through points, or a polygon if it is closed."""

    points: tuple[Point, ...]
    closed: bool
    style: Style
    tag: Tag = ()


class Curve(NamedTuple):
    """Cubic Bézier pieces: the first point, then two controls and an end for each."""

    points: tuple[Point, ...]
    closed: bool
    style: Style
    tag: Tag = ()


class Picture(NamedTuple):
    """A bitmap, such as a logo."""

    bounds: Bounds
    data: bytes  # PNG or JPEG
    tag: Tag = ()


class Text(NamedTuple):
    """One line, starting on its baseline at (x, y) and turned anticlockwise by `angle`."""

    x: float
    y: float
    text: str
    size: float
    bold: bool = False
    angle: float = 0.0
    colour: str = BLACK
    tag: Tag = ()

    @property
    def width(self) -> float:
        return text_width(self.text, self.size, self.bold)

    @property
    def corners(self) -> tuple[Point, ...]:
        width, height = self.width, self.size * POINT
        top, bottom = -ASCENT * height, (1 - ASCENT) * height
        offsets = ((0, top), (width, top), (width, bottom), (0, bottom))
        return tuple(_moved(self.x, self.y, along, down, self.angle) for along, down in offsets)

    @property
    def bounds(self) -> Bounds:
        if self.angle:
            return Bounds.around(self.corners)
        height = self.size * POINT
        top = self.y - ASCENT * height
        return Bounds(self.x, top, self.x + self.width, top + height)


Figure = Rect | Poly | Curve
Shape = Figure | Text | Picture


def _moved(x: float, y: float, along: float, down: float, angle: float) -> Point:
    """From (x, y), along and across a line that is turned by `angle`."""
    if not angle:
        return x + along, y + down
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return x + along * cos + down * sin, y - along * sin + down * cos


def label(
    x: float,
    y: float,
    text: str,
    size: float = 7.0,
    *,
    bold: bool = False,
    anchor: Anchor = "start",
    level: Level = "baseline",
    angle: float = 0.0,
    colour: str = BLACK,
    tag: Tag = (),
) -> Text:
    """A text not yet on any page. `anchor` and `level` say which of its points is (x, y)."""
    text = printable(text)
    along = 0.0 if anchor == "start" else -ANCHOR_SHARE[anchor] * text_width(text, size, bold)
    x, y = _moved(x, y, along, _BASELINE_DROP[level] * size * POINT, angle)
    return Text(x, y, text, size, bold, angle, colour, tag)


@dataclass(slots=True, eq=False)
class Page:
    """Later shapes cover earlier ones. A run of shapes in one style is written as one path."""

    width: float
    height: float
    title: str = ""  # its bookmark below the sheet's
    shapes: list[Shape] = field(default_factory=list)
    links: list[tuple[Bounds, int]] = field(default_factory=list)  # to a page number of the PDF
    facts: dict[str, str] = field(default_factory=dict)  # data- attributes of the SVG's root

    def rect(self, bounds: Bounds, style: Style, tag: Tag = ()) -> None:
        self.shapes.append(Rect(bounds, style, tag))

    def line(self, x1: float, y1: float, x2: float, y2: float, style: Style, tag: Tag = ()) -> None:
        self.shapes.append(Poly(((x1, y1), (x2, y2)), False, style, tag))

    def polyline(self, points: Iterable[Point], style: Style, tag: Tag = ()) -> None:
        if len(corners := tuple(points)) > 1:
            self.shapes.append(Poly(corners, False, style, tag))

    def polygon(self, points: Iterable[Point], style: Style, tag: Tag = ()) -> None:
        corners = tuple(points)
        # All clockwise, or overlapping polygons in one path would cut holes in each other.
        edges = zip(corners, corners[1:] + corners[:1], strict=True)
        clockwise = sum(x1 * y2 - x2 * y1 for (x1, y1), (x2, y2) in edges) >= 0
        if corners:
            self.shapes.append(Poly(corners if clockwise else corners[::-1], True, style, tag))

    def curve(self, points: Iterable[Point], style: Style, tag: Tag = ()) -> None:
        self.shapes.append(Curve(tuple(points), False, style, tag))

    def circle(self, x: float, y: float, radius: float, style: Style, tag: Tag = ()) -> None:
        points = [(x + radius, y)]
        handle = 0.5523 * radius  # the usual Bézier approximation of a quarter circle
        for dx, dy in ((1, 0), (0, 1), (-1, 0), (0, -1)):
            start_x, start_y = points[-1]
            end_x, end_y = x - dy * radius, y + dx * radius
            points.append((start_x - dy * handle, start_y + dx * handle))
            points.append((end_x + dx * handle, end_y + dy * handle))
            points.append((end_x, end_y))
        self.shapes.append(Curve(tuple(points), True, style, tag))

    def arrow(
        self, points: Sequence[Point], style: Style, tag: Tag = (), head: float = 1.4
    ) -> None:
        """A line through the points, with a head at the last."""
        (x1, y1), (x, y) = points[-2:]
        angle = math.degrees(math.atan2(y1 - y, x - x1))
        self.polyline([*points[:-1], _moved(x, y, -0.8 * head, 0, angle)], style, tag)
        barbs = [_moved(x, y, -head, side * head, angle) for side in (-0.35, 0.35)]
        self.polygon([(x, y), *barbs], Style(fill=style.stroke), tag)

    def text(
        self,
        x: float,
        y: float,
        text: str,
        size: float = 7.0,
        *,
        bold: bool = False,
        anchor: Anchor = "start",
        level: Level = "baseline",
        angle: float = 0.0,
        colour: str = BLACK,
        tag: Tag = (),
    ) -> Text:
        """Makes a `label` and writes it."""
        shape = label(
            x, y, text, size, bold=bold, anchor=anchor, level=level, angle=angle, colour=colour
        )
        return self.write(shape._replace(tag=tag) if tag else shape)

    def write(self, text: Text, backing: str = "") -> Text:
        """Adds a `label`, if it is not empty, on a patch of the colour `backing`."""
        if text.text:
            if backing:
                self.polygon(text.corners, Style(backing, backing, 0.4), text.tag)
            self.shapes.append(text)
        return text

    def paragraph(
        self,
        x: float,
        top: float,
        lines: Iterable[str],
        size: float = 7.0,
        *,
        bold: bool = False,
        anchor: Anchor = "start",
        tag: Tag = (),
    ) -> float:
        """Lines such as `fonts.wrap` gives. Returns the y below the last."""
        for line in lines:
            self.text(x, top, line, size, bold=bold, anchor=anchor, level="top", tag=tag)
            top += line_height(size)
        return top

    def texts(self) -> Iterator[Text]:
        return (shape for shape in self.shapes if isinstance(shape, Text))

    def tagged(self, **values: object) -> list[Shape]:
        """The shapes whose tag has all these values."""
        wanted = set(tag(**values))
        return [shape for shape in self.shapes if wanted.issubset(shape.tag)]
