"""Joins the ways of a file into the track graph, and checks that they fit together."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import NamedTuple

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
    Tongues,
)
from bahnhofsplan.station.sections import with_sections
from bahnhofsplan.station.ways import Qualifier, Way, WayPoint, with_implied_signals


class _Mention(NamedTuple):
    """A point as one way names it, with that way's edge on either side."""

    point: WayPoint
    left: int | None
    right: int | None

    @property
    def runs_through(self) -> bool:
        return self.left is not None and self.right is not None


@dataclass(slots=True)
class _Gathered:
    """The edges of the ways so far, and the mentions of each point under its key."""

    edges: list[Edge] = field(default_factory=list)
    ways: list[tuple[int, ...]] = field(default_factory=list)
    mentions: dict[str, list[_Mention]] = field(default_factory=dict)
    key_uses: Counter[str] = field(default_factory=Counter)

    def add(self, way: Way) -> None:
        keys = [self._key(point) for point in way.points]
        indexes = []
        for stretch, left, right in zip(way.stretches, keys, keys[1:], strict=False):
            indexes.append(len(self.edges))
            geometry = (stretch.length, stretch.speed, stretch.gradient, stretch.radius)
            naming = (stretch.track, stretch.sector, stretch.usage)
            self.edges.append(Edge(left, right, *geometry, len(self.ways), *naming))
        self.ways.append(tuple(indexes))
        sides = pairwise([None, *indexes, None])
        for key, point, (before, after) in zip(keys, way.points, sides, strict=False):
            self.mentions.setdefault(key, []).append(_Mention(point, before, after))

    def _key(self, point: WayPoint) -> str:
        """Equal for all mentions of a named point; fresh for an end, or a point with no name."""
        if point.kind in SLIPS:
            return f"{PointKind.SWITCH} {point.name}"
        if point.kind in SIGNALS and not point.implied:
            return f"{PointKind.SIGNAL} {point.name}"
        if point.name and point.kind not in ENDS and not point.implied:
            return f"{point.kind} {point.name}"
        words = ("implied" if point.implied else "", point.kind, point.name, point.qualifier)
        key = " ".join(word for word in words if word)
        self.key_uses[key] += 1
        if point.name and self.key_uses[key] == 1:
            return key
        return f"{key} ({self.key_uses[key]})"


def build_layout(
    ways: Sequence[Way], clearance: float, coordinates: Mapping[str, tuple[float, float]]
) -> Layout:
    """Raises InputError with every point at which the ways do not fit together."""
    problems = Problems()
    _check_tracks(ways, problems)
    gathered = _Gathered()
    for way in ways:
        gathered.add(with_implied_signals(way))

    line_ends: Counter[tuple[str, str]] = Counter()
    points = {}
    passages: dict[Step, tuple[Passage, ...]] = {}
    for key, mentions in gathered.mentions.items():
        # The way that runs through a switch is its straight leg.
        mentions.sort(key=lambda mention: not mention.runs_through)
        points[key] = point = _point(key, mentions, line_ends)
        if fault := _fault(point, mentions):
            problems.add(mentions[-1].point.place, *fault)
            continue
        for step, passage in _passages(point, mentions):
            passages[step] = (*passages.get(step, ()), passage)
    problems.raise_if_any()

    for index in range(len(gathered.edges)):
        for rightward in (True, False):
            passages.setdefault(Step(index, rightward), ())
    edges = tuple(gathered.edges)
    layout = Layout(points, edges, tuple(gathered.ways), passages, clearance, coordinates)
    return with_sections(layout)


def _check_tracks(ways: Sequence[Way], problems: Problems) -> None:
    """A named track lies on one way only."""
    first_seen: dict[str, tuple[int, str]] = {}
    for number, way in enumerate(ways):
        for stretch in way.stretches:
            if not stretch.track:
                continue
            first_way, spot = first_seen.setdefault(stretch.track, (number, stretch.place.spot))
            if first_way != number:
                cause = f"track '{stretch.track}' already lies on the way in {spot}"
                remedy = "give this one another name, or make them one way"
                problems.add(stretch.place, cause, remedy)


def _point(key: str, mentions: Sequence[_Mention], line_ends: Counter[tuple[str, str]]) -> Point:
    first = mentions[0].point
    line_end = None
    if first.kind is PointKind.LINE:
        line_ends[first.name, first.qualifier] += 1
        line_end = LineEnd(
            first.name,
            inbound=first.qualifier != Qualifier.OUT,
            outbound=first.qualifier != Qualifier.IN,
            number=line_ends[first.name, first.qualifier],
        )
    left = tuple(mention.left for mention in mentions if mention.left is not None)
    right = tuple(mention.right for mention in mentions if mention.right is not None)
    return Point(
        key,
        first.name,
        first.kind,
        left,
        right,
        first.rightward,
        first.implied,
        line_end,
        first.place,
    )


def _fault(point: Point, mentions: Sequence[_Mention]) -> tuple[str, str] | None:
    """What is wrong with a point, as cause and remedy."""
    label = f"{point.kind} {point.name}".strip()
    sides = sorted((len(point.left), len(point.right)))
    first_spot = mentions[0].point.place.spot
    if point.kind not in JUNCTIONS | {PointKind.JOINT} and len(mentions) > 1:
        return f"{label} is in {first_spot} already", "give each its own name"
    for mention in mentions:
        if (other := mention.point.kind) is not point.kind:
            cause = f"'{point.name}' is a {other} here and a {point.kind} in {first_spot}"
            return cause, "call it the same on both ways"
    if point.kind in ENDS:
        if sides != [0, 1]:
            return f"the track goes on beyond {label}", "put it first or last in its way"
        return None
    if point.kind is PointKind.SWITCH and sides != [1, 2]:
        cause = f"{label} has {len(point.left)} leg(s) on its left, {len(point.right)} on its right"
        return cause, "let one way run through it and one more start or end there"
    if point.kind in JUNCTIONS - {PointKind.SWITCH}:
        if len(mentions) != 2 or sides != [2, 2]:
            return f"{label} needs exactly two ways that run through it", "name it inside both"
        qualifiers = {mention.point.qualifier for mention in mentions}
        if point.kind is PointKind.SINGLE_SLIP and qualifiers != {Qualifier.FROM, Qualifier.TO}:
            remedy = f"write '{label} from' on the way that it leaves and '{label} to' on the other"
            return f"{label} does not say where its curve lies", remedy
    if point.kind not in JUNCTIONS and sum(sides) != 2:
        if point.kind is PointKind.JOINT and point.name:
            return f"{label} joins {sum(sides)} track(s)", "name it at the ends of exactly two ways"
        remedy = "begin and end each way with a switch, a line, a buffer, a joint or 'open end'"
        return "this way stops in the middle of the track", remedy
    return None


def _passages(point: Point, mentions: Sequence[_Mention]) -> Iterator[tuple[Step, Passage]]:
    """Each way through a point, in both directions, the straight ones first."""
    if not (point.left and point.right):
        # A joint at which two ways both end, or both begin, turns the direction round.
        edges = point.left + point.right
        if len(edges) == 2:
            arrives_rightward = bool(point.left)
            for one, other in (edges, edges[::-1]):
                yield Step(one, arrives_rightward), Passage(Step(other, not arrives_rightward), ())
        return
    for left_leg, right_leg in _connected_legs(point, mentions[0].point.qualifier):
        position = _tongues(point, left_leg, right_leg)
        left = point.left[left_leg]
        right = point.right[right_leg]
        yield Step(left, True), Passage(Step(right, True), position)
        yield Step(right, False), Passage(Step(left, False), position)


def _connected_legs(point: Point, qualifier: str) -> list[tuple[int, int]]:
    """Which leg on the left leads to which on the right; those of one way have equal numbers."""
    straight = [(0, 0), (1, 1)]
    if point.kind is PointKind.CROSSING:
        return straight
    if point.kind is PointKind.SINGLE_SLIP:
        curve = (0, 1) if qualifier == Qualifier.FROM else (1, 0)
        return [*straight, curve]
    if point.kind is PointKind.DOUBLE_SLIP:
        return [*straight, (0, 1), (1, 0)]
    return list(product(range(len(point.left)), range(len(point.right))))


def _tongues(point: Point, left_leg: int, right_leg: int) -> Tongues:
    signs = (STRAIGHT, DIVERGING)
    if point.kind is PointKind.SWITCH:
        return (signs[max(left_leg, right_leg)],)
    if point.kind in SLIPS:
        return (signs[left_leg], signs[right_leg])
    return ()
