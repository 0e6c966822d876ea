"""A row's windows against the checker, which is given the timetable with that row moved."""

from dataclasses import replace
from random import Random

import pytest

from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.core.bundled import EXAMPLES
from bahnhofsplan.core.clock import DAY, HOUR, MINUTE, SECOND, format_clock
from bahnhofsplan.plan.placement import build_plan
from bahnhofsplan.windows.leeway import Leeway
from tests.explorer.stations import JUNCTION, YARD, YARD_ROWS


def leeway_of(plan, name):
    working, entry = next((w, e) for w in plan.workings for e in w.entries if e.name == name)
    return Leeway(plan, working, entry)


def spans(leeway, start=0, end=DAY - SECOND):
    return [(format_clock(w.earliest), format_clock(w.latest)) for w in leeway.windows(start, end)]


def paths(plan):
    return sorted((movement.name, movement.process.path) for movement in plan.movements())


def with_row_moved(plan, entry, shift):
    moved = replace(entry, time=entry.time + shift)
    rows = tuple(moved if row is entry else row for row in plan.timetable.entries)
    return build_plan(plan.book, replace(plan.timetable, entries=rows), plan.arranger.composer)


def compare_with_the_checker(plan, reach, samples):
    """For a plan with no conflict. Returns how many times were free, and how many taken."""
    random, verdicts = Random(1), []
    for working in plan.workings:
        for entry in (entry for entry in working.entries if not entry.is_train):
            time = next(m.time for m in working.movements if m.entry is entry)
            leeway = Leeway(plan, working, entry)
            windows = leeway.windows(time - reach, time + reach)
            first = max(time - reach, leeway.earliest.time, time - entry.time)
            last = min(time + reach, leeway.latest.time)
            ends = [(w.earliest, w.earliest - SECOND, w.latest, w.latest + SECOND) for w in windows]
            times = [time, *(end for own in ends for end in own)]
            times += (random.randint(first, last) // SECOND * SECOND for _ in range(samples))
            for at in (at for at in times if first <= at <= last):
                fits = any(w.earliest <= at <= w.latest for w in windows)
                after = with_row_moved(plan, entry, at - time)
                # Placing it anew may find another path; the windows are for the paths as they are.
                is_taken = bool(after.conflicts) or (not fits and paths(after) != paths(plan))
                assert fits != is_taken, (entry.name, format_clock(at))
                verdicts.append(fits)
    return verdicts.count(True), verdicts.count(False)


@pytest.mark.parametrize(("name", "reach"), [("behr", HOUR), ("talheim", 20 * MINUTE)])
def test_the_examples_moves_fit_exactly_where_the_checker_finds_no_conflict(name, reach):
    plan = load_plan(EXAMPLES / name)
    assert not plan.conflicts
    assert min(compare_with_the_checker(plan, reach, samples=4)) > 0


def test_random_days_round_midnight_agree_with_the_checker(station_folder):
    random, free, taken = Random(5), 0, 0
    for _ in range(40):
        start = 23 * HOUR + random.randrange(45) * MINUTE

        def at(low, high, start=start):
            return format_clock(start + random.randint(low * 60, high * 60) * SECOND, wrap=False)

        days = [random.choice(["", "Mo-Fr", "Sa", "Su"]) for _ in range(3)]
        rows = [
            f"In,in,{at(0, 2)},Away,,{days[0]}",
            f"Wagon,fetch,{at(4, 12)},,In,{days[0]}",
            f"Away,away,{at(15, 25)},,,{days[0]}",
            f"Other,through,{at(28, 50)},,,{days[1]}",
            f"Engine,cross,{at(0, 20)},,,{days[2]}",
            f"Engine,cross,{at(25, 50)},,,{days[2]}",
        ]
        plan = load_plan(station_folder(YARD, YARD_ROWS + "\n".join(rows)))
        if not plan.conflicts:
            more = compare_with_the_checker(plan, HOUR, samples=1)
            free, taken = free + more[0], taken + more[1]
    assert min(free, taken) > 100


def test_a_move_is_not_in_its_own_way(station_folder):
    rows = "name,process,time\nP 680,3a,16:03\nN 7441,2,16:10\nWagon,8a,16:05\n"
    leeway = leeway_of(load_plan(station_folder(JUNCTION, rows)), "Wagon")
    # By hand: switch 1 is free from 16:03 + 102 s; switch 2b must be free again, 93 s after the
    # start, by 16:10 - 192 s, and is free once more from 16:10 + 18 s.
    assert spans(leeway, 16 * HOUR, 17 * HOUR) == [
        ("16:04:42", "16:05:15"),
        ("16:10:18", "17:00:00"),
    ]


def test_a_train_that_is_put_away_later_stands_in_the_next_ones_way(station_folder):
    rows = YARD_ROWS + "In,in,10:00,Away,,\nAway,away,10:05,,,\nOther,through,10:20,,,\n"
    leeway = leeway_of(load_plan(station_folder(YARD, rows)), "Away")
    # By hand: the arrival frees switch 1 at 10:00:10. The move takes 60 s, and Other needs the
    # track from 10:18. After Other the switch is free, but the train would have stood there.
    assert spans(leeway) == [("10:00:10", "10:17:00")]
    assert leeway.earliest.movement.name == "In"


def test_a_weekday_visit_does_not_keep_a_train_standing_unnoticed(station_folder):
    rows = "In,in,10:00,,,\nA,fetch,10:02,,In,Mo-Fr\nB,fetch,10:05,,In,Sa\nOther,through,10:20,,,\n"
    plan = load_plan(station_folder(YARD, YARD_ROWS + rows))
    assert not plan.conflicts
    assert min(compare_with_the_checker(plan, HOUR, samples=20)) > 0


def test_an_engine_does_not_overtake_itself(station_folder):
    rows = YARD_ROWS + "Engine,cross,10:00,,,\nEngine,cross,10:10,,,\n"
    leeway = leeway_of(load_plan(station_folder(YARD, rows)), "Engine")
    # By hand: the first move takes 40 s and must be over when the second begins.
    assert spans(leeway, 9 * HOUR, 11 * HOUR) == [("09:00:00", "10:09:20")]


def test_a_pick_up_freights_engine_is_back_before_its_train_leaves():
    plan = load_plan(EXAMPLES / "talheim")
    legs = [m for m in plan.movements() if m.name == "Bedienung Ng 61"]
    train = [m for m in plan.movements() if m.name == "Ng 61"]
    windows = leeway_of(plan, "Bedienung Ng 61").windows(0, DAY - SECOND)
    takes = legs[-1].time + legs[-1].process.duration - legs[0].time
    assert windows[0].earliest >= train[0].time
    assert windows[-1].latest + takes <= train[-1].time
