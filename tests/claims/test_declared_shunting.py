"""The claims of the shunting moves in a station file. The figures are explained in stations.py."""

import pytest

from tests.claims.reading import moving, standing
from tests.claims.stations import HEAD, LATE_LOCK, YARD, declared, from_rest, running


def move(keys):
    return declared(f"kind: shunting, {keys}", "m")


def test_the_track_under_a_rake_is_claimed_before_the_way_is_locked(plan_of):
    claims = moving(plan_of(YARD + LATE_LOCK + move("from: S, to: 1"), running("m")))
    # It moves at 14 + 5 = 19 s, with its head at 200 m, and stops with its rear at 400 m.
    # What ends at x is free at 19 + (x + 20 - 200)/5 + 5 + 3 s.
    assert claims == {
        "track S": (0, 19 + from_rest(20) + 3),  # still gathering speed
        "section track S-1": (5, 51),  # x = 300
        "switch 1 +": (5, 51),
        "section 1-track 1": (5, 19 + 220 / 5 + 10 + 3),  # at the stop
        "track 1": (5, 76),
    }


def test_the_track_on_which_a_rake_reverses_is_claimed_without_a_break(plan_of):
    claims = moving(plan_of(YARD + LATE_LOCK + move("from: S, via: [1], to: R"), running("m")))
    # The first leg stops at 73 s, as above. The second is locked at 78 s and moves at 92 s.
    assert claims["track 1"] == (5, 76, 73, 92 + from_rest(20) + 3)
    assert claims["switch 1 -"] == (78, 92 + (140 + 20) / 5 + 5 + 3)


def test_wagons_lengthen_the_rake_and_need_a_shunter_s_order(plan_of):
    station = YARD + move("from: S, to: 1, wagons: 2, length: 50")
    # Declared wagons weigh 18 t: the brakes give (4930 + 3 · 136 + 350)/136 = 41.82 ‰.
    braking = 5 / (41.82 / 111.6)
    assert moving(plan_of(station, running("m"))) == {
        "track S": (0, 24 + 50 / 5 + 5 + 3),
        "section track S-1": (0, 24 + 150 / 5 + 5 + 3),
        "switch 1 +": (0, 62),
        "section 1-track 1": (0, 24 + 250 / 5 + 5 + braking / 2 + 3),
        "track 1": (0, 24 + 55 + braking / 2 + 3),
    }


@pytest.mark.parametrize(
    ("keys", "cleared"),
    [
        ("shunter: yes", 24 + 120 / 5 + 5),
        ("wagons: 1, shunter: no", 17 + 129 / 5 + 5),
        ("length: 50", 17 + 150 / 5 + 5),
        ("speed: 9", 17 + 120 / 2.5 + 2.5),
        ("wagons: 1, propelled: yes", 24 + 129 / (15 / 3.6) + 15 / 3.6),
    ],
)
def test_a_move_says_who_rides_and_how_fast(plan_of, keys, cleared):
    claims = moving(plan_of(YARD + move(f"from: S, to: 1, {keys}"), running("m")))
    assert claims["switch 1 +"] == (0, cleared + 3)


def test_a_rake_that_was_hauled_is_propelled_after_reversing(plan_of):
    station = YARD + move("from: S, via: [1], to: R, wagons: 1")
    claims = moving(plan_of(station, running("m")))
    # Its brakes give (4930 + 3 · 118 + 350)/118 = 47.75 ‰, and it runs 229 m; then at 15 km/h.
    stop = 24 + 229 / 5 + 5 + 2.5 / (47.75 / 111.6)
    assert claims["switch 1 -"] == (stop, stop + 24 + 169 / (15 / 3.6) + 15 / 3.6 + 3)


@pytest.mark.parametrize(
    ("keys", "engine", "reversal"),
    [("", "", 20), (", length: 20", "railcar: yes, ", 30), (", wagons: 1", "", 40)],
)
def test_a_reversal_that_takes_longer_than_the_setting_delays_the_next_leg(
    plan_of, keys, engine, reversal
):
    times = "time_elements:\n  reversal of a light engine: 20\n  reversal of a railcar: 30\n"
    station = f"{YARD}{times}  reversal of a rake: 40\n" + move(f"from: S, via: [1], to: R{keys}")
    head = HEAD.replace("mass: 100", f"{engine}mass: 100")
    start, end = moving(plan_of(station, running("m"), head=head))["switch 1 -"]
    # From the stop: the reversal, the order, and the run to the fouling point as above.
    run = 12 + 169 / (15 / 3.6) + 15 / 3.6 if "wagons" in keys else 5 + 160 / 5 + 5
    assert end - start == pytest.approx(reversal + run + 3, abs=0.02)


def test_a_rake_stops_25_m_behind_a_switch_that_lies_close_to_its_track(plan_of):
    station = YARD.replace("switch 1, 100 m,", "switch 1, 10 m,") + move("from: S, to: 1")
    # 100 m to the switch, 25 m and its own 20 m.
    assert moving(plan_of(station, running("m")))["track 1"] == (0, 17 + 145 / 5 + 10 + 3)


def test_a_rake_stops_at_the_buffer_if_there_is_no_room_for_those_25_m(plan_of):
    station = YARD.replace("100 m, 400 m siding 1", "10 m, 25 m siding 1") + move("from: S, to: 1")
    assert moving(plan_of(station, running("m")))["track 1"] == (0, 17 + 135 / 5 + 10 + 3)


def test_the_lowest_limit_on_the_way_holds_for_the_whole_leg(plan_of):
    station = YARD.replace("switch 1, 100 m,", "switch 1, speed 9, 100 m, speed 72,")
    claims = moving(plan_of(station + move("from: S, to: 1"), running("m")))
    assert claims["track 1"] == (0, 17 + 220 / 2.5 + 5 + 3)


def test_limits_behind_the_start_and_beyond_the_stop_do_not_count(plan_of):
    station = YARD.replace("200 m siding S,", "speed 9, 200 m siding S, speed 72,")
    station = station.replace("400 m siding 1", "20 m siding 1, speed 9, 380 m siding 1")
    claims = moving(plan_of(station + move("from: S, to: 1"), running("m")))
    assert claims["track 1"] == (0, 17 + 220 / 5 + 10 + 3)


@pytest.mark.parametrize(
    ("keys", "track", "gradient"),
    [("from: S, to: 1", "1", -10), ("from: 1, to: S", "S", 10)],
)
def test_the_brakes_act_on_the_mean_gradient_along_the_head_s_way(plan_of, keys, track, gradient):
    # 2.2 m of height on a way of 220 m; the far ends of the tracks are not run over.
    station = """
layout:
  - [buffer, gradient 30, 180 m siding S, gradient 0, 20 m siding S, gradient -22, 100 m,
     gradient 0, 100 m, 20 m siding 1, gradient 20, 380 m siding 1, buffer]
"""
    braking = 5 / ((55.8 + gradient) / 111.6)
    claims = moving(plan_of(station + move(keys), running("m")))
    assert claims[f"track {track}"] == (0, 17 + 220 / 5 + 5 + braking / 2 + 3)


@pytest.mark.parametrize(
    ("more", "keys", "thrown"),
    [("", "", 3), ("boxes:\n  B: {signallers: 2}\n", "", 2), ("", ", switches_thrown: 1", 1)],
)
def test_up_to_three_switches_are_thrown_for_a_move(plan_of, more, keys, thrown):
    station = """
interlocking: mechanical
tracks: {S: {length: 200}, R: {length: 200}}
routes:
  - {id: s, kind: shunting, from: S, to: R, switches: [1, 2, 3, 4], length: 100}
"""
    claims = moving(plan_of(station + more + move(f"route: s{keys}"), running("m")))
    # Check 5 s, 4 s for each switch, order 5 s. Such a box has nothing to release.
    assert claims["switch 1"] == (0, 10 + 4 * thrown + 120 / 5 + 5)


SIGNALLED = """
layout:
  - [buffer, 200 m siding S, 30 m, shunting signal 1a >, 70 m, switch 1, 100 m, 100 m siding 1,
     shunting signal 1b >, 50 m, 100 m siding 2, buffer]
  - [buffer, 200 m siding R, 100 m, switch 1]
"""


def test_a_route_between_shunting_signals_runs_from_its_track_up_to_the_next_signal(plan_of):
    # From the end of S: 300 m, in 70 s.
    assert moving(plan_of(SIGNALLED + move("route: 1a-1b"), running("m"))) == {
        "track S": (0, 17 + from_rest(20) + 3),
        "section track S-1": (0, 17 + 120 / 5 + 5 + 3),
        "switch 1 +": (0, 49),
        "section 1-track 1": (0, 17 + 220 / 5 + 5 + 3),
        "track 1": (0, 17 + 70 + 3),
    }


def test_a_move_between_two_tracks_does_not_run_up_to_a_signal(plan_of):
    assert moving(plan_of(SIGNALLED + move("from: S, to: 1"), running("m")))["track 1"] == (0, 74)


def test_a_move_against_its_route_clears_a_switch_at_the_fouling_point(plan_of):
    station = YARD + "routes:\n  - {id: s, kind: shunting, from: S, to: 1}\n"
    assert moving(plan_of(station + move("route: s, reverse: yes"), running("m"))) == {
        "track 1": (0, 17 + from_rest(20) + 3),
        "section 1-track 1": (0, 17 + 120 / 5 + 5 + 3),
        "switch 1 +": (0, 17 + 160 / 5 + 5 + 3),
        "section track S-1": (0, 17 + 220 / 5 + 10 + 3),
        "track S": (0, 74),
    }


def test_a_declared_move_leaves_wagons_standing_only_for_a_row_that_takes_them_on(plan_of):
    station = YARD + move("from: S, to: 1") + "  - {id: n, kind: shunting, from: 1, to: R}\n"
    assert standing(plan_of(station, running("m"))) == {}
    plan = plan_of(station, running("m", becomes="U"), running("n", "10:10", name="U"))
    assert standing(plan) == {"track 1": (17 + 54, 600)}


def test_a_gradient_counts_only_along_the_leg(plan_of):
    station = YARD.replace("[buffer, 200 m siding S", "[buffer, gradient -10, 200 m siding S")
    braking = 5 / (45.8 / 111.6)
    claims = moving(plan_of(station + move("from: S, to: 1"), running("m")))
    assert claims["track 1"] == (0, 17 + 220 / 5 + 5 + braking / 2 + 3)


def test_only_the_switches_before_its_track_decide_where_a_rake_stops(plan_of):
    station = YARD.replace("100 m, 400 m siding 1", "200 m siding 1, switch 2, 200 m siding 1")
    station += "  - [switch 2, 50 m, 50 m siding Q, buffer]\n" + move("from: S, to: 1")
    # The track begins at the tongues of switch 1: 100 + 25 + 20 m.
    assert moving(plan_of(station, running("m")))["track 1"] == (0, 17 + 145 / 5 + 10 + 3)


def test_a_move_claims_all_of_the_track_that_it_leaves(plan_of):
    station = YARD.replace("200 m siding S,", "100 m siding S, switch 3, 100 m siding S,")
    station += "  - [switch 3, 50 m, 50 m siding X, buffer]\n" + LATE_LOCK + move("from: S, to: 1")
    claims = moving(plan_of(station, running("m")))
    # The far part is free as soon as the engine moves.
    assert claims["track S"] == (0, 19 + 3)
    assert claims["track S (2)"] == (0, 19 + from_rest(20) + 3)


def test_a_move_against_its_route_meets_gradients_and_limits_the_other_way_round(plan_of):
    station = """
layout:
  - [buffer, speed 9, 100 m siding S, speed 72, 100 m siding S, gradient -22, 100 m, gradient 0,
     switch 1, 100 m, speed 9, 400 m siding 1, buffer]
  - [buffer, 200 m siding R, 100 m, switch 1]
routes:
  - {id: s, kind: shunting, from: S, to: 1}
"""
    claims = moving(plan_of(station + LATE_LOCK + move("route: s, reverse: yes"), running("m")))
    # It climbs 2.2 m in 220 m, and meets neither limit.
    end = 19 + 220 / 5 + 5 + 2.5 / (65.8 / 111.6) + 3
    assert claims["track 1"][0] == 0
    assert claims["section 1-track 1"][0] == 5
    assert claims["track S"] == (5, end)
