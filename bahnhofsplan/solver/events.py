"""The times of a group's rows that the solver may shift."""

from collections.abc import Callable, Iterator, Sequence

from bahnhofsplan.core.clock import DAY, SECOND
from bahnhofsplan.core.links import Link
from bahnhofsplan.plan.arrangements import Arrangement
from bahnhofsplan.plan.assembly import Role
from bahnhofsplan.plan.programmes import Programme
from bahnhofsplan.plan.slots import Slot
from bahnhofsplan.solver.limits import SolverLimits
from bahnhofsplan.solver.problem import Event, whole_seconds
from bahnhofsplan.solver.translation import leg_starts, queue_of
from bahnhofsplan.timetable.entries import Entry


class Events:
    """One for each arrival, departure and passing, and for each leg of a job's longest way."""

    def __init__(
        self, home: Arrangement, limits: SolverLimits, weight: Callable[[Entry], int]
    ) -> None:
        self._entries, self._keep_order = home.group.entries, limits.keep_order
        self._numbers: dict[tuple[int, Role], range] = {}
        events: list[Event] = []
        for slot in home.slots:
            for row in slot.rows:
                entry = self._entries[row]
                legs = 0 if entry.is_train else max(len(leg_starts(p)) for p in slot.options())
                first = Event(*_range(entry, limits), weight(entry))
                self._numbers[row, slot.role] = own = range(len(events), len(events) + legs + 1)
                events += [first, *(first._replace(since=event) for event in own[:-1])]
        self.all = tuple(events)

    def of(self, row: int, role: Role) -> range:
        return self._numbers[row, role]

    def steps(
        self, arrangement: Arrangement, choice: Sequence[Programme]
    ) -> Iterator[tuple[Slot, int, tuple[str, ...]]]:
        """The slot, the event and the queues of each movement, in the working's order."""
        for slot, programme in zip(arrangement.slots, choice, strict=True):
            starts = leg_starts(programme)
            for row in slot.rows:
                is_queued = self._keep_order and self._entries[row].is_train
                for step, (process, _) in enumerate(programme.steps):
                    event = self.of(row, slot.role)[sum(start <= step for start in starts)]
                    is_inbound = slot.role is not Role.DEPARTURE and not step
                    yield slot, event, (queue_of(process, is_inbound),) if is_queued else ()

    def leg_links(self, arrangement: Arrangement, choice: Sequence[Programme]) -> Iterator[Link]:
        """A wait cannot fall below zero, and a leg that this programme lacks does not wait."""
        for slot, programme in zip(arrangement.slots, choice, strict=True):
            for row in slot.rows:
                waits, legs = self._entries[row].waits, len(leg_starts(programme))
                for leg, event in enumerate(self.of(row, slot.role)[:-1]):
                    if leg >= legs:
                        yield Link(event, event + 1, rigid=True)
                    else:
                        wait = waits[leg] if leg < len(waits) else 0
                        yield Link(event, event + 1, whole_seconds(-wait))


def _range(entry: Entry, limits: SolverLimits) -> tuple[int, int]:
    if entry.time_pinned:
        return 0, 0
    earlier = limits.max_earlier if entry.max_earlier is None else entry.max_earlier
    later = limits.max_later if entry.max_later is None else entry.max_later
    return -(min(earlier, DAY) // SECOND), min(later, DAY) // SECOND
