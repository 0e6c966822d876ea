"""What the solver may and may not do. JUNCTION: `long` holds a switch 100 s, `short` 30 s."""

from itertools import product

import pytest

from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.api.solving import Limits, solve
from bahnhofsplan.core.clock import HOUR, MINUTE, SECOND
from bahnhofsplan.plan.occupancy import Occupancy
from tests.solver.stations import JUNCTION, NEUSTADT

TRAINS = "train,from,arrival,track,departure,to"


@pytest.fixture
def solved(station_folder):
    def run(station, *rows, **limits):
        plan = load_plan(station_folder(station, "\n".join(rows)))
        solution = solve(plan, Limits(**limits))
        assert solution.after is None or not solution.after.conflicts
        return solution

    return run


def shifts(solution):
    return {change.before.name: change.shift // SECOND for change in solution.changes}


def rows(solution):
    return {entry.name: entry for entry in solution.after.timetable.entries}


def culprits(solution):
    return {culprit.name for culprit in solution.culprits}


def test_a_timetable_with_no_conflict_is_left_as_it_is(solved):
    solution = solved(JUNCTION, "name,process,time", "A,long,10:00", "B,short,10:01:40")
    assert (solution.status, solution.changes, solution.total_shift) == ("optimal", (), 0)


def test_an_empty_timetable_is_solved(solved):
    assert solved(JUNCTION, "name,process,time").status == "optimal"


def test_the_long_movement_gives_way_where_that_is_less(solved):
    # B would wait 100 - 10 = 90 s for A; A waits 10 + 30 = 40 s for B.
    solution = solved(JUNCTION, "name,process,time", "A,long,10:00", "B,short,10:00:10")
    assert shifts(solution) == {"A": 40}
    assert solution.changes[0].words.english == "runs 40 s later, at 10:00:40 instead of 10:00"


@pytest.mark.parametrize(
    ("column", "value"), [("priority", "2.5"), ("pinned", "time"), ("max_later", "39 s")]
)
def test_a_weighty_pinned_or_limited_movement_keeps_its_time(solved, column, value):
    # 2.5 x 40 s is more than 90 s.
    timetable = (f"name,process,time,{column}", f"A,long,10:00,{value}", "B,short,10:00:10,")
    assert shifts(solved(JUNCTION, *timetable)) == {"B": 90}


def test_running_earlier_is_used_only_when_allowed(solved):
    # B ends at 10:00 if it begins 40 s earlier; waiting would take 90 s.
    timetable = ("name,process,time,pinned", "A,long,10:00,time", "B,short,10:00:10,")
    solution = solved(JUNCTION, *timetable, max_earlier=MINUTE)
    assert rows(solution)["B"].time == 10 * HOUR - 30 * SECOND


def test_a_rows_own_window_goes_before_the_general_limit_and_stays_on_the_clock(solved):
    timetable = ("name,process,time,max_later", "A,long,10:00,", "B,short,10:00:10,5 min")
    solution = solved(JUNCTION, *timetable, max_later=0)
    assert shifts(solution) == {"B": 90}
    assert rows(solution)["B"].max_later == 210 * SECOND


def test_a_required_buffer_parts_movements_that_only_touch(solved):
    timetable = ("name,process,time", "A,long,10:00", "B,short,10:01:40", "C,apart,10:01:40")
    assert shifts(solved(JUNCTION, *timetable, buffer=20 * SECOND)) == {"B": 20}


def test_the_smallest_buffer_is_made_as_large_as_it_can_be(solved):
    # C can go 60 s later: 120 + 60 - 2 x 30 s leaves 120 s for two gaps.
    timetable = ("name,process,time", "A,short,10:00", "B,short,10:00:40", "C,short,10:02")
    solution = solved(JUNCTION, *timetable, max_later=MINUTE, widest_buffer=True)
    assert (solution.status, solution.buffer) == ("optimal", MINUTE)
    assert shifts(solution) == {"B": 50, "C": 60}


@pytest.mark.parametrize(("days", "expected"), [("Tu", {"B": 30}), ("Mo", {})])
def test_monday_night_meets_tuesday_morning(solved, days, expected):
    timetable = ("name,process,time,days", "A,long,23:59,Mo", f"B,short,00:00:10,{days}")
    assert shifts(solved(JUNCTION, *timetable)) == expected


def test_a_movement_that_is_pushed_past_midnight_runs_on_the_next_day(solved):
    timetable = ("name,process,time,days,pinned", "A,long,23:59,Mo,time", "B,short,23:59:30,Mo,")
    solution = solved(JUNCTION, *timetable, "C,short,00:00:50,Tu,time")
    # Behind A it would meet C, which ends at 00:01:20.
    assert shifts(solution) == {"B": 110}


def test_two_pinned_movements_are_named_and_the_bystanders_are_not(solved):
    timetable = ("name,process,time,pinned", "A,long,10:00,time", "B,short,10:01,time")
    solution = solved(JUNCTION, *timetable, "C,short,10:00:20,", "D,apart,10:00,time")
    assert (solution.status, solution.after, culprits(solution)) == ("infeasible", None, {"A", "B"})


def closed(track):
    return NEUSTADT + f'closures:\n  - {{track: {track}, from: "09:00", to: "12:00"}}\n'


def test_a_train_takes_another_platform_during_a_closure(solved):
    solution = solved(closed(1), TRAINS, "RB 1,East,10:00,1,10:01,West")
    assert (solution.total_shift, len(solution.changes)) == (0, 1)
    assert rows(solution)["RB 1"].track in ("2", "3")


def test_a_long_train_is_sent_to_no_short_platform_and_no_goods_loop(solved):
    station = closed(1) + '  - {track: 2, from: "09:00", to: "12:00"}\n'
    timetable = (f"{TRAINS},length", "IC 1,West,10:00,2,10:01,East,400")
    solution = solved(station, *timetable)
    assert culprits(solution) == {"IC 1", "closure of track 1", "closure of track 2"}
    short = solved(station, timetable[0], timetable[1].replace("400", "200"))
    assert rows(short)["IC 1"].track == "3"


@pytest.mark.parametrize(("pin", "keep"), [("track", False), ("", True)])
def test_a_pinned_track_stays_as_it_is(solved, pin, keep):
    timetable = (f"{TRAINS},pinned", f"RB 1,East,10:00,1,10:01,West,{pin}")
    solution = solved(closed(1), *timetable, keep_tracks=keep)
    assert (solution.status, culprits(solution)) == ("infeasible", {"RB 1", "closure of track 1"})


def test_a_turn_moves_to_another_track_as_one_and_keeps_its_least_time(solved):
    timetable = (f"{TRAINS},becomes", "RB 1,East,10:00,1,,,RB 2", "RB 2,,,1,10:10,East,")
    moved = rows(solved(closed(1), *timetable))
    assert moved["RB 1"].track == moved["RB 2"].track != "1"
    station = NEUSTADT + 'closures:\n  - {track: 1, from: "09:00", to: "10:08"}\n'
    late = rows(solved(station, *timetable, keep_tracks=True))
    assert late["RB 2"].departure - late["RB 1"].arrival == 3 * MINUTE  # the default turn_time


def test_a_stop_is_lengthened_to_let_a_pinned_train_go_first(solved):
    timetable = (
        f"{TRAINS},pinned",
        "RB 1,East,09:50,3,10:00:30,West,",
        "IC 2,East,09:58,1,10:00,West,yes",
    )
    solution = solved(NEUSTADT, *timetable)
    train = rows(solution)["RB 1"]
    assert train.arrival == 9 * HOUR + 50 * MINUTE
    assert solution.total_shift == solution.before.conflicts[0].shift_b
    assert "longer" in solution.changes[0].words.english


def test_a_stop_is_shortened_only_down_to_the_rows_min_stop(solved):
    station = NEUSTADT + 'closures:\n  - {track: 1, from: "09:00", to: "10:02"}\n'
    for least, stop in (("", 2 * MINUTE), ("30 s", 30 * SECOND)):
        timetable = (f"{TRAINS},min_stop", f"RB 1,East,10:00,1,10:02,West,{least}")
        train = rows(solved(station, *timetable, keep_tracks=True))["RB 1"]
        assert train.departure - train.arrival == stop


def test_trains_keep_their_order_on_a_line_unless_it_is_freed(solved):
    timetable = (f"{TRAINS},pinned", "RB 1,,,3,10:00,West,", "IC 2,,,1,10:00:30,West,time")
    assert solved(NEUSTADT, *timetable).status == "infeasible"
    assert list(shifts(solved(NEUSTADT, *timetable, keep_order=False))) == ["RB 1"]


def test_a_train_on_a_track_that_it_cannot_use_gets_another(solved):
    solution = solved(NEUSTADT, TRAINS, "RB 1,East,10:00,33,10:01,West")
    assert solution.changes[0].words.english.endswith("instead of 33")
    assert not solution.after.unplaced


def test_a_train_from_nowhere_is_named_with_its_reason(solved):
    solution = solved(NEUSTADT, TRAINS, "RB 1,North,10:00,1,10:01,West")
    assert solution.status == "infeasible"
    assert "North" in solution.culprits[0].reason.english


@pytest.mark.parametrize(
    "timetable",
    [
        ("RB 1,West,10:00,2,,", "RB 2,West,10:01,2,,"),
        ("RB 1,,,1,10:00,West", "RB 2,,,1,10:00:30,West"),
        ("RB 1,,,1,10:00,East", "RB 2,East,10:01,1,,"),
    ],
)
def test_two_trains_get_the_least_shift_of_any_tracks_and_paths(solved, timetable):
    solution = solved(NEUSTADT, TRAINS, *timetable, keep_order=False)
    plan = solution.before
    placings = [
        [
            arrangement.working([programme])
            for arrangement in plan.arranger.arrangements(own.group, any_track=True, any_path=True)
            for programme in arrangement.slots[0].options()
        ]
        for own in plan.workings
    ]
    # By the checker alone. Of two trains, only one need ever wait.
    least = next(
        shift
        for shift in range(0, HOUR, SECOND)
        for one, other in product(*placings)
        for pair in ((one.shifted(shift), other), (one, other.shifted(shift)))
        if not any(Occupancy(plan.calendar, pair).collisions())
    )
    assert (solution.status, solution.total_shift) == ("optimal", least)


def test_one_overfull_minute_in_a_busy_hour_is_found_and_named(solved):
    # Five 30 s moves need 120 s from the first start to the last, and have 4 + 100 s; four fit.
    crowd = [f"K{n},short,10:30:0{n}" for n in range(5)]
    others = [f"M{n},short,10:{n:02}:00" for n in range(60) if not 27 < n < 34]
    solution = solved(JUNCTION, "name,process,time", *others, *crowd, max_later=100 * SECOND)
    assert (solution.status, culprits(solution)) == ("infeasible", {f"K{n}" for n in range(5)})
