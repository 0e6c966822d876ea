"""What a train claims behind its stop signal. The figures are explained in stations.py."""

import pytest

from tests.claims.reading import conflicts, modes, moving, only
from tests.claims.stations import LOOP, TWO_SIGNALS, WHOLE_ROUTES, arriving, declared, running

# Switch 3 faces a train at N1 from 50 m, and leads straight on to E or aside into siding S.
FACING = """
layout:
  - [line W in, 100 m, signal A >, 400 m, 400 m platform 1, signal N1 >, 50 m, switch 3, 450 m,
     line E out]
  - [switch 3, 100 m, 100 m siding S, buffer]
"""

# The train stops 700 + 800 m behind the distant signal, after 1500/20 + 20 = 95 s. Route and
# overlap are claimed 24 s before that, and the overlap until 30 s after the stop.
OVERLAP = (-119, 30)


def test_facing_tongues_in_an_overlap_are_locked(plan_of):
    assert only(moving(plan_of(FACING, arriving())), "overlap") == {
        "section N1-3 overlap": OVERLAP,
        "switch 3 overlap +": OVERLAP,
        "section 3-E overlap": OVERLAP,
    }


def test_trailing_tongues_in_an_overlap_may_lie_either_way(plan_of):
    assert only(moving(plan_of(LOOP, arriving())), "switch 2") == {"switch 2 overlap": OVERLAP}


@pytest.mark.parametrize(("position", "expected"), [("+", {}), ("-", {"T/F": {"switch 3"}})])
def test_a_facing_switch_in_an_overlap_guards_a_flank_only_as_it_lies(plan_of, position, expected):
    flank = f"""
processes:
  - {{id: f, kind: shunting, route: f, blocks: {{switch 3: [0, 10, flank {position}]}}}}
"""
    assert conflicts(plan_of(FACING + flank, arriving(), running("f", name="F"))) == expected


def straight(before_switch, speed=72):
    """With switch 3 so many metres behind N1, and one speed throughout."""
    station = FACING.replace("N1 >, 50 m", f"N1 >, {before_switch} m")
    return station.replace("[line W in,", f"[line W in, speed {speed},")


@pytest.mark.parametrize(("speed", "length"), [(61, 200), (60, 100), (41, 100), (40, 50)])
def test_an_overlap_s_length_goes_by_the_speed(plan_of, speed, length):
    inside = moving(plan_of(straight(length - 0.5, speed), arriving()))
    assert modes(inside, "switch") == {"switch 3 overlap +"}
    assert modes(moving(plan_of(straight(length, speed), arriving())), "switch") == set()


@pytest.mark.parametrize(("distance", "expected"), [(239, {"switch 2 overlap"}), (240, set())])
def test_an_overlap_takes_in_a_switch_whose_fouling_point_it_passes(plan_of, distance, expected):
    # The tongues lie beyond its 200 m, the fouling point 40 m before them.
    station = LOOP.replace("N1 >, 100 m", f"N1 >, 210 m, speed 72, {distance - 210} m")
    assert modes(moving(plan_of(station, arriving())), "switch 2") == expected


@pytest.mark.parametrize(("length", "expected"), [(0, set()), (50, {"section N1-3 overlap"})])
def test_a_signal_may_have_an_overlap_of_its_own(plan_of, length, expected):
    station = FACING + f"signals:\n  N1: {{overlap: {length}}}\n"
    assert modes(moving(plan_of(station, arriving())), "overlap") == expected


@pytest.mark.parametrize(("origin", "expected"), [("W", "*+"), ("E", "+*")])
def test_of_a_slip_in_an_overlap_only_the_facing_tongues_are_locked(plan_of, origin, expected):
    station = """
layout:
  - [line W, 100 m, signal A >, 400 m, 400 m platform W1, signal N >, 100 m, double slip 3, 100 m,
     signal P <, 400 m platform E1, 400 m, signal F <, 100 m, line E]
  - [buffer, 100 m siding S, 50 m, double slip 3, 50 m, 100 m siding R, buffer]
"""
    row = {"from": origin, "arrival": "10:00", "track": f"{origin}1"}
    assert modes(moving(plan_of(station, row)), "switch") == {f"switch 3 overlap {expected}"}


def test_an_overlap_goes_back_with_a_whole_route(plan_of):
    assert moving(plan_of(LOOP + WHOLE_ROUTES, arriving()))["switch 2 overlap"] == (-119, 3)


def test_an_overlap_is_held_until_the_stop_even_if_the_route_has_gone_back(plan_of):
    station = LOOP.replace("300 m, switch 1, 100 m,", "300 m, switch 1, 100 m, release point,")
    assert moving(plan_of(station + WHOLE_ROUTES, arriving()))["switch 2 overlap"] == (-119, 0)


def test_an_overlap_behind_a_passed_signal_lasts_until_the_next_route_is_set(plan_of):
    assert only(moving(plan_of(TWO_SIGNALS, arriving())), "overlap") == {
        "section Z-track 1 overlap": (-139, -109),  # 1900 m and 1300 m before the stop
        "section N1-E overlap": (-109, 30),
    }


def test_a_run_that_is_declared_only_up_to_a_signal_holds_the_overlap_until_it_is_past(plan_of):
    process = declared("kind: passing, route: [A-Z, Z-N1], train: test")
    # Z is passed at -30 s, and the rear passes N1 at 10 s.
    claims = moving(plan_of(TWO_SIGNALS + process, running("p")))
    assert claims["section N1-E overlap"] == (-89, 10)


@pytest.mark.parametrize(
    ("distance", "expected"), [(99, "switch 3 overlap *+"), (100, "switch 3 overlap")]
)
def test_tongues_beyond_the_overlap_are_free_though_it_fouls_their_slip(
    plan_of, distance, expected
):
    station = f"""
layout:
  - [line W in, 100 m, signal A >, 400 m, 400 m platform 1, signal N >, shunting signal x <, 100 m,
     shunting signal y <, {distance} m, double slip 3, 400 m, line E out]
  - [buffer, 100 m siding S, 50 m, double slip 3, 50 m, 100 m siding R, buffer]
"""
    assert modes(moving(plan_of(station, arriving())), "switch") == {expected}


def test_an_overlap_fouls_a_switch_beyond_one_that_it_does_not_reach(plan_of):
    station = LOOP.replace("N1 >, 100 m,", "N1 >, 205 m, switch 3, 20 m,")
    station = station.replace("lines:", "  - [switch 3, 50 m, 50 m siding X, buffer]\nlines:")
    # The fouling point of switch 2 lies 185 m behind the signal.
    assert modes(moving(plan_of(station, arriving())), "switch 2", "switch 3") == {
        "switch 2 overlap"
    }


def test_the_lowest_speed_of_a_route_sets_its_overlap(plan_of):
    station = FACING.replace("A >, 400 m,", "A >, speed 40, 400 m, speed 72,")
    assert modes(moving(plan_of(station, arriving())), "overlap") == {"section N1-3 overlap"}
