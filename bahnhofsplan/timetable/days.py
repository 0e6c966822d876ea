"""The days on which a train runs."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from textwrap import shorten
from typing import NamedTuple

from bahnhofsplan.timetable.dates import format_date

WHOLE_WEEK = 0b1111111  # bit 0 is Monday

_WEEKDAYS = {
    "en": ("Mo", "Tu", "We", "Th", "Fr", "Sa", "Su"),
    "de": ("Mo", "Di", "Mi", "Do", "Fr", "Sa", "So"),
}
_GERMAN = {
    "daily": "täglich",
    "never": "nie",
    "from": "ab",
    "until": "bis",
    "except": "außer",
    "also": "auch",
    "more": "weitere",
}
_WORDS = {"en": {word: word for word in _GERMAN}, "de": _GERMAN}


class DateRange(NamedTuple):
    """Dates from `first` to `last`, both included; None leaves that end open."""

    first: date | None
    last: date | None

    @property
    def ends(self) -> list[date]:
        """Those that are not open."""
        return [day for day in self if day]

    def holds(self, day: date) -> bool:
        return (self.first or day) <= day <= (self.last or day)


class Rule(NamedTuple):
    """These weekdays within these spans (with none: always) are added, or taken away."""

    weekdays: int = WHOLE_WEEK
    spans: tuple[DateRange, ...] = ()
    runs: bool = True


@dataclass(frozen=True, slots=True)
class OperatingDays:
    """The days on which a row runs; `str()` gives them as in a timetable, such as 'Mo-Fr'.

    A later one of the `rules` overrides an earlier one. With an `offset` of 1 they name the day
    on which the train left its origin, and it is here the day after.
    """

    rules: tuple[Rule, ...] = (Rule(),)
    offset: int = 0

    @staticmethod
    def weekly(weekdays: Iterable[int]) -> "OperatingDays":
        """From weekday numbers, Monday being 0."""
        mask = sum(1 << weekday for weekday in set(weekdays))
        return OperatingDays((Rule(mask),) if mask else ())

    @property
    def dates(self) -> tuple[date, ...]:
        """Every date that the rules mention."""
        dates = []
        for rule in self.rules:
            for span in rule.spans:
                dates += span.ends
        return tuple(dates)

    def runs_on(self, day: date) -> bool:
        """Whether the train is at this station on that day."""
        day -= timedelta(self.offset)
        for rule in reversed(self.rules):
            within = not rule.spans or any(span.holds(day) for span in rule.spans)
            if within and has_weekday(rule.weekdays, day.weekday()):
                return rule.runs
        return False

    def shifted(self, days: int) -> "OperatingDays":
        """The same, so many days later (or earlier)."""
        offset = self.offset + days
        if offset >= 0:
            return replace(self, offset=offset)
        return OperatingDays(tuple(_moved(rule, offset) for rule in self.rules))

    def text(self, language: str = "en", most_spans: int | None = None) -> str:
        """As `parse_days` reads it, unless `most_spans` cuts a long list of dates short."""
        language = language if language in _WORDS else "en"
        words = _WORDS[language]
        parts: list[str] = []
        for rule in self.rules:
            if parts:
                parts.append(words["also" if rule.runs else "except"])
            parts.extend(_rule_words(rule, language, most_spans))
        offset = f" +{self.offset}" if self.offset else ""
        return (" ".join(parts) or words["never"]) + offset

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        return f"<OperatingDays {shorten(self.text(most_spans=3), 150, placeholder=' …')}>"


DAILY = OperatingDays()


def has_weekday(weekdays: int, weekday: int) -> bool:
    """Whether a mask of weekdays holds this one, Monday being 0."""
    return bool(weekdays >> weekday & 1)


def rotate(mask: int, days: int, length: int = 7) -> int:
    """A cycle of `length` days, so many days later."""
    days %= length
    return (mask << days | mask >> (length - days)) & ((1 << length) - 1)


def _moved(rule: Rule, days: int) -> Rule:
    step = timedelta(days)
    spans = []
    for first, last in rule.spans:
        spans.append(DateRange(first + step if first else None, last + step if last else None))
    return Rule(rotate(rule.weekdays, days), tuple(spans), rule.runs)


def _rule_words(rule: Rule, language: str, most_spans: int | None) -> Iterator[str]:
    words = _WORDS[language]
    if rule.weekdays != WHOLE_WEEK:
        yield _weekday_text(rule.weekdays, _WEEKDAYS[language])
    elif not rule.spans:
        yield words["daily"]
    if rule.spans:
        shown = rule.spans[:most_spans]
        rest = len(rule.spans) - len(shown)
        listed = ", ".join(_span_text(span, words) for span in shown)
        yield f"{listed}, … ({rest} {words['more']})" if rest else listed


def _span_text(span: DateRange, words: dict[str, str]) -> str:
    dates = [format_date(day) for day in span.ends]
    if not span.last:
        return f"{words['from']} {dates[0]}"
    if not span.first:
        return f"{words['until']} {dates[0]}"
    return dates[0] if span.first == span.last else "-".join(dates)


def _weekday_text(mask: int, names: Sequence[str]) -> str:
    """Three days in a row make a range, which may run over the weekend: Su-Th."""
    parts = []
    for start in range(7):
        if has_weekday(mask, (start - 1) % 7):
            continue  # no row of days begins here
        days = []
        weekday = start
        while has_weekday(mask, weekday):
            days.append(names[weekday])
            weekday = (weekday + 1) % 7
        if len(days) > 2:
            parts.append(f"{days[0]}-{days[-1]}")
        else:
            parts += days
    return "+".join(parts)
