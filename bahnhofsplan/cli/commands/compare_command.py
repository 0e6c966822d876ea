from pathlib import Path
from typing import Annotated

import typer

from bahnhofsplan.cli.options import (
    AsJson,
    Buffer,
    Day,
    EntryDelays,
    From,
    Language,
    Mix,
    NoSpread,
    Output,
    Paper,
    Punctual,
    Runs,
    Seed,
    TimetableFile,
    To,
    Workers,
    delay_options,
)
from bahnhofsplan.cli.study_output import present, progress_bar


def command(
    stations: Annotated[
        list[Path],
        typer.Argument(
            metavar="STATION...", help="The variants; each is measured against the first."
        ),
    ],
    start: From = None,
    end: To = None,
    day: Day = None,
    timetable: TimetableFile = None,
    mix: Mix = None,
    buffer: Buffer = None,
    keep_tracks: Annotated[
        bool,
        typer.Option("--keep-tracks", help="A train whose track is closed or gone has no path."),
    ] = False,
    runs: Runs = 1000,
    seed: Seed = 1,
    entry_delays: EntryDelays = None,
    no_spread: NoSpread = False,
    punctual: Punctual = "3 min",
    workers: Workers = None,
    output: Output = None,
    language: Language = "de",
    paper: Paper = None,
    as_json: AsJson = False,
) -> None:
    """Run one timetable on several variants of a station, and say which is better and why."""
    from bahnhofsplan.api.comparing import compare_variants

    options = delay_options(runs, seed, entry_delays, no_spread, punctual, workers)
    with progress_bar(runs * len(stations)) as progress:
        study = compare_variants(
            stations,
            timetable,
            start=start,
            end=end,
            day=day,
            mix=mix or (),
            buffer=buffer,
            keep_tracks=keep_tracks,
            options=options,
            progress=progress,
        )
    present(study, as_json, output, language, paper)
