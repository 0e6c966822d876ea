"""Places a timetable on a station, choosing the tracks and paths that the rows leave open."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from bahnhofsplan.core.clock import DAY, MINUTE
from bahnhofsplan.plan.arrangements import Arrangement, Arranger, usable
from bahnhofsplan.plan.choosing import least_troubled, swap_paths
from bahnhofsplan.plan.closures import closure_working
from bahnhofsplan.plan.movements import Working
from bahnhofsplan.plan.occupancy import Held, Occupancy
from bahnhofsplan.plan.partners import Group
from bahnhofsplan.plan.plan import Plan, Unplaced
from bahnhofsplan.plan.programmes import Composer, UnplaceableError
from bahnhofsplan.plan.warnings import plan_warnings
from bahnhofsplan.processes.book import ProcessBook
from bahnhofsplan.station.station import Station
from bahnhofsplan.timetable.calendar import Calendar
from bahnhofsplan.timetable.entries import Entry, Timetable

_PASSES = 3  # a change can free a path for a train that was looked at before
_NEAR = 20 * MINUTE  # how far such a change is taken to reach


@dataclass(slots=True)
class _PlacedGroup:
    candidates: list[Arrangement]
    working: Working

    @property
    def has_choice(self) -> bool:
        first, *others = self.candidates
        return bool(others) or any(len(slot.makers) > 1 for slot in first.slots)


def _calendar_for(station: Station, timetable: Timetable) -> Calendar:
    days = [row.days for row in timetable.entries]
    days += [closure.days for closure in station.closures]
    return Calendar.covering(days, station.valid_from, station.valid_to)


def build_plan(
    book: ProcessBook,
    timetable: Timetable,
    composer: Composer | None = None,
    calendar: Calendar | None = None,
) -> Plan:
    """Raises InputError for a row that names an unknown process or partner."""
    station = book.station
    calendar = calendar or _calendar_for(station, timetable)
    arranger = Arranger(book, calendar, composer)
    closures = [closure_working(closure, calendar) for closure in station.closures]
    placed, unplaced = _arrange(arranger, arranger.groups(timetable.entries))
    settled = (own.working for own in placed if len(own.candidates) == 1)
    occupancy = Occupancy(calendar, (*closures, *settled))
    for own in (own for own in placed if len(own.candidates) > 1):
        own.working = least_troubled(occupancy, own.candidates, own.working)
        occupancy.add(own.working)
    _improve(occupancy, [own for own in placed if own.has_choice])
    workings = (*(own.working for own in placed), *closures)
    warnings = (*station.notices, *timetable.notices, *plan_warnings(station, calendar, workings))
    warnings += tuple(composer.warnings(calendar, workings)) if composer else ()
    unplaced.sort(key=lambda own: (own.entry.place.line, own.entry.times))
    plan = Plan(station, timetable, calendar, arranger, workings, tuple(unplaced), warnings)
    return plan.with_occupancy(occupancy)


def with_rows(plan: Plan, entries: Iterable[Entry]) -> Plan:
    """Placed anew with other rows, on the same calendar, so that masks mean the same days."""
    timetable = replace(plan.timetable, entries=tuple(entries))
    return build_plan(plan.book, timetable, plan.arranger.composer, plan.calendar)


def _arrange(arranger: Arranger, groups: list[Group]) -> tuple[list[_PlacedGroup], list[Unplaced]]:
    placed, unplaced = [], []
    while groups:
        group = groups.pop()
        try:
            candidates = arranger.candidates(group)
            placed.append(_PlacedGroup(candidates, next(usable(candidates)).working()))
        except UnplaceableError as fault:
            unplaced.append(Unplaced(fault.entry, fault.reason))
            groups.extend(group.without(fault.entry))
    placed.sort(key=lambda own: (own.working.movements[0].time, own.working.movements[0].name))
    return placed, unplaced


def _improve(occupancy: Occupancy, flexible: list[_PlacedGroup]) -> None:
    """Gives each working that is in a conflict another look, while that changes anything."""
    collisions = occupancy.collisions() if flexible else ()
    troubled = {held.working for pair in collisions for held in pair}
    waiting = [own for own in flexible if own.working in troubled]
    for _ in range(_PASSES):
        moved = []
        for own in waiting:
            before = own.working
            occupancy.remove(before)
            own.working = least_troubled(occupancy, own.candidates, before)
            occupancy.add(own.working)
            if own.working is not before:
                moved.append(before.movements[0].time)
        waiting = [own for own in waiting if _is_near(own.working, moved)]
    if troubled:
        _improve_pairs(occupancy, flexible)


def _improve_pairs(occupancy: Occupancy, flexible: list[_PlacedGroup]) -> None:
    """Two trains that cross each other's path may be freed only by changing both."""
    owners = {own.working: own for own in flexible}
    contested: dict[tuple[Working, Working], list[Held]] = {}
    for one, other in occupancy.collisions():
        if one.working is not other.working and one.working in owners and other.working in owners:
            pair = sorted((one, other), key=lambda held: held.holder.name)
            contested.setdefault((pair[0].working, pair[1].working), []).append(pair[1])
    for (first, second), held in contested.items():
        a, b = owners[first], owners[second]
        if a.working is first and b.working is second:
            a.working, b.working = swap_paths(
                occupancy, (a.candidates, first), (b.candidates, second), held
            )


def _is_near(working: Working, times: list[int]) -> bool:
    own = (movement.time for movement in working.movements)
    return any(min(gap := (a - b) % DAY, DAY - gap) <= _NEAR for a in own for b in times)
