"""`solve` as a user meets it."""

from itertools import count
from pathlib import Path

import pytest
from ortools.sat.python.cp_model import CpSolver
from pypdf import PdfReader

from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.api.reports import sheet_theme
from bahnhofsplan.api.solving import solve
from bahnhofsplan.sheets.studies.before_after import before_after_sheet
from tests.sheets.legibility import text_faults
from tests.solver.stations import JUNCTION, NEUSTADT

CLASH = "name,process,time\nŚwinoujście,long,10:00\nB,short,10:00:10\n"
ROOT = Path(__file__).resolve().parents[2]


def test_the_new_timetable_and_its_sheet_are_written_beside_the_old(cli, station_folder):
    folder = station_folder(JUNCTION, CLASH)
    result = cli("solve", folder)
    assert result.status == 0
    assert "Świnoujście: runs 40 s later" in result.out and "proven best" in result.out
    assert (folder / "timetable.csv").read_text(encoding="utf-8") == CLASH
    assert cli("check", folder).status == 1
    assert cli("check", folder, "-t", folder / "timetable-solved.csv").status == 0
    text = PdfReader(folder / "timetable-solved-changes.pdf").pages[0].extract_text()
    assert "Świnoujście" in text and "40 s später" in text


@pytest.mark.parametrize("name", ["new.csv", "new.xlsx"])
def test_json_gives_the_status_and_the_total_shift(cli, station_folder, tmp_path, name):
    folder = station_folder(JUNCTION, CLASH)
    report = cli("solve", folder, "--max-later", 600, "-o", tmp_path / name, "--json").json
    assert (report["status"], report["total_shift_s"]) == ("optimal", 40)
    assert report["changes"][0]["after"]["times"] == ["10:00:40"]
    assert cli("check", folder, "-t", tmp_path / name).status == 0


def test_an_impossible_timetable_exits_with_1_and_writes_nothing(cli, station_folder, tmp_path):
    folder = station_folder(JUNCTION, CLASH)
    result = cli("solve", folder, "--max-later", 39, "-o", tmp_path / "new.csv", "--json")
    assert (result.status, result.json["status"]) == (1, "infeasible")
    assert [culprit["name"] for culprit in result.json["culprits"]] == ["Świnoujście", "B"]
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("option", "value"),
    [("--max-later", "-5"), ("--buffer", "soon"), ("--time-limit", "0"), ("--lang", "fr")],
)
def test_a_bad_option_is_refused_by_name(cli, station_folder, option, value):
    result = cli("solve", station_folder(JUNCTION, CLASH), option, value)
    assert result.status == 2 and option in result.err


@pytest.mark.parametrize("name", ["timetable.csv", "station.yaml"])
def test_the_inputs_are_never_overwritten(cli, station_folder, name):
    folder = station_folder(JUNCTION, CLASH)
    before = (folder / name).read_bytes()
    assert cli("solve", folder, "-o", folder / name).status == 2
    assert (folder / name).read_bytes() == before


@pytest.mark.parametrize(("option", "name"), [("-o", "fahrplan.xlsx"), ("--sheet", "sheet.png")])
def test_a_misleading_output_is_refused_before_anything_is_written(
    cli, station_folder, option, name
):
    folder = station_folder(JUNCTION, CLASH)
    result = cli("solve", folder, option, folder / name)
    assert result.status == 2 and name in result.err
    assert sorted(file.name for file in folder.iterdir()) == ["station.yaml", "timetable.csv"]


def test_the_new_timetable_keeps_the_planner_s_headings_and_own_columns(cli, station_folder):
    timetable = (
        "Name;Personal;Vorgang;Zeit;Takt;Anzahl;#intern\n"
        "A;Müller;long;10:00;;;\nB;Öz;short;10:00:10;60;2;x\n"
    )
    folder = station_folder(JUNCTION, timetable)
    assert cli("solve", folder, "--no-sheet").status == 0
    assert (folder / "timetable-solved.csv").read_text(encoding="utf-8-sig").splitlines() == [
        "Name;Vorgang;Zeit;Personal;#intern",
        "A;long;10:00:40;Müller;",
        "B (10:00:10);short;10:00:10;Öz;x",
        "B (11:00:10);short;11:00:10;Öz;x",
    ]


def test_an_own_column_is_not_taken_for_one_that_the_new_timetable_lacks(cli, station_folder):
    timetable = "name,process,time,priority,priorty\nA,long,10:00,,old\nB,short,10:00:10,,\n"
    folder = station_folder(JUNCTION, timetable)
    assert cli("solve", folder, "--no-sheet").status == 0
    assert "old" in (folder / "timetable-solved.csv").read_text(encoding="utf-8")
    assert cli("check", folder, "-t", folder / "timetable-solved.csv").status == 0


def crowd(size):
    rows = (
        f"M{n},{'short' if n % 3 else 'long'},10:{n // 2:02}:{n % 2 * 30:02}" for n in range(size)
    )
    return "name,process,time\n" + "\n".join(rows)


def test_no_time_to_search_is_out_of_time_and_not_impossible(station_folder):
    solution = solve(load_plan(station_folder(JUNCTION, CLASH)), seconds=0)
    assert (solution.status, solution.after) == ("unknown", None)
    assert solution.verdict.english.startswith("out of time")


def test_ctrl_c_keeps_the_best_timetable_so_far(station_folder):
    def press_ctrl_c(progress):
        if not progress.missing:
            raise KeyboardInterrupt

    solution = solve(load_plan(station_folder(JUNCTION, crowd(40))), progress=press_ctrl_c)
    assert (solution.status, solution.interrupted) == ("feasible", True)
    assert solution.before.conflicts and not solution.after.conflicts
    assert solution.verdict.english.startswith("best found, at most")


def test_ctrl_c_keeps_the_part_of_the_day_that_is_already_mended(station_folder, monkeypatch):
    # Each hour, first come, first served costs 90 s, and letting B go first 40 s.
    hours = "".join(f"A{h},long,{h}:00\nB{h},short,{h}:00:10\n" for h in range(10, 20))
    plan = load_plan(station_folder(JUNCTION, "name,process,time\n" + hours))
    models, run = count(), CpSolver.solve

    def press_ctrl_c_in_the_fifth_model(solver, model):
        if next(models) == 4:
            raise KeyboardInterrupt
        return run(solver, model)

    monkeypatch.setattr(CpSolver, "solve", press_ctrl_c_in_the_fifth_model)
    solution = solve(plan)
    assert solution.interrupted and solution.total_shift == (4 * 40 + 6 * 90) * 1000


def test_a_day_at_the_terminus_with_a_closed_platform_is_solved_the_same_way_twice(
    cli, station_folder
):
    example = ROOT / "layouts" / "terminus"
    station = (example / "station.yaml").read_text(encoding="utf-8").split("\nclosures:")[0]
    station += '\nclosures:\n  - {track: 2, from: "10:00", to: "12:00"}\n'
    folder = station_folder(station, (example / "timetable.csv").read_text(encoding="utf-8"))
    for name in ("a.csv", "b.csv"):
        report = cli("solve", folder, "-o", folder / name, "--json").json
        assert report["status"] == "optimal" and report["conflicts_before"]
    assert (folder / "a.csv").read_bytes() == (folder / "b.csv").read_bytes()
    assert (folder / "a-changes.pdf").read_bytes() == (folder / "b-changes.pdf").read_bytes()


@pytest.mark.parametrize("language", ["de", "en"])
def test_the_sheet_stays_legible_with_long_names_across_midnight(station_folder, language):
    timetable = "train,from,arrival,track,departure,to\n" + "".join(
        f"Sonderzug der Eisenbahnfreunde Děčín–Rīga {n},East,{arrival},1,{departure},West\n"
        for n, (arrival, departure) in enumerate(
            [("23:55", "23:59"), ("23:56", "00:03"), ("23:58", "00:04")]
        )
    )
    solution = solve(load_plan(station_folder(NEUSTADT, timetable)))
    sheet = before_after_sheet(solution, solution.after, sheet_theme(solution.before, language))
    assert text_faults([sheet]) == []
    bars = [dict(shape.tag) for page in sheet.pages for shape in page.shapes]
    for side in ("before", "after", "conflict"):
        assert len({bar["movement"] for bar in bars if bar.get("role") == side}) == 3
