"""What the public functions return and write, on real objects."""

import shutil
from pathlib import Path

import pytest
from pytest import approx

import bahnhofsplan as bp
from tests.released.samples import (
    CLASH,
    CLEAN,
    FEED,
    HELD,
    LOOP,
    MEASURED,
    PINNED,
    RUNS,
    TALHEIM,
    milliseconds,
)

FAST, SLOW, LEVEL = (RUNS / f"{name}.yaml" for name in ("fast", "slow", "level"))
FEW_DAYS = bp.DelayOptions(runs=10)
MEASURED_CLEAN = "{measured} -t {clean}"

# For each command line, the same question put to the plan of the clean timetable.
STUDIES = {
    f"headways {MEASURED_CLEAN}": bp.study_headways,
    f"headways {MEASURED_CLEAN} --trains In,Out": lambda plan: bp.study_stairway(
        plan, ["In", "Out"]
    ),
    f"capacity {MEASURED_CLEAN}": bp.study_capacity,
    f"delays {MEASURED_CLEAN} --runs 10": lambda plan: bp.study_delays(plan, options=FEW_DAYS),
    f"compare {{measured}} {MEASURED_CLEAN} --runs 10": lambda _: bp.compare_variants(
        [MEASURED, MEASURED], CLEAN, options=FEW_DAYS
    ),
    f"crossing {MEASURED_CLEAN} --move 9a --across 2a --interval 9min": lambda plan: (
        bp.study_crossing(plan, "9a", "2a", "9 min")
    ),
    "overtaking {slow} {fast} {level}": lambda _: bp.study_overtaking(SLOW, FAST, LEVEL),
}
REPORTS = {
    "check {measured} -t {clash}": lambda: bp.check_report(bp.load_plan(MEASURED, CLASH)),
    "routes {loop}": lambda: bp.routes_report(bp.load_station(LOOP)),
    "explain {loop} out": lambda: {
        "processes": list(map(bp.explain_process, bp.find_processes(bp.load_plan(LOOP), "out")))
    },
    "window {loop} --job Fetch": lambda: bp.window_report(
        bp.find_windows(bp.load_plan(LOOP), bp.WindowQuery(process="Fetch"))
    ),
    "window {loop} --row Van": lambda: bp.row_windows(bp.load_plan(LOOP), "Van"),
    "shunt {loop}": lambda: bp.shunting_report(plan := bp.load_plan(LOOP), bp.shunting_lists(plan)),
    "hump {talheim}": lambda: bp.hump_report(bp.load_plan(TALHEIM)),
    "feed-ramp": bp.feed_ramp_report,
    "solve {measured} -t {clash} -o {out}/new.csv --no-sheet": lambda: bp.solution_report(
        bp.solve(bp.load_plan(MEASURED, CLASH))
    ),
}


@pytest.fixture
def plan():
    return bp.load_plan(MEASURED, CLEAN)


def without_files(data):
    return {key: value for key, value in data.items() if key != "files"}


def assert_pdf(files, target):
    assert list(files) == [target]
    assert target.read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("line", REPORTS)
def test_a_report_is_the_commands_json(line, report):
    assert without_files(REPORTS[line]()) == without_files(report(line))


@pytest.mark.parametrize("line", STUDIES)
def test_a_study_has_the_commands_json_and_writes_its_sheets(line, plan, report, tmp_path):
    study = STUDIES[line](plan)
    assert isinstance(study, bp.Study)
    assert without_files(study.data) == without_files(report(line))
    assert list(study.notices) == []
    assert_pdf(study.write(tmp_path / "study.pdf"), tmp_path / "study.pdf")


def test_a_study_in_its_three_forms(plan, tmp_path):
    study = bp.study_capacity(plan, "06:00", "06:10", mix=["9a"])
    files = study.write(output=str(tmp_path), language="en", paper="A3")
    assert study.name == "capacity"
    assert {tmp_path / "capacity.pdf", tmp_path / "filled.csv"} <= set(files)
    assert any(file.suffix == ".svg" for file in files)
    assert study.sections()[0].title == study.sections(language="en")[0].title
    assert study.sections()[0].title != study.sections(language="de")[0].title
    assert study.sheets(language="en", paper="A3")[0].pages


def test_printed(tmp_path):
    plan = bp.load_plan(MEASURED, CLASH)
    printed = bp.write_plan(plan, str(tmp_path), bp.PrintOptions(sheets=["plan"]))
    assert isinstance(printed, bp.Printed)
    assert (printed.pages, printed.conflicts, printed.warnings) == (1, 1, ())
    assert printed.files[0] == tmp_path / "plan.pdf"
    assert tmp_path / "index.html" in printed.files


def test_print_options_take_clock_times_and_minutes_to_the_centimetre(tmp_path):
    def printed(**fields):
        options = bp.PrintOptions(sheets=["plan"], paper="A4", orientation="portrait", **fields)
        return bp.write_plan(bp.load_plan(MEASURED, CLASH), tmp_path / "plan.pdf", options)

    assert printed(start="07:00", end="08:00").conflicts == 0
    # The two block from 05:55 to 06:05. Twenty minutes are 10 cm, or 40 cm; a page has 29.7.
    assert printed(start="05:50", end="06:10", minutes_per_cm=2).pages == 1
    assert printed(start="05:50", end="06:10", minutes_per_cm=0.5).pages in (2, 3)


def test_a_solution_is_in_milliseconds():
    plan, limits = bp.load_plan(MEASURED, CLASH), bp.Limits(buffer=30_000)
    solution = bp.solve(plan, limits, seconds=30)
    assert isinstance(solution, bp.Solution)
    assert solution.status is bp.Status.OPTIMAL
    assert solution.status == str(solution.status) == "optimal"
    assert (solution.before, solution.limits, solution.after.conflicts) == (plan, limits, ())
    # Out has to clear the overlap of 40 s and keep 30 s more.
    assert (solution.total_shift, solution.buffer) == (70_000, 30_000)
    assert (solution.gap, solution.gap_percent, solution.culprits) == (0, 0, ())
    assert (solution.is_widest, solution.interrupted, solution.rejected) == (False, False, False)
    assert solution.verdict.english == "proven best"
    (change,) = solution.changes
    assert (change.before.name, change.shift) == ("Out", 70_000)
    assert change.before.time == milliseconds("06:01:00")
    assert change.after.time == milliseconds("06:02:10")
    assert change.words.english != change.words.german


def test_a_gap_is_a_fraction_and_is_reported_in_per_cent(plan):
    solution = bp.Solution(bp.Status.FEASIBLE, plan, bp.Limits(), after=plan, gap=0.25)
    assert solution.gap_percent == bp.solution_report(solution)["gap_percent"] == 25


@pytest.mark.parametrize(
    ("timetable", "limits", "shift"),
    # Out runs 40 s later. If it is pinned, In runs 40 s earlier or 310 s later.
    [
        (CLASH, {"max_later": 40_000}, 40_000),
        (CLASH, {"max_later": 39_000}, None),
        (HELD, {"max_earlier": 40_000}, 40_000),
        (HELD, {"max_earlier": 39_000}, 310_000),
    ],
)
def test_limits_are_milliseconds(timetable, limits, shift):
    solution = bp.solve(bp.load_plan(MEASURED, timetable), bp.Limits(**limits))
    assert (solution.total_shift if solution.after else None) == shift


def test_an_impossible_timetable_has_culprits_and_cannot_be_written(tmp_path):
    solution = bp.solve(bp.load_plan(MEASURED, PINNED))
    assert (solution.status, solution.after, solution.changes) == (bp.Status.INFEASIBLE, None, ())
    assert sorted((own.name, own.time, own.reason) for own in solution.culprits) == [
        ("In", milliseconds("06:00:00"), None),
        ("Out", milliseconds("06:01:00"), None),
    ]
    with pytest.raises(ValueError, match="timetable"):
        bp.write_solution(solution, tmp_path / "new.csv")


def test_the_solvers_progress_is_in_seconds():
    steps = []
    bp.solve(bp.load_plan(MEASURED, CLASH), seconds=30, progress=steps.append)
    assert steps
    # Of the two rows, Out has to run 40 s later, or else In 310 s.
    for step in steps:
        assert step.missing in (0, 1, 2)
        assert 0 <= step.weighted_shift <= 310
        assert 0 <= step.bound <= 40
        assert 0 <= step.elapsed <= 30


def test_a_solution_is_written_beside_the_old_timetable(tmp_path):
    solution = bp.solve(bp.load_plan(MEASURED, shutil.copy(CLASH, tmp_path)))
    written = bp.write_solution(solution)
    assert written == tmp_path / "clash-solved.csv"
    assert bp.load_plan(MEASURED, written).conflicts == ()
    assert_pdf(bp.write_solution_sheet(solution, tmp_path / "a.pdf"), tmp_path / "a.pdf")


def test_a_proposed_row_is_drawn_and_added(tmp_path):
    plan = bp.load_plan(MEASURED, shutil.copy(CLEAN, tmp_path))
    answer = bp.find_windows(plan, bp.WindowQuery(process="9a", start="06:00", name="Extra"))
    row = bp.proposed_row(answer, at="06:05")
    assert (row.name, row.process, row.time) == ("Extra", "9a", milliseconds("06:05:00"))
    assert_pdf(bp.draw_candidate(plan, row, tmp_path / "a.pdf"), tmp_path / "a.pdf")
    assert bp.add_to_timetable(plan, row) == tmp_path / "clean.csv"
    assert bp.load_plan(MEASURED, tmp_path / "clean.csv").placed == 4


def test_a_shunting_list_is_in_milliseconds(tmp_path):
    plan = bp.load_plan(LOOP)
    (job,) = bp.shunting_lists(plan, "Fetch", at="05:00")
    assert (job.name, job.time, job.currency) == ("Fetch", milliseconds("05:00:00"), "EUR")
    # Two legs of 100 to 700 m at 25 km/h at most; 0.11 a second, and 6 for the extra time.
    assert 28_000 < job.duration < 600_000
    assert job.cost == approx(job.duration / 1000 * 0.11 + 6)
    assert_pdf(bp.write_shunting_lists(plan, [job], tmp_path / "a.pdf"), tmp_path / "a.pdf")


def test_a_run_result_is_in_seconds(tmp_path):
    result = bp.compute_run(FAST, LEVEL, supplement=50)
    assert isinstance(result, bp.RunResult)
    assert result.inputs == (FAST, LEVEL)
    # The rear never reaches the end of the line.
    assert [notice.subject for notice in result.notices] == ["End"]
    # 10 km at 20 m/s take 500 s; starting and stopping at 0.5 m/s² lose 20 s each.
    journey = result.journey
    figures = (journey.time, journey.scheduled_time, journey.top_speed, journey.supplement)
    assert figures == approx((540, 810, 72, 50), rel=0.1)
    middle = journey.passings[0]
    assert (middle.point.name, middle.point.position) == ("Middle", 5000)
    assert (middle.time, middle.speed) == approx((270, 72), rel=0.1)
    assert_pdf(bp.draw_run(result, tmp_path / "a.pdf"), tmp_path / "a.pdf")


def test_a_study_result_is_in_seconds(tmp_path):
    result = bp.study_times(RUNS / "watch.csv", element="walk")
    assert isinstance(result, bp.StudyResult)
    assert result.file == RUNS / "watch.csv"
    # 10, 20, 20 and 30 s, which are too few to go without a notice.
    (study,) = result.studies
    assert (study.name, study.unit, study.count) == ("walk", "s", 4)
    assert (study.least, study.mean, study.most, study.deviation) == approx((10, 20, 30, 50**0.5))
    assert [notice.subject for notice in result.notices] == ["walk"]
    assert result.time_elements["walk"]["seconds"] == 20
    assert result.station_text.startswith("time_elements:\n  walk:")
    assert_pdf(bp.draw_time_study(result, tmp_path / "a.pdf"), tmp_path / "a.pdf")


def test_imported(tmp_path):
    imported = bp.import_files([str(FEED)], str(tmp_path), station="Mitte")
    assert isinstance(imported, bp.Imported)
    # The feed has two trains, one of them with no time here, and a bus.
    assert (imported.station, imported.trains) == ("Mitte", 2)
    assert tmp_path / "timetable.csv" in imported.files
    assert imported.files[-1] == tmp_path / "import-report.txt"
    for sentences in (imported.took, imported.assumed, imported.left_out):
        assert isinstance(sentences, tuple)
        assert sentences[0] in imported.files[-1].read_text(encoding="utf-8")


def test_starters_return_their_files(tmp_path):
    for files in (bp.init_station(tmp_path / "a"), bp.copy_example("behr", tmp_path / "b")):
        assert all(isinstance(file, Path) and file.is_file() for file in files)
        assert {file.name for file in files} >= {"station.yaml", "timetable.csv"}


def test_comparisons_with_publications():
    comparisons = bp.compare_with_publications()
    first = comparisons[0]
    figure = first.figures[0]
    assert figure.deviation == approx(100 * (figure.computed / figure.published - 1))
    assert figure.agrees is True
    page = bp.validation_page(comparisons)
    assert all(text in page for text in (first.title, figure.name, figure.unit))
