import pytest

from bahnhofsplan.api.capacity_study import study_capacity
from bahnhofsplan.api.delay_study import DelayOptions, study_delays
from bahnhofsplan.api.headway_study import study_headways, study_stairway
from bahnhofsplan.api.importing import import_files
from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.api.open_line_study import study_crossing, study_overtaking
from bahnhofsplan.core.bundled import EXAMPLES
from tests.sheets.legibility import all_text, text_faults
from tests.studies.stations import ROSENAU, THROAT, rows


def studies_of(plan, period, mix):
    return [
        study_headways(plan),
        study_stairway(plan, [entry.name for entry in plan.timetable.entries[:6]]),
        study_capacity(plan, *period, mix=mix),
        study_delays(plan, *period, options=DelayOptions(runs=20)),
    ]


@pytest.mark.parametrize("language", ["de", "en"])
def test_every_study_of_behrs_station_is_legible(language):
    plan = load_plan(EXAMPLES / "behr")
    line = EXAMPLES / "runs" / "altdorf-neustadt.yaml"
    studies = studies_of(plan, ("16:00", "16:30"), ["8a,P 680"])
    studies.append(study_crossing(plan, "4", "1b", "12 min"))
    studies.append(study_overtaking("freight", "long-distance", line, best_posts=2, bundle=3))
    for study in studies:
        sheets = study.sheets(language)
        assert sheets
        assert text_faults(sheets) == []
        assert "{" not in all_text(sheets)


def test_long_names_and_no_layout(station_folder):
    name = "Sonderzug Świnoujście–Děčín " * 4
    plan = load_plan(station_folder(THROAT, rows(f"{name}1,3a,16:03", f"{name}2,8a,16:04")))
    for study in studies_of(plan, (None, None), ["8a"]):
        assert text_faults(study.sheets()) == []


def test_a_real_station_is_legible(shared, tmp_path):
    files = [shared / "data/osm/cologne-railway.osm.pbf", shared / "data/db-iris/plan/8000207"]
    import_files(files, tmp_path, "Köln Hbf")
    for study in studies_of(load_plan(tmp_path), ("15:00", "15:30"), []):
        assert text_faults(study.sheets()) == []


@pytest.mark.parametrize("command", ["headways", "capacity", "delays"])
def test_a_command_prints_tables_and_writes_the_same_bytes_twice(cli, tmp_path, command):
    results = [cli(command, EXAMPLES / "behr", "-o", tmp_path / name) for name in "ab"]
    assert (results[0].status, "───" in results[0].out) == (0, True)
    first, second = ((tmp_path / name / f"{command}.pdf").read_bytes() for name in "ab")
    assert first == second


@pytest.mark.parametrize("command", ["capacity", "delays"])
def test_a_period_in_which_nothing_moves(cli, tmp_path, command):
    period = ("--from", "02:00", "--to", "03:00")
    result = cli(command, ROSENAU / "today", *period, "-o", tmp_path)
    assert (result.status, "02:00–03:00" in result.out) == (0, True)


def test_the_busiest_switches_are_marked_on_the_track_plan():
    study = study_capacity(load_plan(ROSENAU / "today"), "06:00", "21:00")
    busiest = study.data["switches"][0]
    marks = study.sheets()[1].pages[0].tagged(role="mark", mark=0)
    share = f"{100 * busiest['held_s'] / (15 * 3600):.0f} %"
    assert share in [getattr(mark, "text", "") for mark in marks]
