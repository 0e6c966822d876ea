"""The planned timetable of DB's IRIS service (the Timetables API): one file a station and hour."""

import re
from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from xml.etree.ElementTree import Element

from bahnhofsplan.core.clock import from_seconds
from bahnhofsplan.core.errors import Place, Problems, refuse
from bahnhofsplan.core.text import quantity
from bahnhofsplan.formats.io.xml_document import XmlDocument, load_xml
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.source import ImportRequest, Reading, choose_station
from bahnhofsplan.importers.trains.services import Call, Services
from bahnhofsplan.timetable.day_patterns import shortest_wording
from bahnhofsplan.timetable.days import DAILY
from bahnhofsplan.timetable.entries import Entry

ROAD_CATEGORIES = ("bus", "sev", "bsv", "taxi")


@dataclass(frozen=True, slots=True)
class _IrisEvent:
    """An arrival or a departure."""

    time: datetime
    platform: str
    path: tuple[str, ...]
    wings: tuple[str, ...]  # the trips that run coupled to this one
    transitions: tuple[str, ...]  # the stops of the trips that share its vehicles here


@dataclass(slots=True)
class _IrisStop:
    id: str  # trip, the trip's start and the stop's number, joined by '-'
    category: str
    number: str
    line: str
    arrival: _IrisEvent | None
    departure: _IrisEvent | None
    events: list[_IrisEvent]
    name: str = ""
    becomes: dict[str, None] = field(default_factory=dict)
    meets: dict[str, None] = field(default_factory=dict)

    @property
    def trip(self) -> str:
        return self.id.rpartition("-")[0]

    @property
    def label(self) -> str:
        return f"{self.category} {self.number}".strip() or self.id


def read(request: ImportRequest) -> Reading:
    report = request.report
    documents = [load_xml(file) for file in request.files]
    names = {name for document in documents if (name := document.root.get("station"))}
    station = choose_station(request.station, names, request.files[0]) if names else ""
    at_station = []
    for document in documents:
        if document.root.get("station", station) == station:
            at_station.append(document)
        else:
            report.left_out.append(f"{document.file}: it is for {document.root.get('station')}.")
    stops = _read_stops(at_station, request)
    if not stops:
        remedy = "fetch the plan (not the changes) for an hour in which trains run"
        raise refuse(Place(at_station[0].file), "it holds no planned train", remedy)
    first = stops[0].events[0].time
    last = max(stop.events[0].time for stop in stops)
    is_one_day = last - first < timedelta(days=1)
    period = f"{first:%Y-%m-%d %H:%M} to {last:%Y-%m-%d %H:%M}"
    report.took.insert(0, f"IRIS: {quantity(len(stops), 'stop')} at {station}, {period}.")
    _name(stops)
    _link(stops, report)
    report.assumed.append(
        "IRIS lists passenger trains only, to the minute and with no lengths: each train has the "
        "usual length of its category, and empty, freight and shunting moves are missing."
    )
    if is_one_day:
        report.assumed.append(f"The trains of {period} run daily.")
    calls = [_call(stop, first if is_one_day else None, report) for stop in stops]
    validity = (None, None) if is_one_day else (first.date(), last.date())
    return Reading(services=Services(station, calls, *validity))


def _read_stops(documents: list[XmlDocument], request: ImportRequest) -> list[_IrisStop]:
    problems = Problems()
    stops: dict[str, _IrisStop] = {}
    repeats = 0
    for document in documents:
        for element in document.root.findall("s"):
            stop = _stop(element, document, problems)
            if stop.id in stops:
                repeats += 1
                known = stops[stop.id]
                known.arrival = known.arrival or stop.arrival
                known.departure = known.departure or stop.departure
                known.events = [event for event in (known.arrival, known.departure) if event]
            else:
                stops[stop.id] = stop
    problems.raise_if_any()
    if repeats:
        request.report.took.append(f"{quantity(repeats, 'stop')} listed in two files, each once.")
    taken = []
    for stop in stops.values():
        if not stop.events:
            request.report.left_out.append(f"{stop.label}: cancelled, or with no planned time.")
        elif stop.category.casefold() in ROAD_CATEGORIES and not request.all_modes:
            request.report.left_out.append(f"{stop.label}: it runs on the road.")
        else:
            taken.append(stop)
    return sorted(taken, key=lambda stop: (stop.events[0].time, stop.label, stop.id))


def _stop(element: Element, document: XmlDocument, problems: Problems) -> _IrisStop:
    def attribute(key: str) -> str:
        for child in element:
            if child.tag in ("tl", "ar", "dp") and (value := child.get(key)):
                return " ".join(value.split())
        return ""

    arrival, departure = (_event(element.find(tag), document, problems) for tag in ("ar", "dp"))
    key = element.get("id") or f"{document.file} {id(element)}"
    events = [event for event in (arrival, departure) if event]
    stop = _IrisStop(
        key, attribute("c"), attribute("n"), attribute("l"), arrival, departure, events
    )
    if events and not (stop.category or stop.number):
        cause = "the stop has no train category or number (tl)"
        problems.add(document.place(element), cause, "fetch the file again")
    if arrival and departure and departure.time < arrival.time:
        cause = f"{stop.label} departs before it arrives"
        problems.add(document.place(element), cause, "correct the times (pt)")
    return stop


def _event(element: Element | None, document: XmlDocument, problems: Problems) -> _IrisEvent | None:
    if element is None or element.get("ps") == "c" or (text := element.get("pt")) is None:
        return None
    try:
        pairs = re.findall(r"\d\d", text) if re.fullmatch(r"\d{10}", text) else []
        year, month, day, hour, minute = map(int, pairs)
        time = datetime(2000 + year, month, day, hour, minute)
    except ValueError:
        problems.add(document.place(element), f"'{text}' is no time", "write it as YYMMDDhhmm")
        return None
    path, wings, transitions = (_listed(element.get(key, "")) for key in ("ppth", "wings", "tra"))
    return _IrisEvent(time, element.get("pp", "").strip(), path, wings, transitions)


def _listed(text: str) -> tuple[str, ...]:
    return tuple(" ".join(part.split()) for part in text.split("|") if part.strip())


def _name(stops: list[_IrisStop]) -> None:
    """A number that calls twice, or on several days, is counted."""
    seen: Counter[str] = Counter()
    for stop in stops:
        seen[stop.label] += 1
        stop.name = stop.label if seen[stop.label] == 1 else f"{stop.label} ({seen[stop.label]})"


def _link(stops: list[_IrisStop], report: ImportReport) -> None:
    by_trip: dict[str, list[_IrisStop]] = {}
    for stop in stops:
        by_trip.setdefault(stop.trip, []).append(stop)
        by_trip.setdefault(stop.id, []).append(stop)

    def find(keys: tuple[str, ...], stop: _IrisStop, time: datetime, role: str) -> list[_IrisStop]:
        """For each key, the other stop of that trip that is nearest in time."""
        partners = []
        for key in keys:
            known = by_trip.get(key) or by_trip.get(key.rpartition("-")[0], [])
            if others := [other for other in known if other is not stop]:
                partners.append(min(others, key=lambda other: abs(other.events[0].time - time)))
            else:
                report.left_out.append(f"The train that {stop.name} {role} is not in the files.")
        return partners

    for stop in stops:
        if event := stop.arrival:
            for other in find(event.transitions, stop, event.time, "becomes"):
                stop.becomes[other.name] = None
        if event := stop.departure:
            for other in find(event.transitions, stop, event.time, "comes from"):
                other.becomes[stop.name] = None
        for event in stop.events:
            coupled = [stop, *find(event.wings, stop, event.time, "is coupled to")]
            for one in coupled:
                one.meets.update({other.name: None for other in coupled if other is not one})
    if turns := sum(len(stop.becomes) for stop in stops):
        report.took.append(f"{quantity(turns, 'turn or renumbering', 'turns or renumberings')}.")
    if portions := sum(bool(stop.meets) for stop in stops):
        report.took.append(f"{quantity(portions, 'portion')} of coupled trains.")


def _call(stop: _IrisStop, first: datetime | None, report: ImportReport) -> Call:
    """With `first`, times count from the midnight before it; else each row has its own date."""
    midnight = (first or stop.events[0].time).replace(hour=0, minute=0)
    arrival, departure = (
        from_seconds((event.time - midnight).total_seconds()) if event else None
        for event in (stop.arrival, stop.departure)
    )
    platforms = list(dict.fromkeys(event.platform for event in stop.events if event.platform))
    # Remarks go on the sheets as they are, and IRIS is a German source.
    remarks = [f"Linie {stop.line}"] if stop.line else []
    if len(platforms) > 1:
        remarks.append(f"ab Gleis {platforms[1]}")
        report.assumed.append(
            f"{stop.name} arrives at {platforms[0]} and leaves from {platforms[1]}; "
            f"it stays at {platforms[0]}."
        )
    entry = Entry(
        stop.name,
        number=stop.number,
        category=stop.category,
        arrival=arrival,
        departure=departure,
        track=platforms[0] if platforms else "",
        days=DAILY if first else shortest_wording([midnight.date()]),
        becomes=tuple(stop.becomes),
        meets=tuple(name for name in stop.meets if name not in stop.becomes),
        remarks="; ".join(remarks),
    )
    before = stop.arrival.path[::-1] if stop.arrival else ()
    return Call(entry, before, stop.departure.path if stop.departure else ())
