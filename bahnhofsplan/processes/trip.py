"""A train on a path, and when it is where: all that its blocking times are timed from."""

from dataclasses import dataclass
from math import inf

from bahnhofsplan.core.claims import EXCLUSIVE, Mode
from bahnhofsplan.core.clock import from_seconds
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.dynamics.run import run_train
from bahnhofsplan.dynamics.train import Train
from bahnhofsplan.processes.running import MeasuredRun, RunningTimes, speed_at, stretches_of
from bahnhofsplan.station.paths import Path
from bahnhofsplan.station.protection import distant_distance
from bahnhofsplan.station.routes import RouteElement
from bahnhofsplan.station.staff import Box, Chain, ChainKind, Interlocking
from bahnhofsplan.station.station import Station

ROUNDING = 1e-6  # m by which two sums of the same lengths may differ
BLOCK_OVERLAP = 100.0  # m behind a block signal (Müller 1940, B.1)
_SIGHTING = 200.0  # m before the distant signal (Hofmann)
_EXPRESS_SIGHTING = 500.0
_BY_EYE = (Interlocking.MECHANICAL, Interlocking.ELECTRIC)


def sighting_distance(box: Box, train: Train) -> float:
    """How far before the distant signal it must show clear; modern boxes count a time instead."""
    if box.interlocking not in _BY_EYE:
        return 0.0
    return _EXPRESS_SIGHTING if train.express else _SIGHTING


def element_time(box: Box, element: str) -> int:
    """How long one of the box's time elements takes, in milliseconds."""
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
        self.station = station
        self.trip = trip
        self.path = path = trip.path
        self.length = trip.train.length
        self.boxes = [station.box_of(route) for route in path.routes]
        self._stretches = stretches_of(station, path)
        self.sighting_points = [
            self.sighting_point(box, signal, route.distant)
            for box, signal, route in zip(self.boxes, path.offsets, path.routes, strict=False)
        ]
        # Where it stands; one that has reversed stands at the end by which it came in.
        self.head = path.near + self.length if trip.reversed else path.stop
        self.rear = self.head - self.length
        if trip.arrived:
            self.rear = max(self.rear, path.near)
        self.start = self.head if trip.starts else self._first_sighting()
        self.end = path.stop if trip.stops else self._last_clearing()
        self.at = self._running_times().at

    def is_last(self, index: int) -> bool:
        return index + 1 == len(self.path.routes)

    def chain(self, index: int) -> Chain:
        """The actions by which a route is worked."""
        is_leaving = self.trip.starts or self.path.offsets[index] >= self.path.stop - ROUNDING
        kind = ChainKind.DEPARTURE if is_leaving else ChainKind.ARRIVAL
        return self.boxes[index].chains[kind].overridden_by(self.trip.chain)

    def sighting_point(self, box: Box, signal: float, distant: float | None = None) -> float:
        """Where the head is when the signal at that position must show clear."""
        if distant is None:
            distant = distant_distance(speed_at(self._stretches, signal))
        return signal - distant - sighting_distance(box, self.trip.train)

    def rear_past(self, position: float) -> int:
        """When the rear passes a position; if the train stops short of that, when it stops."""
        return self.at(min(position + self.length, self.end))

    def cleared(self, index: int, element: RouteElement) -> int:
        """When the rear clears one of a route's elements."""
        if element.clear_after is not None:
            return self.after_running(index, element.clear_after)
        clear = element.clear if element.clear < inf else self.path.routes[index].span.length
        return self.rear_past(self.path.offsets[index] + clear)

    def after_running(self, index: int, seconds: float) -> int:
        """When the train has run for so long on a route."""
        return self.at(self._entered(index)) + from_seconds(seconds)

    def _entered(self, index: int) -> float:
        """Where a route's measured times count from: its signal, or the standing train."""
        return self.head if self.trip.starts and not index else self.path.offsets[index]

    def _left(self, index: int) -> float:
        """Where they count to: the next signal, or where the rear has left the last route."""
        end = self.path.offsets[index + 1]
        if self.is_last(index):
            end += self.length
        return min(end, self.end)

    def _first_sighting(self) -> float:
        points = [*self.sighting_points, self.path.stop]
        if entry := self.path.entry:
            far = self.path.lead.length + sum(self.station.lines[entry.line].inbound_blocks)
            points.append(self.sighting_point(self.boxes[0], -far))
        return min(points)

    def _last_clearing(self) -> float:
        """Where the head is when the rear frees the last thing that the train holds."""
        path = self.path
        farthest = path.offsets[-1]
        if path.exit:
            farthest += sum(self.station.lines[path.exit.line].blocks) + BLOCK_OVERLAP
        for signal, route in zip(path.offsets, path.routes, strict=False):
            farthest = max(farthest, signal + (route.release_at or 0))
        return max(farthest, self.start) + self.length

    def _running_times(self) -> RunningTimes:
        trip = self.trip
        run = run_train(
            trip.train,
            self._stretches,
            self.start,
            self.end,
            flying_start=not trip.starts,
            stop=trip.stops,
        )
        measured = []
        for index, route in enumerate(self.path.routes):
            if route.running_time:
                measured.append(
                    MeasuredRun(self._entered(index), self._left(index), route.running_time)
                )
        order = element_time(self.boxes[0], "starting order") if trip.starts else 0
        return RunningTimes(run, measured, self.head, order)

    def standing(self) -> dict[Resource, Mode]:
        """What the train claims at rest: its track or sector, and whatever else lies under it."""
        path = self.path
        claimed: dict[Resource, Mode] = {}
        track = self.station.tracks.get(path.track)
        if track:
            claimed = dict.fromkeys(track.sectors.get(path.sector) or track.resources, EXCLUSIVE)
        first = path.routes[0]
        if first.entry and not first.span.steps:
            # A table does not say where its switches lie: a train that is too long fouls them all.
            if track and track.length and self.head - self.rear > track.length + ROUNDING:
                exclusions = [lock for lock in first.locks if not lock.is_junction]
                for element in (*first.span.elements, *exclusions):
                    claimed[element.resource] = element.mode
            return claimed
        for span, offset in path.spans():
            for element in span.elements:
                is_reached = offset + element.enter < self.head - ROUNDING
                if is_reached and self.rear + ROUNDING < offset + element.clear < inf:
                    claimed[element.resource] = element.mode
        if first.entry and self.rear < -ROUNDING:
            claimed[first.entry.resource] = EXCLUSIVE
        return claimed
