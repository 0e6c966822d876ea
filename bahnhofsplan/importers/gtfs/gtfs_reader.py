"""Reads the trains of one station from GTFS feeds."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from bahnhofsplan.core.clock import SECOND
from bahnhofsplan.core.errors import Place, refuse
from bahnhofsplan.core.text import quantity
from bahnhofsplan.formats.io import size_limits as limits
from bahnhofsplan.formats.io.values import quoted
from bahnhofsplan.importers.gtfs.feed import Feed, open_feed
from bahnhofsplan.importers.gtfs.service_days import service_dates
from bahnhofsplan.importers.gtfs.stops import FeedPlatform, read_platforms
from bahnhofsplan.importers.gtfs.trips import (
    FeedTrip,
    read_stops,
    read_trips,
    trips_by_stop,
    with_all_times,
)
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.source import (
    STATION_OPTION,
    ImportRequest,
    Reading,
    choose_station,
    name_key,
    without_usual_word,
)
from bahnhofsplan.importers.trains.journeys import (
    Dates,
    JourneyStop,
    ServicePeriod,
    TrainJourney,
    delayed,
    services_at,
)

_LINKING_TRANSFERS = ("4", "5")  # passengers stay seated; only the vehicle goes on


def read(request: ImportRequest) -> Reading:
    """Several feeds, such as those of two operators, add up."""
    journeys: list[TrainJourney] = []
    periods = []
    station = ""
    for path in request.files:
        with open_feed(path) as feed:
            name, of_feed, period = _read_feed(feed, request)
        station = station or name
        for journey in of_feed:
            journey.stops = [
                replace(stop, station=station) if stop.station == name != station else stop
                for stop in journey.stops
            ]
        journeys += of_feed
        periods.append(period)
    period = ServicePeriod.over(periods)
    return Reading(services=services_at(station, journeys, period, request.report, couples=True))


def _read_feed(feed: Feed, request: ImportRequest) -> tuple[str, list[TrainJourney], ServicePeriod]:
    report = request.report
    platforms = read_platforms(feed)
    trips = read_trips(feed, request.all_modes, report)
    feed.problems.raise_if_any()
    calling = trips_by_stop(feed, trips)
    station = _station(feed, platforms, set(calling), request)
    stops = [key for key in calling if key in platforms and platforms[key].station == station]
    here = {}
    for key in stops:
        for trip in calling[key]:
            here[trip.id] = trip
    blocks = {trip.block for trip in here.values()} - {""}
    needed = here | {trip.id: trip for trip in trips.values() if trip.block in blocks}
    read_stops(feed, needed, platforms)
    dates, period = service_dates(feed, {trip.service for trip in needed.values()})
    starts = _frequencies(feed, needed, report)
    feed.problems.raise_if_any()
    days = {trip: dates.get(trip.service, frozenset()) for trip in needed.values()}
    single = [trip for trip in needed.values() if trip.id not in starts]
    successors = _block_successors(single, days)
    successors |= _linked_trips(feed, here)
    journeys = []
    for trip in here.values():
        for journey in _journeys(feed, trip, days[trip], starts.get(trip.id)):
            journey.becomes = [f"{feed.path}/{key}" for key in successors.get(trip.id, ())]
            journeys.append(journey)
    report.took.append(f"{quantity(len(here), 'trip')} at {station} from {feed.path.name} (GTFS).")
    _report_gaps(station, [platforms[key] for key in stops], here, days, report)
    return station, journeys, period


def _station(
    feed: Feed, platforms: dict[str, FeedPlatform], served: set[str], request: ImportRequest
) -> str:
    names = {platforms[key].station for key in served if key in platforms}
    wanted = request.station
    if not names:
        remedy = "check the feed" if request.all_modes else "take other modes with --all-modes"
        raise refuse(
            Place(str(feed.path)), "no train of the feed calls at any of its stops", remedy
        )
    if wanted is None:
        likely = _named(request.likely_station, names)
        return likely[0] if len(likely) == 1 else choose_station(None, names, feed.path)
    if name_key(wanted) not in map(name_key, names):
        if wanted in platforms:
            wanted = platforms[wanted].station
        twins = _named(wanted, names)
        if len(twins) == 1:
            return twins[0]
        if twins:
            cause = f"{feed.path} has {len(twins)} stations named {quoted(wanted)}"
            raise refuse(STATION_OPTION, cause, f"use one of {', '.join(map(repr, twins))}")
        if wanted not in names and any(stop.station == wanted for stop in platforms.values()):
            cause = f"no train of {feed.path} calls at {quoted(wanted)}"
            raise refuse(STATION_OPTION, cause, "name a railway station, or use --all-modes")
    return choose_station(wanted, names, feed.path)


def _named(wanted: str, names: set[str]) -> list[str]:
    """The stations of this name, with or without an added id and a last word that most have."""
    return [
        name
        for name, bare in without_usual_word(sorted(names)).items()
        if name_key(wanted) in (name_key(name), name_key(bare.rpartition(" (")[0] or bare))
    ]


def _frequencies(
    feed: Feed, trips: dict[str, FeedTrip], report: ImportReport
) -> dict[str, list[int]]:
    """The times at which each trip that runs at intervals leaves its first stop."""
    starts: dict[str, list[int]] = defaultdict(list)
    table = "frequencies.txt"
    columns = "trip_id start_time end_time headway_secs"
    total = 0
    for line, (key, *ends, seconds, exact) in feed.rows(
        table, columns, "exact_times", may_lack=True
    ):
        if key not in trips:
            continue
        place = feed.place(table, line)
        start, end = (feed.time(text or "nothing", place) for text in ends)
        headway = feed.whole_number(seconds, place)
        if headway == 0:
            feed.fault(place, "headway_secs is 0")
        if start is None or end is None or not headway:
            continue
        times = range(start, end, headway * SECOND)
        total += len(times)
        if total > limits.MAX_ROWS:
            cause = f"the intervals give more than the limit of {limits.MAX_ROWS} trains"
            raise refuse(place, cause, "check headway_secs, which is in seconds")
        starts[key] += times
        if exact != "1":
            report.assumed.append("Trains that the feed gives only a headway for keep it exactly.")
    return starts


def _journeys(
    feed: Feed, trip: FeedTrip, days: Dates, starts: list[int] | None
) -> Iterator[TrainJourney]:
    stops = _one_call_a_station(with_all_times(trip.stops))
    if len(stops) < 2:
        return
    first = stops[0].departure or 0
    stops[0] = replace(stops[0], arrival=None, passes=False)
    stops[-1] = replace(stops[-1], departure=None, passes=False)
    route = trip.route
    line = f"{route.category} {route.name}" if route.name[:1].isdigit() else route.name
    line = route.name if route.name == route.category else line
    departures = [first] if starts is None else starts
    for start in departures:
        yield TrainJourney(
            f"{feed.path}/{trip.id}",
            days,
            stops if start == first else [_later(stop, start - first) for stop in stops],
            number=trip.number if starts is None else "",
            category=route.category,
            line=line,
            remarks="" if line == route.category else line,
        )


def _one_call_a_station(stops: list[JourneyStop]) -> list[JourneyStop]:
    """Some feeds list the arrival and the departure as two stops."""
    result: list[JourneyStop] = []
    for stop in stops:
        last = result[-1] if result else None
        if last and last.station == stop.station and (last.arrival or 0) <= (stop.departure or 0):
            result[-1] = replace(last, departure=stop.departure, passes=False)
        else:
            result.append(stop)
    return result


def _later(stop: JourneyStop, by: int) -> JourneyStop:
    return replace(stop, arrival=delayed(stop.arrival, by), departure=delayed(stop.departure, by))


def _block_successors(trips: list[FeedTrip], days: dict[FeedTrip, Dates]) -> dict[str, list[str]]:
    """On each day, a trip's vehicles go on as the next trip of its block that runs that day."""
    blocks = defaultdict(list)
    for trip in trips:
        if trip.block and trip.stops:
            blocks[trip.block].append(trip)
    result: dict[str, list[str]] = defaultdict(list)
    for block in blocks.values():
        block.sort(key=lambda trip: trip.stops[0].departure or 0)
        for index, trip in enumerate(block):
            left = days[trip]
            end = trip.stops[-1].arrival or 0
            for following in block[index + 1 :]:
                if not left:
                    break
                if left & days[following] and end <= (following.stops[0].departure or 0):
                    result[trip.id].append(following.id)
                    left -= days[following]
    return result


def _linked_trips(feed: Feed, trips: dict[str, FeedTrip]) -> dict[str, list[str]]:
    """Links in transfers.txt, which win over blocks."""
    result = defaultdict(list)
    optional = "transfer_type from_trip_id to_trip_id"
    for _, (kind, first, second) in feed.rows("transfers.txt", "", optional, may_lack=True):
        if kind in _LINKING_TRANSFERS and first in trips:
            result[first].append(second)
    return result


def _report_gaps(
    station: str,
    platforms: list[FeedPlatform],
    trips: dict[str, FeedTrip],
    days: dict[FeedTrip, Dates],
    report: ImportReport,
) -> None:
    if any(platform.guessed for platform in platforms):
        report.assumed.append("With no platform_code, the track is the end of a stop's id or name.")
    calls = []
    for trip in trips.values():
        calls += [stop for stop in trip.stops if stop.station == station]
    if number := sum(stop.departure is None for stop in calls):
        report.assumed.append(f"Evenly spaced times for {quantity(number, 'call')} with none.")
    if number := sum(stop.passes for stop in calls):
        report.assumed.append(
            f"{quantity(number, 'train')} that nobody may board or leave: passing."
        )
    if idle := [trip for trip in trips.values() if not days[trip] or len(trip.stops) < 2]:
        report.left_out.append(
            f"{quantity(len(idle), 'trip')} with no operating day or no second stop, such as"
            f" {idle[0].id} ({idle[0].place})."
        )
    report.left_out.append(
        "What GTFS does not hold: freight, empty and passing trains, and train lengths. Add them"
        " to the timetable, or their conflicts are missed."
    )
