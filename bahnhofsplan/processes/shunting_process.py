"""The process of a shunting move: legs whose switches come free one by one (Müller 1940, A.3)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from bahnhofsplan.core.claims import EXCLUSIVE
from bahnhofsplan.core.clock import from_seconds
from bahnhofsplan.dynamics.motion import Run
from bahnhofsplan.dynamics.rake import SWITCH_ALLOWANCE, Rake, shunting_run
from bahnhofsplan.processes.chains import TimedPhase, action_of, switches_thrown, time_phase
from bahnhofsplan.processes.process import TRAIN, Action, Process
from bahnhofsplan.processes.running import RunningTimes
from bahnhofsplan.processes.timeline import Timeline
from bahnhofsplan.station.layout import JUNCTIONS
from bahnhofsplan.station.routes import Route, RouteElement
from bahnhofsplan.station.spans import mirrored
from bahnhofsplan.station.staff import Box, Chain, Symbol, TimeElement
from bahnhofsplan.station.station import ProcessKind, Station

TOLERANCE = 0.01  # m


@dataclass(frozen=True, slots=True)
class Handling:
    """Who moves, and how."""

    rake: Rake
    propelled: bool = False  # on the first leg; it changes with each reversal
    speed: float | None = None
    shunter: bool | None = None  # by default, one rides along with wagons
    chain: Chain | None = None
    switches_thrown: int | None = None


@dataclass(frozen=True, slots=True)
class Leg:
    """A run in one direction; the head's positions are metres along the route's span."""

    route: Route
    start: float
    stop: float
    reverses: bool = False  # against the leg before

    @property
    def distance(self) -> float:
        return self.stop - self.start

    @property
    def gradient(self) -> float:
        """The mean along the head's way."""
        rise = sum(
            s.gradient * max(min(s.end, self.stop) - max(s.start, self.start), 0.0)
            for s in self.route.span.stretches
        )
        return rise / self.distance if self.distance > 0 else 0.0

    @property
    def limit(self) -> float | None:
        stretches = self.route.span.stretches
        run_over = (s for s in stretches if s.end > self.start and s.start < self.stop)
        return min((stretch.speed for stretch in run_over), default=None)

    def run(self, handling: Handling) -> Run:
        """Raises RunError."""
        return shunting_run(
            handling.rake,
            self.distance,
            self.gradient,
            propelled=handling.propelled,
            speed=handling.speed,
            limit=self.limit,
        )


class Travel(NamedTuple):
    """How vehicles get over a leg, in milliseconds from their first motion."""

    duration: int  # until the engine stands again
    cleared: Callable[[RouteElement], int]
    source: str
    distance: float
    speed: float


def reversed_route(route: Route) -> Route:
    names = (route.end, route.start)
    return replace(
        route,
        start=names[0],
        end=names[1],
        origin=route.destination,
        destination=route.origin,
        span=mirrored(route.span),
        release_at=None,
        release_after=None,
    )


def shunting_process(station: Station, legs: Sequence[Route], handling: Handling) -> Process:
    """The legs one after the other, with a reversal between. Raises RunError."""
    timeline = Timeline()
    stopped = 0
    for number, route in enumerate(legs):
        own = replace(handling, propelled=handling.propelled != bool(number % 2))
        stop = _stopping_point(station, route, handling.rake.length)
        leg = Leg(route, route.start_position, stop, reverses=number > 0)
        stopped = add_leg(station, timeline, leg, own, travel_of(leg, own), stopped)
    return process_of(station, legs, handling.rake, timeline, stopped)


def process_of(
    station: Station, legs: Sequence[Route], rake: Rake, timeline: Timeline, duration: int
) -> Process:
    origin, destination = legs[0].origin, legs[-1].destination
    track = station.tracks.get(destination)
    path = " ".join(route.id for route in legs)
    junctions = [e.resource for route in legs for e in route.span.elements if e.is_junction]
    return Process(
        path,
        ProcessKind.SHUNTING,
        path,
        tuple(timeline.claims),
        origin=origin or legs[0].start,
        destination=destination or legs[-1].end,
        from_track=origin,
        to_track=destination,
        standing=dict.fromkeys(track.resources if track else (), EXCLUSIVE),
        actions=tuple(timeline.actions),
        milestones=tuple(timeline.milestones),
        routes=tuple(route.id for route in legs),
        steps=tuple(step for route in legs for step in route.span.steps),
        districts=station.districts_of(junctions, (claim.resource for claim in timeline.claims)),
        train=rake.engine.name,
        length=rake.length,
        duration=duration,
        light_engine=not rake.wagons and not rake.engine.railcar,
    )


def setting_of(station: Station, route: Route, handling: Handling) -> TimedPhase:
    box = station.box_of(route)
    thrown = handling.switches_thrown
    if thrown is None:
        thrown = switches_thrown(box, len(route.switches), shunting=True)
    return time_phase(
        box, box.chains["shunting"].overridden_by(handling.chain).setting, "t1", thrown
    )


def reversal_of(box: Box, rake: Rake) -> TimeElement:
    who = "rake" if rake.wagons else "railcar" if rake.engine.railcar else "light engine"
    return box.elements[f"reversal of a {who}"]


def add_leg(
    station: Station,
    timeline: Timeline,
    leg: Leg,
    handling: Handling,
    travel: Travel,
    begin: int,
    since: int | None = None,
) -> int:
    """Sets the way at `begin` for a rake that has stood there `since`; returns when it stops."""
    route = leg.route
    box, setting = station.box_of(route), setting_of(station, route, handling)
    awaited = timeline.perform(box, setting, begin)
    ready = begin + setting.duration
    if leg.reverses:
        reversal = action_of(reversal_of(box, handling.rake), TRAIN, "t7", begin)
        awaited, ready = (*awaited, timeline.act(reversal)), max(ready, reversal.end)
    accompanied = bool(handling.rake.wagons) if handling.shunter is None else handling.shunter
    element = box.elements["shunting order" if accompanied else "shunting order, no shunter"]
    order = action_of(element, TRAIN, "t3", ready)
    stopped = order.end + travel.duration
    run = Action(TRAIN, "run", "Fahrt", Symbol.RUN, "t4", order.end, stopped, travel.source)
    awaited = (timeline.act(run, timeline.act(order, *awaited)),)

    release = time_phase(box, box.chains["shunting"].overridden_by(handling.chain).release, "t5")
    last_clear = order.end
    for index, part in enumerate(route.span.elements + route.locks):
        is_lock = index >= len(route.span.elements)
        cleared = order.end + max(travel.cleared(part), 0)
        if part.is_junction and not is_lock:
            timeline.note_clear(cleared, part.resource)
            last_clear = max(last_clear, cleared)
        # What the rake stands on is its own from the first moment.
        is_under = part.clear <= leg.start or (not is_lock and part.enter < leg.start - TOLERANCE)
        locked = (begin if since is None else since) if is_under else begin + setting.locks_route
        timeline.claim(part.resource, locked, cleared + release.frees, part.mode, part.part)
    timeline.perform(box, release, last_clear, *awaited)
    return stopped


def travel_of(leg: Leg, handling: Handling, slower: int = 0) -> Travel:
    """By Nebelung's rule or the table; the last metres take `slower` more. Raises RunError."""
    route, run = leg.route, leg.run(handling)
    measured = [(0.0, leg.distance, route.running_time)] if route.running_time else []
    motion = RunningTimes(run, measured, 0.0, 0)
    duration = motion.at(leg.distance) + slower

    def cleared(part: RouteElement) -> int:
        seconds = route.release_after if part.clear_after is None else part.clear_after
        if seconds is not None and (part.is_junction or part in route.locks):
            return from_seconds(seconds)
        clear = min(part.clear, route.release_at or part.clear) if part.is_junction else part.clear
        head = clear + handling.rake.length
        return duration if head >= leg.stop else motion.at(head - leg.start)

    speed = run.speed_at(leg.distance / 2)
    source = f"Nebelung's rule: {leg.distance:.0f} m at {speed:.0f} km/h"
    source = "running time in the interlocking table" if measured else source
    return Travel(duration, cleared, source, leg.distance, speed)


def rear_at_rest(station: Station, route: Route, entrance: float) -> float:
    """Where the rear stops: on the track that begins at `entrance`, and clear of the last switch.

    Nebelung adds 25 m at the deciding switch; in a table, that lies at the track's entrance.
    """
    switch = position = 0.0 if route.span.steps else entrance
    if layout := station.layout:
        for step in route.span.steps:
            position += layout.edges[step.edge].length
            if position <= entrance + TOLERANCE and layout.ahead(step).kind in JUNCTIONS:
                switch = position
    return max(entrance, switch + SWITCH_ALLOWANCE)


def _stopping_point(station: Station, route: Route, rake_length: float) -> float:
    own = [mark for mark in route.span.track_parts if mark.track == route.destination]
    if not own or route.end != route.destination:
        return route.span.length
    return min(rear_at_rest(station, route, own[0].start) + rake_length, route.span.length)
