"""A damaged file is refused with a message, or gives a station that loads."""

import json
import re
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given, strategies as st

from bahnhofsplan.api.importing import import_files
from bahnhofsplan.api.loading import load_station
from bahnhofsplan.core.errors import InputError
from bahnhofsplan.formats.timetable.timetable_file import read_timetable
from tests.importing import exchange_samples as samples

TEXTS = {
    "railML 2": samples.railml2(routes=samples.RAILML2_ROUTES, timetable=samples.RAILML2_TIMETABLE),
    "railML 3": samples.railml3_station(samples.RAILML3_ROUTES + samples.RAILML3_TIMETABLE),
    "RailJSON": json.dumps(samples.railjson_station(), indent=1),
}
ODD = [
    "",
    "0",
    "1",
    "-1",
    "1e308",
    "nan",
    "9999999",
    "0.001",
    "x y",
    "ß²",
    "9999-12-31",
    "99:59:59",
]
VALUE = re.compile(r'(?<==")[^"]*|(?<=: ")[^"]*|(?<=: )[\d.]+|(?<=,)[^,\n"]*(?=[,\n])')
EDITS = st.lists(st.tuples(*[st.integers(0, 9999)] * 3), min_size=1, max_size=3)


def damaged(text, edits):
    """Each edit gives a value an odd one or another of the file, or drops or repeats a line."""
    for kind, where, what in edits:
        values, lines = list(VALUE.finditer(text)), text.splitlines(keepends=True)
        if kind % 6 < 4 and values:
            spot = values[where % len(values)]
            new = ODD[what % len(ODD)] if kind % 2 else values[what % len(values)][0]
            text = text[: spot.start()] + new + text[spot.end() :]
        elif lines:
            lines[where % len(lines)] *= 2 * (kind % 2)
            text = "".join(lines)
    return text


def survives(path, folder, station=None):
    try:
        written = import_files([path], folder / "out", station).files
    except InputError as error:
        return all(problem.cause and problem.remedy for problem in error.problems)
    for file in written:
        if file.name == "station.yaml":
            load_station(file.parent)
        elif file.name == "timetable.csv":
            read_timetable(file)
    return True


@pytest.mark.parametrize("kind", TEXTS)
@given(edits=EDITS)
def test_a_damaged_layout_gives_no_traceback(kind, edits):
    with TemporaryDirectory() as name:
        folder = Path(name)
        assert survives(samples.write(folder, damaged(TEXTS[kind], edits)), folder)


@given(table=st.sampled_from(sorted(samples.GTFS)), edits=EDITS)
def test_a_damaged_table_of_a_feed_gives_no_traceback(table, edits):
    with TemporaryDirectory() as name:
        folder = Path(name)
        feed = samples.gtfs(folder, **{table: damaged(samples.GTFS[table], edits)})
        assert survives(feed, folder, "Mitte")


@pytest.mark.parametrize("kind", ["GTFS", "railML"])
@given(where=st.integers(0, 9999), byte=st.integers(0, 255))
def test_a_damaged_archive_gives_no_traceback(kind, where, byte):
    with TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "feed").mkdir()
        samples.gtfs(folder) if kind == "GTFS" else samples.write(
            folder / "feed", TEXTS["railML 2"]
        )
        archive = Path(shutil.make_archive(str(folder / "packed"), "zip", folder / "feed"))
        data = bytearray(archive.read_bytes())
        data[where % len(data)] = byte
        archive.write_bytes(data)
        assert survives(archive, folder, "Mitte")
