"""Movements that are tried at other times, and the claims that go with them."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from bahnhofsplan.core.claims import Claim
from bahnhofsplan.plan.movements import Anchor, Holder, Movement, Stay, Working
from bahnhofsplan.plan.occupancy import HeldClaim

ANY_DAY = -1  # as a mask


class StageTime(NamedTuple):
    """So long after a stage's time; with None, a time of the clock that does not move."""

    stage: int | None
    offset: int


class MovingClaims(NamedTuple):
    """A holder's claims, whose starts count from `begin` and whose ends from `end`."""

    holder: Holder
    begin: StageTime
    end: StageTime
    claims: Sequence[Claim]
    days: int

    @property
    def stretches(self) -> bool:
        """Whether it is a stay of which only one end moves."""
        return self.begin.stage is None or self.end.stage is None

    @property
    def stages(self) -> tuple[int, int]:
        """The first and the last that it moves with."""
        moving = [time.stage for time in (self.begin, self.end) if time.stage is not None]
        return moving[0], moving[-1]

    @property
    def key(self) -> Hashable:
        """Equal for those that meet the same obstacles, such as a leg common to several ways."""
        shape = self.holder.process if isinstance(self.holder, Movement) else tuple(self.claims)
        first, last = self.stages
        fixed_ends = (self.begin.stage is None, self.end.stage is None)
        return shape, self.begin.offset, self.end.offset, fixed_ends, first == last, self.days


@dataclass(frozen=True, eq=False)
class Trial:
    """Some of a working's movements shift together, and its stays follow.

    The legs between two waits are a stage. A stage's time is the trial's, plus the waits so far.
    """

    working: Working
    indexes: tuple[int, ...]  # of the movements that shift
    time: int  # that is to vary, as it is in `working`
    placed: frozenset[Working] = frozenset()  # the plan's workings with rows of this one
    may_wait: bool = False
    days: int = ANY_DAY  # on which it must fit, of those on which it runs
    more_stays: tuple[Stay, ...] = ()  # that `working` would have at other times

    @staticmethod
    def of_whole(working: Working) -> "Trial":
        """A working that is not in the plan, by the time of its first movement."""
        return Trial(working, tuple(range(len(working.movements))), working.movements[0].time)

    @cached_property
    def movements(self) -> list[Movement]:
        return [self.working.movements[index] for index in self.indexes]

    @cached_property
    def stages(self) -> dict[int, int]:
        """For each of `indexes`, the number of waits before it."""
        waiting = set()
        for link in self.working.links:
            is_own = link.before in self.indexes and link.after in self.indexes
            if self.may_wait and is_own and not link.rigid:
                waiting.add(link.after)
        stages, stage = {}, 0
        for index in self.indexes:
            if index in waiting:
                stage += 1
            stages[index] = stage
        return stages

    @property
    def last_stage(self) -> int:
        return max(self.stages.values())

    @cached_property
    def moving_claims(self) -> list[MovingClaims]:
        moving = []
        for index, movement in zip(self.indexes, self.movements, strict=True):
            time, days = self._stage_time(Anchor(index)), movement.days & self.days
            moving.append(MovingClaims(movement, time, time, movement.process.claims, days))
        for stay in (*self.working.stays, *self.working.covered_stays, *self.more_stays):
            begin, end = self._stage_time(stay.begin), self._stage_time(stay.end)
            is_fixed = begin.stage is None and end.stage is None
            is_empty = begin.stage == end.stage and end.offset <= begin.offset
            if not is_fixed and not is_empty:
                claims = [Claim(resource, 0, 0, mode) for resource, mode in stay.resources.items()]
                moving.append(MovingClaims(stay, begin, end, claims, stay.days & self.days))
        return moving

    def moves(self, holder: Holder) -> bool:
        """Whether a holder of the plan shifts or stretches with the trial."""
        return any(moving.holder is holder for moving in self.moving_claims)

    def excuses(self, holder: Holder, claim: Claim, held: HeldClaim, since: int) -> bool:
        """By the working's own rule, for a claim of one of the `placed` workings.

        `since` is when that claim begins on the trial's clock.
        """
        counterpart, ahead = held.holder, 0
        if held.working is not self.working:
            entry = held.holder.entry
            here = next((m for m in self.working.movements if m.entry is entry), None)
            if here is None:
                return False
            there = next(m for m in held.working.movements if m.entry is entry)
            counterpart, ahead = here, here.time - there.time
        same_day = since == held.on_working_clock().start + ahead
        return self.working.excuses(holder, claim, counterpart, held.claim, same_day)

    def _stage_time(self, anchor: Anchor) -> StageTime:
        time = self.working.time_of(anchor)
        if anchor.movement is None or anchor.movement not in self.stages:
            return StageTime(None, time)
        return StageTime(self.stages[anchor.movement], time - self.time)
