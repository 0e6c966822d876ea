from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from bahnhofsplan.cli.options import AsJson
from bahnhofsplan.cli.terminal import print_json


def command(
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE.md", help="Write the page there.")
    ] = None,
    data: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Folder with the files of TrainRuns.jl.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Recompute published figures and set both side by side. To check a station, use 'check'."""
    from bahnhofsplan.api import validating as validation

    comparisons = validation.compare_with_publications(data)
    agree = all(comparison.agrees for comparison in comparisons)
    if output:
        validation.write_validation_page(comparisons, output)
    if as_json:
        print_json({"agree": agree, "comparisons": list(map(asdict, comparisons))})
    else:
        print(f"Wrote {output}" if output else validation.validation_page(comparisons).rstrip())
    if not agree:
        raise typer.Exit(1)
