"""The lines at the station's limits: their tracks, direction of use, blocks and stations."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from bahnhofsplan.importers.network.plane import compass, nearest_on
from bahnhofsplan.importers.network.walking import Run
from bahnhofsplan.importers.osm import tags as meaning
from bahnhofsplan.importers.osm.map_network import Railway
from bahnhofsplan.importers.osm.map_stations import MapStation
from bahnhofsplan.importers.source import name_key
from bahnhofsplan.importers.stages.station_limits import Cut
from bahnhofsplan.importers.stages.track_extents import StationTrack
from bahnhofsplan.station.layout import Usage

LONGEST_BLOCK = 12_000  # m; with no signal within it, the map's signals are taken as missing
BLOCKS = 2  # at most; further out, the line is the next station's matter
SIDE_BY_SIDE = 20  # m
PASSING = 120  # m from a track to a station that it passes
# A train's way is the shortest, but it keeps to running lines and to its own side.
YARD_FACTOR, WRONG_WAY_FACTOR, PASSING_PENALTY = 5, 3, 400
BY_RELATION = 50_000  # m; stands for the unknown distance to a train route's terminus
_CELL = 500  # m


@dataclass(slots=True, eq=False)
class LineTrack:
    """One track of a line, where it leaves the station."""

    run: Run  # outwards
    along: float
    point: complex
    heading: complex
    ref: str
    outbound: bool | None  # None: both directions
    is_clipped: bool  # the map ends here, rather than the station
    reach: set[Run]  # where a train from here can run within the station
    direction_assumed: bool = False
    line: str = ""
    distances: dict[str, float] = field(default_factory=dict)

    @property
    def id(self) -> str:
        return f"end {self.run.edge} {self.run.forward}"


def line_tracks(
    railway: Railway,
    cut: Cut,
    tracks: list[StationTrack],
    own: MapStation | None,
    others: list[MapStation],
) -> list[LineTrack]:
    ends = [_line_track(railway, cut, run) for run in sorted(cut.lines)]
    groups = _groups(ends, {edge for track in tracks for edge, _ in track.berths})
    for group in groups:
        _settle_directions(railway, group)
    for track in tracks:
        _keep_usable(track, ends)
    stations = _stations_by_edge(railway, others)
    for end in ends:
        _find_stations(railway, cut, end, stations)
        for run, along in _mapped(railway, end.run, end.along):
            for name in _termini(railway, run, along):
                if not (own and name_key(name) == name_key(own.name)):
                    end.distances.setdefault(name, BY_RELATION)
    _name(groups, own.name if own else "")
    return ends


def _line_track(railway: Railway, cut: Cut, run: Run) -> LineTrack:
    along = cut.lines[run]
    is_clipped = run not in cut.parts
    seen, level = _mapped(railway, run, along)[0]
    samples = (level, railway.length(seen), level / 2)
    usual = next((u for at in samples if (u := railway.is_usual(seen, at)) is not None), None)
    ref = next((r for at in samples if (r := railway.tags(seen, at).get("ref"))), "")
    point, heading = railway.point(seen, level), railway.heading(seen, level)
    reach = cut.inward_from(railway, [run])
    return LineTrack(run, along, point, heading, meaning.first(ref), usual, is_clipped, reach)


def _mapped(railway: Railway, run: Run, along: float) -> list[tuple[Run, float]]:
    """The spot itself or, where the map ends at a switch's toe, the ends of the switch's legs."""
    inward = railway.tracks.explore([run.reversed()], lambda r, _: not railway.length(r))
    legs = [v.run.reversed() for v in inward if railway.length(v.run) and v.previous]
    return [(leg, railway.length(leg)) for leg in legs] or [(run, along)]


def _groups(ends: list[LineTrack], station_edges: set[int]) -> list[list[LineTrack]]:
    """Tracks are of one line if they leave the same way under one number, or side by side."""
    groups: list[list[LineTrack]] = []
    # Where the map ends among the platforms, the throat that sorts trains into lines is missing.
    for stump in (end for end in ends if end.is_clipped and end.run.edge in station_edges):
        side = [e for e in ends if e.is_clipped and (e.heading / stump.heading).real > 0]
        if len(side) > 2 and not any(stump in group for group in groups):
            groups.append([end for end in side if not any(end in group for group in groups)])
            for end in side:
                end.ref = ""
    loose = [end for end in ends if not any(end in group for group in groups)]
    for end in sorted(loose, key=lambda end: not end.ref):
        for group in groups:
            parallel = (end.heading * group[0].heading.conjugate()).real > 0
            beside = any(
                abs(((end.point - other.point) * other.heading.conjugate()).imag) < SIDE_BY_SIDE
                for other in group
            )
            parallel = parallel and not any(other.run in end.reach for other in group)
            if parallel and (end.ref == group[0].ref if end.ref else beside and not group[0].ref):
                group.append(end)
                break
        else:
            groups.append([end])
    return groups


def _settle_directions(railway: Railway, group: list[LineTrack]) -> None:
    if len(group) == 2 and all(end.outbound is None and not end.is_clipped for end in group):
        first, second = group
        entries = [
            any(post.function == "entry" and not out for _, out, post in railway.posts(end.run))
            for end in group
        ]
        on_the_right = ((first.point - second.point) / first.heading).imag < 0
        first.outbound = entries[1] if entries[0] != entries[1] else on_the_right
        first.direction_assumed = True
    known = {end.outbound for end in group} - {None}
    for end in group:
        if len(group) == 2 and end.outbound is None and known and not end.is_clipped:
            end.outbound, end.direction_assumed = True not in known, True
    # Where the map ends within the station, the tracks have not yet come together.
    if any(end.is_clipped for end in group) and (len(group) != 2 or len(known) != 2):
        for end in group:
            end.outbound = None


def _keep_usable(track: StationTrack, ends: list[LineTrack]) -> None:
    """A platform that trains could only enter, or only leave, is used in both directions."""
    runs = {Run(track.anchor.spot.edge, forward) for forward in (True, False)}
    own = [end for end in ends if end.reach & runs]
    if track.usage is Usage.PLATFORM and {end.outbound for end in own} in ({True}, {False}):
        for end in own:
            end.outbound = None


def blocks(railway: Railway, end: LineTrack, outbound: bool) -> tuple[float, ...]:
    """From the limit outwards, the distances between the signals of one direction."""
    lengths: list[float] = []
    walked, last = -end.along, 0.0
    for run in railway.tracks.straight_on(end.run):
        for along, leaves, post in railway.posts(run):
            if post.is_main and leaves == outbound and last < walked + along < last + LONGEST_BLOCK:
                lengths.append(walked + along - last)
                last = walked + along
        walked += railway.length(run)
        # Past a switch, the next train may take another track.
        if lengths or walked > LONGEST_BLOCK:
            break
    return tuple(lengths[:BLOCKS])


Calls = dict[int, list[tuple[float, str, bool]]]  # by edge: where, which station, with a stop


def _stations_by_edge(railway: Railway, stations: list[MapStation]) -> Calls:
    cells: dict[tuple[int, int], set[int]] = {}
    for index, trace in enumerate(railway.traces):
        for metre in range(0, int(trace.offsets[-1]) + 1, _CELL // 2):
            point = trace.point(metre) / _CELL
            cells.setdefault((math.floor(point.real), math.floor(point.imag)), set()).add(index)
    calls: Calls = {}
    for station in stations:
        stops = [railway.spots[node] for node in station.stops if node in railway.spots]
        for edge, at in stops:
            calls.setdefault(edge, []).append((at, station.name, True))
        point = railway.projection(station.place)
        x, y = math.floor(point.real / _CELL), math.floor(point.imag / _CELL)
        around = (cells.get((x + i, y + j), ()) for i in (-1, 0, 1) for j in (-1, 0, 1))
        for edge in {edge for cell in around for edge in cell}:
            foot = nearest_on(railway.traces[edge].points, point)
            if abs(foot.offset) < PASSING:
                calls.setdefault(edge, []).append((foot.along, station.name, len(stops) < 2))
    return calls


def _find_stations(railway: Railway, cut: Cut, end: LineTrack, calls: Calls) -> None:
    def cost(run: Run, _: Run) -> float:
        length = railway.length(run)
        if run == end.run:
            return length - end.along
        if meaning.is_yard(railway.tags(run, length / 2)):
            return length * YARD_FACTOR
        usual = railway.is_usual(run, length / 2)
        is_wrong = None not in (usual, end.outbound) and usual != end.outbound
        return length * (WRONG_WAY_FACTOR if is_wrong else 1)

    visits = railway.tracks.explore([end.run], lambda _, run: run.edge not in cut.whole, cost)
    for run, _, distance in visits:
        for at, name, stops in calls.get(run.edge, ()):
            along = railway.along(run, at) - (end.along if run == end.run else 0)
            if along >= 0:
                total = distance + along + PASSING_PENALTY * (not stops)
                end.distances[name] = min(total, end.distances.get(name, total))


def _termini(railway: Railway, run: Run, along: float) -> Iterator[str]:
    """A train route that runs over this end lists its ways in order, from `from` to `to`."""
    trace = railway.traces[run.edge]
    way, forward = trace.segments[trace.index(railway.along(run, along))]
    outer, inner = (way.nodes[-1], way.nodes[0])[:: 1 if forward == run.forward else -1]
    ways = railway.extract.ways
    for _, relation in sorted(railway.extract.relations.items()):
        members = [member.id for member in relation.members if member.kind == "w"]
        if "route" not in relation.tags or way.id not in members:
            continue
        index = members.index(way.id)
        for step, onward, back in ((1, "to", "from"), (-1, "from", "to")):
            beside = ways.get(members[index + step]) if 0 <= index + step < len(members) else None
            nodes = beside.nodes if beside else ()
            key = onward if outer in nodes else back if inner in nodes else ""
            if name := relation.tags.get(key):
                yield name


def _name(groups: list[list[LineTrack]], station: str) -> None:
    """After the next station, less the town that both are in, and the line's number."""
    town = station.replace("-", " ").split(" ")[0]
    taken: set[str] = set()
    for group in groups:
        along = [(far, name) for end in group for name, far in end.distances.items()]
        nearest = min(along, default=(BY_RELATION, ""))
        place = (
            nearest[1] if nearest[0] < BY_RELATION else compass(sum(end.heading for end in group))
        )
        if group[0].ref and town and re.match(rf"{re.escape(town)}[ -]\w", place):
            place = place[len(town) + 1 :]
        name = wish = f"{place} {group[0].ref}".strip()
        for number in range(2, len(groups) + 2):
            name = f"{wish} {number}" if name in taken else name
        taken.add(name)
        for end in group:
            end.line = name
