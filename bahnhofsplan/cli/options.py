"""Arguments that several commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from bahnhofsplan.api.delay_study import DelayOptions


def text_option(flag: str, metavar: str, help_text: str, *more: str) -> typer.models.OptionInfo:
    """An option with a value. `more` are further flags for it."""
    option: typer.models.OptionInfo = typer.Option(flag, *more, metavar=metavar, help=help_text)
    return option


StationFolder = Annotated[
    Path, typer.Argument(metavar="STATION", help="Folder with station.yaml and a timetable.")
]
TimetableFile = Annotated[
    Path | None, typer.Option("--timetable", "-t", metavar="FILE", help="Use this timetable.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
From = Annotated[str | None, typer.Option("--from", metavar="HH:MM", help="Start of the period.")]
To = Annotated[str | None, typer.Option("--to", metavar="HH:MM", help="End of the period.")]
Day = Annotated[
    str | None, typer.Option("--day", metavar="DAY", help="Only this weekday or date, e.g. Mo.")
]
Language = Annotated[str, typer.Option("--lang", metavar="de|en", help="Language of the sheets.")]
Paper = Annotated[str | None, typer.Option("--paper", metavar="A4|A3", help="Page size.")]

# A shunting move.
Origin = Annotated[str | None, text_option("--origin", "TRACK", "Where the move starts.")]
Destination = Annotated[str | None, text_option("--destination", "TRACK", "Where the move ends.")]
Via = Annotated[str | None, text_option("--via", "TRACK", "A track on which it is to stop.")]
Wagons = Annotated[int | None, text_option("--wagons", "N", "Wagons on the engine at the start.")]
Engine = Annotated[str | None, text_option("--engine", "KIND", "The engine's train kind.")]
Length = Annotated[float | None, text_option("--length", "METRES", "Of the whole rake or train.")]

# The studies.
Output = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="DIR", help="Draw the sheets there, or into one .pdf."),
]
Mix = Annotated[
    list[str] | None,
    typer.Option(
        metavar="LIST",
        help="Fill the gaps with more of these processes, jobs or trains: '8a=2,RE 1'. "
        "'usual' takes the commonest trains.",
    ),
]
Buffer = Annotated[
    str | None, typer.Option(metavar="TIME", help="What each added move keeps from all others.")
]
Runs = Annotated[int, typer.Option(metavar="N", help="Random days to play.")]
Seed = Annotated[int, typer.Option(metavar="N", help="The same seed gives the same result.")]
EntryDelays = Annotated[
    list[str] | None,
    typer.Option(
        "--entry-delay",
        metavar="DELAY",
        help="'30% 3min' (the default), '0-12min' or 'none'; for a train or category: "
        "'ICE=50% 6min'. May be repeated.",
    ),
]
NoSpread = Annotated[
    bool, typer.Option("--no-spread", help="Keep the time elements at their mean.")
]
Punctual = Annotated[str, typer.Option(metavar="TIME", help="The most delay of a punctual train.")]
Workers = Annotated[int | None, typer.Option(metavar="N", help="Processes; default: all cores.")]


def delay_options(
    runs: int,
    seed: int,
    entry_delays: list[str] | None,
    no_spread: bool,
    punctual: str,
    workers: int | None,
) -> "DelayOptions":
    """What `delays` and `compare` make of the options above."""
    from bahnhofsplan.api.delay_study import DelayOptions

    return DelayOptions(
        runs=runs,
        seed=seed,
        entry_delays=entry_delays or (),
        spread=not no_spread,
        punctual=punctual,
        workers=workers,
    )
