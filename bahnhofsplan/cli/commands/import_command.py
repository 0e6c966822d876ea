from pathlib import Path
from typing import Annotated

import typer

from bahnhofsplan.cli.options import AsJson
from bahnhofsplan.cli.terminal import print_json


def command(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE...", help="OpenStreetMap, railML, RailJSON, IRIS or GTFS."),
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="The station folder to write.")
    ],
    station: Annotated[
        str | None, typer.Option("--station", metavar="NAME", help="Which station to take.")
    ] = None,
    all_modes: Annotated[
        bool, typer.Option("--all-modes", help="Take trams, metros and buses too.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Make a station folder from a layout, a timetable, or both."""
    from dataclasses import asdict

    from bahnhofsplan.api.importing import import_files

    imported = import_files(files, output, station, all_modes=all_modes)
    if as_json:
        print_json(asdict(imported) | {"files": [str(file) for file in imported.files]})
        return
    for sentence in imported.took:
        print(sentence)
    print(f"Wrote {', '.join(str(file) for file in imported.files)}.")
    print(
        f"Read {imported.files[-1].name} before you rely on the plan: it lists what was assumed "
        f"({len(imported.assumed)}) and left out ({len(imported.left_out)})."
    )
