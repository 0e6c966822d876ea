"""The operating days of one timetable row, from all the columns that speak of them."""

from collections.abc import Iterator
from datetime import date, timedelta
from functools import lru_cache

from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.errors import Place, refuse
from bahnhofsplan.formats.io.values import parse_clock, parse_date, quoted
from bahnhofsplan.formats.tables.cell_grid import NumberText
from bahnhofsplan.formats.timetable.row_cells import RowCells
from bahnhofsplan.formats.timetable.timetable_columns import WEEKDAY_KEYS
from bahnhofsplan.timetable.day_parser import YEARS, parse_days
from bahnhofsplan.timetable.day_patterns import shortest_wording
from bahnhofsplan.timetable.days import (
    DAILY,
    WHOLE_WEEK,
    DateRange,
    OperatingDays,
    Rule,
    has_weekday,
)


def read_days(cells: RowCells, first_time: int, first_date: date | None) -> OperatingDays:
    """Each column limits the others. `first_date` is the one that stood before the first time."""
    days = DAILY
    for limit in list(_stated_days(cells, first_date)):
        common = _in_common(days, limit)
        if common is None:
            cause = f"the days '{days}' and '{limit}' do not go together"
            cells.fault("days", cause, "give them in one column")
        else:
            days = common
    left_origin = cells.value("origin_departure", parse_clock)
    if left_origin is not None and first_time < left_origin % DAY and not days.offset:
        return days.shifted(1)  # it left its origin the day before
    return days


def parse_timetable_date(text: str, place: Place) -> date:
    """Refuses a year in which no train runs."""
    day = parse_date(text, place)
    if day.year not in YEARS:
        raise refuse(place, f"the year of {quoted(text)} is far off", "correct it or leave it out")
    return day


def _stated_days(cells: RowCells, first_date: date | None) -> Iterator[OperatingDays]:
    if days := cells.value("days", _weekdays):
        yield days
    if dates := cells.value("date", _days):
        yield dates
    if not cells.row.cells.keys().isdisjoint(WEEKDAY_KEYS):  # a dash there means no
        ticked = [weekday for weekday, key in enumerate(WEEKDAY_KEYS) if cells.flag(key)]
        yield OperatingDays.weekly(ticked)
    if first_date:
        yield shortest_wording([first_date])
    valid_from = cells.value("valid_from", parse_timetable_date)
    valid_to = cells.value("valid_to", parse_timetable_date)
    if valid_from and valid_to and valid_to < valid_from:
        cells.fault("valid_to", "the validity ends before it begins", "correct one of the dates")
    elif valid_from or valid_to:
        yield OperatingDays((Rule(WHOLE_WEEK, (DateRange(valid_from, valid_to),)),))


def _in_common(days: OperatingDays, limit: OperatingDays) -> OperatingDays | None:
    """The days that two columns share; None if there are none, or rules cannot say which."""
    if days == DAILY:
        return limit
    if limit == DAILY:
        return days
    if len(limit.rules) != 1:
        return None
    limiting = limit.rules[0]
    if len(days.rules) == 1 and not (days.dates and limit.dates):
        only = days.rules[0]
        rule = Rule(only.weekdays & limiting.weekdays, only.spans or limiting.spans)
        return None if _names_no_day(rule) else OperatingDays((rule,), days.offset)
    if len(limiting.spans) == 1 and limiting.weekdays == WHOLE_WEEK:
        return OperatingDays((*days.rules, _not_outside(limiting.spans[0])), days.offset)
    return None


def _names_no_day(rule: Rule) -> bool:
    """Whether it has no weekday, or only one date, which is on none of its weekdays."""
    if len(rule.spans) == 1:
        first, last = rule.spans[0]
        if first and first == last:
            return not has_weekday(rule.weekdays, first.weekday())
    return not rule.weekdays


def _not_outside(span: DateRange) -> Rule:
    """The rule that takes away all days before and after a span."""
    outside = []
    if span.first:
        outside.append(DateRange(None, span.first - timedelta(1)))
    if span.last:
        outside.append(DateRange(span.last + timedelta(1), None))
    return Rule(WHOLE_WEEK, tuple(outside), runs=False)


@lru_cache(maxsize=1024)
def _known_days(text: str) -> OperatingDays:
    return parse_days(text)


def _days(text: str, _: Place) -> OperatingDays:
    """Thousands of rows share a few wordings."""
    return _known_days(str(text))


def _weekdays(text: str, place: Place) -> OperatingDays:
    """To a German spreadsheet, '6,7' is a number."""
    return _days(text.replace(".", ",") if isinstance(text, NumberText) else text, place)
