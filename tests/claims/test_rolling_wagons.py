"""The claims of kicked wagons and of the cuts of a hump. See stations.py for the figures."""

from math import atanh, ceil, exp, sqrt

import pytest

from tests.claims.reading import DAY, moving, standing
from tests.claims.stations import LATE_LOCK, YARD, from_rest, job, running


def kicked(metres):
    """The engine reaches 5 m/s in 25 m and holds it for 3 s; then the wagons lose 0.027 m/s²."""
    return 13 + (5 - sqrt(25 - 2 * 0.027 * (metres - 40))) / 0.027


def kick(steps="", wagons=4):
    return job(f"from: 1, wagons: {wagons}, steps: [{{kick: 2, to: S, speed: 18}}{steps}]")


def test_kicked_wagons_hold_each_part_of_their_way_until_they_have_rolled_past(plan_of):
    plan = plan_of(YARD, running("j"), jobs=kick(", to 1"))
    # Uncoupling takes 14 s, in the last 12 of which the way is set. The rake moves at 26 s.
    # The engine runs 65 m in 23 s. The two wagons are 20 m long, and the rake 60 m.
    assert moving(plan, number=0) == {
        "track 1 siding": (0, 26 + 23 - from_rest(5) + 3),
        "section 1-track 1": (2, 26 + kicked(100 + 20) + 3),
        "switch 1 +": (2, 26 + kicked(140 + 20) + 3),
        "section track S-1": (2, 26 + kicked(200 + 20) + 3),
        "track S siding": (2, 26 + kicked(400) + 3),
    }
    # The engine and two wagons stand 5 to 45 m beyond track 1, for the 18 - 12 s of their halt.
    assert standing(plan) == {
        "section 1-track 1": (49, 55),
        "track S held siding": (49, 49 + DAY),
    }


def test_the_engine_holds_what_it_reaches_after_a_kick_and_nothing_beyond(plan_of):
    station = YARD.replace("switch 1, 100 m,", "switch 1, 40 m, 10 m siding X, 50 m,")
    plan = plan_of(station, running("j"), jobs=kick(", to 1"))
    # The wagons that it keeps stop 45 m beyond track 1, 5 m short of X.
    assert moving(plan, number=0)["section track X-track 1"] == (2, 26 + 23 + 3)
    assert moving(plan, number=0)["track X"] == (2, 26 + kicked(60 + 20) + 3)
    assert set(standing(plan)) == {"section track X-track 1", "track S held siding"}


def test_wagons_that_arrive_before_the_engine_has_stopped_hold_their_track_until_then(plan_of):
    station = "layout:\n  - [buffer, 20 m siding S, 50 m, 400 m siding 1, buffer]\n"
    claims = moving(plan_of(station, running("j"), jobs=kick(", to 1")), number=0)
    assert claims["track S siding"] == (2, 26 + 23 + 3)


@pytest.mark.parametrize("chain", ["", LATE_LOCK])
def test_no_switch_is_thrown_under_the_job_s_own_rolling_wagons(plan_of, chain):
    plan = plan_of(YARD + chain, running("j"), jobs=kick(", to R"))
    free = 26 + kicked(140 + 20) + 3
    assert moving(plan, number=1)["switch 1 -"][0] == ceil(free)


def test_an_engine_may_follow_its_wagons_over_a_switch_that_lies_right(plan_of):
    plan = plan_of(YARD, running("j"), jobs=kick(", to S"))
    assert moving(plan, number=1)["switch 1 +"][0] == 55


# Metres from the crest H:        0      50     100         200
#                |== E == ------- H ----- 1 ----- ==== A ====|
#                                          \----- ==== B ====|
HUMP = """
layout:
  - [buffer, 200 m siding E, {ramp} m, shunting signal H >, 50 m, switch 1, 50 m, 100 m siding A,
     buffer]
  - [switch 1, 50 m, 100 m siding B, buffer]
"""
# The same fall on both sides of the crest, so that a cut rolls from the first moment.
PROFILE = """
humps:
  H: {{crest: H, feed: {feed}, approach: -10, profile: [{{length: 200, gradient: -10}}]}}
"""
GOOD = (25, 2.2, 4, 1.04)  # t, ‰, m² and the rotating masses, after Müller
BAD = (9, 4, 7, 1.1)


def rolled(metres, wagons, runner=GOOD, feed=0.5):
    """Solves v · dv/dx = pull - drag · v² from the speed of the feed."""
    mass, resistance, area, inertia = runner
    gravity = 9.81 / 1000 / inertia
    pull = gravity * (10 - resistance)
    drag = gravity * 0.94 * area * (wagons + 2.7) / 3.7 / (16 * wagons * mass)
    limit = sqrt(pull / drag)
    speed = sqrt(limit**2 - (limit**2 - feed**2) * exp(-2 * drag * metres))
    return (atanh(speed / limit) - atanh(feed / limit)) / (drag * limit)


def humped(plan_of, ramp, cuts, wagons=3, feed=0.5, more="", **row):
    steps = f"[{{hump: H, speed: 18, cuts: [{cuts}]}}, to E]"
    jobs = job(f"from: E, wagons: {wagons}, engine_at: left, steps: {steps}")
    jobs += PROFILE.format(feed=feed)
    return plan_of(HUMP.format(ramp=ramp) + more, running("j", **row), jobs=jobs)


def test_all_below_the_crest_is_held_until_the_last_cut_that_uses_it_has_passed(plan_of):
    claims = moving(humped(plan_of, 50, "2 good to A, 1 to B"), number=1)
    # The rake is at the crest at 24 + 20 s, and pushes from 68 s: 40 s and 20 s for the two cuts.
    # The second may be a bad runner.
    assert claims == {
        "section track E-1": (44, 128 + 3, 44, 108 + rolled(50 + 10, 1, BAD) + 3),
        "switch 1": (44, 108 + rolled(90 + 10, 1, BAD) + 3),
        "section 1-track A": (44, 68 + rolled(100 + 20, 2) + 3),
        "section 1-track B": (44, 108 + rolled(100 + 10, 1, BAD) + 3),
        "track A siding": (44, 68 + rolled(200, 2) + 3),
        "track B siding": (44, 108 + rolled(200, 1, BAD) + 3),
    }


@pytest.mark.parametrize(("ramp", "pushed"), [(45, 5), (30, 20), (25, 25)])
def test_the_track_behind_a_humping_rake_comes_free_at_the_pace_of_the_feed(plan_of, ramp, pushed):
    claims = moving(humped(plan_of, ramp, "2 good to A, 1 good to B"), number=1)
    # The rake is 50 m long. The way to the crest is all starting and braking.
    start = ceil(24 + 2 * from_rest(ramp / 2))
    assert claims["track E siding"] == (start, start + 24 + pushed / 0.5 + 3)


def test_a_rake_that_has_been_humped_is_shorter_by_its_cuts(plan_of):
    plan = humped(plan_of, 25, "2 good to A, 1 good to B", waits="0 s; 30 s")
    # The whole rake stands on track E until its second leg begins, on the next full second.
    # After that the engine's 20 m stand clear of it.
    assert standing(plan)["track E siding"] == (24 + 2 * from_rest(12.5), 39)


def test_a_sorting_siding_is_held_at_least_until_the_last_cut_is_pushed_over(plan_of):
    plan = humped(plan_of, 50, "1 good to A, 2 good to B, 2 good to B", wagons=5, more=LATE_LOCK)
    # The rake is at the crest at 26 + 20 s, and pushes its 50 m from 72 s.
    assert moving(plan, number=1)["track A siding"] == (46 + 5, 72 + 100 + 3)
    assert moving(plan, number=1)["switch 1"][0] == 46 + 5


def test_a_slow_cut_holds_its_track_though_a_later_one_is_there_first(plan_of):
    plan = humped(plan_of, 50, "1 bad to A, 1 good to A", wagons=2, feed=1.25)
    # The second is 8 s behind and has 10 m less to go.
    assert 8 + rolled(190, 1, GOOD, 1.25) < rolled(200, 1, BAD, 1.25)
    assert moving(plan, number=1)["track A siding"] == (44, 68 + rolled(200, 1, BAD, 1.25) + 3)


def test_the_way_below_the_crest_is_locked_like_any_other(plan_of):
    claims = moving(humped(plan_of, 50, "3 good to A", more=LATE_LOCK), number=1)
    # One section lies on both sides of the crest: under the rake from 46 s, below it 5 s later.
    assert claims["section track E-1"] == (46, 72 + 60 + 3, 51, 72 + rolled(50 + 30, 3) + 3)
