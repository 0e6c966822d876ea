"""The ways of a rake, from the layout or else the table; and why there is none."""

from bisect import bisect_left
from dataclasses import replace

from bahnhofsplan.core.text import quantity
from bahnhofsplan.dynamics.rake import Rake
from bahnhofsplan.processes.book import ProcessBook
from bahnhofsplan.shunting.layout_ways import LayoutSearch, open_line
from bahnhofsplan.shunting.leg_routes import LegRoutes
from bahnhofsplan.shunting.positions import Goal, Position, RakeWay
from bahnhofsplan.shunting.table_ways import TableWays
from bahnhofsplan.station.routes import Route

_POINT = 0.1  # m, a rake that fits anywhere


class WayFinder:
    def __init__(self, book: ProcessBook) -> None:
        self.station = station = book.station
        self.routes = LegRoutes(book, station.layout) if station.layout else None
        self._open_line = open_line(station.layout) if station.layout else frozenset()
        self._table = TableWays(station)
        self._found: dict[tuple[object, ...], list[RakeWay]] = {}

    def ways(
        self,
        start: Position,
        length: float,
        goal: Goal,
        occupied: frozenset[str],
        *,
        on_line: bool = False,
    ) -> list[RakeWay]:
        """Those that leave the way that `start` faces and pass no `occupied` track."""
        key = (start, length, goal, occupied, on_line)
        if key not in self._found:
            tracks = self.station.tracks
            if self.routes and start.steps and (goal.crest or tracks[goal.name].edges):
                closed = frozenset(edge for name in occupied for edge in tracks[name].edges)
                closed |= frozenset() if on_line else self._open_line
                search = LayoutSearch(self.station, self.routes, start, length, goal, closed)
                self._found[key] = search.ways()
            else:
                self._found[key] = self._table.ways(start, length, goal.name, occupied)
        return self._found[key]

    def route_under(self, position: Position, length: float) -> Route:
        """What a rake in the layout stands on."""
        if self.routes is None:
            raise ValueError("the station has no layout")
        names, part = (position.name, position.name), (position.head - length, position.head)
        return self.routes.route(position.steps, names, ("", ""), part)

    def column(self, route: Route) -> tuple[str, bool]:
        """The plan's column, and whether the route runs against its heading."""
        if self.routes and route.span.steps:
            return self.routes.column(route)
        return route.id, self.station.routes[route.id].origin != route.origin

    def why_none(
        self, starts: list[Position], rake: Rake, goal: Goal, occupied: frozenset[str]
    ) -> tuple[str, str]:
        """The cause, to follow 'from ... to ...', and the remedy."""

        def any_way(
            length: float, tracks: frozenset[str], *, on_line: bool = False
        ) -> RakeWay | None:
            found = (self.ways(start, length, goal, tracks, on_line=on_line) for start in starts)
            return next((way for ways in found for way in ways), None)

        if way := any_way(rake.length, frozenset()):
            passed = (mark.track for leg in way.legs for mark in leg.route.span.track_parts)
            others = [t for t in passed if t in occupied and t not in (starts[0].track, goal.name)]
            track = others[0] if others else starts[0].track or goal.name
            cause = f"the wagons or the train on track '{track}' are in the way"
            return cause, "move them first, or change the order of the steps"
        if way := any_way(_POINT, occupied):
            fitting = bisect_left(
                range(rake.wagons),
                True,
                key=lambda count: not any_way(replace(rake, wagons=count).length, occupied),
            )
            where = " and ".join(f"'{leg.route.end}'" for leg in way.legs[:-1])
            cause = f"the rake ({rake.length:.0f} m) is too long to reverse at {where}"
            most = f"take at most {quantity(fitting - 1, 'wagon')}" if fitting > 1 else ""
            return cause, most or "choose another track, or lengthen the one on which it reverses"
        if any_way(_POINT, occupied, on_line=True):
            cause = "the only way leads out on to the open line, beyond the last main signal"
            return cause, "choose another track, or run it as a train"
        if not self.routes:
            remedy = "add routes of 'kind: shunting' between them to the table, or a layout"
            return "no shunting routes connect them", remedy
        return "the layout does not connect them", "choose another track, or check the layout"
