"""The processes of trains: arriving, departing and passing (Müller 1940, A.3)."""

from collections.abc import Sequence
from math import inf

from bahnhofsplan.core.claims import Part
from bahnhofsplan.processes.chains import train_action
from bahnhofsplan.processes.line_blocks import claim_line_in, claim_line_out
from bahnhofsplan.processes.process import TABLE_SOURCE, Phase, Process, run_action
from bahnhofsplan.processes.route_locking import (
    RouteRelease,
    RouteSetting,
    release_phase,
    route_settings,
)
from bahnhofsplan.processes.timeline import Timeline
from bahnhofsplan.processes.trip import ROUNDING, Trip, TripRun
from bahnhofsplan.station.routes import Route, junctions_of, line_ends_of, path_id, steps_of
from bahnhofsplan.station.station import ProcessKind, Station


def train_process(station: Station, trip: Trip) -> Process:
    """The whole trip as one process. Raises RunError if the train cannot make the run."""
    if trip.stops:
        kind = ProcessKind.ARRIVAL
    elif trip.starts:
        kind = ProcessKind.DEPARTURE
    else:
        kind = ProcessKind.PASSING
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
    run: TripRun, settings: Sequence[RouteSetting], kind: ProcessKind, indexes: range
) -> Process:
    """For some of the path's routes, with the line or track that adjoins them."""
    trip = run.trip
    track = run.path.track
    routes = run.path.routes[indexes.start : indexes.stop]
    timeline = _timeline(run, settings, indexes)
    passing = not (trip.starts or trip.stops)
    path = path_id(routes)
    train = f"{trip.train.name}, passing" if passing else trip.train.name
    claimed = (claim.resource for claim in timeline.claims)
    return Process(
        f"{path} ({train})",
        kind,
        path,
        tuple(timeline.claims),
        origin=_origin(trip, routes[0]),
        destination=_destination(trip, routes[-1]),
        from_track="" if trip.stops or routes[0].entry else track,
        to_track="" if trip.starts or routes[-1].exit else track,
        sector=run.path.sector,
        standing={} if passing else run.standing(),
        actions=tuple(timeline.actions),
        milestones=tuple(sorted(timeline.milestones)),
        routes=tuple(route.id for route in routes),
        steps=steps_of(routes),
        districts=run.station.districts_of(junctions_of(routes), line_ends_of(routes), claimed),
        train=trip.train.name,
        length=run.length,
        overhang_time=_overhang_time(run),
        passing=passing,
    )


def _origin(trip: Trip, first: Route) -> str:
    if first.entry:
        return first.entry.line
    if trip.stops:
        return first.origin
    return trip.path.track or first.start


def _destination(trip: Trip, last: Route) -> str:
    if last.exit:
        return last.exit.line
    if trip.starts:
        return last.end
    return trip.path.track or last.end


def _overhang_time(run: TripRun) -> int:
    """Until what a long train stands on behind its track is free again."""
    if run.head - run.length < run.rear:
        return run.rear_past(run.rear) + release_phase(run, 0).frees
    return 0


def _timeline(run: TripRun, settings: Sequence[RouteSetting], indexes: range) -> Timeline:
    timeline = Timeline()
    signal_actions = []
    for index in indexes:
        start, phase = settings[index]
        signal_actions.append(timeline.perform(run.boxes[index], phase, start))
    first = settings[indexes.start]
    running = _add_run(timeline, run, indexes, first.signal_cleared, signal_actions[0])
    if indexes.start == 0:
        _claim_lead(timeline, run, first.locked, running)
    for index in indexes:
        next_locked = None if run.is_last(index) else settings[index + 1].locked
        RouteRelease(run, index).add_to(timeline, settings[index].locked, next_locked, running)
    if run.is_last(indexes[-1]) and not run.trip.stops and run.path.exit:
        claim_line_out(timeline, run, run.path.exit, settings[-1].line_locked, running)
    return timeline


def _add_run(
    timeline: Timeline,
    run: TripRun,
    indexes: range,
    signal_cleared: int,
    signal_action: Sequence[int],
) -> int:
    """The margin, the starting order and the run; returns the run's index."""
    box = run.boxes[indexes.start]
    from_rest = run.trip.starts and indexes.start == 0
    margin = box.elements["departure margin" if from_rest else "arrival margin"]
    awaited = timeline.act(train_action(margin, Phase.MARGIN, signal_cleared), *signal_action)
    if from_rest:
        order = train_action(box.elements["starting order"], Phase.STARTING_ORDER, 0)
        awaited = timeline.act(order, awaited)
    begin = run.at(run.start if from_rest else run.sighting_points[indexes.start])
    if run.is_last(indexes[-1]):
        end = run.at(run.end)
    else:
        end = run.rear_past(run.path.offsets[indexes.stop])
    source = f"computed run of '{run.trip.train.name}', {run.length:g} m long"
    if any(run.path.routes[index].running_time for index in indexes):
        source = TABLE_SOURCE
    return timeline.act(run_action(begin, end, source), awaited)


def _claim_lead(timeline: Timeline, run: TripRun, locked: int, running: int) -> None:
    """What lies before the first signal: the track, or the line and the approach from it."""
    lead = run.path.lead
    entry = run.path.entry
    if run.trip.starts:
        rear = run.rear
    elif entry:
        rear = -inf
        locked = min(locked, run.at(-lead.length))
        block_locked = claim_line_in(timeline, run, entry, running)
        if block_locked is not None:
            locked = min(locked, block_locked)
    else:
        rear = run.path.near
    frees = release_phase(run, 0).frees
    for element in lead.elements:
        clear = element.clear - lead.length
        if clear > rear + ROUNDING:
            part = Part.LINE if entry else element.part
            timeline.claim(
                element.resource, locked, run.rear_past(clear) + frees, element.mode, part
            )
