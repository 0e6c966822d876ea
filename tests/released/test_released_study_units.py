"""Units in the JSON of `headways`, `capacity`, `delays`, `compare` and `crossing`.

samples.py lists the measured blocking times that the calculations start from.
"""

import pytest
from pytest import approx

import bahnhofsplan as bp
from tests.released.samples import CLASH, CLEAN, LOOP, MEASURED, pick, picks

HOUR = "--from 05:30 --to 06:30"


def test_headways_are_seconds(report):
    headways = report("headways {measured}")["headways"]
    found = picks(headways, "first second headway_s resource")
    # The end of the first one's claim less the start of the second's: 20 + 80, and 240 + 60.
    assert ("1a", "2a", 100, "switch 1") in found
    assert ("2a", "2a", 300, "line to West") in found


def test_a_stairway_is_in_seconds_and_clock_times(report):
    stairway = report("headways {measured} -t {clash} --trains In,Out")
    train = stairway["trains"][0]
    assert pick(train, "name time") == ("In", "06:00:00")
    blocks = picks(train["blocks"], "resource use from to start_s end_s")
    assert ("switch 1", "run", "05:57:00", "06:00:20", -180, 20) in blocks
    assert picks(stairway["followings"], "planned_s headway_s") == [(60, 100)]
    assert picks(stairway["conflicts"], "a b") == [("In", "Out")]


def test_occupation_is_seconds_and_its_share_a_fraction(report):
    capacity = report("capacity {measured} -t {crowded} --from 06:00 --to 07:00")
    assert pick(capacity, "from to") == ("06:00:00", "07:00:00")
    # Three moves of 90 s on one switch: 270 s of 3600.
    for part in (*capacity["districts"], capacity["whole_station"]):
        assert pick(part, "occupation_s share trains") == (270, 0.075, 3)
        assert [link["compressed_s"] for link in part["chain"]][:3] == [0, 90, 180]
    assert picks(capacity["switches"], "name held_s movements") == [("switch 2", 270, 3)]
    # They start 120 s apart.
    assert ("Van 1", "Van 2", 30) in picks(capacity["buffers"], "first second buffer_s")
    classes = picks(capacity["buffer_classes"], "from_s below_s movements")
    assert (30, 60, 2) in classes


def test_a_tracks_occupation_is_seconds(report):
    tracks = report("capacity {loop} --from 06:00 --to 06:30")["tracks"]
    track = next(track for track in tracks if track["name"] == "1")
    # RB 1 stops for 120 s, and takes a few minutes to come and go.
    assert 120 < track["held_s"] < 900
    assert 120 < track["occupation_s"] < 900
    assert track["share"] == approx(track["occupation_s"] / 1800, abs=0.001)


def test_spare_moves_keep_a_buffer_that_is_given_as_text():
    plan = bp.load_plan(MEASURED, CLEAN)
    spare = bp.study_capacity(plan, "07:00", "07:20", mix=["9a=2"], buffer="30 s").data["spare"]
    # One each 90 + 30 s in 1200 s.
    assert picks(spare["mix"], "name share added alone") == [("9a", 2, 10, 10)]
    assert spare["total"] == 10
    assert [move["time"] for move in spare["moves"][:2]] == ["07:00:00", "07:02:00"]


def test_delays_are_seconds_and_chances_fractions(report):
    delays = report(f"delays {{measured}} -t {{clash}} {HOUR} --runs 10 --entry-delay none")
    assert pick(delays, "runs conflicts") == (10, 1)
    # With all on time, Out waits out the overlap of 40 s each day, and In does not wait.
    out = next(train for train in delays["trains"] if train["name"] == "Out")
    for estimate in pick(out, "knock_on_s delay_s"):
        assert pick(estimate, "low value high") == (40, 40, 40)
    assert delays["mean"]["knock_on_s"]["value"] == 20
    assert delays["mean"]["punctuality"]["value"] == out["punctuality"]["value"] == 1
    (hindrance,) = delays["hindrances"]
    assert pick(hindrance, "by name resource") == ("In", "Out", "switch 1")
    assert (hindrance["delay_s"]["value"], hindrance["chance"]["value"]) == (40, 1)


def test_a_moves_wait_is_seconds(report):
    delays = report(f"delays {{measured}} -t {{crowded}} {HOUR} --runs 10 --entry-delay none")
    assert [move["keeps_window"]["value"] for move in delays["moves"]] == [1, 1, 1]
    delays = report(f"delays {{modes}} {HOUR} --runs 10 --entry-delay none")
    # Flank is due 30 s before Run 1 frees the switch.
    assert [move["wait_s"]["value"] for move in delays["moves"]] == [0, 30]


@pytest.mark.parametrize(("punctual", "seconds", "share"), [("30 s", 30, 0.5), ("1 min", 60, 1)])
def test_punctual_is_a_duration_with_its_unit(punctual, seconds, share):
    # In is on time and Out 40 s late.
    options = bp.DelayOptions(runs=10, entry_delays=["none"], punctual=punctual)
    delays = bp.study_delays(bp.load_plan(MEASURED, CLASH), options=options).data
    assert (delays["punctual_s"], delays["mean"]["punctuality"]["value"]) == (seconds, share)


@pytest.mark.parametrize(
    ("entry_delays", "mean"),
    # 0.3 x 180 s by default; 0.5 x 240 s; the middle of 60 and 180 s; one of two trains.
    [((), 54), (["50% 4min"], 120), (["1-3min"], 120), (["none", "In=1-3min"], 60)],
)
def test_entry_delays_are_per_cent_and_minutes(entry_delays, mean):
    options = bp.DelayOptions(runs=1000, entry_delays=entry_delays)
    delays = bp.study_delays(bp.load_plan(MEASURED, CLEAN), options=options).data
    # The standard error of 2000 draws is at most 6 % of these means.
    assert delays["mean"]["entry_delay_s"]["value"] == approx(mean, rel=0.25)


def test_progress_is_told_the_further_days_that_are_done():
    done = []
    options = bp.DelayOptions(runs=20)
    bp.study_delays(bp.load_plan(MEASURED, CLEAN), options=options, progress=done.append)
    assert sum(done) == 20


def measures_of(comparison):
    return {
        measure["name"]: (measure["unit"], measure["values"][0]["value"])
        for measure in comparison["measures"]
    }


def test_a_comparison_names_the_unit_of_each_measure(report):
    twice = f"compare {{measured}} {{measured}} {HOUR} --runs 10 --entry-delay none"
    comparison = report(twice + " -t {clash}")
    measures = measures_of(comparison)
    # Out waits 40 s and In does not.
    assert measures["conflicts"] == ("count", 1)
    assert measures["knock_on"] == measures["delay"] == ("seconds", 20)
    assert measures["punctuality"] == ("percent", 100)
    assert picks(comparison["variants"][0]["conflicts"], "from overlap_s") == [("05:59:40", 40)]
    assert pick(comparison["measures"][0]["values"][1], "difference verdict") == (0, "same")
    assert [place["ahead_by"] for place in comparison["ranking"]] == ["same", None]

    comparison = report(twice + " -t {crowded}")
    measures = measures_of(comparison)
    # 270 s of 3600; Van 2 can move 30 s either way.
    assert measures["station_occupation"] == ("percent", 7.5)
    assert measures["shunting_time"] == ("seconds", 90)
    assert measures["least_slack"] == ("seconds", 60)
    variant = comparison["variants"][0]
    assert ("Van 2", 90, 60) in picks(variant["moves"], "name duration_s slack_s")
    # Another cannot start from 05:58:30 to 06:05:30, which leaves 3180 s of 3600.
    (job,) = variant["jobs"]
    assert pick(job, "duration_s open_share") == (90, approx(3180 / 3600, abs=0.03))
    assert measures["openings"] == ("percent", approx(100 * 3180 / 3600, abs=3))

    # With all on time, nothing comes near Van.
    assert measures_of(report(twice + " -t {clean}"))["windows_kept"] == ("percent", 100)


def test_a_comparison_gives_differences_in_metres_and_names_diverted_trains():
    stations = [LOOP, LOOP.with_name("rebuilt"), LOOP.with_name("closed")]
    comparison = bp.compare_variants(stations, options=bp.DelayOptions(runs=10)).data
    _, rebuilt, closed = comparison["variants"]
    assert picks(rebuilt["differences"]["moved"], "name right_m") == [("signal A", 50)]
    assert "track 9" in rebuilt["differences"]["removed"]
    assert picks(closed["diverted"], "name before after") == [("RB 1", "1", "2")]


def test_a_crossing_is_in_seconds_and_its_chance_a_fraction(report):
    crossing = report("crossing {measured} --move 9a --across 2a --interval 10min")
    # 9a follows 2a after 50 s, and 2a follows 9a after 90 + 80 s.
    assert (crossing["behind"]["headway_s"], crossing["ahead"]["headway_s"]) == (50, 170)
    assert pick(crossing, "gap_s interval_s") == (220, 600)
    assert crossing["chance_of_waiting"] == approx(220 / 600, abs=0.001)
    assert crossing["mean_wait_s"] == approx(220**2 / (2 * 600), abs=0.01)
