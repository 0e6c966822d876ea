"""Finds the routes of a layout."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from math import inf
from typing import NamedTuple

from bahnhofsplan.core.errors import refuse
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.dynamics.units import KMH
from bahnhofsplan.station.best_walks import ALTERNATIVES, best_walks
from bahnhofsplan.station.layout import (
    ENDS,
    JUNCTIONS,
    MAIN_SIGNALS,
    SIGNALS,
    Layout,
    LineEnd,
    Point,
    PointKind,
    Step,
    Tongues,
    Usage,
    backwards,
    tongues_agree,
)
from bahnhofsplan.station.protection import flank_of, overlap_length, overlap_of
from bahnhofsplan.station.routes import Route, Span
from bahnhofsplan.station.spans import length_of, span_of, straight_on
from bahnhofsplan.station.station import Track

MOST_ROUTES = 20_000
_TURN_PENALTY = 3.0  # s; of two equally quick ways, the one with fewer turns is the regular one

Positions = Mapping[Resource, Tongues]  # how each switch must lie


@dataclass(frozen=True, slots=True)
class SignalSetting:
    """What the file says of a signal, in metres; None goes by the speed."""

    distant: float | None = None
    overlap: float | None = None


class Approach(NamedTuple):
    """The track or line before a signal."""

    name: str = ""
    line_end: LineEnd | None = None


@dataclass(frozen=True, slots=True)
class RouteFinder:
    """Finds all routes of a layout, or those between given ends."""

    layout: Layout
    signals: Mapping[str, SignalSetting] = field(default_factory=dict)

    def all_routes(self) -> dict[str, Route]:
        """Train routes from the main signals, then shunting routes from the shunting signals."""
        routes: dict[str, Route] = {}
        uses: Counter[str] = Counter()
        signals = [point for point in self.layout.points.values() if point.kind in SIGNALS]
        for signal in sorted(signals, key=lambda point: point.kind not in MAIN_SIGNALS):
            routes_from = (
                self._train_routes if signal.kind in MAIN_SIGNALS else self._shunting_routes
            )
            for route in routes_from(signal):
                uses[route.id] += 1
                if uses[route.id] > 1:
                    route = replace(route, id=f"{route.id}/{uses[route.id]}")
                routes[route.id] = route
            if len(routes) > MOST_ROUTES:
                cause = f"the layout has more than {MOST_ROUTES:,} routes"
                raise refuse(signal.place, cause, "describe one station in a file")
        return routes

    def walks(
        self,
        starts: Sequence[Step],
        is_goal: Callable[[Step], bool],
        positions: Positions | None = None,
        *,
        sidings: bool = True,
        visits: int = ALTERNATIVES,
    ) -> Iterator[tuple[Step, ...]]:
        """The ways from any of `starts` to a goal, the quickest first."""
        is_goal = cache(is_goal)

        @cache
        def onward(step: Step) -> list[tuple[Step, float]]:
            return [] if is_goal(step) else self._priced_steps_after(step, positions, sidings)

        for _, walk in best_walks(((step, 0.0) for step in starts), onward, visits):
            if is_goal(walk[-1]) and len({step.edge for step in walk}) == len(walk):
                yield walk

    def _priced_steps_after(
        self, step: Step, positions: Positions | None, sidings: bool
    ) -> list[tuple[Step, float]]:
        """Each costs its seconds at the permitted speed, and a little more after a turn."""
        layout = self.layout
        point = layout.ahead(step)
        wanted: Tongues = ()
        if positions and point.kind in JUNCTIONS:
            wanted = positions.get(point.resource, ())
        priced = []
        for onward, position in layout.passages[step]:
            edge = layout.edges[onward.edge]
            if edge.usage is Usage.SIDING and not sidings:
                continue
            if not tongues_agree(wanted, position):
                continue
            cost = KMH * edge.length / edge.speed
            if edge.way != layout.edges[step.edge].way:
                cost += _TURN_PENALTY
            priced.append((onward, cost))
        return priced

    def between_tracks(
        self, origin: Track, destination: Track, positions: Positions | None = None
    ) -> Iterator[Route]:
        """Shunting routes with no reversal. Their spans take in both tracks whole."""
        for walk in self.walks(origin.last_steps, destination.last_steps.__contains__, positions):
            along_origin = origin.steps(walk[0].rightward)[:-1]
            span = span_of(self.layout, along_origin + walk)
            names = (origin.name, destination.name)
            yield Route("-".join(names), *names, span, *names, shunting=True)

    def approach_to(self, signal: Point) -> Approach:
        """The track or line from which trains come to a signal, with no junction between."""
        step = signal.step_before.reversed()
        for _ in self.layout.edges:
            point = self.layout.ahead(step)
            if track := self.layout.edges[step.edge].track:
                return Approach(track)
            if point.line_end and point.line_end.inbound:
                return Approach(point.name, point.line_end)
            is_signal = point.kind in MAIN_SIGNALS and point.rightward != step.rightward
            if (is_signal and signal.kind in MAIN_SIGNALS) or point.kind in JUNCTIONS | ENDS:
                break
            step = self.layout.passages[step][0].step
        return Approach()

    def train_route(self, walk: Sequence[Step]) -> Route:
        """The route along a walk that begins behind a main signal, with all that protects it."""
        layout = self.layout
        signal = layout.behind(walk[0])
        end = layout.ahead(walk[-1])
        span = span_of(layout, walk)
        origin, entry = self.approach_to(signal)
        destination = end.name if end.line_end else span.last_track
        end_name = _end_name(end, destination)
        locks, flank_signals = flank_of(layout, span)
        overlap = self._overlap_length(end, span)
        return Route(
            f"{signal.name}-{end_name}",
            signal.name,
            end_name,
            span,
            origin,
            destination,
            locks=locks,
            flank_signals=flank_signals,
            overlap=overlap_of(layout, walk[-1], overlap),
            overlap_length=overlap,
            release_at=self._release_point(walk),
            distant=self.signals.get(signal.name, SignalSetting()).distant,
            entry=entry,
            exit=end.line_end,
            place=signal.place,
        )

    def _overlap_length(self, end: Point, span: Span) -> float:
        if end.kind not in MAIN_SIGNALS:
            return 0.0
        given = self.signals.get(end.name, SignalSetting()).overlap
        speed = min((stretch.speed for stretch in span.stretches), default=0.0)
        return overlap_length(speed) if given is None else given

    def _release_point(self, walk: Sequence[Step]) -> float | None:
        """A release point counts only behind the route's last junction."""
        for count in range(len(walk), 0, -1):
            kind = self.layout.ahead(walk[count - 1]).kind
            if kind is PointKind.RELEASE:
                return length_of(self.layout, walk[:count])
            if kind in JUNCTIONS:
                break
        return None

    def _train_routes(self, signal: Point) -> Iterator[Route]:
        layout = self.layout

        def is_goal(step: Step) -> bool:
            return not layout.passages[step] or layout.faces(step, MAIN_SIGNALS)

        for walk in self.walks([signal.step_beyond], is_goal, sidings=False):
            end = layout.ahead(walk[-1])
            if end.line_end and not end.line_end.outbound:
                continue
            if end.kind is PointKind.BUFFER and not any(
                layout.edges[edge].track for edge, _ in walk
            ):
                continue
            yield self.train_route(walk)

    def _shunting_routes(self, signal: Point) -> Iterator[Route]:
        layout = self.layout

        def is_goal(step: Step) -> bool:
            return not layout.passages[step] or layout.faces(step, SIGNALS)

        for walk in self.walks([signal.step_beyond], is_goal, visits=1):
            if not layout.ahead(walk[-1]).line_end:
                yield self.shunting_route(walk)

    def shunting_route(self, walk: Sequence[Step]) -> Route:
        """The route along a walk that begins behind a signal. Its span takes in the track there."""
        signal = self.layout.behind(walk[0])
        origin = self.approach_to(signal).name
        destination = span_of(self.layout, walk).last_track
        end_name = _end_name(self.layout.ahead(walk[-1]), destination)
        span = span_of(self.layout, (*self._steps_before(walk[0], origin), *walk))
        return Route(
            f"{signal.name}-{end_name}",
            signal.name,
            end_name,
            span,
            origin,
            destination,
            shunting=True,
            place=signal.place,
        )

    def _steps_before(self, first: Step, track: str) -> tuple[Step, ...]:
        """The steps from the far end of the track that a route leaves, up to its first one."""
        if not track:
            return ()
        back = straight_on(self.layout, first.reversed(), inf)
        while back and self.layout.edges[back[-1].edge].track != track:
            back.pop()
        return backwards(back)


def _end_name(end: Point, destination: str) -> str:
    return end.name or destination or end.kind.value
