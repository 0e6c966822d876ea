"""When a train's routes are claimed and come free. The figures are explained in stations.py."""

from tests.claims.reading import moving, only
from tests.claims.stations import LOOP, WHOLE_ROUTES, passing


def test_each_section_comes_free_behind_the_rear(plan_of):
    # The head passes A at -40 s and N1 at 0 s, so the routes are claimed from -99 s and -59 s.
    # What ends x metres behind A is free at (x + 200 - 800)/20 + 3 s.
    assert only(moving(plan_of(LOOP, passing())), "switch", "track", "section") == {
        "section W-A": (-194, -27),  # with the block: (-2100 - 700 - 800)/20 - 12 - 2
        "section A-1": (-99, -12),  # x = 300
        "switch 1 +": (-99, -10),  # 340, the fouling point
        "section 1-track 1": (-99, -7),  # 400
        "track 1": (-99, 13),  # 800
        "section N1-2 overlap": (-99, -59),  # until the exit takes its place
        "switch 2 overlap": (-99, -59),
        "section 2-E overlap": (-99, -59),
        "section N1-2": (-59, 18),  # 900
        "switch 2 +": (-59, 18),  # 900, the tongues
        "section 2-E": (-59, 38),  # 1300
    }


def test_a_whole_route_waits_for_its_last_switch_and_what_lies_beyond_for_the_rear(plan_of):
    claims = moving(plan_of(LOOP + WHOLE_ROUTES, passing()))
    # The route goes back with the rear at switch 1's fouling point: (340 + 200 - 800)/20 + 3.
    assert claims["section A-1"] == (-99, -10)
    assert claims["switch 1 +"] == (-99, -10)
    # The rear is on the track until (800 + 200 - 800)/20 + 3.
    assert claims["track 1"] == (-99, 13)


def test_a_release_point_does_not_free_a_switch_that_the_rear_still_fouls(plan_of):
    station = LOOP.replace("300 m, switch 1, 100 m,", "300 m, switch 1, 20 m, release point, 80 m,")
    claims = moving(plan_of(station + WHOLE_ROUTES, passing()))
    # The rear passes the release point at (320 + 200 - 800)/20 = -14 s, the fouling point at -13 s.
    assert claims["section A-1"] == (-99, -14 + 3)
    assert claims["switch 1 +"] == (-99, -13 + 3)


def test_a_table_s_release_does_not_free_a_switch_that_the_layout_shows_occupied(plan_of):
    table = """
routes:
  - {id: a, from: W, to: 1, release: 100 m}
  - {id: n, from: 1, to: E}
"""
    # The table's 100 m are passed at -25 s, but the fouling point only at -13 s.
    assert moving(plan_of(LOOP + table, passing()))["switch 1 +"] == (-99, -13 + 3)
