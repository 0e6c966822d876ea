"""Joins the ways of a file into the track graph, and checks that they fit together."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from bahnhofsplan.core.errors import Problems
from bahnhofsplan.station.layout import (
    DIVERGING,
    ENDS,
    JUNCTIONS,
    SIGNALS,
    SLIPS,
    STRAIGHT,
    Edge,
    Layout,
    LineEnd,
    Passage,
    Point,
    PointKind,
    Step,
)
from bahnhofsplan.station.sections import with_sections
from bahnhofsplan.station.ways import Way, WayPoint, with_implied_signals


@dataclass(slots=True)
class _Mention:
    mark: WayPoint
    left: int | None
    right: int | None

    @property
    def runs_through(self) -> bool:
        return self.left is not None and self.right is not None


@dataclass(slots=True)
class _Keys:
    """Gives equal keys to mentions of one point, and a fresh key to every other mark."""

    used: Counter[str] = field(default_factory=Counter)

    def of(self, mark: WayPoint) -> str:
        if mark.kind in SLIPS:
            return f"switch {mark.name}"
        if mark.kind in SIGNALS and not mark.implied:
            return f"signal {mark.name}"
        if mark.name and mark.kind not in ENDS and not mark.implied:
            return f"{mark.kind} {mark.name}"
        words = ("implied" if mark.implied else "", mark.kind, mark.name, mark.qualifier)
        key = " ".join(word for word in words if word)
        self.used[key] += 1
        return f"{key} ({self.used[key]})" if self.used[key] > 1 or not mark.name else key


def build_layout(
    ways: Sequence[Way], clearance: float, coordinates: Mapping[str, tuple[float, float]]
) -> Layout:
    problems = Problems()
    _check_tracks(ways, problems)
    keys = _Keys()
    mentions: dict[str, list[_Mention]] = {}
    edges: list[Edge] = []
    edges_of_ways = []
    for number, way in enumerate(map(with_implied_signals, ways)):
        first = len(edges)
        names = [keys.of(mark) for mark in way.points]
        for gap, left, right in zip(way.stretches, names, names[1:], strict=False):
            geometry = (gap.length, gap.speed, gap.gradient, gap.radius)
            edges.append(Edge(left, right, *geometry, number, gap.track, gap.sector, gap.usage))
        edges_of_ways.append(tuple(range(first, len(edges))))
        for i, (key, mark) in enumerate(zip(names, way.points, strict=True)):
            before, after = (
                first + i - 1 if i else None,
                first + i if i < len(way.stretches) else None,
            )
            mentions.setdefault(key, []).append(_Mention(mark, before, after))

    line_ends: Counter[tuple[str, str]] = Counter()
    points = {}
    passages: dict[Step, tuple[Passage, ...]] = {}
    for key, found in mentions.items():
        found.sort(key=lambda mention: not mention.runs_through)
        points[key] = point = _point(key, found, line_ends)
        if fault := _fault(point, found):
            problems.add(found[-1].mark.place, *fault)
            continue
        for step, passage in _passages(point, found):
            passages[step] = (*passages.get(step, ()), passage)
    problems.raise_if_any()
    for index in range(len(edges)):
        for rightward in (True, False):
            passages.setdefault(Step(index, rightward), ())
    layout = Layout(points, tuple(edges), tuple(edges_of_ways), passages, clearance, coordinates)
    return with_sections(layout)


def _check_tracks(ways: Sequence[Way], problems: Problems) -> None:
    homes: dict[str, tuple[int, int]] = {}
    for number, way in enumerate(ways):
        for gap in (gap for gap in way.stretches if gap.track):
            home, line = homes.setdefault(gap.track, (number, gap.place.line))
            if home != number:
                cause = f"track '{gap.track}' already lies on the way in line {line}"
                problems.add(gap.place, cause, "give this one another name, or make them one way")


def _point(key: str, found: Sequence[_Mention], line_ends: Counter[tuple[str, str]]) -> Point:
    mark = found[0].mark
    line_end = None
    if mark.kind is PointKind.LINE:
        line_ends[mark.name, mark.qualifier] += 1
        number = line_ends[mark.name, mark.qualifier]
        line_end = LineEnd(mark.name, mark.qualifier != "out", mark.qualifier != "in", number)
    left = tuple(mention.left for mention in found if mention.left is not None)
    right = tuple(mention.right for mention in found if mention.right is not None)
    return Point(
        key, mark.name, mark.kind, left, right, mark.rightward, mark.implied, line_end, mark.place
    )


def _fault(point: Point, found: Sequence[_Mention]) -> tuple[str, str] | None:
    """What is wrong with a point, as cause and remedy."""
    label = f"{point.kind} {point.name}".strip()
    sides = sorted((len(point.left), len(point.right)))
    first_line = found[0].mark.place.line
    if point.kind not in JUNCTIONS | {PointKind.JOINT} and len(found) > 1:
        return f"{label} is in line {first_line} already", "give each its own name"
    if other := next((m.mark.kind for m in found if m.mark.kind is not point.kind), None):
        cause = f"'{point.name}' is a {other} here and a {point.kind} in line {first_line}"
        return cause, "call it the same on both ways"
    if point.kind in ENDS:
        remedy = "put it first or last in its way"
        return None if sides == [0, 1] else (f"the track goes on beyond {label}", remedy)
    if point.kind is PointKind.SWITCH and sides != [1, 2]:
        cause = f"{label} has {len(point.left)} leg(s) on its left, {len(point.right)} on its right"
        return cause, "let one way run through it and one more start or end there"
    if point.kind in JUNCTIONS - {PointKind.SWITCH}:
        if len(found) != 2 or sides != [2, 2]:
            return f"{label} needs exactly two ways that run through it", "name it inside both"
        qualifiers = {mention.mark.qualifier for mention in found}
        if point.kind is PointKind.SINGLE_SLIP and qualifiers != {"from", "to"}:
            remedy = f"write '{label} from' on the way that it leaves and '{label} to' on the other"
            return f"{label} does not say where its curve lies", remedy
    if point.kind not in JUNCTIONS and sum(sides) != 2:
        if point.kind is PointKind.JOINT and point.name:
            return f"{label} joins {sum(sides)} track(s)", "name it at the ends of exactly two ways"
        remedy = "begin and end each way with a switch, a line, a buffer, a joint or 'open end'"
        return "this way stops in the middle of the track", remedy
    return None


def _passages(point: Point, found: Sequence[_Mention]) -> Iterator[tuple[Step, Passage]]:
    """Each way through a point, in both directions, the straight ones first."""
    if not (point.left and point.right):
        if len(ends := point.left + point.right) == 2:
            for one, other in (ends, ends[::-1]):
                yield Step(one, bool(point.left)), Passage(Step(other, not point.left), ())
        return
    pairs = [(i, j) for i in range(len(point.left)) for j in range(len(point.right))]
    pairs.sort(key=lambda pair: pair[0] != pair[1])
    if point.kind is PointKind.CROSSING:
        pairs = pairs[:2]
    elif point.kind is PointKind.SINGLE_SLIP:
        pairs = [*pairs[:2], (0, 1) if found[0].mark.qualifier == "from" else (1, 0)]
    signs = (STRAIGHT, DIVERGING)
    for i, j in pairs:
        position: tuple[str, ...] = ()
        if point.kind is PointKind.SWITCH:
            position = (signs[i + j],)
        elif point.kind in SLIPS:
            position = (signs[i], signs[j])
        left, right = point.left[i], point.right[j]
        yield Step(left, True), Passage(Step(right, True), position)
        yield Step(right, False), Passage(Step(left, False), position)
