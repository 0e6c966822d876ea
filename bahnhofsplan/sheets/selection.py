"""The part of a plan that the sheets show: a period, some days, some districts."""

from collections.abc import Iterator
from dataclasses import dataclass

from bahnhofsplan.core.clock import DAY
from bahnhofsplan.plan.conflicts import Conflict
from bahnhofsplan.plan.movements import Movement
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.station.station import District, Station
from bahnhofsplan.timetable.calendar import Calendar


@dataclass(frozen=True, slots=True)
class Selection:
    """Times count from the midnight that begins the sheet's day; `end` may lie past the next."""

    start: int = 0
    end: int = DAY
    days: int | None = None  # a Calendar mask; None shows all days at once
    district: str = ""
    period_chosen: bool = False  # else a sheet may leave out the hours in which nothing happens

    def districts(self, station: Station) -> list[District]:
        return [d for d in station.districts if self.district in ("", d.name)]

    def appearances(
        self, calendar: Calendar, start: int, end: int, days: int
    ) -> Iterator[tuple[int, int]]:
        """Where an interval that recurs on `days` falls into the period.

        Yields the whole days to add to its times, in milliseconds, and the sheet's days on which
        it is there: what ends at 24:05 on Mondays is also shown until 00:05 on Tuesdays.
        """
        last = max(end - 1, start)
        for count in range(-((last - self.start) // DAY), (self.end - 1 - start) // DAY + 1):
            shown = calendar.shift(days, -count)
            if shown and (self.days is None or shown & self.days):
                yield count * DAY, shown

    def conflicts(self, plan: Plan) -> list[Conflict]:
        """Those in the period, on the days and in the district."""
        return [
            conflict
            for conflict in plan.conflicts
            if any(self.appearances(plan.calendar, conflict.start, conflict.end, conflict.days))
            and self._concerns(plan.station, conflict)
        ]

    def _concerns(self, station: Station, conflict: Conflict) -> bool:
        """A conflict that no district owns concerns them all."""
        if not self.district:
            return True
        homes = {d.name for d in station.districts if any(map(d.covers, conflict.resources))}
        for holder in (held.holder for c in conflict.collisions for held in (c.a, c.b)):
            homes.update(holder.process.districts if isinstance(holder, Movement) else ())
        return not homes or self.district in homes
