"""Closures: they claim a track or switch like any movement, and displace those that need it."""

from collections.abc import Iterator
from dataclasses import dataclass

from bahnhofsplan.core.claims import Mode, Use
from bahnhofsplan.plan.arrangements import Arrangement, Arranger
from bahnhofsplan.plan.conflicts import Conflict
from bahnhofsplan.plan.movements import Anchor, Holder, Movement, Stay, Working
from bahnhofsplan.plan.occupancy import HeldClaim, Occupancy
from bahnhofsplan.station.station import Closure
from bahnhofsplan.timetable.calendar import Calendar

# A closed switch is clamped as needed, so it still gives flank protection.
_CLOSED = Mode(Use.RUN, ("",))


@dataclass(frozen=True, slots=True)
class Displaced:
    """A movement that a closure is in the way of."""

    closure: Closure
    holder: Holder
    conflict: Conflict
    open_tracks: tuple[str, ...]  # it can reach them in spite of all closures
    free_tracks: tuple[str, ...]  # those of them on which it would meet no other train either


def closure_working(closure: Closure, calendar: Calendar) -> Working:
    """A stay with no movement."""
    stay = Stay(
        f"closure of {closure.name}",
        closure.name.name if closure.name.is_track else "",
        dict.fromkeys(closure.resources, _CLOSED),
        Anchor(None, closure.start),
        Anchor(None, closure.end),
        calendar.mask(closure.days),
        party=0,
        closure=closure,
    )
    return Working((), (stay,))


def closed_sides(conflict: Conflict) -> Iterator[tuple[Closure, HeldClaim]]:
    """If one side of the conflict is a closure: that, and the other side."""
    first = conflict.collisions[0]
    for closed, other in ((first.a, first.b), (first.b, first.a)):
        if isinstance(closed.holder, Stay) and closed.holder.closure:
            yield closed.holder.closure, other


def displaced(
    arranger: Arranger, occupancy: Occupancy, conflicts: tuple[Conflict, ...]
) -> Iterator[Displaced]:
    """One for each conflict with a closure."""
    for conflict in conflicts:
        for closure, held in closed_sides(conflict):
            group = arranger.group_of(held.working)
            open_tracks, free_tracks = [], []
            for arrangement in arranger.arrangements(group, any_track=True, any_path=True):
                if not arrangement.track:
                    continue
                if _is_clear(occupancy, arrangement, held.working, of_trains=False):
                    open_tracks.append(arrangement.track)
                if _is_clear(occupancy, arrangement, held.working, of_trains=True):
                    free_tracks.append(arrangement.track)
            yield Displaced(closure, held.holder, conflict, tuple(open_tracks), tuple(free_tracks))


def _is_clear(
    occupancy: Occupancy, arrangement: Arrangement, placed: Working, *, of_trains: bool
) -> bool:
    """Whether some choice of paths avoids the closures and, if asked, the other trains too."""

    def hindered(working: Working) -> Iterator[Holder]:
        for holder in working.holders:
            for _, other in occupancy.overlaps(working.claims_of(holder), 0, holder.days):
                is_closure = not other.working.movements
                if other.working is not placed and (of_trains or is_closure):
                    yield holder

    choice = [next(slot.options()) for slot in arrangement.slots]
    for index, slot in enumerate(arrangement.slots):
        for programme in slot.options():
            choice[index] = programme
            stuck = hindered(arrangement.working(choice))
            if not any(isinstance(h, Movement) and h.process in programme.processes for h in stuck):
                break
    return not any(hindered(arrangement.working(choice)))
