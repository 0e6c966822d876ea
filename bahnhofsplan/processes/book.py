"""All processes of a station, each worked out once."""

from collections.abc import Mapping
from dataclasses import replace

from bahnhofsplan.core.errors import InputError, Place, Problems, refuse
from bahnhofsplan.dynamics.train import Train
from bahnhofsplan.processes.declared import declared_process
from bahnhofsplan.processes.process import OverlongError, Process
from bahnhofsplan.processes.train_process import passing_processes, train_process
from bahnhofsplan.processes.trip import Trip
from bahnhofsplan.station.path_finding import PathFinder
from bahnhofsplan.station.paths import Path
from bahnhofsplan.station.station import Station


class ProcessBook:
    """Makes the process of a train on a path when it is first asked for, and keeps it.

    The methods raise RunError if the train cannot make the run.
    """

    def __init__(self, station: Station) -> None:
        self.station = station
        self.paths = PathFinder(station)
        self._made: dict[tuple[object, ...], tuple[Process, ...]] = {}
        problems = Problems()
        declared = {}
        for spec in station.processes.values():
            try:
                declared[spec.id] = declared_process(station, self.paths, spec)
            except InputError as error:
                problems.extend(error.problems)
        problems.raise_if_any()
        self.declared: Mapping[str, Process] = declared

    def arrival(self, path: Path, train: Train, length: float) -> Process:
        key = (path, train.name, length)
        if key not in self._made:
            trip = Trip(path, replace(train, length=length), stops=True)
            self._made[key] = self._processes_of(trip)
        return self._made[key][0]

    def departure(
        self, path: Path, train: Train, length: float, *, reverses: bool, arrived: bool = False
    ) -> Process:
        """`arrived` is for a train that came in here, no shorter than it leaves."""
        arrived = arrived and length > path.stop - path.near
        key = (path, train.name, length, reverses, arrived)
        if key not in self._made:
            train = replace(train, length=length)
            trip = Trip(path, train, starts=True, reversed=reverses, arrived=arrived)
            self._made[key] = self._processes_of(trip)
        return self._made[key][0]

    def through(self, path: Path, train: Train, length: float) -> Process:
        """From line to line, where the run does not divide at a station track."""
        key = (path.routes, train.name, length)
        if key not in self._made:
            trip = Trip(path, replace(train, length=length))
            self._made[key] = self._processes_of(trip)
        return self._made[key][0]

    def passing(self, entry: Path, exit_: Path, train: Train, length: float) -> tuple[Process, ...]:
        """The entry and the exit of a train that does not stop."""
        key = (entry, exit_, train.name, length)
        if key not in self._made:
            trip = Trip(entry.then(exit_), replace(train, length=length))
            self._made[key] = self._processes_of(trip, entry_routes=len(entry.routes))
        return self._made[key]

    def _processes_of(self, trip: Trip, entry_routes: int | None = None) -> tuple[Process, ...]:
        """One; or with `entry_routes`, the entry and the exit."""
        try:
            if entry_routes is None:
                return (train_process(self.station, trip),)
            return passing_processes(self.station, trip, entry_routes)
        except OverlongError as error:
            cause = f"train '{trip.train.name}' cannot take path '{trip.path.id}': {error.cause}"
            raise refuse(Place(self.station.file or "station"), cause, error.remedy) from None
