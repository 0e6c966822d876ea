"""Arguments that are not of the annotated type, but worked when released. They go on working.

Each test compares such a call with the plain one that it stands for.
"""

from math import inf

import numpy as np
import pytest

import bahnhofsplan as bp
from tests.released.samples import CLASH, FAULTY, FORMAT1, MEASURED, TALHEIM

LINE = FORMAT1 / "runs" / "altdorf-neustadt.yaml"
EMPTY = [None, "", False, 0, 0.0, (), [], {}]
TRUE = [1, 2, 1.0, "yes", "no", np.True_, [0]]
MOVE = {"origin": "2", "destination": "Schuppen", "start": "07:00", "end": "07:20"}


@pytest.fixture(scope="module")
def clash():
    return bp.load_plan(MEASURED, CLASH)


@pytest.fixture(scope="module")
def yard():
    return bp.load_plan(TALHEIM)


def windows(plan, **options):
    return bp.window_report(bp.find_windows(plan, bp.WindowQuery(**MOVE | options)))


def delays(plan, **options):
    return bp.study_delays(plan, options=bp.DelayOptions(runs=10, **options)).data


def solved(plan, *limits, **options):
    return bp.solution_report(bp.solve(plan, *limits, **options))


def running_time(**options):
    return bp.compute_run("regional", LINE, **options).journey.scheduled_time


def overtaking(**options):
    return bp.study_overtaking("freight", "regional", LINE, **options).data


@pytest.mark.parametrize("two", [2.0, np.float64(2), np.int64(2)], ids=repr)
def test_a_whole_number_of_any_type_is_a_count(yard, two):
    assert windows(yard, wagons=two) == windows(yard, wagons=2)
    assert overtaking(bundle=two) == overtaking(bundle=2)
    assert bp.feed_ramp_report(wagons=two) == bp.feed_ramp_report(wagons=2)


def test_true_and_false_are_numbers(yard):
    assert running_time(supplement=False) == running_time(supplement=0) < running_time()
    assert windows(yard, wagons=True) == windows(yard, wagons=1)


@pytest.mark.parametrize("flag", EMPTY + TRUE, ids=repr)
def test_a_flag_goes_by_truth(clash, flag):
    assert running_time(stop=flag) == running_time(stop=bool(flag))
    assert delays(clash, spread=flag) == delays(clash, spread=bool(flag))
    limits = bp.Limits(keep_tracks=flag)
    assert solved(clash, limits) == solved(clash, bp.Limits(keep_tracks=bool(flag)))
    if flag:
        with pytest.raises(bp.InputError):
            bp.load_station(FAULTY, strict=flag)
    else:
        assert bp.load_station(FAULTY, strict=flag).differences


@pytest.mark.parametrize("empty", EMPTY, ids=repr)
def test_an_empty_value_leaves_an_option_out(clash, yard, empty, tmp_path):
    assert solved(clash, empty, progress=empty) == solved(clash)
    assert bp.check_report(clash, empty) == bp.check_report(clash)
    capacity = bp.study_capacity(clash, empty, empty, day=empty, buffer=empty)
    assert capacity.data == bp.study_capacity(clash).data
    left_out = dict.fromkeys(("process", "via", "train", "track", "stop", "passes", "day"), empty)
    assert windows(yard, **left_out) == windows(yard)
    assert bp.shunting_lists(yard, "Bedienung", at=empty, row=empty)[0].time is None
    assert overtaking(entry_signal=empty, clearing_point=empty) == overtaking()
    options = bp.PrintOptions(sheets=["plan"], start=empty, end=empty, district=empty)
    assert bp.write_plan(clash, tmp_path / "plan.svg", options, candidate=empty).conflicts == 1


@pytest.mark.parametrize("empty", EMPTY, ids=repr)
def test_an_empty_timetable_argument_means_the_folders_own(empty):
    # The folder's timetable has three rows.
    assert bp.load_plan(MEASURED, empty, need_timetable=True).placed == 3
    options = bp.DelayOptions(runs=10)
    compared = bp.compare_variants([MEASURED, MEASURED], empty, options=options)
    assert compared.data == bp.compare_variants([MEASURED, MEASURED], options=options).data


def test_an_empty_name_is_no_hump(yard):
    assert bp.hump_report(yard, "")["humps"] == []


@pytest.mark.parametrize("endless", [inf, 1e10, 10**30])
def test_a_limit_may_be_endless(clash, endless):
    assert solved(clash, bp.Limits(max_later=endless), seconds=endless) == solved(clash)


def test_a_dict_is_the_list_of_its_keys(clash):
    assert bp.study_capacity(clash, mix={"9a": 2}).data == bp.study_capacity(clash, mix=["9a"]).data


def test_options_keep_what_they_were_given(clash):
    assert bp.WindowQuery(origin=2).origin == 2
    assert bp.Limits(max_later=600_000.5).max_later == 600_000.5
    assert bp.solve(clash, bp.Limits(buffer=30_000)).limits == bp.Limits(buffer=30_000)
