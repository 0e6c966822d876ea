"""What a train route holds beside and beyond itself: flank protection and the overlap."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from bahnhofsplan.core.claims import Mode, Part, Use, compatible
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.station.layout import (
    DIVERGING,
    EITHER,
    JUNCTIONS,
    RUNNING_TRACKS,
    SIGNALS,
    SLIPS,
    STRAIGHT,
    Layout,
    Point,
    Step,
    Tongues,
)
from bahnhofsplan.station.routes import RouteElement, Span
from bahnhofsplan.station.spans import CACHED_PASSAGES, span_of, straight_on

_FLANK_REACH = 400.0  # m; a switch further away than this is not called on


class _Flank(NamedTuple):
    """What guards one passage over a point."""

    switches: tuple[tuple[Resource, Mode], ...]
    signals: tuple[str, ...]


def overlap_length(speed: float) -> float:
    """The German rule, after Pachl."""
    if speed > 60:
        return 200.0
    if speed > 40:
        return 100.0
    return 50.0


def distant_distance(speed: float) -> float:
    """The standard braking distances of German lines."""
    if speed > 100:
        return 1000.0
    if speed > 60:
        return 700.0
    return 400.0


@lru_cache(maxsize=CACHED_PASSAGES)
def overlap_of(layout: Layout, last: Step, length: float) -> tuple[RouteElement, ...]:
    """The overlap behind the signal that `last` leads to. Facing tongues within it are locked."""
    if not length:
        return ()
    steps = straight_on(layout, last, length + layout.clearance)
    facing = _facing_switches(layout, steps, length)
    overlap = []
    for element in span_of(layout, steps).elements:
        if element.enter >= length:
            continue
        position: Tongues = ()
        if element.resource in facing:
            position = _facing_tongues(element.mode.position, facing[element.resource])
        overlap.append(element._replace(mode=Mode(Use.OVERLAP, position), part=Part.OVERLAP))
    return tuple(overlap)


def _facing_switches(layout: Layout, steps: list[Step], length: float) -> dict[Resource, Step]:
    """Those at which the way divides within `length`, each with the step that leads to it."""
    facing = {}
    distance = 0.0
    for step in steps:
        distance += layout.edges[step.edge].length
        if distance < length and len(layout.passages[step]) > 1:
            facing[layout.ahead(step).resource] = step
    return facing


def _facing_tongues(position: Tongues, arriving: Step) -> Tongues:
    """Of a slip's two pairs, only that on the far side faces the train."""
    if len(position) != 2:
        return position
    left, right = position
    return (EITHER, right) if arriving.rightward else (left, EITHER)


def flank_of(layout: Layout, span: Span) -> tuple[tuple[RouteElement, ...], tuple[str, ...]]:
    """The switches to hold, each as long as the junction it guards, and the guarding signals."""
    run_over = {element.resource: element for element in span.elements}
    locks: dict[tuple[Resource, Mode], RouteElement] = {}
    signals: list[str] = []
    for before, after in pairwise(span.steps):
        flank = _flank_at(layout, before, after)
        signals += flank.signals
        for resource, mode in flank.switches:
            if resource not in run_over:
                guarded = run_over[layout.ahead(before).resource]
                locks[resource, mode] = RouteElement(resource, mode, guarded.enter, guarded.clear)
    return _without_contradictions(list(locks.values())), tuple(dict.fromkeys(signals))


def _without_contradictions(locks: list[RouteElement]) -> tuple[RouteElement, ...]:
    """A switch that the route wants both ways cannot serve it; the signals behind it must."""
    wanted: dict[Resource, list[Mode]] = {}
    for lock in locks:
        wanted.setdefault(lock.resource, []).append(lock.mode)
    kept = []
    for lock in locks:
        modes = wanted[lock.resource]
        if len(modes) == 1 or all(compatible(lock.mode, mode) for mode in modes):
            kept.append(lock)
    return tuple(kept)


@lru_cache(maxsize=CACHED_PASSAGES)
def _flank_at(layout: Layout, before: Step, after: Step) -> _Flank:
    """The guards of the arms that one passage over a point leaves open."""
    switches = []
    signals = []
    for arm in layout.ahead(before).arms:
        if arm.edge in (before.edge, after.edge):
            continue
        for guard, position in _guards(layout, arm):
            if guard.kind in SIGNALS:
                signals.append(guard.name)
            else:
                switches.append((guard.resource, Mode(Use.HOLD, position)))
    return _Flank(tuple(switches), tuple(signals))


def _guards(layout: Layout, arm: Step) -> Iterator[tuple[Point, Tongues]]:
    """The nearest signals and switches that keep vehicles from coming in along `arm`."""
    open_steps = [(arm, 0.0)]
    seen = {arm}
    while open_steps:
        step, distance = open_steps.pop()
        edge = layout.edges[step.edge]
        distance += edge.length
        if distance > _FLANK_REACH or edge.usage in RUNNING_TRACKS:
            continue
        point = layout.ahead(step)
        if point.kind in SIGNALS and point.rightward != step.rightward:
            if not point.implied:
                yield point, ()
        elif point.kind in JUNCTIONS and _can_turn_away(layout, step):
            yield point, _leading_away(point, step)
        else:
            for onward in layout.steps_after(step):
                if onward not in seen:
                    seen.add(onward)
                    open_steps.append((onward, distance))


def _can_turn_away(layout: Layout, step: Step) -> bool:
    """Whether the junction ahead can send all that comes from beyond it another way."""
    beyond = layout.steps_after(step)
    return all(len(layout.passages[onward.reversed()]) > 1 for onward in beyond)


def _leading_away(point: Point, arriving: Step) -> Tongues:
    """The position that leads to the other leg than the one arrived by."""
    legs = point.left if arriving.rightward else point.right
    sign = DIVERGING if legs[0] == arriving.edge else STRAIGHT
    if point.kind not in SLIPS:
        return (sign,)
    return (sign, EITHER) if arriving.rightward else (EITHER, sign)
