from pathlib import Path
from typing import Annotated

import typer

from bahnhofsplan.cli.options import AsJson
from bahnhofsplan.cli.terminal import print_json


def command(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="Where to write.")] = Path(),
    name: Annotated[
        str | None, typer.Option("--name", metavar="NAME", help="Default: the folder's name.")
    ] = None,
    depth: Annotated[
        str,
        typer.Option(
            metavar="layout|table|measured",
            help="What you have: a track layout, an interlocking table or blocking times.",
        ),
    ] = "layout",
    form: Annotated[
        str, typer.Option(metavar="csv|xlsx|yaml", help="The timetable's file type.")
    ] = "csv",
    example: Annotated[
        str | None, typer.Option(metavar="NAME", help="Copy this example instead, such as behr.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Write a commented starter station."""
    from bahnhofsplan.api.starting import copy_example, init_station

    if example:
        written = copy_example(example, folder)
    else:
        written = init_station(folder, name=name, depth=depth, form=form)
    if as_json:
        print_json({"files": [str(file) for file in written]})
        return
    for file in written:
        print(f"Wrote {file}")
    stations = [file.parent for file in written if file.name == "station.yaml"]
    if stations:
        station = stations[0]
        shown = f'"{station}"' if " " in str(station) else station
        print(f"Edit it, then run: bahnhofsplan check {shown}")
