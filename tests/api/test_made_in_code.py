"""Stations and timetables that are built in code behave as those on disk."""

from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from enum import Enum
from math import inf, nan
from types import MappingProxyType

import pytest
import yaml

import bahnhofsplan as bp
from bahnhofsplan.core.bundled import EXAMPLES
from bahnhofsplan.core.errors import NOWHERE
from bahnhofsplan.formats.timetable.timetable_columns import HEADINGS
from tests.api.examples import (
    CLASH,
    FOLDERS,
    SMALL,
    made_plan,
    made_station,
    mapping_in,
    name_of,
    rows_in,
)

pytestmark = pytest.mark.usefixtures("decoys")

TALHEIM = EXAMPLES / "talheim"
ROSENAU = EXAMPLES / "rosenau"
FEW_DAYS = bp.DelayOptions(runs=10)
HOUR = 3_600_000


def without_lines(report):
    """A row's number is not its line in the file, where headings and comments count too."""
    if isinstance(report, dict):
        return {key: without_lines(value) for key, value in report.items() if key != "line"}
    return list(map(without_lines, report)) if isinstance(report, list) else report


def entries(plan):
    return [replace(entry, place=NOWHERE) for entry in plan.timetable.entries]


def claims(plan):
    return [(movement.name, list(movement.claims())) for movement in plan.movements()]


def faults(make, *arguments, **named):
    with pytest.raises(bp.InputError) as raised:
        make(*arguments, **named)
    return [str(problem) for problem in raised.value.problems]


@pytest.mark.parametrize("loader", [yaml.SafeLoader, yaml.BaseLoader])
@pytest.mark.parametrize("folder", FOLDERS, ids=name_of)
def test_every_example_gives_what_it_gives_on_disk(folder, loader):
    made, loaded = made_plan(folder, loader), bp.load_plan(folder)
    assert entries(made) == entries(loaded)
    assert claims(made) == claims(loaded)
    assert without_lines(bp.check_report(made)) == without_lines(bp.check_report(loaded))
    assert without_lines(bp.routes_report(made)) == without_lines(bp.routes_report(loaded))


def test_jobs_windows_and_humps_are_those_on_disk():
    def results(plan):
        query = bp.WindowQuery(process="Bedienung", start=time(9), end=time(12))
        return (
            bp.shunting_report(plan, bp.shunting_lists(plan)),
            bp.window_report(bp.find_windows(plan, query)),
            bp.hump_report(plan),
        )

    assert results(made_plan(TALHEIM)) == results(bp.load_plan(TALHEIM))


def test_the_printed_set_has_the_same_bytes(tmp_path):
    def printed(plan, name):
        files = bp.write_plan(plan, tmp_path / name).files
        return {file.name: file.read_bytes() for file in files}

    behr = EXAMPLES / "behr"
    assert printed(made_plan(behr), "made") == printed(bp.load_plan(behr), "loaded")


def test_the_studies_are_those_on_disk(tmp_path):
    def studies(plan):
        return [
            bp.study_headways(plan),
            bp.study_capacity(plan, "16:00", "17:00", mix=["8a"], buffer=30),
            bp.study_delays(plan, options=FEW_DAYS),
        ]

    made, loaded = studies(made_plan(EXAMPLES / "behr")), studies(bp.load_plan(EXAMPLES / "behr"))
    assert [study.data for study in made] == [study.data for study in loaded]
    assert all(study.write(tmp_path / study.name) for study in made)


def test_the_delay_study_runs_in_several_processes():
    plan = bp.make_plan(SMALL, CLASH)
    alone, shared = (bp.DelayOptions(runs=2000, workers=workers) for workers in (1, 2))
    assert bp.study_delays(plan, options=shared).data == bp.study_delays(plan, options=alone).data


def test_a_solution_is_written_where_it_is_told_to(tmp_path):
    solution = bp.solve(bp.make_plan(SMALL, CLASH), seconds=timedelta(seconds=30))
    assert solution.total_shift == 40_000
    assert "is no file" in faults(bp.write_solution, solution)[0]
    assert "is no file" in faults(bp.write_solution, bp.solve(solution.after))[0]
    file = bp.write_solution(solution, tmp_path / "solved.csv")
    assert bp.load_plan(solution.before.station, file).conflicts == ()
    assert bp.write_solution_sheet(solution, tmp_path / "changes.pdf")


def test_a_proposed_row_joins_the_rows_but_no_file(tmp_path):
    plan = bp.make_plan(SMALL, CLASH[:1])
    row = bp.proposed_row(bp.find_windows(plan, bp.WindowQuery(process="out", start="06:00")))
    assert bp.draw_candidate(plan, row, tmp_path / "proposal.pdf")
    assert "is no file" in faults(bp.add_to_timetable, plan, row)[0]
    longer = bp.make_plan(plan, [*plan.timetable.entries, row])
    assert (longer.placed, longer.conflicts) == (2, ())


def test_rows_from_code_are_not_added_to_the_folders_timetable(tmp_path):
    bp.copy_example("behr", tmp_path)
    for rows in ([], rows_in(tmp_path)[:1]):
        plan = bp.make_plan(tmp_path, rows)
        row = bp.proposed_row(bp.find_windows(plan, bp.WindowQuery(process="8a")))
        assert "is no file" in faults(bp.add_to_timetable, plan, row)[0]


def test_every_heading_in_every_language_is_known():
    row = {"name": "RE 1", "from": "A", "arrival": "06:00", "departure": "06:02", "track": "2"}
    (expected,) = entries(bp.make_plan(SMALL, [row]))
    for key in ("from", "arrival", "departure", "track"):
        others = {other: value for other, value in row.items() if other != key}
        for heading in HEADINGS.names[key]:
            plan = bp.make_plan(SMALL, [others | {heading.upper(): row[key]}])
            assert entries(plan) == [expected]


@pytest.mark.parametrize(
    ("natural", "text"),
    [
        ({"arrival": time(6, 0, 30)}, {"arrival": "06:00:30"}),
        ({"arrival": timedelta(hours=24, minutes=5)}, {"arrival": "24:05"}),
        ({"arrival": datetime(2026, 12, 24)}, {"arrival": "00:00", "date": "24.12.2026"}),
        ({"date": date(2026, 12, 24)}, {"date": "24.12.2026"}),
        ({"date": (date(2026, 1, 6), datetime(2026, 5, 1))}, {"date": "6.1.2026, 1.5.2026"}),
        ({"days": {"Mo", "Fr"}}, {"days": "Mo, Fr"}),
        ({"track": 2.0, "number": 4711}, {"track": "2", "number": "4711"}),
        ({"length": 120.125}, {"length": "120,1250"}),
        ({"length": Decimal("99.5")}, {"length": "99.5 m"}),
        ({"passes": True, "on_demand": False}, {"passes": "ja", "on_demand": "nein"}),
        ({"track": Enum("Track", {"MAIN": "2"}, type=str).MAIN}, {"track": "2"}),
        ({"passes": 1}, {"passes": "yes"}),
        ({"track": None, "#mine": object()}, {}),
        ({"max_later": 90}, {"max_later": "90 s"}),
        ({"max_later (min)": 2}, {"max_later": "120 s"}),
        ({"min_stop": timedelta(minutes=1.5)}, {"min_stop": "90 s"}),
        ({"waits": [0, timedelta(minutes=2)]}, {"waits": "0; 2 min"}),
        ({"every": 30, "count": 2}, {"every": "30 min", "count": "2"}),
        ({"every": timedelta(hours=1), "until": time(8)}, {"every": "60", "until": "08:00"}),
    ],
)
def test_a_rows_natural_values_mean_what_the_text_means(natural, text):
    row = {"name": "RE 1", "from": "A", "to": "B", "arrival": "06:00"}
    made = bp.make_plan(SMALL, [row | natural])
    assert entries(made) == entries(bp.make_plan(SMALL, [row | text]))


def test_a_stations_natural_values():
    station = bp.make_station(
        MappingProxyType(
            {
                "name": "Klein",
                "valid_from": date(2026, 1, 1),
                "credit": None,
                "turn_time": timedelta(minutes=4),
                "removal_time": 90,
                "tracks": {1: {"length": 412.125, "siding": True}},
                "closures": ({"track": 1, "from": time(22), "to": timedelta(hours=23)},),
                "time_elements": {"arrival margin": timedelta(seconds=12)},
                "processes": [
                    {"id": 7, "kind": "arrival", "blocks": {"track 1": (-timedelta(minutes=1), 5)}}
                ],
            }
        )
    )
    assert (station.valid_from, station.credit) == (date(2026, 1, 1), "")
    assert (station.turn_time, station.removal_time) == (240_000, 90_000)
    assert (station.tracks["1"].length, station.tracks["1"].siding) == (412.125, True)
    assert (station.closures[0].start, station.closures[0].end) == (22 * HOUR, 23 * HOUR)
    (claim,) = station.processes["7"].blocks
    assert (claim.start, claim.end) == (-60_000, 5000)


def test_the_mapping_is_left_as_it_was_and_is_not_looked_at_again():
    mapping, shunting = mapping_in(TALHEIM / "station.yaml"), mapping_in(TALHEIM / "shunting.yaml")
    station = bp.make_station(mapping, shunting=shunting)
    assert mapping == mapping_in(TALHEIM / "station.yaml")
    shunting["jobs"].clear()
    assert len(bp.shunting_lists(bp.make_plan(station))) == 3


@pytest.mark.parametrize(
    ("change", "start"),
    [
        ({"sped": 60}, "station, sped: unknown key 'sped'; did you mean 'speed'?"),
        ({"speed": True}, "station, speed: speed: 'yes' is not a number"),
        ({"speed": nan}, "station, speed: NaN"),
        ({"speed": inf}, "station, speed: the number is too large"),
        ({"speed": timedelta(seconds=60)}, "station, speed: speed: '60 s' is not a number"),
        ({"tracks": {"1": {"length": -5}}}, "station, tracks.1.length: "),
        ({"tracks": {1: {}, "1": {}}}, "station, tracks.1: '1' is given twice"),
        ({"processes": [{"id": "a", "kind": object()}]}, "station, processes[0].kind: a value of"),
        ({"layout": [["buffer", "siding"]]}, "station, layout[0][1]: "),
        ({"layout": [[]]}, "station, layout[0]: "),
        # What a YAML library makes of an unquoted 15:30.
        ({"closures": [{"switch": 1, "from": 930}]}, "station, closures[0].from: the number 930"),
        ({"format": 2}, "station, format: the file has format 2"),
        ({"routes": "routes.csv"}, "station, routes: this names a file"),
        ({"trains": {"e": {"file": ["engine.yaml"]}}}, "station, trains.e.file: this names a file"),
        ({"base": "."}, "variant, base: there is no folder"),
        ({"base": 7}, "variant, base: 'base' names no station"),
    ],
)
def test_a_stations_fault_names_its_keys(change, start):
    assert faults(bp.make_station, SMALL | change)[0].startswith(start)


def test_what_is_given_twice_is_found_by_its_keys():
    (fault,) = faults(bp.make_station, SMALL | {"processes": SMALL["processes"][:1] * 2})
    assert fault.startswith("station, processes[1]") and "processes[0]" in fault


def test_a_mapping_that_contains_itself():
    layout = []
    layout += [layout, layout]
    assert "contain themselves" in faults(bp.make_station, SMALL | {"layout": layout})[0]
    variant = {}
    variant["base"] = variant
    assert "based on itself" in faults(bp.make_station, variant)[0]


def test_a_jobs_fault_names_its_keys():
    shunting = mapping_in(TALHEIM / "shunting.yaml")
    shunting["jobs"][1]["wagons"] = "many"
    station = bp.make_station(mapping_in(TALHEIM / "station.yaml"), shunting=shunting)
    assert faults(bp.make_plan, station)[0].startswith("shunting, jobs[1].wagons: ")


@pytest.mark.parametrize(
    ("row", "start"),
    [
        ("Out,out,06:01", "row 2: this is not a row"),
        (CLASH[1] | {"time": "6:61"}, "row 2, time: time: there is no time '6:61'"),
        (CLASH[1] | {"time": 930}, "row 2, time: the number 930 is not a time of day"),
        (CLASH[1] | {"time": time(6, tzinfo=UTC)}, "row 2, time: '06:00:00+00:00' has a time zone"),
        (CLASH[1] | {"time": timedelta(hours=-1)}, "row 2, time: -3600 s is negative"),
        (CLASH[1] | {"time": None}, "row 2: the row has no time"),
        (CLASH[1] | {"proces": "in"}, "row 2, proces: unknown key 'proces'; did you mean"),
        (CLASH[1] | {"process": "outt"}, "row 2: there is no process"),
        (CLASH[1] | {"track": nan}, "row 2, track: NaN"),
        (CLASH[1] | {"track": [1, 2]}, "row 2, track: track: expected one value"),
        (CLASH[1] | {"track": {"a": 1}}, "row 2, track: a value of type dict"),
        (CLASH[1] | {None: ["surplus"]}, "row 2, None: this key is no heading"),
    ],
)
def test_a_rows_fault_names_its_number(row, start):
    assert faults(bp.make_plan, SMALL, [CLASH[0], row])[0].startswith(start)


def test_all_faulty_rows_are_reported_together():
    rows = [CLASH[0] | {"time": "x"}, CLASH[1] | {"process": "x"}, 7]
    places = [fault.split(":")[0] for fault in faults(bp.make_plan, SMALL, rows)]
    assert places == ["row 1, time", "row 2", "row 3"]


def test_files_are_sought_in_the_folder_that_is_named(tmp_path):
    (tmp_path / "routes.csv").write_text("id,from,to,switches,length\na,line W,1,1+,400\n")
    (tmp_path / "templates").mkdir()
    (tmp_path / "templates" / "trains.yaml").write_text("trains: {mine: {like: regional}}")
    mapping = {"name": "Klein", "tracks": {1: {}}, "lines": {"W": {}}, "routes": "routes.csv"}
    station = bp.make_station(mapping, folder=tmp_path)
    assert list(station.routes) == ["a"]
    assert "mine" in station.trains.kinds
    solution = bp.solve(bp.make_plan(station))
    assert "is an input" in faults(bp.write_solution, solution, tmp_path / "routes.csv")[0]


@pytest.mark.parametrize("form", ["mapping", "station", "plan", "path", "name"])
def test_a_variants_base_in_every_form(form):
    today = ROSENAU / "today"
    bases = {
        "mapping": mapping_in(today / "station.yaml"),
        "station": bp.load_station(today),
        "plan": made_plan(today),
        "path": today,
        "name": "today",
    }
    mapping = mapping_in(ROSENAU / "crossover" / "station.yaml") | {"base": bases[form]}
    station = bp.make_station(mapping, folder=ROSENAU if form == "name" else None)
    expected = bp.routes_report(ROSENAU / "crossover")
    assert without_lines(bp.routes_report(station)) == without_lines(expected)


def test_a_comparison_of_folders_stations_and_plans():
    def compared(stations, timetable=None):
        period = {"start": time(7), "end": time(8)}
        return bp.compare_variants(stations, timetable, options=FEW_DAYS, **period).data

    folders = [ROSENAU / "today", ROSENAU / "crossover"]
    expected = compared(folders)
    assert compared(list(map(bp.load_station, folders))) == expected
    assert compared(list(map(bp.load_plan, folders))) == expected
    made = list(map(made_station, folders))
    assert compared(made, rows_in(folders[0])) == expected
    assert compared([made_plan(folders[0]), made[1]]) == expected
    assert "has no timetable" in faults(compared, made)[0]


def test_objects_in_place_of_a_folder_and_a_timetable():
    plan = bp.load_plan(TALHEIM)
    assert bp.load_plan(plan) is plan
    assert bp.load_station(plan) is bp.load_station(plan.station) is plan.station
    for station in (TALHEIM, plan.station, plan):
        for timetable in (None, TALHEIM / "timetable.csv", plan.timetable, iter(rows_in(TALHEIM))):
            assert claims(bp.load_plan(station, timetable)) == claims(plan)
    assert bp.make_plan(plan.station).timetable.entries == ()
    assert "no timetable" in faults(bp.load_plan, bp.make_station(SMALL), need_timetable=True)[0]


def test_a_run_from_objects_and_mappings(tmp_path):
    train, path = EXAMPLES / "runs" / "railbus.yaml", EXAMPLES / "runs" / "altdorf-neustadt.yaml"
    on_disk = bp.compute_run(train, path)
    journey = on_disk.journey
    for given in ((mapping_in(train), mapping_in(path)), (journey.train, journey.path)):
        result = bp.compute_run(*given)
        assert bp.run_report(result) == bp.run_report(on_disk)
        assert bp.draw_run(result, tmp_path / "run.pdf")
    assert "names a file" in faults(bp.compute_run, {"file": "engine.yaml"}, path)[0]
    overtaking = bp.study_overtaking(journey.train, "regional", journey.path, posts=[4000])
    assert overtaking.data == bp.study_overtaking(train, "regional", path, posts=["4 km"]).data


def test_a_run_with_a_stations_train():
    behr, path = EXAMPLES / "behr", EXAMPLES / "runs" / "altdorf-neustadt.yaml"
    expected = bp.run_report(bp.compute_run(behr, path))
    for station in (bp.load_station(behr), bp.load_plan(behr), made_station(behr)):
        assert bp.run_report(bp.compute_run(station, path)) == expected


def test_a_time_study_of_values_and_rows(tmp_path):
    result = bp.study_times([10, "12 s", timedelta(seconds=14.5), 11.5], element="couple")
    # (10 + 12 + 14.5 + 11.5) / 4 = 12
    assert result.time_elements["couple"]["seconds"] == 12
    assert bp.draw_time_study(result, tmp_path)
    rows = [{"Tätigkeit": "a", "Minuten": 0.5, "Anzahl": 3}, {"Tätigkeit": "a", "Minuten": 1}]
    # (3 x 30 + 60) / 4 = 37.5 s
    assert bp.study_times(rows).studies[0].mean == 37.5
    assert faults(bp.study_times, [10, "soon"])[0].startswith("row 2: 'soon'")
