"""Small random timetables against a search of every combination of shifts."""

from itertools import combinations, product
from random import Random

import pytest

from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.api.solving import Limits, solve
from bahnhofsplan.core.clock import format_clock

DAY = 86400
MODES = {"": None, ", flank +": "+", ", flank -": "-"}


def random_case(seed):
    random = Random(seed)
    processes = []
    for _ in range(3):
        blocks = {}
        for switch in random.sample(range(3), random.randint(1, 2)):
            start = random.randint(-4, 4)
            mode = random.choice(["", "", "", *MODES])
            blocks[switch] = (start, start + random.choice([1, 2, 2.5, 4]), mode)
        processes.append(blocks)
    base = random.choice([8 * 3600, DAY - 4])  # the second lies across midnight
    rows = [
        (random.randrange(3), (base + random.randint(0, 8)) % DAY, random.choice([1, 1, 1, 3]))
        for _ in range(4)
    ]
    return processes, rows, random.randint(2, 6), random.choice([0, 0, 2]), random.choice([0, 0, 1])


def files_of(processes, rows):
    station = "format: 1\nname: Random\nprocesses:\n"
    for number, blocks in enumerate(processes):
        station += f"  - id: p{number}\n    route: {number}\n    kind: shunting\n    blocks:\n"
        for switch, (start, end, mode) in blocks.items():
            station += f"      switch {switch}: [{start}, {end}{mode}]\n"
    timetable = "name,process,time,priority\n"
    for number, (process, time, priority) in enumerate(rows):
        timetable += f"M{number},p{process},{format_clock(time * 1000)},{priority}\n"
    return station, timetable


def collide(one, other, apart, buffer):
    """Written out here, with none of the product's code: `other` runs `apart` seconds later."""
    apart = (apart + DAY // 2) % DAY - DAY // 2
    for switch in one.keys() & other.keys():
        (start, end, mode), (other_start, other_end, other_mode) = one[switch], other[switch]
        shared = mode == other_mode != ""
        if not shared and start - buffer < other_end + apart and other_start + apart < end + buffer:
            return True
    return False


def exhaustive(processes, rows, later, earlier, buffer):
    """The least weighted shift, and with it the fewest changes."""
    costs = [
        (sum(abs(s) * row[2] for s, row in zip(shifts, rows, strict=True)), 4 - shifts.count(0))
        for shifts in product(range(-earlier, later + 1), repeat=len(rows))
        if not any(
            collide(processes[a[0]], processes[b[0]], b[1] + y - a[1] - x, buffer)
            for (a, x), (b, y) in combinations(zip(rows, shifts, strict=True), 2)
        )
    ]
    return min(costs, default=None)


@pytest.mark.parametrize("seed", range(60))
def test_four_movements_get_the_shifts_that_exhaustive_search_finds(station_folder, seed):
    processes, rows, later, earlier, buffer = random_case(seed)
    plan = load_plan(station_folder(*files_of(processes, rows)))
    solution = solve(plan, Limits(later * 1000, earlier * 1000, buffer * 1000))
    expected = exhaustive(processes, rows, later, earlier, buffer)
    if expected is None:
        assert solution.status == "infeasible"
        named = [rows[int(culprit.name[1:])] for culprit in solution.culprits]
        assert exhaustive(processes, named, later, earlier, buffer) is None
        for fewer in combinations(named, len(named) - 1):
            assert exhaustive(processes, fewer, later, earlier, buffer) is not None
    else:
        assert solution.status == "optimal"
        weighted = sum(change.shift * change.before.priority for change in solution.changes)
        assert (weighted / 1000, len(solution.changes)) == expected


@pytest.mark.parametrize("seed", range(100, 110))
def test_the_widest_buffer_is_the_one_that_exhaustive_search_finds(station_folder, seed):
    processes, rows, _, _, _ = random_case(seed)
    rows = [rows[0], (rows[0][0], *rows[1][1:]), rows[2]]
    processes[rows[0][0]][9] = (0, 1, "")  # so that two of them always have a buffer
    plan = load_plan(station_folder(*files_of(processes, rows)))
    solution = solve(plan, Limits(max_later=12_000, widest_buffer=True))
    widest = -1
    while exhaustive(processes, rows, 12, 0, widest + 1):
        widest += 1
    assert (solution.status, solution.buffer) == ("optimal", widest * 1000)
    weighted = sum(change.shift * change.before.priority for change in solution.changes)
    assert weighted / 1000 == exhaustive(processes, rows, 12, 0, widest)[0]
