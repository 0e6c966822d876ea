"""What the timetables of railML 2 and 3 have in common."""

from dataclasses import replace
from datetime import date, timedelta
from xml.etree.ElementTree import Element

from bahnhofsplan.core.clock import DAY, format_clock
from bahnhofsplan.importers.railml.railml_document import REMEDY, RailmlDocument
from bahnhofsplan.importers.trains.journeys import Dates, JourneyStop

# The times that the signal box works to come first.
_SCOPES = ("scheduled", "operational", "calculated", "published", "commercial")


def marked_days(first: date, bits: str) -> Dates:
    """The days of a bit mask that begins on `first`."""
    return frozenset(first + timedelta(later) for later, bit in enumerate(bits) if bit == "1")


def best_times(point: Element) -> Element | None:
    """Of the sets of times at a point, that which is nearest to operation."""

    def rank(times: Element) -> int:
        scope = times.get("scope", "")
        return _SCOPES.index(scope) if scope in _SCOPES else len(_SCOPES)

    return min(point.iterfind("times"), key=rank, default=None)


def in_time_order(
    stops: list[JourneyStop], later: int, document: RailmlDocument
) -> list[JourneyStop]:
    """Moves the times by `later`. Where the clock jumps back unannounced, midnight has passed."""
    result = []
    latest: int | None = None
    for stop in stops:
        times = []
        for time in (stop.arrival, stop.departure):
            if time is not None:
                time += later
                if latest is not None and time < latest - DAY // 2:
                    time += DAY
                latest = time
            times.append(time)
        arrival, departure = times
        if arrival is not None and departure is not None and departure < arrival:
            cause = f"the departure at {format_clock(departure)} lies before the arrival"
            document.problems.add(stop.place, cause, REMEDY)
        result.append(replace(stop, arrival=arrival, departure=departure))
    return result


def joined(sections: list[list[JourneyStop]]) -> list[JourneyStop]:
    """Where two sections meet, the first gives the arrival and the second the departure."""
    stops: list[JourneyStop] = []
    for section in sections:
        if stops and section and stops[-1].station == section[0].station:
            ending = stops.pop()
            starting = section[0]
            arrival = starting.arrival if ending.arrival is None else ending.arrival
            departure = ending.departure if starting.departure is None else starting.departure
            if arrival is not None and departure is not None and departure < arrival:
                departure = arrival + (departure - arrival) % DAY
            track = starting.track or ending.track
            passes = starting.passes and ending.passes
            met = replace(
                starting, arrival=arrival, departure=departure, track=track, passes=passes
            )
            section = [met, *section[1:]]
        stops += section
    if len(stops) > 1:
        # Some programs repeat the one time of a first or last stop as the other.
        first, last = stops[0], stops[-1]
        if first.arrival == first.departure and not first.passes:
            stops[0] = replace(first, arrival=None)
        if last.arrival == last.departure and not last.passes:
            stops[-1] = replace(last, departure=None)
    return stops
