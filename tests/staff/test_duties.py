"""A shunting move's time is when its setting begins, and here that is one action of 20 s."""

import pytest

from bahnhofsplan.core.clock import HOUR, MINUTE, SECOND
from bahnhofsplan.plan.duties import find_duties
from bahnhofsplan.sheets.staff.duty_sheets import duty_sheets
from tests.sheets.legibility import all_text
from tests.staff.stations import drawn, tagged

YARD = """\
format: 1
name: Yard
tracks: {1: {length: 200}, 2: {length: 200}, 3: {length: 200}, 4: {length: 200}}
routes:
  - {id: r1, kind: shunting, from: 1, to: 2, switches: [1+], length: 200}
  - {id: r2, kind: shunting, from: 3, to: 4, switches: [2+], length: 200}
processes:
  - {id: a, kind: shunting, route: r1}
  - {id: b, kind: shunting, route: r2}
boxes:
  Yn: {interlocking: relay}
time_elements: {track check: 20}
chains:
  shunting:
    setting: [{by: signaller, do: track check}]
    release: []
"""


@pytest.fixture
def yard(plan_of):
    return lambda rows: plan_of(rows, YARD, "name,process,time,days\n")


@pytest.mark.parametrize(
    ("rows", "overlaps"),
    [
        ("A,a,10:00:00,\nB,b,10:00:15,\n", [5]),
        ("A,a,10:00:00,\nB,b,10:00:20,\n", []),  # touching
        ("A,a,10:00:00,Mo\nB,b,10:00:15,Tu\n", []),
        ("A,a,23:59:50,Mo\nB,b,00:00:02,Tu\n", [8]),
        ("A,a,23:59:50,Mo\nB,b,00:00:02,Mo\n", []),
    ],
)
def test_a_signaller_is_needed_twice_at_once(yard, rows, overlaps):
    (duty,) = find_duties(yard(rows))
    assert [clash.overlap / SECOND for clash in duty.clashes] == overlaps


def test_an_action_is_shared_between_two_quarter_hours(yard):
    plan = yard("A,a,10:14:55,\nB,b,10:05,\n")
    (duty,) = find_duties(plan)
    loads = [duty.load(10 * HOUR + n * MINUTE, plan.calendar.every_day) for n in (0, 15, 30)]
    assert loads == [25 * SECOND, 15 * SECOND, 0]


def test_the_load_is_that_of_the_busiest_day_not_of_all_days_together(yard):
    plan = yard("A,a,10:01,Mo-Fr\nB,b,10:05,Sa\nC,b,10:10,Fr\n")
    (duty,) = find_duties(plan)
    days = (plan.calendar.every_day, *map(plan.calendar.select, ("Mo", "Su")))
    assert [duty.load(10 * HOUR, mask) / SECOND for mask in days] == [40, 20, 0]


def test_the_sheet_lists_the_actions_in_order_and_warns(yard):
    (sheet,) = drawn(duty_sheets, yard("B,b,10:00:15,\nA,a,10:00:00,\nC,a,10:30,\n"))
    lines = all_text([sheet]).split("\n")
    assert sheet.title == "Duty sheet Yn"
    assert "Warning, needed twice at once: 1" in lines
    assert lines.index("10:00:00 !") < lines.index("10:00:15 !") < lines.index("10:30:00")
    assert [text.text for text in tagged(sheet, role="clash")][-1] == "5 s"


def test_each_box_of_the_terminus_has_its_sheet(terminus):
    assert [s.title for s in drawn(duty_sheets, terminus)] == ["Duty sheet Ln", "Duty sheet Ls"]
    assert [s.title for s in drawn(duty_sheets, terminus, district="Süd")] == ["Duty sheet Ls"]


@pytest.mark.parametrize(("third_day", "clashing"), [("Mo", {"C"}), ("Tu", set())])
def test_two_signallers_cope_with_two_moves_at_once_but_not_three(plan_of, third_day, clashing):
    station = YARD.replace("interlocking: relay", "interlocking: relay, signallers: 2")
    rows = f"A,a,10:00:00,Mo\nB,b,10:00:05,\nC,a,10:00:10,{third_day}\n"
    (duty,) = find_duties(plan_of(rows, station, "name,process,time,days\n"))
    assert {clash.second.movement.name for clash in duty.clashes} == clashing
