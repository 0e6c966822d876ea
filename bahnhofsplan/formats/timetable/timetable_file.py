"""Reading a timetable from CSV, TSV, xlsx or YAML."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from bahnhofsplan.core.errors import Notice, Place, Problems, refuse
from bahnhofsplan.formats.io.encoding import read_text
from bahnhofsplan.formats.io.size_limits import (
    MAX_FAULTS,
    MAX_ROWS,
    MAX_TABLE_BYTES,
    read_bytes,
    unreadable,
)
from bahnhofsplan.formats.tables.table_reader import parse_table
from bahnhofsplan.formats.timetable.row_cells import RowWithUnits
from bahnhofsplan.formats.timetable.row_partners import with_partners
from bahnhofsplan.formats.timetable.timetable_columns import TIMETABLE
from bahnhofsplan.formats.timetable.timetable_row import ReadRow, read_row
from bahnhofsplan.timetable.entries import Timetable
from bahnhofsplan.timetable.regular_services import written_out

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
            timetables = [path for path in files if _is_named(path, stem, suffixes)]
            if len(timetables) > 1:
                cause = "there are several timetables: " + ", ".join(
                    path.name for path in timetables
                )
                raise refuse(Place(str(folder)), cause, "keep one, or name one with -t")
            if timetables:
                return timetables[0]
    return None


def _is_named(path: Path, stem: str, suffixes: tuple[str, ...]) -> bool:
    # Windows hides endings, so 'timetable.csv' is often saved as 'timetable.csv.txt'.
    stems = [stem + hidden for hidden in ("", *_SUFFIXES)]
    return path.stem.casefold() in stems and path.suffix.casefold() in suffixes


def read_timetable(path: Path, problems: Problems | None = None) -> Timetable:
    """All faults of the file are raised together.

    With `problems`, the faults of single rows are added there and the sound rows returned, so
    that the caller can check them against the station in the same run.
    """
    return parse_timetable(read_bytes(path, MAX_TABLE_BYTES), str(path), problems)


def is_yaml(file: str) -> bool:
    """Whether a file's name says that it is YAML."""
    return file.casefold().removesuffix(".txt").endswith(YAML_SUFFIXES)


def parse_timetable(data: bytes, file: str, problems: Problems | None = None) -> Timetable:
    """As `read_timetable`, from a file's content and name."""
    faults = Problems()
    rows, notices = _rows(data, file, faults)
    return timetable_of(rows, notices, file, faults, problems)


def timetable_of(
    typed_rows: list[RowWithUnits],
    notices: list[Notice],
    file: str,
    faults: Problems,
    problems: Problems | None,
) -> Timetable:
    """From rows with their units. `faults` holds those that were met in getting them."""
    rows = _sound_rows(typed_rows, faults)
    if sum(row.runs for row in rows) > MAX_ROWS:
        cause = f"with its intervals the timetable passes the limit of {MAX_ROWS} rows"
        faults.add(Place(file), cause, "check the intervals")
        raise faults.error()
    linked = with_partners(rows, faults)
    repetitions = [row.repetition for row in rows]
    entries = written_out(list(zip(linked, repetitions, strict=True)))
    if faults:
        if problems is None:
            raise faults.error()
        problems.extend(faults.error().problems)
        # A partner may be among the faulty rows, and must not be reported as unknown.
        entries = [replace(entry, becomes=(), meets=()) for entry in entries]
    return Timetable(tuple(entries), file, (*notices, *_idle_rows(rows)))


def _rows(data: bytes, file: str, problems: Problems) -> tuple[list[RowWithUnits], list[Notice]]:
    if is_yaml(file):
        from bahnhofsplan.formats.timetable.timetable_yaml import yaml_rows
        from bahnhofsplan.formats.yaml.yaml_document import loads_yaml

        return yaml_rows(loads_yaml(read_text(data, file), file, problems), problems), []
    table = parse_table(data, file, TIMETABLE, problems)
    units = {key: column.unit for key, column in table.columns.items() if column.unit}
    return [(row, units) for row in table.rows], table.notices


def _sound_rows(rows: list[RowWithUnits], problems: Problems) -> list[ReadRow]:
    sound = []
    for row, units in rows:
        if len(problems) >= MAX_FAULTS:
            cause = f"after {MAX_FAULTS} faults, the rest of the file is not checked"
            problems.add(row.place, cause, "correct these first")
            raise problems.error()
        if read := read_row(row, units, problems):
            sound.append(read)
    return sound


def _idle_rows(rows: list[ReadRow]) -> Iterator[Notice]:
    for entry, repetition, _ in rows:
        if not entry.days.rules:
            english = f"{entry.name} runs on no day"
            german = f"{entry.name} verkehrt an keinem Tag"
            yield Notice(entry.name, english, german, entry.place)
        if repetition and repetition.runs == 1:
            english = f"the interval of {entry.name} ends before its second run"
            german = f"Der Takt von {entry.name} endet vor der zweiten Fahrt"
            yield Notice(entry.name, english, german, entry.place)
