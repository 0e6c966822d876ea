from pathlib import Path
from typing import Annotated

import typer

from bahnhofsplan.cli.options import AsJson, Language, Output, Paper
from bahnhofsplan.cli.study_output import present


def command(
    slow: Annotated[
        str, typer.Argument(metavar="SLOW", help="A train kind or a file, as for run.")
    ],
    fast: Annotated[str, typer.Argument(metavar="FAST", help="The train that overtakes it.")],
    line: Annotated[
        Path, typer.Argument(metavar="PATH", help="The line, from exit signal to exit signal.")
    ],
    post: Annotated[
        list[str] | None,
        typer.Option(
            metavar="AT", help="A block signal: metres or a point's name. May be repeated."
        ),
    ] = None,
    best_posts: Annotated[
        int | None, typer.Option(metavar="N", help="Find the best places for so many block posts.")
    ] = None,
    entry_signal: Annotated[
        str | None, typer.Option(metavar="AT", help="Default: 900 m before the end.")
    ] = None,
    clearing_point: Annotated[
        str | None, typer.Option(metavar="AT", help="Default: 300 m behind the entry signal.")
    ] = None,
    interlocking: Annotated[
        str, typer.Option(metavar="KIND", help="mechanical, electric, relay or electronic.")
    ] = "electronic",
    bundle: Annotated[
        int, typer.Option(metavar="N", help="Fast trains that pass in one stop.")
    ] = 1,
    slow_passes: Annotated[
        bool,
        typer.Option("--slow-passes", help="The slow train does not stop at the first station."),
    ] = False,
    output: Output = None,
    language: Language = "de",
    paper: Paper = None,
    as_json: AsJson = False,
) -> None:
    """Find lead times, the stay in a loop, the best block posts and the distance between loops."""
    from bahnhofsplan.api.open_line_study import study_overtaking

    study = study_overtaking(
        slow,
        fast,
        line,
        posts=post or (),
        best_posts=best_posts,
        entry_signal=entry_signal,
        clearing_point=clearing_point,
        interlocking=interlocking,
        bundle=bundle,
        slow_passes=slow_passes,
    )
    present(study, as_json, output, language, paper)
