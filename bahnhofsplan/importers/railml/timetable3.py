"""The timetable of railML 3: a train's variants run along ranges of base itineraries."""

from dataclasses import replace
from datetime import date, timedelta
from xml.etree.ElementTree import Element

from bahnhofsplan.core.text import quantity
from bahnhofsplan.importers.railml.railml_document import (
    RailmlDocument,
    attribute_values,
    label_of,
    name_of,
)
from bahnhofsplan.importers.railml.stop_times import best_times, in_time_order, joined, marked_days
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.trains.journeys import Dates, JourneyStop, ServicePeriod, TrainJourney


def read_journeys(
    document: RailmlDocument, report: ImportReport
) -> tuple[list[TrainJourney], ServicePeriod]:
    root = document.root
    validities = list(root.iterfind(".//validities/validity"))
    period = ServicePeriod.covering(_span(document, validity) for validity in validities)
    days = {validity: _dates(document, validity, period, report) for validity in validities}
    every_day = period.weekly("1111111", period.first, period.last)
    journeys = []
    cancelled = 0
    for train in list(root.iter("operationalTrain")) or root.iter("commercialTrain"):
        for variant in train.iterfind(f"{train.tag}Variant"):
            if _holds(variant.find("isCancelled")):
                cancelled += 1
                continue
            validity = document.target(variant, "validityRef")
            dates = every_day if validity is None else days.get(validity, every_day)
            journeys.append(_journey(document, train, variant, dates))
    if cancelled:
        report.left_out.append(f"{quantity(cancelled, 'cancelled train')}.")
    return journeys, period


def _holds(flag: Element | None) -> bool:
    """Whether a flag is there and is not narrowed down to some days or some section."""
    return (
        flag is not None and not flag.attrib and not len(flag) and flag.text not in ("false", "0")
    )


def _bitmask(validity: Element) -> Element | None:
    """By its name in railML 3.2 or 3.3."""
    masks = (child for child in validity if child.tag in ("bitmaskValidity", "periodBitmask"))
    return next(masks, None)


def _span(document: RailmlDocument, validity: Element) -> tuple[date | None, date | None]:
    mask = _bitmask(validity)
    if mask is None or not (first := document.day(mask, "fromDate", needed=True)):
        return None, None
    return first, first + timedelta(max(len(document.bits(mask, "bitmask")) - 1, 0))


def _dates(
    document: RailmlDocument, validity: Element, period: ServicePeriod, report: ImportReport
) -> Dates:
    mask = _bitmask(validity)
    week = validity.find("operatingDayValidity")
    if mask is not None and (first := document.day(mask, "fromDate")):
        return marked_days(first, document.bits(mask, "bitmask"))
    if week is None:
        report.assumed.append("A validity with no bitmask and no weekly pattern means daily.")
    elif "publicHolidayMode" in week.attrib:
        report.left_out.append("The rules for public holidays of trains with weekly patterns.")
    return period.weekly("1111111" if week is None else document.bits(week, "pattern", 7))


def _journey(
    document: RailmlDocument, train: Element, variant: Element, days: Dates
) -> TrainJourney:
    itinerary = document.target(variant, "itineraryRef")
    later = document.duration(variant, "offset") or 0
    ranges = [] if itinerary is None else itinerary.findall("range")
    ranges.sort(key=lambda part: document.number(part, "sequenceNumber") or 0)
    references = attribute_values(train, "categoryRef")
    category = document.ids.get(references[0]) if references else None
    return TrainJourney(
        variant.get("id", ""),
        days,
        joined([_range(document, part, later) for part in ranges]),
        number=_number(variant, train),
        category="" if category is None else category.get("code") or name_of(category),
        on_demand=_holds(variant.find("isOnRequest")),
    )


def _number(variant: Element, train: Element) -> str:
    """An operational number comes before any other."""
    identifiers = variant.findall("identifiers/*") + train.findall("identifiers/*")
    identifiers.sort(key=lambda element: "operational" not in element.get("type", "").lower())
    for identifier in identifiers:
        if number := identifier.get("number") or identifier.get("name"):
            return number
    return label_of(train)


def _track(document: RailmlDocument, point: Element) -> str:
    here = [point]
    for child in point:
        if child.tag != "followupSections":
            here += child.iter()
    for key in ("trackRef", "platformEdgeRef"):
        for element in here:
            if name := name_of(document.ids.get(element.get(key, ""))):
                return name
    return ""


def _range(document: RailmlDocument, part: Element, later: int) -> list[JourneyStop]:
    base = document.target(part, "baseItineraryRef")
    points = [] if base is None else base.findall("baseItineraryPoint")
    keys = [point.get("id") for point in points]
    for end in ("start", "end"):
        if end in part.attrib and part.get(end) not in keys and base is not None:
            document.bad_value(part, end, "a point of its base itinerary")
    first = keys.index(part.get("start")) if part.get("start", "") in keys else 0
    last = keys.index(part.get("end")) if part.get("end", "") in keys else len(keys) - 1
    later += document.duration(part, "offset") or 0
    stops = in_time_order([_stop(document, point) for point in points], later, document)
    stops = stops[first : last + 1]
    # Of a range's first point only the departure counts, and of its last only the arrival.
    if len(stops) > 1:
        if stops[0].departure is not None:
            stops[0] = replace(stops[0], arrival=None)
        if stops[-1].arrival is not None:
            stops[-1] = replace(stops[-1], departure=None)
    return stops


def _stop(document: RailmlDocument, point: Element) -> JourneyStop:
    times = best_times(point)
    arrival, departure = (
        document.time(None if times is None else times.find(tag), "time", "dayOffset")
        for tag in ("arrival", "departure")
    )
    return JourneyStop(
        label_of(document.ids.get(point.get("locationRef", ""))) or point.get("locationRef", ""),
        document.place(point),
        arrival,
        departure,
        passes=point.find("pass") is not None,
        track=_track(document, point),
        min_stop=document.duration(point.find("stop"), "minDwellTime"),
    )
