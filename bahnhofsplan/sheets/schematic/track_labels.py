"""The names on the track plan: tracks, lines, switches and signals."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import product
from math import dist

from shapely import LineString

from bahnhofsplan.sheets.drawing.fonts import SMALLEST, shorten
from bahnhofsplan.sheets.drawing.labels import Spot
from bahnhofsplan.sheets.drawing.shapes import Anchor, Bounds, Level, Point, label, tag
from bahnhofsplan.sheets.schematic.canvas import RIM, Canvas, towards
from bahnhofsplan.sheets.schematic.track_symbols import level_part, signal_bounds
from bahnhofsplan.station.layout import (
    JUNCTIONS,
    SIGNALS,
    SLIPS,
    Layout,
    Point as LayoutPoint,
    PointKind,
    Step,
)

_TRACK_SIZE, _LINE_SIZE, _SWITCH_SIZE = 8.5, 8.0, 6.5
_SLIDES = (0.0, 1.2, -1.2, 2.4, -2.4)


def write_names(canvas: Canvas) -> None:
    """The most important first, so that they get the best places."""
    tracks = _write_tracks(canvas)
    for point, at in canvas.points:
        if point.line_end:
            _write_line(canvas, point, at)
    for point, at in canvas.points:
        if point.kind in JUNCTIONS:
            _write(
                canvas, point, Bounds.at(at, 0.6), _around_junction(canvas, point, at), _SWITCH_SIZE
            )
    for point, at in canvas.points:
        if point.kind in SIGNALS:
            bounds = signal_bounds(at, point.rightward)
            _write(canvas, point, bounds, _around_signal(bounds, point.rightward), SMALLEST)
        elif point.kind is PointKind.RELEASE:
            _write(canvas, point, Bounds.at(at, 0.8), (), SMALLEST)
    for point, at in canvas.points:
        if point.kind is PointKind.SWITCH or point.kind in SLIPS:
            _write_plus(canvas, point, at)
    for bounds, length in tracks:
        text = canvas.theme.word("track_plan.metres", length=canvas.theme.number(length))
        x, y = bounds.centre
        spots: list[Spot] = [(x + slide, y + 1.9, "middle", "top") for slide in (0, 2, -2, 4, -4)]
        canvas.place_at(spots, text, SMALLEST)


def write_continuations(canvas: Canvas) -> None:
    """Where the page cuts a track, the junction or line that it leads to."""
    window = canvas.window
    for index, line in enumerate(canvas.lines):
        left, _, right, _ = line.bounds
        for x, rightward in ((window.left, False), (window.right, True)):
            if not left < x < right:
                continue
            cut = line.intersection(LineString([(x, window.top), (x, window.bottom)]))
            if not cut.is_empty and (name := _leads_to(canvas.layout, Step(index, rightward))):
                _, y, _, _ = cut.bounds
                _write_continuation(canvas, (x, y), shorten(name, 20, SMALLEST), rightward)


def _write_continuation(canvas: Canvas, cut: Point, name: str, rightward: bool) -> None:
    x, y = cut
    text = f"{name} →" if rightward else f"← {name}"
    anchor: Anchor = "end" if rightward else "start"
    x += RIM - 1 if rightward else 1 - RIM
    spots: list[Spot] = [(x, y + rise, anchor, "middle") for rise in (-1.9, 1.9, -4.2, 4.2)]
    canvas.place_at(spots, text, SMALLEST)


def _leads_to(layout: Layout, step: Step) -> str:
    for _ in layout.edges:
        point = layout.ahead(step)
        if point.kind in JUNCTIONS or not layout.passages[step]:
            return point.name
        step = layout.passages[step][0].step
    return ""


def _write_tracks(canvas: Canvas) -> list[tuple[Bounds, float]]:
    """Each track and sector on its longest stretch. Returns where, with their lengths."""
    stretches: defaultdict[tuple[str, str], list[int]] = defaultdict(list)
    for index, edge in enumerate(canvas.layout.edges):
        if edge.track:
            stretches[edge.track, edge.sector].append(index)
    sectored = {track for track, sector in stretches if sector}
    written = []
    for (track, sector), edges in stretches.items():
        parts = [part for index in edges if (part := level_part(canvas, index))]
        if not parts or (track in sectored and not sector):
            continue
        left, right, y = max(parts, key=lambda part: part.length)
        text = f"{shorten(track, 45, _TRACK_SIZE, True)} {sector}".strip()
        tags = tag(role="track", track=track)
        x = (left + right) / 2
        name = label(x, y, text, _TRACK_SIZE, bold=True, anchor="middle", level="middle", tag=tags)
        if name.width + 3 <= right - left and canvas.write_on_track(name):
            written.append((name.bounds, sum(canvas.layout.edges[index].length for index in edges)))
        else:
            canvas.write_name(Bounds.at((x, y), 0.4), text, 7, bold=True, tag=tags)
    return written


def _write_line(canvas: Canvas, point: LayoutPoint, at: Point) -> None:
    end = point.line_end
    assert end
    use = "in" if end.inbound else "out"
    if end.inbound == end.outbound:
        use = "both"
    text = canvas.theme.word(f"track_plan.line_{use}", line=shorten(end.line, 36, _LINE_SIZE, True))
    if end.number > 1:
        text += f" ({end.number})"
    anchor: Anchor = "end" if point.left else "start"
    tags = tag(role="name", point=point.key)
    x, y = at
    above: Spot = (x, y - 1.5, anchor, "bottom")
    if not canvas.place_at([above], text, _LINE_SIZE, bold=True, tag=tags):
        canvas.write_name(Bounds.at(at, 1.2), text, 7, bold=True, tag=tags)


def _write(
    canvas: Canvas, point: LayoutPoint, target: Bounds, spots: Iterable[Spot], size: float
) -> None:
    """Switches are bold, signals are not."""
    bold = point.kind in JUNCTIONS
    tags = tag(role="name", point=point.key)
    text = shorten(point.name, 30, size, bold)
    if not canvas.place_at(spots, text, size, bold=bold, tag=tags):
        canvas.write_name(target, text, size, bold=bold, tag=tags)


def _around_junction(canvas: Canvas, point: LayoutPoint, at: Point) -> Iterator[Spot]:
    """First on the side to which no leg branches off, then in the obtuse angles."""
    x, y = at
    lean = sum(canvas.along(point.key, leg, 1)[1] - y for leg in point.left + point.right)
    gap = 1.5 if point.kind in SLIPS else 0.8
    sides: list[tuple[float, Level]] = [(y - gap, "bottom"), (y + gap, "top")]
    free_side_first = sides if lean >= 0 else sides[::-1]
    for slide in _SLIDES:
        for level_y, level in free_side_first:
            yield x + slide, level_y, "middle", level
    for level_y, level in sides:
        yield x - 0.3, level_y, "end", level
        yield x + 0.3, level_y, "start", level
    yield x + 2.2, y, "start", "middle"
    yield x - 2.2, y, "end", "middle"


def _around_signal(bounds: Bounds, rightward: bool) -> Iterator[Spot]:
    x, y = bounds.centre
    behind: Spot = (bounds.left - 0.6, y + 0.2, "end", "middle")
    ahead: Spot = (bounds.right + 0.6, y, "start", "middle")
    yield behind if rightward else ahead
    for slide in _SLIDES[:3]:
        if rightward:
            yield x + slide, bounds.bottom + 0.3, "middle", "top"
        else:
            yield x + slide, bounds.top - 0.3, "middle", "bottom"
    yield ahead if rightward else behind


def _write_plus(canvas: Canvas, point: LayoutPoint, at: Point) -> None:
    """Marks the plus leg where the drawing would make the reader take the other for it."""
    legs, toe = (point.left, point.right) if len(point.left) == 2 else (point.right, point.left)
    plus, minus = (canvas.along(point.key, leg, 1) for leg in legs)
    if point.kind in SLIPS:
        if abs(plus[1] - at[1]) < 1e-6:
            return
    else:
        behind = canvas.along(point.key, toe[0], 1)
        if dist(behind, plus) > dist(behind, minus) + 0.02:
            return
    away = -1 if plus[1] < minus[1] else 1
    spots: list[Spot] = []
    for offset, distance, side in product((1.8, 2.5), (3.5, 5.0, 2.5), (away, -away)):
        x, y = towards(at, plus, distance)
        spots.append((x, y + side * offset, "middle", "middle"))
    canvas.place_at(spots, "+", 7, tag=tag(plus=point.key))
