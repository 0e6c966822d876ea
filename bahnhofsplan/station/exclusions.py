"""Which routes exclude each other."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace

from bahnhofsplan.core.claims import Mode, Use, compatible
from bahnhofsplan.core.resources import Resource, ResourceKind
from bahnhofsplan.station.routes import Route, RouteElement
from bahnhofsplan.station.station import ProcessSpec


def excluding(elements: Mapping[str, Iterable[RouteElement]]) -> dict[str, set[str]]:
    """For each name, the others with which it shares a resource in incompatible modes."""
    users: defaultdict[str, defaultdict[Mode, set[str]]] = defaultdict(lambda: defaultdict(set))
    for name, own in elements.items():
        for element in own:
            users[element.resource][element.mode].add(name)
    excluded: dict[str, set[str]] = {name: set() for name in elements}
    for by_mode in users.values():
        for mode, names in by_mode.items():
            rivals = set().union(
                *(n for other, n in by_mode.items() if not compatible(mode, other))
            )
            for name in names:
                excluded[name] |= rivals
    return {name: others - {name} for name, others in excluded.items()}


def exclusions(routes: Mapping[str, Route]) -> dict[str, tuple[str, ...]]:
    """For each route, those that cannot be set with it, in the table's order.

    A route and its continuation are no exclusion: the one takes the place of the other's overlap.
    """
    with_overlap = excluding({name: claimed(route) for name, route in routes.items()})
    without = excluding({name: claimed(route, overlap=False) for name, route in routes.items()})
    order = {name: index for index, name in enumerate(routes)}
    return {
        name: tuple(
            other
            for other in sorted(with_overlap[name], key=order.__getitem__)
            if other in without[name]
            or not (_continues(route, routes[other]) or _continues(routes[other], route))
        )
        for name, route in routes.items()
    }


def measured_paths(specs: Iterable[ProcessSpec]) -> dict[str, list[RouteElement]]:
    """What each path holds, where measured blocking times are all that a station has."""
    paths: dict[str, list[RouteElement]] = {}
    for spec in specs:
        own = (RouteElement(claim.resource, claim.mode, 0, 0) for claim in spec.blocks)
        paths.setdefault(spec.path, []).extend(own)
    return paths


def claimed(route: Route, *, overlap: bool = True) -> tuple[RouteElement, ...]:
    """The route's elements, with the line that it leads to, less the track that it leaves."""
    start = route.start_position
    own = tuple(element for element in route.span.elements if not start or element.clear > start)
    line = (RouteElement(route.exit.resource, Mode(), 0.0, 0.0),) if route.exit else ()
    return own + route.locks + line + (route.overlap if overlap else ())


def _continues(first: Route, second: Route) -> bool:
    return not first.exit and not second.entry and first.end == second.start


def with_exclusions(
    routes: Mapping[str, Route], pairs: Iterable[tuple[str, str]]
) -> dict[str, Route]:
    """Makes each written exclusion a resource that its two routes hold in opposite positions.

    Routes that run over a common switch need none, and so keep their stepwise release.
    """
    by_switch = excluding({name: route.switches for name, route in routes.items()})
    extra: defaultdict[str, list[RouteElement]] = defaultdict(list)
    for one, other in sorted({(min(pair), max(pair)) for pair in pairs}):
        if one != other and other not in by_switch[one]:
            exclusion = Resource(ResourceKind.EXCLUSION, f"{one} / {other}")
            for name in (one, other):
                mode = Mode(Use.HOLD, (name,))
                extra[name].append(RouteElement(exclusion, mode, 0.0, math.inf))
    return {name: replace(r, locks=(*r.locks, *extra[name])) for name, r in routes.items()}


def without_dual_locks(routes: Mapping[str, Route]) -> dict[str, Route]:
    """Frees the flank switches that two otherwise compatible routes want in opposite positions.

    Such a switch (Zwieschutzweiche) serves one of them, and the signals behind it the other.
    """
    unlocked = exclusions({name: replace(route, locks=()) for name, route in routes.items()})
    holders: defaultdict[str, list[tuple[str, Mode]]] = defaultdict(list)
    for name, route in routes.items():
        for lock in route.locks:
            holders[lock.resource].append((name, lock.mode))

    def is_dual(lock: RouteElement, excluded: set[str]) -> bool:
        others = holders[lock.resource]
        return any(o not in excluded and not compatible(lock.mode, mode) for o, mode in others)

    result = {}
    for name, route in routes.items():
        excluded = {name, *unlocked[name]}
        locks = tuple(lock for lock in route.locks if not is_dual(lock, excluded))
        result[name] = replace(route, locks=locks)
    return result
