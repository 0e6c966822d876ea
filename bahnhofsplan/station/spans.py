"""Turns steps through the layout into a span: its resources, speeds and named tracks."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache

from bahnhofsplan.core.claims import EXCLUSIVE, Mode, Part, Use
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.dynamics.line import Stretch
from bahnhofsplan.station.layout import JUNCTIONS, Layout, Step, Usage, backwards
from bahnhofsplan.station.routes import Route, RouteElement, Span, TrackPart

CACHED_PASSAGES = 1 << 14  # thousands of routes are made of the same few hundred passages

_Profile = tuple[float, float, float]  # speed, gradient and radius


def span_of(layout: Layout, steps: Sequence[Step]) -> Span:
    """The junctions between the steps belong to the span; the points at its two ends do not."""
    # One pass for all three lists, as a large station has many thousands of spans.
    elements: list[RouteElement] = []
    changes: list[tuple[float, _Profile]] = []
    track_parts: list[TrackPart] = []
    start = 0.0
    before = None
    for step in steps:
        if before and (junction := _junction(layout, before, step)):
            resource, mode, fouled_before, fouled_behind = junction
            enter = start - fouled_before
            elements.append(RouteElement(resource, mode, enter, start + fouled_behind))
        edge = layout.edges[step.edge]
        end = start + edge.length

        if edge.resource and elements and elements[-1].resource == edge.resource:
            elements[-1] = elements[-1]._replace(clear=end)
        elif edge.resource:
            part = Part.TRACK if edge.track else Part.ROUTE
            elements.append(RouteElement(edge.resource, EXCLUSIVE, start, end, part))

        gradient = edge.gradient if step.rightward else -edge.gradient
        profile = (edge.speed, gradient, edge.radius)
        if edge.length and (not changes or changes[-1][1] != profile):
            changes.append((start, profile))

        if edge.track:
            platform = edge.usage is Usage.PLATFORM
            track_parts.append(
                TrackPart(edge.track, edge.sector, platform, start, end, step.rightward)
            )
        before = step
        start = end
    return Span(
        start, tuple(elements), _stretches(changes, start), tuple(track_parts), tuple(steps)
    )


def _stretches(changes: list[tuple[float, _Profile]], length: float) -> tuple[Stretch, ...]:
    """Each profile holds from its position up to the next one's."""
    stretches = []
    end = length
    for start, profile in reversed(changes):
        stretches.append(Stretch(start, end, *profile))
        end = start
    return tuple(reversed(stretches))


@lru_cache(maxsize=CACHED_PASSAGES)
def _junction(
    layout: Layout, before: Step, step: Step
) -> tuple[Resource, Mode, float, float] | None:
    """The junction between two steps, how it lies, and how far it is fouled on either side."""
    point = layout.behind(step)
    if point.kind not in JUNCTIONS:
        return None
    position = next(passage.position for passage in layout.passages[before] if passage.step == step)
    fouling = layout.fouling
    return (
        point.resource,
        Mode(Use.RUN, position),
        fouling.get(before.reversed(), 0.0),
        fouling.get(step, 0.0),
    )


def length_of(layout: Layout, steps: Iterable[Step]) -> float:
    edges = layout.edges
    return sum([edges[edge].length for edge, _ in steps])


def mirrored(span: Span) -> Span:
    """The same span, run the other way. Measured clearing times do not carry over."""
    total = span.length
    elements = []
    for element in reversed(span.elements):
        enter = max(total - element.clear, 0.0)
        clear = total - element.enter
        elements.append(RouteElement(element.resource, element.mode, enter, clear, element.part))
    stretches = []
    for start, end, speed, gradient, radius in reversed(span.stretches):
        stretches.append(Stretch(total - end, total - start, speed, -gradient, radius))
    parts = []
    for track, sector, platform, start, end, rightward in reversed(span.track_parts):
        parts.append(TrackPart(track, sector, platform, total - end, total - start, not rightward))
    return Span(total, tuple(elements), tuple(stretches), tuple(parts), backwards(span.steps))


def reversed_route(route: Route) -> Route:
    """A shunting route, run against its direction. Its release point does not carry over."""
    return replace(
        route,
        start=route.end,
        end=route.start,
        origin=route.destination,
        destination=route.origin,
        span=mirrored(route.span),
        release_at=None,
        release_after=None,
    )


def straight_on(layout: Layout, step: Step, distance: float) -> list[Step]:
    """The steps after `step` along the straight legs, for at least `distance` or to an end."""
    steps: list[Step] = []
    seen = {step.edge}
    while distance > 0 and layout.passages[step]:
        step = layout.passages[step][0].step
        if step.edge in seen:
            break
        seen.add(step.edge)
        steps.append(step)
        distance -= layout.edges[step.edge].length
    return steps
