"""The processes that a station file declares."""

from dataclasses import replace

from bahnhofsplan.core.claims import EXCLUSIVE
from bahnhofsplan.core.resources import track_resource
from bahnhofsplan.dynamics.motion import RunError
from bahnhofsplan.processes.declared.declared_names import fault
from bahnhofsplan.processes.declared.declared_shunting import declared_shunting
from bahnhofsplan.processes.declared.declared_trains import declared_train
from bahnhofsplan.processes.process import Process
from bahnhofsplan.station.paths import PathFinder
from bahnhofsplan.station.station import ProcessKind, ProcessSpec, Station


def declared_process(station: Station, paths: PathFinder, spec: ProcessSpec) -> Process:
    try:
        if spec.blocks:
            process = _measured(station, spec)
        elif spec.kind is ProcessKind.SHUNTING:
            process = declared_shunting(station, spec)
        else:
            process = declared_train(station, paths, spec)
    except RunError as error:
        raise fault(spec, f"cannot be run: {error.cause}", error.remedy) from None
    districts = (spec.district,) if spec.district else process.districts
    return replace(process, id=spec.id, declared=True, title=spec.title, districts=districts)


def _measured(station: Station, spec: ProcessSpec) -> Process:
    route = station.routes.get(spec.routes[0]) if spec.routes else None
    origin = spec.origin or (route.origin if route else "")
    destination = spec.destination or (route.destination if route else "")
    if spec.reverse and route and not spec.origin:
        origin, destination = destination, origin
    leaves, reaches = spec.kind is not ProcessKind.ARRIVAL, spec.kind is not ProcessKind.DEPARTURE
    from_track = (spec.track or origin * (origin in station.tracks)) * leaves
    to_track = (spec.track or destination * (destination in station.tracks)) * reaches
    name = to_track or from_track
    resources = (
        station.tracks[name].resources if name in station.tracks else (track_resource(name),)
    )
    return Process(
        spec.id,
        spec.kind,
        spec.path,
        tuple(claim for claim in spec.blocks if claim.end > claim.start),
        origin or from_track,
        destination or to_track,
        from_track,
        to_track,
        standing=dict.fromkeys(resources if name else (), EXCLUSIVE),
        routes=spec.routes if route else (),
        steps=route.span.steps if route else (),
        districts=station.districts_of(claim.resource for claim in spec.blocks),
        length=spec.length,
        duration=max(0, *(c.end for c in spec.blocks)) if spec.kind is ProcessKind.SHUNTING else 0,
        passing=spec.kind is ProcessKind.PASSING,
        against_heading=spec.reverse,
        light_engine=spec.wagons == 0,
    )
