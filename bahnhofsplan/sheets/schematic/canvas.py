"""A window onto the schematic: clips what is drawn, and keeps labels off the tracks."""

from collections.abc import Iterator
from functools import partial
from math import dist

import shapely
from shapely import LineString, STRtree
from shapely.geometry.base import BaseGeometry

from bahnhofsplan.sheets.drawing.fonts import shorten
from bahnhofsplan.sheets.drawing.labels import LabelPlacer
from bahnhofsplan.sheets.drawing.shapes import WHITE, Bounds, Page, Point, Style, Tag, Text
from bahnhofsplan.sheets.drawing.theme import Theme
from bahnhofsplan.sheets.schematic.geometry import Schematic

RIM = 6.0  # room outside the window for the symbols and labels of what lies just inside
_WIDEST_LABEL = 70.0


class Canvas(LabelPlacer):
    """A page with a placed schematic, of which only what lies in `window` is drawn."""

    def __init__(self, page: Page, window: Bounds, schematic: Schematic, theme: Theme) -> None:
        super().__init__(page, window.grown(RIM), gap=0.2)
        self.window, self.schematic, self.theme = window, schematic, theme
        self.layout = schematic.layout
        self.lines = [LineString(line) for line in schematic.edges]
        self._tracks = STRtree(self.lines)
        self._over_tracks = False
        self.points = []  # those in the window, each with its place
        for key, point in self.layout.points.items():
            if self.shows(schematic.points[key]):
                self.points.append((point, schematic.points[key]))

    def style(self, name: str) -> Style:
        return self.theme.style(f"track_plan.{name}")

    def shows(self, at: Point) -> bool:
        return self.window.contains(Bounds.at(at))

    def clipped(self, shape: BaseGeometry) -> Iterator[list[Point]]:
        """The lines, or the polygons' outlines, that lie in the window."""
        for part in shapely.get_parts(shapely.clip_by_rect(shape, *self.window)):
            line = part.exterior if isinstance(part, shapely.Polygon) else part
            if not line.is_empty:
                yield [(xy[0], xy[1]) for xy in line.coords]

    def trace(self, shape: BaseGeometry, style: Style, tag: Tag = ()) -> None:
        for line in self.clipped(shape):
            self.page.polyline(line, style, tag)

    def along(self, key: str, edge: int, distance: float) -> Point:
        """The spot so far from a point in the direction in which an edge leaves it."""
        line = self.schematic.edges[edge]
        if self.layout.edges[edge].left == key:
            return towards(line[0], line[1], distance)
        return towards(line[-1], line[-2], distance)

    def avoid(self, line: BaseGeometry) -> None:
        """Labels keep off this line as they keep off the tracks."""
        self._tracks = STRtree([*self._tracks.geometries, line])

    def avoid_only_tracks(self) -> None:
        self._tracks = STRtree(self.lines)

    def is_free(self, bounds: Bounds) -> bool:
        if not super().is_free(bounds):
            return False
        padded = shapely.box(*bounds.grown(0.45))
        return self._over_tracks or not len(self._tracks.query(padded, "intersects"))

    def write_on_track(self, text: Text) -> bool:
        """On a white patch that interrupts the track, and may cut into its platform."""
        if not LabelPlacer.is_free(self, text.bounds._replace(top=text.bounds.centre[1])):
            return False
        self.page.rect(text.bounds.grown(0.3), self.style("patch"))
        self.page.write(text)
        self.block(text.bounds)
        return True

    def write_name(
        self, target: Bounds, text: str, size: float, *, bold: bool = False, tag: Tag = ()
    ) -> Text | None:
        """Clear of the tracks if there is such a spot nearby, else over them."""
        text = shorten(text, min(_WIDEST_LABEL, self.window.width / 2), size, bold)
        leader = self.style("leader")
        place = partial(self.place_near, target, text, size, bold=bold, leader=leader, tag=tag)
        if placed := place(reach=14.0):
            return placed
        self._over_tracks = True
        placed = place(reach=40.0, backing=WHITE)
        self._over_tracks = False
        return placed


def towards(start: Point, end: Point, distance: float) -> Point:
    """The spot so far from `start` in the direction of `end`."""
    share = distance / (dist(start, end) or 1)
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share
