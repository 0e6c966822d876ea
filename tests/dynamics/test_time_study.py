"""`bahnhofsplan time-study`."""

import re
from itertools import combinations
from statistics import fmean, pstdev

import pytest
from hypothesis import given, strategies as st
from openpyxl import Workbook
from pytest import approx

from bahnhofsplan.api.loading import load_station
from bahnhofsplan.api.time_studies import study_times
from bahnhofsplan.core.bundled import EXAMPLES
from bahnhofsplan.dynamics.time_study import evaluate
from bahnhofsplan.formats.yaml.yaml_document import load_yaml
from bahnhofsplan.sheets.printing.theme_reader import load_theme
from bahnhofsplan.sheets.studies.histogram import histogram_sheet

TABLE_21 = [1, 0, 2, 5, 6, 8, 12, 8, 4, 6, 12, 16, 7, 9, 4, 6, 3, 2, 1, 0, 2, 1, 0, 0, 0, 0, 1]


@pytest.fixture
def table(tmp_path):
    def write(text):
        (tmp_path / "watch.csv").write_bytes(text.encode("cp1252"))
        return tmp_path / "watch.csv"

    return write


def test_table_21_as_a_german_spreadsheet_saves_it(cli, table):
    rows = [f"{(14 + n) // 10},{(14 + n) % 10};{count}" for n, count in enumerate(TABLE_21)]
    result = cli("time-study", table("\n".join(["V (km/h);Häufigkeit", *rows])), "--json").json
    (study,) = result["studies"]
    assert (study["count"], study["unit"], study["class_width"]) == (116, "km/h", 0.1)
    assert (round(study["mean"], 2), round(study["standard_deviation"], 2)) == (2.37, 0.45)
    assert [each["frequency"] for each in study["classes"]] == TABLE_21
    assert result["time_elements"] == {}


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("seconds\n60\n90\n", []),
        ("60\n90,0\n", []),
        ("Bremsprobe\n1:00\n1:30\n", []),
        ("brake test (min)\n1\n1,5\n", []),
        ("Nr;Dauer (min)\n1;1\n2;1,5\n", []),
        ("time,note\n1 min,a\n90 s,b\n", []),
        ("von;bis\n23:59:30;00:00:30\n10:00:00;10:01:30\n", []),
        ("start,end\n10,70\n100,190\n", []),
        ("time,taken\n16:03,100\n16:20,150\n", ["--column", "taken", "--unit", "cmin"]),
    ],
)
def test_ways_to_write_a_minute_and_a_minute_and_a_half(cli, table, text, options):
    (study,) = cli("time-study", table(text), *options, "--json").json["studies"]
    assert (study["count"], study["mean"], study["standard_deviation"]) == (2, 75, 15)
    assert study["unit"] == "s"


def test_a_workbook_with_two_elements(tmp_path):
    book = Workbook()
    for row in (("Tätigkeit", "Sekunden"), ("a", 4.125), ("b", 9), ("a", 5.875)):
        book.active.append(row)
    book.save(tmp_path / "watch.xlsx")
    studies = study_times(tmp_path / "watch.xlsx").studies
    assert [(study.name, study.mean) for study in studies] == [("a", 5), ("b", 9)]


def test_the_written_time_element_keeps_an_awkward_name(cli, table, tmp_path):
    cli("time-study", table("4\n5\n9\n"), "--element", "NO: a, b", "-o", tmp_path / "out")
    entry = load_yaml(tmp_path / "out" / "time-study.yaml").get("time_elements", "NO: a, b")
    assert (entry["seconds"], entry["spread"]) == ("6", ["4", "9"])
    assert "watch.csv (n = 3)" in entry["source"]


def test_a_station_takes_the_time_element_as_it_is_printed(table, station_folder):
    entry = study_times(table("7\n8\n12\n"), element="track check").station_text
    station = (EXAMPLES / "behr" / "station.yaml").read_text(encoding="utf-8")
    station = re.sub(r"(?m)^ *time_elements:.*\n(?: {2,}.*\n)*", "", station)
    for box in load_station(station_folder(station + entry)).boxes.values():
        element = box.elements["track check"]
        assert (element.duration(), element.spread) == (9, (7, 12))


def test_few_observations_and_a_slip_of_the_pen_are_pointed_out(cli, table):
    assert "fewer than 10" in cli("time-study", table("5\n6\n")).err
    assert "55 s lies far from the rest" in cli("time-study", table("5\n6\n" * 15 + "55\n")).err


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("", [], "empty"),
        ("seconds\n", [], "no observations"),
        ("seconds\n5\nfive\n", [], "line 3"),
        ("seconds\n5\n-3\n", [], "line 3"),
        ("element,seconds\na,5\na,\n", [], "line 3: the observation is missing"),
        ("element,seconds\na,5\n,6\n", [], "names no element"),
        ("start,end\n50,40\n", [], "before the start"),
        ("start,end\n16:03,16:05\n", [], "hours or minutes"),
        ("element,seconds\nsignal,5\n", ["--element", "signl"], "did you mean 'signal'"),
        ("1\n900\n", ["--class-width", "0.1"], "give a wider one"),
        ("1\n900\n", ["--class-width", "0"], "--class-width"),
    ],
)
def test_observations_that_cannot_be_used(cli, table, text, options, words):
    result = cli("time-study", table(text), *options)
    assert result.status == 2 and words in result.err


@given(st.lists(st.integers(0, 100_000).map(lambda n: n / 100), min_size=1, max_size=60))
def test_any_observations_agree_with_the_statistics_module(values):
    study = evaluate("x", "s", {value: values.count(value) for value in values})
    assert (study.mean, study.deviation) == approx((fmean(values), pstdev(values)), abs=1e-9)
    half = study.class_width / 2 + 1e-6
    assert sum(each.frequency for each in study.classes) == len(values)
    for middle, frequency in study.classes:
        assert frequency <= sum(abs(value - middle) <= half for value in values)


def test_the_bars_are_true_to_the_frequencies(table):
    studies = study_times(table("4\n5\n5\n5\n6\n6\n"), class_width=1).studies
    page = histogram_sheet(studies, load_theme()).pages[0]
    bars = [page.tagged(middle=middle)[0].bounds for middle in (4, 5, 6)]
    assert [bar.height / bars[0].height for bar in bars] == approx([1, 3, 2])
    # The mean is 5 1/6.
    assert page.tagged(mark="mean")[0].points[0][0] == approx(bars[1].centre[0] + bars[1].width / 6)


@pytest.mark.parametrize("text", [None, "7\n", "0\n0\n", "0,01\n86000\n"])
def test_no_label_of_a_histogram_covers_another(table, text):
    studies = study_times(table(text) if text else EXAMPLES / "runs" / "stopwatch.csv").studies
    for page in histogram_sheet(studies, load_theme()).pages:
        assert not any(a.bounds.overlaps(b.bounds) for a, b in combinations(page.texts(), 2))
