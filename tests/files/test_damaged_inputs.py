"""A damaged file gives a result or a message, never a traceback."""

import io
import re
import zipfile

import pytest
from hypothesis import HealthCheck, given, settings, strategies as st

from bahnhofsplan.core.bundled import EXAMPLES, TEMPLATES
from bahnhofsplan.formats.tables.table_writer import xlsx_bytes
from bahnhofsplan.formats.timetable.timetable_columns import COLUMNS
from bahnhofsplan.formats.yaml.yaml_writer import dump_yaml

STARTERS = TEMPLATES / "starter"
STATIONS = [STARTERS / "layout", STARTERS / "table", STARTERS / "measured", EXAMPLES / "behr"]
ODD_VALUES = [
    "", "0", "-1", "1", "2", "3", "0.0000001", "999999999", "1e400", "nan", "²", "٣", "x", "yes",
    "24:05", "47:59+9", "0:00", "16.3", "31.12.9999", "01.01.0001", "24.12.2026", "ab 1.1.2027",
    "Mo-", "never", "Sa +1", "pass", "5 min", "0 m", "9a", "West", "RB 11", "RB 12", "Van", "Shed",
    "[]", "{}", "[[1]]", "{a: b}", "[1, 2]", "*a", "&a", '"', "'", ":", ",", ";", "\n", "\t", "#",
    "=1+1", "switch 1", "buffer", "<",
]  # fmt: skip
ROUTES = "id;von;nach;Weichen;Ausschlüsse;Länge;Auflösung\n"
ROUTES += "a1;West;1;1+;p1;650;1: 90 m\np1;1;West;1+;;300;"

through_the_cli = settings(
    max_examples=40, suppress_health_check=[HealthCheck.function_scoped_fixture]
)
randoms = st.randoms(use_true_random=True)


def damaged_text(text, random):
    """Words and lines replaced, dropped, doubled or swapped, or the end cut off."""
    text = re.sub(r"(?m)^#.*\n", "", text)
    for _ in range(random.randint(1, 2)):
        pattern = random.choice([r"(\w[\w:.]*\w|\w)", r"([^,;:\[\]{}\n]+)", r"(.*\n)", r"(\d+)"])
        parts = re.split(pattern, text)
        if len(parts) < 3:
            break
        one, other = (random.randrange(1, len(parts), 2) for _ in range(2))
        odd = random.choice(ODD_VALUES)
        parts[one] = random.choice([odd, odd, f" {odd}", "", parts[other], parts[one] * 2])
        text = "".join(parts[: one if random.random() < 0.05 else None])
    return text


def damaged_bytes(data, random):
    at = random.randrange(len(data))
    return data[:at] + random.choice([b"", random.randbytes(2) + data[at + 2 :]])


def damaged_table(folder, random):
    """A timetable with odd values in any of the columns that it could have."""
    headings, *rows = (
        line.split(",") for line in (folder / "timetable.csv").read_text("utf-8").splitlines()
    )
    table = [dict(zip(headings, row, strict=False)) for row in rows]
    for _ in range(random.randint(1, 3)):
        random.choice(table)[random.choice([*COLUMNS, *headings])] = random.choice(ODD_VALUES)
    return table


def as_rows(table):
    keys = list(dict.fromkeys(key for row in table for key in row))
    return [keys, *([row.get(key, "") for key in keys] for row in table)]


def damaged_workbook(data, random):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(result, "w") as target:
        victim = random.choice(source.namelist())
        for name in source.namelist():
            text = source.read(name).decode()
            target.writestr(name, damaged_text(text, random) if name == victim else text)
    return random.choice([result.getvalue(), damaged_bytes(data, random)])


def damaged_timetable(folder, random):
    """Its name and its bytes."""
    text, table = (folder / "timetable.csv").read_text("utf-8"), damaged_table(folder, random)
    as_yaml = dump_yaml({"format": 1, "trains": table})
    suffix, make = random.choice(
        [
            ("csv", lambda: damaged_text(text, random).encode()),
            ("csv", lambda: damaged_bytes(text.encode(random.choice(["utf-8", "utf-16"])), random)),
            ("yaml", as_yaml.encode),
            ("yaml", as_yaml.encode),
            ("yaml", lambda: damaged_text(as_yaml, random).encode()),
            ("xlsx", lambda: xlsx_bytes(as_rows(table))),
            ("xlsx", lambda: damaged_workbook(xlsx_bytes(as_rows(table)), random)),
        ]
    )
    return f"t.{suffix}", make()


def assert_answered(result):
    if result.status == 2:
        errors = result.err.splitlines()
        assert errors and len(set(errors)) == len(errors) and not result.out
    else:
        assert result.status == bool(result.json["conflicts"] or result.json["unplaced"])


@through_the_cli
@given(folder=st.sampled_from(STATIONS), random=randoms)
def test_damaged_timetable(cli, tmp_path, folder, random):
    name, data = damaged_timetable(folder, random)
    (tmp_path / name).write_bytes(data)
    assert_answered(cli("check", folder, "-t", tmp_path / name, "--json"))


@through_the_cli
@given(folder=st.sampled_from(STATIONS), random=randoms)
def test_damaged_station(cli, tmp_path, folder, random):
    text = damaged_text((folder / "station.yaml").read_text("utf-8"), random)
    (tmp_path / "station.yaml").write_text(text, "utf-8")
    assert_answered(cli("check", tmp_path, "-t", folder / "timetable.csv", "--json"))


@pytest.fixture
def with_spreadsheet(station_folder):
    station = "format: 1\nname: L\nlines: {West: }\ntracks: {1: }\nroutes: routes.csv"
    return station_folder(station, "name,from,arrival,departure,to\nRB 1,West,6:00,6:10,West")


@through_the_cli
@given(random=randoms)
def test_damaged_interlocking_table(cli, with_spreadsheet, random):
    (with_spreadsheet / "routes.csv").write_text(damaged_text(ROUTES, random), "utf-8")
    assert_answered(cli("check", with_spreadsheet, "--json"))


def test_the_undamaged_table_is_sound(cli, with_spreadsheet):
    (with_spreadsheet / "routes.csv").write_text(ROUTES, "cp1252")
    assert cli("check", with_spreadsheet, "--json").json["trains"] == 1
