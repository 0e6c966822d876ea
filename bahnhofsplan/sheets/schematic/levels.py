"""A level for every piece of track and every junction, with as few bends as the order allows.

A piece leaves its start on a diagonal, runs along its level and takes a diagonal to its end.
Levels count in rows, four to the distance between two tracks, so that a crossover and the
middle of a scissors find room between two neighbours.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

from bahnhofsplan.sheets.schematic.distance_program import DistanceProgram
from bahnhofsplan.sheets.schematic.link_graph import LinkGraph, TrackLink
from bahnhofsplan.sheets.schematic.sweep import SweepEvent
from bahnhofsplan.station.layout import SLIPS, PointKind

ROWS_PER_TRACK = 4
_TALL, _STEEP = 20, 0.55
# What a bend of one row costs.
_BRANCH, _STRAIGHT, _MAIN_LINE = 2.0, 3.0, 4.5


@dataclass(slots=True, eq=False)
class LevelNode:
    key: str  # empty for a bridge
    slot: int  # its turn in the sweep
    guide_x: float
    arriving: list["LinkPiece"] = field(default_factory=list)  # top first
    leaving: list["LinkPiece"] = field(default_factory=list)
    slanted: list["LinkPiece"] = field(default_factory=list)  # those that should not run level here
    row: int = 0

    @property
    def is_turn(self) -> bool:
        return sorted((len(self.arriving), len(self.leaving))) == [0, 2]

    @property
    def is_crossing(self) -> bool:
        return len(self.arriving) == len(self.leaving) == 2


@dataclass(slots=True, eq=False)
class LinkPiece:
    """A link, or the part of it between two bridges."""

    link: TrackLink
    start: LevelNode
    end: LevelNode
    carries: bool = False  # the link's signals and tracks are drawn on this piece
    diagonal: bool = False  # it needs no level of its own
    slant: float = 1.0  # the width of its diagonals over their height
    row: int = 0

    @property
    def empty(self) -> bool:
        return self.link.bare or not self.carries

    @property
    def hump(self) -> bool:
        return (self.row - self.start.row) * (self.row - self.end.row) > 0


@dataclass(slots=True)
class LevelGrid:
    nodes: list[LevelNode]
    pieces: dict[TrackLink, list[LinkPiece]]
    cuts: list[list[LinkPiece]]  # the pieces from top to bottom, after each node
    neighbours: list[tuple[LinkPiece, LinkPiece]]  # upper and lower, side by side somewhere

    def all_pieces(self) -> list[LinkPiece]:
        return [piece for pieces in self.pieces.values() for piece in pieces]


def assign_levels(graph: LinkGraph, events: list[SweepEvent]) -> LevelGrid:
    grid = _cut_into_pieces(events)
    for node, event in zip(grid.nodes, events, strict=True):
        node.slanted = _slanted(graph, node, event)
    pieces = grid.all_pieces()
    for piece in pieces:
        piece.diagonal = _is_diagonal(piece)
    settle(graph, grid)
    # An empty piece that has turned out to change its level needs none of its own either.
    for piece in pieces:
        between_forks = len(piece.start.leaving) == len(piece.end.arriving) == 2
        steps = piece.start.row != piece.end.row and not piece.hump
        held = any(
            node.is_turn or (graph.kind(node.key) in SLIPS and piece not in node.slanted)
            for node in (piece.start, piece.end)
        )
        piece.diagonal |= piece.empty and between_forks and steps and not held
    settle(graph, grid)
    # Ladders across many tracks would make a tall plan very wide too.
    rows = [piece.row for piece in pieces]
    if max(rows) - min(rows) > _TALL * ROWS_PER_TRACK:
        for piece in pieces:
            piece.slant = _STEEP
    return grid


def settle(graph: LinkGraph, grid: LevelGrid) -> None:
    """Finds the rows. A diagonal that would have to go round something gets a level after all."""
    while True:
        grid.neighbours = _neighbours(grid.cuts)
        _solve(graph, grid)
        humps = [piece for piece in grid.all_pieces() if piece.diagonal and piece.hump]
        if not humps:
            _centre_diagonals(grid)
            return
        for piece in humps:
            piece.diagonal = False


def _cut_into_pieces(events: list[SweepEvent]) -> LevelGrid:
    nodes: list[LevelNode] = []
    pieces: defaultdict[TrackLink, list[LinkPiece]] = defaultdict(list)
    cuts: list[list[LinkPiece]] = [[]]
    for slot, event in enumerate(events):
        node = LevelNode(event.node, slot, event.x, [pieces[link][-1] for link in event.arriving])
        for piece in node.arriving:
            piece.end = node
        node.leaving = [LinkPiece(link, node, node) for link in event.leaving]
        for piece in node.leaving:
            pieces[piece.link].append(piece)
        nodes.append(node)
        last = cuts[-1]
        cuts.append(last[: event.above] + node.leaving + last[event.above + len(node.arriving) :])
    for parts in pieces.values():
        max(parts, key=lambda piece: piece.end.guide_x - piece.start.guide_x).carries = True
    return LevelGrid(nodes, dict(pieces), cuts, [])


def _slanted(graph: LinkGraph, node: LevelNode, event: SweepEvent) -> list[LinkPiece]:
    if node.is_turn:
        return []
    if not node.is_crossing:
        return [p for p in node.arriving if p.link.end_leg] + [
            p for p in node.leaving if p.link.start_leg
        ]
    ways = [[node.arriving[0], node.leaving[1]], [node.arriving[1], node.leaving[0]]]
    if event.mover:
        return next(way for way in ways if way[0].link is event.mover)
    ways.sort(key=lambda way: _claim_to_level(graph, way))
    both = all(piece.link.way in graph.guide.connectors for way in ways for piece in way)
    scissors = both and all(len(graph.layout.ways[way[0].link.way]) == 2 for way in ways)
    return ways[0] + ways[1] if scissors else ways[0]


def _claim_to_level(graph: LinkGraph, way: list[LinkPiece]) -> tuple[bool, float]:
    """Of two ways that cross, the one that runs on for longer keeps its level."""
    edges = graph.layout.edges
    reach = sum(edges[index].length for piece in way for index in piece.link.edges)
    return way[0].link.way not in graph.guide.connectors, reach


def _is_diagonal(piece: LinkPiece) -> bool:
    """A crossover, or a switch's straight leg that leads to the next track past a siding."""
    ends = (piece.start, piece.start.leaving), (piece.end, piece.end.arriving)
    level = [(node, legs) for node, legs in ends if piece not in node.slanted]
    if not piece.empty or len(level) == 2:
        return False
    return all(
        not node.is_crossing and any(not leg.link.bare for leg in legs if leg in node.slanted)
        for node, legs in level
    )


def _neighbours(cuts: list[list[LinkPiece]]) -> list[tuple[LinkPiece, LinkPiece]]:
    pairs: dict[tuple[LinkPiece, LinkPiece], None] = {}
    for cut in cuts:
        pairs.update(dict.fromkeys(pairwise(cut)))
        pairs.update(dict.fromkeys(pairwise(piece for piece in cut if not piece.diagonal)))
    return list(pairs)


def _distance(upper: LinkPiece, lower: LinkPiece) -> int:
    return 1 if upper.diagonal or lower.diagonal else ROWS_PER_TRACK


def _solve(graph: LinkGraph, grid: LevelGrid) -> None:
    program = DistanceProgram()
    main_lines = {
        link.way
        for link in graph.links
        if PointKind.LINE in (graph.kind(link.start), graph.kind(link.end))
    }
    for upper, lower in grid.neighbours:
        pull = 0.7 if upper.link.anchored and lower.link.anchored else 0.2
        program.apart(upper, lower, _distance(upper, lower), pull)
    for node in grid.nodes:
        legs = node.arriving + node.leaving
        for piece in legs:
            weight = _MAIN_LINE if piece.link.way in main_lines else _STRAIGHT
            weight = _BRANCH if piece in node.slanted else weight
            program.near(node, piece, 100 if len(legs) == 1 else weight)
        for side in (node.arriving, node.leaving):
            if len(side) == 2:
                program.apart(side[0], node, _least_slant(node, side[0]))
                program.apart(node, side[1], _least_slant(node, side[1]))
    rows = program.solve()
    for node in grid.nodes:
        node.row = round(rows.get(node, 0))
    for piece in grid.all_pieces():
        piece.row = round(rows[piece])


def _least_slant(node: LevelNode, piece: LinkPiece) -> int:
    if node.is_turn:
        return ROWS_PER_TRACK // 2
    if piece.diagonal:
        return 1
    return ROWS_PER_TRACK if node.is_crossing and piece in node.slanted else 0


def _centre_diagonals(grid: LevelGrid) -> None:
    """If a diagonal has to stretch, its level part shall lie midway between the tracks."""
    over: defaultdict[LinkPiece, list[LinkPiece]] = defaultdict(list)
    under: defaultdict[LinkPiece, list[LinkPiece]] = defaultdict(list)
    for upper, lower in grid.neighbours:
        over[lower].append(upper)
        under[upper].append(lower)
    for piece in grid.all_pieces():
        if piece.diagonal:
            top, bottom = sorted((piece.start.row, piece.end.row))
            top = max([top, *(other.row for other in over[piece])])
            bottom = min([bottom, *(other.row for other in under[piece])])
            piece.row = (top + bottom) // 2
