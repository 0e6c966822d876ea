"""Makes the route of a leg through the layout. Where the table has a row for it, the row rules."""

from dataclasses import replace
from math import inf
from typing import NamedTuple

from bahnhofsplan.core.claims import Mode
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.processes.book import ProcessBook
from bahnhofsplan.processes.shunting_process import TOLERANCE
from bahnhofsplan.station.layout import Layout, Step, backwards
from bahnhofsplan.station.routes import Route, RouteElement, Span, describe_setting
from bahnhofsplan.station.spans import reversed_route, span_of
from bahnhofsplan.station.station import ProcessKind

Steps = tuple[Step, ...]


class LegColumn(NamedTuple):
    """The plan's column for a route, which both directions share."""

    path: str
    against: bool  # the route runs against the column's heading


def _settings(span: Span) -> frozenset[tuple[Resource, Mode]]:
    return frozenset((junction.resource, junction.mode) for junction in span.junctions)


class LegRoutes:
    """Gives legs through the layout their routes, and the routes their columns."""

    def __init__(self, book: ProcessBook, layout: Layout) -> None:
        self.layout = layout
        shunting = [
            route for route in book.station.routes.values() if route.shunting and route.span.steps
        ]
        self._locking = [(_settings(route.span), route.locks) for route in shunting if route.locks]
        self._rows: dict[Steps, Route] = {}
        self._columns: dict[Steps, LegColumn] = {}
        # Backwards, so that the first of several rows over the same steps prevails.
        for route in reversed(shunting):
            if route.joins_tracks:
                self._rows[backwards(route.span.steps)] = reversed_route(route)
                self._rows[route.span.steps] = route
                self._add_column(route.span.steps, route.id, against=False)
        for process in book.declared.values():
            if process.kind is ProcessKind.SHUNTING and process.steps:
                self._add_column(process.steps, process.path, against=process.against_heading)

    def _add_column(self, steps: Steps, path: str, *, against: bool) -> None:
        self._columns[steps] = LegColumn(path, against)
        self._columns[backwards(steps)] = LegColumn(path, not against)

    def route(
        self,
        steps: Steps,
        names: tuple[str, str],
        tracks: tuple[str, str],
        rear: float,
        head: float,
    ) -> Route:
        """With only what the rake touches from `rear` to `head`.

        `names` are what its two ends are called, and `tracks` the named tracks there, if any.
        """
        if all(tracks) and steps in self._rows:
            return self._rows[steps]
        span = span_of(self.layout, steps)
        span = replace(span, elements=touched(span, rear, head))
        return Route("-".join(names), *names, span, *tracks, shunting=True, locks=self._locks(span))

    def _locks(self, span: Span) -> tuple[RouteElement, ...]:
        """Those of each row of the table over all of whose junctions the span runs."""
        run_over = _settings(span)
        locks = []
        for settings, row_locks in self._locking:
            if settings and settings <= run_over:
                for lock in row_locks:
                    locks.append(lock._replace(clear=inf, clear_after=None))
        return tuple(dict.fromkeys(locks))

    def column(self, route: Route) -> LegColumn:
        """Where nothing has named the column, it reads from left to right: '1-2 5+ 6-'."""
        span = route.span
        if route.origin and route.destination and span.steps in self._columns:
            return self._columns[span.steps]
        ends = [route.start, route.end]
        switches = [
            describe_setting(switch.resource, switch.mode.position) for switch in route.switches
        ]
        against = not span.steps[0].rightward
        if against:
            ends.reverse()
            switches.reverse()
        return LegColumn(" ".join(["-".join(ends), *switches]), against)


def touched(span: Span, rear: float, head: float) -> tuple[RouteElement, ...]:
    """The elements that vehicles between these two positions foul."""
    low = rear + TOLERANCE
    high = head - TOLERANCE
    return tuple(
        element for element in span.elements if element.clear > low and element.enter < high
    )
