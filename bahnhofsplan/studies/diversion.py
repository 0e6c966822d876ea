"""Gives other tracks to the trains whose own is closed or has been taken away."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.errors import Notice
from bahnhofsplan.plan.closures import closed_sides
from bahnhofsplan.plan.conflicts import Conflict
from bahnhofsplan.plan.movements import Working
from bahnhofsplan.plan.placement import with_rows
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.station.station import Closure
from bahnhofsplan.studies.day import Period
from bahnhofsplan.timetable.entries import Entry


class Diverted(NamedTuple):
    """A train with its old and its new track."""

    name: str
    before: str
    after: str


@dataclass(frozen=True, slots=True)
class Diversion:
    """A plan in which the trains have been given other tracks where they needed them."""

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
    conflicts_on_other_days = sum(not conflict.days & days for conflict in plan.conflicts)
    new_plan = plan if keep_tracks else _with_other_tracks(plan, days, closures_only)
    no_path = [row.reason for row in new_plan.unplaced]
    blocked = _blocked(new_plan, days)
    for working, closure in blocked.items():
        no_path += [_closed(entry, closure) for entry in working.entries]
    if blocked:
        running = tuple(working for working in new_plan.workings if working not in blocked)
        new_plan = replace(new_plan, workings=running)
    conflicts = conflicts_on_other_days + len(_conflicts_on(new_plan, days))
    return Diversion(new_plan, tuple(_diverted(plan, new_plan)), tuple(no_path), conflicts)


def _with_other_tracks(plan: Plan, days: int, closures_only: bool) -> Plan:
    stuck = [] if closures_only else [row.entry for row in plan.unplaced]
    for working in _blocked(plan, days):
        stuck += working.entries
    plan = _with_tracks(plan, {id(entry): "" for entry in stuck})
    if not _blocked(plan, days):
        return plan
    # Placement prefers a free track, but may take a short closure for the lesser evil.
    tracks = {}
    for displaced in plan.displaced:
        if displaced.open_tracks and displaced.conflict.days & days:
            collision = displaced.conflict.collisions[0]
            for entry in (*collision.a.working.entries, *collision.b.working.entries):
                tracks[id(entry)] = (displaced.free_tracks or displaced.open_tracks)[0]
    return _with_tracks(plan, tracks)


def _diverted(old_plan: Plan, new_plan: Plan) -> Iterator[Diverted]:
    """The rows that named a track, and now use another."""
    written_tracks = {_identity(entry): entry.track for entry in old_plan.timetable.entries}
    for working in new_plan.workings:
        for entry in working.entries:
            written = written_tracks[_identity(entry)]
            if written and written not in (entry.track, working.track):
                yield Diverted(entry.name, written, working.track)


def _identity(entry: Entry) -> tuple[object, ...]:
    """What stays the same when a row gets another track."""
    return entry.name, entry.place, entry.times


def _conflicts_on(plan: Plan, days: int) -> list[Conflict]:
    return [conflict for conflict in plan.conflicts if conflict.days & days]


def _blocked(plan: Plan, days: int) -> dict[Working, Closure]:
    """The workings that run into a closure on these days."""
    blocked = {}
    for conflict in _conflicts_on(plan, days):
        for closure, held in closed_sides(conflict):
            blocked[held.working] = closure
    return blocked


def _with_tracks(plan: Plan, tracks: dict[int, str]) -> Plan:
    """Placed anew, with these tracks for the rows of these ids; an empty one leaves it open."""
    rows = []
    for entry in plan.timetable.entries:
        if id(entry) in tracks and entry.is_train and not entry.track_pinned:
            entry = replace(entry, track=tracks[id(entry)], route_in="", route_out="")
        rows.append(entry)
    return plan if tuple(rows) == plan.timetable.entries else with_rows(plan, tuple(rows))


def _closed(entry: Entry, closure: Closure) -> Notice:
    return Notice(entry.name, f"{closure.name} is closed", f"{closure.name.german} ist gesperrt")
