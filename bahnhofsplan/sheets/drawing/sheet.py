"""A sheet: pages in one frame, with title block, legend and page number; and how many pages."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from math import ceil
from typing import NamedTuple, TypeVar

from bahnhofsplan.core.errors import Place, refuse
from bahnhofsplan.core.text import quantity
from bahnhofsplan.sheets.drawing.fonts import SMALLEST, line_height, shorten, text_width, wrap
from bahnhofsplan.sheets.drawing.shapes import Bounds, Page, Picture, Style, label
from bahnhofsplan.sheets.drawing.theme import Theme, fill_in
from bahnhofsplan.station.station import Station

Item = TypeVar("Item")

_HEAD = 11.0  # the height of the title block
_FOOT = 4.0
_SAMPLE = 7.0  # the width of a legend's sample, with the gap behind it
_LEGEND_ROW = 3.8
_PAGE_NUMBER = 28.0
_LEGEND_GAP = 4.5

MAX_PAGES = 3000  # of one sheet


@dataclass(frozen=True, slots=True)
class Heading:
    """What the title block says. All of it may be empty."""

    station: str = ""
    variant: str = ""
    validity: str = ""
    period: str = ""
    day: str = ""  # written before the period
    credit: str = ""  # whose data it is; at the foot
    caution: str = ""  # at the foot, in bold

    @classmethod
    def of(cls, station: Station, theme: Theme, period: str = "") -> "Heading":
        validity = _validity(station, theme)
        return cls(station.name, station.variant, validity, period, credit=station.credit)


NO_HEADING = Heading()


class LegendItem(NamedTuple):
    """`sample` is a style, shown as a patch or a line, or a function that draws one."""

    text: str
    sample: Style | Callable[[Page, Bounds], None] | None = None


def legend_item(theme: Theme, name: str, style: str = "") -> LegendItem:
    """The wording `name` beside a sample of `style`, or of the style of the same name."""
    return LegendItem(theme.word(name), theme.style(style or name))


class Sheet:
    """`name` is the stem of its SVG files. Draw on `add_page()`, inside `body`."""

    def __init__(
        self,
        name: str,
        title: str,
        theme: Theme,
        heading: Heading = NO_HEADING,
        legend: Sequence[LegendItem] = (),
    ) -> None:
        self.name, self.title, self.theme, self.heading = name, title, theme, heading
        self.pages: list[Page] = []
        margin = theme.margin
        self._inner = inner = Bounds(margin, margin, theme.width - margin, theme.height - margin)
        self._legend = Page(theme.width, theme.height)
        credit = wrap(heading.credit, inner.width, SMALLEST, most=3) if heading.credit else []
        credit_top = inner.bottom - _FOOT - len(credit) * line_height(SMALLEST)
        self._legend.paragraph(inner.left, credit_top + 0.5, credit, SMALLEST)
        legend_top = _draw_legend(self._legend, legend, inner._replace(bottom=credit_top))
        self.body = Bounds(inner.left, inner.top + _HEAD + 2, inner.right, legend_top - 2)

    def add_page(self, subtitle: str = "", period: str = "") -> Page:
        """`period` replaces the heading's on this page."""
        page = Page(self.theme.width, self.theme.height, joined(subtitle, period))
        page.shapes += self._legend.shapes
        self._draw_title_block(
            page, subtitle, joined(self.heading.day, period or self.heading.period)
        )
        self.pages.append(page)
        return page

    def _draw_title_block(self, page: Page, subtitle: str, period: str) -> None:
        block, heading = self.theme.title_block, self.heading
        left, top, right, _ = self._inner
        values = {"station": heading.station, "variant": heading.variant, "period": period}
        values |= {"validity": heading.validity, "sheet": self.title}
        self._write_foot(page, fill_in(block.footer, values))
        page.line(left, top + _HEAD, right, top + _HEAD, self.theme.style("frame.rule"))
        if block.logo:
            width = min(40.0, (_HEAD - 1.5) * block.logo_aspect)
            page.shapes.append(
                Picture(Bounds(left, top, left + width, top + _HEAD - 1.5), block.logo)
            )
            left += width + 3
        details = joined(*(fill_in(detail, values) for detail in block.details))
        name = fill_in(block.heading, values)
        _draw_pair(page, (left, right), top + 4.6, (name, self.title), 13, bold=True)
        _draw_pair(page, (left, right), top + 9.2, (details, subtitle), 8.5, bold=False)

    def _write_foot(self, page: Page, footer: str) -> None:
        left, _, right, bottom = self._inner
        room = right - left - _PAGE_NUMBER
        caution = shorten(self.heading.caution, room, 7, True)
        page.text(left + room, bottom, caution, 7, bold=True, anchor="end", level="bottom")
        room -= text_width(caution, 7, True) + 3
        page.text(left, bottom, shorten(footer, room, SMALLEST), SMALLEST, level="bottom")

    def __repr__(self) -> str:
        return f"<Sheet {self.title:.100}: {quantity(len(self.pages), 'page')}>"


def joined(*parts: str) -> str:
    """The parts that are not empty, with dots between them."""
    return " · ".join(filter(None, parts))


def numbered_pages(sheets: Sequence[Sheet]) -> Iterator[tuple[Sheet, int, Page]]:
    """Each page as it is printed, with 'page n of m', its sheet and its index within that."""
    total = sum(len(sheet.pages) for sheet in sheets)
    number = 0
    for sheet in sheets:
        margin = sheet.theme.margin
        for index, page in enumerate(sheet.pages):
            number += 1
            words = sheet.theme.word("frame.page", number=number, total=total)
            words = shorten(words, _PAGE_NUMBER - 1, 7)
            x, y = page.width - margin, page.height - margin
            stamp = label(x, y, words, 7, anchor="end", level="bottom")
            yield sheet, index, replace(page, shapes=[*page.shapes, stamp])


def _validity(station: Station, theme: Theme) -> str:
    def written(day: date | None) -> str:
        if day is None:
            return ""
        return theme.word("frame.date", day=f"{day.day:02}", month=f"{day.month:02}", year=day.year)

    first, last = written(station.valid_from), written(station.valid_to)
    if first and last:
        key = "between"
    elif first:
        key = "from"
    elif last:
        key = "until"
    else:
        key = "always"
    return theme.word(f"frame.valid_{key}", first=first, last=last)


def _draw_pair(
    page: Page, span: tuple[float, float], y: float, texts: tuple[str, str], size: float, bold: bool
) -> None:
    """One text at each end of a line; long ones are set smaller first, and only then cut."""
    left, right = span
    first, second = texts
    room = right - left - 5
    needed = text_width(first, size, bold) + text_width(second, size, bold)
    if needed > room:
        size = max(SMALLEST, 0.6 * size, int(2 * size * room / needed) / 2)
    second = shorten(second, max(room / 2, room - text_width(first, size, bold)), size, bold)
    first = shorten(first, room - text_width(second, size, bold) + 0.01, size, bold)
    page.text(left, y, first, size, bold=bold)
    page.text(right, y, second, size, bold=bold, anchor="end")


def _draw_legend(page: Page, items: Sequence[LegendItem], room: Bounds) -> float:
    """Fills rows at the bottom of `room`, and returns their top."""
    spots: list[tuple[float, float, LegendItem, list[str]]] = []
    x, y, height = room.left, 0.0, 0.0
    for item in items:
        indent = _SAMPLE if item.sample else 0.0
        lines = wrap(item.text, room.width - indent, SMALLEST, most=4)
        width = indent + max(text_width(line, SMALLEST) for line in lines)
        if x > room.left and x + width > room.right:
            x, y = room.left, height
        spots.append((x, y, item, lines))
        height = max(height, y + _LEGEND_ROW + (len(lines) - 1) * line_height(SMALLEST))
        x += width + _LEGEND_GAP
    top = room.bottom - height
    for x, y, item, lines in spots:
        draw_sample(page, item, Bounds(x, top + y + 0.3, x + _SAMPLE - 1.2, top + y + 3.2))
        page.paragraph(x + (_SAMPLE if item.sample else 0), top + y + 0.7, lines, SMALLEST)
    return top


def draw_sample(page: Page, item: LegendItem, bounds: Bounds) -> None:
    """What stands before a legend item's text."""
    if isinstance(item.sample, Style):
        if item.sample.fill or item.sample.hatch:
            page.rect(bounds, item.sample)
        else:
            page.line(bounds.left, bounds.centre[1], bounds.right, bounds.centre[1], item.sample)
    elif item.sample:
        item.sample(page, bounds)


def check_page_count(count: int, title: str) -> None:
    """Refuses a sheet that nobody could print, before it is drawn."""
    if count > MAX_PAGES:
        cause = f"it would take {count} pages, and the limit is {MAX_PAGES}"
        remedy = "choose a period with --from and --to, a larger --paper or a larger --scale"
        raise refuse(Place(title), cause, remedy)


def even_parts(items: Sequence[Item], most: int) -> list[Sequence[Item]]:
    """As few parts of at most so many items as will do, all of about one size; at least one."""
    count = max(1, ceil(len(items) / max(most, 1)))
    size = ceil(len(items) / count)
    return [items[part * size : (part + 1) * size] for part in range(count)]
