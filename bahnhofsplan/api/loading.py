"""Getting a station and a plan: from a folder, or from a program's own values."""

from collections.abc import Mapping
from pathlib import Path

from bahnhofsplan.api.type_checks import checked
from bahnhofsplan.core.errors import Place
from bahnhofsplan.formats.sources.plan_reader import (
    StationLike,
    TimetableLike,
    read_plan,
    station_of,
)
from bahnhofsplan.formats.sources.python_rows import Rows
from bahnhofsplan.formats.sources.python_station import station_from_mapping
from bahnhofsplan.formats.sources.python_types import fits, refusal
from bahnhofsplan.formats.sources.station_source import FilePath
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.station.station import Station
from bahnhofsplan.timetable.entries import Timetable


@checked
def load_station(folder: StationLike, *, strict: bool = True) -> Station:
    """Reads the station in a folder, or takes that of a plan.

    Without `strict`, a table that lacks an exclusion loads; see `Station.differences`.
    """
    return station_of(folder, strict=strict)


@checked
def load_plan(
    folder: StationLike, timetable: TimetableLike | None = None, *, need_timetable: bool = False
) -> Plan:
    """Places a timetable on a station. Raises InputError with every fault found.

    The station is a folder, a Station or a Plan. The timetable is a file, rows as for
    `make_plan`, or a Timetable. If it is left out or an empty list, it is the station's or the
    plan's own.
    """
    return read_plan(folder, timetable or None, need_timetable=need_timetable)


@checked
def make_station(
    mapping: Mapping[str, object],
    *,
    shunting: Mapping[str, object] | None = None,
    folder: FilePath | None = None,
    strict: bool = True,
) -> Station:
    """A station from the keys of station.yaml, with the jobs of `shunting` (shunting.yaml's keys).

    Values are Python's own or the text that a file would hold. A variant's `base` may be a
    Station or a mapping. No file is read unless `folder` says where those that the mapping
    names lie; its templates/ then count too. `strict` is as for `load_station`.
    """
    home = None if folder is None else Path(folder)
    return station_from_mapping(mapping, shunting, home, strict=strict)


@checked
def make_plan(station: StationLike | Mapping[str, object], rows: Rows | Timetable = ()) -> Plan:
    """Places rows on a station. Each is keyed by a timetable's headings, or is an Entry.

    A fault names its row, counted from 1. A mapping as the station is read by `make_station`.
    """
    if not (rows or fits(rows, Rows)):
        raise refusal(Place("rows"), rows, Rows)  # it would stand for the station's own timetable
    if isinstance(station, Mapping):
        return read_plan(make_station(station), rows)
    return read_plan(station, rows)
