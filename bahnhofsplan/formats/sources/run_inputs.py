"""Trains, running paths and stopwatch readings, from a file or from a program's own values."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import timedelta
from os import PathLike
from pathlib import Path

from bahnhofsplan.core.errors import InputError, Place, refuse
from bahnhofsplan.dynamics.journey import RunningPath
from bahnhofsplan.dynamics.train import Train
from bahnhofsplan.formats.observation_file import (
    Observations,
    parse_observations,
    read_observations,
)
from bahnhofsplan.formats.rolling_stock.path_file import path_from_document, read_running_path
from bahnhofsplan.formats.rolling_stock.railtoolkit import NamedPick
from bahnhofsplan.formats.sources.python_rows import RowPlace
from bahnhofsplan.formats.sources.python_values import document_of, locate_files, text_of
from bahnhofsplan.formats.sources.station_source import FilePath, source_of
from bahnhofsplan.formats.tables.table_writer import csv_bytes
from bahnhofsplan.formats.train_file import read_train, train_from_document
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.station.station import Station

TrainLike = FilePath | Train | Station | Plan | Mapping[str, object]
RunningPathLike = FilePath | RunningPath | Mapping[str, object]
Readings = Iterable[float | timedelta | str | Mapping[str, object]]

UNFILED_READINGS = "observations"  # the name of readings that come from no file


def train_of(given: TrainLike, pick: NamedPick) -> Train:
    """Text may name a train kind. Of a station's kinds, `pick` chooses one."""
    if isinstance(given, Train):
        return given
    if isinstance(given, Plan | Station):
        source = source_of(given.station if isinstance(given, Plan) else given)
        return train_from_document(source.document(), "", pick, source.templates())
    if isinstance(given, Mapping):
        document = document_of(given, "train")
        locate_files(document, None)
        return train_from_document(document, "train", pick)
    return read_train(given if isinstance(given, str) else Path(given), pick)


def running_path_of(given: RunningPathLike, pick: NamedPick) -> RunningPath:
    """A mapping has the keys of a path's file."""
    if isinstance(given, RunningPath):
        return given
    if isinstance(given, Mapping):
        return path_from_document(document_of(given, "path"), Path("path"), pick)
    return read_running_path(Path(given), pick)


def files_among(*given: object) -> tuple[Path, ...]:
    """Those arguments that may name a file, which no output may then replace."""
    return tuple(Path(value) for value in given if isinstance(value, str | PathLike))


def place_of_path(given: RunningPathLike) -> Place:
    """Where a fault in the run over it is reported."""
    return Place(str(given) if isinstance(given, str | PathLike) else "path")


def observations_of(
    given: FilePath | Readings, column: str | None, unit: str | None
) -> Observations:
    """Each reading is a value, or a row that is keyed by the headings of the file."""
    if isinstance(given, str | PathLike):
        return read_observations(Path(given), column, unit)
    table = csv_bytes(_table(list(given), column), separator=";")
    try:
        observations = parse_observations(table, Path(UNFILED_READINGS), column, unit)
    except InputError as error:
        problems = [replace(problem, place=_row_place(problem.place)) for problem in error.problems]
        raise InputError(*problems) from None
    notices = [replace(notice, place=_row_place(notice.place)) for notice in observations.notices]
    return replace(observations, notices=tuple(notices))


def _table(readings: list[object], column: str | None) -> list[list[str]]:
    if not readings:
        raise refuse(Place(UNFILED_READINGS), "there are none", "give at least one")
    rows = [row if isinstance(row, Mapping) else {column or "seconds": row} for row in readings]
    headings: dict[str, None] = {}
    for row in rows:
        headings |= dict.fromkeys(row)
    table = [[str(heading) for heading in headings]]
    for number, row in enumerate(rows, 1):
        place = RowPlace(UNFILED_READINGS, number)
        table.append([text_of(row.get(heading), place) for heading in headings])
    return table


def _row_place(place: Place) -> Place:
    """The table's first line holds the headings."""
    return RowPlace(place.file, place.line - 1) if place.line > 1 else Place(place.file)
