"""The nearest miss: the start at which other trains would have to move least."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from bahnhofsplan.core.clock import DAY, ceil_to_second, floor_to_second
from bahnhofsplan.plan.movements import Holder, Movement, Working
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.windows.openings import NEVER, Bound, Hindrance, Limit

_IMMOVABLE = 2 * DAY


@dataclass(frozen=True, slots=True)
class Shift:
    """What would have to give way. With no `holder`, it is the deadline."""

    holder: Holder | None
    by: int | None  # negative: earlier; None: no shift would do
    resource: str
    whole_row: bool  # else only this arrival or departure

    def would_meet(self, plan: Plan) -> list[str]:
        """The rows that it would then be in conflict with, and is not now."""
        holder, by = self.holder, self.by
        if holder is None or by is None:
            return []
        working = next(w for w in plan.workings if holder in w.holders)
        moves = [
            m.entry is holder.entry if self.whole_row else m is holder for m in working.movements
        ]
        times = (m.time + by * own for m, own in zip(working.movements, moves, strict=True))
        now, then = (_opponents(plan, working, w) for w in (working, working.retimed(list(times))))
        return [name for name in then if name not in now]


def _opponents(plan: Plan, placed: Working, working: Working) -> dict[str, None]:
    return dict.fromkeys(
        other.holder.name
        for holder in working.holders
        for _, other in plan.occupancy.overlaps(working.claims_of(holder), 0, holder.days)
        if other.working is not placed
    )


class Miss(NamedTuple):
    cost: int
    time: int
    shifts: tuple[Shift, ...]


class _Barred(NamedTuple):
    """The starts between `low` and `high` that one row bars."""

    low: int
    high: int
    first: Bound  # what bars the lowest
    last: Bound
    whole_row: bool

    def shift(self, time: int) -> Shift:
        later, earlier = ceil_to_second(time - self.low), ceil_to_second(self.high - time)
        bound = self.first if later <= earlier else self.last
        holder = bound.movement if isinstance(bound, Limit) else bound.holder
        by = None if self.cost(time) == _IMMOVABLE else later if later <= earlier else -earlier
        return Shift(
            holder, by, "" if isinstance(bound, Limit) else bound.what.resource, self.whole_row
        )

    def cost(self, time: int) -> int:
        is_closure = not isinstance(self.first, Limit) and self.first.holder.entry is None
        least = min(time - self.low, self.high - time)
        return _IMMOVABLE if is_closure or least >= DAY // 2 else least


def nearest_miss(
    hindrances: Iterable[Hindrance], start: int, end: int, named: Collection[Working]
) -> Miss:
    """With no waiting. The arrival and departure of a `named` working may move on their own."""
    start, end = ceil_to_second(start), floor_to_second(end)
    barred = sorted(_barred(hindrances, named), key=lambda own: own.low)
    edges = {t for own in barred for t in (floor_to_second(own.low), ceil_to_second(own.high))}
    best: tuple[tuple[int, int, int], int, list[_Barred]] = ((NEVER * NEVER, 0, 0), start, [])
    active: list[_Barred] = []
    taken = 0
    # Each row's cost is concave between its edges, so the least sum lies on an edge.
    for time in sorted({start, max(start, end), *(t for t in edges if start < t < end)}):
        while taken < len(barred) and barred[taken].low < time:
            active.append(barred[taken])
            taken += 1
        active = [own for own in active if own.high > time]
        earlier = sum(own.high - time < time - own.low for own in active)
        rank = (sum(ceil_to_second(own.cost(time)) for own in active), len(active), earlier)
        if rank < best[0]:
            best = (rank, time, list(active))
    (cost, _, _), time, blockers = best
    return Miss(cost, time, tuple(own.shift(time) for own in blockers))


def _barred(hindrances: Iterable[Hindrance], named: Collection[Working]) -> Iterator[_Barred]:
    hindrances = list(hindrances)
    # A train that is in the way where it stands would only stand longer if one of its times moved.
    standing = {
        id(bound.holder.entry)
        for _, _, bound in hindrances
        if not isinstance(bound, Limit) and not isinstance(bound.holder, Movement)
    }
    by_row: defaultdict[tuple[int, bool], list[Hindrance]] = defaultdict(list)
    for hindrance in hindrances:
        bound = hindrance[2]
        holder = bound.movement if isinstance(bound, Limit) else bound.holder
        is_named = isinstance(bound, Limit) or bound.working in named
        if holder is None or (is_named and holder.entry and id(holder.entry) not in standing):
            by_row[id(holder), False].append(hindrance)
        else:
            by_row[id(holder.entry or holder), True].append(hindrance)
    for (_, whole_row), own in by_row.items():
        own.sort(key=lambda hindrance: hindrance[:2])
        low, high, first = own[0]
        run = _Barred(low, high, first, first, whole_row)
        for low, high, bound in own[1:]:
            if floor_to_second(low) >= ceil_to_second(run.high):
                yield run
                run = _Barred(low, high, bound, bound, whole_row)
            elif high > run.high:
                run = run._replace(high=high, last=bound)
        yield run
