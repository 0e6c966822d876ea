from typing import Annotated

import typer

from bahnhofsplan.cli.options import AsJson, Language, Output, Paper, StationFolder, TimetableFile
from bahnhofsplan.cli.study_output import present
from bahnhofsplan.core.errors import Place, refuse


def command(
    station: StationFolder,
    process: Annotated[
        list[str] | None, typer.Option(metavar="LIST", help="Only these processes or columns.")
    ] = None,
    district: Annotated[
        str | None, typer.Option(metavar="NAME", help="Only this district.")
    ] = None,
    trains: Annotated[
        list[str] | None,
        typer.Option(
            "--trains", "--train", metavar="LIST", help="The blocking-time stairway of these."
        ),
    ] = None,
    timetable: TimetableFile = None,
    output: Output = None,
    language: Language = "de",
    paper: Paper = None,
    as_json: AsJson = False,
) -> None:
    """List the least times between processes, or the blocking-time stairway of some trains."""
    from bahnhofsplan.api.headway_study import study_headways, study_stairway
    from bahnhofsplan.api.loading import load_plan

    if trains and (process or district):
        cause = "a stairway shows all that its trains block"
        raise refuse(Place("--trains"), cause, "leave out --process and --district")
    plan = load_plan(station, timetable, need_timetable=bool(trains))
    if trains:
        study = study_stairway(plan, trains)
    else:
        study = study_headways(plan, processes=process or (), district=district)
    present(study, as_json, output, language, paper)
