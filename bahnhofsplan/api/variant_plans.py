"""One timetable on several stations, some of which may lack what a shunting move needs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from bahnhofsplan.api.loading import (
    FilePath,
    load_station,
    load_timetable,
    require_timetable,
    shunting_folder,
    station_folders,
    templates_of,
)
from bahnhofsplan.core.errors import InputError, Notice, Problems
from bahnhofsplan.core.text import packed
from bahnhofsplan.formats.shunting.shunting_file import SHUNTING_FILE, read_composer
from bahnhofsplan.formats.shunting.shunting_reader import read_yard
from bahnhofsplan.formats.yaml.yaml_document import Document, load_yaml
from bahnhofsplan.plan.arrangements import Arranger
from bahnhofsplan.plan.placement import build_plan
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.processes.book import ProcessBook
from bahnhofsplan.shunting.composer import JobComposer
from bahnhofsplan.station.station import Station
from bahnhofsplan.timetable.calendar import Calendar
from bahnhofsplan.timetable.entries import Entry, Timetable
from bahnhofsplan.timetable.regular_services import names_of


class VariantPlan(NamedTuple):
    plan: Plan
    no_path: tuple[Notice, ...]  # movement rows that the plan's timetable is without


class _Equipment(NamedTuple):
    book: ProcessBook
    composer: JobComposer
    lost: Mapping[str, InputError]  # the base's processes and jobs that cannot be done here


def variant_plans(stations: Sequence[FilePath], timetable: FilePath | None) -> list[VariantPlan]:
    """On one calendar, so that a mask means the same days in all of them.

    A movement row is an error only if none of the stations can do it.
    """
    problems = Problems()
    found = [own for folder in stations if (own := problems.attempt(_equipment, folder))]
    problems.raise_if_any()
    require_timetable(stations[0], timetable)
    rows, first = load_timetable(stations[0], timetable), found[0].book.station
    days = [entry.days for entry in rows.entries]
    days += (closure.days for own in found for closure in own.book.station.closures)
    calendar = Calendar.covering(days, first.valid_from, first.valid_to)
    faults = [_faults(own, rows, calendar) for own in found]
    for row in set(faults[0]).intersection(*faults):
        problems.extend(faults[0][row].problems)
    problems.raise_if_any()
    return [
        VariantPlan(
            build_plan(own.book, _without(rows, lost), own.composer, calendar),
            tuple(_notice(rows.entries[row], error) for row, error in lost.items()),
        )
        for own, lost in zip(found, faults, strict=True)
    ]


def _equipment(folder: FilePath) -> _Equipment:
    station, lost = load_station(folder), dict[str, InputError]()
    try:
        book = ProcessBook(station)
    except InputError:
        lost = _lost_processes(station)
        kept = {name: spec for name, spec in station.processes.items() if name not in lost}
        book = ProcessBook(replace(station, processes=kept))
    home, templates = shunting_folder(folder), templates_of(folder)
    if home == station_folders(folder)[0]:
        return _Equipment(book, read_composer(home, book, templates), lost)
    document, jobs = load_yaml(home / SHUNTING_FILE), []
    for index, job in enumerate(_jobs(document)):
        try:
            read_yard(_with_jobs(document, [job]), station, templates)
            jobs.append(job)
        except InputError as error:
            lost[str(document.get("jobs", index, "id"))] = error
    usable = document if len(jobs) == len(_jobs(document)) else _with_jobs(document, jobs)
    yard, times = read_yard(usable, station, templates)
    return _Equipment(book, JobComposer(book, yard, lambda: times), lost)


def _lost_processes(station: Station) -> dict[str, InputError]:
    """A fault in what the variant itself writes stays an error."""
    lost = {}
    for name, spec in station.processes.items():
        try:
            ProcessBook(replace(station, processes={name: spec}))
        except InputError as error:
            if all(Path(own.place.file) != Path(station.file) for own in error.problems):
                lost[name] = error
    return lost


def _jobs(document: Document) -> list[object]:
    jobs = document.get("jobs")
    return jobs if isinstance(jobs, list) else []


def _with_jobs(document: Document, jobs: list[object]) -> Document:
    return document.merged(Document({"jobs": jobs}, document.file))


def _faults(own: _Equipment, rows: Timetable, calendar: Calendar) -> dict[int, InputError]:
    arranger, faults = Arranger(own.book, calendar, own.composer), {}
    for row, entry in enumerate(rows.entries):
        try:
            if not entry.is_train:
                arranger.programmes(entry)
        except InputError as error:
            faults[row] = own.lost.get(entry.process, error)
    return faults


def _without(timetable: Timetable, rows: Mapping[int, object]) -> Timetable:
    """Their partners run on without them."""

    def left(partners: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(name for name in partners if packed(name) not in gone)

    others = [entry for row, entry in enumerate(timetable.entries) if row not in rows]
    gone = names_of(timetable.entries) - names_of(others)
    kept = (replace(own, becomes=left(own.becomes), meets=left(own.meets)) for own in others)
    return replace(timetable, entries=tuple(kept))


def _notice(entry: Entry, error: InputError) -> Notice:
    what = f"„{entry.process}“" if entry.process else "die Rangierfahrt"
    return Notice(entry.name, error.problems[0].cause, f"Für {what} gibt es keinen Fahrweg")
