import pytest

from bahnhofsplan.core.errors import InputError
from bahnhofsplan.formats.station.route_table import read_route_table


@pytest.fixture
def routes(tmp_path):
    def read(text):
        path = tmp_path / "routes.csv"
        path.write_bytes(text.encode("cp1252"))
        return read_route_table(path)

    return read


def test_german_table_equals_the_rows_of_the_station_file(routes):
    rows = routes(
        "Verschlussplan\n"
        "Fahrstraße;Art;von;nach;Weichen;Flankenschutz;D-Weg;Ausschlüsse;Länge (m);Fahrzeit (min);"
        "Auflösung;Bemerkung\n"
        "a 1;;K;1;1+ 2–;3+;11;r9 b1;900;;420 m;neu\n"
        "r9;R;1;9;2+, 3-;-;;a 1;;1,2;2: 120,5 m, 3: 80 s\n"
    )
    assert rows == [
        {"id": "a 1", "from": "K", "to": "1", "switches": ["1+", "2-"], "flank": ["3+"],
         "overlap": ["11"], "excludes": ["r9", "b1"], "length": "900", "release": "420 m"},
        {"id": "r9", "kind": "shunting", "from": "1", "to": "9", "switches": ["2+", "3-"],
         "excludes": ["a 1"], "running_time": "72", "release": {"2": "120,5 m", "3": "80 s"}},
    ]  # fmt: skip
    assert str(rows[1]["switches"][1].place).endswith("routes.csv, line 4, column E")


@pytest.mark.parametrize(
    "cell", ["1+ 2b- 3+-", "1+2b-3+-", "1 +, 2b -, 3 +-", "+1 -2b +-3", "1+/2b-/3+-"]
)
def test_ways_to_list_switches(routes, cell):
    assert routes(f"id;from;to;switches\na;K;1;{cell}")[0]["switches"] == ["1+", "2b-", "3+-"]


def test_a_column_for_each_switch(routes):
    (route,) = routes("id;von;nach;W1;W 2;Weiche 3;W4\na;K;1;+;-;(+);")
    assert (route["switches"], route["flank"]) == (["1+", "2-"], ["3+"])


def test_unknown_column_is_refused_since_it_could_hold_an_exclusion(routes):
    with pytest.raises(InputError, match="unknown column 'Gegenfahrt'"):
        routes("id;von;nach;Gegenfahrt\na;K;1;b")


def test_a_skipped_caption_is_noticed(tmp_path):
    (tmp_path / "routes.csv").write_text("id;from;to\nEinfahrten\na1;K;1\n")
    notices = []
    assert len(read_route_table(tmp_path / "routes.csv", notices)) == 1
    assert [(notice.subject, notice.place.line) for notice in notices] == [("Einfahrten", 2)]


def test_a_running_time_with_tenths_of_a_second(routes):
    assert routes("id;from;to;Fahrzeit\na1;K;1;0:01:05,5\n")[0]["running_time"] == "65.5"
