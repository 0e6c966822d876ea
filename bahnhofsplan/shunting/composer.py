"""Turns a timetable row that names a job, or an ad-hoc move, into its programmes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from bahnhofsplan.core.errors import Notice, Place, refuse, suggest
from bahnhofsplan.core.text import bare_track, packed
from bahnhofsplan.dynamics.rake import Rake
from bahnhofsplan.plan.movements import Anchor, Movement, Working
from bahnhofsplan.plan.programmes import Programme, Stand, way_name
from bahnhofsplan.processes.book import ProcessBook
from bahnhofsplan.shunting.halts import StandingTimes
from bahnhofsplan.shunting.itinerary import itineraries
from bahnhofsplan.shunting.job_warnings import overfilled, through_trains
from bahnhofsplan.shunting.jobs import Job, JobStep, Move, Uncouple, Work, Yard
from bahnhofsplan.shunting.schedule import Schedule, Scheduler
from bahnhofsplan.shunting.way_finder import WayFinder
from bahnhofsplan.station.station import Station
from bahnhofsplan.timetable.calendar import Calendar
from bahnhofsplan.timetable.entries import Entry


def track_named(station: Station, name: str, place: Place) -> str:
    """The track that a name means, whatever its case and spacing. Raises InputError."""
    if name in station.tracks:
        return name
    by_packed_name = {packed(track): track for track in station.tracks}
    if alike := by_packed_name.get(packed(name)) or by_packed_name.get(bare_track(name)):
        return alike
    if name in station.lines or name in station.neighbours:
        cause = f"'{name}' is a line, and shunting stays within the station"
        raise refuse(place, cause, "name a track, or give a train an arrival or a departure")
    otherwise = "describe the station's tracks under 'layout', or 'tracks' and 'routes'"
    raise refuse(place, f"there is no track '{name}'", suggest(name, station.tracks, otherwise))


def with_engine(station: Station, rake: Rake, name: str, place: Place) -> Rake:
    """The rake with the engine of that name, if one is named. Raises InputError."""
    engine = station.trains.for_category(name) if name else rake.engine
    if engine is None:
        raise refuse(place, f"there is no engine '{name}'", suggest(name, station.trains.kinds))
    return replace(rake, engine=engine)


class JobComposer:
    """What the plan asks for the ways of doing a shunting row; each is worked out once."""

    def __init__(self, book: ProcessBook, yard: Yard, times: Callable[[], StandingTimes]) -> None:
        """`times` is called when they are first needed, since most timetables need none."""
        self._book = book
        self._station = book.station
        self._load_times = times
        self.yard = yard
        self._schedules: dict[tuple[Job, frozenset[str]], list[Schedule]] = {}

    @cached_property
    def _times(self) -> StandingTimes:
        return self._load_times()

    @cached_property
    def _finder(self) -> WayFinder:
        return WayFinder(self._book)

    @property
    def names(self) -> Sequence[str]:
        return tuple(self.yard.jobs)

    def compose(self, entry: Entry) -> Sequence[Programme]:
        """One programme for each way that is open to the row. Raises InputError."""
        job = self.job_of(entry)
        attaches = any(isinstance(step, Uncouple) and step.to_train for step in job.steps)
        if attaches and not (entry.meets or entry.becomes):
            cause = f"job '{job.id}' attaches wagons to a train, but none is named"
            raise refuse(entry.place, cause, "name the train in the row's 'meets', or with --meets")
        return [
            schedule.programme(entry.waits, self._left_at_the_end(entry, schedule))
            for schedule in self.schedules_for(entry)
        ]

    def warnings(self, calendar: Calendar, workings: Sequence[Working]) -> Iterator[Notice]:
        yield from overfilled(self._station, calendar, self.placed(workings))
        for working in workings:
            if working.meetings:
                yield from through_trains(working)

    def placed(self, workings: Iterable[Working]) -> Iterator[tuple[Movement, Schedule]]:
        """The first movement of each row that is a job or an ad-hoc move, and the way it takes."""
        for working in workings:
            # Backwards, so that each row's first movement is the one that remains.
            firsts = {id(movement.entry): movement for movement in reversed(working.movements)}
            for first in firsts.values():
                if not (first.entry.is_train or first.process.declared):
                    ways = self.schedules(first.entry)
                    yield first, next(way for way in ways if way.legs[0].process is first.process)

    def schedules_for(self, entry: Entry) -> list[Schedule]:
        """The ways that the row's `route_in` and `waits` leave open, the best first."""
        ways = {way_name(index): way for index, way in enumerate(self.schedules(entry))}
        if entry.route_in and entry.route_in not in ways:
            cause = f"{entry.name} has no way '{entry.route_in}'"
            raise refuse(entry.place, cause, suggest("", ways) + ", or leave it open")
        chosen = [ways[entry.route_in]] if entry.route_in else list(ways.values())
        needed = len(entry.waits)
        while needed and not entry.waits[needed - 1]:
            needed -= 1
        if fitting := [way for way in chosen if len(way.waiting_legs) >= needed]:
            return fitting
        most = max(len(way.waiting_legs) for way in chosen)
        cause = f"{entry.name} lists {needed} waits, but can wait before only {most} of its legs"
        raise refuse(entry.place, cause, "shorten the list under 'waits'")

    def schedules(self, entry: Entry) -> list[Schedule]:
        """All ways of the row's job. Raises InputError if there is none."""
        job = self.job_of(entry)
        occupied = self.running_tracks(job) if entry.meets else frozenset()
        # Rows that differ only in their place share the work.
        steps = tuple(replace(step, place=Place()) for step in job.steps)
        key = (replace(job, place=Place(), steps=steps), occupied)
        if key not in self._schedules:
            self._schedules[key] = [
                Scheduler(self._finder, self._times, job, state).schedule()
                for state in itineraries(self._finder, job, occupied)
            ]
        return self._schedules[key]

    def running_tracks(self, job: Job) -> frozenset[str]:
        """Those that the job names and on which a train may stand."""
        named = [job.origin]
        for step in job.steps:
            if isinstance(step, Move) and step.to:
                named.append(step.to)
        return frozenset(name for name in named if not self._station.tracks[name].siding)

    def job_of(self, entry: Entry) -> Job:
        """The job that the row names or describes, with the row's engine, wagons and length."""
        job = self.yard.jobs[entry.process] if entry.process else self._ad_hoc(entry)
        rake = with_engine(self._station, job.rake, entry.engine or entry.train, entry.place)
        if entry.wagons is not None:
            rake = replace(rake, wagons=entry.wagons)
        if entry.length and not rake.wagons:
            rake = replace(rake, engine=replace(rake.engine, length=entry.length))
        elif entry.length:
            if entry.length <= rake.engine.length:
                cause = (
                    f"a length of {entry.length:g} m leaves no room for wagons behind the engine"
                )
                raise refuse(entry.place, cause, "give the length of the whole rake")
            rake = replace(rake, wagon_length=(entry.length - rake.engine.length) / rake.wagons)
        return replace(job, rake=rake)

    def _ad_hoc(self, entry: Entry) -> Job:
        """A move that meets a train is uncoupled from it first, or coupled to it at the end."""
        station = self._station
        place = entry.place
        names = [entry.origin, entry.destination]
        if entry.track:
            names.insert(1, entry.track)
        origin, *stops = (track_named(station, name, place) for name in names)
        steps: list[JobStep] = [Move(to=stop, place=place) for stop in stops]
        if entry.meets and not station.tracks[origin].siding:
            steps.insert(0, Work(element=self._times["uncoupling"]))
        if entry.meets and not station.tracks[stops[-1]].siding:
            steps.append(Work(element=self._times["slow approach"]))
            steps.append(Work(element=self._times["coupling"]))
        return Job("", self.yard.rake, origin, tuple(steps), place=place)

    def _left_at_the_end(self, entry: Entry, schedule: Schedule) -> Iterator[Stand]:
        """A rake that ends on a running track is taken to stay as long as an ending train does."""
        last = schedule.legs[-1].process
        with_train = entry.meets and len(self.running_tracks(schedule.job)) == 1
        if not (self._station.tracks[last.to_track].siding or entry.becomes or with_train):
            index = len(schedule.legs) - 1
            end = Anchor(index, last.duration + self._station.removal_time)
            begin = Anchor(index, last.duration)
            yield Stand(last.to_track, last.standing, begin, end, assumed=not entry.meets)
