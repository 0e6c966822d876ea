"""Where columns and strips lie across the page, and their headings.

Each column is its strips and, to their right, a lane for the names, so that no name hides an area.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from math import ceil
from typing import NamedTuple

from bahnhofsplan.core.claims import Part
from bahnhofsplan.sheets.behr.district_columns import DistrictColumns, Section
from bahnhofsplan.sheets.behr.strips import Strip
from bahnhofsplan.sheets.drawing.fonts import line_height, shorten, text_width, wrap
from bahnhofsplan.sheets.drawing.shapes import Bounds, Page, Style, tag
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.drawing.time_axis import LABEL_WIDTH

NAME_SIZE = 6.5
LANE = 2.9  # for one line of upright names
_SIDE_STRIP = 1.5
_MAIN_STRIP = {"trains": 2.4, "shunting": 3.6, "tracks": 2.4}
_SHARED_BAR = 0.8  # the least width of each of several blacks side by side
_MOST_STRETCH = 5.0
_BAND = 3.8  # the rows of the heading
_NUMBER = 4.4
_LETTERS = 2.8
_TALLEST_TEXT = 26.0


@dataclass(frozen=True, slots=True)
class ColumnNeeds:
    """What the contents ask of the columns."""

    depths: Mapping[int, int] = field(default_factory=dict)  # blacks side by side in a strip
    name_widths: Mapping[int, float] = field(default_factory=dict)  # for horizontal names
    lanes: Mapping[int, int] = field(default_factory=dict)  # lines of upright names in a column


class ColumnEdges(NamedTuple):
    """A column's strips lie from `left` to `lane`, its names from there to `right`."""

    left: float
    lane: float
    right: float


class StripEdges(NamedTuple):
    """Where a strip lies across the page."""

    left: float
    right: float


@dataclass(slots=True, eq=False)
class Panel:
    """The columns that stand on one page."""

    left: float
    right: float
    columns: dict[int, ColumnEdges]
    strips: dict[int, StripEdges]
    horizontal_names: frozenset[int]  # the columns whose lane is wide enough for them


class _HeadingText(NamedTuple):
    lines: list[str]
    upright: bool
    height: float


class ColumnGrid:
    """A district's columns, broken into panels that each fit across a page."""

    def __init__(self, district: DistrictColumns, body: Bounds, needs: ColumnNeeds) -> None:
        self.district, self._needs = district, needs
        self._left = body.left + LABEL_WIDTH
        self._room = body.width - 2 * LABEL_WIDTH
        self.panels = [self._panel(columns) for columns in self._columns_by_panel()]
        self._widths: dict[int, float] = {}
        self._texts: dict[int, _HeadingText] = {}
        for panel in self.panels:
            for column, edges in panel.columns.items():
                self._widths[column] = edges.right - edges.left
                self._texts[column] = self._heading_text(column)
        self._number_height = max(map(self._height_of_number, self._widths), default=_NUMBER)
        text_height = max((text.height for text in self._texts.values()), default=0.0)
        self.heading_height = _BAND + self._number_height + text_height + 1 + _LETTERS

    def draw_heading(self, page: Page, panel: Panel, top: float, theme: Theme) -> None:
        bottom = top + self.heading_height
        page.rect(
            Bounds(panel.left, top, panel.right, top + _BAND), theme.style("frame.table_head")
        )
        for section, left, right in self._sections(panel):
            words = shorten(theme.word(f"behr.section_{section}"), right - left - 0.6, 7, True)
            page.text((left + right) / 2, top + 2.8, words, 7, bold=True, anchor="middle")
            page.rect(Bounds(left, top, right, bottom), theme.style("behr.section"))
        for column, (left, _, right) in panel.columns.items():
            self._write_heading(page, column, Bounds(left, top + _BAND, right, bottom - _LETTERS))
        for column in panel.columns:
            self._write_letters(page, panel, column, bottom, theme)
        for left, _, _ in panel.columns.values():
            page.line(left, top + _BAND, left, bottom, theme.style("behr.column"))

    def draw_rules(self, page: Page, panel: Panel, top: float, bottom: float, theme: Theme) -> None:
        """The lines between strips, columns and sections."""
        for _, right in panel.strips.values():
            page.line(right, top, right, bottom, theme.style("behr.strip"))
        for left, _, _ in panel.columns.values():
            page.line(left, top, left, bottom, theme.style("behr.column"))
        for _, left, right in self._sections(panel):
            page.rect(Bounds(left, top, right, bottom), theme.style("behr.section"))

    def _sections(self, panel: Panel) -> Iterator[tuple[Section, float, float]]:
        """Trains, shunting and tracks, each with its left and right edge."""
        heads = self.district.heads
        for section, group in groupby(panel.columns, key=lambda column: heads[column].section):
            columns = list(group)
            yield section, panel.columns[columns[0]].left, panel.columns[columns[-1]].right

    def _strip_width(self, strip: Strip) -> float:
        section = self.district.heads[strip.column].section
        alone = len(self.district.strips.of_column[strip.column]) == 1
        width = _MAIN_STRIP[section] if alone or strip.part is Part.ROUTE else _SIDE_STRIP
        return max(width, min(self._needs.depths.get(strip.index, 1), 20) * _SHARED_BAR)

    def _strips_width(self, column: int) -> float:
        return sum(map(self._strip_width, self.district.strips.of_column[column]))

    def _lane_width(self, column: int) -> float:
        return LANE * self._needs.lanes.get(column, 1)

    def _columns_by_panel(self) -> Iterator[list[int]]:
        """As few panels as possible, about equally full."""
        count = len(self.district.heads)
        widths = [self._strips_width(column) + self._lane_width(column) for column in range(count)]
        panel: list[int] = []
        rest = sum(widths)
        used = 0.0
        share = rest / max(1, ceil(rest / (0.97 * self._room)))
        for column, width in enumerate(widths):
            full = used + width > self._room or (used >= share and used + rest > self._room)
            if panel and full:
                yield panel
                panel, used = [], 0.0
            panel.append(column)
            used, rest = used + width, rest - width
        if panel:
            yield panel

    def _panel(self, columns: Sequence[int]) -> Panel:
        """Spare room goes first to horizontal names, then to the strips, then to all lanes."""
        strips = sum(map(self._strips_width, columns)) or 1.0
        lanes, horizontal = self._lanes(columns, strips)
        beside_lanes = self._room - sum(lanes.values())
        stretch = min(_MOST_STRETCH, beside_lanes / strips)
        spare = min(20.0, (beside_lanes - stretch * strips) / len(columns))
        panel = Panel(self._left, self._left, {}, {}, horizontal)
        for column in columns:
            left = x = panel.right
            for strip in self.district.strips.of_column[column]:
                width = stretch * self._strip_width(strip)
                panel.strips[strip.index] = StripEdges(x, x + width)
                x += width
            panel.right = x + lanes[column] + spare
            panel.columns[column] = ColumnEdges(left, x, panel.right)
        return panel

    def _lanes(
        self, columns: Sequence[int], strips: float
    ) -> tuple[dict[int, float], frozenset[int]]:
        """The width of each column's lane, and the columns whose names can be horizontal."""
        name_widths = self._needs.name_widths
        lanes = {column: self._lane_width(column) for column in columns}
        wide = {column: max(lanes[column], name_widths.get(column, 0.0)) for column in columns}
        horizontal: frozenset[int] = frozenset()
        if 1.3 * strips + sum(wide.values()) <= self._room:
            lanes = wide
            horizontal = frozenset(columns).intersection(name_widths)
        if len(columns) == 1:  # its lane must not take more than half of the page
            lanes[columns[0]] *= min(1.0, 0.5 * self._room / lanes[columns[0]])
        return lanes, horizontal

    def _heading_text(self, column: int) -> _HeadingText:
        """Horizontal if three lines do, with no word broken."""
        text = self.district.heads[column].text
        width = self._widths[column] - 0.8
        broken_at_arrow = text.replace(" →", "\n→")
        lines = wrap(text if text_width(text, 7) <= width else broken_at_arrow, width, 7)
        if len(lines) <= 3 and all(text_width(word, 7) <= width for word in text.split()):
            return _HeadingText(lines, False, len(lines) * line_height(7))
        most = max(1, int(width / line_height(NAME_SIZE)))
        lines = wrap(broken_at_arrow if most > 1 else text, _TALLEST_TEXT, NAME_SIZE, most=most)
        return _HeadingText(lines, True, max(text_width(line, NAME_SIZE) for line in lines))

    def _height_of_number(self, column: int) -> float:
        width = text_width(self.district.heads[column].number, 9, True)
        return _NUMBER if width <= self._widths[column] - 0.6 else max(_NUMBER, width + 1.4)

    def _write_heading(self, page: Page, column: int, bounds: Bounds) -> None:
        number = self.district.heads[column].number
        x, _ = bounds.centre
        angle = 0 if text_width(number, 9, True) <= bounds.width - 0.6 else 90
        tags = tag(role="column", column=number)
        y = bounds.top + self._number_height / 2
        page.text(
            x, y, number, 9, bold=True, anchor="middle", level="middle", angle=angle, tag=tags
        )
        lines, upright, _ = self._texts[column]
        if not upright:
            page.paragraph(x, bounds.top + self._number_height, lines, 7, anchor="middle")
            return
        for index, line in enumerate(lines):
            at = x + (index - (len(lines) - 1) / 2) * line_height(NAME_SIZE)
            page.text(at, bounds.bottom - 0.5, line, NAME_SIZE, level="middle", angle=90)

    def _write_letters(
        self, page: Page, panel: Panel, column: int, bottom: float, theme: Theme
    ) -> None:
        strips, head = self.district.strips.of_column[column], self.district.heads[column]
        lettered = len(strips) > 1 and head.section != "tracks"
        style = theme.style("behr.strip") if lettered else Style()
        for strip in strips:
            left, right = panel.strips[strip.index]
            tags = tag(role="strip", strip=strip.index, column=head.number or head.text)
            page.rect(Bounds(left, bottom - _LETTERS, right, bottom), style, tags)
        if not lettered:
            return
        for strip in strips:
            left, right = panel.strips[strip.index]
            letter = theme.word(f"behr.letter_{strip.part}")
            if text_width(letter, 6) <= right - left:
                page.text((left + right) / 2, bottom - 0.7, letter, 6, anchor="middle")
