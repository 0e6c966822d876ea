"""The process of a shunting move: legs whose switches come free one by one (Müller 1940, A.3)."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from bahnhofsplan.core.claims import EXCLUSIVE
from bahnhofsplan.core.clock import from_seconds
from bahnhofsplan.dynamics.line import Stretch
from bahnhofsplan.dynamics.motion import Run
from bahnhofsplan.dynamics.rake import SWITCH_ALLOWANCE, Rake, shunting_run
from bahnhofsplan.processes.chains import TimedPhase, switches_thrown, time_phase, train_action
from bahnhofsplan.processes.process import TABLE_SOURCE, Phase, Process, run_action
from bahnhofsplan.processes.running import MeasuredRun, RunningTimes
from bahnhofsplan.processes.timeline import Timeline
from bahnhofsplan.station.layout import JUNCTIONS
from bahnhofsplan.station.routes import Route, RouteElement, junctions_of, path_id, steps_of
from bahnhofsplan.station.staff import Box, Chain, ChainKind, TimeElement
from bahnhofsplan.station.station import ProcessKind, Station

TOLERANCE = 0.01  # m within which a rake is at a place, or fits


@dataclass(frozen=True, slots=True)
class Handling:
    """Which rake moves, and how it is handled."""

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
        if self.distance <= 0:
            return 0.0
        rises = []
        for stretch in self._stretches():
            length = min(stretch.end, self.stop) - max(stretch.start, self.start)
            rises.append(stretch.gradient * length)
        return sum(rises) / self.distance

    @property
    def limit(self) -> float | None:
        """The lowest permitted speed along the head's way."""
        return min((stretch.speed for stretch in self._stretches()), default=None)

    def _stretches(self) -> Iterator[Stretch]:
        for stretch in self.route.span.stretches:
            if stretch.end > self.start and stretch.start < self.stop:
                yield stretch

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
    cleared: Callable[[RouteElement], int]  # when the last vehicle is off an element
    source: str
    distance: float
    speed: float


def shunting_process(station: Station, legs: Sequence[Route], handling: Handling) -> Process:
    """The legs one after the other, with a reversal between. Raises RunError."""
    timeline = Timeline()
    stopped = 0
    for number, route in enumerate(legs):
        if number:
            handling = replace(handling, propelled=not handling.propelled)
        stop = _stopping_point(station, route, handling.rake.length)
        leg = Leg(route, route.start_position, stop, reverses=number > 0)
        stopped = add_leg(station, timeline, leg, handling, travel_of(leg, handling), stopped)
    return process_of(station, legs, handling.rake, timeline, stopped)


def process_of(
    station: Station, legs: Sequence[Route], rake: Rake, timeline: Timeline, duration: int
) -> Process:
    """The process of legs that have been added to a timeline."""
    origin = legs[0].origin
    destination = legs[-1].destination
    track = station.tracks.get(destination)
    path = path_id(legs)
    claimed = (claim.resource for claim in timeline.claims)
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
        steps=steps_of(legs),
        districts=station.districts_of(junctions_of(legs), claimed),
        train=rake.engine.name,
        length=rake.length,
        duration=duration,
        light_engine=not rake.wagons and not rake.engine.railcar,
    )


def setting_of(station: Station, route: Route, handling: Handling) -> TimedPhase:
    """The actions that set the way for a leg."""
    box = station.box_of(route)
    thrown = handling.switches_thrown
    if thrown is None:
        thrown = switches_thrown(box, len(route.switches), shunting=True)
    return time_phase(box, _chain(box, handling).setting, Phase.SETTING, thrown)


def _chain(box: Box, handling: Handling) -> Chain:
    return box.chains[ChainKind.SHUNTING].overridden_by(handling.chain)


def reversal_of(box: Box, rake: Rake) -> TimeElement:
    """The time that the rake needs to change its direction."""
    if rake.wagons:
        return box.elements["reversal of a rake"]
    if rake.engine.railcar:
        return box.elements["reversal of a railcar"]
    return box.elements["reversal of a light engine"]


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
    box = station.box_of(route)
    setting = setting_of(station, route, handling)
    awaited = timeline.perform(box, setting, begin)
    ready = begin + setting.duration
    if leg.reverses:
        reversal = train_action(reversal_of(box, handling.rake), Phase.HALT, begin)
        awaited += (timeline.act(reversal),)
        ready = max(ready, reversal.end)
    order = train_action(_order_of(box, handling), Phase.STARTING_ORDER, ready)
    ordering = timeline.act(order, *awaited)
    moves = order.end
    stops = moves + travel.duration
    running = timeline.act(run_action(moves, stops, travel.source), ordering)

    release = time_phase(box, _chain(box, handling).release, Phase.RELEASE)

    def claim(element: RouteElement, *, is_under_rake: bool) -> int:
        """Returns when it is cleared. What the rake stands on is held from the first moment."""
        if is_under_rake:
            locked = begin if since is None else since
        else:
            locked = begin + setting.locks_route
        cleared = moves + max(travel.cleared(element), 0)
        timeline.claim(
            element.resource, locked, cleared + release.frees, element.mode, element.part
        )
        return cleared

    last_cleared = moves
    for element in route.span.elements:
        is_under_rake = element.clear <= leg.start or element.enter < leg.start - TOLERANCE
        cleared = claim(element, is_under_rake=is_under_rake)
        if element.is_junction:
            timeline.note_clear(cleared, element.resource)
            last_cleared = max(last_cleared, cleared)
    for lock in route.locks:
        claim(lock, is_under_rake=lock.clear <= leg.start)
    timeline.perform(box, release, last_cleared, running)
    return stops


def _order_of(box: Box, handling: Handling) -> TimeElement:
    has_shunter = handling.shunter
    if has_shunter is None:
        has_shunter = bool(handling.rake.wagons)
    return box.elements["shunting order" if has_shunter else "shunting order, no shunter"]


def travel_of(leg: Leg, handling: Handling, slower: int = 0) -> Travel:
    """By Nebelung's rule or the table; the last metres take `slower` more. Raises RunError."""
    route = leg.route
    run = leg.run(handling)
    speed = run.speed_at(leg.distance / 2)
    measured = []
    source = f"Nebelung's rule: {leg.distance:.0f} m at {speed:.0f} km/h"
    if route.running_time:
        measured.append(MeasuredRun(0.0, leg.distance, route.running_time))
        source = TABLE_SOURCE
    times = RunningTimes(run, measured, 0.0, 0)
    duration = times.at(leg.distance) + slower

    def cleared(element: RouteElement) -> int:
        seconds = route.release_after if element.clear_after is None else element.clear_after
        if seconds is not None and (element.is_junction or element in route.locks):
            return from_seconds(seconds)
        clear = element.clear
        if element.is_junction and route.release_at:
            clear = min(clear, route.release_at)
        head = clear + handling.rake.length
        return duration if head >= leg.stop else times.at(head - leg.start)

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
    """Just inside the track that the route ends on; else at the route's end."""
    parts = [part for part in route.span.track_parts if part.track == route.destination]
    if not parts or route.end != route.destination:
        return route.span.length
    return min(rear_at_rest(station, route, parts[0].start) + rake_length, route.span.length)
