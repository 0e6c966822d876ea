"""The names in a column's lane."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from bahnhofsplan.sheets.behr.column_grid import LANE, NAME_SIZE, Panel
from bahnhofsplan.sheets.drawing.fonts import line_height, shorten, shorten_name, text_width, wrap
from bahnhofsplan.sheets.drawing.labels import spread
from bahnhofsplan.sheets.drawing.shapes import WHITE, Bounds, Page, Style, Tag
from bahnhofsplan.sheets.drawing.theme import Theme

_HORIZONTAL_SIZE = 7.0
_GAP = 1.2
_LONGEST = 45.0
_MARGIN = 0.7
_ARROW = 2.3  # the height that an arrow takes above its name


class LaneName(NamedTuple):
    """A text for the lane beside the area from `top` to `bottom`."""

    column: int
    top: float
    bottom: float
    text: str
    detail: str = ""
    bold: bool = True
    tag: Tag = ()
    arrow: bool = False

    @property
    def arrow_height(self) -> float:
        return _ARROW if self.arrow else 0.0


def upright_length(text: str, arrow: bool) -> float:
    """How much of its lane's height an upright name takes."""
    length = min(_LONGEST, text_width(text, NAME_SIZE, True)) + _GAP
    return length + _ARROW if arrow else length


def horizontal_width(text: str, detail: str = "") -> float:
    """The lane that a horizontal name asks for: no word broken, and a short name on one line."""
    words = (text_width(word, _HORIZONTAL_SIZE, True) for word in text.split())
    whole = text_width(text, _HORIZONTAL_SIZE, True)
    needed = max(min(whole, 12.0), min(whole / 3, 24.0), text_width(detail, 6), *words)
    return min(needed, 24.0) + 2 * _MARGIN


def write_names(
    page: Page, panel: Panel, area: Bounds, names: Sequence[LaneName], theme: Theme
) -> None:
    """Horizontal where the lane has room for all of them, else upright."""
    by_column: defaultdict[int, list[LaneName]] = defaultdict(list)
    for name in sorted(names, key=lambda name: name.top):
        by_column[name.column].append(name)
    draft = Page(page.width, page.height)
    for column, in_column in by_column.items():
        _, left, right = panel.columns[column]
        lane = Bounds(left, area.top + 0.4, right, area.bottom - 0.4)
        if not (
            column in panel.horizontal_names and _write_horizontal(draft, lane, in_column, theme)
        ):
            _write_upright(draft, lane, in_column, theme)
    for text in draft.texts():  # no grid line strikes a name out
        page.rect(text.bounds, Style(fill=WHITE))
    page.shapes += draft.shapes


def _write_horizontal(page: Page, lane: Bounds, names: Sequence[LaneName], theme: Theme) -> bool:
    """False if they do not fit."""
    width = lane.width - 2 * _MARGIN + 0.01
    wrapped, heights = [], []
    for name in names:
        lines = wrap(name.text, width, _HORIZONTAL_SIZE, name.bold, most=5)
        height = len(lines) * line_height(_HORIZONTAL_SIZE)
        if name.detail:
            height += line_height(6)
        wrapped.append(lines)
        heights.append(height + name.arrow_height + 0.4)
    if sum(heights) > lane.height:
        return False
    tops = spread([name.top for name in names], heights, lane.top, lane.bottom)
    x = lane.left + _MARGIN
    for name, lines, top in zip(names, wrapped, tops, strict=True):
        _draw_leader(page, lane.left, name, top + 1.2, theme)
        if name.arrow:
            draw_arrow(page, x, x + min(width, 5.0), top + 1.0, theme, name.tag)
        y = top + name.arrow_height
        y = page.paragraph(x, y, lines, _HORIZONTAL_SIZE, bold=name.bold, tag=name.tag)
        page.paragraph(x, y, [shorten(name.detail, width, 6)], 6, tag=name.tag)
    return True


def _write_upright(page: Page, lane: Bounds, names: Sequence[LaneName], theme: Theme) -> None:
    line_count = max(1, int(lane.width / LANE + 0.01))
    for line in range(line_count):
        in_line = names[line::line_count]
        lengths = [upright_length(name.text, name.arrow) for name in in_line]
        if sum(lengths) > lane.height:
            lengths = [min(length, lane.height / len(in_line)) for length in lengths]
        tops = spread([name.top for name in in_line], lengths, lane.top, lane.bottom + _GAP - 0.1)
        x = lane.left + (line + 0.52) * LANE
        for name, top, length in zip(in_line, tops, lengths, strict=True):
            indent = name.arrow_height
            text = shorten_name(name.text, length - indent - _GAP + 0.01, NAME_SIZE, name.bold)
            if name.arrow:
                draw_arrow(page, x - 1.3, x + 1.3, top + 0.7, theme, name.tag)
            if not name.top - length + 2 < top < name.bottom - 1:
                _draw_leader(page, lane.left, name, top + 1, theme)
            page.text(
                x,
                top + indent,
                text,
                NAME_SIZE,
                bold=name.bold,
                anchor="end",
                level="middle",
                angle=90,
                tag=name.tag,
            )


def _draw_leader(page: Page, x: float, name: LaneName, y: float, theme: Theme) -> None:
    """A line from an area to its name, where that had to stand apart."""
    if not name.top <= y <= name.bottom + 1:
        start = min(max(y, name.top), name.bottom)
        points = [(x - 0.4, start), (x + 0.25, start), (x + 0.25, y), (x + 0.6, y)]
        page.polyline(points, theme.style("behr.leader"), name.tag)


def draw_arrow(page: Page, left: float, right: float, y: float, theme: Theme, of: Tag = ()) -> None:
    """For a move against the direction in its column's heading."""
    tags = tuple((key, "against" if key == "role" else value) for key, value in of)
    page.arrow([(right, y), (left, y)], theme.style("behr.against"), tags, head=1.6)
