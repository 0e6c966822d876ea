import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bahnhofsplan.cli.options import (
    AsJson,
    Day,
    From,
    Language,
    Paper,
    StationFolder,
    TimetableFile,
    To,
)
from bahnhofsplan.cli.terminal import counted, print_errors, print_json, print_warnings
from bahnhofsplan.core.errors import InputError, Place

if TYPE_CHECKING:
    from bahnhofsplan.api.printing import Printed
    from bahnhofsplan.plan.plan import Plan

_SHEETS = (
    "contents, plan, conflicts, occupation, order, tracks, interlocking, duties, pictures, charts"
)
_MANY = 500  # movements; their sheets take some seconds


def command(
    station: StationFolder,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="Folder to write, or one .pdf.")
    ] = Path("out"),
    timetable: TimetableFile = None,
    sheets: Annotated[
        list[str] | None, typer.Option(metavar="LIST", help=f"Only these of: {_SHEETS}.")
    ] = None,
    start: From = None,
    end: To = None,
    day: Day = None,
    district: Annotated[
        str | None, typer.Option(metavar="NAME", help="Only this district.")
    ] = None,
    process: Annotated[
        list[str] | None,
        typer.Option(metavar="LIST", help="Pictures and charts of these processes or columns."),
    ] = None,
    paper: Paper = None,
    orientation: Annotated[
        str | None, typer.Option(metavar="portrait|landscape", help="Default: what suits a sheet.")
    ] = None,
    scale: Annotated[
        str | None, typer.Option(metavar="MIN", help="Minutes to the centimetre; default 2.5.")
    ] = None,
    language: Language = "de",
    templates: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Folder with your own templates.")
    ] = None,
    watch: Annotated[bool, typer.Option("--watch", help="Redraw when a file is saved.")] = False,
    as_json: AsJson = False,
) -> None:
    """Draw the sheets as plan.pdf, SVG files and index.html. Conflicts are drawn and counted."""
    from bahnhofsplan.api.loading import load_plan
    from bahnhofsplan.api.printing import PrintOptions, write_plan
    from bahnhofsplan.formats.io.values import parse_number

    options = PrintOptions(
        sheets=sheets or (),
        start=start,
        end=end,
        day=day,
        district=district,
        processes=process or (),
        paper=paper,
        orientation=orientation,
        minutes_per_cm=None if scale is None else parse_number(scale, Place("--scale")),
        language=language,
        templates=templates,
    )

    def draw() -> tuple[Path, ...]:
        plan = load_plan(station, timetable)
        if plan.placed > _MANY and not as_json:
            print(f"drawing the sheets for {plan.placed} movements ...", file=sys.stderr)
        printed = write_plan(plan, output, options)
        if as_json:
            print_json(_report(plan, printed))
        else:
            _print(plan, printed)
        return printed.files

    if watch:
        with suppress(KeyboardInterrupt):
            _watch(draw, station, timetable, templates)
    else:
        draw()


def _report(plan: "Plan", printed: "Printed") -> dict[str, object]:
    return {
        "files": [path.as_posix() for path in printed.files],
        "pages": printed.pages,
        "trains": plan.placed,
        "conflicts": printed.conflicts,
        "unplaced": [
            {"name": row.entry.name, "reason": row.reason.english} for row in plan.unplaced
        ],
    }


def _print(plan: "Plan", printed: "Printed") -> None:
    print_warnings([*plan.warnings, *printed.warnings])
    for row in plan.unplaced:
        print(f"not placed: {row.entry.name}: {row.reason.english}")
    summary = [f"{counted(plan.placed, 'movement')} placed"]
    if plan.unplaced:
        summary.append(f"{len(plan.unplaced)} not placed")
    summary.append(counted(printed.conflicts, "conflict"))
    if elsewhere := len(plan.conflicts) - printed.conflicts:
        summary.append(f"{elsewhere} more outside the selection")
    print(f"{plan.station.name}: {', '.join(summary)}")
    print(f"wrote {printed.files[0]} ({counted(printed.pages, 'page')})", flush=True)


def _watch(
    draw: Callable[[], tuple[Path, ...]],
    station: Path,
    timetable: Path | None,
    templates: Path | None,
) -> None:
    from bahnhofsplan.formats.io.watching import snapshot, wait_for_change
    from bahnhofsplan.formats.sources.station_source import FolderSource

    source = FolderSource(station)
    places = [source.path.parent]
    if timetable:
        places.append(timetable)
    if templates:
        places += [templates, *templates.glob("**/")]
    while True:
        with suppress(InputError):  # a variant's base or a table of routes lies elsewhere
            more = [*source.folders(), *sorted(source.input_files())]
            places = list(dict.fromkeys([*places, *more]))
        before = snapshot(places)
        written: tuple[Path, ...] = ()
        try:
            written = draw()
        except InputError as error:  # the next save may mend it
            print_errors(error)
        print("watching for changes; Ctrl-C ends", file=sys.stderr, flush=True)
        wait_for_change(places, before, written)
