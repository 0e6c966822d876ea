"""What a plan has in a trial's way within a period, and the windows that this leaves."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace

from bahnhofsplan.core.claims import Claim
from bahnhofsplan.core.intervals import Extent
from bahnhofsplan.core.shifts import colliding_shifts
from bahnhofsplan.plan.occupancy import HeldClaim, Occupancy
from bahnhofsplan.windows.obstacles import (
    NEVER,
    Condition,
    Obstacle,
    by_holder,
    not_after,
    not_before,
)
from bahnhofsplan.windows.starts import Barrier, Starts, Window
from bahnhofsplan.windows.trial import MovingClaims, Trial


class WindowFinder:
    """For trials whose stages all lie from `start` to `end`. The occupancy must not change."""

    def __init__(self, occupancy: Occupancy, start: int, end: int, buffer: int = 0) -> None:
        self._occupancy, self._buffer = occupancy, buffer
        self.start, self.end = start, end
        self._barriers: dict[Hashable, Barrier] = {}
        self._shared: dict[Hashable, list[Obstacle]] = {}

    def windows(self, trial: Trial) -> list[Window]:
        """With no waiting."""
        return self.starts(trial).windows(self.start, self.end)

    def starts(
        self, trial: Trial, limits: Iterable[Condition] = (), longest_wait: int = 0
    ) -> Starts:
        barriers = [
            (*moving.stages, self._barrier(trial, moving)) for moving in trial.moving_claims
        ]
        for first, last, obstacles in limits:
            barriers.append((first, last, Barrier(obstacles, one_stage=first == last)))
        return Starts(barriers, trial.last_stage + 1, longest_wait)

    def obstacles(self, trial: Trial, moving: MovingClaims) -> Iterator[Obstacle]:
        """All that the checker would count as a conflict with these claims."""
        for claim, since, until, held in self._rivals(moving):
            obstacle = self._obstacle(moving, claim, since, until, held)
            if obstacle is None:
                continue
            if held.working not in trial.placed:
                yield obstacle
            elif trial.excuses(moving.holder, claim, held, since):
                continue
            elif not trial.moves(held.holder):
                yield obstacle
            elif not moving.stretches and obstacle.start < trial.time < obstacle.end:
                yield Extent(-NEVER, NEVER, held, held)  # it moves along, so this never ends

    def for_a_stranger(self, trial: Trial, moving: MovingClaims) -> list[Obstacle]:
        """With nothing excused, so that all trials with these claims in one stage can share it."""
        if moving.key not in self._shared:
            stranger = replace(trial, placed=frozenset())
            self._shared[moving.key] = by_holder(self.obstacles(stranger, moving))
        return self._shared[moving.key]

    def among_partners(self, trial: Trial, moving: MovingClaims) -> Iterator[Obstacle]:
        """Those that the trial's own workings make."""
        occupancy = Occupancy(self._occupancy.calendar, trial.placed)
        return WindowFinder(occupancy, self.start, self.end, self._buffer).obstacles(trial, moving)

    def _barrier(self, trial: Trial, moving: MovingClaims) -> Barrier:
        """Ways have legs in common, and rows processes: each is looked up only once."""
        first, last = moving.stages
        if not trial.placed:
            if moving.key not in self._barriers:
                obstacles = self.obstacles(trial, moving)
                self._barriers[moving.key] = Barrier(obstacles, one_stage=first == last)
            return self._barriers[moving.key]
        if moving.stretches or first != last:
            return Barrier(self.obstacles(trial, moving), one_stage=first == last)
        in_the_way = list(self.among_partners(trial, moving))
        for obstacle in self.for_a_stranger(trial, moving):
            if isinstance(obstacle.first, HeldClaim) and obstacle.first.working not in trial.placed:
                in_the_way.append(obstacle)
        return Barrier(in_the_way, one_stage=True)

    def _rivals(self, moving: MovingClaims) -> Iterator[tuple[Claim, int, int, HeldClaim]]:
        """Each claim as it counts from its stages, with each rival that it may meet, and when."""
        earliest = 0 if moving.begin.stage is None else self.start
        latest = 0 if moving.end.stage is None else self.end
        margin = self._buffer + 1  # what only touches the period still bounds its windows
        for resource, start, end, mode, part in moving.claims:
            start, end = start + moving.begin.offset, end + moving.end.offset
            claim = Claim(resource, start, end, mode, part)
            reach = Claim(resource, earliest + start - margin, latest + end + margin, mode, part)
            for since, until, held in self._occupancy.in_the_way(reach, moving.days):
                yield claim, since, until, held

    def _obstacle(
        self, moving: MovingClaims, claim: Claim, since: int, until: int, held: HeldClaim
    ) -> Obstacle | None:
        """A stay with a fixed end cannot get past a rival, and so must stop short of it."""
        low, high = colliding_shifts(since, until, claim, self._buffer)
        if moving.begin.stage is None:
            return not_after(low, held) if high > 0 else None
        if moving.end.stage is None:
            return not_before(high, held) if low < 0 else None
        return Extent(low, high, held, held)
