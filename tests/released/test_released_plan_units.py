"""Units and fixed words in the JSON of `check`, `routes`, `explain`, `plan` and `solve`.

samples.py lists the measured blocking times that the calculations start from.
"""

import pytest

from tests.released.samples import pick, picks


def test_a_conflict_is_in_seconds_and_clock_times(report):
    checked = report("check {measured} -t {clash}")
    (conflict,) = checked["conflicts"]
    assert pick(checked, "station trains") == ("Measured", 2)
    assert pick(conflict, "number a b resources days") == (1, "In", "Out", ["switch 1"], "daily")
    # In holds switch 1 from 05:57:00 to 06:00:20, Out from 05:59:40 to 06:02:10.
    assert pick(conflict, "from to overlap_s") == ("05:59:40", "06:00:20", 40)
    # In is behind Out if it begins at 06:02:10, which is 310 s after 05:57:00.
    assert pick(conflict, "a_later_s b_later_s") == (310, 40)


def test_an_overlap_is_the_longest_on_one_resource_and_keeps_its_fraction(report):
    conflict = report("check {modes}")["conflicts"][2]
    # Both hold the crossing for 70.5 s, 10 s apart. A shift is in whole seconds.
    assert pick(conflict, "overlap_s b_later_s") == (60.5, 61)
    assert conflict["resources"][:2] == ["crossing 2", "track 4"]


def test_the_words_for_the_ways_in_which_two_meet(report):
    uses = [picks(conflict["uses"], "a b") for conflict in report("check {modes}")["conflicts"]]
    assert uses == [[("route", "flank")], [("route", "overlap")], [("route", "route")]]


def test_a_closure_names_whom_it_displaces(report):
    checked = report("check {closed} --day Sa")
    (conflict,) = checked["conflicts"]
    assert pick(conflict, "b days a_later_s") == ("RB 1", "Sa", None)
    assert ("closure", "standing") in picks(conflict["uses"], "a b")
    displaced = picks(checked["closures"], "closure name open_tracks free_tracks")
    assert displaced == [("track 1", "RB 1", ["2"], ["2"])]


def test_an_unplaced_row_has_its_line_in_the_file_and_is_not_counted(report):
    checked = report("check {table} -t {unplaced}")
    assert (checked["trains"], picks(checked["unplaced"], "name line")) == (1, [("RB 2", 3)])


def test_routes_are_in_metres_and_kilometres_an_hour(report):
    routes = {route["id"]: route for route in report("routes {loop}")["routes"]}
    entry = routes["A-N1"]
    assert pick(entry, "kind from to origin destination") == ("train", "A", "N1", "West", "1")
    # 200 + 100 + 400 m from signal to signal; the file gives the speeds and the overlap.
    assert pick(entry, "length_m speed_kmh overlap_m") == (700, 80, 150)
    assert pick(routes["A-N2"], "speed_kmh switches") == (40, ["1-"])
    # Switch 1 lies 200 m behind the signal, and its fouling point 40 m further.
    assert pick(entry, "release_m section_releases_m") == (240, {"switch 1": 240})
    assert (entry["switches"], routes["N1-East"]["flank"]) == (["1+"], ["3-"])
    assert "A-N2" in entry["excludes"]
    assert routes["9-P2"]["kind"] == "shunting"


def test_blocking_times_are_seconds_from_the_timetable_time(report):
    (process,) = report("explain {measured} 1a")["processes"]
    assert pick(process, "id kind") == ("1a", "arrival")
    assert picks(process["blocking_times"], "start_s end_s resources") == [
        (-300, -40, ["line from West"]),
        (-180, 20, ["switch 1"]),
    ]


def test_actions_and_milestones_are_in_seconds(report):
    (process,) = report("explain {loop} out")["processes"]
    # The station gives a departure margin of 50 s, which ends at the timetable time.
    assert ("t2", -50, 50) in picks(process["actions"], "phase start_s seconds")
    assert pick(process, "kind from to") == ("departure", "1", "East")
    assert process["totals_s"]["t2"] == 50
    # 400 m to the station's end and a block of 2000 m take 108 s at 80 km/h; the train starts.
    assert 108 < process["totals_s"]["t4"] < 400
    assert 108 < max(milestone["at_s"] for milestone in process["milestones"]) < 400


def test_plan_counts_and_writes_its_files_into_out(report, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    printed = report("plan {measured} -t {clash} --sheets plan")
    assert pick(printed, "pages trains conflicts") == (1, 2, 1)
    assert printed["files"][0] == "out/plan.pdf"
    assert "out/index.html" in printed["files"]
    assert any(file.endswith(".svg") for file in printed["files"])
    assert all((tmp_path / file).is_file() for file in printed["files"])


def test_a_solution_is_in_seconds(report, tmp_path):
    solved = report("solve {measured} -t {clash} -o {out}/new.csv --buffer 30")
    # Out has to clear the overlap of 40 s and keep 30 s more.
    assert pick(solved, "status total_shift_s buffer_s gap_percent") == ("optimal", 70, 30, 0)
    assert pick(solved, "conflicts_before interrupted") == (1, False)
    (change,) = solved["changes"]
    assert pick(change, "name line shift_s") == ("Out", 3, 70)
    assert (change["before"]["times"], change["after"]["times"]) == (["06:01:00"], ["06:02:10"])
    assert solved["files"] == [str(tmp_path / "new.csv"), str(tmp_path / "new-changes.pdf")]


@pytest.mark.parametrize(
    ("options", "shift"),
    # Out runs 40 s later. If it is pinned, In runs 40 s earlier or 310 s later.
    [
        ("-t {clash} --max-later 40", 40),
        ("-t {clash} --max-later 1min", 40),
        ("-t {clash} --max-later 39", None),
        ("-t {held}", 310),
        ("-t {held} --max-earlier 40", 40),
        ("-t {held} --max-earlier 39", 310),
    ],
)
def test_the_solvers_options_are_seconds(options, shift, report):
    solved = report("solve {measured} -o {out}/new.csv --no-sheet " + options)
    assert solved["total_shift_s"] == shift


def test_an_impossible_timetable_has_culprits_and_no_figures(report):
    solved = report("solve {measured} -t {pinned} -o {out}/new.csv")
    assert pick(solved, "status changes files") == ("infeasible", [], [])
    assert pick(solved, "total_shift_s gap_percent buffer_s") == (None, None, None)
    assert sorted(picks(solved["culprits"], "name time")) == [
        ("In", "06:00:00"),
        ("Out", "06:01:00"),
    ]
