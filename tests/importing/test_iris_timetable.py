"""IRIS files become timetable rows, with the lines by which their neighbours are reached."""

from datetime import date

import pytest

from bahnhofsplan.api.importing import import_files
from bahnhofsplan.api.loading import load_station
from bahnhofsplan.core.clock import HOUR, MINUTE
from bahnhofsplan.core.errors import InputError
from bahnhofsplan.formats.timetable.timetable_file import read_timetable
from tests.importing.maps import double_track_station, iris, stop

WEST, EAST = ("Weststadt 1000",), ("Oststadt 1000",)


@pytest.fixture
def imported(tmp_path):
    def run(*hours, layout=False):
        files = [iris(tmp_path / str(hour), *stops) for hour, stops in enumerate(hours)]
        files += [double_track_station().xml(tmp_path / "map")] if layout else []
        result = import_files(files, tmp_path / "out")
        entries = read_timetable(tmp_path / "out" / "timetable.csv").entries
        return {entry.name: entry for entry in entries}, result

    return run


def test_a_stop_across_the_hour_is_in_two_files_and_one_row(imported):
    train = stop("RE 1", "1559", "1601", before="Fernwest|Weststadt", after="Oststadt|Fernost")
    rows, result = imported([train], [train, stop("RB 2", "1630")])
    assert list(rows) == ["RE 1", "RB 2"]
    assert (rows["RE 1"].origin, rows["RE 1"].destination) == ("Weststadt", "Oststadt")
    assert (rows["RB 2"].departure, rows["RB 2"].destination) == (None, "")
    assert [file.name for file in result.files] == ["timetable.csv", "import-report.txt"]


def test_a_stay_across_midnight_is_one_stay(imported):
    rows, _ = imported([stop("RE 1", "2358", "2403020003")])
    assert (rows["RE 1"].arrival, rows["RE 1"].departure) == (
        24 * HOUR - 2 * MINUTE,
        24 * HOUR + 3 * MINUTE,
    )


def test_over_several_days_each_train_keeps_its_date(imported):
    rows, _ = imported([stop("RE 1", "1000", "1001"), stop("RE 1", "1000", "1001", day="240302")])
    first, second = rows.values()
    assert [first.days.runs_on(date(2024, 3, day)) for day in (1, 2)] == [True, False]
    assert [second.days.runs_on(date(2024, 3, day)) for day in (1, 2)] == [False, True]


@pytest.mark.parametrize(
    ("ar", "dp"), [('tra="-2-2403010500-3"', ""), ("", 'tra="-1-2403010500-3"')]
)
def test_a_turn_is_found_from_either_train(imported, ar, dp):
    rows, _ = imported([stop("RE 1", "1000", ar=ar), stop("RE 2", None, "1010", dp=dp)])
    assert (rows["RE 1"].becomes, rows["RE 2"].becomes) == (("RE 2",), ())


def test_a_turn_into_a_train_outside_the_files_is_reported(imported):
    rows, result = imported([stop("RE 1", "1000", ar='tra="-9-2403011100-1"')])
    assert rows["RE 1"].becomes == ()
    assert result.left_out == ("The train that RE 1 becomes is not in the files.",)


def test_coupled_portions_are_no_conflict(imported, cli, tmp_path):
    wings = 'wings="-2-2403010500|-3-2403010500"'
    others = [stop(f"ICE {number}", "1000", "1004") for number in (2, 3)]
    imported([stop("ICE 1", "1000", "1004", ar=wings, dp=wings), *others], layout=True)
    result = cli("check", tmp_path / "out", "--json").json
    assert (result["trains"], result["conflicts"], result["unplaced"]) == (3, [], [])


def test_two_trains_at_once_that_are_not_coupled_do_conflict(imported, cli, tmp_path):
    imported([stop("ICE 1", "1000", "1004"), stop("ICE 2", "1000", "1004")], layout=True)
    assert len(cli("check", tmp_path / "out", "--json").json["conflicts"]) == 1


def test_buses_and_cancelled_stops_are_listed_by_name(imported):
    cancelled = stop("RB 3", "1000", ar='ps="c"')
    rows, result = imported([stop("RE 1", "1000"), stop("Bus 2", "1000"), cancelled])
    assert list(rows) == ["RE 1"]
    assert [sentence.split(":")[0] for sentence in result.left_out] == ["Bus 2", "RB 3"]


def test_a_sector_takes_its_whole_track_and_an_unknown_track_is_left_open(imported):
    tracks = {"RE 1": "2 A-C", "RE 2": "3a", "RE 3": "17"}
    rows, result = imported(
        [stop(n, f"1{n[-1]}00", track=t) for n, t in tracks.items()], layout=True
    )
    assert [row.track for row in rows.values()] == ["2", "3", ""]
    assert rows["RE 3"].remarks == "published track 17"
    assert sum("The layout has no track" in sentence for sentence in result.assumed) == 3


def test_a_station_off_the_map_lies_beyond_the_stops_of_slower_trains(imported, tmp_path):
    slow = stop("RB 1", "1000", "1001", after="Oststadt|Kleinost|Fernost")
    fast = stop("IC 2", "1100", "1101", before="Fernwest", after="Fernost|Ultima")
    faster = stop("ICE 3", None, "1200", after="Ultima")
    imported([slow, fast, faster], layout=True)
    neighbours = load_station(tmp_path / "out").neighbours
    assert (neighbours["Fernost"], neighbours["Ultima"]) == (EAST, EAST)
    assert neighbours["Fernwest"] == WEST  # no train tells, but IC 2 runs through


def test_of_two_ways_to_a_city_the_one_with_fewer_stops_is_taken(imported, tmp_path):
    round_about = stop("RB 1", None, "1000", after="Weststadt|Dorf|Weiler|City")
    direct = stop("RE 2", None, "1100", after="Vorort|City")
    local = stop("RB 3", None, "1200", after="Oststadt|Vorort")
    imported([round_about, direct, local, stop("ICE 4", None, "1300", after="City")], layout=True)
    assert load_station(tmp_path / "out").neighbours["City"] == EAST


def test_a_wrong_time_is_refused_with_its_line(imported):
    with pytest.raises(InputError, match=r"line 3: '2403012561' is no time"):
        imported([stop("RE 1", "1000"), stop("RE 2", "2561")])
