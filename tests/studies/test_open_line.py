import pytest

from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.api.open_line_study import study_crossing
from bahnhofsplan.core.bundled import EXAMPLES
from bahnhofsplan.validation.double_track import double_track_line

CROSSING = EXAMPLES / "mueller-crossing"
LINE = "format: 1\nname: A-B\nline:\n  - {at: 0, speed: 72}\n  - {at: 9000}\n"


@pytest.fixture
def overtaking(cli, tmp_path):
    """Trains at 10 and 20 m/s; the slow one starts and stops at 0.25 m/s², so in 40 s and 200 m."""
    files = {
        "slow.yaml": "length: 500\nspeed: 36\nacceleration: 0.25\nbraking: 0.25\n",
        "fast.yaml": "length: 200\nspeed: 72\nacceleration: 0.5\nexpress: yes\n",
        "line.yaml": LINE,
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    arguments = [tmp_path / name for name in files] + ["--interlocking", "mechanical", "--json"]
    return lambda *more: cli("overtaking", *arguments, *more)


def test_muellers_published_figures():
    published = (387, 471, 1.74, 2.57, 1.8, 17.33)  # he prints 17.4, from a slide rule
    computed = [figure.computed for figure in double_track_line().figures]
    assert computed == pytest.approx(published, abs=0.01)


def test_the_phases_of_muellers_crossings_are_those_he_lists():
    """t1 from the locking of the route, t2 or t3, and t5 until it is free."""
    processes = load_plan(CROSSING).book.declared

    def phases(name):
        process = processes[name]
        start = {
            phase: min(a.start for a in process.actions if a.phase == phase)
            for phase in ("t2", "t5")
        }
        switch = next(claim for claim in process.claims if claim.resource.startswith("switch"))
        return (start["t2"] - switch.start) / 1000, (switch.end - start["t5"]) / 1000

    assert [phases(name) for name in ("Dg1", "Aus", "Dg2", "Ein")] == [
        (24, 15),
        (20, 17),
        (32, 23),
        (24, 15),
    ]


def test_a_move_that_needs_more_than_the_interval_never_fits():
    study = study_crossing(load_plan(CROSSING), "Aus", "Dg1", "6 min")
    assert study.data["mean_wait_s"] is None
    assert "never fits" in study.sections()[0].paragraphs[-1]


def test_lead_wait_and_stay_with_one_block_post(overtaking):
    found = overtaking("--post", "4000", "--bundle", "4").json
    # Entry signal at 8100 m, clearing point at 8400 m. The staff take t1 = 11 s, t6 = 15 - 2 s.
    t1, t2, t3, t6 = 3 + 8, 13, 16, 3 + 6 + 4
    slow, fast = 9000 / 10 + 20 + 20, 9000 / 20
    # The rear clears 8400 m when the head is 100 m before the stop, which takes √(2·100/0.25) s.
    slow_clear = slow - 800**0.5
    lead = slow_clear + t6 + t1 + t2 - (4000 - 700 - 500) / 20
    wait = (4000 + 100 + 200) / 20 + t6 + t1 + t3
    headway = (8400 + 200 - (4000 - 1200)) / 20 + t6 + t1 + t2
    assert found["lead_s"] == pytest.approx(lead, abs=0.1)
    assert found["lead_at_loop_s"] == pytest.approx(lead - (slow - fast), abs=0.1)
    assert found["wait_s"] == pytest.approx(wait, abs=0.1)
    assert found["stay_s"] == pytest.approx(lead + wait, abs=0.1)
    assert found["bundle_stay_s"] == pytest.approx(lead + wait + 3 * headway, abs=0.1)


def test_two_best_posts_make_three_equal_blocking_times(overtaking):
    best = overtaking("--best-posts", "2").json["best"]
    # At an even speed: each block with its 100 m overlap, the last with 300 m, is equally long.
    assert best["posts_m"] == pytest.approx([8300 / 3, 2 * 8300 / 3], abs=2)
    times = [block["fast_s"] for block in best["blocks"]]
    assert times == pytest.approx([times[0]] * 3, abs=0.2)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--post", "8500"), "give a position after 0 m and up to 8099 m"),
        (("--best-posts", "12"), "give 0 to 9"),
        (("--best-posts", "-1"), "give 0 to 9"),
        (("--bundle", "0"), "give 1 to 50"),
        (("--post", "Tal"), "there is no point 'Tal'"),
    ],
)
def test_impossible_options_are_refused(overtaking, options, message):
    result = overtaking(*options)
    assert (result.status, message in result.err) == (2, True)
