"""The stations that a train reaches from a station's limit, and how far it has to run."""

import math
from collections import defaultdict
from itertools import product
from typing import NamedTuple

from bahnhofsplan.importers.network.plane import nearest_on
from bahnhofsplan.importers.network.survey import StationSite, Survey
from bahnhofsplan.importers.network.walking import DirectedEdge, TrackGraph, TrackSpot, Visit
from bahnhofsplan.importers.source import name_key
from bahnhofsplan.importers.stages.measures import (
    PASSING,
    PASSING_PENALTY,
    WRONG_WAY_FACTOR,
    YARD_FACTOR,
)
from bahnhofsplan.importers.stages.station_area import StationArea

_CELL = 500  # m; the side of the squares by which tracks near a point are looked up


class _StationOnEdge(NamedTuple):
    at: float
    name: str
    penalty: float  # for a track that only passes the station


class StationsBeyond:
    """With no `site`, the whole source is one station, and only its trains' termini lie beyond."""

    def __init__(self, area: StationArea, survey: Survey, site: StationSite | None) -> None:
        self.area = area
        self.graph = area.graph
        self.own_key = name_key(site.name) if site else None
        self.by_edge: dict[int, list[_StationOnEdge]] = defaultdict(list)
        self._costs: dict[bool | None, dict[DirectedEdge, float]] = defaultdict(dict)
        if site is None:
            return
        cells = _edges_by_cell(self.graph) if self.graph.network.has_courses else {}
        for other in survey.sites:
            if other is not site:
                self._add(other, cells)

    def _add(self, site: StationSite, cells: dict[tuple[int, int], set[int]]) -> None:
        for spot in site.spots():
            self.by_edge[spot.edge].append(_StationOnEdge(spot.offset, site.name, 0))
        if site.centre is None:
            return
        penalty = PASSING_PENALTY if len(site.stops) > 1 else 0
        column, row = _cell_of(site.centre)
        nearby: set[int] = set()
        for cell in product(range(column - 1, column + 2), range(row - 1, row + 2)):
            nearby.update(cells.get(cell, ()))
        for edge in nearby:
            course = self.graph.course(edge)
            if not course.may_come_near(site.centre, PASSING):
                continue
            foot = nearest_on(course.points, site.centre)
            if abs(foot.offset) < PASSING:
                self.by_edge[edge].append(_StationOnEdge(foot.along, site.name, penalty))

    def distances(self, limit: TrackSpot, outbound: bool | None) -> dict[str, float]:
        """By station, for trains that leave or arrive at this limit; None is for both."""
        graph = self.graph
        costs = self._costs[outbound]

        def may_pass(_: Visit, following: DirectedEdge) -> bool:
            # A map may lack a line's other track, and so send a train back through the station.
            if graph.network.is_complete:
                return True
            return following.edge not in self.area.whole and following != limit.step

        def cost(visit: Visit, _: DirectedEdge) -> float:
            step = visit.step
            if not visit.previous:
                return graph.length(step) - visit.offset
            if step not in costs:
                costs[step] = _weighted_length(graph, step, outbound)
            return costs[step]

        distances: dict[str, float] = {}
        if not self.by_edge:
            return distances
        for visit in graph.explore([limit], may_pass, cost):
            for at, name, penalty in self.by_edge.get(visit.step.edge, ()):
                ahead = graph.along(visit.step, at) - visit.offset
                if ahead >= 0:
                    total = visit.cost + ahead + penalty
                    distances[name] = min(total, distances.get(name, total))
        return distances

    def termini(self, spots: list[TrackSpot]) -> list[str]:
        """Where the source says that the trains go which leave by these spots."""
        names: list[str] = []
        for spot in spots:
            label = self.graph.label(*spot)
            names += label.termini_ahead if spot.step.forward else label.termini_behind
        return [name for name in names if name_key(name) != self.own_key]


def _weighted_length(graph: TrackGraph, step: DirectedEdge, outbound: bool | None) -> float:
    length = graph.length(step)
    label = graph.label(step, length / 2)
    if label.is_yard:
        return length * YARD_FACTOR
    if {usual_direction(graph, TrackSpot(step, length / 2)), outbound} == {True, False}:
        return length * WRONG_WAY_FACTOR
    return length


def usual_direction(graph: TrackGraph, spot: TrackSpot) -> bool | None:
    """Whether trains usually run the way that a spot looks, if the source says."""
    usually_forward = graph.label(*spot).usually_forward
    return None if usually_forward is None else usually_forward == spot.step.forward


def _cell_of(point: complex) -> tuple[int, int]:
    return math.floor(point.real / _CELL), math.floor(point.imag / _CELL)


def _edges_by_cell(graph: TrackGraph) -> dict[tuple[int, int], set[int]]:
    cells = defaultdict(set)
    for index in range(len(graph.edges)):
        course = graph.course(index)
        for at in range(0, int(course.length) + 1, _CELL // 2):
            cells[_cell_of(course.point(at))].add(index)
    return cells
