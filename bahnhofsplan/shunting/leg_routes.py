"""Makes the route of a leg through the layout. Where the table has a row for it, the row rules."""

from dataclasses import replace
from math import inf

from bahnhofsplan.core.claims import Mode
from bahnhofsplan.processes.book import ProcessBook
from bahnhofsplan.processes.shunting_process import TOLERANCE
from bahnhofsplan.station.layout import Layout, Step, backwards
from bahnhofsplan.station.routes import Route, Span, describe_setting
from bahnhofsplan.station.spans import reversed_route, span_of
from bahnhofsplan.station.station import ProcessKind

Steps = tuple[Step, ...]


def _settings(span: Span) -> frozenset[tuple[str, Mode]]:
    return frozenset((e.resource, e.mode) for e in span.elements if e.is_junction)


class LegRoutes:
    def __init__(self, book: ProcessBook, layout: Layout) -> None:
        self.layout = layout
        shunting = [r for r in book.station.routes.values() if r.shunting and r.span.steps]
        self._locking = [(_settings(route.span), route.locks) for route in shunting if route.locks]
        self._rows: dict[Steps, Route] = {}
        self._columns: dict[Steps, tuple[str, bool]] = {}
        for route in reversed(shunting):
            if route.joins_tracks:
                self._rows[backwards(route.span.steps)] = reversed_route(route)
                self._rows[route.span.steps] = route
                self._add_column(route.span.steps, route.id, against=False)
        for process in book.declared.values():
            if process.kind is ProcessKind.SHUNTING and process.steps:
                self._add_column(process.steps, process.path, against=process.against_heading)

    def _add_column(self, steps: Steps, path: str, *, against: bool) -> None:
        self._columns[steps] = (path, against)
        self._columns[backwards(steps)] = (path, not against)

    def route(
        self,
        steps: Steps,
        names: tuple[str, str],
        tracks: tuple[str, str],
        part: tuple[float, float] = (-inf, inf),
    ) -> Route:
        """With only what the rake touches between the two positions of `part`."""
        if all(tracks) and steps in self._rows:
            return self._rows[steps]
        span = span_of(self.layout, steps)
        low, high = part[0] + TOLERANCE, part[1] - TOLERANCE
        touched = tuple(e for e in span.elements if e.clear > low and e.enter < high)
        span = replace(span, elements=touched)
        own = _settings(span)
        locks = {
            lock._replace(clear=inf, clear_after=None): None
            for settings, found in self._locking
            if settings and settings <= own
            for lock in found
        }
        return Route("-".join(names), *names, span, *tracks, shunting=True, locks=tuple(locks))

    def column(self, route: Route) -> tuple[str, bool]:
        """The path, which both directions share, and whether the route runs against its heading."""
        span = route.span
        if route.origin and route.destination and span.steps in self._columns:
            return self._columns[span.steps]
        against = not span.steps[0].rightward
        order = -1 if against else 1
        over = [describe_setting(e.resource, e.mode.position) for e in span.elements if e.is_switch]
        return " ".join(["-".join((route.start, route.end)[::order]), *over[::order]]), against
