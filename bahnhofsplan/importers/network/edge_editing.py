"""Turning, joining and cutting edges with all that lies on them. The result has no course."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from bahnhofsplan.importers.network.track_network import (
    EdgeBerth,
    PlatformEdge,
    Port,
    TrackEdge,
    TrackLabel,
    Zone,
)

_Span = TypeVar("_Span", Zone, TrackLabel, PlatformEdge, EdgeBerth)


def _moved_spans(spans: Sequence[_Span], move: Callable[[float], float]) -> list[_Span]:
    moved = []
    for span in spans:
        start, end = sorted((move(span.start), move(span.end)))
        if end > start:
            moved.append(span._replace(start=start, end=end))
    return moved


def _moved(edge: TrackEdge, move: Callable[[float], float]) -> TrackEdge:
    return replace(
        edge,
        signals=[replace(signal, at=move(signal.at)) for signal in edge.signals],
        speeds=_moved_spans(edge.speeds, move),
        gradients=_moved_spans(edge.gradients, move),
        radii=_moved_spans(edge.radii, move),
        labels=_moved_spans(edge.labels, move),
        platforms=_moved_spans(edge.platforms, move),
        berths=_moved_spans(edge.berths, move),
        guessed_berths=_moved_spans(edge.guessed_berths, move),
        course=None,
    )


def turned(edge: TrackEdge) -> TrackEdge:
    """The same edge from its other end."""
    result = _moved(edge, lambda at: edge.length - at)
    result.start, result.end = edge.end, edge.start
    result.gradients = [zone._replace(value=-zone.value) for zone in result.gradients]
    result.labels = [_turned_label(label) for label in result.labels]
    for signal in result.signals:
        signal.forward = not signal.forward
    return result


def _turned_label(label: TrackLabel) -> TrackLabel:
    usual = None if label.usually_forward is None else not label.usually_forward
    return label._replace(
        usually_forward=usual,
        termini_ahead=label.termini_behind,
        termini_behind=label.termini_ahead,
    )


def extend(edge: TrackEdge, following: TrackEdge) -> None:
    """Appends `following` to the end of `edge`."""
    shifted = _moved(following, lambda at: at + edge.length)
    edge.signals += shifted.signals
    edge.speeds += shifted.speeds
    edge.gradients += shifted.gradients
    edge.radii += shifted.radii
    edge.labels += shifted.labels
    edge.platforms += shifted.platforms
    edge.berths += shifted.berths
    edge.length += following.length
    edge.end = following.end
    edge.course = None


def part(
    edge: TrackEdge, key: str, start: tuple[float, Port], end: tuple[float, Port]
) -> TrackEdge:
    """A stretch of an edge. A signal on a cut stays on the side from which trains approach it."""
    low, first_port = start
    high, last_port = end
    is_cut_at_start = start != (0, edge.start)
    is_cut_at_end = end != (edge.length, edge.end)
    kept = []
    for signal in edge.signals:
        is_before = signal.at < low or (signal.at == low and is_cut_at_start and signal.forward)
        is_after = signal.at > high or (signal.at == high and is_cut_at_end and not signal.forward)
        if not is_before and not is_after:
            kept.append(signal)
    result = _moved(replace(edge, signals=kept), lambda at: min(max(at, low), high) - low)
    return replace(result, id=key, start=first_port, end=last_port, length=high - low)
