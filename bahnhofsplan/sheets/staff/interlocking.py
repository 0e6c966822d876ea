"""The interlocking table as a matrix: a row for each route, columns for switches and exclusions.

A large table is cut into blocks of rows, and each block has only the columns that concern it.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import groupby
from math import ceil
from typing import NamedTuple, TypeVar

from bahnhofsplan.plan.columns import natural
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.sheets.drawing.fonts import SMALLEST, shorten, text_width, wrap
from bahnhofsplan.sheets.drawing.shapes import Bounds, Page, tag
from bahnhofsplan.sheets.drawing.sheet import Heading, LegendItem, Sheet, joined
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.phrases import bounds_text, ranges_text
from bahnhofsplan.sheets.selection import Selection
from bahnhofsplan.station.exclusions import excluding, exclusions
from bahnhofsplan.station.routes import Route, RouteElement
from bahnhofsplan.station.station import Station

T = TypeVar("T")
_CELL, _LARGEST_CELL = 3.1, 6.0
_GROUP_HEAD = 4.0
_WIDEST_NAME, _MERGED_HEADING = 34.0, 28.0
_MOST_IN_FULL = 200  # routes; beyond that, the exclusions that the switches show are not repeated
_MOST_WITH_DETOURS = 400
_FILLS = ("flank", "overlap", "implied", "special", "same")


class _MatrixColumn(NamedTuple):
    group: str  # 'switches', 'signals' or 'exclusions'
    key: str
    heading: str
    number: int = 0  # of an excluded route


class _Cell(NamedTuple):
    fill: str
    sign: str = ""


class _MatrixRow(NamedTuple):
    number: int
    route: Route
    cells: dict[_MatrixColumn, _Cell]


def interlocking_sheet(plan: Plan, theme: Theme, heading: Heading, selection: Selection) -> Sheet:
    """A station with no routes gets no pages."""
    theme, routes = theme.turned("landscape"), _printed_routes(plan)
    in_full = len(routes) <= _MOST_IN_FULL
    legend = _legend(theme, in_full)
    if left_out := len(plan.station.routes) - len(routes):
        legend.append(LegendItem(theme.word("interlocking.left_out", count=left_out)))
    sheet = Sheet("interlocking", theme.word("interlocking.title"), theme, heading, legend)
    districts = selection.districts(plan.station)
    rows = [
        row
        for row in _rows(plan.station, routes, in_full)
        if not selection.district
        or any(d.covers(e.resource) for d in districts for e in row.route.elements)
    ]
    if rows:
        _Matrix(sheet, rows, in_full).draw(selection.district)
    return sheet


def _printed_routes(plan: Plan) -> dict[str, Route]:
    """A large layout yields thousands of detours. Of those, only the ones in use are printed."""
    station = plan.station
    if not station.layout or len(station.routes) <= _MOST_WITH_DETOURS:
        return dict(station.routes)
    processes = {*plan.book.declared.values(), *(m.process for m in plan.movements())}
    wanted = {name for process in processes for name in process.routes}
    first: dict[tuple[str, str, bool], str] = {}
    for route in station.routes.values():
        first.setdefault((route.start, route.end, route.shunting), route.id)
    wanted.update(first.values())
    # A route that was found bears its signal's place. The user's own rows are all printed.
    found = {point.place for point in station.layout.points.values()}
    return {n: r for n, r in station.routes.items() if n in wanted or r.place not in found}


def _legend(theme: Theme, in_full: bool) -> list[LegendItem]:
    def item(name: str, sign: str = "") -> LegendItem:
        sample = partial(_draw_sample, theme=theme, cell=_Cell(name, sign))
        return LegendItem(theme.word(f"interlocking.{name}"), sample)

    items = [item("run", "+"), item("flank", "−"), item("overlap", "+"), item("special")]
    items.append(
        item("implied") if in_full else LegendItem(theme.word("interlocking.not_repeated"))
    )
    return [*items, LegendItem(theme.word("interlocking.note"))]


def _draw_sample(page: Page, bounds: Bounds, theme: Theme, cell: _Cell) -> None:
    bounds = bounds._replace(left=bounds.right - bounds.height)
    page.rect(bounds, theme.style("interlocking.grid"))
    if cell.fill in _FILLS:
        page.rect(bounds, theme.style(f"interlocking.{cell.fill}"))
    _write_sign(page, bounds, cell)


def _write_sign(page: Page, bounds: Bounds, cell: _Cell) -> None:
    """A slip's two signs stand apart, or two minus signs would read as one."""
    (x, y), count = bounds.centre, len(cell.sign)
    size = 6.5 if count > 1 and bounds.width < 4 else 8.0
    for index, sign in enumerate(cell.sign):
        offset = (index - (count - 1) / 2) * min(bounds.width / 2 - 0.1, 2.0)
        page.text(x + offset, y, sign, size, bold=True, anchor="middle", level="middle")


def _rows(station: Station, routes: Mapping[str, Route], in_full: bool) -> Iterator[_MatrixRow]:
    """Train routes first. In a large table also by district, so that a block has few columns."""

    def district(route: Route) -> tuple[str, ...]:
        return station.districts_of(e.resource for e in route.span.elements if e.is_junction)

    ordered = sorted(routes.values(), key=lambda r: (r.shunting, () if in_full else district(r)))
    numbers = {route.id: number for number, route in enumerate(ordered, 1)}
    columns = {
        name: _MatrixColumn("exclusions", name, f"{n}: {name}", n) for name, n in numbers.items()
    }
    excluded = exclusions(routes)
    evident = excluding({name: _evident(route) for name, route in routes.items()})
    implied, special = _Cell("implied"), _Cell("special")
    for route in ordered:
        cells = _switch_cells(route)
        cells |= {_MatrixColumn("signals", s, s): _Cell("flank", "H") for s in route.flank_signals}
        for other in excluded[route.id]:
            if other not in evident[route.id]:
                cells[columns[other]] = special
            elif in_full:
                cells[columns[other]] = implied
        if in_full:
            cells[columns[route.id]] = _Cell("same")
        yield _MatrixRow(numbers[route.id], route, cells)


def _evident(route: Route) -> list[RouteElement]:
    """What a reader can compare in the switch columns: switches run over, and flank positions."""
    run = [element for element in route.span.elements if element.is_junction]
    known = all(element.mode.position for element in run if element.is_switch)
    return run + [e for e in route.locks if known and e.is_switch and e.mode.position]


def _switch_cells(route: Route) -> dict[_MatrixColumn, _Cell]:
    cells = {}
    uses = (("flank", route.locks), ("overlap", route.overlap), ("run", route.span.elements))
    for fill, elements in uses:
        for element in (element for element in elements if element.is_junction):
            signs = "".join(sign or "*" for sign in element.mode.position).replace("-", "−")
            column = _MatrixColumn("switches", element.resource, element.resource.name)
            cells[column] = _Cell(fill, signs if signs.strip("*") else "×")
    return cells


def _merged(rows: Sequence[_MatrixRow], room: float) -> list[_MatrixRow]:
    """Routes that exclude the same ones of these rows share a column, headed by their numbers."""
    patterns: defaultdict[_MatrixColumn, list[int]] = defaultdict(list)
    merged = [row._replace(cells={}) for row in rows]
    for index, row in enumerate(rows):
        for column, cell in row.cells.items():
            if column.number:
                patterns[column].append(index)
            else:
                merged[index].cells[column] = cell
    alike: defaultdict[tuple[int, ...], list[int]] = defaultdict(list)
    for column, pattern in patterns.items():
        alike[tuple(pattern)].append(column.number)
    for indexes, numbers in alike.items():
        for line in wrap(ranges_text(numbers), room, SMALLEST):
            heading = line.rstrip(",")
            for index in indexes:
                merged[index].cells[_MatrixColumn("exclusions", heading, heading)] = _Cell(
                    "special"
                )
    return merged


class _Matrix:
    def __init__(self, sheet: Sheet, rows: list[_MatrixRow], in_full: bool) -> None:
        self.sheet, self.theme, self.rows, self.in_full = sheet, sheet.theme, rows, in_full
        self.captions = [
            self.theme.word(f"interlocking.{k}") for k in ("number", "route", "from", "to")
        ]
        texts = [self.captions, *map(self._texts, rows)]
        self.widths = [
            min(max(text_width(line[n], 6.5, True) for line in texts), _WIDEST_NAME) + 1.6
            for n in range(len(self.captions))
        ]
        columns = self._columns(rows)
        longest = max((text_width(column.heading, SMALLEST) for column in columns), default=0)
        longest, body = longest if in_full else _MERGED_HEADING, sheet.body
        top = body.top + _GROUP_HEAD + max(min(longest, _WIDEST_NAME) + 1.6, 4)
        self.area = Bounds(body.left + sum(self.widths), top, body.right, body.bottom)
        self.heading_room = top - body.top - _GROUP_HEAD - 1.5
        fitting = min(self.area.width / max(len(columns), 1), self.area.height / len(rows))
        self.cell = min(max(fitting, _CELL), _LARGEST_CELL)

    def draw(self, district: str) -> None:
        for block in _evenly(self.rows, self.area.height / self.cell):
            rows = block if self.in_full else _merged(block, self.heading_room)
            parts = _evenly(self._columns(rows), self.area.width / self.cell)
            for index, columns in enumerate(parts, 1):
                words = partial(self.theme.word, first=rows[0].number, last=rows[-1].number)
                part = self.theme.word("interlocking.part", number=index, total=len(parts))
                page = self.sheet.add_page(
                    joined(district, words("interlocking.rows"), part * (len(parts) > 1))
                )
                self._draw_cells(page, rows, columns)
                self._draw_grid(page, rows, columns)
                self._write_rows(page, rows)
                self._write_columns(page, columns)

    def _texts(self, row: _MatrixRow) -> list[str]:
        route = row.route
        return [
            str(row.number),
            route.id,
            route.origin or route.start,
            route.destination or bounds_text(route.end, self.theme),
        ]

    @staticmethod
    def _columns(rows: Sequence[_MatrixRow]) -> list[_MatrixColumn]:
        groups = ("switches", "signals", "exclusions")
        used = set[_MatrixColumn]().union(*(row.cells for row in rows))
        return sorted(used, key=lambda c: (groups.index(c.group), natural(c.heading), c.key))

    def _box(self, row: int, first: int, last: int) -> Bounds:
        left, top, cell = self.area.left, self.area.top + row * self.cell, self.cell
        return Bounds(left + first * cell, top, left + (last + 1) * cell, top + cell)

    def _draw_cells(
        self, page: Page, rows: Sequence[_MatrixRow], columns: Sequence[_MatrixColumn]
    ) -> None:
        places = {column: index for index, column in enumerate(columns)}
        fills: dict[str, list[Bounds]] = {name: [] for name in _FILLS}
        signs = []
        for y, row in enumerate(rows):
            own = sorted((places[c], cell) for c, cell in row.cells.items() if c in places)
            signs += [(self._box(y, x, x), cell) for x, cell in own if cell.sign]
            for x, cell in own:
                if (boxes := fills.get(cell.fill)) is not None:
                    bounds = self._box(y, x, x)
                    # Neighbours become one rectangle, which the grid divides again.
                    if not cell.sign and boxes and boxes[-1][1:3] == (bounds.top, bounds.left):
                        bounds = bounds._replace(left=boxes.pop().left)
                    boxes.append(bounds)
        for name, boxes in fills.items():
            style, mark = self.theme.style(f"interlocking.{name}"), tag(role=name)
            for bounds in boxes:
                page.rect(bounds.grown(-0.3) if name == "overlap" else bounds, style, mark)
        for bounds, cell in signs:
            _write_sign(page, bounds, cell)

    def _draw_grid(
        self, page: Page, rows: Sequence[_MatrixRow], columns: Sequence[_MatrixColumn]
    ) -> None:
        """Every fifth line is stronger, to guide the eye."""
        body, end = self.sheet.body, self._box(len(rows) - 1, 0, len(columns) - 1)
        for name, step in (("grid", 1), ("guide", 5)):
            style = self.theme.style(f"interlocking.{name}")
            for row in [*range(0, len(rows), step), len(rows)]:
                y = self.area.top + row * self.cell
                page.line(body.left, y, end.right, y, style)
            for column in [*range(0, len(columns), step), len(columns)]:
                x = self.area.left + column * self.cell
                page.line(x, body.top + _GROUP_HEAD, x, end.bottom, style)
        x = self.area.left
        for group, own in groupby(columns, lambda column: column.group):
            width = len(list(own)) * self.cell
            page.line(x, body.top, x, end.bottom, self.theme.style("frame.rule"))
            room = width - 1.2 if group != columns[-1].group else body.right - x - 1
            text = shorten(self.theme.word(f"interlocking.{group}"), room, 7, True)
            page.text(x + 0.8, body.top + 0.4, text, 7, bold=True, level="top")
            x += width

    def _write_rows(self, page: Page, rows: Sequence[_MatrixRow]) -> None:
        lines = [(self.area.top - 1.8, self.captions)]
        lines += [
            (self.area.top + (n + 0.5) * self.cell, self._texts(r)) for n, r in enumerate(rows)
        ]
        for y, texts in lines:
            x = self.sheet.body.left
            for index, (text, width) in enumerate(zip(texts, self.widths, strict=True)):
                bold = index == 1 or texts is self.captions
                mark = tag(role="route") if index == 1 and texts is not self.captions else ()
                fitting = shorten(text, width - 1.5, 6.5, bold)
                page.text(x, y, fitting, 6.5, bold=bold, level="middle", tag=mark)
                x += width

    def _write_columns(self, page: Page, columns: Sequence[_MatrixColumn]) -> None:
        room = self.heading_room
        for index, column in enumerate(columns):
            x, text = self._box(0, index, index).centre[0], shorten(column.heading, room, SMALLEST)
            mark = tag(role=column.group, key=column.key)
            page.text(x, self.area.top - 0.8, text, SMALLEST, level="middle", angle=90, tag=mark)


def _evenly(items: Sequence[T], room: float) -> list[Sequence[T]]:
    """As few parts as will do, all of about one size; at least one."""
    count = max(1, ceil(len(items) / max(int(room + 1e-6), 1)))
    size = ceil(len(items) / count)
    return [items[part * size : (part + 1) * size] for part in range(count)]
