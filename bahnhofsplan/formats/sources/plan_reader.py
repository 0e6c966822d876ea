"""From a station's source and a timetable to a plan."""

from os import PathLike
from pathlib import Path

from bahnhofsplan.core.errors import InputError, Place, Problem, Problems, refuse
from bahnhofsplan.formats.shunting.shunting_file import read_composer
from bahnhofsplan.formats.sources.python_rows import Rows, timetable_from_rows
from bahnhofsplan.formats.sources.station_source import FilePath, StationSource, source_of
from bahnhofsplan.formats.station.station_file import station_from_document
from bahnhofsplan.formats.timetable.timetable_file import read_timetable
from bahnhofsplan.plan.placement import build_plan
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.processes.book import ProcessBook
from bahnhofsplan.station.station import Station
from bahnhofsplan.timetable.entries import Timetable

StationLike = FilePath | Station | Plan
TimetableLike = FilePath | Timetable | Rows


def read_station(source: StationSource, *, strict: bool = True) -> Station:
    """Without `strict`, a table that lacks an exclusion is read; see `Station.differences`."""
    problems = Problems()
    document = source.document(problems)
    station = problems.attempt(station_from_document, document, source.templates())
    if station is None or problems:
        raise problems.error()
    if strict:
        require_sound_table(station)
    return station


def station_of(given: StationLike, *, strict: bool = True) -> Station:
    """A folder is read; a station that has been read already stays as it is."""
    if not isinstance(given, Station | Plan):
        return read_station(source_of(given), strict=strict)
    station = given.station if isinstance(given, Plan) else given
    if strict:
        require_sound_table(station)
    return station


def require_sound_table(station: Station) -> None:
    """Refuses an interlocking table that allows what the layout forbids."""
    errors = [difference for difference in station.differences if difference.is_error]
    if errors:
        raise InputError(*(Problem(error.place, error.cause, error.remedy) for error in errors))


def timetable_for(
    station: StationLike, given: TimetableLike | None, problems: Problems | None = None
) -> Timetable | None:
    """The timetable given, or else the station's own, if it has one.

    With `problems`, faulty rows go there and the rest is returned.
    """
    if isinstance(given, Timetable):
        return given
    if given is None or given == "":
        return _own_timetable(station, problems)
    if isinstance(given, str | PathLike):
        return read_timetable(Path(given), problems)
    return timetable_from_rows(given, problems)


def _own_timetable(station: StationLike, problems: Problems | None) -> Timetable | None:
    if isinstance(station, Plan):
        timetable: Timetable | None = station.timetable
    else:
        timetable = source_of(station).timetable(problems)
    return timetable if timetable and (timetable.file or timetable.entries) else None


def lacking_timetable(station: StationLike) -> InputError:
    """The refusal for a station without a timetable, where one is needed."""
    if isinstance(station, Station | Plan):
        place = Place()
        remedy = "give its rows or its file as `timetable`"
    else:
        place = Place(str(station))
        remedy = "add timetable.csv, .xlsx or .yaml, or name a file with -t"
    return refuse(place, "this station has no timetable", remedy)


def read_plan(
    station: StationLike, timetable: TimetableLike | None = None, *, need_timetable: bool = False
) -> Plan:
    """Raises InputError with every fault that the station, its jobs and the timetable have."""
    if isinstance(station, Plan):
        return _with_timetable(station, timetable, need_timetable)
    source = source_of(station)
    problems = Problems()
    book = problems.attempt(lambda: ProcessBook(station_of(station)))
    try:
        rows = timetable_for(station, timetable, problems)
    except InputError as error:
        problems.extend(error.problems)
        raise problems.error() from None
    if book is None:
        raise problems.error()
    if rows is None and need_timetable:
        raise lacking_timetable(station)
    composer = problems.attempt(lambda: read_composer(source.shunting(), book, source.templates()))
    if composer is None:
        raise problems.error()
    plan = problems.attempt(build_plan, book, rows or Timetable(), composer)
    if plan is None or problems:
        raise problems.error()
    return plan


def _with_timetable(plan: Plan, timetable: TimetableLike | None, need_timetable: bool) -> Plan:
    """Nothing of the station is read or computed again."""
    problems = Problems()
    rows = timetable_for(plan, timetable, problems)
    if rows is None and need_timetable:
        raise lacking_timetable(plan)
    if rows is None or rows is plan.timetable:
        return plan
    placed = problems.attempt(build_plan, plan.book, rows, plan.arranger.composer)
    if placed is None or problems:
        raise problems.error()
    return placed
