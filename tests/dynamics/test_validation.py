"""Published figures, and the page that shows them."""

import csv
from pathlib import Path

import pytest
from pytest import approx

from bahnhofsplan.api.validating import compare_with_publications, validation_page
from bahnhofsplan.validation.comparison import Comparison, Figure

PAGE = Path(__file__).resolve().parents[2] / "docs" / "validation.md"


@pytest.mark.parametrize("comparison", compare_with_publications(), ids=lambda each: each.title)
def test_published_figures_are_reproduced(comparison):
    tested = [figure for figure in comparison.figures if figure.tolerance is not None]
    assert tested
    for figure in tested:
        assert figure.computed == approx(figure.published, rel=figure.tolerance / 100), figure.name


@pytest.mark.parametrize("path", ["const", "slope", "speed"])
@pytest.mark.parametrize("train", ["freight", "local", "longdistance"])
def test_the_runs_of_trainruns_within_one_per_cent(cli, shared, train, path):
    folder = shared / "data" / "trainruns"
    files = folder / "data/trains" / f"{train}.yaml", folder / "data/paths" / f"{path}.yaml"
    result = cli("run", *files, "--json").json
    total = (folder / "snapshots/default" / f"{train}_{path}.csv").read_text().split()[1]
    assert result["time_s"] == approx(float(total), rel=0.01)
    with (folder / "snapshots/poi" / f"{train}_{path}.csv").open() as file:
        expected = {row["label"]: row for row in csv.DictReader(file)}
    assert {point["name"] for point in result["points"]} == set(expected)
    for point in result["points"]:
        # Its explicit steps of 20 m gain up to 3 s in the start.
        assert point["time_s"] == approx(float(expected[point["name"]]["t"]), rel=0.01, abs=4)
        assert point["speed_kmh"] == approx(3.6 * float(expected[point["name"]]["v"]), rel=0.015)


def test_the_page_in_the_docs_is_current(cli, shared, tmp_path):
    assert cli("validate", "--data", shared / "data", "-o", tmp_path / "page.md").status == 0
    assert (tmp_path / "page.md").read_bytes() == PAGE.read_bytes()


def test_the_command_needs_no_outside_data(cli):
    result = cli("validate", "--json")
    assert result.status == 0 and result.json["agree"]


def test_a_missed_figure_is_marked():
    page = validation_page([Comparison("Title", "Method", (Figure("Time", "s", 100, 103, 2),))])
    assert "0 of 1 figures agree" in page and "+3.00 % | **2 %, missed**" in page
