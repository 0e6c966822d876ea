"""Lays the source's routes onto the track, which tells run-over from flank and overlap switches."""

import heapq
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from itertools import count as counter
from typing import NamedTuple

from bahnhofsplan.importers.network.pieces import ListedRoute, Marker, PieceEnd
from bahnhofsplan.importers.network.track_network import GivenRoute, JunctionSetting, Port
from bahnhofsplan.importers.rails.graph import Graph, Spot, Step, is_straight
from bahnhofsplan.station.layout import ENDS, MAIN_SIGNALS, PointKind

LONGEST_ROUTE = 200_000.0  # m
LONGEST_OVERLAP = 2_000.0
SIGNAL_TO_DETECTOR = 300.0  # m that a signal may stand before the detector that it belongs to

Legs = dict[tuple[str, int], int]  # the leg to use, by node and side


class Way(NamedTuple):
    wrong: int  # switches that lie otherwise than the source says
    stops: int  # main signals passed
    curves: int
    length: float
    passed: tuple[JunctionSetting | str, ...]  # junctions and main signals, in order
    last: Spot


@dataclass(slots=True)
class Table:
    routes: list[GivenRoute] = field(default_factory=list)
    # Remarks, each with the id of the route's start, so that those outside the station can go.
    assumed: list[tuple[str, str]] = field(default_factory=list)
    left_out: list[tuple[str, str]] = field(default_factory=list)
    from_ends: list[str] = field(default_factory=list)
    divided: list[str] = field(default_factory=list)


def lay_routes(graph: Graph, rows: list[ListedRoute], ports: dict[PieceEnd, list[Port]]) -> Table:
    table = Table()
    laid: dict[str, list[GivenRoute]] = {}
    for row in rows:
        legs = {(p.node, p.side): p.leg for end in row.legs for p in ports.get(end, ())}
        if Port(row.start) in graph.leaving and graph.network.nodes[row.start].kind in ENDS:
            table.from_ends.append(row.start)
            if rest := _from_first_signal(graph, row):
                laid[row.id] = _lay(graph, rest, legs, table)
            continue
        laid[row.id] = _lay(graph, row, legs, table)
    unique: dict[object, GivenRoute] = {}
    names: set[str] = set()
    # A route that the source lists whole keeps its name against the part of a longer one.
    for parts in sorted(laid.values(), key=lambda parts: len(parts) > 1):
        for index, route in enumerate(parts):
            held = (route.switches, route.overlap, route.flank)
            parts[index] = unique.setdefault((route.start, route.end, route.shunting, held), route)
            if parts[index] is route:
                while route.name in names:
                    route.name += "'"
                names.add(route.name)
    for row in rows:
        others = [other.name for key in row.excludes for other in laid.get(key, ())]
        for route in laid.get(row.id, ()):
            route.excludes += tuple(name for name in others if name != route.name)
    table.routes = list(unique.values())
    for route in table.routes:
        _exclude_for_unknown_flanks(route, table)
    return table


def _exclude_for_unknown_flanks(route: GivenRoute, table: Table) -> None:
    """A flank switch whose position is not known may lie against any route over it."""
    unknown = {setting.node for setting in route.flank if setting.legs is None}
    if not unknown:
        return
    route.flank = tuple(setting for setting in route.flank if setting.legs)
    route.excludes += tuple(
        other.name
        for other in table.routes
        if other is not route and any(setting.node in unknown for setting in other.switches)
    )
    text = f"Route {route.name} excludes all routes over its flank switches of unclear position."
    table.assumed.append((route.start, text))


def _from_first_signal(graph: Graph, row: ListedRoute) -> ListedRoute | None:
    """What is left of a route from a track's end, if it passes a main signal."""
    for sight in graph.sights(graph.leaving[Port(row.start)]):
        if sight.stops:
            ends_here = sight.signal.id == _end_of(graph, row, graph.leaving[Port(row.start)])
            return None if ends_here else replace(row, start=sight.signal.id, forward=None)
    return None


def _end_of(graph: Graph, row: ListedRoute, last: Step) -> str | None:
    """The signal, buffer or line at which a route ends, if `last` is its last step."""
    if row.end in graph.signals:
        is_on_last = graph.signals[row.end][0].id == last.edge
        return _signal_of(graph, row.end, last.forward) if is_on_last else None
    return row.end if graph.ahead(last).id == row.end and graph.ahead(last).kind in ENDS else None


def _lay(graph: Graph, row: ListedRoute, legs: Legs, table: Table) -> list[GivenRoute]:
    forward = None
    if row.forward is not None and row.start in graph.signals:
        # The mark has turned with its piece wherever that was joined to others.
        forward = row.forward == graph.signals[row.start][1].forward
    start = _signal_of(graph, row.start, forward)
    way = _search(graph, start, {row.end}, legs, LONGEST_ROUTE) if start else None
    if not start or not way:
        cause = "no track leads from its start to its end" if start else "it starts at no signal"
        table.left_out.append((start or row.start, f"Route {row.name}: {cause}."))
        return []
    end = _end_of(graph, row, way.last.step)
    if not end or end == start:
        table.left_out.append((start, f"Route {row.name}: it ends at no signal, buffer or line."))
        return []
    if way.wrong:
        text = f"Route {row.name} takes the way between its signals, against its switch positions."
        table.assumed.append((start, text))
    passed = way.passed[: way.passed.index(end)] if end in way.passed else way.passed
    parts = list(_parts(graph, row, start, [*passed, end]))
    if len(parts) > 1:
        table.divided.append(start)
    parts[-1].overlap = _overlap(graph, row, end, legs)
    used = {s.node for route in parts for s in route.switches + route.overlap}
    for route in parts:
        route.speed = _speed(graph, route)
        route.flank = _flank(graph, row, legs, used) if route.switches or len(parts) == 1 else ()
    return parts


def _signal_of(graph: Graph, key: str, forward: bool | None) -> str | None:
    """The signal itself, or the main signal that stands before a detector."""
    if key not in graph.signals:
        return None
    edge, signal = graph.signals[key]
    if not isinstance(signal, Marker):
        return key
    if forward is None:
        return None
    back = Step(edge.id, not forward)
    for spot, distance in graph.run(Spot(back, graph.along(back, signal.at))):
        for sight in graph.sights(*spot):
            if distance + sight.offset > SIGNAL_TO_DETECTOR:
                return None
            if not sight.facing and sight.signal.kind in MAIN_SIGNALS:
                return sight.signal.id
    return None


def _search(
    graph: Graph, start: str, ends: Collection[str], legs: Legs, limit: float
) -> Way | None:
    """The way that best fits the switch positions, then passes fewest signals and curves."""
    first = graph.spot(*graph.signals[start])
    order = counter()
    queue = [((0, 0, 0, 0.0), next(order), False, Way(0, 0, 0, 0.0, (), first))]
    seen: set[Spot] = set()
    while queue:
        _, _, arrived, way = heapq.heappop(queue)
        if arrived:
            return way
        if way.last in seen or way.length > limit:
            continue
        seen.add(way.last)
        for arrives, longer in _continued(graph, way, start, ends, legs):
            heapq.heappush(queue, (longer[:4], next(order), arrives, longer))
    return None


def _continued(
    graph: Graph, way: Way, start: str, ends: Collection[str], legs: Legs
) -> Iterator[tuple[bool, Way]]:
    step, offset = way.last
    for sight in graph.sights(step, offset):
        if sight.signal.id in ends:
            length = way.length + sight.offset - offset
            yield True, way._replace(length=length, last=Spot(step, sight.offset))
            return
        if sight.stops and sight.signal.id != start:
            way = way._replace(stops=way.stops + 1, passed=(*way.passed, sight.signal.id))
    way = way._replace(length=way.length + graph.length(step) - offset)
    if graph.ahead(step).id in ends:
        yield True, way
        return
    for setting, following in graph.onward(step):
        used = enumerate(setting.legs or ())
        yield (
            False,
            way._replace(
                wrong=way.wrong + any(legs.get((setting.node, s), leg) != leg for s, leg in used),
                curves=way.curves + (not is_straight(setting)),
                passed=(*way.passed, setting),
                last=Spot(following, 0.0),
            ),
        )


def _parts(
    graph: Graph, row: ListedRoute, start: str, passed: list[JunctionSetting | str]
) -> Iterator[GivenRoute]:
    """A train route ends at the next main signal, so one that passes any is divided there."""
    name, switches = row.name, []
    for number, item in enumerate(passed, 1):
        if isinstance(item, JunctionSetting):
            if graph.network.nodes[item.node].kind is not PointKind.JOINT:
                switches.append(item)
        elif not row.shunting or number == len(passed):
            name = name or f"{_name(graph, start)}-{_name(graph, item)}"
            yield GivenRoute(
                name, start, item, tuple(switches), shunting=row.shunting, speed=row.speed
            )
            name, start, switches = "", item, []


def _speed(graph: Graph, route: GivenRoute) -> float | None:
    """A row's speed replaces those of the track, and the signal's must not raise any of them."""
    if route.speed is None:
        return None
    limits = []
    start = graph.spot(*graph.signals[route.start])
    for (step, offset), _ in graph.run(start, route.switches.__contains__):
        ends = [s.offset for s in graph.sights(step, offset) if s.signal.id == route.end]
        end = min(ends, default=graph.length(step))
        low, high = sorted((graph.along(step, offset), graph.along(step, end)))
        limits += [z.value for z in graph.edges[step.edge].speeds if z.start < high and low < z.end]
        if ends:
            break
    return None if limits and route.speed >= max(limits) else min([route.speed, *limits])


def _name(graph: Graph, key: str) -> str:
    point = graph.signals[key][1] if key in graph.signals else graph.network.nodes[key]
    return point.name or (point.kind.value if point.kind in ENDS else key)


def _overlap(graph: Graph, row: ListedRoute, end: str, legs: Legs) -> tuple[JunctionSetting, ...]:
    """The switches in the overlap. Its length is noted on the signal; the longest holds."""
    if end not in graph.signals:
        return ()
    edge, signal = graph.signals[end]
    length = row.overlap_length
    switches: list[JunctionSetting] = []
    way = _search(graph, end, row.overlap_ends, legs, LONGEST_OVERLAP) if row.overlap_ends else None
    if way and way.length <= LONGEST_OVERLAP:
        length, switches = (
            way.length,
            [item for item in way.passed if isinstance(item, JunctionSetting)],
        )
    elif length:

        def takes(setting: JunctionSetting) -> bool:
            used = enumerate(setting.legs or ())
            return all(legs.get((setting.node, side), leg) == leg for side, leg in used)

        for (step, _), distance in graph.run(graph.spot(edge, signal), takes):
            if distance + graph.length(step) >= length:
                break
            switches += [setting for setting, _ in graph.onward(step) if takes(setting)][:1]
    if length is not None:
        signal.overlap = max(signal.overlap or 0.0, length)
    return tuple(switches)


def _flank(
    graph: Graph, row: ListedRoute, legs: Legs, used: set[str]
) -> tuple[JunctionSetting, ...]:
    result = []
    for node in dict.fromkeys([node for node, _ in legs] + row.flank):
        if node in used or node not in graph.network.nodes:
            continue
        is_switch = graph.network.nodes[node].kind is PointKind.SWITCH
        near, far = legs.get((node, 0), 0 if is_switch else None), legs.get((node, 1))
        result.append(JunctionSetting(node, None if near is None or far is None else (near, far)))
    return tuple(result)


def within(graph: Graph, routes: list[GivenRoute]) -> list[GivenRoute]:
    """The routes that start in a station that was cut out; those that leave it end at the line."""
    nodes = graph.network.nodes
    kept: dict[object, GivenRoute] = {}
    for route in routes:
        if route.start not in graph.signals:
            continue
        end, switches = route.end, route.switches
        if end not in graph.signals and end not in nodes:
            start = graph.spot(*graph.signals[route.start])
            steps = [spot.step for spot, _ in graph.run(start, route.switches.__contains__)]
            end = graph.ahead(steps[-1]).id
            reached = {graph.ahead(step).id for step in steps}
            switches = tuple(setting for setting in switches if setting.node in reached)
        elif any(setting.node not in nodes for setting in switches):
            continue
        flank = tuple(setting for setting in route.flank if setting.node in nodes)
        overlap = tuple(setting for setting in route.overlap if setting.node in nodes)
        inside = replace(route, end=end, switches=switches, flank=flank, overlap=overlap)
        kept.setdefault((route.start, end, route.shunting, switches, flank, overlap), inside)
    names = {route.name for route in kept.values()}
    for route in kept.values():
        route.excludes = tuple(dict.fromkeys(name for name in route.excludes if name in names))
    return list(kept.values())


def routes_onward(graph: Graph, routes: list[GivenRoute]) -> list[GivenRoute]:
    """From each signal to which the source has a train route, and from which it has none."""
    starts = {route.start for route in routes if not route.shunting}
    reached = [route.end for route in routes if not route.shunting]
    result = []
    for start in reached:
        if start not in starts and start in graph.signals:
            starts.add(start)
            for end, switches in _next_ends(graph, start).items():
                name = f"{_name(graph, start)}-{_name(graph, end)}"
                result.append(GivenRoute(name, start, end, switches))
                reached.append(end)
    return result


def _next_ends(graph: Graph, start: str) -> dict[str, tuple[JunctionSetting, ...]]:
    """The main signals and outbound lines that come next, each by the way with fewest switches."""
    found: dict[str, tuple[JunctionSetting, ...]] = {}
    ways: list[tuple[Spot, tuple[JunctionSetting, ...]]] = [(graph.spot(*graph.signals[start]), ())]
    seen: set[Step] = set()
    for spot, passed in ways:
        node = graph.ahead(spot.step)
        ends = [s.signal.id for s in graph.sights(*spot) if s.stops and s.signal.id != start]
        ends += [node.id] if node.kind is PointKind.LINE and node.outbound else []
        if ends:
            found.setdefault(ends[0], passed)
            continue
        for setting, step in graph.onward(spot.step):
            if step not in seen:
                seen.add(step)
                ways.append((Spot(step, 0.0), (*passed, setting)))
    return found
