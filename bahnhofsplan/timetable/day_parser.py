"""Reading operating days from text, in German or English."""

import re
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from enum import Enum, auto
from itertools import dropwhile
from typing import NamedTuple, TypeVar

from bahnhofsplan.core.errors import NOWHERE, InputError, Place, refuse
from bahnhofsplan.timetable.dates import DATE_PATTERN, parse_date
from bahnhofsplan.timetable.days import (
    DAILY,
    WHOLE_WEEK,
    DateRange,
    OperatingDays,
    Rule,
    has_weekday,
    rotate,
)

YEARS = range(1800, 2200)
Meaning = TypeVar("Meaning")

_DAY_NAMES = (
    "mo mon monday mondays montag montags",
    "tu tue tues tuesday tuesdays di die dienstag dienstags",
    "we wed wednesday wednesdays mi mittwoch mittwochs",
    "th thu thur thurs thursday thursdays do don donnerstag donnerstags",
    "fr fri friday fridays fre freitag freitags",
    "sa sat saturday saturdays sam samstag samstags sonnabend sonnabends",
    "su sun sunday sundays so son sonntag sonntags",
)
_GROUPS = {
    WHOLE_WEEK: "daily everyday täglich taeglich taglich tgl tägl",
    0b0111111: "w werktags werktag werktage werktagen",
    0b0011111: "weekdays weekday wochentags",
    0b1100000: "weekend weekends wochenende wochenenden",
    0b1000000: "s",
}


class _Word(Enum):
    """What a piece of the text is."""

    WEEKDAYS = auto()
    SPAN = auto()  # a date, or a range of them
    EXCEPT = auto()
    ALSO = auto()
    SEMICOLON = auto()
    AND = auto()
    COMMA = auto()
    FROM = auto()
    UNTIL = auto()
    DASH = auto()
    FILLER = auto()


def _by_spelling(spellings: Mapping[Meaning, str]) -> dict[str, Meaning]:
    meanings = {}
    for meaning, words in spellings.items():
        for word in words.split():
            meanings[word] = meaning
    return meanings


_SINGLE_DAYS = {1 << day: names for day, names in enumerate(_DAY_NAMES)}
_WEEKDAYS = _by_spelling(_SINGLE_DAYS) | _by_spelling(_GROUPS)
_KEYWORDS = _by_spelling(
    {
        _Word.EXCEPT: "except excluding not without ausser nicht ohne",
        _Word.ALSO: "also auch plus zusätzlich",
        _Word.SEMICOLON: ";",
        _Word.AND: "and und u sowie + &",
        _Word.COMMA: ", /",
        _Word.FROM: "from ab vom von",
        _Word.UNTIL: "until till to through bis",
        _Word.DASH: "- ..",
        _Word.FILLER: "on only runs but am an nur verkehrt zum aber jedoch . ( ) :",
    }
)
_TOKEN = re.compile(
    rf"(?P<date>{DATE_PATTERN})|(?P<short>\d{{1,2}}\.(?!\.)(?:\d{{1,2}}\.?)?)|\d+|[^\W\d]+|\.\.|\S"
)
_HOW = "write days like 'Mo-Fr', 'Sa+Su', 'daily except 24.12.2026' or '01.05.2026-30.09.2026'"


class _Token(NamedTuple):
    kind: _Word
    weekdays: int = 0
    span: DateRange = DateRange(None, None)


def parse_days(text: str, place: Place = NOWHERE) -> OperatingDays:
    """Reads 'Mo-Fr', 'Sa+So', 'täglich außer 24.12.2026', 'Mo-Sa +1'; empty is daily."""
    typed = re.sub("[‐-―−]", "-", " ".join(text.casefold().split()))
    offset = 0
    # After a weekday's number, as in '6+1', the plus sign means 'and'.
    later = re.search(r"\(?\+ ?(\d)\)?$", typed)
    if later and not re.search(r"(?<!\d)\d(?: (?=\+ ))?\(?\+ ?\d\)?$", typed):
        typed = typed[: later.start()].strip()
        offset = int(later[1])
    if typed in ("never", "nie"):
        return OperatingDays((), offset)
    if not typed:
        return DAILY.shifted(offset)
    return OperatingDays(_DayReader(text, place).read(_spelled_out(typed)), offset)


def _spelled_out(typed: str) -> str:
    """Replaces the short forms of working timetables."""
    if re.fullmatch("[01]{7}", typed) and "1" in typed:
        return " ".join(str(day) for day, runs in enumerate(typed, 1) if runs == "1")
    typed = re.sub(r"\bw ?[(\[](\w+)[)\]]", _working_days_without, typed)
    return typed.replace("every day", "daily").replace("jeden tag", "daily")


def _working_days_without(match: re.Match[str]) -> str:
    """W(Sa) is the working days except Saturday."""
    if match[1] not in _WEEKDAYS:
        return match[0]
    weekdays = _WEEKDAYS["w"] & ~_WEEKDAYS[match[1]]
    return "".join(str(day + 1) for day in range(7) if has_weekday(weekdays, day))


def _completed(short_date: str, last: date) -> str:
    """'01.' or '01.05.' as a full date that is not after `last`; as it is if that is doubtful."""
    numbers = [int(digits) for digits in re.findall(r"\d+", short_date)]
    day = numbers[0]
    month = numbers[1] if len(numbers) > 1 else last.month
    if (month, day) <= (last.month, last.day):
        return f"{day}.{month}.{last.year}"
    if month != last.month:
        return f"{day}.{month}.{last.year - 1}"
    return short_date


class _DayReader:
    """Gathers weekdays and dates into a rule, until a word begins the next one."""

    def __init__(self, text: str, place: Place) -> None:
        self.text = text
        self.place = place
        self.rules: list[Rule] = []
        # The rule that is being gathered.
        self.runs = True
        self.weekdays = 0
        self.spans: list[DateRange] = []

    def fault(self, cause: str, remedy: str = _HOW) -> InputError:
        shown = self.text if len(self.text) <= 60 else self.text[:60] + "…"
        return refuse(self.place, f"the days '{shown}' {cause}", remedy)

    def read(self, typed: str) -> tuple[Rule, ...]:
        for outer, inner in re.findall(r"\b(\w+)\.? ?\((\w+)\)", typed):
            if outer in _WEEKDAYS and inner in _WEEKDAYS:
                cause = f"have '{inner}' in brackets, which could add days or take them away"
                raise self.fault(cause, "write 'also' or 'except'")
        before = None
        for token in self._with_ranges(self._tokens(typed)):
            if token.kind is _Word.WEEKDAYS:
                self._add_weekdays(token.weekdays, before)
            elif token.kind is _Word.SPAN:
                self._add_span(token.span, before)
            elif token.kind in (_Word.EXCEPT, _Word.ALSO, _Word.SEMICOLON):
                self._end_rule()
                self.runs = token.kind is not _Word.EXCEPT
            elif token.kind not in (_Word.AND, _Word.COMMA):
                raise self.fault("have a range that lacks an end")
            before = token.kind
        self._end_rule()
        if not self.rules or before is _Word.EXCEPT:
            raise self.fault("are incomplete")
        if not self.rules[0].runs:  # 'except Sa' is 'daily except Sa'
            self.rules.insert(0, Rule())
        rules = _simplified(self.rules)
        if not rules:
            raise self.fault("leave no day", "check the exceptions")
        return rules

    def _tokens(self, typed: str) -> Iterator[_Token]:
        for match in _TOKEN.finditer(typed):
            word = match[0]
            if match["date"] or match["short"]:
                day = self._date(word, typed[match.end() :] if match["short"] else "")
                yield _Token(_Word.SPAN, span=DateRange(day, day))
            elif word not in _KEYWORDS:
                yield _Token(_Word.WEEKDAYS, self._weekdays(word))
            elif _KEYWORDS[word] is not _Word.FILLER:
                yield _Token(_KEYWORDS[word])

    def _date(self, word: str, rest: str) -> date:
        """A date may leave its month and year to the next full one: 01.05.-30.09.2026."""
        if end := re.search(DATE_PATTERN, rest):
            word = _completed(word, parse_date(end[0], self.place))
        day = parse_date(word, self.place)
        if day.year not in YEARS:
            raise self.fault(f"name the year {day.year}", "correct it, or leave that end open")
        return day

    def _weekdays(self, word: str) -> int:
        if word in _WEEKDAYS:
            return _WEEKDAYS[word]
        if re.fullmatch("1?2?3?4?5?6?7?", word):
            return sum(1 << (int(digit) - 1) for digit in word)
        pairs = {word[start : start + 2] for start in range(0, len(word), 2)}
        if len(word) % 2 == 0 and all(pair in _WEEKDAYS for pair in pairs):  # SaSo
            return sum({_WEEKDAYS[pair] for pair in pairs})
        if "feiertag" in word or "holiday" in word:
            raise self.fault("name holidays, which differ by region", "give their dates")
        raise self.fault(f"contain '{word[:30]}', which is neither a weekday nor a date")

    def _with_ranges(self, tokens: Iterable[_Token]) -> Iterator[_Token]:
        """Makes one token of 'A - B', 'from A until B', 'from A' and 'until B'."""
        waiting = deque(tokens)
        while waiting:
            token = waiting.popleft()
            opening = None
            if token.kind in (_Word.FROM, _Word.UNTIL) and waiting:
                opening = token.kind
                token = waiting.popleft()
            end_follows = (
                len(waiting) >= 2
                and waiting[0].kind in (_Word.DASH, _Word.UNTIL)
                and waiting[1].kind is token.kind
            )
            if end_follows and opening is not _Word.UNTIL:
                waiting.popleft()
                yield self._range(token, waiting.popleft())
            elif opening is None:
                yield token
            elif token.kind is not _Word.SPAN:
                yield _Token(opening)  # which `read` refuses
            elif opening is _Word.FROM:
                yield _Token(_Word.SPAN, span=DateRange(token.span.first, None))
            else:
                yield _Token(_Word.SPAN, span=DateRange(None, token.span.last))

    def _range(self, start: _Token, end: _Token) -> _Token:
        first, last = start.span.first, end.span.last
        if first and last:
            if last < first:
                raise self.fault("end before they begin", "put the earlier date first")
            return _Token(_Word.SPAN, span=DateRange(first, last))
        if start.weekdays.bit_count() != 1 or end.weekdays.bit_count() != 1:
            raise self.fault("have a range that is not from one day to another")
        begin = start.weekdays.bit_length() - 1
        length = (end.weekdays.bit_length() - 1 - begin) % 7 + 1
        return _Token(_Word.WEEKDAYS, _weekdays_from(begin, length))

    def _add_weekdays(self, weekdays: int, before: _Word | None) -> None:
        if self.spans and (self.weekdays or self._adds(before)):
            self._end_rule()
        self.weekdays |= weekdays

    def _add_span(self, span: DateRange, before: _Word | None) -> None:
        if before is _Word.SEMICOLON and self.rules and not self.rules[-1].runs:
            cause = "could mean that the date after ';' is added, or that it is left out"
            raise self.fault(cause, "write 'also' or 'except' before it")
        if self.weekdays and not self.spans:
            if self._adds(before):
                self._end_rule()
            elif before is _Word.COMMA and span.first == span.last:
                cause = "could mean 'also on that date' or 'only on that date'"
                raise self.fault(cause, "write 'also' before the date, or give the date alone")
        self.spans.append(span)

    def _adds(self, joint: _Word | None) -> bool:
        """Whether weekdays and dates with this between them add up, or limit each other."""
        return joint is _Word.AND or (joint is _Word.COMMA and not self.runs)

    def _end_rule(self) -> None:
        weekdays = self.weekdays or WHOLE_WEEK
        for first, last in self.spans:
            if first and last and (last - first).days < 6:
                covered = _weekdays_from(first.weekday(), (last - first).days + 1)
                if not covered & weekdays:
                    raise self.fault(
                        f"name {first:%d.%m.%Y}, which is on none of the weekdays beside it",
                        "correct the date, or write 'also' before it",
                    )
        if self.weekdays or self.spans:
            self.rules.append(Rule(weekdays, tuple(self.spans), self.runs))
        self.weekdays = 0
        self.spans = []


def _weekdays_from(first: int, count: int) -> int:
    """The mask of so many weekdays in a row."""
    return rotate((1 << count) - 1, first)


def _simplified(rules: list[Rule]) -> tuple[Rule, ...]:
    """Folds leading rules without dates into one, so that 'W except Sa' equals 'Mo-Fr'."""
    while len(rules) > 1 and not rules[0].spans and not rules[1].spans:
        one, other = rules[0].weekdays, rules[1].weekdays
        weekdays = one | other if rules[1].runs else one & ~other
        rules[:2] = [Rule(weekdays)]
    # After all weekdays are taken away, only what is added again counts.
    return tuple(dropwhile(lambda rule: not (rule.weekdays and rule.runs), rules))
