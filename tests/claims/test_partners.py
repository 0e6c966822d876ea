"""Where partners may share a track, and where they conflict like strangers."""

import pytest

from tests.claims.reading import conflicts, standing
from tests.claims.stations import LOOP, arriving, declared, job, leaving, passing, running

# As LOOP, with a siding S that branches off before N1, in the middle of platform 1.
SWITCH_IN_TRACK = """
layout:
  - [line W in, 100 m, signal A >, 300 m, switch 1, 100 m, 200 m platform 1, switch 3,
     200 m platform 1, signal N1 >, 100 m, switch 2, 400 m, line E out]
  - [switch 1, 100 m, 400 m platform 2, signal N2 >, 100 m, switch 2]
  - [switch 3, 100 m, 100 m siding S, buffer]
"""


def test_a_train_enters_the_track_of_its_partner_but_not_of_a_stranger(plan_of):
    first = arriving(time="09:56", name="U")
    second = arriving(departure="10:05", to="E")
    assert conflicts(plan_of(LOOP, first | {"becomes": "T"}, second)) == {}
    assert conflicts(plan_of(LOOP, first, second)) == {"U/T": {"track 1"}}


def test_partners_conflict_on_the_way_to_their_track(plan_of):
    # The first frees the line 42 s before its stop; the second needs it 214 s before its own.
    rows = (arriving(time="09:58", name="U", becomes="T"), arriving(departure="10:05", to="E"))
    assert conflicts(plan_of(LOOP, *rows)) == {"U/T": {"line from W", "section W-A"}}


def test_all_trains_that_are_bound_on_one_track_are_partners(plan_of):
    portions = (arriving(name="U", becomes="T"), arriving(time="10:05", name="V", becomes="T"))
    assert conflicts(plan_of(SWITCH_IN_TRACK, *portions, leaving(time="10:10"))) == {}


def test_an_overlap_gives_way_to_the_partner_s_exit(plan_of):
    # The exit is set 24 s before 10:00:40, while the overlap lasts until 10:00:30.
    rows = (arriving(becomes="U"), leaving(time="10:00:40", name="U"))
    assert conflicts(plan_of(LOOP, *rows)) == {}


def test_two_moves_that_meet_one_train_are_strangers_to_each_other(plan_of):
    station = LOOP + declared("kind: shunting, from: 1, to: 2, blocks: {track 1: [0, 60]}")
    train = arriving(departure="10:30", to="E")
    moves = (
        running("p", "10:10", name="M", meets="T"),
        running("p", "10:10:30", name="N", meets="T"),
    )
    assert conflicts(plan_of(station, train, *moves)) == {"M/N": {"track 1"}}


def test_a_move_is_a_partner_of_all_the_portions_on_the_track(plan_of):
    station = LOOP + declared("kind: shunting, from: 1, to: 2, blocks: {track 1: [0, 60]}")
    trains = (arriving(becomes="U"), leaving(time="10:30", name="U"))
    assert conflicts(plan_of(station, *trains, running("p", "10:10", name="M", meets="U"))) == {}


def test_measured_partners_that_name_no_track_share_the_tracks_that_they_claim(plan_of):
    station = declared("blocks: {track 1: [0, 60], switch 1: [0, 60]}")
    rows = (running("p"), running("p", "10:00:30", name="U", meets="T"))
    assert conflicts(plan_of(station, *rows)) == {"T/U": {"switch 1"}}


SIDING = LOOP.replace("platform 2", "siding S")
MOVES = """
processes:
  - {id: bring, kind: shunting, from: S, to: 1, blocks: {x: [0, 60]}}
  - {id: fetch, kind: shunting, from: 1, to: S, blocks: {x: [0, 60]}}
"""


@pytest.mark.parametrize(
    ("process", "time", "expected"),
    # The train stands from 10:00 to 10:10, and a move takes 60 s.
    [
        ("bring", "09:50", (-540, 0)),
        ("bring", "10:05", None),
        ("bring", "10:20", None),
        ("fetch", "09:50", None),
        ("fetch", "10:05", None),
        ("fetch", "10:20", (600, 1200)),
    ],
)
def test_wagons_stand_before_the_train_comes_or_after_it_has_gone(plan_of, process, time, expected):
    rows = (arriving(departure="10:10", to="E"), running(process, time, name="M", meets="T"))
    claims = standing(plan_of(SIDING + MOVES, *rows), "M")
    assert claims.get("track 1") == expected


def test_wagons_need_not_wait_for_a_train_that_stands_there_anyway(plan_of):
    bring, fetch = running("bring", "09:50", name="M"), running("fetch", "10:20", name="M")
    plan = plan_of(SIDING + MOVES, leaving(), bring | {"meets": "T"})
    assert (standing(plan), standing(plan, "M")) == ({"track 1": (-600 - 300, 0)}, {})
    plan = plan_of(SIDING + MOVES, arriving(), fetch | {"meets": "T"})
    assert (standing(plan), standing(plan, "M")) == ({"track 1": (0, 1200 + 300)}, {})


def test_wagons_wait_only_for_a_train(plan_of):
    rows = (running("bring", "09:50", name="M", meets="N"), running("bring", name="N"))
    assert standing(plan_of(SIDING + MOVES, *rows), "M") == {}
    rows = (rows[0] | {"meets": "N; T"}, rows[1], arriving(departure="10:10", to="E"))
    assert standing(plan_of(SIDING + MOVES, *rows), "M") == {"track 1": (-540, 0)}


def test_wagons_wait_only_for_the_train_that_their_own_move_meets(plan_of):
    rows = (
        arriving(departure="10:10", to="E"),
        running("bring", "09:50", name="M", meets="T"),
        running("bring", "09:40", name="N", becomes="T"),
        running("bring", "09:30", name="O", becomes="T"),
        running("fetch", "10:20", name="P", meets="T"),
    )
    plan = plan_of(SIDING + MOVES, *rows)
    assert standing(plan, "M") == {"track 1": (-540, 0)}
    assert standing(plan, "N") == {"track 1": (-1140, 600)}  # they leave with the train
    assert standing(plan, "P") == {"track 1": (600, 1200)}


# A stranger on track 1, for ten seconds.
PROBE = "  - {id: probe, blocks: {track 1: [0, 10]}}\n"


def in_the_way(plan_of, station, rows, time, day):
    """The rows that hold track 1 at that time of that day."""
    plan = plan_of(station + PROBE, *rows, running("probe", time, name="?", days=day))
    return {pair.strip("?/") for pair in conflicts(plan) if "?" in pair}


@pytest.mark.parametrize(("day", "expected"), [("Mo", set()), ("Tu", {"M"}), ("We", set())])
def test_wagons_wait_only_on_the_days_of_both(plan_of, day, expected):
    train = arriving(departure="10:10", to="E", days="Mo-Tu")
    move = running("bring", "09:50", name="M", meets="T", days="Tu-We")
    assert in_the_way(plan_of, SIDING + MOVES, (train, move), "09:55", day) == expected


@pytest.mark.parametrize(("day", "expected"), [("Su", set()), ("Tu", {"M"}), ("Th", set())])
def test_wagons_are_fetched_after_a_train_that_has_stood_since_the_day_before(
    plan_of, day, expected
):
    rows = (
        running("fetch", "22:30", name="M", meets="U; T"),
        arriving(time="23:00", becomes="U", days="Mo"),
        leaving(time="22:00", name="U", days="Tu"),
    )
    station = SIDING + MOVES
    for order in (rows, rows[::-1], (rows[1], rows[0], rows[2])):
        assert in_the_way(plan_of, station, order, "22:15", day) == expected


def test_an_engine_stands_over_midnight_between_its_moves(plan_of):
    rows = (running("bring", "23:50", days="Mo"), running("fetch", "00:10", days="Tu"))
    assert in_the_way(plan_of, SIDING + MOVES, rows, "00:05", "Tu") == {"T"}


TRAINS = """\
  - {id: in, kind: arrival, track: 1, blocks: {x: [-5, 0]}}
  - {id: out, kind: departure, track: 1, blocks: {x: [0, 5]}}
  - {id: by, kind: passing, track: 1, blocks: {x: [0, 5]}}
"""


def test_a_portion_that_is_slipped_before_midnight_stands_until_it_leaves(plan_of):
    rows = (running("by", "23:50", becomes="T"), running("out", "00:10"))
    # Ten o'clock is 36,000 s after midnight.
    assert standing(plan_of(SIDING + MOVES + TRAINS, *rows)) == {"track 1": (-36_600, -35_400)}


def test_an_ending_train_waits_for_its_own_move_after_midnight(plan_of):
    rows = (running("in", "23:50", meets="T"), running("bring", "00:10"))
    # From 23:50, which is 49,800 s after ten o'clock, until 300 s after the move begins.
    claims = standing(plan_of(SIDING + MOVES + TRAINS, *rows))
    assert claims == {"track 1": (49_800, 49_800 + 1200 + 300)}


def test_wagons_that_a_job_takes_on_stand_until_its_first_leg(plan_of):
    jobs = job("from: 1, wagons: 1, steps: [to S, to 1]")
    plan = plan_of(SIDING, arriving(becomes="M"), running("j", "10:10", name="M"), jobs=jobs)
    assert standing(plan) == {"track 1": (0, 600)}


def test_wagons_wait_for_the_leg_of_a_job_that_touches_the_train_s_track(plan_of):
    rows = (arriving(time="09:00", departure="09:10", to="E"), running("j", name="M", meets="T"))
    plan = plan_of(SIDING, *rows, jobs=job("from: 1, steps: [to S]"))
    assert standing(plan, "M")["track 1"] == (-3000, 0)


def test_trains_on_different_tracks_are_no_partners(plan_of):
    rows = (arriving(becomes="U"), leaving("2", "10:00:40", name="U"))
    plan = plan_of(LOOP, *rows)
    assert standing(plan) == {"track 1": (0, 300)}
    assert conflicts(plan) == {"T/U": {"switch 2", "section 2-E"}}


@pytest.mark.parametrize("named", ["p", "q"])
def test_a_measured_partner_that_names_no_track_is_taken_at_its_word(plan_of, named):
    station = "processes:\n"
    for name in "pq":
        track = "kind: shunting, track: 1, " if name == named else ""
        station += f"  - {{id: {name}, {track}blocks: {{track 1: [0, 60], x: [0, 60]}}}}\n"
    rows = (running("p", meets="U"), running("q", "10:00:30", name="U"))
    assert conflicts(plan_of(station, *rows)) == {"T/U": {"x"}}


def test_partners_share_their_whole_track_with_its_switches_and_nothing_else(plan_of):
    blocks = "blocks: {track 1: [0, 60], switch 3: [0, 60], switch 1: [0, 60], track 2: [0, 60]}"
    station = (
        SWITCH_IN_TRACK
        + f"""
processes:
  - {{id: p, kind: shunting, from: 1, to: 2, {blocks}}}
  - {{id: q, kind: shunting, from: 1, to: S, {blocks}}}
"""
    )
    rows = (running("p", meets="U"), running("q", "10:00:30", name="U"))
    assert conflicts(plan_of(station, *rows)) == {"T/U": {"switch 1", "track 2"}}


@pytest.mark.parametrize("train", [arriving(length=500), leaving(time="10:04", length=500)])
def test_partners_share_what_a_long_train_fouls(plan_of, train):
    station = LOOP + declared("kind: shunting, from: 2, to: 1, blocks: {switch 1: [0, 10]}")
    move = running("p", "10:02", name="M")
    assert conflicts(plan_of(station, train, move)) == {"T/M": {"switch 1"}}
    assert conflicts(plan_of(station, train, move | {"meets": "T"})) == {}


def test_an_overlap_does_not_give_way_to_a_move_that_is_only_the_partner_s_partner(plan_of):
    station = (
        LOOP
        + """
processes:
  - {id: p, kind: shunting, from: 1, to: 2, blocks: {switch 2: [0, 60, overlap]}}
  - {id: q, kind: shunting, from: 1, to: 2, blocks: {switch 2: [0, 60]}}
"""
    )
    moves = [running(name, "10:10", name=name, meets="T") for name in "pq"]
    plan = plan_of(station, arriving(departure="10:30", to="E"), *moves)
    assert conflicts(plan) == {"p/q": {"switch 2"}}


def test_partners_of_different_days_are_strangers(plan_of):
    station = declared("kind: shunting, track: 1, blocks: {track 1: [0, 50000]}")
    rows = (running("p", "06:00", meets="U"), running("p", "17:00", name="U"))
    # U's 50,000 s last until 06:53 on the next day.
    assert conflicts(plan_of(station, *rows)) == {"U/T": {"track 1"}}


def test_trains_of_one_name_are_two_trains(plan_of):
    rows = (arriving(departure="10:05", to="E", meets="U"), leaving(time="10:30", name="U"))
    twin = arriving(time="10:01", departure="10:20", to="E", meets="U")
    assert "line from W" in conflicts(plan_of(LOOP, *rows, twin))["T/T"]


def test_coupled_portions_run_as_one_train_and_each_stands_with_the_other(plan_of):
    rows = (arriving(departure="10:05", to="E"), arriving(name="U", becomes="T"))
    assert conflicts(plan_of(LOOP, *rows)) == {}


def test_a_passing_train_shares_no_switch_with_its_partner(plan_of):
    station = LOOP + declared("kind: shunting, from: 2, to: 1, blocks: {switch 1: [0, 10]}")
    rows = (passing(length=500), running("p", "09:59:50", name="M", meets="T"))
    assert conflicts(plan_of(station, *rows)) == {"T/M": {"switch 1"}}


def test_two_moves_that_a_train_names_are_strangers_too(plan_of):
    station = LOOP + declared("kind: shunting, from: 1, to: 2, blocks: {track 1: [0, 60]}")
    train = arriving(departure="10:30", to="E", meets="M; N")
    moves = (running("p", "10:10", name="M"), running("p", "10:10:30", name="N"))
    assert conflicts(plan_of(station, train, *moves)) == {"M/N": {"track 1"}}
