"""How long a train holds one route and its overlap: as a whole, or section by section (t5)."""

from dataclasses import dataclass
from math import inf

from bahnhofsplan.core.claims import Part
from bahnhofsplan.processes.chains import TimedPhase, time_phase
from bahnhofsplan.processes.timeline import Timeline
from bahnhofsplan.processes.trip import TOLERANCE, TripRun, element_time
from bahnhofsplan.station.routes import Route, RouteElement


def release_phase(run: TripRun, index: int) -> TimedPhase:
    return time_phase(run.boxes[index], run.chain(index).release, "t5")


@dataclass(frozen=True, slots=True)
class RouteRelease:
    run: TripRun
    index: int
    locked: int
    next_locked: int | None  # when the following route takes the overlap's place

    def add_to(self, timeline: Timeline, awaited: int) -> None:
        run, route, phase = self.run, self._route, release_phase(self.run, self.index)
        junctions = [element for element in route.span.elements if element.is_junction]
        moment = self._moment(junctions)
        begin = timeline.free_from(phase, moment)
        timeline.perform(run.boxes[self.index], phase, begin, awaited)
        if junctions:
            cleared = min(moment, run.cleared(self.index, junctions[-1]))
            timeline.note_clear(cleared, junctions[-1].resource)
        released = begin + phase.frees
        elements, overlap = self._claimed()
        for element in elements + route.locks:
            end = self._end(element, released, phase.frees)
            timeline.claim(element.resource, self.locked, end, element.mode, element.part)
        end = self._overlap_end(released)
        for element in overlap:
            timeline.claim(element.resource, self.locked, end, element.mode, Part.OVERLAP)

    @property
    def _route(self) -> Route:
        return self.run.path.routes[self.index]

    @property
    def _stops_here(self) -> bool:
        return self.run.trip.stops and self.run.is_last(self.index)

    def _moment(self, junctions: list[RouteElement]) -> int:
        """When the route as a whole can go back."""
        run, route, signal = self.run, self._route, self.run.path.offsets[self.index]
        if route.release_after is not None:
            return run.after_running(self.index, route.release_after)
        if route.release_at is not None:
            return run.rear_past(signal + route.release_at)
        if self._stops_here and not (run.boxes[self.index].sectional or route.releases_by_switch):
            return 0
        deciding = junctions or route.span.elements[:1]
        return max((run.cleared(self.index, e) for e in deciding), default=run.rear_past(signal))

    def _end(self, element: RouteElement, released: int, delay: int) -> int:
        if element.clear == inf and element.clear_after is None:
            return released
        route, own = self._route, self.run.cleared(self.index, element) + delay
        is_given = route.release_after is not None or route.release_at is not None
        is_stepwise = route.releases_by_switch or (
            self.run.boxes[self.index].sectional and not is_given
        )
        if is_given and not route.span.steps and element.part is Part.ROUTE:
            # With no layout, the table alone knows where the switches are clear.
            return min(own, released) if is_stepwise else released
        return own if is_stepwise else max(own, released)

    def _overlap_end(self, released: int) -> int:
        run, box = self.run, self.run.boxes[self.index]
        if self.next_locked is not None:
            return self.next_locked
        if not run.trip.stops:
            return run.rear_past(run.path.offsets[-1])
        return element_time(box, "overlap release") if box.sectional else max(released, 0)

    def _claimed(self) -> tuple[tuple[RouteElement, ...], tuple[RouteElement, ...]]:
        """The route's elements and its overlap; into a sector, only as far as the train runs."""
        route, path = self._route, self.run.path
        elements = route.span.elements
        if self._stops_here and path.sector:
            stop = path.stop - path.offsets[self.index] - TOLERANCE
            sectors = self.run.station.tracks[path.track].sectors
            others = {r for name, own in sectors.items() if name != path.sector for r in own}
            ahead = (*(element for element in elements if element.enter >= stop), *route.overlap)
            if any(element.resource in others for element in ahead):
                return tuple(element for element in elements if element.enter < stop), ()
        return elements, route.overlap
