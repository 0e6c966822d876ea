"""Reading a table of stopwatch observations."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from bahnhofsplan.core.clock import DAY, HOUR, MINUTE, SECOND
from bahnhofsplan.core.errors import InputError, Notice, Place, Problems, refuse
from bahnhofsplan.formats.io.encoding import read_text
from bahnhofsplan.formats.io.located import LocatedText
from bahnhofsplan.formats.io.size_limits import MAX_TABLE_BYTES, read_bytes
from bahnhofsplan.formats.io.values import (
    parse_clock,
    parse_count,
    parse_duration,
    parse_number,
    quoted,
    stopwatch_time,
)
from bahnhofsplan.formats.tables.cell_grid import text_grid
from bahnhofsplan.formats.tables.headings import Headings
from bahnhofsplan.formats.tables.table_reader import KeyedRow, TableKind, parse_table

SECONDS = "s"
_TIME_UNITS = {
    **dict.fromkeys(("s", "sec", "sek", "seconds", "sekunden", "mm:ss", "min:s", "m:ss"), SECOND),
    **dict.fromkeys(("min", "minutes", "minuten"), MINUTE),
    "cmin": MINUTE // 100,
    "ms": 1,
    "h": HOUR,
}
_VALUE = (
    *("seconds", "minutes", "s", "min", "time", "duration", "observation", "speed", "km/h", "t"),
    *("Sekunden", "Minuten", "Zeit", "Dauer", "Wert", "Messwert", "Geschwindigkeit", "V"),
)
_OTHERS = {
    "element": (
        "time element",
        "activity",
        "action",
        "name",
        "Zeitelement",
        "Tätigkeit",
        "Vorgang",
    ),
    "count": ("frequency", "Anzahl", "Häufigkeit", "H"),
    "start": ("from", "begin", "von", "Beginn", "Anfang"),
    "end": ("to", "stop", "bis", "Ende"),
}
_LONGEST_READING = 12 * HOUR


@dataclass(frozen=True, slots=True)
class Observations:
    """What a time study's table holds."""

    unit: str
    """'s' for all times, which are converted."""
    values: Mapping[str, Mapping[float, int]]
    """For each element, how often each value was seen; '' where the table names none."""
    notices: tuple[Notice, ...]


def read_observations(
    path: Path, column: str | None = None, unit: str | None = None
) -> Observations:
    """`column` is the heading of the values and `unit` theirs, where the table does not tell."""
    return parse_observations(read_bytes(path, MAX_TABLE_BYTES), path, column, unit)


def parse_observations(
    data: bytes, path: Path, column: str | None, unit: str | None
) -> Observations:
    """`path` only serves as their name."""
    problems = Problems()
    notices: list[Notice] = []
    if plain := _plain_list(data, str(path)):
        heading, rows = plain
    else:
        table = parse_table(data, str(path), _kind(column), problems)
        heading = table.columns["value"].heading if "value" in table.columns else ""
        rows = table.rows
        notices = table.notices
    unit = unit or _unit_of(heading)
    scale = _TIME_UNITS.get(unit.casefold())
    values: defaultdict[str, Counter[float]] = defaultdict(Counter)
    for row in rows:
        try:
            if count := _count(row):
                values[str(row.cells.get("element", ""))][_value(row, scale)] += count
        except InputError as error:
            problems.extend(error.problems)
    problems.raise_if_any()
    if not values:
        raise refuse(Place(str(path)), "there are no observations", "add one in each row")
    if "" in values and len(values) > 1:
        place = next(row.place for row in rows if "element" not in row.cells)
        raise refuse(place, "this row names no element, but others do", "fill it in")
    return Observations(SECONDS if scale else unit, dict(values), tuple(notices))


def _kind(column: str | None) -> TableKind:
    headings = Headings({**_OTHERS, "value": (column,) if column else _VALUE})
    needs = (("value",),) if column else (("value", "start"), ("value", "end"))
    return TableKind(headings, f"element, {column or 'seconds'}", needs=needs)


def _plain_list(data: bytes, file: str) -> tuple[str, list[KeyedRow]] | None:
    """The heading and rows of a text with one column, which needs no known heading."""
    if data.startswith((b"PK", b"\xd0\xcf")):
        return None
    lines = text_grid(read_text(data, file), file, ";").lines
    if not lines or any(len(line.cells) > 1 for line in lines):
        return None
    first = lines[0].cells[0]
    is_value = re.fullmatch(r"[-+]?[\d:.]+(,\d+)? ?[a-z]*", first)
    if not is_value and re.search(r"[,\t|]", first):
        return None
    heading = "" if is_value else lines.pop(0).cells[0]
    rows = []
    for line in lines:
        place = Place(file, line.number)
        rows.append(KeyedRow(place, {"value": LocatedText(line.cells[0], place)}))
    return heading, rows


def _unit_of(heading: str) -> str:
    heading = heading.strip()
    if in_brackets := re.search(r"[(\[](?:in )?([^()\[\]]{1,20})[)\]]$", heading):
        return in_brackets[1].strip(" .")
    last_word = re.split(r"[\s_]", heading)[-1].casefold()
    if last_word in _TIME_UNITS:
        return last_word
    return "km/h" if last_word in ("km/h", "kmh", "speed", "geschwindigkeit", "v") else SECONDS


def _count(row: KeyedRow) -> int:
    cell = row.cells.get("count")
    return 1 if cell is None else parse_count(cell, cell.place)


def _value(row: KeyedRow, scale: int | None) -> float:
    """In seconds if `scale` gives the milliseconds of the column's unit, else as written."""
    if cell := row.cells.get("value"):
        return _reading(cell, scale) / SECOND if scale else parse_number(cell, cell.place)
    start = row.cells.get("start")
    end = row.cells.get("end")
    if not start or not end:
        raise refuse(row.place, "the observation is missing", "fill it in, or remove the row")
    if start.count(":") == end.count(":") == 2:
        taken = (parse_clock(end, end.place) - parse_clock(start, start.place)) % DAY
    elif ":" in start + end:
        cause = f"{quoted(start)} to {quoted(end)} could be hours or minutes"
        raise refuse(row.place, cause, "write both as 16:03:30")
    else:
        taken = _reading(end, scale or SECOND) - _reading(start, scale or SECOND)
    if not 0 <= taken < _LONGEST_READING:
        raise refuse(end.place, f"the end {quoted(end)} lies before the start", "correct it")
    return taken / SECOND


def _reading(cell: LocatedText, scale: int) -> int:
    """Milliseconds. A stopwatch's 1:05 is minutes and seconds."""
    if watch := re.fullmatch(r"(?:(\d{1,2}):)?(\d{1,3}):([0-5]\d(?:[.,]\d{1,3})?)", cell, re.ASCII):
        return stopwatch_time(*watch.groups(default="0"))
    return parse_duration(cell, cell.place, unit=scale)
