"""Units in the JSON of the commands that compute motion, and of `time-study` and `validate`.

These figures may be corrected, so each is held only as closely as its unit needs.
The train `fast` runs at 20 m/s and `slow` at 10 m/s; both speed up and brake at 0.5 m/s².
"""

import pytest
from pytest import approx

import bahnhofsplan as bp
from tests.released.samples import RUNS, pick, picks


def about(value):
    return approx(value, rel=0.1)


def test_a_run_is_in_seconds_metres_and_kilometres_an_hour(report):
    run = report("run {fast} {level} --supplement 50")
    # 10 km at 20 m/s take 500 s; starting and stopping lose 20 s each.
    assert pick(run, "time_s scheduled_time_s") == (about(540), about(810))
    assert pick(run, "distance_m top_speed_kmh supplement_percent") == (10_000, about(72), 50)
    middle = run["points"][0]
    assert pick(middle, "name position_m measure speed_kmh") == ("Middle", 5000, "front", about(72))
    assert pick(middle, "time_s scheduled_time_s") == (about(270), about(405))
    assert report("run {fast} {halt}")["points"][0]["stop_s"] == 30


def test_work_is_in_kilowatt_hours(report):
    run = report("run regional {level}")
    # Its 300 t have 16.7 kWh at 20 m/s, most of which the brakes take.
    # A resistance of 1 to 7 per mille over 10 km adds 8 to 57 kWh at the wheel.
    assert 10 < run["brake_work_kwh"] < 25
    assert 24 < run["wheel_work_kwh"] < 75


def test_a_start_speed_is_in_kilometres_an_hour(report):
    # From 10 m/s it loses (20 - 10)² / (2 x 0.5 x 20) = 5 s of the 500.
    run = bp.compute_run(RUNS / "fast.yaml", RUNS / "level.yaml", start_speed=36, stop=False)
    assert run.journey.time == approx(505, abs=3)
    assert report("run {fast} {level} --start-speed 36 --no-stop")["time_s"] == approx(505, abs=3)


def test_overtaking_is_in_seconds_metres_and_kilometres(report):
    study = report("overtaking {slow} {fast} {level} --post '5 km' --entry-signal 9000 --bundle 2")
    assert pick(study, "posts_m bundle") == ([5000], 2)
    assert picks(study["blocks"], "from_m to_m") == [(0, 5000), (5000, 9000)]
    assert pick(study, "slow_time_s fast_time_s") == (about(1000), about(500))
    # The first block takes them 500 and 250 s. Sighting, clearing and the signals add some.
    slow_times = (study["blocks"][0]["slow_s"], study["slow_headway_s"])
    fast_times = (study["blocks"][0]["fast_s"], study["fast_headway_s"])
    assert all(500 < time < 800 for time in slow_times)
    assert all(250 < time < 450 for time in fast_times)
    # Each of these is between half a block of the fast train and twice the slow train's run.
    keys = "lead_s lead_at_loop_s wait_s least_stay_s stay_s bundle_stay_s"
    assert all(125 < time < 2000 for time in pick(study, keys))
    # T x 10 x 20 / (20 - 10) m/s, with T from 500 to 800 s.
    assert 9 < study["greatest_loop_distance_km"] < 17
    assert 3000 < study["best"]["posts_m"][0] < 6000


def test_a_shunting_list_is_in_seconds_metres_tonnes_and_money(report):
    (job,) = report("shunt {loop} --job Fetch --at 05:00")["lists"]
    assert pick(job, "name start legs currency") == ("Fetch", "05:00:00", 2, "EUR")
    # Two legs of 100 to 700 m, at 25 km/h at most.
    assert 28 < job["time_s"] < 600
    assert sum(line["time_s"] for line in job["lines"]) == job["time_s"]
    assert job["lines"][-1]["sum_s"] == job["time_s"]
    leg = next(line for line in job["lines"] if line["leg"] == 2)
    assert 100 <= leg["distance_m"] <= 700
    assert 10 < leg["speed_kmh"] <= 25
    # An engine and two wagons.
    assert leg["wagons"] == 2
    assert 20 < leg["length_m"] < 80
    assert 50 < leg["mass_t"] < 300
    # 360 an hour are 0.10 a second. The shunter gets 0.01 a second, and 600 s more.
    time = job["time_s"]
    assert picks(job["costs"], "time_s cost") == [
        (time, approx(time / 10)),
        (time + 600, approx(time / 100 + 6)),
    ]
    assert job["cost"] == approx(time * 0.11 + 6)


# Talheim's hump falls 35 x 0.04 + 40 x 0.012 + 40 x 0.004 + 200 x 0.0015 = 2.34 m in 315 m, so
# no wagon is faster than sqrt(2 x 9.81 x 2.34 + 2²) = 7.1 m/s. Wagons are fed at a walk.
FASTEST_WAGON = 7.1


def test_a_hump_is_in_metres_seconds_and_metres_a_second(report):
    (hump,) = report("hump {talheim}")["humps"]
    switch = hump["switches"][0]
    assert pick(switch, "switch position_m") == ("switch 31", 35 + 10)
    assert 0.5 < hump["highest_feed_m_per_s"] <= switch["highest_feed_m_per_s"] < 2
    run = next(run for run in hump["runs"] if pick(run, "track runner") == ("R1", "good"))
    assert pick(run, "entrance_m distance_m") == (about(115), about(315))
    assert 115 / FASTEST_WAGON < run["entrance_s"] < run["time_s"] < 315
    assert 2 < run["end_speed_m_per_s"] < FASTEST_WAGON


def test_cuts_are_in_metres_seconds_and_metres_a_second(report):
    cuts = report("shunt {talheim} --job Zerlegen")["lists"][0]["cuts"]
    assert picks(cuts, "wagons to")[:2] == [(3, "R1"), (1, "R2")]
    first = cuts[0]
    assert 0.5 < first["feed_m_per_s"] < 2
    assert 115 < first["target_m"] <= 315
    # The eight wagons before the last cut are 60 to 120 m long.
    assert 15 < cuts[-1]["at_crest_s"] - first["at_crest_s"] < 400
    runner = first["runners"]["good"]
    assert 115 < runner["distance_m"] <= 315
    assert 115 / FASTEST_WAGON < runner["time_s"] < 315
    assert 2 < runner["end_speed_m_per_s"] < FASTEST_WAGON


def test_a_feed_ramp_is_in_metres_per_mille_and_kilonewtons():
    ramp = bp.feed_ramp_report(
        length=500, wagons=50, wagon_mass=20, wagon_length=10, speed=2, stopping_distance=20
    )
    # 1000 t x (2 m/s)² / (2 x 20 m).
    assert ramp["stopping_kn"] == about(100)
    # A wagon starts by itself on 5 to 20 per mille.
    assert 2.5 < ramp["height_m"] < 10
    # The train is as long as the ramp, and has a resistance of about 4 per mille.
    assert ramp["holding_kn"] == approx(9.81 * (ramp["height_m"] * 2 - 4), rel=0.5)
    assert ramp["total_kn"] == approx(ramp["holding_kn"] + ramp["stopping_kn"], abs=0.2)
    first, last = ramp["profile"][0], ramp["profile"][-1]
    assert pick(last, "position_m height_m") == (500, ramp["height_m"])
    assert first["fall_per_mille"] == about(1000 * first["height_m"] / first["position_m"])


def test_a_time_study_is_in_seconds(report):
    result = report("time-study {watch} --element walk --class-width 10")
    (study,) = result["studies"]
    # 10, 20, 20 and 30 s: the squared deviations add up to 200.
    assert pick(study, "name unit count mean least most") == ("walk", "s", 4, 20, 10, 30)
    assert study["standard_deviation"] == approx((200 / 4) ** 0.5)
    assert study["standard_error"] == approx((200 / 4 / 3) ** 0.5)
    assert study["class_width"] == 10
    assert picks(study["classes"], "middle frequency") == [(10, 1), (20, 2), (30, 1)]
    assert pick(result["time_elements"]["walk"], "seconds spread") == (20, [10, 30])


@pytest.mark.parametrize(("unit", "mean"), [("s", 1.5), ("min", 90)])
def test_observations_become_seconds(unit, mean, tmp_path):
    file = tmp_path / "walk.csv"
    file.write_text("value\n1\n2\n", encoding="utf-8")
    assert bp.study_times(file, unit=unit).studies[0].mean == mean


def test_a_tolerance_is_in_per_cent(report):
    validation = report("validate")
    assert validation["agree"] is True
    for comparison in validation["comparisons"]:
        for figure in comparison["figures"]:
            if figure["tolerance"] is not None:
                deviation = 100 * abs(figure["computed"] / figure["published"] - 1)
                assert deviation <= figure["tolerance"] <= 100
