"""Makes the routes of an interlocking table, finding its rows in the layout if there is one."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from bahnhofsplan.core.errors import InputError, Problems, refuse, suggest
from bahnhofsplan.station.berths import Berth, berth_of
from bahnhofsplan.station.exclusions import with_exclusions
from bahnhofsplan.station.layout import DEAD_ENDS, MAIN_SIGNALS, SIGNALS, Point, Step, backwards
from bahnhofsplan.station.route_finding import Positions, RouteFinder
from bahnhofsplan.station.routes import Route
from bahnhofsplan.station.station import Difference, Line, Track
from bahnhofsplan.station.table import (
    EndKind,
    KnownEnds,
    RouteEnd,
    TableRow,
    resolve_end,
    typed_route,
    with_row,
)
from bahnhofsplan.station.table_differences import table_differences

_CANDIDATES = 12  # ways through the layout that are compared with a row's switches


def table_routes(
    rows: Sequence[TableRow],
    finder: RouteFinder | None,
    tracks: Mapping[str, Track],
    lines: Mapping[str, Line],
    speed: float,
) -> tuple[dict[str, Route], tuple[Difference, ...]]:
    """The routes by id, and where they differ from the layout's. Raises InputError."""
    problems = Problems()
    matcher = _RowMatcher(finder, tracks, lines) if finder else None
    in_layout: dict[str, Route] = {}
    routes: dict[str, Route] = {}
    written: set[tuple[str, str]] = set()
    ids = [row.id for row in rows]
    for row in rows:
        for other in dict.fromkeys(row.excludes or ()):
            written.add((row.id, other))
            if other not in ids:
                cause = f"there is no route '{other}' to exclude"
                problems.add(row.place, cause, suggest(other, ids))
        try:
            if matcher and (route := matcher.route_for(row)):
                in_layout[row.id] = route
                routes[row.id] = with_row(route, row)
            else:
                routes[row.id] = typed_route(row, tracks, lines, speed)
        except InputError as error:
            problems.extend(error.problems)
    problems.raise_if_any()
    routes = with_exclusions(routes, written)
    if finder is None or not in_layout:
        return routes, ()
    matched = {row.id: row for row in rows if row.id in in_layout}
    return routes, table_differences(matched, in_layout, routes, finder.all_routes())


class _RowMatcher:
    """Finds the way through the layout that a row means."""

    def __init__(
        self, finder: RouteFinder, tracks: Mapping[str, Track], lines: Mapping[str, Line]
    ) -> None:
        self._finder = finder
        self._layout = finder.layout
        self._tracks = tracks
        self._signals: dict[str, Point] = {}
        self._buffers: list[str] = []
        for point in self._layout.points.values():
            if point.kind in SIGNALS and not point.implied:
                self._signals[point.name] = point
            elif point.kind in DEAD_ENDS and point.name and point.name not in self._buffers:
                self._buffers.append(point.name)
        self._known: KnownEnds = {
            EndKind.TRACK: tracks,
            EndKind.LINE: lines,
            EndKind.SIGNAL: self._signals,
        }

    def route_for(self, row: TableRow) -> Route | None:
        """None if the row names a track outside the layout. Raises InputError."""
        origin = resolve_end(row.origin, self._known, row.place)
        destination = self._destination(row)
        for end in (origin, destination):
            if end.kind is EndKind.TRACK and not self._tracks[end.name].edges:
                return None
        given = dict(row.switches or ())

        def mismatches(route: Route) -> int:
            run_over = {switch.resource for switch in route.switches}
            return len(given.keys() ^ run_over)

        # If no way has the row's positions, any will do, and the difference is reported.
        for positions in (given, {}):
            candidates = list(
                islice(self._routes(row, origin, destination, positions), _CANDIDATES)
            )
            if candidates:
                return min(candidates, key=mismatches) if given else candidates[0]
        cause = f"the layout has no way from {origin} to {destination} for route '{row.id}'"
        raise refuse(row.place, cause, "check its ends, and the direction of the signals and lines")

    def _destination(self, row: TableRow) -> RouteEnd:
        """It may be a buffer, unless something else has that name."""
        known = dict(self._known)
        if not any(row.destination in names for names in known.values()):
            known[EndKind.BUFFER] = self._buffers
        return resolve_end(row.destination, known, row.place)

    def _routes(
        self, row: TableRow, origin: RouteEnd, destination: RouteEnd, positions: Positions
    ) -> Iterator[Route]:
        finder = self._finder
        if row.shunting and origin.kind is EndKind.TRACK and destination.kind is EndKind.TRACK:
            tracks = (self._tracks[origin.name], self._tracks[destination.name])
            return finder.between_tracks(*tracks, positions)
        starts = [signal.step_beyond for signal in self._start_signals(origin)]
        walks = finder.walks(starts, self._last_steps(destination).__contains__, positions)
        return map(finder.shunting_route if row.shunting else finder.train_route, walks)

    def _start_signals(self, origin: RouteEnd) -> list[Point]:
        points = self._layout.points
        if origin.kind is EndKind.SIGNAL:
            return [self._signals[origin.name]]
        if origin.kind is EndKind.TRACK:
            return [points[berth.signal] for berth in self._berths(origin.name) if berth.signal]
        entry_signals = []
        for point in points.values():
            if point.kind in MAIN_SIGNALS:
                line_end = self._finder.approach_to(point).line_end
                if line_end and line_end.line == origin.name:
                    entry_signals.append(point)
        return entry_signals

    def _last_steps(self, destination: RouteEnd) -> set[Step]:
        if destination.kind is EndKind.SIGNAL:
            signal = self._signals[destination.name]
            arriving = backwards(signal.arms)
            return {step for step in arriving if step.rightward == signal.rightward}
        if destination.kind is EndKind.TRACK:
            return {berth.last for berth in self._berths(destination.name)}
        steps: set[Step] = set()
        for point in self._layout.points.values():
            if destination.kind is EndKind.LINE:
                is_such_an_end = point.line_end is not None and point.line_end.outbound
            else:
                is_such_an_end = point.kind in DEAD_ENDS
            if is_such_an_end and point.name == destination.name:
                steps.update(backwards(point.arms))
        return steps

    def _berths(self, name: str) -> list[Berth]:
        track = self._tracks[name]
        return [berth_of(self._layout, track, "", rightward) for rightward in (True, False)]
