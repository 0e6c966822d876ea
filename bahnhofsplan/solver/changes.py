"""A solved row as the timetable writes it, and what changed, in plain words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest
from typing import NamedTuple

from bahnhofsplan.core.clock import SECOND, format_duration, format_short_clock
from bahnhofsplan.core.errors import Notice
from bahnhofsplan.plan.assembly import Role
from bahnhofsplan.plan.programmes import Programme
from bahnhofsplan.processes.process import Process
from bahnhofsplan.solver.translation import leg_starts, track_of
from bahnhofsplan.timetable.entries import Entry


class SolvedRun(NamedTuple):
    """What a row does in one role, and by how many seconds each of its legs is shifted."""

    role: Role
    programme: Programme
    shifts: tuple[int, ...]
    has_other_paths: bool
    way: str = ""  # what a job's row must say to be done this way


Words = tuple[str, str]  # English and German
Runs = Sequence[tuple[SolvedRun, Programme]]  # a row's new runs, each with its programme before


@dataclass(frozen=True, slots=True)
class Change:
    """All that changes in one timetable row."""

    before: Entry
    after: Entry
    shift: int  # the sum over the row's times and a job's waits, in milliseconds
    words: Notice


def solved_row(entry: Entry, runs: Runs) -> Entry:
    """With the track and paths written in, so that the checker does not choose others."""
    row = entry
    for run, usual in runs:
        row = _solved_train(row, run, usual) if entry.is_train else _solved_move(row, run)
    shifts = [shift * SECOND for run, _ in runs for shift in run.shifts]
    # The row's own window stays where it was on the clock.
    if row.max_later is not None:
        row = replace(row, max_later=max(0, row.max_later - max(shifts)))
    if row.max_earlier is not None:
        row = replace(row, max_earlier=max(0, row.max_earlier + min(shifts)))
    if entry.is_train:
        moved = {run.role: run.shifts[0] * SECOND for run, _ in runs}
        whole = moved.get(Role.WHOLE, 0)
        arrival = _plus(entry.arrival, moved.get(Role.ARRIVAL, whole))
        departure = _plus(entry.departure, moved.get(Role.DEPARTURE, whole))
        row = replace(row, arrival=arrival, departure=departure)
    return row


def describe(before: Entry, after: Entry, runs: Runs, unusable_track: bool) -> Change | None:
    words = [*_times(before, after), *_waits(runs), *_ways(before, after, runs, unusable_track)]
    if not words:
        return None
    shift = sum(abs(b - a) for run, _ in runs for a, b in pairwise((0, *run.shifts))) * SECOND
    english, german = ("; ".join(part) for part in zip(*words, strict=True))
    return Change(before, after, shift, Notice(before.name, english, german, before.place))


def _plus(time: int | None, shift: int) -> int | None:
    return None if time is None else time + shift


def _solved_train(row: Entry, run: SolvedRun, usual: Programme) -> Entry:
    track = track_of(run.role, run.programme)
    if not row.track or track != track_of(run.role, usual):
        row = replace(row, track=track)
    if run.role is not Role.DEPARTURE and (run.has_other_paths or row.route_in):
        row = replace(row, route_in=run.programme.first.path)
    if run.role is not Role.ARRIVAL and (run.has_other_paths or row.route_out):
        row = replace(row, route_out=run.programme.last.path)
    return row


def _solved_move(row: Entry, run: SolvedRun) -> Entry:
    more = [(after - before) * SECOND for before, after in pairwise(run.shifts)]
    waits = tuple(map(sum, zip_longest(row.waits, more, fillvalue=0))) if any(more) else row.waits
    while waits and not waits[-1]:
        waits = waits[:-1]
    return replace(
        row,
        time=_plus(row.time, run.shifts[0] * SECOND),
        waits=waits,
        route_in=run.way or row.route_in,
    )


def _shifted(verb: Words, old: int, new: int) -> Words:
    amount, was, now = format_duration(abs(new - old)), *map(format_short_clock, (old, new))
    way = ("later", "später") if new > old else ("earlier", "früher")
    return (
        f"{verb[0]} {amount} {way[0]}, at {now} instead of {was}",
        f"{verb[1]} {amount} {way[1]}, um {now} statt {was}",
    )


def _times(before: Entry, after: Entry) -> Iterator[Words]:
    if not before.is_train or before.passes:
        verb = ("passes", "Durchfahrt") if before.passes else ("runs", "fährt")
        if before.times != after.times:
            yield _shifted(verb, before.times[0], after.times[0])
        return
    shifts = []
    for verb, old, new in (
        (("arrives", "Ankunft"), before.arrival, after.arrival),
        (("leaves", "Abfahrt"), before.departure, after.departure),
    ):
        if old is not None and new is not None:
            shifts.append(new - old)
            if new != old:
                yield _shifted(verb, old, new)
    if longer := shifts[-1] - shifts[0]:
        yield _longer(("stops", "Halt"), longer, ("", ""))


def _longer(verb: Words, time: int, where: Words) -> Words:
    amount = format_duration(abs(time))
    way = ("longer", "länger") if time > 0 else ("less", "kürzer")
    return f"{verb[0]} {amount} {way[0]}{where[0]}", f"{verb[1]} {amount} {way[1]}{where[1]}"


def _waits(runs: Runs) -> Iterator[Words]:
    for run, _ in runs:
        legs = zip(leg_starts(run.programme), pairwise(run.shifts), strict=True)
        for step, (before, after) in legs:
            if after != before:
                where = (f" before leg {step + 1}", f" vor Fahrt {step + 1}")
                yield _longer(("waits", "wartet"), (after - before) * SECOND, where)


def _ways(before: Entry, after: Entry, runs: Runs, unusable_track: bool) -> Iterator[Words]:
    first, usual = runs[0]
    if not before.is_train:
        if first.programme.steps != usual.steps:
            number = first.way.split()[-1]
            yield f"takes the job's {first.way}", f"nimmt Weg {number} des Auftrags"
        return
    old = before.track or track_of(first.role, usual)
    if unusable_track or track_of(first.role, first.programme) != track_of(first.role, usual):
        yield f"uses track {after.track} instead of {old}", f"Gleis {after.track} statt {old}"
        return
    for run, usual in runs:
        new_in, new_out = run.programme.first, run.programme.last
        if run.role is not Role.DEPARTURE and new_in.path != usual.first.path:
            yield _other_path(("enters by", "Einfahrt über"), usual.first, new_in)
        if run.role is not Role.ARRIVAL and new_out.path != usual.last.path:
            yield _other_path(("leaves by", "Ausfahrt über"), usual.last, new_out)


def _other_path(verb: Words, before: Process, after: Process) -> Words:
    """Names only the routes in which the two paths differ."""
    old, new = (
        ", ".join(route for route in own.routes if route not in other.routes) or own.path
        for own, other in ((before, after), (after, before))
    )
    return f"{verb[0]} {new} instead of {old}", f"{verb[1]} {new} statt {old}"
