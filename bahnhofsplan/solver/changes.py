"""A solved row as the timetable writes it, and what changed, in plain words."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest
from typing import NamedTuple

from bahnhofsplan.core.clock import SECOND, format_duration, format_short_clock
from bahnhofsplan.core.errors import Notice
from bahnhofsplan.plan.assembly import Role
from bahnhofsplan.plan.programmes import Programme
from bahnhofsplan.processes.process import Process
from bahnhofsplan.solver.events import leg_starts
from bahnhofsplan.solver.solution import Change
from bahnhofsplan.timetable.entries import Entry


class SolvedRun(NamedTuple):
    """What a row does in one role, and by how many seconds each of its legs is shifted."""

    role: Role
    programme: Programme
    planned: Programme  # what it did before
    shifts: tuple[int, ...]
    has_other_paths: bool
    way: str = ""  # what a job's row must say to be done this way

    @property
    def changes_track(self) -> bool:
        return track_of(self.role, self.programme) != track_of(self.role, self.planned)

    @property
    def added_waits(self) -> list[int]:
        """Before each leg but the first, in milliseconds; negative where it waits less."""
        return [(after - before) * SECOND for before, after in pairwise(self.shifts)]


class _Phrase(NamedTuple):
    english: str
    german: str


def track_of(role: Role, programme: Programme) -> str:
    """The track that a train leaves, or else the one that it enters."""
    return programme.first.from_track if role is Role.DEPARTURE else programme.first.to_track


def solved_row(entry: Entry, runs: Sequence[SolvedRun]) -> Entry:
    """With the track and paths written in, so that the checker does not choose others."""
    row = entry
    shifts: list[int] = []
    for run in runs:
        row = _solved_train(row, run) if entry.is_train else _solved_move(row, run)
        shifts += run.shifts
    if entry.is_train:
        row = _with_train_times(row, runs)
    # The row's own window stays where it was on the clock.
    if row.max_later is not None:
        row = replace(row, max_later=max(0, row.max_later - max(shifts) * SECOND))
    if row.max_earlier is not None:
        row = replace(row, max_earlier=max(0, row.max_earlier + min(shifts) * SECOND))
    return row


def _solved_train(row: Entry, run: SolvedRun) -> Entry:
    if not row.track or run.changes_track:
        row = replace(row, track=track_of(run.role, run.programme))
    if run.role is not Role.DEPARTURE and (run.has_other_paths or row.route_in):
        row = replace(row, route_in=run.programme.first.path)
    if run.role is not Role.ARRIVAL and (run.has_other_paths or row.route_out):
        row = replace(row, route_out=run.programme.last.path)
    return row


def _with_train_times(row: Entry, runs: Sequence[SolvedRun]) -> Entry:
    """Both times change at once, as no row may depart before it arrives."""
    arrival, departure = row.arrival, row.departure
    for run in runs:
        if run.role is not Role.DEPARTURE:
            arrival = _shifted(arrival, run)
        if run.role is not Role.ARRIVAL:
            departure = _shifted(departure, run)
    return replace(row, arrival=arrival, departure=departure)


def _solved_move(row: Entry, run: SolvedRun) -> Entry:
    waits = [wait + added for wait, added in zip_longest(row.waits, run.added_waits, fillvalue=0)]
    while waits and not waits[-1]:
        waits.pop()
    route_in = run.way or row.route_in
    return replace(row, time=_shifted(row.time, run), waits=tuple(waits), route_in=route_in)


def _shifted(time: int | None, run: SolvedRun) -> int | None:
    return None if time is None else time + run.shifts[0] * SECOND


def describe_change(
    before: Entry, after: Entry, runs: Sequence[SolvedRun], track_was_unusable: bool
) -> Change | None:
    """None if the row runs as it did."""
    if before.is_train:
        phrases = [*_train_times(before, after), *_waits(runs)]
        phrases += _track_or_paths(before, after, runs, track_was_unusable)
    else:
        phrases = [*_one_time(_Phrase("runs", "fährt"), before, after), *_waits(runs)]
        phrases += _way_of_job(runs[0])
    if not phrases:
        return None
    shift = 0
    for run in runs:
        shift += abs(run.shifts[0]) * SECOND + sum(map(abs, run.added_waits))
    english = "; ".join(phrase.english for phrase in phrases)
    german = "; ".join(phrase.german for phrase in phrases)
    return Change(before, after, shift, Notice(before.name, english, german, before.place))


def _one_time(verb: _Phrase, before: Entry, after: Entry) -> Iterator[_Phrase]:
    if before.times != after.times:
        yield _other_time(verb, before.times[0], after.times[0])


def _train_times(before: Entry, after: Entry) -> Iterator[_Phrase]:
    if before.passes:
        yield from _one_time(_Phrase("passes", "Durchfahrt"), before, after)
        return
    shifts = []
    for verb, old, new in (
        (_Phrase("arrives", "Ankunft"), before.arrival, after.arrival),
        (_Phrase("leaves", "Abfahrt"), before.departure, after.departure),
    ):
        if old is not None and new is not None:
            shifts.append(new - old)
            if new != old:
                yield _other_time(verb, old, new)
    if longer := shifts[-1] - shifts[0]:
        yield _other_duration(_Phrase("stops", "Halt"), longer)


def _waits(runs: Sequence[SolvedRun]) -> Iterator[_Phrase]:
    for run in runs:
        for step, longer in zip(leg_starts(run.programme), run.added_waits, strict=True):
            if longer:
                english, german = _other_duration(_Phrase("waits", "wartet"), longer)
                yield _Phrase(f"{english} before leg {step + 1}", f"{german} vor Fahrt {step + 1}")


def _way_of_job(run: SolvedRun) -> Iterator[_Phrase]:
    if run.programme.steps != run.planned.steps:
        number = run.way.split()[-1]
        yield _Phrase(f"takes the job's {run.way}", f"nimmt Weg {number} des Auftrags")


def _track_or_paths(
    before: Entry, after: Entry, runs: Sequence[SolvedRun], track_was_unusable: bool
) -> Iterator[_Phrase]:
    """On another track, other paths go without saying."""
    if track_was_unusable or runs[0].changes_track:
        old = before.track or track_of(runs[0].role, runs[0].planned)
        new = after.track
        yield _Phrase(f"uses track {new} instead of {old}", f"Gleis {new} statt {old}")
        return
    for run in runs:
        planned, solved = run.planned, run.programme
        if run.role is not Role.DEPARTURE and solved.first.path != planned.first.path:
            yield _other_path(_Phrase("enters by", "Einfahrt über"), planned.first, solved.first)
        if run.role is not Role.ARRIVAL and solved.last.path != planned.last.path:
            yield _other_path(_Phrase("leaves by", "Ausfahrt über"), planned.last, solved.last)


def _other_time(verb: _Phrase, old: int, new: int) -> _Phrase:
    amount = format_duration(abs(new - old))
    was, now = format_short_clock(old), format_short_clock(new)
    how = _Phrase("later", "später") if new > old else _Phrase("earlier", "früher")
    return _Phrase(
        f"{verb.english} {amount} {how.english}, at {now} instead of {was}",
        f"{verb.german} {amount} {how.german}, um {now} statt {was}",
    )


def _other_duration(verb: _Phrase, longer: int) -> _Phrase:
    amount = format_duration(abs(longer))
    how = _Phrase("longer", "länger") if longer > 0 else _Phrase("less", "kürzer")
    return _Phrase(f"{verb.english} {amount} {how.english}", f"{verb.german} {amount} {how.german}")


def _other_path(verb: _Phrase, before: Process, after: Process) -> _Phrase:
    old, new = _routes_only_in(before, after), _routes_only_in(after, before)
    return _Phrase(f"{verb.english} {new} instead of {old}", f"{verb.german} {new} statt {old}")


def _routes_only_in(one: Process, other: Process) -> str:
    return ", ".join(route for route in one.routes if route not in other.routes) or one.path
