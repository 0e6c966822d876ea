"""What a claim that is not in the plan would collide with, and at which shifts."""

import pytest

from bahnhofsplan.core.claims import Claim, Mode, Use, compatible
from bahnhofsplan.core.intervals import first_outside, unite
from bahnhofsplan.core.resources import Resource, ResourceKind
from bahnhofsplan.core.shifts import forbidden_shifts, headway
from bahnhofsplan.plan.occupancy import Occupancy
from tests.claims.reading import DAY
from tests.claims.stations import running

X, Y = (Resource(ResourceKind.OTHER, name) for name in "xy")
OVERLAP = Mode(Use.OVERLAP)

STATION = """
processes:
  - {id: long, blocks: {x: [0, 600]}}
  - {id: short, blocks: {x: [0, 10]}}
  - {id: shared, blocks: {x: [0, 10, overlap]}}
"""
ROWS = (
    running("long", "23:55", name="Late", days="Mo"),  # until 300 s on Tuesday
    running("short", "00:10", name="Short", days="Tu"),  # 600 to 610 s
    running("shared", "00:20", name="Shared", days="Tu"),  # 1200 to 1210 s
    running("short", "23:59:50", name="Last", days="Tu"),
    running("short", "00:00", name="First", days="Th"),
    running("short", "12:00", name="Monday", days="Mo"),
)


def days_of(plan, name):
    return next(movement.days for movement in plan.movements() if movement.name == name)


def overlaps(occupancy, start, end, days, mode=None):
    claim = Claim(X, 0, round(1000 * (end - start)), mode or Mode())
    found = occupancy.overlaps([claim._replace(resource=Y), claim], round(1000 * start), days)
    return [(held.holder.name, length / 1000) for length, held in found]


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    # In seconds from Tuesday's midnight.
    [
        (0, 1, [("Late", 1)]),
        (299, 605, [("Late", 1), ("Short", 5)]),
        (300, 600, []),
        (590, 620, [("Short", 10)]),
        (610, 620, []),
        (-400, -299, [("Late", 1)]),
        (-400, -300, []),
        (-DAY + 43200, -DAY + 43205, [("Monday", 5)]),
        (2 * DAY - 5, 2 * DAY + 0.001, [("First", 0.001)]),
        (-10, 0, [("Late", 10)]),
        (DAY - 15, DAY, [("Last", 10)]),
        (DAY - 5, DAY + 60, [("Last", 5)]),
        (2 * DAY - 5, 2 * DAY, []),
        (2 * DAY + 4, 2 * DAY + 60, [("First", 6)]),
        (43200, 43210, []),  # on another day
    ],
)
def test_a_stranger_s_claim_meets_those_of_the_same_time_and_day(plan_of, start, end, expected):
    plan = plan_of(STATION, *ROWS)
    assert overlaps(plan.occupancy, start, end, days_of(plan, "Short")) == expected


def test_a_stranger_s_overlap_meets_no_other_overlap(plan_of):
    plan = plan_of(STATION, *ROWS)
    tuesday = days_of(plan, "Short")
    assert overlaps(plan.occupancy, 500, 1300, tuesday) == [("Short", 10), ("Shared", 10)]
    assert overlaps(plan.occupancy, 500, 1300, tuesday, OVERLAP) == [("Short", 10)]


def test_workings_can_be_added_and_removed(plan_of):
    twin = running("short", "00:10", name="Twin", days="Tu")
    plan = plan_of(STATION, *ROWS, twin)
    tuesday = days_of(plan, "Short")
    workings = {working.movements[0].name: working for working in plan.workings}
    occupancy = Occupancy(plan.calendar)
    for name in ("Short", "Late", "Twin", "Shared"):
        occupancy.add(workings[name])
    assert overlaps(occupancy, 290, 602, tuesday) == [("Late", 10), ("Short", 2), ("Twin", 2)]
    occupancy.remove(workings["Twin"])
    occupancy.remove(workings["Late"])
    assert overlaps(occupancy, 290, 1201, tuesday) == [("Short", 10), ("Shared", 1)]


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        (Mode(Use.RUN, ("+",)), Mode(Use.RUN, ("+",)), False),
        (Mode(Use.RUN, ("+",)), Mode(Use.OVERLAP, ("+",)), False),
        (Mode(Use.RUN, ("+", "-")), Mode(Use.HOLD, ("+", "")), True),
        (Mode(Use.RUN, ("+", "-")), Mode(Use.HOLD, ("", "+")), False),
        (Mode(Use.HOLD, ("+", "")), Mode(Use.HOLD, ("", "-")), True),
        (Mode(Use.OVERLAP, ("+",)), Mode(Use.OVERLAP, ("-",)), False),
    ],
)
def test_tongues_that_lie_alike_or_do_not_matter_can_be_shared(one, other, expected):
    assert compatible(one, other) == compatible(other, one) == expected


def test_a_claim_collides_from_when_its_end_reaches_a_start_until_its_start_leaves_the_end():
    pairs = [(Claim(X, 100, 200), Claim(X, 10, 40)), (Claim(Y, 300, 350), Claim(Y, 80, 110))]
    # 100 - 40 to 200 - 10, and 300 - 110 to 350 - 80. A shift of just 190 fits between them.
    assert forbidden_shifts(pairs) == [(60, 190, X, X), (190, 270, Y, Y)]
    assert forbidden_shifts(pairs, buffer=5) == [(55, 275, X, Y)]


def test_the_headway_is_set_by_the_pair_that_needs_most():
    first = [Claim(X, 0, 200), Claim(Y, 0, 150), Claim(Y, 0, 900, OVERLAP)]
    second = [Claim(X, 90, 300), Claim(Y, 20, 100, OVERLAP)]
    # 200 - 90 on x, 150 - 20 on y. The two overlaps can be shared.
    assert headway(first, second) == (130, Y)
    assert headway(first[:1], second[1:]) is None


def test_intervals_that_overlap_or_touch_are_united():
    intervals = [(5, 9, "b", "b"), (0, 5, "a", "a"), (6, 9, "c", "c"), (10, 12, "d", "d")]
    assert unite(intervals) == [(0, 9, "a", "b"), (10, 12, "d", "d")]
    assert unite([]) == []


@pytest.mark.parametrize(
    ("forbidden", "expected"), [([(0, 50)], 0), ([(-5, 11)], 20), ([(-5, 20), (15, 18)], 20)]
)
def test_the_first_free_step_lies_outside_all_open_intervals(forbidden, expected):
    assert first_outside(forbidden, 10) == expected


def test_a_stranger_s_claims_count_from_its_time(plan_of):
    plan = plan_of(STATION, *ROWS)
    # From 500 + 104 s to 500 + 200 s.
    found = plan.occupancy.overlaps([Claim(X, 104_000, 200_000)], 500_000, days_of(plan, "Short"))
    assert [length for length, _ in found] == [6000]
