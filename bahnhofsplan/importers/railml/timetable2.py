"""The timetable of railML 2: trains are sequences of train parts, each with its own days."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date, timedelta
from itertools import chain
from xml.etree.ElementTree import Element

from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.text import quantity
from bahnhofsplan.importers.railml.railml_document import RailmlDocument, is_set, label_of, name_of
from bahnhofsplan.importers.railml.stop_times import best_times, in_time_order, joined, marked_days
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.trains.journeys import Dates, JourneyStop, ServicePeriod, TrainJourney

_EVERY_DAY = "1111111"


def read_journeys(
    document: RailmlDocument, report: ImportReport
) -> tuple[list[TrainJourney], ServicePeriod]:
    reader = _Timetable2Reader(document, report)
    return list(reader.journeys()), reader.period


class _Timetable2Reader:
    def __init__(self, document: RailmlDocument, report: ImportReport) -> None:
        self.document = document
        self.report = report
        self.parts = dict(document.identified(".//trainParts/trainPart"))
        periods = list(document.root.iter("operatingPeriod"))
        general = list(document.root.iter("timetablePeriod"))
        spans = [self._span(period) for period in periods or general]
        for period in periods:
            spans += map(self._stated_span, period.iterfind("specialService"))
        self.period = ServicePeriod.covering(spans)
        self.days = {period.get("id"): self._dates(period) for period in periods}

    def _stated_span(self, element: Element | None) -> tuple[date | None, date | None]:
        if element is None:
            return None, None
        day = self.document.day(element, "singleDate")
        first, last = (self.document.day(element, key) for key in ("startDate", "endDate"))
        return day or first, day or last

    def _span(self, period: Element) -> tuple[date | None, date | None]:
        first, last = self._stated_span(period)
        start, end = self._stated_span(self.document.target(period, "timetablePeriodRef"))
        return first or start, last or end

    def _dates(self, period: Element) -> Dates:
        document = self.document
        first, last = self._span(period)
        general = document.target(period, "timetablePeriodRef")
        # The mask covers the whole timetable period, even where the operating period is shorter.
        origin, _ = self._stated_span(general)
        origin = origin or first
        if period.get("bitMask") and origin:
            return marked_days(origin, document.bits(period, "bitMask"))
        days: set[date] = set()
        holidays = [] if general is None else list(general.iter("holiday"))
        for rule in period.iterfind("operatingDay"):
            start, end = self._stated_span(rule)
            days |= self._days_by_rule(rule, (start or first, end or last), holidays)
        specials = period.findall("specialService")
        includes_days = any(special.get("type") == "include" for special in specials)
        if period.find("operatingDay") is None and not includes_days:
            days = set(self.period.weekly(_EVERY_DAY, first, last))
        for special in specials:
            named = self.period.weekly(_EVERY_DAY, *self._stated_span(special))
            days = days - named if special.get("type") == "exclude" else days | named
        return frozenset(days)

    def _days_by_rule(
        self, rule: Element, span: tuple[date | None, date | None], holidays: list[Element]
    ) -> set[date]:
        """A weekly pattern, with its deviations on and around holidays."""
        document = self.document
        days = set(self.period.weekly(document.bits(rule, "operatingCode", 7), *span))
        within = self.period.weekly(_EVERY_DAY, *span)
        deviances = rule.findall("operatingDayDeviance")
        # The lowest ranking holds, so it is applied last.
        deviances.sort(key=lambda deviance: -(document.number(deviance, "ranking") or 0))
        for deviance in deviances:
            offset = timedelta(document.days_later(deviance, "holidayOffset") // DAY)
            code = document.bits(deviance, "operatingCode", 7)
            for element in holidays:
                holiday = document.day(element, "holidayDate")
                if not holiday or (day := holiday + offset) not in within:
                    continue
                if code[day.weekday()] == "1":
                    days.add(day)
                else:
                    days.discard(day)
        return days

    def _days_of(self, reference: Element | None, key: str = "ref") -> Dates:
        period = self.document.target(reference, key)
        if period is None or period.get("id") not in self.days:
            return self.period.weekly(_EVERY_DAY, self.period.first, self.period.last)
        return self.days[period.get("id")]

    def journeys(self) -> Iterator[TrainJourney]:
        """Operational trains; a part that belongs to none is a train of its own."""
        trains = list(self.document.root.iterfind(".//trains/train"))
        used: set[Element] = set()
        cancelled = 0
        for train in sorted(trains, key=lambda train: train.get("type") == "commercial"):
            sequences = self._sequences(train)
            if train.get("type") == "commercial":
                sequences = _only(sequences, lambda part: part not in used)
            used.update(*sequences)
            if is_set(train, "cancellation"):
                cancelled += 1
            else:
                yield from self._variants(train, sequences)
        for part in self.parts.values():
            if is_set(part, "cancellation"):
                cancelled += 1
            if part not in used:
                yield from self._variants(part, [[part]])
        if cancelled:
            self.report.left_out.append(f"{quantity(cancelled, 'cancelled train')} or parts.")

    def _sequences(self, train: Element) -> list[list[Element]]:
        sequences = self._ordered(train.findall("trainPartSequence"))
        return [self.document.targets(sequence.iterfind("trainPartRef")) for sequence in sequences]

    def _ordered(self, elements: list[Element]) -> list[Element]:
        return sorted(elements, key=lambda element: self.document.number(element, "sequence") or 0)

    def _variants(self, train: Element, sequences: list[list[Element]]) -> Iterator[TrainJourney]:
        """One journey for each set of parts that run on the same days."""
        days = {}
        for part in chain.from_iterable(sequences):
            if not is_set(part, "cancellation"):
                days[part] = self._days_of(part.find("operatingPeriodRef"))
        variants: dict[tuple[Element, ...], set[date]] = defaultdict(set)
        for day in sorted(frozenset[date]().union(*days.values())):
            variants[tuple(part for part in days if day in days[part])].add(day)
        for active, dates in variants.items():
            groups = _only(sequences, active.__contains__)
            first = groups[0][0]
            category = self.document.ids.get(first.get("categoryRef", ""))
            lengths = [sum(map(self._length, group)) for group in groups]
            yield TrainJourney(
                train.get("id", ""),
                frozenset(dates),
                joined([self._stops(max(group, key=_stop_count)) for group in groups]),
                number=train.get("trainNumber") or first.get("trainNumber") or label_of(train),
                category="" if category is None else category.get("code") or name_of(category),
                remarks=first.get("line", ""),
                length=max(lengths) or None,
            )

    def _length(self, part: Element) -> float:
        for use in part.iterfind("formationTT"):
            for element in (use, self.document.ids.get(use.get("formationRef", ""), use)):
                if length := self.document.number(element, "length"):
                    return max(length, 0.0)
        return 0.0

    def _stops(self, part: Element) -> list[JourneyStop]:
        period = self.document.target(part.find("operatingPeriodRef"))
        later = 0 if period is None else self.document.days_later(period, "dayOffset")
        stops = [self._stop(point) for point in self._ordered(part.findall("ocpsTT/ocpTT"))]
        return in_time_order(stops, later, self.document)

    def _stop(self, point: Element) -> JourneyStop:
        document = self.document
        kind = point.get("ocpType")
        times = best_times(point)
        stop = JourneyStop(
            label_of(document.ids.get(point.get("ocpRef", ""))) or point.get("ocpRef", ""),
            document.place(point),
            None if kind == "begin" else document.time(times, "arrival", "arrivalDay"),
            None if kind == "end" else document.time(times, "departure", "departureDay"),
            passes=kind == "pass",
            track=name_of(document.ids.get(point.get("trackRef", "")))
            or point.get("trackInfo", ""),
            min_stop=document.duration(point.find("stopDescription/stopTimes"), "minimalTime"),
        )
        tracks = []
        for info in point.iterfind("stopDescription/trackInfo"):
            if track := name_of(document.ids.get(info.get("trackRef", ""))) or info.get("track"):
                tracks.append((self._days_of(info, "operatingPeriodRef"), track))
        return replace(stop, other_tracks=tuple(tracks))


def _only(sequences: list[list[Element]], keeps: Callable[[Element], bool]) -> list[list[Element]]:
    """The parts that are kept, in the sequences that have any."""
    kept = []
    for parts in sequences:
        if remaining := list(filter(keeps, parts)):
            kept.append(remaining)
    return kept


def _stop_count(part: Element) -> int:
    return len(part.findall("ocpsTT/ocpTT"))
