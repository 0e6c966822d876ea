"""Reads a drawn Fahrtenabhängigkeitsplan as a person would: by positions on the paper alone."""

from collections import defaultdict
from typing import NamedTuple

from shapely import Polygon, box

from bahnhofsplan.sheets.drawing.shapes import Bounds, Rect

HAIR = 1e-6  # mm
HAIRLINE = 0.36  # black no thicker is only the top edge of a lock, and excludes nothing


class Area(NamedTuple):
    holder: str
    black: bool
    triangle: bool
    strips: tuple  # all that it lies in
    own_strips: tuple  # those that it excludes; for a triangle, the one that holds its point
    top: float
    bottom: float
    outline: Polygon


def plan_pages(sheets):
    return [page for s in sheets if s.name.startswith("dependency-plan") for page in s.pages]


def time_at(page, y):
    """Milliseconds, from the two outermost times written on the axis."""
    written = {dict(t.tag)["time"]: t.bounds.centre[1] for t in page.tagged(role="time")}
    (first, top), *_, (last, bottom) = sorted((int(time), at) for time, at in written.items())
    return first + (y - top) * (last - first) / (bottom - top)


def strips_of(page):
    """From left to right: the column's number and the strip's box in the heading."""
    return [(dict(shape.tag)["column"], shape.bounds) for shape in page.tagged(role="strip")]


def areas_of(page, roles=("hatching", "black")):
    strips = [own for _, own in strips_of(page)]

    def within(left, right):
        return tuple(
            i for i, s in enumerate(strips) if s.left + HAIR < right and left < s.right - HAIR
        )

    areas = []
    for shape in (shape for role in roles for shape in page.tagged(role=role)):
        hatching = isinstance(shape, Rect)
        bounds = shape.bounds if hatching else Bounds.around(shape.points)
        lowest = [] if hatching else [x for x, y in shape.points if y == bounds.bottom]
        lies_in = within(bounds.left, bounds.right)
        excludes = within(lowest[0], lowest[0]) if len(lowest) == 1 else lies_in
        areas.append(
            Area(
                dict(shape.tag)["holder"],
                not hatching,
                len(lowest) == 1,
                lies_in,
                excludes if hatching or bounds.height > HAIRLINE else (),
                bounds.top,
                bounds.bottom,
                box(*bounds) if hatching else Polygon(shape.points),
            )
        )
    return areas


def top_edges_in_areas(page):
    """Rule 4: the pairs in which one's black begins inside the other's hatching or black."""
    areas, by_strip = areas_of(page), defaultdict(list)
    for area in areas:
        for strip in area.own_strips:
            by_strip[strip].append(area)
    return {
        frozenset((black.holder, other.holder))
        for black in areas
        if black.black
        for strip in black.strips
        for other in by_strip[strip]
        if other.holder != black.holder and other.top - HAIR <= black.top < other.bottom - HAIR
    }


def blocked(page, holder, column):
    """The intervals, in seconds, that a holder marks in each strip of a column."""
    indexes = [index for index, (number, _) in enumerate(strips_of(page)) if number == column]
    own = [area for area in areas_of(page) if area.holder == holder]
    return [
        (time_at(page, area.top) / 1000, time_at(page, area.bottom) / 1000)
        for index in indexes
        for area in own
        if index in area.strips
    ]
