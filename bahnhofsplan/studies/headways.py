"""Least times between processes, and the blocking-time stairway of trains."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from bahnhofsplan.core.claims import Claim, Mode, Use
from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.intervals import unite
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.core.shifts import Headway, headway
from bahnhofsplan.plan.movements import Working
from bahnhofsplan.processes.process import Process
from bahnhofsplan.timetable.entries import Entry


@dataclass(frozen=True, slots=True)
class HeadwayMatrix:
    """How closely each process can follow each other one."""

    labels: tuple[str, ...]
    processes: tuple[Process, ...]
    cells: dict[tuple[int, int], Headway]  # by first and second process; independent pairs lack


def headway_matrix(processes: dict[str, Process]) -> HeadwayMatrix:
    """Of processes by their labels."""
    users: defaultdict[str, list[tuple[int, Claim]]] = defaultdict(list)
    for index, process in enumerate(processes.values()):
        for claim in process.claims:
            users[claim.resource].append((index, claim))
    cells = {}
    for first, process in enumerate(processes.values()):
        shared: defaultdict[int, list[Claim]] = defaultdict(list)
        for resource in dict.fromkeys(claim.resource for claim in process.claims):
            for second, claim in users[resource]:
                shared[second].append(claim)
        for second in sorted(shared):
            if least := headway(process.claims, shared[second]):
                cells[first, second] = least
    return HeadwayMatrix(tuple(processes), tuple(processes.values()), cells)


@dataclass(frozen=True, slots=True)
class Stair:
    """One train's blocking times, at clock times."""

    name: str
    time: int
    claims: tuple[Claim, ...]  # one for each time that it takes a resource
    working: Working
    entry: Entry


class Following(NamedTuple):
    """Two trains in a row of the stairway."""

    first: Stair
    second: Stair
    least: Headway | None  # between their timetable times; None if independent, or partners

    @property
    def planned(self) -> int:
        """The time between them in the timetable."""
        return self.second.time - self.first.time

    @property
    def buffer(self) -> int | None:
        """What the timetable has beyond the least headway."""
        return self.planned - self.least.time if self.least else None


@dataclass(frozen=True, slots=True)
class Stairway:
    """The blocking times of some trains along their way (Sperrzeitentreppe)."""

    stairs: tuple[Stair, ...]  # in the order of time
    resources: tuple[Resource, ...]  # in the order of travel
    followings: tuple[Following, ...]


def stairway(rows: Sequence[tuple[Working, Entry]]) -> Stairway:
    """Rows on both sides of midnight are drawn within twelve hours of the first one named."""
    _, first_entry = rows[0]
    near = first_entry.times[0] % DAY
    stairs = [_stair(working, entry, near) for working, entry in rows]
    stairs.sort(key=lambda stair: stair.time)
    followings = (_following(one, other) for one, other in pairwise(stairs))
    return Stairway(tuple(stairs), _in_travel_order(stairs), tuple(followings))


def _stair(working: Working, entry: Entry, near: int) -> Stair:
    time = min(movement.time for movement in working.movements_of(entry))
    shift = round((near - time) / DAY) * DAY
    alike: defaultdict[tuple[Resource, Mode], list[Claim]] = defaultdict(list)
    for holder in working.holders:
        if holder.entry is entry:
            for claim in working.claims_of(holder):
                alike[claim.resource, claim.mode].append(claim)
    joined = []
    for key in sorted(alike):
        extents = [(claim.start, claim.end, claim, claim) for claim in alike[key]]
        for start, end, first, _ in unite(extents):
            joined.append(first._replace(start=start + shift, end=end + shift))
    passing_order = _passing_order(working, entry)
    joined.sort(key=lambda claim: (claim.end, passing_order.get(claim.resource, 0), claim.start))
    return Stair(entry.name, time + shift, tuple(joined), working, entry)


def _passing_order(working: Working, entry: Entry) -> dict[Resource, int]:
    """A route that releases as a whole lists its claims as the train passes them."""
    order: dict[Resource, int] = {}
    for movement in working.movements_of(entry):
        for claim in movement.process.claims:
            order.setdefault(claim.resource, len(order))
    return order


def _following(one: Stair, other: Stair) -> Following:
    are_partners = one.working is other.working
    least = None if are_partners else headway(_from_zero(one), _from_zero(other))
    return Following(one, other, least)


def _from_zero(stair: Stair) -> list[Claim]:
    """Its claims, counted from its timetable time."""
    return [
        claim._replace(start=claim.start - stair.time, end=claim.end - stair.time)
        for claim in stair.claims
    ]


def _in_travel_order(stairs: Sequence[Stair]) -> tuple[Resource, ...]:
    """What a train only locks, or keeps clear, is shown where another of them needs it too."""
    users: defaultdict[Resource, set[int]] = defaultdict(set)
    for index, stair in enumerate(stairs):
        for claim in stair.claims:
            users[claim.resource].add(index)
    order: list[Resource] = []
    for uses in ((Use.RUN,), (Use.OVERLAP, Use.HOLD)):
        for stair in stairs:
            # A new resource goes behind the last known one that the train has passed.
            shares_a_resource = any(claim.resource in order for claim in stair.claims)
            position = 0 if shares_a_resource else len(order)
            for claim in stair.claims:
                is_shown = claim.mode.use is Use.RUN or len(users[claim.resource]) > 1
                if claim.resource in order:
                    position = order.index(claim.resource) + 1
                elif claim.mode.use in uses and is_shown:
                    order.insert(position, claim.resource)
                    position += 1
    return tuple(order)
