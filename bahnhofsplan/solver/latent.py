"""Stays that the planned times do not have, but that shifted times would bring about."""

from collections.abc import Iterator
from dataclasses import replace

from bahnhofsplan.core.clock import DAY
from bahnhofsplan.plan.movements import Anchor, Stay, Working
from bahnhofsplan.solver.ties import beside, follow_on_one_track
from bahnhofsplan.station.station import ProcessKind
from bahnhofsplan.timetable.entries import Entry


def with_latent_stays(working: Working) -> Working:
    if not working.meetings or working.group is None:
        return working
    stays, entries = [*working.stays, *_last_portions(working)], working.group.entries
    for first, second, lap, hands_on in working.group.bonds:
        for job, train, apart in ((first, second, lap), (second, first, -lap)):
            if not hands_on and not entries[job].is_train and entries[train].is_train:
                stays += _waiting_wagons(working, entries[job], entries[train], apart * DAY)
    return replace(working, stays=tuple(stays))


def _last_portions(working: Working) -> Iterator[Stay]:
    """Of portions that are planned to leave at once, either may come to leave last."""
    for stay in working.stays:
        last = working.movements[stay.end.movement or 0]
        if last.process.kind is not ProcessKind.DEPARTURE or last.entry is stay.entry:
            continue
        for index, portion in enumerate(working.movements):
            is_level = portion.time == last.time and not portion.process.sector
            if is_level and follow_on_one_track(working, portion, last):
                offset = (
                    stay.end.offset + portion.process.overhang_time - last.process.overhang_time
                )
                yield replace(stay, end=Anchor(index, offset), days=stay.days & portion.days)


def _waiting_wagons(working: Working, job: Entry, train: Entry, apart: int) -> Iterator[Stay]:
    """Brought before their train is in, or fetched once it is out; empty while they are not."""
    legs, runs = beside(working, job, train), beside(working, train, job)
    brings, fetches, comes, goes = (
        working.movements[index] for index in (legs[-1], legs[0], runs[0], runs[-1])
    )
    spans = []
    if (
        comes.process.kind is ProcessKind.ARRIVAL
        and brings.process.to_track == comes.process.to_track
    ):
        begin, end = Anchor(legs[-1], brings.process.duration), Anchor(runs[0], apart)
        spans.append((brings.process.to_track, comes.process.standing, begin, end))
    if (
        goes.process.kind is ProcessKind.DEPARTURE
        and fetches.process.from_track == goes.process.from_track
    ):
        begin, end = Anchor(runs[-1], apart), Anchor(legs[0])
        spans.append((goes.process.from_track, goes.process.standing, begin, end))
    days = brings.days if apart else brings.days & comes.days
    for track, resources, begin, end in spans:
        if not any((stay.begin, stay.end) == (begin, end) for stay in working.stays):
            yield Stay(job.name, track, resources, begin, end, days, brings.party, job)
