"""The blocks of the open line. The figures are explained in stations.py."""

from tests.claims.reading import moving, only
from tests.claims.stations import BOTH_WAYS, LOOP, arriving, leaving, passing


def with_lines(station, west, east):
    station = station.replace("W: {blocks: [2000]}", f"W: {{{west}}}")
    return station.replace("E: {blocks: [2000]}", f"E: {{{east}}}")


def test_each_block_is_held_from_its_signal_s_sighting_until_the_rear_is_100_m_beyond(plan_of):
    station = with_lines(LOOP, "blocks: [2000, 1000]", "blocks: [2000, 1000, 600]")
    # The head is x metres behind A at (x - 800)/20 s. A block signal at x is cleared from
    # 35 + 12 + 2 s before that, and a block that ends at x is free 15 + 3 s after it.
    assert only(moving(plan_of(station, passing())), "line") == {
        "line from W block 2": (-195 - 49, -145 + 18),  # from -3100 to -2100
        "line from W": (-145 - 49, -40 + 18),  # to signal A
        "line to E": (-59, 125 + 18),  # with the exit, to 3300
        "line to E block 2": (125 - 49, 175 + 18),
        "line to E block 3": (175 - 49, 205 + 18),
    }


def test_a_single_track_keeps_its_direction_while_any_of_its_blocks_is_held(plan_of):
    station = with_lines(
        BOTH_WAYS, "blocks: [2000], inbound_blocks: [2000, 1000]", "blocks: [2000, 1000]"
    )
    assert only(moving(plan_of(station, passing())), "direction") == {
        "line W direction held in": (-244, -22),
        "line E direction held out": (-59, 193),
    }


def test_a_single_track_of_one_block_is_one_resource_for_both_directions(plan_of):
    assert only(moving(plan_of(BOTH_WAYS, passing())), "line") == {
        "line W": (-194, -22),
        "line E": (-59, 143),
    }


def test_a_block_post_works_by_its_own_chain(plan_of):
    station = with_lines(LOOP, "blocks: [2000, 1000]", "blocks: [2000, 1000]")
    claims = moving(plan_of(station + "interlocking: mechanical\n", passing()))
    # The signal takes 8 s and is clear 13 + 45 s ahead. The post reports in 3 + 6 + 4 s.
    assert claims["line from W block 2"] == (-195 - 66, -145 + 15 + 13)
    assert claims["line to E block 2"] == (125 - 66, 175 + 15 + 13)


def test_with_no_inbound_block_the_approach_is_claimed_with_the_entry(plan_of):
    station = with_lines(LOOP, "inbound_blocks: []", "blocks: [2000]")
    assert only(moving(plan_of(station, passing())), "W") == {"section W-A": (-99, -27)}


def test_a_long_approach_is_claimed_from_when_the_train_enters_it(plan_of):
    station = with_lines(LOOP, "inbound_blocks: []", "blocks: [2000]")
    station = station.replace("100 m, signal A", "3000 m, signal A")
    assert moving(plan_of(station, passing()))["section W-A"] == (-3800 / 20, -27)


def test_a_slow_line_is_held_longer(plan_of):
    station = with_lines(LOOP, "blocks: [2000], speed: 36", "blocks: [2000], speed: 36")
    # Between 10 and 20 m/s lie 20 s and 300 m. The rear leaves W with the head at 100 m, which is
    # at -20 - 20 s; the block's distant signal stands 400 m ahead of it, at -2500 m.
    # The head is at 300 m after √(10² + 200)/0.5 - 20 s more.
    # It brakes from 1000 m (10 s) to the line at 1300 m (30 s), and has 2300 m to go.
    assert only(moving(plan_of(station, passing())), "line") == {
        "line from W": (-40 - 260 - 14, -40 + 2 * 300**0.5 - 20 + 3),
        "line to E": (-40 - 24, 30 + 230 + 3),  # the distant signal of N1 stands at 100 m
    }


def test_a_train_that_ends_or_starts_here_claims_only_its_own_line(plan_of):
    assert set(only(moving(plan_of(LOOP, arriving())), "line")) == {"line from W"}
    assert set(only(moving(plan_of(LOOP, leaving())), "line")) == {"line to E"}


def test_a_distant_signal_goes_by_the_speed_just_before_its_main_signal(plan_of):
    station = with_lines(LOOP, "blocks: [2000], speed: 36", "blocks: [2000, 1000], speed: 36")
    claims = moving(plan_of(station, passing()))
    # As above, the head is at 100 m at -40 s and at 1300 m at 30 s, and beyond these at 10 m/s.
    assert claims["switch 1 +"][0] == -40 - (100 + 700) / 10 - 24
    assert claims["line to E block 2"][0] == 30 + (2000 - 400) / 10 - 14


def test_a_line_that_rises_away_from_the_station_does_not_slow_an_arriving_train(plan_of):
    # Uphill, 60 ‰ would be more than the train's 0.5 m/s² can overcome.
    station = with_lines(LOOP, "blocks: [2000], gradient: 60", "blocks: [2000]")
    assert moving(plan_of(station, passing()))["line from W"] == (-194, -22)


def test_the_approach_is_claimed_with_an_entry_that_is_set_before_the_block(plan_of):
    claims = moving(plan_of(LOOP + "signals:\n  A: {distant: 4000}\n", passing()))
    assert claims["section W-A"] == (-4800 / 20 - 24, -27)
