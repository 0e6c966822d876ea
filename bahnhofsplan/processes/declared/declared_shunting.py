"""A declared shunting move, over routes or from track to track."""

from dataclasses import replace
from itertools import pairwise

from bahnhofsplan.dynamics.rake import Rake
from bahnhofsplan.processes.declared.declared_names import (
    fault,
    known_track,
    named_routes,
    train_kind,
)
from bahnhofsplan.processes.process import Process
from bahnhofsplan.processes.shunting_process import Handling, reversed_route, shunting_process
from bahnhofsplan.station.route_finding import RouteFinder
from bahnhofsplan.station.routes import Route
from bahnhofsplan.station.station import ProcessKind, ProcessSpec, Station


def declared_shunting(station: Station, spec: ProcessSpec) -> Process:
    legs = named_routes(station, spec) or _legs_between(station, spec)
    path = " ".join(route.id for route in legs)
    against = spec.reverse
    if spec.reverse:
        legs = [reversed_route(route) for route in reversed(legs)]
    elif not spec.routes and len(legs) == 1:
        path, against = _column_of(station, spec, legs[0])
    for route, onward in pairwise(legs):
        if route.destination != onward.origin:
            cause = f"lists route '{onward.id}', which does not begin where '{route.id}' ends"
            raise fault(spec, cause, "list the routes in the order of the run")
    rake = Rake(
        train_kind(station, replace(spec, length=None), station.trains.shunting_engine),
        spec.wagons or 0,
    )
    if spec.length is not None:
        wagons = rake.wagons * rake.wagon_length
        share = spec.length / rake.length
        engine = replace(rake.engine, length=spec.length - wagons * share)
        rake = replace(rake, engine=engine, wagon_length=rake.wagon_length * share)
    for route in legs:
        track = station.tracks.get(route.destination)
        if track and track.length and rake.length > track.length:
            cause = f"is {rake.length:.0f} m long, and track '{track.name}' {track.length:.0f} m"
            raise fault(spec, cause, "take fewer wagons or another track")
    handling = Handling(
        rake, spec.propelled, spec.speed, spec.shunter, spec.chain, spec.switches_thrown
    )
    return replace(shunting_process(station, legs, handling), path=path, against_heading=against)


def _column_of(station: Station, spec: ProcessSpec, leg: Route) -> tuple[str, bool]:
    """Both directions between two tracks share a column, headed by the one declared first."""
    for route in station.routes.values():
        if route.id == leg.id:
            return route.id, route.origin != leg.origin
    ends = {spec.origin, spec.destination}
    first = next(
        other
        for other in station.processes.values()
        if other.kind is ProcessKind.SHUNTING
        and not (other.routes or other.via)
        and {other.origin, other.destination} == ends
    )
    return f"{first.origin}-{first.destination}", first.origin != spec.origin


def _legs_between(station: Station, spec: ProcessSpec) -> list[Route]:
    if not (spec.origin and spec.destination):
        raise fault(
            spec, "does not say where it runs", "give its 'blocks', its 'route', or 'from' and 'to'"
        )
    stops = [
        known_track(station, spec, name) for name in (spec.origin, *spec.via, spec.destination)
    ]
    legs = []
    for origin, destination in pairwise(stops):
        if (leg := _shunting_route(station, origin, destination)) is None:
            cause = f"has no way from track '{origin}' to track '{destination}' without reversing"
            raise fault(spec, cause, "name the track on which it reverses under 'via'")
        legs.append(leg)
    return legs


def _shunting_route(station: Station, origin: str, destination: str) -> Route | None:
    """From track to track with no reversal: the table's route, or else the layout's best way."""
    for route in station.routes.values():
        if route.joins_tracks:
            if (route.origin, route.destination) == (origin, destination):
                return route
            if (route.destination, route.origin) == (origin, destination):
                return reversed_route(route)
    tracks = (station.tracks[origin], station.tracks[destination])
    if station.layout and origin != destination and all(track.edges for track in tracks):
        return next(RouteFinder(station.layout).between_tracks(*tracks), None)
    return None
