"""How long a train holds its routes: set as late as it allows (t1, t2), freed behind it (t5)."""

from math import inf
from typing import NamedTuple

from bahnhofsplan.core.claims import Part
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.processes.chains import TimedPhase, switches_thrown, time_phase
from bahnhofsplan.processes.process import Phase
from bahnhofsplan.processes.timeline import Timeline
from bahnhofsplan.processes.trip import ROUNDING, TripRun, element_time
from bahnhofsplan.station.routes import RouteElement


class RouteSetting(NamedTuple):
    """The actions that set one route, and when they begin."""

    start: int
    phase: TimedPhase

    @property
    def locked(self) -> int:
        return self.start + self.phase.locks_route

    @property
    def line_locked(self) -> int:
        return self.start + self.phase.locks_line

    @property
    def signal_cleared(self) -> int:
        return self.start + self.phase.duration


def route_settings(run: TripRun) -> list[RouteSetting]:
    """One for each route. The last is timed first, as one box cannot set two routes at once."""
    settings: list[RouteSetting] = []
    for index in reversed(range(len(run.path.routes))):
        box = run.boxes[index]
        phase = _setting_phase(run, index)
        if run.trip.starts and index == 0:
            due = -element_time(box, "departure margin")
        else:
            due = run.at(run.sighting_points[index]) - element_time(box, "arrival margin")
        start = due - phase.duration
        if settings:
            following = settings[-1]
            start = min(start, following.start)
            if box is run.boxes[index + 1]:
                start = min(start, following.start + following.phase.duty_start - phase.duty_end)
        settings.append(RouteSetting(start, phase))
    return settings[::-1]


def _setting_phase(run: TripRun, index: int) -> TimedPhase:
    box = run.boxes[index]
    thrown = run.trip.switches_thrown
    if thrown is None:
        route = run.path.routes[index]
        switches = len(route.switches) + sum(lock.is_switch for lock in route.locks)
        thrown = switches_thrown(box, switches, shunting=False)
    return time_phase(box, run.chain(index).setting, Phase.SETTING, thrown)


def release_phase(run: TripRun, index: int) -> TimedPhase:
    return time_phase(run.boxes[index], run.chain(index).release, Phase.RELEASE)


class RouteRelease:
    """Frees one of a run's routes and its overlap: as a whole, or section by section."""

    def __init__(self, run: TripRun, index: int) -> None:
        self._run = run
        self._index = index
        self._route = route = run.path.routes[index]
        self._box = box = run.boxes[index]
        self._phase = release_phase(run, index)
        self._stops_here = run.trip.stops and run.is_last(index)
        self._is_given = route.has_given_release
        self._is_stepwise = route.releases_by_switch or (box.sectional and not self._is_given)

    def add_to(
        self, timeline: Timeline, locked: int, next_locked: int | None, awaited: int
    ) -> None:
        """Claims the route from `locked`; at `next_locked` another takes its overlap's place."""
        junctions = self._route.span.junctions
        due = self._due(junctions)
        begin = timeline.free_from(self._phase, due)
        timeline.perform(self._box, self._phase, begin, awaited)
        if junctions:
            cleared = min(due, self._run.cleared(self._index, junctions[-1]))
            timeline.note_clear(cleared, junctions[-1].resource)

        released = begin + self._phase.frees
        elements, overlap = self._claimed()
        for element in elements + self._route.locks:
            end = self._element_end(element, released)
            timeline.claim(element.resource, locked, end, element.mode, element.part)
        end = self._overlap_end(released) if next_locked is None else next_locked
        for element in overlap:
            timeline.claim(element.resource, locked, end, element.mode, Part.OVERLAP)

    def _due(self, junctions: list[RouteElement]) -> int:
        """When the route as a whole can go back."""
        run = self._run
        route = self._route
        signal = run.path.offsets[self._index]
        if route.release_after is not None:
            return run.after_running(self._index, route.release_after)
        if route.release_at is not None:
            return run.rear_past(signal + route.release_at)
        if self._stops_here and not self._is_stepwise:
            return 0  # when the train has stopped
        deciding = junctions or route.span.elements[:1]
        if not deciding:
            return run.rear_past(signal)
        return max(run.cleared(self._index, element) for element in deciding)

    def _element_end(self, element: RouteElement, released: int) -> int:
        """When one element is free, if the route as a whole is at `released`."""
        if element.clear == inf and element.clear_after is None:
            return released
        freed = self._run.cleared(self._index, element) + self._phase.frees
        if self._is_given and not self._route.span.steps and element.part is Part.ROUTE:
            # With no layout, the table alone knows where the switches are clear.
            return min(freed, released) if self._is_stepwise else released
        return freed if self._is_stepwise else max(freed, released)

    def _overlap_end(self, released: int) -> int:
        run = self._run
        if not run.trip.stops:
            return run.rear_past(run.path.offsets[-1])
        if self._box.sectional:
            return element_time(self._box, "overlap release")
        return max(released, 0)

    def _claimed(self) -> tuple[tuple[RouteElement, ...], tuple[RouteElement, ...]]:
        """The route's elements and its overlap; into a sector, only as far as the train runs."""
        path = self._run.path
        elements = self._route.span.elements
        overlap = self._route.overlap
        if not (self._stops_here and path.sector):
            return elements, overlap
        stop = path.stop - path.offsets[self._index] - ROUNDING
        ahead = [element for element in elements if element.enter >= stop]
        other_sectors = self._other_sectors()
        if any(element.resource in other_sectors for element in (*ahead, *overlap)):
            return tuple(element for element in elements if element.enter < stop), ()
        return elements, overlap

    def _other_sectors(self) -> set[Resource]:
        path = self._run.path
        others: set[Resource] = set()
        for name, resources in self._run.station.tracks[path.track].sectors.items():
            if name != path.sector:
                others.update(resources)
        return others
