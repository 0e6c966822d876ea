"""Shunting jobs and ad-hoc moves."""

import pytest

from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.api.solving import Limits, solve
from bahnhofsplan.core.clock import HOUR, MINUTE, SECOND
from tests.solver.stations import NEUSTADT

HEADING = "name,from,arrival,track,departure,to,time,route_in,pinned,max_later\n"


def test_a_move_waits_between_its_legs_for_a_closure_to_end(station_folder):
    station = NEUSTADT + 'closures:\n  - {track: 1, from: "09:00", to: "10:20"}\n'
    solution = solve(load_plan(station_folder(station, HEADING + "Lok,Shed,,,,1,10:00,way 1,,\n")))
    assert solution.status == "optimal"
    movements = list(solution.after.movements())
    assert len(movements) > 1
    # It takes track 1 within a second of the closure's end, and each second counts once.
    claims = [claim for m in movements for claim in m.claims() if claim.resource == "track 1"]
    assert 0 <= min(claim.start for claim in claims) - (10 * HOUR + 20 * MINUTE) < SECOND
    assert solution.total_shift == movements[-1].time - list(solution.before.movements())[-1].time


@pytest.mark.parametrize(("window", "status"), [("1 h", "optimal"), ("5 min", "infeasible")])
def test_a_move_is_placed_within_its_own_window(station_folder, window, status):
    timetable = HEADING + f"Dg 1,West,09:50,4,10:40,East,,,yes,\nLok,Shed,,,,4,10:00,,,{window}\n"
    solution = solve(load_plan(station_folder(NEUSTADT, timetable)), Limits(max_later=0))
    assert solution.status == status
    assert [change.before.name for change in solution.changes] == ["Lok"] * (status == "optimal")
