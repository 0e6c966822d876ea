"""Finds a rake's ways over the shunting routes of an interlocking table."""

from collections.abc import Iterator
from itertools import combinations, islice
from typing import NamedTuple

from bahnhofsplan.core.grouping import components
from bahnhofsplan.dynamics.rake import SWITCH_ALLOWANCE
from bahnhofsplan.processes.shunting_process import Leg
from bahnhofsplan.shunting.layout_ways import REVERSAL_COST
from bahnhofsplan.shunting.positions import Position, RakeWay
from bahnhofsplan.station.best_walks import ALTERNATIVES, best_walks
from bahnhofsplan.station.routes import Route
from bahnhofsplan.station.spans import reversed_route
from bahnhofsplan.station.station import Station


class _Hop(NamedTuple):
    route: Route
    leaves_right: bool
    enters_rightward: bool


class TableWays:
    """A table names no ends of tracks: routes that share a switch are taken to share an end."""

    def __init__(self, station: Station) -> None:
        self._tracks = tracks = station.tracks
        rows = [
            route
            for route in station.routes.values()
            if route.joins_tracks and route.start in tracks and route.end in tracks
        ]
        at_right = {name: _at_right_end(name, rows) for name in tracks}
        self._hops: dict[str, list[_Hop]] = {name: [] for name in tracks}
        for row in rows:
            near, far = at_right[row.origin][row], at_right[row.destination][row]
            self._hops[row.origin].append(_Hop(row, near, not far))
            if not any((r.origin, r.destination) == (row.destination, row.origin) for r in rows):
                self._hops[row.destination].append(_Hop(reversed_route(row), far, not near))

    def ways(
        self, start: Position, length: float, goal: str, closed: frozenset[str]
    ) -> list[RakeWay]:
        def onward(hop: _Hop) -> Iterator[tuple[_Hop, float]]:
            track = self._tracks[hop.route.destination]
            if track.name not in (goal, *closed) and length <= (track.length or length):
                for following in self._hops[track.name]:
                    if following.route.destination != hop.route.origin:
                        yield following, _cost(following)

        own = self._hops.get(start.track, ())
        starts = ((hop, _cost(hop)) for hop in own if hop.leaves_right == start.rightward)
        walks = (walk for _, walk in best_walks(starts, onward, visits=2))
        arriving = (walk for walk in walks if walk[-1].route.destination == goal)
        return [self._way(start, length, walk) for walk in islice(arriving, ALTERNATIVES)]

    def _way(self, start: Position, length: float, hops: tuple[_Hop, ...]) -> RakeWay:
        legs = []
        position, extent = start, 0.0
        for route, leaves_right, rightward in hops:
            reverses = leaves_right != position.rightward
            head = (position.turned(length) if reverses else position).head
            track = self._tracks[route.destination]
            extent = track.extent
            position = Position.on(track, rightward, min(length + SWITCH_ALLOWANCE, extent))
            # The table's length counts from the track's end, wherever a reversing rake stands.
            begin = route.start_position if route.running_time else min(head, route.start_position)
            legs.append(Leg(route, begin, route.span.length - extent + position.head, reverses))
        return RakeWay(tuple(legs), position.rightward, extent)


def _cost(hop: _Hop) -> float:
    route = hop.route
    return REVERSAL_COST + (route.running_time or (route.span.length - route.start_position) / 5)


def _at_right_end(track: str, rows: list[Route]) -> dict[Route, bool]:
    own = [row for row in rows if track in (row.origin, row.destination)]
    switches = [{element.resource for element in row.switches} for row in own]
    together = (
        (a, b)
        for a, b in combinations(range(len(own)), 2)
        if switches[a] & switches[b] or not (switches[a] and switches[b])
    )
    ends = {}
    for row, leader in zip(own, components(len(own), together), strict=True):
        steps = row.span.steps
        by_layout = steps and (
            steps[0].rightward if row.origin == track else not steps[-1].rightward
        )
        ends[row] = bool(by_layout) if steps else leader == 0
    return ends
