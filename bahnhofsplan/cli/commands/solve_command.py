import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bahnhofsplan.cli.options import AsJson, Language, StationFolder, TimetableFile
from bahnhofsplan.cli.terminal import counted, print_json, print_warnings
from bahnhofsplan.core.clock import SECOND, format_duration, format_short_clock
from bahnhofsplan.core.errors import Place, refuse

if TYPE_CHECKING:
    from bahnhofsplan.solver.solution import Listener, Progress, Solution

_CULPRITS_SHOWN = 20


def _seconds(name: str, text: str) -> object:
    return typer.Option(name, metavar="SECONDS", help=text)


def command(
    station: StationFolder,
    timetable: TimetableFile = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="FILE.csv", help="The new timetable; default: beside the old."
        ),
    ] = None,
    max_later: Annotated[
        str, _seconds("--max-later", "The most that a time may be delayed.")
    ] = "1800",
    max_earlier: Annotated[
        str, _seconds("--max-earlier", "The most that it may be advanced.")
    ] = "0",
    buffer: Annotated[str, _seconds("--buffer", "Keep movements at least this far apart.")] = "0",
    widest_buffer: Annotated[
        bool,
        typer.Option("--widest-buffer", help="Make the smallest buffer as large as it can be."),
    ] = False,
    keep_tracks: Annotated[
        bool, typer.Option("--keep-tracks", help="Change no track that the timetable names.")
    ] = False,
    free_order: Annotated[
        bool, typer.Option("--free-order", help="Let trains change their order on a line.")
    ] = False,
    time_limit: Annotated[str, _seconds("--time-limit", "Search for at most this long.")] = "40",
    sheet: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE.pdf",
            help="The before-and-after sheet; default: beside the new timetable.",
        ),
    ] = None,
    no_sheet: Annotated[bool, typer.Option("--no-sheet", help="Write only the timetable.")] = False,
    language: Language = "de",
    as_json: AsJson = False,
) -> None:
    """Propose the smallest change that removes all conflicts. Exits with 1 if none is found."""
    from bahnhofsplan.api import solving
    from bahnhofsplan.api.arguments import read_duration
    from bahnhofsplan.api.loading import load_plan
    from bahnhofsplan.api.reports import sheet_theme

    limits = solving.Limits(
        max_later=max_later,
        max_earlier=max_earlier,
        buffer=buffer,
        keep_tracks=keep_tracks,
        keep_order=not free_order,
        widest_buffer=widest_buffer,
    )
    seconds = read_duration(time_limit, "--time-limit") / SECOND
    if not seconds:
        raise refuse(Place("--time-limit"), "this leaves no time to search", "give more than 0")
    plan = load_plan(station, timetable, need_timetable=True)
    # A fault in these must show before the search, not after it.
    target = solving.timetable_target(plan, output)
    sheet_theme(plan, language)
    if sheet and sheet.suffix.lower() not in ("", ".pdf", ".svg") and not sheet.is_dir():
        raise refuse(Place(str(sheet)), "this is no name for a sheet", "name a .pdf or .svg file")
    with _progress_display(seconds) as listener:
        solution = solving.solve(plan, limits, seconds=seconds, progress=listener)
    files = []
    if solution.after:
        files.append(solving.write_solution(solution, target))
        if not no_sheet:
            sheet = sheet or target.with_name(f"{target.stem}-changes.pdf")
            files += solving.write_solution_sheet(solution, sheet, language)
    if as_json:
        print_json(solving.solution_report(solution) | {"files": [str(file) for file in files]})
    else:
        print_warnings(plan.warnings)
        if solution.after:
            _print_timetable(solution, files)
        else:
            _print_failure(solution)
    if not solution.after:
        raise typer.Exit(1)


@contextmanager
def _progress_display(seconds: float) -> Iterator["Listener | None"]:
    """On standard error, and only for a person who watches."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress
    from rich.console import Console

    columns = (progress.SpinnerColumn(), progress.BarColumn(20), "{task.description}")
    with progress.Progress(*columns, console=Console(stderr=True), transient=True) as display:
        bar = display.add_task("starting", total=seconds)

        def show(now: "Progress") -> None:
            standing = (
                f"shift {now.weighted_shift} s, at least {now.bound} s; Ctrl-C keeps the best"
            )
            text = f"{now.missing} still to place" if now.missing else standing
            display.update(bar, completed=now.elapsed, description=text)

        yield show


def _print_timetable(solution: "Solution", files: list[Path]) -> None:
    for change in solution.changes:
        print(f"{change.before.name}: {change.words.english}")
    name = solution.before.station.name
    removed = counted(len(solution.before.conflicts), "conflict")
    changed = counted(len(solution.changes), "row")
    shift = format_duration(solution.total_shift)
    print(f"{name}: {removed} before, none now; {changed} changed, total shift {shift}")
    print(f"{'stopped early; ' if solution.interrupted else ''}{solution.verdict.english}")
    for file in files:
        print(f"wrote {file}")


def _print_failure(solution: "Solution") -> None:
    print(f"{solution.before.station.name}: {solution.verdict.english}")
    is_impossible = solution.status == "infeasible"
    has_reasons = any(culprit.reason for culprit in solution.culprits)
    if solution.culprits and not has_reasons:
        print("these cannot all hold:" if is_impossible else "no place was found for:")
    for name, time, reason in solution.culprits[:_CULPRITS_SHOWN]:
        print(f"  {name} ({format_short_clock(time)})" + (f": {reason.english}" if reason else ""))
    if (more := len(solution.culprits) - _CULPRITS_SHOWN) > 0:
        print(f"  and {more} more")
    if has_reasons:
        print("correct or pin these rows, and solve again")
    elif is_impossible:
        print("allow more with --max-later or --max-earlier, unpin one of them, or take one out")
    elif not solution.interrupted:
        print("give it longer with --time-limit, or more room with --max-later")
