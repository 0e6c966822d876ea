"""What a train claims behind its stop signal. The figures are explained in stations.py."""

import pytest

from tests.claims.reading import conflicts, moving, only
from tests.claims.stations import LOOP, arriving, running

# Switch 3 faces a train at N1 from 50 m, and leads straight on to E or aside into siding S.
FACING = """
layout:
  - [line W in, 100 m, signal A >, 400 m, 400 m platform 1, signal N1 >, 50 m, switch 3, 450 m,
     line E out]
  - [switch 3, 100 m, 100 m siding S, buffer]
"""

# The train stops 700 + 800 m behind the distant signal, after 1500/20 + 20 = 95 s. Route and
# overlap are claimed 24 s before that, and the overlap until 30 s after the stop.
OVERLAP = (-119, 30)


def test_facing_tongues_in_an_overlap_are_locked(plan_of):
    assert only(moving(plan_of(FACING, arriving())), "overlap") == {
        "section N1-3 overlap": OVERLAP,
        "switch 3 overlap +": OVERLAP,
        "section 3-E overlap": OVERLAP,
    }


def test_trailing_tongues_in_an_overlap_may_lie_either_way(plan_of):
    assert only(moving(plan_of(LOOP, arriving())), "switch 2") == {"switch 2 overlap": OVERLAP}


@pytest.mark.parametrize(("position", "expected"), [("+", {}), ("-", {"T/F": {"switch 3"}})])
def test_a_facing_switch_in_an_overlap_guards_a_flank_only_as_it_lies(plan_of, position, expected):
    flank = f"""
processes:
  - {{id: f, kind: shunting, route: f, blocks: {{switch 3: [0, 10, flank {position}]}}}}
"""
    assert conflicts(plan_of(FACING + flank, arriving(), running("f", name="F"))) == expected
