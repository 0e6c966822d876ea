"""The claims of shunting jobs. The figures are explained in stations.py."""

from tests.claims.reading import conflicts, moving
from tests.claims.stations import YARD, arriving, running

# Siding S begins 100 m behind N1, within its overlap of 200 m; siding R lies beside it.
SIDING_IN_OVERLAP = """
layout:
  - [line W in, 100 m, signal A >, 400 m, 400 m platform 1, signal N1 >, 50 m, switch 1, 50 m,
     200 m siding S, 50 m, switch 2, 50 m, 200 m siding H, buffer]
  - [switch 1, 50 m, 200 m siding R, 50 m, switch 2]
"""


def job(keys):
    return f"jobs:\n  - {{id: j, {keys}}}\n"


def leave_wagons(track):
    return job(f"from: H, wagons: 2, steps: [{{to: {track}, uncouple: 2}}, to H]")


def test_wagons_in_a_siding_within_an_overlap_are_in_the_way_of_an_entry(plan_of):
    rows = (running("j", "09:00", name="J"), arriving())
    plan = plan_of(SIDING_IN_OVERLAP, *rows, jobs=leave_wagons("S"))
    assert conflicts(plan) == {"J/T": {"track S"}}


def test_a_siding_beside_an_overlap_is_shared_with_other_jobs(plan_of):
    rows = (running("j", "09:00", name="J"), running("j", name="K"), arriving())
    assert conflicts(plan_of(SIDING_IN_OVERLAP, *rows, jobs=leave_wagons("R"))) == {}


def test_a_running_track_with_wagons_is_not_shared_with_other_jobs(plan_of):
    station = SIDING_IN_OVERLAP.replace("siding R", "track R")
    rows = (running("j", "09:00", name="J", days="Mo"), running("j", name="K", days="Mo"))
    assert conflicts(plan_of(station, *rows, jobs=leave_wagons("R"))) == {"J/K": {"track R"}}


def test_a_job_claims_the_track_under_its_rake_during_the_work_before_it_moves(plan_of):
    plan = plan_of(YARD, running("j"), jobs=job("from: S, steps: [stand 60 s, to 1]"))
    # The way is set in the last 12 s of the 60, and the engine moves at 65 s.
    claims = moving(plan)
    assert claims["track S siding"] == (0, 65 + 2 * 20**0.5 + 3)
    assert claims["switch 1 +"] == (48, 65 + 120 / 5 + 5 + 3)
