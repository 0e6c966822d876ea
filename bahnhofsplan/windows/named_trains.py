"""The trains that a question names: 'after X arrives, before Y leaves'."""

from dataclasses import dataclass

from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.errors import Place, refuse, suggest
from bahnhofsplan.core.text import packed
from bahnhofsplan.plan.movements import Movement, Working
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.station.station import ProcessKind
from bahnhofsplan.timetable.entries import Entry
from bahnhofsplan.windows.openings import Limit, LimitKind


@dataclass(frozen=True, slots=True, eq=False)
class Partner:
    """A placed row. Its times count from the question's midnight, `lap` days before its own."""

    entry: Entry
    working: Working
    lap: int = 0

    @property
    def movements(self) -> list[Movement]:
        return [movement for movement in self.working.movements if movement.entry is self.entry]

    @property
    def track(self) -> str:
        """Where it stands; empty if it passes or is a shunting move."""
        own = (m.process for m in self.movements if m.process.kind is not ProcessKind.SHUNTING)
        return next((p.to_track or p.from_track for p in own if not p.passing), "")

    def _time(self, movement: Movement) -> int:
        return movement.time - self.movements[0].time + self.entry.times[0] + self.lap * DAY

    @property
    def arrives(self) -> Limit:
        """When it has arrived; or if it does not, when it has left or finished."""
        own = self.movements
        movement = own[0] if self.entry.is_train else own[-1]
        return Limit(LimitKind.AFTER, self._time(movement) + movement.process.duration, movement)

    @property
    def leaves(self) -> Limit:
        own = self.movements
        movement = own[-1] if self.entry.is_train else own[0]
        return Limit(LimitKind.BEFORE, self._time(movement), movement)

    @property
    def stay(self) -> tuple[Limit | None, Limit | None]:
        """From when to when its vehicles are on the track, also under another number."""
        own = self.movements
        stopping = [
            m for m in self.working.movements if not m.process.passing and m.days & own[0].days
        ]
        arrivals = (m for m in stopping if m.process.kind is ProcessKind.ARRIVAL)
        departures = (m for m in stopping if m.process.kind is ProcessKind.DEPARTURE)
        came = [m for m in arrivals if m.process.to_track == self.track]
        went = [m for m in departures if m.process.from_track == self.track]
        first = max((m for m in came if m.time <= own[0].time), key=self._time, default=None)
        last = min((m for m in went if m.time >= own[-1].time), key=self._time, default=None)
        return (
            Limit(LimitKind.AFTER, self._time(first), first) if first else None,
            Limit(LimitKind.BEFORE, self._time(last), last) if last else None,
        )


def find_partner(plan: Plan, name: str, place: Place, days: int, near: tuple[int, int]) -> Partner:
    """By name or number; of several rows, the one nearest to a period."""
    key = packed(name)

    def is_meant(entry: Entry) -> bool:
        # The runs of an interval are named 'RB 1 (06:10)'.
        stem = entry.name.partition(" (")[0]
        return key in (packed(entry.name), packed(stem), entry.number, stem.split()[-1])

    rows = [
        Partner(e, working) for working in plan.workings for e in working.entries if is_meant(e)
    ]
    if running := [own for own in rows if plan.calendar.mask(own.entry.days) & days]:
        return min(running, key=lambda own: distance(own.entry.times[0], near))
    if rows:
        cause = f"{rows[0].entry.name} does not run on that day"
        raise refuse(place, cause, f"it runs {rows[0].entry.days.text('en')}")
    for own in (own for own in plan.unplaced if is_meant(own.entry)):
        raise refuse(place, f"{own.entry.name} is not placed", own.reason.english)
    names = (entry.name for entry in plan.timetable.entries)
    raise refuse(
        place, f"there is no train '{name}'", suggest(name, names, "add it to the timetable")
    )


def laps_to(time: int, period: tuple[int, int]) -> int:
    """The whole days to add to a time so that it lies nearest to the period."""
    return min((0, -1, 1, -2, 2), key=lambda lap: _outside(time + lap * DAY, period))


def distance(time: int, period: tuple[int, int]) -> int:
    return _outside(time + laps_to(time, period) * DAY, period)


def _outside(time: int, period: tuple[int, int]) -> int:
    return max(period[0] - time, time - period[1], 0)
