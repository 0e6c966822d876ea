"""Free windows: the times at which a candidate collides with nothing in the plan."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from operator import itemgetter

from bahnhofsplan.core.claims import Claim
from bahnhofsplan.core.clock import ceil_to_second, floor_to_second
from bahnhofsplan.plan.movements import Working
from bahnhofsplan.plan.occupancy import Held, Occupancy

# The candidate's time may not lie strictly between the two, because of that claim.
Obstacle = tuple[int, int, Held]


@dataclass(frozen=True, slots=True)
class Window:
    """Whole seconds, both ends included."""

    earliest: int
    latest: int
    after: Held | None = None  # what opens it; None at the edge of the period
    before: Held | None = None  # what closes it

    @property
    def slack(self) -> int:
        return self.latest - self.earliest


def obstacles(
    occupancy: Occupancy,
    claims: Iterable[Claim],
    days: int,
    start: int,
    end: int,
    buffer: int = 0,
) -> Iterator[Obstacle]:
    """For claims timed from a reference line that is to lie from `start` to `end`."""
    for claim in claims:
        before, after = claim.start - buffer, claim.end + buffer
        reach = claim._replace(start=start + before - 1, end=end + after + 1)
        for held_start, held_end, held in occupancy.in_the_way(reach, days):
            yield held_start - after, held_end - before, held


def gaps(found: Iterable[Obstacle], start: int, end: int) -> list[Window]:
    """What the obstacles leave of the period."""
    windows = []
    opens: int = start
    after: Held | None = None
    for closes, reopens, held in (*sorted(found, key=itemgetter(0, 1)), (end, end, None)):
        earliest, latest = ceil_to_second(opens), floor_to_second(min(closes, end))
        if earliest <= latest:
            windows.append(Window(earliest, latest, after, held if closes <= end else None))
            if closes >= end:
                break
        if reopens >= opens:
            opens, after = reopens, held
    return windows


def free_windows(
    occupancy: Occupancy,
    candidate: Working,
    start: int,
    end: int,
    buffer: int = 0,
) -> list[Window]:
    """The times for the candidate's first movement; all the rest of it moves along."""
    at_zero = candidate.shifted(-candidate.movements[0].time)
    found = (
        obstacle
        for holder in at_zero.holders
        for obstacle in obstacles(
            occupancy, at_zero.claims_of(holder), holder.days, start, end, buffer
        )
    )
    return gaps(found, start, end)
