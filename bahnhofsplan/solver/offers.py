"""One working of the plan as a task of the solver, and the way back to timetable rows."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice, product
from math import prod
from typing import TypeVar, cast

from bahnhofsplan.core.links import Link, lower_bounds
from bahnhofsplan.plan.arrangements import Arrangement, Arranger
from bahnhofsplan.plan.assembly import Role
from bahnhofsplan.plan.movements import Anchor, Movement, Stay, Working
from bahnhofsplan.plan.programmes import Programme
from bahnhofsplan.plan.slots import Slot
from bahnhofsplan.solver.changes import SolvedRun
from bahnhofsplan.solver.events import Events
from bahnhofsplan.solver.latent import with_latent_stays
from bahnhofsplan.solver.limits import SolverLimits
from bahnhofsplan.solver.planned import find_planned
from bahnhofsplan.solver.problem import (
    Alternative,
    Choice,
    Moment,
    Option,
    Piece,
    Shape,
    Task,
    whole_seconds,
)
from bahnhofsplan.solver.ties import Ties
from bahnhofsplan.solver.translation import Shapes, leg_starts, order_links, track_of
from bahnhofsplan.timetable.entries import Entry

_MOST_ALTERNATIVES, _MOST_COMBINATIONS = 200, 64  # in all, and on one track
Alike = list[Programme]  # of one slot, and with the same frame
T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class _Frame:
    """All of a working but its movements' claims. Paths that agree in it can be swapped freely."""

    stays: tuple[tuple[Shape, Moment, Moment, int, int], ...]
    links: tuple[Link, ...]
    meetings: frozenset[tuple[tuple[int, int], frozenset[str]]]


class Offer:
    """A working, with the other tracks and paths that are open to it."""

    def __init__(
        self,
        arranger: Arranger,
        working: Working,
        limits: SolverLimits,
        weight: Callable[[Entry], int],
        shapes: Shapes,
    ) -> None:
        self._shapes = shapes
        self.entries = arranger.group_of(working).entries
        self.is_capped = False  # there are alternatives that the solver was not shown
        self._arrangements, self._home, programmes = find_planned(arranger, working, limits)
        self._usual = {
            (row, slot.role): programme
            for slot, programme in zip(self._home.slots, programmes, strict=True)
            for row in slot.rows
        }
        self._events = Events(self._home, limits, weight)
        self._ties = Ties(working, arranger.book.station.turn_time)
        self._options: dict[tuple[Slot, Programme], Option] = {}
        self._stay_options: dict[tuple[Arrangement, _Frame], Option] = {}
        planned = self._alternative(self._home, [[programme] for programme in programmes])
        first = min(working.movements, key=lambda movement: movement.time)
        name = " / ".join(dict.fromkeys(entry.name for entry in self.entries))
        self.task = Task(name, first.time, self._events.all, self._alternatives, planned)

    def runs(self, choice: Choice) -> Iterator[tuple[Entry, SolvedRun, Programme]]:
        """Each row's new run in each of its roles, with the programme that it had before."""
        for option in choice.options[1:]:
            slot, programme = cast(tuple[Slot, Programme], option.source)
            for row in slot.rows:
                events = self._events.of(row, slot.role)[: len(leg_starts(programme)) + 1]
                shifts = tuple(choice.shifts[event] for event in events)
                has_others = len(slot.makers) > 1
                way = self._way(row, programme) if has_others else ""
                run = SolvedRun(slot.role, programme, shifts, has_others, way)
                yield self.entries[row], run, self._usual[row, slot.role]

    def _way(self, row: int, programme: Programme) -> str:
        entry = self.entries[row]
        return "" if entry.is_train else self._home.arranger.way_of(entry, programme.processes)

    def _alternatives(self) -> list[Alternative]:
        everything = (
            self._alternative(arrangement, kinds)
            for arrangement in sorted(self._arrangements, key=lambda own: own is not self._home)
            for kinds in self._combinations(self._kinds(arrangement))
        )
        found = list(islice(everything, _MOST_ALTERNATIVES))
        self.is_capped |= len(found) == _MOST_ALTERNATIVES
        return found

    def _combinations(self, kinds: list[list[Alike]]) -> Iterable[Sequence[Alike]]:
        """One kind of each slot. If there are too many, only one slot at a time is varied."""
        if prod(map(len, kinds)) <= _MOST_COMBINATIONS:
            return product(*kinds)
        self.is_capped = True
        base = [own[0] for own in kinds]
        varied = (_with(base, number, kind) for number, own in enumerate(kinds) for kind in own[1:])
        return [base, *varied]

    def _kinds(self, arrangement: Arrangement) -> list[list[Alike]]:
        """For each slot, its programmes sorted into those that leave the frame alike."""
        offered = [self._programmes(slot) for slot in arrangement.slots]
        if not all(offered):
            return [[]]
        base = [programmes[0] for programmes in offered]
        kinds = []
        for number, programmes in enumerate(offered):
            alike: dict[_Frame | None, list[Programme]] = {}
            for programme in programmes:
                tried = _with(base, number, programme)
                frame = self._frame(arrangement, tried)[0] if len(programmes) > 1 else None
                alike.setdefault(frame, []).append(programme)
            kinds.append(list(alike.values()))
        return kinds

    def _programmes(self, slot: Slot) -> list[Programme]:
        """The planned one first. A row that names no neighbour keeps its line."""
        entry, usual = self.entries[slot.rows[0]], self._usual[slot.rows[0], slot.role]
        found = sorted(slot.options(), key=lambda own: own.steps != usual.steps)
        if entry.is_train and not entry.origin and slot.role is not Role.DEPARTURE:
            found = [own for own in found if own.first.origin == usual.first.origin]
        if entry.is_train and not entry.destination and slot.role is not Role.ARRIVAL:
            found = [own for own in found if own.last.destination == usual.last.destination]
        return found

    def _alternative(self, arrangement: Arrangement, kinds: Sequence[Alike]) -> Alternative:
        first = [programmes[0] for programmes in kinds]
        frame, working = self._frame(arrangement, first)
        if (arrangement, frame) not in self._stay_options:
            pieces = (
                Piece(shape, begin, end, days, (), party, stay)
                for (shape, begin, end, days, party), stay in zip(
                    frame.stays, working.stays, strict=True
                )
            )
            self._stay_options[arrangement, frame] = Option(tuple(pieces))
        slots = [
            tuple(self._option(arrangement, first, number, programme) for programme in programmes)
            for number, programmes in enumerate(kinds)
        ]
        moved = {
            row
            for slot, programme in zip(arrangement.slots, first, strict=True)
            for row in slot.rows
            if self._is_elsewhere(row, slot.role, programme)
        }
        stays = (self._stay_options[arrangement, frame],)
        excuses = partial(self._ties.excuses, working)
        return Alternative((stays, *slots), frame.links, len(moved), excuses)

    def _is_elsewhere(self, row: int, role: Role, programme: Programme) -> bool:
        usual = self._usual[row, role]
        return self.entries[row].is_train and track_of(role, programme) != track_of(role, usual)

    def _option(
        self, arrangement: Arrangement, others: list[Programme], number: int, programme: Programme
    ) -> Option:
        slot = arrangement.slots[number]
        if (slot, programme) not in self._options:
            choice = _with(others, number, programme)
            movements = arrangement.working(choice).movements
            pieces = tuple(
                self._piece(movement, event, queues)
                for movement, (own, event, queues) in zip(
                    movements, self._events.steps(arrangement, choice), strict=True
                )
                if own is slot
            )
            # On another track, the regular path is no change of its own.
            row = slot.rows[0]
            is_elsewhere = self._is_elsewhere(row, slot.role, programme)
            usual = next(slot.options()) if is_elsewhere else self._usual[row, slot.role]
            changes = int(programme.steps != usual.steps)
            self._options[slot, programme] = Option(pieces, changes, (slot, programme))
        return self._options[slot, programme]

    def _piece(self, movement: Movement, event: int, queues: tuple[str, ...]) -> Piece:
        moment, shape = Moment(event, movement.time), self._shapes.moving(movement.process)
        return Piece(shape, moment, moment, movement.days, queues, movement.party, movement)

    def _frame(self, arrangement: Arrangement, choice: list[Programme]) -> tuple[_Frame, Working]:
        working = with_latent_stays(arrangement.working(choice))
        _, events, queues = zip(*self._events.steps(arrangement, choice), strict=True)
        times = [movement.time for movement in working.movements]

        def moment(anchor: Anchor) -> Moment:
            event = None if anchor.movement is None else events[anchor.movement]
            return Moment(event, working.time_of(anchor))

        def stay_of(own: Stay) -> tuple[Shape, Moment, Moment, int, int]:
            shape = self._shapes.standing(own.resources)
            return shape, moment(own.begin), moment(own.end), own.days, own.party

        links = list(self._events.leg_links(arrangement, choice))
        for before, after, least, rigid, _ in self._ties.links(working):
            if events[before] != events[after]:
                seconds = whole_seconds(least - times[after] + times[before])
                links.append(Link(events[before], events[after], seconds, rigid))
        links += order_links(working, events, queues)
        stays = tuple(map(stay_of, working.stays))
        return _Frame(
            stays, tuple(lower_bounds(links)), frozenset(working.meetings.items())
        ), working


def _with(items: list[T], index: int, item: T) -> list[T]:
    return [*items[:index], item, *items[index + 1 :]]
