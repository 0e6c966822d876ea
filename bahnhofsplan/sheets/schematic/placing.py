"""Places along the page, in millimetres: as tight as the symbols allow, with nothing touching."""

from collections import defaultdict
from collections.abc import Hashable
from itertools import pairwise
from typing import NamedTuple

from bahnhofsplan.sheets.schematic.distance_program import DistanceProgram
from bahnhofsplan.sheets.schematic.levels import ROWS_PER_TRACK, LevelGrid, LevelNode, LinkPiece
from bahnhofsplan.sheets.schematic.link_graph import LinkGraph
from bahnhofsplan.station.layout import ENDS, JUNCTIONS, SIGNALS, Layout, PointKind, Usage

TRACK_DISTANCE = 11.0
ROW = TRACK_DISTANCE / ROWS_PER_TRACK
_GAP = 7.0  # between two things in one row, and between two switches
_SIGNAL = 6.0  # a signal's symbol, which points the way that it governs
_LETTER = 1.8
_LONGEST_NAME = 24  # letters
_ABREAST = 120.0  # m; platforms and signals that lie so close along the line are drawn abreast


class _RowExtent(NamedTuple):
    """What a row holds, from `left` plus `lead` to `right` plus `tail`."""

    left: LevelNode
    lead: float
    right: LevelNode
    tail: float


def assign_places(graph: LinkGraph, grid: LevelGrid) -> dict[Hashable, float]:
    """The x of each node, and of each point between nodes by its key."""
    program = DistanceProgram()
    needs = _edge_needs(graph.layout)
    for piece in grid.all_pieces():
        _space_piece(program, graph.layout, piece, needs)
    rows = _fill_rows(grid)
    for extents in rows.values():
        for one, other in pairwise(extents):
            if one.right is not other.left:
                program.apart(one.right, other.left, one.tail - other.lead + _GAP)
    _part_close_levels(program, grid)
    _align_tracks(program, graph, grid)
    if graph.guide.surveyed:
        named = sorted((node for node in grid.nodes if node.key), key=lambda node: node.guide_x)
        for first, second in pairwise(named):
            program.not_after(first, second, 0.3)
    places = program.solve()
    _extend_ends(graph, grid, rows, places)
    return places


def diagonal_width(piece: LinkPiece, node: LevelNode) -> float:
    """The width of the diagonal between a piece's level and one of its nodes."""
    return abs(piece.row - node.row) * ROW * piece.slant


def inner_points(layout: Layout, piece: LinkPiece) -> list[str]:
    """The keys of the signals and other points that are drawn along a piece."""
    if not piece.has_symbols:
        return []
    return [layout.edges[index].right for index in piece.link.edges[:-1]]


def _edge_needs(layout: Layout) -> list[float]:
    """The level length that each edge needs for what is drawn along it."""
    longest: dict[tuple[str, str], int] = {}
    for index, edge in sorted(enumerate(layout.edges), key=lambda pair: pair[1].length):
        longest[edge.track, edge.sector] = index
    needs = []
    for index, edge in enumerate(layout.edges):
        left, right = layout.points[edge.left], layout.points[edge.right]
        need = 2.0
        if left.kind in SIGNALS and left.rightward:
            need += _SIGNAL
        if right.kind in SIGNALS and not right.rightward:
            need += _SIGNAL
        if edge.track:
            name = 14 + _LETTER * min(len(edge.track), _LONGEST_NAME)
            room = name if longest[edge.track, edge.sector] == index else 0
            need = max(need + room, min(edge.length / 12, 40))
        for point in (left, right):
            if point.line_end:
                need += 8 + _LETTER * min(len(point.line_end.line) + 5, _LONGEST_NAME)
            elif point.kind in ENDS or point.kind in JUNCTIONS:
                need += 3
        needs.append(need)
    return needs


def _space_piece(
    program: DistanceProgram, layout: Layout, piece: LinkPiece, needs: list[float]
) -> None:
    lead, tail = diagonal_width(piece, piece.start), diagonal_width(piece, piece.end)
    through = len(piece.start.arriving) > 0 and len(piece.end.leaving) > 0
    if not piece.has_symbols or not piece.link.edges or (piece.link.is_bare and through):
        _space_empty_piece(program, layout, piece, lead + tail)
        return
    stops: list[Hashable] = [piece.start, *inner_points(layout, piece), piece.end]
    for index, (left, right) in zip(piece.link.edges, pairwise(stops), strict=True):
        edge = layout.edges[index]
        outer = left is piece.start or right is piece.end
        least = needs[index]
        if left is piece.start:
            least += lead
        if right is piece.end:
            least += tail
        # Spare room goes to the named tracks first, and last between a signal and its track.
        pull = 1.0 if outer else 1.6
        if edge.track:
            pull = 0.8
        program.apart(left, right, least, pull)


def _space_empty_piece(
    program: DistanceProgram, layout: Layout, piece: LinkPiece, diagonals: float
) -> None:
    """Room for its diagonals, and for the names of its two switches if they lie in one row."""
    letters = 0
    for node in (piece.start, piece.end):
        if point := layout.points.get(node.key):
            letters += min(len(point.name), 12)
    least = diagonals
    if piece.bulges or not diagonals:
        least += max(_GAP, 2 + 0.8 * letters)
    pull = 4 if diagonals else 1
    if piece.diagonal:
        pull = 8
    program.apart(piece.start, piece.end, least, pull)


def _fill_rows(grid: LevelGrid) -> dict[int, list[_RowExtent]]:
    """What lies in each row, from left to right as the sweep met it."""
    rows: defaultdict[int, list[_RowExtent]] = defaultdict(list)
    for node in grid.nodes:
        rows[node.row].append(_RowExtent(node, 0, node, 0))
    for piece in grid.all_pieces():
        start, end = piece.start, piece.end
        rows[piece.row].append(
            _RowExtent(start, diagonal_width(piece, start), end, -diagonal_width(piece, end))
        )
        for node, sign in ((start, 1), (end, -1)):
            for row in range(min(node.row, piece.row) + 1, max(node.row, piece.row)):
                # A turn is drawn round, so it bulges beyond its diagonals.
                offset = 0 if node.is_turn else sign * abs(row - node.row) * ROW * piece.slant
                rows[row].append(_RowExtent(node, offset, node, offset))
    for extents in rows.values():
        extents.sort(
            key=lambda extent: (extent.left.sweep_index, extent.right.sweep_index, extent.lead)
        )
    return rows


def _part_close_levels(program: DistanceProgram, grid: LevelGrid) -> None:
    """Two pieces that the sweep never met together may have levels too close to lie abreast."""
    level = sorted(
        (piece for piece in grid.all_pieces() if not piece.diagonal),
        key=lambda piece: piece.start.sweep_index,
    )
    for top in sorted({piece.row for piece in level}):
        band = [piece for piece in level if top <= piece.row < top + ROWS_PER_TRACK]
        for one, other in pairwise(band):
            if one.end is not other.start:
                program.apart(
                    one.end,
                    other.start,
                    -diagonal_width(one, one.end) - diagonal_width(other, other.start),
                )


def _align_tracks(program: DistanceProgram, graph: LinkGraph, grid: LevelGrid) -> None:
    for upper, lower in grid.neighbours:
        ends = zip(_track_ends(graph, upper), _track_ends(graph, lower), strict=False)
        for (one, x), (other, other_x) in ends:
            if one and other and one is not other and abs(x - other_x) <= _ABREAST:
                program.near(one, other, 1.7 if isinstance(one, LevelNode) else 0.7)


def _track_ends(graph: LinkGraph, piece: LinkPiece) -> list[tuple[Hashable, float]]:
    """Where a piece's platform, or else its track, begins and ends, unless at a junction."""
    layout = graph.layout
    unknowns: dict[str, Hashable] = {key: key for key in inner_points(layout, piece)}
    for node in (piece.start, piece.end):
        if graph.kind(node.key) in ENDS:
            unknowns[node.key] = node
    edges = [layout.edges[index] for index in piece.link.edges if layout.edges[index].track]
    edges = [edge for edge in edges if edge.usage is Usage.PLATFORM] or edges
    keys = [edges[0].left, edges[-1].right] if edges else []
    return [(unknowns.get(key), graph.guide.x[key]) for key in keys]


def _extend_ends(
    graph: LinkGraph,
    grid: LevelGrid,
    rows: dict[int, list[_RowExtent]],
    places: dict[Hashable, float],
) -> None:
    """Lines run out to the plan's edge, and a terminus's buffers stand abreast, room allowing."""
    for sign in (-1, 1):  # to the left, then to the right
        ends = [node for node in grid.nodes if len(node.arriving) - len(node.leaving) == sign]
        buffers = [node for node in ends if graph.kind(node.key) is PointKind.BUFFER]
        outermost = max((sign * node.guide_x for node in buffers), default=0)
        buffers = [node for node in buffers if outermost - sign * node.guide_x <= _ABREAST]
        lines = [node for node in ends if graph.kind(node.key) is PointKind.LINE]
        for group, peers in ((buffers, buffers), (lines, grid.nodes)):
            edge = max((sign * places[node] for node in peers), default=0)
            for node in group:
                if _is_outermost(node, sign, rows, places):
                    places[node] = sign * edge


def _is_outermost(
    node: LevelNode, sign: int, rows: dict[int, list[_RowExtent]], places: dict[Hashable, float]
) -> bool:
    """Whether nothing lies beyond it in its own row and the two on each side."""
    for row in range(node.row - 2, node.row + 3):
        for extent in rows.get(row, ()):
            if max(sign * places[extent.left], sign * places[extent.right]) > sign * places[node]:
                return False
    return True
