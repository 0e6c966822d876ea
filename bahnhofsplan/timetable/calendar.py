"""Sets of days as bit masks, so that 'on which days do both run?' is one AND."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from bahnhofsplan.core.errors import NOWHERE, Place, refuse
from bahnhofsplan.timetable.dates import format_date
from bahnhofsplan.timetable.day_parser import parse_days
from bahnhofsplan.timetable.day_patterns import shortest_wording
from bahnhofsplan.timetable.days import WHOLE_WEEK, DateRange, OperatingDays, rotate

MOST_YEARS = 30
_WEEK = 7
# Nothing runs in these days at either end, so that what a shift carries round meets nothing.
_GUARD = 2 * _WEEK
# A validity that ends this far from every date in the timetable is as good as open.
_FAR = 400
_MOST_SPANS_SHOWN = 6


@dataclass(frozen=True, slots=True)
class Calendar:
    """A cycle of `length` days that begins on a Monday; bit n of a mask is its day n.

    Without dates it is one week. With dates it covers the period and empty weeks around it; an
    open end of the period is stood in for by two plain weeks.
    """

    valid_from: date | None = None
    valid_to: date | None = None
    length: int = _WEEK
    _origin: int = 0  # the ordinal of bit 0; 0 for the week
    _first: int = 0  # the bits on which trains may start their day
    _last: int = _WEEK - 1
    _open: tuple[bool, bool] = (True, True)

    @staticmethod
    def covering(
        days: Iterable[OperatingDays],
        valid_from: date | None = None,
        valid_to: date | None = None,
    ) -> "Calendar":
        begin = valid_from.toordinal() if valid_from else 1
        end = max(begin, (valid_to or date.max).toordinal())
        named = [min(max(d.toordinal(), begin), end) for each in set(days) for d in each.dates]
        if not named and end - begin >= 2 * _WEEK:
            return Calendar(valid_from, valid_to)
        earliest, latest = min(named, default=begin), max(named, default=end)
        if latest - earliest > MOST_YEARS * 366:
            years = f"{date.fromordinal(earliest).year} to {date.fromordinal(latest).year}"
            cause = f"the operating days reach from {years}, over more than {MOST_YEARS} years"
            raise refuse(NOWHERE, cause, "correct the year that is wrong")
        is_open = (earliest - begin > _FAR, end - latest > _FAR)
        first = earliest - 2 * _WEEK if is_open[0] else begin
        last = latest + 2 * _WEEK if is_open[1] else end
        origin = first - _GUARD - (first - 1) % _WEEK
        length = ((last + _GUARD - origin) // _WEEK + 1) * _WEEK
        return Calendar(
            valid_from, valid_to, length, origin, first - origin, last - origin, is_open
        )

    @property
    def has_dates(self) -> bool:
        return self.length > _WEEK

    @property
    def every_day(self) -> int:
        """All bits, those of the days just outside the validity too."""
        return (1 << self.length) - 1

    def mask(self, days: OperatingDays) -> int:
        return _mask(self, days)

    def shift(self, mask: int, days: int) -> int:
        """The same days, so many later; `days` may be negative."""
        return rotate(mask, days, self.length) if days else mask

    def dates(self, mask: int) -> list[date]:
        """The dates in a mask; none if the calendar is a week."""
        if not self.has_dates:
            return []
        ordinals = (self._origin + bit for bit in range(self.length) if mask >> bit & 1)
        return [date.fromordinal(n) for n in ordinals if 1 <= n <= date.max.toordinal()]

    def days_of(self, mask: int) -> OperatingDays:
        """A short wording of a mask."""
        return _days_of(self, mask)

    def describe(self, mask: int, language: str = "en") -> str:
        """'Mo-Fr', 'daily', '24.12.2026', 'Mo-Fr except 24.12.2026'; long lists are cut short."""
        return self.days_of(mask).text(language, _MOST_SPANS_SHOWN)

    def select(self, text: str, place: Place = NOWHERE) -> int:
        """The days that an option such as `--day Mo` or `--day 24.12.2026` asks for."""
        days = parse_days(text, place)
        if not days.dates:
            mask = self.shift(self._apply(days), days.offset)
            found = mask & self._between(self._first, self._last)
        else:
            found = mask = self._select_dates(days)
        if not found:
            ends = (("from", self.valid_from), ("until", self.valid_to))
            validity = " ".join(f"{word} {format_date(day)}" for word, day in ends if day)
            cause = f"'{text}' is no day of the timetable"
            raise refuse(place, cause, f"name a day {validity or 'such as Mo or 24.12.2026'}")
        return mask

    def distinct(self, masks: Iterable[int]) -> list[int]:
        """The classes of days on which the same masks are set, by their first day."""
        different = set(masks)
        days = self._between(self._first, self._last)
        for mask in different:
            days |= mask
        classes = [days & self._telling()]
        for mask in different:
            classes = [part for days in classes for part in (days & mask, days & ~mask) if part]
        return sorted(classes, key=lambda days: days & -days)

    def _between(self, first: int, last: int) -> int:
        first, last = max(first, 0), min(last, self.length - 1)
        return (2 << last) - (1 << first) if first <= last else 0

    def _repeated(self, weekdays: int) -> int:
        return self.every_day // WHOLE_WEEK * weekdays

    def _telling(self) -> int:
        """All days but the outer week of an open end, where shifted masks fray."""
        if not self.has_dates:
            return WHOLE_WEEK
        first = self._first + _WEEK if self._open[0] else 0
        return self._between(first, self._last - _WEEK if self._open[1] else self.length)

    def _apply(self, days: OperatingDays) -> int:
        mask = 0
        for rule in days.rules:
            within = 0 if rule.spans else self.every_day
            for first, last in rule.spans:
                within |= self._between(
                    first.toordinal() - self._origin if first else 0,
                    last.toordinal() - self._origin if last else self.length,
                )
            within &= self._repeated(rule.weekdays)
            mask = mask | within if rule.runs else mask & ~within
        return mask

    def _select_dates(self, days: OperatingDays) -> int:
        """A date beyond an open end is stood in for by the same weekday at that end."""
        own = Calendar.covering([days])
        telling = self._telling()
        low, high = (telling & -telling).bit_length() - 1, telling.bit_length() - 1
        end = self.valid_to and date.fromordinal(min(self.valid_to.toordinal() + 1, 3_000_000))
        mask = 0
        for day in filter(DateRange(self.valid_from, end).holds, own.dates(own.mask(days))):
            bit = day.toordinal() - self._origin if self.has_dates else day.weekday()
            if bit < low:
                bit = low + (bit - low) % _WEEK
            elif bit > high:
                bit = high - (high - bit) % _WEEK
            mask |= 1 << bit
        return mask


@lru_cache(maxsize=4096)
def _mask(calendar: Calendar, days: OperatingDays) -> int:
    if days.dates and not calendar.has_dates:
        raise ValueError(f"the calendar was not made to cover '{days}'")
    running = calendar._between(calendar._first, calendar._last)
    return calendar.shift(calendar._apply(days) & running, days.offset)


@lru_cache(maxsize=4096)
def _days_of(calendar: Calendar, mask: int) -> OperatingDays:
    weekly = OperatingDays.weekly(bit % _WEEK for bit in range(calendar.length) if mask >> bit & 1)
    if not calendar.has_dates or not mask:
        return weekly
    running = calendar._between(calendar._first, calendar._last)
    telling = calendar._telling()
    pattern = calendar._repeated(weekly.rules[0].weekdays)
    # A weekly service that is here after midnight is still a weekly service.
    periods = (calendar.every_day, *(calendar.shift(running, days) for days in (0, 1, -1, 2)))
    if running.bit_count() >= _WEEK and any(mask == pattern & period for period in periods):
        return weekly
    if running.bit_count() < _WEEK and mask == calendar.every_day:
        return weekly
    period = calendar.dates(running & telling)
    return shortest_wording(calendar.dates(mask & telling or mask), period[0], period[-1])
