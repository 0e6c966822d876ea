"""The claims of shunting jobs. The figures are explained in stations.py."""

import pytest

from tests.claims.reading import DAY, conflicts, moving, standing
from tests.claims.stations import LATE_LOCK, YARD, arriving, from_rest, job, running

# Siding S begins 100 m behind N1, within its overlap of 200 m; siding R lies beside it.
SIDING_IN_OVERLAP = """
layout:
  - [line W in, 100 m, signal A >, 400 m, 400 m platform 1, signal N1 >, 50 m, switch 1, 50 m,
     200 m siding S, 50 m, switch 2, 50 m, 200 m siding H, buffer]
  - [switch 1, 50 m, 200 m siding R, 50 m, switch 2]
"""


def leave_wagons(track):
    return job(f"from: H, wagons: 2, steps: [{{to: {track}, uncouple: 2}}, to H]")


def test_wagons_in_a_siding_within_an_overlap_are_in_the_way_of_an_entry(plan_of):
    rows = (running("j", "09:00", name="J"), arriving())
    plan = plan_of(SIDING_IN_OVERLAP, *rows, jobs=leave_wagons("S"))
    assert conflicts(plan) == {"J/T": {"track S"}}


def test_a_siding_beside_an_overlap_is_shared_with_other_jobs(plan_of):
    rows = (running("j", "09:00", name="J"), running("j", name="K"), arriving())
    assert conflicts(plan_of(SIDING_IN_OVERLAP, *rows, jobs=leave_wagons("R"))) == {}


def test_a_running_track_with_wagons_is_not_shared_with_other_jobs(plan_of):
    station = SIDING_IN_OVERLAP.replace("siding R", "track R")
    rows = (running("j", "09:00", name="J", days="Mo"), running("j", name="K", days="Mo"))
    assert conflicts(plan_of(station, *rows, jobs=leave_wagons("R"))) == {"J/K": {"track R"}}


def test_a_job_claims_the_track_under_its_rake_during_the_work_before_it_moves(plan_of):
    plan = plan_of(YARD, running("j"), jobs=job("from: S, steps: [stand 60 s, to 1]"))
    # The way is set in the last 12 s of the 60, and the engine moves at 65 s.
    claims = moving(plan)
    assert claims["track S siding"] == (0, 65 + from_rest(20) + 3)
    assert claims["switch 1 +"] == (48, 65 + 120 / 5 + 5 + 3)


def test_a_rake_reverses_25_m_behind_the_switch(plan_of):
    plan = plan_of(YARD, running("j"), jobs=job("from: S, to: R"))
    # Each leg is 100 + 25 + 20 m long, and takes 17 + 39 = 56 s.
    assert moving(plan, number=0) == {
        "track S siding": (0, 17 + from_rest(20) + 3),
        "section track S-1": (0, 17 + 120 / 5 + 5 + 3),
        "switch 1 +": (0, 49),
        "section 1-track 1": (0, 56 + 3),
    }
    assert moving(plan, number=1) == {
        "section 1-track 1": (56, 73 + 45 / 5 + 5 + 3),
        "switch 1 -": (56, 73 + 85 / 5 + 5 + 3),
        "section track R-1": (56, 112 + 3),
        "track R siding": (56, 112 + 3),
    }
    assert standing(plan) == {}


def test_a_waiting_rake_claims_what_it_stands_on(plan_of):
    row = running("j", waits="30 s; 100 s")
    plan = plan_of(YARD, row, jobs=job("from: S, steps: [to R, to 1]"))
    # The legs begin at 0, 56 + 30 and 86 + 56 + 100 s. It does no work in R, so does not share it.
    assert standing(plan) == {"section 1-track 1": (56, 86), "track R": (142, 242)}
    assert moving(plan, number=2)["switch 1 -"] == (242, 242 + 49)


def test_the_way_is_set_during_the_last_seconds_of_a_halt(plan_of):
    plan = plan_of(YARD, running("j"), jobs=job("from: S, steps: [to 1, stand 60 s, to R]"))
    # It stops at 17 + 54 = 71 s. The way back is set from 71 + 60 - 12 = 119 s.
    assert standing(plan) == {"track 1": (71, 119)}
    assert moving(plan, number=1)["switch 1 -"] == (119, 119 + 17 + 160 / 5 + 5 + 3)


def test_work_after_the_last_leg_holds_the_track(plan_of):
    plan = plan_of(YARD, running("j"), jobs=job("from: S, steps: [to 1, stand 60 s, stand 9 s]"))
    assert moving(plan)["track 1 siding"] == (0, 71 + 3, 71, 71 + 69)


def test_a_rake_that_ends_on_a_running_track_stays_for_the_removal_time(plan_of):
    plan = plan_of(YARD.replace("siding 1", "track 1"), running("j"), jobs=job("from: S, to: 1"))
    assert standing(plan) == {"track 1": (71, 371)}


@pytest.mark.parametrize(("stays", "end"), [("", 114 + DAY), (", stays: 1 h", 232 + 3600)])
def test_wagons_that_are_left_stand_for_a_day_or_as_long_as_the_job_says(plan_of, stays, end):
    jobs = job(f"from: 1, wagons: 2, steps: [{{to: S, uncouple: 2{stays}}}, to 1], speed: 18")
    plan = plan_of(YARD, running("j"), jobs=jobs)
    # To the buffer: 24 + 400/5 + 10 = 114 s. Uncoupling and reversing take 27 s, so the way back
    # is set from 129 s. The engine's 380 m end the job at 129 + 17 + 86 = 232 s.
    assert standing(plan) == {"track S siding": (114, 129), "track S held siding": (114, end)}


def test_wagons_that_a_job_fetches_stand_from_its_start_until_it_reaches_them(plan_of):
    plan = plan_of(YARD, running("j"), jobs=job("from: 1, steps: [{to: S, couple: 2}, to 1]"))
    # They stand at the buffer: 17 + 380/5 + 10 s, and 15 s for the slow approach.
    assert standing(plan)["track S held siding"] == (0, 118)


def test_a_rake_that_sticks_out_of_its_track_holds_the_switch_under_it(plan_of):
    station = YARD.replace("200 m siding S, 100 m", "30 m siding S, 50 m")
    jobs = job("from: 1, wagons: 3, steps: [{to: S, uncouple: 2}, to 1], speed: 18")
    # At the buffer after 24 + 180/5 + 10 = 70 s. Its 50 m reach 10 m past the fouling point.
    assert standing(plan_of(station, running("j"), jobs=jobs)) == {
        "track S siding": (70, 85),
        "section track S-1": (70, 85),
        "switch 1 +": (70, 85),
        "track S held siding": (70, 70 + DAY),
    }


def test_a_section_that_a_reversing_rake_stands_in_is_claimed_before_the_way_is_locked(plan_of):
    claims = moving(plan_of(YARD + LATE_LOCK, running("j"), jobs=job("from: S, to: R")), number=1)
    # The first leg takes 19 + 39 = 58 s, and the second moves at 77 s.
    assert claims["section 1-track 1"] == (58, 77 + 45 / 5 + 5 + 3)
    assert claims["switch 1 -"] == (58 + 5, 77 + 85 / 5 + 5 + 3)


def test_a_slow_approach_holds_all_that_the_rake_has_not_left_before_it_stops(plan_of):
    jobs = job("from: 1, standing: {S: 18}, steps: [{to: S, couple: 2}, to 1]")
    claims = moving(plan_of(YARD, running("j"), jobs=jobs), number=0)
    # The wagons leave just the engine's 20 m free: 220 m take 54 s, and 15 s more.
    assert claims["switch 1 +"] == (0, 17 + 160 / 5 + 5 + 3)
    assert claims["section track S-1"] == (0, 17 + 54 + 15 + 3)
    assert claims["track S siding"] == (0, 89)


@pytest.mark.parametrize(("approach", "fouls"), [(59.5, True), (60, False)])
def test_a_rake_fouls_a_switch_by_half_a_metre(plan_of, approach, fouls):
    station = YARD.replace("200 m siding S, 100 m", f"30 m siding S, {approach} m")
    jobs = job("from: 1, wagons: 3, steps: [{to: S, uncouple: 2}, to 1]")
    # It sticks out by 20 m, and the fouling point lies 40 m from the switch.
    assert ("switch 1 +" in standing(plan_of(station, running("j"), jobs=jobs))) == fouls


def test_waits_count_only_the_legs_that_may_wait(plan_of):
    jobs = job("from: S, steps: [{to: R, may_wait: no}, to 1]")
    assert standing(plan_of(YARD, running("j", waits="30 s"), jobs=jobs)) == {"track R": (112, 142)}


def test_uncoupling_at_a_reversal_takes_the_reversal_in(plan_of):
    station = YARD + "time_elements: {reversal of a light engine: 40}\n"
    jobs = job("from: 1, wagons: 2, steps: [{to: S, uncouple: 2}, to 1], speed: 18")
    # As above, the way back is set from 129 s. The engine's head is 260 m from the tongues.
    claims = moving(plan_of(station, running("j"), jobs=jobs), number=1)
    assert claims["switch 1 +"] == (129, 129 + 17 + 280 / 5 + 5 + 3)


def test_wagons_that_are_not_the_job_s_own_are_claimed_while_it_lasts(plan_of):
    plan = plan_of(YARD, running("j"), jobs=job("from: S, standing: {R: 2}, to: 1"))
    assert standing(plan) == {"track R held siding": (0, 17 + 54)}


def test_a_rake_at_a_halt_claims_all_of_its_track(plan_of):
    station = YARD.replace("400 m siding 1", "200 m siding 1, switch 3, 200 m siding 1")
    station += "  - [switch 3, 50 m, 50 m siding X, buffer]\n"
    plan = plan_of(station, running("j", waits="30 s"), jobs=job("from: S, steps: [to 1, to R]"))
    assert standing(plan) == {"track 1": (71, 101), "track 1 (2)": (71, 101)}


def test_a_rake_does_not_wait_for_the_release_of_its_own_last_leg(plan_of):
    station = YARD + "time_elements: {automatic release: 30}\n"
    claims = moving(plan_of(station, running("j"), jobs=job("from: S, to: R")))
    assert claims["switch 1 +"] == (0, 17 + 120 / 5 + 5 + 30)
    assert claims["switch 1 -"][0] == 56
