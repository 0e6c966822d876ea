"""One period of one operating day, unrolled from the plan's clock that goes round."""

import re
from collections import Counter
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
        return self.days & -self.days  # the mask's lowest bit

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
    """A working on one day, `day_offset` days after the period's."""

    working: Working
    day_offset: int
    days: int  # the day of the working's own midnight

    @cached_property
    def times(self) -> tuple[int, ...]:
        """Of its movements, from the midnight of the period's day."""
        return tuple(movement.time + self.day_offset * DAY for movement in self.working.movements)

    @cached_property
    def running(self) -> list[int]:
        """The indexes of the movements that take place on this day."""
        movements = self.working.movements
        return [index for index, movement in enumerate(movements) if movement.days & self.days]

    @cached_property
    def links(self) -> list[Link]:
        """The working's own, and those that keep an engine from being in two places at once."""
        movements = self.working.movements
        running = set(self.running)
        links = [link for link in self.working.links if {link.before, link.after} <= running]
        linked = {(link.before, link.after) for link in links}
        latest_of_party: dict[int, int] = {}
        for after in sorted(self.running, key=lambda index: self.times[index]):
            before = latest_of_party.get(movements[after].party)
            latest_of_party[movements[after].party] = after
            if before is None or (before, after) in linked:
                continue
            one, other = movements[before], movements[after]
            if one.entry is not other.entry and not one.entry.is_train:
                needed = headway(one.process.claims, other.process.claims)
                least = max(one.process.duration, needed.time if needed else 0)
                links.append(Link(before, after, min(least, other.time - one.time)))
        return links

    @cached_property
    def holders(self) -> list[HolderClaims]:
        """The movements and stays of this day, with their claims."""
        holders = []
        for index in self.running:
            movement = self.working.movements[index]
            holders.append(HolderClaims(movement, index, index, movement.process.claims))
        for stay in self.working.stays:
            first, begin = self._anchored(stay.begin)
            last, end = self._anchored(stay.end)
            if stay.days & self.days and self.times[last] + end > self.times[first] + begin:
                claims = tuple(
                    Claim(resource, begin, end, mode, Part.TRACK)
                    for resource, mode in stay.resources.items()
                )
                holders.append(HolderClaims(stay, first, last, claims))
        return holders

    @cached_property
    def order_links(self) -> list[Link]:
        """Partners keep their order on each resource on which they are not partners."""
        links = []
        for one, other in combinations(self.holders, 2):
            if one.holder.party == other.holder.party:
                continue
            for claim, rival in rivals(one.claims, other.claims):
                if self.working.excuses(one.holder, claim, other.holder, rival):
                    continue
                if self.times[one.first] + claim.start <= self.times[other.first] + rival.start:
                    links.append(self._following(one, claim, other, rival))
                else:
                    links.append(self._following(other, rival, one, claim))
        return links

    def _following(
        self, ahead: HolderClaims, held: Claim, behind: HolderClaims, wanted: Claim
    ) -> Link:
        """Where the timetable has the two in conflict, they stay as close as it has them."""
        _, needed = colliding_shifts(held.start, held.end, wanted)
        planned = self.times[behind.first] - self.times[ahead.last]
        return Link(ahead.last, behind.first, min(needed, planned), resource=held.resource)

    def _anchored(self, anchor: Anchor) -> tuple[int, int]:
        """A movement and the time from it; a clock time hangs on the first movement."""
        if anchor.movement is None:
            return 0, anchor.offset - self.working.movements[0].time
        return anchor.movement, anchor.offset


def occurrences(plan: Plan, day: int, start: int, end: int) -> list[Occurrence]:
    """The workings that have a movement from `start` up to `end` on a day, in the order of time."""
    unrolled = []
    for working in plan.workings:
        day_offsets = set()
        for movement in working.movements:
            for day_offset, days in _day_offsets(plan.calendar, movement, start, end):
                if days & day:
                    day_offsets.add(day_offset)
        for day_offset in sorted(day_offsets):
            unrolled.append(Occurrence(working, day_offset, plan.calendar.shift(day, day_offset)))
    return sorted(unrolled, key=_first_time)


def _first_time(occurrence: Occurrence) -> int:
    return min(occurrence.times[index] for index in occurrence.running)


def written_name(name: str) -> str:
    """'RB 11 (07:10)' is a run of the row that repeats as 'RB 11'."""
    return re.sub(r" \(\d\d:\d\d(:\d\d)?\)$", "", name)


def conflicts_in(plan: Plan, period: Period) -> list[Conflict]:
    """Those that begin in the period."""
    conflicts = []
    for conflict in plan.conflicts:
        for day_offset in range(period.start // DAY, (period.end - 1) // DAY + 1):
            day = plan.calendar.shift(period.day, day_offset)
            if period.holds(conflict.start + day_offset * DAY) and conflict.days & day:
                conflicts.append(conflict)
    return conflicts


def busiest_period(plan: Plan, start: int, end: int, days: int | None = None) -> Period:
    """Of the days allowed, those with the most movements in the period, or then the longest."""
    # Both go by the mask of days on which the movements run.
    counts: Counter[int] = Counter()
    blocking_times: Counter[int] = Counter()
    for movement in plan.movements():
        for _, mask in _day_offsets(plan.calendar, movement, start, end):
            counts[mask] += 1
            blocking_times[mask] += movement.process.end - movement.process.start

    def load(chosen_days: int) -> tuple[int, int]:
        count = time = 0
        for mask in counts:
            if mask & chosen_days:
                count += counts[mask]
                time += blocking_times[mask]
        return count, time

    allowed = plan.calendar.every_day if days is None else days
    kinds_of_day = [alike & allowed for alike in plan.calendar.distinct(counts) if alike & allowed]
    loads = {alike: load(alike) for alike in kinds_of_day or [allowed]}
    busiest = max(loads, key=lambda alike: loads[alike])
    kinds_with_traffic = sum(count > 0 for count, _ in loads.values())
    return Period(start, end, busiest, is_busiest=kinds_with_traffic > 1)


def _day_offsets(
    calendar: Calendar, movement: Movement, start: int, end: int
) -> Iterator[tuple[int, int]]:
    """The whole days that bring its time into the period, each with the period's days."""
    first = -((movement.time - start) // DAY)
    last = (end - 1 - movement.time) // DAY
    for day_offset in range(first, last + 1):
        yield day_offset, calendar.shift(movement.days, -day_offset)
