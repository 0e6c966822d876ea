"""Where a rake stands, and the ways that lead on from there."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import inf
from typing import NamedTuple

from bahnhofsplan.processes.shunting_process import TOLERANCE, Leg
from bahnhofsplan.station.layout import JUNCTIONS, Layout, PointKind, Step, backwards
from bahnhofsplan.station.spans import straight_on
from bahnhofsplan.station.station import Track

REVERSAL_COST = 45.0  # s, to rank ways: braking, the halt, the order and starting again
_BUFFER_REACH = 50.0  # m of unnamed track between a siding and its buffer stop


@dataclass(frozen=True, slots=True)
class Position:
    """Where a rake stands and which way it faces.

    On a named track, `steps` are all of it; elsewhere they are those around the rake.
    """

    track: str
    rightward: bool  # the way that the head faces
    extent: float  # the length of the steps
    head: float  # from their beginning
    steps: tuple[Step, ...] = ()
    floating: bool = False  # nobody has said where on the track it stands
    label: str = ""  # what to call a spot off the named tracks

    @staticmethod
    def on(track: Track, rightward: bool, head: float | None = None) -> "Position":
        """By default, at the end of the track."""
        if head is None:
            head = track.extent
        return Position(track.name, rightward, track.extent, head, track.steps(rightward))

    @staticmethod
    def along(layout: Layout, leg: Leg, head: float, length: float, label: str) -> "Position":
        """Of a rake whose head has come to `head` on a leg."""
        margin = layout.clearance
        steps, begin, extent = steps_between(
            layout, leg.route.span.steps, head - length - margin, head + margin
        )
        return Position("", steps[-1].rightward, extent, head - begin, steps, label=label)

    @property
    def name(self) -> str:
        return self.track or self.label

    def under(self, layout: Layout) -> tuple[Step, ...]:
        """The steps up to the head."""
        return steps_up_to(layout, self.steps, self.head)

    def turned(self, length: float) -> "Position":
        """The same rake, with its other end as the head."""
        return replace(
            self,
            rightward=not self.rightward,
            head=self.extent - self.head + length,
            steps=backwards(self.steps),
        )


class Goal(NamedTuple):
    """A track, or with `crest` the step at whose end the head is to stand."""

    name: str
    crest: Step | None = None


@dataclass(frozen=True, slots=True)
class RakeWay:
    """Legs whose last one runs to the goal's far end; the job decides where it stops."""

    legs: tuple[Leg, ...]
    rightward: bool  # on arrival
    room: float  # from where it enters the goal to the far end
    detour: float = 0.0  # seconds that it counts as longer, for using running tracks


class Excerpt(NamedTuple):
    """Some steps out of a longer way."""

    steps: tuple[Step, ...]
    start: float  # from the beginning of that way
    length: float


def steps_between(layout: Layout, steps: Sequence[Step], low: float, high: float) -> Excerpt:
    """The steps that lie between two positions, wholly or in part."""
    kept: list[Step] = []
    position = begin = extent = 0.0
    for step in steps:
        length = layout.edges[step.edge].length
        if position > high - TOLERANCE and kept:
            break
        if kept or position + length > low + TOLERANCE:
            if not kept:
                begin = position
            kept.append(step)
            extent += length
        position += length
    return Excerpt(tuple(kept), begin, extent)


def steps_up_to(layout: Layout, steps: Sequence[Step], position: float) -> tuple[Step, ...]:
    return steps_between(layout, steps, -inf, position).steps


def ends_at_buffer(layout: Layout | None, track: Track, rightward: bool) -> bool:
    if layout is None or not track.edges:
        return False
    last = track.last_step(rightward)
    for step in (last, *straight_on(layout, last, _BUFFER_REACH)):
        kind = layout.ahead(step).kind
        if kind is PointKind.BUFFER:
            return True
        if kind in JUNCTIONS:
            return False
    return False
