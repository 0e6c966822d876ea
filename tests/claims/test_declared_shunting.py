"""The claims of the shunting moves in a station file. The figures are explained in stations.py."""

from tests.claims.reading import moving
from tests.claims.stations import YARD, running

# The box checks the track for 5 s before it locks the way and sets it in 9 s.
LATE_LOCK = """
chains:
  shunting:
    setting:
      - {by: signaller, do: track check}
      - {by: interlocking, do: route setting, locks: route}
"""


def move(keys):
    return f"processes:\n  - {{id: m, kind: shunting, {keys}}}\n"


def test_the_track_under_a_rake_is_claimed_before_the_way_is_locked(plan_of):
    claims = moving(plan_of(YARD + LATE_LOCK + move("from: S, to: 1"), running("m")))
    # It moves at 14 + 5 = 19 s, with its head at 200 m, and stops with its rear at 400 m.
    # What ends at x is free at 19 + (x + 20 - 200)/5 + 5 + 3 s.
    assert claims == {
        "track S": (0, 19 + 2 * 20**0.5 + 3),  # still gathering speed
        "section track S-1": (5, 51),  # x = 300
        "switch 1 +": (5, 51),
        "section 1-track 1": (5, 19 + 220 / 5 + 10 + 3),  # at the stop
        "track 1": (5, 76),
    }


def test_the_track_on_which_a_rake_reverses_is_claimed_without_a_break(plan_of):
    claims = moving(plan_of(YARD + LATE_LOCK + move("from: S, via: [1], to: R"), running("m")))
    # The first leg stops at 73 s, as above. The second is locked at 78 s and moves at 92 s.
    assert claims["track 1"] == (5, 76, 73, 92 + 2 * 20**0.5 + 3)
    assert claims["switch 1 -"] == (78, 92 + (140 + 20) / 5 + 5 + 3)
