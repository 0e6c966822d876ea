"""What differs between two stations, found from the stations themselves."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from bahnhofsplan.core.clock import SECOND
from bahnhofsplan.core.text import natural
from bahnhofsplan.station.exclusions import excluding, exclusions, measured_paths
from bahnhofsplan.station.layout import ENDS, Layout, Point, PointKind
from bahnhofsplan.station.station import Closure, Station

Pair = tuple[str, str]
_STATION_TIMES = ("turn_time", "provision_time", "removal_time")


class Altered(NamedTuple):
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
    is_alike = bool(base.routes) and base.routes == variant.routes
    (before, old), (after, new) = (
        ({}, set[Pair]()) if is_alike else _routes_and_exclusions(own) for own in (base, variant)
    )
    common = {_relation(base, n) for n in before} & {_relation(variant, n) for n in after}
    gained, lost = (
        tuple(
            sorted((p for p in pairs if common.issuperset(p)), key=lambda p: natural(" ".join(p)))
        )
        for pairs in (new - old, old - new)
    )
    return Differences(
        _only_in(variant, base),
        _only_in(base, variant),
        dict(_moved(base.layout, variant.layout)),
        tuple(_altered(base, variant)),
        closures_only_in(variant, base),
        closures_only_in(base, variant),
        tuple(name for name in after if name not in before),
        tuple(name for name in before if name not in after),
        gained,
        lost,
    )


@lru_cache(maxsize=2)  # the base is asked for with every variant
def _routes_and_exclusions(station: Station) -> tuple[dict[str, None], set[Pair]]:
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


def _always_exclusive(station: Station, excluded: Mapping[str, set[str]]) -> set[Pair]:
    """The pairs of movements that exclude each other whichever way each takes."""
    relations = {name: _relation(station, name) for name in excluded}
    ways = Counter(relations.values())
    pairs = Counter(
        (relations[one], relations[other]) for one, others in excluded.items() for other in others
    )
    return {(a, b) for (a, b), count in pairs.items() if a < b and count == ways[a] * ways[b]}


def closures_only_in(one: Station, other: Station) -> tuple[Closure, ...]:
    known = {(own.name, own.start, own.end, own.days) for own in other.closures}
    return tuple(c for c in one.closures if (c.name, c.start, c.end, c.days) not in known)


def _positions(layout: Layout, way: tuple[int, ...]) -> dict[str, float]:
    """Of the points with a name of their own, from the way's left end."""
    keys = [layout.edges[way[0]].left, *(layout.edges[edge].right for edge in way)]
    positions = accumulate((layout.edges[edge].length for edge in way), initial=0.0)
    points = ((layout.points[key], at) for key, at in zip(keys, positions, strict=True))
    return {
        point.key: at
        for point, at in points
        if not point.implied
        and point.kind is not PointKind.JOINT
        and (point.line_end or point.kind not in ENDS)
        and point.name
    }


def _counterparts(
    one: Layout, other: Layout
) -> Iterator[tuple[int, dict[str, float], dict[str, float]]]:
    """Each way of the one, with the positions along it and along its like in the other."""
    theirs = [_positions(other, way) for way in other.ways]
    for number, way in enumerate(one.ways):
        own = _positions(one, way)
        like = max(theirs, key=lambda p: (len(own.keys() & p.keys()), -len(p)))
        shared = len(own.keys() & like.keys())
        is_same = shared > 1 or (shared == len(own) == len(like))
        yield number, own, like if is_same else {}


def _only_in(one: Station, other: Station) -> LayoutPart:
    tracks = tuple(name for name in one.tracks if name not in other.tracks)
    if not (one.layout and other.layout):
        return LayoutPart(tracks=tracks)
    points: dict[str, None] = {}
    edges = [edge for name in tracks for edge in one.tracks[name].edges]
    for number, own, like in _counterparts(one.layout, other.layout):
        points.update((key, None) for key in own if key not in other.layout.points)
        edges += one.layout.ways[number] if own and not like else ()
    in_order = tuple(one.layout.points[key] for key in sorted(points, key=natural))
    return LayoutPart(in_order, tuple(sorted(set(edges))), tracks)


def _moved(base: Layout | None, variant: Layout | None) -> Iterator[tuple[Point, float]]:
    """Points that have moved against both their neighbours, which a longer track does not do."""
    if base is None or variant is None:
        return
    for _, own, like in _counterparts(variant, base):
        shifts = {key: round(at - like[key], 1) for key, at in own.items() if key in like}
        usual = max(
            Counter(shifts.values()).items(), key=lambda c: (c[1], not c[0]), default=(0, 0)
        )
        settled = [n for n, shift in enumerate(shifts.values()) if shift == usual[0]]
        for index, (key, shift) in enumerate(shifts.items()):
            if shift != usual[0] and settled[0] < index < settled[-1]:
                yield variant.points[key], round(shift - usual[0], 1)


def _altered(base: Station, variant: Station) -> Iterator[Altered]:
    before, after = _facts(base), _facts(variant)
    changed = (key for key in after if before.get(key, after[key]) != after[key])
    found = [Altered(*key, before[key], after[key]) for key in changed]
    boxes = {own[2:] for own in found if own.kind == "interlocking"}
    if boxes:  # another interlocking has other time elements throughout
        found = [own for own in found if own.kind != "time" or own.name in _STATION_TIMES]
    if len(boxes) == 1 and sum(own.kind == "interlocking" for own in found) == len(variant.boxes):
        yield Altered("interlocking", "", *boxes.pop())
        found = [own for own in found if own.kind != "interlocking"]
    yield from found
    for name, spec in variant.processes.items():
        if name in base.processes and replace(base.processes[name], place=spec.place) != spec:
            yield Altered("process", name, "", "")


def _facts(station: Station) -> dict[Pair, str]:
    facts = {("interlocking", name): str(box.interlocking) for name, box in station.boxes.items()}
    for name in _STATION_TIMES:
        facts["time", name] = f"{getattr(station, name) / SECOND:g}"
    for box in station.boxes.values():
        for name, element in box.elements.items():
            label = f"{name} ({box.name})" if len(station.boxes) > 1 else name
            facts["time", label] = " / ".join(f"{own:g}" for own in element.seconds)
    for name, track in station.tracks.items():
        facts["track_length", name] = f"{track.length or 0:g}"
        facts["platform_length", name] = f"{track.platform or 0:g}"
    for name, line in station.lines.items():
        facts["blocks", name] = " + ".join(f"{length:g}" for length in line.blocks)
    for name, route in station.routes.items():
        speeds = (stretch.speed for stretch in route.span.stretches)
        facts["speed", name] = f"{min(speeds, default=0):g}"
    return facts
