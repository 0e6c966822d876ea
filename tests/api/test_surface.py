"""What a newcomer meets: exported types, docstrings, short reprs and plain reports."""

import dataclasses
import enum
import inspect
import re
import shutil
import subprocess
import sys
from collections.abc import Mapping
from functools import cache, cached_property
from pathlib import Path
from typing import get_args, get_type_hints

import pytest
import yaml

import bahnhofsplan as bp
from bahnhofsplan.core.bundled import EXAMPLES
from tests.api.calls import sound_calls
from tests.api.examples import CLASH, RELEASED, SMALL

ROOT = Path(__file__).resolve().parents[2]
EXPORTS = {name: getattr(bp, name) for name in bp.__all__}
FUNCTIONS = [name for name, thing in EXPORTS.items() if inspect.isfunction(thing)]
CLASSES = [name for name, thing in EXPORTS.items() if inspect.isclass(thing)]
OPTIONS = ("DelayOptions", "Limits", "PrintOptions", "WindowQuery")
LONGEST_REPR = 200


@cache
def documented():
    """The attributes of each class, as the manual's last table has them."""
    table = (ROOT / "docs" / "api.md").read_text(encoding="utf-8").partition("## Objects")[2]
    rows = re.findall(r"^\| `(\w+)` \|([^|]*)\|", table, re.MULTILINE)
    return {name: re.findall(r"`(\w+)", attributes) for name, attributes in rows}


def function_behind(member):
    if isinstance(member, cached_property):
        return member.func
    if isinstance(member, classmethod | staticmethod):
        return member.__func__
    function = member.fget if isinstance(member, property) else member
    return function if inspect.isfunction(function) else None


def our_classes_in(hints):
    classes = set()
    for hint in hints:
        if isinstance(hint, list) or get_args(hint):
            classes |= our_classes_in(hint if isinstance(hint, list) else get_args(hint))
        elif inspect.isclass(hint) and hint.__module__.startswith("bahnhofsplan"):
            classes.add(hint)
    return classes


def assert_exported(hints):
    assert our_classes_in(hints) - set(EXPORTS.values()) == set()


@pytest.mark.parametrize("name", [*FUNCTIONS, *OPTIONS])
def test_the_types_of_a_signature_are_exported(name):
    thing = EXPORTS[name]
    assert_exported(get_type_hints(thing.__init__ if name in OPTIONS else thing).values())


@pytest.mark.parametrize("name", sorted(set(CLASSES) - set(OPTIONS)))
def test_the_documented_attributes_exist_and_their_types_are_exported(name):
    kind = EXPORTS[name]
    fields = get_type_hints(kind)
    for attribute in documented()[name]:
        if attribute in fields:
            assert_exported([fields[attribute]])
        elif function := function_behind(inspect.getattr_static(kind, attribute, None)):
            assert_exported(get_type_hints(function).values())
        else:
            # One that `__init__` sets is met on a real object, in the test of the reprs.
            assert hasattr(kind, attribute) or not dataclasses.is_dataclass(kind)


@pytest.mark.parametrize("name", ["Imported", "Printed", "RunResult", "Solution", "StudyResult"])
def test_every_field_of_a_result_is_documented(name):
    assert {field.name for field in dataclasses.fields(EXPORTS[name])} <= set(documented()[name])


@pytest.mark.parametrize("name", EXPORTS)
def test_it_has_a_docstring_and_so_have_its_methods(name):
    thing = EXPORTS[name]
    # A dataclass or named tuple without one is given its signature instead.
    assert thing.__doc__ and not thing.__doc__.startswith(f"{name}(")
    members = vars(thing) if inspect.isclass(thing) else {}
    methods = {key: function_behind(member) for key, member in members.items() if key[0] != "_"}
    assert [key for key, method in methods.items() if method and not method.__doc__] == []


def test_the_version_is_the_commands(cli):
    assert re.fullmatch(r"\d+\.\d+\.\d+\S*", bp.__version__)
    assert cli("--version").out == f"bahnhofsplan {bp.__version__}\n"


def test_importing_the_package_imports_nothing_of_it():
    code = "import sys, bahnhofsplan; print(*[m for m in sys.modules if 'bahnhofsplan' in m])"
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert result.stdout == "bahnhofsplan\n"


def test_the_package_lists_its_names_and_refuses_others():
    assert {*bp.__all__, "__version__"} <= set(dir(bp))
    assert not hasattr(bp, "load_plans")


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    """What each function returns, and what the largest examples give."""
    folder = tmp_path_factory.mktemp("results")
    calls = {name: call for name, call in sound_calls().items() if name != "add_to_timetable"}
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        results = [getattr(bp, name)(**call) for name, call in calls.items()]
    terminus, rosenau = (
        bp.load_plan(EXAMPLES / "terminus"),
        bp.load_plan(EXAMPLES / "rosenau/today"),
    )
    talheim = bp.load_plan(EXAMPLES / "talheim")
    worked = RELEASED / "worked"
    few_days = bp.DelayOptions(runs=10)
    crowded = bp.WindowQuery(process="Bedienung", start="07:00", end="07:00")
    pinned = [row | {"pinned": True} for row in CLASH]
    steps = []
    answers = [
        bp.find_windows(talheim, query)
        for query in (crowded, dataclasses.replace(crowded, end=None))
    ]
    results += [terminus, rosenau, talheim, *answers, *map(bp.window_report, answers), crowded]
    results += [bp.solve(rosenau, seconds=10, progress=steps.append), steps, few_days]
    results += [
        bp.solve(bp.make_plan(SMALL, pinned)),
        bp.PrintOptions(),
        bp.shunting_lists(talheim),
    ]
    results += [bp.check_report(terminus), bp.check_report(rosenau), bp.routes_report(terminus)]
    results += [bp.study_capacity(terminus, "07:00", "08:00", mix=["usual"])]
    results += [bp.study_delays(rosenau, "07:00", "08:00", options=few_days)]
    results += [bp.study_times(shutil.copy(EXAMPLES / "runs" / "stopwatch.csv", folder))]
    results += [
        bp.load_station(worked / "faulty", strict=False),
        bp.routes_report(worked / "faulty"),
    ]
    results += [bp.load_plan(RELEASED / "format1/table", worked / "timetables/unplaced.csv")]
    results += [bp.check_report(bp.load_plan(worked / "closed"))]
    with pytest.raises(bp.InputError) as raised:
        bp.make_plan(SMALL, [{"name": "RE 1", "tiem": "x"}] * 50)
    return [*results, raised.value]


def reachable(results):
    """All objects of ours that a documented attribute or a field of an exported class leads to."""
    seen, waiting = {}, list(results)
    while waiting:
        thing = waiting.pop()
        if id(thing) in seen:
            continue
        seen[id(thing)] = thing
        if type(thing) in (list, tuple) or isinstance(thing, Mapping):
            waiting += thing.values() if isinstance(thing, Mapping) else thing
        for name in CLASSES:
            if isinstance(thing, EXPORTS[name]) and not isinstance(thing, enum.Enum):
                waiting += attributes_of(thing, documented().get(name, []))
    return [thing for thing in seen.values() if type(thing).__module__.startswith("bahnhofsplan")]


def attributes_of(thing, names):
    fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
    values = [getattr(thing, field.name) for field in fields if field.name[0] != "_"]
    for name in set(names) - {"write"}:
        value = getattr(thing, name)
        value = value() if inspect.ismethod(value) else value
        values.append(list(value) if inspect.isgenerator(value) else value)
    return values


def test_everything_that_a_user_gets_hold_of_has_a_short_repr(results):
    things = reachable(results)
    unmet = [name for name in CLASSES if not any(isinstance(it, EXPORTS[name]) for it in things)]
    assert unmet == []
    too_long = {type(it).__name__ for it in things if len(repr(it)) > LONGEST_REPR}
    says_nothing = {type(it).__name__ for it in things if " object at 0x" in repr(it)}
    assert (too_long, says_nothing & set(CLASSES)) == (set(), set())


def assert_plain(value):
    assert type(value) in (dict, list, str, int, float, bool, type(None))
    if isinstance(value, dict):
        assert all(type(key) is str for key in value)
        value = list(value.values())
    if isinstance(value, list):
        for item in value:
            assert_plain(item)


def test_reports_hold_built_in_types_only(results):
    reports = [result for result in results if isinstance(result, dict)]
    reports += [result.data for result in results if isinstance(result, bp.Study)]
    reports += [result.time_elements for result in results if isinstance(result, bp.StudyResult)]
    assert len(reports) > 20
    for report in reports:
        assert_plain(report)
        assert yaml.safe_dump(report)
