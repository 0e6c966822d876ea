"""The sheets' font, and measuring text in it. Sizes are in points, lengths in millimetres."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib.resources import files

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

POINT = 25.4 / 72
SMALLEST = 6.0  # no text on a sheet is smaller
ASCENT = 0.78  # the share of a text's box that lies above its baseline
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


@cache
def font(bold: bool) -> TTFont:
    """Loaded and made known to reportlab on first use."""
    name = "SourceSansPro-Bold" if bold else "SourceSansPro-Regular"
    loaded = TTFont(name, str(files("font_source_sans_pro") / "files" / f"{name}.ttf"))
    pdfmetrics.registerFont(loaded)
    return loaded


@lru_cache(maxsize=1 << 16)
def printable(text: str) -> str:
    """One line with single spaces and composed accents, which both PDF and XML can hold."""
    spaced = _UNPRINTABLE.sub(" ", unicodedata.normalize("NFC", text))
    return " ".join(filter(None, spaced.split(" ")))


@lru_cache(maxsize=1 << 16)
def _width_in_ems(text: str, bold: bool) -> float:
    return float(font(bold).stringWidth(printable(text), 1))


def text_width(text: str, size: float, bold: bool = False) -> float:
    return _width_in_ems(text, bold) * size * POINT


def line_height(size: float) -> float:
    """From one baseline to the next."""
    return 1.15 * size * POINT


def shorten(text: str, width: float, size: float, bold: bool = False) -> str:
    """The text, cut with an ellipsis if it is wider than `width`; '' if nothing fits."""
    if text_width(text, size, bold) <= width:
        return text
    kept = _fitting_length(text, width - text_width("…", size, bold), size, bold)
    return text[:kept].rstrip() + "…" if kept else ""


def shorten_name(text: str, width: float, size: float, bold: bool = False) -> str:
    """Cut in the middle, since long names differ at their ends, where their days stand too."""
    if text_width(text, size, bold) <= width:
        return text
    tail = text[len(text) - _fitting_length(text[::-1], 0.45 * width, size, bold) :]
    if " " in tail:
        tail = tail[tail.find(" ") :]
    head = shorten(text, width - text_width(f"x{tail}", size, bold), size, bold)
    return head + tail if head else shorten(text, width, size, bold)


def missing_letters(texts: Iterable[str]) -> str:
    """Those that the font lacks."""
    known = font(False).face.charToGlyph
    return "".join(sorted(letter for letter in set("".join(texts)) if ord(letter) not in known))


def wrap(text: str, width: float, size: float, bold: bool = False, most: int = 0) -> list[str]:
    """Lines no wider than `width`; a long word is broken. With `most`, the last line is cut."""
    lines: list[str] = []
    for paragraph in text.split("\n"):
        lines += _wrap_line(paragraph, width, size, bold)
    if 0 < most < len(lines):
        lines[most - 1 :] = [shorten(" ".join(lines[most - 1 :]), width, size, bold)]
    return lines


def _wrap_line(text: str, width: float, size: float, bold: bool) -> list[str]:
    rest = printable(text)
    lines = []
    while len(rest) > 1 and text_width(rest, size, bold) > width + 1e-6:
        fitting = max(1, _fitting_length(rest, width, size, bold))
        cut = _break_within(rest, fitting)
        lines.append(rest[:cut])
        rest = rest[cut:].lstrip(" ")
    return [*lines, rest]


def _break_within(text: str, fitting: int) -> int:
    """At a space, else after a hyphen, else in the middle of the word."""
    space = text.rfind(" ", 0, fitting + 1)
    if space > 0:
        return space
    hyphen = text.rfind("-", 0, fitting)
    return hyphen + 1 if hyphen >= 0 else fitting


def _fitting_length(text: str, width: float, size: float, bold: bool) -> int:
    face = font(bold).face
    room = width / (size * POINT) * 1000
    for index, letter in enumerate(text):
        room -= face.charWidths.get(ord(letter), face.defaultWidth)
        if room < -1e-6:
            return index
    return len(text)
