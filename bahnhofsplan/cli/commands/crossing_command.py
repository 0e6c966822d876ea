from typing import Annotated

import typer

from bahnhofsplan.cli.options import AsJson, Language, Output, Paper, StationFolder, TimetableFile
from bahnhofsplan.cli.study_output import present


def command(
    station: StationFolder,
    move: Annotated[str, typer.Option(metavar="ID", help="The process that has to cross.")],
    across: Annotated[str, typer.Option(metavar="ID", help="That of the trains with precedence.")],
    interval: Annotated[str, typer.Option(metavar="TIME", help="Between those trains: '12 min'.")],
    timetable: TimetableFile = None,
    output: Output = None,
    language: Language = "de",
    paper: Paper = None,
    as_json: AsJson = False,
) -> None:
    """Find the gap that a move needs to cross the opposite line, and its mean wait."""
    from bahnhofsplan.api.loading import load_plan
    from bahnhofsplan.api.open_line_study import study_crossing

    study = study_crossing(load_plan(station, timetable), move, across, interval)
    present(study, as_json, output, language, paper)
