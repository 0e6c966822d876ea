"""When two claims collide, by the table in docs/method.md, with measured blocking times."""

import pytest

import bahnhofsplan as bp
from tests.claims.reading import conflicts, moving, standing
from tests.claims.stations import BOTH_WAYS, LOOP, arriving, running

SECOND = 1000


def measured(**blocks):
    lines = [f"  - {{id: {name}, blocks: {{{times}}}}}\n" for name, times in blocks.items()]
    return "processes:\n" + "".join(lines)


def two(plan_of, a, b, first="10:00", second="10:00", days=("", "")):
    rows = (
        running("a", first, name="A", days=days[0]),
        running("b", second, name="B", days=days[1]),
    )
    return plan_of(measured(a=a, b=b), *rows)


@pytest.mark.parametrize(
    ("one", "other", "collide"),
    [
        ("", "", True),
        ("", ", overlap", True),
        ("", ", flank +", True),  # a measured run does not say how the switch lies
        (", flank +", "", True),
        (", overlap", ", overlap", False),
        (", overlap", ", flank +", False),
        (", flank +", ", flank +", False),
        (", flank +", ", flank -", True),
    ],
)
def test_what_can_be_shared(plan_of, one, other, collide):
    plan = two(plan_of, f"switch 1: [0, 10{one}]", f"switch 1: [5, 15{other}]")
    assert bool(plan.conflicts) == collide


@pytest.mark.parametrize(("position", "collide"), [("+", False), ("-", True)])
def test_a_train_runs_over_a_flank_switch_that_lies_its_way(plan_of, position, collide):
    station = LOOP + measured(f=f"switch 1: [-60, 0, flank {position}]")
    assert bool(conflicts(plan_of(station, arriving(), running("f", name="F")))) == collide


@pytest.mark.parametrize(("start", "overlaps"), [(9.999, [1]), (10, [])])
def test_touching_is_no_conflict(plan_of, start, overlaps):
    plan = two(plan_of, "x: [0, 10]", f"x: [{start}, 20]")
    assert [conflict.overlap for conflict in plan.conflicts] == overlaps


def test_the_overlap_is_the_longest_unbroken_one_on_one_resource(plan_of):
    a = "x: [[0, 20], [20, 30], [40, 50]], y: [0, 25], z: [70, 80]"
    (conflict,) = two(plan_of, a, "x: [2, 100], y: [1, 100], z: [80, 90]").conflicts
    # x from 2 to 30 s and from 40 to 50 s; y from 1 to 25 s.
    assert (conflict.overlap, conflict.resources) == (28 * SECOND, ("x", "y"))
    assert (conflict.start, conflict.end) == (36001 * SECOND, 36050 * SECOND)
    # B must get behind z, which A holds until 80 s but B needs only at 80 s: 50 - 2 s will do.
    # A must get behind B's 100 s.
    assert (conflict.shift_a, conflict.shift_b) == (100 * SECOND, 48 * SECOND)


def test_claims_within_one_another_count_once(plan_of):
    (conflict,) = two(plan_of, "x: [[0, 50], [10, 20]]", "x: [5, 100]").conflicts
    assert conflict.overlap == 45 * SECOND


def test_a_shift_goes_to_the_first_gap_that_is_long_enough(plan_of):
    (conflict,) = two(plan_of, "x: [[0, 10.5], [20, 30], [40, 60]]", "x: [5, 15]").conflicts
    # B's 10 s do not fit between 10.5 and 20 s, but just fit between 30 and 40 s.
    assert conflict.shift_b == 25 * SECOND


@pytest.mark.parametrize(
    ("days", "expected"),
    [(("Mo", "Tu"), {"A/B": {"x"}}), (("Su", "Mo"), {"A/B": {"x"}}), (("Mo", "Mo"), {})],
)
@pytest.mark.parametrize(("a", "b"), [("[0, 121]", "[0, 60]"), ("[0, 30]", "[-91, 0]")])
def test_the_day_goes_round(plan_of, a, b, days, expected):
    plan = two(plan_of, f"x: {a}", f"x: {b}", "23:59", "00:01", days)
    assert conflicts(plan) == expected
    assert all(conflict.overlap == SECOND for conflict in plan.conflicts)


def test_a_conflict_on_both_sides_of_midnight_is_one(plan_of):
    a, b = "x: [0, 100], y: [70, 200]", "x: [-90, 0], y: [-30, 20]"
    plan = two(plan_of, a, b, "23:59", "00:01", ("Mo", "Tu"))
    (conflict,) = plan.conflicts
    # x from 23:59:30 to 00:00:40, y from 00:00:30 to 00:01:20.
    assert (conflict.start, conflict.end) == (86370 * SECOND, 86480 * SECOND)
    assert (conflict.overlap, conflict.resources) == (70 * SECOND, ("x", "y"))
    assert conflict.days == next(m.days for m in plan.movements() if m.name == "A")
    assert (conflict.shift_a, conflict.shift_b) == (120 * SECOND, 110 * SECOND)


@pytest.mark.parametrize(("days", "collide"), [(("Mo-We", "We-Fr"), True), (("Mo", "Tu"), False)])
def test_only_a_common_day_makes_a_conflict(plan_of, days, collide):
    assert bool(two(plan_of, "x: [0, 10]", "x: [0, 10]", days=days).conflicts) == collide


def test_a_conflict_falls_on_the_common_days_alone(plan_of):
    plan = two(plan_of, "x: [0, 10]", "x: [0, 10]", days=("Tu-Th", "Th-Sa"))
    assert [conflict["days"] for conflict in bp.check_report(plan)["conflicts"]] == ["Th"]


@pytest.mark.parametrize(("first", "second"), [("10:00", "10:01"), ("23:59:30", "00:00:30")])
def test_movement_rows_of_one_name_are_one_engine(plan_of, first, second):
    rows = (running("a", first), running("a", second))
    assert conflicts(plan_of(measured(a="x: [0, 100]"), *rows)) == {}


def test_a_train_that_stands_for_over_a_day_meets_itself(plan_of):
    assert conflicts(plan_of(LOOP, arriving(departure="10:05+1", to="E"))).keys() == {"T/T"}


def test_a_measured_time_of_no_length_claims_nothing(plan_of):
    assert moving(plan_of(measured(a="x: [5, 5], y: [-5, 5]"), running("a"))) == {"y": (-5, 5)}


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("kind: arrival, track: 1", {"track 1": (0, 300)}),
        ("kind: arrival, from: W, to: 2", {"track 2": (0, 300)}),
        ("kind: arrival, route: A-N2", {"track 2": (0, 300)}),
        ("kind: arrival, route: A-N2, to: 1", {"track 1": (0, 300)}),
        ("kind: departure, route: N2-E, from: 1", {"track 1": (-300, 0)}),
        ("kind: departure, route: A-N2, reverse: yes", {"track 2": (-300, 0)}),
        ("kind: departure, route: A-N2, from: 1, reverse: yes", {"track 1": (-300, 0)}),
        ("kind: arrival, track: 7", {"track 7": (0, 300)}),
        ("kind: arrival, from: 1, to: E", {}),
        ("kind: departure, track: 1", {"track 1": (-300, 0)}),
        ("kind: departure, from: 2, to: 1", {"track 2": (-300, 0)}),
        ("kind: departure, route: N2-E", {"track 2": (-300, 0)}),
        ("kind: departure, from: W, to: 1", {}),
        ("kind: passing, track: 1", {}),
        ("kind: shunting, from: 1, to: 2", {}),
    ],
)
def test_a_measured_train_stands_on_the_track_that_its_process_names(plan_of, keys, expected):
    station = LOOP + f"processes:\n  - {{id: p, {keys}, blocks: {{x: [-5, 5]}}}}\n"
    assert standing(plan_of(station, running("p"))) == expected


def test_a_measured_train_stands_on_all_sectors_of_its_track(plan_of):
    station = BOTH_WAYS + "processes:\n  - {id: p, kind: arrival, track: 1, blocks: {x: [0, 5]}}\n"
    assert set(standing(plan_of(station, running("p")))) == {"track 1 A", "track 1 B"}


def test_a_closure_claims_its_track_between_its_times(plan_of):
    station = LOOP + 'closures:\n  - {track: 1, from: "10:04", to: "11:00", days: Mo}\n'
    plan = plan_of(station, arriving(days="Mo"), arriving(name="U", days="Tu"))
    assert standing(plan, "closure of track 1") == {"track 1 *": (240, 3600)}
    assert conflicts(plan) == {"T/closure of track 1": {"track 1"}}


@pytest.mark.parametrize(
    ("use", "collide"), [("", True), (", overlap", True), (", flank -", False)]
)
def test_a_closed_switch_still_gives_flank_protection(plan_of, use, collide):
    station = LOOP + "closures:\n  - {switch: 1}\n" + measured(a=f"switch 1: [0, 10{use}]")
    assert bool(conflicts(plan_of(station, running("a")))) == collide


def test_closures_do_not_conflict_with_each_other(plan_of):
    closures = 'closures:\n  - {track: 2}\n  - {track: 2, from: "22:00", to: "04:00"}\n'
    assert conflicts(plan_of(LOOP + closures, arriving())) == {}


def test_a_conflict_may_begin_on_the_stroke_of_midnight(plan_of):
    assert conflicts(two(plan_of, "x: [0, 70]", "x: [0, 5]", "23:59", "00:00")) == {"A/B": {"x"}}


@pytest.mark.parametrize(("end", "overlaps"), [(60, []), (60.001, [1])])
def test_a_claim_that_ends_at_midnight_does_not_reach_into_the_next_day(plan_of, end, overlaps):
    plan = two(plan_of, f"x: [0, {end}]", "x: [0, 5]", "23:59", "00:00")
    assert [conflict.overlap for conflict in plan.conflicts] == overlaps


def test_a_conflict_across_midnight_lies_on_the_day_on_which_it_begins(plan_of):
    plan = two(plan_of, "x: [0, 100]", "x: [-90, 0]", "23:59", "00:01", ("Mo", "Tu"))
    (conflict,) = plan.conflicts
    monday, tuesday = conflict.a.days, conflict.b.days
    assert (conflict.days, conflict.days_touched(plan.calendar)) == (monday, monday | tuesday)
    # Each claim is still known on its own row's clock.
    (collision,) = conflict.collisions
    assert collision.a.on_working_clock()[1:3] == (86340 * SECOND, 86440 * SECOND)
    assert collision.b.on_working_clock()[1:3] == (-30 * SECOND, 60 * SECOND)


def test_a_conflict_lies_on_the_days_of_all_its_collisions(plan_of):
    # A holds x again a day later.
    plan = two(plan_of, "x: [[0, 10], [86400, 86410]]", "x: [5, 15]", days=("Mo", "Mo-Tu"))
    (conflict,) = plan.conflicts
    assert conflict.days == next(m.days for m in plan.movements() if m.name == "B")


def test_a_claim_across_midnight_that_is_met_late_in_the_day_keeps_its_conflict_short(plan_of):
    a, b = "x: [0, 20], y: [30, 100]", "x: [10, 20], y: [40, 90]"
    (conflict,) = two(plan_of, a, b, "23:59", "23:59").conflicts
    assert (conflict.start, conflict.end) == (86350 * SECOND, 86430 * SECOND)


def test_conflicts_are_numbered_by_their_starts(plan_of):
    station = measured(y="y: [0, 10]", x="x: [0, 100]")
    rows = [running("y", "10:00:30", name=name) for name in "AB"]
    rows += [running("x", name=name) for name in "CD"]
    found = plan_of(station, *rows).conflicts
    assert [(conflict.number, conflict.a.name) for conflict in found] == [(1, "C"), (2, "A")]


def test_a_stay_ends_exactly_when_the_next_claim_may_begin(plan_of):
    station = LOOP + measured(a="track 1: [0, 10]")
    assert conflicts(plan_of(station, arriving(), running("a", "10:05", name="A"))) == {}


def test_each_closure_has_a_conflict_of_its_own(plan_of):
    station = LOOP + "closures:\n  - {track: 1}\n  - {switch: 1}\n"
    plan = plan_of(station, arriving())
    assert sorted(conflict.resources for conflict in plan.conflicts) == [
        ("switch 1",),
        ("track 1",),
    ]
    assert {(c.shift_a, c.shift_b) for c in plan.conflicts} == {(None, None)}


@pytest.mark.parametrize(("a", "b"), [("[70, 100]", "[-30, 0]"), ("[50, 100]", "[-50, 0]")])
def test_a_collision_after_midnight_is_also_known_on_its_own_day(plan_of, a, b):
    plan = two(
        plan_of,
        f"y: [0, 20], x: {a}",
        f"y: [-110, -100], x: {b}",
        "23:59",
        "00:01",
        ("Mo", "Tu-We"),
    )
    (conflict,) = plan.conflicts
    # x collides from the later start until 00:00:40, on Tuesday only.
    start = 30 if a == "[70, 100]" else 10
    tuesday = plan.calendar.shift(conflict.a.days, 1)
    assert conflict.collisions[-1].as_held() == (start * SECOND, 40 * SECOND, tuesday)
