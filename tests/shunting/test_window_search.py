"""Windows against a search of every second, and against the conflict check itself."""

from dataclasses import replace
from functools import cache
from itertools import combinations_with_replacement
from random import Random

import pytest
from hypothesis import given, strategies as st

from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.api.window_finding import WindowQuery, find_windows
from bahnhofsplan.core.claims import Claim, rivals
from bahnhofsplan.core.clock import DAY, MINUTE, SECOND, format_clock
from bahnhofsplan.plan.occupancy import HeldClaim
from bahnhofsplan.plan.placement import build_plan
from bahnhofsplan.windows.starts import Barrier, Starts

JOBS = """
    jobs:
      - {id: shed, from: 2, wagons: 2, to: Shed}
      - {id: fetch, from: Ramp, steps: [{to: Shed, couple: 2}, to 1]}
      - id: park
        from: 1
        wagons: 2
        steps: [uncouple all, {to: Shed, couple: 1}, {to: 1, couple: all}, to Ramp]
      - {id: kick, from: 2, wagons: 3, steps: [kick 2 to Shed, to Ramp]}
      - {id: bring, from: Shed, wagons: 1, steps: [{to: 1, attach: all}, to Ramp]}
"""
hindrance = st.tuples(st.integers(-3000, 30000), st.integers(1, 6000))
pair = st.sampled_from(list(combinations_with_replacement(range(3), 2)))


@given(st.dictionaries(pair, st.lists(hindrance, max_size=3)), st.integers(0, 8))
def test_three_stages_agree_with_trying_every_wait(spans, longest):
    hindrances = {key: [(s, s + size, None, None) for s, size in own] for key, own in spans.items()}

    def fits(times):
        return not any(
            times[last] * SECOND > low and times[first] * SECOND < high
            for (first, last), own in hindrances.items()
            for low, high, _, _ in own
        )

    waits = list(combinations_with_replacement(range(longest + 1), 2))
    expected = [t for t in range(21) if any(fits((t, t + a, t + b)) for a, b in waits)]
    conditions = [(i, j, Barrier(own, one_stage=i == j)) for (i, j), own in hindrances.items()]
    stretches = Starts(conditions, 3, longest * SECOND).stretches(0, 20 * SECOND)
    assert [
        t for s in stretches for t in range(s.earliest // SECOND, s.latest // SECOND + 1)
    ] == expected


def random_trains(random, first):
    """Some trains from `first` on, which may well run past midnight and hinder each other."""
    time = first
    for number in range(4):
        time += random.randrange(200, 800) * SECOND
        leaves = format_clock(time + random.randrange(30, 400) * SECOND)
        ends = random.choice(["West", "East"]), random.choice(["West", "East"])
        track = random.choice("12")
        yield f"RB {number},{ends[0]},{format_clock(time)},{track},{leaves},{ends[1]},,,,,"


def starts_by_trial(plan, programme, period, longest):
    """Tries each second for each leg, with nothing but the rule for two claims."""
    theirs = [c for w in plan.workings for holder in w.holders for c in w.claims_of(holder)]

    def collides(claims):
        return any(a.start < b.end and b.start < a.end for a, b in rivals(claims, theirs))

    @cache
    def leg_fits(index, shift):
        process, offset = programme.steps[index]
        time = shift + offset
        return not collides(
            [c._replace(start=c.start + time, end=c.end + time) for c in process.claims]
        )

    @cache
    def stand_fits(index, first, last):
        stand = programme.stands[index]
        begin, end = (
            shift + programme.steps[anchor.movement][1] + anchor.offset
            for shift, anchor in ((first, stand.begin), (last, stand.end))
        )
        return end <= begin or not collides(
            [Claim(r, begin, end, m) for r, m in stand.resources.items()]
        )

    def goes_on(shifts):
        index = len(shifts) - 1
        ending = (i for i, s in enumerate(programme.stands) if s.end.movement == index)
        if not leg_fits(index, shifts[-1]) or not all(
            stand_fits(i, shifts[programme.stands[i].begin.movement], shifts[-1]) for i in ending
        ):
            return False
        later = range(shifts[-1], shifts[0] + longest + 1, SECOND)
        return len(shifts) == len(programme.steps) or any(goes_on((*shifts, t)) for t in later)

    return {time for time in range(period[0], period[1] + 1, SECOND) if goes_on((time,))}


@pytest.mark.parametrize(
    ("job", "longest"), [("shed", 90), ("fetch", 4), ("park", 3), ("kick", 20)]
)
@pytest.mark.parametrize("seed", [1, 2])
def test_windows_of_several_legs_agree_with_a_search_of_every_second(loop, job, longest, seed):
    plan = load_plan(loop(JOBS, *random_trains(Random(seed), 480 * MINUTE)))
    query = WindowQuery(process=job, start="07:45", end="08:45", wait=f"{longest} s")
    answer = find_windows(plan, query)
    period, ways = (465 * MINUTE, 525 * MINUTE), plan.arranger.programmes(answer.enquiry.entry)
    expected = set().union(*(starts_by_trial(plan, way, period, longest * SECOND) for way in ways))
    found = {t for w in answer.windows for t in range(w.earliest, w.latest + 1, SECOND)}
    assert 0 < len(expected) < 3600
    assert found == expected


def has_conflict(plan, row):
    timetable = replace(plan.timetable, entries=(*plan.timetable.entries, row))
    placed = build_plan(plan.book, timetable, plan.arranger.composer)
    before = {frozenset((c.a.name, c.b.name)) for c in plan.conflicts}
    return any(frozenset((c.a.name, c.b.name)) not in before for c in placed.conflicts)


@pytest.mark.parametrize(
    "question",
    [
        {"origin": "2", "destination": "Shed", "wagons": 2},
        {"origin": "1", "destination": "2", "wait": "3 min"},
        {"process": "park", "wait": "5 min"},
        {"process": "kick"},
        {"process": "bring", "meets": ["Ng 9"], "wait": "2 min"},
        {"origin": "1", "destination": "Shed", "wagons": 1, "after": "Ng 9"},
        {"origin": "Shed", "destination": "1", "wagons": 1, "before": "Ng 9"},
        {"train": "RB", "origin": "West", "destination": "East", "wait": "4 min"},
        {"train": "RB", "origin": "East", "destination": "West", "passes": True},
    ],
)
def test_a_row_inside_a_window_never_conflicts_and_one_just_outside_does(loop, question):
    edges = 0
    partners = ("East,23:20,1,23:42,East", "West,23:30,1,,", ",,1,23:42,West")
    for seed in range(9):
        trains = random_trains(Random(seed), 1410 * MINUTE)
        if {"meets", "after", "before"} & question.keys():
            trains = [*list(trains)[1:], f"Ng 9,{partners[seed % 3]},,,,,"]
        plan = load_plan(loop(JOBS, *trains))
        answer = find_windows(plan, WindowQuery(**question, start="23:00", end="00:40"))
        for window in answer.windows:
            for time in (window.earliest, window.latest):
                assert not has_conflict(plan, answer.fit_at(time, window.track).row)
            outside = (
                (window.earliest - SECOND, window.after),
                (window.latest + SECOND, window.before),
            )
            for time, bound in outside:
                # A planner's own limit is no claim of the timetable.
                if isinstance(bound, HeldClaim):
                    edges += 1
                    before = answer.enquiry.before
                    room = before.leaves.time - time if before else DAY
                    ways = (c for c in answer.candidates if c.track == window.track)
                    in_time = (way for way in ways if way.duration <= room)
                    assert all(has_conflict(plan, way.row_at(time)) for way in in_time)
    assert edges >= 3
