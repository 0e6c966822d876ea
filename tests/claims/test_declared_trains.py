"""The trains' processes in a station file. The figures are explained in stations.py."""

import pytest

from bahnhofsplan import InputError
from tests.claims.reading import moving, only, standing
from tests.claims.stations import BOTH_WAYS, HEAD, LOOP, TWO_SIGNALS, declared, from_rest, running


def declared_plan(plan_of, station, keys, **more):
    return plan_of(station + declared(f"train: test, {keys}"), running("p"), **more)


@pytest.mark.parametrize("way", ["route: A-N2", "from: W, to: 2", "from: W, track: 2"])
def test_an_arrival_stops_on_its_track(plan_of, way):
    plan = declared_plan(plan_of, LOOP, f"kind: arrival, length: 100, {way}")
    assert moving(plan)["switch 1 -"] == (-119, -from_rest(360) + 3)
    assert standing(plan) == {"track 2": (0, 300)}


@pytest.mark.parametrize("way", ["route: N2-E", "from: 2, to: E", "track: 2, to: E"])
def test_a_departure_starts_from_its_track(plan_of, way):
    plan = declared_plan(plan_of, LOOP, f"kind: departure, {way}")
    assert moving(plan)["track 2"] == (-24, 16 + from_rest(200) + 3)
    assert standing(plan) == {"track 2": (-300, 0)}


@pytest.mark.parametrize("way", ["route: [A-N2, N2-E]", "from: W, track: 2, to: E"])
def test_a_passing_run_is_timed_at_its_track_s_end(plan_of, way):
    plan = declared_plan(plan_of, BOTH_WAYS, f"kind: passing, {way}")
    assert moving(plan)["track 2"] == (-99, 13)
    assert moving(plan)["switch 2 -"] == (-59, 18)
    assert standing(plan) == {}


def test_a_passing_run_may_begin_at_its_track(plan_of):
    claims = moving(declared_plan(plan_of, LOOP, "kind: passing, route: N1-E"))
    assert only(claims, "track", "switch") == {"track 1": (-59, 13), "switch 2 +": (-59, 18)}


@pytest.mark.parametrize(
    ("keys", "end"),
    [("kind: departure, route: P2-W", 16 + 40 + 3), ("kind: arrival, route: A-N2", 3)],
)
def test_only_a_departure_can_be_reversed(plan_of, keys, end):
    # Its head stands 200 m short of the signal.
    plan = declared_plan(plan_of, BOTH_WAYS, f"{keys}, reverse: yes")
    assert moving(plan)["track 2"] == (-24 if end > 3 else -119, end)


TWO_TRACKS = TWO_SIGNALS.replace("300 m, intermediate", "100 m, 200 m platform 5, intermediate")


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        # Track 5 ends at Z, 600 m behind A, and track 1 at N1, 1200 m behind it.
        ("kind: passing, route: [A-Z, Z-N1, N1-E]", (-30 - 59, 13)),
        ("kind: passing, route: [A-Z, Z-N1, N1-E], track: 5", (-59, 30 + 13)),
        ("kind: departure, route: [Z-N1, N1-E]", (-24, 16 + 800 / 20 + 20 + 3)),
    ],
)
def test_of_two_tracks_along_the_routes_one_sets_the_time(plan_of, keys, expected):
    assert moving(declared_plan(plan_of, TWO_TRACKS, keys))["track 1"] == expected


SHORT_PLATFORM = LOOP.replace("400 m platform 1", "300 m platform 1, 100 m track 1")


@pytest.mark.parametrize(
    ("length", "freight", "stop"), [(300, "no", 700), (301, "no", 800), (200, "yes", 800)]
)
def test_a_long_or_freight_train_draws_up_beyond_the_platform(plan_of, length, freight, stop):
    head = HEAD.replace("categories", f"freight: {freight}, categories")
    keys = f"kind: arrival, route: A-N1, length: {length}"
    claims = moving(declared_plan(plan_of, SHORT_PLATFORM, keys, head=head))
    assert claims["track 1"] == (-((700 + stop) / 20 + 20) - 24, 3)


def test_a_passing_train_of_any_length_is_timed_at_the_platform_s_end(plan_of):
    keys = "kind: passing, route: [A-N1, N1-E], length: 400"
    claims = moving(declared_plan(plan_of, SHORT_PLATFORM, keys))
    assert claims["track 1"] == (-35 - 59, 500 / 20 + 3)


def test_a_passing_run_goes_on_in_the_direction_in_which_it_came(plan_of):
    with pytest.raises(InputError, match="has no path over track '2'"):
        declared_plan(plan_of, BOTH_WAYS, "kind: passing, from: W, track: 2, to: W")


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("kind: passing, route: [A-N1, N2-E]", "does not begin where 'A-N1' ends"),
        ("kind: arrival, route: N1-E", "leaves the station"),
        ("kind: departure, route: A-N1", "comes from a line"),
        ("kind: arrival, route: A-N1, track: 7", "unknown track '7'"),
        ("kind: arrival, from: W, to: 7", "unknown track '7'"),
        ("kind: arrival, from: X, to: 1", "unknown line 'X'"),
        ("kind: arrival, from: W", "does not say where it runs"),
        ("kind: passing, from: W, track: 1", "does not say where it runs"),
        ("kind: arrival, route: X", "unknown route 'X'"),
        ("kind: shunting, route: A-N1", "is a train route"),
        ("kind: shunting, from: 1", "does not say where it runs"),
        ("kind: shunting, to: 1", "does not say where it runs"),
        ("kind: shunting, from: 1, to: 7", "unknown track '7'"),
        ("kind: shunting, from: 1, to: 1", "has no way"),
    ],
)
def test_a_process_that_cannot_be_run_is_refused_and_not_timed(plan_of, keys, cause):
    with pytest.raises(InputError, match=cause):
        declared_plan(plan_of, LOOP, keys)


def test_a_run_between_two_signals_stands_only_at_its_own_end(plan_of):
    arrival = declared_plan(plan_of, TWO_TRACKS, "kind: arrival, route: Z-N1")
    assert standing(arrival) == {"track 1": (0, 300)}
    departure = declared_plan(plan_of, TWO_TRACKS, "kind: departure, route: Z-N1")
    assert standing(departure) == {"track 5": (-300, 0)}
    assert standing(declared_plan(plan_of, TWO_TRACKS, "kind: passing, route: N1-E")) == {}


def test_a_long_train_that_has_reversed_stands_with_its_head_beyond_the_signal(plan_of):
    plan = declared_plan(
        plan_of, BOTH_WAYS, "kind: departure, route: P2-W, reverse: yes, length: 480"
    )
    # Its head is 20 m past the fouling point.
    assert set(standing(plan)) == {"track 2", "section 1-P2", "switch 1 -"}
