"""The matrix of least headways."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from bahnhofsplan.core.clock import SECOND, ceil_to_second
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.core.shifts import Headway
from bahnhofsplan.core.text import natural
from bahnhofsplan.sheets.drawing.fonts import SMALLEST, shorten, text_width
from bahnhofsplan.sheets.drawing.printed_table import Cursor
from bahnhofsplan.sheets.drawing.shapes import Bounds, Page, tag
from bahnhofsplan.sheets.drawing.sheet import (
    Heading,
    LegendItem,
    Sheet,
    check_page_count,
    even_parts,
)
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.phrases import process_text, resource_text
from bahnhofsplan.sheets.studies.report_sections import (
    NOTHING,
    ReportSection,
    StudyWording,
    add_sections,
)
from bahnhofsplan.studies.headways import HeadwayMatrix

_MOST_ON_SCREEN = 20  # processes
_LEFT, _TOP, _ROW = 52.0, 16.0, 6.2
_NARROWEST, _WIDEST = 7.5, 26.0  # cells


def whole_seconds(headway: Headway) -> str:
    """Rounded up, so that it is always enough."""
    return str(ceil_to_second(headway.time) // SECOND)


class _Tile(NamedTuple):
    """The part of the matrix on one page, as indexes of processes."""

    rows: Sequence[int]
    columns: Sequence[int]


def headway_sections(matrix: HeadwayMatrix, theme: Theme) -> list[ReportSection]:
    """For the terminal: the matrix if it fits, else a line for each process."""
    words = StudyWording(theme, "headways")
    labels = matrix.labels
    if len(labels) > _MOST_ON_SCREEN:
        note = words("too_many", count=len(labels), pairs=len(matrix.cells))
        return [words.table("processes", _process_rows(matrix, theme), words("reading"), note)]
    grid, binding = [], []
    for first, label in enumerate(labels):
        row = [label]
        followers: defaultdict[Resource, list[str]] = defaultdict(list)  # by what binds them
        for second, follower in enumerate(labels):
            headway = matrix.cells.get((first, second))
            row.append(whole_seconds(headway) if headway else NOTHING)
            if headway:
                followers[headway.resource].append(follower)
        grid.append(row)
        texts = []
        for resource, names in followers.items():
            texts.append(f"{resource_text(resource, theme)}: {', '.join(names)}")
        binding.append([label, _described(matrix, first, theme), "; ".join(texts)])
    headings = [words("first"), *(f"{label}>" for label in labels)]
    return [
        ReportSection(words("title"), [words("reading")], headings, grid),
        words.table("binding", binding),
    ]


def _described(matrix: HeadwayMatrix, index: int, theme: Theme) -> str:
    process = matrix.processes[index]
    train = theme.term("terms", process.train)
    return ", ".join(filter(None, (process_text(process, theme), process.title or train)))


def _process_rows(matrix: HeadwayMatrix, theme: Theme) -> list[list[str]]:
    followers: list[list[tuple[Headway, int]]] = [[] for _ in matrix.labels]
    for (first, second), cell in matrix.cells.items():
        followers[first].append((cell, second))
    rows = []
    for index, following in enumerate(followers):
        same = matrix.cells.get((index, index))
        longest = max(following, default=None)
        cells = [NOTHING] * 3
        if longest:
            cell, second = longest
            cells = [
                whole_seconds(cell),
                matrix.labels[second],
                resource_text(cell.resource, theme),
            ]
        name = (matrix.labels[index], _described(matrix, index, theme))
        rows.append([*name, str(len(following)), whole_seconds(same) if same else NOTHING, *cells])
    return rows


def headway_sheets(matrix: HeadwayMatrix, theme: Theme, heading: Heading) -> list[Sheet]:
    """The matrix in tiles, a page each; with a key if the resources' names fit no cell."""
    words = StudyWording(theme, "headways")
    processes = range(len(matrix.labels))
    legend = [LegendItem(words("reading")), LegendItem(words("legend"))]
    sheet = Sheet("headways", words("title"), theme.turned("landscape"), heading, legend)
    room = sheet.body.width - _LEFT
    across = even_parts(processes, int(room // _NARROWEST))
    down = even_parts(processes, int((sheet.body.height - _TOP) // _ROW))
    width = min(room / len(across[0]), _WIDEST)
    resources = sorted({cell.resource for cell in matrix.cells.values()}, key=natural)
    names = {resource: resource_text(resource, theme) for resource in resources}
    fits = all(text_width(name, SMALLEST) <= width - 1 for name in names.values())
    keys = names
    if not fits:
        keys = {resource: f"({number})" for number, resource in enumerate(resources, 1)}
    tiles = []
    for rows, columns in product(down, across):
        if len(down) == 1 or any(pair in matrix.cells for pair in product(rows, columns)):
            tiles.append(_Tile(rows, columns))
    check_page_count(len(tiles), sheet.title)
    for tile in tiles:
        page = sheet.add_page()
        _draw_frame(page, sheet, matrix, tile, width)
        _draw_cells(page, sheet, matrix, tile, width, keys)
    if fits or not tiles:
        return [sheet]
    listed = " · ".join(f"{keys[resource]} {names[resource]}" for resource in resources)
    below = Cursor(sheet.pages[-1], sheet.body.top + _TOP + len(tiles[-1].rows) * _ROW + 4)
    return [add_sections(sheet, [ReportSection(words("key"), [listed])], below)]


def _draw_frame(page: Page, sheet: Sheet, matrix: HeadwayMatrix, tile: _Tile, width: float) -> None:
    rows, columns = tile
    theme, body = sheet.theme, sheet.body
    left, top = body.left + _LEFT, body.top + _TOP
    right, bottom = left + len(columns) * width, top + len(rows) * _ROW
    page.rect(Bounds(body.left, body.top, right, top), theme.style("frame.table_head"))
    words = StudyWording(theme, "headways")
    page.text(left - 1, body.top + 1, f"{words('second')} →", 7, anchor="end", level="top")
    page.text(body.left + 1, top - 1.5, f"↓ {words('first')}", 7)
    is_horizontal = all(text_width(matrix.labels[index], 7, True) < width - 1 for index in columns)
    for place, index in enumerate(columns):
        x = left + (place + 0.5) * width
        name = shorten(matrix.labels[index], _TOP - 2, 7, True)
        if is_horizontal:
            page.text(x, top - 1.5, matrix.labels[index], 7, bold=True, anchor="middle")
        else:
            page.text(x, top - 1, name, 7, bold=True, level="middle", angle=90)
    for place, index in enumerate(rows):
        y = top + place * _ROW
        name = shorten(matrix.labels[index], _LEFT - 2, 7, True)
        page.text(body.left + 1, y + 0.5, name, 7, bold=True, level="top")
        described = shorten(_described(matrix, index, theme), _LEFT - 2, SMALLEST)
        page.text(body.left + 1, y + 3.4, described, SMALLEST, level="top")
    rule = theme.style("frame.table_rule")
    for place in range(len(rows) + 1):
        page.line(body.left, top + place * _ROW, right, top + place * _ROW, rule)
    for place in range(len(columns) + 1):
        page.line(left + place * width, body.top, left + place * width, bottom, rule)


def _draw_cells(
    page: Page,
    sheet: Sheet,
    matrix: HeadwayMatrix,
    tile: _Tile,
    width: float,
    keys: dict[Resource, str],
) -> None:
    for row, first in enumerate(tile.rows):
        for column, second in enumerate(tile.columns):
            if cell := matrix.cells.get((first, second)):
                x = sheet.body.left + _LEFT + (column + 0.5) * width
                y = sheet.body.top + _TOP + row * _ROW
                tags = tag(first=matrix.labels[first], second=matrix.labels[second])
                seconds = whole_seconds(cell)
                page.text(x, y + 0.5, seconds, 7, bold=True, anchor="middle", level="top", tag=tags)
                page.text(x, y + 3.4, keys[cell.resource], SMALLEST, anchor="middle", level="top")
