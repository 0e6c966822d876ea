"""Which routes exclude each other."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace

from bahnhofsplan.core.claims import EXCLUSIVE, Mode, Use, compatible
from bahnhofsplan.core.resources import Resource, ResourceKind
from bahnhofsplan.station.routes import Route, RouteElement
from bahnhofsplan.station.station import ProcessSpec


def excluding(elements: Mapping[str, Iterable[RouteElement]]) -> dict[str, set[str]]:
    """For each name, the others with which it shares a resource in incompatible modes."""
    users: defaultdict[Resource, defaultdict[Mode, set[str]]] = defaultdict(
        lambda: defaultdict(set)
    )
    for name, held in elements.items():
        for element in held:
            users[element.resource][element.mode].add(name)
    excluded: dict[str, set[str]] = {name: set() for name in elements}
    for by_mode in users.values():
        for mode, names in by_mode.items():
            rivals: set[str] = set()
            for other_mode, others in by_mode.items():
                if not compatible(mode, other_mode):
                    rivals |= others
            for name in names:
                excluded[name] |= rivals
    for name, others in excluded.items():
        others.discard(name)
    return excluded


def exclusions(routes: Mapping[str, Route]) -> dict[str, tuple[str, ...]]:
    """For each route, those that cannot be set with it, in the table's order.

    A route and its continuation are no exclusion: the one takes the place of the other's overlap.
    """
    with_overlap = excluding({name: claimed(route) for name, route in routes.items()})
    without_overlap = excluding(
        {name: claimed(route, overlap=False) for name, route in routes.items()}
    )
    order = {name: index for index, name in enumerate(routes)}
    table = {}
    for name, route in routes.items():
        excluded = with_overlap[name]
        for other in excluded - without_overlap[name]:
            if _continues(route, routes[other]) or _continues(routes[other], route):
                excluded.remove(other)
        table[name] = tuple(sorted(excluded, key=order.__getitem__))
    return table


def _continues(first: Route, second: Route) -> bool:
    return not first.exit and not second.entry and first.end == second.start


def measured_paths(specs: Iterable[ProcessSpec]) -> dict[str, list[RouteElement]]:
    """What each path holds, where measured blocking times are all that a station has."""
    paths: dict[str, list[RouteElement]] = {}
    for spec in specs:
        elements = paths.setdefault(spec.path, [])
        for claim in spec.blocks:
            elements.append(RouteElement(claim.resource, claim.mode, 0, 0))
    return paths


def claimed(route: Route, *, overlap: bool = True) -> tuple[RouteElement, ...]:
    """The route's elements, with the line that it leads to, less the track that it leaves."""
    elements = route.span.elements
    if start := route.start_position:
        elements = tuple(element for element in elements if element.clear > start)
    elements += route.locks
    if route.exit:
        elements += (RouteElement(route.exit.resource, EXCLUSIVE, 0.0, 0.0),)
    if overlap:
        elements += route.overlap
    return elements


def with_exclusions(
    routes: Mapping[str, Route], pairs: Iterable[tuple[str, str]]
) -> dict[str, Route]:
    """Makes each written exclusion a resource that its two routes hold in opposite positions.

    Routes that run over a common switch need none, and so keep their stepwise release.
    """
    by_switch = excluding({name: route.switches for name, route in routes.items()})
    locks = {name: list(route.locks) for name, route in routes.items()}
    for one, other in sorted({(min(pair), max(pair)) for pair in pairs}):
        if one == other or other in by_switch[one]:
            continue
        exclusion = Resource(ResourceKind.EXCLUSION, f"{one} / {other}")
        for name in (one, other):
            locks[name].append(RouteElement(exclusion, Mode(Use.HOLD, (name,)), 0.0, math.inf))
    return {name: replace(route, locks=tuple(locks[name])) for name, route in routes.items()}


def without_dual_locks(routes: Mapping[str, Route]) -> dict[str, Route]:
    """Frees the flank switches that two otherwise compatible routes want in opposite positions.

    Such a switch (Zwieschutzweiche) serves one of them, and the signals behind it the other.
    """
    excluded_anyway = exclusions({name: replace(route, locks=()) for name, route in routes.items()})
    holders: defaultdict[Resource, list[tuple[str, Mode]]] = defaultdict(list)
    for name, route in routes.items():
        for lock in route.locks:
            holders[lock.resource].append((name, lock.mode))

    def is_dual(lock: RouteElement, excluded: set[str]) -> bool:
        for holder, mode in holders[lock.resource]:
            if holder not in excluded and not compatible(lock.mode, mode):
                return True
        return False

    freed = {}
    for name, route in routes.items():
        excluded = {name, *excluded_anyway[name]}
        locks = tuple(lock for lock in route.locks if not is_dual(lock, excluded))
        freed[name] = replace(route, locks=locks)
    return freed
