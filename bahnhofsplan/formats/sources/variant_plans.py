"""One timetable on several stations, some of which may lack what a shunting move needs."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from bahnhofsplan.core.errors import InputError, Notice, Problems
from bahnhofsplan.core.text import packed
from bahnhofsplan.formats.shunting.shunting_file import read_composer
from bahnhofsplan.formats.shunting.shunting_reader import read_yard
from bahnhofsplan.formats.sources.plan_reader import (
    StationLike,
    TimetableLike,
    lacking_timetable,
    station_of,
    timetable_for,
)
from bahnhofsplan.formats.sources.station_source import StationSource, source_of
from bahnhofsplan.formats.yaml.templates import Templates
from bahnhofsplan.formats.yaml.yaml_document import Document
from bahnhofsplan.plan.arrangements import Arranger
from bahnhofsplan.plan.placement import build_plan
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.plan.programmes import Composer
from bahnhofsplan.processes.book import ProcessBook
from bahnhofsplan.station.station import Station
from bahnhofsplan.timetable.calendar import Calendar
from bahnhofsplan.timetable.entries import Entry, Timetable
from bahnhofsplan.timetable.regular_services import names_of


class VariantPlan(NamedTuple):
    """The common timetable on one of the stations."""

    plan: Plan
    no_path: tuple[Notice, ...]  # movement rows that the plan's timetable is without


class _Equipment(NamedTuple):
    book: ProcessBook
    composer: Composer | None
    lost: Mapping[str, InputError]  # the base's processes and jobs that cannot be done here


def variant_plans(
    stations: Sequence[StationLike], timetable: TimetableLike | None
) -> list[VariantPlan]:
    """On one calendar, so that a mask means the same days in all of them.

    A movement row is an error only if none of the stations can do it.
    """
    problems = Problems()
    equipments = []
    for station in stations:
        if equipment := problems.attempt(_equipment, station):
            equipments.append(equipment)
    problems.raise_if_any()
    rows = timetable_for(stations[0], timetable)
    if rows is None:
        raise lacking_timetable(stations[0])
    calendar = _common_calendar([equipment.book.station for equipment in equipments], rows)
    impossible = [_impossible_rows(equipment, rows, calendar) for equipment in equipments]
    for row in set(impossible[0]).intersection(*impossible):
        problems.extend(impossible[0][row].problems)
    problems.raise_if_any()
    plans = []
    for equipment, errors in zip(equipments, impossible, strict=True):
        plan = build_plan(equipment.book, _without(rows, errors), equipment.composer, calendar)
        no_path = [_notice(rows.entries[row], error) for row, error in errors.items()]
        plans.append(VariantPlan(plan, tuple(no_path)))
    return plans


def _common_calendar(stations: Sequence[Station], timetable: Timetable) -> Calendar:
    days = [entry.days for entry in timetable.entries]
    for station in stations:
        days += [closure.days for closure in station.closures]
    return Calendar.covering(days, stations[0].valid_from, stations[0].valid_to)


def _equipment(given: StationLike) -> _Equipment:
    if isinstance(given, Plan):
        return _Equipment(given.book, given.arranger.composer, {})
    station = station_of(given)
    source = source_of(given)
    lost: dict[str, InputError] = {}
    try:
        book = ProcessBook(station)
    except InputError:
        lost = _lost_processes(station, source)
        kept = {name: spec for name, spec in station.processes.items() if name not in lost}
        book = ProcessBook(replace(station, processes=kept))
    shunting = source.shunting()
    templates = source.templates()
    if shunting and not source.has_own_shunting():
        shunting, lost_jobs = _with_possible_jobs(shunting, station, templates)
        lost |= lost_jobs
    return _Equipment(book, read_composer(shunting, book, templates), lost)


def _lost_processes(station: Station, source: StationSource) -> dict[str, InputError]:
    """A fault in what the variant itself writes stays an error."""
    lost = {}
    for name, spec in station.processes.items():
        try:
            ProcessBook(replace(station, processes={name: spec}))
        except InputError as error:
            if all(problem.place.file != source.label for problem in error.problems):
                lost[name] = error
    return lost


def _with_possible_jobs(
    shunting: Document, station: Station, templates: Templates
) -> tuple[Document, dict[str, InputError]]:
    """A base's shunting.yaml without the jobs that the variant cannot do, and why it cannot."""

    def with_jobs(jobs: list[object]) -> Document:
        return shunting.merged(Document({"jobs": jobs}, shunting.file))

    written = shunting.get("jobs")
    if not isinstance(written, list):
        return shunting, {}
    possible = []
    lost = {}
    for index, job in enumerate(written):
        try:
            read_yard(with_jobs([job]), station, templates)
            possible.append(job)
        except InputError as error:
            lost[str(shunting.get("jobs", index, "id"))] = error
    return (with_jobs(possible) if lost else shunting), lost


def _impossible_rows(
    equipment: _Equipment, timetable: Timetable, calendar: Calendar
) -> dict[int, InputError]:
    arranger = Arranger(equipment.book, calendar, equipment.composer)
    errors = {}
    for row, entry in enumerate(timetable.entries):
        try:
            if not entry.is_train:
                arranger.programmes(entry)
        except InputError as error:
            errors[row] = equipment.lost.get(entry.process, error)
    return errors


def _without(timetable: Timetable, rows: Collection[int]) -> Timetable:
    """Their partners run on without them."""

    def left(partners: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(name for name in partners if packed(name) not in gone)

    others = [entry for row, entry in enumerate(timetable.entries) if row not in rows]
    gone = names_of(timetable.entries) - names_of(others)
    kept = [replace(row, becomes=left(row.becomes), meets=left(row.meets)) for row in others]
    return replace(timetable, entries=tuple(kept))


def _notice(entry: Entry, error: InputError) -> Notice:
    what = f"„{entry.process}“" if entry.process else "die Rangierfahrt"
    return Notice(entry.name, error.problems[0].cause, f"Für {what} gibt es keinen Fahrweg")
