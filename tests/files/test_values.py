import pytest

from bahnhofsplan.core.errors import NOWHERE, InputError
from bahnhofsplan.formats.io.values import parse_clock, parse_date, parse_duration, parse_number


@pytest.mark.parametrize(
    ("seconds", "spellings"),
    [
        (57_780, ["16:03", "16.03", "16,03", "1603", "16:03 Uhr", "16h03", "4:03 PM", "16:03:00"]),
        (57_810, ["16:03:30", "16:03,5", "16:03.5", "16.03,5", "16.03.30", "16:03,50"]),
        (86_700, ["24:05", "00:05+1", "0:05 (+1)"]),
        (300, ["0:05", "00:05", "12:05 am"]),
    ],
)
def test_times_as_people_write_them(seconds, spellings):
    assert {parse_clock(text, NOWHERE) for text in spellings} == {seconds * 1000}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("16.3", "16:30, 16:03 or decimal hours"),
        ("16:63", "no time"),
        ("61:03", "no time"),
        ("16. Mrz", "is a date"),
        ("0,66875", "shown as a number"),
        ("16:03.30", "seconds or hundredths"),
        ("16", "not a time"),
        ("-0:05", "not a time"),
    ],
)
def test_unclear_times_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_clock(text, NOWHERE)


@pytest.mark.parametrize("text", ["1234,5", "1234.5", "1.234,5", "1,234.5", "1 234,5", "1'234.5"])
def test_decimal_commas_and_thousands(text):
    assert parse_number(text, NOWHERE) == 1234.5


@pytest.mark.parametrize("text", ["1,200", "1.200", "nan", "inf", "1e999", "1_0", "0x10", ""])
def test_unclear_or_endless_lengths_are_refused(text):
    with pytest.raises(InputError):
        parse_number(text, NOWHERE, grouped=True)


@pytest.mark.parametrize("text", ["90", "90 s", "1,5 min", "1 min 30 s", "0:01:30", "90 Sek."])
def test_durations(text):
    assert parse_duration(text, NOWHERE) == 90_000


@pytest.mark.parametrize(
    "text",
    [
        "24.12.2026",
        "24.12.26",
        "2026-12-24",
        "24/12/2026",
        "12/24/2026",
        "24. Dez. 2026",
        "20261224",
    ],
)
def test_dates(text):
    assert parse_date(text, NOWHERE).isoformat() == "2026-12-24"
