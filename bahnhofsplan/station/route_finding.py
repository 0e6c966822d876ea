"""Finds the routes of a layout."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache

from bahnhofsplan.core.errors import refuse
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.station.berths import faces_main_signal
from bahnhofsplan.station.best_walks import ALTERNATIVES, best_walks, passage_cost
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
    Usage,
    backwards,
)
from bahnhofsplan.station.protection import flank_of, overlap_length, overlap_of
from bahnhofsplan.station.routes import Route, Span
from bahnhofsplan.station.spans import length_of, span_of, straight_on
from bahnhofsplan.station.station import Track

MOST_ROUTES = 20_000

Positions = Mapping[Resource, tuple[str, ...]]  # how each switch must lie


@dataclass(frozen=True, slots=True)
class SignalSetting:
    distant: float | None = None
    overlap: float | None = None


@dataclass(frozen=True, slots=True)
class RouteFinder:
    layout: Layout
    signals: Mapping[str, SignalSetting] = field(default_factory=dict)

    def all_routes(self) -> dict[str, Route]:
        """Train routes from the main signals, then shunting routes from the shunting signals."""
        routes: dict[str, Route] = {}
        used: Counter[str] = Counter()
        signals = [point for point in self.layout.points.values() if point.kind in SIGNALS]
        for signal in sorted(signals, key=lambda point: point.kind not in MAIN_SIGNALS):
            is_main = signal.kind in MAIN_SIGNALS
            for route in self._train_routes(signal) if is_main else self._shunting_routes(signal):
                used[route.id] += 1
                name = route.id if used[route.id] == 1 else f"{route.id}/{used[route.id]}"
                routes[name] = route if name == route.id else replace(route, id=name)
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
        layout = self.layout

        is_goal = cache(is_goal)

        @cache
        def onward(step: Step) -> list[tuple[Step, float]]:
            point = layout.ahead(step)
            wanted = (
                positions.get(point.resource, ()) if positions and point.kind in JUNCTIONS else ()
            )
            return [
                (passage.step, passage_cost(layout, step, passage))
                for passage in (() if is_goal(step) else layout.passages[step])
                if sidings or layout.edges[passage.step.edge].usage is not Usage.SIDING
                if all(w in ("", p) for w, p in zip(wanted, passage.position, strict=False))
            ]

        for _, walk in best_walks(((step, 0.0) for step in starts), onward, visits):
            if is_goal(walk[-1]) and len({step.edge for step in walk}) == len(walk):
                yield walk

    def between_tracks(
        self, origin: Track, destination: Track, positions: Positions | None = None
    ) -> Iterator[Route]:
        """Shunting routes with no reversal. Their spans take in both tracks whole."""
        starts = [Step(origin.edges[-1], True), Step(origin.edges[0], False)]
        goals = {Step(destination.edges[-1], True), Step(destination.edges[0], False)}
        for walk in self.walks(starts, goals.__contains__, positions):
            rightward = walk[0].rightward
            behind = origin.edges[:-1] if rightward else origin.edges[:0:-1]
            span = span_of(self.layout, (*(Step(edge, rightward) for edge in behind), *walk))
            names = (origin.name, destination.name)
            yield Route("-".join(names), *names, span, *names, shunting=True)

    def first_step(self, signal: Point) -> Step:
        return Step((signal.right if signal.rightward else signal.left)[0], signal.rightward)

    def behind(self, signal: Point) -> tuple[str, LineEnd | None]:
        """The track or line from which trains come to a signal, with no junction between."""
        step = Step((signal.left if signal.rightward else signal.right)[0], not signal.rightward)
        for _ in self.layout.edges:
            point = self.layout.ahead(step)
            if track := self.layout.edges[step.edge].track:
                return track, None
            if point.line_end and point.line_end.inbound:
                return point.name, point.line_end
            is_signal = point.kind in MAIN_SIGNALS and point.rightward != step.rightward
            if (is_signal and signal.kind in MAIN_SIGNALS) or point.kind in JUNCTIONS | ENDS:
                break
            step = self.layout.passages[step][0].step
        return "", None

    def train_route(self, walk: Sequence[Step]) -> Route:
        layout = self.layout
        signal, end = layout.behind(walk[0]), layout.ahead(walk[-1])
        span = span_of(layout, walk)
        origin, entry = self.behind(signal)
        destination = (
            end.name if end.line_end else span.track_parts[-1].track if span.track_parts else ""
        )
        end_name = end.name or destination or end.kind.value
        locks, flank_signals = flank_of(layout, span)
        beyond = self._overlap_length(end, span)
        return Route(
            f"{signal.name}-{end_name}",
            signal.name,
            end_name,
            span,
            origin,
            destination,
            locks=locks,
            flank_signals=flank_signals,
            overlap=overlap_of(layout, walk[-1], beyond),
            overlap_length=beyond,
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
            return not layout.passages[step] or faces_main_signal(layout, step)

        for walk in self.walks([self.first_step(signal)], is_goal, sidings=False):
            end = layout.ahead(walk[-1])
            if end.line_end and not end.line_end.outbound:
                continue
            if end.kind is not PointKind.BUFFER or any(layout.edges[s.edge].track for s in walk):
                yield self.train_route(walk)

    def _shunting_routes(self, signal: Point) -> Iterator[Route]:
        layout = self.layout

        def is_goal(step: Step) -> bool:
            point = layout.ahead(step)
            facing = point.kind in SIGNALS and point.rightward == step.rightward
            return facing or not layout.passages[step]

        for walk in self.walks([self.first_step(signal)], is_goal, visits=1):
            if not layout.ahead(walk[-1]).line_end:
                yield self.shunting_route(walk)

    def _back_along(self, first: Step, track: str) -> list[Step]:
        """The steps from the far end of the track that a route leaves, up to its first one."""
        back = straight_on(self.layout, first.reversed(), float("inf")) if track else []
        own = [i for i, step in enumerate(back, 1) if self.layout.edges[step.edge].track == track]
        return list(backwards(back[: max(own, default=0)]))

    def shunting_route(self, walk: Sequence[Step]) -> Route:
        signal, end = self.layout.behind(walk[0]), self.layout.ahead(walk[-1])
        own = span_of(self.layout, walk).track_parts
        destination = own[-1].track if own else ""
        end_name = end.name or destination or end.kind.value
        names = (self.behind(signal)[0], destination)
        span = span_of(self.layout, (*self._back_along(walk[0], names[0]), *walk))
        route_id = f"{signal.name}-{end_name}"
        return Route(
            route_id, signal.name, end_name, span, *names, shunting=True, place=signal.place
        )
