"""What a train claims while it stands, and for how long. See stations.py for the figures."""

import pytest

from tests.claims.reading import DAY, moving, only, standing
from tests.claims.stations import BOTH_WAYS, LOOP, arriving, from_rest, leaving


def stopping(track="1", **more):
    return arriving(track, departure="10:05", to="E") | more


def test_a_train_stands_from_its_arrival_to_its_departure(plan_of):
    assert standing(plan_of(LOOP, stopping())) == {"track 1": (0, 300)}


def test_a_train_that_nothing_brings_or_takes_away_stands_for_the_station_s_times(plan_of):
    station = LOOP + "provision_time: 100\nremoval_time: 200\n"
    assert standing(plan_of(station, leaving())) == {"track 1": (-100, 0)}
    assert standing(plan_of(station, arriving())) == {"track 1": (0, 200)}


@pytest.mark.parametrize(
    ("length", "fouled"),
    # Its head is 800 m behind A.
    [
        (400, []),
        (401, ["section 1-track 1"]),
        (460, ["section 1-track 1"]),
        (461, ["section 1-track 1", "switch 1 +"]),
        (800, ["section 1-track 1", "switch 1 +", "section A-1"]),
        (801, ["section 1-track 1", "switch 1 +", "section A-1", "section W-A", "line from W"]),
    ],
)
def test_a_long_train_claims_all_that_lies_under_it(plan_of, length, fouled):
    assert set(standing(plan_of(LOOP, arriving(length=length)))) == {"track 1", *fouled}


def test_an_overhanging_train_holds_the_switch_until_it_has_drawn_forward(plan_of):
    plan = plan_of(LOOP, stopping("2", length=500))
    # It moves 16 s after its time, and its rear is on the track after 100 m.
    end = 300 + 16 + from_rest(100) + 3
    assert standing(plan) == {
        "track 2": (0, end),
        "section 1-track 2": (0, end),
        "switch 1 -": (0, end),
    }
    # The exit itself does not know over which leg the train came in.
    assert only(moving(plan, number=1), "switch 1", "section 1") == {}


def test_a_long_train_that_starts_here_hangs_back_over_the_straight_leg(plan_of):
    plan = plan_of(LOOP, leaving(length=500))
    assert set(standing(plan)) == {"track 1", "section 1-track 1", "switch 1 +"}
    # Its rear is at the tongues, 40 m before the fouling point and 100 m before the track.
    assert only(moving(plan), "switch 1", "section 1", "A-1") == {
        "switch 1 +": (-24, 16 + from_rest(40) + 3),
        "section 1-track 1": (-24, 16 + from_rest(100) + 3),
    }


@pytest.mark.parametrize(
    ("track", "length", "expected"),
    [("1", 100, "AB"), ("1 A", 200, "A"), ("1 B", 200, "B"), ("1 B", 201, "AB")],
)
def test_a_train_in_a_sector_leaves_the_other_free(plan_of, track, length, expected):
    claims = standing(plan_of(BOTH_WAYS, arriving(track, length=length)))
    assert claims == {f"track 1 {sector}": (0, 300) for sector in expected}


def test_a_train_that_turns_stands_until_the_next_one_leaves(plan_of):
    plan = plan_of(LOOP, arriving(becomes="U"), leaving(time="10:20", name="U"))
    assert standing(plan) == {"track 1": (0, 1200)}
    assert standing(plan, "U") == {}


def test_a_turn_may_last_over_midnight(plan_of):
    rows = (arriving(becomes="U", days="Mo"), leaving(time="06:00", name="U", days="Tu"))
    plan = plan_of(LOOP, *rows)
    assert standing(plan) == {"track 1": (0, DAY - 4 * 3600)}
    assert standing(plan, "U") == {}


def test_on_days_without_its_partner_a_train_stands_for_the_station_s_time(plan_of):
    rows = (arriving(becomes="U", days="Mo-Tu"), leaving(time="10:20", name="U", days="Tu-We"))
    plan = plan_of(LOOP, *rows)
    assert standing(plan) == {"track 1": (0, 300, 0, 1200)}
    assert standing(plan, "U") == {"track 1": (900, 1200)}


def test_a_train_that_splits_stands_until_its_last_portion_leaves(plan_of):
    portions = (leaving(time="10:20", name="V"), leaving(time="10:10", name="U"))
    plan = plan_of(LOOP, arriving(becomes="V; U"), *portions)
    assert standing(plan) == {"track 1": (0, 1200)}
    assert standing(plan, "U") == standing(plan, "V") == {}


def test_portions_in_sectors_of_their_own_stand_each_for_itself(plan_of):
    portions = (leaving("1 A", "10:20", name="V"), leaving("1 B", "10:10", name="U"))
    plan = plan_of(BOTH_WAYS, arriving(becomes="V; U"), *portions)
    assert standing(plan) == {"track 1 A": (0, 600), "track 1 B": (0, 600)}
    assert standing(plan, "U") == {"track 1 B": (0, 600)}
    assert standing(plan, "V") == {"track 1 A": (0, 1200)}


def test_a_portion_that_is_split_off_a_train_stands_from_that_train_s_arrival(plan_of):
    plan = plan_of(LOOP, stopping(becomes="U"), leaving(time="10:20", name="U"))
    assert standing(plan) == {"track 1": (0, 300)}
    assert standing(plan, "U") == {"track 1": (0, 1200)}


def test_a_portion_that_joins_a_train_stands_until_that_train_leaves(plan_of):
    plan = plan_of(LOOP, arriving(time="09:50", name="U", becomes="T"), stopping())
    assert standing(plan, "U") == {"track 1": (-600, 300)}


def test_a_train_that_grows_takes_more_of_its_track(plan_of):
    rows = (arriving("1 B", becomes="U", length=100), leaving("1 B", "10:20", name="U", length=300))
    claims = standing(plan_of(BOTH_WAYS, *rows))
    # The longer train moves at 16 s, and its rear is in sector B after 100 m.
    assert set(claims) == {"track 1 A", "track 1 B"}


def test_an_ending_train_stands_until_the_last_that_meets_it_has_gone(plan_of):
    visitor = arriving(time="10:10", departure="10:20", to="E", name="U", meets="T")
    assert standing(plan_of(LOOP, arriving(), visitor)) == {"track 1": (0, 1200 + 300)}


def test_a_starting_train_stands_before_the_first_that_meets_it_comes(plan_of):
    visitor = arriving(time="09:40", departure="09:50", to="E", name="U", meets="T")
    assert standing(plan_of(LOOP, leaving(), visitor)) == {"track 1": (-1200 - 300, 0)}


def test_a_stop_of_no_length_claims_nothing_beside_its_routes(plan_of):
    assert standing(plan_of(LOOP, stopping(departure="10:00"))) == {}


def test_a_train_that_starts_or_ends_here_has_no_stop_besides(plan_of):
    # A long train's stop would last until it has drawn forward.
    rows = (arriving(becomes="U", length=500), leaving(time="10:20", name="U"))
    assert standing(plan_of(LOOP, *rows), "U") == {}


def test_each_of_several_turns_on_one_track_has_its_own_stay(plan_of):
    rows = (
        arriving(becomes="U", meets="V"),
        leaving(time="10:20", name="U"),
        arriving(time="10:05", name="V", becomes="W"),
        leaving(time="10:40", name="W"),
    )
    plan = plan_of(LOOP, *rows)
    assert standing(plan) == {"track 1": (0, 1200)}
    assert standing(plan, "V") == {"track 1": (300, 2400)}


def test_a_starting_train_is_not_brought_by_one_that_becomes_another(plan_of):
    rows = (leaving(meets="U"), stopping(name="U", becomes="V"), leaving(time="10:30", name="V"))
    assert standing(plan_of(LOOP, rows[0] | {"departure": "09:50"}, *rows[1:])) == {
        "track 1": (-600 - 300, -600)
    }


def test_the_order_of_the_rows_does_not_matter_for_who_comes_first_or_goes_last(plan_of):
    def visitor(name, arrival, departure):
        return arriving(time=arrival, departure=departure, to="E", name=name, meets="T")

    early = (visitor("U", "09:40", "09:45"), visitor("V", "09:20", "09:25"))
    assert standing(plan_of(LOOP, leaving(), *early)) == {"track 1": (-2400 - 300, 0)}
    late = (visitor("U", "10:40", "10:45"), visitor("V", "10:20", "10:25"))
    assert standing(plan_of(LOOP, arriving(), *late)) == {"track 1": (0, 2700 + 300)}


def test_an_ending_train_stands_until_those_that_join_it_have_come(plan_of):
    rows = (arriving(), arriving(time="10:10", name="U", becomes="T"))
    assert standing(plan_of(LOOP, *rows)) == {"track 1": (0, 600 + 300)}


def test_an_ending_train_takes_no_more_room_for_one_that_only_meets_it(plan_of):
    rows = (arriving("1 A"), leaving("1 B", "10:10", name="U", meets="T"))
    assert standing(plan_of(BOTH_WAYS, *rows)) == {"track 1 A": (0, 600 + 300)}


def test_a_train_that_turns_in_its_sector_has_one_stay(plan_of):
    plan = plan_of(BOTH_WAYS, arriving("1 B", becomes="U"), leaving("1 B", "10:10", name="U"))
    assert (standing(plan), standing(plan, "U")) == ({"track 1 B": (0, 600)}, {})


def test_unless_all_portions_have_sectors_the_train_stands_until_the_last_leaves(plan_of):
    portions = (leaving("1", "10:20", name="V"), leaving("1 B", "10:10", name="U"))
    plan = plan_of(BOTH_WAYS, arriving(becomes="V; U"), *portions)
    assert standing(plan) == {"track 1 A": (0, 1200), "track 1 B": (0, 1200)}
