"""The interlocking table as a matrix: a row for each route, columns for switches and exclusions.

A large table is cut into blocks of rows, and each block has only the columns that concern it.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import groupby
from typing import NamedTuple

from bahnhofsplan.core.text import natural
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.sheets.drawing.fonts import SMALLEST, shorten, text_width, wrap
from bahnhofsplan.sheets.drawing.shapes import Bounds, Page, tag
from bahnhofsplan.sheets.drawing.sheet import Heading, LegendItem, Sheet, even_parts, joined
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.phrases import ranges_text, section_text
from bahnhofsplan.sheets.selection import Selection
from bahnhofsplan.station.exclusions import excluding, exclusions
from bahnhofsplan.station.routes import Route, RouteElement
from bahnhofsplan.station.station import District, Station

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
    theme = theme.turned("landscape")
    routes = _printed_routes(plan)
    in_full = len(routes) <= _MOST_IN_FULL
    legend = _legend(theme, in_full)
    if left_out := len(plan.station.routes) - len(routes):
        legend.append(LegendItem(theme.word("interlocking.left_out", count=left_out)))
    sheet = Sheet("interlocking", theme.word("interlocking.title"), theme, heading, legend)
    rows = list(_rows(plan.station, routes, in_full))
    if selection.district:
        districts = selection.districts(plan.station)
        rows = [row for row in rows if _touches(row.route, districts)]
    if rows:
        _Matrix(sheet, rows, in_full).draw(selection.district)
    return sheet


def _touches(route: Route, districts: list[District]) -> bool:
    resources = [element.resource for element in route.elements]
    return any(any(map(district.covers, resources)) for district in districts)


def _printed_routes(plan: Plan) -> dict[str, Route]:
    """A large layout yields thousands of detours. Of those, only the ones in use are printed."""
    station = plan.station
    if not station.layout or len(station.routes) <= _MOST_WITH_DETOURS:
        return dict(station.routes)
    wanted: set[str] = set()
    for process in plan.book.declared.values():
        wanted.update(process.routes)
    for movement in plan.movements():
        wanted.update(movement.process.routes)
    first: dict[tuple[str, str, bool], str] = {}
    for route in station.routes.values():
        first.setdefault((route.start, route.end, route.shunting), route.id)
    wanted.update(first.values())
    # A route that was found bears its signal's place. The user's own rows are all printed.
    layout_places = {point.place for point in station.layout.points.values()}
    return {
        name: route
        for name, route in station.routes.items()
        if name in wanted or route.place not in layout_places
    }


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
    x, y = bounds.centre
    count = len(cell.sign)
    size = 6.5 if count > 1 and bounds.width < 4 else 8.0
    for index, sign in enumerate(cell.sign):
        offset = (index - (count - 1) / 2) * min(bounds.width / 2 - 0.1, 2.0)
        page.text(x + offset, y, sign, size, bold=True, anchor="middle", level="middle")


def _rows(station: Station, routes: Mapping[str, Route], in_full: bool) -> Iterator[_MatrixRow]:
    """Train routes first. In a large table also by district, so that a block has few columns."""

    def rank(route: Route) -> tuple[bool, tuple[str, ...]]:
        if in_full:
            return route.shunting, ()
        junctions = [element.resource for element in _junctions(route.span.elements)]
        return route.shunting, station.districts_of(junctions)

    ordered = sorted(routes.values(), key=rank)
    columns = {}
    for number, route in enumerate(ordered, 1):
        columns[route.id] = _MatrixColumn("exclusions", route.id, f"{number}: {route.id}", number)
    excluded = exclusions(routes)
    evident = excluding({name: _evident(route) for name, route in routes.items()})
    implied, special = _Cell("implied"), _Cell("special")
    for route in ordered:
        cells = _switch_cells(route)
        for signal in route.flank_signals:
            cells[_MatrixColumn("signals", signal, signal)] = _Cell("flank", "H")
        for other in excluded[route.id]:
            if other not in evident[route.id]:
                cells[columns[other]] = special
            elif in_full:
                cells[columns[other]] = implied
        if in_full:
            cells[columns[route.id]] = _Cell("same")
        yield _MatrixRow(columns[route.id].number, route, cells)


def _evident(route: Route) -> list[RouteElement]:
    """What a reader can compare in the switch columns: switches run over, and flank positions."""
    run_over = _junctions(route.span.elements)
    if not all(element.mode.position for element in run_over if element.is_switch):
        return run_over
    return run_over + [lock for lock in route.locks if lock.is_switch and lock.mode.position]


def _junctions(elements: Iterable[RouteElement]) -> list[RouteElement]:
    return [element for element in elements if element.is_junction]


def _switch_cells(route: Route) -> dict[_MatrixColumn, _Cell]:
    cells = {}
    uses = (("flank", route.locks), ("overlap", route.overlap), ("run", route.span.elements))
    for fill, elements in uses:
        for element in _junctions(elements):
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
            shared_column = _MatrixColumn("exclusions", heading, heading)
            for index in indexes:
                merged[index].cells[shared_column] = _Cell("special")
    return merged


class _Matrix:
    def __init__(self, sheet: Sheet, rows: list[_MatrixRow], in_full: bool) -> None:
        self.sheet, self.theme, self.rows, self.in_full = sheet, sheet.theme, rows, in_full
        keys = ("number", "route", "from", "to")
        self.captions = [self.theme.word(f"interlocking.{key}") for key in keys]
        self.widths = []  # of the four columns that name a route
        for texts in zip(self.captions, *map(self._texts, rows), strict=True):
            widest = max(text_width(text, 6.5, True) for text in texts)
            self.widths.append(min(widest, _WIDEST_NAME) + 1.6)
        columns = self._columns(rows)
        longest = _MERGED_HEADING
        if in_full:
            longest = max((text_width(column.heading, SMALLEST) for column in columns), default=0)
        body = sheet.body
        top = body.top + _GROUP_HEAD + max(min(longest, _WIDEST_NAME) + 1.6, 4)
        self.area = Bounds(body.left + sum(self.widths), top, body.right, body.bottom)
        self.heading_room = top - body.top - _GROUP_HEAD - 1.5
        fitting = min(self.area.width / max(len(columns), 1), self.area.height / len(rows))
        self.cell = min(max(fitting, _CELL), _LARGEST_CELL)

    def draw(self, district: str) -> None:
        for block in even_parts(self.rows, self._cells_in(self.area.height)):
            rows = block if self.in_full else _merged(block, self.heading_room)
            parts = even_parts(self._columns(rows), self._cells_in(self.area.width))
            numbers = self.theme.word(
                "interlocking.rows", first=rows[0].number, last=rows[-1].number
            )
            for index, columns in enumerate(parts, 1):
                part = self.theme.word("interlocking.part", number=index, total=len(parts))
                page = self.sheet.add_page(
                    joined(district, numbers, part if len(parts) > 1 else "")
                )
                self._draw_cells(page, rows, columns)
                self._draw_grid(page, rows, columns)
                self._write_rows(page, rows)
                self._write_columns(page, columns)

    def _cells_in(self, length: float) -> int:
        return int(length / self.cell + 1e-6)

    def _texts(self, row: _MatrixRow) -> list[str]:
        route = row.route
        return [
            str(row.number),
            route.id,
            route.origin or route.start,
            route.destination or section_text(route.end, self.theme),
        ]

    @staticmethod
    def _columns(rows: Sequence[_MatrixRow]) -> list[_MatrixColumn]:
        groups = ("switches", "signals", "exclusions")
        used: set[_MatrixColumn] = set()
        for row in rows:
            used.update(row.cells)
        return sorted(
            used,
            key=lambda column: (groups.index(column.group), natural(column.heading), column.key),
        )

    def _cell_bounds(self, row: int, first: int, last: int) -> Bounds:
        left, cell = self.area.left, self.cell
        top = self.area.top + row * cell
        return Bounds(left + first * cell, top, left + (last + 1) * cell, top + cell)

    def _draw_cells(
        self, page: Page, rows: Sequence[_MatrixRow], columns: Sequence[_MatrixColumn]
    ) -> None:
        places = {column: index for index, column in enumerate(columns)}
        fills: defaultdict[str, list[Bounds]] = defaultdict(list)
        signs = []
        for y, row in enumerate(rows):
            cells = [
                (places[column], cell) for column, cell in row.cells.items() if column in places
            ]
            for x, cell in sorted(cells):
                bounds = self._cell_bounds(y, x, x)
                filled = fills[cell.fill]
                if cell.sign:
                    signs.append((bounds, cell))
                elif filled and (filled[-1].top, filled[-1].right) == (bounds.top, bounds.left):
                    # Neighbours become one rectangle, which the grid divides again.
                    bounds = bounds._replace(left=filled.pop().left)
                filled.append(bounds)
        for name in _FILLS:
            style = self.theme.style(f"interlocking.{name}")
            tags = tag(role=name)
            for bounds in fills[name]:
                page.rect(bounds.grown(-0.3) if name == "overlap" else bounds, style, tags)
        for bounds, cell in signs:
            _write_sign(page, bounds, cell)

    def _draw_grid(
        self, page: Page, rows: Sequence[_MatrixRow], columns: Sequence[_MatrixColumn]
    ) -> None:
        """Every fifth line is stronger, to guide the eye."""
        body = self.sheet.body
        end = self._cell_bounds(len(rows) - 1, 0, len(columns) - 1)
        for name, step in (("grid", 1), ("guide", 5)):
            style = self.theme.style(f"interlocking.{name}")
            for row in [*range(0, len(rows), step), len(rows)]:
                y = self.area.top + row * self.cell
                page.line(body.left, y, end.right, y, style)
            for column in [*range(0, len(columns), step), len(columns)]:
                x = self.area.left + column * self.cell
                page.line(x, body.top + _GROUP_HEAD, x, end.bottom, style)
        x = self.area.left
        for group, members in groupby(columns, lambda column: column.group):
            width = len(list(members)) * self.cell
            page.line(x, body.top, x, end.bottom, self.theme.style("frame.rule"))
            room = width - 1.2 if group != columns[-1].group else body.right - x - 1
            text = shorten(self.theme.word(f"interlocking.{group}"), room, 7, True)
            page.text(x + 0.8, body.top + 0.4, text, 7, bold=True, level="top")
            x += width

    def _write_rows(self, page: Page, rows: Sequence[_MatrixRow]) -> None:
        lines = [(self.area.top - 1.8, self.captions)]
        for index, row in enumerate(rows):
            lines.append((self.area.top + (index + 0.5) * self.cell, self._texts(row)))
        for y, texts in lines:
            x = self.sheet.body.left
            for index, (text, width) in enumerate(zip(texts, self.widths, strict=True)):
                bold = index == 1 or texts is self.captions
                tags = tag(role="route") if index == 1 and texts is not self.captions else ()
                fitting = shorten(text, width - 1.5, 6.5, bold)
                page.text(x, y, fitting, 6.5, bold=bold, level="middle", tag=tags)
                x += width

    def _write_columns(self, page: Page, columns: Sequence[_MatrixColumn]) -> None:
        for index, column in enumerate(columns):
            x, _ = self._cell_bounds(0, index, index).centre
            text = shorten(column.heading, self.heading_room, SMALLEST)
            tags = tag(role=column.group, key=column.key)
            page.text(x, self.area.top - 0.8, text, SMALLEST, level="middle", angle=90, tag=tags)
