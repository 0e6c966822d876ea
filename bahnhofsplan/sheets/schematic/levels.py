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
_TALL, _STEEP = 20, 0.55  # beyond so many tracks, diagonals get this slant
# What a bend of one row costs.
_BRANCH, _STRAIGHT, _MAIN_LINE, _AT_AN_END = 2.0, 3.0, 4.5, 100.0


@dataclass(slots=True, eq=False)
class LevelNode:
    """A junction, an end or a bridge, with the pieces that meet there."""

    key: str  # empty for a bridge
    sweep_index: int  # its turn in the sweep
    guide_x: float
    arriving: list["LinkPiece"] = field(default_factory=list)  # top first
    leaving: list["LinkPiece"] = field(default_factory=list)
    slanted: list["LinkPiece"] = field(default_factory=list)  # those that should not run level here
    row: int = 0

    @property
    def is_turn(self) -> bool:
        """Two pieces meet on one side and none goes on: the track doubles back."""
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
    has_symbols: bool = False  # the link's signals and tracks are drawn on this piece
    diagonal: bool = False  # it needs no level of its own
    slant: float = 1.0  # the width of its diagonals over their height
    row: int = 0

    @property
    def is_empty(self) -> bool:
        return self.link.is_bare or not self.has_symbols

    @property
    def bulges(self) -> bool:
        """Its level lies above both of its ends, or below both."""
        return (self.row - self.start.row) * (self.row - self.end.row) > 0


@dataclass(slots=True)
class LevelGrid:
    """All nodes and pieces, and which lies above which."""

    nodes: list[LevelNode]
    pieces: dict[TrackLink, list[LinkPiece]]
    cuts: list[list[LinkPiece]]  # the pieces from top to bottom, after each node
    neighbours: list[tuple[LinkPiece, LinkPiece]]  # upper and lower, side by side somewhere

    def all_pieces(self) -> list[LinkPiece]:
        return [piece for pieces in self.pieces.values() for piece in pieces]


def assign_levels(graph: LinkGraph, events: list[SweepEvent]) -> LevelGrid:
    """Cuts the links into pieces, and gives each piece and node its row."""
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
        steps = piece.start.row != piece.end.row and not piece.bulges
        held = any(
            node.is_turn or (graph.kind(node.key) in SLIPS and piece not in node.slanted)
            for node in (piece.start, piece.end)
        )
        if piece.is_empty and between_forks and steps and not held:
            piece.diagonal = True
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
        bulging = [piece for piece in grid.all_pieces() if piece.diagonal and piece.bulges]
        if not bulging:
            _centre_diagonals(grid)
            return
        for piece in bulging:
            piece.diagonal = False


def _cut_into_pieces(events: list[SweepEvent]) -> LevelGrid:
    nodes: list[LevelNode] = []
    pieces: defaultdict[TrackLink, list[LinkPiece]] = defaultdict(list)
    cuts: list[list[LinkPiece]] = [[]]
    for sweep_index, event in enumerate(events):
        node = LevelNode(
            event.node, sweep_index, event.x, [pieces[link][-1] for link in event.arriving]
        )
        for piece in node.arriving:
            piece.end = node
        node.leaving = [LinkPiece(link, node, node) for link in event.leaving]
        for piece in node.leaving:
            pieces[piece.link].append(piece)
        nodes.append(node)
        last = cuts[-1]
        cuts.append(last[: event.above] + node.leaving + last[event.above + len(node.arriving) :])
    for parts in pieces.values():
        max(parts, key=lambda piece: piece.end.guide_x - piece.start.guide_x).has_symbols = True
    return LevelGrid(nodes, dict(pieces), cuts, [])


def _slanted(graph: LinkGraph, node: LevelNode, event: SweepEvent) -> list[LinkPiece]:
    """The pieces that branch off at a node, while the others keep their level."""
    if node.is_turn:
        return []
    if not node.is_crossing:
        arriving = [piece for piece in node.arriving if piece.link.end_leg]
        return arriving + [piece for piece in node.leaving if piece.link.start_leg]
    ways = [[node.arriving[0], node.leaving[1]], [node.arriving[1], node.leaving[0]]]
    if event.mover:
        return ways[0] if node.arriving[0].link is event.mover else ways[1]
    yielding, keeping = sorted(ways, key=lambda way: _right_to_level(graph, way))
    both = yielding + keeping
    only_connectors = all(piece.link.way in graph.guide.connectors for piece in both)
    is_scissors = only_connectors and all(
        len(graph.layout.ways[piece.link.way]) == 2 for piece in node.arriving
    )
    return both if is_scissors else yielding


def _right_to_level(graph: LinkGraph, way: list[LinkPiece]) -> tuple[bool, float]:
    """Of two ways that cross, the one that runs on for longer keeps its level."""
    arriving, leaving = way
    edges = arriving.link.edges + leaving.link.edges
    reach = sum(graph.layout.edges[index].length for index in edges)
    return arriving.link.way not in graph.guide.connectors, reach


def _is_diagonal(piece: LinkPiece) -> bool:
    """A crossover, or a switch's straight leg that leads to the next track past a siding."""
    ends = (piece.start, piece.start.leaving), (piece.end, piece.end.arriving)
    level = [(node, legs) for node, legs in ends if piece not in node.slanted]
    if not piece.is_empty or len(level) == 2:
        return False
    for node, legs in level:
        if node.is_crossing or all(leg.link.is_bare for leg in legs if leg in node.slanted):
            return False
    return True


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
    main_lines = set()
    for link in graph.links:
        if PointKind.LINE in (graph.kind(link.start), graph.kind(link.end)):
            main_lines.add(link.way)
    for upper, lower in grid.neighbours:
        pull = 0.7 if upper.link.is_named and lower.link.is_named else 0.2
        program.apart(upper, lower, _distance(upper, lower), pull)
    for node in grid.nodes:
        legs = node.arriving + node.leaving
        for piece in legs:
            if len(legs) == 1:
                weight = _AT_AN_END
            elif piece in node.slanted:
                weight = _BRANCH
            else:
                weight = _MAIN_LINE if piece.link.way in main_lines else _STRAIGHT
            program.near(node, piece, weight)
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
            for upper in over[piece]:
                top = max(top, upper.row)
            for lower in under[piece]:
                bottom = min(bottom, lower.row)
            piece.row = (top + bottom) // 2
