"""Finds text that nobody could read: `assert text_faults(sheets) == []`."""

from shapely import Polygon, STRtree

from bahnhofsplan.sheets.drawing.fonts import font
from bahnhofsplan.sheets.drawing.shapes import Bounds
from bahnhofsplan.sheets.drawing.sheet import numbered_pages

UNPRINTABLE_EDGE = 4  # mm that office printers leave blank


def text_faults(sheets):
    """Texts that collide, leave the page, are under 6 pt or need a glyph that the font lacks."""
    return [
        f"{sheet.name}, page {index + 1}: {fault}"
        for sheet, index, page in numbered_pages(sheets)
        for fault in page_faults(page)
    ]


def page_faults(page):
    texts = list(page.texts())
    paper = Bounds(0, 0, page.width, page.height).grown(-UNPRINTABLE_EDGE)
    for text in texts:
        if text.size < 6:
            yield f"'{text.text}' has {text.size} pt"
        if not paper.contains(text.bounds):
            yield f"'{text.text}' leaves the page"
        if any(ord(letter) not in font(text.bold).face.charToGlyph for letter in text.text):
            yield f"'{text.text}' has a letter that the font lacks"
    outlines = [Polygon(text.corners) for text in texts]
    for one, other in STRtree(outlines).query(outlines, "intersects").T if texts else ():
        if one < other and outlines[one].intersection(outlines[other]).area > 0.01:
            yield f"'{texts[one].text}' covers '{texts[other].text}'"


def all_text(sheets):
    """Every text of the sheets, one a line."""
    return "\n".join(text.text for _, _, page in numbered_pages(sheets) for text in page.texts())
