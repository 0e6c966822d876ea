"""Wherever `--row` says that a train or move with partners fits, the checker finds no conflict."""

from random import Random

import pytest

import bahnhofsplan as bp
from bahnhofsplan.core.clock import HOUR, MINUTE, SECOND, format_clock
from bahnhofsplan.plan.placement import with_rows
from bahnhofsplan.studies.capacity.patterns import proving_rows
from bahnhofsplan.windows.leeway import Leeway
from tests.shunting.stations import LOOP

HEADINGS = "name,from,arrival,track,departure,to,time,becomes,meets\n"
# {3-9} is a time 3 to 9 minutes after eight, and {line} either line.
GROUPS = {
    "split": ["A,{line},{0-1},1,,,,B; C,", "B,,,1,{5-12},{line},,,", "C,,,1,{8-20},{line},,,"],
    "fetched": ["A,{line},{0-1},1,,,,V; C,", "V,1,,,,Shed,{4-18},,", "C,,,1,{8-20},{line},,,"],
    "join": ["A,{line},{0-8},1,,,,C,", "B,{line},{0-10},1,,,,C,", "C,,,1,{14-20},{line},,,"],
    "visited": ["A,{line},{0-1},1,,,,,", "V,1,,,,Shed,{3-18},,A", "W,1,,,,Shed,{3-18},,A"],
    "formed": ["V,Shed,,,,1,{0-12},,C", "W,Shed,,,,1,{0-12},,C", "C,,,1,{16-22},{line},,,"],
}
STRANGERS = ["X,West,07:30,1,07:31,East,,,", "Y,East,08:40,1,08:41,West,,,"]


class Choices(dict):
    def __init__(self, random):
        self.random = random

    def __missing__(self, key):
        if key == "line":
            return self.random.choice(["West", "East"])
        first, last = (int(minutes) * MINUTE for minutes in key.split("-"))
        return format_clock(8 * HOUR + self.random.randrange(first, last, SECOND))


@pytest.mark.parametrize("group", GROUPS)
def test_both_ends_of_every_window_pass_the_check(station_folder, group):
    random, tried = Random(1), 0
    for _ in range(12):
        rows = [row.format_map(Choices(random)) for row in GROUPS[group]] + STRANGERS
        plan = bp.load_plan(station_folder(LOOP, HEADINGS + "\n".join(rows)))
        if plan.conflicts:
            continue
        plan = with_rows(plan, proving_rows(plan, []))  # with its paths written in
        (working,) = (working for working in plan.workings if len(working.entries) > 1)
        for entry in working.entries:
            leeway = Leeway(plan, working, entry)
            assert leeway.present_window()
            for window in leeway.windows(leeway.time - HOUR, leeway.time + HOUR):
                for time in (window.earliest, window.latest):
                    moved = entry.shifted(time - leeway.time)
                    entries = [moved if row is entry else row for row in plan.timetable.entries]
                    assert not with_rows(plan, entries).conflicts, (rows, moved)
                    tried += 1
    assert tried > 20


def test_a_new_visitor_that_comes_last_keeps_the_train_standing(station_folder):
    rows = ["A,West,08:00,1,,,,,", "V,1,,,,Shed,08:05,,A", STRANGERS[1]]
    plan = bp.load_plan(station_folder(LOOP, HEADINGS + "\n".join(rows)))
    query = bp.WindowQuery(origin="1", destination="Shed", meets=["A"], start="08:00", end="09:30")
    answer = bp.find_windows(plan, query)
    # Its wagons would stand on track 1 until it fetches them, so it must come before Y.
    assert answer.windows[-1].latest < 8 * HOUR + 40 * MINUTE
    row = bp.proposed_row(answer, format_clock(answer.windows[-1].latest))
    assert not bp.make_plan(plan, [*plan.timetable.entries, row]).conflicts


def test_the_answer_names_the_track_that_a_row_leaves_open(station_folder, cli):
    folder = station_folder(
        LOOP, HEADINGS + "A,West,08:00,1,08:10,East,,,\nB,West,08:05,,08:06,East,,,"
    )
    assert "the windows hold on track 2" in cli("window", folder, "--row", "B").out
    assert "hold on track" not in cli("window", folder, "--row", "A").out
