"""Finds a rake's ways through the layout, reversing wherever it has the room."""

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from math import inf
from typing import NamedTuple

from bahnhofsplan.core.resources import Resource
from bahnhofsplan.dynamics.rake import HAULING_SPEED, SWITCH_ALLOWANCE
from bahnhofsplan.dynamics.units import KMH
from bahnhofsplan.processes.shunting_process import TOLERANCE, Leg
from bahnhofsplan.shunting.leg_routes import LegRoutes
from bahnhofsplan.shunting.positions import (
    REVERSAL_COST,
    Goal,
    Position,
    RakeWay,
    steps_up_to,
)
from bahnhofsplan.station.best_walks import best_walks
from bahnhofsplan.station.layout import (
    JUNCTIONS,
    RUNNING_TRACKS,
    Layout,
    PointKind,
    Step,
    backwards,
)
from bahnhofsplan.station.spans import length_of, straight_on
from bahnhofsplan.station.station import Station

LEAST_ALLOWANCE = 2.0  # m between the rear and the switch, where Nebelung's 25 m are not to be had
_RUNNING_TRACK_COST = 0.25  # s for each metre, so that sidings and the throat come first
_WAYS_PER_END = 4
_RUNOUTS = 3
_PACE = KMH / HAULING_SPEED  # s/m


_Runout = tuple[Step, ...]  # the track behind a switch on to which a rake draws to reverse


class _SearchStep(NamedTuple):
    step: Step
    away: bool = True  # it has left the steps on which it stood
    runout: _Runout = ()  # run over and back just before this step


def open_line(layout: Layout) -> frozenset[int]:
    """The edges beyond the last main signal before each line's end."""
    beyond: set[int] = set()
    for point in layout.points.values():
        if not point.line_end:
            continue
        step = point.arms[0]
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
    """The ways from one position, the way that it faces, to one goal.

    A walk is `at_home` while it keeps to the steps of that position, and `away` after that.
    """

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
        self._routes = routes
        self._start = start
        self._length = length
        self._goal = goal
        self._closed = closed
        if goal.crest:
            self._goal_edges: frozenset[int] = frozenset()
            self._last_steps = {goal.crest}
        else:
            track = station.tracks[goal.name]
            self._goal_edges = frozenset(track.edges)
            self._last_steps = set(track.last_steps)
        self._head = length if start.floating else start.head
        self._next_at_home = dict(pairwise(start.steps))
        self._next_under_rake = dict(pairwise(steps_up_to(layout, start.steps, self._head)))
        self._end_of: dict[Step, float] = {}
        for count, step in enumerate(start.steps, 1):
            self._end_of[step] = length_of(layout, start.steps[:count])
        self._known_runouts: dict[tuple[Step, bool], list[_Runout]] = {}

    def ways(self) -> list[RakeWay]:
        """The best few for each end of the goal; none that only adds switches to a better one."""
        kept: dict[tuple[Step, int], list[set[Resource]]] = {}
        ways = []
        first = _SearchStep(self._start.steps[0], away=False)
        for _, walk in best_walks([(first, 0.0)], self._onward, _WAYS_PER_END):
            if not self._has_arrived(walk[-1]):
                continue
            way = self._way(walk)
            if way is None:
                continue
            used: set[Resource] = set()
            for leg in way.legs:
                used.update(element.resource for element in leg.route.span.elements)
            # One reversal more or fewer brings the engine to the other end, so it is no rival.
            better = kept.setdefault((walk[-1].step, len(way.legs) % 2), [])
            if len(better) < _WAYS_PER_END and not any(other <= used for other in better):
                better.append(used)
                ways.append(way)
        return ways

    def _has_arrived(self, node: _SearchStep) -> bool:
        return node.step in self._last_steps and (node.away or self._goal.name != self._start.track)

    def _onward(self, node: _SearchStep) -> Iterator[tuple[_SearchStep, float]]:
        """Where the rake can go next, straight on or by reversing, and what that costs."""
        if self._has_arrived(node):
            return
        step, away, _ = node
        is_in_goal = away and step.edge in self._goal_edges
        for ahead, _ in self._layout.passages[step]:
            if is_in_goal:
                if ahead.edge in self._goal_edges:
                    yield _SearchStep(ahead), 0.0
                continue
            if not away and self._next_under_rake.get(step, ahead) != ahead:
                continue  # no switch is thrown under the rake
            at_home = not away and self._next_at_home.get(step) == ahead
            stands_there = at_home and (self._start.track or step in self._next_under_rake)
            if stands_there or self._may_enter(ahead):
                cost = 0.0 if at_home else self._cost([ahead])
                yield _SearchStep(ahead, away=not at_home), cost
            if away or self._end_of[step] + self._length + SWITCH_ALLOWANCE > self._head:
                yield from self._reversals(step, ahead, at_home)

    def _may_enter(self, step: Step) -> bool:
        return step.edge not in self._closed or step.edge in self._goal_edges

    def _reversals(
        self, step: Step, ahead: Step, at_home: bool
    ) -> Iterator[tuple[_SearchStep, float]]:
        """Over the switch between the two steps, and back into its other leg."""
        for back, _ in self._layout.passages[ahead.reversed()]:
            if back.edge == step.edge or not self._may_enter(back):
                continue
            if (ahead, at_home) not in self._known_runouts:
                self._known_runouts[ahead, at_home] = self._runouts(ahead, at_home)
            for runout in self._known_runouts[ahead, at_home]:
                there_and_back = 2 * (self._length + SWITCH_ALLOWANCE) * _PACE + self._detour(
                    runout
                )
                cost = REVERSAL_COST + there_and_back + self._cost([back])
                yield _SearchStep(back, runout=runout), cost

    def _runouts(self, first: Step, at_home: bool) -> list[_Runout]:
        """The tracks on to which the rake can draw behind a switch, straight on first."""
        layout = self._layout
        own_track = set(self._start.steps) if at_home and self._start.track else set()

        def is_open(step: Step) -> bool:
            return step.edge not in self._closed or step in own_track

        def extended(runout: _Runout) -> Iterator[_Runout]:
            last = runout[-1]
            if at_home and last in self._next_under_rake:
                choices = [self._next_under_rake[last]]
            else:
                choices = layout.steps_after(last)
            used = {step.edge for step in runout}
            onward = [step for step in choices if is_open(step) and step.edge not in used]
            room = length_of(layout, runout)
            if onward and room < self._length + SWITCH_ALLOWANCE:
                for step in onward:
                    yield from extended((*runout, step))
            elif room >= self._length + LEAST_ALLOWANCE:
                yield runout

        if not is_open(first):
            return []
        return list(islice(extended((first,)), _RUNOUTS))

    def _cost(self, steps: Sequence[Step]) -> float:
        return length_of(self._layout, steps) * _PACE + self._detour(steps)

    def _detour(self, steps: Sequence[Step]) -> float:
        """What the steps cost more for lying on other running tracks than its start and goal."""
        lengths = []
        for step in steps:
            edge = self._layout.edges[step.edge]
            if edge.usage in RUNNING_TRACKS and edge.track not in (
                self._start.track,
                self._goal.name,
            ):
                lengths.append(edge.length)
        return _RUNNING_TRACK_COST * sum(lengths)

    def _way(self, walk: Sequence[_SearchStep]) -> RakeWay | None:
        """The walk cut into legs at its reversals; None if one of these would be no run."""
        layout = self._layout
        length = self._length
        # Where the present leg begins: the head's position, the spot's name and its track.
        head = self._head_at_start(walk)
        name = self._start.name
        track = self._start.track
        legs: list[Leg] = []
        steps: list[Step] = []
        for step, _, runout in walk:
            if runout:
                drawn = min(length + SWITCH_ALLOWANCE, length_of(layout, runout))
                stop = length_of(layout, steps) + drawn
                # The head may foul a junction that it does not reach.
                tail = (*runout, *straight_on(layout, runout[-1], layout.clearance))
                label = self._label(runout, drawn)
                rear = -inf if track else head - length
                route = self._routes.route((*steps, *tail), (name, label), (track, ""), rear, stop)
                legs.append(Leg(route, head, stop, reverses=bool(legs)))
                if legs[-1].distance < TOLERANCE:
                    return None
                steps = list(backwards(tail))
                head = length_of(layout, tail) - drawn + length
                name = label
                track = ""
            steps.append(step)

        goal = self._goal
        tracks = (track, "" if goal.crest else goal.name)
        rear = -inf if track else head - length
        route = self._routes.route(tuple(steps), (name, goal.name), tracks, rear, inf)
        legs.append(Leg(route, head, length_of(layout, steps), reverses=bool(legs)))
        room = length_of(layout, (step for step in set(steps) if step.edge in self._goal_edges))
        detour = sum(self._detour([node.step, *node.runout]) for node in walk)
        return RakeWay(tuple(legs), steps[-1].rightward, room, detour)

    def _head_at_start(self, walk: Sequence[_SearchStep]) -> float:
        """A rake that may stand anywhere on its track stands where the walk leaves that."""
        if not self._start.floating:
            return self._start.head
        at_home = [node.step for node in walk if not node.away]
        return max(self._end_of[at_home[-1]], self._length)

    def _label(self, runout: _Runout, drawn: float) -> str:
        """The track on to which the head comes, else the switch behind which it reverses."""
        layout = self._layout
        reached = steps_up_to(layout, runout, drawn)[-1]
        return layout.edges[reached.edge].track or switch_label(layout.behind(runout[0]).name)


def switch_label(name: str) -> str:
    """As plans write a switch in both languages: W5."""
    return f"W{name}" if name[:1].isdigit() and "W" not in name else name
