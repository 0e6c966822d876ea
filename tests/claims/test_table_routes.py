"""Routes that an interlocking table gives. The figures are explained in stations.py."""

import pytest

from bahnhofsplan import InputError
from tests.claims.reading import conflicts, modes, moving, only, standing
from tests.claims.stations import LOOP, TWO_SIGNALS, arriving, from_rest, leaving, passing, running

TRACKS = """
lines:
  W: {blocks: [2000]}
  E: {blocks: [2000]}
tracks:
  1: {length: 400}
  2: {length: 400}
  U: {}
"""
EXIT = "id: n, from: 1, to: E, switches: [2+], length: 500"


def table(*rows, tracks=TRACKS):
    return tracks + "routes:\n" + "".join(f"  - {{{row}}}\n" for row in rows)


def entry(keys, track="1"):
    return f"id: a, from: W, to: {track}, {keys}"


def test_an_entry_s_switches_are_clear_where_the_track_begins(plan_of):
    station = table(entry("switches: [1+, 3-], flank: [5-], overlap: [2, 4+], length: 800"))
    cleared = (-119, -from_rest(200) + 3)
    assert moving(plan_of(station, arriving())) == {
        "line from W": (-(3500 / 20 + 20) - 14, -45 + 3),  # its block ends at the entry signal
        "switch 1 +": cleared,
        "switch 3 -": cleared,
        "switch 5 held -": cleared,
        "track 1": (-119, 3),
        "switch 2 overlap": (-119, 30),
        "switch 4 overlap +": (-119, 30),
    }


@pytest.mark.parametrize(("track", "length"), [("U", 800), ("1", 400)])
def test_switches_that_may_lie_anywhere_are_held_until_the_stop(plan_of, track, length):
    station = table(entry(f"switches: [1+], length: {length}", track))
    start = -((700 + length) / 20 + 20) - 24
    assert moving(plan_of(station, arriving(track)))["switch 1 +"] == (start, 3)


def test_a_passing_train_holds_such_switches_until_it_has_left_the_route(plan_of):
    station = table(entry("switches: [1+], length: 400"), EXIT)
    assert moving(plan_of(station, passing()))["switch 1 +"] == (-20 - 59, 10 + 3)


def test_an_exit_s_switches_are_clear_at_the_station_s_end(plan_of):
    assert moving(plan_of(table(EXIT), leaving())) == {
        "track 1": (-24, 16 + from_rest(200) + 3),
        "switch 2 +": (-24, 16 + 700 / 20 + 20 + 3),
        "line to E": (-24, 16 + 2800 / 20 + 20 + 3),
    }


def test_a_route_with_no_switch_still_excludes_itself(plan_of):
    claims = moving(plan_of(table(entry("length: 800")), arriving()))
    assert claims["route a"] == (-119, -from_rest(200) + 3)


@pytest.mark.parametrize(
    ("release", "first", "second", "track"),
    # The head passes the signal at -40 s and the rear x metres behind it at (x - 600)/20 s.
    [
        ("200 m", -20, -20, 10),
        ("900 m", 15, 15, 15),
        ("25 s", -15, -15, 10),
        ("{1: 100 m, 3: 35 s}", -25, -5, 10),
        ("{1: 100 m}", -25, -10, 10),
    ],
)
def test_the_table_says_where_or_when_the_switches_come_free(
    plan_of, release, first, second, track
):
    station = table(
        entry(f"switches: [1+, 3+], flank: [5+], length: 800, release: {release}"), EXIT
    )
    claims = moving(plan_of(station, passing()), number=0)
    assert claims["switch 1 +"] == (-99, first + 3)
    assert claims["switch 3 +"] == (-99, second + 3)
    assert claims["switch 5 held +"] == (-99, second + 3)
    assert claims["track 1"] == (-99, track + 3)


def test_switches_with_their_own_releases_go_one_by_one_in_any_box(plan_of):
    station = table(entry("switches: [1+, 3+], flank: [5+], length: 800, release: {1: 100 m}"))
    claims = moving(plan_of(station + "boxes:\n  B: {release: whole}\n", arriving()))
    assert claims["switch 1 +"] == (-119, -45 + 3)
    assert claims["switch 5 held +"] == (-119, -from_rest(200) + 3)


def test_a_starting_train_s_measured_release_counts_from_its_first_motion(plan_of):
    claims = moving(plan_of(table(EXIT + ", release: 30 s"), leaving()))
    assert claims["switch 2 +"] == (-24, 16 + 30 + 3)


def test_a_release_beyond_the_first_block_is_still_reached(plan_of):
    claims = moving(plan_of(table(EXIT + ", release: 3000 m"), leaving()))
    assert claims["switch 2 +"] == (-24, 16 + 3200 / 20 + 20 + 3)


def test_a_measured_entry_stretches_the_run_from_the_signal_to_the_stop(plan_of):
    station = table(entry("switches: [1+], length: 800, running_time: 120"))
    # 120 s in place of 60: all takes twice as long. The 35 s before the signal stay.
    claims = moving(plan_of(station, arriving()))
    assert claims["switch 1 +"] == (-120 - 59, -2 * from_rest(200) + 3)


def test_a_measured_exit_lasts_until_the_rear_has_left_the_route(plan_of):
    # 110 s in place of 55. The 2100 m beyond take 105 s as before.
    assert moving(plan_of(table(EXIT + ", running_time: 110"), leaving())) == {
        "track 1": (-24, 16 + 2 * from_rest(200) + 3),
        "switch 2 +": (-24, 16 + 110 + 3),
        "line to E": (-24, 16 + 110 + 105 + 3),
    }


def test_the_measured_entry_of_a_passing_train_ends_at_the_next_signal(plan_of):
    station = table(entry("switches: [1+], length: 800, running_time: 80"), EXIT)
    claims = moving(plan_of(station, passing()))
    # 80 s in place of 40. The distant signal of the exit stands within it, 700 m (70 s) ahead.
    assert claims["switch 1 +"] == (-80 - 59, -20 + 3)
    assert claims["switch 2 +"] == (-70 - 24, 35 + 3)


def test_a_route_with_only_a_running_time_is_taken_as_run_at_six_tenths_of_the_speed(plan_of):
    claims = moving(plan_of(table(entry("switches: [1+], running_time: 100")), arriving()))
    # 1200 m, which would take 80 s. The rear is 100 m past the signal after 15 s of those.
    assert claims["switch 1 +"] == (-100 - 59, 3)
    assert claims["line from W"] == (-100 - 135 - 14, -100 + 15 * 100 / 80 + 3)


def test_a_row_gives_its_speed_and_its_distant_signal(plan_of):
    station = table(entry("switches: [1+], length: 800, speed: 36, distant: 300"))
    # At 10 m/s it brakes in 20 s and 100 m, which costs 10 s.
    claims = moving(plan_of(station, arriving()))
    assert claims["switch 1 +"] == (-(1100 / 10 + 10) - 24, -(200 / 10 + 10) + 3)


def test_a_row_names_the_box_that_sets_it(plan_of):
    boxes = "boxes: {B: {}, C: {time_elements: {route setting: 19}}}\n"
    claims = moving(plan_of(table(EXIT + ", box: C") + boxes, leaving()))
    assert claims["switch 2 +"] == (-34, 74)


def test_a_single_track_in_a_table_serves_both_directions(plan_of):
    tracks = TRACKS.replace("[2000]}", "[2000], single_track: yes}")
    claims = moving(plan_of(table(entry("length: 800"), EXIT, tracks=tracks), passing()))
    assert modes(claims, "line") == {"line W", "line E"}


def test_a_written_exclusion_lasts_as_long_as_the_route(plan_of):
    station = table(entry("switches: [1+], length: 800, excludes: [n]", "2"), EXIT)
    plan = plan_of(station, arriving("2"), leaving(time="09:59", name="U"))
    assert only(moving(plan), "exclusion") == {
        "exclusion a / n held a": (-119, -from_rest(200) + 3)
    }
    assert only(moving(plan, "U"), "exclusion") == {"exclusion a / n held n": (-84, 14)}
    assert conflicts(plan) == {"T/U": {"exclusion a / n"}}


def test_routes_over_one_switch_need_no_exclusion(plan_of):
    other = "id: u, from: track U, to: line E, length: 500"
    station = table(entry("switches: [2-], length: 800, excludes: [n, a, u]", "2"), EXIT, other)
    assert modes(moving(plan_of(station, arriving("2"))), "exclusion") == {"exclusion a / u held a"}


@pytest.mark.parametrize(
    ("length", "expected"),
    [(400, {"track 1"}), (401, {"track 1", "switch 1 +", "exclusion a / n held a"})],
)
def test_a_train_too_long_for_its_track_fouls_all_of_its_entry(plan_of, length, expected):
    station = table(entry("switches: [1+], flank: [5+], length: 800, excludes: [n]"), EXIT)
    assert set(standing(plan_of(station, arriving(length=length)))) == expected


def test_with_a_layout_a_row_replaces_only_what_it_gives(plan_of):
    rows = ("id: a, from: W, to: 1, flank: [2+], overlap: []", "id: n, from: 1, to: E")
    claims = moving(plan_of(table(*rows, tracks=LOOP), passing()), number=0)
    # The layout knows of no such flank switch, so it is held as long as the route.
    assert only(claims, "switch") == {"switch 1 +": (-99, -10), "switch 2 held +": (-99, -10)}


@pytest.mark.parametrize(("speed", "velocity", "distant"), [(36, 10, 400), (120, 20, 700)])
def test_with_a_layout_a_row_can_only_lower_the_speed(plan_of, speed, velocity, distant):
    rows = (f"id: a, from: W, to: 1, speed: {speed}", f"id: n, from: 1, to: E, speed: {speed}")
    claims = moving(plan_of(table(*rows, tracks=LOOP), passing()))
    assert claims["switch 2 +"] == (-distant / velocity - 24, 300 / velocity + 3)


SIDINGS = """
tracks:
  S: {length: 200, siding: yes}
  R: {length: 100, siding: yes}
  U: {siding: yes}
"""


def shunting(keys, move="route: s", ends="from: S, to: R"):
    row = f"id: s, kind: shunting, {ends}, switches: [1+, 2-], {keys}"
    return table(row, tracks=SIDINGS) + f"processes:\n  - {{id: p, kind: shunting, {move}}}\n"


@pytest.mark.parametrize(("origin", "destination"), ["SR", "US", "SU"])
def test_a_shunting_route_s_length_lies_between_its_tracks(plan_of, origin, destination):
    station = shunting("length: 300, flank: [5+]", ends=f"from: {origin}, to: {destination}")
    # It moves at 17 s, and stops with its rear 25 m inside the track: 345 m take 79 s.
    assert moving(plan_of(station, running("p"))) == {
        f"track {origin}": (0, 17 + from_rest(20) + 3),
        "switch 1 +": (0, 17 + 320 / 5 + 5 + 3),
        "switch 2 -": (0, 89),
        "switch 5 held +": (0, 17 + 79 + 3),
        f"track {destination}": (0, 99),
    }


@pytest.mark.parametrize(
    ("keys", "first", "second"),
    [
        ("release: 100 m", 120 / 5 + 5, 120 / 5 + 5),
        ("release: 320 m", 69, 69),  # the switches are clear before that
        ("release: 40 s", 40, 40),
        ("release: {1: 80 m, 2: 50 s}", 100 / 5 + 5, 50),
        ("running_time: 158", 2 * 69, 2 * 69),  # in place of 79 s
    ],
)
def test_a_shunting_route_s_measured_values_rule(plan_of, keys, first, second):
    claims = moving(plan_of(shunting(f"length: 300, {keys}"), running("p")))
    assert claims["switch 1 +"] == (0, 17 + first + 3)
    assert claims["switch 2 -"] == (0, 17 + second + 3)


def test_a_release_point_does_not_free_the_track_that_a_rake_enters(plan_of):
    claims = moving(plan_of(shunting("length: 300, release: 100 m"), running("p")))
    assert claims["track R"] == (0, 99)


def test_a_measured_release_frees_a_shunting_route_s_locks_but_not_its_tracks(plan_of):
    claims = moving(plan_of(shunting("length: 300, flank: [5+], release: 40 s"), running("p")))
    assert claims["switch 5 held +"] == (0, 17 + 40 + 3)
    assert claims["track R"] == (0, 99)


def test_a_move_between_two_tracks_takes_their_row_and_no_other(plan_of):
    station = shunting("length: 300, release: 40 s", "from: S, to: R").replace(
        "routes:\n", "routes:\n  - {id: u, kind: shunting, from: U, to: S, length: 50}\n"
    )
    assert moving(plan_of(station, running("p")))["switch 1 +"] == (0, 17 + 40 + 3)


@pytest.mark.parametrize("move", ["route: s, reverse: yes", "from: R, to: S"])
@pytest.mark.parametrize("release", ["100 m", "40 s"])
def test_a_measured_release_does_not_hold_for_the_way_back(plan_of, move, release):
    assert moving(plan_of(shunting(f"length: 300, release: {release}", move), running("p"))) == {
        "track R": (0, 17 + from_rest(20) + 3),
        "switch 1 +": (0, 89),
        "switch 2 -": (0, 89),
        "track S": (0, 99),
    }


def test_measured_releases_free_switches_that_may_lie_anywhere(plan_of):
    station = table(entry("switches: [1+, 3+], length: 800, release: {1: 20 s, 3: 50 s}", "U"))
    claims = moving(plan_of(station, arriving("U")))
    # The head passes the signal at -60 s.
    assert claims["switch 1 +"] == (-119, -40 + 3)
    assert claims["switch 3 +"] == (-119, -10 + 3)


def test_a_starting_train_too_long_for_its_track_does_not_foul_its_exit(plan_of):
    assert set(standing(plan_of(table(EXIT), leaving(length=500)))) == {"track 1"}


def test_a_row_s_speed_does_not_move_the_distant_signal_before_it(plan_of):
    rows = ("id: a, from: W, to: 1, speed: 36", "id: n, from: 1, to: E, speed: 36")
    # The head passes A at -80 s. Of the 700 m before it, 300 m of braking take 20 s.
    assert moving(plan_of(table(*rows, tracks=LOOP), passing()))["switch 1 +"][0] == -120 - 24


def test_a_measured_release_counts_from_the_start_or_from_a_later_route_s_signal(plan_of):
    layout = TWO_SIGNALS.replace(
        "300 m, intermediate", "100 m, 100 m platform 5, 100 m, intermediate"
    )
    rows = ("id: z, from: Z, to: N1, release: 100 s", "id: n, from: N1, to: E, release: 60 s")
    claims = moving(plan_of(table(*rows, tracks=layout), leaving("5", length=100)))
    # It starts 100 m before Z, and passes N1 after 700/20 + 20 = 55 s.
    assert claims["section Z-track 1"] == (-24, 16 + 100 + 3)
    assert claims["section N1-E"][1] == 16 + 55 + 60 + 3


def test_an_exclusion_of_a_route_with_no_switch_lasts_until_its_first_section_is_clear(plan_of):
    rows = (
        "id: a, from: A, to: Z",
        "id: z, from: Z, to: N1, excludes: [s]",
        "id: n, from: N1, to: E",
    )
    station = table(*rows, "id: s, from: W, to: S", tracks=TWO_SIGNALS)
    # The head passes Z at -30 s, and the rear enters the track at -10 s.
    assert moving(plan_of(station, passing()))["exclusion s / z held z"] == (-89, -10 + 3)


def test_a_shunting_route_s_exclusion_goes_with_its_measured_release(plan_of):
    station = shunting("length: 300, release: 40 s, excludes: [u]").replace(
        "routes:\n", "routes:\n  - {id: u, kind: shunting, from: U, to: S, length: 50}\n"
    )
    assert moving(plan_of(station, running("p")))["exclusion s / u held s"] == (0, 17 + 40 + 3)


def test_a_shunting_route_s_flank_is_locked_with_its_way_and_released_by_its_box(plan_of):
    chain = """
boxes:
  B: {exclusive: yes}
chains:
  shunting:
    setting:
      - {by: signaller, do: track check}
      - {by: interlocking, do: route setting, locks: route}
    release:
      - {by: signaller, do: noticing}
"""
    station = shunting("length: 300, flank: [5+], release: {1: 50 s, 2: 40 s}") + chain
    claims = moving(plan_of(station, running("p")))
    # It moves at 5 + 9 + 5 s. The signaller waits for the last switch to be clear.
    assert claims["switch 5 held +"] == (5, 19 + 79 + 3)
    assert claims["signaller B"] == (0, 5, 19 + 50, 19 + 50 + 3)


def test_a_train_of_unknown_length_is_taken_to_fit_its_track(plan_of):
    plan = plan_of(table(entry("length: 5000", "U")), arriving("U", category="G"))
    start, end = moving(plan)["line from W"]
    # The catalogue's 500 m become the 400 m assumed for the track. It has not yet begun to brake.
    assert end - start == pytest.approx(14 + (700 + 2000 + 100 + 400) / 20 + 3, abs=0.01)


def test_a_line_s_speed_holds_until_the_rear_has_passed_the_entry_signal(plan_of):
    tracks = TRACKS.replace("W: {", "W: {speed: 36, ")
    station = table(entry("switches: [1+], length: 800"), EXIT, tracks=tracks)
    # From 200 m to 500 m it gathers speed, in 20 s. Its distant signal stands 400 m ahead.
    assert moving(plan_of(station, passing()))["switch 1 +"] == (-15 - 20 - 600 / 10 - 24, -7)


def test_a_row_keeps_its_signal_s_own_distant_signal(plan_of):
    station = table("id: a, from: W, to: 1", tracks=LOOP + "signals: {A: {distant: 500}}\n")
    assert moving(plan_of(station, arriving()))["track 1"] == (-109, 3)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("from: W, to: 1", "cannot be timed"),
        ("from: 1, to: 2, length: 100", "from a track to a track"),
        ("kind: shunting, from: 1, to: E, length: 100", "names a line"),
        ("from: W, to: line 1, length: 100", "there is no"),
        ("from: W, to: track 7, length: 100", "there is no"),
    ],
)
def test_a_row_that_makes_no_route_is_refused_and_not_timed(plan_of, row, cause):
    with pytest.raises(InputError, match=cause):
        plan_of(table(f"id: a, {row}"))
