"""Stations made in code, Python's own types as arguments, and the names exported with them."""

import dataclasses
import inspect
from datetime import date, time, timedelta
from pathlib import Path

import pytest

import bahnhofsplan as bp
from tests.released.interface import python_lines

FROZEN = Path(__file__).with_name("interface_in_code.txt").read_text(encoding="utf-8").splitlines()
STATION = {
    "name": "Klein",
    "processes": [
        {"id": "in", "kind": "arrival", "blocks": {"switch 1": [0, 100]}},
        {"id": "out", "kind": "departure", "blocks": {"switch 1": [0, 50]}},
    ],
}
IN = {"name": "In", "process": "in", "time": time(6)}
OUT = {"Name": "Out", "Vorgang": "out", "Zeit": "06:01"}


def test_the_names_and_arguments_are_there():
    frozen = {line for line in FROZEN if line.startswith("python ")}
    assert frozen
    assert sorted(frozen - set(python_lines())) == []


def test_the_attributes_are_there():
    for line in FROZEN:
        if line.startswith("attribute "):
            name, attribute = line.removeprefix("attribute ").split(".")
            kind = getattr(bp, name)
            if dataclasses.is_dataclass(kind):
                known = [field.name for field in dataclasses.fields(kind)]
            else:
                known = inspect.signature(kind.__init__).parameters
            assert hasattr(kind, attribute) or attribute in known, line


def test_the_version():
    assert int(bp.__version__.split(".")[0]) >= 1


def test_a_plan_without_a_file():
    plan = bp.make_plan(bp.make_station(STATION), [IN, OUT])
    # In holds the switch until 06:01:40, and Out takes it at 06:01:00.
    (conflict,) = bp.conflicts_on(plan, date(2026, 12, 24))
    assert (conflict.a.name, conflict.b.name, conflict.overlap) == ("In", "Out", 40_000)
    assert bp.load_plan(plan.station, plan.timetable).placed == 2


@pytest.mark.parametrize("buffer", [30, 30.0, "30 s", timedelta(seconds=30)])
def test_a_number_is_seconds(buffer):
    query = bp.WindowQuery(process="out", start=time(6), end=timedelta(hours=7), buffer=buffer)
    report = bp.window_report(bp.find_windows(bp.make_plan(STATION, [IN]), query))
    # 06:01:40 and 30 s
    assert report["windows"][0]["earliest"] == "06:02:10"


@pytest.mark.parametrize("buffer", [30_000, "30 s", "30", timedelta(seconds=30)])
def test_in_limits_a_number_is_milliseconds(buffer):
    assert bp.Limits(buffer=buffer).buffer == 30_000


def test_a_number_in_a_row_is_seconds_but_for_an_interval():
    plan = bp.make_plan(STATION, [IN | {"max_later": 30, "every": 30, "count": 2}])
    first, second = plan.timetable.entries
    assert (first.max_later, second.time - first.time) == (30_000, 1_800_000)


def test_a_fault_names_its_row_or_its_keys():
    with pytest.raises(bp.InputError) as raised:
        bp.make_plan(STATION, [IN, OUT | {"Zeit": "soon"}])
    place = raised.value.problems[0].place
    assert (place.line, place.cell) == (2, "Zeit")
    with pytest.raises(bp.InputError) as raised:
        bp.make_station(STATION | {"processes": [{"id": "in", "speed": "fast"}]})
    assert raised.value.problems[0].place.cell == "processes[0].speed"
