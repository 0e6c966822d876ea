"""Conflicts: the colliding claims of a plan, gathered for each pair of timetable rows."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from bahnhofsplan.core.claims import Claim, rivals
from bahnhofsplan.core.clock import DAY, SECOND
from bahnhofsplan.core.intervals import Interval, first_outside, united
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.core.shifts import forbidden_shifts
from bahnhofsplan.plan.movements import Holder, Movement, Stay, Working
from bahnhofsplan.plan.occupancy import Held, Occupancy
from bahnhofsplan.timetable.calendar import Calendar


class Collision(NamedTuple):
    """Two claims at once on one resource, on the conflict's clock."""

    resource: Resource
    start: int
    end: int
    a: Held
    b: Held


@dataclass(frozen=True, eq=False)
class Conflict:
    """`a` is there first. `start` lies within the day; a conflict may last past midnight."""

    number: int
    collisions: tuple[Collision, ...]  # in the order of time
    days: int  # a Calendar mask: the days on which it begins

    @property
    def a(self) -> Holder:
        return self.collisions[0].a.holder

    @property
    def b(self) -> Holder:
        return self.collisions[0].b.holder

    @property
    def start(self) -> int:
        return self.collisions[0].start

    @property
    def end(self) -> int:
        return max(collision.end for collision in self.collisions)

    def days_touched(self, calendar: Calendar) -> int:
        """The days on which it lies, or under which the timetable lists one of its movements."""
        first = self.collisions[0]
        laps = {0, (self.end - 1) // DAY}
        for held in (first.a, first.b):
            if isinstance(held.holder, Movement):
                laps.add(held.holder.time // DAY - held.lap)
        days = 0
        for lap in laps:
            days |= calendar.shift(self.days, lap)
        return days

    @cached_property
    def _overlaps(self) -> dict[Resource, int]:
        spans: defaultdict[Resource, list[Interval]] = defaultdict(list)
        for collision in self.collisions:
            spans[collision.resource].append((collision.start, collision.end))
        return {r: max(end - start for start, end in united(own)) for r, own in spans.items()}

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
        apart = (a.lap - b.lap) * DAY
        shifts = []
        for midnight in (-DAY, 0, DAY):
            shifts += [(f.start - apart + midnight, f.end - apart + midnight) for f in forbidden]
        return shifts


def _row_claims(working: Working, holder: Holder) -> list[Claim]:
    own = (other for other in working.holders if other.entry is holder.entry)
    return [claim for other in own for claim in working.claims_of(other)]


def _row(holder: Holder) -> int:
    return id(holder.closure if isinstance(holder, Stay) and holder.closure else holder.entry)


def find_conflicts(occupancy: Occupancy) -> tuple[Conflict, ...]:
    pairs: defaultdict[frozenset[int], list[tuple[Held, Held]]] = defaultdict(list)
    for one, other in occupancy.collisions():
        # One that begins before midnight is found again on that day's clock.
        if other.start >= 0 and (one.holder.entry or other.holder.entry):
            pairs[frozenset((_row(one.holder), _row(other.holder)))].append((one, other))
    found = sorted((_gather(occupancy, own) for own in pairs.values()), key=_order)
    return tuple(Conflict(number, *conflict) for number, conflict in enumerate(found, 1))


def _order(found: tuple[tuple[Collision, ...], int]) -> tuple[int, str, str]:
    first = found[0][0]
    return first.start, first.a.holder.name, first.b.holder.name


def _gather(
    occupancy: Occupancy, pairs: list[tuple[Held, Held]]
) -> tuple[tuple[Collision, ...], int]:
    # Collisions on both sides of midnight are one conflict, which begins in the evening.
    starts = sorted(other.start for _, other in pairs)
    gaps = zip(starts, [starts[-1] - DAY, *starts], strict=False)
    begin = max(gaps, key=lambda gap: gap[0] - gap[1])[0]
    pairs.sort(key=lambda p: ((p[1].start - begin) % DAY, p[1].what.resource, p[0].holder.name))
    first = _row(pairs[0][0].holder)
    collisions, days = [], 0
    for one, other in pairs:
        lap = int(other.start < begin)
        span = (other.start + lap * DAY, min(one.end, other.end) + lap * DAY)
        a, b = (one, other) if _row(one.holder) == first else (other, one)
        collisions.append(Collision(one.what.resource, *span, a, b))
        days |= occupancy.calendar.shift(one.days & other.days, -lap)
    return tuple(collisions), days
