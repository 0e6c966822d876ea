"""A train on a path, and when it is where: all that its blocking times are timed from."""

from dataclasses import dataclass
from math import inf

from bahnhofsplan.core.clock import from_seconds
from bahnhofsplan.dynamics.run import run_train
from bahnhofsplan.dynamics.train import Train
from bahnhofsplan.processes.running import Measured, RunningTimes, speed_at, stretches_of
from bahnhofsplan.station.paths import Path
from bahnhofsplan.station.protection import distant_distance
from bahnhofsplan.station.routes import RouteElement
from bahnhofsplan.station.staff import Box, Chain, Interlocking
from bahnhofsplan.station.station import Station

TOLERANCE = 1e-6  # m
BLOCK_OVERLAP = 100.0  # m behind a block signal (Müller 1940, B.1)
_SIGHTING = {True: 500.0, False: 200.0}  # m before the distant signal, express or not (Hofmann)
_BY_EYE = (Interlocking.MECHANICAL, Interlocking.ELECTRIC)


def sighting_distance(box: Box, train: Train) -> float:
    """How far before the distant signal it must show clear; modern boxes count a time instead."""
    return _SIGHTING[train.express] if box.interlocking in _BY_EYE else 0.0


def element_time(box: Box, element: str) -> int:
    return from_seconds(box.elements[element].duration())


@dataclass(frozen=True)
class Trip:
    """A train on a path. It starts from rest, comes to rest, or does neither."""

    path: Path
    train: Train
    starts: bool = False
    stops: bool = False
    reversed: bool = False  # it came in from the end by which it leaves
    arrived: bool = False  # its stay knows over which legs a long train's rear hangs back
    chain: Chain | None = None
    switches_thrown: int | None = None


class TripRun:
    """Positions are the path's, times count from the reference line, and `index` is a route's.

    Raises RunError if the train cannot make the run.
    """

    def __init__(self, station: Station, trip: Trip) -> None:
        self.station, self.trip = station, trip
        self.path = path = trip.path
        self.length = trip.train.length
        self.boxes = [station.box_of(route) for route in path.routes]
        self._stretches = stretches_of(station, path)
        self.sighting_points = [
            self.sighting_point(box, signal, route.distant)
            for box, signal, route in zip(self.boxes, path.offsets, path.routes, strict=False)
        ]
        self.head = path.near + self.length if trip.reversed else path.stop
        self.rear = max(self.head - self.length, path.near if trip.arrived else -inf)
        self.start = self.head if trip.starts else self._first_sighting()
        self.end = path.stop if trip.stops else self._last_clearing()
        self.at = self._motion().at

    def is_last(self, index: int) -> bool:
        return index + 1 == len(self.path.routes)

    def chain(self, index: int) -> Chain:
        is_leaving = self.trip.starts or self.path.offsets[index] >= self.path.stop - TOLERANCE
        standard = self.boxes[index].chains["departure" if is_leaving else "arrival"]
        return standard.overridden_by(self.trip.chain)

    def sighting_point(self, box: Box, signal: float, distant: float | None = None) -> float:
        if distant is None:
            distant = distant_distance(speed_at(self._stretches, signal))
        return signal - distant - sighting_distance(box, self.trip.train)

    def rear_past(self, position: float) -> int:
        """A train that stops short of that gives the time of its stop."""
        return self.at(min(position + self.length, self.end))

    def cleared(self, index: int, element: RouteElement) -> int:
        if element.clear_after is not None:
            return self.after_running(index, element.clear_after)
        clear = element.clear if element.clear < inf else self.path.routes[index].span.length
        return self.rear_past(self.path.offsets[index] + clear)

    def after_running(self, index: int, seconds: float) -> int:
        return self.at(self._entered(index)) + from_seconds(seconds)

    def _entered(self, index: int) -> float:
        """Where a route's measured times count from: its signal, or the standing train."""
        return self.head if self.trip.starts and not index else self.path.offsets[index]

    def _left(self, index: int) -> float:
        return min(self.path.offsets[index + 1] + self.is_last(index) * self.length, self.end)

    def _first_sighting(self) -> float:
        points = [*self.sighting_points, self.path.stop]
        if entry := self.path.routes[0].entry:
            far = self.path.lead.length + sum(self.station.lines[entry.line].inbound_blocks)
            points.append(self.sighting_point(self.boxes[0], -far))
        return min(points)

    def _last_clearing(self) -> float:
        path, end = self.path, self.path.routes[-1].exit
        line = sum(self.station.lines[end.line].blocks) + BLOCK_OVERLAP if end else 0.0
        routes = zip(path.offsets, path.routes, strict=False)
        releases = (signal + (route.release_at or 0) for signal, route in routes)
        return max(path.offsets[-1] + line, *releases, self.start) + self.length

    def _motion(self) -> RunningTimes:
        trip = self.trip
        way = (self._stretches, self.start, self.end)
        run = run_train(trip.train, *way, flying_start=not trip.starts, stop=trip.stops)
        measured: list[Measured] = [
            (self._entered(index), self._left(index), route.running_time)
            for index, route in enumerate(self.path.routes)
            if route.running_time
        ]
        order = element_time(self.boxes[0], "starting order") if trip.starts else 0
        return RunningTimes(run, measured, self.head, order)
