"""Which of a group's trains and moves are partners, and on which resources."""

from collections.abc import Sequence
from itertools import combinations, product

from bahnhofsplan.core.grouping import components
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.plan.lineup import Lineup
from bahnhofsplan.plan.partners import Bond
from bahnhofsplan.station.layout import JUNCTIONS, Step
from bahnhofsplan.station.station import ProcessKind, Station


def meetings_of(
    station: Station, lineup: Lineup, bonds: Sequence[Bond]
) -> dict[tuple[int, int], frozenset[Resource]]:
    meetings: dict[tuple[int, int], frozenset[Resource]] = {}
    for one, other in _partners(lineup, bonds) if bonds else ():
        low, high = sorted((lineup.parties[one], lineup.parties[other]))
        ground = _common_ground(station, lineup, one, other)
        meetings[low, high] = meetings.get((low, high), frozenset()) | ground
    return meetings


def _partners(lineup: Lineup, bonds: Sequence[Bond]) -> list[tuple[int, int]]:
    """Trains bound on one track are all partners there; a move is one only by its own bond."""
    rows = range(len(lineup.entries))
    is_train = [lineup.process(lineup.first[row]).kind is not ProcessKind.SHUNTING for row in rows]
    among_trains = ((b.first, b.second) for b in bonds if is_train[b.first] and is_train[b.second])
    leaders = components(len(rows), among_trains)
    circles: dict[int, list[int]] = {}
    for row, leader in enumerate(leaders):
        circles.setdefault(leader, []).append(row)
    partners = [pair for circle in circles.values() for pair in combinations(circle, 2)]
    for first, second, _, _ in bonds:
        if leaders[first] != leaders[second]:
            partners.extend(product(circles[leaders[first]], circles[leaders[second]]))
    return partners


def _common_ground(station: Station, lineup: Lineup, one: int, other: int) -> frozenset[Resource]:
    ends = (end[row] for row in (one, other) for end in (lineup.first, lineup.last))
    processes = list(map(lineup.process, ends))
    if not (lineup.tracks(one) and lineup.tracks(other)):
        claimed = (claim.resource for process in processes for claim in process.claims)
        return frozenset(resource for resource in claimed if resource.is_track)
    tracks = lineup.tracks(one) & lineup.tracks(other)
    there = (p for p in processes if (p.to_track or p.from_track) in tracks)
    resources = {resource for process in there for resource in process.standing}
    for track in (station.tracks[name] for name in tracks if name in station.tracks):
        resources.update(track.resources)
        if station.layout:  # with the switches along it
            points = [station.layout.behind(Step(edge, True)) for edge in track.edges[1:]]
            resources.update(point.resource for point in points if point.kind in JUNCTIONS)
    return frozenset(resources)
