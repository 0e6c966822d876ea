"""What an argument or an option means when it is left out."""

import inspect
from operator import attrgetter

import pytest

import bahnhofsplan as bp
from tests.released.samples import pick

DEFAULTS = {
    "DelayOptions": {
        "runs": 1000,
        "seed": 1,
        "entry_delays": (),
        "spread": True,
        "punctual": "3 min",
        "workers": 1,
    },
    "Limits": {
        "max_later": 1800000,
        "max_earlier": 0,
        "buffer": 0,
        "keep_tracks": False,
        "keep_order": True,
        "widest_buffer": False,
    },
    "Place": {"file": "", "line": 0, "cell": ""},
    "PrintOptions": {"sheets": (), "processes": (), "language": "de"},
    "Printed": {"warnings": ()},
    "Solution": {
        "changes": (),
        "gap": 0.0,
        "buffer": 0,
        "is_widest": False,
        "culprits": (),
        "interrupted": False,
        "rejected": False,
    },
    "WindowQuery": {"passes": False, "meets": ()},
    "compare_variants": {"mix": (), "keep_tracks": False},
    "compute_run": {"flying_start": False, "start_speed": 0.0, "stop": True},
    "draw_candidate": {"language": "de"},
    "draw_run": {"language": "de"},
    "draw_time_study": {"language": "de"},
    "feed_ramp_report": {
        "length": 700.0,
        "load": 1.5,
        "wagons": 60,
        "wagon_mass": 25.0,
        "wagon_length": 9.0,
        "speed": 1.5,
        "stopping_distance": 25.0,
    },
    "import_files": {"all_modes": False},
    "init_station": {"depth": "layout", "form": "csv"},
    "json_schema": {"name": "station"},
    "load_plan": {"need_timetable": False},
    "load_station": {"strict": True},
    "proposed_row": {"must_fit": True},
    "solve": {"seconds": 40.0},
    "study_capacity": {"mix": ()},
    "study_headways": {"processes": ()},
    "study_overtaking": {
        "posts": (),
        "interlocking": "electronic",
        "bundle": 1,
        "slow_passes": False,
    },
    "write_shunting_lists": {"language": "de"},
    "write_solution_sheet": {"language": "de"},
    "Study.write": {"language": "de"},
    "Study.sections": {"language": "en"},
    "Study.sheets": {"language": "de"},
    "Notice.text": {"language": "en"},
}
NONE_BY_DEFAULT = {
    "PrintOptions": "start end day district paper orientation minutes_per_cm templates",
    "Solution": "after",
    "WindowQuery": "process origin destination via wagons engine length train track stop name "
    "start end day buffer wait deadline after before",
    "add_to_timetable": "day",
    "check_report": "day",
    "compare_variants": "timetable start end day buffer options progress",
    "compare_with_publications": "data",
    "compute_run": "train_id path_id supplement",
    "conflicts_on": "day",
    "draw_candidate": "day",
    "hump_report": "hump",
    "import_files": "station",
    "init_station": "name",
    "load_plan": "timetable",
    "proposed_row": "at",
    "row_windows": "start end",
    "shunting_lists": "job row origin destination via wagons engine length way at",
    "solve": "limits progress",
    "study_capacity": "start end day buffer",
    "study_delays": "start end day options progress",
    "study_headways": "district",
    "study_overtaking": "best_posts entry_signal clearing_point",
    "study_times": "element column unit class_width",
    "window_report": "at",
    "write_plan": "options candidate",
    "write_solution": "file",
    "Study.write": "paper",
    "Study.sheets": "paper",
}


@pytest.mark.parametrize("name", DEFAULTS | NONE_BY_DEFAULT)
def test_the_defaults_of_arguments(name):
    released = DEFAULTS.get(name, {}) | dict.fromkeys(NONE_BY_DEFAULT.get(name, "").split())
    parameters = inspect.signature(attrgetter(name)(bp)).parameters
    assert {key: parameters[key].default for key in released} == released


def test_the_defaults_of_delays(report):
    delays = report("delays {measured} -t {clean}")
    assert pick(delays, "runs seed punctual_s") == (1000, 1, 180)


@pytest.mark.parametrize(("train", "per_cent"), [("regional", 3), ("freight", 5)])
def test_the_default_supplement(train, per_cent, report):
    assert report(f"run {train} {{level}}")["supplement_percent"] == per_cent


@pytest.mark.parametrize(("seconds", "status"), [(1800, "optimal"), (1801, "infeasible")])
def test_solve_delays_by_half_an_hour_at_most(seconds, status, cli, station_folder):
    # Two moves at one time on one switch: one has to wait for as long as the other blocks it.
    process = f"{{id: a, kind: shunting, blocks: {{switch 1: [0, {seconds}]}}}}"
    folder = station_folder(
        f"format: 1\nname: Long\nprocesses: [{process}]\n",
        "name,process,time\nA,a,06:00\nB,a,06:00\n",
    )
    assert cli("solve", folder, "--no-sheet", "--json").json["status"] == status
    assert (folder / "timetable-solved.csv").exists() == (status == "optimal")


def test_sheets_are_german(report, tmp_path):
    report("plan {measured} --sheets plan -o {out}/plan.svg")
    assert "Fahrtenabhängigkeitsplan" in next(tmp_path.glob("*.svg")).read_text(encoding="utf-8")


def test_init_writes_a_layout_named_after_its_folder(report, tmp_path):
    report("init {out}/Neustadt")
    routes = report("routes {out}/Neustadt")
    assert routes["station"] == "Neustadt"
    assert "\nlayout:" in (tmp_path / "Neustadt" / "station.yaml").read_text(encoding="utf-8")
    assert (tmp_path / "Neustadt" / "timetable.csv").is_file()
