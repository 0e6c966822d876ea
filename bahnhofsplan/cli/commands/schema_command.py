from pathlib import Path
from typing import Annotated

import typer

from bahnhofsplan.cli.options import AsJson
from bahnhofsplan.cli.terminal import print_json


def command(
    name: Annotated[
        str | None,
        typer.Argument(
            metavar="NAME",
            help="station, variant, timetable, shunting, trains, path, page, time-elements, chains "
            "or standing-times.",
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", help="Write there; with no NAME, all."),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Write JSON Schemas, with which editors complete and check the YAML files.

    Without -o it prints one, by default the station's.
    """
    from bahnhofsplan.api.starting import json_schema, write_schemas

    if output is None:
        print_json(json_schema(name or "station"))
        return
    written = write_schemas(output, name) if name else write_schemas(output)
    if as_json:
        print_json({"files": [str(file) for file in written]})
        return
    for file in written:
        print(f"Wrote {file}")
