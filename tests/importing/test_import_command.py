"""What `import` writes, what it never replaces, and how it refuses."""

import pytest
from hypothesis import given, strategies as st

from bahnhofsplan.api.importing import import_files
from bahnhofsplan.api.loading import load_station
from bahnhofsplan.core.errors import InputError
from tests.importing.maps import double_track_station, iris, stop


@pytest.fixture
def map_file(tmp_path):
    return double_track_station().xml(tmp_path / "map.osm")


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def test_a_timetable_is_fitted_to_the_station_that_the_folder_has(cli, tmp_path, map_file):
    folder = tmp_path / "out"
    assert cli("import", map_file, "--station", "mitte hbf", "-o", folder).status == 0
    before = contents(folder)
    slow = stop("RB 1", "1000", "1001", after="Oststadt|Fernost")
    trains = iris(tmp_path / "10", slow, stop("IC 2", "1100", "1101", after="Fernost"))
    result = cli("import", trains, "-o", folder, "--json").json
    assert result["trains"] == 2
    assert contents(folder).items() >= before.items()
    assert cli("check", folder, "--json").json["trains"] == 2


def test_a_layout_learns_the_neighbours_of_the_timetable_that_the_folder_has(
    cli, tmp_path, map_file
):
    trains = iris(tmp_path / "10", stop("IC 2", "1100", "1101", after="Fernost"))
    import_files([trains], tmp_path / "out")
    import_files([map_file], tmp_path / "out", "Mitte Hbf")
    assert load_station(tmp_path / "out").neighbours["Fernost"] == ("Oststadt 1000",)
    assert cli("check", tmp_path / "out", "--json").json["trains"] == 1


def test_trams_are_taken_when_all_modes_are_asked_for(cli, tmp_path):
    plan = double_track_station()
    for _, tags in plan.ways:
        tags["railway"] = "tram"
    arguments = (
        "import",
        plan.xml(tmp_path / "map"),
        "--station",
        "Mitte Hbf",
        "-o",
        tmp_path / "o",
    )
    assert "no railway tracks" in cli(*arguments).err
    assert cli(*arguments, "--all-modes").status == 0
    assert sorted(load_station(tmp_path / "o").tracks) == ["1", "2", "3"]


@pytest.mark.parametrize(
    "name", ["station.yaml", "timetable.csv", "timetable.xlsx", "Fahrplan.csv"]
)
def test_a_file_of_the_user_stops_the_whole_import(cli, tmp_path, map_file, name):
    folder = tmp_path / "out"
    folder.mkdir()
    (folder / name).write_text("mine")
    result = cli("import", map_file, iris(tmp_path / "10", stop("RB 1", "1000")), "-o", folder)
    assert result.status == 2 and name in result.err
    assert contents(folder) == {name: b"mine"}


def test_the_same_import_again_changes_nothing(tmp_path, map_file):
    import_files([map_file], tmp_path / "out", "Mitte Hbf")
    before = contents(tmp_path / "out")
    import_files([map_file], tmp_path / "out", "Mitte Hbf")
    assert contents(tmp_path / "out") == before


@pytest.mark.parametrize(
    ("wanted", "words"),
    [
        ("Mite Hauptbahnhof", ["did you mean 'Mitte Hauptbahnhof'"]),
        ("stadt", ["Oststadt", "Weststadt"]),
    ],
)
def test_an_unknown_or_ambiguous_station_lists_the_candidates(
    cli, tmp_path, map_file, wanted, words
):
    result = cli("import", map_file, "--station", wanted, "-o", tmp_path / "out")
    assert result.status == 2 and all(word in result.err for word in words)
    assert not (tmp_path / "out").exists()


def test_two_stations_of_one_name_are_told_apart(cli, tmp_path):
    plan = double_track_station()
    for y in (0, 5):
        plan.node(4000, y, name="Weststadt")
    result = cli(
        "import", plan.xml(tmp_path / "map"), "--station", "Weststadt", "-o", tmp_path / "o"
    )
    assert "Weststadt (0.00 -0.04)" in result.err and "Weststadt (0.00 0.04)" in result.err


def test_with_no_station_a_small_map_is_taken_whole(tmp_path):
    plan = double_track_station()
    for y in (0, 5):  # two halts on one stretch of line, neither with signals
        plan.stop(4500, y, "Randsiedlung", str(y))
    plan.ways[:2] = [
        (sorted([*points, (4500, points[0][1])]), tags) for points, tags in plan.ways[:2]
    ]
    import_files([plan.xml(tmp_path / "map")], tmp_path / "out")
    station = load_station(tmp_path / "out")
    assert len(station.tracks) == 2 + 3 + 2 + 2
    assert sum(edge.length for edge in station.layout.edges) > 2 * 10_000


def test_each_unusable_file_is_named_in_one_run(cli, tmp_path):
    (tmp_path / "notes.txt").write_text("Zug;Gleis")
    result = cli("import", tmp_path / "notes.txt", tmp_path / "gone.osm", "-o", tmp_path / "out")
    assert result.status == 2
    assert "no known format" in result.err and "no such file" in result.err


def test_an_overpass_query_that_timed_out_is_not_taken_for_a_map(tmp_path):
    file = tmp_path / "map.json"
    file.write_text('{"elements": [], "remark": "runtime error: Query timed out"}')
    with pytest.raises(InputError, match="timed out"):
        import_files([file], tmp_path / "out")


@pytest.fixture(scope="module")
def whole_files(tmp_path_factory):
    folder, plan = tmp_path_factory.mktemp("whole"), double_track_station()
    trains = iris(folder / "d", stop("RB 1", "1000", "1001"), stop("RB 2", "1100"))
    files = [plan.xml(folder / "a"), plan.overpass(folder / "b"), plan.pbf(folder / "c"), trains]
    return [file.read_bytes() for file in files]


@given(data=st.data())
def test_a_damaged_file_is_imported_or_refused(whole_files, tmp_path_factory, data):
    content = data.draw(st.sampled_from(whole_files))
    at = data.draw(st.integers(0, len(content)))
    patch = data.draw(st.sampled_from([b"", b"0", b"-", b'"', b"null", b"\xff", b"9e99"]))
    folder = tmp_path_factory.mktemp("damaged")
    (folder / "file").write_bytes(
        content[:at] + patch + content[at + data.draw(st.integers(0, 40)) :]
    )
    try:
        result = import_files([folder / "file"], folder / "out", "Mitte Hbf")
    except InputError as error:
        assert error.problems[0].remedy
    else:
        assert result.trains or load_station(folder / "out").layout
