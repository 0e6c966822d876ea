"""Who holds each resource when, on a clock that goes round."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from operator import itemgetter
from typing import NamedTuple

from bahnhofsplan.core.claims import Claim, compatible
from bahnhofsplan.core.clock import DAY
from bahnhofsplan.plan.movements import Holder, Working
from bahnhofsplan.timetable.calendar import Calendar

_new = tuple.__new__


class Held(NamedTuple):
    """A claim as it falls on one day's clock, which is `lap` days after its working's midnight."""

    start: int
    end: int
    days: int
    lap: int
    what: Claim  # for its resource, mode and part; its times count from elsewhere
    holder: Holder
    working: Working

    @property
    def claim(self) -> Claim:
        """The claim on its working's own clock."""
        offset = self.lap * DAY
        return self.what._replace(start=self.start + offset, end=self.end + offset)


class _ResourceClaims:
    """The claims on one resource, in the order of their starts."""

    __slots__ = ("held", "longest", "starts")

    def __init__(self) -> None:
        self.held: list[Held] = []
        self.starts: list[int] = []
        self.longest = 0


def collide(one: Held, other: Held) -> bool:
    """Whether two claims that overlap on one resource and one clock are a conflict."""
    if not one.days & other.days or compatible(one.what.mode, other.what.mode):
        return False
    return one.working is not other.working or not one.working.excuses(
        one.holder, one.what, other.holder, other.what, one.lap == other.lap
    )


class Occupancy:
    def __init__(self, calendar: Calendar, workings: Iterable[Working] = ()) -> None:
        self.calendar = calendar
        self._rows: defaultdict[str, _ResourceClaims] = defaultdict(_ResourceClaims)
        for working in workings:
            for held in self._on_the_clock(working):
                self._rows[held.what.resource].held.append(held)
        for row in self._rows.values():
            row.held.sort(key=itemgetter(0))
            row.starts = [held[0] for held in row.held]
            row.longest = max([held[1] - held[0] for held in row.held])

    def add(self, working: Working) -> None:
        for held in self._on_the_clock(working):
            row = self._rows[held.what.resource]
            index = bisect_right(row.starts, held.start)
            row.starts.insert(index, held.start)
            row.held.insert(index, held)
            row.longest = max(row.longest, held.end - held.start)

    def remove(self, working: Working) -> None:
        for held in self._on_the_clock(working):
            row = self._rows[held.what.resource]
            index = bisect_left(row.starts, held.start)
            while row.held[index].holder is not held.holder:
                index += 1
            del row.starts[index], row.held[index]

    def collisions(self) -> Iterator[tuple[Held, Held]]:
        """Every colliding pair of claims, the earlier first, by one sweep along each resource."""
        for row in self._rows.values():
            starts, count = row.starts, len(row.starts)
            for index, held in enumerate(row.held, 1):
                end = held[1]
                while index < count and starts[index] < end:
                    if collide(held, row.held[index]):
                        yield held, row.held[index]
                    index += 1

    def in_the_way(self, claim: Claim, days: int) -> Iterator[tuple[int, int, Held]]:
        """What collides with a stranger's claim, with its times on the stranger's own clock."""
        for lap in range(claim.start // DAY, (claim.end - 1) // DAY + 1):
            offset, on = lap * DAY, self.calendar.shift(days, lap)
            for other in self._hindering(claim, claim.start - offset, claim.end - offset, on):
                yield other.start + offset, other.end + offset, other

    def overlaps(self, claims: Iterable[Claim], time: int, days: int) -> list[tuple[int, Held]]:
        """What collides with a stranger's claims that count from `time`, and for how long."""
        found = []
        for claim in claims:
            start, end = time + claim[1], time + claim[2]
            if start >= 0 and end <= DAY:
                for other in self._hindering(claim, start, end, days):
                    found.append((min(end, other.end) - max(start, other.start), other))
            else:
                for *span, other in self.in_the_way(claim._replace(start=start, end=end), days):
                    found.append((min(end, span[1]) - max(start, span[0]), other))
        return found

    def overlaps_of(self, working: Working) -> Iterator[tuple[int, Held]]:
        """The same for all claims of a working."""
        for holder in working.holders:
            time, claims = working.timed_claims(holder)
            yield from self.overlaps(claims, time, holder.days)

    def _hindering(self, claim: Claim, start: int, end: int, days: int) -> list[Held]:
        row = self._rows.get(claim[0])
        if row is None:
            return []
        first, last = bisect_right(row.starts, start - row.longest), bisect_left(row.starts, end)
        if first >= last:
            return []
        mode = claim.mode
        return [
            held
            for held in row.held[first:last]
            if held[1] > start and held[2] & days and not compatible(mode, held.what.mode)
        ]

    def _on_the_clock(self, working: Working) -> list[Held]:
        """A claim across midnight appears once for each day that it touches."""
        found = []
        for holder in working.holders:
            time, claims = working.timed_claims(holder)
            days = holder.days
            for claim in claims:
                start, end = time + claim[1], time + claim[2]
                if start >= 0 and end <= DAY:
                    # A day has over 100,000 of these, and Held(...) takes twice as long.
                    found.append(_new(Held, (start, end, days, 0, claim, holder, working)))
                    continue
                for lap in range(start // DAY, (end - 1) // DAY + 1):
                    on, offset = self.calendar.shift(days, lap), lap * DAY
                    found.append(
                        Held(start - offset, end - offset, on, lap, claim, holder, working)
                    )
        return found
