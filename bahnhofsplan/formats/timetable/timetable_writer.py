"""Writing a timetable that reads back as the same entries."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from bahnhofsplan.core.clock import DAY, SECOND, format_clock, format_short_clock, to_seconds
from bahnhofsplan.core.errors import InputError, Problems
from bahnhofsplan.formats.io.size_limits import MAX_TABLE_BYTES, read_bytes
from bahnhofsplan.formats.tables.table_reader import Table, parse_table
from bahnhofsplan.formats.tables.table_writer import csv_bytes, xlsx_bytes
from bahnhofsplan.formats.timetable.timetable_columns import COLUMNS, TIME_KEYS, TIMETABLE
from bahnhofsplan.formats.timetable.timetable_file import is_yaml, parse_timetable
from bahnhofsplan.formats.timetable.timetable_row import NOTHING, split_name
from bahnhofsplan.timetable.days import DAILY
from bahnhofsplan.timetable.entries import Entry, Timetable


def timetable_csv(entries: Iterable[Entry]) -> bytes:
    """UTF-8, with only the columns in use."""
    return csv_bytes(timetable_rows(entries))


def timetable_rows(entries: Iterable[Entry]) -> list[list[str]]:
    """The headings, then a row for each entry."""
    rows = [entry_cells(entry) for entry in entries]
    used = {key for row in rows for key in row}
    if not used.intersection(TIME_KEYS):
        used = {"name", "process", "time"}
    keys = [key for key in COLUMNS if key in used]
    return [keys, *([row.get(key, "") for key in keys] for row in rows)]


def entry_cells(entry: Entry, language: str = "en") -> dict[str, str]:
    """The filled cells of an entry's row, by column."""
    # A time before midnight of the operating day is written as one on the day before.
    days_back = max(0, -(entry.times[0] // DAY))
    days = entry.days.shifted(-days_back)
    category, number = split_name(entry.name) if entry.is_train else ("", "")
    times = {"time": entry.time, "arrival": entry.arrival, "departure": entry.departure}
    limits = {"max_later": entry.max_later, "max_earlier": entry.max_earlier}
    flags = {"passes": entry.passes, "on_demand": entry.on_demand, "special": entry.special}
    flags |= {"time_pinned": entry.time_pinned, "track_pinned": entry.track_pinned}
    cells = {
        "name": entry.name,
        "number": entry.number or (NOTHING if number else ""),
        "category": entry.category or (NOTHING if category else ""),
        "process": entry.process,
        "from": entry.origin,
        "track": entry.track,
        "to": entry.destination,
        "days": "" if days == DAILY else days.text(language),
        "length": _number(entry.length),
        "train_kind": entry.train,
        "route_in": entry.route_in,
        "route_out": entry.route_out,
        "becomes": "; ".join(entry.becomes),
        "meets": "; ".join(entry.meets),
        "engine": entry.engine,
        "wagons": _number(entry.wagons),
        "waits": "; ".join(map(_duration, entry.waits)),
        "priority": "" if entry.priority == 1 else _number(entry.priority),
        "min_stop": _duration(entry.min_stop),
        "remarks": entry.remarks,
    }
    cells |= {key: _clock(t + days_back * DAY) for key, t in times.items() if t is not None}
    cells |= {key: _duration(limit) for key, limit in limits.items()}
    cells |= {key: "ja" if language == "de" else "yes" for key, flag in flags.items() if flag}
    return {key: cells[key] for key in COLUMNS if cells.get(key)}


def _clock(time: int) -> str:
    if time >= 2 * DAY:
        return f"{_clock(time % DAY)}+{time // DAY}"
    if time % SECOND:
        return f"{format_clock(time, wrap=False)}.{time % SECOND:03}"
    return format_short_clock(time, wrap=False)


def _duration(time: int | None) -> str:
    return "" if time is None else f"{to_seconds(time)} s"


def _number(number: float | None) -> str:
    if number is None:
        return ""
    text = repr(number).removesuffix(".0")
    # Three decimals would look like a mark between thousands.
    return text + "0" if text[-4:-3] == "." and "e" not in text else text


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
