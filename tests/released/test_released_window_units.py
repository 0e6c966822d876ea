"""Units in the JSON of `window`, and of the fields of `WindowQuery`.

In the clean timetable, Out holds switch 2 from 06:08:40 to 06:10:50 and Van from 06:20:00 to
06:21:30. Process 9a needs it for 90 s, so it cannot start after 06:07:10 and before 06:10:50, nor
after 06:18:30 and before 06:21:30.
"""

import shutil

import pytest

import bahnhofsplan as bp
from tests.released.samples import CLEAN, MEASURED, milliseconds, pick, picks

VAN = "window {measured} -t {clean} --process 9a "


def test_windows_are_clock_times_and_slack_is_seconds(report):
    found = report(VAN + "--from 06:00 --to 06:20")
    assert picks(found["windows"], "earliest latest slack_s") == [
        ("06:00:00", "06:07:10", 430),
        ("06:10:50", "06:18:30", 460),
    ]
    first, second = found["windows"]
    assert first["after"] is None
    assert pick(second["after"], "name resource") == ("Out", "switch 2")
    assert pick(second["before"], "name resource") == ("Van", "switch 2")
    assert picks(found["ways"], "way duration_s") == [(1, 90)]


def test_a_miss_gives_signed_seconds_and_the_next_window(report):
    found = report(VAN + "--from 06:10 --to 06:10:30 --at 06:10")
    assert found["windows"] == []
    # Out frees the switch 20 s after 06:10:30, and 50 s after 06:10:00.
    assert found["nearest_miss"]["time"] == "06:10:30"
    assert picks(found["nearest_miss"]["shifts"], "name shift_s") == [("Out", -20)]
    assert pick(found["at"], "time fits ends") == ("06:10:00", False, None)
    assert picks(found["at"]["shifts"], "name shift_s") == [("Out", -50)]
    assert pick(found["next_window"], "earliest wait_s") == ("06:10:50", 0)


def test_a_rows_own_windows(report):
    found = report("window {measured} -t {clean} --row Van --from 06:09 --to 06:30")
    assert pick(found, "name time fits") == ("Van", "06:20:00", True)
    # 19 min 10 s.
    assert picks(found["windows"], "earliest latest slack_s") == [("06:10:50", "06:30:00", 1150)]


def test_add_writes_the_earliest_start_into_the_timetable(report, tmp_path):
    timetable = shutil.copy(CLEAN, tmp_path)
    found = report("window {measured} -t {out}/clean.csv --process 9a --from 06:09 --add --name X")
    assert pick(found, "proposed added_to") == ("06:10:50", timetable)
    times = {move.name: move.time for move in bp.load_plan(MEASURED, timetable).movements()}
    assert times["X"] == milliseconds("06:10:50")


def test_a_jobs_legs_and_waits_are_in_seconds(report):
    job = "window {loop} --job Fetch --from 06:34 --to 06:35 "
    # It waits in the siding until RB 2 has left track 2 at 06:42. Its first leg ends between
    # 06:34:30 and 06:37, so it waits between 5 and 15 minutes.
    assert 300 < report(job)["with_waiting"]["wait_s"] < 900
    found = report(job + "--wait 15min --at 06:34")
    window = found["windows"][0]
    for waits in (*pick(window, "waits_at_earliest_s waits_at_latest_s"), found["at"]["waits_s"]):
        assert 240 < sum(waits) <= 900
    # Each leg is at least 100 m long, which takes over 14 s at 25 km/h.
    way = found["ways"][0]
    assert way["legs"][0]["offset_s"] == 0
    assert 14 < way["legs"][1]["offset_s"] < way["duration_s"] < 600


@pytest.mark.parametrize(
    ("fields", "first_window"),
    [
        ({}, ("06:00:00", "06:07:10")),
        ({"start": "06:09"}, ("06:10:50", "06:18:30")),
        ({"end": "06:05:30"}, ("06:00:00", "06:05:30")),
        ({"buffer": "30 s"}, ("06:00:00", "06:06:40")),
        ({"buffer": "30"}, ("06:00:00", "06:06:40")),
        ({"buffer": "2 min"}, ("06:00:00", "06:05:10")),
        ({"deadline": "06:05"}, ("06:00:00", "06:03:30")),
    ],
)
def test_a_query_takes_clock_times_and_durations_as_text(fields, first_window):
    query = bp.WindowQuery(**{"process": "9a", "start": "06:00", "end": "06:20"} | fields)
    answer = bp.find_windows(bp.load_plan(MEASURED, CLEAN), query)
    assert pick(bp.window_report(answer)["windows"][0], "earliest latest") == first_window
    earliest, latest = map(milliseconds, first_window)
    window = answer.windows[0]
    assert (window.earliest, window.latest, window.slack) == (earliest, latest, latest - earliest)
