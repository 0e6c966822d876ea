"""`check`, `window`, `--row`, `compare`, `capacity`, `solve` and the page give one answer.

The checker is the judge: it is given the timetable with the move at each time in question.
"""

import json
import re
from dataclasses import replace
from random import Random
from shutil import copytree

import pytest

import bahnhofsplan as bp
from bahnhofsplan.core.bundled import EXAMPLES
from bahnhofsplan.core.clock import DAY, HOUR, MINUTE, SECOND, format_clock
from bahnhofsplan.plan.placement import with_rows
from tests.explorer.test_page import contents
from tests.shunting.stations import LOOP, write_jobs

JOBS = """
    jobs:
      - {id: shed, from: 2, wagons: 2, to: Shed}
      - {id: across, from: 1, to: 2}
      - {id: fetch, from: Ramp, steps: [{to: Shed, couple: 2}, to 1]}
"""
DECLARED = """
    processes:
      - {id: light, kind: shunting, blocks: {switch 2: [0, 40], switch 3: [10, 60]}}
"""
MEASURED = """
    format: 1
    name: Measured
    processes:
      - {id: a, blocks: {switch 1: [-100.4, 30.2], switch 2: [-20, 61.7, flank +]}}
      - {id: b, blocks: {switch 2: [[-150, -90], [10, 45.5]], switch 3: [0, 80, overlap]}}
      - {id: van, kind: shunting, blocks: {switch 1: [0, 40.3], switch 3: [25, 70]}}
      - {id: engine, kind: shunting, blocks: {switch 2: [5, 33]}}
"""
HEADINGS = "name,from,arrival,track,departure,to,process,time,max_later\n"
FEW_DAYS = bp.DelayOptions(runs=10)


def milliseconds(clock):
    hours, minutes, seconds = map(int, clock.split(":"))
    return hours * HOUR + minutes * MINUTE + seconds * SECOND


def free_seconds(spans, start):
    """Clock times go round, so they count from the period's start."""
    seconds = set()
    for earliest, latest in spans:
        first = (earliest - start) % DAY
        seconds.update(range(first, first + (latest - earliest) % DAY + 1, SECOND))
    return seconds


def reported(report, start):
    spans = [(milliseconds(w["earliest"]), milliseconds(w["latest"])) for w in report["windows"]]
    return free_seconds(spans, start)


def trains_on_the_loop(random, start):
    time = start
    for number in range(4):
        time += random.randrange(420, 800) * SECOND
        origin, destination = random.choices(["West", "East"], k=2)
        arrives, leaves = format_clock(time), format_clock(time + random.randint(30, 90) * SECOND)
        yield f"RB {number},{origin},{arrives},{random.choice('12')},{leaves},{destination},,,0 s"


def measured_runs(random, start):
    time = start
    for number in range(7):
        time += random.randrange(250, 480) * SECOND
        yield f"T {number},,,,,,{random.choice('ab')},{format_clock(time)},0 s"


class Case:
    """An hour of trains that cannot move, and one shunting move at a random time in it."""

    def __init__(self, station_folder, seed):
        random = Random(seed)
        self.start = random.choice([8 * HOUR, 23 * HOUR + 30 * MINUTE])
        self.period = {"start": format_clock(self.start), "end": format_clock(self.start + HOUR)}
        self.process = ["shed", "van", "across", "light", "engine", "fetch"][seed % 6]
        is_measured = self.process in ("van", "engine")
        self.offset = random.randrange(600, 2400) * SECOND
        move = f"Move,,,,,,{self.process},{format_clock(self.start + self.offset)},"

        def write(*rows):
            folder = station_folder(MEASURED if is_measured else LOOP + DECLARED, HEADINGS)
            (folder / "timetable.csv").write_text(HEADINGS + "\n".join(rows), encoding="utf-8")
            return folder if is_measured else write_jobs(folder, JOBS)

        make_trains = measured_runs if is_measured else trains_on_the_loop
        trains = list(make_trains(random, self.start))
        while bp.load_plan(write(*trains)).conflicts:
            trains = list(make_trains(random, self.start))
        self.folder_without, self.folder = write(*trains), write(*trains, move)
        self.without, self.plan = bp.load_plan(self.folder_without), bp.load_plan(self.folder)
        self.answer = bp.find_windows(
            self.without, bp.WindowQuery(process=self.process, **self.period)
        )
        self.free = reported(bp.window_report(self.answer), self.start)
        self.samples = {random.randrange(3600) * SECOND for _ in range(5)}

    def fits(self, offset, way=""):
        """By `check`. With no `way`, placement may choose one."""
        *trains, move = self.plan.timetable.entries
        moved = replace(move, time=(self.start + offset) % DAY, route_in=way)
        return not with_rows(self.plan, [*trains, moved]).conflicts

    def telling_times(self, free):
        """Both sides of each window's ends, and some others."""
        ends = {t for t in free if t - SECOND not in free or t + SECOND not in free}
        near = {t + step for t in ends for step in (-SECOND, 0, SECOND)}
        return sorted(t for t in near | self.samples if 0 <= t <= HOUR)

    @property
    def placed_way(self):
        legs = [m.process for m in self.plan.movements() if m.name == "Move"]
        ways = self.answer.candidates
        return next(w for w in ways if [m.process.id for m in w.movements] == [p.id for p in legs])


@pytest.fixture(params=range(12))
def case(request, station_folder):
    return Case(station_folder, request.param)


def test_all_commands_agree_on_when_a_move_fits(case, tmp_path):
    assert 0 < len(case.free) < 3600
    window_agrees_with_check(case)
    own_way = row_agrees_with_check_and_window(case)
    compare_agrees_with_window_and_row(case)
    capacity_takes_the_first_window(case, tmp_path)
    solve_takes_the_next_window(case)
    the_page_agrees_with_window_and_row(case, own_way, tmp_path)


def window_agrees_with_check(case):
    for offset in case.telling_times(case.free):
        assert case.fits(offset) == (offset in case.free), format_clock(case.start + offset)


def row_agrees_with_check_and_window(case):
    report = bp.row_windows(case.plan, "Move", **case.period)
    free, way = reported(report, case.start), case.placed_way.pinned.route_in
    assert report["fits"] == (not case.plan.conflicts) == (case.offset in free)
    assert free <= case.free
    assert free == case.free or len(case.answer.candidates) > 1
    for offset in case.telling_times(free):
        assert case.fits(offset, way) == (offset in free), format_clock(case.start + offset)
    return free


def compare_agrees_with_window_and_row(case):
    def variant(folder):
        return bp.compare_variants([folder, folder], options=FEW_DAYS, **case.period).data[
            "variants"
        ][0]

    # A study's period leaves out its last moment.
    free = case.free - {HOUR}
    job = next(job for job in variant(case.folder_without)["jobs"] if job["name"] == case.process)
    assert job["windows"] == sum(time - SECOND not in free for time in free)
    assert job["open_share"] == round(len(free) / 3600, 4)

    (move,) = variant(case.folder)["moves"]
    time, slack = case.start + case.offset, None
    for window in bp.row_windows(case.plan, "Move")["windows"]:
        if (time - milliseconds(window["earliest"])) % DAY <= window["slack_s"] * SECOND:
            slack = window["slack_s"]
    assert move["slack_s"] == slack
    assert (slack is None) == bool(case.plan.conflicts)


def capacity_takes_the_first_window(case, tmp_path):
    bp.study_capacity(case.without, mix=[case.process], **case.period).write(tmp_path / "spare")
    plan = bp.load_plan(case.folder, tmp_path / "spare" / "filled.csv")
    added = [(row.time - case.start) % DAY for row in plan.timetable.entries if row.name[0] == "+"]
    assert not plan.conflicts
    assert min(added) == min(case.free)
    assert set(added) <= case.free


def solve_takes_the_next_window(case):
    reach = HOUR - case.offset
    solution = bp.solve(case.plan, bp.Limits(max_later=reach, keep_tracks=True))
    later = [time - case.offset for time in case.free if time >= case.offset]
    assert solution.status == ("optimal" if later else "infeasible")
    if later and len(case.answer.candidates[0].movements) == 1:
        assert solution.total_shift == min(later)
    elif later:  # it may also wait between its legs, which only `window --wait` offers
        assert solution.total_shift <= min(later)
        assert (solution.total_shift == 0) == (min(later) == 0)


def the_page_agrees_with_window_and_row(case, own_way, tmp_path):
    def offered(plan, name):
        bp.write_plan(plan, tmp_path / "out", bp.PrintOptions(sheets=["plan"], **case.period))
        data, parcels = contents(tmp_path / "out" / "index.html")
        spans = []
        for move in data["moves"]:
            if move["name"].split()[0] == name:
                spans += [window[:2] for window in json.loads(parcels[move["leeway"]])["windows"]]
        return free_seconds(spans, case.start)

    assert offered(case.without, case.process) == case.free - {HOUR}
    assert offered(case.plan, "Move") == own_way - {HOUR}


@pytest.fixture
def behr(tmp_path):
    return copytree(EXAMPLES / "behr", tmp_path / "behr")


def test_compare_gives_no_slack_to_a_move_that_is_in_its_partners_way(behr):
    timetable = behr / "timetable.csv"
    rows = timetable.read_text(encoding="utf-8")
    timetable.write_text(rows.replace("6a,16:22:30", "6a,16:14"), encoding="utf-8")
    (conflict,) = bp.load_plan(behr).conflicts
    assert "Lok nach 7" in (conflict.a.name, conflict.b.name)
    variant = bp.compare_variants([behr, behr], options=FEW_DAYS).data["variants"][0]
    assert next(m for m in variant["moves"] if m["name"] == "Lok nach 7")["slack_s"] is None


@pytest.mark.parametrize("name", ["Lok nach 7", "4 Wagen an N 7441"])
def test_a_move_that_meets_a_train_fits_for_all_or_for_none(behr, name):
    timetable, random, verdicts = behr / "timetable.csv", Random(3), set()
    rows = timetable.read_text(encoding="utf-8")
    for _ in range(8):
        time = format_clock(16 * HOUR + random.randrange(11 * 60, 26 * 60) * SECOND)
        moved = re.sub(rf"(?m)^({name},\w+),[\d:]+", rf"\1,{time}", rows)
        timetable.write_text(moved, encoding="utf-8")
        plan = bp.load_plan(behr)
        fits = all(name not in (c.a.name, c.b.name) for c in plan.conflicts)
        variant = bp.compare_variants([behr, behr], options=FEW_DAYS).data["variants"][0]
        slack = next(move["slack_s"] for move in variant["moves"] if move["name"] == name)
        assert bp.row_windows(plan, name)["fits"] == (slack is not None) == fits, time
        verdicts.add(fits)
    assert verdicts == {True, False}


def test_compare_counts_the_windows_of_all_ways_of_a_job(behr):
    (behr / "shunting.yaml").write_text("format: 1\njobs: [{id: across, from: 9, to: 8}]\n")
    query = bp.WindowQuery(process="across", start="16:00", end="16:29:59")
    windows = bp.find_windows(bp.load_plan(behr), query).windows
    study = bp.compare_variants([behr, behr], start="16:00", end="16:30", options=FEW_DAYS)
    job = next(job for job in study.data["variants"][0]["jobs"] if job["name"] == "across")
    assert job["windows"] == len(windows) == 5
