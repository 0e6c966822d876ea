"""Conflicts: the colliding claims of a plan, gathered for each pair of timetable rows."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from bahnhofsplan.core.claims import Claim, rivals
from bahnhofsplan.core.clock import DAY, SECOND, format_clock, format_duration
from bahnhofsplan.core.intervals import Interval, first_outside, united
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.core.shifts import forbidden_shifts
from bahnhofsplan.plan.movements import Holder, Movement, Stay, Working
from bahnhofsplan.plan.occupancy import HeldClaim, Occupancy
from bahnhofsplan.timetable.calendar import Calendar


class Collision(NamedTuple):
    """Two claims at once on one resource, on the conflict's clock."""

    resource: Resource
    start: int
    end: int
    a: HeldClaim
    b: HeldClaim

    def as_held(self) -> tuple[int, int, int]:
        """Its start, end and days on the clock of its two claims.

        The conflict's own clock is a day ahead of that once the conflict has passed midnight.
        """
        start = max(self.a.start, self.b.start)
        return start, start + self.end - self.start, self.a.days & self.b.days


@dataclass(frozen=True, eq=False, repr=False)
class Conflict:
    """Two rows, or a row and a closure, that need the same resources at once. In milliseconds."""

    number: int
    collisions: tuple[Collision, ...]  # in the order of time
    days: int  # a Calendar mask: the days on which it begins

    def __repr__(self) -> str:
        pair = f"{self.a.name!r} and {self.b.name!r}"
        when = f"{format_clock(self.start)}, {format_duration(self.overlap)}"
        return f"<Conflict {self.number}: {pair} at {when} on {self.resources[0]}>"

    @property
    def a(self) -> Holder:
        """The movement or stay that is there first."""
        return self.collisions[0].a.holder

    @property
    def b(self) -> Holder:
        """The one that comes upon it."""
        return self.collisions[0].b.holder

    @property
    def start(self) -> int:
        """It lies within the day."""
        return self.collisions[0].start

    @property
    def end(self) -> int:
        """It may lie past midnight."""
        return max(collision.end for collision in self.collisions)

    def days_touched(self, calendar: Calendar) -> int:
        """The days on which it lies, or under which the timetable lists one of its movements."""
        first = self.collisions[0]
        day_offsets = {0, (self.end - 1) // DAY}
        for held in (first.a, first.b):
            if isinstance(held.holder, Movement):
                day_offsets.add(held.holder.time // DAY - held.day_offset)
        days = 0
        for day_offset in day_offsets:
            days |= calendar.shift(self.days, day_offset)
        return days

    @cached_property
    def _overlaps(self) -> dict[Resource, int]:
        spans: defaultdict[Resource, list[Interval]] = defaultdict(list)
        for collision in self.collisions:
            spans[collision.resource].append((collision.start, collision.end))
        longest = {}
        for resource, intervals in spans.items():
            longest[resource] = max(end - start for start, end in united(intervals))
        return longest

    @property
    def resources(self) -> tuple[Resource, ...]:
        """The one with the longest overlap first; switches and tracks before plain sections."""
        overlaps = self._overlaps
        return tuple(sorted(overlaps, key=lambda r: (r.is_section, -overlaps[r], r)))

    @property
    def overlap(self) -> int:
        """The longest on one resource."""
        return max(self._overlaps.values())

    @property
    def shift_a(self) -> int | None:
        """By how much `a` must run later (or `b` earlier) to end this conflict; whole seconds."""
        return self._least(self.a, ((-end, -start) for start, end in self._forbidden))

    @property
    def shift_b(self) -> int | None:
        """The same for `b`. None for a closure, and where no time of day would do."""
        return self._least(self.b, iter(self._forbidden))

    @staticmethod
    def _least(holder: Holder, forbidden: Iterator[Interval]) -> int | None:
        shift = first_outside(forbidden, SECOND)
        return None if holder.entry is None or not 0 < shift < DAY else shift

    @cached_property
    def _forbidden(self) -> list[Interval]:
        """The shifts of `b`'s row at which it collides with `a`'s."""
        a, b = self.collisions[0].a, self.collisions[0].b
        meeting = a.working.meeting_of(a.holder, b.holder) if a.working is b.working else ()
        pairs = rivals(_row_claims(a.working, a.holder), _row_claims(b.working, b.holder))
        forbidden = forbidden_shifts(pair for pair in pairs if pair[0].resource not in meeting)
        apart = (a.day_offset - b.day_offset) * DAY
        shifts = []
        for midnight in (-DAY, 0, DAY):
            shifts += [(f.start - apart + midnight, f.end - apart + midnight) for f in forbidden]
        return shifts


def _row_claims(working: Working, holder: Holder) -> list[Claim]:
    claims = []
    for other in working.holders:
        if other.entry is holder.entry:
            claims += working.claims_of(other)
    return claims


def _row(holder: Holder) -> int:
    """The same for the holders of one row, or of one closure."""
    return id(holder.closure if isinstance(holder, Stay) and holder.closure else holder.entry)


def find_conflicts(occupancy: Occupancy) -> tuple[Conflict, ...]:
    """One for each pair of rows, numbered in the order of time."""
    pairs: defaultdict[frozenset[int], list[tuple[HeldClaim, HeldClaim]]] = defaultdict(list)
    for one, other in occupancy.collisions():
        # One that begins before midnight is found again on that day's clock.
        if other.start >= 0 and (one.holder.entry or other.holder.entry):
            pairs[frozenset((_row(one.holder), _row(other.holder)))].append((one, other))
    conflicts = [_conflict(occupancy.calendar, colliding) for colliding in pairs.values()]
    conflicts.sort(key=lambda conflict: (conflict.start, conflict.a.name, conflict.b.name))
    return tuple(replace(conflict, number=n) for n, conflict in enumerate(conflicts, 1))


def _conflict(calendar: Calendar, pairs: list[tuple[HeldClaim, HeldClaim]]) -> Conflict:
    """Of two rows' colliding claims, the earlier of each pair first. It has no number yet."""
    begin = _after_the_longest_pause([later.start for _, later in pairs])

    def order(pair: tuple[HeldClaim, HeldClaim]) -> tuple[int, Resource, str]:
        earlier, later = pair
        return (later.start - begin) % DAY, later.claim.resource, earlier.holder.name

    pairs = sorted(pairs, key=order)
    first_row = _row(pairs[0][0].holder)
    collisions, days = [], 0
    for earlier, later in pairs:
        day_offset = 1 if later.start < begin else 0
        start, end = later.start + day_offset * DAY, min(earlier.end, later.end) + day_offset * DAY
        a, b = (earlier, later) if _row(earlier.holder) == first_row else (later, earlier)
        collisions.append(Collision(earlier.claim.resource, start, end, a, b))
        days |= calendar.shift(earlier.days & later.days, -day_offset)
    return Conflict(0, tuple(collisions), days)


def _after_the_longest_pause(starts: list[int]) -> int:
    """Collisions on both sides of midnight are one conflict, which begins in the evening."""
    starts = sorted(starts)
    _, begin = max(pairwise([starts[-1] - DAY, *starts]), key=lambda pause: pause[1] - pause[0])
    return begin
