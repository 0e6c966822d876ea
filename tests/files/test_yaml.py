from typing import Literal

import pytest
from hypothesis import given, strategies as st

from bahnhofsplan.core.errors import InputError, Problems
from bahnhofsplan.formats.yaml.fields import ClockTime, FileModel, Flag, Length, Names, Text
from bahnhofsplan.formats.yaml.templates import Templates
from bahnhofsplan.formats.yaml.yaml_document import check_format, load_yaml, loads_yaml
from bahnhofsplan.formats.yaml.yaml_writer import dump_yaml


class Track(FileModel):
    length: Length
    siding: Flag = False
    closed: ClockTime | None = None


class Yard(FileModel):
    name: Text
    tracks: dict[Text, Track] | None = None
    lines: Names = ()


def faults(text):
    problems = Problems()
    with pytest.raises(InputError) as refusal:
        loads_yaml(text, "y").validate(Yard, problems)
        problems.raise_if_any()
    return [str(problem) for problem in refusal.value.problems]


@pytest.mark.parametrize("name", ["16:03", "16.30", "NO", "off", "010", "1E2", "1.10", "null", "~"])
def test_unquoted_name_stays_as_typed(name):
    yard = loads_yaml(f"name: {name}\nlines: [{name}]").validate(Yard, Problems())
    assert (yard.name, yard.lines) == (name, (name,))


def test_decimal_comma_within_braces():
    text = "name: L\ntracks: {1: {length: 400,5, closed: 16:03,5,siding: ja}}"
    track = loads_yaml(text).validate(Yard, Problems()).tracks["1"]
    assert (track.length, track.closed, track.siding) == (400.5, 57_810_000, True)


def test_keyword_in_any_case():
    class Box(FileModel):
        release: dict[Text, Literal["whole", "sections"]]

    box = loads_yaml("release: {a: Whole, b: SECTIONS}").validate(Box, Problems())
    assert box.release == {"a": "whole", "b": "sections"}


def test_key_given_twice_names_both_lines():
    assert faults("name: A\nlines: K\nname: B") == [
        "y, line 3: 'name' is given twice, in line 1 and line 3; remove or rename one of them"
    ]


def test_all_faults_are_reported_once_each():
    text = "nmae: L\ntracks:\n  1: {lenght: 4}\n  2: {length: -4, siding: maybe}\n  3: [4]\n  4:\n"
    assert faults(text) == [
        "y, line 1: unknown key 'nmae'; did you mean 'name'?",
        "y, line 3: unknown key 'lenght'; did you mean 'length'?",
        "y, line 4: length: '-4' is too small; give a number above 0",
        "y, line 4: siding: 'maybe' is neither yes nor no; write yes or no",
        "y, line 5: 3: expected keys with values, found a list; "
        "write 'key: value', with a space after the colon",
        "y, line 6: 4: 'length' is missing; add 'length:' with a value",
    ]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("name: L\ntracks:\n\t1: {length: 4}", 3, "tab"),
        ("name: L\nlines: [K, M\ntracks: {}", 2, "bracket"),
        ('name: "L\nlines: K', 1, "quotation mark"),
        ("lines: K\nname: Ost: neu", 2, "colon"),
        ("name: L\n---\nname: M", 3, "second document"),
        ("name: *L", 1, "anchor"),
        ("name: &a [*a]", 1, "anchor"),
        ("name: " + "[" * 5000, 1, "limit of 100 levels"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_syntax_faults_name_line_and_cause(text, line, cause):
    (fault,) = faults(text)
    assert fault.startswith(f"y, line {line}: ") and cause in fault


def test_aliases_that_multiply_are_refused():
    lines = ["a0: &a0 [x]"] + [f"a{n}: &a{n} [{f'*a{n - 1}, ' * 9}]" for n in range(1, 12)]
    assert "limit of 100000 values" in faults("\n".join(lines))[0]


def test_merge_key_takes_over_what_is_not_given():
    data = loads_yaml("a: &a {x: 1, y: 2}\nb: {y: 3, <<: *a}\nc: {<<: *a, x: 4}").data
    assert (data["b"], data["c"]) == ({"x": "1", "y": "3"}, {"x": "4", "y": "2"})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_saved_on_windows(tmp_path, encoding):
    path = tmp_path / "station.yaml"
    path.write_bytes("name: Köln Süd\r\nlines:\r\n  - Gießen\r\n".encode(encoding))
    document = load_yaml(path)
    assert document.data == {"name": "Köln Süd", "lines": ["Gießen"]}
    assert document.place("lines", 0).line == 3


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Köln", "cp850"),
        ("Köln Süd", "mac-roman"),
        ("Wrocław", "cp1250"),
        ("Děčín", "cp1250"),
        ("北京南", "gbk"),
        ("Москва", "cp1251"),
    ],
)
def test_other_code_pages_are_not_misread(tmp_path, name, encoding):
    path = tmp_path / "station.yaml"
    path.write_bytes(f"name: {name}".encode(encoding))
    with pytest.raises(InputError, match="save it as UTF-8"):
        load_yaml(path)


@pytest.mark.parametrize(
    ("text", "cause"), [("format: 2", "has format 2"), ("name: L", "missing"), ("", "empty")]
)
def test_format_is_checked(text, cause):
    with pytest.raises(InputError, match=cause):
        check_format(loads_yaml(text))


def test_override_keeps_the_origin_of_each_value(tmp_path):
    for name, text in {"a": "box: {x: 1, y: 2}", "b": "\nbox:\n  y: 3"}.items():
        (tmp_path / name).mkdir()
        (tmp_path / name / "t.yaml").write_text(text)
    document = Templates(tmp_path / "a", tmp_path / "b").document("t.yaml")
    assert document.data == {"box": {"x": "1", "y": "3"}}
    places = [document.place("box", key) for key in "xy"]
    assert [(place.file, place.line) for place in places] == [
        (str(tmp_path / "a" / "t.yaml"), 1),
        (str(tmp_path / "b" / "t.yaml"), 3),
    ]


texts = st.text(st.sampled_from(list("a1ö -:,#[]{}'\"\\\n&*!<>=.?|%\u00a0\u0308")), max_size=6)
keys = texts.filter(lambda key: key != "<<")
trees = st.recursive(texts, lambda inner: st.lists(inner) | st.dictionaries(keys, inner))


@given(st.dictionaries(keys, trees))
def test_dumped_data_reads_back(data):
    assert loads_yaml(dump_yaml(data)).data == data


def test_dumped_rows_are_short_and_unquoted():
    data = {"layout": [["signal A >", "40 m"]], "routes": [{"id": "a", "switches": ["1+", "2-"]}]}
    assert dump_yaml(data) == (
        "layout:\n  - [signal A >, 40 m]\nroutes:\n  - {id: a, switches: [1+, 2-]}\n"
    )
