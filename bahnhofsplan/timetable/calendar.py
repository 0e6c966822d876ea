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
_LAST_ORDINAL = 3_000_000  # in the year 8214, and so short of the last date that Python has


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
    _open_start: bool = True
    _open_end: bool = True

    @staticmethod
    def covering(
        days: Iterable[OperatingDays],
        valid_from: date | None = None,
        valid_to: date | None = None,
    ) -> "Calendar":
        """The shortest calendar in which all these operating days can be told apart."""
        begin = valid_from.toordinal() if valid_from else 1
        end = max(begin, (valid_to or date.max).toordinal())
        named = []
        for operating_days in set(days):
            named += [min(max(day.toordinal(), begin), end) for day in operating_days.dates]
        if not named and end - begin >= 2 * _WEEK:
            return Calendar(valid_from, valid_to)
        earliest, latest = min(named, default=begin), max(named, default=end)
        if latest - earliest > MOST_YEARS * 366:
            years = f"{date.fromordinal(earliest).year} to {date.fromordinal(latest).year}"
            cause = f"the operating days reach from {years}, over more than {MOST_YEARS} years"
            raise refuse(NOWHERE, cause, "correct the year that is wrong")
        open_start = earliest - begin > _FAR
        open_end = end - latest > _FAR
        first = earliest - 2 * _WEEK if open_start else begin
        last = latest + 2 * _WEEK if open_end else end
        origin = first - _GUARD - (first - 1) % _WEEK  # a Monday, as ordinal 1 is
        weeks = (last + _GUARD - origin) // _WEEK + 1
        return Calendar(
            valid_from,
            valid_to,
            length=weeks * _WEEK,
            _origin=origin,
            _first=first - origin,
            _last=last - origin,
            _open_start=open_start,
            _open_end=open_end,
        )

    @property
    def has_dates(self) -> bool:
        return self.length > _WEEK

    @property
    def every_day(self) -> int:
        """All bits, those of the days just outside the validity too."""
        return (1 << self.length) - 1

    def mask(self, days: OperatingDays) -> int:
        """The days on which a train with these operating days is here."""
        return _mask(self, days)

    def shift(self, mask: int, days: int) -> int:
        """The same days, so many later; `days` may be negative."""
        return rotate(mask, days, self.length) if days else mask

    def dates(self, mask: int) -> list[date]:
        """The dates in a mask; none if the calendar is a week."""
        if not self.has_dates:
            return []
        ordinals = [self._origin + bit for bit in self._bits(mask)]
        return [date.fromordinal(day) for day in ordinals if 1 <= day <= date.max.toordinal()]

    def days_of(self, mask: int) -> OperatingDays:
        """A short wording of a mask."""
        return _days_of(self, mask)

    def describe(self, mask: int, language: str = "en") -> str:
        """'Mo-Fr', 'daily', '24.12.2026', 'Mo-Fr except 24.12.2026'; long lists are cut short."""
        return self.days_of(mask).text(language, _MOST_SPANS_SHOWN)

    def select(self, text: str, place: Place = NOWHERE) -> int:
        """The days that an option such as `--day Mo` or `--day 24.12.2026` asks for."""
        days = parse_days(text, place)
        if days.dates:
            mask = valid_days = self._select_dates(days)
        else:
            mask = self.shift(self._apply(days), days.offset)
            valid_days = mask & self._period()
        if not valid_days:
            ends = (("from", self.valid_from), ("until", self.valid_to))
            validity = " ".join(f"{word} {format_date(day)}" for word, day in ends if day)
            cause = f"'{text}' is no day of the timetable"
            raise refuse(place, cause, f"name a day {validity or 'such as Mo or 24.12.2026'}")
        return mask

    def distinct(self, masks: Iterable[int]) -> list[int]:
        """The classes of days on which the same masks are set, by their first day."""
        different = set(masks)
        all_days = self._period()
        for mask in different:
            all_days |= mask
        classes = [all_days & self._reliable()]
        for mask in different:
            parts = []
            for days in classes:
                parts += [days & mask, days & ~mask]
            classes = [part for part in parts if part]
        return sorted(classes, key=_lowest_bit)

    def _bits(self, mask: int) -> list[int]:
        return [bit for bit in range(self.length) if mask >> bit & 1]

    def _period(self) -> int:
        """The days on which trains may start."""
        return self._between(self._first, self._last)

    def _between(self, first: int, last: int) -> int:
        """The mask of these two bits and all between them."""
        first, last = max(first, 0), min(last, self.length - 1)
        return (2 << last) - (1 << first) if first <= last else 0

    def _repeated(self, weekdays: int) -> int:
        """The mask of these weekdays in every week."""
        return self.every_day // WHOLE_WEEK * weekdays

    def _reliable(self) -> int:
        """All days but the outer week of an open end, where shifted masks fray."""
        if not self.has_dates:
            return WHOLE_WEEK
        first = self._first + _WEEK if self._open_start else 0
        last = self._last - _WEEK if self._open_end else self.length
        return self._between(first, last)

    def _apply(self, days: OperatingDays) -> int:
        """The mask of the rules alone, without the offset and the validity."""
        mask = 0
        for rule in days.rules:
            within = 0 if rule.spans else self.every_day
            for first, last in rule.spans:
                within |= self._between(
                    first.toordinal() - self._origin if first else 0,
                    last.toordinal() - self._origin if last else self.length,
                )
            within &= self._repeated(rule.weekdays)
            if rule.runs:
                mask |= within
            else:
                mask &= ~within
        return mask

    def _select_dates(self, days: OperatingDays) -> int:
        """A date beyond an open end is stood in for by the same weekday at that end."""
        covering = Calendar.covering([days])
        reliable = self._reliable()
        low, high = _lowest_bit(reliable), reliable.bit_length() - 1
        end = None
        if self.valid_to:  # the last day's trains may be here after midnight
            end = date.fromordinal(min(self.valid_to.toordinal() + 1, _LAST_ORDINAL))
        validity = DateRange(self.valid_from, end)
        mask = 0
        for day in covering.dates(covering.mask(days)):
            if not validity.holds(day):
                continue
            bit = day.toordinal() - self._origin if self.has_dates else day.weekday()
            if bit < low:
                bit = low + (bit - low) % _WEEK
            elif bit > high:
                bit = high - (high - bit) % _WEEK
            mask |= 1 << bit
        return mask


def _lowest_bit(mask: int) -> int:
    return (mask & -mask).bit_length() - 1


@lru_cache(maxsize=4096)
def _mask(calendar: Calendar, days: OperatingDays) -> int:
    if days.dates and not calendar.has_dates:
        raise ValueError(f"the calendar was not made to cover '{days}'")
    return calendar.shift(calendar._apply(days) & calendar._period(), days.offset)


@lru_cache(maxsize=4096)
def _days_of(calendar: Calendar, mask: int) -> OperatingDays:
    weekly = OperatingDays.weekly(bit % _WEEK for bit in calendar._bits(mask))
    if not calendar.has_dates or not mask:
        return weekly
    period = calendar._period()
    if period.bit_count() >= _WEEK:
        pattern = calendar._repeated(weekly.rules[0].weekdays)
        # A weekly service that is here after midnight is still a weekly service.
        shifted_periods = [calendar.shift(period, days) for days in (0, 1, -1, 2)]
        if any(mask == pattern & days for days in (calendar.every_day, *shifted_periods)):
            return weekly
    elif mask == calendar.every_day:
        return weekly
    reliable = calendar._reliable()
    all_dates = calendar.dates(period & reliable)
    dates = calendar.dates((mask & reliable) or mask)
    return shortest_wording(dates, all_dates[0], all_dates[-1])
