"""Finds a rake's ways through the layout, reversing wherever it has the room."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, pairwise
from math import inf
from typing import NamedTuple

from bahnhofsplan.core.resources import Resource
from bahnhofsplan.dynamics.rake import HAULING_SPEED, SWITCH_ALLOWANCE
from bahnhofsplan.dynamics.units import KMH
from bahnhofsplan.processes.shunting_process import TOLERANCE, Leg
from bahnhofsplan.shunting.leg_routes import LegRoutes
from bahnhofsplan.shunting.positions import Goal, Position, RakeWay, steps_between
from bahnhofsplan.station.best_walks import best_walks
from bahnhofsplan.station.layout import JUNCTIONS, Layout, PointKind, Step, Usage, backwards
from bahnhofsplan.station.spans import length_of, straight_on
from bahnhofsplan.station.station import Station

LEAST_ALLOWANCE = 2.0  # m between the rear and the switch, where Nebelung's 25 m are not to be had
REVERSAL_COST = 45.0  # s, to rank ways: braking, the halt, the order and starting again
_RUNNING_TRACK_COST = 0.25  # s for each metre, so that sidings and the throat come first
_WAYS_PER_END = 4
_RUNOUTS = 3
_PACE = KMH / HAULING_SPEED  # s/m


class _SearchStep(NamedTuple):
    step: Step
    away: bool = True  # it has left the steps on which it stood
    runout: tuple[Step, ...] = ()  # run over and back just before this step


def open_line(layout: Layout) -> frozenset[int]:
    """The edges beyond the last main signal before each line's end."""
    beyond: set[int] = set()
    for point in (point for point in layout.points.values() if point.line_end):
        step = Step((point.right or point.left)[0], bool(point.right))
        walked = []
        while not layout.edges[step.edge].track:
            walked.append(step.edge)
            ahead = layout.ahead(step)
            if ahead.kind is PointKind.SIGNAL:
                beyond.update(walked)
            if ahead.kind in JUNCTIONS or not layout.passages[step]:
                break
            step = layout.passages[step][0].step
    return frozenset(beyond)


class LayoutSearch:
    """The ways from one position, the way that it faces, to one goal."""

    def __init__(
        self,
        station: Station,
        routes: LegRoutes,
        start: Position,
        length: float,
        goal: Goal,
        closed: frozenset[int],
    ) -> None:
        """The rake may not run over `closed` edges, but to leave them or to reach its goal."""
        self._layout = layout = routes.layout
        self._routes, self._start, self._length, self._goal = routes, start, length, goal
        edges = () if goal.crest else station.tracks[goal.name].edges
        self._goal_edges, self._closed = frozenset(edges), closed
        self._ends = {goal.crest} if goal.crest else {Step(edges[-1], True), Step(edges[0], False)}
        self._head = length if start.floating else start.head
        self._own_next = dict(pairwise(start.steps))
        self._under = dict(pairwise(steps_between(layout, start.steps, -1.0, self._head)[0]))
        self._reached: dict[Step, float] = {}
        for count, step in enumerate(start.steps, 1):
            self._reached[step] = length_of(layout, start.steps[:count])
        self._runouts: dict[tuple[Step, bool], list[tuple[Step, ...]]] = {}

    def ways(self) -> list[RakeWay]:
        """The best few for each end of the goal; none that only adds switches to a better one."""
        kept: dict[tuple[Step, int], list[set[Resource]]] = {}
        ways = []
        first = _SearchStep(self._start.steps[0], away=False)
        for _, walk in best_walks([(first, 0.0)], self._onward, _WAYS_PER_END):
            if self._has_arrived(walk[-1]) and (way := self._way(walk)):
                used = {e.resource for leg in way.legs for e in leg.route.span.elements}
                better = kept.setdefault((walk[-1].step, len(way.legs) % 2), [])
                if len(better) < _WAYS_PER_END and not any(own <= used for own in better):
                    better.append(used)
                    ways.append(way)
        return ways

    def _has_arrived(self, node: _SearchStep) -> bool:
        return node.step in self._ends and (node.away or self._goal.name != self._start.track)

    def _onward(self, node: _SearchStep) -> Iterator[tuple[_SearchStep, float]]:
        if self._has_arrived(node):
            return
        layout, step = self._layout, node.step
        arriving = node.away and step.edge in self._goal_edges
        for ahead in (passage.step for passage in layout.passages[step]):
            at_home = not node.away and self._own_next.get(step) == ahead
            if not node.away and self._under.get(step, ahead) != ahead:
                continue
            if arriving:
                if ahead.edge in self._goal_edges:
                    yield _SearchStep(ahead), 0.0
                continue
            if self._may_enter(ahead) or (at_home and (self._start.track or step in self._under)):
                yield _SearchStep(ahead, not at_home), 0.0 if at_home else self._cost([ahead])
            if node.away or self._reached[step] + self._length + SWITCH_ALLOWANCE > self._head:
                yield from self._reversals(step, ahead, at_home)

    def _may_enter(self, step: Step) -> bool:
        return step.edge not in self._closed or step.edge in self._goal_edges

    def _reversals(
        self, step: Step, ahead: Step, at_home: bool
    ) -> Iterator[tuple[_SearchStep, float]]:
        for back in (passage.step for passage in self._layout.passages[ahead.reversed()]):
            if back.edge != step.edge and self._may_enter(back):
                if (ahead, at_home) not in self._runouts:
                    self._runouts[ahead, at_home] = self._room_behind(ahead, at_home)
                for runout in self._runouts[ahead, at_home]:
                    run = 2 * (self._length + SWITCH_ALLOWANCE) * _PACE + self._detour(runout)
                    yield _SearchStep(back, True, runout), REVERSAL_COST + run + self._cost([back])

    def _room_behind(self, first: Step, at_home: bool) -> list[tuple[Step, ...]]:
        """The tracks on to which the rake can draw behind a switch, straight on first."""
        layout = self._layout
        own = set(self._start.steps) if at_home and self._start.track else set()

        def extended(steps: tuple[Step, ...]) -> Iterator[tuple[Step, ...]]:
            last, room = steps[-1], length_of(layout, steps)
            onward = [p.step for p in layout.passages[last]]
            onward = [self._under[last]] if at_home and last in self._under else onward
            onward = [s for s in onward if is_open(s) and all(s.edge != t.edge for t in steps)]
            if onward and room < self._length + SWITCH_ALLOWANCE:
                for step in onward:
                    yield from extended((*steps, step))
            elif room >= self._length + LEAST_ALLOWANCE:
                yield steps

        def is_open(step: Step) -> bool:
            return step.edge not in self._closed or step in own

        return list(islice(extended((first,)), _RUNOUTS)) if is_open(first) else []

    def _cost(self, steps: Sequence[Step]) -> float:
        return length_of(self._layout, steps) * _PACE + self._detour(steps)

    def _detour(self, steps: Sequence[Step]) -> float:
        edges = (self._layout.edges[step.edge] for step in steps)
        return _RUNNING_TRACK_COST * sum(
            edge.length
            for edge in edges
            if edge.usage in (Usage.PLATFORM, Usage.TRACK)
            and edge.track not in (self._start.track, self._goal.name)
        )

    def _way(self, walk: Sequence[_SearchStep]) -> RakeWay | None:
        layout, length, start = self._layout, self._length, self._start
        head, name, track = start.head, start.name, start.track
        if start.floating:
            head = self._reached[[node.step for node in walk if not node.away][-1]]
            head = max(head, length)
        legs: list[Leg] = []
        steps: list[Step] = []
        for node in walk:
            if node.runout:
                beyond = min(length + SWITCH_ALLOWANCE, length_of(layout, node.runout))
                stop = length_of(layout, steps) + beyond
                # The head may foul a junction that it does not reach.
                tail = (*node.runout, *straight_on(layout, node.runout[-1], layout.clearance))
                label = self._label(node.runout, beyond)
                part = (head - length if not track else -inf, stop)
                route = self._routes.route((*steps, *tail), (name, label), (track, ""), part)
                legs.append(Leg(route, head, stop, reverses=bool(legs)))
                steps = list(backwards(tail))
                head, name, track = length_of(layout, tail) - beyond + length, label, ""
            steps.append(node.step)
        goal, total = self._goal, length_of(layout, steps)
        ends = (track, "" if goal.crest else goal.name)
        part = (head - length if not track else -inf, inf)
        route = self._routes.route(tuple(steps), (name, goal.name), ends, part)
        legs.append(replace(Leg(route, head, total), reverses=bool(legs)))
        if any(leg.distance < TOLERANCE for leg in legs[:-1]):
            return None
        room = length_of(layout, (step for step in set(steps) if step.edge in self._goal_edges))
        detour = sum(self._detour([node.step, *node.runout]) for node in walk)
        return RakeWay(tuple(legs), steps[-1].rightward, room, detour)

    def _label(self, runout: Sequence[Step], beyond: float) -> str:
        """The track on to which the head comes, else the switch behind which it reverses."""
        layout = self._layout
        reached = steps_between(layout, runout, -1.0, beyond)[0]
        if track := layout.edges[reached[-1].edge].track:
            return track
        return switch_label(layout.behind(runout[0]).name)


def switch_label(name: str) -> str:
    """As plans write a switch in both languages: W5."""
    return f"W{name}" if name[:1].isdigit() and "W" not in name else name
