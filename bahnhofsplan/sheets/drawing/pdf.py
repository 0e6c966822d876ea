"""Pages as one PDF. The same pages give the same bytes."""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from io import BytesIO

from reportlab import rl_config
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from bahnhofsplan.sheets.drawing.batches import batches, hatch_lines
from bahnhofsplan.sheets.drawing.fonts import POINT, font, printable
from bahnhofsplan.sheets.drawing.shapes import (
    Curve,
    Figure,
    Hatch,
    Page,
    Picture,
    Rect,
    Style,
    Text,
)


class PdfWriter:
    """`add` each page, then `finish`."""

    def __init__(self, title: str, language: str) -> None:
        self._canvas = Canvas(
            BytesIO(),
            invariant=True,
            pageCompression=1,
            initialFontName=font(False).fontName,  # type: ignore[arg-type]
            lang=language,
        )
        self._canvas.setTitle(printable(title))
        self._canvas.setCreator("bahnhofsplan")
        self._canvas.setAuthor("")
        self._canvas.setSubject("")
        # Asks the viewer not to shrink the page to fit, which would falsify the time scale.
        self._canvas.setViewerPreference("PrintScaling", "None")
        self._hatchings: dict[tuple[Hatch, float, float], str] = {}
        self._encoded: dict[tuple[str, float, bool], str] = {}

    def add(self, page: Page, bookmarks: Iterable[tuple[int, str]] = ()) -> None:
        """Each bookmark is a level, from 0, and a title."""
        canvas = self._canvas
        canvas.setPageSize((page.width / POINT, page.height / POINT))
        key = f"page{canvas.getPageNumber()}"
        canvas.bookmarkPage(key)
        for level, title in bookmarks:
            canvas.bookmarkPage(f"{key}-{level}")
            canvas.addOutlineEntry(printable(title), f"{key}-{level}", level, closed=True)
        for bounds, number in page.links:
            corners = (
                bounds.left,
                page.height - bounds.bottom,
                bounds.right,
                page.height - bounds.top,
            )
            left, bottom, right, top = _in_points(*corners)
            canvas.linkAbsolute("", f"page{number}", (left, bottom, right, top))
        self._draw(page)
        canvas.showPage()

    def finish(self) -> bytes:
        for (hatch, spacing, size), name in self._hatchings.items():
            self._canvas.beginForm(name, 0, 0, size, size)
            for (x1, y1), (x2, y2) in hatch_lines(hatch, spacing, size):
                self._canvas.addLiteral(f"{x1:.2f} {y1:.2f} m {x2:.2f} {y2:.2f} l S")
            self._canvas.endForm()
        self._canvas.showOutline()
        with _binary_streams():
            return bytes(self._canvas.getpdfdata())  # type: ignore[no-untyped-call]

    def _draw(self, page: Page) -> None:
        # From here on, millimetres from the top left corner, as in the model.
        to_model = f"{1 / POINT:.6f} 0 0 {-1 / POINT:.6f} 0 {page.height / POINT:.4f} cm"
        texts: list[Text] = []  # neighbours are written as one text object
        for batch in batches(page, by_tag=False):
            if isinstance(batch, Text):
                texts.append(batch)
                continue
            if texts:
                self._write(texts, page.height)
                texts = []
            if isinstance(batch, Picture):
                self._show(batch, page.height)
            else:
                self._canvas.addLiteral(f"q {to_model}")
                self._paint(batch, max(page.width, page.height))
                self._canvas.addLiteral("Q")
        if texts:
            self._write(texts, page.height)

    def _paint(self, figures: list[Figure], page_size: float) -> None:
        canvas = self._canvas
        style = figures[0].style
        path = "\n".join(map(_outline, figures))
        if style.fill:
            canvas.addLiteral(f"{_rgb(style.fill)} rg {path} f")
        if style.hatch:
            # One page of lines, stored once and seen through the shapes: unlike a tiling
            # pattern, no viewer or printer turns it into pixels.
            key = (style.hatch, style.hatch_spacing, page_size)
            canvas.addLiteral(f"q {path} W n {_rgb(style.hatch_colour)} RG {style.hatch_width} w")
            canvas.doForm(self._hatchings.setdefault(key, f"hatch{len(self._hatchings)}"))
            canvas.addLiteral("Q")
        if style.stroke:
            canvas.addLiteral(f"{_pen(style)} {path} S")

    def _write(self, texts: list[Text], height: float) -> None:
        operators = ["BT"]
        colour = ""
        for text in texts:
            if colour != text.colour:
                colour = text.colour
                operators.append(f"{_rgb(colour)} rg")
            place = f"{text.x / POINT:.2f} {(height - text.y) / POINT:.2f} Tm"
            operators.append(f"{_rotation(text.angle)} {place} {self._glyphs(text)}")
        self._canvas.addLiteral("\n".join([*operators, "ET"]))

    def _glyphs(self, text: Text) -> str:
        """The operators that choose the font and show the text. Most texts recur on every page."""
        key = (text.text, text.size, text.bold)
        if key not in self._encoded:
            written = self._canvas.beginText()
            written.setFont(font(text.bold).fontName, text.size)
            written.textOut(text.text)
            # Without its own frame, 'BT ... Tm' and 'ET'.
            self._encoded[key] = written.getCode().partition("Tm")[2].rpartition("ET")[0].strip()
        return self._encoded[key]

    def _show(self, picture: Picture, page_height: float) -> None:
        bounds = picture.bounds
        x, y, width, height = _in_points(
            bounds.left, page_height - bounds.bottom, bounds.width, bounds.height
        )
        image = ImageReader(BytesIO(picture.data))
        self._canvas.drawImage(image, x, y, width, height, mask="auto", preserveAspectRatio=True)


@contextmanager
def _binary_streams() -> Iterator[None]:
    """reportlab's default, ASCII85, is slow and makes the file a quarter larger."""
    before, rl_config.useA85 = rl_config.useA85, 0
    try:
        yield
    finally:
        rl_config.useA85 = before


def _in_points(*millimetres: float) -> list[float]:
    return [length / POINT for length in millimetres]


@lru_cache(maxsize=1024)
def _rotation(angle: float) -> str:
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return " ".join(f"{round(value, 4):zg}" for value in (cos, sin, -sin, cos))


@lru_cache(maxsize=1024)
def _rgb(colour: str) -> str:
    return " ".join(f"{channel / 255:.3g}" for channel in bytes.fromhex(colour[1:]))


@lru_cache(maxsize=1024)
def _pen(style: Style) -> str:
    dash = " ".join(f"{length:.2f}" for length in style.dash)
    ends = "1 J 1 j" if style.rounded else "4 M"
    return f"{_rgb(style.stroke)} RG {style.width:.3f} w [{dash}] 0 d {ends}"


def _outline(figure: Figure) -> str:
    if isinstance(figure, Rect):
        left, top, right, bottom = figure.bounds
        return f"{left:.2f} {top:.2f} {right - left:.2f} {bottom - top:.2f} re"
    first, *rest = (f"{x:.2f} {y:.2f}" for x, y in figure.points)
    if isinstance(figure, Curve):
        pieces = [" ".join(rest[index : index + 3]) + " c" for index in range(0, len(rest), 3)]
    else:
        pieces = [f"{point} l" for point in rest]
    return f"{first} m {' '.join(pieces)}{' h' if figure.closed else ''}"
