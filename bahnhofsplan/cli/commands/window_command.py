from pathlib import Path
from typing import Annotated

import typer

from bahnhofsplan.cli.options import (
    AsJson,
    Day,
    Destination,
    Engine,
    From,
    Language,
    Length,
    Origin,
    StationFolder,
    TimetableFile,
    To,
    Via,
    Wagons,
    text_option,
)
from bahnhofsplan.cli.terminal import print_json
from bahnhofsplan.cli.window_output import print_row_windows, print_windows
from bahnhofsplan.core.clock import format_clock
from bahnhofsplan.core.errors import Place, refuse

Text = str | None


def command(
    station: StationFolder,
    process: Annotated[Text, text_option("--process", "ID", "A process or a job.", "--job")] = None,
    row: Annotated[
        Text, text_option("--row", "NAME", "A row of the timetable: how far can it move?")
    ] = None,
    origin: Origin = None,
    destination: Destination = None,
    via: Via = None,
    wagons: Wagons = None,
    engine: Engine = None,
    length: Length = None,
    train: Annotated[
        Text,
        text_option("--train", "KIND", "An extra train; origin and destination are then lines."),
    ] = None,
    track: Annotated[
        Text, text_option("--track", "TRACK", "The extra train's track; by default any.")
    ] = None,
    stop: Annotated[
        Text, text_option("--stop", "TIME", "The extra train's stop; by default 1min.")
    ] = None,
    passes: Annotated[
        bool, typer.Option("--passes", help="The extra train does not stop.")
    ] = False,
    start: From = None,
    end: To = None,
    day: Day = None,
    buffer: Annotated[
        Text, text_option("--buffer", "TIME", "Keep this clear of every train, e.g. 30s.")
    ] = None,
    wait: Annotated[
        Text, text_option("--wait", "TIME", "It may wait this long on the way, e.g. 10min.")
    ] = None,
    deadline: Annotated[
        Text, text_option("--deadline", "HH:MM", "It must be finished by then.")
    ] = None,
    after: Annotated[
        Text, text_option("--after", "TRAIN", "Start after this train has arrived.")
    ] = None,
    before: Annotated[
        Text, text_option("--before", "TRAIN", "Finish before this train leaves.")
    ] = None,
    meets: Annotated[
        list[str] | None,
        text_option("--meets", "TRAIN", "It takes wagons from this train or brings them to it."),
    ] = None,
    at: Annotated[
        Text, text_option("--at", "HH:MM", "The start to draw or add; by default the earliest.")
    ] = None,
    output: Annotated[
        Path | None,
        text_option("--output", "FILE", "Draw it into the plan: a .pdf, .svg or folder.", "-o"),
    ] = None,
    add: Annotated[bool, typer.Option("--add", help="Add it to the timetable.")] = False,
    name: Annotated[
        Text, text_option("--name", "NAME", "Its name in the plan and the timetable.")
    ] = None,
    language: Language = "de",
    timetable: TimetableFile = None,
    as_json: AsJson = False,
) -> None:
    """Find the times at which a shunting move, a job or an extra train fits between the trains."""
    from bahnhofsplan.api import window_finding as windows
    from bahnhofsplan.api.loading import load_plan
    from bahnhofsplan.api.row_windows import row_windows

    plan = load_plan(station, timetable)
    query = windows.WindowQuery(
        process=process, origin=origin, destination=destination, via=via, wagons=wagons,
        engine=engine, length=length, train=train, track=track, stop=stop, passes=passes,
        name=name, start=start, end=end, day=day, buffer=buffer, wait=wait, deadline=deadline,
        after=after, before=before, meets=meets or (),
    )  # fmt: skip
    if row:
        if query != windows.WindowQuery(start=start, end=end) or at or output or add:
            cause = "a timetable row says itself what moves, and on which days"
            raise refuse(Place("--row"), cause, "leave out all options but --from and --to")
        report = row_windows(plan, row, start=start, end=end)
        if as_json:
            print_json(report)
        else:
            print_row_windows(report)
        return
    answer = windows.find_windows(plan, query)
    report = windows.window_report(answer, at)
    if output or add:
        proposed = windows.proposed_row(answer, at, must_fit=add)
        report["proposed"] = format_clock(proposed.times[0])
        if output:
            files = windows.draw_candidate(plan, proposed, output, language=language, day=day)
            report["files"] = [str(file) for file in files]
        if add:
            report["added_to"] = str(windows.add_to_timetable(plan, proposed, day=day))
    if as_json:
        print_json(report)
    else:
        print_windows(report)
