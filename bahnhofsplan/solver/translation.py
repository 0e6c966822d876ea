"""The plan's processes, stays and lines in the solver's terms."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations

from bahnhofsplan.core.claims import Mode, Part
from bahnhofsplan.core.links import Link
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.plan.assembly import Role
from bahnhofsplan.plan.movements import Working
from bahnhofsplan.plan.programmes import Programme
from bahnhofsplan.processes.process import Process
from bahnhofsplan.solver.problem import (
    Alternative,
    Moment,
    Option,
    Piece,
    Shape,
    Task,
    whole_seconds,
)


class Shapes:
    """One shape for each process and each way of standing."""

    def __init__(self) -> None:
        self._made: dict[object, Shape] = {}

    def moving(self, process: Process) -> Shape:
        if process not in self._made:
            self._made[process] = Shape.moving(process.claims)
        return self._made[process]

    def standing(self, resources: Mapping[Resource, Mode]) -> Shape:
        key = tuple(resources.items())
        if key not in self._made:
            self._made[key] = Shape.standing(resources)
        return self._made[key]


def closure_task(working: Working, shapes: Shapes) -> Task:
    stay = working.stays[0]
    begin, end = (Moment(None, anchor.offset) for anchor in (stay.begin, stay.end))
    piece = Piece(shapes.standing(stay.resources), begin, end, stay.days)
    only = Alternative(((Option((piece,)),),))
    return Task(stay.name, begin.time, (), lambda: (only,), only)


def leg_starts(programme: Programme) -> list[int]:
    """The steps before which a job may wait."""
    return sorted({link.after for link in programme.links if not link.rigid})


def track_of(role: Role, programme: Programme) -> str:
    return programme.first.from_track if role is Role.DEPARTURE else programme.first.to_track


def order_links(
    working: Working, events: Sequence[int], queues: Sequence[tuple[str, ...]]
) -> Iterator[Link]:
    """Partners keep their order on a line, as strangers do."""
    for (a, one), (b, other) in permutations(enumerate(working.movements), 2):
        if queues[a] and queues[a] == queues[b] and one.days & other.days and one.time < other.time:
            yield Link(events[a], events[b], whole_seconds(one.time - other.time))


def queue_of(process: Process, is_inbound: bool) -> str:
    """The line track and the direction. Block sections have longer names than their track."""
    held = (claim.resource for claim in process.claims if claim.part is Part.LINE)
    line = process.origin if is_inbound else process.destination
    track = min((name for name in held if name.is_line), key=len, default=line)
    return f"{'in' if is_inbound else 'out'} {track}"
