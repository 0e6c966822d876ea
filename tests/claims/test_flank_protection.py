"""The switches that a train route holds beside itself. The figures are explained in stations.py."""

import pytest

from tests.claims.reading import conflicts, moving, only
from tests.claims.stations import passing, running

# Metres from signal A:  0      300   400          800     1000       1300
#              W ------- A ----- 1 ---- ==== 1 ==== N1 ----- 3 --------- E
#                                 \                         /
#                      |== S == -- 2 -- == R == -- ------- 4 -- == Q ==|
CROSSOVERS = """
layout:
  - [line W in, 100 m, signal A >, 300 m, switch 1, 100 m, 400 m platform 1, signal N1 >, 200 m,
     switch 3, 300 m, line E out]
  - [switch 1, 100 m, switch 2]
  - [switch 4, 100 m, switch 3]
  - [buffer, 100 m siding S, 50 m, switch 2, 50 m, 400 m siding R, 50 m, switch 4, 50 m,
     100 m siding Q, buffer]
"""


def test_a_flank_switch_is_held_until_the_rear_has_left_the_switch_that_it_guards(plan_of):
    assert only(moving(plan_of(CROSSOVERS, passing())), "held") == {
        # Switch 1 is facing, and clear at its fouling point: (340 + 200 - 800)/20 + 3.
        "switch 2 held +": (-99, -10),
        # Switch 3 is trailing, and clear at its tongues: (1000 + 200 - 800)/20 + 3.
        "switch 4 held +": (-59, 23),
    }


@pytest.mark.parametrize(
    ("time", "expected"), [("09:59:49", {"T/M": {"switch 2"}}), ("09:59:50", {})]
)
def test_a_flank_switch_cannot_be_thrown_until_then(plan_of, time, expected):
    move = "processes:\n  - {id: m, kind: shunting, route: m, blocks: {switch 2: [0, 10]}}\n"
    # The lock ends 10 s before 10:00.
    assert (
        conflicts(plan_of(CROSSOVERS + move, passing(), running("m", time, name="M"))) == expected
    )
