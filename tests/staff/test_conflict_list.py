from bahnhofsplan.core.clock import HOUR
from bahnhofsplan.sheets.staff.conflict_list import conflict_list_sheet
from tests.sheets.legibility import all_text
from tests.staff.stations import LOOP, drawn, tagged

MEETING = "RB 1,West,10:00,2,10:20,East,,,\nRB 2,East,10:10,2,10:30,West,Sa,,\n"


def test_a_conflict_names_both_trains_its_days_and_the_track(plan_of):
    sheet = drawn(conflict_list_sheet, plan_of(MEETING), language="de")
    cells = [text.text for text in tagged(sheet, conflict=1)]
    assert {"Sa", "RB 1", "steht in Gleis 2", "RB 2", "Einfahrt East → 2, 10:10"} <= set(cells)
    assert any("Gleis 2" in cell and "steht" not in cell for cell in cells)


def test_conflicts_outside_the_selection_are_counted(plan_of):
    for chosen in ({"day": "Mo"}, {"start": 12 * HOUR}):
        text = all_text([drawn(conflict_list_sheet, plan_of(MEETING), **chosen)])
        assert "outside the chosen period, day or district: 1" in text


def test_a_closure_lists_the_train_with_the_track_still_open(plan_of):
    station = LOOP + 'closures: [{track: 2, from: "09:00", to: "11:00", reason: tamping}]'
    sheet = drawn(conflict_list_sheet, plan_of("RB 1,West,10:00,2,10:05,East,,,\n", station))
    assert "Closure of track 2 · daily 09:00–11:00 · tamping" in all_text([sheet])
    cells = [text.text for text in tagged(sheet, role="displaced")]
    assert "RB 1" in cells
    assert [{track[0] for track in cell.split(", ")} for cell in cells[-2:]] == [{"1"}, {"1"}]


def test_unplaced_trains_and_warnings_are_printed(plan_of):
    plan = plan_of("RB 1,West,10:00,7,10:05,East,,,\nRB 2,West,11:00,2,,,,,\n")
    text = all_text([drawn(conflict_list_sheet, plan)])
    assert "Not placed, and so not checked: 1" in text
    assert "RB 2 leaves vehicles on track 2" in text
