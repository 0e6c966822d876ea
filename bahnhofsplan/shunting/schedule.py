"""Times an itinerary: a process for each leg, and the claims of all that stands meanwhile."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from bahnhofsplan.core.claims import EXCLUSIVE, Claim, Mode, Use
from bahnhofsplan.core.clock import DAY, ceil_to_second, from_seconds
from bahnhofsplan.core.links import Link
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.plan.movements import Anchor
from bahnhofsplan.plan.programmes import Programme, Stand
from bahnhofsplan.processes.chains import train_action
from bahnhofsplan.processes.process import Phase, Process
from bahnhofsplan.processes.shunting_process import (
    TOLERANCE,
    Leg,
    Travel,
    add_leg,
    process_of,
    setting_of,
    travel_of,
)
from bahnhofsplan.processes.timeline import Timeline
from bahnhofsplan.shunting.halts import Halt, StandingTimes, halt_of
from bahnhofsplan.shunting.jobs import Couple, Job, Uncouple
from bahnhofsplan.shunting.positions import steps_between
from bahnhofsplan.shunting.state import JobState, Owner, PlannedLeg
from bahnhofsplan.shunting.travels import hump_travel, kick_travel
from bahnhofsplan.shunting.way_finder import WayFinder
from bahnhofsplan.station.layout import Step

# A move that works in a siding may find wagons there; a train or a move through it may not.
_WORKING = Mode(Use.RUN, ("siding",))
_STANDING = Mode(Use.HOLD, ("siding",))


@dataclass(frozen=True, slots=True, eq=False)
class TimedLeg:
    """`moves` and `stops` count from the process's own time, which is `offset` into the job."""

    planned: PlannedLeg
    travel: Travel
    process: Process
    offset: int
    moves: int
    stops: int
    before: Halt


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
        before = list(zip(self.waiting_legs, waits, strict=False))
        return [
            leg.offset + sum(wait for where, wait in before if where <= index)
            for index, leg in enumerate(self.legs)
        ]

    def programme(self, waits: Sequence[int] = (), more: Iterable[Stand] = ()) -> Programme:
        steps = zip((leg.process for leg in self.legs), self.offsets(waits), strict=True)
        links = (
            Link(index, index + 1, leg.offset - before.offset, not leg.planned.may_wait)
            for index, (before, leg) in enumerate(pairwise(self.legs))
        )
        return Programme(tuple(steps), (*self.stands, *more), tuple(links))


class Scheduler:
    def __init__(self, finder: WayFinder, times: StandingTimes, job: Job, state: JobState) -> None:
        self._finder, self._times, self._job, self._state = finder, times, job, state
        self._station = station = finder.station
        tasks = (*(task for planned in state.planned_legs for task in planned.before), *state.tasks)
        handled = {task.track for task in tasks if isinstance(task.step, Couple | Uncouple)}
        worked = {job.origin, state.position.track, *state.blocks, *handled}
        tracks = (station.tracks[name] for name in worked | {own.track for own in state.collected})
        guarded = {e.resource for route in station.routes.values() for e in route.overlap}
        self._shared = {r for track in tracks if track.siding for r in track.resources} - guarded

    def schedule(self) -> Schedule:
        planned_legs = self._state.planned_legs
        halts = [self._halt(index) for index in range(len(planned_legs))]
        halts.append(halt_of(self._times, self._state.tasks, self._state.rake))
        legs: list[TimedLeg] = []
        for index, planned in enumerate(planned_legs):
            legs.append(self._timed(planned, halts[index], halts[index + 1], legs))
        stands = (*self._rake_stands(legs), *self._wagon_stands(legs))
        return Schedule(self._job, tuple(legs), halts[-1], stands, self._state)

    def _halt(self, index: int) -> Halt:
        planned, earlier = self._state.planned_legs[index], self._state.planned_legs[:index]
        return halt_of(
            self._times,
            planned.before,
            planned.handling.rake,
            reverses=planned.leg.reverses,
            after_kick=bool(earlier and (earlier[-1].kick or earlier[-1].cuts)),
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
        """The signaller sets the way during the last seconds of the work at a halt."""
        station, timeline = self._station, Timeline()
        leg, travel = self._travel(planned)
        leg = replace(leg, reverses=before.reverses)
        lead = max(before.duration - setting_of(station, leg.route, planned.handling).duration, 0)
        if not done:
            _add_chores(timeline, before, 0)
        stops = add_leg(
            station, timeline, leg, planned.handling, travel, 0 if done else lead, since=0
        )
        end = _add_chores(timeline, after, stops)
        standing = self._standing(planned)
        if len(done) + 1 == len(self._state.planned_legs):
            for resource in standing:
                timeline.claim(resource, stops, end, part=leg.route.span.elements[-1].part)
        timeline.claims[:] = map(self._shareable, timeline.claims)
        process = process_of(station, [leg.route], planned.handling.rake, timeline, end)
        process = self._described(process, planned, leg, standing)
        offset = done[-1].offset + done[-1].stops + lead if done else 0
        offset = max([offset, *(_behind_rolling(own, process) for own in done)])
        moves = stops - travel.duration
        return TimedLeg(planned, travel, process, ceil_to_second(offset), moves, stops, before)

    def _described(
        self, process: Process, planned: PlannedLeg, leg: Leg, standing: Mapping[Resource, Mode]
    ) -> Process:
        route, rake = leg.route, planned.handling.rake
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
        leg, layout = planned.leg, self._station.layout
        if not (layout and leg.route.span.steps):
            return ()
        rear = leg.start - planned.handling.rake.length
        steps = steps_between(layout, leg.route.span.steps, rear, leg.stop)[0]
        return steps + (planned.cuts[0].descent.span.steps if planned.cuts else ())

    def _shareable(self, claim: Claim) -> Claim:
        return claim._replace(mode=_WORKING) if claim.resource in self._shared else claim

    def _standing(self, planned: PlannedLeg) -> dict[Resource, Mode]:
        """What the rake is on once it has stopped."""
        leg, rake = planned.leg, planned.handling.rake
        gone = (planned.kicked + sum(cut.order.wagons for cut in planned.cuts)) * rake.wagon_length
        head = leg.start - gone + planned.kick.engine.distance if planned.kick else leg.stop
        low, high = head - rake.length + gone + TOLERANCE, head - TOLERANCE
        own = {
            e.resource: e.mode for e in leg.route.span.elements if low < e.clear and e.enter < high
        }
        if not planned.kick and (track := self._station.tracks.get(leg.route.destination)):
            own = dict.fromkeys(track.resources, EXCLUSIVE) | own
        return {name: _WORKING if name in self._shared else mode for name, mode in own.items()}

    def _rake_stands(self, legs: list[TimedLeg]) -> Iterable[Stand]:
        for index, leg in enumerate(legs[:-1]):
            standing, tracks = leg.process.standing, self._station.tracks.values()
            track = next(
                (t.name for t in tracks if not standing.keys().isdisjoint(t.resources)), ""
            )
            yield Stand(track, standing, Anchor(index, leg.stops), Anchor(index + 1))

    def _wagon_stands(self, legs: list[TimedLeg]) -> Iterable[Stand]:
        def stand(track: str, since: int, end: Anchor) -> Stand:
            resources = self._station.tracks[track].resources
            modes = {name: _STANDING if name in self._shared else EXCLUSIVE for name in resources}
            return Stand(track, modes, stop(since), end)

        def stop(index: int) -> Anchor:
            return Anchor(0) if index < 0 else Anchor(index, legs[index].stops)

        for track, since, until in self._state.collected:
            if until > since:
                yield stand(track, since, stop(until))
        for track, block in self._state.blocks.items():
            since = -1 if block.since is None else block.since
            end = Anchor(len(legs) - 1, legs[-1].process.duration)
            if block.owner is Owner.JOB and block.stays is None:
                end = stop(since)._replace(offset=stop(since).offset + DAY)
            elif block.owner is Owner.JOB:
                end = end._replace(offset=end.offset + (block.stays or 0))
            yield stand(track, since, end)


def _add_chores(timeline: Timeline, halt: Halt, time: int) -> int:
    for chore in halt.chores:
        action = train_action(chore.element, Phase.HALT, time)
        time += chore.duration
        timeline.act(replace(action, end=time))
    return time


def _behind_rolling(earlier: TimedLeg, process: Process) -> int:
    """No switch is thrown under the job's own rolling wagons."""
    if not (earlier.planned.kick or earlier.planned.cuts):
        return 0
    rolling = {
        claim.resource: claim
        for claim in earlier.process.claims
        if claim.resource not in earlier.process.standing and claim.end > earlier.stops
    }
    return max(
        (
            earlier.offset + held.end - claim.start
            for claim in process.claims
            if (held := rolling.get(claim.resource)) and held.mode != claim.mode
        ),
        default=0,
    )
