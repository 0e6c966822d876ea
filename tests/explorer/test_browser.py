"""The page, used as a planner would use it."""

import re

import pytest
from playwright.sync_api import expect

from bahnhofsplan.core.bundled import EXAMPLES
from tests.explorer.stations import JUNCTION, YARD, YARD_ROWS

ROWS = "name,process,time\n"
DAY = ROWS + "P 680,3a,16:03\nWagon,8a,16:05\nN 7441,2,16:10\n"
CLASHES = ROWS + "A,3a,06:00\nB,8a,06:01\nC,2,20:00\nD,8a,19:59:30\n"
BLUE = "rgb(11, 95, 208)"
expect.set_options(timeout=20_000)


def black_of(page, name):
    """The shape beside which the name is written."""
    written = page.locator("#tiles text[data-role=name]", has_text=name).first
    key = written.get_attribute("data-holder")
    return page.locator(f"#tiles [data-role=black][data-holder='{key}']").first


def box_of(shape):
    """The page may redraw a shape between its being found and measured; then it has no box."""
    return next(filter(None, (shape.bounding_box() for _ in range(10))))


def pixels_a_minute(page):
    tops = [box_of(page.locator("#times span", has_text=t))["y"] for t in ("16:05", "16:10")]
    return (tops[1] - tops[0]) / 5


def drag(page, shape, pixels):
    box = box_of(shape)
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 4
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x, y + pixels, steps=3)
    page.mouse.up()


def search(page, text):
    page.keyboard.press("/")
    page.keyboard.type(text)
    page.keyboard.press("Enter")


def try_move(page, label):
    page.click("#tab-shunting")
    option = page.locator("#move option", has_text=label).first
    page.select_option("#move", option.get_attribute("value"))
    expect(page.locator("#legs")).to_be_visible()


def type_time(page, text):
    page.fill("#move-time", text)
    page.keyboard.press("Enter")


def windows(page):
    return page.locator("#windows b").all_text_contents()


def test_a_click_shows_a_trains_path_and_what_it_excludes(open_page):
    page = open_page(EXAMPLES / "behr")
    black_of(page, "N 7441").click()
    expect(page.locator("#details h2").first).to_have_text("N 7441")
    expect(black_of(page, "N 7441")).to_have_css("fill", BLUE)
    # From the layout: the way into track 4 shares slip 2b or slip 4 with these paths only.
    numbers = page.locator("#details .column").all_text_contents()
    assert [number for number in numbers if number] == ["1", "5", "6", "8", "9"]
    passes = page.evaluate(
        """keys => keys.map(key => {
            const box = document.querySelector(`#track-plan path[data-point='${key}']`).getBBox();
            const path = document.querySelector("#track-plan .path polyline");
            const middle = [box.x + box.width / 2, box.y + box.height / 2];
            return [...path.points].some(at => Math.hypot(at.x - middle[0], at.y - middle[1]) < 4);
        })""",
        ["switch 2b", "switch 4", "switch 6", "switch 1", "switch 3", "switch 5"],
    )
    assert passes == [True, True, True, False, False, False]
    page.keyboard.press("Escape")
    expect(page.locator("#track-plan .path")).to_have_count(0)


def test_dragging_a_wagon_shows_where_it_fits(open_page, station_folder):
    page = open_page(station_folder(JUNCTION, DAY))
    minute = pixels_a_minute(page)
    drag(page, black_of(page, "Wagon"), 3 * minute)
    expect(page.locator("#verdict h2")).to_have_text(re.compile(r"16:0(7:5|8:0)\d: does not fit"))
    expect(page.locator("#verdict li")).to_have_text([re.compile("N 7441")])
    # By hand: 16:03 - 87 s - 105 s; 16:03 + 102 s; 16:10 - 192 s - 93 s; 16:10 + 18 s.
    assert windows(page) == ["00:00:00–15:59:48", "16:04:42–16:05:15", "16:10:18–23:59:59"]
    ghost = page.locator("#trial [data-role=black]").first
    top = "shape => shape.getBoundingClientRect().top"  # without the ghost's outline
    moved = ghost.evaluate(top) - black_of(page, "Wagon").evaluate(top)
    assert moved == pytest.approx(3 * minute, abs=1)
    drag(page, ghost, 4 * minute)
    expect(page.locator("#verdict h2")).to_have_text(re.compile(r"16:1[12]:\d\d: fits"))


def test_the_keys_find_a_windows_last_second(open_page, station_folder):
    page = open_page(station_folder(JUNCTION, DAY))
    search(page, "wagon")
    page.get_by_role("button", name="Where else").press("Enter")
    expect(page.locator("#handle")).to_be_focused()
    for keys, verdict in (
        (["ArrowDown"] + 5 * ["Shift+ArrowDown"], "16:05:15 · fits"),
        (["Shift+ArrowDown"], "16:05:16 · in the way: N 7441"),
        (["PageDown"], "16:10:18 · fits"),
        (["Home"], "16:05:00 · fits"),
    ):
        for key in keys:
            page.keyboard.press(key)
        expect(page.locator("#handle")).to_have_attribute("aria-valuetext", verdict)
    page.keyboard.press("Escape")
    expect(page.locator("#handle")).to_be_hidden()


@pytest.mark.parametrize(
    ("name", "process", "day"),
    [("terminus", "r3", "Su"), ("talheim", "Zerlegen", None)],
)
def test_an_extra_move_has_the_windows_of_the_window_command(open_page, cli, name, process, day):
    page = open_page(EXAMPLES / name, start="09:00", end="17:00", day=day)
    try_move(page, re.compile(f"^{process} "))
    question = ["--process", process, "--from", "09:00", "--to", "16:59:59"]
    answer = cli("window", EXAMPLES / name, *question, *(["--day", day] if day else []), "--json")
    assert windows(page)
    assert windows(page) == [f"{w['earliest']}–{w['latest']}" for w in answer.json["windows"]]


def test_a_move_after_midnight_stays_behind_its_train(open_page, station_folder):
    rows = YARD_ROWS + "In,in,23:58,Away,,\nAway,away,00:05,,,\nOther,through,00:20,,,\n"
    page = open_page(station_folder(YARD, rows), start="23:30", end="01:00")
    try_move(page, "00:05 Away")
    # By hand: switch 1 is free at 23:58:10, and the move's 60 s must be over by 00:18.
    assert windows(page) == ["23:58:10–00:17:00"]
    type_time(page, "23:50")
    expect(page.locator("#verdict")).to_contain_text("must stay after In")
    type_time(page, "0:40")
    expect(page.locator("#verdict li")).to_have_text([re.compile("Other")])
    type_time(page, "12:00")
    expect(page.locator("#move-time")).to_have_attribute("aria-invalid", "true")


def test_stepping_brings_each_conflict_into_view(open_page, station_folder):
    page = open_page(station_folder(JUNCTION, CLASHES))
    for key, number, names in (("n", 1, "A × B"), ("n", 2, "C × D"), ("n", 1, "A × B")):
        page.keyboard.press(key)
        expect(page.locator("#conflict-count")).to_have_text(f"Conflict {number} of 2")
        expect(page.locator("#conflicts [aria-current]")).to_contain_text(names)
        outline = page.locator(f"#tiles [data-role=conflict][data-conflict='{number}']")
        expect(outline.first).to_be_in_viewport()
    page.click("#previous-conflict")
    # By hand: C frees switch 2b at 20:00:18, and D wants it at 19:59:30.
    expect(page.locator("#conflicts [aria-current]")).to_contain_text("D later by 48 s")


def test_a_whole_day_is_searched_and_only_its_visible_part_laid_out(open_page):
    page = open_page(EXAMPLES / "terminus")
    search(page, "s7102")
    expect(page.locator("#details")).to_contain_text("05:11")
    search(page, "9902")
    expect(page.locator("#details")).to_contain_text("Museumstriebwagen")
    expect(page.locator("#tiles [data-role=name]", has_text="VT 9902").first).to_be_in_viewport()
    # Two districts, and a view that is lower than a page, touch at most three pages of each.
    assert page.locator(".tile").count() <= 6
    expect(page.locator("#tiles text", has_text="S 7102")).to_have_count(0)
    search(page, "no such train")
    expect(page.locator("#hits")).to_have_text("Nothing found")


def test_zoom_keeps_shapes_at_their_times(open_page, station_folder):
    page = open_page(station_folder(JUNCTION, DAY))
    search(page, "wagon")
    before = pixels_a_minute(page)
    page.keyboard.press("+")
    assert pixels_a_minute(page) == pytest.approx(1.25 * before, rel=0.01)
    label = box_of(page.locator("#times span", has_text="16:05"))
    wagon = box_of(black_of(page, "Wagon"))
    assert wagon["y"] == pytest.approx(label["y"] + label["height"] / 2, abs=1)


def test_a_reload_after_a_change_keeps_the_place(open_page, write_page, station_folder):
    page = open_page(station_folder(JUNCTION, DAY))
    try_move(page, "16:05 Wagon")
    type_time(page, "16:12")
    page.click("#zoom-in")
    search(page, "7441")
    page.wait_for_url(re.compile("holder=N"))
    before = box_of(black_of(page, "Wagon"))
    write_page(station_folder(JUNCTION, DAY.replace("16:10", "16:11") + "Early,2,05:00\n"))
    page.reload()
    expect(page.locator("#details")).to_contain_text("16:11")
    expect(page.locator("#handle")).to_contain_text("16:12:00")
    after = box_of(black_of(page, "Wagon"))
    assert (after["y"], after["height"]) == pytest.approx((before["y"], before["height"]), abs=1.5)


def test_names_stay_text(open_page, station_folder):
    names = ['<b>&"=1+1', "</script><i>", "<!--<script>", "{name}'$&"]
    quoted = [name.replace('"', '""') for name in names]
    rows = "".join(f'"{name}",8a,16:0{index}\n' for index, name in enumerate(quoted))
    page = open_page(station_folder(JUNCTION.replace("Junction", "</title><u>"), ROWS + rows))
    assert page.title().startswith("</title><u>")
    for name in names:
        search(page, name)
        expect(page.locator("#details h2").first).to_have_text(name)
    try_move(page, names[2])
    expect(page.locator("#verdict b")).to_have_text([names[1], names[3]])
    expect(page.locator("#conflict-1")).to_contain_text(f"{names[0]} × {names[1]}")
    expect(page.locator("i, u")).to_have_count(0)


def test_a_train_with_no_place_is_found_and_explained(open_page, station_folder):
    station = (EXAMPLES / "behr" / "station.yaml").read_text(encoding="utf-8")
    rows = "name,from,arrival,track\nP 1,K,10:00,2\nP 2,K,11:00,99\n"
    page = open_page(station_folder(station, rows), language="de")
    expect(page.locator("#summary")).to_contain_text("Nicht eingeplant und darum nicht geprüft: 1")
    search(page, "P 2")
    expect(page.get_by_text("Gleis „99“ gibt es nicht")).to_be_visible()
    expect(page.locator("#notes")).to_contain_text("P 1")  # nothing takes it away


def test_a_station_with_no_timetable_can_try_a_move(open_page, station_folder):
    page = open_page(station_folder(JUNCTION))
    for key in "njk0":
        page.keyboard.press(key)
    try_move(page, "8a")
    assert windows(page) == ["00:00:00–23:59:59"]


def test_without_javascript_it_lists_conflicts_and_sheets(open_page, station_folder):
    page = open_page(station_folder(JUNCTION, CLASHES), script=False)
    expect(page.locator("#summary .still")).to_be_visible()
    expect(page.get_by_text("C × D")).to_be_visible()
    expect(page.get_by_role("link", name="plan.pdf")).to_be_visible()
    expect(page.locator("#search")).to_be_hidden()
