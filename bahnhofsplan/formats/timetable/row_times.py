"""The times of one timetable row, and how often the row is repeated."""

import re
from datetime import date
from typing import NamedTuple

from bahnhofsplan.core.clock import DAY, HOUR, MINUTE, SECOND, format_short_clock
from bahnhofsplan.core.errors import Place, refuse
from bahnhofsplan.formats.io import values
from bahnhofsplan.formats.io.size_limits import MAX_ROWS
from bahnhofsplan.formats.io.values import quoted
from bahnhofsplan.formats.tables.cell_grid import MinutesText, NumberText
from bahnhofsplan.formats.timetable.row_cells import RowCells
from bahnhofsplan.formats.timetable.row_days import parse_timetable_date
from bahnhofsplan.timetable.dates import DATE_PATTERN
from bahnhofsplan.timetable.regular_services import Repetition

# A departure that reads earlier than the arrival is on the next day, if the stay is no longer.
LONGEST_UNMARKED_STAY = 12 * HOUR

_PASS = r"(?:\||pass|passes|passing|durchfahrt|durchf\.?|durch|df|d)"
_PASS_MARK = re.compile(rf"{_PASS}(?![a-zäöü]) ?(.*)|(.*\d) ?\(?{_PASS}\)?")
_DATED_TIME = re.compile(rf"({DATE_PATTERN})(?:,? |t)(\d{{1,2}}:\d\d.*)")
_BESIDE_EVERY = ("until", "count", "number_step")
_REPETITION_KEYS = ("every", *_BESIDE_EVERY)


class RowTimes(NamedTuple):
    """As in an `Entry`. A row whose times are faulty may have none."""

    time: int | None = None
    arrival: int | None = None
    departure: int | None = None
    passes: bool = False

    @property
    def first(self) -> int:
        for time in (self.time, self.arrival, self.departure):
            if time is not None:
                return time
        return 0


class TimeReader:
    """Reads the cells with times, any of which may also mark a passing train or give a date."""

    def __init__(self, cells: RowCells) -> None:
        self.cells = cells
        self.passes = False
        self.first_date: date | None = None  # of the first time, where a cell gives both

    def times(self) -> RowTimes:
        cells = self.cells
        time = cells.value("time", self._clock)
        arrival = cells.value("arrival", self._marked_clock)
        departure = cells.value("departure", self._marked_clock)
        if departure is None and "departure_or_passing" in cells.filled:
            departure = cells.value("departure_or_passing", self._marked_clock)
            if arrival is None and self._has_both_ends():
                self.passes = True
        passing = cells.value("passes", self._passing_time)
        if cells.value("stops", values.parse_flag) is False:
            self.passes = True
        if cells.faulty:
            return RowTimes()
        given = {moment for moment in (time, arrival, departure, passing) if moment is not None}
        if not given:
            cells.fault("time", "the row has no time", "give a time, an arrival or a departure")
            return RowTimes()
        if "process" in cells.filled or self.passes or time is not None:
            return self._single_time(given)
        if arrival is not None and departure is not None and departure < arrival:
            departure = self._next_day(arrival, departure)
        return RowTimes(None, arrival, departure)

    def repetition(self, first_time: int, number: str) -> Repetition | None:
        """None if the row runs once, or its interval is faulty. `number` is the train's."""
        cells = self.cells
        if cells.filled.keys().isdisjoint(_REPETITION_KEYS):
            return None
        every = cells.duration("every", MINUTE)
        until = cells.value("until", self._clock)
        count = cells.value("count", values.parse_count)
        number_step = cells.value("number_step", values.parse_count)
        self._check_repetition(every, number_step, number)
        if not every or cells.faulty:
            return None
        if until is not None:
            lasts = until - first_time
            if lasts < 0:  # it ends after midnight
                lasts %= DAY
            count = lasts // every + 1
        cause = f"the interval gives {count} runs"
        if not count:
            cells.fault("every", cause, "give 1 or more")
            return None
        if count > MAX_ROWS or (count - 1) * every >= DAY:
            cells.fault("every", cause, "end it before the first one runs again the next day")
            return None
        return Repetition(every, count, number_step or 0)

    def _check_repetition(self, every: int | None, number_step: int | None, number: str) -> None:
        cells = self.cells
        if "every" not in cells.filled:
            for key in _BESIDE_EVERY:
                if key in cells.filled:
                    cells.fault(key, f"'{key}' is given, but no interval", "fill in 'every'")
        elif ("until" in cells.filled) == ("count" in cells.filled):
            cells.fault("every", "the interval needs one end", "give either 'until' or 'count'")
        elif every is not None and every < SECOND:
            cells.fault("every", "the interval is too short", "give it in minutes, as 30")
        elif number_step and not (number.isdecimal() and len(number) < 10):
            cells.fault("number_step", "there is no train number to count on", "give one")

    def _has_both_ends(self) -> bool:
        return "from" in self.cells.filled and "to" in self.cells.filled

    def _single_time(self, given: set[int]) -> RowTimes:
        """Of a movement or a passing train."""
        time = min(given)
        if len(given) > 1:
            what = "a passing train" if self.passes else "a movement"
            remedy = "give one time, or for a stopping train only arrival and departure"
            self.cells.fault("departure", f"{what} has several times", remedy)
        if self.cells.text("process"):
            return RowTimes(time)
        if self.passes:
            return RowTimes(arrival=time, departure=time, passes=True)
        if not self._has_both_ends():
            remedy = "name a process, or 'from' and 'to'; a train has 'arrival' or 'departure'"
            self.cells.fault("time", "the row has a time but no process", remedy)
        return RowTimes(time)

    def _next_day(self, arrival: int, departure: int) -> int:
        stay = (departure - arrival) % DAY
        if stay > LONGEST_UNMARKED_STAY or departure >= DAY:
            leaves = format_short_clock(departure)
            cause = f"the departure {leaves} lies before the arrival {format_short_clock(arrival)}"
            remedy = f"correct it, or write {leaves}+1 for the next day"
            self.cells.fault("departure", cause, remedy)
        return arrival + stay

    def _passing_time(self, text: str, place: Place) -> int | None:
        """The column 'passes' holds yes, no or a time."""
        if text.casefold() in values.YES + values.NO:
            if values.parse_flag(text, place):
                self.passes = True
            return None
        self.passes = True
        return self._marked_clock(text, place)

    def _marked_clock(self, text: str, place: Place) -> int | None:
        """A time, a mark of a passing train such as 'pass' or '|', or both."""
        if mark := _PASS_MARK.fullmatch(text[:40].casefold()):
            self.passes = True
            rest = mark[1] or mark[2]
            return self._clock(rest, place) if rest else None
        return self._clock(text, place)

    def _clock(self, text: str, place: Place) -> int:
        if isinstance(text, MinutesText):
            return values.parse_clock(text.as_shown, place)
        if isinstance(text, NumberText) and 0 <= float(text) < 2:
            return _fraction_of_day(text, place)
        if dated := _DATED_TIME.fullmatch(text.casefold()):
            days_later = self._days_later(dated[1], text, place)
            return values.parse_clock(dated[2], place) + days_later * DAY
        return values.parse_clock(text, place)

    def _days_later(self, date_text: str, cell: str, place: Place) -> int:
        """How many days the date before a time lies after the row's first."""
        day = values.parse_date(date_text, place)
        # Some programs export a spreadsheet's plain time as one on 30.12.1899, and 25:00 as one
        # on 01.01.1900.
        if day.year < 1900:
            return 0
        if day.year == 1900:
            return day.day
        self.first_date = self.first_date or parse_timetable_date(date_text, place)
        days_later = (day - self.first_date).days
        if not 0 <= days_later < 7:
            cause = f"{quoted(cell)} is not within a week after the arrival"
            raise refuse(place, cause, "correct it")
        return days_later


def _fraction_of_day(text: str, place: Place) -> int:
    """A spreadsheet's time in a cell that is formatted as a number."""
    if not re.fullmatch(r"\d\.\d{3,}", text):
        cause = f"the number {text} could be a time or a fraction of a day"
        raise refuse(place, cause, "write the time with a colon, in a cell formatted as time")
    return round(float(text) * DAY / SECOND) * SECOND
