"""Where columns and strips lie across the page, and their headings.

Each column is its strips and, to their right, a lane for the names, so that no name hides an area.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from math import ceil

from bahnhofsplan.core.claims import Part
from bahnhofsplan.sheets.behr.district_columns import DistrictColumns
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
    name_widths: Mapping[int, float] = field(default_factory=dict)  # for level names in a column
    lanes: Mapping[int, int] = field(default_factory=dict)  # lines of upright names in a column


@dataclass(slots=True, eq=False)
class Panel:
    """The columns that stand on one page."""

    left: float
    right: float
    columns: dict[int, tuple[float, float, float]]  # its left, its lane's left, its right
    strips: dict[int, tuple[float, float]]
    level: frozenset[int]  # the columns whose lane is wide enough for level names


class ColumnGrid:
    def __init__(self, district: DistrictColumns, body: Bounds, needs: ColumnNeeds) -> None:
        self.district, self._body, self._needs = district, body, needs
        self._left, self._room = body.left + LABEL_WIDTH, body.width - 2 * LABEL_WIDTH
        self.panels = [self._panel(columns) for columns in self._break()]
        spans = [(c, span) for panel in self.panels for c, span in panel.columns.items()]
        self._widths = {column: right - left for column, (left, _, right) in spans}
        self._texts = {column: self._heading_text(column) for column in self._widths}
        self._number_height = max(map(self._height_of_number, self._widths), default=_NUMBER)
        text_height = max((height for _, _, height in self._texts.values()), default=0.0)
        self.heading_height = _BAND + self._number_height + text_height + 1 + _LETTERS

    def draw_heading(self, page: Page, panel: Panel, top: float, theme: Theme) -> None:
        heads, bottom = self.district.heads, top + self.heading_height
        page.rect(
            Bounds(panel.left, top, panel.right, top + _BAND), theme.style("frame.table_head")
        )
        for section, group in groupby(panel.columns, key=lambda column: heads[column].section):
            columns = list(group)
            left, right = panel.columns[columns[0]][0], panel.columns[columns[-1]][2]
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
        heads = self.district.heads
        for _, right in panel.strips.values():
            page.line(right, top, right, bottom, theme.style("behr.strip"))
        for left, _, _ in panel.columns.values():
            page.line(left, top, left, bottom, theme.style("behr.column"))
        for _, group in groupby(panel.columns, key=lambda column: heads[column].section):
            columns = list(group)
            bounds = Bounds(
                panel.columns[columns[0]][0], top, panel.columns[columns[-1]][2], bottom
            )
            page.rect(bounds, theme.style("behr.section"))

    def _strip_width(self, strip: Strip) -> float:
        section = self.district.heads[strip.column].section
        alone = len(self.district.strips.of_column[strip.column]) == 1
        width = _MAIN_STRIP[section] if alone or strip.part is Part.ROUTE else _SIDE_STRIP
        return max(width, min(self._needs.depths.get(strip.index, 1), 20) * _SHARED_BAR)

    def _strips_width(self, column: int) -> float:
        return sum(map(self._strip_width, self.district.strips.of_column[column]))

    def _lane_width(self, column: int) -> float:
        return LANE * self._needs.lanes.get(column, 1)

    def _break(self) -> Iterator[list[int]]:
        """As few panels as possible, about equally full."""
        count = len(self.district.heads)
        widths = [self._strips_width(c) + self._lane_width(c) for c in range(count)]
        panel: list[int] = []
        rest, used = sum(widths), 0.0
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
        strips = sum(map(self._strips_width, columns)) or 1.0
        lanes = {column: self._lane_width(column) for column in columns}
        wanted = {c: max(lanes[c], self._needs.name_widths.get(c, 0.0)) for c in columns}
        level = frozenset(c for c in columns if c in self._needs.name_widths)
        if 1.3 * strips + sum(wanted.values()) <= self._room:
            lanes = wanted
        else:
            level = frozenset()
        squeeze = min(1.0, 0.5 * self._room / sum(lanes.values())) if len(columns) == 1 else 1.0
        lanes = {column: width * squeeze for column, width in lanes.items()}
        stretch = min(_MOST_STRETCH, (self._room - sum(lanes.values())) / strips)
        spare = min(20.0, (self._room - sum(lanes.values()) - stretch * strips) / len(columns))
        panel, x = Panel(self._left, self._left, {}, {}, level), self._left
        for column in columns:
            left = x
            for strip in self.district.strips.of_column[column]:
                panel.strips[strip.index] = (x, x := x + stretch * self._strip_width(strip))
            panel.columns[column] = (left, x, x := x + lanes[column] + spare)
        panel.right = x
        return panel

    def _heading_text(self, column: int) -> tuple[list[str], bool, float]:
        """Its lines, whether they stand upright, and their height."""
        text, width = self.district.heads[column].text, self._widths[column] - 0.8
        parts = text if text_width(text, 7) <= width else text.replace(" →", "\n→")
        lines = wrap(parts, width, 7)
        if len(lines) <= 3 and all(text_width(word, 7) <= width for word in text.split()):
            return lines, False, len(lines) * line_height(7)
        most = max(1, int(width / line_height(NAME_SIZE)))
        parts = text.replace(" →", "\n→") if most > 1 else text
        lines = wrap(parts, _TALLEST_TEXT, NAME_SIZE, most=most)
        return lines, True, max(text_width(line, NAME_SIZE) for line in lines)

    def _height_of_number(self, column: int) -> float:
        width = text_width(self.district.heads[column].number, 9, True)
        return _NUMBER if width <= self._widths[column] - 0.6 else max(_NUMBER, width + 1.4)

    def _write_heading(self, page: Page, column: int, bounds: Bounds) -> None:
        number, (x, _) = self.district.heads[column].number, bounds.centre
        angle = 0 if text_width(number, 9, True) <= bounds.width - 0.6 else 90
        mark, y = tag(role="column", column=number), bounds.top + self._number_height / 2
        page.text(
            x, y, number, 9, bold=True, anchor="middle", level="middle", angle=angle, tag=mark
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
            mark = tag(role="strip", strip=strip.index, column=head.number or head.text)
            page.rect(Bounds(left, bottom - _LETTERS, right, bottom), style, mark)
        for strip in strips if lettered else ():
            left, right = panel.strips[strip.index]
            letter = theme.word(f"behr.letter_{strip.part}")
            if text_width(letter, 6) <= right - left:
                page.text((left + right) / 2, bottom - 0.7, letter, 6, anchor="middle")
