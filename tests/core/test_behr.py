"""Each row of the published example (Müller 1940, A.3 to A.6).

Its clock times are in tenths of a minute, so 6 s are allowed; its seconds get 1 s.
"""

import pytest

from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.core.bundled import EXAMPLES
from bahnhofsplan.core.claims import rivals
from bahnhofsplan.core.clock import HOUR, MINUTE
from bahnhofsplan.core.shifts import headway
from bahnhofsplan.plan.occupancy import Occupancy
from bahnhofsplan.windows.finder import WindowFinder
from bahnhofsplan.windows.trial import Trial


@pytest.fixture(scope="module")
def plan():
    return load_plan(EXAMPLES / "behr")


def at(minutes):
    """16:00 and so many minutes, in seconds."""
    return pytest.approx(16 * 3600 + minutes * 60, abs=6)


def movement(plan, name):
    return next(own for own in plan.movements() if own.name == name)


def blocked(plan, process_id, time=0):
    """For each column that a process excludes, the interval that binds, in seconds."""
    claims, columns = plan.book.declared[process_id].claims, {}
    for other in plan.book.declared.values():
        if pairs := list(rivals(claims, other.claims)):
            binding, _ = max(pairs, key=lambda pair: pair[0].end - pair[1].start)
            span = ((time + binding.start) / 1000, (time + binding.end) / 1000)
            columns[other.path] = max(columns.get(other.path, span), span, key=lambda own: own[1])
    return columns


def moments(process):
    """Seconds of running until each milestone."""
    run = next(action for action in process.actions if action.phase == "t4")
    return {own.english: (own.time - run.start) / 1000 for own in process.milestones}


def windows_of(plan, name, others, start, end):
    def working(name):
        return next(w for w in plan.workings if movement(plan, name) in w.movements)

    occupancy = Occupancy(plan.calendar, map(working, others))
    finder = WindowFinder(occupancy, 16 * HOUR + start, 16 * HOUR + end)
    return finder.windows(Trial.of_whole(working(name)))


def test_no_blocking_time_is_typed_in(plan):
    assert plan.station.layout
    assert not any(spec.blocks for spec in plan.station.processes.values())
    assert not any(route.running_time for route in plan.station.routes.values())
    assert not plan.station.differences


def test_p_680_is_set_87_s_ahead_and_clears_the_exit_and_the_block_post(plan):
    process = movement(plan, "P 680").process
    assert (process.id, process.start) == ("3a", -87_000)
    assert moments(process) == {
        "rear clears switch 1": pytest.approx(72, abs=1),
        "rear clears the block post": pytest.approx(253, abs=1),
    }


def test_3a_blocks_the_shunting_moves_for_t1_and_the_exits_for_t2(plan):
    t1, t2 = (at(1.5), at(4.7)), (at(1.8), at(7.7))
    found = blocked(plan, "3a", movement(plan, "P 680").time)
    assert found == {"3": t2, "4": t2, "7": t1, "8": t1, "9": t1}


def test_the_local_freight_blocks_six_columns(plan):
    found = blocked(plan, "2", movement(plan, "N 7441").time)
    assert found == dict.fromkeys("125689", (at(6.8), at(10.3)))


def test_the_van_frees_its_switches_one_by_one(plan):
    cleared = moments(plan.book.declared["8a"])
    assert cleared["rear clears switch 2b"] == pytest.approx(68, abs=1)
    assert cleared["rear clears switch 1"] == pytest.approx(80, abs=1)
    short, long = (0, pytest.approx(93, abs=1)), (0, pytest.approx(105, abs=1))
    assert blocked(plan, "8a") == dict.fromkeys("12", short) | dict.fromkeys("34789", long)


def test_the_van_fits_between_the_two_trains_with_35_s_to_spare(plan):
    (window,) = windows_of(plan, "Ek nach 9", ["P 680", "N 7441"], 3 * MINUTE, 10 * MINUTE)
    assert window.earliest / 1000 == at(4.7)
    assert window.slack / 1000 == pytest.approx(35, abs=6)


def test_the_returning_engine_waits_for_the_freight(plan):
    others = ["P 680", "Ek nach 9", "N 7441"]
    first, *_ = windows_of(plan, "Lok nach 8", others, 5 * MINUTE, 12 * MINUTE)
    assert first.earliest / 1000 == at(10.3)


@pytest.mark.parametrize("move", ["6a", "6b"])
def test_the_moves_to_track_4_are_hindered_by_no_later_train(plan, move):
    assert blocked(plan, move).keys().isdisjoint("134")


def test_dg_5008_follows_d_16_at_the_least_headway(plan):
    first, second = movement(plan, "D 16"), movement(plan, "Dg 5008")
    least = headway(first.process.claims, second.process.claims)
    assert least.resource == "line to K"
    assert least.time / 1000 == pytest.approx(300, abs=6)
    assert second.time - first.time == 5 * MINUTE


def test_the_published_plan_has_no_conflict(plan):
    assert (plan.placed, plan.conflicts, plan.unplaced) == (9, (), ())
