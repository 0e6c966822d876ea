"""The options that the commands of the studies share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from bahnhofsplan.api.delay_study import DelayOptions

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
    from bahnhofsplan.api.delay_study import DelayOptions

    return DelayOptions(
        runs=runs,
        seed=seed,
        entry_delays=entry_delays or (),
        spread=not no_spread,
        punctual=punctual,
        workers=workers,
    )
