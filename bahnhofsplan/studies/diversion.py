"""Gives other tracks to the trains whose own is closed or has been taken away."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.errors import Notice
from bahnhofsplan.plan.closures import closed_sides
from bahnhofsplan.plan.movements import Working
from bahnhofsplan.plan.placement import with_rows
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.station.station import Closure
from bahnhofsplan.studies.day import Period
from bahnhofsplan.timetable.entries import Entry


class Diverted(NamedTuple):
    name: str
    before: str
    after: str


@dataclass(frozen=True, slots=True)
class Diversion:
    plan: Plan  # without the trains that have no path
    diverted: tuple[Diverted, ...]
    no_path: tuple[Notice, ...]
    conflicts: int  # on all days; on those that were not looked at, with the timetable as written


def divert(
    plan: Plan, period: Period, *, keep_tracks: bool = False, closures_only: bool = False
) -> Diversion:
    """Only closures on the period's days count. A pinned track stays.

    With `closures_only`, a row that could not be placed gets no other track.
    """
    days = period.days | plan.calendar.shift(period.days, (period.end - 1) // DAY)
    written = {_identity(entry): entry for entry in plan.timetable.entries}
    conflicts = sum(not conflict.days & days for conflict in plan.conflicts)
    if not keep_tracks:
        stuck = [] if closures_only else [own.entry for own in plan.unplaced]
        stuck += (entry for working, _ in _closed_in(plan, days) for entry in working.entries)
        plan = _with_tracks(plan, {id(entry): "" for entry in stuck})
        # Placement prefers a free track, but may take a short closure for the lesser evil.
        tracks = {
            id(entry): (own.free_tracks or own.open_tracks)[0]
            for own in (plan.displaced if any(_closed_in(plan, days)) else ())
            if own.open_tracks and own.conflict.days & days
            for held in (own.conflict.collisions[0].a, own.conflict.collisions[0].b)
            for entry in held.working.entries
        }
        plan = _with_tracks(plan, tracks)
    blocked = dict(_closed_in(plan, days))
    no_path = [own.reason for own in plan.unplaced]
    no_path += (_closed(entry, closure) for w, closure in blocked.items() for entry in w.entries)
    if blocked:
        plan = replace(plan, workings=tuple(w for w in plan.workings if w not in blocked))
    diverted = (
        Diverted(entry.name, before.track, working.track)
        for working in plan.workings
        for entry in working.entries
        if (before := written[_identity(entry)]).track not in (entry.track, working.track, "")
    )
    conflicts += sum(bool(conflict.days & days) for conflict in plan.conflicts)
    return Diversion(plan, tuple(diverted), tuple(no_path), conflicts)


def _identity(entry: Entry) -> tuple[object, ...]:
    return entry.name, entry.place, entry.times


def _closed_in(plan: Plan, days: int) -> Iterator[tuple[Working, Closure]]:
    for conflict in (conflict for conflict in plan.conflicts if conflict.days & days):
        yield from ((held.working, closure) for closure, held in closed_sides(conflict))


def _with_tracks(plan: Plan, tracks: dict[int, str]) -> Plan:
    """Placed anew, with these tracks for the rows of these ids; an empty one leaves it open."""
    rows = tuple(
        replace(entry, track=tracks[id(entry)], route_in="", route_out="")
        if id(entry) in tracks and entry.is_train and not entry.track_pinned
        else entry
        for entry in plan.timetable.entries
    )
    return plan if rows == plan.timetable.entries else with_rows(plan, rows)


def _closed(entry: Entry, closure: Closure) -> Notice:
    return Notice(entry.name, f"{closure.name} is closed", f"{closure.name.german} ist gesperrt")
