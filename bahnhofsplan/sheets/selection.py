"""The part of a plan that the sheets show: a period, some days, some districts."""

from collections.abc import Iterator
from dataclasses import dataclass

from bahnhofsplan.core.clock import DAY
from bahnhofsplan.plan.conflicts import Conflict
from bahnhofsplan.plan.movements import Movement
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.station.station import Closure, District, Station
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
        """The chosen one, or all."""
        return [district for district in station.districts if self.district in ("", district.name)]

    def appearances(
        self, calendar: Calendar, start: int, end: int, days: int
    ) -> Iterator[tuple[int, int]]:
        """Where an interval that recurs on `days` falls into the period.

        Yields the whole days to add to its times, in milliseconds, and the sheet's days on which
        it is there: what ends at 24:05 on Mondays is also shown until 00:05 on Tuesdays.
        """
        last = max(end - 1, start)
        fewest_days = -((last - self.start) // DAY)
        most_days = (self.end - 1 - start) // DAY
        for day_count in range(fewest_days, most_days + 1):
            sheet_days = calendar.shift(days, -day_count)
            if sheet_days and (self.days is None or sheet_days & self.days):
                yield day_count * DAY, sheet_days

    def shows_conflict(self, calendar: Calendar, conflict: Conflict) -> bool:
        """Whether it falls into the period and the days, in whatever district."""
        return any(self.appearances(calendar, conflict.start, conflict.end, conflict.days))

    def shows_closure(self, calendar: Calendar, closure: Closure) -> bool:
        days = calendar.mask(closure.days)
        return any(self.appearances(calendar, closure.start, closure.end, days))

    def latest_appearance(self, calendar: Calendar, conflict: Conflict) -> tuple[int, int]:
        """The shift and the days at which a list names a conflict that is shown."""
        return max(self.appearances(calendar, conflict.start, conflict.end, conflict.days))

    def day_mask(self, calendar: Calendar) -> int:
        return calendar.every_day if self.days is None else self.days

    def conflicts(self, plan: Plan) -> list[Conflict]:
        """Those in the period, on the days and in the district."""
        return [
            conflict
            for conflict in plan.conflicts
            if self.shows_conflict(plan.calendar, conflict)
            and self._concerns(plan.station, conflict)
        ]

    def _concerns(self, station: Station, conflict: Conflict) -> bool:
        """A conflict that no district owns concerns them all."""
        if not self.district:
            return True
        owners: set[str] = set()
        for district in station.districts:
            if any(map(district.covers, conflict.resources)):
                owners.add(district.name)
        for collision in conflict.collisions:
            for holder in (collision.a.holder, collision.b.holder):
                if isinstance(holder, Movement):
                    owners.update(holder.process.districts)
        return not owners or self.district in owners
