"""What holds when a working is tried at other times: its links, and the stays that may decide."""

import pytest

from tests.claims.reading import TEN_O_CLOCK, table
from tests.claims.stations import BOTH_WAYS, LOOP, YARD, arriving, job, leaving, passing, running

# Each move takes 60 s.
STATION = (
    LOOP.replace("platform 2", "siding S")
    + """
processes:
  - {id: bring, kind: shunting, from: S, to: 1, blocks: {x: [0, 60]}}
  - {id: fetch, kind: shunting, from: 1, to: S, blocks: {x: [0, 60]}}
"""
)


def links(plan):
    """Each with the times of its two movements and its least gap, in seconds from 10:00."""
    (working,) = plan.workings
    times = [movement.time / 1000 - TEN_O_CLOCK for movement in working.movements]
    found = set()
    for link in working.links:
        gap = "exactly" if link.rigid else "at least"
        found.add((times[link.before], times[link.after], gap, link.least / 1000))
    return found


def stopping(**more):
    return arriving(departure="10:05", to="E", **more)


@pytest.mark.parametrize(("min_stop", "least"), [("", 300), ("60 s", 60), ("10 min", 300)])
def test_a_stop_shrinks_only_to_its_given_least(plan_of, min_stop, least):
    assert links(plan_of(STATION, stopping(min_stop=min_stop))) == {(0, 300, "at least", least)}


def test_a_turn_takes_the_station_s_three_minutes(plan_of):
    rows = (arriving(becomes="U"), leaving(time="10:20", name="U"))
    assert links(plan_of(STATION, *rows)) == {(0, 1200, "at least", 180)}


def test_a_move_hands_wagons_on_when_it_stands_and_takes_them_at_once(plan_of):
    rows = (running("bring", becomes="U"), leaving(time="10:20", name="U"))
    assert links(plan_of(STATION, *rows)) == {(0, 1200, "at least", 60)}
    rows = (arriving(becomes="U"), running("fetch", "10:20", name="U"))
    assert links(plan_of(STATION, *rows)) == {(0, 1200, "at least", 0)}


def test_a_move_that_meets_a_train_keeps_its_place_between_arrival_and_departure(plan_of):
    plan = plan_of(STATION, stopping(), running("bring", "10:02", name="M", meets="T"))
    assert links(plan) == {
        (0, 120, "at least", 0),
        (120, 300, "at least", 60),
        (0, 300, "at least", 300),
    }


@pytest.mark.parametrize(("days", "expected"), [("Mo", {(0, 600, "at least", 60)}), ("Tu", set())])
def test_an_engine_makes_the_moves_of_one_day_in_turn(plan_of, days, expected):
    rows = (running("bring", "10:10", days=days), running("bring", days="Mo"))
    assert links(plan_of(STATION, *rows)) == expected


def test_an_engine_s_day_goes_round(plan_of):
    # 23:50 and 00:10 are 49,800 and -35,400 s from ten o'clock.
    rows = (running("bring", "23:50", days="Mo"), running("fetch", "00:10", days="Tu"))
    assert links(plan_of(STATION, *rows)) == {(49_800, -35_400, "at least", 60 - 86_400)}


def test_a_passing_train_and_coupled_portions_move_as_one(plan_of):
    assert links(plan_of(STATION, passing())) == {(0, 0, "exactly", 0)}
    plan = plan_of(STATION, stopping(), arriving(name="U", becomes="T"))
    assert (0, 0, "exactly", 0) in links(plan)


def test_a_job_s_legs_follow_each_other_and_wait_only_where_they_may(plan_of):
    jobs = job("from: S, steps: [{to: R, may_wait: no}, to 1]")
    plan = plan_of(YARD, running("j"), running("j", "10:10"), jobs=jobs)
    # Two legs of 56 s, and one of 17 + 54 s.
    assert links(plan) == {
        (0, 56, "exactly", 56),
        (56, 112, "at least", 56),
        (112, 600, "at least", 71),
        (600, 656, "exactly", 56),
        (656, 712, "at least", 56),
    }


def test_stays_move_with_a_shifted_working(plan_of):
    (working,) = plan_of(STATION, stopping()).workings
    later = working.shifted(60_000)
    assert table(later.claims_of(later.stays[0]), TEN_O_CLOCK) == {"track 1": (60, 360)}


def covered(plan, name="T"):
    """The starts and ends of a row's stays that may decide at other times, each with its days."""
    (working,) = plan.workings
    weekdays = {}
    for movement in working.movements:
        weekdays.setdefault(movement.days, movement.name)
    spans = set()
    for stay in working.covered_stays:
        if stay.name == name:
            start, end = (working.time_of(at) / 1000 - TEN_O_CLOCK for at in (stay.begin, stay.end))
            spans.add((start, end, "as " + weekdays.get(stay.days, "no row")))
    return spans


def visitor(name, arrival, departure, **more):
    return arriving(time=arrival, departure=departure, to="E", name=name, meets="T", **more)


def test_either_portion_of_a_split_may_come_to_be_the_last(plan_of):
    portions = (leaving(time="10:20", name="V"), leaving(time="10:10", name="U", days="Mo"))
    plan = plan_of(STATION, arriving(becomes="V; U"), *portions)
    assert covered(plan) == {(0, 1200, "as T"), (0, 600, "as U")}
    assert covered(plan, "U") == covered(plan, "V") == set()


def test_portions_in_their_own_sectors_answer_for_themselves(plan_of):
    portions = (leaving("1 A", "10:20", name="V"), leaving("1 B", "10:10", name="U"))
    plan = plan_of(BOTH_WAYS, arriving(becomes="V; U"), *portions)
    assert covered(plan) == covered(plan, "U") == set()


def test_any_visitor_may_come_to_be_the_last_on_the_days_without_a_taker(plan_of):
    rows = (
        arriving(becomes="V; W", days="Mo-We"),
        leaving(time="11:00", name="V", days="Mo"),
        leaving(time="11:10", name="W", days="Tu"),
        visitor("U", "10:10", "10:20", days="We"),
        arriving(time="10:30", name="J", becomes="T", days="We"),
    )
    assert covered(plan_of(STATION, *rows)) == {
        (0, 3600, "as V"),
        (0, 4200, "as W"),
        (0, 600 + 300, "as U"),
        (0, 1200 + 300, "as U"),
        (0, 1800 + 300, "as U"),
    }


def test_any_visitor_may_come_to_be_the_first_before_a_starting_train(plan_of):
    rows = (
        leaving(days="Mo-Tu"),
        visitor("U", "09:40", "09:50", days="Tu"),
        arriving(time="09:00", name="J", becomes="T", days="Mo"),
    )
    assert covered(plan_of(STATION, *rows)) == {(-1200 - 300, 0, "as U"), (-600 - 300, 0, "as U")}


def test_a_move_has_no_assumed_stay_that_could_decide(plan_of):
    rows = (running("bring", meets="U; V"), running("fetch", "10:10", name="U"))
    plan = plan_of(STATION, *rows, running("fetch", "10:20", name="V"))
    assert covered(plan) == covered(plan, "U") == set()


def test_a_job_hands_its_wagons_on_with_its_last_leg(plan_of):
    jobs = job("from: S, to: R") + "  - {id: k, from: R, to: 1}\n"
    plan = plan_of(YARD, running("j", becomes="U"), running("k", "10:10", name="U"), jobs=jobs)
    assert links(plan) == {(0, 56, "at least", 56), (56, 600, "at least", 56)}


def test_a_portion_that_is_split_off_stands_from_its_train_s_arrival_whoever_visits(plan_of):
    giver = arriving(time="09:30", departure="09:35", to="E", name="G", becomes="T")
    assert covered(plan_of(STATION, leaving(), giver, visitor("U", "09:40", "09:50"))) == set()
