"""The Fahrtenabhängigkeitsplan, its pictures and the process charts."""

from io import BytesIO
from itertools import combinations, pairwise

import pdfplumber
import pytest

from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.api.printing import PrintOptions, draw_sheets
from bahnhofsplan.core.bundled import EXAMPLES
from bahnhofsplan.plan.columns import columns_of
from bahnhofsplan.sheets.behr.scene import holder_keys
from bahnhofsplan.sheets.drawing.rendering import pdf_bytes
from bahnhofsplan.sheets.drawing.shapes import Bounds
from tests.sheets.behr_reading import areas_of, blocked, plan_pages, strips_of, time_at
from tests.sheets.legibility import all_text, text_faults
from tests.sheets.stations import JUNCTION, JUNCTION_DAY

MM = 72 / 25.4


def drawn(folder, **options):
    plan = load_plan(folder)
    return plan, draw_sheets(plan, PrintOptions(**{"sheets": ["plan"], **options}))


def key_of(plan, name):
    return next(k for h, k in holder_keys(plan).items() if h.name == name and k.startswith("m"))


def after_four(*minutes):
    """Müller gives tenths of a minute, hence 6 s."""
    return pytest.approx(tuple(16 * 3600 + 60 * minute for minute in minutes), abs=6)


@pytest.fixture(scope="module")
def behr():
    plan, sheets = drawn(EXAMPLES / "behr")
    (page,) = plan_pages(sheets)
    return plan, page


def test_behrs_columns_keep_their_numbers(behr):
    plan, page = behr
    assert [text.text for text in page.tagged(role="column")] == list("123456789")
    assert columns_of(plan).label(plan.book.declared["3a"]) == "3a"


def test_p_680_blocks_the_published_intervals(behr):
    # Müller 1940, A.6: columns 3 and 4 from 16:01.8 to 16:07.7; 7, 8, 9 from 16:01.5 to 16:04.7.
    plan, page = behr
    train = key_of(plan, "P 680")
    for column in "34":
        assert blocked(page, train, column) == [after_four(1.8, 7.7), after_four(1.5, 4.7)]
    for column in "789":
        assert blocked(page, train, column) == [after_four(1.5, 4.7)]
    assert not any(blocked(page, train, column) for column in "1256")


def test_the_local_freight_blocks_the_published_columns(behr):
    plan, page = behr
    train = key_of(plan, "N 7441")
    for column in "125689":
        assert blocked(page, train, column) == [after_four(6.8, 10.3)]
    assert not any(blocked(page, train, column) for column in "347")


def test_a_departure_is_two_black_bars_and_a_time_line(behr):
    plan, page = behr
    train = key_of(plan, "P 680")
    assert [len(bar.points) for bar in page.tagged(role="black", holder=train)] == [4, 4]
    line = page.tagged(role="time-line", holder=train)[-1]
    assert len(line.style.dash) == 4
    assert time_at(page, line.points[0][1]) == pytest.approx((16 * 60 + 3) * 60_000)


def test_shunting_is_a_triangle_with_an_arrow_and_a_dot_as_due(station_folder):
    timetable = "name,process,time\nVan,8a,16:00\nEngine,8b,16:10\n"
    plan, sheets = drawn(station_folder(JUNCTION, timetable))
    (page,) = plan_pages(sheets)
    assert [area.triangle for area in areas_of(page) if area.black] == [True, True]
    assert [dict(dot.tag)["holder"] for dot in page.tagged(role="light-engine")] == [
        key_of(plan, "Engine")
    ]
    shaft, head = page.tagged(role="against")
    assert dict(head.tag)["holder"] == key_of(plan, "Engine")
    triangle = next(a for a in areas_of(page) if a.black and a.holder == key_of(plan, "Engine"))
    (tail, y), (tip, _) = shaft.points
    assert triangle.outline.bounds[2] < tip < tail and triangle.top < y < triangle.bottom


@pytest.mark.parametrize(
    ("options", "mm_per_minute", "sides"),
    [
        ({}, 4, (210, 297)),
        ({"paper": "A3", "orientation": "portrait"}, 4, (297, 420)),
        ({"minutes_per_cm": 5}, 2, (210, 297)),
    ],
)
def test_the_time_scale_is_true_in_the_pdf(station_folder, options, mm_per_minute, sides):
    _, sheets = drawn(station_folder(JUNCTION, JUNCTION_DAY), **options)
    with pdfplumber.open(BytesIO(pdf_bytes(sheets))) as pdf:
        page = pdf.pages[0]
        assert sorted((page.width / MM, page.height / MM)) == pytest.approx(sides, abs=0.01)
        tops = {word["text"]: word["top"] for word in page.extract_words()}
        assert (tops["16:30"] - tops["16:10"]) / MM == pytest.approx(20 * mm_per_minute, abs=0.02)
        black = [
            s for s in page.rects + page.curves if s["fill"] and not any(s["non_stroking_color"])
        ]
        # The longest bar is 3a's line block, from -71 s to 282 s.
        longest = max(shape["height"] for shape in black) / MM
        assert longest == pytest.approx(353 / 60 * mm_per_minute, abs=0.02)


def test_a_bar_goes_on_after_a_page_break(station_folder):
    rows = "".join(f"P {n},3a,{10 + n * 7 // 60}:{n * 7 % 60:02}\n" for n in range(30))
    plan, sheets = drawn(station_folder(JUNCTION, "name,process,time\n" + rows))
    pages, cut = plan_pages(sheets), 0
    assert all(a.facts["end"] == b.facts["start"] for a, b in pairwise(pages))
    for number in range(30):
        key = key_of(plan, f"P {number}")
        pieces = [(page, area) for page in pages for area in areas_of(page) if area.holder == key]
        line_block = [(page, area) for page, area in pieces if area.black and area.strips == (1,)]
        assert sum(a.bottom - a.top for _, a in line_block) == pytest.approx(353 / 60 * 4)
        assert all(page.tagged(role="name", holder=key) for page, _ in line_block)
        cut += len(line_block) > 1
    assert cut
    assert all(page.tagged(role="column") and page.tagged(role="time") for page in pages)


def test_a_conflict_across_midnight_is_on_both_ends_of_the_day(station_folder):
    timetable = "name,process,time\nLate,3a,23:59\nEarly,3a,00:01\n"
    plan, sheets = drawn(station_folder(JUNCTION, timetable))
    morning, night = plan_pages(sheets)  # and no page for the empty hours between
    assert len(plan.conflicts) == 1
    for page in (morning, night):
        assert {area.holder for area in areas_of(page) if area.black} == {"m0.0", "m1.0"}
        assert page.tagged(role="conflict", conflict=1)


def test_a_period_may_run_through_midnight(station_folder):
    folder = station_folder(JUNCTION, "name,process,time,days\nEarly,3a,00:05,Tu\n")
    for day, shown in (("Mo", True), ("Tu", False)):
        _, sheets = drawn(folder, start="23:50", end="00:15", day=day)
        assert ("Early" in all_text(sheets)) is shown


def test_a_train_of_some_days_says_so_and_is_left_out_on_the_others(station_folder):
    timetable = "name,process,time,days\nWeek,3a,16:03,Mo-Fr\nSunday,3a,16:03,So\nAll,2,16:20,\n"
    folder = station_folder(JUNCTION, timetable)
    names = {
        text.text
        for text in plan_pages(drawn(folder)[1])[0].tagged(role="name")
        if hasattr(text, "text")
    }
    assert "Mo-Fr" in " ".join(names) and "All" in names
    monday = all_text(drawn(folder, day="Mo")[1])
    assert "Week" in monday and "Sunday" not in monday


@pytest.mark.parametrize("count", [2, 3, 10])
def test_trains_at_once_on_one_path_are_all_visible(station_folder, count):
    rows = "".join(f"P {number},3a,16:03\n" for number in range(count))
    _, sheets = drawn(station_folder(JUNCTION, "name,process,time\n" + rows))
    (page,) = plan_pages(sheets)
    bars = [Bounds.around(shape.points) for shape in page.tagged(role="black")]
    assert len(bars) == 2 * count
    assert min(bar.width for bar in bars) > 0.5
    assert not any(one.overlaps(other) for one, other in combinations(bars, 2))
    assert {f"P {number}" for number in range(count)} <= set(all_text(sheets).splitlines())
    assert text_faults(sheets) == []


def test_long_names_a_minute_apart_are_all_written(station_folder):
    names = [f"Sonderzug {number} Świnoujście–Děčín" for number in range(45)]
    rows = "".join(f"{name},{'3a' if n % 3 else '2'},16:{n:02}\n" for n, name in enumerate(names))
    _, sheets = drawn(station_folder(JUNCTION, "name,process,time\n" + rows))
    assert text_faults(sheets) == []
    written = all_text(sheets).replace("\n", " ")
    assert all(name in written for name in names)


def test_a_wide_station_breaks_by_column_and_keeps_each(station_folder):
    processes = "".join(
        f"  - {{id: p{n}, kind: arrival, blocks: {{w{n}: [0, 60], w{n + 1}: [0, 90]}}}}\n"
        for n in range(120)
    )
    folder = station_folder(
        f"format: 1\nname: Wide\nprocesses:\n{processes}", "name,process,time\nA,p7,10:00\n"
    )
    _, sheets = drawn(folder)
    pages = plan_pages(sheets)
    assert len(pages) > 1
    assert [number for page in pages for number, _ in strips_of(page)] == [
        f"p{n}" for n in range(120)
    ]
    assert text_faults(sheets) == []


def test_a_candidate_is_drawn_apart_with_its_conflict(station_folder):
    plan = load_plan(station_folder(JUNCTION, JUNCTION_DAY))
    other = load_plan(station_folder(JUNCTION, "name,process,time\nVan,8a,16:04\n"))
    sheets = draw_sheets(plan, PrintOptions(["plan"]), candidate=other.workings[0])
    (page,) = plan_pages(sheets)
    assert "Vorschlag: Van" in all_text(sheets).replace("\n", " ")
    (proposal,) = page.tagged(role="black", holder="m2.0")
    assert proposal.style != page.tagged(role="black", holder="m0.0")[0].style
    assert page.tagged(role="conflict", conflict=1)
    assert plan.conflicts == ()


def test_a_picture_counts_from_the_reference_line(station_folder):
    _, (sheet,) = drawn(station_folder(JUNCTION), sheets=["pictures"], processes=["8a"])
    (page,) = sheet.pages
    assert blocked(page, "8a", "2") == [pytest.approx((0, 93), abs=0.01)]
    assert blocked(page, "8a", "3") == [pytest.approx((0, 105), abs=0.01)]


def test_the_process_chart_has_two_seconds_to_the_millimetre():
    plan, (sheet,) = drawn(EXAMPLES / "behr", sheets=["charts"], processes=["3a"])
    (page,) = sheet.pages
    heights = [bar.bounds.height for bar in page.tagged(role="action")]
    assert len(heights) == len(plan.book.declared["3a"].actions)
    # Müller 1940, figure 81: margin 65 s, starting order 16 s, run 253 s.
    assert heights[-3:] == pytest.approx([32.5, 8, 126.5], abs=0.5)
    text = all_text([sheet]).replace("\n", " ")
    assert "sperrt 7, 8, 9" in text and "sperrt 3, 4" in text
    assert {"Lb", "Lo", "Bk 6", "Zug"} <= {own.text for own in page.texts()}
    assert page.tagged(role="waits")
