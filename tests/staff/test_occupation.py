import random
from itertools import combinations

import pytest

from bahnhofsplan.core.claims import Use
from bahnhofsplan.core.clock import HOUR, MINUTE, format_short_clock
from bahnhofsplan.sheets.drawing.shapes import Bounds
from bahnhofsplan.sheets.staff.occupation_sheet import occupation_sheet
from tests.sheets.legibility import all_text, text_faults
from tests.staff.stations import LOOP, drawn, fact, tagged


def x_of(page, clock):
    return next(text.bounds.centre[0] for text in page.tagged(role="time") if text.text == clock)


@pytest.mark.parametrize("count", [2, 3, 10, 40])
def test_trains_on_one_track_at_once_are_all_visible(plan_of, count):
    rows = "".join(f"RB {n},West,10:00,2,10:10,East,,,\n" for n in range(101, 101 + count))
    sheet = drawn(occupation_sheet, plan_of(rows))
    assert {fact(bar, "name") for bar in tagged(sheet, role="stay")} == {
        f"RB {n}" for n in range(101, 101 + count)
    }
    for page in sheet.pages:
        bars = [bar.bounds for bar in page.tagged(role="blocked")]
        assert not any(one.overlaps(other) for one, other in combinations(bars, 2))
        assert all(sheet.body.contains(bar) for bar in bars)
    assert all(f"RB {n}" in all_text([sheet]) for n in range(101, 101 + count))
    assert text_faults([sheet]) == []


def test_a_conflict_mark_lies_inside_both_bars(plan_of):
    plan = plan_of("RB 1,West,10:00,2,10:20,East,,,\nRB 2,East,10:10,2,10:30,West,,,\n")
    sheet = drawn(occupation_sheet, plan)
    bars = {fact(bar, "name"): bar.bounds for bar in tagged(sheet, role="blocked", track="2")}
    marks = {fact(mark, "name"): mark.bounds for mark in tagged(sheet, role="conflict", conflict=1)}
    assert marks.keys() == bars.keys() == {"RB 1", "RB 2"}
    for name, mark in marks.items():
        assert bars[name].contains(mark)
        assert all(bar.left <= mark.left < mark.right <= bar.right for bar in bars.values())
    assert "RB 2 C1" in all_text([sheet])


def test_a_conflict_across_midnight_is_marked_on_both_sides_of_it(plan_of):
    plan = plan_of("RB 1,West,23:50,2,00:20,East,,,\nRB 2,East,00:01,2,00:30,West,,,\n")
    sheet = drawn(occupation_sheet, plan)
    # RB 2's entry is set before midnight, while RB 1 stands there.
    for page in (sheet.pages[0], sheet.pages[-1]):
        one, other = (mark.bounds for mark in page.tagged(role="conflict", track="2"))
        assert (one.left, one.right) == pytest.approx((other.left, other.right))


def test_a_track_with_no_train_keeps_its_place(plan_of):
    for rows in ("", "RB 1,West,10:00,2,10:10,East,,,\n"):
        sheet = drawn(occupation_sheet, plan_of(rows))
        assert [name.text for name in sheet.pages[0].tagged(role="track")] == ["1", "2", "9"]


def test_a_stay_reaches_from_arrival_to_departure_on_the_axis(plan_of):
    plan = plan_of("RB 1,West,10:10,2,10:40,East,,,\n")
    (page,) = drawn(
        occupation_sheet, plan, start=10 * HOUR, end=11 * HOUR, period_chosen=True
    ).pages
    (stay,) = page.tagged(role="stay")
    assert (stay.bounds.left, stay.bounds.right) == pytest.approx(
        (x_of(page, "10:10"), x_of(page, "10:40"))
    )


def test_a_passing_train_is_marked_at_its_time_and_has_no_stay(plan_of):
    plan = plan_of("IC 1,West,pass,1,10:10,East,,,\n")
    (page,) = drawn(occupation_sheet, plan).pages
    marks = page.tagged(role="passing")
    assert {round(Bounds.around(m.points).centre[0], 3) for m in marks} == {
        round(x_of(page, "10:10"), 3)
    }
    assert len(page.tagged(role="blocked")) == 1
    assert not page.tagged(role="stay")


def test_two_short_trains_take_a_sector_each_and_a_long_one_both(plan_of):
    plan = plan_of(
        "RB 1,West,10:00,1 A,10:20,West,,100,\n"
        "RB 2,East,10:08,1 B,10:28,East,,100,\n"
        "IC 3,West,10:45,1,10:50,East,,260,\n"
    )
    bars = {fact(b, "name"): b.bounds for b in tagged(drawn(occupation_sheet, plan), role="stay")}
    assert bars["RB 1"].bottom < bars["RB 2"].top
    assert (bars["IC 3"].top, bars["IC 3"].bottom) == (bars["RB 1"].top, bars["RB 2"].bottom)


def test_a_turn_is_one_bar_with_both_names(plan_of):
    sheet = drawn(occupation_sheet, plan_of("RB 1,West,10:00,2,,,,,RB 2\nRB 2,,,2,10:20,West,,,\n"))
    assert len(tagged(sheet, role="blocked")) == 1
    assert "RB 1 → RB 2" in all_text([sheet])


def test_a_stay_over_midnight_shows_the_next_morning_with_that_day(plan_of):
    plan = plan_of("RB 1,West,23:58,2,00:03,East,Fr,,\n")
    assert {"RB 1 (Fr)", "RB 1 (Sa)"} <= set(all_text([drawn(occupation_sheet, plan)]).split("\n"))
    assert len(tagged(drawn(occupation_sheet, plan, day="Sa"), role="stay")) == 1
    assert not tagged(drawn(occupation_sheet, plan, day="Su"), role="stay")


def test_closures_of_a_track_and_of_a_switch_are_drawn(plan_of):
    closures = """\
closures:
  - {track: 2, from: "10:00", to: "10:30", reason: tamping}
  - {switch: 3, from: "10:10", to: "10:20"}
"""
    sheet = drawn(occupation_sheet, plan_of(station=LOOP + closures))
    assert {fact(bar, "track") for bar in tagged(sheet, role="closure")} == {"2", "switch 3"}
    assert "closure of track 2 · tamping" in all_text([sheet])


def test_a_district_shows_its_own_tracks(terminus):
    page = drawn(occupation_sheet, terminus, district="Süd").pages[0]
    assert [name.text for name in page.tagged(role="track")] == ["5", "6", "7", "8", "21"]


@pytest.mark.parametrize("seed", range(4))
def test_every_conflict_on_a_track_is_marked_twice_inside_a_bar(plan_of, seed):
    chance, rows = random.Random(seed), ""
    for n in range(12):
        start = 23 * HOUR + chance.randrange(120) * MINUTE
        arrives, leaves = (
            format_short_clock(start + t * MINUTE) for t in (0, chance.randint(2, 40))
        )
        track, days = chance.choice(["1", "1 A", "1 B", "2"]), chance.choice(["", "Mo", "Tu"])
        turn = f"RB {n},West,{arrives},{track},,,{days},90,RE {n}\n"
        turn += f"RE {n},,,{track},{leaves},West,,90,\n"
        stop = f"RB {n},West,{arrives},{track},{leaves},East,{days},90,\n"
        rows += chance.choice([turn, stop, f"IC {n},East,pass,2,{leaves},West,{days},,\n"])
    plan = plan_of(rows)
    sheet = drawn(occupation_sheet, plan)
    on_tracks = [
        conflict.number
        for conflict in plan.conflicts
        for resource, _, _, a, b in conflict.collisions
        if resource.startswith("track ") and a.claim.mode.use is b.claim.mode.use is Use.RUN
    ]
    assert on_tracks
    assert all(len(tagged(sheet, conflict=number)) >= 2 for number in on_tracks)
    for page in sheet.pages:
        bars = [bar.bounds.grown(1e-6) for bar in page.tagged(role="blocked")]
        assert all(
            any(bar.contains(m.bounds) for bar in bars) for m in page.tagged(role="conflict")
        )
    assert text_faults([sheet]) == []
