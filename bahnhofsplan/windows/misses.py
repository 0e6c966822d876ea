"""The nearest miss: the start at which other trains would have to move least."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from bahnhofsplan.core.clock import DAY, ceil_to_second, floor_to_second
from bahnhofsplan.core.intervals import unite
from bahnhofsplan.core.resources import NO_RESOURCE, Resource
from bahnhofsplan.plan.movements import Holder, Stay, Working
from bahnhofsplan.plan.occupancy import HeldClaim
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.windows.obstacles import Cause, Limit, Obstacle

_IMMOVABLE = 2 * DAY


@dataclass(frozen=True, slots=True)
class Shift:
    """What would have to give way. With no `holder`, it is the deadline."""

    holder: Holder | None
    by: int | None  # negative: earlier; None: no shift would do
    resource: Resource
    whole_row: bool  # else only this arrival or departure

    def would_meet(self, plan: Plan) -> list[str]:
        """The rows that it would then be in conflict with, and is not now."""
        holder = self.holder
        if holder is None or self.by is None:
            return []
        working = next(working for working in plan.workings if holder in working.holders)
        times = []
        for movement in working.movements:
            moves = movement.entry is holder.entry if self.whole_row else movement is holder
            times.append(movement.time + self.by if moves else movement.time)
        now = _opponents(plan, working, working)
        then = _opponents(plan, working, working.retimed(times))
        return [name for name in then if name not in now]


def _opponents(plan: Plan, placed: Working, working: Working) -> dict[str, None]:
    rivals = (held for _, held in plan.occupancy.overlaps_of(working))
    return dict.fromkeys(held.holder.name for held in rivals if held.working is not placed)


class Miss(NamedTuple):
    """A start that does not fit, and what would make it."""

    cost: int  # the sum of the shifts
    time: int
    shifts: tuple[Shift, ...]


class _Barred(NamedTuple):
    """The starts between `low` and `high` that one row bars."""

    low: int
    high: int
    first: Cause  # what bars the lowest
    last: Cause
    whole_row: bool

    def shift(self, time: int) -> Shift:
        later, earlier = ceil_to_second(time - self.low), ceil_to_second(self.high - time)
        cause, by = (self.first, later) if later <= earlier else (self.last, -earlier)
        resource = cause.claim.resource if isinstance(cause, HeldClaim) else NO_RESOURCE
        can_move = self.cost(time) != _IMMOVABLE
        return Shift(cause.holder, by if can_move else None, resource, self.whole_row)

    def cost(self, time: int) -> int:
        is_closure = isinstance(self.first, HeldClaim) and self.first.holder.entry is None
        least = min(time - self.low, self.high - time)
        return _IMMOVABLE if is_closure or least >= DAY // 2 else least


def nearest_miss(
    obstacles: Sequence[Obstacle], start: int, end: int, named: Collection[Working]
) -> Miss:
    """With no waiting. The arrival and departure of a `named` working may move on their own."""
    start, end = ceil_to_second(start), floor_to_second(end)
    barred = sorted(_barred(obstacles, named), key=lambda bar: bar.low)
    # Each row's cost is concave between its edges, so the least sum lies on an edge.
    edges = {floor_to_second(bar.low) for bar in barred}
    edges |= {ceil_to_second(bar.high) for bar in barred}
    times = {start, max(start, end)} | {edge for edge in edges if start < edge < end}
    ranked = []
    active: list[_Barred] = []
    taken = 0
    for time in sorted(times):
        while taken < len(barred) and barred[taken].low < time:
            active.append(barred[taken])
            taken += 1
        active = [bar for bar in active if bar.high > time]
        cost = sum(ceil_to_second(bar.cost(time)) for bar in active)
        going_earlier = sum(bar.high - time < time - bar.low for bar in active)
        ranked.append((cost, len(active), going_earlier, time, tuple(active)))
    cost, _, _, time, in_the_way = min(ranked)
    return Miss(cost, time, tuple(bar.shift(time) for bar in in_the_way))


def _barred(obstacles: Sequence[Obstacle], named: Collection[Working]) -> Iterator[_Barred]:
    for (_, whole_row), group in _by_row(obstacles, named).items():
        group.sort(key=lambda obstacle: (obstacle.start, obstacle.end))
        # Two with no whole second between them are one.
        rounded = ((floor_to_second(o.start), ceil_to_second(o.end), o, o) for o in group)
        for _, _, lowest, highest in unite(rounded, open_ends=True):
            yield _Barred(lowest.start, highest.end, lowest.first, highest.last, whole_row)


def _by_row(
    obstacles: Sequence[Obstacle], named: Collection[Working]
) -> dict[tuple[int, bool], list[Obstacle]]:
    """By what would move, and whether that is a whole row."""
    # A train that is in the way where it stands would only stand longer if one of its times moved.
    holders = (obstacle.first.holder for obstacle in obstacles)
    standing = {id(holder.entry) for holder in holders if isinstance(holder, Stay)}
    groups: defaultdict[tuple[int, bool], list[Obstacle]] = defaultdict(list)
    for obstacle in obstacles:
        cause = obstacle.first
        holder = cause.holder
        is_named = isinstance(cause, Limit) or cause.working in named
        if holder is None or (is_named and holder.entry and id(holder.entry) not in standing):
            groups[id(holder), False].append(obstacle)
        else:
            groups[id(holder.entry or holder), True].append(obstacle)
    return groups
