"""The trains that a question names: 'after X arrives, before Y leaves'."""

from dataclasses import dataclass

from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.errors import Place, refuse, suggest
from bahnhofsplan.core.intervals import Interval
from bahnhofsplan.core.text import packed
from bahnhofsplan.plan.movements import Movement, Working
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.station.station import ProcessKind
from bahnhofsplan.timetable.entries import Entry
from bahnhofsplan.windows.obstacles import Limit, LimitKind


@dataclass(frozen=True, slots=True, eq=False)
class Partner:
    """A placed row, on the clock of a question whose midnight is `day_offset` days earlier."""

    entry: Entry
    working: Working
    day_offset: int = 0

    @property
    def movements(self) -> list[Movement]:
        return self.working.movements_of(self.entry)

    @property
    def track(self) -> str:
        """Where it stands; empty if it passes or is a shunting move."""
        for movement in self.movements:
            process = movement.process
            if process.kind is not ProcessKind.SHUNTING and not process.passing:
                return process.to_track or process.from_track
        return ""

    @property
    def arrives(self) -> Limit:
        """When it has arrived; or if it does not, when it has left or finished."""
        movement = self.movements[0 if self.entry.is_train else -1]
        return Limit(LimitKind.AFTER, self._time(movement) + movement.process.duration, movement)

    @property
    def leaves(self) -> Limit:
        movement = self.movements[-1 if self.entry.is_train else 0]
        return Limit(LimitKind.BEFORE, self._time(movement), movement)

    @property
    def stay(self) -> tuple[Limit | None, Limit | None]:
        """From when to when its vehicles are on the track, also under another number."""
        first, last, track = self.movements[0], self.movements[-1], self.track
        arrivals, departures = [], []
        for movement in self.working.movements:
            process = movement.process
            if process.passing or not movement.days & first.days:
                continue
            arrives = process.kind is ProcessKind.ARRIVAL and process.to_track == track
            leaves = process.kind is ProcessKind.DEPARTURE and process.from_track == track
            if arrives and movement.time <= first.time:
                arrivals.append(Limit(LimitKind.AFTER, self._time(movement), movement))
            if leaves and movement.time >= last.time:
                departures.append(Limit(LimitKind.BEFORE, self._time(movement), movement))
        return (
            max(arrivals, key=lambda limit: limit.time, default=None),
            min(departures, key=lambda limit: limit.time, default=None),
        )

    def _time(self, movement: Movement) -> int:
        return movement.time - self.movements[0].time + self.entry.times[0] + self.day_offset * DAY


def find_partner(plan: Plan, name: str, place: Place, days: int, near: Interval) -> Partner:
    """By name or number; of several rows, the one nearest to a period."""
    rows: list[Partner] = []
    for working in plan.workings:
        rows += [Partner(entry, working) for entry in working.entries if _is_called(entry, name)]
    running = [row for row in rows if plan.calendar.mask(row.entry.days) & days]
    if running:
        return min(running, key=lambda row: distance(row.entry.times[0], near))
    if rows:
        cause = f"{rows[0].entry.name} does not run on that day"
        raise refuse(place, cause, f"it runs {rows[0].entry.days.text('en')}")
    for unplaced in plan.unplaced:
        if _is_called(unplaced.entry, name):
            raise refuse(place, f"{unplaced.entry.name} is not placed", unplaced.reason.english)
    names = (entry.name for entry in plan.timetable.entries)
    remedy = suggest(name, names, "add it to the timetable")
    raise refuse(place, f"there is no train '{name}'", remedy)


def _is_called(entry: Entry, name: str) -> bool:
    stem = entry.name.partition(" (")[0]  # the runs of an interval are named 'RB 1 (06:10)'
    return packed(name) in (packed(entry.name), packed(stem), entry.number, stem.split()[-1])


def day_offset_to(time: int, period: Interval) -> int:
    """The whole days to add to a time so that it lies nearest to the period."""
    return min((0, -1, 1, -2, 2), key=lambda day_offset: _outside(time + day_offset * DAY, period))


def distance(time: int, period: Interval) -> int:
    """How far a time of day lies outside a period."""
    return _outside(time + day_offset_to(time, period) * DAY, period)


def _outside(time: int, period: Interval) -> int:
    start, end = period
    return max(start - time, time - end, 0)
