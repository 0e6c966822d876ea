"""Finding a short wording for a set of dates."""

from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from itertools import groupby, product

from bahnhofsplan.timetable.days import WHOLE_WEEK, DateRange, OperatingDays, Rule, has_weekday


def shortest_wording(
    dates: Iterable[date], first: date | None = None, last: date | None = None
) -> OperatingDays:
    """Exact from `first` to `last`; an end that is None is exact without limit."""
    running = set(dates)
    if not running:
        return OperatingDays(())
    earliest, latest = min(running), max(running)
    period = _days(min(first or earliest, earliest), max(last or latest, latest))
    listed = OperatingDays((Rule(WHOLE_WEEK, _spans(period, running)),))
    if len(running) == 1:
        return listed
    begins = [None, earliest] if first else [earliest]
    ends = [None, latest] if last else [latest]
    wordings = []
    for begin, end in product(begins, ends):
        if weekly := _weekly(running, period, DateRange(begin, end)):
            wordings.append(weekly)
    return min([*wordings, listed], key=lambda days: len(str(days)))


def _days(first: date, last: date) -> list[date]:
    return [first + timedelta(step) for step in range((last - first).days + 1)]


def _weekly(running: set[date], period: list[date], span: DateRange) -> OperatingDays | None:
    """The weekdays on which it mostly runs within the span, with the days that differ."""
    days = [day for day in period if span.holds(day)]
    votes = [0] * 7
    for day in days:
        votes[day.weekday()] += 1 if day in running else -1
    weekdays = sum(1 << weekday for weekday, vote in enumerate(votes) if vote > 0)
    if not weekdays:
        return None
    usual = [day for day in days if has_weekday(weekdays, day.weekday())]
    rules = [Rule(weekdays, (span,) if span.first or span.last else ())]
    if missing := set(usual) - running:
        rules.append(Rule(WHOLE_WEEK, _spans(usual, missing), runs=False))
    if extra := running - set(usual):
        rules.append(Rule(WHOLE_WEEK, _spans(days, extra)))
    return OperatingDays(tuple(rules))


def _spans(days: Sequence[date], chosen: set[date]) -> tuple[DateRange, ...]:
    """The chosen days, with neighbours in `days` drawn together."""
    spans = []
    for is_chosen, group in groupby(days, key=lambda day: day in chosen):
        if is_chosen:
            neighbours = list(group)
            spans.append(DateRange(neighbours[0], neighbours[-1]))
    return tuple(spans)
