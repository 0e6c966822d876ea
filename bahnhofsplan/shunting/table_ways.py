"""Finds a rake's ways over the shunting routes of an interlocking table."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from bahnhofsplan.core.grouping import components
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.dynamics.rake import SWITCH_ALLOWANCE
from bahnhofsplan.processes.shunting_process import Leg
from bahnhofsplan.shunting.positions import REVERSAL_COST, Position, RakeWay
from bahnhofsplan.station.best_walks import ALTERNATIVES, best_walks
from bahnhofsplan.station.routes import Route
from bahnhofsplan.station.spans import reversed_route
from bahnhofsplan.station.station import Station

_MEAN_VELOCITY = 5.0  # m/s, to rank rows that give no running time


class _Hop(NamedTuple):
    """A row of the table in one of its two directions."""

    route: Route
    leaves_rightward: bool
    enters_rightward: bool

    @property
    def cost(self) -> float:
        route = self.route
        distance = route.span.length - route.start_position
        return REVERSAL_COST + (route.running_time or distance / _MEAN_VELOCITY)


class TableWays:
    """A table names no ends of tracks: routes that share a switch are taken to share an end."""

    def __init__(self, station: Station) -> None:
        self._tracks = tracks = station.tracks
        rows = []
        for route in station.routes.values():
            if route.joins_tracks and route.start in tracks and route.end in tracks:
                rows.append(route)
        at_right = {name: _at_right_end(name, rows) for name in tracks}
        listed = {(row.origin, row.destination) for row in rows}
        self._hops: dict[str, list[_Hop]] = {name: [] for name in tracks}
        for row in rows:
            right_of_origin = at_right[row.origin][row]
            right_of_destination = at_right[row.destination][row]
            self._hops[row.origin].append(_Hop(row, right_of_origin, not right_of_destination))
            if (row.destination, row.origin) not in listed:
                back = _Hop(reversed_route(row), right_of_destination, not right_of_origin)
                self._hops[row.destination].append(back)

    def ways(
        self, start: Position, length: float, goal: str, closed: frozenset[str]
    ) -> list[RakeWay]:
        """The best few, by way of tracks that are not closed and that hold the rake."""

        def onward(hop: _Hop) -> Iterator[tuple[_Hop, float]]:
            track = self._tracks[hop.route.destination]
            if (
                track.name == goal
                or track.name in closed
                or (track.length and length > track.length)
            ):
                return
            for following in self._hops[track.name]:
                if following.route.destination != hop.route.origin:
                    yield following, following.cost

        leaving = self._hops.get(start.track, ())
        starts = [(hop, hop.cost) for hop in leaving if hop.leaves_rightward == start.rightward]
        ways = []
        for _, hops in best_walks(starts, onward, visits=2):
            if hops[-1].route.destination == goal:
                ways.append(self._way(start, length, hops))
                if len(ways) == ALTERNATIVES:
                    break
        return ways

    def _way(self, start: Position, length: float, hops: tuple[_Hop, ...]) -> RakeWay:
        legs = []
        position = start
        for route, leaves_rightward, enters_rightward in hops:
            reverses = leaves_rightward != position.rightward
            if reverses:
                position = position.turned(length)
            # A measured time counts from the track's end, wherever a reversing rake stands.
            begin = route.start_position
            if not route.running_time:
                begin = min(position.head, begin)
            track = self._tracks[route.destination]
            head = min(length + SWITCH_ALLOWANCE, track.extent)
            legs.append(Leg(route, begin, route.span.length - track.extent + head, reverses))
            position = Position.on(track, enters_rightward, head)
        return RakeWay(tuple(legs), position.rightward, position.extent)


def _at_right_end(track: str, all_rows: list[Route]) -> dict[Route, bool]:
    """For each row that touches the track. With no layout, the first row's end is the right one."""
    rows = [row for row in all_rows if track in (row.origin, row.destination)]
    switches = list(map(_switches, rows))
    at_one_end = []
    for one, other in combinations(range(len(rows)), 2):
        is_unknown = not switches[one] or not switches[other]
        if is_unknown or switches[one] & switches[other]:
            at_one_end.append((one, other))
    at_right = {}
    for row, first_of_its_end in zip(rows, components(len(rows), at_one_end), strict=True):
        steps = row.span.steps
        if not steps:
            at_right[row] = first_of_its_end == 0
        elif row.origin == track:
            at_right[row] = steps[0].rightward
        else:
            at_right[row] = not steps[-1].rightward
    return at_right


def _switches(row: Route) -> set[Resource]:
    return {switch.resource for switch in row.switches}
