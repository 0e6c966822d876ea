"""What claims do not show of placed jobs: an overfilled siding, and a leg through a met train."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.errors import Notice
from bahnhofsplan.plan.movements import Movement, Stay, Working
from bahnhofsplan.plan.warnings import about
from bahnhofsplan.processes.shunting_process import TOLERANCE
from bahnhofsplan.shunting.itinerary import wagons_found
from bahnhofsplan.shunting.schedule import Schedule
from bahnhofsplan.station.station import ProcessKind, Station
from bahnhofsplan.timetable.calendar import Calendar


class _SidingVisit(NamedTuple):
    """Metres of wagons that a row knows to be in a siding before it and after it."""

    first: Movement
    found: float
    left: float
    until: int


class _LeftWagons(NamedTuple):
    row: str
    length: float
    until: int


def overfilled(
    station: Station, calendar: Calendar, rows: Iterable[tuple[Movement, Schedule]]
) -> Iterator[Notice]:
    """For rows given by their first movement; one notice for each siding at most."""
    by_track: defaultdict[str, list[_SidingVisit]] = defaultdict(list)
    for first, schedule in sorted(rows, key=lambda row: row[0].time):
        for name, visit in _visits(first, schedule):
            by_track[name].append(visit)
    for name, visits in by_track.items():
        track = station.tracks[name]
        if not (track.siding and track.length):
            continue
        for day in calendar.distinct(visit.first.days for visit in visits):
            on_that_day = [visit for visit in visits if visit.first.days & day]
            if notice := _overflow(name, track.length, on_that_day):
                yield notice
                break


def _visits(first: Movement, schedule: Schedule) -> Iterator[tuple[str, _SidingVisit]]:
    job = schedule.job
    end = schedule.end
    found = defaultdict(int, wagons_found(job))
    found[job.origin] += job.rake.wagons
    left = defaultdict(int, {name: wagons.count for name, wagons in end.standing.items()})
    left[end.position.track] += end.rake.wagons
    last_leg_begins = first.time + schedule.offsets(first.entry.waits)[-1]
    job_ends = last_leg_begins + schedule.legs[-1].process.duration
    wagon_length = job.rake.wagon_length
    for name in {**found, **left}:
        stays = end.standing[name].stays if name in end.standing else None
        until = job_ends + (DAY if stays is None else stays)
        yield (
            name,
            _SidingVisit(first, found[name] * wagon_length, left[name] * wagon_length, until),
        )


def _overflow(name: str, length: float, visits: Sequence[_SidingVisit]) -> Notice | None:
    """The wagons that a row finds are taken to be those that the last ones left."""
    standing: list[_LeftWagons] = []
    for first, found, left, until in visits:
        standing = [wagons for wagons in standing if wagons.until > first.time]
        _take_last(standing, found)
        total = left + sum(wagons.length for wagons in standing)
        if standing and left > found and total > length + TOLERANCE:
            siding = f"{name} ({length:.0f} m)"
            other = standing[-1].row
            return about(
                first.entry,
                f"overfills siding {siding}: with those of {other}, {total:.0f} m of wagons stand "
                "there; fetch some first, or say in a job's 'stays' how long they stand",
                f"überfüllt Gleis {siding}: mit denen von {other} stehen dort {total:.0f} m Wagen",
            )
        if left:
            standing.append(_LeftWagons(first.name, left, until))
    return None


def _take_last(standing: list[_LeftWagons], length: float) -> None:
    """Takes so many metres away, beginning with the wagons that came last."""
    while standing and length > TOLERANCE:
        wagons = standing.pop()
        if wagons.length > length + TOLERANCE:
            standing.append(wagons._replace(length=wagons.length - length))
        length -= wagons.length


def through_trains(working: Working) -> Iterator[Notice]:
    """The legs that leave a track straight ahead while a train calls there.

    A job shares the track of the train that it meets, but cannot get past that train.
    """
    calls = [stay for stay in working.stays if _is_call(working, stay)]
    if not calls:
        return
    for arriving, leaving in pairwise(working.movements):
        is_one_job = arriving.entry is leaving.entry and not arriving.entry.is_train
        if not (is_one_job and _straight_on(arriving, leaving)):
            continue
        for stay in calls:
            if stay.track != arriving.process.to_track or not stay.days & leaving.days:
                continue
            if working.time_of(stay.begin) <= leaving.time < working.time_of(stay.end):
                yield about(
                    arriving.entry,
                    f"leaves track {stay.track} through {stay.name}, which stands there; "
                    "choose another way in 'route_in', or change its steps",
                    f"verlässt Gleis {stay.track} durch {stay.name} hindurch",
                )


def _is_call(working: Working, stay: Stay) -> bool:
    """A train that starts or ends here may be the very wagons that the job moves."""
    if stay.begin.movement is None or stay.end.movement is None:
        return False
    first = working.movements[stay.begin.movement].process
    last = working.movements[stay.end.movement].process
    return first.kind is ProcessKind.ARRIVAL and last.kind is ProcessKind.DEPARTURE


def _straight_on(arriving: Movement, leaving: Movement) -> bool:
    steps = arriving.process.steps
    onward = leaving.process.steps
    return bool(steps and onward) and steps[-1].rightward == onward[0].rightward
