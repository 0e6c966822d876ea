"""Routes and trips, and the stops of those trips that matter."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

from bahnhofsplan.core.clock import SECOND, format_clock
from bahnhofsplan.core.errors import Place
from bahnhofsplan.core.text import quantity
from bahnhofsplan.formats.io.values import quoted
from bahnhofsplan.importers.gtfs.feed import Feed
from bahnhofsplan.importers.gtfs.stops import FeedPlatform
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.trains.journeys import JourneyStop

# The basic type, and the extended ones for railways and suburban railways.
RAIL_TYPES = frozenset({2, *range(100, 118), 300})
_CATEGORIES = {101: "ICE", 102: "IC", 103: "IR", 105: "EN", 106: "RB", 109: "S", 300: "S"}


class FeedRoute(NamedTuple):
    """A line as passengers know it; GTFS calls it a route."""

    name: str
    category: str
    is_rail: bool


@dataclass(slots=True, eq=False)
class FeedTrip:
    id: str
    place: Place
    route: FeedRoute
    service: str
    number: str
    block: str
    stops: list[JourneyStop] = field(default_factory=list)


def read_trips(feed: Feed, all_modes: bool, report: ImportReport) -> dict[str, FeedTrip]:
    routes = {}
    optional = "route_short_name route_long_name"
    for line, (key, text, short, long) in feed.rows("routes.txt", "route_id route_type", optional):
        kind = feed.whole_number(text, feed.place("routes.txt", line, "route_type")) or 0
        letters = re.fullmatch(r"([A-Z]{1,4})[ -]?\d*\w?", short)
        category = letters[1] if letters else _CATEGORIES.get(kind, short or long)
        routes[key] = FeedRoute(short or long, category, kind in RAIL_TYPES)
    trips: dict[str, FeedTrip] = {}
    other_modes = 0
    rows = feed.rows("trips.txt", "trip_id route_id service_id", "trip_short_name block_id")
    for line, (key, route, service, number, block) in rows:
        if route not in routes:
            feed.fault(feed.place("trips.txt", line), f"routes.txt has no route {quoted(route)}")
        elif key in trips:
            cause = f"the trip {quoted(key)} is in line {trips[key].place.line} too"
            feed.fault(feed.place("trips.txt", line), cause)
        elif all_modes or routes[route].is_rail:
            place = feed.place("trips.txt", line)
            trips[key] = FeedTrip(key, place, routes[route], service, number, block)
        else:
            other_modes += 1
    if other_modes:
        report.left_out.append(
            f"{quantity(other_modes, 'trip')} of the feed by bus, tram, metro or boat;"
            " --all-modes takes them."
        )
    return trips


def trips_by_stop(feed: Feed, trips: dict[str, FeedTrip]) -> dict[str, list[FeedTrip]]:
    result = defaultdict(list)
    for _, (key, stop) in feed.rows("stop_times.txt", "trip_id stop_id"):
        if key in trips:
            result[stop].append(trips[key])
    return result


def read_stops(feed: Feed, trips: dict[str, FeedTrip], platforms: dict[str, FeedPlatform]) -> None:
    """Fills in the stops of these trips."""
    by_trip: dict[str, list[tuple[int, JourneyStop]]] = defaultdict(list)
    optional = "arrival_time departure_time pickup_type drop_off_type"
    for line, row in feed.rows("stop_times.txt", "trip_id stop_id stop_sequence", optional):
        key, stop, sequence, arrives, departs, pickup, drop_off = row
        if key not in trips:
            continue
        place = feed.place("stop_times.txt", line)
        arrival = feed.time(arrives or departs, place)
        departure = feed.time(departs or arrives, place)
        if stop not in platforms:
            feed.fault(place, f"stops.txt has no stop {quoted(stop)}")
        elif arrival is not None and departure is not None and departure < arrival:
            feed.fault(place, f"the departure at {format_clock(departure)} lies before the arrival")
        else:
            passes = pickup == drop_off == "1" and arrival == departure
            station, track, *_ = platforms[stop]
            call = JourneyStop(station, place, arrival, departure, passes, track)
            by_trip[key].append((feed.whole_number(sequence, place) or 0, call))
    for key, numbered in by_trip.items():
        trips[key].stops = [stop for _, stop in sorted(numbered, key=lambda pair: pair[0])]


def with_all_times(stops: list[JourneyStop]) -> list[JourneyStop]:
    """Stops between time points have no times, and are spaced evenly."""
    timed = [index for index, stop in enumerate(stops) if stop.departure is not None]
    result = list(stops)
    for before, after in pairwise(timed):
        start = stops[before].departure or 0
        end = stops[after].arrival or 0
        for index in range(before + 1, after):
            share = (index - before) / (after - before)
            time = start + round((end - start) * share / SECOND) * SECOND
            result[index] = replace(stops[index], arrival=time, departure=time)
    return result
