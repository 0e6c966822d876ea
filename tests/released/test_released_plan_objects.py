"""The attributes of plans, stations, movements, claims, conflicts and errors, on real objects."""

import json
from pathlib import Path

import pytest

import bahnhofsplan as bp
from tests.released.samples import (
    CLASH,
    CLOSED,
    FAULTY,
    LOOP,
    MEASURED,
    MISTYPED,
    MODES,
    TABLE,
    UNPLACED,
    WORKED,
    milliseconds,
)

RESOURCES = ["crossing 2", "track 4", "track 5 A", "line to K", "line from K", "line L"]


def claims_of(plan, name):
    return next(movement for movement in plan.movements() if movement.name == name).claims()


def test_a_plan():
    plan = bp.load_plan(str(MEASURED), str(CLASH))
    assert isinstance(plan, bp.Plan)
    assert isinstance(plan.station, bp.Station)
    assert (plan.placed, plan.unplaced, plan.warnings) == (2, (), ())
    assert [entry.name for entry in plan.timetable.entries] == ["In", "Out"]
    assert Path(plan.timetable.file) == CLASH
    assert list(plan.conflicts[:3]) == bp.conflicts_on(plan)


def test_an_unplaced_row_and_a_warning_carry_notices():
    (unplaced,) = bp.load_plan(TABLE, UNPLACED).unplaced
    assert unplaced.entry.name == "RB 2"
    (warning,) = bp.load_plan(LOOP, WORKED / "timetables" / "ending.csv").warnings
    for notice in (unplaced.reason, warning):
        assert isinstance(notice, bp.Notice)
        assert isinstance(notice.place, bp.Place)
        assert notice.english != notice.german
    assert (warning.subject, warning.place.line) == ("RB 1", 2)


def test_a_notice():
    notice = bp.Notice("RB 1", "late", "spät")
    assert (notice.subject, notice.english, notice.german) == ("RB 1", "late", "spät")
    assert (notice.text(), notice.text("en"), notice.text("de")) == ("late", "late", "spät")
    assert notice.place == bp.Place()


def test_a_station():
    station = bp.load_station(CLOSED)
    assert (station.name, station.variant, station.differences) == ("Loop", "Closed", ())
    assert list(station.tracks) == ["1", "2", "9"]
    assert (station.tracks["9"].name, station.tracks["9"].length) == ("9", 150)
    assert list(station.lines) == ["West", "East"]
    assert (station.lines["West"].name, station.lines["West"].blocks) == ("West", (2000,))
    assert station.routes["A-N1"].id == "A-N1"
    assert [district.name for district in station.districts] == ["Loop"]


def test_a_table_that_lacks_an_exclusion_loads_only_if_not_strict():
    with pytest.raises(bp.InputError):
        bp.load_station(FAULTY)
    differences = bp.load_station(FAULTY, strict=False).differences
    error = next(difference for difference in differences if difference.is_error)
    assert all(isinstance(text, str) for text in (error.route, error.cause, error.remedy))
    assert Path(error.place.file) == FAULTY / "station.yaml"


def test_movements_and_claims_are_in_whole_milliseconds_from_midnight():
    plan = bp.load_plan(MEASURED, CLASH)
    movement = next(movement for movement in plan.movements() if movement.name == "In")
    # 06:00 is 21,600 s; 1a holds the line from -300 to -40 s and the switch from -180 to 20 s.
    assert movement.time == 21_600_000
    assert sorted((claim.resource, claim.start, claim.end) for claim in movement.claims()) == [
        ("line from West", 21_300_000, 21_560_000),
        ("switch 1", 21_420_000, 21_620_000),
    ]
    assert (movement.process.id, movement.process.kind) == ("1a", "arrival")
    assert bp.explain_process(movement.process)["id"] == "1a"


def test_computed_times_are_whole_milliseconds_too():
    for movement in bp.load_plan(LOOP).movements():
        assert isinstance(movement.time, int)
        for claim in movement.claims():
            assert isinstance(claim.start, int)
            assert isinstance(claim.end, int)
            assert abs(claim.start - movement.time) < 3_600_000


def test_a_conflict_is_in_whole_milliseconds():
    (conflict,) = bp.load_plan(MEASURED, CLASH).conflicts
    assert isinstance(conflict, bp.Conflict)
    assert (conflict.number, conflict.a.name, conflict.b.name) == (1, "In", "Out")
    assert (conflict.a.time, conflict.b.process.id) == (milliseconds("06:00:00"), "2a")
    assert conflict.resources == ("switch 1",)
    # In holds switch 1 from 05:57:00 to 06:00:20, Out from 05:59:40 to 06:02:10.
    assert (conflict.start, conflict.end) == (milliseconds("05:59:40"), milliseconds("06:00:20"))
    lengths = (conflict.overlap, conflict.shift_a, conflict.shift_b)
    assert lengths == (40_000, 310_000, 40_000)
    assert all(isinstance(time, int) for time in (conflict.start, conflict.end, *lengths))


def test_a_closure_cannot_be_shifted_and_holds_on_its_days():
    plan = bp.load_plan(CLOSED)
    (conflict,) = bp.conflicts_on(plan, "Sa")
    assert (conflict.a.name, conflict.shift_a) == ("closure of track 1", None)
    assert bp.conflicts_on(plan, "Mo") == bp.check_report(plan, "Mo")["conflicts"] == []


def assert_plain_strings(resources, spellings):
    assert list(resources) == spellings
    assert json.dumps(list(resources)) == json.dumps(spellings)
    assert ", ".join(resources) == ", ".join(spellings)
    for resource, spelling in zip(resources, spellings, strict=True):
        assert hash(resource) == hash(spelling)
        assert str(resource) == f"{resource}" == spelling
        assert resource.startswith(spelling.split()[0] + " ")


def test_resources_are_plain_strings():
    plan = bp.load_plan(MODES)
    claims = sorted(claims_of(plan, "All 1"), key=lambda claim: -claim.end)
    assert_plain_strings([claim.resource for claim in claims], RESOURCES)
    assert_plain_strings(plan.conflicts[2].resources, RESOURCES)


def test_resources_of_a_layout_are_plain_strings_too():
    plan = bp.load_plan(LOOP)
    claimed = {claim.resource for move in plan.movements() for claim in move.claims()}
    spellings = ["line East", "line West", "section N1-2", "switch 1", "track 1"]
    assert_plain_strings(sorted(name for name in claimed if name in spellings), spellings)


@pytest.mark.parametrize(
    ("name", "use", "position"),
    [("Run 1", "run", ()), ("Flank", "hold", ("+",)), ("Overlap", "overlap", ())],
)
def test_a_mode_is_a_use_and_a_position(name, use, position):
    (claim,) = claims_of(bp.load_plan(MODES), name)
    assert (claim.mode.use, claim.mode.position) == (use, position)
    assert (str(claim.mode.use), claim.mode.use.value) == (use, use)
    assert claim.mode in {claim.mode}


def test_an_input_error_has_problems_with_places():
    with pytest.raises(bp.InputError) as raised:
        bp.load_plan(MEASURED, MISTYPED)
    assert isinstance(raised.value, Exception)
    (problem,) = raised.value.problems
    assert isinstance(problem, bp.Problem)
    assert isinstance(problem.place, bp.Place)
    assert (Path(problem.place.file), problem.place.line) == (MISTYPED, 3)
    assert problem.place.cell == "column C"
    assert "soon" in problem.cause
    assert problem.remedy
    assert problem.remedy in str(raised.value)


def test_a_place_and_a_problem_are_values_that_print():
    problem = bp.Problem(bp.Place("a.csv", 3, "B3"), "it is late", "mend it")
    assert str(problem) == "a.csv, line 3, B3: it is late; mend it"
    assert problem in {bp.Problem(bp.Place("a.csv", 3, "B3"), "it is late", "mend it")}
    assert bp.InputError(problem, problem).problems == (problem, problem)
