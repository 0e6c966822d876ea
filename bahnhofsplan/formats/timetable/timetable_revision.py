"""A changed timetable, written with the headings and the extra columns of the old one."""

from collections.abc import Sequence
from pathlib import Path

from bahnhofsplan.core.errors import InputError, Problems
from bahnhofsplan.formats.io.size_limits import MAX_TABLE_BYTES, read_bytes
from bahnhofsplan.formats.tables.table_reader import Table, parse_table
from bahnhofsplan.formats.tables.table_writer import csv_bytes, xlsx_bytes
from bahnhofsplan.formats.timetable.timetable_columns import TIMETABLE
from bahnhofsplan.formats.timetable.timetable_file import is_yaml, parse_timetable
from bahnhofsplan.formats.timetable.timetable_writer import timetable_rows
from bahnhofsplan.timetable.entries import Entry, Timetable


def revised_timetable(old: Timetable, entries: Sequence[Entry], *, as_workbook: bool) -> bytes:
    """`entries` are the old ones, changed, in their order."""
    rows, separator = timetable_rows(entries), ","
    if table := _table(old):
        rows = _like(table, rows, [entry.place.line for entry in old.entries])
        separator = ";" if table.grid.separator == ";" else ","
    if as_workbook:
        return xlsx_bytes(rows, title="Timetable")
    # Semicolons are the mark of Excel, which needs the byte-order mark.
    return csv_bytes(rows, separator=separator, bom=separator == ";")


def _table(timetable: Timetable) -> Table | None:
    if is_yaml(timetable.file) or not Path(timetable.file).is_file():
        return None
    data = read_bytes(Path(timetable.file), MAX_TABLE_BYTES)
    return parse_table(data, timetable.file, TIMETABLE, Problems())


def _like(table: Table, rows: list[list[str]], lines: Sequence[int]) -> list[list[str]]:
    keys, *body = rows
    extras = _extra_columns(table, lines)
    body = [[*row, *(cells[n] for _, cells in extras)] for n, row in enumerate(body)]
    own = {key: column.heading for key, column in table.columns.items() if not column.unit}
    familiar = [[*(own.get(key, key) for key in keys), *(name for name, _ in extras)], *body]
    if _as_read(familiar) == _as_read(rows):
        return familiar
    # Among other columns, a heading can be taken for something else.
    return [[*keys, *(f"#{name.lstrip('#')}" for name, _ in extras)], *body]


def _extra_columns(table: Table, lines: Sequence[int]) -> list[tuple[str, list[str]]]:
    """The filled columns that the reader passes over, each with its cells in these lines."""
    cells = {line.number: line.cells for line in table.grid.lines}
    read = {column.position for column in table.columns.values()}
    columns = (
        (heading, ["".join(cells.get(line, [])[position : position + 1]) for line in lines])
        for position, heading in enumerate(table.heading_line.cells)
        if position not in read and not TIMETABLE.headings.find(heading)
    )
    return [(heading, column) for heading, column in columns if any(column)]


def _as_read(rows: list[list[str]]) -> list[list[str]] | None:
    try:
        return timetable_rows(parse_timetable(csv_bytes(rows), "timetable.csv").entries)
    except InputError:
        return None
