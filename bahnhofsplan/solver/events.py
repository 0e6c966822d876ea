"""The times of a group's rows that the solver may shift, and the queues that they stand in."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from bahnhofsplan.core.claims import Part
from bahnhofsplan.core.clock import DAY, SECOND
from bahnhofsplan.core.links import Link
from bahnhofsplan.plan.arrangements import Arrangement
from bahnhofsplan.plan.assembly import Role
from bahnhofsplan.plan.programmes import Programme
from bahnhofsplan.plan.slots import Slot
from bahnhofsplan.processes.process import Process
from bahnhofsplan.solver.problem import Event, whole_seconds
from bahnhofsplan.solver.solution import SolverLimits
from bahnhofsplan.timetable.entries import Entry


class MovementEvent(NamedTuple):
    """What the solver must know of a movement besides its claims."""

    slot: Slot  # that it comes from
    event: int  # that shifts it
    queues: tuple[str, ...]  # in which it keeps its place


class Events:
    """One for each arrival, departure and passing, and for each leg of a job's longest way."""

    def __init__(
        self, planned: Arrangement, limits: SolverLimits, weight_of: Callable[[Entry], int]
    ) -> None:
        self._entries = planned.group.entries
        self._keep_order = limits.keep_order
        self._numbers: dict[tuple[int, Role], range] = {}
        events: list[Event] = []
        for slot in planned.slots:
            for row in slot.rows:
                entry = self._entries[row]
                waits = 0
                if not entry.is_train:
                    waits = max(len(leg_starts(programme)) for programme in slot.options())
                self._numbers[row, slot.role] = range(len(events), len(events) + waits + 1)
                earliest, latest = _allowed_shifts(entry, limits)
                events.append(Event(earliest, latest, weight_of(entry)))
                for _ in range(waits):
                    events.append(Event(earliest, latest, weight_of(entry), since=len(events) - 1))
        self.all = tuple(events)

    def of(self, row: int, role: Role) -> range:
        """The numbers of a row's events: one for a train, one for each leg of a job."""
        return self._numbers[row, role]

    def of_movements(
        self, arrangement: Arrangement, programmes: Sequence[Programme]
    ) -> list[MovementEvent]:
        """For each movement of the working that these programmes make."""
        movements = []
        for slot, programme in zip(arrangement.slots, programmes, strict=True):
            starts = leg_starts(programme)
            for row in slot.rows:
                for step, process in enumerate(programme.processes):
                    leg = sum(start <= step for start in starts)
                    queues: tuple[str, ...] = ()
                    if self._keep_order and self._entries[row].is_train:
                        is_inbound = slot.role is not Role.DEPARTURE and step == 0
                        queues = (_queue_of(process, is_inbound),)
                    movements.append(MovementEvent(slot, self.of(row, slot.role)[leg], queues))
        return movements

    def leg_links(
        self, arrangement: Arrangement, programmes: Sequence[Programme]
    ) -> Iterator[Link]:
        """A wait cannot fall below zero, and a leg that this programme lacks does not wait."""
        for slot, programme in zip(arrangement.slots, programmes, strict=True):
            possible_waits = len(leg_starts(programme))
            for row in slot.rows:
                planned_waits = self._entries[row].waits
                for leg, event in enumerate(self.of(row, slot.role)[:-1]):
                    if leg >= possible_waits:
                        yield Link(event, event + 1, rigid=True)
                    else:
                        wait = planned_waits[leg] if leg < len(planned_waits) else 0
                        yield Link(event, event + 1, whole_seconds(-wait))


def leg_starts(programme: Programme) -> list[int]:
    """The steps before which a job may wait."""
    return sorted({link.after for link in programme.links if not link.rigid})


def _allowed_shifts(entry: Entry, limits: SolverLimits) -> tuple[int, int]:
    """The least and the greatest, in seconds."""
    if entry.time_pinned:
        return 0, 0
    earlier = limits.max_earlier if entry.max_earlier is None else entry.max_earlier
    later = limits.max_later if entry.max_later is None else entry.max_later
    return -(min(earlier, DAY) // SECOND), min(later, DAY) // SECOND


def _queue_of(process: Process, is_inbound: bool) -> str:
    """The direction and the line track. Block sections have longer names than their track."""
    direction, line = ("in", process.origin) if is_inbound else ("out", process.destination)
    on_the_line = [
        claim.resource
        for claim in process.claims
        if claim.part is Part.LINE and claim.resource.is_line
    ]
    return f"{direction} {min(on_the_line, key=len, default=line)}"
