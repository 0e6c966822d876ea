from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from bahnhofsplan.cli.options import (
    AsJson,
    Destination,
    Engine,
    Language,
    Length,
    Origin,
    StationFolder,
    TimetableFile,
    Via,
    Wagons,
    text_option,
)
from bahnhofsplan.cli.terminal import print_json, print_table

if TYPE_CHECKING:
    from bahnhofsplan.sheets.drawing.theme import Theme
    from bahnhofsplan.shunting.shunting_list import ShuntingList


def command(
    station: StationFolder,
    job: Annotated[
        str | None, text_option("--job", "ID", "By default, every job.", "--process")
    ] = None,
    row: Annotated[
        str | None, text_option("--row", "NAME", "A timetable row, with its time and waits.")
    ] = None,
    origin: Origin = None,
    destination: Destination = None,
    via: Via = None,
    wagons: Wagons = None,
    engine: Engine = None,
    length: Length = None,
    way: Annotated[
        int | None, text_option("--way", "N", "Another of its ways than the best.")
    ] = None,
    at: Annotated[str | None, text_option("--at", "HH:MM", "Its start, for clock times.")] = None,
    output: Annotated[
        Path | None, text_option("--output", "FILE", "A .pdf, .svg or .csv, or a folder.", "-o")
    ] = None,
    language: Language = "de",
    timetable: TimetableFile = None,
    as_json: AsJson = False,
) -> None:
    """Write the shunting list of a job or a move: its legs, times and cost."""
    from bahnhofsplan.api import shunting_lists as shunting
    from bahnhofsplan.api.loading import load_plan
    from bahnhofsplan.api.reports import sheet_theme

    plan = load_plan(station, timetable)
    lists = shunting.shunting_lists(
        plan, job, row=row, origin=origin, destination=destination, via=via, wagons=wagons,
        engine=engine, length=length, way=way, at=at,
    )  # fmt: skip
    files = shunting.write_shunting_lists(plan, lists, output, language=language) if output else []
    if as_json:
        print_json(shunting.shunting_report(plan, lists) | {"files": list(map(str, files))})
        return
    theme = sheet_theme(plan, "en")
    for shunting_list in lists:
        _print(shunting_list, theme)
    for file in files:
        print(f"Wrote {file}")


def _print(shunting_list: "ShuntingList", theme: "Theme") -> None:
    from bahnhofsplan.sheets.staff import shunting_sheet as sheet

    others = f" ({shunting_list.ways} ways; see --way)" if shunting_list.ways > 1 else ""
    print(f"{sheet.list_title(shunting_list)}\n{sheet.summary(shunting_list, theme)}{others}\n")
    parts = (
        (sheet.list_table, shunting_list.lines),
        (sheet.cut_table, shunting_list.cuts),
        (sheet.cost_table, shunting_list.costs),
    )
    for table, content in parts:
        if not content:
            continue
        columns, rows = table(shunting_list, theme)
        print_table([column.heading for column in columns], rows)
        print()
