"""Every released key of every command's JSON is there, and its value has the released form."""

import shutil

import pytest

import bahnhofsplan as bp
from tests.released.forms import Promise, broken_promises, released_forms
from tests.released.json_runs import JSON_RUNS
from tests.released.samples import CLEAN, words

SCHEMAS = "station variant timetable shunting trains path page time-elements chains standing-times"


@pytest.mark.parametrize("command", released_forms())
def test_keys_and_forms(command, cli, tmp_path):
    shutil.copy(CLEAN, tmp_path)
    name = command.split()[0]
    reports = [cli(name, *words(run, tmp_path), "--json").json for run in JSON_RUNS[command]]
    assert broken_promises(released_forms()[command], reports) == []


def test_schema_prints_a_draft_7_schema_by_default_the_stations(cli):
    schema = cli("schema", "--json").json
    assert "draft-07" in schema["$schema"]
    assert "layout" in schema["properties"]
    assert schema == bp.json_schema()


def test_schemas_are_written_under_their_names(tmp_path):
    written = bp.write_schemas(tmp_path)
    assert set(written) >= {tmp_path / f"{name}.schema.json" for name in SCHEMAS.split()}


@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        ([{"at": "06:00:00", "new": 1}], None),
        ([{"at": "06:00"}], "rows[].at: '06:00' is not clock"),
        ([{"at": None}], "rows[].at: None is not clock"),
        ([{"at": "06:00:00"}, {}], "rows[].at: it is missing from an object"),
        ([], "rows[].at: no run gives it"),
    ],
)
def test_the_comparison_allows_new_keys_and_nothing_else(rows, fault):
    promises = {"rows[].at": Promise(["clock"], is_optional=False)}
    assert broken_promises(promises, [{"rows": rows}]) == ([fault] if fault else [])
