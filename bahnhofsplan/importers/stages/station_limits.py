"""Cuts one station out of the railway: its tracks and throats, out to where the lines begin."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from itertools import islice, takewhile

from bahnhofsplan.importers.network.plane import nearest_on
from bahnhofsplan.importers.network.walking import Run
from bahnhofsplan.importers.osm import tags as meaning
from bahnhofsplan.importers.osm.map_network import Railway, Spot
from bahnhofsplan.importers.stages.track_extents import StationTrack
from bahnhofsplan.station.layout import ENDS, PointKind, Usage

FURTHEST = 2500  # m from a platform to the station's limit
OPEN_LINE = 900  # m of track with no switch and no entry signal are a line
THROAT_MARGIN = 300  # m of such a line are kept
BEFORE_ENTRY = 50  # m that are kept outside an entry signal
BEFORE_STOP = 150  # m from the limit to the next station's stop position
ABREAST = 15  # m between the tracks of one line
THROUGH_YARD = 250  # m that a train may run over yard tracks
SIDINGS_RADIUS = 600  # m; sidings further from the station's middle become stubs
STUB = 300  # m


@dataclass(slots=True)
class Cut:
    whole: set[int] = field(default_factory=set)  # edges
    parts: dict[Run, float] = field(default_factory=dict)  # with the metres that are kept
    lines: dict[Run, float] = field(default_factory=dict)  # outward runs that end on a line

    def keeps(self, railway: Railway, spot: Spot) -> bool:
        runs = (Run(spot.edge, True), Run(spot.edge, False))
        return spot.edge in self.whole or any(
            railway.along(run, spot.at) <= self.parts.get(run, -1) for run in runs
        )

    def inward_from(self, railway: Railway, ends: Iterable[Run]) -> set[Run]:
        """The runs that trains from these ends can reach before they leave the station."""
        starts = (run.reversed() for run in ends)
        visits = railway.tracks.explore(starts, lambda run, _: run not in self.lines)
        return {visit.run for visit in takewhile(lambda v: v.distance < 4 * FURTHEST, visits)}


def whole_railway(railway: Railway) -> Cut:
    cut = Cut(set(range(len(railway.traces))))
    for run in railway.tracks.leaving.values():
        length = railway.length(run)
        is_open = railway.kind_ahead(run) is PointKind.OPEN_END
        if is_open and "service" not in railway.tags(run, length):
            cut.lines[run] = length
    return cut


def own_tracks(
    railway: Railway, tracks: list[StationTrack], foreign_stops: list[Spot]
) -> list[StationTrack]:
    """Less the tracks of other lines, which only pass by: ours lie between the platforms' lines."""
    platforms = [track for track in tracks if track.usage is Usage.PLATFORM]
    cut = _Cutter(railway, platforms, foreign_stops).running_lines()
    reached = cut.inward_from(railway, cut.lines)

    def ends_soon(run: Run) -> bool:
        runs = list(islice(railway.tracks.straight_on(run), 4))
        return railway.kind_ahead(runs[-1]) in ENDS and sum(map(railway.length, runs)) < FURTHEST

    def is_own(track: StationTrack) -> bool:
        runs = [Run(track.anchor.spot.edge, forward) for forward in (True, False)]
        return any(run in reached and (run.reversed() in reached or ends_soon(run)) for run in runs)

    return [t for t in tracks if t.usage is not Usage.TRACK or not platforms or is_own(t)]


def cut_station(railway: Railway, tracks: list[StationTrack], foreign_stops: list[Spot]) -> Cut:
    cutter = _Cutter(railway, tracks, foreign_stops)
    cut = cutter.running_lines()
    cutter.add_sidings(cut)
    _drop_strangers(railway, cut, tracks)
    return cut


class _Cutter:
    def __init__(self, railway: Railway, tracks: list[StationTrack], foreign: list[Spot]) -> None:
        self.railway = railway
        self.graph = railway.tracks
        self.station_tracks = tracks
        self.foreign: dict[int, list[float]] = {}
        for edge, at in foreign:
            self.foreign.setdefault(edge, []).append(at)
        self.inside: dict[Run, float] = {}  # how far along a run the station's own tracks reach
        for track in tracks:
            for edge, berth in track.berths:
                for run in (Run(edge, True), Run(edge, False)):
                    far = max(railway.along(run, berth.start), railway.along(run, berth.end))
                    self.inside[run] = max(self.inside.get(run, 0), far)
        self.starts = [
            Run(track.anchor.spot.edge, forward)
            for track in tracks
            if track.usage is not Usage.SIDING
            for forward in (True, False)
        ]
        self.platform_lines = {
            run
            for track in tracks
            if track.usage is Usage.PLATFORM
            for forward in (True, False)
            for run in self.graph.straight_on(Run(track.anchor.spot.edge, forward))
        }
        self.entries: list[tuple[Run, float]] = []

    def running_lines(self) -> Cut:
        """All track between the station's tracks and its limits."""
        limits, reached = self._walk({}, set())
        abreast = dict(self._abreast(reached))
        limits, reached = self._walk(abreast, self._beyond(limits))
        cut = Cut(lines=limits)
        for run in reached:
            if run not in limits and self.railway.kind_ahead(run) is PointKind.OPEN_END:
                is_main = "service" not in self.railway.tags(run, self.railway.length(run))
                if is_main or (run in self.platform_lines and reached[run] < THROUGH_YARD):
                    cut.lines[run] = self.railway.length(run)
        inward = self.graph.explore(
            (run.reversed() for run in cut.lines),
            lambda _, run: run.reversed() in reached and run.reversed() not in cut.lines,
        )
        used = {visit.run.reversed() for visit in inward} | set(self.inside)
        cut.parts = {r: kept for r, kept in limits.items() if kept < self.railway.length(r)}
        cut.whole = {run.edge for run in used} - {run.edge for run in cut.parts}
        self._split_shared_edges(cut)
        return cut

    def _walk(
        self, abreast: dict[Run, float], outside: set[str]
    ) -> tuple[dict[Run, float], dict[Run, float]]:
        """The limits met on the way out, and each run reached, with the metres of yard before."""
        limits: dict[Run, float] = {}
        in_yard: dict[Run, float] = {}
        on_main: set[Run] = set()

        def may_pass(run: Run, _: Run) -> bool:
            return run not in limits and in_yard[run] < THROUGH_YARD

        for run, previous, distance in self.graph.explore(self.starts, may_pass):
            length = self.railway.length(run)
            is_yard = meaning.is_yard(self.railway.tags(run, length / 2))
            if not is_yard or previous in on_main:
                on_main.add(run)
            # A platform track that is mapped as a yard track is none until it has met the line.
            counts = is_yard and (run in on_main or run not in self.platform_lines)
            counts = counts and run not in self.inside
            in_yard[run] = (in_yard[previous] if previous else 0) + length * counts
            if in_yard[run] < THROUGH_YARD:
                limit = self._limit(run, distance, abreast, outside, is_yard and counts)
                if limit is not None:
                    limits[run] = limit
        return limits, in_yard

    def _limit(
        self, run: Run, distance: float, abreast: dict[Run, float], outside: set[str], yard: bool
    ) -> float | None:
        """How much of a run is the station's, if its limit lies there."""
        length, inside = self.railway.length(run), self.inside.get(run, 0.0)
        if self.railway.kind_ahead(run) is PointKind.BUFFER and length - inside < OPEN_LINE:
            return None
        posts = [p for p in self.railway.posts(run) if p[2].is_main and p[0] > inside]
        stops = [self.railway.along(run, at) for at in self.foreign.get(run.edge, ())]
        # The next station begins before its stop position, or before its own entry signal.
        marks = [(at, BEFORE_STOP) for at in stops if at > inside]
        marks += [(at, BEFORE_ENTRY) for at, out, post in posts if out and post.function == "entry"]
        limits = [max(at - margin, at / 2) for at, margin in marks]
        horizon = min([length, inside + FURTHEST, *(at for at, _ in marks)])
        inward = [(at, post) for at, out, post in posts if not out and at <= horizon]
        least = inside
        if entry := next((at for at, post in inward if post.function == "entry"), None):
            self.entries.append((run, entry))
            limits, least = [*limits, entry + BEFORE_ENTRY], entry
        elif not yard:
            if run in abreast:
                limits.append(abreast[run])
            elif length - inside > OPEN_LINE or distance + length - inside > FURTHEST:
                limits.append(inside + THROAT_MARGIN)
            elif self.graph.ahead(run).node in outside and run not in self.inside:
                limits.append(min(length / 2, THROAT_MARGIN))
            # The signal that lets trains in is the station's, whatever it is tagged as.
            if inward and inward[0][0] < inside + OPEN_LINE:
                least = inward[0][0]
        if not limits:
            return None
        return min(
            max(min(limits), least + 10), length - min(10, (length - least) / 2), length - 0.01
        )

    def _abreast(self, reached: Collection[Run]) -> Iterable[tuple[Run, float]]:
        """The other track of a line ends level with the one that has the entry signal."""
        railway = self.railway
        for entry, along in list(self.entries):
            point, heading = railway.point(entry, along), railway.heading(entry, along)
            ref = railway.tags(entry, along).get("ref")
            for run in reached:
                foot = nearest_on(railway.traces[run.edge].points, point)
                level = railway.along(run, foot.along)
                if (
                    abs(foot.offset) < ABREAST
                    and self.inside.get(run, 0) < level < railway.length(run)
                    and (railway.heading(run, level) / heading).real > 0.9
                    and railway.tags(run, level).get("ref") == ref
                ):
                    yield run, level + BEFORE_ENTRY

    def _beyond(self, limits: dict[Run, float]) -> set[str]:
        """The nodes that lie past a limit, so that a parallel track does not lead round it."""
        nodes = set()
        for run, _, distance in self.graph.explore(limits):
            if distance > FURTHEST:
                break
            nodes.add(self.graph.ahead(run).node)
        return nodes

    def _split_shared_edges(self, cut: Cut) -> None:
        """A loop that leaves the station and returns to it is two lines."""
        for run in list(cut.parts):
            back = run.reversed()
            overlap = cut.parts[run] + cut.parts.get(back, 0) > self.railway.length(run)
            if overlap and run not in self.inside:
                for half in (run, back):
                    cut.parts[half] = cut.lines[half] = self.railway.length(run) * 0.49

    def add_sidings(self, cut: Cut) -> None:
        """Each leg of a kept junction is kept: whole near the platforms, else as a stub."""
        railway, graph = self.railway, self.graph
        spots = [track.anchor.spot for track in self.station_tracks]
        centre = sum(railway.traces[edge].point(at) for edge, at in spots) / len(spots)
        nodes = kept_nodes(railway, cut)
        legs: dict[str, list[Run]] = {}
        for port, run in graph.leaving.items():
            legs.setdefault(port.node, []).append(run)
        queue = sorted(nodes)
        for node in queue:
            for run in legs[node]:
                if run.edge in cut.whole or run in cut.parts:
                    continue
                length, far = railway.length(run), graph.ahead(run).node
                near = abs(railway.point(run, length) - centre) < SIDINGS_RADIUS
                is_side = "service" in railway.tags(run, length / 2)
                is_end = railway.kind_ahead(run) in ENDS and length < OPEN_LINE
                if run.reversed() not in cut.parts and (
                    far in nodes or is_end or (near and is_side)
                ):
                    cut.whole.add(run.edge)
                    if far not in nodes:
                        nodes.add(far)
                        queue.append(far)
                else:
                    free = length - cut.parts.get(run.reversed(), 0)
                    cut.parts[run] = max(min(free - 10, STUB), free / 2)
        for run in [run for run in cut.parts if run.edge in cut.whole]:
            del cut.parts[run]


def is_middle(railway: Railway, cut: Cut, run: Run) -> bool:
    """The edge is cut at both ends, as at a halt on the open line."""
    return cut.parts.get(run, 0) + cut.parts.get(run.reversed(), 0) > railway.length(run)


def kept_nodes(railway: Railway, cut: Cut) -> set[str]:
    runs = [Run(edge, forward) for edge in cut.whole for forward in (True, False)]
    runs += [run for run in cut.parts if not is_middle(railway, cut, run)]
    return {railway.tracks.behind(run).node for run in runs}


def _drop_strangers(railway: Railway, cut: Cut, tracks: list[StationTrack]) -> None:
    """Tracks that pass the station with no connection to a platform are none of its own."""
    graph = railway.tracks
    edges_at: dict[str, list[int]] = {}
    for edge in cut.whole:
        for forward in (True, False):
            edges_at.setdefault(graph.behind(Run(edge, forward)).node, []).append(edge)
    own = [track for track in tracks if track.usage is Usage.PLATFORM] or tracks
    platforms = {track.anchor.spot.edge for track in own}
    queue = [graph.behind(run).node for run in cut.parts if run.edge in platforms]
    queue += [graph.behind(Run(edge, True)).node for edge in platforms & cut.whole]
    nodes = set(queue)
    for node in queue:
        for edge in edges_at.get(node, ()):
            ends = {graph.behind(Run(edge, forward)).node for forward in (True, False)}
            queue += ends - nodes
            nodes |= ends
    cut.whole = {edge for edge in cut.whole if graph.behind(Run(edge, True)).node in nodes}
    for runs in (cut.parts, cut.lines):
        for run in [run for run in runs if graph.behind(run).node not in nodes]:
            del runs[run]
