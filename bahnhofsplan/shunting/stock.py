"""The wagons that several rows leave in one siding in the course of a day."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.errors import Notice
from bahnhofsplan.plan.movements import Movement
from bahnhofsplan.plan.oddities import about
from bahnhofsplan.processes.shunting_process import TOLERANCE
from bahnhofsplan.shunting.itinerary import wagons_found
from bahnhofsplan.shunting.schedule import Schedule
from bahnhofsplan.station.station import Station, Track
from bahnhofsplan.timetable.calendar import Calendar


class _SidingCall(NamedTuple):
    """Metres of wagons that a row knows to be in a siding before it and after it."""

    first: Movement
    found: float
    left: float
    until: int


class _Lot(NamedTuple):
    name: str
    length: float
    until: int


def overfilled(
    station: Station, calendar: Calendar, rows: Iterable[tuple[Movement, Schedule]]
) -> Iterator[Notice]:
    """For rows given by their first movement; one notice for each siding at most."""
    visits: defaultdict[str, list[_SidingCall]] = defaultdict(list)
    for first, schedule in sorted(rows, key=lambda row: row[0].time):
        for name, visit in _visits(first, schedule):
            visits[name].append(visit)
    for name, own in visits.items():
        if (track := station.tracks[name]).siding and track.length:
            days = calendar.distinct(visit.first.days for visit in own)
            found = (_overflow(track, [v for v in own if v.first.days & day]) for day in days)
            if notice := next(filter(None, found), None):
                yield notice


def _visits(first: Movement, schedule: Schedule) -> Iterator[tuple[str, _SidingCall]]:
    job, end = schedule.job, schedule.end
    found = defaultdict(int, wagons_found(job))
    found[job.origin] += job.rake.wagons
    left = defaultdict(int, {name: block.wagons for name, block in end.blocks.items()})
    left[end.position.track] += end.rake.wagons
    last = schedule.legs[-1]
    ends = first.time + schedule.offsets(first.entry.waits)[-1] + last.process.duration
    for name in {**found, **left}:
        stays = end.blocks[name].stays if name in end.blocks else None
        until = ends + (DAY if stays is None else stays)
        size = job.rake.wagon_length
        yield name, _SidingCall(first, found[name] * size, left[name] * size, until)


def _overflow(track: Track, visits: Sequence[_SidingCall]) -> Notice | None:
    """The wagons that a row finds are taken to be those that the last ones left."""
    lots: list[_Lot] = []
    for first, found, left, until in visits:
        lots = _less([lot for lot in lots if lot.until > first.time], found)
        total = left + sum(lot.length for lot in lots)
        if lots and left > found and total > (track.length or 0) + TOLERANCE:
            room, name = f"{track.name} ({track.length:.0f} m)", lots[-1].name
            return about(
                first.entry,
                f"overfills siding {room}: with those of {name}, {total:.0f} m of wagons stand "
                "there; fetch some first, or say in a job's 'stays' how long they stand",
                f"überfüllt Gleis {room}: mit denen von {name} stehen dort {total:.0f} m Wagen",
            )
        if left:
            lots.append(_Lot(first.name, left, until))
    return None


def _less(lots: list[_Lot], length: float) -> list[_Lot]:
    while lots and length > TOLERANCE:
        lot = lots.pop()
        if lot.length > length + TOLERANCE:
            lots.append(lot._replace(length=lot.length - length))
        length -= lot.length
    return lots
