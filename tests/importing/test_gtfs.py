"""GTFS feeds written from the specification. The sample's period is 2 to 15 March 2026."""

import csv
import shutil
from datetime import date, timedelta

import pytest

from bahnhofsplan.core.clock import format_short_clock
from bahnhofsplan.core.errors import InputError
from tests.importing.exchange_samples import GTFS, gtfs, read


def calls(path, station="Mitte", **options):
    return {call.entry.name: call for call in read(path, station, **options)[0].services.calls}


def times(call):
    entry = call.entry
    return [t and format_short_clock(t, wrap=False) for t in (entry.arrival, entry.departure)]


def days(call):
    return [day for day in range(1, 32) if call.entry.days.runs_on(date(2026, 3, day))]


def test_a_train_over_midnight_keeps_its_operating_day_platform_and_neighbours(tmp_path):
    (call,) = calls(gtfs(tmp_path)).values()
    assert (call.entry.name, call.entry.track, call.entry.category) == ("RE 4711", "1", "RE")
    assert times(call) == ["23:59", "24:01:30"]
    assert (call.before, call.after) == (("West",), ("East",))
    assert days(call) == [2, 3, 4, 5, 6, 9, 10, 11, 12, 13]


def test_buses_are_left_out_unless_asked_for(tmp_path):
    feed = gtfs(tmp_path)
    assert "1 trip of the feed by bus" in read(feed, "Mitte")[1].left_out[0]
    assert times(calls(feed, all_modes=True)["62 08:05"]) == ["08:05", None]
    with pytest.raises(InputError, match=r"no train .* calls at 'Marktplatz'.*--all-modes"):
        read(feed, "Marktplatz")


def test_with_no_station_the_railway_stations_are_listed(tmp_path):
    with pytest.raises(InputError, match=r"3 stations.*\n  East\n  Mitte\n  West$"):
        read(gtfs(tmp_path))


def test_a_feed_with_calendar_dates_only_loads(tmp_path):
    listed = "service_id,date,exception_type\nwork,20260303,1\nwork,20260308,1"
    services = read(gtfs(tmp_path, calendar=None, calendar_dates=listed), "Mitte")[0].services
    assert (services.valid_from, services.valid_to) == (date(2026, 3, 3), date(2026, 3, 8))
    runs = services.calls[0].entry.days.runs_on
    assert [day for day in range(3, 9) if runs(date(2026, 3, day))] == [3, 8]


def test_a_holiday_is_taken_out_and_a_saturday_added(tmp_path):
    changes = "service_id,date,exception_type\nwork,20260304,2\nwork,20260307,1"
    call = calls(gtfs(tmp_path, calendar_dates=changes))["RE 4711"]
    assert days(call) == [2, 3, 5, 6, 7, 9, 10, 11, 12, 13]


def test_a_service_until_2099_runs_on_its_weekdays_for_ever(tmp_path):
    feed = gtfs(tmp_path, calendar=GTFS["calendar"].replace("20260315", "20991231"))
    services = read(feed, "Mitte")[0].services
    assert (services.valid_to, str(services.calls[0].entry.days)) == (None, "Mo-Fr")


def test_an_interval_gives_a_train_for_each_start_before_its_end(tmp_path):
    # The trip is at Mitte 9 and 11.5 minutes after it starts; 07:00 is the end and no start.
    table = "trip_id,start_time,end_time,headway_secs,exact_times\nt1,06:00:00,07:00:00,1200,1"
    assert [times(call) for call in calls(gtfs(tmp_path, frequencies=table)).values()] == [
        ["06:09", "06:11:30"],
        ["06:29", "06:31:30"],
        ["06:49", "06:51:30"],
    ]


TURNS = """+in,9:00:00,9:00:00,W,1\nin,9:10:00,9:10:00,M1,2
    o1,9:20:00,9:20:00,M1,1\no1,9:30:00,9:30:00,W,2
    o2,9:40:00,9:40:00,M1,1\no2,9:50:00,9:50:00,W,2
    o3,9:55:00,9:55:00,M1,1\no3,9:59:00,9:59:00,W,2"""


def test_a_block_turns_a_train_into_the_next_that_runs_on_each_day(tmp_path):
    trips = "+r,all,in,1,k\nr,sat,o1,2,k\nr,all,o2,4,k\nr,all,o3,6,k"
    found = calls(gtfs(tmp_path, trips=trips, stop_times=TURNS))
    assert found["RE 1"].entry.becomes == ("RE 2", "RE 4")
    assert (times(found["RE 1"]), times(found["RE 2"])) == (["09:10", None], [None, "09:20"])


def test_linked_trips_win_over_the_block(tmp_path):
    trips = "+r,all,in,1,k\nr,all,o1,2,k\nr,all,o2,4,\nr,all,o3,6,"
    links = "from_trip_id,to_trip_id,transfer_type\nin,o2,4"
    feed = gtfs(tmp_path, trips=trips, stop_times=TURNS, transfers=links)
    assert calls(feed)["RE 1"].entry.becomes == ("RE 4",)


def test_trips_that_differ_only_in_their_days_are_one_row(tmp_path):
    again = "+t2,23:50:00,23:50:00,W,1\nt2,23:59:00,24:01:30,{},2\nt2,24:15:00,24:15:00,E,3"
    same = calls(gtfs(tmp_path, trips="+r,sat,t2,4711,", stop_times=again.format("M1")))
    assert [days(call) for call in same.values()] == [[2, 3, 4, 5, 6, 7, 9, 10, 11, 12, 13, 14]]
    other = calls(gtfs(tmp_path, trips="+r,sat,t2,4711,", stop_times=again.format("M2")))
    assert {name: c.entry.track for name, c in other.items()} == {
        "RE 4711": "1",
        "RE 4711 (2)": "2",
    }


def test_a_stop_between_time_points_is_timed_halfway(tmp_path):
    table = GTFS["stop_times"].replace("23:59:00,24:01:30", ",")
    assert times(calls(gtfs(tmp_path, stop_times=table))["RE 4711"]) == ["24:02:30", "24:02:30"]


def test_two_towns_with_a_station_of_one_name_are_not_mixed(tmp_path):
    feed = gtfs(
        tmp_path,
        stops="+X,Mitte,53,10,0,,",
        trips="+r,work,t2,9,",
        stop_times="+t2,9:00:00,9:00:00,X,1\nt2,12:00:00,12:00:00,E,2",
    )
    with pytest.raises(InputError, match=r"2 stations named 'Mitte'; use one of 'Mitte \(M\)'"):
        read(feed, "Mitte")
    assert list(calls(feed, "Mitte (X)")) == list(calls(feed, "X")) == ["RE 9"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_zipped_folder_saved_on_windows_reads_the_same(tmp_path, encoding):
    feed = gtfs(tmp_path)
    for file in feed.iterdir():
        text = file.read_text().replace("West", "Köln").replace("\n", "\r\n")
        file.write_bytes(text.encode(encoding))
    archive = shutil.make_archive(tmp_path / "packed", "zip", tmp_path, "feed")
    call = calls(tmp_path / archive)["RE 4711"]
    assert (call.before, times(call)) == (("Köln",), ["23:59", "24:01:30"])


def test_all_faults_are_reported_with_table_and_line(tmp_path):
    feed = gtfs(
        tmp_path,
        stop_times=GTFS["stop_times"].replace("23:59:00", "23:61:00"),
        calendar=GTFS["calendar"].replace("20260302", "2.3.2026"),
    )
    with pytest.raises(InputError) as caught:
        read(feed, "Mitte")
    first, second = map(str, caught.value.problems)
    assert "calendar.txt, line 2: '2.3.2026' is no date" in first
    assert "stop_times.txt, line 4: '23:61:00' is no time" in second


@pytest.mark.parametrize("day", [date(2017, 7, 24), date(2017, 9, 4), date(2018, 3, 10)])
def test_caltrain_departures_agree_with_a_plain_join_of_the_tables(shared, day):
    feed = shared / "data" / "gtfs-caltrain"

    def table(name):
        return list(csv.DictReader((feed / f"{name}.txt").read_text("utf-8").splitlines()))

    text, weekday = f"{day:%Y%m%d}", list(table("calendar")[0])[1 + day.weekday()]
    running = {
        row["service_id"]
        for row in table("calendar")
        if row[weekday] == "1" and row["start_date"] <= text <= row["end_date"]
    }
    for row in table("calendar_dates"):
        if row["date"] == text:
            (running.add if row["exception_type"] == "1" else running.discard)(row["service_id"])
    trips = {row["trip_id"] for row in table("trips") if row["service_id"] in running}
    stops = {r["stop_id"] for r in table("stops") if r["stop_name"] == "Palo Alto Caltrain"}
    rows = [row for row in table("stop_times") if row["trip_id"] in trips]
    expected = [row["departure_time"][:5] for row in rows if row["stop_id"] in stops]
    found = calls(feed, "Palo Alto").values()
    assert expected
    assert sorted(times(c)[1] for c in found if c.entry.days.runs_on(day)) == sorted(expected)


def test_swiss_tracks_come_from_the_stop_ids(shared):
    services = read(shared / "data" / "gtfs-swiss" / "small_gtfs_feed.zip", "Bern")[0].services
    # stops.txt has 8507000:0:1 to 8507000:0:8, and the buses stop at 'Bern, Bahnhof'.
    assert {call.entry.track for call in services.calls} == set("12345678")
    assert services.valid_to - services.valid_from == timedelta(363)
