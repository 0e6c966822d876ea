"""When a train's routes are claimed and come free. The figures are explained in stations.py."""

from tests.claims.reading import moving, only
from tests.claims.stations import (
    BOTH_WAYS,
    LOOP,
    TWO_SIGNALS,
    WHOLE_ROUTES,
    arriving,
    from_rest,
    leaving,
    passing,
)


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


def test_a_stopping_train_frees_its_entry_while_it_brakes(plan_of):
    # It stops 700 + 800 m behind the distant signal, after 1500/20 + 20 = 95 s.
    # What ends x metres behind A is clear with 800 - 200 - x metres to go.
    assert moving(plan_of(LOOP, arriving())) == {
        "line from W": (-214, -45 + 3),  # from (2100 + 1500)/20 + 20 + 14 s before; x = 100
        "section W-A": (-214, -50 + 3),
        "section A-1": (-119, -from_rest(300) + 3),
        "switch 1 +": (-119, -from_rest(260) + 3),
        "section 1-track 1": (-119, -from_rest(200) + 3),
        "track 1": (-119, 3),
        "section N1-2 overlap": (-119, 30),
        "switch 2 overlap": (-119, 30),
        "section 2-E overlap": (-119, 30),
    }


def test_a_starting_train_frees_its_exit_as_it_gathers_speed(plan_of):
    # It moves at 16 s. What ends x metres behind N1 is clear after x + 200 m.
    assert moving(plan_of(LOOP, leaving("2"))) == {
        "track 2": (-24, 16 + from_rest(200) + 3),
        "section N2-2": (-24, 16 + from_rest(300) + 3),
        "switch 2 -": (-24, 16 + from_rest(300) + 3),
        "section 2-E": (-24, 16 + 700 / 20 + 20 + 3),
        "line to E": (-24, 16 + 2800 / 20 + 20 + 3),  # x = 500 + 2000 + 100
    }


def test_of_two_whole_routes_only_the_last_waits_for_the_stop(plan_of):
    claims = moving(plan_of(TWO_SIGNALS + WHOLE_ROUTES, arriving()))
    # A is sighted 1900 m before the stop (115 s), and Z 1300 m (85 s).
    assert claims["section A-1"] == (-139, -(660 / 20 + 20) + 3)  # with switch 1
    assert claims["section 1-Z"] == (-139, -40 + 3)
    assert claims["section Z-track 1"] == (-109, 3)


def test_a_whole_route_with_no_switch_goes_back_behind_its_first_section(plan_of):
    claims = moving(plan_of(TWO_SIGNALS + WHOLE_ROUTES, passing()))
    # The head passes Z at -30 s; the rear leaves the section at -10 s and the track at 10 s.
    assert claims["section Z-track 1"] == (-89, -10 + 3)
    assert claims["track 1"] == (-89, 10 + 3)


def test_a_release_point_rules_even_where_the_box_releases_by_sections(plan_of):
    station = LOOP.replace("switch 2, 400 m,", "switch 2, 200 m, release point, 200 m,")
    claims = moving(plan_of(station, passing()))
    # The rear passes it at (1100 + 200 - 800)/20 = 25 s.
    assert claims["section N1-2"] == (-59, 28)
    assert claims["switch 2 +"] == (-59, 28)
    assert claims["section 2-E"] == (-59, 38)


def test_a_release_point_before_the_last_switch_does_not_count(plan_of):
    station = LOOP.replace("A >, 300 m,", "A >, 100 m, release point, 200 m,")
    assert moving(plan_of(station + WHOLE_ROUTES, passing()))["section A-1"] == (-99, -10)


def test_a_train_that_stops_in_the_first_sector_claims_nothing_beyond_it(plan_of):
    claims = moving(plan_of(BOTH_WAYS, arriving("1 A")))
    # It stops 700 + 600 m behind the distant signal, after 85 s.
    assert only(claims, "track 1 ", "overlap") == {"track 1 A": (-109, 3)}


def test_a_train_that_stops_in_the_last_sector_runs_through_the_first_and_has_an_overlap(plan_of):
    claims = moving(plan_of(BOTH_WAYS, arriving("1 B", length=100)))
    assert only(claims, "track 1 ", "switch 2") == {
        "track 1 A": (-119, -from_rest(100) + 3),
        "track 1 B": (-119, 3),
        "switch 2 overlap": (-119, 30),
    }


def test_a_train_leaves_the_first_sector_through_the_second(plan_of):
    assert only(moving(plan_of(BOTH_WAYS, leaving("1 A"))), "track 1 ") == {
        "track 1 A": (-24, 16 + from_rest(200) + 3),
        "track 1 B": (-24, 16 + 40 + 3),
    }


def test_a_train_leaves_the_last_sector_without_claiming_the_first(plan_of):
    claims = moving(plan_of(BOTH_WAYS, leaving("1 B")))
    assert only(claims, "track 1 ") == {"track 1 B": (-24, 16 + from_rest(200) + 3)}


def test_a_train_that_reverses_starts_from_where_its_rear_stood(plan_of):
    back = arriving("2", "09:50", departure="10:00", to="W", length=100)
    # Its new head is 300 m short of P2, and 400 m short of the tongues of switch 1.
    assert only(moving(plan_of(BOTH_WAYS, back), number=1), "track 2", "switch") == {
        "track 2": (-24, 16 + 40 + 3),
        "switch 1 -": (-24, 16 + 500 / 20 + 20 + 3),
    }


def test_a_passing_train_s_own_length_counts(plan_of):
    assert moving(plan_of(LOOP, passing(length=300)))["track 1"] == (-99, 15 + 3)


def test_a_train_that_passes_no_track_is_timed_in_the_middle(plan_of):
    station = "layout:\n  - [line W in, 100 m, signal A >, 600 m, line E out]\n"
    claims = moving(plan_of(station, passing("", length=300)))
    assert claims["section A-E"] == (-15 - 59, (300 + 300) / 20 + 3)


def test_a_passing_train_s_whole_exit_waits_for_its_last_switch(plan_of):
    station = LOOP.replace("switch 2, 400 m,", "switch 2, 100 m, switch 3, 300 m,")
    station = station.replace("lines:", "  - [switch 3, 50 m, 50 m siding X, buffer]\nlines:")
    # The fouling point of switch 3 lies 240 m behind N1.
    claims = moving(plan_of(station + WHOLE_ROUTES, passing()))
    assert claims["switch 2 +"] == (-59, 440 / 20 + 3)


def test_a_route_of_no_length_claims_nothing(plan_of):
    station = TWO_SIGNALS.replace("A >,", "A >, intermediate signal Y >,")
    assert moving(plan_of(station, passing()))["switch 1 +"] == (-60 - 59, -33 + 3)


SECTORS_BEHIND_Z = TWO_SIGNALS.replace(
    "300 m, intermediate signal Z >, 200 m", "400 m, intermediate signal Z >, 100 m"
).replace("400 m platform 1", "200 m platform 1 sector A, 200 m platform 1 sector B")


def test_only_the_last_route_into_a_sector_is_cut_short(plan_of):
    # Z stands 100 m before sector A, which ends 1000 m behind signal A.
    claims = moving(plan_of(SECTORS_BEHIND_Z, arriving("1 A")))
    assert only(claims, "track 1 A", "track 1 B", "N1") == {
        "track 1 A overlap": (-105 - 24, -70 - 24),
        "track 1 A": (-70 - 24, 3),
    }
    claims = moving(plan_of(SECTORS_BEHIND_Z, arriving("1 B")))
    assert claims["track 1 A overlap"] == (-115 - 24, -80 - 24)


def test_a_train_that_names_no_sector_claims_its_route_beyond_the_platform(plan_of):
    station = BOTH_WAYS.replace("platform 1 sector B", "track 1 sector B")
    assert only(moving(plan_of(station, arriving())), "track 1 B", "switch 2") == {
        "track 1 B": (-109, 3),
        "switch 2 overlap": (-109, 30),
    }
