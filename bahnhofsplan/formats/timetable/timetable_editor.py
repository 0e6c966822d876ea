"""Adding a row to a user's timetable, and leaving all else in the file as it is."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from bahnhofsplan.core.errors import InputError, Place, Problems, refuse
from bahnhofsplan.formats.io.encoding import LINE_END, decode
from bahnhofsplan.formats.io.output import write_file
from bahnhofsplan.formats.io.size_limits import MAX_TABLE_BYTES, read_bytes
from bahnhofsplan.formats.tables.table_reader import Table, parse_table, repeats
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
    data, file = read_bytes(path, MAX_TABLE_BYTES), str(path)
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
    rows, suffix = timetable_rows([entry]), path.suffix.casefold()
    return (
        xlsx_bytes(rows) if suffix == ".xlsx" else csv_text(rows, "\t" if suffix == ".tsv" else ",")
    )


def _edits(data: bytes, file: str, entry: Entry) -> Iterator[bytes]:
    """Versions of the file with the row, the one with the fewest new columns first."""
    if is_yaml(file):
        text = _FileLines(data, file)
        text.lines = with_list_item(text.lines, _section(entry), flow_yaml(entry_cells(entry)))
        yield text.encoded()
        return
    table = parse_table(data, file, TIMETABLE, Problems())
    is_german = any(
        column.heading.casefold() == COLUMNS[key].german.casefold() != key
        for key, column in table.columns.items()
    )
    cells = entry_cells(entry, "de" if is_german else "en")
    for version in (_in_present_columns(cells, table), cells):
        headings = {key: COLUMNS[key].german if is_german else key for key in version}
        yield _with_row(data, table, version, headings)


def _in_present_columns(cells: Mapping[str, str], table: Table) -> dict[str, str]:
    """Uses a 'Zug' column for the name, and leaves out what the name tells."""
    kept = {k: v for k, v in cells.items() if k in table.columns or k not in ("number", "category")}
    if "name" not in table.columns and "train" in table.columns:
        kept["train"] = kept.pop("name")
    return kept


def _with_row(
    data: bytes, table: Table, cells: Mapping[str, str], headings: Mapping[str, str]
) -> bytes:
    grid, heading = table.grid, table.heading_line
    body = [line for line in grid.lines if line.number >= heading.number]
    width = max(len(line.cells) for line in (heading, *(body if grid.sheet else ())))
    new_keys = [key for key in cells if key not in table.columns]
    positions = {key: column.position for key, column in table.columns.items()}
    positions |= {key: width + index for index, key in enumerate(new_keys)}
    row = {positions[key]: cell for key, cell in cells.items()}
    added = {positions[key]: headings[key] for key in new_keys}
    heading_numbers = {heading.number} | {line.number for line in body if repeats(line, heading)}
    if grid.sheet:
        changes = dict.fromkeys(sorted(heading_numbers) if added else (), added)
        return with_cells(data, grid.part, changes | {body[-1].number + 1: row})
    text = _FileLines(data, grid.file)
    columns = range(width + len(new_keys))
    for line in body if added else ():
        new = added if line.number in heading_numbers else {}
        text.lines[line.last_number - 1] += "".join(
            grid.separator + new.get(position, "") for position in columns[len(line.cells) :]
        )
    text.lines.append(csv_text([[row.get(position) for position in columns]], grid.separator, ""))
    return text.encoded()


class _FileLines:
    """A file's lines, to be put together again in its encoding and with its line ends."""

    def __init__(self, data: bytes, file: str) -> None:
        self.file = file
        text, self.encoding, self.mark = decode(data, file)
        self.line_end = found[0] if (found := LINE_END.search(text)) else "\n"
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
