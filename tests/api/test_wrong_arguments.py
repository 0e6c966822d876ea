"""Whatever a caller passes, the answer is a result or an InputError."""

import inspect
from contextlib import suppress
from datetime import date, time, timedelta
from math import inf, nan

import pytest

import bahnhofsplan as bp
from tests.api.calls import sound_calls
from tests.api.examples import CLASH, SMALL

FUNCTIONS = [name for name in bp.__all__ if inspect.isfunction(getattr(bp, name))]
ODD_VALUES = (
    *(object(), None, True, -1, 0, 2.5, nan, inf, 10**400, "", "?", "a\0", "x" * 300, b"x"),
    *([], [None], ["?"], [2.5], {"?": 1}, [{"?": 1}], date.min, time(6), timedelta(seconds=-1)),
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
        (bp.DelayOptions, {"runs": 10}, lambda plan, it: bp.study_delays(plan, options=it)),
        (bp.PrintOptions, {"sheets": ["plan"]}, lambda plan, it: bp.write_plan(plan, "a.svg", it)),
    ],
)
def test_a_class_of_options(options, sound, use):
    plan = bp.make_plan(SMALL, CLASH)
    names = inspect.signature(options).parameters
    assert escapes(lambda **given: use(plan, options(**given)), sound, names) == []


def test_the_methods_of_a_study():
    study = bp.study_headways(bp.make_plan(SMALL))
    assert escapes(study.write, {"output": "a.svg"}, ["output", "language", "paper"]) == []
    assert escapes(study.sheets, {}, ["language", "paper"]) == []
    assert escapes(study.sections, {}, ["language"]) == []


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: bp.check_report("behr"), "plan: the str 'behr' cannot be used here; give a Plan"),
        (lambda: bp.write_schemas(".", 7), "names: the int 7 cannot be used here; give text"),
        (
            lambda: bp.Limits(buffer=True),
            "buffer: the bool True cannot be used here; give text, a number or a timedelta",
        ),
        (
            lambda: bp.PrintOptions(sheets=[1]),
            "sheets: the list [1] cannot be used here; give a list in which each is text",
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
