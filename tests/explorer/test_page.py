"""The file itself, and its templates."""

import json
import re
import zlib
from base64 import b64decode
from urllib.parse import unquote

import pytest

from bahnhofsplan.core.bundled import EXAMPLES, TEMPLATES
from tests.explorer.stations import JUNCTION


def contents(page):
    text = page.read_text(encoding="utf-8")
    data, parcels = (
        re.search(f'id="{name}">(.*?)</script>', text, re.DOTALL)[1] for name in ("data", "parcels")
    )
    return json.loads(data), [zlib.decompress(b64decode(line)) for line in parcels.split()]


def override(folder, name, text):
    path = folder / "templates" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def test_it_links_to_every_file_beside_it(write_page):
    page = write_page(EXAMPLES / "behr", sheets=[])
    links = re.findall(r'<a [^>]*href="([^"#]+)"', page.read_text(encoding="utf-8"))
    beside = {path.name for path in page.parent.iterdir() if not path.name.startswith(".")}
    assert set(map(unquote, links)) == beside - {"index.html"}


def test_it_shows_the_printed_pages_and_fills_the_hours_between(write_page):
    page = write_page(EXAMPLES / "terminus")
    data, parcels = contents(page)
    printed = {path.read_bytes() for path in page.parent.glob("dependency-plan*.svg")}
    assert printed
    assert printed <= set(parcels)
    for tiles in (panel["tiles"] for panel in data["panels"]):
        assert [t["start"] for t in tiles] + [86_400_000] == [0] + [t["end"] for t in tiles]
    # Nothing moves at 03:00, but RE 4135 stays overnight.
    night = next(t for t in data["panels"][0]["tiles"] if t["start"] <= 10_800_000 < t["end"])
    assert b"RE 4135" in parcels[night["svg"]]
    assert sum(parcel.startswith(b"\0\1\0\0") for parcel in parcels) == 2  # regular and bold


def test_a_set_without_the_plan_still_has_its_lists(write_page):
    text = write_page(EXAMPLES / "behr", sheets=["conflicts"]).read_text(encoding="utf-8")
    assert 'href="conflicts.svg"' in text
    assert "<script" not in text


def test_a_quiet_period_does_not_hide_the_days_conflicts(write_page, station_folder):
    folder = station_folder(JUNCTION, "name,process,time\nA,3a,06:00\nB,8a,06:01\n")
    text = write_page(folder, start="10:00", end="11:00").read_text(encoding="utf-8")
    summary = re.search('<div id="summary" class="trouble">(.*?)</div>', text, re.DOTALL)[1]
    assert re.search(r"outside .*: 1</p>", summary)


def test_every_word_of_the_scripts_exists_in_both_languages(write_page, station_folder):
    scripts = "".join(p.read_text(encoding="utf-8") for p in (TEMPLATES / "explorer").glob("*.js"))
    used = set(re.findall(r'word\("(\w+)"', scripts))
    folder = station_folder(JUNCTION)
    german, english = (
        contents(write_page(folder, language=own))[0]["words"] for own in ("de", "en")
    )
    assert set() < used <= set(german) == set(english)


def test_a_user_overrides_a_style_sheet_and_a_word(write_page, station_folder):
    folder = station_folder(JUNCTION)
    override(folder, "explorer/custom.css", "h1::after { content: '{{ </style>' }")
    override(folder, "wording/en/explorer.yaml", "tab_shunting: Switching")
    text = write_page(folder).read_text(encoding="utf-8")
    assert r"h1::after { content: '{{ <\/style>' }" in text
    assert ">Switching<" in text


@pytest.mark.parametrize(
    "fault",
    ["{% if %}", "{{ staton }}", "{{ word('no.such') }}", "{{ inline('../station.yaml') }}"],
)
def test_a_faulty_template_is_named_with_its_line(cli, station_folder, tmp_path, fault):
    folder = station_folder(JUNCTION)
    override(folder, "explorer/toolbar.html", f"<p>\n{fault}\n")
    result = cli("plan", folder, "--sheets", "plan", "-o", tmp_path)
    assert result.status == 2
    assert "toolbar.html, line 2" in result.err
