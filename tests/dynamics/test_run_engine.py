"""The run engine against hand calculations and a plain metre-by-metre method."""

from dataclasses import replace
from itertools import accumulate, pairwise
from math import sqrt

import pytest
from hypothesis import given, strategies as st
from pytest import approx

from bahnhofsplan.dynamics.braking import ConstantBrakes, FrictionBrakes
from bahnhofsplan.dynamics.line import Stretch
from bahnhofsplan.dynamics.motion import RunError
from bahnhofsplan.dynamics.resistance import (
    Resistance,
    sauthoff_coaches,
    strahl_engine,
    strahl_wagons,
)
from bahnhofsplan.dynamics.run import run_train
from bahnhofsplan.dynamics.traction import Traction
from bahnhofsplan.dynamics.train import Train
from bahnhofsplan.dynamics.work import work_done

SIMPLE = Train("simple", 200, 72, 0.5, ConstantBrakes(0.5))
# 100 kN on 1000 t: 0.1 m/s², or 10.19 ‰.
HEAVY = Train("heavy", 400, 72, traction=Traction((0,), (100,)), mass=1000, mass_factor=1.0)
LEVEL = [Stretch(0, 1000, 72)]


def test_start_cruise_and_stop():
    # 40 s and 400 m to reach 20 m/s, the same to stop, and 1200 m at 20 m/s.
    run = run_train(SIMPLE, LEVEL, -500, 1500)
    assert run.time == approx(140)
    assert (run.time_at(-400), run.speed_at(-400)) == approx((20, 36))
    assert (run.time_at(1400), run.speed_at(1400)) == approx((120, 36))
    assert (run.time_at(-900), run.time_at(9000), run.speed_at(9000)) == approx((0, 140, 0))


def test_a_short_hop_never_reaches_the_limit():
    run = run_train(SIMPLE, LEVEL, 0, 200)
    assert (run.time, run.speed) == approx((40, 36))


def test_a_run_of_no_length_takes_no_time():
    assert run_train(SIMPLE, LEVEL, 5, 5).time == 0


def test_a_slow_zone_holds_until_the_rear_is_through():
    line = [Stretch(0, 1000, 72), Stretch(1000, 1100, 36), Stretch(1100, 2000, 72)]
    run = run_train(SIMPLE, line, 0, 2000, flying_start=True, stop=False)
    assert [run.speed_at(p) for p in (700, 1000, 1300, 1600)] == approx([72, 36, 36, 72])
    # 700 m at 20 m/s, 20 s braking, 300 m at 10 m/s, 20 s accelerating, 400 m at 20 m/s.
    assert run.time == approx(35 + 20 + 30 + 20 + 20)


def test_a_slow_zone_behind_the_head_holds_a_starting_train():
    line = [Stretch(-500, -50, 18), Stretch(-50, 1000, 72)]
    assert run_train(SIMPLE, line, 0, 1000).speed_at(150) == approx(18)


def test_a_passing_train_brakes_for_a_limit_beyond_the_end():
    line = [Stretch(0, 1000, 72), Stretch(1000, 2000, 36)]
    run = run_train(SIMPLE, line, 800, 900, flying_start=True, stop=False)
    # v² = 10² + 2 · 0.5 · the distance to the limit
    assert run.velocities[0] == approx(sqrt(300))
    assert run.velocities[-1] == approx(sqrt(200))


def test_brakes_that_bite_late_are_applied_earlier():
    # A flying start 300 m before the stop: 10·v + v² = 300.
    late = replace(SIMPLE, brakes=ConstantBrakes(0.5, delay=10))
    velocity = -5 + sqrt(325)
    run = run_train(late, LEVEL, 0, 300, flying_start=True)
    assert (run.velocities[0], run.time) == approx((velocity, 10 + 2 * velocity))


@pytest.mark.parametrize("track", [{"gradient": 5}, {"radius": 140}])
def test_a_rise_or_a_curve_of_five_per_mille_slows_the_start(track):
    run = run_train(HEAVY, [Stretch(0, 1, 72, **track)], 0, 500, stop=False)
    assert run.time == approx(sqrt(2 * 500 / (0.1 - 0.005 * 9.81)))


def test_rotating_masses_and_adhesion_slow_the_start():
    # The wheels pass on 0.1 · 50 t · 9.81 = 49.05 kN of the 100 kN.
    train = replace(HEAVY, mass_factor=1.09, adhesive_mass=50, adhesion=0.1)
    assert run_train(train, LEVEL, 0, 500, stop=False).time == approx(sqrt(1000 / 0.045))


def test_a_train_settles_where_its_power_balances_the_resistance():
    # 500 kW against 25 kN is 20 m/s.
    train = Train("t", 50, 200, traction=Traction((0,), (200,), 500), mass=100)
    run = run_train(replace(train, resistance=Resistance(25)), [Stretch(0, 1, 200)], 0, 30000)
    assert run.speed_at(25000) == approx(72, abs=0.01)


def test_an_effort_that_ends_abruptly_holds_that_speed():
    train = replace(HEAVY, traction=Traction((36, 36), (100, 0)), resistance=Resistance(20))
    # 0.08 m/s² to 10 m/s: 125 s and 625 m.
    assert run_train(train, LEVEL, 0, 5625, stop=False).time == approx(625, rel=2e-3)


def test_a_train_stalls_on_a_bank_and_is_told_where():
    line = [Stretch(0, 1000, 72), Stretch(1000, 9000, 72, 20)]
    with pytest.raises(RunError, match="'heavy' stalls at 3079 m, against 20 ‰") as caught:
        run_train(HEAVY, line, 0, 9000, flying_start=True, point_mass=True)
    assert caught.value.position == approx(1000 + 400 / (2 * 0.0962), abs=0.1)


def test_a_long_train_feels_a_bank_as_its_wagons_run_on_to_it():
    # The engine holds 20 m/s until 10.19 ‰ act, 204 m up the bank. Over the next 196 m the
    # deceleration grows evenly to 0.0962 m/s², and stays so.
    line = [Stretch(0, 1000, 72), Stretch(1000, 9000, 72, 20)]
    with pytest.raises(RunError, match="against 20 ‰") as caught:
        run_train(HEAVY, line, 0, 9000, flying_start=True)
    assert caught.value.position == approx(1400 - 196 / 2 + 400 / (2 * 0.0962), abs=1)


def test_a_long_train_starts_over_a_ramp_that_is_short_and_steep():
    # 60 m at 30 ‰ lift it by 1.8 m; the rest of the work of 100 kN over 1000 m is in its speed.
    line = [Stretch(-400, 0, 72), Stretch(0, 60, 72, 30), Stretch(60, 1000, 72)]
    run = run_train(HEAVY, line, 0, 1000, stop=False)
    assert run.velocities[-1] == approx(sqrt(2 * (0.1 * 1000 - 9.81 * 1.8)))
    assert work_done(HEAVY, line, [run]).wheel == approx(100 * 1000 / 3600)


def test_momentum_carries_a_train_over_a_short_bank():
    line = [Stretch(0, 1000, 72), Stretch(1000, 2000, 72, 20), Stretch(2000, 5000, 72)]
    run = run_train(HEAVY, line, 0, 5000, flying_start=True, point_mass=True)
    assert run.speed_at(2000) == approx(3.6 * sqrt(400 - 2 * 0.0962 * 1000))


def test_a_train_stalls_on_a_wall_within_its_braking_distance():
    line = [Stretch(0, 700, 72), Stretch(700, 1000, 72, 120)]
    with pytest.raises(RunError, match="stalls"):
        run_train(HEAVY, line, 0, 1000, flying_start=True, point_mass=True)


def test_a_train_cannot_start_on_a_bank():
    with pytest.raises(RunError, match="cannot start at 0 m"):
        run_train(HEAVY, [Stretch(0, 1000, 72, 11)], 0, 1000)


def test_a_train_that_enters_too_fast_cannot_stop():
    with pytest.raises(RunError, match=r"cannot stop at 100 m from 72 km/h; start at 3[56] km/h"):
        run_train(SIMPLE, LEVEL, 0, 100, start_speed=72)


@pytest.mark.parametrize(("end", "words"), [(1500, "cannot stop"), (30000, "cannot hold 72")])
def test_weak_brakes_fail_on_a_steep_fall(end, words):
    # Blocks pressed with 10 % hold 25 ‰ at rest, and less at speed.
    train = replace(SIMPLE, brakes=FrictionBrakes(10))
    line = [Stretch(0, 1000, 72), Stretch(1000, 2000, 72, -40), Stretch(2000, 30000, 72)]
    with pytest.raises(RunError, match=words):
        run_train(train, line, 0, end)


@pytest.mark.parametrize(("wet", "metres", "seconds"), [(False, 307, 24.5), (True, 537, 42.8)])
def test_rossecks_express_stops_from_90_on_dry_and_wet_blocks(wet, metres, seconds):
    # His Tables IX and X, which have no delay.
    train = replace(SIMPLE, max_speed=90, brakes=FrictionBrakes(64.61, wet, 0))
    run = run_train(train, [Stretch(0, 1, 90)], 0, 1000, flying_start=True)
    assert 1000 - run.positions[-2] == approx(metres, rel=0.01)
    assert run.time - run.times[-2] == approx(seconds, rel=0.01)


def test_friction_brakes_need_longer_on_a_fall():
    # Equation 26: 4.243 · 90² / (600 · 0.093 - 10 + 2.5 + 0.00025 · 90²)
    train = replace(SIMPLE, max_speed=90, brakes=FrictionBrakes())
    run = run_train(train, [Stretch(0, 1, 90, -10)], 0, 2000, flying_start=True)
    assert 2000 - run.positions[-2] == approx(683, abs=1)


def test_braking_for_a_stop_on_a_rise_keeps_a_limit_on_the_way():
    line = [Stretch(0, 5, 40), Stretch(5, 16, 60, 31), Stretch(16, 36, 25), Stretch(36, 41, 25, 46)]
    run = run_train(replace(SIMPLE, brakes=FrictionBrakes()), line, 0, 41, flying_start=True)
    assert run.speed_at(16) <= 25 + 1e-6


def test_slow_brakes_overdue_for_a_limit_and_the_stop_just_behind_it():
    line = [Stretch(-300, 0, 72), Stretch(0, 150, 40), Stretch(150, 151, 36)]
    run = run_train(replace(SIMPLE, brakes=ConstantBrakes(0.5, 20)), line, -900, 151)
    # One metre before the stop, v² = 2 · 0.5 · 1.
    assert run.speed_at(150) == approx(3.6)


def test_weak_brakes_on_a_fall_do_not_meet_a_limit_only_to_miss_the_stop():
    line = [Stretch(0, 1500, 72, -21), Stretch(1500, 1501, 40)]
    run = run_train(replace(SIMPLE, brakes=FrictionBrakes(20)), line, 0, 1501)
    # At best the blocks give (200 · 0.25 + 2.5)/110 m/s² over the last metre.
    assert run.speed_at(1500) <= 3.6 * sqrt(2 * 0.48)


def test_resistance_formulas_at_88_kmh():
    # (88 + 12)/10 squared is 100; the results are in the old kg.
    engine = 2.5 * 60 + 9.3 * 80 + 0.5 * 11 * 100
    coaches = 400 * (1.9 + 0.0025 * 88) + 0.48 * 12.7 * 1.45 * 100
    assert strahl_engine(140, 80, 9.3).force(88) == approx(engine * 0.00981)
    assert sauthoff_coaches(400, 10).force(88) == approx(coaches * 0.00981)
    assert strahl_wagons(1000).force(88) == approx(1000 * (2 + 5.7) * 0.00981)


def test_work_at_the_wheel_and_at_the_brakes():
    # 2500 m at 100 kN, 2100 m at 20 kN; the brakes take 200 MJ less 400 m at 20 kN.
    train = replace(HEAVY, resistance=Resistance(20))
    work = work_done(train, LEVEL, [run_train(train, LEVEL, 0, 5000)])
    assert (work.wheel, work.brakes) == approx((292_000 / 3600, 192_000 / 3600))


def test_holding_the_speed_downhill_is_work_for_the_brakes():
    line = [Stretch(0, 3600, 72, -10)]
    work = work_done(HEAVY, line, [run_train(HEAVY, line, 0, 3600, flying_start=True, stop=False)])
    assert (work.wheel, work.brakes) == approx((0, 98.1))


def lines(steepest):
    rows = st.tuples(
        st.integers(5, 600),
        st.sampled_from([25, 40, 60, 100, 160]),
        st.integers(-steepest, steepest),
    )

    def build(rows):
        ends = accumulate(length for length, _, _ in rows)
        return [Stretch(e - n, e, v, g) for e, (n, v, g) in zip(ends, rows, strict=True)]

    return st.lists(rows, min_size=1, max_size=8).map(build)


def limit_at(train, line, head):
    head = min(max(head, 0), line[-1].end)
    covered = (s.speed for s in line if s.start <= head and s.end > head - train.length)
    return min(train.max_speed, *covered)


def time_by_the_metre(train, line):
    """v² on a grid: one pass backwards for the brakes, one forwards for the engine."""
    end = line[-1].end
    most = [(limit_at(train, line, metre) / 3.6) ** 2 for metre in range(end)] + [0]
    for metre in reversed(range(end)):
        most[metre] = min(most[metre], most[metre + 1] + 2 * train.brakes.rate)
    track = [line[0].gradient] * train.length
    track += [s.gradient for s in line for _ in range(s.start, s.end)]
    under = [sum(track[metre : metre + train.length]) for metre in range(end + 1)]
    gradients = [(one + other) / 2 / train.length for one, other in pairwise(under)]
    time = speed = 0
    for metre in range(end):
        force = min(250, 2000 / max(speed, 0.1)) - 4 - 0.001 * (3.6 * speed) ** 2
        rate = (force / 400 - gradients[metre] * 0.00981) / 1.06
        ceiling = min(most[metre + 1], (limit_at(train, line, metre) / 3.6) ** 2)
        following = sqrt(min(speed**2 + 2 * rate, ceiling))
        time, speed = time + 2 / (speed + following), following
    return time


ELECTRIC = Train(
    "electric",
    150,
    140,
    traction=Traction((0,), (250,), 2000),
    resistance=Resistance(4, 0, 0.001),
    mass=400,
)


@given(lines(20))
def test_any_line_agrees_with_a_calculation_by_the_metre(line):
    expected = time_by_the_metre(ELECTRIC, line)
    assert run_train(ELECTRIC, line, 0, line[-1].end).time == approx(expected, rel=1e-3, abs=0.05)


@given(
    lines(60),
    st.sampled_from([ConstantBrakes(0.3, 8), FrictionBrakes(), FrictionBrakes(20, True, 10)]),
    st.booleans(),
)
def test_no_run_breaks_a_limit_or_misses_its_stop(line, brakes, flying):
    train, end = replace(ELECTRIC, brakes=brakes), line[-1].end
    try:
        run = run_train(train, line, 0, end, flying_start=flying)
    except RunError as error:
        assert 0 <= error.position <= end and max(abs(s.gradient) for s in line) > 15
        return
    assert (run.positions[-1], run.velocities[-1]) == (end, 0)
    assert list(run.times) == sorted(run.times)
    for head in {*range(0, end, 7), *(stretch.start for stretch in line)}:
        assert run.speed_at(head) <= limit_at(train, line, head) + 1e-3
