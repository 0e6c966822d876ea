"""What is laid over the tracks: districts, closures, and what other sheets highlight."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import shapely
from shapely import GeometryCollection, LineString
from shapely.geometry.base import BaseGeometry

from bahnhofsplan.core.resources import Resource
from bahnhofsplan.sheets.drawing.fonts import shorten
from bahnhofsplan.sheets.drawing.labels import Spot
from bahnhofsplan.sheets.drawing.shapes import WHITE, Bounds, Point, tag
from bahnhofsplan.sheets.drawing.sheet import joined
from bahnhofsplan.sheets.schematic.canvas import Canvas
from bahnhofsplan.sheets.schematic.geometry import Schematic
from bahnhofsplan.station.layout import JUNCTIONS, Layout, Step
from bahnhofsplan.station.station import District, Station

_DISTRICT_MARGIN = 5.2
_DISTRICT_BRIDGING = 12.0  # gaps of up to twice this between another district's tracks are its own


@dataclass(frozen=True, slots=True)
class Highlight:
    """Something to highlight. It is drawn under the tracks, so they stay readable."""

    edges: tuple[int, ...] = ()
    points: tuple[str, ...] = ()  # keys, such as 'switch 1'
    steps: tuple[Step, ...] = ()  # a path, drawn with an arrow at its end
    label: str = ""
    weight: float = 0.5  # from 0 to 1: how large
    style: str = "track_plan.mark"  # or .mark_hatched, .mark_dark, .closure; any filled style

    @staticmethod
    def on(
        layout: Layout, resources: Sequence[Resource], label: str = "", style: str = ""
    ) -> "Highlight":
        """The edges and junctions that claims on these resources stand for."""
        edges, points = _members(layout, set(resources).__contains__)
        return Highlight(edges, points, label=label, style=style or "track_plan.mark")


def _members(
    layout: Layout, covers: Callable[[Resource], bool]
) -> tuple[tuple[int, ...], tuple[str, ...]]:
    """The edges and the junctions whose resources are covered."""
    edges = set()
    for index, edge in enumerate(layout.edges):
        if edge.resource and covers(edge.resource):
            edges.add(index)
    junctions = []
    for key, point in layout.points.items():
        if point.line_end and covers(point.line_end.resource):
            edges.update(point.left + point.right)
        if point.kind in JUNCTIONS and covers(point.resource):
            junctions.append(key)
    return tuple(sorted(edges)), tuple(junctions)


def _shape(schematic: Schematic, edges: Sequence[int], points: Sequence[str]) -> BaseGeometry:
    return GeometryCollection(
        [LineString(schematic.edges[index]) for index in edges]
        + [shapely.Point(schematic.points[key]) for key in points if key in schematic.points]
    )


def district_shape(schematic: Schematic, district: District) -> BaseGeometry:
    """Its junctions, named tracks and line ends; the plain track between them follows."""
    layout = schematic.layout
    edges, junctions = _members(layout, district.covers)
    points = list(junctions)
    for key, point in layout.points.items():
        if point.line_end and district.covers(point.line_end.resource):
            points.append(key)
    tracks = [index for index in edges if layout.edges[index].track]
    return _shape(schematic, tracks, points)


def district_areas(station: Station, schematic: Schematic) -> list[tuple[District, BaseGeometry]]:
    """The outline of each district that lists what belongs to it."""
    shapes = []
    parts: list[BaseGeometry] = []
    for district in station.districts:
        if district.resources is not None:
            shape = district_shape(schematic, district)
            shapes.append((district, shape))
            parts.extend(shapely.get_parts(shape))
    areas = []
    for district, shape in shapes:
        if not shape.is_empty:
            foreign = GeometryCollection([part for part in parts if not part.dwithin(shape, 1)])
            areas.append((district, _area(shape, foreign)))
    return areas


def _area(own: BaseGeometry, foreign: BaseGeometry) -> BaseGeometry:
    """The plainest outline that takes in nothing of another district."""
    for hull in (own.envelope, own.convex_hull):
        area = hull.buffer(_DISTRICT_MARGIN, cap_style="square", join_style="mitre")
        if not area.intersects(foreign):
            # Where two districts come close, their borders run midway between them.
            other = foreign.envelope
            if foreign.is_empty or not (gap := hull.distance(other)):
                return area
            reach = min(_DISTRICT_MARGIN, gap / 2) + 0.3
            return area.difference(other.buffer(reach, cap_style="square", join_style="mitre"))
    taken: BaseGeometry = foreign.buffer(_DISTRICT_MARGIN + _DISTRICT_BRIDGING, quad_segs=4)
    taken = taken.buffer(-_DISTRICT_BRIDGING, quad_segs=4).difference(own.buffer(2, quad_segs=4))
    parts = shapely.get_parts(area.difference(taken).simplify(0.2))
    return shapely.union_all([part for part in parts if part.intersects(own)])


def draw_districts(canvas: Canvas, areas: list[tuple[District, BaseGeometry]]) -> None:
    """Their borders, which labels then keep off."""
    for district, area in areas:
        canvas.trace(area.boundary, canvas.style("district"), tag(district=district.name))
        canvas.avoid(area.boundary)


def name_districts(canvas: Canvas, areas: list[tuple[District, BaseGeometry]]) -> None:
    """On the border, at the top of each part if there is room."""
    theme = canvas.theme
    canvas.avoid_only_tracks()
    for district, area in areas:
        box = theme.word("track_plan.box", box=district.box) if district.box else ""
        text = joined(theme.word("track_plan.district_name", name=district.name), box)
        text = shorten(text, 70, 7.5)
        tags = tag(role="district")
        for part in shapely.get_parts(area):
            points = _along_border(canvas, part)
            spots: list[Spot] = [(x, y, "middle", "middle") for x, y in points]
            if spots and not canvas.place_at(spots, text, 7.5, backing=WHITE, tag=tags):
                canvas.write_name(Bounds.at(points[0]), text, 7, tag=tags)


def _along_border(canvas: Canvas, area: shapely.Polygon) -> list[Point]:
    """Points on its visible border: the highest first, and of those the nearest to the middle."""
    points = []
    for line in canvas.clipped(area.exterior):
        for x, y, *_ in LineString(line).segmentize(5).coords:
            points.append((x, y))
    middle = area.centroid.x if points else 0
    return sorted(points, key=lambda xy: (round(xy[1] / 3), abs(xy[0] - middle)))


def _highlight_shape(canvas: Canvas, highlight: Highlight) -> BaseGeometry:
    edges = highlight.edges + tuple(step.edge for step in highlight.steps)
    return _shape(canvas.schematic, edges, highlight.points)


def draw_highlights(canvas: Canvas, highlights: Sequence[Highlight]) -> None:
    """A band along each one's edges, and a disc at each of its points."""
    for number, highlight in enumerate(highlights):
        weight = min(max(highlight.weight, 0), 1)
        parts = []
        for part in shapely.get_parts(_highlight_shape(canvas, highlight)):
            radius = 1.2 + 3 * weight if part.length == 0 else 0.5 + 1.6 * weight
            parts.append(part.buffer(radius, quad_segs=6))
        for key in highlight.points:
            if canvas.shows(at := canvas.schematic.points.get(key, (-1, -1))):
                canvas.block(Bounds.at(at, min(1.0 + 3 * weight, 2.5)))
        style = canvas.theme.style(highlight.style)
        # The union of a loop and its main track would fill the gap between: those go one by one.
        union = shapely.union_all(parts)
        if not any(part.interiors for part in shapely.get_parts(union)):
            parts = [union]
        for part in parts:
            for outline in canvas.clipped(part):
                canvas.page.polygon(outline, style, tag(mark=number))


def draw_arrows(canvas: Canvas, highlights: Sequence[Highlight]) -> None:
    """At the end of each highlight that is a path."""
    for number, highlight in enumerate(highlights):
        path = canvas.schematic.path(highlight.steps)
        if len(path) > 1 and canvas.shows(path[-1]):
            canvas.page.arrow(path[-2:], canvas.style("track"), tag(mark=number), head=3.6)


def name_highlights(canvas: Canvas, highlights: Sequence[Highlight]) -> None:
    """In a frame, so that a number is not taken for a switch's."""
    for number, highlight in enumerate(highlights):
        if highlight.label and (target := _anchor(canvas, highlight)):
            text = canvas.write_name(
                target, highlight.label, 7, bold=True, tag=tag(role="mark", mark=number)
            )
            if text:
                frame = text.bounds._replace(
                    left=text.bounds.left - 0.4, right=text.bounds.right + 0.4
                )
                canvas.page.rect(frame.grown(0.15), canvas.theme.style("frame.line"))
                canvas.block(frame)


def _anchor(canvas: Canvas, highlight: Highlight) -> Bounds | None:
    """The middle of the highlight's longest visible edge, or else its first visible point."""
    parts = shapely.get_parts(
        shapely.clip_by_rect(_highlight_shape(canvas, highlight), *canvas.window)
    )
    longest = max(parts, key=lambda part: part.length, default=None)
    if longest is None or longest.is_empty:
        return None
    middle = longest.interpolate(0.5, normalized=True) if longest.length else longest
    return Bounds.at((middle.x, middle.y), 1.6)
