"""Times an itinerary: a process for each leg, and the claims of all that stands meanwhile."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from bahnhofsplan.core.claims import EXCLUSIVE, Claim, Mode, Use
from bahnhofsplan.core.clock import DAY, ceil_to_second, from_seconds
from bahnhofsplan.core.errors import refuse
from bahnhofsplan.core.links import Link
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.plan.movements import Anchor
from bahnhofsplan.plan.programmes import Programme, Stand
from bahnhofsplan.processes.chains import train_action
from bahnhofsplan.processes.process import OverlongError, Phase, Process
from bahnhofsplan.processes.shunting_process import (
    Leg,
    Travel,
    add_leg,
    process_of,
    setting_of,
    travel_of,
)
from bahnhofsplan.processes.timeline import Timeline
from bahnhofsplan.shunting.halts import Halt, StandingTimes, halt_of
from bahnhofsplan.shunting.jobs import Job
from bahnhofsplan.shunting.leg_routes import touched
from bahnhofsplan.shunting.positions import steps_between
from bahnhofsplan.shunting.state import FROM_THE_START, JobState, Owner, PlannedLeg, StandingWagons
from bahnhofsplan.shunting.travels import hump_travel, kick_travel
from bahnhofsplan.shunting.way_finder import WayFinder
from bahnhofsplan.station.layout import Step
from bahnhofsplan.station.station import Station

# A move that works in a siding may find wagons there; a train or a move through it may not.
_WORKING = Mode(Use.RUN, ("siding",))
_STANDING = Mode(Use.HOLD, ("siding",))


class TravelFigures(NamedTuple):
    """What is kept of a Travel, which holds a closure and so cannot be pickled."""

    duration: int
    distance: float
    speed: float


@dataclass(frozen=True, slots=True, eq=False)
class TimedLeg:
    """A leg's process begins `offset` into the job; `moves` and `stops` count from there."""

    planned: PlannedLeg
    travel: TravelFigures
    process: Process
    offset: int
    moves: int
    stops: int
    before: Halt

    def __repr__(self) -> str:
        return f"<TimedLeg from {self.process.origin:.40} to {self.process.destination:.40}>"


@dataclass(frozen=True, slots=True, eq=False)
class Schedule:
    """One way of doing a job, with no waiting."""

    job: Job
    legs: tuple[TimedLeg, ...]
    closing: Halt
    stands: tuple[Stand, ...]
    end: JobState

    @property
    def waiting_legs(self) -> list[int]:
        """The legs before which it may wait."""
        return [index for index, leg in enumerate(self.legs) if index and leg.planned.may_wait]

    def offsets(self, waits: Sequence[int] = ()) -> list[int]:
        """When each leg begins, with these waits before the legs that may wait."""
        wait_before = dict(zip(self.waiting_legs, waits, strict=False))
        offsets = []
        waited = 0
        for index, leg in enumerate(self.legs):
            waited += wait_before.get(index, 0)
            offsets.append(leg.offset + waited)
        return offsets

    def programme(self, waits: Sequence[int] = (), more: Iterable[Stand] = ()) -> Programme:
        steps = zip((leg.process for leg in self.legs), self.offsets(waits), strict=True)
        links = (
            Link(index, index + 1, leg.offset - before.offset, not leg.planned.may_wait)
            for index, (before, leg) in enumerate(pairwise(self.legs))
        )
        return Programme(tuple(steps), (*self.stands, *more), tuple(links))


class Scheduler:
    """Makes the schedule of one itinerary, which is given by the state in which it ends."""

    def __init__(self, finder: WayFinder, times: StandingTimes, job: Job, end: JobState) -> None:
        self._finder = finder
        self._station = finder.station
        self._times = times
        self._job = job
        self._end = end
        self._shared = _shared_sidings(finder.station, _tracks_worked_in(job, end))

    def schedule(self) -> Schedule:
        end = self._end
        halts = [self._halt_before(index) for index in range(len(end.legs))]
        closing = halt_of(self._times, end.tasks, end.rake)
        legs: list[TimedLeg] = []
        for planned, (before, after) in zip(end.legs, pairwise([*halts, closing]), strict=True):
            try:
                legs.append(self._timed(planned, before, after, legs))
            except OverlongError as error:
                cause = f"leg {len(legs) + 1} cannot be run: {error.cause}"
                raise refuse(self._job.place, cause, error.remedy) from None
        stands = (*self._rake_stands(legs), *self._wagon_stands(legs))
        return Schedule(self._job, tuple(legs), closing, stands, end)

    def _halt_before(self, index: int) -> Halt:
        planned = self._end.legs[index]
        return halt_of(
            self._times,
            planned.before,
            planned.handling.rake,
            reverses=planned.leg.reverses,
            after_kick=index > 0 and self._end.legs[index - 1].lets_wagons_roll,
            before_kick=planned.kick is not None,
        )

    def _travel(self, planned: PlannedLeg) -> tuple[Leg, Travel]:
        if planned.cuts:
            return hump_travel(planned)
        if planned.kick:
            return planned.leg, kick_travel(planned, planned.kick)
        slower = from_seconds(self._times["slow approach"].duration()) if planned.slow else 0
        return planned.leg, travel_of(planned.leg, planned.handling, slower)

    def _timed(
        self, planned: PlannedLeg, before: Halt, after: Halt, done: list[TimedLeg]
    ) -> TimedLeg:
        """The signaller sets the way during the last seconds of the work at a halt.

        The work at a halt belongs to the process of the leg before it; only the first leg's
        process also holds the work before it.
        """
        station = self._station
        handling = planned.handling
        leg, travel = self._travel(planned)
        leg = replace(leg, reverses=before.reverses)
        setting = setting_of(station, leg.route, handling)
        until_setting = max(before.duration - setting.duration, 0)
        timeline = Timeline()
        if done:
            begin = 0
            offset = done[-1].offset + done[-1].stops + until_setting
        else:
            _add_work(timeline, before, 0)
            begin = until_setting
            offset = 0
        stops = add_leg(station, timeline, leg, handling, travel, begin, since=0)
        work_ends = _add_work(timeline, after, stops)

        standing = self._standing(planned)
        is_last = len(done) + 1 == len(self._end.legs)
        if is_last:
            for resource in standing:
                timeline.claim(resource, stops, work_ends, part=leg.route.span.elements[-1].part)
        timeline.claims = [self._shareable(claim) for claim in timeline.claims]
        process = process_of(station, [leg.route], handling.rake, timeline, work_ends)
        process = self._described(process, planned, leg, standing)
        for earlier in done:
            offset = max(offset, _behind_rolling(earlier, process))
        moves = stops - travel.duration
        figures = TravelFigures(travel.duration, travel.distance, travel.speed)
        return TimedLeg(planned, figures, process, ceil_to_second(offset), moves, stops, before)

    def _described(
        self, process: Process, planned: PlannedLeg, leg: Leg, standing: Mapping[Resource, Mode]
    ) -> Process:
        route = leg.route
        rake = planned.handling.rake
        path, against = self._finder.column(route)
        return replace(
            process,
            id=f"{path} ({route.start}-{route.end}, {rake.engine.name}, {rake.wagons})",
            path=path,
            against_heading=against,
            title=self._job.title,
            standing=standing,
            steps=self._steps(planned),
            routes=(route.id,) if route.id in self._station.routes else (),
        )

    def _steps(self, planned: PlannedLeg) -> tuple[Step, ...]:
        """From the rear at the start to the head at the stop, and on with a hump's first cut."""
        leg = planned.leg
        layout = self._station.layout
        if not (layout and leg.route.span.steps):
            return ()
        rear = leg.start - planned.handling.rake.length
        steps = steps_between(layout, leg.route.span.steps, rear, leg.stop).steps
        if planned.cuts:
            steps += planned.cuts[0].descent.span.steps
        return steps

    def _shareable(self, claim: Claim) -> Claim:
        return claim._replace(mode=_WORKING) if claim.resource in self._shared else claim

    def _standing(self, planned: PlannedLeg) -> dict[Resource, Mode]:
        """What the rake is on once it has stopped."""
        leg = planned.leg
        rake = planned.handling.rake
        rolled_off = planned.kicked + sum(cut.order.wagons for cut in planned.cuts)
        shorter_by = rolled_off * rake.wagon_length
        standing: dict[Resource, Mode] = {}
        if planned.kick:
            head = leg.start - shorter_by + planned.kick.engine.distance
        else:
            head = leg.stop
            if track := self._station.tracks.get(leg.route.destination):
                standing = dict.fromkeys(track.resources, EXCLUSIVE)
        for element in touched(leg.route.span, head - rake.length + shorter_by, head):
            standing[element.resource] = element.mode
        for resource in self._shared.intersection(standing):
            standing[resource] = _WORKING
        return standing

    def _rake_stands(self, legs: list[TimedLeg]) -> Iterator[Stand]:
        """The rake at each halt, until the next leg begins."""
        for index, leg in enumerate(legs[:-1]):
            standing = leg.process.standing
            track = self._track_among(standing)
            yield Stand(track, standing, _stop_of(legs, index), Anchor(index + 1))

    def _track_among(self, resources: Mapping[Resource, Mode]) -> str:
        for track in self._station.tracks.values():
            if not resources.keys().isdisjoint(track.resources):
                return track.name
        return ""

    def _wagon_stands(self, legs: list[TimedLeg]) -> Iterator[Stand]:
        """The wagons that the job has collected, then those that stand at its end."""
        for track, since, until in self._end.collected:
            if until > since:
                yield self._wagon_stand(track, _stop_of(legs, since), _stop_of(legs, until))
        for track, wagons in self._end.standing.items():
            begin = _stop_of(legs, FROM_THE_START if wagons.since is None else wagons.since)
            yield self._wagon_stand(track, begin, _end_of_stand(wagons, begin, legs))

    def _wagon_stand(self, track: str, begin: Anchor, end: Anchor) -> Stand:
        modes = {}
        for resource in self._station.tracks[track].resources:
            modes[resource] = _STANDING if resource in self._shared else EXCLUSIVE
        return Stand(track, modes, begin, end)


def _tracks_worked_in(job: Job, end: JobState) -> set[str]:
    """Where the job begins and ends, and where it finds, takes or leaves wagons."""
    tracks = {job.origin, end.position.track, *end.standing}
    tracks.update(collected.track for collected in end.collected)
    tasks = list(end.tasks)
    for planned in end.legs:
        tasks += planned.before
    tracks.update(task.track for task in tasks if task.changes_rake)
    return tracks


def _shared_sidings(station: Station, tracks: Iterable[str]) -> set[Resource]:
    """The sidings among the tracks, which standing wagons may share; but none in an overlap."""
    shared: set[Resource] = set()
    for name in tracks:
        if station.tracks[name].siding:
            shared.update(station.tracks[name].resources)
    for route in station.routes.values():
        for element in route.overlap:
            shared.discard(element.resource)
    return shared


def _stop_of(legs: Sequence[TimedLeg], index: int) -> Anchor:
    return Anchor(0) if index == FROM_THE_START else Anchor(index, legs[index].stops)


def _end_of_stand(wagons: StandingWagons, begin: Anchor, legs: Sequence[TimedLeg]) -> Anchor:
    """The job answers for the wagons that it leaves as long as they stay, for others to its end."""
    last = len(legs) - 1
    job_ends = legs[last].process.duration
    if wagons.owner is not Owner.JOB:
        return Anchor(last, job_ends)
    if wagons.stays is None:
        return begin._replace(offset=begin.offset + DAY)
    return Anchor(last, job_ends + wagons.stays)


def _add_work(timeline: Timeline, halt: Halt, time: int) -> int:
    """Adds the work of a halt from `time` on, and returns when it ends."""
    for work in halt.work:
        action = train_action(work.element, Phase.HALT, time)
        time += work.duration
        timeline.act(replace(action, end=time))
    return time


def _behind_rolling(earlier: TimedLeg, process: Process) -> int:
    """The least offset at which the process throws no switch under the job's rolling wagons."""
    if not earlier.planned.lets_wagons_roll:
        return 0
    rolled_over = {}
    for claim in earlier.process.claims:
        if claim.resource not in earlier.process.standing and claim.end > earlier.stops:
            rolled_over[claim.resource] = claim
    offset = 0
    for claim in process.claims:
        held = rolled_over.get(claim.resource)
        if held and held.mode != claim.mode:
            offset = max(offset, earlier.offset + held.end - claim.start)
    return offset
