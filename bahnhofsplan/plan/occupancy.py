"""Who holds each resource when, on a clock that goes round."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from operator import itemgetter
from typing import NamedTuple

from bahnhofsplan.core.claims import Claim, compatible
from bahnhofsplan.core.clock import DAY, format_clock
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.plan.movements import Holder, Working
from bahnhofsplan.timetable.calendar import Calendar

_new = tuple.__new__


class HeldClaim(NamedTuple):
    """A claim as it falls on one day's clock, `day_offset` days after its working's midnight."""

    start: int
    end: int
    days: int
    day_offset: int
    claim: Claim  # for its resource, mode and part; its times count from elsewhere
    holder: Holder
    working: Working

    def on_working_clock(self) -> Claim:
        """The claim as `Working.claims_of` gives it."""
        midnight = self.day_offset * DAY
        return self.claim._replace(start=midnight + self.start, end=midnight + self.end)

    def __repr__(self) -> str:
        span = f"{format_clock(self.start)} to {format_clock(self.end)}"
        return f"<{self.holder.name!r} holds {self.claim.resource} from {span}>"


class _ResourceClaims:
    """The claims on one resource, in the order of their starts."""

    __slots__ = ("held", "longest", "starts")

    def __init__(self) -> None:
        self.held: list[HeldClaim] = []
        self.starts: list[int] = []
        self.longest = 0


def collide(one: HeldClaim, other: HeldClaim) -> bool:
    """Whether two claims that overlap on one resource and one clock are a conflict."""
    if not one.days & other.days or compatible(one.claim.mode, other.claim.mode):
        return False
    return one.working is not other.working or not one.working.excuses(
        one.holder, one.claim, other.holder, other.claim, one.day_offset == other.day_offset
    )


class Occupancy:
    """The index that conflicts and windows are result in.

    Its loops are the hottest of a check, so they read tuples by position.
    """

    def __init__(self, calendar: Calendar, workings: Iterable[Working] = ()) -> None:
        self.calendar = calendar
        self._by_resource: defaultdict[Resource, _ResourceClaims] = defaultdict(_ResourceClaims)
        for working in workings:
            for held in self._on_the_clock(working):
                self._by_resource[held.claim.resource].held.append(held)
        for claimed in self._by_resource.values():
            claimed.held.sort(key=itemgetter(0))
            claimed.starts = [held[0] for held in claimed.held]
            claimed.longest = max([held[1] - held[0] for held in claimed.held])

    def add(self, working: Working) -> None:
        for held in self._on_the_clock(working):
            claimed = self._by_resource[held.claim.resource]
            index = bisect_right(claimed.starts, held.start)
            claimed.starts.insert(index, held.start)
            claimed.held.insert(index, held)
            claimed.longest = max(claimed.longest, held.end - held.start)

    def remove(self, working: Working) -> None:
        for held in self._on_the_clock(working):
            claimed = self._by_resource[held.claim.resource]
            index = bisect_left(claimed.starts, held.start)
            while claimed.held[index].holder is not held.holder:
                index += 1
            del claimed.starts[index], claimed.held[index]

    def collisions(self) -> Iterator[tuple[HeldClaim, HeldClaim]]:
        """Every colliding pair of claims, the earlier first, by one sweep along each resource."""
        for claimed in self._by_resource.values():
            starts, count = claimed.starts, len(claimed.starts)
            for index, held in enumerate(claimed.held, 1):
                end = held[1]
                while index < count and starts[index] < end:
                    if collide(held, claimed.held[index]):
                        yield held, claimed.held[index]
                    index += 1

    def in_the_way(self, claim: Claim, days: int) -> Iterator[tuple[int, int, HeldClaim]]:
        """What collides with a stranger's claim, with its times on the stranger's own clock."""
        for day_offset in range(claim.start // DAY, (claim.end - 1) // DAY + 1):
            offset, on = day_offset * DAY, self.calendar.shift(days, day_offset)
            for other in self._hindering(claim, claim.start - offset, claim.end - offset, on):
                yield other.start + offset, other.end + offset, other

    def overlaps(
        self, claims: Iterable[Claim], time: int, days: int
    ) -> list[tuple[int, HeldClaim]]:
        """What collides with a stranger's claims that count from `time`, and for how long."""
        result = []
        for claim in claims:
            start, end = time + claim[1], time + claim[2]
            if start >= 0 and end <= DAY:
                for other in self._hindering(claim, start, end, days):
                    result.append((min(end, other.end) - max(start, other.start), other))
            else:
                timed = claim._replace(start=start, end=end)
                for since, until, other in self.in_the_way(timed, days):
                    result.append((min(end, until) - max(start, since), other))
        return result

    def overlaps_of(self, working: Working) -> Iterator[tuple[int, HeldClaim]]:
        """The same for all claims of a working."""
        for holder in working.holders:
            time, claims = working.timed_claims(holder)
            yield from self.overlaps(claims, time, holder.days)

    def _hindering(self, claim: Claim, start: int, end: int, days: int) -> list[HeldClaim]:
        claimed = self._by_resource.get(claim[0])
        if claimed is None:
            return []
        first, last = (
            bisect_right(claimed.starts, start - claimed.longest),
            bisect_left(claimed.starts, end),
        )
        if first >= last:
            return []
        mode = claim.mode
        return [
            held
            for held in claimed.held[first:last]
            if held[1] > start and held[2] & days and not compatible(mode, held.claim.mode)
        ]

    def _on_the_clock(self, working: Working) -> list[HeldClaim]:
        """A claim across midnight appears once for each day that it touches."""
        result = []
        for holder in working.holders:
            time, claims = working.timed_claims(holder)
            days = holder.days
            for claim in claims:
                start, end = time + claim[1], time + claim[2]
                if start >= 0 and end <= DAY:
                    # A day has over 100,000 of these, and HeldClaim(...) takes twice as long.
                    result.append(_new(HeldClaim, (start, end, days, 0, claim, holder, working)))
                    continue
                for day_offset in range(start // DAY, (end - 1) // DAY + 1):
                    on, offset = self.calendar.shift(days, day_offset), day_offset * DAY
                    result.append(
                        HeldClaim(
                            start - offset, end - offset, on, day_offset, claim, holder, working
                        )
                    )
        return result
