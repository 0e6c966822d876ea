"""The names on the track plan: tracks, lines, switches and signals."""

from collections import defaultdict
from collections.abc import Iterator
from math import dist

from shapely import LineString

from bahnhofsplan.sheets.drawing.fonts import SMALLEST, shorten
from bahnhofsplan.sheets.drawing.shapes import Anchor, Bounds, Level, Point, Text, label, tag
from bahnhofsplan.sheets.schematic.canvas import RIM, Canvas, spot, towards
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
            _write(canvas, point, spot(at, 0.6), _around_junction(canvas, point, at), _SWITCH_SIZE)
    for point, at in canvas.points:
        if point.kind in SIGNALS:
            bounds = signal_bounds(at, point.rightward)
            _write(canvas, point, bounds, _around_signal(bounds, point.rightward), SMALLEST)
        elif point.kind is PointKind.RELEASE:
            _write(canvas, point, spot(at, 0.8), iter(()), SMALLEST)
    for point, at in canvas.points:
        if point.kind is PointKind.SWITCH or point.kind in SLIPS:
            _write_plus(canvas, point, at)
    for bounds, length in tracks:
        text = canvas.theme.word("track_plan.metres", length=canvas.theme.number(length))
        x, y = bounds.centre
        canvas.place(
            label(x + slide, y + 1.9, text, SMALLEST, anchor="middle", level="top")
            for slide in (0, 2, -2, 4, -4)
        )


def write_continuations(canvas: Canvas) -> None:
    """Where the page cuts a track, the junction or line that it leads to."""
    layout, window = canvas.layout, canvas.window
    for index, line in enumerate(canvas.lines):
        for x, rightward in ((window.left, False), (window.right, True)):
            if not line.bounds[0] < x < line.bounds[2]:
                continue
            cut = line.intersection(LineString([(x, window.top), (x, window.bottom)]))
            if cut.is_empty or not (name := _leads_to(layout, Step(index, rightward))):
                continue
            y, name = cut.bounds[1], shorten(name, 20, SMALLEST)
            text = f"{name} →" if rightward else f"← {name}"
            anchor: Anchor = "end" if rightward else "start"
            canvas.place(
                label(
                    x + (RIM - 1) * (1 if rightward else -1),
                    y + rise,
                    text,
                    SMALLEST,
                    anchor=anchor,
                    level="middle",
                )
                for rise in (-1.9, 1.9, -4.2, 4.2)
            )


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
        left, right, y = max(parts, key=lambda part: part[1] - part[0])
        text = f"{shorten(track, 45, _TRACK_SIZE, True)} {sector}".strip()
        mark, x = tag(role="track", track=track), (left + right) / 2
        name = label(x, y, text, _TRACK_SIZE, bold=True, anchor="middle", level="middle", tag=mark)
        if name.width + 3 <= right - left and canvas.write_on_track(name):
            written.append((name.bounds, sum(canvas.layout.edges[index].length for index in edges)))
        else:
            canvas.name(spot((x, y), 0.4), text, 7, bold=True, tag=mark)
    return written


def _write_line(canvas: Canvas, point: LayoutPoint, at: Point) -> None:
    end = point.line_end
    assert end
    use = "both" if end.inbound == end.outbound else "in" if end.inbound else "out"
    text = canvas.theme.word(f"track_plan.line_{use}", line=shorten(end.line, 36, _LINE_SIZE, True))
    text += f" ({end.number})" if end.number > 1 else ""
    anchor: Anchor = "end" if point.left else "start"
    mark = tag(role="name", point=point.key)
    above = label(
        at[0], at[1] - 1.5, text, _LINE_SIZE, bold=True, anchor=anchor, level="bottom", tag=mark
    )
    if not canvas.place([above]):
        canvas.name(spot(at, 1.2), text, 7, bold=True, tag=mark)


Spots = Iterator[tuple[float, float, Anchor, Level]]


def _write(canvas: Canvas, point: LayoutPoint, target: Bounds, spots: Spots, size: float) -> None:
    """Switches are bold, signals are not."""
    bold, mark = point.kind in JUNCTIONS, tag(role="name", point=point.key)
    text = shorten(point.name, 30, size, bold)
    candidates: Iterator[Text] = (
        label(x, y, text, size, bold=bold, anchor=anchor, level=level, tag=mark)
        for x, y, anchor, level in spots
    )
    if not canvas.place(candidates):
        canvas.name(target, text, size, bold=bold, tag=mark)


def _around_junction(canvas: Canvas, point: LayoutPoint, at: Point) -> Spots:
    """First on the side to which no leg branches off, then in the obtuse angles."""
    x, y = at
    lean = sum(canvas.along(point.key, leg, 1)[1] - y for leg in point.left + point.right)
    gap = 1.5 if point.kind in SLIPS else 0.8
    sides: list[tuple[float, Level]] = [(y - gap, "bottom"), (y + gap, "top")]
    for slide in _SLIDES:
        for level_y, level in sides if lean >= 0 else sides[::-1]:
            yield x + slide, level_y, "middle", level
    for level_y, level in sides:
        yield x - 0.3, level_y, "end", level
        yield x + 0.3, level_y, "start", level
    yield x + 2.2, y, "start", "middle"
    yield x - 2.2, y, "end", "middle"


def _around_signal(bounds: Bounds, rightward: bool) -> Spots:
    x, y = bounds.centre
    behind: tuple[float, float, Anchor, Level] = (bounds.left - 0.6, y + 0.2, "end", "middle")
    ahead: tuple[float, float, Anchor, Level] = (bounds.right + 0.6, y, "start", "middle")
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
    canvas.place(
        label(
            x, y + side * offset, "+", 7, anchor="middle", level="middle", tag=tag(plus=point.key)
        )
        for offset in (1.8, 2.5)
        for x, y in (towards(at, plus, distance) for distance in (3.5, 5.0, 2.5))
        for side in (away, -away)
    )
