"""Shunting lists as a table for a spreadsheet, and as sheets."""

from collections.abc import Sequence
from pathlib import Path

from bahnhofsplan.formats.io.output import write_file
from bahnhofsplan.formats.tables.table_writer import csv_bytes
from bahnhofsplan.sheets.drawing.sheet import Sheet
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.printing.sheet_writer import write_sheets
from bahnhofsplan.sheets.staff.shunting_sheet import list_table, shunting_sheets
from bahnhofsplan.shunting.shunting_list import ShuntingList
from bahnhofsplan.station.station import Station

_STEM = "shunting"


def write_shunting_files(
    station: Station, lists: Sequence[ShuntingList], theme: Theme, target: Path, inputs: list[Path]
) -> list[Path]:
    """The target is a .csv, .pdf or .svg file, or a folder for all three."""
    table = _csv(lists, theme)
    if target.suffix.lower() == ".csv":
        write_file(target, table, inputs=inputs)
        return [target]
    sheets: list[Sheet] = []
    for number, shunting_list in enumerate(lists, 1):
        stem = _STEM if len(lists) == 1 else f"{_STEM}-{number}"
        sheets += shunting_sheets(station, shunting_list, theme, stem)
    return write_sheets(sheets, target, _STEM, extra={f"{_STEM}.csv": table}, inputs=inputs)


def _csv(lists: Sequence[ShuntingList], theme: Theme) -> bytes:
    """As the spreadsheets of the language expect it."""
    columns, _ = list_table(lists[0], theme)
    rows = [[theme.word("shunting.job"), *(column.heading for column in columns)]]
    for shunting_list in lists:
        _, lines = list_table(shunting_list, theme)
        rows += [[shunting_list.name, *cells] for cells in lines]
    return csv_bytes(rows, separator=theme.pick(",", ";"), bom=True)
