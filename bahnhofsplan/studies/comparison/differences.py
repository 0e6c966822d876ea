"""What differs between two stations, found from the stations themselves."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

from bahnhofsplan.core.clock import SECOND
from bahnhofsplan.core.text import natural
from bahnhofsplan.station.exclusions import excluding, exclusions, measured_paths
from bahnhofsplan.station.layout import ENDS, Layout, Point, PointKind
from bahnhofsplan.station.station import Closure, Station

Pair = tuple[str, str]
_STATION_TIMES = ("turn_time", "provision_time", "removal_time")


class Altered(NamedTuple):
    """Something that both stations have, with its value in each."""

    kind: str  # interlocking, track_length, platform_length, blocks, speed, time or process
    name: str
    before: str
    after: str


class LayoutPart(NamedTuple):
    """What one layout has and the other lacks."""

    points: tuple[Point, ...] = ()
    edges: tuple[int, ...] = ()
    tracks: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Differences:
    """How a variant differs from the base."""

    added: LayoutPart  # of the variant's layout
    removed: LayoutPart  # of the base's
    moved: Mapping[Point, float]  # m to the right
    altered: tuple[Altered, ...]
    closed: tuple[Closure, ...]
    reopened: tuple[Closure, ...]
    routes_added: tuple[str, ...]
    routes_removed: tuple[str, ...]
    # Among the movements that both can make: pairs that can no longer, or can now, be made at once.
    exclusions_gained: tuple[Pair, ...]
    exclusions_lost: tuple[Pair, ...]


def differences(base: Station, variant: Station) -> Differences:
    """All that differs between two stations, whatever their files look like."""
    old_routes: Collection[str] = ()
    new_routes: Collection[str] = ()
    gained: tuple[Pair, ...] = ()
    lost: tuple[Pair, ...] = ()
    if not base.routes or base.routes != variant.routes:
        old_routes, old_pairs = _routes_and_exclusions(base)
        new_routes, new_pairs = _routes_and_exclusions(variant)
        common = _relations(base, old_routes) & _relations(variant, new_routes)
        gained = _pairs_among(common, new_pairs - old_pairs)
        lost = _pairs_among(common, old_pairs - new_pairs)
    return Differences(
        added=_only_in(variant, base),
        removed=_only_in(base, variant),
        moved=dict(_moved(base.layout, variant.layout)),
        altered=(*_altered_facts(base, variant), *_altered_processes(base, variant)),
        closed=closures_only_in(variant, base),
        reopened=closures_only_in(base, variant),
        routes_added=tuple(name for name in new_routes if name not in old_routes),
        routes_removed=tuple(name for name in old_routes if name not in new_routes),
        exclusions_gained=gained,
        exclusions_lost=lost,
    )


def _pairs_among(relations: set[str], pairs: set[Pair]) -> tuple[Pair, ...]:
    among = [pair for pair in pairs if relations.issuperset(pair)]
    return tuple(sorted(among, key=lambda pair: natural(" ".join(pair))))


@lru_cache(maxsize=2)  # the base is asked for with every variant
def _routes_and_exclusions(station: Station) -> tuple[Collection[str], set[Pair]]:
    excluded = _excluded(station)
    return dict.fromkeys(excluded), _always_exclusive(station, excluded)


def _excluded(station: Station) -> Mapping[str, set[str]]:
    """By route; with measured blocking times alone, by path."""
    if station.routes:
        return {name: set(others) for name, others in exclusions(station.routes).items()}
    return excluding(measured_paths(station.processes.values()))


def _relation(station: Station, name: str) -> str:
    """A-N2 and A-N2/2 are two ways of making one movement."""
    route = station.routes.get(name)
    stem = f"{route.start}-{route.end}" if route else name
    return stem if name.startswith(f"{stem}/") else name


def _relations(station: Station, routes: Collection[str]) -> set[str]:
    return {_relation(station, name) for name in routes}


def _always_exclusive(station: Station, excluded: Mapping[str, set[str]]) -> set[Pair]:
    """The pairs of movements that exclude each other whichever way each takes."""
    relation_of = {name: _relation(station, name) for name in excluded}
    ways = Counter(relation_of.values())
    excluded_ways: Counter[Pair] = Counter()
    for route, others in excluded.items():
        excluded_ways.update((relation_of[route], relation_of[other]) for other in others)
    always = set()
    for (one, other), count in excluded_ways.items():
        if one < other and count == ways[one] * ways[other]:
            always.add((one, other))
    return always


def closures_only_in(one: Station, other: Station) -> tuple[Closure, ...]:
    """Those that the other does not have for the same place, hours and days."""
    what_and_when = attrgetter("name", "start", "end", "days")
    known = set(map(what_and_when, other.closures))
    return tuple(closure for closure in one.closures if what_and_when(closure) not in known)


def _positions(layout: Layout, way: tuple[int, ...]) -> dict[str, float]:
    """Of the points with a name of their own, from the way's left end."""
    along = [(layout.edges[way[0]].left, 0.0)]
    position = 0.0
    for index in way:
        position += layout.edges[index].length
        along.append((layout.edges[index].right, position))
    return {key: position for key, position in along if _has_own_name(layout.points[key])}


def _has_own_name(point: Point) -> bool:
    if point.implied or point.kind is PointKind.JOINT or not point.name:
        return False
    return bool(point.line_end) or point.kind not in ENDS


def _counterparts(
    one: Layout, other: Layout
) -> Iterator[tuple[tuple[int, ...], dict[str, float], dict[str, float]]]:
    """Each way of the one, with the positions along it and along its like in the other, if any."""
    other_ways = [_positions(other, way) for way in other.ways]
    for way in one.ways:
        positions = _positions(one, way)
        yield way, positions, _most_alike(positions, other_ways)


def _most_alike(positions: dict[str, float], ways: list[dict[str, float]]) -> dict[str, float]:
    """The way that shares most points, or then the shortest; empty if that is too few."""
    best = max(ways, key=lambda way: (len(positions.keys() & way.keys()), -len(way)))
    shared = len(positions.keys() & best.keys())
    is_same = shared > 1 or shared == len(positions) == len(best)
    return best if is_same else {}


def _only_in(one: Station, other: Station) -> LayoutPart:
    tracks = tuple(name for name in one.tracks if name not in other.tracks)
    if not (one.layout and other.layout):
        return LayoutPart(tracks=tracks)
    edges: set[int] = set()
    for name in tracks:
        edges.update(one.tracks[name].edges)
    points: dict[str, Point] = {}
    for way, positions, counterpart in _counterparts(one.layout, other.layout):
        for key in positions:
            if key not in other.layout.points:
                points[key] = one.layout.points[key]
        if positions and not counterpart:
            edges.update(way)
    in_order = tuple(points[key] for key in sorted(points, key=natural))
    return LayoutPart(in_order, tuple(sorted(edges)), tracks)


def _moved(base: Layout | None, variant: Layout | None) -> Iterator[tuple[Point, float]]:
    """Points that have moved against both their neighbours, which a longer track does not do."""
    if base is None or variant is None:
        return
    for _, positions, old_positions in _counterparts(variant, base):
        shifts = {}
        for key, position in positions.items():
            if key in old_positions:
                shifts[key] = round(position - old_positions[key], 1)
        if not shifts:
            continue
        usual = _commonest(shifts.values())
        unmoved = [index for index, shift in enumerate(shifts.values()) if shift == usual]
        for index, (key, shift) in enumerate(shifts.items()):
            if shift != usual and unmoved[0] < index < unmoved[-1]:
                yield variant.points[key], round(shift - usual, 1)


def _commonest(shifts: Iterable[float]) -> float:
    """Of those that are equally common, 0."""
    counts = Counter(shifts)
    return max(counts, key=lambda shift: (counts[shift], shift == 0))


def _altered_facts(base: Station, variant: Station) -> list[Altered]:
    old_facts = _facts(base)
    boxes, others = [], []
    for (kind, name), new in _facts(variant).items():
        old = old_facts.get((kind, name), new)
        if old == new:
            continue
        if kind == "interlocking":
            boxes.append(Altered(kind, name, old, new))
        else:
            others.append(Altered(kind, name, old, new))
    if boxes:  # another interlocking has other time elements throughout
        others = [fact for fact in others if fact.kind != "time" or fact.name in _STATION_TIMES]
    are_alike = len({(box.before, box.after) for box in boxes}) == 1
    if are_alike and len(boxes) == len(variant.boxes):
        boxes = [boxes[0]._replace(name="")]  # one line for the whole station
    return boxes + others


def _altered_processes(base: Station, variant: Station) -> Iterator[Altered]:
    for name, spec in variant.processes.items():
        if name in base.processes and replace(base.processes[name], place=spec.place) != spec:
            yield Altered("process", name, "", "")


def _facts(station: Station) -> dict[Pair, str]:
    """The values that are compared, as text, by kind and name."""
    facts = {("interlocking", name): str(box.interlocking) for name, box in station.boxes.items()}
    for name in _STATION_TIMES:
        facts["time", name] = f"{getattr(station, name) / SECOND:g}"
    for box in station.boxes.values():
        for name, element in box.elements.items():
            label = f"{name} ({box.name})" if len(station.boxes) > 1 else name
            facts["time", label] = " / ".join(f"{seconds:g}" for seconds in element.seconds)
    for name, track in station.tracks.items():
        facts["track_length", name] = f"{track.length or 0:g}"
        facts["platform_length", name] = f"{track.platform or 0:g}"
    for name, line in station.lines.items():
        facts["blocks", name] = " + ".join(f"{length:g}" for length in line.blocks)
    for name, route in station.routes.items():
        speeds = (stretch.speed for stretch in route.span.stretches)
        facts["speed", name] = f"{min(speeds, default=0):g}"
    return facts
