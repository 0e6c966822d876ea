from datetime import time

import pytest
from openpyxl import load_workbook

from bahnhofsplan.core.errors import InputError
from bahnhofsplan.formats.timetable.timetable_editor import add_entry
from bahnhofsplan.timetable.entries import Entry
from tests.files.reading import at, entries, workbook

VAN = Entry("van", process="8a", time=at(16, 5))
ROW = "{name: van, process: 8a, time: 16:05}"


def edited(tmp_path, name, data, entry=VAN):
    path = tmp_path / name
    path.write_bytes(data)
    add_entry(path, entry)
    return path.read_bytes()


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
def test_csv_keeps_comments_encoding_and_separator(tmp_path, encoding):
    before = "# Köln\r\nZug;an;ab\r\nRE 1;16.00\r\n# früher\r\nRE 2;17:00;17:02"
    after = (
        "# Köln\r\nZug;an;ab;Vorgang;Zeit\r\nRE 1;16.00;;;\r\n# früher\r\nRE 2;17:00;17:02;;\r\n"
        "van;;;8a;16:05\r\n"
    )
    assert edited(tmp_path, "t.csv", before.encode(encoding)) == after.encode(encoding)


def test_train_uses_the_columns_that_are_there(tmp_path):
    train = Entry("RE 2", number="2", category="RE", arrival=at(7, 0))
    assert edited(tmp_path, "t.csv", b"Zug;an\nRE 1;6:00\n", train).endswith(b"00\nRE 2;07:00\n")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("movements:\n- name: ö # x\n  process: 2\n  time: 6:00\n\n# y\ntrains:\n",
         "movements:\n- name: ö # x\n  process: 2\n  time: 6:00\n- ROW\n\n# y\ntrains:\n"),
        ("movements:  # none yet\nformat: 1\n", "movements:  # none yet\n  - ROW\nformat: 1\n"),
        ("movements: []\n", "movements: [ROW]\n"),
        ("trains:\n  - {name: A, an: 6:00}",
         "trains:\n  - {name: A, an: 6:00}\nmovements:\n  - ROW\n"),
        ("  - {name: ä, an: 6:00}\n", "  - {name: ä, an: 6:00}\n  - ROW\n"),
        ("[{name: ä, an: 6:00}]\n", "[{name: ä, an: 6:00}, ROW]\n"),
    ],
)  # fmt: skip
def test_yaml_keeps_its_layout(tmp_path, before, after):
    assert edited(tmp_path, "t.yaml", before.encode()).decode() == after.replace("ROW", ROW)


def test_workbook_keeps_formulas_and_formats(tmp_path):
    def change(sheet):
        sheet["A3"].number_format = sheet["A9"].number_format = "@"

    rows = [["Zug", "an", "# Probe"], ["RE 1", time(6, 0), "=1+1"]]
    edited(tmp_path, "t.xlsx", workbook(rows, change), Entry("=<b>&", process="8a", time=0))
    sheet = load_workbook(tmp_path / "t.xlsx").active
    assert list(sheet.values)[:3] == [
        ("Zug", "an", "# Probe", "Vorgang", "Zeit"),
        ("RE 1", time(6, 0), "=1+1", None, None),
        ("=<b>&", None, None, "8a", "00:00"),
    ]
    assert (sheet["C2"].data_type, sheet["A3"].data_type) == ("f", "s")
    assert sheet["A3"].number_format == "@"


@pytest.mark.parametrize("name", ["t.csv", "t.tsv", "t.xlsx", "t.yaml"])
def test_missing_timetable_is_created(tmp_path, name):
    add_entry(tmp_path / name, VAN)
    assert entries((tmp_path / name).read_bytes(), name) == [VAN]


def test_name_outside_the_code_page_leaves_the_file_alone(tmp_path):
    before = "Zug;an\nKöln;6:00\n".encode("cp1252")
    with pytest.raises(InputError, match="UTF-8"):
        edited(tmp_path, "t.csv", before, Entry("Děčín", arrival=0))
    assert (tmp_path / "t.csv").read_bytes() == before
