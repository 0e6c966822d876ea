import math

import numpy as np
import pytest

from bahnhofsplan.api.delay_study import DelayOptions, study_delays
from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.core.bundled import EXAMPLES
from bahnhofsplan.core.clock import HOUR, MINUTE, format_clock
from bahnhofsplan.plan.occupancy import Occupancy
from bahnhofsplan.studies.day import busiest_period, occurrences
from bahnhofsplan.studies.delays.chance import NO_CHANCE, Spread
from bahnhofsplan.studies.delays.delay_network import network_of
from bahnhofsplan.studies.delays.dispatch import Dispatcher
from bahnhofsplan.studies.delays.estimates import chance_of, mean_of
from tests.studies.stations import ROSENAU, STUB, THROAT, by_name, rows


@pytest.fixture
def delays(station_folder):
    def play(station, timetable, *entry_delays, days=10, spread=False):
        options = DelayOptions(runs=days, entry_delays=["none", *entry_delays], spread=spread)
        return study_delays(load_plan(station_folder(station, timetable)), options=options).data

    return play


def holds(estimate, expected):
    """Within one and a half times the interval's reach, which is three standard errors."""
    return abs(estimate["value"] - expected) <= 0.75 * (estimate["high"] - estimate["low"])


@pytest.mark.parametrize("station", ["behr", "terminus", "rosenau/crossover", "rosenau/relay"])
def test_a_plan_with_no_conflict_gets_no_delay_when_nothing_is_random(cli, station):
    options = ("--entry-delay", "none", "--no-spread", "--runs", 10, "--json")
    found = cli("delays", EXAMPLES / station, *options).json
    assert found["conflicts"] == 0
    assert {train["delay_s"]["high"] for train in found["trains"]} == {0}
    assert {move["keeps_window"]["value"] for move in found["moves"]} == {1}
    assert (found["hindrances"], found["mean"]["punctuality"]["value"]) == ([], 1)


def test_trains_that_touch_do_not_hinder_each_other_and_a_conflict_is_waited_out(delays):
    found = delays(THROAT, rows("A,3a,23:55:00", "B,3a,00:00:53", "C,3a,00:06:00"))
    assert {own["name"]: own["delay_s"]["value"] for own in found["trains"]} == {
        "A": 0,
        "B": 0,
        "C": 46,
    }
    (hindrance,) = found["hindrances"]
    assert (hindrance["by"], hindrance["name"], hindrance["resource"]) == ("B", "C", "line to K")


def test_a_delay_is_handed_on_across_midnight(delays):
    found = delays(THROAT, rows("A,3a,23:55", "B,3a,00:01"), "A=60-60s")
    assert by_name(found["trains"])["B"]["knock_on_s"]["value"] == 60 + 353 - 360


def test_a_train_slips_through_ahead_of_one_that_is_very_late(delays):
    found = delays(THROAT, rows("A,3a,16:00", "B,3a,16:06"), "A=12-12min")
    assert [own["delay_s"]["value"] for own in found["trains"]] == [720, 0]


def test_the_crossing_freight_waits_t_squared_over_twice_the_headway(delays):
    station = """
    format: 1
    name: Crossing
    processes:
      - {id: through, kind: passing, blocks: {switch 1: [-37, 147]}}
      - {id: crossing, kind: departure, blocks: {switch 1: [-36, 167]}}
    """
    through = (f"Dg {n},through,{format_clock(n * 12 * MINUTE)},2" for n in range(10))
    timetable = rows(*through, "N 1,crossing,00:30,1", heading="name,process,time,priority")
    found = delays(station, timetable, "N 1=0-12min", days=8000)
    trains = by_name(found["trains"])
    wait = trains.pop("N 1")["knock_on_s"]
    assert holds(wait, 387**2 / (2 * 720))  # T = 184 + 203 s, Müller's first case: 1.73 min
    assert wait["high"] - wait["low"] < 6
    assert {train["delay_s"]["value"] for train in trains.values()} == {0}


def test_a_turn_absorbs_what_it_has_beyond_its_least_time(delays):
    heading = "name,from,arrival,track,departure,to,becomes"
    timetable = rows("A,K,16:10,1,,,B", "B,,,1,16:20,K,", heading=heading)
    found = delays(STUB, timetable, "A=9-9min")
    assert by_name(found["trains"])["B"]["delay_s"]["value"] == (9 + 3 - 10) * 60
    assert [(own["by"], own["resource"]) for own in found["hindrances"]] == [("A", None)]


def test_a_train_waits_outside_while_a_late_one_stands_on_its_track(delays):
    heading = "name,from,arrival,track,departure,to"
    timetable = rows("A,K,16:00,1,16:20,K", "B,K,16:30,1,16:50,K", heading=heading)
    waits = [
        by_name(delays(STUB, timetable, f"A={n}-{n}min")["trains"])["B"]["knock_on_s"]["value"]
        for n in (0, 10, 11)
    ]
    assert waits[0] == 0 < waits[1]
    assert waits[2] == pytest.approx(waits[1] + 60)


def test_behrs_van_keeps_its_window_unless_the_train_before_it_is_late(delays):
    timetable = rows("P 680,3a,16:03", "Ek,8a,16:04:42", "N 7441,2,16:10")
    found = delays(THROAT, timetable, "P 680=100% 120s", days=4000)
    # It has 33 s to spare. From 105 + 87 + 102 = 294 s it gets across before the train instead.
    kept = 1 - math.exp(-33 / 120) + math.exp(-294 / 120)
    assert holds(found["moves"][0]["keeps_window"], kept)
    assert holds(by_name(found["trains"])["P 680"]["punctuality"], 1 - math.exp(-180 / 120))
    assert by_name(found["trains"])["N 7441"]["delay_s"]["value"] == 0


def test_the_spread_of_the_margin_hinders_a_train_planned_with_no_buffer(station_folder):
    station = STUB.replace("turn_time: 180", "interlocking: mechanical").replace(
        "signal P1 <, 300 m platform 1, buffer]",
        "switch 1, 60 m, signal P1 <, 300 m platform 1, buffer]\n"
        "  - [switch 1, 60 m, signal P2 <, 300 m platform 2, buffer]",
    )
    heading = "name,track,departure,to"
    plan = load_plan(
        station_folder(station, rows("A,1,16:00,K", "B,2,16:00:01,K", heading=heading))
    )
    second = format_clock(16 * HOUR + 1000 + plan.conflicts[0].shift_b)
    plan = load_plan(
        station_folder(station, rows("A,1,16:00,K", f"B,2,{second},K", heading=heading))
    )
    found = study_delays(plan, options=DelayOptions(runs=2000, entry_delays=["none"])).data
    # B's margin is even from 46 to 84 s, and what exceeds 65 s it waits: 19/4 s, less the rounding.
    assert 18**2 / 76 - 0.4 < by_name(found["trains"])["B"]["knock_on_s"]["value"] < 19 / 4 + 0.4


def test_an_uneven_spread_keeps_its_mean_and_its_range():
    drawn = Spread(13_000, 14_000, True).drawn(np.linspace(0, 1, 100_001))
    assert (drawn.min(), drawn.max()) == (-13_000, 14_000)
    assert abs(drawn.mean()) < 2


@pytest.mark.parametrize("station", ["terminus", "rosenau/today", "behr"])
def test_no_simulated_day_has_a_conflict_by_the_plans_own_check(station):
    plan = load_plan(EXAMPLES / station)
    period = busiest_period(plan, 14 * HOUR, 18 * HOUR)
    found = occurrences(plan, period.day, period.start, period.end)
    network, chance, days = network_of(found, NO_CHANCE), np.random.default_rng(1), 8
    dispatcher, times = Dispatcher(network), {}
    dispatcher.begin(days)
    for working in dispatcher.in_order():
        own = network.planned[working.movements, None] + np.zeros(days, dtype=np.int64)
        own += chance.exponential(5 * MINUTE, own.shape).astype(np.int64)
        dispatcher.fit(working, own, np.zeros_like(own), np.zeros_like(own))
        times[working] = own
    for day in range(days):
        played = [
            own.working.retimed(times[working][:, day].tolist())
            for own, working in zip(found, network.workings, strict=True)
        ]
        collisions = Occupancy(plan.calendar, played).collisions()
        assert [
            (a.holder.name, b.holder.name) for a, b in collisions if a.days & b.days & period.day
        ] == []


def test_any_number_of_cores_gives_the_same_result_and_another_seed_another(cli):
    def run(*options):
        period = ("--from", "08:00", "--to", "09:00", "--runs", 700)
        return cli("delays", ROSENAU / "today", *period, "--json", *options).out

    assert run("--workers", 1) == run("--workers", 2) != run("--seed", 2)


def test_a_train_draws_the_same_delays_whatever_else_runs(delays):
    alone = delays(THROAT, rows("B,3a,16:30"), "50% 2min", days=300)
    among = delays(THROAT, rows("A,2,16:00", "B,3a,16:40"), "50% 2min", days=300)
    assert alone["trains"][0]["entry_delay_s"] == among["trains"][1]["entry_delay_s"]
    assert holds(alone["trains"][0]["entry_delay_s"], 60)


def test_progress_adds_up_to_the_days(station_folder):
    steps = []
    plan = load_plan(station_folder(THROAT, rows("A,3a,16:00")))
    study_delays(plan, options=DelayOptions(runs=600), progress=steps.append)
    assert steps == [500, 100]


def test_confidence_intervals_agree_with_the_tables():
    # Student's t for 9 degrees of freedom is 2.262; the values 0 to 9 have s = 3.0277.
    assert mean_of(np.arange(10.0)).margin == pytest.approx(2.262 * 3.0277 / 10**0.5, rel=2e-3)
    # Wilson for none in 20: z² / (n + z²).
    assert chance_of(0, 20) == pytest.approx((0, 0, 3.8415 / 23.8415), abs=1e-4)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--entry-delay", "30% 3"), "could be seconds or minutes"),
        (("--entry-delay", "130% 3min"), "at most 100 %"),
        (("--entry-delay", "late"), "write '30% 3min'"),
        (("--entry-delay", "ICE=3min"), "there is no train or category 'ICE'"),
        (("--runs", "1"), "give 10 to 100000"),
        (("--workers", "0"), "give 1 to 61"),
    ],
)
def test_bad_options_are_refused(cli, station_folder, options, message):
    result = cli("delays", station_folder(THROAT, rows("P,3a,16:03")), *options)
    assert (result.status, message in result.err) == (2, True)


def test_trains_leave_a_closed_track_or_are_left_out(cli, variant):
    def play(closure):
        folder = variant(f"changes: [{{close: {closure}}}]")
        return cli(
            "delays", folder, "--from", "08:00", "--to", "10:00", "--runs", 10, "--json"
        ).json

    assert {(own["before"], own["after"]) for own in play("track 2")["diverted"]} == {("2", "3")}
    found = play("switch 14")  # the way to the branch line
    assert "VT" in {own["name"][:2] for own in found["no_path"]}
    assert "VT" not in {own["name"][:2] for own in found["trains"]}
