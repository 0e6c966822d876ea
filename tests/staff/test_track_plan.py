from dataclasses import replace

import pytest

from bahnhofsplan.sheets.drawing.shapes import Bounds
from bahnhofsplan.sheets.drawing.sheet import NO_HEADING
from bahnhofsplan.sheets.printing.theme_reader import load_theme
from bahnhofsplan.sheets.schematic.geometry import lay_out
from bahnhofsplan.sheets.schematic.overlays import Highlight
from bahnhofsplan.sheets.schematic.track_plan import (
    schematic_page,
    schematic_sheet,
    track_plan_sheet,
)
from tests.sheets.legibility import all_text, text_faults
from tests.staff.grown import false_contacts, grown_layout
from tests.staff.stations import LOOP, drawn, tagged, unnamed_points

HEAD = "format: 1\nname: Test\nlayout:\n"


def level_of(schematic, track):
    index = next(i for i, edge in enumerate(schematic.layout.edges) if edge.track == track)
    return schematic.edges[index][-1][1]


def test_the_ways_lie_from_top_to_bottom_and_the_main_line_runs_straight(plan_of):
    schematic = lay_out(plan_of().station.layout)
    assert level_of(schematic, "1") < level_of(schematic, "2") == level_of(schematic, "9")
    main = [xy for index in schematic.layout.ways[0] for xy in schematic.edges[index]]
    assert len({y for _, y in main}) == 1


def test_coordinates_overrule_the_order_of_the_ways(plan_of):
    coordinates = """\
coordinates: {switch 1: [0, 0], signal P1: [6, 0], signal P2: [6, -1], switch 3: [38, -1],
  switch 2: [42, 0]}
"""
    schematic = lay_out(plan_of(station=LOOP + coordinates).station.layout)
    assert level_of(schematic, "2") < level_of(schematic, "1")


@pytest.mark.parametrize(
    "ways",
    [
        pytest.param(
            "- [line A, 400 m, switch 1, 50 m, 300 m platform 1, 50 m, joint X]\n"
            "- [switch 1, 400 m, joint X]",
            id="balloon loop",
        ),
        pytest.param(
            "- [line A, 400 m, switch 1, 100 m, switch 2, 50 m, 300 m platform 1, line B]\n"
            "- [switch 2, 400 m, joint X]\n- [joint X, 400 m, switch 1]",
            id="circle",
        ),
        pytest.param(
            "- [line A, 400 m, switch 1, 300 m platform 1, switch 2, 400 m, line B]\n"
            "- [switch 1, 200 m, switch 3, 100 m siding 3, buffer]\n"
            "- [joint X, 50 m, switch 3]\n- [joint X, 200 m, switch 2]",
            id="triangle",
        ),
        pytest.param("- [joint X, 300 m platform 1, 900 m, joint X]", id="ring"),
        pytest.param("- [line A, 400 m, 200 m platform 1, buffer]", id="no switch"),
    ],
)
def test_loops_and_plain_track_are_drawn_unbroken(plan_of, ways):
    plan = plan_of(station=HEAD + ways)
    schematic = lay_out(plan.station.layout)
    assert false_contacts(schematic) == []
    for edge, line in zip(schematic.layout.edges, schematic.edges, strict=True):
        assert (line[0], line[-1]) == (schematic.points[edge.left], schematic.points[edge.right])
    assert text_faults([drawn(track_plan_sheet, plan)]) == []


def test_a_connection_over_a_third_line_is_a_bridge(plan_of):
    # Each two of the three lines are connected, so one connection must pass the line between.
    ways = """\
- [line A, 400 m, switch 3, 100 m, switch 1, 400 m, line B]
- [line C, 450 m, switch 4, 250 m, switch 5, 200 m, line D]
- [line E, 650 m, switch 2, 100 m, switch 6, 150 m, line F]
- [switch 3, 50 m, switch 4]
- [switch 5, 50 m, switch 6]
- [switch 1, 150 m, switch 2]
"""
    schematic = lay_out(plan_of(station=HEAD + ways).station.layout)
    assert len(schematic.bridges) == 1
    assert false_contacts(schematic) == []


def test_a_signal_stands_on_the_right_and_points_the_way_it_governs(plan_of):
    page, schematic = schematic_page(plan_of().station, load_theme())
    for key, side in (("signal N1", 1), ("signal P1", -1)):
        (head,) = page.tagged(point=key, role="head")
        (x, y), (foot_x, foot_y) = Bounds.around(head.points).centre, schematic.points[key]
        assert side * (x - foot_x) > 0
        assert side * (y - foot_y) > 0


@pytest.mark.parametrize(
    ("first", "second", "curves"),
    [
        ("crossing 1", "crossing 1", 0),
        ("single slip 1 from", "single slip 1 to", 1),
        ("double slip 1", "double slip 1", 2),
    ],
)
def test_a_slip_has_a_stroke_for_each_curve(plan_of, first, second, curves):
    ways = f"- [line A, 400 m, {first}, 400 m, line B]\n- [line C, 400 m, {second}, 400 m, line D]"
    sheet = drawn(track_plan_sheet, plan_of(station=HEAD + ways))
    assert len(tagged(sheet, role="curve")) == curves


def test_districts_and_the_closure_of_the_chosen_day_are_named(terminus):
    text = all_text([drawn(track_plan_sheet, terminus, day="Sa")])
    assert "District Nord · box Ln" in text
    assert "closed Sa 22:30–05:00 · Schienenwechsel" in text
    assert "Schienenwechsel" not in all_text([drawn(track_plan_sheet, terminus, day="We")])


def test_a_marked_path_runs_from_its_signal_and_carries_its_label(terminus):
    steps = terminus.station.routes["P1-Hochfeld"].span.steps
    marks = [Highlight(steps=steps, label="leg 1"), Highlight(points=("switch 24",), label="43 %")]
    page, schematic = schematic_page(terminus.station, load_theme(), marks)
    path = schematic.path(steps)
    assert (path[0], path[-1]) == (
        schematic.points["signal P1"],
        schematic.points["line Hochfeld out"],
    )
    assert [text.text for text in page.texts() if ("role", "mark") in text.tag] == ["leg 1", "43 %"]
    disc = Bounds.around(page.tagged(mark=1)[0].points)
    assert disc.centre == pytest.approx(schematic.points["switch 24"])


def test_two_hundred_switches_go_over_several_pages_with_every_name(terminus):
    layout = grown_layout(1, 190, tracks=14)
    station = replace(terminus.station, layout=layout, districts=())
    sheet = schematic_sheet(station, load_theme(), NO_HEADING)
    assert len(sheet.pages) > 1
    assert unnamed_points(sheet, layout) == set()
    assert text_faults([sheet]) == []


def test_a_station_with_no_layout_has_no_track_plan(plan_of):
    station = "format: 1\nname: Bare\nprocesses: [{id: a, kind: shunting, blocks: {x: [0, 9]}}]"
    assert drawn(track_plan_sheet, plan_of(station=station)).pages == []
