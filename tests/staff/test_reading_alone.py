"""What a single page on the wall must say, with no other sheet at hand."""

import pytest

from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.api.printing import PrintOptions, draw_sheets, write_plan
from bahnhofsplan.core.bundled import EXAMPLES
from bahnhofsplan.formats.station.resource_names import parse_resource
from bahnhofsplan.sheets.behr.conflict_numbers import write_numbers
from bahnhofsplan.sheets.behr.scene import ConflictMark
from bahnhofsplan.sheets.drawing.fonts import shorten_name, text_width
from bahnhofsplan.sheets.drawing.shapes import Bounds, Page
from bahnhofsplan.sheets.phrases import resource_text
from bahnhofsplan.sheets.printing.theme_reader import load_theme
from tests.sheets.legibility import all_text, text_faults
from tests.staff.stations import LOOP, TRAINS, fact, tagged

TRAIN = "RB 1,West,10:00,2,10:10,East,,,\n"
THROUGH = """\
format: 1
name: Junction
layout:
  - [line West, 100 m, signal A >, 300 m, switch 1, 300 m, signal F <, 100 m, line East]
  - [switch 1, 300 m, signal G <, 100 m, line South]
"""


def words(page):
    return " ".join(text.text for text in page.texts())


def test_every_page_and_the_web_page_credit_the_data(plan_of, tmp_path):
    credit = "Map data © OpenStreetMap contributors, ODbL"
    plan = plan_of(TRAIN, f"{LOOP}credit: {credit}\n")
    sheets = draw_sheets(plan)
    assert all(credit in words(page) for sheet in sheets for page in sheet.pages)
    assert text_faults(sheets) == []
    write_plan(plan, tmp_path / "out", PrintOptions(["plan"]))
    assert f"<footer>{credit}" in (tmp_path / "out" / "index.html").read_text("utf-8")


def test_every_page_says_that_a_train_is_missing(plan_of):
    sheets = draw_sheets(plan_of(TRAIN + "RB 2,Nowhere,11:00,2,11:10,East,,,\n"))
    assert all("nicht eingeplante Fahrten: 1" in words(p) for s in sheets for p in s.pages)
    assert text_faults(sheets) == []
    assert "nicht eingeplante" not in all_text(draw_sheets(plan_of(TRAIN)))


@pytest.mark.parametrize("kind", ["plan", "occupation"])
def test_a_saturday_night_closure_is_a_sundays_after_midnight(plan_of, kind):
    closed = LOOP + 'closures: [{track: 1, from: "22:00", to: "04:00", days: Sa}]\n'
    plan = plan_of(TRAIN, closed)
    for start, end, day in (("22:00", "22:20", "(Sa)"), ("01:00", "01:20", "(So)")):
        assert day in all_text(draw_sheets(plan, PrintOptions([kind], start, end)))


@pytest.mark.parametrize("kind", ["plan", "occupation", "duties"])
def test_a_night_shifts_sheet_names_the_calendar_day(plan_of, kind):
    plan = plan_of("RB 1,West,00:15,2,00:16,East,Tu,,\n")
    text = all_text(draw_sheets(plan, PrintOptions([kind], "23:55", "00:25")))
    assert "(Di)" in text and "(Mo)" not in text


def test_a_line_block_has_a_german_name(plan_of):
    station = LOOP + "lines: {East: {blocks: [1000, 9000]}}\n"
    plan = plan_of("RB 1,West,10:00,2,10:01,East,,,\nRB 2,East,10:12,1,10:20,West,,,\n", station)
    text = " ".join(map(words, draw_sheets(plan, PrintOptions(["conflicts", "charts"]))[-1].pages))
    assert "Blockabschnitt 2" in text and " block " not in text


@pytest.mark.parametrize(
    ("resource", "german"),
    [
        ("section track 4-buffer", "Abschnitt Gl. 4-Prellbock"),
        ("section 7-open end (2)", "Abschnitt 7-offenes Ende (2)"),
        ("section buffered-9", "Abschnitt buffered-9"),
    ],
)
def test_a_section_is_named_in_german(resource, german):
    assert resource_text(parse_resource(resource), load_theme()) == german


def test_sheets_and_scale_may_be_given_in_german(cli, station_folder, tmp_path):
    options = ("--sheets", "gleisplan,Fahrtenabhängigkeitsplan", "--scale", "1,5")
    cli("plan", station_folder(LOOP, TRAINS + TRAIN), "-o", tmp_path / "out", *options)
    svgs = sorted((tmp_path / "out").glob("*.svg"))
    assert {svg.name.split("-")[0] for svg in svgs} == {"dependency", "track"}
    assert "1 cm = 1,5 min" in svgs[0].read_text("utf-8")


def test_wagons_in_a_siding_do_not_look_like_an_overlap():
    (sheet,) = draw_sheets(
        load_plan(EXAMPLES / "talheim"), PrintOptions(["plan"], "06:00", "06:05")
    )
    fills = {bar.style.fill for bar in tagged(sheet, role="lock") if fact(bar, "holder")[0] == "s"}
    assert fills == {sheet.theme.style("behr.standing").fill}


def test_hours_in_which_a_train_only_stands_take_no_page(plan_of):
    plan = plan_of("RB 1,West,09:00,2,19:00,East,,,\n")
    (sheet,) = draw_sheets(plan, PrintOptions(["occupation"]))
    assert [page.title for page in sheet.pages] == ["08:00–12:00", "16:00–20:00"]


def test_a_train_that_overhangs_its_track_is_not_drawn_as_passing(plan_of):
    plan = plan_of("G 1,West,10:00,2,10:20,East,,420,\n")
    (sheet,) = draw_sheets(plan, PrintOptions(["occupation"]))
    assert tagged(sheet, role="stay") and not tagged(sheet, role="passing")


def test_a_junction_with_no_track_prints_its_passing_trains(plan_of, tmp_path):
    plan = plan_of("IC 1,West,pass,,10:00,East,,,\nIC 2,South,pass,,10:01,West,,,\n", THROUGH)
    sheets = {sheet.name: sheet for sheet in draw_sheets(plan)}
    assert plan.placed == 2 and "occupation" not in sheets
    for name in ("dependency-plan", "conflicts", "duty-1"):
        assert "IC 1" in all_text([sheets[name]]) and "IC 2" in all_text([sheets[name]])
    assert text_faults(list(sheets.values())) == []
    assert write_plan(plan, tmp_path / "out").conflicts == 1


def test_letters_that_the_font_lacks_are_reported(plan_of, tmp_path):
    plan, options = plan_of("Łódź 東京 1,West,10:00,2,10:10,East,,,\n"), PrintOptions(["order"])
    (warning,) = write_plan(plan, tmp_path / "order.pdf", options).warnings
    assert warning.subject == "京東"
    assert not write_plan(plan_of(TRAIN), tmp_path / "plain.pdf").warnings


@pytest.mark.parametrize("width", [20, 30, 45])
def test_a_long_name_keeps_its_number(width):
    short = shorten_name("Sonderzug der Eisenbahnfreunde nach Bad Schandau 4711", width, 6.5)
    assert short.startswith("Sonder") and short.endswith(" 4711")
    assert text_width(short, 6.5) <= width


@pytest.mark.parametrize(("step", "expected"), [(1, "–300"), (2, "Konflikte von Nr.")])
def test_numbers_with_no_room_are_listed_or_counted_but_not_cut(step, expected):
    page, box = Page(210, 297), Bounds(100, 100, 103, 101)
    marks = [(ConflictMark(number, 0, 0, 1), box) for number in range(step, 301, step)]
    write_numbers(page, Bounds(20, 99, 190, 104), marks, load_theme())
    assert expected in words(page) and "…" not in words(page)
