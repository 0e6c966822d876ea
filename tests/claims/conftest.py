import csv

import pytest

from bahnhofsplan import load_plan
from tests.claims.stations import HEAD, JOBS_HEAD


@pytest.fixture
def plan_of(tmp_path):
    """The plan of a station with these rows. A row is named T unless it has a name."""

    def load(station, *rows, jobs=None, head=HEAD):
        (tmp_path / "station.yaml").write_text(head + station, encoding="utf-8")
        if jobs:
            (tmp_path / "shunting.yaml").write_text(JOBS_HEAD + jobs, encoding="utf-8")
        headings = {"name": None, "category": None, "process": None, "time": None}
        for row in rows:
            headings |= row
        with (tmp_path / "timetable.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list(headings))
            writer.writeheader()
            for row in rows:
                category = "" if "time" in row else "T"
                writer.writerow({"name": "T", "category": category} | row)
        return load_plan(tmp_path)

    return load
