import json

import pytest
import yaml
from jsonschema import Draft7Validator

from bahnhofsplan.api.loading import load_station
from bahnhofsplan.api.starting import json_schema
from bahnhofsplan.core.bundled import EXAMPLES, TEMPLATES
from bahnhofsplan.formats.schemas import SCHEMAS


def complaints(name, text):
    """What an editor would underline; its parser makes numbers and booleans of plain values."""
    data = json.loads(json.dumps(yaml.load(text, yaml.CSafeLoader), default=str))
    return [error.message for error in Draft7Validator(json_schema(name)).iter_errors(data)]


@pytest.mark.parametrize(
    ("depth", "form"),
    [("layout", "csv"), ("layout", "yaml"), ("table", "xlsx"), ("measured", "csv")],
)
def test_starter_works_as_it_is(cli, tmp_path, depth, form):
    folder = tmp_path / "Köln: Süd"
    assert cli("init", folder, "--depth", depth, "--form", form).status == 0
    result = cli("check", folder, "--json")
    assert (result.status, result.err) == (0, "") and result.json["trains"] >= 2
    assert cli("window", folder, "--process", "9a", "--from", "06:00", "--to", "08:00").status == 0
    assert load_station(folder).name == "Köln: Süd"
    for path in folder.glob("*.yaml"):
        assert complaints(path.stem, path.read_text("utf-8")) == []


def test_init_overwrites_nothing(cli, tmp_path):
    (tmp_path / "timetable.csv").write_text("mine")
    assert cli("init", tmp_path).status == 0
    before = (tmp_path / "station.yaml").read_bytes()
    assert cli("init", tmp_path, "--depth", "table").status == 2
    assert (tmp_path / "station.yaml").read_bytes() == before
    assert (tmp_path / "timetable.csv").read_text() == "mine"


def test_all_schemas_are_written_and_valid(cli, tmp_path):
    assert len(cli("schema", "-o", tmp_path, "--json").json["files"]) == len(SCHEMAS)
    for path in tmp_path.iterdir():
        Draft7Validator.check_schema(json.loads(path.read_text("utf-8")))
    assert "did you mean 'station'" in cli("schema", "staton").err


TEMPLATE_NAMES = ("trains", "page", "time-elements", "chains", "standing-times")
SHIPPED = [
    *(
        ("variant" if "\nbase:" in path.read_text("utf-8") else "station", path)
        for path in sorted(EXAMPLES.rglob("station.yaml"))
    ),
    *(("shunting", path) for path in sorted(EXAMPLES.rglob("shunting.yaml"))),
    *((name, TEMPLATES / f"{name}.yaml") for name in TEMPLATE_NAMES),
    ("path", EXAMPLES / "runs" / "altdorf-neustadt.yaml"),
]


@pytest.mark.parametrize(
    ("name", "path"), SHIPPED, ids=[f"{p.parent.name}/{n}" for n, p in SHIPPED]
)
def test_shipped_files_fit_their_schemas(name, path):
    assert complaints(name, path.read_text("utf-8")) == []


def test_schema_accepts_empty_values_and_a_spreadsheet_of_routes():
    assert (
        complaints("station", "format: 1\nname: NO\nlines:\n  K:\nclosures:\nroutes: r.csv") == []
    )


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("station", "format: 1\nname: L\nsped: 60"),
        ("station", "format: 1\nname: L\nspeed: -60"),
        ("station", "format: 2\nname: L"),
        ("station", "format: 1\nname: L\nprocesses: [{id: 2, kind: arival}]"),
        ("timetable", "trains: [{name: A, arival: 16:03}]"),
    ],
)
def test_schema_finds_faults(name, text):
    assert len(complaints(name, text)) == 1
