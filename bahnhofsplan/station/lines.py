"""The resources of the open line."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from bahnhofsplan.core.resources import Resource
from bahnhofsplan.station.layout import LineEnd
from bahnhofsplan.station.station import Line


def blocks(end: LineEnd, lengths: Sequence[float]) -> Iterator[tuple[Resource, float, float]]:
    """Each block's resource, and its near and far end in metres from the layout's end."""
    near = 0.0
    for number, far in enumerate(accumulate(lengths), 1):
        yield end.resource if number == 1 else _part_of(end, f"block {number}"), near, far
        near = far


def direction_resource(end: LineEnd, line: Line) -> Resource | None:
    """On a single track of several blocks, no train may come the other way in any of them."""
    several = max(len(line.blocks), len(line.inbound_blocks)) > 1
    return _part_of(end, "direction") if several and end.inbound and end.outbound else None


def _part_of(end: LineEnd, part: str) -> Resource:
    return Resource(end.resource.kind, f"{end.resource.name} {part}")


def line_resources(end: LineEnd, line: Line) -> Iterator[Resource]:
    longest = max(line.blocks, line.inbound_blocks, key=len)
    yield from (resource for resource, _, _ in blocks(end, longest))
    yield from filter(None, (direction_resource(end, line),))
