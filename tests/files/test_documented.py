"""The manual's tables and examples agree with the readers."""

import re
from pathlib import Path

from bahnhofsplan.formats.timetable.timetable_columns import COLUMNS, HEADINGS
from tests.files.reading import entries

MANUAL = (Path(__file__).parents[2] / "docs" / "timetable-file.md").read_text("utf-8")


def test_every_column_is_listed_with_its_german_heading():
    section = MANUAL.split("## Columns")[1].split("\n## ")[0]
    listed = set()
    for keys, german in re.findall(r"(?m)^\| (`.*?) \| (.*?) \|", section):
        keys = re.findall(r"`(\w+)`", keys)
        listed.update(keys)
        if "..." not in german:
            assert [HEADINGS.find(name).key for name in german.split(", ")] == keys
    assert listed == set(COLUMNS)


def test_examples_are_read():
    examples = dict(re.findall(r"(?s)```(csv|yaml)\n(.*?)```", MANUAL))
    from_table, from_yaml = entries(examples["csv"]), entries(examples["yaml"], "t.yaml")
    assert len(from_table) == 7  # RB 11 runs three times
    assert from_table[-1] == from_yaml[-1]
