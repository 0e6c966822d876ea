"""Paths: the chains of routes from a line to a track and from a track to a line."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import accumulate
from typing import NamedTuple

from bahnhofsplan.core.claims import Claim, Mode, compatible
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.station.berths import Berth, berth_of
from bahnhofsplan.station.best_walks import ALTERNATIVES, best_walks
from bahnhofsplan.station.exclusions import claimed
from bahnhofsplan.station.layout import DIVERGING, Layout, PointKind, Step
from bahnhofsplan.station.routes import Route, Span
from bahnhofsplan.station.spans import length_of, span_of, straight_on
from bahnhofsplan.station.station import Station
from bahnhofsplan.station.table import UNKNOWN_TRACK_LENGTH, along

_LONGEST_TRAIN = 1500.0  # m of track looked at behind a standing train
_OTHER_TRACK_PENALTY = 60.0  # s; running through another station track is the last resort
_TURN_PENALTY = 1.0

Walk = tuple[float, tuple[Route, ...]]  # with its cost


class StoppingPlace(NamedTuple):
    track: str
    sector: str = ""
    whole: bool = False


@dataclass(frozen=True, eq=False)
class Path:
    """Positions are metres from the first route's signal."""

    routes: tuple[Route, ...]
    lead: Span  # what lies before that signal: the approach from the line, or the track
    track: str = ""
    sector: str = ""
    near: float = 0.0  # where the berth begins
    stop: float = 0.0  # where it ends: the head of a standing train
    rightward: bool | None = None  # the direction along the track; None without a layout
    cost: float = 0.0

    @cached_property
    def id(self) -> str:
        return " ".join(route.id for route in self.routes)

    @cached_property
    def offsets(self) -> tuple[float, ...]:
        """Where each route begins, and then where the last one ends."""
        return (0.0, *accumulate(route.span.length for route in self.routes))

    @cached_property
    def _modes(self) -> dict[Resource, Mode]:
        lead = (e for e in self.lead.elements if e.clear - self.lead.length > min(self.near, 0.0))
        own = (element for route in self.routes for element in claimed(route, overlap=False))
        beyond = self.routes[-1].overlap
        modes = {element.resource: element.mode for element in (*beyond, *lead, *own)}
        entry = self.routes[0].entry
        return modes | {entry.resource: Mode()} if entry else modes

    def avoids(self, claims: Iterable[Claim]) -> bool:
        """Whether the path keeps clear of these claims, at any time."""
        modes = self._modes
        return all(c.resource not in modes or compatible(modes[c.resource], c.mode) for c in claims)

    def then(self, onward: "Path") -> "Path":
        """This entry and an exit from the same berth, as one run."""
        routes = self.routes + onward.routes
        return Path(
            routes, self.lead, self.track, self.sector, self.near, self.stop, self.rightward
        )


class PathFinder:
    """The paths of one station, the quickest first, each worked out once."""

    def __init__(self, station: Station) -> None:
        self._station = station
        self._routes = [route for route in station.routes.values() if not route.shunting]
        self._from_signal: defaultdict[str, list[Route]] = defaultdict(list)
        self._from_line: defaultdict[str, list[Route]] = defaultdict(list)
        for route in self._routes:
            if station.layout and route.span.steps:
                self._from_signal[station.layout.behind(route.span.steps[0]).key].append(route)
            if route.entry:
                self._from_line[route.entry.line].append(route)
        self._costs: dict[Route, float] = {}
        self._walks: dict[str, dict[str, list[Walk]]] = {}
        self._paths: dict[tuple[bool, str, StoppingPlace], tuple[Path, ...]] = {}
        self._berths: dict[tuple[StoppingPlace, bool], Berth] = {}
        self._leads: dict[tuple[tuple[Step, ...], int], Span] = {}

    def arrivals(
        self, line: str, track: str, sector: str = "", *, whole: bool = False
    ) -> tuple[Path, ...]:
        """With `whole`, the train draws up to the end of the track instead of the platform."""
        return self._find(line, StoppingPlace(track, sector, whole), inbound=True)

    def departures(
        self, line: str, track: str, sector: str = "", *, whole: bool = False
    ) -> tuple[Path, ...]:
        return self._find(line, StoppingPlace(track, sector, whole), inbound=False)

    def through(self, line_in: str, line_out: str, track: str = "") -> tuple[Path, ...]:
        """From line to line along that track, or along no named one."""
        filed = self._walks_from(f"through from {line_in}", self._from_line.get(line_in, []))
        walks = filed.get(f"line {line_out}", ())
        return _best(
            replace(self.over(routes, ""), track=track, cost=cost)
            for cost, routes in walks
            for tracks in [{mark.track for route in routes for mark in route.span.track_parts}]
            if (track in tracks if track else not tracks)
        )

    def lacks_exit_signal(self, track: str) -> bool:
        layout = self._station.layout
        berths = self._berths_of(StoppingPlace(track))
        ends = (layout.ahead(own.last) for own in berths if layout and not own.signal)
        return any(end.kind not in (PointKind.BUFFER, PointKind.OPEN_END) for end in ends)

    def follows(self, route: Route, onward: Route) -> bool:
        if route.span.steps:
            return onward in self._onward(route)
        return not route.exit and not onward.entry and route.destination == onward.origin

    def over(self, routes: Sequence[Route], track: str, *, whole: bool = False) -> Path:
        """The path along routes that the user has chosen, stopping on or passing `track`."""
        routes, layout = tuple(routes), self._station.layout
        if not layout or not routes[0].span.steps:
            return self._typed(routes, track)
        for berth in self._berths_of(StoppingPlace(track, "", whole)) if track else ():
            if berth.signal == layout.behind(routes[0].span.steps[0]).key:
                return self._leaving(layout, routes, berth, track, "", 0.0)
            if path := self._entering(layout, routes, berth, track, "", 0.0):
                return path
        length = sum(route.span.length for route in routes)
        stop = _without_a_track(routes, length)
        return Path(routes, self._lead(layout, routes[0]), near=stop, stop=stop)

    def _find(self, line: str, stop: StoppingPlace, *, inbound: bool) -> tuple[Path, ...]:
        key = (inbound, line, stop)
        if key not in self._paths:
            find = self._find_arrivals if inbound else self._find_departures
            self._paths[key] = _best(find(line, stop))
        if stop.whole and not self._paths[key]:
            return self._find(line, stop._replace(whole=False), inbound=inbound)
        return self._paths[key]

    def _find_arrivals(self, line: str, stop: StoppingPlace) -> Iterator[Path]:
        track, sector, _ = stop
        entries = self._from_line.get(line, [])
        layout = self._station.layout
        if not layout or not self._station.tracks[track].edges:
            yield from (self._typed((r,), track) for r in entries if r.destination == track)
            return
        walks = self._walks_from(f"in from {line}", entries, to_lines=False)
        for berth in self._berths_of(stop):
            for cost, routes in walks.get(f"track {track}", ()):
                last = routes[-1]
                ends_right = not berth.signal or berth.last in last.span.steps
                if ends_right and berth.steps[-1] in last.span.steps:
                    path = self._entering(layout, routes, berth, track, sector, cost)
                    yield from (path,) if path else ()

    def _find_departures(self, line: str, stop: StoppingPlace) -> Iterator[Path]:
        track, sector, _ = stop
        layout = self._station.layout
        if not layout or not self._station.tracks[track].edges:
            exits = (r for r in self._routes if r.exit and r.exit.line == line and not r.entry)
            yield from (self._typed((r,), track) for r in exits if r.origin == track)
            return
        for berth in self._berths_of(stop):
            walks = self._walks_from(
                f"from {berth.signal}", self._from_signal.get(berth.signal, [])
            )
            for cost, routes in walks.get(f"line {line}", ()):
                yield self._leaving(layout, routes, berth, track, sector, cost)

    def _berths_of(self, stop: StoppingPlace) -> Iterator[Berth]:
        layout, own = self._station.layout, self._station.tracks[stop.track]
        for rightward in (True, False) if layout and own.edges else ():
            if layout and (stop, rightward) not in self._berths:
                berth = berth_of(layout, own, stop.sector, rightward, whole=stop.whole)
                self._berths[stop, rightward] = berth
            yield self._berths[stop, rightward]

    def _onward(self, route: Route) -> Sequence[Route]:
        layout = self._station.layout
        if not layout or not route.span.steps:
            return ()
        return self._from_signal.get(layout.ahead(route.span.steps[-1]).key, ())

    def _walks_from(
        self, name: str, starts: Sequence[Route], *, to_lines: bool = True
    ) -> dict[str, list[Walk]]:
        """The best chains of routes, filed under each track and line that they end on."""

        def priced(routes: Iterable[Route]) -> list[tuple[Route, float]]:
            wanted = (r for r in routes if to_lines or not r.exit or r.span.track_parts)
            return [(route, self._cost(route)) for route in wanted]

        if name not in self._walks:
            onward = cache(lambda route: priced(self._onward(route)))
            filed = self._walks[name] = {}
            for walk in best_walks(priced(starts), onward):
                last = walk[1][-1]
                lines = {f"line {last.exit.line}"} if last.exit else set()
                for goal in lines.union(f"track {mark.track}" for mark in last.span.track_parts):
                    filed.setdefault(goal, []).append(walk)
        return self._walks[name]

    def _cost(self, route: Route) -> float:
        if route not in self._costs:
            seconds = sum(3.6 * (s.end - s.start) / s.speed for s in route.span.stretches)
            turns = sum(DIVERGING in element.mode.position for element in route.span.elements)
            tracks = len({mark.track for mark in route.span.track_parts})
            self._costs[route] = seconds + _TURN_PENALTY * turns + _OTHER_TRACK_PENALTY * tracks
        return self._costs[route]

    def _lead(self, layout: Layout, first: Route) -> Span:
        reach = float("inf") if first.entry else _LONGEST_TRAIN
        return self._behind(layout, first.span.steps[:1], reach, keep=0)

    def _behind(self, layout: Layout, steps: tuple[Step, ...], reach: float, keep: int) -> Span:
        """What leads up to `steps` along the straight legs, with the first `keep` of them."""
        if (steps, keep) not in self._leads:
            back = (
                step.reversed()
                for step in reversed(straight_on(layout, steps[0].reversed(), reach))
            )
            self._leads[steps, keep] = span_of(layout, (*back, *steps[:keep]))
        return self._leads[steps, keep]

    def _entering(
        self,
        layout: Layout,
        routes: tuple[Route, ...],
        berth: Berth,
        track: str,
        sector: str,
        cost: float,
    ) -> Path | None:
        steps = [step for route in routes for step in route.span.steps]
        if berth.steps[0] not in steps or berth.steps[-1] not in steps:
            return None
        stop = length_of(layout, steps[: steps.index(berth.steps[-1]) + 1])
        near = stop - length_of(layout, berth.steps)
        lead = self._lead(layout, routes[0])
        return Path(routes, lead, track, sector, near, stop, berth.steps[0].rightward, cost)

    def _leaving(
        self,
        layout: Layout,
        routes: tuple[Route, ...],
        berth: Berth,
        track: str,
        sector: str,
        cost: float,
    ) -> Path:
        steps = berth.steps + berth.onward
        lead = self._behind(layout, steps, _LONGEST_TRAIN, keep=len(steps))
        near, stop = -length_of(layout, steps), -length_of(layout, berth.onward)
        return Path(routes, lead, track, sector, near, stop, steps[0].rightward, cost)

    def _typed(self, routes: tuple[Route, ...], track: str) -> Path:
        cost = self._cost(routes[0])
        if routes[0].entry or not track:
            stop = (
                _without_a_track(routes, routes[0].span.length)
                if not track
                else routes[0].span.length
            )
            near = next((mark.start for mark in routes[0].span.track_parts), stop)
            return Path(routes, Span(), track, near=near, stop=stop, cost=cost)
        length = self._station.tracks[track].length or UNKNOWN_TRACK_LENGTH
        elements, mark = along(self._station.tracks[track], 0.0, length)
        return Path(
            routes, Span(length, tuple(elements), (), (mark,)), track, near=-length, cost=cost
        )


def _without_a_track(routes: Sequence[Route], length: float) -> float:
    """Where the timetable time holds: at the signal beside the station, else in the middle."""
    if routes[0].entry and routes[-1].exit:
        return length / 2
    return 0.0 if routes[-1].exit else length


def _best(paths: Iterable[Path]) -> tuple[Path, ...]:
    """The quickest to or from each of the line's tracks, filled up with the next best."""
    ranked = sorted(paths, key=lambda path: path.cost)
    firsts = {(p.routes[0].entry, p.routes[-1].exit, p.rightward): p for p in reversed(ranked)}
    others = [path for path in ranked if path not in firsts.values()]
    chosen = {*firsts.values(), *others[: max(0, ALTERNATIVES - len(firsts))]}
    return tuple(path for path in ranked if path in chosen)
