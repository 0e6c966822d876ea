"""All of the staff's sheets, for whole stations."""

import pytest

from bahnhofsplan.api.importing import import_files
from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.core.clock import DAY, HOUR
from bahnhofsplan.sheets.schematic.geometry import lay_out
from bahnhofsplan.sheets.schematic.track_plan import track_plan_sheet
from bahnhofsplan.sheets.staff.conflict_list import conflict_list_sheet
from bahnhofsplan.sheets.staff.duty_sheets import duty_sheets
from bahnhofsplan.sheets.staff.interlocking import interlocking_sheet
from bahnhofsplan.sheets.staff.occupation_sheet import occupation_sheet
from bahnhofsplan.sheets.staff.station_order import station_order_sheet
from tests.sheets.legibility import text_faults
from tests.staff.grown import false_contacts
from tests.staff.stations import LOOP, drawn, unnamed_points

SINGLE = (
    track_plan_sheet,
    occupation_sheet,
    station_order_sheet,
    interlocking_sheet,
    conflict_list_sheet,
)


def all_sheets(plan, **options):
    return [drawn(each, plan, **options) for each in SINGLE] + drawn(duty_sheets, plan, **options)


def test_the_terminus_works_all_week_with_no_conflict_and_no_assumption(terminus):
    assert (terminus.conflicts, terminus.unplaced, terminus.warnings) == ((), (), ())
    assert terminus.placed > 300


@pytest.mark.parametrize(
    "options",
    [
        {"language": "de"},
        {"paper": "A3", "district": "Nord"},
        {"day": "Sa", "start": 22 * HOUR, "end": DAY + 2 * HOUR, "period_chosen": True},
    ],
)
def test_the_terminus_is_legible(terminus, options):
    sheets = all_sheets(terminus, **options)
    assert all(sheet.pages for sheet in sheets)
    assert text_faults(sheets) == []


def test_long_names_and_trains_a_minute_apart_are_legible(plan_of):
    long = "Świnoujście Děčín Rīga " * 5
    station = LOOP.replace("West", f"{long}W").replace("platform 2", f"platform {long}2")
    station = station.replace("switch 1", f"switch {long}1").replace("signal N1", f"signal {long}N")
    rows = "".join(
        f"{long}{n},{long}W,10:{n:02},,10:{n + 1:02},East,Mo+We+Fr,,\n" for n in range(20)
    )
    plan = plan_of(rows, station)
    assert plan.placed == 20
    assert text_faults(all_sheets(plan)) == []


@pytest.mark.parametrize(
    ("name", "files"),
    [
        ("Köln Hbf", ["osm/cologne-railway.osm.pbf", "db-iris/plan/8000207"]),
        ("Darmstadt Hbf", ["osm/da_hbf_2.osm.pbf"]),
    ],
)
def test_a_real_station_is_legible_with_every_name(shared, tmp_path, name, files):
    import_files([shared / "data" / file for file in files], tmp_path, name)
    plan = load_plan(tmp_path)
    sheets = all_sheets(plan)
    assert false_contacts(lay_out(plan.station.layout)) == []
    assert unnamed_points(sheets[0], plan.station.layout) == set()
    assert text_faults(sheets) == []
