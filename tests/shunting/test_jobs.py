import pytest

from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.core.errors import InputError
from tests.shunting.stations import conflicts, only_list, runs


def job(*steps, origin="2", wagons=3, more=""):
    keys = f"id: J, from: {origin}, wagons: {wagons}, {more}"
    return f"jobs:\n  - {{{keys} steps: [{', '.join(steps)}]}}\n"


def work(own):
    return [
        (line.what.english, line.duration // 1000)
        for line in own.lines
        if not line.leg and "order" not in line.what.english
    ]


def test_coupling_and_the_brake_test_take_their_standing_times(loop):
    steps = ("to Shed", "couple 2", "to 1", "2 x connect air hose", "brake test")
    own = only_list(loop(job(*steps)), "J")
    # Müller: 27 s to couple and reverse, 40 s for a hose, 90 s for the brake test.
    assert work(own) == [
        ("coupling", 14),
        ("reversing while coupling", 13),
        ("2 × connect air hose", 80),
        ("brake test", 90),
    ]
    assert [line.rake.wagons for line in own.lines if line.leg] == [3, 3, 5, 5]


def test_the_rake_draws_up_to_the_wagons_at_the_buffer(loop):
    own = only_list(loop(job("{to: Shed, couple: 2}")), "J")
    # 25 m to switch 3, 100 m to the siding, and its 200 m less the 18 m of two wagons.
    assert runs(own)[1] == ("W3", "Shed", 307)
    assert own.legs[1].planned.slow


def test_a_long_rake_stays_on_the_switches_to_leave_a_wagon_in_a_short_track(loop):
    own = only_list(loop(job("{to: Ramp, uncouple: 1}", "to 1", wagons=15)), "J")
    # 145 m at the buffer of a track of 120 m: 25 m stick out, and foul switch 4, 50 m before it,
    # whose fouling point lies 40 m away. The engine then draws 25 + 50 m to switch 3,
    assert set(own.legs[1].process.standing) >= {"track Ramp", "switch 4"}
    # and the 150 m from there to the home signal.
    assert runs(own)[2] == ("Ramp", "W3", 25 + 50 + 150)


def test_a_light_engine_couples_to_wagons_that_fill_their_track(loop):
    own = only_list(loop(job("{to: Ramp, couple: 13}", "to 1", wagons=0)), "J")
    assert own.lines[-1].rake.wagons == 13


def test_a_station_sets_its_own_standing_times(loop):
    times = "standing_times: {brake test: 4 min, papers: {seconds: 45, german: Papiere}}\n"
    own = only_list(loop(job("to Shed", "brake test", "papers", "stand 2 min") + times), "J")
    assert work(own) == [("brake test", 240), ("papers", 45), ("standing", 120)]


def test_the_cost_follows_the_users_rates(loop):
    rates = "rates: {engine: 120, shunter: {per_hour: 36, count: 2, extra: 10 min}}\n"
    own = only_list(loop(job("to Shed") + rates), "J")
    seconds = own.duration / 1000
    assert own.cost == pytest.approx(seconds / 30 + (seconds + 600) / 50, abs=0.011)
    alone = only_list(loop(job("to Shed", more="crew: engine,") + rates), "J")
    assert alone.cost == pytest.approx(seconds / 30, abs=0.006)


def test_wagons_left_standing_go_on_claiming_their_track(loop):
    leaves = job("{to: 1, uncouple: all}", "to Shed", origin="Shed")
    rows = ("J,,,,,,J,08:00,,,", "RB 1,West,15:00,1,15:01,East,,,,,")
    assert conflicts(loop(leaves, *rows)) == [{"J", "RB 1"}]
    assert conflicts(loop(leaves.replace("all}", "all, stays: 6 h}"), *rows)) == []
    assert conflicts(loop(leaves.replace("all}", "all, stays: 7 h}"), *rows)) == [{"J", "RB 1"}]


def test_wagons_claim_their_track_only_until_the_job_fetches_them(loop):
    steps = ("{to: 1, uncouple: all}", "to Ramp", "stand 20 min", "{to: 1, couple: all}", "to Shed")
    own = job(*steps, origin="Shed")
    for arrival, expected in (("08:15", [{"J", "RB 1"}]), ("08:45", [])):
        rows = ("J,,,,,,J,08:00,,,", f"RB 1,West,{arrival},1,{arrival}:30,West,,,,,")
        assert conflicts(loop(own, *rows)) == expected


def test_another_move_may_work_in_a_siding_where_wagons_stand(loop):
    rows = ("J,,,,,,J,08:00,,,", "Lok,2,,,,Shed,,10:00,,,")
    assert conflicts(loop(job("{to: Shed, uncouple: all}", "to Ramp"), *rows)) == []


def test_a_waiting_rake_claims_the_track_behind_the_switch(loop):
    train = "RB 1,East,08:06,1,08:07,West,,,,,"
    assert conflicts(loop(job("to Shed"), "J,,,,,,J,08:00,,,", train)) == []
    assert conflicts(loop(job("to Shed"), "J,,,,,,J,08:00,,10 min,", train)) == [{"J", "RB 1"}]


def test_a_job_that_may_not_wait_has_rigid_links(loop):
    plan = load_plan(loop(job("to Shed", more="may_wait: no,"), "J,,,,,,J,08:00,,,"))
    assert [link.rigid for link in plan.workings[0].links] == [True]
    with pytest.raises(InputError, match="can wait before only 0"):
        load_plan(loop(job("to Shed", more="may_wait: no,"), "J,,,,,,J,08:00,,1 min,"))


def test_an_engine_cannot_leave_wagons_that_shut_it_in(loop):
    trapped = job("{to: Shed, uncouple: all}", "to 1", more="engine_at: left,")
    with pytest.raises(InputError, match=r"line 4.*shut the engine in.*run round"):
        only_list(loop(trapped), "J")


def test_running_round_brings_the_engine_to_the_right_end(loop):
    steps = ("run round", "{to: Shed, uncouple: all}", "to 1")
    own = only_list(loop(job(*steps, more="engine_at: left,")), "J")
    assert [run[1] for run in runs(own)][:5] == ["W1", "W2", "2", "W3", "Shed"]
    assert "track 1" in {claim.resource for claim in own.legs[1].process.claims}


def test_kicked_wagons_hold_the_switches_after_the_engine_has_stopped(loop):
    own = only_list(loop(job("kick 2 to Shed", "to Ramp")), "J")
    kick, onward = own.legs[1], own.legs[2]
    # They roll 25 + 100 + 200 m to the buffer: 0.5·√(325·3) km/h.
    assert kick.travel.speed == pytest.approx(15.6, abs=0.05)
    held = next(claim for claim in kick.process.claims if claim.resource == "switch 4")
    thrown = next(claim for claim in onward.process.claims if claim.resource == "switch 4")
    assert kick.stops < held.end
    assert kick.offset + held.end <= onward.offset + thrown.start
    assert onward.planned.handling.rake.wagons == 1


def test_forming_a_train_closes_up_each_group(loop):
    steps = ("collect 5 from Shed", "collect 4 from Ramp", "to 1")
    own = only_list(loop(job(*steps, wagons=0)), "J")
    # Müller: 5 m for each wagon at 2.3 km/h.
    assert [seconds for name, seconds in work(own) if "closing" in name] == pytest.approx(
        [5 * 5 / (2.3 / 3.6), 4 * 5 / (2.3 / 3.6)], abs=1
    )
    assert own.lines[-1].rake.wagons == 9


def test_a_move_is_no_conflict_with_the_train_that_it_meets(loop):
    attach = job("{to: 1, attach: all}", "to Ramp", origin="Shed")
    train = "RB 1,East,08:00,1,08:20,West,,,,,"
    assert conflicts(loop(attach, train, "J,,,,,,J,08:02,RB 1,,")) == []
    with pytest.raises(InputError, match="attaches wagons to a train, but none is named"):
        load_plan(loop(attach, train, "J,,,,,,J,08:02,,,"))


def test_a_move_never_runs_through_the_train_that_it_meets(loop):
    own = job("to Shed", "to 2", origin="1", wagons=0, more="standing: {1: 5}, engine_at: left,")
    passed = [c.resource for leg in only_list(loop(own), "J").legs[1:] for c in leg.process.claims]
    assert "track 1" not in passed


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (job("to Shde"), "there is no track 'Shde'; did you mean 'Shed'?"),
        (job("to West"), "'West' is a line"),
        (job("break test"), "did you mean 'brake test'?"),
        (job("{kick: 2}"), "'kick' does not say where to"),
        (job("{to: Shed, couple: 1, uncouple: 1}"), "make two steps of it"),
        (job("{to: Shed, uncouple: 4}"), "the engine has 3 wagons here"),
        (job("{to: Shed, couple: all}"), "list them under 'standing'"),
        (job("{to: Ramp, couple: 20}"), "too short for 20 wagons"),
        (job("{to: Ramp, uncouple: 14}", wagons=15), "to be left (126 m) are too long"),
        (job("{to: Ramp, uncouple: 1}", wagons=15), "ends with a rake (136 m) too long"),
        (job("kick 1 to Shed"), "add a last step"),
        (job("brake test"), "never leaves track '2'"),
        (job("{hump: Berg, cuts: [1 to Shed]}"), "there is no hump 'Berg'"),
        (job("to Shed", more="engine: Kof,"), "did you mean 'Köf'?"),
        (job("to Shed", more="crew: cook,"), "there is no rate 'cook'"),
        (job("to Shed", wagons="-1"), "not a count"),
        (job("{to: Shed, cuople: 1}"), "couple"),
    ],
)
def test_a_faulty_job_gets_its_line_and_its_cause(loop, cli, text, message):
    result = cli("shunt", loop(text))
    assert result.status == 2
    assert "shunting.yaml, line 4" in result.err
    assert message in result.err
