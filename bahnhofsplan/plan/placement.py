"""Places a timetable on a station, choosing the tracks and paths that the rows leave open."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import product

from bahnhofsplan.core.clock import DAY, MINUTE
from bahnhofsplan.plan.arrangements import Arranger, usable
from bahnhofsplan.plan.choosing import PlacedGroup, least_troubled, swap_paths
from bahnhofsplan.plan.closures import closure_working
from bahnhofsplan.plan.movements import Working
from bahnhofsplan.plan.occupancy import HeldClaim, Occupancy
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
    settled = [group.working for group in placed if len(group.candidates) == 1]
    occupancy = Occupancy(calendar, (*closures, *settled))
    for group in placed:
        if len(group.candidates) > 1:
            group.working = least_troubled(occupancy, group.candidates, group.working)
            occupancy.add(group.working)
    _improve(occupancy, [group for group in placed if group.has_choice])

    workings = (*(group.working for group in placed), *closures)
    warnings = (*station.notices, *timetable.notices, *plan_warnings(station, calendar, workings))
    if composer:
        warnings += tuple(composer.warnings(calendar, workings))
    unplaced.sort(key=lambda row: (row.entry.place.line, row.entry.times))
    plan = Plan(station, timetable, calendar, arranger, workings, tuple(unplaced), warnings)
    return plan.with_occupancy(occupancy)


def with_rows(plan: Plan, entries: Iterable[Entry]) -> Plan:
    """Placed anew with other rows, on the same calendar, so that masks mean the same days."""
    timetable = replace(plan.timetable, entries=tuple(entries))
    return build_plan(plan.book, timetable, plan.arranger.composer, plan.calendar)


def _arrange(arranger: Arranger, groups: list[Group]) -> tuple[list[PlacedGroup], list[Unplaced]]:
    placed, unplaced = [], []
    while groups:
        group = groups.pop()
        try:
            candidates = arranger.candidates(group)
            placed.append(PlacedGroup(candidates, next(usable(candidates)).working()))
        except UnplaceableError as fault:
            unplaced.append(Unplaced(fault.entry, fault.reason))
            groups.extend(group.without(fault.entry))
    placed.sort(
        key=lambda group: (group.working.movements[0].time, group.working.movements[0].name)
    )
    return placed, unplaced


def _improve(occupancy: Occupancy, flexible: list[PlacedGroup]) -> None:
    """Gives each working that is in a conflict another look, while that changes anything."""
    if not flexible:
        return
    troubled: set[Working] = set()
    for one, other in occupancy.collisions():
        troubled.update((one.working, other.working))
    waiting = [group for group in flexible if group.working in troubled]
    for _ in range(_PASSES):
        moved = []
        for group in waiting:
            before = group.working
            occupancy.remove(before)
            group.working = least_troubled(occupancy, group.candidates, before)
            occupancy.add(group.working)
            if group.working is not before:
                moved.append(before.movements[0].time)
        waiting = [group for group in waiting if _is_near(group.working, moved)]
    if troubled:
        _improve_pairs(occupancy, flexible)


def _improve_pairs(occupancy: Occupancy, flexible: list[PlacedGroup]) -> None:
    """Two trains that cross group other's path may be freed only by changing both."""
    owners = {group.working: group for group in flexible}
    contested: dict[tuple[Working, Working], list[HeldClaim]] = {}
    for one, other in occupancy.collisions():
        if one.working is not other.working and one.working in owners and other.working in owners:
            pair = sorted((one, other), key=lambda held: held.holder.name)
            contested.setdefault((pair[0].working, pair[1].working), []).append(pair[1])
    for (first, second), held in contested.items():
        a, b = owners[first], owners[second]
        if a.working is first and b.working is second:
            a.working, b.working = swap_paths(occupancy, a, b, held)


def _is_near(working: Working, times: list[int]) -> bool:
    for movement, time in product(working.movements, times):
        gap = (movement.time - time) % DAY
        if min(gap, DAY - gap) <= _NEAR:
            return True
    return False
