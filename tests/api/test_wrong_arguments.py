"""Whatever a caller passes, the answer is a result or an InputError."""

import inspect
import shutil
from contextlib import suppress
from dataclasses import replace
from datetime import date, time, timedelta
from fractions import Fraction
from math import inf, nan
from pathlib import Path

import numpy as np
import pytest

import bahnhofsplan as bp
from tests.api.calls import sound_calls
from tests.api.examples import CLASH, RELEASED, SMALL

FUNCTIONS = [name for name in bp.__all__ if inspect.isfunction(getattr(bp, name))]
ODD_VALUES = (
    *(object(), None, True, -1, 0, 2.5, nan, inf, 10**400, "", "?", "a\0", "x" * 300, b"x"),
    *([], [None], ["?"], [2.5], {"?": 1}, [{"?": 1}], date.min, time(6), timedelta(seconds=-1)),
    *(np.timedelta64(30, "s"), np.array([1, 2]), Fraction(1, 2), "Mo", "07:20"),
)


def escapes(call, sound, names):
    """The calls that end in another error."""
    escaped = []
    for name in names:
        for value in ODD_VALUES:
            try:
                with suppress(bp.InputError):
                    call(**sound | {name: value})
            except Exception as error:
                escaped.append(f"{name}={value!r:.30}: {error!r:.100}")
    return escaped


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function(name):
    function = getattr(bp, name)
    parameters = inspect.signature(function).parameters.values()
    names = [each.name for each in parameters if each.kind is not each.VAR_POSITIONAL]
    assert escapes(function, sound_calls()[name], names) == []


@pytest.mark.parametrize(
    ("options", "sound", "use"),
    [
        (bp.WindowQuery, {"process": "out"}, bp.find_windows),
        (bp.Limits, {}, bp.solve),
        (bp.SolverLimits, {}, bp.solve),
        (bp.DelayOptions, {"runs": 10}, lambda plan, it: bp.study_delays(plan, options=it)),
        (bp.PrintOptions, {"sheets": ["plan"]}, lambda plan, it: bp.write_plan(plan, "a.svg", it)),
    ],
)
def test_a_class_of_options(options, sound, use):
    plan = bp.make_plan(SMALL, CLASH)
    names = inspect.signature(options).parameters
    assert escapes(lambda **given: use(plan, options(**given)), sound, names) == []


@pytest.mark.parametrize("use", ["make_plan", "draw_candidate", "add_to_timetable"])
@pytest.mark.parametrize("kind", ["movement", "train"])
def test_the_fields_of_an_entry(use, kind, tmp_path):
    folder = shutil.copytree(RELEASED / "format1" / "table", tmp_path / "station")
    plan = bp.load_plan(folder)
    rows = [row for row in plan.timetable.entries if row.is_train == (kind == "train")]
    row = replace(rows[0], name="New", becomes=(), meets=()).shifted(10 * 3_600_000)
    timetable = Path(plan.timetable.file)
    as_it_was = timetable.read_bytes()

    def call(**changes):
        changed = replace(row, **changes)
        if use == "make_plan":
            bp.make_plan(plan, [changed])
        elif use == "draw_candidate":
            bp.draw_candidate(plan, changed, "a.svg")
        else:
            timetable.write_bytes(as_it_was)
            bp.add_to_timetable(plan, changed)

    call()
    assert escapes(call, {}, ["time", "arrival", "days", "track", "waits", "becomes"]) == []


def test_an_entry_that_departs_before_it_arrives_is_a_value_error_too():
    with pytest.raises(ValueError, match="RB 1 departs before it arrives") as raised:
        bp.Entry("RB 1", arrival=2000, departure=1000)
    assert isinstance(raised.value, bp.InputError)


def test_a_wrong_field_of_an_entry_is_named_with_its_row():
    entry = bp.Entry("Out", process="out", time=0, days="Mo")
    with pytest.raises(bp.InputError, match=r"^row 2, days: the str 'Mo' cannot be used here"):
        bp.make_plan(SMALL, [CLASH[0], entry])


def test_numpys_timedelta_is_not_taken_for_a_number():
    half_a_minute = np.timedelta64(30_000_000_000, "ns")
    with pytest.raises(bp.InputError, match="row 1, max_later: a value of type timedelta64"):
        bp.make_plan(SMALL, [CLASH[0] | {"max_later": half_a_minute}])
    with pytest.raises(bp.InputError, match="buffer: the timedelta64"):
        bp.solve(bp.make_plan(SMALL, CLASH), bp.Limits(buffer=half_a_minute))


def test_a_callers_own_exception_is_left_alone():
    def progress(days):
        raise TypeError("the caller's")

    options = bp.DelayOptions(runs=10.0, spread=None)
    with pytest.raises(TypeError, match="the caller's"):
        bp.study_delays(bp.make_plan(SMALL, CLASH), options=options, progress=progress)


def test_the_methods_of_a_study():
    study = bp.study_headways(bp.make_plan(SMALL))
    assert escapes(study.write, {"output": "a.svg"}, ["output", "language", "paper"]) == []
    assert escapes(study.sheets, {}, ["language", "paper"]) == []
    assert escapes(study.sections, {}, ["language"]) == []


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: bp.check_report("behr"), "plan: the str 'behr' cannot be used here; give a Plan"),
        (lambda: bp.write_schemas(".", [7]), "names: the list [7] cannot be used here; give text"),
        (
            lambda: bp.solve(bp.make_plan(SMALL, CLASH), "30 s"),
            "limits: the str '30 s' cannot be used here; give a Limits",
        ),
        (
            lambda: bp.solve(bp.make_plan(SMALL, CLASH), bp.Limits(buffer=[30])),
            "buffer: the list [30] cannot be used here; give a whole number",
        ),
        (
            lambda: bp.write_plan(bp.make_plan(SMALL), "a.svg", bp.PrintOptions(sheets=[1.5])),
            "sheets: the list [1.5] cannot be used here; give a list in which each is text",
        ),
    ],
)
def test_the_message_names_the_argument_and_what_it_takes(call, message):
    with pytest.raises(bp.InputError) as raised:
        call()
    assert str(raised.value) == message


def test_a_missing_argument_is_pythons_own_fault():
    with pytest.raises(TypeError, match=r"check_report\(\) missing"):
        bp.check_report()


def test_any_iterable_does_for_a_list():
    plan = bp.make_plan(SMALL, CLASH)
    expected = bp.study_headways(plan, processes=["in"]).data
    for processes in ("in", {"in"}, iter(["in"]), {"in": 1}.keys()):
        assert bp.study_headways(plan, processes=processes).data == expected
