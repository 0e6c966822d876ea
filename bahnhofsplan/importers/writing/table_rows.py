"""The source's routes as rows of the station file's interlocking table."""

import math

from bahnhofsplan.importers.network.track_network import GivenRoute, JunctionSetting, Port
from bahnhofsplan.importers.network.walking import DirectedEdge, TrackSpot, Visit
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.writing.arranging import ArrangedNetwork
from bahnhofsplan.importers.writing.safe_names import unique_names
from bahnhofsplan.importers.writing.straight_ways import (
    StraightWay,
    UniformStretch,
    WayNode,
    nodes_on,
)
from bahnhofsplan.station.layout import DIVERGING, JUNCTIONS, SLIPS, STRAIGHT, PointKind

Row = dict[str, str | list[str]]


def table_rows(arranged: ArrangedNetwork, report: ImportReport) -> list[Row]:
    maker = _RowMaker(arranged)
    routes = arranged.network.routes
    rows = {}
    for index, route in enumerate(routes):
        try:
            rows[index] = maker.row(route)
        except _UnusableError as reason:
            report.left_out.append(f"Route {route.name or index + 1}: {reason}.")
    ids = unique_names({index: routes[index].name for index in rows}, "R")
    by_name = {routes[index].name: ids[index] for index in reversed(rows)}
    result: list[Row] = []
    for index, row in rows.items():
        excludes = [by_name[name] for name in routes[index].excludes if name in by_name]
        full: Row = {"id": ids[index], **row, "excludes": excludes}
        result.append({key: value for key, value in full.items() if value or key == "switches"})
    return result


class _UnusableError(Exception):
    """A route that the station file cannot hold."""


class _RowMaker:
    def __init__(self, arranged: ArrangedNetwork) -> None:
        self.arranged = arranged
        self.graph = arranged.graph
        self.nodes = arranged.network.nodes
        self.first_leg: dict[str, int] = {}  # of a slip: the leg on the way written first
        self.buffer_tracks: dict[str, str] = {}
        for way in arranged.ways:
            for item in nodes_on(way):
                self.first_leg.setdefault(item.node.id, item.leg)
            self._note_track_at_start(way)
            self._note_track_at_start(way[::-1])

    def _note_track_at_start(self, way: StraightWay) -> None:
        end, *rest = way
        for item in rest:
            if isinstance(item, WayNode):
                return
            if isinstance(end, WayNode) and isinstance(item, UniformStretch) and item.track:
                self.buffer_tracks[end.node.id] = item.track
                return

    def row(self, route: GivenRoute) -> Row:
        return {
            "kind": "shunting" if route.shunting else "",
            "from": self._place(route.start),
            "to": self._place(route.end),
            "switches": self._texts(self._passed(route)),
            "flank": self._texts(list(route.flank)),
            "overlap": self._texts(list(route.overlap)),
            "speed": f"{route.speed:.0f}" if route.speed else "",
        }

    def _place(self, key: str) -> str:
        if key in self.graph.signals:
            return f"signal {self.arranged.signals[key]}"
        if key in self.nodes and self.nodes[key].kind is PointKind.LINE:
            return f"line {self.arranged.line_of(self.nodes[key])}"
        if key in self.buffer_tracks:
            return f"track {self.buffer_tracks[key]}"
        raise _UnusableError("one of its ends is no signal, line or named track of the station")

    def _passed(self, route: GivenRoute) -> list[JunctionSetting]:
        """The junctions on the shortest way from start to end that obeys the route's positions."""
        graph = self.graph
        required = {setting.node: setting.legs for setting in route.switches if setting.legs}

        def may_pass(visit: Visit, following: DirectedEdge) -> bool:
            setting = graph.setting(visit.step, following)
            return required.get(setting.node, setting.legs) == setting.legs

        if route.start in graph.signals:
            start, _ = graph.signals[route.start]
        else:
            start = TrackSpot(graph.leaving[Port(route.start)], -math.inf)
        if route.end in graph.signals:
            goal, _ = graph.signals[route.end]
        else:
            goal = TrackSpot(graph.leaving[Port(route.end)].reversed(), math.inf)
        for visit in graph.explore([TrackSpot(start.step)], may_pass):
            if visit.step == goal.step and (visit.previous or start.offset < goal.offset):
                return graph.settings_to(visit)
        raise _UnusableError("no track leads from its start to its end with its switch positions")

    def _texts(self, settings: list[JunctionSetting]) -> list[str]:
        texts = []
        for node, legs in settings:
            kind = self.nodes[node].kind if node in self.nodes else None
            if kind not in JUNCTIONS:
                continue
            signs = ""
            if legs and kind in SLIPS:
                left_first = legs if self.arranged.orientation.right_side[node] else legs[::-1]
                signs = "".join(_sign(leg == self.first_leg[node]) for leg in left_first)
            elif legs and kind is PointKind.SWITCH:
                signs = _sign(not any(legs))
            texts.append(self.arranged.junctions[node] + signs)
        return list(dict.fromkeys(texts))


def _sign(is_straight: bool) -> str:
    return STRAIGHT if is_straight else DIVERGING
