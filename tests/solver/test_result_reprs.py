"""What a user sees of the solver's results at the prompt."""

from dataclasses import replace

from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.api.solving import Limits, solve
from bahnhofsplan.core.errors import Notice
from bahnhofsplan.solver.solution import Culprit, Progress
from tests.solver.stations import JUNCTION

TIMETABLE = "name,process,time\nA,long,10:00:00\nB,short,10:01:20\n"


def test_a_solution_tells_its_status_and_changes(station_folder):
    solution = solve(load_plan(station_folder(JUNCTION, TIMETABLE)))
    # A holds the switch for 100 s, and B comes after 80 s.
    assert repr(solution) == "<Solution optimal: 1 change, total shift 20 s>"
    (change,) = solution.changes
    assert repr(change) == "<Change B: runs 20 s later, at 10:01:40 instead of 10:01:20>"
    assert repr(solution.limits) == "<Limits: up to 30 min later>"


def test_no_timetable_tells_its_culprits(station_folder):
    limits = Limits(max_later="10s", keep_tracks=True)
    solution = solve(load_plan(station_folder(JUNCTION, TIMETABLE)), limits)
    assert repr(solution) == "<Solution infeasible: no timetable, 2 culprits>"
    assert repr(solution.culprits) == "(<Culprit A 10:00>, <Culprit B 10:01:20>)"
    assert repr(limits) == "<Limits: up to 10 s later, same tracks>"


def test_long_names_and_words_are_cut(station_folder):
    (change,) = solve(load_plan(station_folder(JUNCTION, TIMETABLE))).changes
    name = "RB " * 500
    words = Notice(name, name, name)
    for result in (
        replace(change, before=replace(change.before, name=name), words=words),
        Culprit(name, 1000, words),
        Progress(1e6 / 3, 10**6, 10**15, 10**15),
    ):
        assert len(repr(result)) < 200
