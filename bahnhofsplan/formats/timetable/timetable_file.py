"""Reading a timetable from CSV, TSV, xlsx or YAML."""

import re
from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import replace
from pathlib import Path

from bahnhofsplan.core.errors import Notice, Place, Problems, refuse, suggest
from bahnhofsplan.core.text import packed
from bahnhofsplan.formats.io.encoding import read_text
from bahnhofsplan.formats.io.size_limits import (
    MAX_FAULTS,
    MAX_ROWS,
    MAX_TABLE_BYTES,
    read_bytes,
    unreadable,
)
from bahnhofsplan.formats.io.values import quoted
from bahnhofsplan.formats.tables.table_reader import TableRow, parse_table
from bahnhofsplan.formats.timetable.timetable_columns import TIMETABLE
from bahnhofsplan.formats.timetable.timetable_row import ReadRow, read_row
from bahnhofsplan.timetable.entries import Entry, Timetable
from bahnhofsplan.timetable.regular_services import names_of, runs_of, written_out

YAML_SUFFIXES = (".yaml", ".yml")
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm")
_SUFFIXES = (*TABLE_SUFFIXES, *YAML_SUFFIXES)
# Found so that they are refused, rather than the station taken for one without trains.
_UNREAD_SUFFIXES = (".xls", ".ods")


def find_timetable(folder: Path) -> Path | None:
    """The folder's `timetable` or else `fahrplan` file, in any case."""
    try:
        files = sorted(path for path in folder.iterdir() if not path.is_dir())
    except OSError as error:
        raise unreadable(folder, error) from None
    for suffixes in (_SUFFIXES, _UNREAD_SUFFIXES):
        for stem in ("timetable", "fahrplan"):
            # Windows hides endings, so 'timetable.csv' is often saved as 'timetable.csv.txt'.
            names = {stem + inner + last for inner in ("", *_SUFFIXES) for last in suffixes}
            found = [path for path in files if path.name.casefold() in names]
            if len(found) > 1:
                cause = "there are several timetables: " + ", ".join(path.name for path in found)
                raise refuse(Place(str(folder)), cause, "keep one, or name one with -t")
            if found:
                return found[0]
    return None


def read_timetable(path: Path, problems: Problems | None = None) -> Timetable:
    """All faults of the file are raised together.

    With `problems`, the faults of single rows are added there and the sound rows returned, so
    that the caller can check them against the station in the same run.
    """
    return parse_timetable(read_bytes(path, MAX_TABLE_BYTES), str(path), problems)


def is_yaml(file: str) -> bool:
    return file.casefold().removesuffix(".txt").endswith(YAML_SUFFIXES)


def parse_timetable(data: bytes, file: str, problems: Problems | None = None) -> Timetable:
    found = Problems()
    rows, notices = _rows(data, file, found)
    return timetable_of(rows, notices, file, found, problems)


def timetable_of(
    typed_rows: list[tuple[TableRow, dict[str, str]]],
    notices: list[Notice],
    file: str,
    found: Problems,
    problems: Problems | None,
) -> Timetable:
    """From rows with their units. `found` holds the faults that were met in getting them."""
    rows = _sound_rows(typed_rows, found)
    if sum(row.interval.runs if row.interval else 1 for row in rows) > MAX_ROWS:
        cause = f"with its intervals the timetable passes the limit of {MAX_ROWS} rows"
        found.add(Place(file), cause, "check the intervals")
        raise found.error()
    linked = _with_partners(rows, found)
    entries = written_out([(entry, row.interval) for entry, row in zip(linked, rows, strict=True)])
    if found and problems is None:
        raise found.error()
    if found and problems is not None:
        problems.extend(found.error().problems)
        # A partner may be among the faulty rows, and must not be reported as unknown.
        entries = [replace(entry, becomes=(), meets=()) for entry in entries]
    return Timetable(tuple(entries), file, (*notices, *_idle_rows(rows)))


def _rows(
    data: bytes, file: str, problems: Problems
) -> tuple[list[tuple[TableRow, dict[str, str]]], list[Notice]]:
    notices: list[Notice] = []
    if is_yaml(file):
        from bahnhofsplan.formats.timetable.timetable_yaml import yaml_rows
        from bahnhofsplan.formats.yaml.yaml_document import loads_yaml

        rows = yaml_rows(loads_yaml(read_text(data, file), file, problems), problems)
    else:
        table = parse_table(data, file, TIMETABLE, problems)
        units = {key: column.unit for key, column in table.columns.items() if column.unit}
        rows, notices = [(row, units) for row in table.rows], table.notices
    return rows, notices


def _sound_rows(rows: list[tuple[TableRow, dict[str, str]]], problems: Problems) -> list[ReadRow]:
    sound = []
    for row, units in rows:
        if len(problems) >= MAX_FAULTS:
            cause = f"after {MAX_FAULTS} faults, the rest of the file is not checked"
            problems.add(row.place, cause, "correct these first")
            raise problems.error()
        if read := read_row(row, units, problems):
            sound.append(read)
    return sound


def _with_partners(rows: list[ReadRow], problems: Problems) -> list[Entry]:
    """Splits cells that name several partners, and turns 'formed from' into 'becomes'."""
    entries = [row.entry for row in rows]
    if not any(row.entry.becomes or row.entry.meets or row.formed_from for row in rows):
        return entries
    known: dict[str, list[int]] = defaultdict(list)
    for index, entry in enumerate(entries):
        for name in names_of([entry]):
            known[name].append(index)
    for index, entry in enumerate(entries):
        if entry.becomes or entry.meets:
            becomes, meets = _names(entry.becomes, known), _names(entry.meets, known)
            entries[index] = replace(entry, becomes=becomes, meets=meets)
    if not problems:
        _check_names(rows, entries, known, problems)
    for row in rows:
        for name in _names((row.formed_from,), known):
            for index in known.get(packed(name), ()):
                earlier = entries[index]
                is_said = names_of([row.entry]).intersection(map(packed, earlier.becomes))
                if not is_said and rows[index] is not row:
                    entries[index] = replace(earlier, becomes=(*earlier.becomes, row.entry.name))
    return entries


def _check_names(
    rows: list[ReadRow], entries: list[Entry], known: Container[str], problems: Problems
) -> None:
    """Those partners that would be lost, or reported once for each run of an interval."""
    runs = names_of(run for row in rows if row.interval for run in runs_of(row.entry, row.interval))
    for row, entry in zip(rows, entries, strict=True):
        followed = entry.becomes + entry.meets if row.interval and row.interval.runs > 1 else ()
        others = [name for name in followed if packed(name) not in runs]
        for name in (*others, *_names((row.formed_from,), known)):
            if packed(name) not in known:
                remedy = suggest(name, (other.name for other in entries if other is not entry))
                problems.add(entry.place, f"there is no row named {quoted(name)}", remedy)


def _names(cells: tuple[str, ...], known: Container[str]) -> tuple[str, ...]:
    """A name that itself holds a comma or a slash is not split."""
    names = list(filter(None, cells))
    for separator in (";", ",", r"[+/&]| und | and ") if names else ():
        split = ([name] if packed(name) in known else re.split(separator, name) for name in names)
        names = [part.strip() for parts in split for part in parts if part.strip()]
    return tuple(dict.fromkeys(names))


def _idle_rows(rows: list[ReadRow]) -> Iterator[Notice]:
    for entry, interval, _ in rows:
        if not entry.days.rules:
            words = f"{entry.name} runs on no day", f"{entry.name} verkehrt an keinem Tag"
            yield Notice(entry.name, *words, entry.place)
        if interval and interval.runs == 1:
            english = f"the interval of {entry.name} ends before its second run"
            german = f"Der Takt von {entry.name} endet vor der zweiten Fahrt"
            yield Notice(entry.name, english, german, entry.place)
