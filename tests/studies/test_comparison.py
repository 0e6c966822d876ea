import re

import pytest

from bahnhofsplan.api.comparing import compare_variants
from bahnhofsplan.api.delay_study import DelayOptions
from tests.sheets.legibility import all_text, text_faults
from tests.studies.stations import ROSENAU, SHED, THROAT, by_name, rows

MORNING = {"start": "08:00", "end": "10:00", "options": DelayOptions(runs=250)}


@pytest.fixture(scope="module")
def rosenau():
    return compare_variants([ROSENAU / name for name in ("today", "crossover", "relay")], **MORNING)


def verdicts(data, name):
    measure = next(own for own in data["measures"] if own["name"] == name)
    return [value["verdict"] for value in measure["values"]][1:]


def test_the_crossover_parts_the_freight_from_the_branch_and_the_sidings(rosenau):
    today, crossover, _ = rosenau.data["variants"]
    differences = crossover["differences"]
    assert (differences["added"], differences["moved"]) == (["switch 21", "switch 22"], [])
    assert ["N3-Ost", "N4-Bergen"] in differences["exclusions_lost"]
    assert ["N2-Ost", "N3-Ost"] not in differences["exclusions_lost"]  # they still share the line
    assert (len(today["conflicts"]), crossover["conflicts"]) == (2, [])  # one an hour


def test_the_relay_variant_is_told_by_its_boxes_and_its_signal(rosenau):
    differences = rosenau.data["variants"][2]["differences"]
    assert differences["moved"] == [{"name": "signal A", "right_m": 250}]
    assert [(own["before"], own["after"]) for own in differences["altered"]] == [
        ("mechanical", "relay")
    ]
    assert verdicts(rosenau.data, "knock_on") == ["better", "better"]
    assert [own["variant"] for own in rosenau.data["ranking"]][-1] == "Bestand"


def test_all_variants_meet_the_same_entry_delays(rosenau):
    entries = [
        [t["entry_delay_s"] for t in own["delays"]["trains"]] for own in rosenau.data["variants"]
    ]
    assert entries[0] == entries[1] == entries[2]


def test_shunting_is_costed_by_its_time_and_the_bases_rates(rosenau):
    for own in rosenau.data["variants"]:
        job = by_name(own["jobs"])["r1"]
        assert job["cost"] == pytest.approx((140 + 48) * job["duration_s"] / 3600, abs=0.01)


@pytest.mark.parametrize("language", ["de", "en"])
def test_the_report_is_legible_and_marks_the_differences(rosenau, language):
    sheets = rosenau.sheets(language)
    assert text_faults(sheets) == []
    plans = [sheet for sheet in sheets if sheet.name.startswith("track-plan")]
    assert [bool(sheet.pages[0].tagged(role="mark")) for sheet in plans] == [False, True, True]
    for page in sheets[-1].pages:
        sides = {text.x > page.width / 2 for text in page.texts() if text.text == "Rosenau"}
        assert sides == {False, True}


def test_a_variant_with_no_change_differs_in_nothing(variant):
    data = compare_variants([ROSENAU / "today", variant("")], **MORNING).data
    assert {value["verdict"] for own in data["measures"] for value in own["values"]} == {"same"}
    assert not any(data["variants"][1]["differences"].values())
    assert data["ranking"][0]["ahead_by"] == "same"


def test_a_difference_that_one_day_in_many_makes_is_within_the_noise(station_folder):
    """B is hindered only if A is over 13 min late: on one day in 250."""
    folder = station_folder(THROAT, rows("A,3a,16:00", "B,3a,16:19"))
    text = "format: 1\nbase: .\nprocesses:\n  - {id: 3a, blocks: {line to K: [-71, 281]}}\n"
    (folder / "new.yaml").write_text(text)
    study = compare_variants([folder, folder / "new.yaml"], options=DelayOptions(runs=250))
    assert verdicts(study.data, "knock_on") == ["noise"]
    assert verdicts(study.data, "station_occupation") == ["better"]
    assert "within the noise" in all_text(study.sheets("en"))


def test_trains_leave_a_closed_track_on_the_day_it_is_closed(variant):
    stations = [ROSENAU / "today", variant("changes:\n  - {close: track 2, days: Su}")]
    data = compare_variants(stations, **MORNING).data
    closed = data["variants"][1]
    assert (data["days"], closed["no_path"]) == ("Su", [])
    assert {(own["before"], own["after"]) for own in closed["diverted"]} == {("2", "3")}
    kept = compare_variants(stations, keep_tracks=True, **MORNING).data["variants"][1]
    assert {own["name"] for own in kept["no_path"]} == {own["name"] for own in closed["diverted"]}


def test_trains_with_no_path_are_named_and_put_a_variant_last(variant):
    stations = [variant("changes:\n  - {close: switch 14}"), ROSENAU / "today"]
    study = compare_variants(stations, **MORNING)
    lost = study.data["variants"][0]["no_path"]
    assert {own["name"][:2] for own in lost} == {"VT", "Rf"}
    assert {own["reason"] for own in lost} == {"switch 14 is closed"}
    assert study.data["ranking"][0] == {"variant": "Bestand", "ahead_by": "no_path"}


def test_a_variant_is_not_called_better_for_the_trains_that_it_drops(variant):
    stations = [ROSENAU / "today", variant("changes:\n  - {close: switch 14}")]
    for order in (stations, stations[::-1]):
        data = compare_variants(order, **MORNING).data
        assert verdicts(data, "conflicts") == ["unequal_load"]


@pytest.mark.parametrize(
    ("shunting", "change"),
    [
        ("process", "changes: [{remove: siding Shed}]"),
        ("process", "changes: [{remove: process van}]"),
        ("job", "changes: [{remove: siding Shed}]"),
    ],
)
def test_a_move_to_a_siding_that_is_gone_has_no_path(cli, station_folder, shunting, change):
    process = "processes: [{id: van, kind: shunting, from: 1, to: Shed}]\n"
    lines = ("P 1,K,16:00,1,16:30,K,,,Ek", "Ek,,,,,,van,16:10,")
    timetable = rows(*lines, heading="name,from,arrival,track,departure,to,process,time,meets")
    folder = station_folder(SHED + process * (shunting == "process"), timetable)
    if shunting == "job":
        job = "format: 1\njobs: [{id: van, from: 1, steps: [to Shed]}]\n"
        (folder / "shunting.yaml").write_text(job)
    new = station_folder(f"format: 1\nbase: ../{folder.name}\n{change}\n")
    for order, lost in (((folder, new), [[], ["Ek"]]), ((new, folder), [["Ek"], []])):
        options = ("-t", folder / "timetable.csv", "--mix", "van", "--runs", 10, "--json")
        variants = cli("compare", *order, *options).json["variants"]
        assert [[own["name"] for own in each["no_path"]] for each in variants] == lost
        assert [len(each["delays"]["trains"]) for each in variants] == [1, 1]


def test_a_process_that_no_variant_has_is_an_error(cli, station_folder):
    folder = station_folder(THROAT, rows("A,3b,16:00"))
    result = cli("compare", folder, folder)
    assert (result.status, "line 2: there is no process '3b'" in result.err) == (2, True)


def test_the_report_says_by_how_much_and_which_conflicts_go(rosenau):
    text = " ".join(line for section in rosenau.sections() for line in section.paragraphs)
    assert re.search(r"fewer conflicts, 0 against \d+\.", text)
    assert "Conflicts gone (2): " in text


def test_the_time_axes_of_two_plans_are_level(variant):
    """Many more columns make the second plan's headings stand upright."""
    process = "{id: m%d, kind: arrival, title: A very long name, blocks: {switch 1: [0, 9]}}"
    more = ", ".join(process % number for number in range(9))
    stations = [ROSENAU / "today", variant(f"processes: [{more}]")]
    page = compare_variants(stations, **MORNING).sheets()[-1].pages[0]
    labels = [text for text in page.texts() if text.text == "08:10"]
    assert {text.x > page.width / 2 for text in labels} == {False, True}
    assert len({round(text.y, 1) for text in labels}) == 1


def test_a_track_that_is_taken_up_is_marked_on_the_base(variant):
    folder = variant("changes:\n  - remove: crossover 1/2")
    study = compare_variants([ROSENAU / "today", folder], **MORNING)
    differences = study.data["variants"][1]["differences"]
    assert (differences["removed"], differences["routes_removed"]) == (
        ["switch 1", "switch 2"],
        ["P3-West"],
    )
    assert "not in new" in all_text(study.sheets("en"))


def test_one_station_is_no_comparison(cli):
    result = cli("compare", ROSENAU / "today")
    assert (result.status, "name two stations or more" in result.err) == (2, True)


def test_the_window_of_behrs_van_is_its_33_seconds(station_folder):
    folder = station_folder(THROAT, rows("P 680,3a,16:03", "Ek,8a,16:05", "N 7441,2,16:10"))
    data = compare_variants([folder, folder], options=DelayOptions(runs=10)).data
    assert data["variants"][1]["moves"][0]["slack_s"] == 33


def test_a_move_that_meets_a_train_has_its_window_within_the_trains_stay(station_folder):
    station = """
    format: 1
    name: Stay
    processes:
      - {id: in, kind: arrival, blocks: {switch 1: [-60, 0]}}
      - {id: out, kind: departure, blocks: {switch 1: [0, 60]}}
      - {id: van, kind: shunting, blocks: {switch 1: [0, 100]}}
    """
    lines = ("P 1,in,16:00,P 2,", "Ek,van,16:04,,P 1", "P 2,out,16:10,,")
    folder = station_folder(station, rows(*lines, heading="name,process,time,becomes,meets"))
    data = compare_variants([folder, folder], options=DelayOptions(runs=10)).data
    assert data["variants"][0]["moves"][0]["slack_s"] == 600 - 100


def test_trains_diverted_on_one_day_make_no_conflict_on_the_others(variant):
    stations = [variant("interlocking: relay", "relay")]
    stations.append(variant("changes:\n  - {close: track 2, days: Su}", "closed", "../relay"))
    period = {"options": DelayOptions(runs=10), "start": "00:00", "end": "24:00", "mix": ["r1"]}
    names = [own["name"] for own in compare_variants(stations, **period).data["measures"]]
    assert "other_conflicts" not in names


def test_changed_times_are_named_among_the_differences(variant):
    new = variant("turn_time: 60\ntime_elements: {departure margin: 20}\n")
    data = compare_variants([ROSENAU / "today", new], **MORNING).data
    altered = data["variants"][1]["differences"]["altered"]
    assert {(own["name"].split(" (")[0], own["after"]) for own in altered} == {
        ("turn_time", "60"),
        ("departure margin", "20"),
    }


def test_an_hourly_train_is_named_as_the_timetable_writes_it(cli, station_folder):
    hourly = rows("RB 11,3a,06:10,60,08:10", heading="name,process,time,every,until")
    folder = station_folder(THROAT, hourly)
    options = ("--from", "07:00", "--mix", "RB 11", "--entry-delay", "RB 11=2-2min", "--json")
    first, _ = cli("compare", folder, folder, "--runs", 10, *options).json["variants"]
    assert first["capacity"]["spare"]["mix"][0]["name"] == "RB 11 (07:10)"
    assert [own["entry_delay_s"]["value"] for own in first["delays"]["trains"]] == [120, 120]
    (train,) = cli("headways", folder, "--trains", "RB 11", "--json").json["trains"]
    assert train["name"] == "RB 11 (06:10)"
