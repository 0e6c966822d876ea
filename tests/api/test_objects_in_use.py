"""Plans as bases and between processes, limits, and numbers as names."""

import pickle
from datetime import timedelta

import pytest

import bahnhofsplan as bp
from bahnhofsplan.core.bundled import EXAMPLES
from tests.api.examples import CLASH, RELEASED, SMALL, made_plan

MEASURED = RELEASED / "format1" / "measured"
# 1a holds switch 1 from -180 s to 20 s and 2a from -80 s to 70 s, so a minute apart they collide.
ROWS = [
    {"name": "A", "process": "1a", "time": "06:00"},
    {"name": "B", "process": "2a", "time": "06:01"},
]


@pytest.fixture(scope="module")
def yard():
    return bp.load_plan(EXAMPLES / "talheim")


def variant_of(base):
    return bp.make_station({"base": base, "variant": "v"})


@pytest.mark.parametrize("timetable", [ROWS, RELEASED / "worked" / "timetables" / "clash.csv"])
def test_a_variant_of_a_plan_inherits_that_plans_timetable(timetable):
    base = bp.load_plan(MEASURED, timetable)
    for station in (variant_of(base), variant_of(variant_of(base)), variant_of({"base": base})):
        plan = bp.load_plan(station)
        assert plan.timetable == base.timetable
        assert (plan.placed, len(plan.conflicts)) == (2, 1)


def test_a_variant_of_a_plan_without_rows_has_none():
    station = variant_of(bp.make_plan(MEASURED, []))
    assert bp.load_plan(station).placed == 0
    with pytest.raises(bp.InputError, match="has no timetable"):
        bp.load_plan(station, need_timetable=True)


def test_make_plan_never_falls_back_on_the_folders_rows():
    assert bp.make_plan(MEASURED, []).placed == bp.make_plan(MEASURED, None).placed == 0
    with pytest.raises(bp.InputError, match=r"^rows: "):
        bp.make_plan(MEASURED, "")


@pytest.mark.parametrize(
    ("buffer", "shown"), [(30, "30 ms"), (1500, "1500 ms"), (30_000, "30 s"), ("5 min", "5 min")]
)
def test_limits_show_their_true_values(buffer, shown):
    assert repr(bp.Limits(buffer=buffer)) == f"<Limits: up to 30 min later, buffer {shown}>"


@pytest.mark.parametrize("kind", [bp.Limits, bp.SolverLimits])
@pytest.mark.parametrize("buffer", ["30 s", timedelta(seconds=30), 30_000.0])
def test_a_solution_has_limits(kind, buffer):
    solution = bp.solve(bp.make_plan(SMALL, CLASH), kind(buffer=buffer))
    # The overlap of 40 s, and the buffer
    assert (solution.total_shift, solution.limits) == (70_000, bp.Limits(buffer=30_000))


@pytest.mark.parametrize(
    ("others", "key"),
    [
        ({"destination": "Schuppen"}, "origin"),
        ({"train": "freight", "origin": "West", "destination": "Ost"}, "track"),
    ],
)
def test_a_whole_number_is_a_name_in_a_query(yard, others, key):
    def report(track):
        query = bp.WindowQuery(**others, **{key: track}, start="07:00", end="07:30")
        return bp.window_report(bp.find_windows(yard, query))

    assert report(2) == report(2.0) == report("2")


def test_a_whole_number_is_a_name_in_an_argument_or_a_list():
    plan = bp.make_plan(SMALL, [CLASH[0] | {"name": 0}, CLASH[1] | {"name": 7}])
    assert [process.id for process in bp.find_processes(plan, 0)] == ["in"]
    assert bp.row_windows(plan, 7)["name"] == "7"
    assert [train["name"] for train in bp.study_stairway(plan, [0, 7]).data["trains"]] == ["0", "7"]


def pickled(thing):
    return pickle.loads(pickle.dumps(thing))


@pytest.mark.parametrize("load", [bp.load_plan, made_plan])
@pytest.mark.parametrize("name", ["talheim", "rosenau/relay"])
def test_a_plan_and_its_station_can_be_pickled(load, name):
    plan = load(EXAMPLES / name)
    report = bp.check_report(plan)
    assert bp.check_report(pickled(plan)) == report
    assert bp.check_report(bp.load_plan(pickled(plan.station), plan.timetable)) == report


def test_results_can_be_pickled(yard):
    lists = bp.shunting_lists(yard)
    assert bp.shunting_report(yard, pickled(lists)) == bp.shunting_report(yard, lists)
    assert bp.shunting_report(yard, bp.shunting_lists(pickled(yard))) == bp.shunting_report(
        yard, lists
    )
    solution = bp.solve(bp.make_plan(SMALL, CLASH), bp.Limits(buffer="30 s"))
    assert bp.solution_report(pickled(solution)) == bp.solution_report(solution)
    assert pickled(solution).limits == solution.limits
