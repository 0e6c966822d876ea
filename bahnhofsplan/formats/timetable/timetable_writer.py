"""Writing a timetable that reads back as the same entries: anew, or in an old one's form."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from bahnhofsplan.core.clock import DAY, SECOND, format_clock, format_short_clock, to_seconds
from bahnhofsplan.core.errors import InputError, Problems
from bahnhofsplan.formats.io.size_limits import MAX_TABLE_BYTES, read_bytes
from bahnhofsplan.formats.tables.table_reader import Table, parse_table
from bahnhofsplan.formats.tables.table_writer import csv_bytes, xlsx_bytes
from bahnhofsplan.formats.timetable.timetable_columns import COLUMNS, TIME_KEYS, TIMETABLE
from bahnhofsplan.formats.timetable.timetable_file import is_yaml, parse_timetable
from bahnhofsplan.formats.timetable.timetable_row import NOTHING, NameParts, split_name
from bahnhofsplan.timetable.days import DAILY
from bahnhofsplan.timetable.entries import Entry, Timetable


def timetable_csv(entries: Iterable[Entry]) -> bytes:
    """UTF-8, with only the columns in use."""
    return csv_bytes(timetable_rows(entries))


def timetable_rows(entries: Iterable[Entry]) -> list[list[str]]:
    """The headings, then a row for each entry."""
    cells_of_entries = [entry_cells(entry) for entry in entries]
    used: set[str] = set().union(*cells_of_entries)
    if used.isdisjoint(TIME_KEYS):
        used = {"name", "process", "time"}
    keys = [key for key in COLUMNS if key in used]
    rows = [keys]
    for cells in cells_of_entries:
        rows.append([cells.get(key, "") for key in keys])
    return rows


def entry_cells(entry: Entry, language: str = "en") -> dict[str, str]:
    """The filled cells of an entry's row, by column."""
    # A time before midnight of the operating day is written as one on the day before.
    days_back = max(0, -(entry.times[0] // DAY))
    days = entry.days.shifted(-days_back)
    in_name = split_name(entry.name) if entry.is_train else NameParts()
    cells = {
        "name": entry.name,
        "number": entry.number or (NOTHING if in_name.number else ""),
        "category": entry.category or (NOTHING if in_name.category else ""),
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
        "max_later": _duration(entry.max_later),
        "max_earlier": _duration(entry.max_earlier),
        "min_stop": _duration(entry.min_stop),
        "remarks": entry.remarks,
    }
    for key in ("time", "arrival", "departure"):
        if (time := getattr(entry, key)) is not None:
            cells[key] = _clock(time + days_back * DAY)
    for key in ("passes", "on_demand", "special", "time_pinned", "track_pinned"):
        if getattr(entry, key):
            cells[key] = "ja" if language == "de" else "yes"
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
    """With the old one's headings and extra columns. `entries` are its own, changed, in order."""
    rows = timetable_rows(entries)
    table = _table_of(old)
    if table:
        rows = _in_form_of(table, rows, [entry.place.line for entry in old.entries])
    if as_workbook:
        return xlsx_bytes(rows, title="Timetable")
    if table and table.grid.separator == ";":
        # Semicolons are the mark of Excel, which needs the byte-order mark.
        return csv_bytes(rows, separator=";", bom=True)
    return csv_bytes(rows)


def _table_of(timetable: Timetable) -> Table | None:
    if is_yaml(timetable.file) or not Path(timetable.file).is_file():
        return None
    data = read_bytes(Path(timetable.file), MAX_TABLE_BYTES)
    return parse_table(data, timetable.file, TIMETABLE, Problems())


def _in_form_of(table: Table, rows: list[list[str]], numbers: Sequence[int]) -> list[list[str]]:
    """`numbers` are those of the table's lines from which the rows came."""
    keys = rows[0]
    body = [list(row) for row in rows[1:]]
    extra_headings = []
    for heading, cells in _extra_columns(table, numbers):
        extra_headings.append(heading)
        for row, cell in zip(body, cells, strict=False):
            row.append(cell)
    old_headings = {key: column.heading for key, column in table.columns.items() if not column.unit}
    headings = [old_headings.get(key, key) for key in keys]
    familiar = [headings + extra_headings, *body]
    if _as_read(familiar) == _as_read(rows):
        return familiar
    # Among other columns, a heading can be taken for something else.
    skipped_headings = [f"#{heading.lstrip('#')}" for heading in extra_headings]
    return [keys + skipped_headings, *body]


def _extra_columns(table: Table, numbers: Sequence[int]) -> Iterator[tuple[str, list[str]]]:
    """The filled columns that the reader passes over, each with its cells in these lines."""
    lines = {line.number: line for line in table.grid.lines}
    read = {column.position for column in table.columns.values()}
    for position, heading in enumerate(table.heading_line.cells):
        if position in read or TIMETABLE.headings.find(heading):
            continue
        cells = [lines[number].cell(position) if number in lines else "" for number in numbers]
        if any(cells):
            yield heading, cells


def _as_read(rows: list[list[str]]) -> list[list[str]] | None:
    """What these rows come to when read and written again; None if they are refused."""
    try:
        return timetable_rows(parse_timetable(csv_bytes(rows), "timetable.csv").entries)
    except InputError:
        return None
