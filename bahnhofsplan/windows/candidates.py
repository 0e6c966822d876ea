"""A row that is not yet in the timetable, arranged as it would be there, and what hinders it."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import NamedTuple

from bahnhofsplan.core.claims import Claim
from bahnhofsplan.core.errors import Notice, refuse
from bahnhofsplan.plan.arrangements import Arrangement
from bahnhofsplan.plan.assembly import Role
from bahnhofsplan.plan.movements import Anchor, Holder, Movement, Stay, Working
from bahnhofsplan.plan.occupancy import Held
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.plan.programmes import Programme, UnplaceableError
from bahnhofsplan.shunting.composer import way_name
from bahnhofsplan.shunting.passing_through import through_trains
from bahnhofsplan.station.station import ProcessKind
from bahnhofsplan.timetable.entries import Entry
from bahnhofsplan.windows.gaps import obstacles
from bahnhofsplan.windows.named_trains import Partner
from bahnhofsplan.windows.openings import NEVER, Hindrance, Limit, LimitKind

Moment = tuple[int | None, int]  # a stint and an offset from it; with None, a fixed time


class Hindered(NamedTuple):
    """What hinders one movement or stay, worked out when it is read."""

    first: int
    last: int
    hindrances: Iterable[Hindrance]
    key: Hashable = None  # equal for the parts that several ways have in common


@dataclass(frozen=True, eq=False)
class Candidate:
    """One way of doing the row. `working` also holds the rows of the trains that it meets."""

    entry: Entry
    pinned: Entry  # the same, held to this way
    working: Working
    partners: tuple[Partner, ...]
    may_wait: bool

    @cached_property
    def stints(self) -> dict[int, int]:
        """For each of its movements, the number of waits before it."""
        own = [i for i, m in enumerate(self.working.movements) if m.entry is self.entry]
        links = (link for link in self.working.links if link.before in own and link.after in own)
        waits = {link.after for link in links if self.may_wait and not link.rigid}
        return {index: sum(wait <= index for wait in waits) for index in own}

    @property
    def movements(self) -> list[Movement]:
        return [self.working.movements[index] for index in self.stints]

    @property
    def track(self) -> str:
        return self.working.track if self.entry.is_train else ""

    @cached_property
    def duration(self) -> int:
        """From the row's time to the end of the last leg, or to the departure; with no wait."""
        first, last = self.movements[0], self.movements[-1]
        return last.time + last.process.duration - first.time

    @property
    def oddities(self) -> list[Notice]:
        return [own for own in through_trains(self.working) if own.subject == self.entry.name]

    def row_at(self, time: int, waits: Sequence[int] = ()) -> Entry:
        row, shift = self.pinned, time - self.entry.times[0]
        if row.time is not None:
            used = max((count for count, wait in enumerate(waits, 1) if wait), default=0)
            return replace(row, time=time, waits=tuple(waits[:used]))
        arrival = None if row.arrival is None else row.arrival + shift
        departure = None if row.departure is None else row.departure + shift + sum(waits)
        return replace(row, arrival=arrival, departure=departure)

    def parts(
        self, plan: Plan, period: tuple[int, int], buffer: int, limits: Sequence[Limit]
    ) -> Iterator[Hindered]:
        """For stints that lie within the period."""
        for holder, (first, begin), (last, end), claims in self._claims():
            reach = (0 if first is None else period[0], 0 if last is None else period[1])
            timed = (Claim(r, s + begin, e + end, mode, part) for r, s, e, mode, part in claims)
            own = self._obstacles(plan, holder, timed, reach, buffer)
            if first is not None and last is not None:
                what = holder.process if isinstance(holder, Movement) else tuple(claims)
                key = None if self.partners else (what, begin, end, holder.days, first == last)
                yield Hindered(first, last, own, key)
            elif first is not None:
                yield Hindered(first, first, [(-NEVER, e, held) for s, e, held in own if s < 0])
            elif last is not None:
                yield Hindered(last, last, [(s, NEVER, held) for s, e, held in own if e > 0])
        for stint, offset, limit in (*map(self._at_its_end, limits), *self._during_stays()):
            spare = buffer * (limit.kind is not LimitKind.DEADLINE)
            if limit.kind is LimitKind.AFTER:
                yield Hindered(stint, stint, [(-NEVER, limit.time + spare - offset, limit)])
            else:
                yield Hindered(stint, stint, [(limit.time - spare - offset, NEVER, limit)])

    def _at_its_end(self, limit: Limit) -> tuple[int, int, Limit]:
        if limit.kind is LimitKind.AFTER:
            return 0, 0, limit
        return max(self.stints.values()), self.duration, limit

    def _during_stays(self) -> Iterator[tuple[int, int, Limit]]:
        """It uses a partner's track once that has arrived, and brings wagons before it leaves."""
        start = self.movements[0].time
        for partner in self.partners:
            arrival, departure = partner.stay
            for index, stint in self.stints.items():
                movement = self.working.movements[index]
                process, offset = movement.process, movement.time - start
                if arrival and partner.track in (process.from_track, process.to_track):
                    yield stint, offset, arrival
                if departure and self.brings_to(partner.track, movement):
                    yield stint, offset + process.duration, departure

    def brings_to(self, track: str, movement: Movement) -> bool:
        """Whether the rake ends on the track, or leaves it again with fewer wagons."""
        process, own = movement.process, self.movements
        onward = own[own.index(movement) + 1 :]
        is_shorter = onward and (onward[0].process.length or 0) < (process.length or 0)
        return process.to_track == track and (not onward or bool(is_shorter))

    def _moment(self, anchor: Anchor) -> Moment:
        time = self.working.time_of(anchor)
        if anchor.movement is None or anchor.movement not in self.stints:
            return None, time
        return self.stints[anchor.movement], time - self.entry.times[0]

    def _claims(self) -> Iterator[tuple[Holder, Moment, Moment, Sequence[Claim]]]:
        """What moves with the row, each claim timed from the two moments."""
        working = self.working
        for index in self.stints:
            movement, moment = working.movements[index], self._moment(Anchor(index))
            yield movement, moment, moment, movement.process.claims
        for stay in (*working.stays, *self._detached()):
            begin, end = self._moment(stay.begin), self._moment(stay.end)
            is_empty = begin[0] == end[0] and end[1] <= begin[1]
            if not is_empty and (begin[0], end[0]) != (None, None):
                yield stay, begin, end, [Claim(r, 0, 0, m) for r, m in stay.resources.items()]

    def _detached(self) -> Iterator[Stay]:
        """Wagons taken from a train that has left keep its track until they are fetched.

        The plan has such a stay only for a late row, and `working` is arranged for an early one.
        """
        for partner in self.partners:
            visits = (
                (index, movement)
                for index, movement in zip(self.stints, self.movements, strict=True)
                if partner.track in (movement.process.from_track, movement.process.to_track)
            )
            departure, visit = partner.stay[1], next(visits, None)
            if departure and departure.movement and visit:
                index, own = visit
                left = Anchor(None, departure.time + self.movements[0].time - self.entry.times[0])
                resources = departure.movement.process.standing
                yield Stay(
                    own.name,
                    partner.track,
                    resources,
                    left,
                    Anchor(index),
                    own.days,
                    own.party,
                    own.entry,
                )

    def _obstacles(
        self,
        plan: Plan,
        holder: Holder,
        claims: Iterable[Claim],
        reach: tuple[int, int],
        buffer: int,
    ) -> Iterator[tuple[int, int, Held]]:
        if not self.partners:
            yield from obstacles(plan.occupancy, claims, holder.days, *reach, buffer)
            return
        for claim in claims:
            for obstacle in obstacles(plan.occupancy, [claim], holder.days, *reach, buffer):
                start = obstacle[0] + claim.end + buffer
                if not self._is_excused(holder, claim, obstacle[2], start):
                    yield obstacle

    def _is_excused(self, holder: Holder, claim: Claim, held: Held, start: int) -> bool:
        """By the working's own rule, applied to the partner as the plan has placed it."""
        entry = held.holder.entry
        twin = next((m for m in self.working.movements if m.entry is entry), None)
        if twin is None:
            return False
        placed = next(m for m in held.working.movements if m.entry is entry)
        same_day = start == held.claim.start + twin.time - placed.time
        return self.working.excuses(holder, claim, twin, held.claim, same_day)


def candidates(
    plan: Plan, entry: Entry, partners: Sequence[Partner] = (), *, may_wait: bool = False
) -> list[Candidate]:
    """Every way of doing the row, the best first. Raises InputError if there is none."""
    entry = replace(entry, meets=tuple(dict.fromkeys(own.entry.name for own in partners)))
    workings = dict.fromkeys(partner.working for partner in partners)
    arranger = plan.arranger
    rows = [row for working in workings for row in arranger.group_of(working).entries]
    group = next(g for g in arranger.groups([*rows, entry]) if g.entries[-1] is entry)
    try:
        arrangements = arranger.arrangements(group)
    except UnplaceableError as fault:
        cause, _, remedy = fault.reason.english.partition("; ")
        raise refuse(entry.place, cause, remedy or "check its lines and its track") from None
    if not entry.is_train:
        tracks = {working.track for working in workings}
        arrangements = [next((a for a in arrangements if a.track in tracks), arrangements[0])]
    return [
        Candidate(entry, pinned, arrangement.working(choice), tuple(partners), may_wait)
        for arrangement in arrangements
        for pinned, choice in _choices(entry, arrangement)
    ]


def _choices(entry: Entry, arrangement: Arrangement) -> Iterator[tuple[Entry, list[Programme]]]:
    slots, row = arrangement.slots, len(arrangement.group.entries) - 1
    options = [list(s.options()) if row in s.rows else [next(s.options())] for s in slots]
    choices = list(product(*options))
    for number, choice in enumerate(choices):
        pinned = entry
        if entry.is_train:
            pinned = replace(entry, track=arrangement.track)
            for slot, programme in zip(slots, choice, strict=True):
                if len(slot.makers) > 1 and slot.role is not Role.DEPARTURE:
                    pinned = replace(pinned, route_in=programme.first.path)
                if len(slot.makers) > 1 and slot.role is not Role.ARRIVAL:
                    pinned = replace(pinned, route_out=programme.last.path)
        elif len(choices) > 1:
            pinned = replace(entry, route_in=way_name(number))
        yield pinned, list(choice)


def is_shunting(candidate: Candidate) -> bool:
    return candidate.movements[0].process.kind is ProcessKind.SHUNTING
