"""From the cells of one timetable row to an entry."""

import re
from collections.abc import Mapping
from datetime import date, timedelta
from functools import lru_cache
from typing import Any, NamedTuple

from bahnhofsplan.core.clock import DAY, HOUR, MINUTE, SECOND, format_short_clock
from bahnhofsplan.core.errors import Place, Problems, refuse
from bahnhofsplan.formats.io import values
from bahnhofsplan.formats.io.size_limits import MAX_ROWS
from bahnhofsplan.formats.io.values import quoted
from bahnhofsplan.formats.tables.cell_grid import MinutesText, NumberText
from bahnhofsplan.formats.tables.table_reader import TableRow
from bahnhofsplan.formats.timetable.row_cells import RowCells
from bahnhofsplan.formats.timetable.timetable_columns import NAME_KEYS, TIME_KEYS, WEEKDAY_KEYS
from bahnhofsplan.timetable.dates import DATE_PATTERN
from bahnhofsplan.timetable.day_parser import YEARS, parse_days
from bahnhofsplan.timetable.day_patterns import shortest_wording
from bahnhofsplan.timetable.days import DAILY, WHOLE_WEEK, DateRange, OperatingDays, Rule
from bahnhofsplan.timetable.entries import Entry
from bahnhofsplan.timetable.regular_services import Repetition

# A departure that reads earlier than the arrival is on the next day, if the stay is no longer.
LONGEST_UNMARKED_STAY = 12 * HOUR
NOTHING = "-"

_PASS = r"(?:\||pass|passes|passing|durchfahrt|durchf\.?|durch|df|d)"
_PASS_MARK = re.compile(rf"{_PASS}(?![a-zäöü]) ?(.*)|(.*\d) ?\(?{_PASS}\)?")
_DATED_TIME = re.compile(rf"({DATE_PATTERN})(?:,? |t)(\d{{1,2}}:\d\d.*)")
_NAME = re.compile(r"([^\W\d_]{1,5})(?: (\d{1,6})|(\d{3,6}))")
_PINS = {"time": "time", "zeit": "time", "track": "track", "gleis": "track"}
_TEXT_FIELDS = {"from": "origin", "to": "destination"} | {
    key: key for key in ("process", "engine", "track", "route_in", "route_out")
}
_USUAL_KEYS = {*_TEXT_FIELDS, *NAME_KEYS, *TIME_KEYS, "category", "days", "remarks"}


class ReadRow(NamedTuple):
    entry: Entry  # with the partners as typed, one cell each
    interval: Repetition | None
    formed_from: str


def split_name(name: str) -> tuple[str, str]:
    """The category and the number in 'RE 4711' or '4711'; empty where it is not of that kind."""
    if parts := _NAME.fullmatch(name):
        return parts[1], parts[2] or parts[3]
    return "", name if name.isdecimal() else ""


def read_row(row: TableRow, units: Mapping[str, str], problems: Problems) -> ReadRow | None:
    """None if the row has faults, all of which are then in `problems`."""
    reader = _RowReader(row, units, problems)
    times = reader.times()
    first = min((t for key, t in times.items() if key != "passes" and t is not None), default=0)
    is_train = times.get("time") is None
    fields = times | reader.names(is_train) | reader.texts()
    # Most rows fill few columns, and a timetable may have thousands of rows.
    if not reader.cells.keys() <= _USUAL_KEYS:
        fields |= reader.details() | reader.solver_settings()
    days, interval = reader.days(first), reader.interval(first, fields["number"])
    if reader.faulty:
        return None
    entry = Entry(place=row.place, days=days, **fields)
    return ReadRow(entry, interval, reader.label("formed_from"))


class _RowReader(RowCells):
    passes = False
    first_date: date | None = None  # of the first time, where a cell gives both

    def names(self, is_train: bool) -> dict[str, Any]:
        name, category, kind = self.text("name"), self.text("category"), self.text("train_kind")
        number, train = _plain_number(self.text("number")), _plain_number(self.text("train"))
        if train and name and not train.isdecimal():
            kind = kind or train
        elif train.isdecimal():
            number = train
        elif train and number and not re.search(r"\d", train):
            kind, category = (
                (kind or train, category) if train.islower() else (kind, category or train)
            )
        elif train:
            name = train
        if not name and split_name(number)[0]:  # the number column holds 'RE 4711'
            name, number = number, split_name(number)[1]
        name = name or f"{category} {number}".strip()
        if not name:
            self.fault("name", "the row has no name or number", "give it one")
        if is_train:
            in_name = split_name(name)
            category = category or ("" if "category" in self.row.cells else in_name[0])
            number = number or ("" if "number" in self.row.cells else in_name[1])
        return {"name": name, "number": number, "category": category, "train": kind}

    def _clock(self, text: str, place: Place) -> int:
        if isinstance(text, MinutesText):
            return values.parse_clock(text.as_shown, place)
        if isinstance(text, NumberText) and 0 <= float(text) < 2:
            if not re.fullmatch(r"\d\.\d{3,}", text):
                cause = f"the number {text} could be a time or a fraction of a day"
                raise refuse(
                    place, cause, "write the time with a colon, in a cell formatted as time"
                )
            return round(float(text) * DAY / SECOND) * SECOND
        if not (dated := _DATED_TIME.fullmatch(text.casefold())):
            return values.parse_clock(text, place)
        day = values.parse_date(dated[1], place)
        if day.year <= 1900:  # how some programs export a spreadsheet's plain time
            return values.parse_clock(dated[2], place) + (DAY if day.year == 1900 else 0) * day.day
        self.first_date = self.first_date or self._date(dated[1], place)
        if not 0 <= (day - self.first_date).days < 7:
            raise refuse(
                place, f"{quoted(text)} is not within a week after the arrival", "correct it"
            )
        return values.parse_clock(dated[2], place) + (day - self.first_date).days * DAY

    def _marked_clock(self, text: str, place: Place) -> int | None:
        if mark := _PASS_MARK.fullmatch(text[:40].casefold()):
            self.passes = True
            rest = mark[1] or mark[2]
            return self._clock(rest, place) if rest else None
        return self._clock(text, place)

    def _passing_time(self, text: str, place: Place) -> int | None:
        if text.casefold() in values.YES + values.NO:
            self.passes |= values.parse_flag(text, place)
            return None
        self.passes = True
        return self._marked_clock(text, place)

    def times(self) -> dict[str, Any]:
        time = self.value("time", self._clock)
        arrival = self.value("arrival", self._marked_clock)
        departure = self.value("departure", self._marked_clock)
        if departure is None and "departure_or_passing" in self.cells:
            departure = self.value("departure_or_passing", self._marked_clock)
            self.passes |= arrival is None and "from" in self.cells and "to" in self.cells
        passing = self.value("passes", self._passing_time)
        self.passes |= self.value("stops", values.parse_flag) is False
        given = {t for t in (time, arrival, departure, passing) if t is not None}
        if self.faulty:
            return {}
        if not given:
            self.fault("time", "the row has no time", "give a time, an arrival or a departure")
        elif "process" in self.cells or self.passes or time is not None:
            return self._single_time(given)
        elif arrival is not None and departure is not None and departure < arrival:
            departure = self._next_day(arrival, departure)
        return {"arrival": arrival, "departure": departure}

    def _single_time(self, given: set[int]) -> dict[str, Any]:
        time, process = min(given), self.text("process")
        if len(given) > 1:
            what = "a passing train" if self.passes else "a movement"
            remedy = "give one time, or for a stopping train only arrival and departure"
            self.fault("departure", f"{what} has several times", remedy)
        if self.passes and not process:
            return {"arrival": time, "departure": time, "passes": True}
        if not process and not ("from" in self.cells and "to" in self.cells):
            remedy = "name a process, or 'from' and 'to'; a train has 'arrival' or 'departure'"
            self.fault("time", "the row has a time but no process", remedy)
        return {"time": time}

    def _next_day(self, arrival: int, departure: int) -> int:
        stay = (departure - arrival) % DAY
        if stay > LONGEST_UNMARKED_STAY or departure >= DAY:
            leaves, arrives = format_short_clock(departure), format_short_clock(arrival)
            cause = f"the departure {leaves} lies before the arrival {arrives}"
            self.fault("departure", cause, f"correct it, or write {leaves}+1 for the next day")
        return arrival + stay

    def _date(self, text: str, place: Place) -> date:
        day = values.parse_date(text, place)
        if day.year not in YEARS:
            raise refuse(
                place, f"the year of {quoted(text)} is far off", "correct it or leave it out"
            )
        return day

    def days(self, first_time: int) -> OperatingDays:
        stated = [self.value("days", _weekdays), self.value("date", _days)]
        if not self.row.cells.keys().isdisjoint(WEEKDAY_KEYS):
            stated.append(
                OperatingDays.weekly(n for n, key in enumerate(WEEKDAY_KEYS) if self.flag(key))
            )
        if self.first_date:
            stated.append(shortest_wording([self.first_date]))
        span = DateRange(self.value("valid_from", self._date), self.value("valid_to", self._date))
        if span.first and span.last and span.last < span.first:
            self.fault("valid_to", "the validity ends before it begins", "correct one of the dates")
        elif any(span):
            stated.append(OperatingDays((Rule(WHOLE_WEEK, (span,)),)))
        days = DAILY
        for other in filter(None, stated):
            days = self._limited(days, other)
        left_origin = self.value("origin_departure", values.parse_clock)
        if left_origin is not None and first_time < left_origin % DAY and not days.offset:
            days = days.shifted(1)
        return days

    def _limited(self, days: OperatingDays, limit: OperatingDays) -> OperatingDays:
        """The days that two columns have in common."""
        if days == DAILY or limit == DAILY:
            return limit if days == DAILY else days
        if len(limit.rules) == len(days.rules) == 1 and not (days.dates and limit.dates):
            one, other = days.rules[0], limit.rules[0]
            rule = Rule(one.weekdays & other.weekdays, one.spans or other.spans)
            first, last = rule.spans[0] if len(rule.spans) == 1 else (None, None)
            if rule.weekdays and (
                not first or first != last or rule.weekdays >> first.weekday() & 1
            ):
                return OperatingDays((rule,), days.offset)
        elif len(limit.rules) == 1 and len(limit.rules[0].spans) == 1:
            first, last = limit.rules[0].spans[0]
            before = [DateRange(None, first - timedelta(1))] if first else []
            after = [DateRange(last + timedelta(1), None)] if last else []
            outside = Rule(WHOLE_WEEK, (*before, *after), runs=False)
            if limit.rules[0].weekdays == WHOLE_WEEK:
                return OperatingDays((*days.rules, outside), days.offset)
        cause = f"the days '{days}' and '{limit}' do not go together"
        self.fault("days", cause, "give them in one column")
        return days

    def texts(self) -> dict[str, Any]:
        given = {field: self.text(key) for key, field in _TEXT_FIELDS.items() if key in self.cells}
        given |= {"track": self.label("track")} if "." in given.get("track", "") else {}
        return given | {"remarks": str(self.cells.get("remarks", ""))}

    def details(self) -> dict[str, Any]:
        def waits(text: str, place: Place) -> tuple[int, ...]:
            parts = re.split(r"\s*[;/+]\s*|,\s+|(?<!\d),", text)
            return tuple(self.duration("waits", part, place) for part in parts)

        return {
            "wagons": self.value("wagons", values.parse_count),
            "waits": self.value("waits", waits) or (),
            "length": self.number("length", "m"),
            "on_demand": self.flag("on_demand"),
            "special": self.flag("special"),
            "becomes": tuple(filter(None, map(self.label, ("becomes", "splits_into", "joins")))),
            "meets": tuple(filter(None, [self.label("meets")])),
        }

    def solver_settings(self) -> dict[str, Any]:
        pins = self.value("pinned", _pins) or set()
        priority = self.number("priority")
        return {
            "time_pinned": self.flag("time_pinned") or "time" in pins,
            "track_pinned": self.flag("track_pinned") or "track" in pins,
            "priority": 1.0 if priority is None else priority,
        } | {key: self._duration_in(key) for key in ("max_later", "max_earlier", "min_stop")}

    def _duration_in(self, key: str, bare: int | None = None) -> int | None:
        return self.value(key, lambda text, place: self.duration(key, text, place, bare))

    def interval(self, first_time: int, number: str) -> Repetition | None:
        if self.cells.keys().isdisjoint(("every", "until", "count", "number_step")):
            return None
        every = self._duration_in("every", MINUTE)
        until = self.value("until", self._clock)
        count, step = (self.value(key, values.parse_count) for key in ("count", "number_step"))
        if "every" not in self.cells:
            for key in filter(self.cells.get, ("until", "count", "number_step")):
                self.fault(key, f"'{key}' is given, but no interval", "fill in 'every'")
        elif ("until" in self.cells) == ("count" in self.cells):
            self.fault("every", "the interval needs one end", "give either 'until' or 'count'")
        elif every is not None and every < SECOND:
            self.fault("every", "the interval is too short", "give it in minutes, as 30")
        elif step and not (number.isdecimal() and len(number) < 10):
            self.fault("number_step", "there is no train number to count on", "give one")
        elif every and not self.faulty:
            if until is not None:
                count = (
                    until - first_time if until >= first_time else (until - first_time) % DAY
                ) // every + 1
            if count and count <= MAX_ROWS and (count - 1) * every < DAY:
                return Repetition(every, count, step or 0)
            remedy = "end it before the first one runs again the next day"
            self.fault(
                "every", f"the interval gives {count} runs", remedy if count else "give 1 or more"
            )
        return None


@lru_cache(maxsize=1024)
def _known_days(text: str) -> OperatingDays:
    return parse_days(text)


def _days(text: str, _: Place) -> OperatingDays:
    """Thousands of rows share a few wordings."""
    return _known_days(str(text))


def _weekdays(text: str, place: Place) -> OperatingDays:
    """To a German spreadsheet, '6,7' is a number."""
    return _days(text.replace(".", ",") if isinstance(text, NumberText) else text, place)


def _plain_number(text: str) -> str:
    """A spreadsheet may show train 4711 as 4711.0 or 4.711."""
    if not text or text.isdecimal():
        return text
    if re.fullmatch(r"\d{1,3}[ .,']\d{3}", text):
        return text[:-4] + text[-3:]
    return re.sub(r"^(\d+)[.,]0+$", r"\1", text)


def _pins(text: str, place: Place) -> set[str]:
    words = set(re.findall(r"\w+", text.casefold())) - {"and", "und"}
    if words and words <= set(_PINS):
        return {_PINS[word] for word in words}
    if text.casefold() in (*values.YES, "both", "beides"):
        return {"time", "track"}
    if text.casefold() in values.NO:
        return set()
    raise refuse(place, f"{quoted(text)} is not known", "write time, track, yes or no")
