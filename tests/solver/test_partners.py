"""The checker excuses partners from each other; the solver must not make use of that."""

import pytest

from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.api.solving import Limits, solve
from bahnhofsplan.core.clock import SECOND
from bahnhofsplan.solver.partner_rules import with_possible_stays
from tests.solver.stations import NEUSTADT

HEADING = "name,from,arrival,track,departure,to,time,becomes,pinned,route_in\n"


@pytest.fixture
def solved(station_folder):
    def run(rows, closed):
        track, start, end = closed
        station = f'{NEUSTADT}closures:\n  - {{track: {track}, from: "{start}", to: "{end}"}}\n'
        plan = load_plan(station_folder(station, HEADING + "\n".join(rows)))
        solution = solve(plan, Limits(keep_tracks=True))
        assert solution.changes and not solution.after.conflicts
        return solution.after

    return run


def times(plan):
    return {entry.name: entry.times[0] // SECOND for entry in plan.timetable.entries}


def in_own_way(plan):
    return [warning.english for warning in plan.warnings if "still holds" in warning.english]


def test_portions_from_both_sides_still_enter_one_after_the_other(solved):
    rows = ["RB 1,West,10:00,1,10:20,East,,,,", "RB 2,East,10:04,1,,,,RB 1,,"]
    after = solved(rows, closed=(1, "09:00", "10:03"))
    assert times(after)["RB 1"] < times(after)["RB 2"]
    assert in_own_way(after) == []


def test_a_late_train_keeps_the_time_to_uncouple_its_wagons(solved):
    rows = ["RB 1,West,10:00,2,,,,Lok,,", "Lok,2,,,,Shed,10:00:45,,,way 1"]
    after = times(solved(rows, closed=(2, "09:00", "10:03")))
    assert after["Lok"] - after["RB 1"] == 45


def test_an_engine_does_not_set_off_again_before_it_has_arrived(solved):
    rows = ["Lok,Shed,,,,1,10:00,,,way 1", "Lok,1,,,,Shed,10:06,,,way 1"]
    after = solved(rows, closed=(1, "09:00", "10:10"))
    there, back = (
        [movement for movement in after.movements() if movement.entry is entry]
        for entry in after.timetable.entries
    )
    assert there[-1].time + there[-1].process.duration <= back[0].time
    assert in_own_way(after) == []


def test_wagons_that_come_to_wait_for_their_late_train_hold_the_track(station_folder):
    timetable = """name,from,arrival,track,departure,to,time,days,meets
IC 0,West,pass,2,10:07:00,East,,,
RB 1,West,10:09:30,2,10:16:10,East,,,
Lok,Shed,,,,2,10:07:50,,RB 1
RB 2,East,10:01:30,3,10:06:30,East,,Tu,
"""
    plan = load_plan(station_folder(NEUSTADT, timetable))
    solution = solve(plan, Limits(max_later=900 * SECOND, keep_tracks=True))
    assert solution.status == "optimal" and not solution.after.conflicts


def test_a_portion_holds_the_track_whichever_of_the_two_leaves_last(station_folder):
    rows = [
        "RB 1,West,10:00,1,,,,RB 2; RB 3,,",
        "RB 2,,,1,10:10,East,,,,",
        "RB 3,,,1,10:10,West,,,,",
    ]
    plan = load_plan(station_folder(NEUSTADT, HEADING + "\n".join(rows)))
    working = with_possible_stays(plan.workings[0])
    assert {working.movements[stay.end.movement].name for stay in working.stays} == {"RB 2", "RB 3"}
