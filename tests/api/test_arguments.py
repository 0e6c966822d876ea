"""Durations, times and days as text, as numbers and as the types of `datetime`."""

from datetime import UTC, date, datetime, time, timedelta
from fractions import Fraction
from math import inf, nan

import pytest

from bahnhofsplan import InputError
from bahnhofsplan.api.arguments import day_text, read_duration, read_ends, read_time

HOUR = 3_600_000


@pytest.mark.parametrize(
    "value", ["90", "90 s", "1,5 min", "0:01:30", 90, 90.0, Fraction(90), timedelta(minutes=1.5)]
)
def test_a_duration_in_every_form(value):
    assert read_duration(value, "--buffer") == 90_000


def test_a_number_is_seconds_even_where_text_needs_its_unit():
    assert read_duration(5, "--wait", needs_unit=True) == 5000
    with pytest.raises(InputError, match="could be seconds or minutes"):
        read_duration("5", "--wait", needs_unit=True)


@pytest.mark.parametrize(
    "value", [True, None, -1, nan, inf, 10**400, timedelta(seconds=-1), time(0, 5), [30], b"30"]
)
def test_what_is_no_duration(value):
    with pytest.raises(InputError) as raised:
        read_duration(value, "--buffer")
    (problem,) = raised.value.problems
    assert problem.place.file == "--buffer" and problem.cause and problem.remedy


@pytest.mark.parametrize("value", ["16:03:30", time(16, 3, 30), timedelta(hours=16, seconds=210)])
def test_a_time_in_every_form(value):
    # 16 x 3600 + 3 x 60 + 30 = 57,810 s
    assert read_time(value, "--from") == 57_810_000


@pytest.mark.parametrize(
    "value",
    [16, 16.5, True, timedelta(hours=-1), timedelta(hours=48), time(16, tzinfo=UTC), date.max],
)
def test_what_is_no_time(value):
    with pytest.raises(InputError, match=r"^--from: .+; .+"):
        read_time(value, "--from")


def test_midnight_counts_as_given_and_an_earlier_end_is_tomorrow():
    assert read_ends(timedelta(), None) == (0, None)
    assert read_ends(time(22), "02:00") == (22 * HOUR, 26 * HOUR)


def test_a_date_is_a_day():
    assert day_text(date(2026, 3, 4)) == day_text(datetime(2026, 3, 4, 12)) == "04.03.2026"
