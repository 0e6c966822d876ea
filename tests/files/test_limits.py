import zipfile

import pytest

from bahnhofsplan.core.errors import InputError
from bahnhofsplan.formats.io.size_limits import MEGABYTE, open_zip, read_bytes
from bahnhofsplan.formats.io.xml_document import parse_xml
from tests.files.reading import faults


def test_missing_file_suggests_its_neighbour(tmp_path):
    (tmp_path / "timetable.csv").touch()
    with pytest.raises(InputError, match=r"did you mean 'timetable\.csv'"):
        read_bytes(tmp_path / "timetabel.csv")


def test_folder_is_no_file(tmp_path):
    with pytest.raises(InputError, match="is a folder"):
        read_bytes(tmp_path)


def test_oversized_file_and_archive(tmp_path):
    (tmp_path / "big").write_bytes(bytes(MEGABYTE + 1))
    with zipfile.ZipFile(tmp_path / "big.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(tmp_path / "big", "big")
    with pytest.raises(InputError, match="limit of 1 MB"):
        read_bytes(tmp_path / "big", MEGABYTE)
    with pytest.raises(InputError, match="unpacked"), open_zip(tmp_path / "big.zip", MEGABYTE):
        pass


def test_table_too_wide_or_too_long():
    assert "500 columns" in faults("Zug;an\nRE 1;6:00" + ";x" * 500)[0]
    assert "1048576 lines" in faults(b"Zug;an" + b"\n" * 1_100_000)[0]
    assert "200000 rows" in faults("Zug;an;Takt;Anzahl\n" + "S 1;6:00;1 s;80000\n" * 3)[0]


@pytest.mark.parametrize(
    ("xml", "message"),
    [
        ('<!DOCTYPE a [<!ENTITY x "y">]><a>&x;</a>', "entity 'x'"),
        ("<a>" * 101, "100 levels"),
        ("\n<a>\n<b></a>", "line 3: this is not valid XML"),
        ("", "not valid XML"),
    ],
    ids=["entity", "depth", "unclosed", "empty"],
)
def test_refused_xml(xml, message):
    with pytest.raises(InputError, match=message):
        parse_xml(xml.encode(), "x")


@pytest.mark.parametrize(
    ("declared", "saved"),
    [("UTF-8", "utf-8-sig"), ("UTF-8", "utf-16"), ("UTF-8", "cp1252"), ("ISO-8859-2", "iso8859-2")],
)
def test_xml_keeps_names_and_lines_however_it_is_saved(declared, saved):
    xml = f'<?xml version="1.0" encoding="{declared}"?>\n<a xmlns="n">\n<b name="Köln"/></a>'
    document = parse_xml(xml.encode(saved), "x")
    station = document.root.find("b")
    assert (station.get("name"), document.place(station).line, document.namespace) == (
        "Köln",
        3,
        "n",
    )


def test_a_table_of_nothing_but_faults_is_not_read_to_its_end():
    found = faults("Zug;an\n" + "RE 1;x\n" * 1500)
    assert len(found) == 1001 and "line 1002: after 1000 faults" in found[-1]
