"""The processes that a station file declares: measured ones, trains and shunting moves."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, product

from bahnhofsplan.core.claims import EXCLUSIVE
from bahnhofsplan.core.errors import InputError, refuse, suggest
from bahnhofsplan.core.resources import Resource, track_resource
from bahnhofsplan.dynamics.motion import RunError
from bahnhofsplan.dynamics.rake import Rake
from bahnhofsplan.dynamics.train import Train
from bahnhofsplan.processes.process import Process
from bahnhofsplan.processes.shunting_process import Handling, shunting_process
from bahnhofsplan.processes.train_process import train_process
from bahnhofsplan.processes.trip import Trip
from bahnhofsplan.station.path_finding import PathFinder
from bahnhofsplan.station.paths import Path
from bahnhofsplan.station.route_finding import RouteFinder
from bahnhofsplan.station.routes import Route, path_id
from bahnhofsplan.station.spans import reversed_route
from bahnhofsplan.station.station import ProcessKind, ProcessSpec, Station


def declared_process(station: Station, paths: PathFinder, spec: ProcessSpec) -> Process:
    """Raises InputError, at the place of the declaration."""
    try:
        if spec.blocks:
            process = _measured(station, spec)
        elif spec.kind is ProcessKind.SHUNTING:
            process = _shunting_move(station, spec)
        else:
            process = _train_run(station, paths, spec)
    except RunError as error:
        raise _fault(spec, f"cannot be run: {error.cause}", error.remedy) from None
    districts = (spec.district,) if spec.district else process.districts
    return replace(process, id=spec.id, declared=True, title=spec.title, districts=districts)


# A process whose blocking times are given


def _measured(station: Station, spec: ProcessSpec) -> Process:
    route = station.routes.get(spec.routes[0]) if spec.routes else None
    origin, destination = _measured_ends(spec, route)
    from_track = to_track = ""
    if spec.kind is not ProcessKind.ARRIVAL:
        from_track = _measured_track(station, spec, origin)
    if spec.kind is not ProcessKind.DEPARTURE:
        to_track = _measured_track(station, spec, destination)
    duration = 0
    if spec.kind is ProcessKind.SHUNTING:
        duration = max(0, *(claim.end for claim in spec.blocks))
    return Process(
        spec.id,
        spec.kind,
        spec.path,
        tuple(claim for claim in spec.blocks if claim.end > claim.start),
        origin or from_track,
        destination or to_track,
        from_track,
        to_track,
        standing=dict.fromkeys(_track_resources(station, to_track or from_track), EXCLUSIVE),
        routes=spec.routes if route else (),
        steps=route.span.steps if route else (),
        districts=station.districts_of(claim.resource for claim in spec.blocks),
        length=spec.length,
        duration=duration,
        passing=spec.kind is ProcessKind.PASSING,
        against_heading=spec.reverse,
        light_engine=spec.wagons == 0,
    )


def _measured_ends(spec: ProcessSpec, route: Route | None) -> tuple[str, str]:
    if route is None:
        return spec.origin, spec.destination
    origin = spec.origin or route.origin
    destination = spec.destination or route.destination
    if spec.reverse and not spec.origin:
        return destination, origin
    return origin, destination


def _measured_track(station: Station, spec: ProcessSpec, end: str) -> str:
    if spec.track:
        return spec.track
    return end if end in station.tracks else ""


def _track_resources(station: Station, name: str) -> tuple[Resource, ...]:
    """A measured process may stand on a track that the station does not list."""
    if name in station.tracks:
        return station.tracks[name].resources
    return (track_resource(name),) if name else ()


# An arrival, a departure or a passing run


def _train_run(station: Station, paths: PathFinder, spec: ProcessSpec) -> Process:
    routes = _named_routes(station, spec)
    train = _named_train(station, spec, station.trains.default)
    if spec.length is not None:
        train = replace(train, length=spec.length)
    path = (
        _path_over(station, paths, spec, routes) if routes else _path_between(station, paths, spec)
    )
    track = station.tracks.get(path.track)
    stands = spec.kind is not ProcessKind.PASSING
    if track and stands and track.is_taken_whole(train.length, freight=train.freight):
        longer = paths.over(path.routes, path.track, whole=True)
        if longer.track:
            path = longer
    departs = spec.kind is ProcessKind.DEPARTURE
    trip = Trip(
        path,
        train,
        starts=departs,
        stops=spec.kind is ProcessKind.ARRIVAL,
        reversed=spec.reverse and departs,
        chain=spec.chain,
        switches_thrown=spec.switches_thrown,
    )
    return train_process(station, trip)


def _path_over(
    station: Station, paths: PathFinder, spec: ProcessSpec, routes: Sequence[Route]
) -> Path:
    for route, onward in pairwise(routes):
        if not paths.follows(route, onward):
            raise _out_of_order(spec, route, onward)
    if spec.kind is ProcessKind.ARRIVAL and routes[-1].exit:
        cause = f"is an arrival, but route '{routes[-1].id}' leaves the station"
        raise _fault(spec, cause, "correct 'kind' or 'route'")
    if spec.kind is ProcessKind.DEPARTURE and routes[0].entry:
        cause = f"is a departure, but route '{routes[0].id}' comes from a line"
        raise _fault(spec, cause, "correct 'kind' or 'route'")
    track = spec.track or _track_along(spec, routes)
    _require_track(station, spec, track)
    return paths.over(routes, track)


def _track_along(spec: ProcessSpec, routes: Sequence[Route]) -> str:
    """The last track that the routes lead to; else, and for a departure, the one they leave."""
    if spec.kind is not ProcessKind.DEPARTURE:
        for route in reversed(routes):
            if route.destination and not route.exit:
                return route.destination
    return "" if routes[0].entry else routes[0].origin


def _path_between(station: Station, paths: PathFinder, spec: ProcessSpec) -> Path:
    if spec.kind is ProcessKind.ARRIVAL:
        track = spec.track or spec.destination
        lines = [spec.origin]
    elif spec.kind is ProcessKind.DEPARTURE:
        track = spec.track or spec.origin
        lines = [spec.destination]
    else:
        track = spec.track
        lines = [spec.origin, spec.destination]
    if not track or not all(lines):
        remedy = "give its 'blocks', its 'route', or 'from', 'to' and 'track'"
        raise _fault(spec, "does not say where it runs", remedy)
    _require_track(station, spec, track)
    for line in lines:
        if line not in station.lines:
            raise _fault(spec, f"names an unknown line '{line}'", suggest(line, station.lines))
    candidates = _paths_along(paths, spec, track)
    if not candidates:
        remedy = "see `bahnhofsplan routes` for what there is"
        raise _fault(spec, f"has no path over track '{track}'", remedy)
    return candidates[0]


def _paths_along(paths: PathFinder, spec: ProcessSpec, track: str) -> Sequence[Path]:
    if spec.kind is ProcessKind.ARRIVAL:
        return paths.arrivals(spec.origin, track)
    if spec.kind is ProcessKind.DEPARTURE:
        return paths.departures(spec.destination, track)
    entries = paths.arrivals(spec.origin, track)
    exits = paths.departures(spec.destination, track)
    through = []
    for entry, exit_ in product(entries, exits):
        if paths.follows(entry.routes[-1], exit_.routes[0]):
            through.append(entry.then(exit_))
    return through


# A shunting move, over routes or from track to track


def _shunting_move(station: Station, spec: ProcessSpec) -> Process:
    legs = _named_routes(station, spec) or _legs_between(station, spec)
    path = path_id(legs)
    against_heading = spec.reverse
    if spec.reverse:
        legs = [reversed_route(route) for route in reversed(legs)]
    elif not spec.routes and len(legs) == 1:
        path, against_heading = _column_of(station, spec, legs[0])
    for route, onward in pairwise(legs):
        if route.destination != onward.origin:
            raise _out_of_order(spec, route, onward)
    rake = _rake_of(station, spec)
    for route in legs:
        track = station.tracks.get(route.destination)
        if track and track.length and rake.length > track.length:
            cause = f"is {rake.length:.0f} m long, and track '{track.name}' {track.length:.0f} m"
            raise _fault(spec, cause, "take fewer wagons or another track")
    handling = Handling(
        rake, spec.propelled, spec.speed, spec.shunter, spec.chain, spec.switches_thrown
    )
    process = shunting_process(station, legs, handling)
    return replace(process, path=path, against_heading=against_heading)


def _rake_of(station: Station, spec: ProcessSpec) -> Rake:
    """A given length stretches the engine and the wagons alike."""
    rake = Rake(_named_train(station, spec, station.trains.shunting_engine), spec.wagons or 0)
    if spec.length is None:
        return rake
    scale = spec.length / rake.length
    engine = replace(rake.engine, length=spec.length - rake.wagons * rake.wagon_length * scale)
    return replace(rake, engine=engine, wagon_length=rake.wagon_length * scale)


def _column_of(station: Station, spec: ProcessSpec, leg: Route) -> tuple[str, bool]:
    """Both directions between two tracks share a column, headed by the one declared first."""
    if route := station.routes.get(leg.id):
        return route.id, route.origin != leg.origin
    first = spec
    for other in station.processes.values():
        is_direct = other.kind is ProcessKind.SHUNTING and not (other.routes or other.via)
        if is_direct and {other.origin, other.destination} == {spec.origin, spec.destination}:
            first = other
            break
    return f"{first.origin}-{first.destination}", first.origin != spec.origin


def _legs_between(station: Station, spec: ProcessSpec) -> list[Route]:
    if not (spec.origin and spec.destination):
        remedy = "give its 'blocks', its 'route', or 'from' and 'to'"
        raise _fault(spec, "does not say where it runs", remedy)
    tracks = (spec.origin, *spec.via, spec.destination)
    for name in tracks:
        _require_track(station, spec, name)
    legs = []
    for origin, destination in pairwise(tracks):
        leg = _route_between(station, origin, destination)
        if leg is None:
            cause = f"has no way from track '{origin}' to track '{destination}' without reversing"
            raise _fault(spec, cause, "name the track on which it reverses under 'via'")
        legs.append(leg)
    return legs


def _route_between(station: Station, origin: str, destination: str) -> Route | None:
    """From track to track with no reversal: the table's route, or else the layout's best way."""
    for route in station.routes.values():
        if route.joins_tracks:
            if (route.origin, route.destination) == (origin, destination):
                return route
            if (route.destination, route.origin) == (origin, destination):
                return reversed_route(route)
    left = station.tracks[origin]
    reached = station.tracks[destination]
    if station.layout and origin != destination and left.edges and reached.edges:
        return next(RouteFinder(station.layout).between_tracks(left, reached), None)
    return None


# What a declaration names


def _named_train(station: Station, spec: ProcessSpec, default: Train) -> Train:
    train = station.trains.for_category(spec.train) if spec.train else default
    if train is None:
        cause = f"names an unknown train kind '{spec.train}'"
        raise _fault(spec, cause, suggest(spec.train, station.trains.kinds))
    return train


def _named_routes(station: Station, spec: ProcessSpec) -> list[Route]:
    shunting = spec.kind is ProcessKind.SHUNTING
    routes = []
    for name in spec.routes:
        route = station.routes.get(name)
        if route is None:
            remedy = suggest(name, station.routes, "give its 'blocks', or add a layout or 'routes'")
            raise _fault(spec, f"names an unknown route '{name}'", remedy)
        if route.shunting != shunting:
            kind = "shunting" if route.shunting else "train"
            cause = f"is of kind {spec.kind}, but '{name}' is a {kind} route"
            raise _fault(spec, cause, "name another route, or change the kind")
        routes.append(route)
    return routes


def _require_track(station: Station, spec: ProcessSpec, name: str) -> None:
    if name and name not in station.tracks:
        raise _fault(spec, f"names an unknown track '{name}'", suggest(name, station.tracks))


def _out_of_order(spec: ProcessSpec, route: Route, onward: Route) -> InputError:
    cause = f"lists route '{onward.id}', which does not begin where '{route.id}' ends"
    return _fault(spec, cause, "list the routes in the order of the run")


def _fault(spec: ProcessSpec, cause: str, remedy: str) -> InputError:
    return refuse(spec.place, f"process '{spec.id}' {cause}", remedy)
