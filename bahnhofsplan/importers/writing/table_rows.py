"""The source's routes as rows of the station file's interlocking table."""

from itertools import pairwise

from bahnhofsplan.importers.network.track_network import GivenRoute, JunctionSetting, Port
from bahnhofsplan.importers.network.walking import Run, setting_between
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.writing.arranging import ArrangedNetwork
from bahnhofsplan.importers.writing.safe_names import unique_names
from bahnhofsplan.importers.writing.straight_ways import NodeMark, WayStretch
from bahnhofsplan.station.layout import DIVERGING, JUNCTIONS, SLIPS, STRAIGHT, PointKind

Row = dict[str, str | list[str]]


def table_rows(schematic: ArrangedNetwork, report: ImportReport) -> list[Row]:
    table = _Table(schematic)
    routes = schematic.network.routes
    rows = {}
    for index, route in enumerate(routes):
        try:
            rows[index] = table.row(route)
        except _UnusableError as reason:
            report.left_out.append(f"Route {route.name or index + 1}: {reason}.")
    ids = unique_names({str(index): routes[index].name for index in rows}, "R")
    by_name = {routes[index].name: ids[str(index)] for index in reversed(rows)}
    result: list[Row] = []
    for index, row in rows.items():
        excludes = [by_name[name] for name in routes[index].excludes if name in by_name]
        full: Row = {"id": ids[str(index)], **row, "excludes": excludes}
        result.append({key: value for key, value in full.items() if value or key == "switches"})
    return result


class _UnusableError(Exception):
    """A route that the station file cannot hold."""


class _Table:
    def __init__(self, schematic: ArrangedNetwork) -> None:
        self.schematic = schematic
        self.tracks = schematic.tracks
        self.nodes = schematic.network.nodes
        self.signals = {
            signal.id: (Run(index, signal.forward), signal.at if signal.forward else -signal.at)
            for index, edge in enumerate(schematic.network.edges)
            for signal in edge.signals
        }
        self.first_leg: dict[str, int] = {}  # of a slip: the leg on the way written first
        self.buffer_tracks: dict[str, str] = {}
        for way in schematic.ways:
            for item in way:
                if isinstance(item, NodeMark):
                    self.first_leg.setdefault(item.node.id, item.leg)
            for end, *rest in (way, way[::-1]):
                first = next((i for i in rest if isinstance(i, NodeMark) or _is_named(i)), None)
                if isinstance(end, NodeMark) and isinstance(first, WayStretch):
                    self.buffer_tracks[end.node.id] = first.track

    def row(self, route: GivenRoute) -> Row:
        start, end = self._place(route.start), self._place(route.end)
        passed = [self._setting(*pair) for pair in pairwise(self._trace(route))]
        return {
            "kind": "shunting" if route.shunting else "",
            "from": start,
            "to": end,
            "switches": self._texts(passed),
            "flank": self._texts(list(route.flank)),
            "overlap": self._texts(list(route.overlap)),
            "speed": f"{route.speed:.0f}" if route.speed else "",
        }

    def _place(self, key: str) -> str:
        if key in self.signals:
            return f"signal {self.schematic.signals[key]}"
        if key in self.nodes and self.nodes[key].kind is PointKind.LINE:
            return f"line {self.schematic.line_of(self.nodes[key])}"
        if key in self.buffer_tracks:
            return f"track {self.buffer_tracks[key]}"
        raise _UnusableError("one of its ends is no signal, line or named track of the station")

    def _trace(self, route: GivenRoute) -> list[Run]:
        """The shortest path from start to end that obeys the route's switch positions."""
        required = {setting.node: setting.legs for setting in route.switches if setting.legs}

        def may_pass(run: Run, following: Run) -> bool:
            setting = self._setting(run, following)
            return required.get(setting.node, setting.legs) == setting.legs

        start, after = self.signals.get(route.start) or (self._leaving(route.start), -1e12)
        goal, before = self.signals.get(route.end) or (self._leaving(route.end).reversed(), 1e12)
        previous: dict[Run, Run | None] = {}
        for run, earlier, _ in self.tracks.explore([start], may_pass):
            previous[run] = earlier
            if run == goal and (run != start or after < before):
                path = [run]
                while step := previous[path[-1]]:
                    path.append(step)
                return path[::-1]
        raise _UnusableError("no track leads from its start to its end with its switch positions")

    def _leaving(self, end: str) -> Run:
        return self.tracks.leaving[Port(end)]

    def _setting(self, run: Run, following: Run) -> JunctionSetting:
        return setting_between(self.tracks.ahead(run), self.tracks.behind(following))

    def _texts(self, settings: list[JunctionSetting]) -> list[str]:
        texts = []
        for node, legs in settings:
            kind = self.nodes[node].kind if node in self.nodes else None
            if kind not in JUNCTIONS:
                continue
            signs = ""
            if legs and kind in SLIPS:
                left_first = legs if self.schematic.orientation.right_side[node] else legs[::-1]
                signs = "".join(_sign(leg == self.first_leg[node]) for leg in left_first)
            elif legs and kind is PointKind.SWITCH:
                signs = _sign(not any(legs))
            texts.append(self.schematic.junctions[node] + signs)
        return list(dict.fromkeys(texts))


def _sign(straight: bool) -> str:
    return STRAIGHT if straight else DIVERGING


def _is_named(item: object) -> bool:
    return isinstance(item, WayStretch) and bool(item.track)
