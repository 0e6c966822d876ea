import errno
import io
import os
import zipfile
from pathlib import Path

import pytest
from openpyxl import load_workbook

from bahnhofsplan.core.errors import InputError, Problems
from bahnhofsplan.formats.io.output import write_file, write_files
from bahnhofsplan.formats.tables.headings import Headings
from bahnhofsplan.formats.tables.table_reader import TableKind, parse_table
from bahnhofsplan.formats.tables.table_writer import csv_bytes, xlsx_bytes

OLD = {"a.svg": "old a", "plan.pdf": "old plan"}
NEW = {"a.svg": "new a", "sheets/b.svg": "new b", "plan.pdf": "new plan"}


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_text() for path in files}


def failing_on_second_call(function, error):
    calls = []

    def fail(*arguments):
        calls.append(arguments)
        if len(calls) == 2:
            raise error
        return function(*arguments)

    return fail


@pytest.mark.parametrize(
    ("error", "raised"),
    [(OSError(errno.ENOSPC, "No space left"), InputError), (KeyboardInterrupt, KeyboardInterrupt)],
)
def test_full_disk_or_interruption_leaves_the_earlier_outputs(tmp_path, monkeypatch, error, raised):
    write_files(tmp_path, OLD)
    monkeypatch.setattr(os, "fsync", failing_on_second_call(os.fsync, error))
    with pytest.raises(raised):
        write_files(tmp_path, NEW)
    assert contents(tmp_path) == OLD and not (tmp_path / "sheets").exists()


def test_interruption_while_replacing_does_not_mix_two_runs(tmp_path, monkeypatch):
    write_files(tmp_path, OLD)
    monkeypatch.setattr(Path, "replace", failing_on_second_call(Path.replace, KeyboardInterrupt))
    with pytest.raises(KeyboardInterrupt):
        write_files(tmp_path, NEW)
    assert contents(tmp_path) == NEW


def test_input_is_not_overwritten_under_another_name(tmp_path):
    write_files(tmp_path, OLD)
    (tmp_path / "x").mkdir()
    with pytest.raises(InputError, match="is an input"):
        write_files(tmp_path / "x" / "..", NEW, inputs=[tmp_path / "plan.pdf"])
    assert contents(tmp_path) == OLD


@pytest.mark.parametrize("name", ["", "plan.pdf/x.svg", "x" * 300])
def test_impossible_output_is_bad_input(tmp_path, name):
    write_files(tmp_path, OLD)
    with pytest.raises(InputError):
        write_file(tmp_path / name, "new")
    assert contents(tmp_path) == OLD


NAMES = ["=1+1", "+a", "-b", "@c", "'=d", "'e", '<b>&"=1+1', "# f", "-5", "010", "Rīga"]


@pytest.mark.parametrize("write", [csv_bytes, xlsx_bytes])
def test_names_read_back_unchanged(tmp_path, write):
    write_file(tmp_path / "table", write([["name", "n"], *([name, 1] for name in NAMES)]))
    kind = TableKind(Headings({"name": (), "n": ()}), "name,n")
    rows = parse_table((tmp_path / "table").read_bytes(), "table", kind, Problems()).rows
    assert [row.cells["name"] for row in rows] == NAMES


def test_formula_stays_text():
    assert csv_bytes([["=1+1", -5]]) == b"'=1+1,-5\n"
    cell = load_workbook(io.BytesIO(xlsx_bytes([["=1+1"]]))).active["A1"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_workbook_holds_no_clock_time():
    with zipfile.ZipFile(io.BytesIO(xlsx_bytes([["a"]]))) as archive:
        assert {member.date_time[0] for member in archive.infolist()} == {1980}
        assert archive.read("docProps/core.xml").count(b"1980-01-01") == 2
