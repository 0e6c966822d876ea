"""Turns whole journeys, as GTFS and railML list them, into the calls at one station."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cache
from itertools import combinations
from typing import NamedTuple

from bahnhofsplan.core.clock import DAY, HOUR, format_short_clock
from bahnhofsplan.core.errors import Place
from bahnhofsplan.core.text import quantity
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.trains.services import Call, Services
from bahnhofsplan.timetable.day_patterns import shortest_wording
from bahnhofsplan.timetable.entries import Entry

Dates = frozenset[date]
LONGEST_PERIOD = timedelta(3660)
# Programs write years such as 1 and 9999 for an open end.
EARLIEST, LATEST = date(1901, 1, 1), date(2150, 12, 31)
_MARGIN = timedelta(28)
_ANY_MONDAY = date(2024, 1, 1)


class ServicePeriod(NamedTuple):
    """The dates that are worked out. If it is open, they stand for every week before and after."""

    first: date
    last: date
    is_open: bool = False

    @staticmethod
    def covering(spans: Iterable[tuple[date | None, date | None]]) -> "ServicePeriod":
        """A span of more than ten years, such as one until 2099, counts as having no ends."""
        named = []
        is_open = False
        for first, last in spans:
            if first and last and last - first <= LONGEST_PERIOD:
                named += [first, last]
            else:
                is_open = True
        last = max(named, default=_ANY_MONDAY)
        first = min(named, default=last)
        if is_open or not named:
            return ServicePeriod(first - _MARGIN, last + _MARGIN, True)
        return ServicePeriod(first, last)

    @staticmethod
    def over(periods: "list[ServicePeriod]") -> "ServicePeriod":
        """The period that covers them all."""
        first = min(period.first for period in periods)
        last = max(period.last for period in periods)
        return ServicePeriod(first, last, any(period.is_open for period in periods))

    def weekly(self, pattern: str, first: date | None = None, last: date | None = None) -> Dates:
        """The dates on which a pattern such as 1111100, Monday first, has a 1."""
        if not (first and last and last - first <= LONGEST_PERIOD):
            first, last = self.first, self.last
        days = (first + timedelta(later) for later in range((last - first).days + 1))
        return frozenset(day for day in days if pattern[day.weekday()] == "1")


@dataclass(frozen=True, slots=True)
class JourneyStop:
    """A station at which a journey stops or passes."""

    station: str
    place: Place
    arrival: int | None = None
    departure: int | None = None
    passes: bool = False
    track: str = ""
    min_stop: int | None = None
    other_tracks: tuple[tuple[Dates, str], ...] = ()


@dataclass(slots=True)
class TrainJourney:
    """A train from its first stop to its last."""

    key: str
    days: Dates
    stops: list[JourneyStop]
    number: str = ""
    category: str = ""
    line: str = ""  # names a train that has no number
    remarks: str = ""
    length: float | None = None
    on_demand: bool = False
    becomes: list[str] = field(default_factory=list)  # keys of journeys that its vehicles go on as


@dataclass(slots=True, eq=False)
class _MergedCall:
    """One row of the timetable, and the journeys that end or start with it."""

    call: Call
    days: Dates
    ends: list[TrainJourney] = field(default_factory=list)
    starts: list[TrainJourney] = field(default_factory=list)
    name: str = ""


def delayed(time: int | None, by: int) -> int | None:
    return None if time is None else time + by


def services_at(
    station: str,
    journeys: Iterable[TrainJourney],
    period: ServicePeriod,
    report: ImportReport,
    *,
    couples: bool = False,
) -> Services:
    """Journeys that are alike at the station and differ only in their days become one row.

    `couples` is for a source that lists the portions of one train as journeys of their own.
    """
    merged: dict[Call, _MergedCall] = {}
    for journey in journeys:
        for call, days in _calls(journey, station, report):
            key = replace(call, entry=replace(call.entry, place=Place()))
            row = merged.setdefault(key, _MergedCall(call, days))
            row.days |= days
            if call.entry.departure is None:
                row.ends.append(journey)
            if call.entry.arrival is None:
                row.starts.append(journey)
    rows = sorted(merged.values(), key=lambda row: (row.call.entry.times, row.call.entry.name))
    _name(rows)
    successors = _successors(rows, report)
    portions = _portions(rows, report) if couples else {}
    if period.is_open:
        report.assumed.append("Operating days with no dates, or for over ten years, never end.")
    elif rows:
        first = min(min(row.days) for row in rows)
        last = max(max(row.days) for row in rows)
        period = ServicePeriod(first, last)
    # The rows carry their own first and last dates, as they may go to a station file with none.
    exact_within = (period.first, period.last) if period.is_open else (None, None)
    wording = cache(lambda days: shortest_wording(days, *exact_within))
    calls = []
    for row in rows:
        entry = replace(
            row.call.entry,
            name=row.name,
            days=wording(row.days),
            becomes=successors[row],
            meets=tuple(portions.get(row, ())),
        )
        calls.append(replace(row.call, entry=entry))
    if period.is_open:
        return Services(station, calls)
    return Services(station, calls, period.first, period.last)


def _calls(
    journey: TrainJourney, station: str, report: ImportReport
) -> Iterator[tuple[Call, Dates]]:
    names = [stop.station for stop in journey.stops]
    for index, stop in enumerate(journey.stops):
        if stop.station != station:
            continue
        label = journey.number or journey.key
        arrival = stop.arrival
        departure = stop.departure
        if stop.passes or 0 < index < len(names) - 1:
            arrival = departure if arrival is None else arrival
            departure = arrival if departure is None else departure
        first = departure if arrival is None else arrival
        if first is None:
            report.left_out.append(f"Train {label} ({stop.place}): it has no time at {station}.")
            continue
        if stop.passes:
            arrival = departure
        # Days before the operating day move the dates; so do days after the next one.
        shift = first // DAY if not 0 <= first < 2 * DAY else 0
        name = f"{journey.category} {label}" if label[:1].isdigit() else label
        if not journey.number:
            name = f"{journey.line or journey.category} {format_short_clock(first)}"
        entry = Entry(
            name.strip(),
            stop.place,
            remarks=journey.remarks,
            number=journey.number,
            category=journey.category,
            arrival=delayed(arrival, -shift * DAY),
            departure=delayed(departure, -shift * DAY),
            passes=stop.passes,
            length=journey.length,
            on_demand=journey.on_demand,
            min_stop=stop.min_stop,
        )
        before = tuple(other for other in reversed(names[:index]) if other != station)
        after = tuple(other for other in names[index + 1 :] if other != station)
        left = journey.days
        for days, track in (*stop.other_tracks, (left, stop.track)):
            if common := days & left:
                left -= common
                moved = frozenset(day + timedelta(shift) for day in common) if shift else common
                yield Call(replace(entry, track=track), before, after), moved


def _name(rows: list[_MergedCall]) -> None:
    seen: Counter[str] = Counter()
    taken = {row.call.entry.name for row in rows}
    for row in rows:
        name = row.name = row.call.entry.name
        seen[name] += 1
        while seen[name] > 1 and (row.name == name or row.name in taken):
            row.name = f"{name} ({seen[name]})"
            if row.name in taken:
                seen[name] += 1


def _successors(
    rows: list[_MergedCall], report: ImportReport
) -> dict[_MergedCall, tuple[str, ...]]:
    """The source's own links, and a number that ends and begins again within the hour."""
    by_key = defaultdict(list)
    by_number = defaultdict(list)
    for row in rows:
        for journey in row.starts:
            by_key[journey.key].append(row)
        if row.starts and row.call.entry.number:
            by_number[row.call.entry.number].append(row)
    result = {}
    moved = 0
    for row in rows:
        entry = row.call.entry
        linked = []
        for journey in row.ends:
            for key in journey.becomes:
                linked += by_key[key]
        if row.ends and not linked:
            for other in by_number[entry.number]:
                wait = other.call.entry.times[0] - entry.times[0]
                if 0 <= wait <= HOUR and other.days & row.days:
                    linked.append(other)
        tracks = ("", entry.track)
        stay = [other for other in linked if not entry.track or other.call.entry.track in tracks]
        if len(stay) < len(linked):
            moved += 1
        result[row] = tuple(dict.fromkeys(other.name for other in stay))
    if turns := sum(map(bool, result.values())):
        report.took.append(f"For {quantity(turns, 'ending train')}, the train that it becomes.")
    if moved:
        report.left_out.append(
            f"For {quantity(moved, 'ending train')}, the train that it becomes, which leaves from"
            " another track. Add the shunting moves."
        )
    return result


def _portions(rows: list[_MergedCall], report: ImportReport) -> dict[_MergedCall, list[str]]:
    """Trains that share a run to or from the next stop, and part elsewhere, run coupled."""
    runs = defaultdict(list)
    for row in rows:
        call = row.call
        track = call.entry.track
        if track and call.entry.arrival is not None:
            runs[track, "in", call.entry.arrival, call.before[:1]].append(row)
        if track and call.entry.departure is not None:
            runs[track, "out", call.entry.departure, call.after[:1]].append(row)
    pairs: dict[tuple[_MergedCall, _MergedCall], None] = {}
    for group in runs.values():
        for one, other in combinations(group, 2):
            ways_part = (one.call.before, one.call.after) != (other.call.before, other.call.after)
            if ways_part and one.days & other.days:
                pairs[one, other] = None
    portions = defaultdict(list)
    for one, other in pairs:
        portions[one].append(other.name)
        portions[other].append(one.name)
        report.assumed.append(
            f"{one.name} and {other.name} run coupled ('meets'): they have the same time, track"
            " and neighbour."
        )
    return portions
