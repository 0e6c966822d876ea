"""A page as SVG."""

from base64 import b64encode
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import Element
from zlib import crc32

import svgwrite

from bahnhofsplan.sheets.drawing.batches import batches, hatch_lines
from bahnhofsplan.sheets.drawing.fonts import POINT, printable
from bahnhofsplan.sheets.drawing.shapes import (
    BLACK,
    WHITE,
    Curve,
    Figure,
    Page,
    Picture,
    Rect,
    Style,
    Tag,
    Text,
)

# Each text states its length, so that a browser fits a substitute font into the same room. Other
# programs ignore that, hence narrow substitutes first.
_FAMILY = (
    "'Source Sans Pro','Source Sans 3',Calibri,Carlito,'Arial Narrow','Liberation Sans Narrow',"
    "Arial,'Liberation Sans',sans-serif"
)


class _PlainElement:
    """An element for svgwrite whose attributes are text already. Its own classes convert and sort
    them, which takes a third of the time for a page's thousands of texts and paths.
    """

    def __init__(self, name: str, attributes: dict[str, str], text: str | None = None) -> None:
        self.elementname = name
        self._element = Element(name, attributes)
        self._element.text = text

    def get_xml(self) -> Element:
        return self._element


def svg_text(page: Page) -> str:
    """The `<svg>` element alone, in units of 1 mm; it serves as a file and inside HTML."""
    width, height = _number(page.width), _number(page.height)
    drawing = svgwrite.Drawing(
        size=(f"{width}mm", f"{height}mm"),
        viewBox=f"0 0 {width} {height}",
        font_family=_FAMILY,
        debug=False,
        **_data_attributes(tuple(page.facts.items())),
    )
    drawing.add(drawing.rect(size=(width, height), fill=WHITE))
    patterns: set[str] = set()
    for batch in batches(page, by_tag=True):
        if isinstance(batch, Text):
            drawing.add(_text(batch))
        elif isinstance(batch, Picture):
            drawing.add(_picture(drawing, batch))
        else:
            _add_path(drawing, batch, patterns)
    return str(drawing.tostring())


@lru_cache(maxsize=1 << 16)
def _number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")


@lru_cache(maxsize=1 << 12)
def _data_attributes(tag: Tag) -> dict[str, str]:
    return {f"data-{key}": printable(value) for key, value in tag}


def _outline(figure: Figure) -> str:
    if isinstance(figure, Rect):
        left, top, right, bottom = map(_number, figure.bounds)
        return f"M{left} {top}H{right}V{bottom}H{left}Z"
    first, *rest = (f"{_number(x)} {_number(y)}" for x, y in figure.points)
    verb = "C" if isinstance(figure, Curve) else " "
    return f"M{first}{verb}{' '.join(rest)}{'Z' if figure.closed else ''}"


def _add_path(drawing: Any, figures: list[Figure], patterns: set[str]) -> None:
    style = figures[0].style
    if style.hatch and _pattern_id(style) not in patterns:
        patterns.add(_pattern_id(style))
        drawing.defs.add(_pattern(drawing, style))
    outline = "".join(map(_outline, figures))
    drawing.add(
        _PlainElement("path", {"d": outline, **_data_attributes(figures[0].tag), **_paint(style)})
    )


@lru_cache(maxsize=1024)
def _paint(style: Style) -> dict[str, str]:
    paint = {"fill": style.fill or "none"}
    if style.hatch:
        paint["fill"] = f"url(#{_pattern_id(style)})"
    if style.stroke:
        paint |= {"stroke": style.stroke, "stroke-width": _number(style.width)}
    if style.dash:
        paint["stroke-dasharray"] = " ".join(map(_number, style.dash))
    if style.rounded:
        paint |= {"stroke-linecap": "round", "stroke-linejoin": "round"}
    return paint


@lru_cache(maxsize=1024)
def _pattern_id(style: Style) -> str:
    """Equal patterns have equal ids, so that several pages can stand in one HTML document."""
    return f"hatch-{crc32(repr(style).encode()):x}"


def _pattern(drawing: Any, style: Style) -> Any:
    side = _number(style.hatch_spacing)
    pattern = drawing.pattern(
        id=_pattern_id(style), size=(side, side), patternUnits="userSpaceOnUse"
    )
    if style.fill:
        pattern.add(drawing.rect(size=(side, side), fill=style.fill))
    lines = hatch_lines(style.hatch, style.hatch_spacing, style.hatch_spacing)
    outline = "".join("M" + " ".join(map(_number, (*start, *end))) for start, end in lines)
    pattern.add(drawing.path(outline, stroke=style.hatch_colour, stroke_width=style.hatch_width))
    return pattern


@lru_cache(maxsize=1 << 12)  # headings and legends recur on every page
def _text(text: Text) -> _PlainElement:
    x, y = _number(text.x), _number(text.y)
    attributes = {**_data_attributes(text.tag), "x": x, "y": y}
    attributes["font-size"] = f"{text.size * POINT:.3f}"
    attributes.update(textLength=_number(text.width), lengthAdjust="spacingAndGlyphs")
    if text.bold:
        attributes["font-weight"] = "bold"
    if text.colour != BLACK:
        attributes["fill"] = text.colour
    if text.angle:
        attributes["transform"] = f"rotate({_number(-text.angle)} {x} {y})"
    return _PlainElement("text", attributes, text.text)


def _picture(drawing: Any, picture: Picture) -> Any:
    kind = "png" if picture.data.startswith(b"\x89PNG") else "jpeg"
    address = f"data:image/{kind};base64,{b64encode(picture.data).decode()}"
    bounds = picture.bounds
    corner = _number(bounds.left), _number(bounds.top)
    size = _number(bounds.width), _number(bounds.height)
    return drawing.image(address, insert=corner, size=size)
