"""A row that is not yet in the timetable, arranged in each way in which it could be there."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

from bahnhofsplan.core.errors import Notice, refuse
from bahnhofsplan.core.text import quantity
from bahnhofsplan.plan.arrangements import Arrangement
from bahnhofsplan.plan.assembly import Role
from bahnhofsplan.plan.movements import Anchor, Movement, Stay, Working
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.plan.programmes import Programme, UnplaceableError, way_name
from bahnhofsplan.shunting.job_warnings import through_trains
from bahnhofsplan.station.station import ProcessKind
from bahnhofsplan.timetable.entries import Entry
from bahnhofsplan.windows.named_trains import Partner
from bahnhofsplan.windows.obstacles import Condition, Limit, LimitKind, not_after, not_before
from bahnhofsplan.windows.trial import Trial


@dataclass(frozen=True, eq=False, repr=False)
class Candidate:
    """One way of doing the row. `working` also holds the rows of the trains that it meets."""

    entry: Entry
    pinned: Entry  # the same, held to this way
    working: Working
    partners: tuple[Partner, ...]
    may_wait: bool

    def __repr__(self) -> str:
        return f"<Candidate {self.entry.name!r}, {quantity(len(self.movements), 'movement')}>"

    @cached_property
    def trial(self) -> Trial:
        """Its time is the row's."""
        return Trial(
            self.working,
            self.working.indexes_of(self.entry),
            self.entry.times[0],
            frozenset(partner.working for partner in self.partners),
            self.may_wait,
            more_stays=tuple(self._wagons_left_behind()),
        )

    @cached_property
    def movements(self) -> list[Movement]:
        return self.working.movements_of(self.entry)

    @property
    def track(self) -> str:
        """An extra train's; empty for a shunting move."""
        return self.working.track if self.entry.is_train else ""

    @property
    def tracks(self) -> set[str]:
        """All on which one of its legs begins or ends."""
        return self.working.tracks_of(self.entry)

    @property
    def is_shunting(self) -> bool:
        return self.movements[0].process.kind is ProcessKind.SHUNTING

    @cached_property
    def duration(self) -> int:
        """From the row's time to the end of the last leg, or to the departure; with no wait."""
        first, last = self.movements[0], self.movements[-1]
        return last.time + last.process.duration - first.time

    @property
    def warnings(self) -> list[Notice]:
        """Where it would run through a train that it meets."""
        notices = through_trains(self.working)
        return [notice for notice in notices if notice.subject == self.entry.name]

    def row_at(self, time: int, waits: Sequence[int] = ()) -> Entry:
        row, shift = self.pinned, time - self.entry.times[0]
        if row.time is not None:
            used = max((count for count, wait in enumerate(waits, 1) if wait), default=0)
            return replace(row, time=time, waits=tuple(waits[:used]))
        arrival = None if row.arrival is None else row.arrival + shift
        departure = None if row.departure is None else row.departure + shift + sum(waits)
        return replace(row, arrival=arrival, departure=departure)

    def brings_to(self, track: str, movement: Movement) -> bool:
        """Whether the rake ends on the track, or leaves it again with fewer wagons."""
        if movement.process.to_track != track:
            return False
        onward = self.movements[self.movements.index(movement) + 1 :]
        return not onward or (onward[0].process.length or 0) < (movement.process.length or 0)

    def conditions(self, limits: Sequence[Limit], buffer: int) -> Iterator[Condition]:
        """It lies wholly within the planner's limits, and keeps to its partners' stays."""
        for limit in limits:
            if limit.kind is LimitKind.AFTER:
                yield _condition(limit, 0, 0, buffer)
            else:
                yield _condition(limit, self.trial.last_stage, self.duration, buffer)
        for partner in self.partners:
            yield from self._during_stay(partner, buffer)

    def _during_stay(self, partner: Partner, buffer: int) -> Iterator[Condition]:
        """It uses a partner's track once that has arrived, and brings wagons before it leaves."""
        arrival, departure = partner.stay
        for stage, movement in zip(self.trial.stages.values(), self.movements, strict=True):
            process, offset = movement.process, movement.time - self.movements[0].time
            if arrival and partner.track in (process.from_track, process.to_track):
                yield _condition(arrival, stage, offset, buffer)
            if departure and self.brings_to(partner.track, movement):
                yield _condition(departure, stage, offset + process.duration, buffer)

    def _wagons_left_behind(self) -> Iterator[Stay]:
        """Wagons taken from a train that has left keep its track until they are fetched.

        The plan has such a stay only for a late row, and `working` is arranged for an early one.
        """
        to_working_clock = self.movements[0].time - self.entry.times[0]
        for partner in self.partners:
            _, departure = partner.stay
            if not (departure and departure.holder):
                continue
            for index in self.working.indexes_of(self.entry):
                leg = self.working.movements[index]
                if partner.track in (leg.process.from_track, leg.process.to_track):
                    yield Stay(
                        leg.name,
                        partner.track,
                        departure.holder.process.standing,
                        Anchor(None, departure.time + to_working_clock),
                        Anchor(index),
                        leg.days,
                        leg.party,
                        leg.entry,
                    )
                    break


def _condition(limit: Limit, stage: int, offset: int, buffer: int) -> Condition:
    """The limit holds for the moment `offset` after the stage's time."""
    if limit.kind is LimitKind.AFTER:
        obstacle = not_before(limit.time + buffer - offset, limit)
    elif limit.kind is LimitKind.BEFORE:
        obstacle = not_after(limit.time - buffer - offset, limit)
    else:
        obstacle = not_after(limit.time - offset, limit)
    return Condition(stage, stage, [obstacle])


def candidates(
    plan: Plan, entry: Entry, partners: Sequence[Partner] = (), *, may_wait: bool = False
) -> list[Candidate]:
    """Every way of doing the row, the best first. Raises InputError if there is none."""
    entry = replace(entry, meets=tuple(dict.fromkeys(partner.entry.name for partner in partners)))
    ways = []
    for arrangement in _arrangements(plan, entry, partners):
        for pinned, choice in _choices(entry, arrangement):
            working = arrangement.working(choice)
            ways.append(Candidate(entry, pinned, working, tuple(partners), may_wait))
    return ways


def _arrangements(plan: Plan, entry: Entry, partners: Sequence[Partner]) -> list[Arrangement]:
    """An extra train may take any track; for a move, its partners keep theirs."""
    arranger = plan.arranger
    workings = dict.fromkeys(partner.working for partner in partners)
    rows: list[Entry] = []
    for working in workings:
        rows += arranger.group_of(working).entries
    group = next(group for group in arranger.groups([*rows, entry]) if group.entries[-1] is entry)
    try:
        arrangements = arranger.arrangements(group)
    except UnplaceableError as fault:
        cause, _, remedy = fault.reason.english.partition("; ")
        raise refuse(entry.place, cause, remedy or "check its lines and its track") from None
    if entry.is_train:
        return arrangements
    tracks = {working.track for working in workings}
    as_placed = [arrangement for arrangement in arrangements if arrangement.track in tracks]
    return (as_placed or arrangements)[:1]


def _choices(entry: Entry, arrangement: Arrangement) -> Iterator[tuple[Entry, Sequence[Programme]]]:
    """Each choice of the row's own paths, with the row that says so."""
    row = len(arrangement.group.entries) - 1
    options = []
    for slot in arrangement.slots:
        options.append(list(slot.options()) if row in slot.rows else [next(slot.options())])
    choices = list(product(*options))
    for number, choice in enumerate(choices):
        if entry.is_train:
            yield _with_paths(entry, arrangement, choice), choice
        elif len(choices) > 1:
            yield replace(entry, route_in=way_name(number)), choice
        else:
            yield entry, choice


def _with_paths(entry: Entry, arrangement: Arrangement, choice: Sequence[Programme]) -> Entry:
    entry = replace(entry, track=arrangement.track)
    for slot, programme in zip(arrangement.slots, choice, strict=True):
        if len(slot.makers) > 1 and slot.role is not Role.DEPARTURE:
            entry = replace(entry, route_in=programme.first.path)
        if len(slot.makers) > 1 and slot.role is not Role.ARRIVAL:
            entry = replace(entry, route_out=programme.last.path)
    return entry
