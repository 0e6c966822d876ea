"""Operating days and the calendar. 24 December 2026 is a Thursday."""

from datetime import date, timedelta

import pytest
from hypothesis import given, strategies as st

from bahnhofsplan.core.errors import InputError
from bahnhofsplan.timetable.calendar import Calendar
from bahnhofsplan.timetable.day_parser import parse_days
from bahnhofsplan.timetable.day_patterns import shortest_wording
from bahnhofsplan.timetable.days import DAILY, DateRange, OperatingDays, Rule

CHRISTMAS_WEEK = [date(2026, 12, day) for day in range(21, 28)]  # Monday to Sunday
FIRST, LAST = date(2026, 12, 1), date(2027, 1, 31)

dates = st.dates(FIRST - timedelta(10), LAST + timedelta(10))
spans = st.one_of(
    dates.map(lambda day: DateRange(day, None)),
    dates.map(lambda day: DateRange(None, day)),
    dates.map(lambda day: DateRange(day, day + timedelta(9))),
)
rules = st.builds(Rule, st.integers(1, 127), st.lists(spans, max_size=2).map(tuple), st.booleans())
any_days = st.builds(
    lambda first, others, offset: OperatingDays((first._replace(runs=True), *others), offset),
    rules,
    st.lists(rules, max_size=2),
    st.integers(0, 2),
)


@pytest.mark.parametrize(
    ("text", "week"),
    [
        ("", "1234567"),
        ("täglich", "1234567"),
        ("tgl.", "1234567"),
        ("Mo-Fr", "12345"),
        ("Mo – Fr", "12345"),
        ("montags bis freitags", "12345"),
        ("Monday to Friday", "12345"),
        ("W", "123456"),
        ("W(Sa)", "12345"),
        ("W(Mo) ab 23.12.2026", "3456"),
        ("werktags außer Sa", "12345"),
        ("Sa+So", "67"),
        ("SaSo", "67"),
        ("Sat, Sun", "67"),
        ("Fr-Mo", "1567"),
        ("Di Do", "24"),
        ("1-5", "12345"),
        ("6+7", "67"),
        ("6 + 7", "67"),
        ("1111100", "12345"),
        ("Mo-Sa +1", "234567"),
        ("Mo-Sa+1", "234567"),
        ("1-6 +1", "234567"),
        ("6 (+1)", "7"),
        ("nicht So", "123456"),
        ("24.12.2026", "4"),
        ("Do 24.12.26", "4"),
        ("2026-12-22 - 2026-12-24", "234"),
        ("22.12.-24.12.2026", "234"),
        ("26.12.-06.01.2027", "67"),
        ("vom 22.12. bis 24.12.2026", "234"),
        ("ab 26.12.2026", "67"),
        ("Mo-Fr until 22 Dec 2026", "12"),
        ("Mo-Fr, 23.12.2026-31.12.2026", "345"),
        ("23.12.2026-31.12.2026 Mo-Fr", "345"),
        ("Mo-Fr, nicht 24.12.2026, 25.12.2026", "123"),
        ("Mo-Fr, nicht 24., 25.12.2026", "123"),
        ("Mo-Fr, nicht 24.12., 25.12.2026", "123"),
        ("23.-25.12.2026", "345"),
        ("Sa+So+25.12.2026", "567"),
        ("daily except Sa, 24.12.2026", "12357"),
        ("Mo-Fr except 24.12.2026 also 27.12.2026", "12357"),
        ("24.12.2026 +1", "5"),
    ],
)
def test_days_as_planners_write_them(text, week):
    days = parse_days(text)
    assert "".join(str(day.isoweekday()) for day in CHRISTMAS_WEEK if days.runs_on(day)) == week
    assert parse_days(str(days)) == parse_days(days.text("de")) == days


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Mo-", "lacks an end"),
        ("Mo-Fx", "'fx'"),
        ("Mo-Fr außer", "incomplete"),
        ("24.12.", "no year"),
        ("31.02.2026", "no day"),
        ("01/02/2026", "month"),
        ("24.12.2026-01.12.2026", "end before"),
        ("Sa, 25.12.2026", "could mean"),
        ("Mo-Fr 26.12.2026", "none of the weekdays"),
        ("Mo-Fr (S)", "in brackets"),
        ("Mo-Fr außer Feiertage", "holidays"),
        ("Mo-Fr außer Mo-Fr", "no day"),
        ("Mo-Fr außer 24.12.2026; 31.12.2026", "could mean"),
    ],
)
def test_unclear_days_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_days(text)


def test_without_dates_the_calendar_is_a_week():
    calendar = Calendar.covering([DAILY], FIRST, LAST)
    working_days = calendar.mask(parse_days("Mo-Sa"))
    assert (calendar.every_day, working_days) == (0b1111111, 0b0111111)
    assert calendar.describe(calendar.shift(working_days, 1)) == "Tu-Su"
    assert calendar.describe(calendar.shift(working_days, -1), "de") == "So-Fr"
    assert calendar.select("24.12.2026") == calendar.select("Do") == 0b0001000


def test_train_past_midnight_of_the_last_day_shows_and_meets_nothing_of_the_first():
    calendar = Calendar.covering([DAILY], CHRISTMAS_WEEK[0], CHRISTMAS_WEEK[-1])
    sunday_night = calendar.shift(calendar.mask(parse_days("So")), 1)
    assert calendar.dates(sunday_night & calendar.every_day) == [date(2026, 12, 28)]
    assert not sunday_night & calendar.mask(DAILY)


def test_train_that_ceases_never_meets_one_that_begins_later():
    old, new = parse_days("bis 01.06.2026"), parse_days("ab 01.09.2026")
    calendar = Calendar.covering([old, new])
    assert not any(calendar.shift(calendar.mask(new), n) & calendar.mask(old) for n in range(-7, 8))
    assert calendar.select("01.01.2030") & calendar.mask(new)
    assert not calendar.select("01.01.2030") & calendar.mask(old)


@pytest.mark.parametrize("validity", [(None, None), (FIRST, LAST), (FIRST, date.max)])
@pytest.mark.parametrize(
    "text", ["daily", "Mo-Fr", "24.12.2026", "Mo-Fr except 24.12.2026", "Sa+Su also 25.12.2026"]
)
def test_days_are_described_as_they_were_written(text, validity):
    calendar = Calendar.covering([parse_days(text), parse_days("31.12.2026")], *validity)
    assert calendar.describe(calendar.mask(parse_days(text))) == text


def test_day_outside_the_validity_cannot_be_selected():
    with pytest.raises(InputError, match=r"until 31\.01\.2027"):
        Calendar.covering([DAILY], FIRST, LAST).select("01.03.2027")


def test_distinct_days_of_a_week():
    calendar = Calendar.covering([])
    masks = [calendar.mask(parse_days(text)) for text in ("Mo-Fr", "Fr+Sa")]
    assert list(map(calendar.describe, calendar.distinct(masks))) == ["Mo-Th", "Fr", "Sa", "Su"]


def test_mistyped_year_is_refused():
    with pytest.raises(InputError, match="2026 to 2062"):
        Calendar.covering([parse_days("24.12.2026"), parse_days("24.12.2062")])


@given(any_days, st.integers(-2, 2))
def test_masks_agree_with_asking_day_by_day(days, shift):
    calendar = Calendar.covering([days, parse_days("24.12.2026")], FIRST, LAST)
    period = [FIRST + timedelta(days.offset + n) for n in range((LAST - FIRST).days + 1)]
    expected = [day + timedelta(shift) for day in period if days.runs_on(day)]
    assert calendar.dates(calendar.shift(calendar.mask(days), shift)) == expected


@given(st.sets(st.dates(FIRST, LAST)), st.integers(0, 127))
def test_wording_of_any_dates_reads_back_as_them(odd, weekdays):
    period = [FIRST + timedelta(n) for n in range((LAST - FIRST).days + 1)]
    running = {day for day in period if weekdays >> day.weekday() & 1} ^ odd
    days = parse_days(str(shortest_wording(running, FIRST, LAST)))
    assert {day for day in period if days.runs_on(day)} == running
