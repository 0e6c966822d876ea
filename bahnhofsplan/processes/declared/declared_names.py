"""Looks up what a declared process names."""

from dataclasses import replace

from bahnhofsplan.core.errors import InputError, refuse, suggest
from bahnhofsplan.dynamics.train import Train
from bahnhofsplan.station.routes import Route
from bahnhofsplan.station.station import ProcessKind, ProcessSpec, Station


def fault(spec: ProcessSpec, cause: str, remedy: str) -> InputError:
    return refuse(spec.place, f"process '{spec.id}' {cause}", remedy)


def train_kind(station: Station, spec: ProcessSpec, default: Train) -> Train:
    train = station.trains.for_category(spec.train) if spec.train else default
    if train is None:
        cause = f"names an unknown train kind '{spec.train}'"
        raise fault(spec, cause, suggest(spec.train, station.trains.kinds))
    return train if spec.length is None else replace(train, length=spec.length)


def named_routes(station: Station, spec: ProcessSpec) -> list[Route]:
    shunting = spec.kind is ProcessKind.SHUNTING
    for name in spec.routes:
        if name not in station.routes:
            remedy = suggest(name, station.routes, "give its 'blocks', or add a layout or 'routes'")
            raise fault(spec, f"names an unknown route '{name}'", remedy)
        if station.routes[name].shunting != shunting:
            kind = "train" if shunting else "shunting"
            cause = f"is of kind {spec.kind}, but '{name}' is a {kind} route"
            raise fault(spec, cause, "name another route, or change the kind")
    return [station.routes[name] for name in spec.routes]


def known_track(station: Station, spec: ProcessSpec, name: str) -> str:
    if name and name not in station.tracks:
        raise fault(spec, f"names an unknown track '{name}'", suggest(name, station.tracks))
    return name
