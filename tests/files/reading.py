"""Helpers for the tests of timetable files."""

import io
from dataclasses import replace
from textwrap import dedent

import pytest
from openpyxl import Workbook

from bahnhofsplan.core.errors import NOWHERE, InputError
from bahnhofsplan.formats.timetable.timetable_file import parse_timetable


def at(hours, minutes, seconds=0):
    return ((hours * 60 + minutes) * 60 + seconds) * 1000


def timetable(content, file="t.csv"):
    data = dedent(content).lstrip("\n").encode() if isinstance(content, str) else content
    return parse_timetable(data, file)


def entries(content, file="t.csv"):
    return [replace(entry, place=NOWHERE) for entry in timetable(content, file).entries]


def faults(content, file="t.csv"):
    with pytest.raises(InputError) as refusal:
        timetable(content, file)
    return [str(problem) for problem in refusal.value.problems]


def workbook(rows, change=lambda sheet: None):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()
