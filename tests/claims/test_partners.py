"""Where partners may share a track, and where they conflict like strangers."""

import pytest

from tests.claims.reading import conflicts, standing
from tests.claims.stations import LOOP, arriving, declared, leaving, running

# As LOOP, with a siding S that branches off before N1, in the middle of platform 1.
WITH_SIDING = """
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
    assert conflicts(plan_of(WITH_SIDING, *portions, leaving(time="10:10"))) == {}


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
    claims = standing(plan_of(WITH_SIDING + MOVES, *rows), "M")
    assert claims.get("track 1") == expected
