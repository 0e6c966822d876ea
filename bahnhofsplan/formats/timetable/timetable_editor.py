"""Adding a row to a user's timetable, and leaving all else in the file as it is."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from bahnhofsplan.core.errors import InputError, Place, Problems, refuse
from bahnhofsplan.formats.io.encoding import LINE_END, decode
from bahnhofsplan.formats.io.output import write_file
from bahnhofsplan.formats.io.size_limits import MAX_TABLE_BYTES, read_bytes
from bahnhofsplan.formats.tables.table_reader import Table, parse_table, repeats, table_width
from bahnhofsplan.formats.tables.table_writer import csv_text, xlsx_bytes
from bahnhofsplan.formats.tables.workbook_editor import with_cells
from bahnhofsplan.formats.timetable.timetable_columns import COLUMNS, TIMETABLE
from bahnhofsplan.formats.timetable.timetable_file import is_yaml, parse_timetable
from bahnhofsplan.formats.timetable.timetable_writer import entry_cells, timetable_rows
from bahnhofsplan.formats.yaml.yaml_editor import with_list_item
from bahnhofsplan.formats.yaml.yaml_writer import dump_yaml, flow_yaml
from bahnhofsplan.timetable.entries import Entry


def add_entry(path: Path, entry: Entry) -> None:
    """Appends the row, and any column that it needs. A missing file is created.

    The file is replaced only if it then reads as the old rows and the new one.
    """
    if not path.exists():
        write_file(path, _new_file(path, entry))
        return
    data = read_bytes(path, MAX_TABLE_BYTES)
    file = str(path)
    expected = _contents([*parse_timetable(data, file).entries, entry])
    for edited in _edits(data, file, entry):
        if _reads_as(edited, file, expected):
            write_file(path, edited)
            return
    row = ", ".join(f"{key} {cell}" for key, cell in entry_cells(entry).items())
    raise refuse(Place(file), "the row cannot be added to this file", f"type it in: {row}")


def _reads_as(data: bytes, file: str, expected: Counter[object]) -> bool:
    try:
        return _contents(parse_timetable(data, file).entries) == expected
    except InputError:
        return False


def _contents(entries: Sequence[Entry]) -> Counter[object]:
    return Counter(tuple(entry_cells(entry).items()) for entry in entries)


def _section(entry: Entry) -> str:
    return "trains" if entry.is_train else "movements"


def _new_file(path: Path, entry: Entry) -> bytes | str:
    if is_yaml(path.name):
        return dump_yaml({"format": 1, _section(entry): [entry_cells(entry)]})
    rows = timetable_rows([entry])
    suffix = path.suffix.casefold()
    if suffix == ".xlsx":
        return xlsx_bytes(rows)
    return csv_text(rows, "\t" if suffix == ".tsv" else ",")


def _edits(data: bytes, file: str, entry: Entry) -> Iterator[bytes]:
    """Versions of the file with the row, the one with the fewest new columns first."""
    if is_yaml(file):
        text = _FileLines(data, file)
        text.lines = with_list_item(text.lines, _section(entry), flow_yaml(entry_cells(entry)))
        yield text.encoded()
        return
    table = parse_table(data, file, TIMETABLE, Problems())
    is_german = _has_german_heading(table)
    cells = entry_cells(entry, "de" if is_german else "en")
    for version in (_in_present_columns(cells, table), cells):
        headings = {key: COLUMNS[key].german if is_german else key for key in version}
        yield _with_row(data, table, version, headings)


def _has_german_heading(table: Table) -> bool:
    for key, column in table.columns.items():
        german = COLUMNS[key].german.casefold()
        if column.heading.casefold() == german and german != key:
            return True
    return False


def _in_present_columns(cells: Mapping[str, str], table: Table) -> dict[str, str]:
    """Uses a 'Zug' column for the name, and leaves out what the name tells."""
    kept = dict(cells)
    for key in ("number", "category"):
        if key not in table.columns:
            kept.pop(key, None)
    if "name" not in table.columns and "train" in table.columns:
        kept["train"] = kept.pop("name")
    return kept


def _with_row(
    data: bytes, table: Table, cells: Mapping[str, str], headings: Mapping[str, str]
) -> bytes:
    """The file with the cells as its last row, and with new columns at the right where needed."""
    grid = table.grid
    heading = table.heading_line
    lines = [line for line in grid.lines if line.number >= heading.number]
    width = table_width(grid, heading, lines)
    row = {}  # these two by position
    new_headings = {}
    for key, cell in cells.items():
        if key in table.columns:
            row[table.columns[key].position] = cell
        else:
            row[width] = cell
            new_headings[width] = headings[key]
            width += 1
    additions: dict[int, Mapping[int, str]] = {}  # by line number
    for line in lines:
        if new_headings and (line.number == heading.number or repeats(line, heading)):
            additions[line.number] = new_headings
    if grid.sheet:
        return with_cells(data, grid.part, additions | {lines[-1].number + 1: row})

    text = _FileLines(data, grid.file)
    if new_headings:
        for line in lines:
            added = additions.get(line.number, {})
            for position in range(len(line.cells), width):
                text.lines[line.last_number - 1] += grid.separator + added.get(position, "")
    last_row = [row.get(position) for position in range(width)]
    text.lines.append(csv_text([last_row], grid.separator, ""))
    return text.encoded()


class _FileLines:
    """A file's lines, to be put together again in its encoding and with its line ends."""

    def __init__(self, data: bytes, file: str) -> None:
        self.file = file
        text, self.encoding, self.mark = decode(data, file)
        first_end = LINE_END.search(text)
        self.line_end = first_end[0] if first_end else "\n"
        self.lines = LINE_END.split(text)
        if not self.lines[-1]:
            self.lines.pop()

    def encoded(self) -> bytes:
        text = "".join(line + self.line_end for line in self.lines)
        try:
            return self.mark + text.encode(self.encoding)
        except UnicodeEncodeError as error:
            cause = f"the file's encoding ({self.encoding}) has no {text[error.start]!r}"
            raise refuse(Place(self.file), cause, "save it as UTF-8 first") from None
