"""A declared arrival, departure or passing run."""

from collections.abc import Sequence
from itertools import pairwise

from bahnhofsplan.core.errors import suggest
from bahnhofsplan.processes.declared.declared_names import (
    fault,
    known_track,
    named_routes,
    train_kind,
)
from bahnhofsplan.processes.process import Process
from bahnhofsplan.processes.train_process import train_process
from bahnhofsplan.processes.trip import Trip
from bahnhofsplan.station.paths import Path, PathFinder
from bahnhofsplan.station.routes import Route
from bahnhofsplan.station.station import ProcessKind, ProcessSpec, Station


def declared_train(station: Station, paths: PathFinder, spec: ProcessSpec) -> Process:
    routes = named_routes(station, spec)
    train = train_kind(station, spec, station.trains.default)
    if routes:
        path = _path_over(station, paths, spec, routes)
    else:
        path = _path_between(station, paths, spec)
    track = station.tracks.get(path.track)
    stands = spec.kind is not ProcessKind.PASSING
    if track and stands and track.is_taken_whole(train.length, freight=train.freight):
        longer = paths.over(path.routes, path.track, whole=True)
        path = longer if longer.track else path
    trip = Trip(
        path,
        train,
        starts=spec.kind is ProcessKind.DEPARTURE,
        stops=spec.kind is ProcessKind.ARRIVAL,
        reversed=spec.reverse and spec.kind is ProcessKind.DEPARTURE,
        chain=spec.chain,
        switches_thrown=spec.switches_thrown,
    )
    return train_process(station, trip)


def _path_over(
    station: Station, paths: PathFinder, spec: ProcessSpec, routes: Sequence[Route]
) -> Path:
    for route, onward in pairwise(routes):
        if not paths.follows(route, onward):
            cause = f"lists route '{onward.id}', which does not begin where '{route.id}' ends"
            raise fault(spec, cause, "list the routes in the order of the run")
    if spec.kind is ProcessKind.ARRIVAL and routes[-1].exit:
        cause = f"is an arrival, but route '{routes[-1].id}' leaves the station"
        raise fault(spec, cause, "correct 'kind' or 'route'")
    if spec.kind is ProcessKind.DEPARTURE and routes[0].entry:
        cause = f"is a departure, but route '{routes[0].id}' comes from a line"
        raise fault(spec, cause, "correct 'kind' or 'route'")
    reached = [route.destination for route in routes if not route.exit]
    left = [] if routes[0].entry else [routes[0].origin]
    tracks = left if spec.kind is ProcessKind.DEPARTURE else [*reversed(reached), *left]
    return paths.over(
        routes, known_track(station, spec, spec.track or next(filter(None, tracks), ""))
    )


def _path_between(station: Station, paths: PathFinder, spec: ProcessSpec) -> Path:
    enters, leaves = spec.kind is not ProcessKind.DEPARTURE, spec.kind is not ProcessKind.ARRIVAL
    track = spec.track or ("" if enters and leaves else spec.destination if enters else spec.origin)
    if not track or (enters and not spec.origin) or (leaves and not spec.destination):
        remedy = "give its 'blocks', its 'route', or 'from', 'to' and 'track'"
        raise fault(spec, "does not say where it runs", remedy)
    known_track(station, spec, track)
    for line in (spec.origin,) * enters + (spec.destination,) * leaves:
        if line not in station.lines:
            raise fault(spec, f"names an unknown line '{line}'", suggest(line, station.lines))
    entries = paths.arrivals(spec.origin, track) if enters else ()
    exits = paths.departures(spec.destination, track) if leaves else ()
    found = list(entries or exits)
    if enters and leaves:
        found = [
            a.then(b) for a in entries for b in exits if paths.follows(a.routes[-1], b.routes[0])
        ]
    if not found:
        raise fault(
            spec, f"has no path over track '{track}'", "see `bahnhofsplan routes` for what there is"
        )
    return found[0]
