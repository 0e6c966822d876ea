"""The switches that a train route holds beside itself. The figures are explained in stations.py."""

import pytest

from tests.claims.reading import conflicts, modes, moving, only
from tests.claims.stations import arriving, passing, running

# Metres from signal A:  0      300   400          800     1000       1300
#              W ------- A ----- 1 ---- ==== 1 ==== N1 ----- 3 --------- E
#                                 \                         /
#                      |== S == -- 2 -- == R == -- ------- 4 -- == Q ==|
CROSSOVERS = """
layout:
  - [line W in, 100 m, signal A >, 300 m, switch 1, 100 m, 400 m platform 1, signal N1 >, 200 m,
     switch 3, 300 m, line E out]
  - [switch 1, 100 m, switch 2]
  - [switch 4, 100 m, switch 3]
  - [buffer, 100 m siding S, 50 m, switch 2, 50 m, 400 m siding R, 50 m, switch 4, 50 m,
     100 m siding Q, buffer]
"""


def test_a_flank_switch_is_held_until_the_rear_has_left_the_switch_that_it_guards(plan_of):
    assert only(moving(plan_of(CROSSOVERS, passing())), "held") == {
        # Switch 1 is facing, and clear at its fouling point: (340 + 200 - 800)/20 + 3.
        "switch 2 held +": (-99, -10),
        # Switch 3 is trailing, and clear at its tongues: (1000 + 200 - 800)/20 + 3.
        "switch 4 held +": (-59, 23),
    }


@pytest.mark.parametrize(
    ("time", "expected"), [("09:59:49", {"T/M": {"switch 2"}}), ("09:59:50", {})]
)
def test_a_flank_switch_cannot_be_thrown_until_then(plan_of, time, expected):
    move = "processes:\n  - {id: m, kind: shunting, route: m, blocks: {switch 2: [0, 10]}}\n"
    # The lock ends 10 s before 10:00.
    assert (
        conflicts(plan_of(CROSSOVERS + move, passing(), running("m", time, name="M"))) == expected
    )


def branch(*ways):
    """A line on which switch 1 leads aside to the first of these ways."""
    main = "line W in, 100 m, signal A >, 300 m, switch 1, 100 m, 400 m platform 1, buffer"
    return "layout:\n" + "".join(f"  - [{way}]\n" for way in (main, *ways))


STUB = "buffer, 100 m siding S, 50 m, switch 2, 50 m, 100 m siding R, buffer"


@pytest.mark.parametrize(
    ("between", "expected"),
    [
        ("400 m", {"switch 2 held +"}),
        ("200 m, speed 72, 200.5 m", set()),  # too far away
        ("50 m, shunting signal 1a <, 50 m", set()),  # the signal guards the flank
        ("50 m, shunting signal 1a >, 50 m", {"switch 2 held +"}),  # but not with its back
        ("50 m, 50 m track 5, signal N5 >, 50 m", set()),  # beyond a running track
        ("50 m, 50 m siding Q, 50 m", {"switch 2 held +"}),
    ],
)
def test_the_nearest_switch_guards_unless_something_else_does(plan_of, between, expected):
    station = branch(f"switch 1, {between}, switch 2", STUB)
    assert modes(moving(plan_of(station, arriving())), "held") == expected


def test_a_switch_on_whose_straight_leg_the_flank_lies_is_held_diverging(plan_of):
    station = branch(
        "switch 1, 100 m, switch 2, 50 m, 100 m siding R, buffer",
        "buffer, 100 m siding S, 50 m, switch 2",
    )
    assert modes(moving(plan_of(station, arriving())), "held") == {"switch 2 held -"}


def test_a_switch_that_cannot_lead_away_hands_the_task_on_to_both_its_legs(plan_of):
    station = branch(
        "switch 1, 100 m, switch 5, 100 m, switch 2",
        "switch 5, 100 m, switch 3",
        STUB,
        "buffer, 100 m siding U, 50 m, switch 3, 50 m, 100 m siding V, buffer",
    )
    assert modes(moving(plan_of(station, arriving())), "held") == {
        "switch 2 held +",
        "switch 3 held +",
    }


def test_a_slip_guards_with_its_nearer_tongues_only(plan_of):
    station = branch(
        "switch 1, 100 m, double slip 2, 50 m, 100 m siding Q, buffer",
        STUB.replace("switch", "double slip"),
    )
    # Its left side must lie for the way written second.
    assert modes(moving(plan_of(station, arriving())), "held") == {"switch 2 held -*"}


def test_a_route_does_not_hold_a_switch_that_it_runs_over(plan_of):
    station = branch("switch 1, 60 m, switch 2").replace("1, 100 m,", "1, 60 m, switch 2, 40 m,")
    assert modes(moving(plan_of(station, arriving())), "switch") == {"switch 1 +", "switch 2 +"}


def test_a_switch_that_one_route_wants_both_ways_is_not_held(plan_of):
    station = branch(
        "switch 1, 100 m, switch 2, 50 m, 100 m siding R, buffer", "switch 3, 50 m, switch 2"
    ).replace("300 m, switch 1, 100 m,", "300 m, switch 1, 50 m, switch 3, 50 m,")
    assert modes(moving(plan_of(station, arriving())), "held") == set()


# Two lines side by side. Switch 3, between them, can protect only one at a time.
DUAL = """
layout:
  - [line W in, 100 m, signal A >, 300 m, switch 1, 100 m, 400 m platform 1, buffer]
  - [switch 1, 100 m, switch 3, 50 m, 100 m siding S, buffer]
  - [switch 2, 100 m, switch 3]
  - [line V in, 100 m, signal B >, 300 m, switch 2, 100 m, switch 4, 50 m, 400 m platform 2, buffer]
  - [switch 4, 100 m, switch 5]
  - [buffer, 100 m siding U, 50 m, switch 5, 50 m, 100 m siding R, buffer]
"""


@pytest.mark.parametrize(
    ("rule", "first", "second"),
    [
        ("exclude", {"switch 3 held -"}, {"switch 3 held +", "switch 5 held +"}),
        ("waive", set(), {"switch 5 held +"}),
    ],
)
def test_a_switch_that_two_routes_want_both_ways(plan_of, rule, first, second):
    other = {"name": "U", "from": "V", "arrival": "10:00", "track": "2"}
    plan = plan_of(f"{DUAL}dual_flank: {rule}\n", arriving(), other)
    assert modes(moving(plan), "held") == first
    assert modes(moving(plan, "U"), "held") == second
    assert bool(conflicts(plan)) == (rule == "exclude")


def test_a_dual_switch_is_kept_if_its_routes_exclude_each_other_anyway(plan_of):
    station = DUAL.replace(
        "line V in, 100 m, signal B >, 300 m", "switch 9, 50 m, shunting signal x <, 50 m"
    )
    station = station.replace("A >, 300 m", "A >, 100 m, switch 9, 50 m, shunting signal y <, 50 m")
    station += "dual_flank: waive\n"
    assert "switch 3 held -" in moving(plan_of(station, arriving()))


# Slip 2 lies beside the main line, between its switches 1 and 3.
BESIDE = """
layout:
  - [line W in, 100 m, signal A >, 300 m, switch 1, 100 m, {between}100 m, switch 3, 300 m,
     400 m platform 1, buffer]
  - [switch 1, 100 m, double slip 2, 100 m, switch 3]
  - [buffer, 100 m siding S, 50 m, double slip 2, 50 m, 100 m siding R, buffer]
dual_flank: waive
"""


@pytest.mark.parametrize("between", ["", "intermediate signal Z >, "])
def test_the_two_sides_of_a_slip_guard_two_flanks_at_once(plan_of, between):
    claims = moving(plan_of(BESIDE.format(between=between), arriving()))
    assert modes(claims, "held") == {"switch 2 held -*", "switch 2 held *-"}


def test_a_route_s_own_track_is_no_flank(plan_of):
    station = branch(
        "switch 1, 50 m, 50 m siding S, buffer", "buffer, 50 m siding R, 50 m, switch 3"
    )
    station = station.replace(
        "1, 100 m,", "1, 50 m, intermediate signal Z >, 300 m, switch 3, 50 m,"
    )
    assert modes(moving(plan_of(station, arriving())), "held") == set()


@pytest.mark.parametrize("order", [1, -1])
def test_a_running_track_on_one_leg_does_not_end_the_search_on_the_other(plan_of, order):
    legs = ["100 m, switch 2", "50 m, 100 m track 5, buffer"][::order]
    station = branch(f"switch 1, 100 m, switch 5, {legs[0]}", f"switch 5, {legs[1]}", STUB)
    assert modes(moving(plan_of(station, arriving())), "held") == {"switch 2 held +"}


@pytest.mark.parametrize(
    ("near", "far", "expected"), [("to", "from", {"switch 2 held -*"}), ("from", "to", set())]
)
def test_a_single_slip_guards_only_where_it_can_lead_all_vehicles_away(
    plan_of, near, far, expected
):
    station = branch(
        f"switch 1, 100 m, single slip 2 {near}, 50 m, 100 m siding Q, buffer",
        STUB.replace("switch 2", f"single slip 2 {far}"),
    )
    assert modes(moving(plan_of(station, arriving())), "held") == expected


def test_a_table_s_flank_switch_is_held_as_long_as_the_layout_needs_it(plan_of):
    rows = "routes:\n  - {id: a, from: W, to: 1, flank: [2+]}\n  - {id: n, from: 1, to: E}\n"
    assert moving(plan_of(CROSSOVERS + rows, passing()))["switch 2 held +"] == (-99, -10)


@pytest.mark.parametrize("order", [1, -1])
def test_a_leg_that_leads_too_far_does_not_end_the_search_on_the_other(plan_of, order):
    legs = ["100 m, switch 2", "500 m, 100 m siding U, buffer"][::order]
    station = branch(f"switch 1, 100 m, switch 5, {legs[0]}", f"switch 5, {legs[1]}", STUB)
    assert modes(moving(plan_of(station, arriving())), "held") == {"switch 2 held +"}
