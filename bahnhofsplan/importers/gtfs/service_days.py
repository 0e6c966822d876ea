"""The dates of each service, from calendar.txt, calendar_dates.txt or both."""

from datetime import date

from bahnhofsplan.core.errors import Place, refuse
from bahnhofsplan.formats.io.values import quoted
from bahnhofsplan.importers.gtfs.feed import REMEDY, Feed
from bahnhofsplan.importers.trains.journeys import Dates, ServicePeriod

_WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday"


def service_dates(feed: Feed, wanted: set[str]) -> tuple[dict[str, Dates], ServicePeriod]:
    if not {"calendar.txt", "calendar_dates.txt"} & set(feed.members):
        cause = "the GTFS feed has neither calendar.txt nor calendar_dates.txt"
        raise refuse(Place(str(feed.path)), cause, REMEDY)
    weeks: list[tuple[str, str, date, date]] = []
    columns = f"service_id start_date end_date {_WEEKDAYS}"
    for line, (service, start, end, *flags) in feed.rows("calendar.txt", columns, may_lack=True):
        if service in wanted:
            place = feed.place("calendar.txt", line)
            first = feed.day(start, place)
            last = feed.day(end, place)
            if wrong := [flag for flag in flags if flag not in ("0", "1")]:
                feed.fault(place, f"a weekday has {quoted(wrong[0])}, where 0 or 1 is needed")
            elif first and last and last < first:
                feed.fault(place, f"the service ends on {end}, before it starts")
            elif first and last:
                weeks.append((service, "".join(flags), first, last))
    changes: list[tuple[str, date, bool]] = []
    table = "calendar_dates.txt"
    columns = "service_id date exception_type"
    for line, (service, text, kind) in feed.rows(table, columns, may_lack=True):
        if service in wanted:
            place = feed.place(table, line)
            if kind not in ("1", "2"):
                feed.fault(place, f"exception_type is {quoted(kind)}, where 1 or 2 is needed")
            elif day := feed.day(text, place):
                changes.append((service, day, kind == "1"))
    spans = [(first, last) for _, _, first, last in weeks]
    period = ServicePeriod.covering(spans + [(day, day) for _, day, _ in changes])
    dates: dict[str, set[date]] = {}
    for service, pattern, first, last in weeks:
        dates.setdefault(service, set()).update(period.weekly(pattern, first, last))
    for service, day, runs in changes:
        days = dates.setdefault(service, set())
        if runs:
            days.add(day)
        else:
            days.discard(day)
    return {service: frozenset(days) for service, days in dates.items()}, period
