"""Shunting, kicking and rolling; the published figures are in test_validation."""

from dataclasses import replace
from math import sqrt

import pytest
from pytest import approx

from bahnhofsplan.dynamics.feed_ramp import FeedRamp
from bahnhofsplan.dynamics.gravity import (
    BAD_RUNNER,
    BAD_RUNNER_IN_FROST,
    GOOD_RUNNER,
    Cut,
    Hump,
    HumpSwitch,
    Runner,
    Slope,
    highest_feed,
    roll,
    switch_reserve,
)
from bahnhofsplan.dynamics.kicking import kick
from bahnhofsplan.dynamics.motion import RunError
from bahnhofsplan.dynamics.rake import Rake, shunting_run
from bahnhofsplan.dynamics.traction import Traction
from bahnhofsplan.dynamics.train import Train

ENGINE = Train("Gt 55", 13, 60, traction=Traction((0,), (200,)), mass=85)
HUMP = Hump((Slope(47, -50), Slope(87, -17), Slope(133, 0, 300, True), Slope(62, -2)), 20, 3)
# No air and no rotating mass, so that a speed follows from the heights alone.
IDEAL = Cut(Runner(20, 4, 0, 1.0))


@pytest.mark.parametrize(
    ("wagons", "options", "speed"),
    [
        (0, {}, 25),
        (3, {}, 20),
        (3, {"propelled": True}, 15),
        (3, {"speed": 30}, 30),
        (3, {"speed": 30, "limit": 10}, 10),
    ],
)
def test_a_long_move_runs_at_its_usual_speed(wagons, options, speed):
    assert shunting_run(Rake(ENGINE, wagons), 900, **options).speed == approx(speed)


def test_a_short_move_cruises_for_a_third_of_the_way():
    _, started, braking, _ = shunting_run(Rake(ENGINE, 20), 90).positions
    assert braking - started == approx(30)


def test_a_heavy_rake_starts_and_brakes_within_250_m():
    _, started, braking, end = shunting_run(Rake(ENGINE, 60), 1000, 2).positions
    assert started + end - braking == approx(250)


def test_a_light_engine_by_the_formula():
    expected = 3.6 * 500 / 25 + 15.5 * 25 / (140 - 6.5) + 15.5 * 25 / (100 + 6.5)
    assert shunting_run(Rake(ENGINE), 500).time == approx(expected)


def test_a_speed_that_the_way_does_not_allow_is_not_reached():
    # 2 m/s² · 111.6 ‰ per m/s² is the rule's 2 · 3.6 · 15.5.
    starting, braking = 133.5 / 111.6, 106.5 / 111.6
    run = shunting_run(Rake(ENGINE), 10, speed=40)
    assert run.time == approx(sqrt(2 * 10 * (1 / starting + 1 / braking)))


def test_an_engine_too_weak_for_its_rake():
    # 140 ‰ of 85 t is 117 kN.
    with pytest.raises(RunError, match=r"too weak to start 60 wagons .* rise of 10 ‰.* 117 kN"):
        shunting_run(Rake(ENGINE, 60), 300, 10)


def test_an_unbraked_rake_cannot_stop_on_a_fall():
    rake = Rake(ENGINE, 60, braked_wagons=0)
    with pytest.raises(RunError, match="cannot stop 60 wagons"):
        shunting_run(rake, 300, -12)
    assert shunting_run(replace(rake, braked_wagons=60), 300, -12).distance == 300


def test_kicked_wagons_slow_by_their_resistance():
    kicked = kick(Rake(ENGINE, 4), 2, 300, 1, speed=18)
    rolled = 300 - kicked.cut.positions[-2]
    assert kicked.cut.velocities[-1] == approx(sqrt(25 - 2 * 0.009 * 4 * rolled))


@pytest.mark.parametrize(
    ("wagons", "options", "words"),
    [(4, {"speed": 8}, "stop after"), (70, {}, "needs .* m to kick")],
)
def test_kicks_that_cannot_succeed(wagons, options, words):
    with pytest.raises(RunError, match=words):
        kick(Rake(ENGINE, wagons), 2, 400, 1, **options)


def test_a_wagon_rolls_as_far_as_its_height_allows():
    # On a fall of 24 ‰ it gains 20 ‰ of 100 m, which lasts 500 m at 4 ‰; the feed adds 12.7 m.
    run = roll(Hump((Slope(100, -24), Slope(10, 0)), approach=-4), IDEAL, 2000, feed=1.0)
    assert run.velocities[-1] == 0
    assert run.distance - 4.5 == approx(100 + 500 + 1 / (2 * 9.81 * 0.004), rel=2e-3)


def test_a_retarder_lets_a_wagon_leave_at_its_velocity():
    hump = Hump((Slope(60, -50), Slope(20, -10, retarder=3.0), Slope(100, -4)))
    assert roll(hump, IDEAL, 150).velocities[-1] == approx(3.0, abs=0.03)


def test_a_long_cut_is_pushed_until_its_weight_pulls_it_away():
    # With as much rise before the crest as fall behind, that is just after half of it is over.
    run = roll(Hump((Slope(200, -40),), approach=40), replace(IDEAL, wagons=10), 100, feed=1.0)
    assert run.time_at(49) == approx(49) and run.speed_at(52) > 3.6


def test_a_good_runner_outruns_a_bad_one():
    times = [roll(HUMP, Cut(r), 300).time for r in (GOOD_RUNNER, BAD_RUNNER, BAD_RUNNER_IN_FROST)]
    assert times == sorted(times) and times[2] > times[0] + 5


def test_the_feed_at_which_a_switch_can_still_be_thrown():
    # A fall equal to the resistance keeps the feed: the buffers touch, and the 4.5 m between the
    # wagons' axles must pass 1.5 m of blade with 2.5 s to spare.
    hump, switch = Hump((Slope(100, -4),), approach=-4), HumpSwitch(30, blade_length=1.5)
    assert switch_reserve(hump, IDEAL, IDEAL, switch, feed=1.0) == approx(0.5)
    assert highest_feed(hump, IDEAL, IDEAL, switch) == approx(3 / 2.5, abs=2e-3)


def test_a_bad_runner_before_a_good_one_lowers_the_feed():
    bad, good, last = Cut(BAD_RUNNER_IN_FROST), Cut(GOOD_RUNNER), HumpSwitch(220, fouling_point=260)
    feed = highest_feed(HUMP, bad, good, last)
    assert feed < highest_feed(HUMP, good, bad, last) == 1.3
    assert switch_reserve(HUMP, bad, good, last, feed) >= 0
    assert switch_reserve(HUMP, bad, good, last, feed + 0.01) < 0


def test_a_bad_runner_stops_in_the_switches():
    with pytest.raises(RunError, match="before it is clear of a switch"):
        highest_feed(HUMP, Cut(BAD_RUNNER_IN_FROST), Cut(GOOD_RUNNER), HumpSwitch(600))


def test_ammanns_profile_balances_the_work_of_starting():
    # His equations 1 to 5, before he solves them, for 400 m of train at 1.5 t/m.
    weight, fall = 1.5 * 400, FeedRamp().height(400) / 400
    force = weight * (fall - 0.003)
    compression = 400 * force / (2 * 9 * 74)
    way = (compression + 400 * 0.1 / 9) / 2 + 1
    needed = weight * (0.5**2 / (2 * 9.81) + 0.015 * 0.25 + 0.006 * (way - 0.25))
    assert force * compression / 2 + weight * fall * way == approx(needed)
