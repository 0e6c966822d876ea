import shutil
from itertools import pairwise

import pytest

from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.validation.pick_up_freight import pick_up_freight
from tests.shunting.stations import TALHEIM, only_list

SLOW_HUMP = """
format: 1
jobs:
  - id: J
    from: 4
    wagons: 3
    steps: [{hump: Berg, cuts: [CUTS]}, to Lokgleis]
humps:
  Berg:
    crest: Berg
    frost: yes
    throw_time: 4
    profile: [{length: 30, gradient: -45}, {length: 300, gradient: FALL, switches: yes}]
"""


@pytest.fixture
def hump(tmp_path):
    def make(cuts, fall=-6):
        shutil.copy(TALHEIM / "station.yaml", tmp_path)
        text = SLOW_HUMP.replace("CUTS", cuts).replace("FALL", str(fall))
        (tmp_path / "shunting.yaml").write_text(text, encoding="utf-8")
        return tmp_path

    return make


def test_muellers_list_of_2105_s():
    printed, halts, runs, _, computed, cost = pick_up_freight().figures
    assert printed.computed == 2105
    assert halts.computed == pytest.approx(720, abs=1)
    assert computed.computed == pytest.approx(2105, rel=0.02)
    # He rounds each run's times down, so the computed ones are the longer.
    assert runs.computed > runs.published == 1385
    assert cost.computed == pytest.approx(18.70, rel=0.02)


def test_talheim_works_its_pick_up_freight_and_its_hump_with_no_conflict():
    plan = load_plan(TALHEIM)
    assert (plan.conflicts, plan.unplaced) == ((), ())
    assert {m.entry.process for m in plan.movements()} == {"", "Bedienung", "Zerlegen", "Bilden"}


def test_a_train_is_pushed_over_at_the_highest_feed():
    own = only_list(TALHEIM, "Zerlegen")
    # 12 wagons of 9 m at 1.3 m/s.
    assert own.legs[1].travel.duration / 1000 == pytest.approx(12 * 9 / 1.3, abs=0.01)
    assert all(cut.runs["good"].time < cut.runs["bad"].time for cut in own.cuts[3:])
    # R1 ends 315 m from the crest; its second cut stops at the three wagons before it.
    assert [cut.target for cut in own.cuts if cut.order.to == "R1"] == [315, 288]


def test_a_switch_is_held_until_the_last_cut_has_cleared_it():
    leg = only_list(TALHEIM, "Zerlegen").legs[1]
    ends = {claim.resource: claim.end for claim in leg.process.claims}
    # The last cut, for R3, leaves the crest last and does not pass switch 32.
    assert ends["switch 31"] > leg.stops
    assert ends["switch 32"] < ends["switch 31"]


def test_a_bad_runner_ahead_of_a_good_one_slows_the_feed(hump):
    slowed = only_list(hump("1 bad to R1, 1 good to R2"), "J").cuts
    assert slowed[1].feed < 1.3
    assert slowed[1].slowed_for == "switch 32"
    assert [cut.feed for cut in only_list(hump("1 good to R1, 1 bad to R2"), "J").cuts] == [1.3] * 2


def test_no_cut_reaches_a_switch_before_it_can_be_thrown(hump):
    cuts = only_list(hump("1 to R1, 1 to R2, 1 to R1"), "J").cuts
    # Switch 32 lies 75 m from the crest; its blades are 6.2 m long and need 4 s. A wagon's
    # axles are 2.25 m from its ends.
    for leader, follower in pairwise(cuts):
        off_blades = leader.start + leader.runs["bad"].time_at(75 + 6.2 + 9 - 2.25)
        assert follower.start + follower.runs["good"].time_at(75 + 2.25) >= off_blades + 3.999


def test_a_cut_that_stops_in_the_switches_is_refused(hump, cli):
    result = cli("shunt", hump("1 to R1", fall=12))
    assert result.status == 2
    assert "before it is inside track 'R1'" in result.err


def test_the_hump_command_gives_the_feed_of_each_switch(hump, cli):
    (report,) = cli("hump", hump("1 to R1"), "--json").json["humps"]
    assert [(own["switch"], own["position_m"]) for own in report["switches"]] == [
        ("switch 31", 45),
        ("switch 32", 75),
    ]
    assert report["highest_feed_m_per_s"] == report["switches"][1]["highest_feed_m_per_s"] < 1.3
    assert "R3" in cli("hump", TALHEIM).out


@pytest.mark.parametrize(("load", "height"), [("1.5", 5.14), ("3.5", 4.67)])
def test_ammanns_ramp(cli, load, height):
    assert cli("feed-ramp", "--load", load, "--json").json["height_m"] == pytest.approx(
        height, rel=0.04
    )


def test_ammanns_holding_brake(cli):
    report = cli("feed-ramp", "--json").json
    assert report["holding_kn"] / 9.81 == pytest.approx(6.50, rel=0.04)
    assert report["stopping_kn"] / 9.81 == pytest.approx(6.86, rel=0.04)
    assert cli("feed-ramp", "--length", "nan").status == 2
