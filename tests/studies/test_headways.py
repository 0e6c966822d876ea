from itertools import product

import pytest

from bahnhofsplan.api.headway_study import study_headways, study_stairway
from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.core.bundled import EXAMPLES
from bahnhofsplan.core.clock import HOUR, from_seconds
from bahnhofsplan.plan.placement import build_plan
from bahnhofsplan.timetable.entries import Entry, Timetable
from tests.studies.stations import ROSENAU, THROAT, rows


def matrix(data):
    return {(h["first"], h["second"]): (h["headway_s"], h["resource"]) for h in data["headways"]}


def test_least_times_are_the_end_of_one_block_less_the_start_of_the_next(cli, station_folder):
    assert matrix(cli("headways", station_folder(THROAT), "--json").json) == {
        ("2", "2"): (18 + 192, "switch 2b"),
        ("2", "8a"): (18, "switch 2b"),
        ("3a", "3a"): (282 + 71, "line to K"),
        ("3a", "8a"): (102, "switch 1"),
        ("8a", "2"): (93 + 192, "switch 2b"),
        ("8a", "3a"): (105 + 87, "switch 1"),
        ("8a", "8a"): (105, "switch 1"),
    }


def test_behrs_freight_follows_the_express_in_five_minutes():
    headway, resource = matrix(study_headways(load_plan(EXAMPLES / "behr")).data)["3b", "4"]
    assert headway == pytest.approx(300, abs=6)  # published in tenths of a minute
    assert resource == "line to K"


def test_two_shunting_moves_touch_at_their_headway_and_collide_any_closer():
    plan = load_plan(EXAMPLES / "behr")
    found = matrix(study_headways(plan, processes=["5a,6b,7a,8,9b"]).data)

    def collide(first, second, apart):
        entries = (
            Entry("A", process=first, time=HOUR),
            Entry("B", process=second, time=HOUR + apart),
        )
        return bool(build_plan(plan.book, Timetable(entries)).conflicts)

    for pair in product(("5a", "6b", "7a", "8a", "8b", "9b"), repeat=2):
        if pair in found:
            least = from_seconds(found[pair][0])
            assert (collide(*pair, least), collide(*pair, least - 1)) == (False, True)
        else:
            assert not collide(*pair, 0)


def test_stairway_of_a_move_between_two_trains(station_folder):
    timetable = rows("P 680,3a,16:03", "Ek,8a,16:05", "N 7441,2,16:10")
    data = study_stairway(load_plan(station_folder(THROAT, timetable)), ["n7441,Ek,P 680"]).data
    assert [(f["first"], f["planned_s"], f["headway_s"]) for f in data["followings"]] == [
        ("P 680", 120, 102),
        ("Ek", 300, 285),
    ]
    assert data["trains"][2]["blocks"][0]["from"] == "16:06:48"


def test_stairway_joins_two_trains_across_midnight(station_folder):
    plan = load_plan(station_folder(THROAT, rows("A,3a,23:58", "B,3a,00:01")))
    study = study_stairway(plan, ["B", "A"])
    assert study.data["followings"][0]["planned_s"] == 180
    (sheet,) = study.sheets()
    assert len(sheet.pages[0].tagged(role="conflict")) == 2  # the switch and the line


def test_a_stopping_train_holds_its_track_in_one_piece_and_in_the_order_of_travel():
    (train,) = study_stairway(load_plan(ROSENAU / "today"), ["RE 4101"]).data["trains"]
    run = [block["resource"] for block in train["blocks"] if block["use"] == "run"]
    wanted = ["line from West", "switch 2", "switch 3", "track 2", "switch 13", "line to Ost"]
    assert [resource for resource in run if resource in wanted] == wanted


def test_an_unknown_train_is_met_with_a_suggestion(cli):
    result = cli("headways", ROSENAU / "today", "--trains", "GZ 5101x")
    assert result.status == 2
    assert "did you mean 'GZ 5101'?" in result.err
