"""Fits the source's routes to the station that was cut out, and completes the ways out of it."""

from dataclasses import replace

from bahnhofsplan.core.text import quantity
from bahnhofsplan.importers.network.track_network import GivenRoute, JunctionSetting
from bahnhofsplan.importers.network.walking import DirectedEdge, TrackGraph, Visit
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.stages.route_laying import LaidRoutes, point_name
from bahnhofsplan.station.layout import PointKind


def fit_routes(graph: TrackGraph, table: LaidRoutes, report: ImportReport) -> list[GivenRoute]:
    """The station's table. The report leaves out what concerns routes elsewhere."""

    def is_inside(key: str) -> bool:
        return key in graph.signals or key in graph.network.nodes

    is_whole = all(is_inside(route.start) for route in table.routes)
    routes = _within(graph, table.routes)
    report.assumed += [text for start, text in table.assumed if is_inside(start)]
    report.left_out += [text for start, text in table.left_out if is_whole or is_inside(start)]
    if number := sum(map(is_inside, table.from_ends)):
        report.left_out.append(
            f"Of {quantity(number, 'route')} from a buffer or an open end, the way up to the first"
            " signal: a route starts at a signal."
        )
    if number := sum(map(is_inside, table.divided)):
        report.assumed.append(
            f"{quantity(number, 'route')} past main or block signals, divided at each of them."
        )
    if added := _routes_onward(graph, routes):
        names = ", ".join(route.name for route in added)
        report.assumed.append(f"Routes on from signals where those of the file end: {names}.")
    if routes:
        report.took.append(
            "The file's routes, and trains use no others. To use all that the tracks allow,"
            " delete 'routes:' from station.yaml."
        )
    return routes + added


def _within(graph: TrackGraph, routes: list[GivenRoute]) -> list[GivenRoute]:
    """The routes that start in the station; those that leave it end at the line."""
    nodes = graph.network.nodes

    def inside(settings: tuple[JunctionSetting, ...]) -> tuple[JunctionSetting, ...]:
        return tuple(setting for setting in settings if setting.node in nodes)

    kept: dict[object, GivenRoute] = {}
    for route in routes:
        if route.start not in graph.signals:
            continue
        route = replace(route, flank=inside(route.flank), overlap=inside(route.overlap))
        if route.end not in graph.signals and route.end not in nodes:
            start, _ = graph.signals[route.start]
            visits = graph.follow(start, route.switches.__contains__)
            reached = [graph.node_ahead(visit.step).id for visit in visits]
            route.end = reached[-1]
            route.switches = tuple(switch for switch in route.switches if switch.node in reached)
        elif inside(route.switches) != route.switches:
            continue
        held = (route.switches, route.flank, route.overlap)
        kept.setdefault((route.start, route.end, route.shunting, held), route)
    names = {route.name for route in kept.values()}
    for route in kept.values():
        route.excludes = tuple(dict.fromkeys(name for name in route.excludes if name in names))
    return list(kept.values())


def _routes_onward(graph: TrackGraph, routes: list[GivenRoute]) -> list[GivenRoute]:
    """From each signal to which the source has a train route, and from which it has none."""
    starts = set()
    reached = []
    for route in routes:
        if not route.shunting:
            starts.add(route.start)
            reached.append(route.end)
    added = []
    for start in reached:
        if start not in starts and start in graph.signals:
            starts.add(start)
            for end, switches in _next_ends(graph, start).items():
                name = f"{point_name(graph, start)}-{point_name(graph, end)}"
                added.append(GivenRoute(name, start, end, switches))
                reached.append(end)
    return added


def _next_ends(graph: TrackGraph, start: str) -> dict[str, tuple[JunctionSetting, ...]]:
    """The main signals and outbound lines that come next, each by the way with fewest switches."""

    def end_on(visit: Visit) -> str | None:
        for sighting in graph.sightings(visit.step, visit.offset):
            if sighting.stops_train and sighting.signal.id != start:
                return sighting.signal.id
        node = graph.node_ahead(visit.step)
        return node.id if node.kind is PointKind.LINE and node.outbound else None

    def may_pass(visit: Visit, _: DirectedEdge) -> bool:
        return end_on(visit) is None

    ends: dict[str, tuple[JunctionSetting, ...]] = {}
    spot, _ = graph.signals[start]
    # Of two ways with as many switches, that which keeps straight on for longer is found first.
    for visit in graph.explore([spot], may_pass, lambda *_: 1, first_found_wins=True):
        if end := end_on(visit):
            ends.setdefault(end, tuple(graph.settings_to(visit)))
    return ends
