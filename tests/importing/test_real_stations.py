"""Köln, Darmstadt and Duisburg. Counts are those of the files; directions are geography."""

import pytest

from bahnhofsplan.api.importing import import_files
from bahnhofsplan.api.loading import load_station
from bahnhofsplan.formats.timetable.timetable_file import read_timetable


@pytest.fixture(scope="module")
def cologne(shared, tmp_path_factory):
    folder = tmp_path_factory.mktemp("cologne")
    files = [shared / "data/osm/cologne-railway.osm.pbf", shared / "data/db-iris/plan/8000207"]
    import_files(files, folder, "Köln Hbf")
    return folder


def test_cologne_places_every_train(cli, cologne):
    result = cli("check", cologne, "--json").json
    assert (result["trains"], result["unplaced"]) == (204, [])


def test_cologne_has_its_eleven_platforms_and_its_neighbours_on_the_right_lines(cologne):
    station = load_station(cologne)
    platforms = [name for name, track in station.tracks.items() if track.platform]
    assert platforms == [str(number) for number in range(11, 0, -1)]
    numbers = {name: {line[-4:] for line in lines} for name, lines in station.neighbours.items()}
    assert numbers["Aachen Hbf"] == {"2600"}
    assert numbers["Dormagen"] == {"2610"}
    assert numbers["Köln Hansaring"] == {"2620"}
    assert "2630" in numbers["Bonn Hbf"]
    for over_the_rhine in ("Düsseldorf Hbf", "Wuppertal Hbf", "Frankfurt(M) Flughafen Fernbf"):
        assert numbers[over_the_rhine] == {"2633", "2639"}


def test_a_large_map_with_no_station_chosen_lists_its_stations(cli, shared, tmp_path):
    result = cli("import", shared / "data/osm/cologne-railway.osm.pbf", "-o", tmp_path)
    assert result.status == 2
    assert "Köln Hauptbahnhof" in result.err and "Brühl" in result.err
    assert "Neumarkt" not in result.err  # a tram stop


def test_darmstadt_is_clipped_and_still_has_routes_to_each_platform(cli, shared, tmp_path):
    import_files([shared / "data/osm/da_hbf_2.osm.pbf"], tmp_path)
    station = load_station(tmp_path)
    platforms = {name for name, track in station.tracks.items() if track.platform}
    assert platforms == {"1", *map(str, range(3, 13))}
    assert platforms <= {route.destination for route in station.routes.values() if route.entry}
    assert (station.neighbours["Mannheim"], station.neighbours["Wiesbaden"]) == (
        ("Süd",),
        ("Nord",),
    )
    assert cli("plan", tmp_path, "-o", tmp_path / "plan").status == 0


def test_duisburg_keeps_its_turns_and_wings_across_midnight(shared, tmp_path):
    import_files([shared / "data/db-iris/plan/8000086"], tmp_path)
    rows = {entry.name: entry for entry in read_timetable(tmp_path / "timetable.csv").entries}
    assert len(rows) == 164
    assert rows["RE 10230"].becomes == ("RE 30030",)
    assert set(rows["EN 447"].meets) == {"CNL 457", "CNL 40457"}
    assert rows["S 30290"].arrival > rows["S 30288"].arrival  # 00:27 and 23:27
