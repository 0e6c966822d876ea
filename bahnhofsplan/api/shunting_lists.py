"""The shunting list of a job, an ad-hoc move or a timetable row: as data, sheet or CSV."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from bahnhofsplan.api.arguments import TimeOfDay, is_given, read_optional_time
from bahnhofsplan.api.reports import Json, plain, rounded, sheet_theme
from bahnhofsplan.api.type_checks import checked
from bahnhofsplan.api.window_query import WindowQuery, row_of, usual_name
from bahnhofsplan.core.clock import format_clock, to_seconds
from bahnhofsplan.core.errors import Place, refuse, suggest
from bahnhofsplan.formats.sources.station_source import FilePath, plan_inputs
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.plan.programmes import way_name
from bahnhofsplan.shunting.humping import CutRun
from bahnhofsplan.shunting.job_lists import composer_of, list_of, placed_jobs
from bahnhofsplan.shunting.shunting_list import ListLine, ShuntingList


@checked
def shunting_lists(
    plan: Plan,
    job: str | None = None,
    *,
    row: str | None = None,
    origin: str | None = None,
    destination: str | None = None,
    via: str | None = None,
    wagons: int | None = None,
    engine: str | None = None,
    length: float | None = None,
    way: int | None = None,
    at: TimeOfDay | None = None,
) -> list[ShuntingList]:
    """Of a job, of a move from `origin` to `destination`, or of the timetable's rows of one name.

    With none of them, of every job. Raises InputError, with the cause, if one is impossible.
    """
    query = WindowQuery(
        process=job, origin=origin, destination=destination, via=via, wagons=wagons,
        engine=engine, length=length,
    )  # fmt: skip
    if row:
        if query != WindowQuery() or way is not None or is_given(at):
            cause = "a timetable row says itself what moves, when and by which way"
            raise refuse(Place("--row"), cause, "leave out the other options")
        return _of_rows(plan, row)
    jobs = composer_of(plan).yard.jobs
    if job in plan.book.declared:
        remedy = "see its times with `explain`, or give its --origin and --destination"
        raise refuse(Place("--job"), f"'{job}' is a process of the station file, not a job", remedy)
    if job and job not in jobs:
        remedy = suggest(job, jobs, "describe it under 'jobs' in shunting.yaml")
        raise refuse(Place("--job"), f"there is no job '{job}'", remedy)
    if not (job or origin or destination or jobs):
        remedy = "give --origin and --destination, or describe jobs in shunting.yaml"
        raise refuse(Place(), "the station has no shunting jobs", remedy)
    time = read_optional_time(at, "--at")
    if job or origin or destination:
        return [_of_query(plan, query, way, time)]
    return [_of_query(plan, replace(query, process=name), way, time) for name in jobs]


def _of_query(plan: Plan, query: WindowQuery, way: int | None, time: int | None) -> ShuntingList:
    if not (query.process or (query.origin and query.destination)):
        raise refuse(Place(), "the move lacks one of its ends", "give --origin and --destination")
    entry = replace(row_of(plan, query), name=usual_name(query))
    schedules = composer_of(plan).schedules(entry)
    if way is not None and not 1 <= way <= len(schedules):
        cause = f"{entry.name} has no {way_name(way - 1)}"
        raise refuse(Place("--way"), cause, f"choose one from 1 to {len(schedules)}")
    return list_of(plan, entry, schedules[(way or 1) - 1], time)


def _of_rows(plan: Plan, name: str) -> list[ShuntingList]:
    rows = placed_jobs(plan)
    lists = [
        list_of(plan, entry, schedule, entry.time) for entry, schedule in rows if entry.name == name
    ]
    if not lists:
        remedy = suggest(name, [entry.name for entry, _ in rows], "add it with `window --add`")
        raise refuse(Place("--row"), f"the timetable has no job or ad-hoc move '{name}'", remedy)
    return lists


@checked
def shunting_report(plan: Plan, lists: Sequence[ShuntingList]) -> Json:
    """What `shunt --json` prints, but for the files."""
    return plain({"station": plan.station.name, "lists": list(map(_list, lists))})


def _list(shunting_list: ShuntingList) -> Json:
    return {
        "name": shunting_list.name,
        "title": shunting_list.job.title,
        "engine": shunting_list.job.rake.engine.name,
        "start": None if shunting_list.time is None else format_clock(shunting_list.time),
        "legs": len(shunting_list.legs),
        "ways": shunting_list.ways,
        "time_s": to_seconds(shunting_list.duration),
        "cost": shunting_list.cost if shunting_list.costs else None,
        "currency": shunting_list.currency,
        "costs": [
            {"name": cost.rate.name, "time_s": to_seconds(cost.time), "cost": cost.amount}
            for cost in shunting_list.costs
        ],
        "lines": [_line(line) for line in shunting_list.lines],
        "cuts": [_cut(cut) for cut in shunting_list.cuts],
    }


def _line(line: ListLine) -> Json:
    return {
        "leg": line.leg,
        "operation": line.what.english,
        "from": line.origin,
        "to": line.destination,
        "wagons": line.rake.wagons,
        "length_m": round(line.rake.length, 1),
        "mass_t": round(line.rake.mass, 1),
        "distance_m": rounded(line.distance, 1),
        "speed_kmh": rounded(line.speed, 1),
        "time_s": to_seconds(line.duration),
        "sum_s": to_seconds(line.end),
        "remark": line.remark.english,
    }


def _cut(cut: CutRun) -> Json:
    return {
        "wagons": cut.order.wagons,
        "to": cut.order.to,
        "at_crest_s": round(cut.start, 1),
        "feed_m_per_s": round(cut.feed, 2),
        "slowed_for": cut.slowed_for,
        "target_m": round(cut.target, 1),
        "too_fast": cut.is_too_fast,
        "runners": {
            name: {
                "time_s": round(run.time, 1),
                "distance_m": round(run.positions[-1], 1),
                "end_speed_m_per_s": round(run.velocities[-1], 2),
            }
            for name, run in cut.runs.items()
        },
    }


@checked
def write_shunting_lists(
    plan: Plan, lists: Sequence[ShuntingList], output: FilePath, *, language: str = "de"
) -> list[Path]:
    """Writes a .csv, .pdf or .svg file, or a folder with all three, and returns the files."""
    from bahnhofsplan.sheets.printing.shunting_files import write_shunting_files

    if not lists:
        raise refuse(Place("lists"), "there is none to write", "give what `shunting_lists` returns")
    theme = sheet_theme(plan, language)
    return write_shunting_files(plan.station, lists, theme, Path(output), plan_inputs(plan))
