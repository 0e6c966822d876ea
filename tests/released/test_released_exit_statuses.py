"""0: done. 1: `check` found a fault in the plan, or `solve` no timetable. 2: bad input."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import bahnhofsplan as bp
from tests.released.samples import RUNS, words

DONE = (
    "check {measured} -t {clean}",
    "check {loop} -t {ending}",  # a warning
    "check {closed} --day Mo",  # its conflict is on Saturdays
    "routes {loop}",
    "explain {measured} 1a",
    "plan {measured} -t {clash} -o {out}/plan.pdf --sheets plan",
    "plan {table} -t {unplaced} -o {out}/plan.pdf --sheets conflicts",
    "window {measured} -t {clean} --process 9a",
    "window {measured} -t {clean} --process 9a --from 06:09 --to 06:10",  # nothing fits
    "window {measured} -t {clash} --row Out",
    "shunt {loop}",
    "hump {talheim}",
    "feed-ramp",
    "solve {measured} -t {clash} -o {out}/solved.csv --no-sheet",
    "solve {measured} -t {clean} -o {out}/solved.csv --no-sheet",
    "headways {measured} -t {clash}",
    "headways {measured} -t {clash} --trains In,Out",
    "capacity {measured} -t {clash} --from 05:00",
    "delays {measured} -t {clash} --from 05:00 --runs 10 --workers 1",
    "compare {measured} {measured} -t {clash} --from 05:00 --runs 10 --workers 1",
    "overtaking {slow} {fast} {level}",
    "crossing {measured} --move 9a --across 2a --interval 1min",  # it never fits
    "run {fast} {level}",
    "time-study {watch}",
    "import {feed} --station Mitte -o {out}/imported",
    "init {out}/new",
    "schema",
    "validate",
)
FOUND_FAULT = (
    "check {measured} -t {clash}",
    "check {table} -t {unplaced}",
    "check {closed}",
    "check {closed} --day Sa",
    "solve {measured} -t {pinned} -o {out}/solved.csv",
    "solve {measured} -t {clash} -o {out}/solved.csv --max-later 39",
    "solve {table} -t {unplaced} -o {out}/solved.csv --keep-tracks",
)
BAD_INPUT = (
    "check {out}/nowhere",
    "check {measured} -t {mistyped}",
    "check {measured} --day Someday",
    "check {measured} --no-such-option",
    "check",
    "no-such-command",
    "routes {out}",
    "explain {measured} nothing",
    "plan {measured} -o {out} --sheets nothing",
    "window {measured} --process nothing",
    "window {measured} --process 9a --from soon",
    "window {measured} --row nothing",
    "shunt {loop} --job nothing",
    "hump {loop}",
    "feed-ramp --length 0",
    "solve {measured} -t {mistyped} -o {out}/solved.csv",
    "solve {measured} -o {out}/solved.csv --max-later soon",
    "headways {measured} --process nothing",
    "capacity {measured} --from soon",
    "delays {measured} --entry-delay soon",
    "compare {measured} {out}/nowhere",
    "overtaking {slow} {fast} {level} --post nowhere",
    "crossing {measured} --move nothing --across 2a --interval 10min",
    "run nothing {level}",
    "time-study {out}/nothing.csv",
    "import {out}/nothing.osm -o {out}/imported",
    "init {out}/new --depth nothing",
    "schema nothing",
    "validate --data {out}",
)
both_outputs = pytest.mark.parametrize("output", [(), ("--json",)], ids=["text", "json"])


@both_outputs
@pytest.mark.parametrize("line", DONE)
def test_done_is_0(line, output, cli, tmp_path):
    result = cli(*words(line, tmp_path), *output)
    assert result.status == 0
    assert isinstance(result.json, dict) if output else result.out


@both_outputs
@pytest.mark.parametrize("line", FOUND_FAULT)
def test_a_fault_in_the_plan_is_1_and_writes_no_file(line, output, cli, tmp_path):
    result = cli(*words(line, tmp_path), *output)
    assert result.status == 1
    assert isinstance(result.json, dict) if output else result.out
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("line", BAD_INPUT)
def test_bad_input_is_2_and_told_on_standard_error(line, cli, tmp_path):
    result = cli(*words(line, tmp_path))
    assert (result.status, result.out) == (2, "")
    assert result.err


def test_bad_input_is_2_with_json_too(cli):
    assert cli(*words("check {measured} -t {mistyped} --json")).status == 2


def test_routes_prints_a_table_that_lacks_an_exclusion_and_exits_with_2(cli):
    result = cli(*words("routes {faulty} --json"))
    assert result.status == 2
    assert any(difference["error"] for difference in result.json["differences"])


def test_validate_is_1_if_a_figure_disagrees(cli, tmp_path):
    # One train on one path cannot take all the published times, which range from 331 to 841 s.
    for folder, source, names in (
        ("trains", "slow.yaml", ("freight", "local", "longdistance")),
        ("paths", "level.yaml", ("const", "slope", "speed")),
    ):
        target = tmp_path / "trainruns" / "data" / folder
        target.mkdir(parents=True)
        for name in names:
            shutil.copy(RUNS / source, target / f"{name}.yaml")
    result = cli("validate", "--data", tmp_path, "--json")
    assert (result.status, result.json["agree"]) == (1, False)


def status_of_python(*arguments):
    beside_the_package = Path(bp.__file__).parents[1]
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=beside_the_package, capture_output=True).returncode


def test_the_process_exits_with_the_commands_status():
    assert status_of_python("-m", "bahnhofsplan", *words("check {measured} -t {mistyped}")) == 2


def test_a_fault_in_the_program_is_70(monkeypatch):
    monkeypatch.delenv("BAHNHOFSPLAN_TRACEBACK", raising=False)
    with_broken_json = (
        "import json, runpy; json.JSONEncoder.iterencode = None; "
        "runpy.run_module('bahnhofsplan', run_name='__main__')"
    )
    assert status_of_python("-c", with_broken_json, "feed-ramp", "--json") == 70
