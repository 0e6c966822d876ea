"""The drawing model: measuring, tables, labels, and what the two writers make of a page."""

from io import BytesIO
from itertools import pairwise
from xml.etree import ElementTree

import pdfplumber
import pytest
from hypothesis import given, strategies as st

from bahnhofsplan.core.clock import MINUTE
from bahnhofsplan.core.errors import InputError
from bahnhofsplan.sheets.drawing.fonts import text_width, wrap
from bahnhofsplan.sheets.drawing.labels import LabelPlacer
from bahnhofsplan.sheets.drawing.printed_table import add_table
from bahnhofsplan.sheets.drawing.rendering import pdf_bytes
from bahnhofsplan.sheets.drawing.shapes import Bounds, Page, tag
from bahnhofsplan.sheets.drawing.sheet import (
    MAX_PAGES,
    Heading,
    LegendItem,
    Sheet,
    check_page_count,
)
from bahnhofsplan.sheets.drawing.svg import svg_text
from bahnhofsplan.sheets.drawing.time_axis import split_period
from bahnhofsplan.sheets.printing.theme_reader import load_theme
from tests.sheets.legibility import all_text, page_faults, text_faults

MM = 72 / 25.4


@pytest.fixture(scope="module")
def theme():
    return load_theme()


def test_the_legibility_check_finds_each_kind_of_fault():
    page = Page(100, 100)
    page.text(20, 20, "level")
    page.text(23, 24, "upright", angle=90)
    page.text(95, 50, "edge")
    page.text(20, 80, "tiny", 5)
    assert sorted(page_faults(page)) == [
        "'edge' leaves the page",
        "'level' covers 'upright'",
        "'tiny' has 5 pt",
    ]


@pytest.mark.parametrize("angle", [0, 90])
def test_a_measured_box_is_where_the_pdf_has_the_text(theme, angle):
    sheet = Sheet("test", "Test", theme)
    box = sheet.add_page().text(100, 100, "Świnoujście", 20, anchor="middle", angle=angle).bounds
    with pdfplumber.open(BytesIO(pdf_bytes([sheet]))) as pdf:
        letters = pdf.pages[0].crop((50 * MM, 50 * MM, 150 * MM, 150 * MM)).chars
    low, high = ("top", "bottom") if angle else ("x0", "x1")
    found = (min(c[low] for c in letters) / MM, max(c[high] for c in letters) / MM)
    assert found == pytest.approx(
        (box.top, box.bottom) if angle else (box.left, box.right), abs=0.05
    )


def test_like_shapes_share_a_path_unless_their_tags_differ(theme):
    page = Page(100, 100)
    for number in range(6):
        page.rect(
            Bounds(number, 0, number + 1, 5), theme.style("frame.hatched"), tag(train=number // 3)
        )
    root = ElementTree.fromstring(svg_text(page))
    assert [path.get("data-train") for path in root.findall("{*}path")] == ["0", "1"]
    assert len(root.findall(".//{*}pattern")) == 1


@given(st.text(max_size=30))
def test_any_text_gives_well_formed_svg(text):
    page = Page(100, 100)
    written = page.text(10, 10, text, tag=tag(name=text))
    found = ElementTree.fromstring(svg_text(page)).findtext("{*}text")
    assert (found or "") == written.text


@given(st.text("abW- ", max_size=80), st.floats(4, 60))
def test_wrapping_keeps_every_letter_within_the_width(text, width):
    lines = wrap(text, width, 8)
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert all(text_width(line, 8) <= width + 1e-5 for line in lines)


@given(
    st.integers(-100, 1440), st.integers(1, 1440), st.floats(20, 400), st.sampled_from([0.5, 4, 30])
)
def test_pages_cover_the_period_and_each_fits(first, minutes, room, scale):
    periods = split_period(first * MINUTE, (first + minutes) * MINUTE, room, scale)
    assert (periods[0][0], periods[-1][1]) == (first * MINUTE, (first + minutes) * MINUTE)
    assert all(one[1] == other[0] for one, other in pairwise(periods))
    assert all(0 < (end - start) / MINUTE * scale <= room + 1e-6 for start, end in periods)


def test_a_table_repeats_its_heading_and_splits_a_row_taller_than_a_page(theme):
    sheet = Sheet("test", "Test", theme)
    rows = [[f"row{n}", "word " * n] for n in range(80)] + [["tall", "many " * 4000]]
    add_table(sheet, ["Name", "Remarks"], rows)
    assert all("Remarks" in {text.text for text in page.texts()} for page in sheet.pages)
    assert all_text([sheet]).count("many") == 4000
    assert text_faults([sheet]) == []


def test_an_endless_title_block_stays_on_the_page(theme):
    heading = Heading("Llanfair " * 40, "Variante " * 60, "gültig", "00:00–24:00")
    sheet = Sheet(
        "test", "Title " * 30, theme.turned("portrait"), heading, [LegendItem("long " * 300)]
    )
    sheet.add_page("Subtitle " * 30)
    assert text_faults([sheet]) == []


def test_labels_at_one_spot_move_apart_until_there_is_no_room():
    page = Page(60, 60)
    placer = LabelPlacer(page, Bounds(10, 10, 50, 50))
    placed = [placer.place_near(Bounds(29, 29, 31, 31), f"RE {n}") for n in range(200)]
    assert all(placed[:10]) and placed[-1] is None
    assert list(page_faults(page)) == []


def test_too_many_pages_are_refused_with_a_remedy():
    with pytest.raises(InputError, match="--from"):
        check_page_count(MAX_PAGES + 1, "Plan")
