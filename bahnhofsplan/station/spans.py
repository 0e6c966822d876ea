"""Turns steps through the layout into a span: its resources, speeds and named tracks."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from bahnhofsplan.core.claims import EXCLUSIVE, Mode, Part, Use
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.dynamics.line import Stretch
from bahnhofsplan.station.layout import JUNCTIONS, Layout, Step, Usage, backwards
from bahnhofsplan.station.routes import RouteElement, Span, TrackPart


def span_of(layout: Layout, steps: Sequence[Step]) -> Span:
    """The junctions between the steps belong to the span; the points at its two ends do not."""
    elements: list[RouteElement] = []
    changes: list[tuple[float, tuple[float, float, float]]] = []
    marks: list[TrackPart] = []
    position = 0.0
    before = None
    for step in steps:
        if before and (junction := _junction(layout, before, step)):
            key, mode, fouled, clear = junction
            elements.append(RouteElement(key, mode, position - fouled, position + clear))
        before, edge = step, layout.edges[step[0]]
        end = position + edge.length
        if edge.resource and elements and elements[-1][0] == edge.resource:
            elements[-1] = elements[-1]._replace(clear=end)
        elif edge.resource:
            part = Part.TRACK if edge.track else Part.ROUTE
            elements.append(RouteElement(edge.resource, EXCLUSIVE, position, end, part))
        own = (edge.speed, edge.gradient if step[1] else -edge.gradient, edge.radius)
        if edge.length and (not changes or changes[-1][1] != own):
            changes.append((position, own))
        if edge.track:
            platform = edge.usage is Usage.PLATFORM
            marks.append(TrackPart(edge.track, edge.sector, platform, position, end, step[1]))
        position = end
    ends = [start for start, _ in changes[1:]] + [position]
    stretches = [
        Stretch(start, end, *own) for (start, own), end in zip(changes, ends, strict=False)
    ]
    return Span(position, tuple(elements), tuple(stretches), tuple(marks), tuple(steps))


@lru_cache(maxsize=1 << 14)
def _junction(
    layout: Layout, before: Step, step: Step
) -> tuple[Resource, Mode, float, float] | None:
    """The junction between two steps, how it lies, and how far it is fouled on either side."""
    point = layout.behind(step)
    if point.kind not in JUNCTIONS:
        return None
    lie = next(passage.position for passage in layout.passages[before] if passage.step == step)
    fouling = layout.fouling
    return (
        point.resource,
        Mode(Use.RUN, lie),
        fouling.get(before.reversed(), 0.0),
        fouling.get(step, 0.0),
    )


def length_of(layout: Layout, steps: Iterable[Step]) -> float:
    edges = layout.edges
    return sum([edges[edge].length for edge, _ in steps])


def mirrored(span: Span) -> Span:
    """The same span, run the other way. Measured clearing times do not carry over."""
    total = span.length
    return Span(
        total,
        tuple(
            RouteElement(e.resource, e.mode, max(total - e.clear, 0.0), total - e.enter, e.part)
            for e in reversed(span.elements)
        ),
        tuple(
            Stretch(total - s.end, total - s.start, s.speed, -s.gradient, s.radius)
            for s in reversed(span.stretches)
        ),
        tuple(
            mark._replace(
                start=total - mark.end, end=total - mark.start, rightward=not mark.rightward
            )
            for mark in reversed(span.track_parts)
        ),
        backwards(span.steps),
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
