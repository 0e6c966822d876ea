"""The shunting list of a job, an ad-hoc move or a timetable row: as data, sheet or CSV."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from bahnhofsplan.api.loading import FilePath, plan_inputs, plan_templates
from bahnhofsplan.api.reports import Json
from bahnhofsplan.api.window_query import WindowQuery, row_of, usual_name
from bahnhofsplan.core.clock import format_clock, to_seconds
from bahnhofsplan.core.errors import Place, refuse, suggest
from bahnhofsplan.formats.io.values import parse_clock
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.shunting.composer import JobComposer, way_name
from bahnhofsplan.shunting.humping import CutRun
from bahnhofsplan.shunting.schedule import Schedule
from bahnhofsplan.shunting.shunting_list import ListLine, ShuntingList, costs_of, lines_of
from bahnhofsplan.timetable.entries import Entry

if TYPE_CHECKING:
    from bahnhofsplan.sheets.drawing.theme import Theme

__all__ = ["shunting_lists", "shunting_report", "write_shunting_lists"]


def composer_of(plan: Plan) -> JobComposer:
    if not isinstance(composer := plan.arranger.composer, JobComposer):
        raise ValueError("the plan was built without its station's shunting jobs")
    return composer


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
    at: str | None = None,
) -> list[ShuntingList]:
    """Of a job, of a move from `origin` to `destination`, or of the timetable's rows of one name.

    With none of them, of every job. Raises InputError, with the cause, if one is impossible.
    """
    query = WindowQuery(
        process=job, origin=origin, destination=destination, via=via, wagons=wagons,
        engine=engine, length=length,
    )  # fmt: skip
    if row:
        if query != WindowQuery() or way is not None or at:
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
    queries = [query] if job or origin or destination else [replace(query, process=j) for j in jobs]
    time = parse_clock(at, Place("--at")) if at else None
    return [_of_query(plan, own, way, time) for own in queries]


def _of_query(plan: Plan, query: WindowQuery, way: int | None, time: int | None) -> ShuntingList:
    if not (query.process or (query.origin and query.destination)):
        raise refuse(Place(), "the move lacks one of its ends", "give --origin and --destination")
    entry = replace(row_of(plan, query), name=usual_name(query))
    schedules = composer_of(plan).schedules(entry)
    if way is not None and not 1 <= way <= len(schedules):
        cause = f"{entry.name} has no {way_name(way - 1)}"
        raise refuse(Place("--way"), cause, f"choose one from 1 to {len(schedules)}")
    return _listed(plan, entry, schedules[(way or 1) - 1], time)


def _of_rows(plan: Plan, name: str) -> list[ShuntingList]:
    rows = sorted(composer_of(plan).placed(plan.workings), key=lambda row: row[0].entry.times)
    if lists := [_listed(plan, m.entry, own, m.entry.time) for m, own in rows if m.name == name]:
        return lists
    remedy = suggest(name, (first.name for first, _ in rows), "add it with `window --add`")
    raise refuse(Place("--row"), f"the timetable has no job or ad-hoc move '{name}'", remedy)


def _listed(plan: Plan, entry: Entry, schedule: Schedule, time: int | None) -> ShuntingList:
    composer, job = composer_of(plan), schedule.job
    lines = lines_of(schedule, entry.waits)
    rates = [rate for rate in composer.yard.rates if job.crew is None or rate.name in job.crew]
    costs, ways = costs_of(rates, lines[-1].end), len(composer.schedules(entry))
    return ShuntingList(
        entry.name, job, schedule.legs, lines, costs, composer.yard.currency, time, ways
    )


def shunting_report(plan: Plan, lists: Sequence[ShuntingList]) -> Json:
    return {"station": plan.station.name, "lists": [_list(own) for own in lists]}


def _list(own: ShuntingList) -> Json:
    return {
        "name": own.name,
        "title": own.job.title,
        "engine": own.job.rake.engine.name,
        "start": None if own.time is None else format_clock(own.time),
        "legs": len(own.legs),
        "ways": own.ways,
        "time_s": to_seconds(own.duration),
        "cost": own.cost if own.costs else None,
        "currency": own.currency,
        "costs": [
            {"name": cost.rate.name, "time_s": to_seconds(cost.time), "cost": cost.amount}
            for cost in own.costs
        ],
        "lines": [_line(line) for line in own.lines],
        "cuts": [_cut(cut) for cut in own.cuts],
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
        "distance_m": None if line.distance is None else round(line.distance, 1),
        "speed_kmh": None if line.speed is None else round(line.speed, 1),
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


def station_theme(plan: Plan, language: str) -> "Theme":
    from bahnhofsplan.sheets.printing.theme_reader import load_theme

    return load_theme(plan_templates(plan), language)


def write_shunting_lists(
    plan: Plan, lists: Sequence[ShuntingList], output: FilePath, *, language: str = "de"
) -> list[Path]:
    """A .csv, .pdf or .svg file; or a folder with all three."""
    from bahnhofsplan.formats.io.output import write_file
    from bahnhofsplan.sheets.printing.sheet_writer import write_sheets
    from bahnhofsplan.sheets.staff.shunting_sheet import shunting_sheets

    theme, target = station_theme(plan, language), Path(output)
    inputs = plan_inputs(plan)
    table = _csv(lists, theme)
    if target.suffix.lower() == ".csv":
        write_file(target, table, inputs=inputs)
        return [target]
    stems = ["shunting"] if len(lists) == 1 else [f"shunting-{n + 1}" for n in range(len(lists))]
    sheets = [
        sheet
        for own, stem in zip(lists, stems, strict=True)
        for sheet in shunting_sheets(plan.station, own, theme, stem)
    ]
    return write_sheets(sheets, target, "shunting", extra={"shunting.csv": table}, inputs=inputs)


def _csv(lists: Sequence[ShuntingList], theme: "Theme") -> bytes:
    """As the spreadsheets of the language expect it."""
    from bahnhofsplan.formats.tables.table_writer import csv_bytes
    from bahnhofsplan.sheets.staff.shunting_sheet import list_table

    tables = [(own.name, *list_table(own, theme)) for own in lists]
    headings = [theme.word("shunting.job"), *(column.heading for column in tables[0][1])]
    rows = [[name, *row] for name, _, cells in tables for row in cells]
    return csv_bytes([headings, *rows], separator=theme.pick(",", ";"), bom=True)
