"""Chooses the track and paths on which a group of rows is in the least trouble."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from bahnhofsplan.core.claims import Claim
from bahnhofsplan.core.clock import HOUR
from bahnhofsplan.plan.arrangements import Arrangement
from bahnhofsplan.plan.assembly import days_of, time_of
from bahnhofsplan.plan.movements import Anchor, Holder, Stay, Working
from bahnhofsplan.plan.occupancy import HeldClaim, Occupancy
from bahnhofsplan.plan.programmes import Programme
from bahnhofsplan.plan.slots import Slot

_PER_OPPONENT = HOUR  # one conflict fewer counts for more than any shorter overlap
_PATIENCE = 4  # free tracks tried in vain, the nearest first, before giving up on the rest


@dataclass(slots=True)
class PlacedGroup:
    """A group's working as it is for now, and the arrangements that it could have."""

    candidates: list[Arrangement]
    working: Working

    @property
    def has_choice(self) -> bool:
        first, *others = self.candidates
        return bool(others) or any(len(slot.makers) > 1 for slot in first.slots)


@dataclass(slots=True)
class _Trouble:
    """For each movement or stay in the way: the longest overlap, and its claims that collide."""

    overlaps: dict[Holder, int] = field(default_factory=dict)
    claims: dict[Holder, list[Claim]] = field(default_factory=dict)

    def add(self, overlaps: Iterable[tuple[int, HeldClaim]]) -> None:
        for overlap, held in overlaps:
            opponent = held.holder
            self.overlaps[opponent] = max(self.overlaps.get(opponent, 0), overlap)
            self.claims.setdefault(opponent, []).append(held.claim)

    @staticmethod
    def of(occupancy: Occupancy, working: Working) -> "_Trouble":
        trouble = _Trouble()
        trouble.add(occupancy.overlaps_of(working))
        return trouble

    @property
    def weight(self) -> int:
        return sum(self.overlaps.values()) + _PER_OPPONENT * len(self.overlaps)


def least_troubled(
    occupancy: Occupancy, candidates: Sequence[Arrangement], current: Working
) -> Working:
    """The first choice that collides with nothing, else the best; `current` if none is better.

    Computing a run is the costly part, so only paths that get round some opponent are tried.
    """
    best, least = current, _Trouble.of(occupancy, current)
    patience = _PATIENCE
    for arrangement in candidates:
        if not least.overlaps:
            break
        if not any(_can_avoid(arrangement, claims) for claims in least.claims.values()):
            continue
        if _opponents_on_track(occupancy, arrangement, current) >= len(least.overlaps):
            continue
        if not patience:
            break
        patience -= 1
        choice = [_best_option(occupancy, arrangement, slot) for slot in arrangement.slots]
        if all(choice):
            working = arrangement.working([programme for programme in choice if programme])
            trouble = _Trouble.of(occupancy, working)
            if trouble.weight < least.weight:
                best, least, patience = working, trouble, _PATIENCE
    return best


def swap_paths(
    occupancy: Occupancy,
    first: PlacedGroup,
    second: PlacedGroup,
    contested: Sequence[HeldClaim],
) -> tuple[Working, Working]:
    """Lets the first give way on the second's `contested` claims, and the second choose anew.

    Both are in the occupancy, and afterwards whichever pair is in less trouble.
    """
    old = (first.working, second.working)
    if not _can_avoid(first.candidates[0], [held.claim for held in contested]):
        return old
    stand_in = Working((), tuple(map(_as_stay, contested)))
    for working in old:
        occupancy.remove(working)
    occupancy.add(stand_in)
    yielded = least_troubled(occupancy, first.candidates, first.working)
    occupancy.remove(stand_in)
    best = old
    if yielded is not old[0]:
        occupancy.add(yielded)
        new = (yielded, least_troubled(occupancy, second.candidates, second.working))
        occupancy.remove(yielded)
        best = min(old, new, key=lambda pair: _weight_of(occupancy, *pair))
    for working in best:
        occupancy.add(working)
    return best


def _as_stay(held: HeldClaim) -> Stay:
    """One claim on its own, at its clock time."""
    resource, start, end, mode, _ = held.on_working_clock()
    ends = (Anchor(None, start), Anchor(None, end))
    return Stay("", "", {resource: mode}, *ends, held.holder.days, party=0)


def _weight_of(occupancy: Occupancy, first: Working, second: Working) -> int:
    weight = _Trouble.of(occupancy, first).weight
    occupancy.add(first)
    weight += _Trouble.of(occupancy, second).weight
    occupancy.remove(first)
    return weight


def _can_avoid(arrangement: Arrangement, claims: Sequence[Claim]) -> bool:
    """Partners keep their own times, so for them any change of path may help."""
    if len(arrangement.group.entries) > 1:
        return True
    for slot in arrangement.slots:
        if not any(slot.avoids(index, claims) for index in range(len(slot.makers))):
            return False
    return True


def _opponents_on_track(occupancy: Occupancy, arrangement: Arrangement, current: Working) -> int:
    """How many would be in the way on another track, while the trains stand as they do now."""
    track = arrangement.arranger.book.station.tracks.get(arrangement.track)
    if track is None or arrangement.track == current.track:
        return 0
    trouble = _Trouble()
    for stay in current.stays:
        start, end = current.time_of(stay.begin), current.time_of(stay.end)
        if stay.track == current.track and end > start:
            claims = [Claim(resource, start, end) for resource in track.resources]
            trouble.add(occupancy.overlaps(claims, 0, stay.days))
    return len(trouble.overlaps)


def _best_option(occupancy: Occupancy, arrangement: Arrangement, slot: Slot) -> Programme | None:
    group = arrangement.group
    best, least = None, _Trouble()
    time = time_of(group, slot.rows[0], slot.role)
    days = 0
    for row in slot.rows:
        days |= days_of(group, row, occupancy.calendar)
    for index in range(len(slot.makers)):
        helps = best is None or any(slot.avoids(index, claims) for claims in least.claims.values())
        if helps and (programme := slot.option(index)):
            trouble = _Trouble()
            for process, offset in programme.steps:
                trouble.add(occupancy.overlaps(process.claims, time + offset, days))
            if best is None or trouble.weight < least.weight:
                best, least = programme, trouble
    return best
