"""One period of one operating day, unrolled from the plan's clock that goes round."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from bahnhofsplan.core.claims import Claim, Part, rivals
from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.links import Link
from bahnhofsplan.core.shifts import colliding_shifts, headway
from bahnhofsplan.plan.conflicts import Conflict
from bahnhofsplan.plan.movements import Anchor, Holder, Movement, Working
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.timetable.calendar import Calendar


@dataclass(frozen=True, slots=True)
class Period:
    """From `start` up to `end`, on days that all have the same movements in it."""

    start: int
    end: int
    days: int  # a Calendar mask
    is_busiest: bool = False  # other days have other movements, and these were chosen as busiest

    @property
    def length(self) -> int:
        return self.end - self.start

    @property
    def day(self) -> int:
        """The first of the days."""
        return self.days & -self.days

    def holds(self, time: int) -> bool:
        return self.start <= time < self.end


@dataclass(frozen=True, slots=True, eq=False)
class HolderClaims:
    """A holder's claims. They start from the time of movement `first`, and end from `last`'s."""

    holder: Holder
    first: int
    last: int
    claims: tuple[Claim, ...]


@dataclass(frozen=True, eq=False)
class Occurrence:
    """A working on one day, `lap` days after the period's."""

    working: Working
    lap: int
    days: int  # the day of the working's own midnight

    @cached_property
    def times(self) -> tuple[int, ...]:
        return tuple(movement.time + self.lap * DAY for movement in self.working.movements)

    @cached_property
    def running(self) -> list[int]:
        """The movements that take place on this day."""
        return [n for n, movement in enumerate(self.working.movements) if movement.days & self.days]

    @cached_property
    def links(self) -> list[Link]:
        """The working's own, and those that keep an engine from being in two places at once."""
        running, movements = set(self.running), self.working.movements
        links = [link for link in self.working.links if {link.before, link.after} <= running]
        linked = {(link.before, link.after) for link in links}
        last: dict[int, int] = {}
        for after in sorted(self.running, key=self.times.__getitem__):
            before = last.get(movements[after].party, after)
            last[movements[after].party] = after
            one, other = movements[before], movements[after]
            if one.entry is not other.entry and not (
                one.entry.is_train or (before, after) in linked
            ):
                own = headway(one.process.claims, other.process.claims)
                least = max(one.process.duration, own.time if own else 0)
                links.append(Link(before, after, min(least, other.time - one.time)))
        return links

    @cached_property
    def pieces(self) -> list[HolderClaims]:
        movements = self.working.movements
        pieces = [
            HolderClaims(movements[n], n, n, movements[n].process.claims) for n in self.running
        ]
        for stay in self.working.stays:
            first, begin = self._anchored(stay.begin)
            last, end = self._anchored(stay.end)
            if stay.days & self.days and self.times[last] + end > self.times[first] + begin:
                claims = (Claim(r, begin, end, m, Part.TRACK) for r, m in stay.resources.items())
                pieces.append(HolderClaims(stay, first, last, tuple(claims)))
        return pieces

    @cached_property
    def successions(self) -> list[Link]:
        """Partners keep their order on each resource on which they are not partners.

        Where the timetable has them in conflict, they stay as close as it has them.
        """
        times, found = self.times, []
        for one, other in combinations(self.pieces, 2):
            if one.holder.party == other.holder.party:
                continue
            for claim, rival in rivals(one.claims, other.claims):
                if not self.working.excuses(one.holder, claim, other.holder, rival):
                    (a, held), (b, wanted) = sorted(
                        ((one, claim), (other, rival)), key=lambda p: times[p[0].first] + p[1].start
                    )
                    _, needed = colliding_shifts(held.start, held.end, wanted)
                    least = min(needed, times[b.first] - times[a.last])
                    found.append(Link(a.last, b.first, least, resource=claim.resource))
        return found

    def _anchored(self, anchor: Anchor) -> tuple[int, int]:
        if anchor.movement is None:
            return 0, anchor.offset - self.working.movements[0].time
        return anchor.movement, anchor.offset


def occurrences(plan: Plan, day: int, start: int, end: int) -> list[Occurrence]:
    """The workings that have a movement from `start` up to `end` on a day, in the order of time."""
    found = [
        Occurrence(working, lap, plan.calendar.shift(day, lap))
        for working in plan.workings
        for lap in sorted(
            {
                lap
                for movement in working.movements
                for lap, days in _laps(plan.calendar, movement, start, end)
                if days & day
            }
        )
    ]
    return sorted(found, key=lambda own: min(own.times[n] for n in own.running))


def written_name(name: str) -> str:
    """'RB 11 (07:10)' is a run of the row that repeats as 'RB 11'."""
    return re.sub(r" \(\d\d:\d\d(:\d\d)?\)$", "", name)


def conflicts_in(plan: Plan, period: Period) -> list[Conflict]:
    """Those that begin in the period."""
    shift = plan.calendar.shift
    return [
        conflict
        for conflict in plan.conflicts
        for lap in range(period.start // DAY, (period.end - 1) // DAY + 1)
        if period.holds(conflict.start + lap * DAY) and conflict.days & shift(period.day, lap)
    ]


def busiest_period(plan: Plan, start: int, end: int, days: int | None = None) -> Period:
    """Of the days allowed, those with the most movements in the period, or then the longest."""
    loads: dict[int, tuple[int, int]] = {}
    for movement in plan.movements():
        for _, mask in _laps(plan.calendar, movement, start, end):
            count, time = loads.get(mask, (0, 0))
            loads[mask] = (count + 1, time + movement.process.end - movement.process.start)

    def load(chosen: int) -> list[int]:
        return [sum(own[n] for mask, own in loads.items() if mask & chosen) for n in (0, 1)]

    allowed = plan.calendar.every_day if days is None else days
    classes = [own & allowed for own in plan.calendar.distinct(loads) if own & allowed] or [allowed]
    busy = [own for own in classes if load(own)[0]]
    return Period(start, end, max(classes, key=load), len(busy) > 1)


def _laps(
    calendar: Calendar, movement: Movement, start: int, end: int
) -> Iterator[tuple[int, int]]:
    """The whole days that bring its time into the period, each with the period's days."""
    for lap in range(-((movement.time - start) // DAY), (end - 1 - movement.time) // DAY + 1):
        yield lap, calendar.shift(movement.days, -lap)
