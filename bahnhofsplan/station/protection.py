"""What a train route holds beside and beyond itself: flank protection and the overlap."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate, pairwise

from bahnhofsplan.core.claims import Mode, Part, Use, compatible
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.station.layout import (
    DIVERGING,
    JUNCTIONS,
    SIGNALS,
    SLIPS,
    STRAIGHT,
    Layout,
    Point,
    Step,
    Usage,
)
from bahnhofsplan.station.routes import RouteElement, Span
from bahnhofsplan.station.spans import span_of, straight_on

_FLANK_REACH = 400.0  # m; a switch further away than this is not called on
_CACHED = 1 << 14  # thousands of routes are made of the same few hundred passages


def overlap_length(speed: float) -> float:
    """The German rule, after Pachl."""
    return 200.0 if speed > 60 else 100.0 if speed > 40 else 50.0


def distant_distance(speed: float) -> float:
    """The standard braking distances of German lines."""
    return 1000.0 if speed > 100 else 700.0 if speed > 60 else 400.0


@lru_cache(maxsize=_CACHED)
def overlap_of(layout: Layout, last: Step, length: float) -> tuple[RouteElement, ...]:
    """The overlap behind the signal that `last` leads to. Facing tongues within it are locked."""
    steps = straight_on(layout, last, length + layout.clearance) if length else []
    reached = accumulate(layout.edges[step.edge].length for step in steps)
    facing = {
        layout.ahead(step).key: step.rightward
        for step, distance in zip(steps, reached, strict=True)
        if distance < length and len(layout.passages[step]) > 1
    }
    overlap = []
    for element in span_of(layout, steps).elements:
        if element.enter >= length:
            continue
        position = element.mode.position if element.resource in facing else ()
        if len(position) == 2:
            position = ("", position[1]) if facing[element.resource] else (position[0], "")
        overlap.append(element._replace(mode=Mode(Use.OVERLAP, position), part=Part.OVERLAP))
    return tuple(overlap)


def flank_of(layout: Layout, span: Span) -> tuple[tuple[RouteElement, ...], tuple[str, ...]]:
    """The switches to hold, each as long as the junction it guards, and the guarding signals."""
    own = {element.resource: element for element in span.elements}
    held: dict[tuple[Resource, Mode], RouteElement] = {}
    signals: dict[str, None] = {}
    for before, after in pairwise(span.steps):
        switches, guarding = _flank_at(layout, before, after)
        signals.update(guarding)
        for resource, mode in switches:
            if resource not in own:
                junction = own[layout.ahead(before).resource]
                held[resource, mode] = RouteElement(resource, mode, junction.enter, junction.clear)
    # A switch that the route wants both ways cannot serve it; the signals behind it must.
    modes: dict[str, list[Mode]] = {}
    for resource, mode in held:
        modes.setdefault(resource, []).append(mode)
    locks = tuple(
        lock
        for (resource, own_mode), lock in held.items()
        if len(modes[resource]) == 1 or all(compatible(own_mode, mode) for mode in modes[resource])
    )
    return locks, tuple(signals)


@lru_cache(maxsize=_CACHED)
def _flank_at(
    layout: Layout, before: Step, after: Step
) -> tuple[tuple[tuple[Resource, Mode], ...], dict[str, None]]:
    """The guards of the arms that one passage over a point leaves open."""
    point = layout.ahead(before)
    arms = [Step(edge, False) for edge in point.left] + [Step(edge, True) for edge in point.right]
    open_arms = (arm for arm in arms if arm.edge not in (before.edge, after.edge))
    guards = [guard for arm in open_arms for guard in _guards(layout, arm)]
    return (
        tuple(
            (g.resource, Mode(Use.HOLD, position))
            for g, position in guards
            if g.kind not in SIGNALS
        ),
        dict.fromkeys(guard.name for guard, _ in guards if guard.kind in SIGNALS),
    )


def _guards(layout: Layout, arm: Step) -> Iterator[tuple[Point, tuple[str, ...]]]:
    """The nearest signals and switches that keep vehicles from coming in along `arm`."""
    open_steps = [(arm, 0.0)]
    seen = {arm}
    while open_steps:
        step, distance = open_steps.pop()
        edge, point = layout.edges[step.edge], layout.ahead(step)
        distance += edge.length
        if distance > _FLANK_REACH or edge.usage in (Usage.PLATFORM, Usage.TRACK):
            continue
        onward = [passage.step for passage in layout.passages[step]]
        if point.kind in SIGNALS and point.rightward != step.rightward:
            if not point.implied:
                yield point, ()
        elif point.kind in JUNCTIONS and all(
            len(layout.passages[s.reversed()]) > 1 for s in onward
        ):
            yield point, _leading_away(point, step)
        else:
            open_steps.extend((s, distance) for s in onward if s not in seen)
            seen.update(onward)


def _leading_away(point: Point, arriving: Step) -> tuple[str, ...]:
    side = point.left if arriving.rightward else point.right
    sign = DIVERGING if side[0] == arriving.edge else STRAIGHT
    if point.kind not in SLIPS:
        return (sign,)
    return (sign, "") if arriving.rightward else ("", sign)
