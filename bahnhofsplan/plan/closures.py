"""Closures: they claim a track or switch like any movement, and displace those that need it."""

from collections.abc import Iterator
from dataclasses import dataclass

from bahnhofsplan.core.claims import Mode, Use
from bahnhofsplan.plan.arrangements import Arrangement, Arranger
from bahnhofsplan.plan.conflicts import Conflict
from bahnhofsplan.plan.movements import Anchor, Holder, Stay, Working
from bahnhofsplan.plan.occupancy import Held, Occupancy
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


def closed_sides(conflict: Conflict) -> Iterator[tuple[Closure, Held]]:
    """If one side of the conflict is a closure: that, and the other side."""
    first = conflict.collisions[0]
    for closed, other in ((first.a, first.b), (first.b, first.a)):
        if isinstance(closed.holder, Stay) and closed.holder.closure:
            yield closed.holder.closure, other


def displaced(
    arranger: Arranger, occupancy: Occupancy, conflicts: tuple[Conflict, ...]
) -> list[Displaced]:
    found = []
    for conflict in conflicts:
        for closure, held in closed_sides(conflict):
            own = held.working
            group = arranger.group_of(own)
            options = arranger.arrangements(group, any_track=True, any_path=True)
            tracks = [
                tuple(a.track for a in options if a.track and _is_clear(occupancy, a, own, trains))
                for trains in (False, True)
            ]
            found.append(Displaced(closure, held.holder, conflict, *tracks))
    return found


def _is_clear(
    occupancy: Occupancy, arrangement: Arrangement, own: Working, of_trains: bool
) -> bool:
    """Whether some choice of paths avoids the closures and, if asked, the other trains too."""

    def hindered(working: Working) -> list[Holder]:
        return [
            holder
            for holder in working.holders
            for _, other in occupancy.overlaps(working.claims_of(holder), 0, holder.days)
            if other.working is not own and (of_trains or not other.working.movements)
        ]

    choice = [next(slot.options()) for slot in arrangement.slots]
    for index, slot in enumerate(arrangement.slots):
        for choice[index] in slot.options():
            processes = {process for process, _ in choice[index].steps}
            stuck = hindered(arrangement.working(choice))
            if not any(not isinstance(h, Stay) and h.process in processes for h in stuck):
                break
    return not hindered(arrangement.working(choice))
