"""How a layout is cut into resources, and where trains stop. See stations.py for the figures."""

import pytest

from tests.claims.reading import modes, moving, only, standing
from tests.claims.stations import LOOP, arriving, from_rest, leaving, passing

STRAIGHT_LEG = "300 m, switch 1, 100 m, 400 m platform 1, signal N1 >"
STUB = "switch 3, 50 m, 50 m siding X, buffer"


def loop_with(leg, *ways):
    """LOOP with other track from switch 1 to signal N1, and with more ways."""
    station = LOOP.replace(STRAIGHT_LEG, f"300 m, switch 1, {leg}")
    return station.replace("lines:", "".join(f"  - [{way}]\n" for way in ways) + "lines:")


@pytest.mark.parametrize(
    ("leg", "ways", "fouled"),
    [
        ("20 m, 480 m platform 1", (), 20),
        ("25 m, shunting signal x <, 75 m, 400 m platform 1", (), 25),
        ("10 m, gradient 0, 15 m, shunting signal x <, 75 m, 400 m platform 1", (), 25),
        ("20 m, switch 3, 10 m, 470 m platform 1", (STUB,), 40),
    ],
)
def test_a_signal_or_a_track_stands_clear_of_a_switch_but_another_switch_need_not(
    plan_of, leg, ways, fouled
):
    claims = moving(plan_of(loop_with(f"{leg}, signal N1 >", *ways), passing()))
    assert claims["switch 1 +"] == (-99, (300 + fouled + 200 - 800) / 20 + 3)


JOINING = "buffer, 50 m siding X, 50 m, switch 3"


@pytest.mark.parametrize(
    ("way", "between", "expected"),
    [(STUB, 40, False), (STUB, 41, True), (JOINING, 80, False), (JOINING, 81, True)],
)
def test_track_between_two_switches_is_a_section_only_beyond_their_fouling_points(
    plan_of, way, between, expected
):
    station = loop_with(f"{between} m, switch 3, 50 m, 400 m platform 1, signal N1 >", way)
    claims = moving(plan_of(station, arriving()))
    assert ("section 1-3" in claims) == expected
    assert all(name.startswith(("line", "section", "switch", "track")) for name in claims)


def test_a_track_with_switches_in_it_comes_free_part_by_part(plan_of):
    leg = "100 m, 200 m platform 1, switch 3, 100 m platform 1, switch 4, 100 m platform 1"
    station = loop_with(f"{leg}, signal N1 >", STUB, "switch 4, 50 m, 50 m siding Y, buffer")
    claims = moving(plan_of(station, passing()), number=0)
    assert {name: times for name, times in claims.items() if name.startswith("track")} == {
        "track 1": (-99, 0 + 3),
        "track 1 (2)": (-99, 5 + 3),
        "track 1 (3)": (-99, 10 + 3),
    }


def parts(*lengths):
    return ", ".join(f"{length} m platform 1 sector S{length}" for length in lengths)


@pytest.mark.parametrize(
    ("track", "stop"),
    [
        ("400 m track 1, signal N1 >", 800),
        ("300 m platform 1, 100 m track 1, signal N1 >", 700),
        ("300 m platform 1, signal N1 >, 100 m platform 1", 700),
        ("200 m platform 1, signal N1 >, 200 m platform 1", 600),
        (f"{parts(90, 100, 110)}, signal N1 >, {parts(40, 60)}", 700),
        ("300 m platform 1, intermediate signal Y >, 100 m platform 1, 50 m, signal N1 >", 800),
    ],
)
@pytest.mark.parametrize("beyond", ["400 m", "200 m, signal B >, 200 m"])
def test_a_train_stops_at_the_platform_s_end_or_at_its_signal_before_that(
    plan_of, track, beyond, stop
):
    station = loop_with(f"100 m, {track}").replace("switch 2, 400 m", f"switch 2, {beyond}")
    claims = moving(plan_of(station, arriving()))
    assert claims["switch 1 +"][0] == -((700 + stop) / 20 + 20) - 24


def test_a_signal_in_the_first_half_of_a_platform_is_not_the_one_to_stop_at(plan_of):
    station = loop_with("100 m, 199 m platform 1, intermediate signal Y >, 201 m platform 1")
    station = station.replace("switch 2, 400 m", "switch 2, 200 m, signal B >, 200 m")
    assert moving(plan_of(station, arriving()))["switch 1 +"][0] == -119


def test_a_signal_on_a_track_does_not_divide_it(plan_of):
    station = loop_with("100 m, 300 m platform 1, signal N1 >, 100 m platform 1")
    assert standing(plan_of(station, arriving())) == {"track 1": (0, 300)}


def test_a_train_leaves_along_its_track_past_a_switch_to_a_signal_beyond_it(plan_of):
    leg = "100 m, 200 m platform 1, 50 m track 1, switch 3, 100 m track 1, 50 m, signal N1 >"
    claims = moving(plan_of(loop_with(leg, STUB), leaving()))
    # Switch 3 is clear where the track goes on, 50 m ahead; switch 2 lies 300 m ahead.
    assert only(claims, "switch") == {
        "switch 3 +": (-24, 16 + from_rest(250) + 3),
        "switch 2 +": (-24, 16 + 500 / 20 + 20 + 3),
    }


def test_only_a_track_that_is_all_siding_is_shared(plan_of):
    station = (
        "layout:\n  - [buffer, 200 m siding S, 100 m, 100 m siding 1, 100 m track 1, buffer]\n"
    )
    claims = moving(plan_of(station, {"time": "10:00", "from": "S", "to": "1"}))
    assert modes(claims, "siding") == {"track S siding"}


def test_a_train_stops_at_a_signal_short_of_the_buffer(plan_of):
    station = """
layout:
  - [line W in, 100 m, signal A >, 400 m, 300 m platform 1, signal N >, 100 m platform 1, buffer]
"""
    assert moving(plan_of(station, arriving()))["track 1"] == (-(1400 / 20 + 20) - 24, 3)


@pytest.mark.parametrize(("distance", "expected"), [(40, False), (41, True)])
def test_a_single_metre_before_a_fouling_point_is_a_section(plan_of, distance, expected):
    station = LOOP.replace("N1 >, 100 m", f"N1 >, {distance} m")
    assert ("section N1-2" in moving(plan_of(station, leaving()))) == expected
