"""Reading operating days from text, in German or English."""

import re
from collections.abc import Iterator
from datetime import date
from itertools import dropwhile
from typing import NamedTuple

from bahnhofsplan.core.errors import NOWHERE, InputError, Place, refuse
from bahnhofsplan.timetable.dates import DATE_PATTERN, parse_date
from bahnhofsplan.timetable.days import DAILY, WHOLE_WEEK, DateRange, OperatingDays, Rule, rotate

YEARS = range(1800, 2200)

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
_WEEKDAYS = {name: 1 << day for day, names in enumerate(_DAY_NAMES) for name in names.split()} | {
    name: mask for mask, names in _GROUPS.items() for name in names.split()
}
_KEYWORDS = {
    word: kind
    for kind, words in {
        "except": "except excluding not without ausser nicht ohne",
        "also": "also auch plus zusätzlich",
        "semicolon": ";",
        "and": "and und u sowie + &",
        "comma": ", /",
        "from": "from ab vom von",
        "until": "until till to through bis",
        "dash": "- ..",
        "filler": "on only runs but am an nur verkehrt zum aber jedoch . ( ) :",
    }.items()
    for word in words.split()
}
_TOKEN = re.compile(
    rf"(?P<date>{DATE_PATTERN})|(?P<short>\d{{1,2}}\.(?!\.)(?:\d{{1,2}}\.?)?)|\d+|[^\W\d]+|\.\.|\S"
)
_HOW = "write days like 'Mo-Fr', 'Sa+Su', 'daily except 24.12.2026' or '01.05.2026-30.09.2026'"


class _Token(NamedTuple):
    kind: str
    weekdays: int = 0
    span: DateRange = DateRange(None, None)


def parse_days(text: str, place: Place = NOWHERE) -> OperatingDays:
    """Reads 'Mo-Fr', 'Sa+So', 'täglich außer 24.12.2026', 'Mo-Sa +1'; empty is daily."""
    typed = re.sub("[‐-―−]", "-", " ".join(text.casefold().split()))
    offset = 0
    # After a weekday's number, as in '6+1', the plus sign means 'and'.
    later = re.search(r"\(?\+ ?(\d)\)?$", typed)
    if later and not re.search(r"(?<!\d)\d(?: (?=\+ ))?\(?\+ ?\d\)?$", typed):
        typed, offset = typed[: later.start()].strip(), int(later[1])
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
    return "".join(str(day + 1) for day in range(7) if weekdays >> day & 1)


class _DayReader:
    def __init__(self, text: str, place: Place) -> None:
        self.text, self.place = text, place
        self.rules: list[Rule] = []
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
        before = ""
        for token in self._with_ranges(list(self._tokens(typed))):
            follows_exception = before == "semicolon" and self.rules and not self.rules[-1].runs
            if follows_exception and token.kind == "span":
                cause = "could mean that the date after ';' is added, or that it is left out"
                raise self.fault(cause, "write 'also' or 'except' before it")
            if token.kind == "weekdays":
                self._add_weekdays(token.weekdays, before)
            elif token.kind == "span":
                self._add_span(token.span, before)
            elif token.kind in ("except", "also", "semicolon"):
                self._end_rule()
                self.runs = token.kind != "except"
            elif token.kind not in ("and", "comma"):
                raise self.fault("have a range that lacks an end")
            before = token.kind
        self._end_rule()
        if not self.rules or before == "except":
            raise self.fault("are incomplete")
        rules = _simplified(self.rules if self.rules[0].runs else [Rule(), *self.rules])
        if not rules:
            raise self.fault("leave no day", "check the exceptions")
        return rules

    def _tokens(self, typed: str) -> Iterator[_Token]:
        for match in _TOKEN.finditer(typed):
            word = match[0]
            if match["date"] or match["short"]:
                day = self._date(word, typed[match.end() :] if match["short"] else "")
                yield _Token("span", span=DateRange(day, day))
            elif word in _KEYWORDS:
                if _KEYWORDS[word] != "filler":
                    yield _Token(_KEYWORDS[word])
            else:
                yield _Token("weekdays", self._weekdays(word))

    def _date(self, word: str, rest: str) -> date:
        """A date may leave its month and year to the next full one: 01.05.-30.09.2026."""
        if end := re.search(DATE_PATTERN, rest):
            last = parse_date(end[0], self.place)
            first, month = (*map(int, re.findall(r"\d+", word)), last.month)[:2]
            is_later = (month, first) > (last.month, last.day)
            if not (is_later and month == last.month):
                word = f"{first}.{month}.{last.year - is_later}"
        day = parse_date(word, self.place)
        if day.year not in YEARS:
            raise self.fault(f"name the year {day.year}", "correct it, or leave that end open")
        return day

    def _weekdays(self, word: str) -> int:
        if word in _WEEKDAYS:
            return _WEEKDAYS[word]
        if re.fullmatch("1?2?3?4?5?6?7?", word):
            return sum(1 << int(digit) - 1 for digit in word)
        pairs = {word[start : start + 2] for start in range(0, len(word), 2)}
        if len(word) % 2 == 0 and all(pair in _WEEKDAYS for pair in pairs):  # SaSo
            return sum({_WEEKDAYS[pair] for pair in pairs})
        if "feiertag" in word or "holiday" in word:
            raise self.fault("name holidays, which differ by region", "give their dates")
        raise self.fault(f"contain '{word[:30]}', which is neither a weekday nor a date")

    def _with_ranges(self, tokens: list[_Token]) -> Iterator[_Token]:
        tokens.reverse()
        while tokens:
            token = tokens.pop()
            opening = ""
            if token.kind in ("from", "until") and tokens:
                opening, token = token.kind, tokens.pop()
            ahead = [other.kind for other in tokens[:-3:-1]]
            if opening != "until" and ahead in (["dash", token.kind], ["until", token.kind]):
                yield self._range(token, tokens[-2])
                del tokens[-2:]
            elif opening and token.kind != "span":
                yield _Token(opening)
            elif opening:
                day = token.span.first
                yield _Token(
                    "span", span=DateRange(day, None) if opening == "from" else DateRange(None, day)
                )
            else:
                yield token

    def _range(self, start: _Token, end: _Token) -> _Token:
        first, last = start.span.first, end.span.last
        if first and last:
            if last < first:
                raise self.fault("end before they begin", "put the earlier date first")
            return _Token("span", span=DateRange(first, last))
        if start.weekdays.bit_count() != 1 or end.weekdays.bit_count() != 1:
            raise self.fault("have a range that is not from one day to another")
        begin = start.weekdays.bit_length() - 1
        length = (end.weekdays.bit_length() - 1 - begin) % 7 + 1
        return _Token("weekdays", rotate((1 << length) - 1, begin))

    def _add_weekdays(self, weekdays: int, before: str) -> None:
        if self.spans and (self.weekdays or self._adds(before)):
            self._end_rule()
        self.weekdays |= weekdays

    def _add_span(self, span: DateRange, before: str) -> None:
        if self.weekdays and not self.spans and self._adds(before):
            self._end_rule()
        elif self.weekdays and not self.spans and before == "comma" and span.first == span.last:
            raise self.fault(
                "could mean 'also on that date' or 'only on that date'",
                "write 'also' before the date, or give the date alone",
            )
        self.spans.append(span)

    def _adds(self, joint: str) -> bool:
        """Whether weekdays and dates with this between them add up, or limit each other."""
        return joint == "and" or (joint == "comma" and not self.runs)

    def _end_rule(self) -> None:
        weekdays = self.weekdays or WHOLE_WEEK
        for first, last in self.spans:
            if first and last and (last - first).days < 6:
                covered = rotate((2 << (last - first).days) - 1, first.weekday())
                if not covered & weekdays:
                    raise self.fault(
                        f"name {first:%d.%m.%Y}, which is on none of the weekdays beside it",
                        "correct the date, or write 'also' before it",
                    )
        if self.weekdays or self.spans:
            self.rules.append(Rule(weekdays, tuple(self.spans), self.runs))
        self.weekdays, self.spans = 0, []


def _simplified(rules: list[Rule]) -> tuple[Rule, ...]:
    """Folds leading rules without dates into one, so that 'W except Sa' equals 'Mo-Fr'."""
    while len(rules) > 1 and not rules[0].spans and not rules[1].spans:
        one, other = rules[0].weekdays, rules[1].weekdays
        weekdays = one | other if rules[1].runs else one & ~other
        rules[:2] = [Rule(weekdays)]
    # After all weekdays are taken away, only what is added again counts.
    return tuple(dropwhile(lambda rule: not (rule.weekdays and rule.runs), rules))
