import pytest

from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.core.clock import format_duration
from tests.core.stations import LOOP, warnings_of


def line_of(text, part):
    return next(n for n, line in enumerate(text.lstrip().splitlines(), 1) if part in line)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("signal N3 >", "signal N3", "write 'signal N3 >' for trains running to the right"),
        ("signal N3 >", "singal N3 >", "did you mean 'signal N3 >'?"),
        ("signal N3 >", "signal N1 >", "signal N1 is in line 10 already"),
        ("400 m platform 3", "platform 3", "put its length first"),
        ("400 m platform 3", "400 m platform 2", "track '2' already lies on the way in line 8"),
        ("[switch 1, 100 m", "[switch 1, 100,5 m", "a comma parts two items"),
        ("[switch 1, 100 m", "[switch 1, -100 m", "cannot be that long"),
        ("[switch 1, 100 m", "[speed 0, switch 1, 100 m", "speed 0 is out of range"),
        ("[switch 1, 100 m", "[switch 11, 100 m", "let one way run through it"),
        ("[switch 1, 100 m", "[crossing 7, switch 1, 100 m", "needs exactly two ways"),
        ("100 m, line E in]", "100 m]", "this way stops in the middle of the track"),
        ("Westheim: W", "Westheim: West", "there is no line 'West'"),
        ("  E: {blocks", "  Ost: {blocks", "the layout has no line 'Ost'"),
        (
            "neighbours:",
            "time_elements: {track chek: 8}\nneighbours:",
            "did you mean 'track check'?",
        ),
        ("neighbours:", "closures: [{track: 7}]\nneighbours:", "there is no track '7'"),
        ("neighbours:", "districts: {A: {switches: [9]}}\nneighbours:", "there is no switch '9'"),
        (
            "neighbours:",
            "processes: [{id: x, kind: arrival, route: A-N4}]\nneighbours:",
            "did you mean",
        ),
        (
            "neighbours:",
            "processes: [{id: x, blocks: {a: [9, 1]}}]\nneighbours:",
            "ends before it starts",
        ),
        (
            "neighbours:",
            "processes: [{id: x, kind: shunting, from: 1, to: 3}]\nneighbours:",
            "'via'",
        ),
        (
            "neighbours:",
            "routes: [{id: x, from: W, to: 2}]\nneighbours:",
            "no way from line W to track 2",
        ),
    ],
)
def test_a_fault_is_named_with_its_line(cli, station_folder, old, new, message):
    text = LOOP.replace(old, new)
    result = cli("check", station_folder(text))
    assert result.status == 2
    where = f"station.yaml, line {line_of(LOOP, old)}: "
    assert any(where in line and message in line for line in result.err.splitlines()), result.err


def test_the_faults_of_the_station_and_the_timetable_come_in_one_run(cli, station_folder):
    station = LOOP.replace("signal N3 >", "signal N3").replace("signal F <", "sign F <")
    result = cli("check", station_folder(station, "name,process,time\nx,a,25:99\n"))
    assert len(result.err.splitlines()) == 3


def test_an_unknown_process_or_partner_is_an_error(cli, station_folder):
    station = "format: 1\nname: X\nprocesses: [{id: 3a, blocks: {a: [0, 1]}}]\n"
    result = cli("check", station_folder(station, "name,process,time\nP 1,3aa,10:00\n"))
    assert "line 2: there is no process '3aa'; did you mean '3a'?" in result.err
    rows = "name,process,time,becomes\nP 1,3a,10:00,P 22\nP 2,3a,11:00,\n"
    assert "did you mean 'P 2'?" in cli("check", station_folder(station, rows)).err


def test_a_missing_folder_or_timetable_is_refused(cli, station_folder, tmp_path):
    assert "there is no such folder" in cli("check", tmp_path / "none").err
    folder = station_folder(LOOP)
    (folder / "timetable.csv").unlink()
    assert "this station has no timetable" in cli("check", folder).err


def test_resources_that_differ_only_in_spelling_get_a_warning(station_folder):
    station = """
        format: 1
        name: X
        processes:
          - {id: a, blocks: {switch 1: [0, 60]}}
          - {id: b, blocks: {Switch1: [0, 60]}}
    """
    assert "count as two resources" in warnings_of(load_plan(station_folder(station)))


def test_measured_and_computed_processes_meet_on_equal_names(station_folder):
    station = LOOP + "processes:\n  - {id: m, blocks: {switch 2: [0, 60]}}\n"
    rows = "name,process,time,track,departure,to\nmove,m,10:00,,,\ntrain,,,3,10:00,E\n"
    (conflict,) = load_plan(station_folder(station, rows)).conflicts
    assert conflict.resources == ("switch 2",)


def test_a_row_outside_the_validity_gets_a_warning(station_folder):
    station = LOOP + "valid_from: 13.12.2026\n"
    rows = "name,from,arrival,track,departure,to,days\n1,W,10:00,3,10:02,E,24.12.2025\n"
    assert "runs on no day" in warnings_of(load_plan(station_folder(station, rows)))


@pytest.mark.parametrize("blocks", ["1800,5", "25002500"])
def test_a_block_length_with_a_slipped_comma_is_refused(cli, station_folder, blocks):
    result = cli("check", station_folder(LOOP.replace("[2000]", f"[{blocks}]")))
    assert (result.status, "a block of" in result.err) == (2, True)


def test_a_skipped_row_of_a_route_spreadsheet_gets_a_warning(station_folder):
    folder = station_folder(LOOP + "routes: table.csv\n")
    (folder / "table.csv").write_text(
        "id,from,to\na,W,1\nAusfahrten nach Osten,,\nc,1,E\n", encoding="utf-8"
    )
    assert any(own.place.line == 3 for own in load_plan(folder).warnings)


@pytest.mark.parametrize(
    ("seconds", "text"),
    [(0, "0 s"), (118.2, "119 s"), (120, "2 min"), (7199, "119 min 59 s"), (7260, "2 h 1 min")],
)
def test_durations_read_as_people_say_them(seconds, text):
    assert format_duration(round(seconds * 1000)) == text
