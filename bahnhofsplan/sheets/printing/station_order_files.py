"""The Bahnhofsfahrordnung as CSV and as a workbook."""

from bahnhofsplan.formats.tables.table_writer import csv_bytes, xlsx_bytes
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.sheets.drawing.sheet import Heading, joined
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.phrases import days_shown
from bahnhofsplan.sheets.selection import Selection
from bahnhofsplan.sheets.staff.station_order import order_headings, order_lines


def station_order_files(
    plan: Plan, theme: Theme, heading: Heading, selection: Selection
) -> dict[str, bytes]:
    """The contents by file name. A German Excel expects semicolons."""
    table = [order_headings(theme), *order_lines(plan, theme, selection)]
    title = theme.word("station_order.title")
    days = days_shown(plan.calendar, theme, selection)
    subject = joined(heading.station, heading.variant, heading.validity, selection.district, days)
    about = [[joined(title, subject)], [theme.word("station_order.note")]]
    separator = ";" if theme.word("frame.decimal_sign") == "," else ","
    return {
        "station-order.csv": csv_bytes(table, separator=separator, bom=True),
        "station-order.xlsx": xlsx_bytes([*about, *table], title=title, heading_row=len(about) + 1),
    }
