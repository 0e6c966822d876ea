"""The processes of trains: arriving, departing and passing (Müller 1940, A.3)."""

from collections.abc import Sequence
from math import inf

from bahnhofsplan.core.claims import Part
from bahnhofsplan.processes.chains import action_of
from bahnhofsplan.processes.line_blocks import claim_line_in, claim_line_out
from bahnhofsplan.processes.process import TRAIN, Action, Process
from bahnhofsplan.processes.release import RouteRelease, release_phase
from bahnhofsplan.processes.setting import RouteSetting, route_settings
from bahnhofsplan.processes.standing import fouled
from bahnhofsplan.processes.timeline import Timeline
from bahnhofsplan.processes.trip import TOLERANCE, Trip, TripRun
from bahnhofsplan.station.routes import Route
from bahnhofsplan.station.staff import Symbol
from bahnhofsplan.station.station import ProcessKind, Station


def train_process(station: Station, trip: Trip) -> Process:
    """The whole trip as one process. Raises RunError if the train cannot make the run."""
    kind = (
        ProcessKind.ARRIVAL
        if trip.stops
        else ProcessKind.DEPARTURE
        if trip.starts
        else ProcessKind.PASSING
    )
    run = TripRun(station, trip)
    return _process(run, route_settings(run), kind, range(len(trip.path.routes)))


def passing_processes(station: Station, trip: Trip, entry_routes: int) -> tuple[Process, Process]:
    """One run in two parts, each in the column of the stopping trains that take the same path."""
    run = TripRun(station, trip)
    settings = route_settings(run)
    return (
        _process(run, settings, ProcessKind.ARRIVAL, range(entry_routes)),
        _process(run, settings, ProcessKind.DEPARTURE, range(entry_routes, len(settings))),
    )


def _process(
    run: TripRun, settings: Sequence[RouteSetting], kind: ProcessKind, part: range
) -> Process:
    """For some of the path's routes, with the line or track that adjoins them."""
    trip, path = run.trip, run.path
    routes = path.routes[part.start : part.stop]
    timeline = _timeline(run, settings, part)
    passing = not (trip.starts or trip.stops)
    path_id = " ".join(route.id for route in routes)
    enters, leaves = routes[0].entry, routes[-1].exit
    junctions = [e.resource for route in routes for e in route.span.elements if e.is_junction]
    lines = [end.resource for end in (enters, leaves) if end]
    overhangs = run.head - run.length < run.rear
    return Process(
        f"{path_id} ({trip.train.name}{', passing' if passing else ''})",
        kind,
        path_id,
        tuple(timeline.claims),
        *_ends(trip, routes),
        from_track="" if trip.stops or enters else path.track,
        to_track="" if trip.starts or leaves else path.track,
        sector=path.sector,
        standing={} if passing else fouled(run.station, path, run.head, run.rear),
        actions=tuple(timeline.actions),
        milestones=tuple(sorted(timeline.milestones)),
        routes=tuple(route.id for route in routes),
        steps=tuple(step for route in routes for step in route.span.steps),
        districts=run.station.districts_of(junctions, lines, (c.resource for c in timeline.claims)),
        train=trip.train.name,
        length=run.length,
        overhang_time=run.rear_past(run.rear) + release_phase(run, 0).frees if overhangs else 0,
        passing=passing,
    )


def _ends(trip: Trip, routes: Sequence[Route]) -> tuple[str, str]:
    first, last, track = routes[0], routes[-1], trip.path.track
    origin = first.origin if trip.stops else track or first.start
    destination = last.end if trip.starts else track or last.end
    return first.entry.line if first.entry else origin, last.exit.line if last.exit else destination


def _timeline(run: TripRun, settings: Sequence[RouteSetting], part: range) -> Timeline:
    timeline = Timeline()
    signals = [timeline.perform(run.boxes[i], settings[i].phase, settings[i].start) for i in part]
    running = _add_run(timeline, run, part, settings[part.start].cleared, signals[0])
    if part.start == 0:
        _claim_lead(timeline, run, settings[0].locked, running)
    for index in part:
        next_locked = None if run.is_last(index) else settings[index + 1].locked
        RouteRelease(run, index, settings[index].locked, next_locked).add_to(timeline, running)
    if run.is_last(part[-1]) and not run.trip.stops and (end := run.path.routes[-1].exit):
        claim_line_out(timeline, run, end, settings[-1].line_locked, running)
    return timeline


def _add_run(
    timeline: Timeline, run: TripRun, part: range, cleared: int, signal: Sequence[int]
) -> int:
    """The margin, the starting order and the run; returns the run's index."""
    box, from_rest = run.boxes[part.start], run.trip.starts and part.start == 0
    margin = box.elements["departure margin" if from_rest else "arrival margin"]
    awaited = timeline.act(action_of(margin, TRAIN, "t2", cleared), *signal)
    if from_rest:
        awaited = timeline.act(action_of(box.elements["starting order"], TRAIN, "t3", 0), awaited)
    begin = run.at(run.start if from_rest else run.sighting_points[part.start])
    end = run.at(run.end) if run.is_last(part[-1]) else run.rear_past(run.path.offsets[part.stop])
    source = f"computed run of '{run.trip.train.name}', {run.length:g} m long"
    if any(run.path.routes[index].running_time for index in part):
        source = "running time in the interlocking table"
    action = Action(TRAIN, "run", "Fahrt", Symbol.RUN, "t4", begin, end, source)
    return timeline.act(action, awaited)


def _claim_lead(timeline: Timeline, run: TripRun, locked: int, running: int) -> None:
    """What lies before the first signal: the track, or the line and the approach from it."""
    lead, entry = run.path.lead, run.path.routes[0].entry
    rear = run.rear if run.trip.starts else run.path.near
    if entry and not run.trip.starts:
        nearest = claim_line_in(timeline, run, entry, running)
        locked = min(locked, run.at(-lead.length), locked if nearest is None else nearest)
        rear = -inf
    frees = release_phase(run, 0).frees
    for element in lead.elements:
        if element.clear - lead.length > rear + TOLERANCE:
            end = run.rear_past(element.clear - lead.length) + frees
            part = Part.LINE if entry else element.part
            timeline.claim(element.resource, locked, end, element.mode, part)
