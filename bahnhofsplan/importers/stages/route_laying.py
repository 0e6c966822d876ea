"""Lays the source's routes onto the track, which tells run-over from flank and overlap switches."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from bahnhofsplan.importers.network.pieces import ListedRoute
from bahnhofsplan.importers.network.survey import Survey
from bahnhofsplan.importers.network.track_network import GivenRoute, JunctionSetting, Marker, Port
from bahnhofsplan.importers.network.walking import DirectedEdge, TrackGraph, Visit
from bahnhofsplan.importers.stages.measures import (
    LONGEST_OVERLAP,
    LONGEST_ROUTE,
    SIGNAL_TO_DETECTOR,
)
from bahnhofsplan.station.layout import ENDS, PointKind

# What a way costs in metres. Each outweighs all that follow it, and the way's length.
_WRONG_SWITCH = 1e12
_PASSED_SIGNAL = 1e9
_CURVE = 1e6


@dataclass(slots=True)
class LaidRoutes:
    """The routes of the whole source. Remarks carry the id of their route's start."""

    routes: list[GivenRoute] = field(default_factory=list)
    assumed: list[tuple[str, str]] = field(default_factory=list)
    left_out: list[tuple[str, str]] = field(default_factory=list)
    from_ends: list[str] = field(default_factory=list)
    divided: list[str] = field(default_factory=list)


class _FoundWay(NamedTuple):
    last: Visit
    length: float
    passed: list[JunctionSetting | str]  # junctions and main signals, in order

    def settings(self) -> list[JunctionSetting]:
        return [item for item in self.passed if isinstance(item, JunctionSetting)]


def lay_routes(graph: TrackGraph, survey: Survey) -> LaidRoutes:
    table = LaidRoutes()
    parts_of: dict[str, list[GivenRoute]] = {}
    for row in survey.routes:
        parts_of[row.id] = _RouteLayer(graph, survey, row, table).lay()
    table.routes = _without_repeats(parts_of)
    for row in survey.routes:
        excluded: list[str] = []
        for key in row.excludes:
            excluded += [other.name for other in parts_of.get(key, ())]
        for route in parts_of[row.id]:
            route.excludes += tuple(name for name in excluded if name != route.name)
    for route in table.routes:
        _exclude_for_unknown_flanks(route, table)
    return table


def point_name(graph: TrackGraph, key: str) -> str:
    """What the name of a route says for the signal or end with this id."""
    if key in graph.signals:
        _, signal = graph.signals[key]
        return signal.name or key
    node = graph.network.nodes[key]
    return node.name or node.kind.value


def _without_repeats(parts_of: dict[str, list[GivenRoute]]) -> list[GivenRoute]:
    """Parts that are alike become one route, in `parts_of` too."""
    unique: dict[object, GivenRoute] = {}
    names: set[str] = set()
    # A route that the source lists whole keeps its name against the part of a longer one.
    for parts in sorted(parts_of.values(), key=lambda parts: len(parts) > 1):
        for index, route in enumerate(parts):
            held = (route.switches, route.overlap, route.flank)
            parts[index] = unique.setdefault((route.start, route.end, route.shunting, held), route)
            if parts[index] is route:
                while route.name in names:
                    route.name += "'"
                names.add(route.name)
    return list(unique.values())


def _exclude_for_unknown_flanks(route: GivenRoute, table: LaidRoutes) -> None:
    """A flank switch whose position is not known may lie against any route over it."""
    unknown = {setting.node for setting in route.flank if setting.legs is None}
    if not unknown:
        return
    route.flank = tuple(setting for setting in route.flank if setting.legs)
    for other in table.routes:
        if other is not route and any(setting.node in unknown for setting in other.switches):
            route.excludes += (other.name,)
    text = f"Route {route.name} excludes all routes over its flank switches of unclear position."
    table.assumed.append((route.start, text))


class _RouteLayer:
    """Lays one row of the source's table."""

    def __init__(
        self, graph: TrackGraph, survey: Survey, row: ListedRoute, table: LaidRoutes
    ) -> None:
        self.graph = graph
        self.row = row
        self.table = table
        self.legs: dict[tuple[str, int], int] = {}  # the leg to use, by node and side
        for end in row.legs:
            for port in survey.ports.get(end, ()):
                self.legs[port.node, port.side] = port.leg

    def lay(self) -> list[GivenRoute]:
        """Its parts from signal to signal; none if it cannot be laid."""
        graph = self.graph
        start = self.row.start
        if Port(start) not in graph.leaving or graph.network.nodes[start].kind not in ENDS:
            return self._lay_from_signal()
        # Of a route from a track's end, only what lies past the first main signal is left.
        self.table.from_ends.append(start)
        step = graph.leaving[Port(start)]
        first = next((seen.signal.id for seen in graph.sightings(step) if seen.stops_train), None)
        if first is None or first == self._end_on(step):
            return []
        self.row = replace(self.row, start=first, forward=None)
        return self._lay_from_signal()

    def _lay_from_signal(self) -> list[GivenRoute]:
        row = self.row
        start = self._start()
        if not start:
            return self._leave_out(row.start, "it starts at no signal")
        way = self._search(start, {row.end}, LONGEST_ROUTE)
        if not way:
            return self._leave_out(start, "no track leads from its start to its end")
        end = self._end_on(way.last.step)
        if not end or end == start:
            return self._leave_out(start, "it ends at no signal, buffer or line")
        if not all(map(self._allows, way.settings())):
            text = "takes the way between its signals, against its switch positions"
            self.table.assumed.append((start, f"Route {row.name} {text}."))
        passed = way.passed[: way.passed.index(end)] if end in way.passed else way.passed
        parts = list(self._parts(start, [*passed, end]))
        if len(parts) > 1:
            self.table.divided.append(start)
        parts[-1].overlap = self._overlap(end)
        flank = self._flank(parts)
        for route in parts:
            route.speed = self._speed(route)
            if route.switches or len(parts) == 1:
                route.flank = flank
        return parts

    def _leave_out(self, start: str, cause: str) -> list[GivenRoute]:
        self.table.left_out.append((start, f"Route {self.row.name}: {cause}."))
        return []

    def _allows(self, setting: JunctionSetting) -> bool:
        used = enumerate(setting.legs or ())
        return all(self.legs.get((setting.node, side), leg) == leg for side, leg in used)

    def _start(self) -> str | None:
        row = self.row
        if row.start not in self.graph.signals:
            return None
        _, point = self.graph.signals[row.start]
        # A marker has turned with its piece wherever that was joined to others.
        forward = None if row.forward is None else row.forward == point.forward
        return self._signal_for(row.start, forward)

    def _end_on(self, last: DirectedEdge) -> str | None:
        """The signal, buffer or line at which the route ends, if `last` is its last step."""
        end = self.row.end
        if end in self.graph.signals:
            spot, _ = self.graph.signals[end]
            return self._signal_for(end, last.forward) if spot.edge == last.edge else None
        node = self.graph.node_ahead(last)
        return end if node.id == end and node.kind in ENDS else None

    def _signal_for(self, key: str, forward: bool | None) -> str | None:
        """The signal itself, or the main signal that stands before a detector."""
        graph = self.graph
        spot, point = graph.signals[key]
        if not isinstance(point, Marker):
            return key
        if forward is None:
            return None
        back = graph.spot_of(spot.edge, replace(point, forward=not forward))
        for visit in graph.follow(back):
            for offset, faces_train, signal in graph.main_signals(visit.step, visit.offset):
                if visit.distance + offset > SIGNAL_TO_DETECTOR:
                    return None
                if not faces_train:
                    return signal.id
        return None

    def _search(self, start: str, ends: Collection[str], limit: float) -> _FoundWay | None:
        """The way that best fits the switch positions, then passes fewest signals and curves."""
        graph = self.graph

        def scan(visit: Visit) -> tuple[list[str], float | None]:
            """The main signals that are passed on a step, and where on it the way arrives."""
            passed: list[str] = []
            for sighting in graph.sightings(visit.step, visit.offset):
                if sighting.signal.id in ends:
                    return passed, sighting.offset
                if sighting.stops_train and sighting.signal.id != start:
                    passed.append(sighting.signal.id)
            is_at_end = graph.node_ahead(visit.step).id in ends
            return passed, graph.length(visit.step) if is_at_end else None

        def may_pass(visit: Visit, _: DirectedEdge) -> bool:
            return visit.step not in arrivals and visit.distance + graph.length(visit.step) <= limit

        def cost(visit: Visit, following: DirectedEdge) -> float:
            passed, _ = scan(visit)
            total = graph.length(visit.step) - visit.offset + len(passed) * _PASSED_SIGNAL
            setting = graph.setting(visit.step, following)
            if not self._allows(setting):
                total += _WRONG_SWITCH
            if not setting.is_straight:
                total += _CURVE
            return total

        arrivals: set[DirectedEdge] = set()
        best: tuple[float, Visit, float] | None = None
        spot, _ = graph.signals[start]
        for visit in graph.explore([spot], may_pass, cost, first_found_wins=True):
            if best and visit.cost >= best[0]:
                break
            passed, offset = scan(visit)
            if offset is not None:
                arrivals.add(visit.step)
                total = visit.cost + offset - visit.offset + len(passed) * _PASSED_SIGNAL
                if not best or total < best[0]:
                    best = (total, visit, offset)
        if not best:
            return None
        _, last, offset = best
        way = _FoundWay(last, last.distance + offset, [])
        for visit in last.path():
            if visit.previous:
                way.passed.append(graph.setting(visit.previous.step, visit.step))
            passed, _ = scan(visit)
            way.passed.extend(passed)
        return way

    def _parts(self, start: str, passed: list[JunctionSetting | str]) -> Iterator[GivenRoute]:
        """A train route ends at the next main signal, so one that passes any is divided there."""
        graph = self.graph
        row = self.row
        name = row.name
        switches = []
        for number, item in enumerate(passed, 1):
            if isinstance(item, JunctionSetting):
                if graph.network.nodes[item.node].kind is not PointKind.JOINT:
                    switches.append(item)
            elif not row.shunting or number == len(passed):
                name = name or f"{point_name(graph, start)}-{point_name(graph, item)}"
                yield GivenRoute(
                    name, start, item, tuple(switches), shunting=row.shunting, speed=row.speed
                )
                name = ""
                start = item
                switches = []

    def _speed(self, route: GivenRoute) -> float | None:
        """A row's speed replaces those of the track, and the signal's must not raise any."""
        if route.speed is None:
            return None
        graph = self.graph
        limits = []
        start, _ = graph.signals[route.start]
        for step, offset, *_ in graph.follow(start, route.switches.__contains__):
            ahead = graph.sightings(step, offset)
            ends = [sighting.offset for sighting in ahead if sighting.signal.id == route.end]
            low, high = graph.on_edge(step, offset, min(ends, default=graph.length(step)))
            for zone in graph.edges[step.edge].speeds:
                if zone.start < high and low < zone.end:
                    limits.append(zone.value)
            if ends:
                break
        if limits and route.speed >= max(limits):
            return None
        return min([route.speed, *limits])

    def _overlap(self, end: str) -> tuple[JunctionSetting, ...]:
        """The switches in the overlap. Its length is noted on the signal; the longest holds."""
        graph = self.graph
        if end not in graph.signals:
            return ()
        start, signal = graph.signals[end]
        length = self.row.overlap_length
        switches = []
        limits = self.row.overlap_ends
        way = self._search(end, limits, LONGEST_OVERLAP) if limits else None
        if way and way.length <= LONGEST_OVERLAP:
            length = way.length
            switches = way.settings()
        elif length:
            for visit in graph.follow(start, self._allows):
                switches = graph.settings_to(visit)
                if visit.distance + graph.length(visit.step) >= length:
                    break
        if length is not None:
            signal.overlap = max(signal.overlap or 0.0, length)
        return tuple(switches)

    def _flank(self, parts: list[GivenRoute]) -> tuple[JunctionSetting, ...]:
        """The listed junctions that lie neither in the route nor in its overlap."""
        nodes = self.graph.network.nodes
        used: set[str] = set()
        for route in parts:
            used.update(setting.node for setting in route.switches + route.overlap)
        flank = []
        for node in dict.fromkeys([node for node, _ in self.legs] + self.row.flank):
            if node in used or node not in nodes:
                continue
            near = self.legs.get((node, 0), 0 if nodes[node].kind is PointKind.SWITCH else None)
            far = self.legs.get((node, 1))
            legs = None if near is None or far is None else (near, far)
            flank.append(JunctionSetting(node, legs))
        return tuple(flank)
