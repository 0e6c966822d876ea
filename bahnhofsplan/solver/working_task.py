"""One working of the plan as a task of the solver, and the way back to timetable rows.

An alternative is an arrangement (the tracks) together with its stays and links. Its first slot
holds the stays. The others are the arrangement's slots, and their options are those programmes
(the paths) that can be swapped without changing a stay or a link.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import permutations, product
from math import prod
from typing import NamedTuple, TypeVar, cast

from bahnhofsplan.core.claims import Mode
from bahnhofsplan.core.links import Link, lower_bounds
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.plan.arrangements import Arrangement, Arranger
from bahnhofsplan.plan.assembly import Role
from bahnhofsplan.plan.movements import Anchor, Working
from bahnhofsplan.plan.programmes import Programme
from bahnhofsplan.plan.slots import Slot
from bahnhofsplan.processes.process import Process
from bahnhofsplan.solver.changes import SolvedRun, track_of
from bahnhofsplan.solver.events import Events, MovementEvent, leg_starts
from bahnhofsplan.solver.partner_rules import PartnerRules, with_possible_stays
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
from bahnhofsplan.solver.solution import SolverLimits
from bahnhofsplan.timetable.entries import Entry

_MOST_ALTERNATIVES = 200  # in all
_MOST_COMBINATIONS = 64  # in one arrangement

_Swappable = list[Programme]  # of one slot, and with the same stays and links
_Item = TypeVar("_Item")


class Shapes:
    """One shape for each process and each way of standing, shared by all tasks."""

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


class _ShiftableStay(NamedTuple):
    """Unlike a piece, it can be compared."""

    shape: Shape
    begin: Moment
    end: Moment
    days: int
    party: int


@dataclass(frozen=True, slots=True)
class _StaysAndLinks:
    """All of a working but its movements' claims. Paths that agree in it can be swapped freely."""

    stays: tuple[_ShiftableStay, ...]
    links: tuple[Link, ...]  # between events, in seconds
    meetings: frozenset[tuple[tuple[int, int], frozenset[Resource]]]


def closure_task(working: Working, shapes: Shapes) -> Task:
    """A closure has no events, and so stays where it is."""
    stay = working.stays[0]
    begin, end = Moment(None, stay.begin.offset), Moment(None, stay.end.offset)
    piece = Piece(shapes.standing(stay.resources), begin, end, stay.days)
    slot = (Option((piece,)),)
    only = Alternative((slot,))
    return Task(stay.name, begin.time, (), lambda: (only,), planned=only)


class WorkingTask:
    """Makes the `task` of a working, with the other tracks and paths that are open to it."""

    def __init__(
        self,
        arranger: Arranger,
        working: Working,
        limits: SolverLimits,
        weight_of: Callable[[Entry], int],
        shapes: Shapes,
    ) -> None:
        self._arranger = arranger
        self._shapes = shapes
        self._entries = arranger.group_of(working).entries
        self._arrangements, programmes = _arrangements_of(arranger, working, limits)
        arrangement = self._arrangements[0]
        self._planned: dict[tuple[int, Role], Programme] = {}  # by row and role
        for slot, programme in zip(arrangement.slots, programmes, strict=True):
            for row in slot.rows:
                self._planned[row, slot.role] = programme
        self._events = Events(arrangement, limits, weight_of)
        self._partner_rules = PartnerRules(working, arranger.book.station.turn_time)
        self._path_options: dict[tuple[Slot, Programme], Option] = {}
        self._stay_options: dict[tuple[Arrangement, _StaysAndLinks], Option] = {}
        self.is_capped = False  # there are alternatives that the solver was not shown

        planned = self._alternative(arrangement, [[programme] for programme in programmes])
        name = " / ".join(dict.fromkeys(entry.name for entry in self._entries))
        time = min(movement.time for movement in working.movements)
        self.task = Task(name, time, self._events.all, self._alternatives, planned)

    def runs(self, choice: Choice) -> Iterator[tuple[Entry, SolvedRun]]:
        """What the choice makes of each row, in each of its roles."""
        for option in choice.options[1:]:
            slot, programme = cast(tuple[Slot, Programme], option.source)
            has_other_paths = len(slot.makers) > 1
            legs = len(leg_starts(programme)) + 1
            for row in slot.rows:
                entry = self._entries[row]
                events = self._events.of(row, slot.role)[:legs]
                shifts = tuple(choice.shifts[event] for event in events)
                way = ""
                if has_other_paths and not entry.is_train:
                    way = self._arranger.way_of(entry, programme.processes)
                planned = self._planned[row, slot.role]
                yield entry, SolvedRun(slot.role, programme, planned, shifts, has_other_paths, way)

    def _alternatives(self) -> list[Alternative]:
        alternatives = []
        for arrangement in self._arrangements:
            for combination in self._combinations(self._swappable_by_slot(arrangement)):
                alternatives.append(self._alternative(arrangement, combination))
                if len(alternatives) == _MOST_ALTERNATIVES:
                    self.is_capped = True
                    return alternatives
        return alternatives

    def _combinations(self, by_slot: list[list[_Swappable]]) -> Iterable[Sequence[_Swappable]]:
        """One set of programmes for each slot; of too many, those that vary only one slot."""
        if prod(map(len, by_slot)) <= _MOST_COMBINATIONS:
            return product(*by_slot)
        self.is_capped = True
        best = [sets[0] for sets in by_slot]
        combinations = [best]
        for number, sets in enumerate(by_slot):
            for swappable in sets[1:]:
                combinations.append(_with_one_replaced(best, number, swappable))
        return combinations

    def _swappable_by_slot(self, arrangement: Arrangement) -> list[list[_Swappable]]:
        """For each slot, its programmes sorted into sets that give the same stays and links."""
        allowed = [self._allowed_programmes(slot) for slot in arrangement.slots]
        if not all(allowed):
            return [[]]
        best = [programmes[0] for programmes in allowed]
        by_slot = []
        for number, programmes in enumerate(allowed):
            if len(programmes) == 1:
                by_slot.append([programmes])
                continue
            sets: dict[_StaysAndLinks, _Swappable] = {}
            for programme in programmes:
                tried = _with_one_replaced(best, number, programme)
                stays_and_links, _ = self._stays_and_links(arrangement, tried)
                sets.setdefault(stays_and_links, []).append(programme)
            by_slot.append(list(sets.values()))
        return by_slot

    def _allowed_programmes(self, slot: Slot) -> list[Programme]:
        """The planned one first. A row that names no neighbour keeps its line."""
        row = slot.rows[0]
        entry, planned = self._entries[row], self._planned[row, slot.role]
        keeps_origin = entry.is_train and not entry.origin and slot.role is not Role.DEPARTURE
        keeps_destination = (
            entry.is_train and not entry.destination and slot.role is not Role.ARRIVAL
        )
        allowed = []
        for programme in slot.options():
            if keeps_origin and programme.first.origin != planned.first.origin:
                continue
            if keeps_destination and programme.last.destination != planned.last.destination:
                continue
            allowed.append(programme)
        return sorted(allowed, key=lambda programme: programme.steps != planned.steps)

    def _alternative(
        self, arrangement: Arrangement, combination: Sequence[_Swappable]
    ) -> Alternative:
        best = [swappable[0] for swappable in combination]
        stays_and_links, working = self._stays_and_links(arrangement, best)
        slots: list[tuple[Option, ...]] = [
            (self._stay_option(arrangement, stays_and_links, working),)
        ]
        for number, swappable in enumerate(combination):
            options = []
            for programme in swappable:
                programmes = _with_one_replaced(best, number, programme)
                options.append(self._path_option(arrangement, programmes, number))
            slots.append(tuple(options))
        on_other_tracks = set()
        for slot, programme in zip(arrangement.slots, best, strict=True):
            for row in slot.rows:
                if self._is_on_another_track(row, slot.role, programme):
                    on_other_tracks.add(row)
        excuses = partial(self._partner_rules.excuses, working)
        return Alternative(tuple(slots), stays_and_links.links, len(on_other_tracks), excuses)

    def _is_on_another_track(self, row: int, role: Role, programme: Programme) -> bool:
        planned = self._planned[row, role]
        return self._entries[row].is_train and track_of(role, programme) != track_of(role, planned)

    def _stay_option(
        self, arrangement: Arrangement, stays_and_links: _StaysAndLinks, working: Working
    ) -> Option:
        key = (arrangement, stays_and_links)
        if key not in self._stay_options:
            pieces = []
            for stay, source in zip(stays_and_links.stays, working.stays, strict=True):
                shape, begin, end, days, party = stay
                pieces.append(Piece(shape, begin, end, days, party=party, source=source))
            self._stay_options[key] = Option(tuple(pieces))
        return self._stay_options[key]

    def _path_option(
        self, arrangement: Arrangement, programmes: list[Programme], number: int
    ) -> Option:
        """The movements of one slot. The other slots' programmes only serve to make a working."""
        slot, programme = arrangement.slots[number], programmes[number]
        if (slot, programme) in self._path_options:
            return self._path_options[slot, programme]
        movements = arrangement.working(programmes).movements
        events = self._events.of_movements(arrangement, programmes)
        pieces = []
        for movement, (its_slot, event, queues) in zip(movements, events, strict=True):
            if its_slot is slot:
                shape = self._shapes.moving(movement.process)
                moment = Moment(event, movement.time)
                pieces.append(
                    Piece(shape, moment, moment, movement.days, queues, movement.party, movement)
                )
        row = slot.rows[0]
        regular = self._planned[row, slot.role]
        if self._is_on_another_track(row, slot.role, programme):
            regular = next(slot.options())  # the best path there is no change of its own
        changes = 0 if programme.steps == regular.steps else 1
        option = Option(tuple(pieces), changes, source=(slot, programme))
        self._path_options[slot, programme] = option
        return option

    def _stays_and_links(
        self, arrangement: Arrangement, programmes: list[Programme]
    ) -> tuple[_StaysAndLinks, Working]:
        """Of the working that these programmes make, which is returned too."""
        working = with_possible_stays(arrangement.working(programmes))
        events = self._events.of_movements(arrangement, programmes)

        def moment_of(anchor: Anchor) -> Moment:
            event = None if anchor.movement is None else events[anchor.movement].event
            return Moment(event, working.time_of(anchor))

        stays = []
        for stay in working.stays:
            shape = self._shapes.standing(stay.resources)
            begin, end = moment_of(stay.begin), moment_of(stay.end)
            stays.append(_ShiftableStay(shape, begin, end, stay.days, stay.party))

        links = list(self._events.leg_links(arrangement, programmes))
        times = [movement.time for movement in working.movements]
        for link in self._partner_rules.links(working):
            before, after = events[link.before].event, events[link.after].event
            if before != after:
                links.append(Link(before, after, whole_seconds(-link.spare(times)), link.rigid))
        links += _order_on_lines(working, events)
        meetings = frozenset(working.meetings.items())
        return _StaysAndLinks(tuple(stays), tuple(lower_bounds(links)), meetings), working


def _order_on_lines(working: Working, events: Sequence[MovementEvent]) -> Iterator[Link]:
    """Partners keep their order on a line, as strangers do."""
    movements = zip(working.movements, events, strict=True)
    for (one, ahead), (other, behind) in permutations(movements, 2):
        share_a_queue = bool(ahead.queues) and ahead.queues == behind.queues
        if share_a_queue and one.days & other.days and one.time < other.time:
            yield Link(ahead.event, behind.event, whole_seconds(one.time - other.time))


def _arrangements_of(
    arranger: Arranger, working: Working, limits: SolverLimits
) -> tuple[list[Arrangement], list[Programme]]:
    """All that are open to the working, the planned one first; and that one's programmes."""
    group = arranger.group_of(working)
    arrangements = arranger.arrangements(group, any_track=not limits.keep_tracks, any_path=True)
    for planned in arrangements:
        if programmes := _programmes_of(planned, working):
            others = [other for other in arrangements if other is not planned]
            return [planned, *others], programmes
    # The row names a path that the ranking leaves out.
    for planned in arranger.arrangements(group):
        if programmes := _programmes_of(planned, working):
            return [planned, *arrangements], programmes
    raise ValueError(f"{working.movements[0].name} is placed in no way that is open to it")


def _programmes_of(arrangement: Arrangement, working: Working) -> list[Programme] | None:
    """Those with which the arrangement makes this working, if it can."""
    unmatched = [movement.process for movement in working.movements]
    programmes = []
    for slot in arrangement.slots:
        for programme in slot.options():
            processes = programme.processes * len(slot.rows)
            if unmatched[: len(processes)] == processes:
                programmes.append(programme)
                del unmatched[: len(processes)]
                break
        else:
            return None
    return programmes


def _with_one_replaced(items: list[_Item], index: int, item: _Item) -> list[_Item]:
    return [*items[:index], item, *items[index + 1 :]]
