"""The lines at the station's limits: which tracks make one, its name, direction and blocks."""

import re
from dataclasses import dataclass, field

from bahnhofsplan.importers.network.plane import compass
from bahnhofsplan.importers.network.survey import StationSite, Survey
from bahnhofsplan.importers.network.track_network import Network
from bahnhofsplan.importers.network.walking import DirectedEdge, TrackGraph, TrackSpot, both_ways
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.stages.measures import (
    BY_TERMINUS,
    LONGEST_BLOCK,
    MAPPED_BLOCKS,
    SIDE_BY_SIDE,
    STATION_SPACING,
)
from bahnhofsplan.importers.stages.station_area import StationArea
from bahnhofsplan.importers.stages.stations_beyond import StationsBeyond, usual_direction
from bahnhofsplan.importers.stages.track_extents import StationTrack
from bahnhofsplan.station.layout import ENDS, PointKind, Usage


@dataclass(slots=True, eq=False)
class LineTrack:
    """One track of a line, where it leaves the station."""

    limit: TrackSpot  # looking outwards
    is_clipped: bool  # the source ends here, rather than the station
    reach: set[DirectedEdge]  # where a train from here can run within the station
    number: str = ""  # of the line
    outbound: bool | None = None  # None: both directions
    is_direction_assumed: bool = False
    point: complex = 0  # in a network that has courses
    heading: complex = 0
    distances: dict[str, float] = field(default_factory=dict)  # m to each station beyond
    line: str = ""

    @property
    def step(self) -> DirectedEdge:
        return self.limit.step


def find_lines(
    area: StationArea, survey: Survey, site: StationSite | None, tracks: list[StationTrack]
) -> list[LineTrack]:
    """The tracks of the lines that the cut, or the edge of a map, has made."""
    graph = area.graph
    beyond = StationsBeyond(area, survey, site)
    ends = [_line_track(area, limit) for limit in area.limits()]
    if graph.network.has_courses:
        lines = _side_by_side(ends, tracks)
        for line in lines:
            _direct_by_sides(graph, line)
        _keep_usable(tracks, ends)
    # The way to a station keeps to its side of a line, so the directions come first.
    for end in ends:
        end.distances = beyond.distances(end.limit, end.outbound)
        for name in beyond.termini(_spots_on_track(graph, end.limit)):
            end.distances.setdefault(name, BY_TERMINUS)
    if not graph.network.has_courses:
        lines = _by_next_station(graph, ends)
        for line in lines:
            _direct_by_signals(graph, line)
    _name(graph, lines, site.name if site else "")
    return ends


def _line_track(area: StationArea, limit: TrackSpot) -> LineTrack:
    graph = area.graph
    is_clipped = limit.step not in area.parts and limit.edge not in area.islands
    end = LineTrack(limit, is_clipped, area.inward_from([limit.step]))
    seen, offset = _spots_on_track(graph, limit)[0]
    for sample in (offset, graph.length(seen), offset / 2):
        end.number = end.number or re.split("[;/]", graph.label(seen, sample).line)[0].strip()
        if end.outbound is None:
            end.outbound = usual_direction(graph, TrackSpot(seen, sample))
    if graph.network.has_courses:
        end.point = graph.point(seen, offset)
        end.heading = graph.heading(seen, offset)
    return end


def _spots_on_track(graph: TrackGraph, limit: TrackSpot) -> list[TrackSpot]:
    """The limit itself or, where a map ends at a switch's toe, the ends of the switch's legs."""
    start = TrackSpot(limit.step.reversed())
    legs = []
    for visit in graph.explore([start], lambda visit, _: not graph.length(visit.step)):
        if visit.previous and graph.length(visit.step):
            legs.append(graph.turned(TrackSpot(visit.step)))
    return legs or [limit]


def _side_by_side(ends: list[LineTrack], tracks: list[StationTrack]) -> list[list[LineTrack]]:
    """Tracks are of one line if they leave the same way under one number, or side by side."""
    station_edges: set[int] = set()
    for track in tracks:
        station_edges.update(span.edge for span in track.spans)
    lines: list[list[LineTrack]] = []
    loose = list(ends)
    clipped = [end for end in ends if end.is_clipped]
    # Where the map ends among the platforms, the throat that sorts trains into lines is missing.
    for stump in clipped:
        side = [end for end in clipped if (end.heading / stump.heading).real > 0]
        if stump.step.edge in station_edges and len(side) > 2 and stump in loose:
            lines.append([end for end in side if end in loose])
            for end in lines[-1]:
                loose.remove(end)
                end.number = ""
    for end in sorted(loose, key=lambda end: not end.number):
        for line in lines:
            if _belongs_to(end, line):
                line.append(end)
                break
        else:
            lines.append([end])
    return lines


def _belongs_to(end: LineTrack, line: list[LineTrack]) -> bool:
    first = line[0]
    is_parallel = (end.heading * first.heading.conjugate()).real > 0
    if not is_parallel or any(other.step in end.reach for other in line):
        return False
    if end.number or first.number:
        return end.number == first.number
    gaps = (((end.point - other.point) * other.heading.conjugate()).imag for other in line)
    return any(abs(gap) < SIDE_BY_SIDE for gap in gaps)


def _by_next_station(graph: TrackGraph, ends: list[LineTrack]) -> list[list[LineTrack]]:
    lines: dict[str, list[LineTrack]] = {}
    for end in ends:
        lines.setdefault(_leads_to(graph, [end]), []).append(end)
    return list(lines.values())


def _direct_by_sides(graph: TrackGraph, line: list[LineTrack]) -> None:
    """Of two tracks, one leads in and one out: by the entry signal, else by right-hand running."""
    is_clipped = any(end.is_clipped for end in line)
    if len(line) == 2:
        first, second = line
        if first.outbound is None and second.outbound is None and not is_clipped:
            first_lets_in, second_lets_in = (_has_entry_signal(graph, end) for end in line)
            is_on_the_right = ((first.point - second.point) / first.heading).imag < 0
            first.outbound = second_lets_in if first_lets_in != second_lets_in else is_on_the_right
            first.is_direction_assumed = True
        directions = {first.outbound, second.outbound}
        for end, other in ((first, second), (second, first)):
            if end.outbound is None and other.outbound is not None and not end.is_clipped:
                end.outbound = not other.outbound
                end.is_direction_assumed = True
        if directions == {True, False}:
            return
    # Where the map ends within the station, the tracks have not yet come together.
    if is_clipped:
        for end in line:
            end.outbound = None


def _has_entry_signal(graph: TrackGraph, end: LineTrack) -> bool:
    return any(
        signal.function == "entry" and not faces_train
        for _, faces_train, signal in graph.sightings(end.step)
    )


def _direct_by_signals(graph: TrackGraph, line: list[LineTrack]) -> None:
    """A track signalled one way is one-way only if its line has a track for the other way."""
    for end in line:
        directions = {sighting.faces_train for sighting in graph.main_signals(end.step)}
        if len(directions) == 1 and graph.node_ahead(end.step).kind not in ENDS:
            end.outbound = directions.pop()
    if _is_one_way(line):
        for end in line:
            end.outbound = None


def _keep_usable(tracks: list[StationTrack], ends: list[LineTrack]) -> None:
    """A platform that trains could only enter, or only leave, is used in both directions."""
    for track in tracks:
        steps = both_ways(track.anchor.spot.edge)
        connected = [end for end in ends if end.reach.intersection(steps)]
        if track.usage is Usage.PLATFORM and _is_one_way(connected):
            for end in connected:
                end.outbound = None


def _is_one_way(ends: list[LineTrack]) -> bool:
    return {end.outbound for end in ends} in ({True}, {False})


def _leads_to(graph: TrackGraph, line: list[LineTrack]) -> str:
    """The next station, else the source's name for the line's far end, else its direction."""
    stations = []
    for end in line:
        for name, distance in end.distances.items():
            # A map may lack the stations between, so a very distant one names no line.
            if distance < BY_TERMINUS or graph.network.is_complete:
                stations.append((distance, name))
    if stations:
        _, name = min(stations)
        return name
    far_end = graph.node_ahead(line[0].step)
    if far_end.kind is PointKind.LINE:
        return far_end.name
    return compass(sum(end.heading for end in line)) if graph.network.has_courses else ""


def _name(graph: TrackGraph, lines: list[list[LineTrack]], station: str) -> None:
    """After the next station, less the town that both are in, and the line's number."""
    town = station.replace("-", " ").split(" ")[0]
    taken: set[str] = set()
    for line in lines:
        place = _leads_to(graph, line)
        number = line[0].number
        if number and town and re.match(rf"{re.escape(town)}[ -]\w", place):
            place = place[len(town) + 1 :]
        name = wish = f"{place} {number}".strip()
        repeats = 1
        while name in taken:
            repeats += 1
            name = f"{wish} {repeats}"
        taken.add(name)
        for end in line:
            end.line = name


def number_lines(network: Network, report: ImportReport) -> None:
    """L1, L2 and so on for the lines that still have no name."""
    ends = network.nodes_of(PointKind.LINE)
    taken = {end.name for end in ends}
    nameless = [end for end in ends if not end.name]
    number = 0
    for end in nameless:
        number += 1
        while f"L{number}" in taken:
            number += 1
        end.name = f"L{number}"
    if nameless:
        names = ", ".join(end.name for end in nameless)
        report.assumed.append(f"Open track ends with no name are lines: {names}.")
    if network.is_complete and not ends:
        report.left_out.append(
            "Lines: every track ends at a buffer, so no train can arrive. Import with --station,"
            " or write 'line NAME' for a buffer in station.yaml."
        )


def end_id(limit: TrackSpot) -> str:
    """The id of the node that is made where the station ends."""
    return f"end {limit.edge} {limit.step.forward} {limit.offset}"


def describe_lines(network: Network, graph: TrackGraph, ends: list[LineTrack]) -> None:
    """Notes in the station's network what lies beyond its ends in the source's `graph`."""
    by_id = {end_id(end.limit): end for end in ends}
    for node in network.nodes_of(PointKind.LINE):
        if node.name and node.id in by_id:
            network.distances[node.id] = by_id[node.id].distances
            _note_blocks(network, graph, by_id[node.id])
    if network.is_complete:
        _space_stations_evenly(network)


def _space_stations_evenly(network: Network) -> None:
    """All stations are marked, so the way to one is the line with the fewest before it."""
    ends = network.nodes_of(PointKind.LINE)
    by_line: dict[str, dict[str, float]] = {}
    for end in ends:
        spaced = by_line.setdefault(end.name, {})
        measured = network.distances.get(end.id, {})
        for _, station in sorted((metres, name) for name, metres in measured.items()):
            spaced.setdefault(station, (len(spaced) + 1) * STATION_SPACING)
    network.distances = {end.id: by_line[end.name] for end in ends}


def _note_blocks(network: Network, graph: TrackGraph, end: LineTrack) -> None:
    if network.is_complete:
        # Its tracks may be signalled both ways, so the first stands for the line.
        if blocks := _blocks(graph, end.limit, outbound=True):
            network.blocks.setdefault(end.line, blocks)
        return
    for outbound, by_line in ((True, network.blocks), (False, network.inbound_blocks)):
        if end.outbound in (None, outbound) and (blocks := _blocks(graph, end.limit, outbound)):
            by_line[end.line] = max(blocks, by_line.get(end.line, ()))


def _blocks(graph: TrackGraph, limit: TrackSpot, outbound: bool) -> tuple[float, ...]:
    """From the limit outwards, the distances between the signals of one direction."""
    is_complete = graph.network.is_complete
    lengths: list[float] = []
    last = 0.0
    for visit in graph.follow(limit):
        for offset, faces_train, _ in graph.main_signals(visit.step):
            distance = visit.distance + offset
            is_next = last < distance and (is_complete or distance < last + LONGEST_BLOCK)
            if faces_train == outbound and is_next:
                lengths.append(distance - last)
                last = distance
        # Past a switch, the next train may take another track. A map may lack the signal before it.
        if lengths or is_complete or visit.distance + graph.length(visit.step) > LONGEST_BLOCK:
            break
    return tuple(lengths if is_complete else lengths[:MAPPED_BLOCKS])
