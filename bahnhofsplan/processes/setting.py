"""When a train's routes are set: each as late as the train allows (t1 and t2)."""

from typing import NamedTuple

from bahnhofsplan.processes.chains import TimedPhase, switches_thrown, time_phase
from bahnhofsplan.processes.trip import TripRun, element_time


class RouteSetting(NamedTuple):
    start: int
    phase: TimedPhase

    @property
    def locked(self) -> int:
        return self.start + self.phase.locks_route

    @property
    def line_locked(self) -> int:
        return self.start + self.phase.locks_line

    @property
    def cleared(self) -> int:
        return self.start + self.phase.duration


def route_settings(run: TripRun) -> list[RouteSetting]:
    """The last is timed first, as one box cannot set two routes at once."""
    settings: list[RouteSetting] = []
    for index in reversed(range(len(run.path.routes))):
        box, phase = run.boxes[index], _phase(run, index)
        if run.trip.starts and index == 0:
            due = -element_time(box, "departure margin")
        else:
            due = run.at(run.sighting_points[index]) - element_time(box, "arrival margin")
        start = due - phase.duration
        if settings:
            following = settings[-1]
            start = min(start, following.start)
            if box is run.boxes[index + 1]:
                start = min(start, following.start + following.phase.on_duty[0] - phase.on_duty[1])
        settings.append(RouteSetting(start, phase))
    return settings[::-1]


def _phase(run: TripRun, index: int) -> TimedPhase:
    box, route, thrown = run.boxes[index], run.path.routes[index], run.trip.switches_thrown
    if thrown is None:
        switches = len(route.switches) + sum(lock.is_switch for lock in route.locks)
        thrown = switches_thrown(box, switches, shunting=False)
    return time_phase(box, run.chain(index).setting, "t1", thrown)
