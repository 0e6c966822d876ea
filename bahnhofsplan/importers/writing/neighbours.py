"""Works out by which lines the timetable's neighbouring stations are reached."""

import math
from collections import Counter
from functools import partial
from typing import NamedTuple

from bahnhofsplan.importers.network.track_network import Node, Port
from bahnhofsplan.importers.network.walking import DirectedEdge, TrackSpot, Visit
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.source import name_key
from bahnhofsplan.importers.stages.measures import STATION_SPACING
from bahnhofsplan.importers.trains.services import Call
from bahnhofsplan.importers.trains.stop_order import StopOrder
from bahnhofsplan.importers.writing.arranging import ArrangedNetwork
from bahnhofsplan.importers.writing.safe_names import clean
from bahnhofsplan.station.layout import PointKind

TURNOUT = 60  # m that a train would rather run than take a diverging leg
AS_GOOD = 250  # m; a line that is longer by no more than this is an alternative
SPARE_TURNOUTS = 1
LISTED_PER_LINE = 12
_ANY_TRACK = ""


class Neighbour(NamedTuple):
    """The lines that lead to a station, and a remark on how they were found."""

    lines: list[str]
    remark: str = ""


class _TrackUse(NamedTuple):
    """A kind of run between the station and a neighbour."""

    inbound: bool
    track: str


class _Approach(NamedTuple):
    cost: float  # m, with the turnouts priced in
    turnouts: int


def find_neighbours(
    arranged: ArrangedNetwork, calls: list[Call], report: ImportReport
) -> dict[str, Neighbour]:
    """The first and last stops of `calls`; with no calls, the stations along each line."""
    finder = _NeighbourFinder(arranged)
    if not finder.ends:
        report.left_out.append(
            "The layout has no line, so no train can enter it: write 'line NAME' for an open end."
        )
        return {}
    neighbours = finder.of_calls(calls) if calls else finder.along_lines()
    plain = []
    for name, (lines, remark) in neighbours.items():
        if remark:
            report.assumed.append(f"{name} is reached by line {' or '.join(lines)} ({remark}).")
        else:
            plain.append(name)
    if plain:
        report.took.append(
            f"The lines to {', '.join(plain)}, from the tracks and train routes in the source."
        )
    return neighbours


class _NeighbourFinder:
    """The ends of lines go by their ids."""

    def __init__(self, arranged: ArrangedNetwork) -> None:
        self.arranged = arranged
        self.ends = arranged.network.nodes_of(PointKind.LINE)
        self.approaches: dict[str, dict[str, _Approach]] = {}  # by end, then by track
        self.tracks: set[str] = set()
        self.distances: dict[str, dict[str, float]] = {}  # by station, then by end
        for end in self.ends:
            self.approaches[end.id] = self._approaches(end)
            self.tracks.update(self.approaches[end.id])
            for name, metres in arranged.network.distances.get(end.id, {}).items():
                self.distances.setdefault(name, {})[end.id] = metres

    def _approaches(self, end: Node) -> dict[str, _Approach]:
        """How each named track is reached from a line's end."""
        graph = self.arranged.graph

        def cost(visit: Visit, following: DirectedEdge) -> float:
            length = graph.length(visit.step)
            return length + TURNOUT if graph.diverges(visit.step, following) else length

        approaches: dict[str, _Approach] = {}
        for visit in graph.explore([TrackSpot(graph.leaving[Port(end.id)])], cost=cost):
            for berth in graph.edges[visit.step.edge].berths:
                if (name := clean(berth.track)) not in approaches:
                    middle = graph.along(visit.step, (berth.start + berth.end) / 2)
                    turnouts = sum(not passed.is_straight for passed in graph.settings_to(visit))
                    approaches[name] = _Approach(visit.cost + middle, turnouts)
                    approaches.setdefault(_ANY_TRACK, approaches[name])
        return approaches or {_ANY_TRACK: _Approach(0, 0)}

    def _usable(self, use: _TrackUse | None) -> dict[str, _Approach]:
        """The ends that serve for such a run; all ends for None."""
        track = use.track if use and use.track in self.tracks else _ANY_TRACK
        usable = {}
        for end in self.ends:
            is_open = use is None or (end.inbound if use.inbound else end.outbound)
            if is_open and track in self.approaches[end.id]:
                usable[end.id] = self.approaches[end.id][track]
        return usable

    def _best_ends(self, known: str, use: _TrackUse | None) -> set[str]:
        """The ends on the shortest way between a track and a station, and those about as good."""
        distances = self.distances[known]
        usable = self._usable(use)
        totals = {end: usable[end].cost + distances[end] for end in usable if end in distances}
        if not totals:
            return set()
        best = min(totals, key=totals.__getitem__)
        most_turnouts = usable[best].turnouts + SPARE_TURNOUTS if use and use.track else math.inf
        return {
            end
            for end, total in totals.items()
            if total <= totals[best] + AS_GOOD and usable[end].turnouts <= most_turnouts
        }

    def _lines(self, ends: set[str]) -> list[str]:
        return sorted({self.arranged.line_of(end) for end in self.ends if end.id in ends})

    def along_lines(self) -> dict[str, Neighbour]:
        neighbours = {}
        listed: Counter[str] = Counter()
        spellings = set()
        nearest = {name: min(by_end.values()) for name, by_end in self.distances.items()}
        for name in sorted(nearest, key=lambda name: (nearest[name], name)):
            lines = self._lines(self._best_ends(name, None))
            has_room = any(listed[line] < LISTED_PER_LINE for line in lines)
            if has_room and name_key(name) not in spellings:
                spellings.add(name_key(name))
                listed.update(lines)
                neighbours[name] = Neighbour(lines)
        return dict(sorted(neighbours.items()))

    def of_calls(self, calls: list[Call]) -> dict[str, Neighbour]:
        uses: dict[str, set[_TrackUse]] = {}
        for call in calls:
            track = call.entry.track
            if track not in self.tracks:
                track, _, _ = track.partition(" ")
            for inbound, stops in ((True, call.before), (False, call.after)):
                if stops:
                    uses.setdefault(stops[0], set()).add(_TrackUse(inbound, track))
        for end in self.ends:
            if end.name:
                self.distances.setdefault(end.name, {}).setdefault(end.id, STATION_SPACING)
        order = StopOrder(self.distances, calls)
        ends: dict[str, set[str]] = {}
        remarks: dict[str, str] = {}
        for name in sorted(uses):
            if bearing := order.bearing(name):
                best: set[str] = set()
                for use in uses[name]:
                    best |= self._best_ends(bearing.known, use)
                ends[name] = best or self._best_ends(bearing.known, None)
                remarks[name] = f"beyond {bearing.known}" if bearing.is_beyond else ""
        remarks |= self._guess(calls, uses, ends)
        return {name: Neighbour(self._lines(ends[name]), remarks[name]) for name in sorted(uses)}

    def _guess(
        self, calls: list[Call], uses: dict[str, set[_TrackUse]], ends: dict[str, set[str]]
    ) -> dict[str, str]:
        """Most trains run through, so their two neighbours lie at opposite ends.

        Completes `ends`, and returns a remark for each guess.
        """
        opposite: dict[str, Counter[str]] = {name: Counter() for name in uses}
        for call in calls:
            if call.before and call.after and call.before[0] != call.after[0]:
                opposite[call.before[0]][call.after[0]] += 1
                opposite[call.after[0]][call.before[0]] += 1

        def evidence(name: str) -> tuple[int, int]:
            to_known = sum(trains for other, trains in opposite[name].items() if other in ends)
            return to_known, opposite[name].total()

        def merit(name: str, side: set[str]) -> int:
            points = 0
            for use in uses[name]:
                if side & self._usable(use).keys():
                    points += len(calls)
            for other, trains in opposite[name].items():
                if side & ends.get(other, set()):
                    points -= trains
            return points

        remarks = {}
        while unknown := sorted(uses.keys() - ends.keys()):
            name = max(unknown, key=evidence)
            known = [other for other, _ in opposite[name].most_common() if other in ends]
            remarks[name] = f"a guess: opposite {known[0]}" if known else "a guess: please check"
            side = max(self._sides(), key=partial(merit, name))
            usable: set[str] = set()
            for use in uses[name]:
                usable.update(self._usable(use))
            ends[name] = (side & usable) or side
        return remarks

    def _sides(self) -> list[set[str]]:
        """The ends on the left and those on the right, where there are any."""
        left = set()
        right = set()
        for end in self.ends:
            if self.arranged.orientation.points_right(Port(end.id)):
                left.add(end.id)
            else:
                right.add(end.id)
        return [side for side in (left, right) if side]
