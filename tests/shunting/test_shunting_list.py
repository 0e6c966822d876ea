import csv
from itertools import pairwise, permutations

import pytest

from bahnhofsplan.api.importing import import_files
from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.api.shunting_lists import shunting_lists
from bahnhofsplan.sheets.printing.theme_reader import load_theme
from bahnhofsplan.sheets.staff.shunting_sheet import shunting_sheets
from bahnhofsplan.shunting.layout_ways import open_line
from tests.sheets.legibility import all_text, text_faults
from tests.shunting.stations import TALHEIM, conflicts


@pytest.mark.parametrize("language", ["de", "en"])
def test_the_sheets_are_legible_and_number_every_leg(language):
    plan = load_plan(TALHEIM)
    (own,) = shunting_lists(plan, row="Zerlegen Üg 70")
    sheets = shunting_sheets(plan.station, own, load_theme(language=language))
    assert text_faults(sheets) == []
    word = "Fahrt" if language == "de" else "leg"
    assert all(f"{word} {number}" in all_text(sheets[1:]) for number in (1, 2, 3))
    assert "10:05:00" in all_text(sheets[:1])


def test_the_csv_adds_up(cli, tmp_path):
    file = tmp_path / "list.csv"
    report = cli("shunt", TALHEIM, "--job", "Bedienung", "-o", file, "--lang", "en", "--json").json
    with file.open(encoding="utf-8-sig", newline="") as text:
        rows = list(csv.DictReader(text))
    total = report["lists"][0]["time_s"]
    assert sum(int(row["Time (s)"]) for row in rows) == int(rows[-1]["Sum (s)"]) == total


def test_a_rows_waits_are_lines_of_its_list(loop):
    folder = loop("jobs: [{id: J, from: 2, to: Shed}]", "Lok,,,,,,J,08:00,,90 s,")
    plan = load_plan(folder)
    (waiting,), (plain,) = shunting_lists(plan, row="Lok"), shunting_lists(plan, "J")
    assert waiting.duration - plain.duration == 90_000
    assert [line.duration for line in waiting.lines if line.what.english == "waiting"] == [90_000]


def test_the_list_does_not_replace_the_timetable(cli, loop):
    folder = loop("jobs: [{id: J, from: 2, to: Shed}]")
    assert "is an input" in cli("shunt", folder, "-o", folder / "timetable.csv").err


@pytest.fixture(scope="module")
def cologne(shared, tmp_path_factory):
    folder = tmp_path_factory.mktemp("cologne") / "station"
    files = [shared / "data/osm/cologne-railway.osm.pbf", shared / "data/db-iris/plan/8000207"]
    import_files(files, folder, "Köln Hbf")
    return folder


def test_every_way_at_cologne_is_a_connected_run_within_the_station(cologne):
    plan = load_plan(cologne)
    layout, beyond = plan.station.layout, open_line(plan.station.layout)
    for origin, destination in permutations(["1", "6", "9", "372"], 2):
        (own,) = shunting_lists(plan, origin=origin, destination=destination, wagons=4)
        walks = [leg.process.steps for leg in own.legs]
        assert layout.edges[walks[0][0].edge].track == origin
        assert layout.edges[walks[-1][-1].edge].track == destination
        for walk in walks:
            assert all(b in [p.step for p in layout.passages[a]] for a, b in pairwise(walk))
            assert beyond.isdisjoint(step.edge for step in walk)
        assert all(b[0].reversed() in a and a[-1].reversed() in b for a, b in pairwise(walks))


def test_a_move_is_found_drawn_and_added_at_cologne(cologne, cli, tmp_path):
    before = conflicts(cologne)
    move = ("--origin", "2", "--destination", "372", "--wagons", "2", "--name", "Kurswagen")
    period = ("--from", "16:00", "--to", "17:00", "--wait", "5min")
    result = cli("window", cologne, *move, *period, "-o", tmp_path, "--add", "--json")
    assert result.json["windows"]
    assert any("Kurswagen" in page.read_text(encoding="utf-8") for page in tmp_path.glob("*.svg"))
    assert conflicts(cologne) == before
