import pytest

from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.core.errors import InputError
from tests.shunting.stations import LOOP, only_list, runs

TABLE = """
    format: 1
    name: Table
    tracks:
      1: {length: 400}
      Spur: {length: 100, siding: yes}
      Shed: {length: 150, siding: yes}
      Island: {length: 150, siding: yes}
    routes:
      - {id: r1, kind: shunting, from: 1, to: Spur, switches: [1+, 2-], length: 120}
      - {id: r2, kind: shunting, from: Shed, to: Spur, switches: [3+, 2+], length: 90}
"""


def refusal(folder, job=None, **move):
    with pytest.raises(InputError) as error:
        only_list(folder, job, **move)
    return str(error.value)


def test_a_wagon_reaches_the_shed_by_reversing_behind_a_switch(loop):
    own = only_list(loop(), origin="2", destination="Shed", wagons=2)
    # The rake is 28 m. Out: 50 + 100 m to switch 3, its length, and Nebelung's 25 m.
    # Back: 25 m to the switch, 100 m to the siding, and its length.
    assert runs(own) == [("2", "W3", 203), ("W3", "Shed", 153)]
    assert [line.what.english for line in own.lines if line.leg] == ["hauling", "propelling"]


@pytest.mark.parametrize(("lead", "way"), [(50, 128), (10, 103)])
def test_a_declared_process_and_a_job_stop_at_the_same_place(loop, lead, way):
    # 50 m to switch 4; then on to the track, but at least 25 m; and the rake's 28 m.
    station = LOOP.replace(
        "[buffer, 120 m siding Ramp, 50 m, switch 4]",
        f"[switch 4, {lead} m, 120 m siding Ramp, buffer]",
    )
    declared = (
        "    processes: [{id: P, kind: shunting, from: Shed, to: Ramp, wagons: 2, train: Köf}]"
    )
    folder = loop(station=station + declared)
    own = only_list(folder, origin="Shed", destination="Ramp", wagons=2)
    assert runs(own) == [("Shed", "Ramp", way)]
    assert own.legs[0].process.duration == load_plan(folder).book.declared["P"].duration


def test_a_leg_takes_nebelungs_time(loop):
    own = only_list(loop(), origin="2", destination="Shed", wagons=2)
    # By hand: 121 t, w = 5.46, pa = 92.9, pb = 75.7; 3.6·203/20 + 15.5·20·(1/92.9 + 1/75.7).
    assert own.legs[0].travel.duration / 1000 == pytest.approx(36.54 + 7.43, abs=0.05)
    assert sum(line.duration for line in own.lines) == own.duration


def test_switches_come_free_one_by_one(loop):
    first = only_list(loop(), origin="2", destination="Shed", wagons=2).legs[0]
    ends = {claim.resource: claim.end for claim in first.process.claims}
    assert ends["track 2"] < ends["switch 2"] < ends["switch 3"] < first.stops


def test_a_rake_that_only_just_fits_reverses_with_less_than_25_m(loop):
    # 15 wagons make 145 m, and the home signal stands 150 m behind switch 3.
    assert runs(only_list(loop(), origin="2", destination="Shed", wagons=15))[0][2] == 300


def test_a_rake_never_reverses_beyond_the_home_signal(loop):
    message = refusal(loop(), origin="2", destination="Shed", wagons=16)
    assert "the rake (154 m) is too long to reverse at 'W3'; take at most 15 wagons" in message


def test_a_long_rake_reverses_at_the_end_where_it_fits(loop):
    # Behind switch 1 there are 60 m, behind switch 2 there are 250 m.
    assert only_list(loop(), origin="1", destination="2", wagons=1).ways == 2
    own = only_list(loop(), origin="1", destination="2", wagons=8)
    assert (own.ways, runs(own)[0][1]) == (1, "W2")


def test_a_rake_longer_than_its_destination_is_refused(loop):
    message = refusal(loop(), origin="2", destination="Ramp", wagons=14)
    assert "the rake (136 m) is too long for track 'Ramp' (120 m); take 2 wagons fewer" in message


def test_an_engine_too_weak_for_the_gradient_is_named(loop):
    steep = LOOP.replace("signal N2 >, 50 m", "signal N2 >, gradient 45, 50 m")
    message = refusal(loop(station=steep), origin="2", destination="Shed", wagons=12)
    assert "engine 'Köf' is too weak to start 12 wagons" in message


def test_tracks_that_are_not_connected_have_no_way(loop):
    apart = LOOP.replace("    trains:", "      - [buffer, 90 m siding Far, buffer]\n    trains:")
    assert "does not connect" in refusal(loop(station=apart), origin="2", destination="Far")


def test_a_way_only_over_the_open_line_is_refused(loop):
    tight = LOOP.replace("switch 3, 150 m, signal F <", "switch 3, signal F <")
    assert "open line" in refusal(loop(station=tight), origin="2", destination="Shed")


def test_a_siding_that_branches_off_within_a_track_is_reached(station_folder):
    station = """
        format: 1
        name: Halt
        layout:
          - [line A, 100 m, 200 m platform 1, switch 1, 200 m platform 1, 100 m, line B]
          - [switch 1, 50 m, 80 m siding Dock, buffer]
    """
    # The engine of 14 m stands at the switch, and runs 50 m and its length.
    own = only_list(station_folder(station), origin="1", destination="Dock")
    assert runs(own) == [("1", "Dock", 64)]


def test_without_a_layout_the_tables_routes_are_used_both_ways(station_folder):
    own = only_list(station_folder(TABLE), origin="1", destination="Shed", wagons=2)
    # 32 m long: 120 + 32 + 25 m in; then 25 m out of the spur, 90 m, and 32 + 25 m.
    assert runs(own) == [("1", "Spur", 177), ("Spur", "Shed", 172)]
    assert [(leg.process.path, leg.process.against_heading) for leg in own.legs] == [
        ("r1", False),
        ("r2", True),
    ]
    assert [leg.planned.handling.propelled for leg in own.legs] == [False, True]


def test_a_table_says_why_there_is_no_way(station_folder):
    folder = station_folder(TABLE)
    assert "reverse at 'Spur'" in refusal(folder, origin="1", destination="Shed", wagons=12)
    assert "no shunting routes" in refusal(folder, origin="1", destination="Island")


def test_a_leg_keeps_the_exclusions_of_the_tables_row(loop):
    rows = """
    routes:
      - {id: in, from: West, to: track 1, excludes: [r]}
      - {id: r, kind: shunting, from: Shed, to: Ramp}
    """
    ramp = (
        "[buffer, 120 m siding Ramp, 50 m, switch 4]",
        "[switch 4, 50 m, 120 m siding Ramp, buffer]",
    )
    direct = LOOP.replace(*ramp)
    plan = load_plan(loop(station=direct + rows))
    (leg,) = only_list(plan.station.file, origin="Ramp", destination="Shed").legs
    exclusion = {lock.resource for lock in plan.station.routes["in"].locks}
    assert exclusion & {claim.resource for claim in leg.process.claims}
    assert (leg.process.path, leg.process.against_heading) == ("r", True)
