from bahnhofsplan.cli.options import (
    AsJson,
    Buffer,
    Day,
    From,
    Language,
    Mix,
    Output,
    Paper,
    StationFolder,
    TimetableFile,
    To,
)
from bahnhofsplan.cli.study_output import present


def command(
    station: StationFolder,
    start: From = None,
    end: To = None,
    day: Day = None,
    timetable: TimetableFile = None,
    mix: Mix = None,
    buffer: Buffer = None,
    output: Output = None,
    language: Language = "de",
    paper: Paper = None,
    as_json: AsJson = False,
) -> None:
    """Show how full the districts, tracks and switches are, and how many more moves fit."""
    from bahnhofsplan.api.capacity_study import study_capacity
    from bahnhofsplan.api.loading import load_plan

    plan = load_plan(station, timetable, need_timetable=True)
    study = study_capacity(plan, start, end, day=day, mix=mix or (), buffer=buffer)
    present(study, as_json, output, language, paper)
