"""The ways of a rake, from the layout or else the table; and why there is none."""

from bisect import bisect_left
from dataclasses import replace

from bahnhofsplan.core.text import quantity
from bahnhofsplan.dynamics.rake import Rake
from bahnhofsplan.processes.book import ProcessBook
from bahnhofsplan.shunting.layout_ways import LayoutSearch, open_line
from bahnhofsplan.shunting.leg_routes import LegColumn, LegRoutes
from bahnhofsplan.shunting.positions import Goal, Position, RakeWay
from bahnhofsplan.shunting.table_ways import TableWays
from bahnhofsplan.station.routes import Route

_NO_LENGTH = 0.1  # m, a rake that fits anywhere


class WayFinder:
    """Keeps what it has found, since the jobs of a day ask for the same ways again and again."""

    def __init__(self, book: ProcessBook) -> None:
        self.station = station = book.station
        self._routes = LegRoutes(book, station.layout) if station.layout else None
        self._open_line = open_line(station.layout) if station.layout else frozenset()
        self._table = TableWays(station)
        self._known: dict[tuple[object, ...], list[RakeWay]] = {}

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
        if key in self._known:
            return self._known[key]
        tracks = self.station.tracks
        if self._routes and start.steps and (goal.crest or tracks[goal.name].edges):
            closed = frozenset() if on_line else self._open_line
            for name in occupied:
                closed = closed.union(tracks[name].edges)
            ways = LayoutSearch(self.station, self._routes, start, length, goal, closed).ways()
        else:
            ways = self._table.ways(start, length, goal.name, occupied)
        self._known[key] = ways
        return ways

    def route_under(self, position: Position, length: float) -> Route:
        """What a rake in the layout stands on."""
        if self._routes is None:
            raise ValueError("the station has no layout")
        names = (position.name, position.name)
        return self._routes.route(
            position.steps, names, ("", ""), position.head - length, position.head
        )

    def column(self, route: Route) -> LegColumn:
        if self._routes and route.span.steps:
            return self._routes.column(route)
        return LegColumn(route.id, against=self.station.routes[route.id].origin != route.origin)

    def why_none(
        self, starts: list[Position], rake: Rake, goal: Goal, occupied: frozenset[str]
    ) -> tuple[str, str]:
        """The cause, to follow 'from ... to ...', and the remedy.

        It lifts one restriction after the other, and blames the first without which there is a way.
        """

        def any_way(
            length: float, closed: frozenset[str], *, on_line: bool = False
        ) -> RakeWay | None:
            for start in starts:
                if ways := self.ways(start, length, goal, closed, on_line=on_line):
                    return ways[0]
            return None

        def is_too_many(wagons: int) -> bool:
            return any_way(replace(rake, wagons=wagons).length, occupied) is None

        if way := any_way(rake.length, frozenset()):
            origin = starts[0].track
            track = _first_passed(way, occupied - {origin, goal.name}) or origin or goal.name
            cause = f"the wagons or the train on track '{track}' are in the way"
            return cause, "move them first, or change the order of the steps"
        if way := any_way(_NO_LENGTH, occupied):
            where = " and ".join(f"'{leg.route.end}'" for leg in way.legs[:-1])
            cause = f"the rake ({rake.length:.0f} m) is too long to reverse at {where}"
            most = bisect_left(range(rake.wagons), True, key=is_too_many) - 1
            if most > 0:
                return cause, f"take at most {quantity(most, 'wagon')}"
            return cause, "choose another track, or lengthen the one on which it reverses"
        if any_way(_NO_LENGTH, occupied, on_line=True):
            cause = "the only way leads out on to the open line, beyond the last main signal"
            return cause, "choose another track, or run it as a train"
        if not self._routes:
            remedy = "add routes of 'kind: shunting' between them to the table, or a layout"
            return "no shunting routes connect them", remedy
        return "the layout does not connect them", "choose another track, or check the layout"


def _first_passed(way: RakeWay, tracks: frozenset[str]) -> str:
    for leg in way.legs:
        for part in leg.route.span.track_parts:
            if part.track in tracks:
                return part.track
    return ""
