"""Turning, joining and cutting edges with all that lies on them."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from bahnhofsplan.importers.network.track_network import EdgeBerth, Port, TrackEdge, Zone

_Span = TypeVar("_Span", Zone, EdgeBerth)


def _moved(spans: Sequence[_Span], move: Callable[[float], float]) -> list[_Span]:
    ends = [sorted((move(span.start), move(span.end))) for span in spans]
    return [
        span._replace(start=start, end=end)
        for span, (start, end) in zip(spans, ends, strict=True)
        if end > start
    ]


def _mapped(edge: TrackEdge, move: Callable[[float], float]) -> TrackEdge:
    return replace(
        edge,
        signals=[replace(signal, at=move(signal.at)) for signal in edge.signals],
        speeds=_moved(edge.speeds, move),
        gradients=_moved(edge.gradients, move),
        radii=_moved(edge.radii, move),
        berths=_moved(edge.berths, move),
    )


def turned(edge: TrackEdge) -> TrackEdge:
    result = _mapped(edge, lambda at: edge.length - at)
    result.start, result.end = edge.end, edge.start
    result.gradients = [zone._replace(value=-zone.value) for zone in result.gradients]
    for signal in result.signals:
        signal.forward = not signal.forward
    return result


def extend(edge: TrackEdge, following: TrackEdge) -> None:
    shifted = _mapped(following, lambda at: at + edge.length)
    edge.signals += shifted.signals
    edge.speeds += shifted.speeds
    edge.gradients += shifted.gradients
    edge.radii += shifted.radii
    edge.berths += shifted.berths
    edge.length += following.length
    edge.end = following.end


def part(
    edge: TrackEdge, key: str, start: tuple[float, Port], end: tuple[float, Port]
) -> TrackEdge:
    """A stretch of an edge. A signal on a cut stays on the side from which trains approach it."""
    low, high = start[0], end[0]
    first, last = start[1] == edge.start and low == 0, end[1] == edge.end and high == edge.length
    kept = [
        signal
        for signal in edge.signals
        if (low < signal.at or (low == signal.at and (first or not signal.forward)))
        and (signal.at < high or (signal.at == high and (last or signal.forward)))
    ]
    result = _mapped(replace(edge, signals=kept), lambda at: min(max(at, low), high) - low)
    return replace(result, id=key, start=start[1], end=end[1], length=high - low)
