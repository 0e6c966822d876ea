"""The matrix of least headways."""

from collections.abc import Sequence
from math import ceil

from bahnhofsplan.core.clock import SECOND, ceil_to_second
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.core.shifts import Headway
from bahnhofsplan.plan.columns import natural
from bahnhofsplan.sheets.drawing.fonts import SMALLEST, shorten, text_width
from bahnhofsplan.sheets.drawing.printed_table import Cursor
from bahnhofsplan.sheets.drawing.shapes import Bounds, Page, tag
from bahnhofsplan.sheets.drawing.sheet import Heading, LegendItem, Sheet, check_page_count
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


def headway_sections(matrix: HeadwayMatrix, theme: Theme) -> list[ReportSection]:
    words, labels, count = StudyWording(theme, "headways"), matrix.labels, len(matrix.labels)
    if count > _MOST_ON_SCREEN:
        note = words("too_many", count=count, pairs=len(matrix.cells))
        return [words.table("processes", _process_rows(matrix, theme), words("reading"), note)]
    grid = [
        [
            label,
            *(
                whole_seconds(c) if (c := matrix.cells.get((a, b))) else NOTHING
                for b in range(count)
            ),
        ]
        for a, label in enumerate(labels)
    ]
    binding = []
    for first, label in enumerate(labels):
        groups: dict[Resource, list[str]] = {}
        for second in (n for n in range(count) if (first, n) in matrix.cells):
            groups.setdefault(matrix.cells[first, second].resource, []).append(labels[second])
        own = (f"{resource_text(r, theme)}: {', '.join(names)}" for r, names in groups.items())
        binding.append([label, _described(matrix, first, theme), "; ".join(own)])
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
    for index, own in enumerate(followers):
        same, longest = matrix.cells.get((index, index)), max(own, default=None)
        cells = [NOTHING] * 3
        if longest:
            cell, second = longest
            cells = [
                whole_seconds(cell),
                matrix.labels[second],
                resource_text(cell.resource, theme),
            ]
        name = (matrix.labels[index], _described(matrix, index, theme))
        rows.append([*name, str(len(own)), whole_seconds(same) if same else NOTHING, *cells])
    return rows


def headway_sheets(matrix: HeadwayMatrix, theme: Theme, heading: Heading) -> list[Sheet]:
    words, count = StudyWording(theme, "headways"), len(matrix.labels)
    legend = [LegendItem(words("reading")), LegendItem(words("legend"))]
    sheet = Sheet("headways", words("title"), theme.turned("landscape"), heading, legend)
    room = sheet.body.width - _LEFT
    across = _parts(count, int(room // _NARROWEST))
    down = _parts(count, int((sheet.body.height - _TOP) // _ROW))
    width = min(room / len(across[0]), _WIDEST)
    resources = sorted({cell.resource for cell in matrix.cells.values()}, key=natural)
    names = {resource: resource_text(resource, theme) for resource in resources}
    fits = all(text_width(name, SMALLEST) <= width - 1 for name in names.values())
    keys = names if fits else {resource: f"({n})" for n, resource in enumerate(resources, 1)}
    tiles = [
        (rows, columns)
        for rows in down
        for columns in across
        if count == len(rows) or any((a, b) in matrix.cells for a in rows for b in columns)
    ]
    check_page_count(len(tiles), sheet.title)
    for rows, columns in tiles:
        page = sheet.add_page()
        _draw_frame(page, sheet, matrix, (rows, columns), width)
        _draw_cells(page, sheet, matrix, (rows, columns), width, keys)
    if fits or not tiles:
        return [sheet]
    listed = " · ".join(f"{keys[resource]} {names[resource]}" for resource in resources)
    below = Cursor(sheet.pages[-1], sheet.body.top + _TOP + len(tiles[-1][0]) * _ROW + 4)
    return [add_sections(sheet, [ReportSection(words("key"), [listed])], below)]


def _parts(count: int, most: int) -> list[range]:
    size = ceil(count / ceil(count / max(most, 1)))
    return [range(start, min(start + size, count)) for start in range(0, count, size)]


def _draw_frame(
    page: Page, sheet: Sheet, matrix: HeadwayMatrix, tile: Sequence[range], width: float
) -> None:
    (rows, columns), theme, body = tile, sheet.theme, sheet.body
    left, top = body.left + _LEFT, body.top + _TOP
    right, bottom = left + len(columns) * width, top + len(rows) * _ROW
    page.rect(Bounds(body.left, body.top, right, top), theme.style("frame.table_head"))
    words = StudyWording(theme, "headways")
    page.text(left - 1, body.top + 1, f"{words('second')} →", 7, anchor="end", level="top")
    page.text(body.left + 1, top - 1.5, f"↓ {words('first')}", 7)
    is_level = all(text_width(matrix.labels[n], 7, True) < width - 1 for n in columns)
    for place, index in enumerate(columns):
        x, name = left + (place + 0.5) * width, shorten(matrix.labels[index], _TOP - 2, 7, True)
        if is_level:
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
    tile: Sequence[range],
    width: float,
    keys: dict[Resource, str],
) -> None:
    for row, first in enumerate(tile[0]):
        for column, second in enumerate(tile[1]):
            if cell := matrix.cells.get((first, second)):
                x = sheet.body.left + _LEFT + (column + 0.5) * width
                y = sheet.body.top + _TOP + row * _ROW
                mark = tag(first=matrix.labels[first], second=matrix.labels[second])
                seconds = whole_seconds(cell)
                page.text(x, y + 0.5, seconds, 7, bold=True, anchor="middle", level="top", tag=mark)
                page.text(x, y + 3.4, keys[cell.resource], SMALLEST, anchor="middle", level="top")
