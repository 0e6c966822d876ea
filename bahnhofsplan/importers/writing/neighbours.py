"""Works out by which lines the timetable's neighbouring stations are reached."""

from collections import Counter
from typing import NamedTuple

from bahnhofsplan.importers.network.track_network import Node, Port
from bahnhofsplan.importers.network.walking import Run
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.source import name_key
from bahnhofsplan.importers.trains.services import Call
from bahnhofsplan.importers.trains.stop_order import StopOrder
from bahnhofsplan.importers.writing.arranging import ArrangedNetwork
from bahnhofsplan.importers.writing.safe_names import clean
from bahnhofsplan.station.layout import PointKind

STATION_SPACING = 3000  # m, where a source gives only the order of the stations
TURNOUT = 60  # m that a train would rather run than take a diverging leg
AS_GOOD = 250  # m; a line that is longer by no more than this is an alternative
SPARE_TURNOUTS = 1
LISTED_PER_LINE = 12


class Neighbour(NamedTuple):
    lines: list[str]
    remark: str = ""


class _Use(NamedTuple):
    """A kind of run between the station and a neighbour."""

    inbound: bool
    track: str


class _Approach(NamedTuple):
    cost: float  # m, with the turnouts priced in
    turnouts: int


def find_neighbours(
    schematic: ArrangedNetwork, calls: list[Call], report: ImportReport
) -> dict[str, Neighbour]:
    """The first and last stops of `calls`; with no calls, the stations along each line."""
    finder = _Finder(schematic)
    if not finder.ends:
        report.left_out.append(
            "The layout has no line, so no train can enter it: write 'line NAME' for an open end."
        )
        return {}
    found = finder.of_calls(calls) if calls else finder.along_lines()
    for name, (lines, remark) in found.items():
        if remark:
            report.assumed.append(f"{name} is reached by line {' or '.join(lines)} ({remark}).")
    if plain := [name for name, neighbour in found.items() if not neighbour.remark]:
        report.took.append(
            f"The lines to {', '.join(plain)}, from the tracks and train routes in the source."
        )
    return found


class _Finder:
    def __init__(self, schematic: ArrangedNetwork) -> None:
        self.schematic = schematic
        network = schematic.network
        self.ends = [node for node in network.nodes.values() if node.kind is PointKind.LINE]
        self.approaches = {end.id: self._approaches(end) for end in self.ends}
        self.tracks = {track for found in self.approaches.values() for track in found}
        self.distances: dict[str, dict[str, float]] = {}  # by station, then by end
        for end in self.ends:
            places = enumerate(network.places.get(end.name, ()), start=1)
            by_order = {name: float(rank * STATION_SPACING) for rank, name in places}
            for name, metres in (by_order | network.distances.get(end.id, {})).items():
                self.distances.setdefault(name, {})[end.id] = metres

    def _approaches(self, end: Node) -> dict[str, _Approach]:
        """How each named track is reached from a line's end; '' stands for any track."""
        tracks = self.schematic.tracks

        def cost(run: Run, following: Run) -> float:
            return tracks.edge(run).length + TURNOUT * tracks.diverges(run, following)

        found: dict[str, _Approach] = {}
        turnouts: dict[Run, int] = {}
        for run, before, distance in tracks.explore([tracks.leaving[Port(end.id)]], cost=cost):
            turnouts[run] = turnouts[before] + tracks.diverges(before, run) if before else 0
            edge = tracks.edge(run)
            for berth in edge.berths:
                middle = (berth.start + berth.end) / 2
                along = middle if run.forward else edge.length - middle
                for name in (clean(berth.track), ""):
                    found.setdefault(name, _Approach(distance + along, turnouts[run]))
        return found or {"": _Approach(0, 0)}

    def is_right(self, end: Node) -> bool:
        return not self.schematic.orientation.points_right(Port(end.id))

    def usable(self, use: _Use) -> dict[str, _Approach]:
        track = use.track if use.track in self.tracks else ""
        return {
            end.id: self.approaches[end.id][track]
            for end in self.ends
            if (end.inbound if use.inbound else end.outbound) and track in self.approaches[end.id]
        }

    def best_ends(self, known: str, use: _Use | None) -> set[str]:
        """The ends on the shortest way between a track and a station, and those about as good."""
        distances = self.distances[known]
        usable = self.usable(use) if use else {e.id: self.approaches[e.id][""] for e in self.ends}
        totals = {end: usable[end].cost + distances[end] for end in usable if end in distances}
        if not totals:
            return set()
        best = min(totals, key=totals.__getitem__)
        spare = usable[best].turnouts + SPARE_TURNOUTS if use and use.track else float("inf")
        return {
            end
            for end, total in totals.items()
            if total <= totals[best] + AS_GOOD and usable[end].turnouts <= spare
        }

    def lines(self, ends: set[str]) -> list[str]:
        return sorted({self.schematic.line_of(end) for end in self.ends if end.id in ends})

    def along_lines(self) -> dict[str, Neighbour]:
        found = {}
        listed: Counter[str] = Counter()
        spellings = set()
        for name in sorted(self.distances, key=lambda n: (min(self.distances[n].values()), n)):
            lines = self.lines(self.best_ends(name, None))
            if name_key(name) not in spellings and any(listed[x] < LISTED_PER_LINE for x in lines):
                spellings.add(name_key(name))
                listed.update(lines)
                found[name] = Neighbour(lines)
        return dict(sorted(found.items()))

    def of_calls(self, calls: list[Call]) -> dict[str, Neighbour]:
        uses: dict[str, set[_Use]] = {}
        for call in calls:
            for inbound, stops in ((True, call.before), (False, call.after)):
                if stops:
                    track = call.entry.track
                    track = track if track in self.tracks else track.partition(" ")[0]
                    uses.setdefault(stops[0], set()).add(_Use(inbound, track))
        for end in self.ends:
            if end.name and end.name not in self.schematic.network.places:
                self.distances.setdefault(end.name, {}).setdefault(end.id, STATION_SPACING)
        order = StopOrder(self.distances, (p for call in calls for p in (call.before, call.after)))
        ends: dict[str, set[str]] = {}
        remarks: dict[str, str] = {}
        for name in sorted(uses):
            if bearing := order.bearing(name):
                best = (self.best_ends(bearing.known, use) for use in uses[name])
                ends[name] = set().union(*best) or self.best_ends(bearing.known, None)
                remarks[name] = f"beyond {bearing.known}" if bearing.is_beyond else ""
        self._guess(calls, uses, ends, remarks)
        return {name: Neighbour(self.lines(ends[name]), remarks[name]) for name in sorted(uses)}

    def _guess(
        self,
        calls: list[Call],
        uses: dict[str, set[_Use]],
        ends: dict[str, set[str]],
        remarks: dict[str, str],
    ) -> None:
        """Most trains run through, so their two neighbours lie at opposite ends."""
        opposite: dict[str, Counter[str]] = {name: Counter() for name in uses}
        for call in calls:
            if call.before and call.after and call.before[0] != call.after[0]:
                opposite[call.before[0]][call.after[0]] += 1
                opposite[call.after[0]][call.before[0]] += 1
        sides = [{end.id for end in self.ends if self.is_right(end) == r} for r in (False, True)]

        def evidence(name: str) -> int:
            return sum(trains for other, trains in opposite[name].items() if other in ends)

        while unknown := sorted(uses.keys() - ends.keys()):
            name = max(unknown, key=lambda name: (evidence(name), opposite[name].total()))
            usable = [set(self.usable(use)) for use in uses[name]]
            known = [other for other, _ in opposite[name].most_common() if other in ends]

            def merit(side: set[str], name: str = name, usable: list[set[str]] = usable) -> int:
                against = (n for o, n in opposite[name].items() if ends.get(o, set()) & side)
                return len(calls) * sum(bool(side & found) for found in usable) - sum(against)

            side = max(filter(None, sides), key=merit)
            ends[name] = (side & set().union(*usable)) or side
            remarks[name] = f"a guess: opposite {known[0]}" if known else "a guess: please check"
