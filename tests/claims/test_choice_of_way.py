"""Which way a movement claims where the layout has several, and which routes exclude each other."""

import pytest

from bahnhofsplan.station.exclusions import exclusions
from tests.claims.reading import modes, moving
from tests.claims.stations import BOTH_WAYS, LOOP, arriving, declared, leaving, running


def two_ways(straight, diverging="270 m"):
    return f"""
layout:
  - [line W in, 100 m, signal A >, 100 m, 200 m track 5, 50 m, switch 1, {straight}, switch 2,
     speed 72, 50 m, 400 m platform 1, signal N >, 100 m, line E out]
  - [switch 1, {diverging}, switch 2]
"""


@pytest.mark.parametrize(
    ("straight", "diverging", "position"),
    # A metre takes 0.05 s, and turning off and back counts as 3 + 3 s.
    [
        ("400 m", "290 m", "+"),
        ("400 m", "100 m, shunting signal x <, 170 m", "-"),
        ("speed 36, 200 m", "270 m", "-"),
    ],
)
def test_a_move_takes_the_quickest_way(plan_of, straight, diverging, position):
    station = two_ways(straight, diverging) + declared("kind: shunting, from: 5, to: 1")
    assert modes(moving(plan_of(station, running("p"))), "switch 1") == {f"switch 1 {position}"}


@pytest.mark.parametrize(("straight", "position"), [("100 m", "-"), ("900 m", "+")])
def test_a_row_s_positions_choose_the_slower_way(plan_of, straight, position):
    row = f"routes:\n  - {{id: a, from: A, to: N, switches: [1{position}, 2{position}]}}\n"
    station = two_ways(straight).replace("track 5", "").replace("200 m ,", "200 m,")
    assert modes(moving(plan_of(station + row, arriving())), "switch 1") == {f"switch 1 {position}"}


def test_a_train_does_not_run_through_a_siding(plan_of):
    station = two_ways("50 m, 50 m siding S, 50 m", "5000 m")
    assert "switch 1 -" in moving(plan_of(station, arriving()))


def test_a_train_leaves_by_the_line_s_outbound_track(plan_of):
    station = """
layout:
  - [buffer, 400 m platform 1, signal N >, 100 m, switch 2, 100 m, signal F <, 100 m, line E in]
  - [switch 2, 400 m, line E out]
"""
    assert modes(moving(plan_of(station, leaving())), "switch", "line") == {
        "switch 2 -",
        "line to E",
    }


@pytest.mark.parametrize("before", ["", "signal X <, ", "shunting signal x >, "])
def test_an_entry_begins_at_the_first_main_signal_that_faces_it(plan_of, before):
    entry = f"{before}50 m, signal A >, 100 m, intermediate signal Y >, 200 m"
    claims = moving(plan_of(LOOP.replace("signal A >, 300 m", entry), arriving()))
    assert claims["section A-Y"] == (-119, -45 + 3)


def test_routes_exclude_each_other_unless_one_continues_the_other(plan_of):
    # Each entry's overlap reaches over switch 2.
    assert exclusions(plan_of(LOOP).station.routes) == {
        "A-N1": ("A-N2", "N2-E"),
        "A-N2": ("A-N1", "N1-E"),
        "N1-E": ("A-N2", "N2-E"),
        "N2-E": ("A-N1", "N1-E"),
    }


def test_opposing_entries_may_share_their_overlaps_but_not_run_over_them(plan_of):
    station = BOTH_WAYS + "signals: {N2: {overlap: 0}, P1: {overlap: 0}}\n"
    excluded = exclusions(plan_of(station).station.routes)
    assert set(excluded["A-N2"]) == {"A-N1", "P1-W", "P2-W", "F-P2"}
    assert set(excluded["A-N1"]) == {"A-N2", "P1-W", "P2-W", "F-P1", "F-P2", "N2-E"}


def test_a_siding_on_the_straight_leg_does_not_hide_the_other(plan_of):
    assert "switch 1 -" in moving(plan_of(two_ways("50 m siding S, 50 m"), arriving()))
