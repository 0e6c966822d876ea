"""Where every edge and point of a layout lies on the schematic."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain
from math import cos, pi, sin

from bahnhofsplan.sheets.drawing.shapes import Bounds
from bahnhofsplan.sheets.schematic.guide import XY
from bahnhofsplan.sheets.schematic.levels import (
    LevelGrid,
    LevelNode,
    LinkPiece,
    assign_levels,
    settle,
)
from bahnhofsplan.sheets.schematic.link_graph import LinkGraph, TrackLink, reduce_layout
from bahnhofsplan.sheets.schematic.placing import ROW, assign_places, diagonal_width, inner_points
from bahnhofsplan.sheets.schematic.sweep import order_tracks
from bahnhofsplan.station.layout import Layout, Step

Polyline = tuple[XY, ...]
_ARC_STEPS = 6
_LONGEST_STEP = 7.0


@dataclass(frozen=True, slots=True)
class Bridge:
    """Two tracks cross here with no connection."""

    at: XY
    toward: XY  # a point further along the track that is drawn unbroken


@dataclass(frozen=True, slots=True, eq=False)
class Schematic:
    """Millimetres, x to the right and y down."""

    layout: Layout
    points: Mapping[str, XY]  # by the point's key
    edges: tuple[Polyline, ...]  # by the edge's index, from its left point to its right one
    bridges: tuple[Bridge, ...] = ()

    @property
    def bounds(self) -> Bounds:
        """Around all tracks."""
        return Bounds.around(list(chain.from_iterable(self.edges)) or [(0.0, 0.0)])

    @property
    def width(self) -> float:
        return self.bounds.right

    @property
    def height(self) -> float:
        return self.bounds.bottom

    def path(self, steps: Iterable[Step]) -> Polyline:
        """The line that a route's or a process's steps follow, in the direction of travel."""
        line: list[XY] = []
        for edge, rightward in steps:
            line += self.edges[edge] if rightward else self.edges[edge][::-1]
        return _without_repeats(line)

    def placed(self, left: float, top: float, scale_x: float, scale_y: float) -> "Schematic":
        """Scaled, then moved."""

        def move(xy: XY) -> XY:
            return left + xy[0] * scale_x, top + xy[1] * scale_y

        return Schematic(
            self.layout,
            {key: move(xy) for key, xy in self.points.items()},
            tuple(tuple(map(move, line)) for line in self.edges),
            tuple(Bridge(move(bridge.at), move(bridge.toward)) for bridge in self.bridges),
        )


@lru_cache(maxsize=8)
def lay_out(layout: Layout) -> Schematic:
    """The schematic at its natural size, with its top left corner at the origin."""
    graph = reduce_layout(layout)
    grid = assign_levels(graph, order_tracks(graph))
    places = assign_places(graph, grid)
    # A diagonal that is stretched alongside a track would hide its signals: it gets a level.
    while stretched := _stretched(grid, places):
        for piece in stretched:
            piece.diagonal = False
        settle(graph, grid)
        places = assign_places(graph, grid)
    edges: dict[int, Polyline] = {}
    for link in graph.links:
        if link.edges:
            edges.update(zip(link.edges, _edge_lines(graph, grid, link, places), strict=True))
    lines = tuple(edges[index] for index in range(len(layout.edges)))
    points: dict[str, XY] = {}
    for edge, line in zip(layout.edges, lines, strict=True):
        points[edge.left], points[edge.right] = line[0], line[-1]
    bridges = tuple(_bridge(node, places) for node in grid.nodes if not node.key)
    schematic = Schematic(layout, points, lines, bridges)
    return schematic.placed(-schematic.bounds.left, -schematic.bounds.top, 1, 1)


def _stretched(grid: LevelGrid, places: dict[Hashable, float]) -> list[LinkPiece]:
    """The diagonals that have come to run level for a stretch."""
    stretched = []
    for piece in grid.all_pieces():
        slanted = diagonal_width(piece, piece.start) + diagonal_width(piece, piece.end)
        if piece.diagonal and places[piece.end] - places[piece.start] - slanted > _LONGEST_STEP:
            stretched.append(piece)
    return stretched


def _edge_lines(
    graph: LinkGraph, grid: LevelGrid, link: TrackLink, places: dict[Hashable, float]
) -> list[Polyline]:
    """A line for each of the link's edges."""
    lines: list[list[XY]] = [[]]
    for piece in grid.pieces[link]:
        lines[-1] += _ramp(piece, piece.start, places)
        for key in inner_points(graph.layout, piece):
            lines[-1].append((places[key], piece.row * ROW))
            lines.append([lines[-1][-1]])
        lines[-1] += _ramp(piece, piece.end, places)[::-1]
    if link in graph.returns:
        back, again = graph.returns[link]
        lines[-1] += _plain_line(grid.pieces[back], places)[::-1]
        lines[-1] += _plain_line(grid.pieces[again], places)
    return [_without_repeats(line) for line in lines]


def _plain_line(pieces: list[LinkPiece], places: dict[Hashable, float]) -> list[XY]:
    line = []
    for piece in pieces:
        line += _ramp(piece, piece.start, places)
        line += _ramp(piece, piece.end, places)[::-1]
    return line


def _ramp(piece: LinkPiece, node: LevelNode, places: dict[Hashable, float]) -> list[XY]:
    """From a node to the piece's level."""
    x, y = places[node], node.row * ROW
    across = diagonal_width(piece, node) * (1 if node is piece.start else -1)
    down = piece.row * ROW - y
    if not node.is_turn:
        return [(x, y), (x + across, y + down)]
    arc = []
    for step in range(_ARC_STEPS + 1):
        angle = pi / 2 * step / _ARC_STEPS
        arc.append((x + across * (1 - cos(angle)), y + down * sin(angle)))
    return arc


def _bridge(node: LevelNode, places: dict[Hashable, float]) -> Bridge:
    piece = next(piece for piece in node.leaving if piece in node.slanted)
    at, toward = _ramp(piece, node, places)
    return Bridge(at, toward)


def _without_repeats(line: list[XY]) -> Polyline:
    kept: list[XY] = []
    for x, y in line:
        xy = round(x, 2), round(y, 2)
        if not kept or kept[-1] != xy:
            kept.append(xy)
    return tuple(kept)
