"""Finds the paths between a station's lines and its tracks."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from math import inf
from typing import NamedTuple

from bahnhofsplan.dynamics.units import KMH
from bahnhofsplan.station.berths import Berth, berth_of
from bahnhofsplan.station.best_walks import ALTERNATIVES, best_walks
from bahnhofsplan.station.layout import DEAD_ENDS, DIVERGING, Layout, Step, backwards
from bahnhofsplan.station.paths import Path
from bahnhofsplan.station.routes import Route, Span, steps_of
from bahnhofsplan.station.spans import length_of, span_of, straight_on
from bahnhofsplan.station.station import Station
from bahnhofsplan.station.table import span_along

_LONGEST_TRAIN = 1500.0  # m of track looked at behind a standing train
_OTHER_TRACK_PENALTY = 60.0  # s; running through another station track is the last resort
_DIVERGING_PENALTY = 1.0  # s for each switch that lies so

_PricedRoutes = tuple[float, tuple[Route, ...]]  # routes that follow each other, after their cost


class _StoppingPlace(NamedTuple):
    track: str
    sector: str = ""
    whole: bool = False  # at the end of the track instead of the platform


@dataclass(slots=True)
class _Reach:
    """The best chains of routes from one start, under each line and track that they end on."""

    lines: dict[str, list[_PricedRoutes]] = field(default_factory=dict)
    tracks: dict[str, list[_PricedRoutes]] = field(default_factory=dict)


class PathFinder:
    """The paths of one station, the quickest first, each worked out once."""

    def __init__(self, station: Station) -> None:
        self._station = station
        self._train_routes = [route for route in station.routes.values() if not route.shunting]
        self._from_signal: defaultdict[str, list[Route]] = defaultdict(list)
        self._from_line: defaultdict[str, list[Route]] = defaultdict(list)
        for route in self._train_routes:
            if station.layout and route.span.steps:
                self._from_signal[station.layout.behind(route.span.steps[0]).key].append(route)
            if route.entry:
                self._from_line[route.entry.line].append(route)
        self._costs: dict[Route, float] = {}
        self._reaches: dict[tuple[tuple[Route, ...], bool], _Reach] = {}
        self._paths: dict[tuple[bool, str, _StoppingPlace], tuple[Path, ...]] = {}
        self._berths: dict[_StoppingPlace, list[Berth]] = {}
        self._leads: dict[tuple[Step, tuple[Step, ...]], Span] = {}

    def arrivals(
        self, line: str, track: str, sector: str = "", *, whole: bool = False
    ) -> tuple[Path, ...]:
        """With `whole`, the train draws up to the end of the track instead of the platform."""
        return self._find(line, _StoppingPlace(track, sector, whole), inbound=True)

    def departures(
        self, line: str, track: str, sector: str = "", *, whole: bool = False
    ) -> tuple[Path, ...]:
        return self._find(line, _StoppingPlace(track, sector, whole), inbound=False)

    def through(self, line_in: str, line_out: str, track: str = "") -> tuple[Path, ...]:
        """From line to line along that track, or along no named one."""
        paths = []
        for cost, routes in self._reach(self._from_line[line_in]).lines.get(line_out, ()):
            passed: set[str] = set()
            for route in routes:
                passed |= route.span.tracks
            if track in passed or not (track or passed):
                paths.append(replace(self.over(routes, ""), track=track, cost=cost))
        return _best(paths)

    def over(self, routes: Sequence[Route], track: str, *, whole: bool = False) -> Path:
        """The path along routes that the user has chosen, stopping on or passing `track`."""
        routes = tuple(routes)
        layout = self._station.layout
        if not layout or not routes[0].span.steps:
            return self._typed(routes, track)
        if track:
            place = _StoppingPlace(track, "", whole)
            for berth in self._berths_at(place):
                if berth.signal == layout.behind(routes[0].span.steps[0]).key:
                    return self._leaving(layout, routes, berth, place)
                if path := self._entering(layout, routes, berth, place):
                    return path
        stop = _timing_point(routes, sum(route.span.length for route in routes))
        return Path(routes, self._approach(layout, routes[0]), near=stop, stop=stop)

    def follows(self, route: Route, onward: Route) -> bool:
        """Whether `onward` begins where `route` ends."""
        if route.span.steps:
            return onward in self._routes_after(route)
        return not route.exit and not onward.entry and route.destination == onward.origin

    def lacks_exit_signal(self, track: str) -> bool:
        """Whether the track has an end that is neither a dead end nor has a signal."""
        layout = self._station.layout
        for berth in self._berths_at(_StoppingPlace(track)):
            if layout and not berth.signal and layout.ahead(berth.last).kind not in DEAD_ENDS:
                return True
        return False

    def _find(self, line: str, place: _StoppingPlace, *, inbound: bool) -> tuple[Path, ...]:
        key = (inbound, line, place)
        if key not in self._paths:
            find = self._find_arrivals if inbound else self._find_departures
            self._paths[key] = _best(find(line, place))
        if place.whole and not self._paths[key]:
            return self._find(line, place._replace(whole=False), inbound=inbound)
        return self._paths[key]

    def _find_arrivals(self, line: str, place: _StoppingPlace) -> Iterator[Path]:
        entries = self._from_line[line]
        layout = self._station.layout
        if not layout or not self._station.tracks[place.track].edges:
            for route in entries:
                if route.destination == place.track:
                    yield self._typed((route,), place.track)
            return
        chains = self._reach(entries, to_lines=False).tracks.get(place.track, ())
        for berth in self._berths_at(place):
            for cost, routes in chains:
                steps = routes[-1].span.steps
                if berth.steps[-1] not in steps or (berth.signal and berth.last not in steps):
                    continue
                if path := self._entering(layout, routes, berth, place, cost):
                    yield path

    def _find_departures(self, line: str, place: _StoppingPlace) -> Iterator[Path]:
        layout = self._station.layout
        if not layout or not self._station.tracks[place.track].edges:
            for route in self._train_routes:
                leaves_track = not route.entry and route.origin == place.track
                if leaves_track and route.exit and route.exit.line == line:
                    yield self._typed((route,), place.track)
            return
        for berth in self._berths_at(place):
            for cost, routes in self._reach(self._from_signal[berth.signal]).lines.get(line, ()):
                yield self._leaving(layout, routes, berth, place, cost)

    def _berths_at(self, place: _StoppingPlace) -> list[Berth]:
        """One for each direction; none on a track outside the layout."""
        layout = self._station.layout
        track = self._station.tracks[place.track]
        if not layout or not track.edges:
            return []
        if place not in self._berths:
            self._berths[place] = [
                berth_of(layout, track, place.sector, rightward, whole=place.whole)
                for rightward in (True, False)
            ]
        return self._berths[place]

    def _routes_after(self, route: Route) -> Sequence[Route]:
        layout = self._station.layout
        if not layout or not route.span.steps:
            return ()
        return self._from_signal.get(layout.ahead(route.span.steps[-1]).key, ())

    def _reach(self, starts: Sequence[Route], *, to_lines: bool = True) -> _Reach:
        """Without `to_lines`, routes that only lead out of the station are not followed."""
        key = (tuple(starts), to_lines)
        if key in self._reaches:
            return self._reaches[key]

        def priced(routes: Iterable[Route]) -> list[tuple[Route, float]]:
            wanted = []
            for route in routes:
                if to_lines or not route.exit or route.span.track_parts:
                    wanted.append((route, self._cost(route)))
            return wanted

        onward = cache(lambda route: priced(self._routes_after(route)))
        reach = self._reaches[key] = _Reach()
        for cost, routes in best_walks(priced(starts), onward):
            last = routes[-1]
            if last.exit:
                reach.lines.setdefault(last.exit.line, []).append((cost, routes))
            for track in last.span.tracks:
                reach.tracks.setdefault(track, []).append((cost, routes))
        return reach

    def _cost(self, route: Route) -> float:
        if route not in self._costs:
            span = route.span
            seconds = sum(KMH * (end - start) / speed for start, end, speed, _, _ in span.stretches)
            turns = sum(DIVERGING in element.mode.position for element in span.elements)
            tracks = len(span.tracks)
            self._costs[route] = (
                seconds + _DIVERGING_PENALTY * turns + _OTHER_TRACK_PENALTY * tracks
            )
        return self._costs[route]

    def _approach(self, layout: Layout, first: Route) -> Span:
        """What lies before a route's signal: all the way from the line, or a train's length."""
        reach = inf if first.entry else _LONGEST_TRAIN
        return self._lead(layout, first.span.steps[0], reach)

    def _lead(self, layout: Layout, first: Step, reach: float, then: tuple[Step, ...] = ()) -> Span:
        """What leads up to `first` along the straight legs, `then` these steps."""
        if (first, then) not in self._leads:
            before = backwards(straight_on(layout, first.reversed(), reach))
            self._leads[first, then] = span_of(layout, before + then)
        return self._leads[first, then]

    def _entering(
        self,
        layout: Layout,
        routes: tuple[Route, ...],
        berth: Berth,
        place: _StoppingPlace,
        cost: float = 0.0,
    ) -> Path | None:
        """None unless the routes run along the whole berth."""
        steps = steps_of(routes)
        if berth.steps[0] not in steps or berth.steps[-1] not in steps:
            return None
        stop = length_of(layout, steps[: steps.index(berth.steps[-1]) + 1])
        near = stop - length_of(layout, berth.steps)
        lead = self._approach(layout, routes[0])
        return Path(
            routes, lead, place.track, place.sector, near, stop, berth.steps[0].rightward, cost
        )

    def _leaving(
        self,
        layout: Layout,
        routes: tuple[Route, ...],
        berth: Berth,
        place: _StoppingPlace,
        cost: float = 0.0,
    ) -> Path:
        steps = berth.steps + berth.onward
        lead = self._lead(layout, steps[0], _LONGEST_TRAIN, then=steps)
        near = -length_of(layout, steps)
        stop = -length_of(layout, berth.onward)
        return Path(routes, lead, place.track, place.sector, near, stop, steps[0].rightward, cost)

    def _typed(self, routes: tuple[Route, ...], name: str) -> Path:
        """Over rows of a table that have no layout, to or from the track of that name."""
        first = routes[0]
        cost = self._cost(first)
        if name and not first.entry:
            track = self._station.tracks[name]
            lead = span_along(track, 0.0, track.extent)
            return Path(routes, lead, name, near=-track.extent, cost=cost)
        stop = first.span.length if name else _timing_point(routes, first.span.length)
        parts = first.span.track_parts
        near = parts[0].start if parts else stop
        return Path(routes, Span(), name, near=near, stop=stop, cost=cost)


def _timing_point(routes: Sequence[Route], length: float) -> float:
    """Where the timetable time holds off any track: at the station's signal, else in the middle."""
    if routes[0].entry and routes[-1].exit:
        return length / 2
    return 0.0 if routes[-1].exit else length


def _best(paths: Iterable[Path]) -> tuple[Path, ...]:
    """The quickest to or from each of the line's tracks, filled up with the next best."""
    ranked = sorted(paths, key=lambda path: path.cost)
    quickest: dict[object, Path] = {}
    for path in ranked:
        quickest.setdefault((path.entry, path.exit, path.rightward), path)
    chosen = set(quickest.values())
    for path in ranked:
        if len(chosen) < ALTERNATIVES:
            chosen.add(path)
    return tuple(path for path in ranked if path in chosen)
