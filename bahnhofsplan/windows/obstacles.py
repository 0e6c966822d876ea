"""What keeps a move from a time: another's claim, or a limit set by the planner or a partner."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.intervals import Extent, unite
from bahnhofsplan.plan.movements import Holder, Movement
from bahnhofsplan.plan.occupancy import HeldClaim

NEVER = 1000 * DAY


class LimitKind(StrEnum):
    AFTER = "after"
    BEFORE = "before"
    DEADLINE = "deadline"


@dataclass(frozen=True, slots=True, eq=False)
class Limit:
    """A time that the planner has set, or that of another movement which must keep its turn."""

    kind: LimitKind
    time: int
    holder: Movement | None = None


Cause = HeldClaim | Limit
# The move's time may not lie strictly between the two ends.
Obstacle = Extent[Cause]


class Condition(NamedTuple):
    """Obstacles to claims that begin with stage `first` and end with stage `last`.

    One is in the way if `last` lies after its start, and `first` before its end.
    """

    first: int
    last: int
    obstacles: Iterable[Obstacle]


def not_before(time: int, cause: Cause) -> Obstacle:
    return Extent(-NEVER, time, cause, cause)


def not_after(time: int, cause: Cause) -> Obstacle:
    return Extent(time, NEVER, cause, cause)


def by_holder(obstacles: Iterable[Obstacle]) -> list[Obstacle]:
    """In order, and those of one holder that overlap made one."""
    grouped: defaultdict[Holder | None, list[Obstacle]] = defaultdict(list)
    for obstacle in obstacles:
        grouped[obstacle.first.holder].append(obstacle)
    merged: list[Obstacle] = []
    for group in grouped.values():
        merged += unite(group, open_ends=True)
    return sorted(merged, key=lambda obstacle: obstacle.start)
