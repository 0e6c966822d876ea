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
        named, is_open = [], False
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
        first, last = min(p.first for p in periods), max(p.last for p in periods)
        return ServicePeriod(first, last, any(period.is_open for period in periods))

    def weekly(self, pattern: str, first: date | None = None, last: date | None = None) -> Dates:
        """The dates on which a pattern such as 1111100, Monday first, has a 1."""
        if not (first and last and last - first <= LONGEST_PERIOD):
            first, last = self.first, self.last
        days = (first + timedelta(n) for n in range((last - first).days + 1))
        return frozenset(day for day in days if pattern[day.weekday()] == "1")


@dataclass(frozen=True, slots=True)
class JourneyStop:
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
class _Visit:
    call: Call
    days: Dates
    ends: list[TrainJourney] = field(default_factory=list)
    starts: list[TrainJourney] = field(default_factory=list)
    name: str = ""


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
    merged: dict[Call, _Visit] = {}
    for journey in journeys:
        for call, days in _calls(journey, station, report):
            key = replace(call, entry=replace(call.entry, place=Place()))
            visit = merged.setdefault(key, _Visit(call, days))
            visit.days |= days
            visit.ends += [journey] if call.entry.departure is None else []
            visit.starts += [journey] if call.entry.arrival is None else []
    visits = sorted(merged.values(), key=lambda v: (v.call.entry.times, v.call.entry.name))
    _name(visits)
    successors = _successors(visits, report)
    portions = _portions(visits, report) if couples else {}
    if period.is_open:
        report.assumed.append("Operating days with no dates, or for over ten years, never end.")
    elif visits:
        period = ServicePeriod(min(min(v.days) for v in visits), max(max(v.days) for v in visits))
    # The rows carry their own first and last dates, as they may go to a station file with none.
    exact_within = period[:2] if period.is_open else (None, None)
    wording = cache(lambda days: shortest_wording(days, *exact_within))
    calls = []
    for visit in visits:
        entry = replace(
            visit.call.entry,
            name=visit.name,
            days=wording(visit.days),
            becomes=successors[visit],
            meets=tuple(portions.get(visit, ())),
        )
        calls.append(replace(visit.call, entry=entry))
    return Services(station, calls, *((None, None) if period.is_open else period[:2]))


def _calls(
    journey: TrainJourney, station: str, report: ImportReport
) -> Iterator[tuple[Call, Dates]]:
    names = [stop.station for stop in journey.stops]
    for index, stop in enumerate(journey.stops):
        if stop.station != station:
            continue
        label = journey.number or journey.key
        arrival, departure = stop.arrival, stop.departure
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
        arrival, departure = (t if t is None else t - shift * DAY for t in (arrival, departure))
        name = f"{journey.category} {label}" if label[:1].isdigit() else label
        if not journey.number:
            name = f"{journey.line or journey.category} {format_short_clock(first)}"
        entry = Entry(
            name.strip(),
            stop.place,
            remarks=journey.remarks,
            number=journey.number,
            category=journey.category,
            arrival=arrival,
            departure=departure,
            passes=stop.passes,
            length=journey.length,
            on_demand=journey.on_demand,
            min_stop=stop.min_stop,
        )
        before, after = (
            tuple(name for name in side if name != station)
            for side in (names[:index][::-1], names[index + 1 :])
        )
        left = journey.days
        for days, track in (*stop.other_tracks, (left, stop.track)):
            if common := days & left:
                left -= common
                moved = frozenset(day + timedelta(shift) for day in common) if shift else common
                yield Call(replace(entry, track=track), before, after), moved


def _name(visits: list[_Visit]) -> None:
    seen: Counter[str] = Counter()
    taken = {visit.call.entry.name for visit in visits}
    for visit in visits:
        name = visit.name = visit.call.entry.name
        seen[name] += 1
        while seen[name] > 1 and (visit.name == name or visit.name in taken):
            visit.name = f"{name} ({seen[name]})"
            seen[name] += visit.name in taken


def _successors(visits: list[_Visit], report: ImportReport) -> dict[_Visit, tuple[str, ...]]:
    """The source's own links, and a number that ends and begins again within the hour."""
    by_key, by_number = defaultdict(list), defaultdict(list)
    for visit in visits:
        for journey in visit.starts:
            by_key[journey.key].append(visit)
        if visit.starts and visit.call.entry.number:
            by_number[visit.call.entry.number].append(visit)
    result, moved = {}, 0
    for visit in visits:
        entry = visit.call.entry
        linked = [v for journey in visit.ends for key in journey.becomes for v in by_key[key]]
        if visit.ends and not linked:
            linked = [
                other
                for other in by_number[entry.number]
                if 0 <= other.call.entry.times[0] - entry.times[0] <= HOUR
                and other.days & visit.days
            ]
        tracks = ("", entry.track)
        stay = [v for v in linked if not entry.track or v.call.entry.track in tracks]
        moved += len(stay) < len(linked)
        result[visit] = tuple(dict.fromkeys(other.name for other in stay))
    if turns := sum(map(bool, result.values())):
        report.took.append(f"For {quantity(turns, 'ending train')}, the train that it becomes.")
    if moved:
        report.left_out.append(
            f"For {quantity(moved, 'ending train')}, the train that it becomes, which leaves from"
            " another track. Add the shunting moves."
        )
    return result


def _portions(visits: list[_Visit], report: ImportReport) -> dict[_Visit, list[str]]:
    """Trains that share a run to or from the next stop, and part elsewhere, run coupled."""
    runs = defaultdict(list)
    for visit in visits:
        entry, call = visit.call.entry, visit.call
        for side, time, stops in (
            (0, entry.arrival, call.before),
            (1, entry.departure, call.after),
        ):
            if entry.track and time is not None:
                runs[entry.track, side, time, stops[:1]].append(visit)
    pairs = {
        (one, other): None
        for group in runs.values()
        for one, other in combinations(group, 2)
        if one.days & other.days
        and (one.call.before, one.call.after) != (other.call.before, other.call.after)
    }
    portions = defaultdict(list)
    for one, other in pairs:
        portions[one].append(other.name)
        portions[other].append(one.name)
        report.assumed.append(
            f"{one.name} and {other.name} run coupled ('meets'): they have the same time, track"
            " and neighbour."
        )
    return portions
