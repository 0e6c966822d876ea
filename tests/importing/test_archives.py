"""A packed file gives what the plain one gives."""

import bz2
import gzip
import zipfile

import pytest

from bahnhofsplan.api.importing import import_files
from bahnhofsplan.core.errors import InputError
from bahnhofsplan.formats.io import size_limits as limits
from tests.files.reading import workbook
from tests.importing import exchange_samples as samples
from tests.importing.maps import double_track_station, iris, stop


def results(files, folder):
    written = import_files(files, folder, "Mitte Hbf").files
    return [file.read_bytes() for file in written[:-1]]


@pytest.fixture
def map_file(tmp_path):
    return double_track_station().xml(tmp_path / "map.osm")


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress])
def test_a_compressed_map(tmp_path, map_file, compress):
    packed = tmp_path / "map.osm.z"
    packed.write_bytes(compress(map_file.read_bytes()))
    assert results([packed], tmp_path / "a") == results([map_file], tmp_path / "b")
    packed.write_bytes(packed.read_bytes()[:-20])
    with pytest.raises(InputError, match=r"map\.osm\.z: it cannot be unpacked"):
        results([packed], tmp_path / "c")


def test_a_map_and_its_trains_in_one_zip(tmp_path, map_file):
    files = [map_file, iris(tmp_path / "10.xml", stop("RB 1", "1000", "1001"))]
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        archive.writestr("readme.txt", "Hello")
        for file in files:
            archive.write(file, f"export/{file.name}")
    assert results([tmp_path / "all.zip"], tmp_path / "a") == results(files, tmp_path / "b")


def test_a_fault_in_a_zip_is_named_by_the_zip(tmp_path):
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        archive.writestr("a.xml", "<railml>\n<a></railml>")
    with pytest.raises(InputError) as refusal:
        results([tmp_path / "all.zip"], tmp_path / "a")
    assert str(refusal.value).startswith(f"{tmp_path / 'all.zip' / 'a.xml'}, line 2:")


def test_a_compressed_file_stops_at_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", limits.MEGABYTE)
    (tmp_path / "map.gz").write_bytes(gzip.compress(b"<osm>" + b" " * 3 * limits.MEGABYTE))
    with pytest.raises(InputError, match=r"unpacked, .* limit of 1 MB"):
        results([tmp_path / "map.gz"], tmp_path / "a")


def test_a_feed_is_found_in_a_folder_within_a_folder(tmp_path):
    samples.gtfs(tmp_path)
    assert import_files([tmp_path], tmp_path / "out", "Mitte").trains == 1


def test_a_workbook_is_sent_to_the_station_folder(tmp_path):
    (tmp_path / "Züge.xlsx").write_bytes(workbook([["Zug", "an"], ["RB 1", "6:00"]]))
    with pytest.raises(InputError, match=r"needs no import.* as timetable\.xlsx"):
        results([tmp_path / "Züge.xlsx"], tmp_path / "a")
