from bahnhofsplan.cli.options import (
    AsJson,
    Day,
    EntryDelays,
    From,
    Language,
    NoSpread,
    Output,
    Paper,
    Punctual,
    Runs,
    Seed,
    StationFolder,
    TimetableFile,
    To,
    Workers,
    delay_options,
)
from bahnhofsplan.cli.study_output import present, progress_bar


def command(
    station: StationFolder,
    start: From = None,
    end: To = None,
    day: Day = None,
    timetable: TimetableFile = None,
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
    """Play many days with random delays: punctuality, who hinders whom, shunting windows."""
    from bahnhofsplan.api.delay_study import study_delays
    from bahnhofsplan.api.loading import load_plan

    options = delay_options(runs, seed, entry_delays, no_spread, punctual, workers)
    plan = load_plan(station, timetable, need_timetable=True)
    with progress_bar(runs) as progress:
        study = study_delays(plan, start, end, day=day, options=options, progress=progress)
    present(study, as_json, output, language, paper)
