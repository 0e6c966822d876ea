import random
from itertools import product

import numpy as np
import pytest

from bahnhofsplan.api.capacity_study import study_capacity
from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.core.bundled import EXAMPLES
from bahnhofsplan.core.claims import compatible
from bahnhofsplan.core.clock import HOUR, format_clock
from bahnhofsplan.plan.movements import Movement
from tests.studies.stations import ROSENAU, STUB, THROAT, by_name, rows

HOUR_16 = ("--from", "16:00", "--to", "17:00", "--json")


@pytest.fixture
def capacity(cli, station_folder):
    return lambda station, timetable, *more: (
        cli("capacity", station_folder(station, timetable), *(more or HOUR_16)).json
    )


def occupation(found):
    return found["districts"][0]["occupation_s"]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ((), 0),
        (("A,3a,16:03",), 353),  # its line block, -71 to 282
        (("A,3a,16:03", "B,3a,16:20", "C,3a,16:40"), 3 * 353),
        (("A,3a,16:03", "B,3a,16:04", "C,3a,16:05"), 3 * 353),  # conflicts are pushed apart
        (("N,2,16:02", "A,3a,16:30"), 353),  # they share nothing, so the longer decides
        (("N,2,16:05", "R,8a,16:30"), 18 + 285),
        (("A,3a,16:03", "R,8a,16:10", "S,8a,16:20"), 102 + 105 + 192),
        (("A,3a,15:59:59", "B,3a,16:00", "C,3a,17:00"), 353),  # only B lies in the period
        (("Lok,8a,16:10", "Lok,8a,16:20"), 2 * 105),  # one engine does one move at a time
    ],
)
def test_compression_by_hand(capacity, lines, expected):
    assert occupation(capacity(THROAT, rows(*lines))) == expected


CORNER = """
format: 1
name: Corner
processes:
  - {id: north, kind: passing, blocks: {switch 1: [0, 100]}}
  - {id: slow, kind: passing, blocks: {switch 1: [0, 300]}}
  - {id: south, kind: passing, blocks: {switch 2: [-200, 300]}}
  - {id: across, kind: passing, blocks: {switch 1: [0, 100], switch 2: [0, 100]}}
"""


@pytest.mark.parametrize(
    ("station", "order", "expected"),
    [
        # 3a follows 8a after 105 + 87 s, and 8a follows it after 102 s.
        (THROAT, "8a 3a", 192 + 102),
        (THROAT, "3a 8a", 353),  # here 3a is repeated, and waits for its own line block
        (THROAT, "8a 3a 3a", 192 + 353 + 102),
        # North and south begin together, and the longer of them holds up the rest.
        (CORNER, "north south across slow", 500 + 100 + 300),
        # The repeat of north could follow at 200 s, but says nothing about switch 2.
        (CORNER, "north across south south", 100 + 2 * 500),
    ],
)
def test_the_first_movement_is_repeated_at_the_end(capacity, station, order, expected):
    lines = (f"T{n},{process},16:{n * 15:02}" for n, process in enumerate(order.split()))
    assert occupation(capacity(station, rows(*lines))) == expected


@pytest.mark.parametrize("seed", range(10))
def test_stairways_over_one_switch_stack_as_on_paper(capacity, seed):
    chance, stairways = random.Random(seed), []
    station = "format: 1\nname: Random\nprocesses:\n"
    for number in range(8):
        starts = {f"switch {n}": chance.randint(-90, 60) for n in (0, *chance.sample(range(5), 2))}
        stairways.append({name: [at, at + chance.randint(10, 200)] for name, at in starts.items()})
        station += f"  - {{id: p{number}, kind: passing, blocks: {stairways[-1]}}}\n"
    free, times = {}, []
    for stairway in (*stairways, stairways[0]):
        times.append(max((free[r] - at[0] for r, at in stairway.items() if r in free), default=0))
        free |= {resource: times[-1] + at[1] for resource, at in stairway.items()}
    timetable = rows(*(f"T{n},p{n},16:{n * 7:02}" for n in range(8)))
    assert occupation(capacity(station, timetable)) == times[-1]


def test_the_deciding_chain_and_the_buffers(capacity):
    found = capacity(THROAT, rows("A,3a,16:03", "R,8a,16:05", "S,8a,16:20"))
    chain = found["districts"][0]["chain"]
    assert [(link["name"], link["compressed_s"], link["resource"]) for link in chain] == [
        ("A", 0, None),
        ("R", 102, "switch 1"),
        ("S", 207, "switch 1"),
        ("A", 399, "switch 1"),
    ]
    assert [(own["first"], own["buffer_s"]) for own in found["buffers"]] == [("A", 18), ("R", 795)]
    assert [own["movements"] for own in found["buffer_classes"]] == [0, 1, 0, 0, 0, 0, 0, 1]
    assert found["switches"][0] == {"name": "switch 1", "held_s": 189 + 210, "movements": 3}


def test_each_district_counts_only_its_own_resources(capacity):
    station = THROAT + "districts: {North: {switches: [1]}, South: {switches: [2b]}}\n"
    found = by_name(capacity(station, rows("A,3a,16:03", "R,8a,16:05", "N,2,16:10"))["districts"])
    assert (found["North"]["occupation_s"], found["South"]["occupation_s"]) == (189 + 105, 93 + 210)


def test_a_turn_is_pushed_together_to_its_least_time(station_folder):
    heading = "name,from,arrival,track,departure,to,becomes"
    timetable = rows("A,K,16:10,1,,,B", "B,,,1,16:40,K,", heading=heading)
    plan = load_plan(station_folder(STUB, timetable))
    arrival, departure = (
        next(claim for claim in movement.process.claims if claim.resource == "track 1")
        for movement in plan.movements()
    )
    moving = (departure.end - arrival.start) / 1000
    (track,) = study_capacity(plan, "16:00", "17:00").data["tracks"]
    assert (track["occupation_s"], track["held_s"]) == pytest.approx((moving + 180, moving + 1800))


def test_a_period_across_midnight(capacity):
    timetable = rows("A,3a,23:50", "B,3a,00:10", "C,3a,12:00")
    assert (
        occupation(capacity(THROAT, timetable, "--from", "23:00", "--to", "01:00", "--json")) == 706
    )


def test_the_busiest_day_is_taken_and_named(capacity):
    timetable = rows(
        "A,3a,16:03,daily", "B,3a,16:20,Sa", "C,3a,16:40,Sa", "D,3a,16:50,Mo-Fr",
        heading="name,process,time,days",
    )  # fmt: skip
    found = capacity(THROAT, timetable)
    assert (occupation(found), found["days"], found["busiest_days"]) == (3 * 353, "Sa", True)
    assert occupation(capacity(THROAT, timetable, "--day", "Tu", *HOUR_16)) == 2 * 353


def longest_repeat(plan, start, end):
    """Floyd and Warshall's longest paths over every pair of claims, by the manual's rule."""
    workings = [w for w in plan.workings if all(start <= m.time < end for m in w.movements)]
    movements = sorted((m for w in workings for m in w.movements), key=lambda m: m.time)
    nodes = {movement: n for n, movement in enumerate(movements)}
    count = len(nodes)
    least, repeat = np.full((2, count, count), -np.inf)
    uses = []
    for working in workings:
        own = [nodes[movement] for movement in working.movements]
        for before, after, time, rigid, _ in working.links:
            least[own[before], own[after]] = time
            least[own[after], own[before]] = -time if rigid else -np.inf
        for holder in working.holders:
            is_move = isinstance(holder, Movement)
            ends = (
                [holder] * 2
                if is_move
                else [working.movements[a.movement] for a in (holder.begin, holder.end)]
            )
            uses += [(claim, *ends, working) for claim in working.claims_of(holder)]
    for (one, _, last, owner), (other, first, _, rival) in product(uses, repeat=2):
        if one.resource == other.resource and not compatible(one.mode, other.mode):
            time = (one.end - last.time) - (other.start - first.time)
            at = nodes[last], nodes[first]
            repeat[at] = max(repeat[at], time)
            if owner is not rival and one.start < other.start:
                least[at] = max(least[at], time)
    np.fill_diagonal(least, 0)
    for via in range(count):
        least = np.maximum(least, least[:, [via]] + least[[via], :])
    leads = np.isfinite(least)
    openers = [n for n in range(count) if leads[n, leads[:, n]].all()]
    first, begins = openers[0], [movement.process.start for movement in movements]
    times = np.max([begins[first] - begins[n] + least[n] for n in openers], axis=0)
    rounds = least.T + repeat  # from a column's movement over a line's to the column's repeat
    own = [n for n, movement in enumerate(movements) if movement.entry is movements[first].entry]
    awaited = leads[:, np.isfinite(repeat[:, own]).any(axis=1)].any(axis=1)
    return max(*(times + repeat[:, first]), *rounds[:, own].flat, *rounds[~awaited].flat) / 1000


@pytest.mark.parametrize("seed", range(40))
def test_compression_agrees_with_longest_paths_on_random_stations(station_folder, seed):
    chance = random.Random(seed)
    station = "format: 1\nname: Random\nprocesses:\n"
    for process in range(6):
        blocks = {"switch 0" if process % 2 else f"switch {process + 10}": [0, 20]}
        for switch in chance.sample(range(1, 6), 2):
            start = chance.randint(-120, 60)
            mode = chance.choice([[], [], ["flank +"], ["flank -"], ["overlap"]])
            blocks[f"switch {switch}"] = [start, start + chance.randint(10, 120), *mode]
        station += f"  - {{id: p{process}, kind: passing, blocks: {blocks}}}\n"
    lines = (f"T{n},p{chance.randrange(6)},{format_clock(HOUR + n * 310_000)}" for n in range(14))
    plan = load_plan(station_folder(station, rows(*lines)))
    found = study_capacity(plan, "01:00", "03:00").data
    assert occupation(found) == longest_repeat(plan, HOUR, 3 * HOUR)


@pytest.mark.parametrize("variant", ["crossover", "relay"])
def test_compression_agrees_with_longest_paths_for_trains_that_stop_turn_and_overtake(variant):
    plan = load_plan(ROSENAU / variant)
    found = study_capacity(plan, "08:10", "10:10").data["whole_station"]
    start = 8 * HOUR + HOUR // 6
    assert found["occupation_s"] == longest_repeat(plan, start, start + 2 * HOUR)


def test_two_moves_that_pass_through_each_other_are_taken_by_their_times(capacity):
    station = """
    format: 1
    name: Head-on
    processes:
      - {id: east, kind: passing, blocks: {switch 1: [0, 60], switch 2: [50, 110]}}
      - {id: west, kind: passing, blocks: {switch 2: [0, 60], switch 1: [50, 110]}}
    """
    (district,) = capacity(station, rows("E,east,16:10:00", "W,west,16:10:05"))["districts"]
    assert (district["occupation_s"], district["reordered"]) == (220, True)


def test_behrs_gaps_take_one_move_before_the_freight_and_a_row_of_them_after(capacity):
    timetable = rows("P 680,3a,16:03", "N 7441,2,16:10")
    period = ("--from", "16:00", "--to", "16:20", "--json", "--mix", "8a")
    spare = capacity(THROAT, timetable, *period)["spare"]
    # 16:04:42, then every 105 s from 16:10:18 while the time is before 16:20.
    assert [move["time"] for move in spare["moves"]][:3] == ["16:04:42", "16:10:18", "16:12:03"]
    assert spare["total"] == 1 + 6
    # With 30 s on either side, the gap of 33 s is too narrow, and they follow every 135 s.
    assert capacity(THROAT, timetable, *period, "--buffer", "30 s")["spare"]["total"] == 5


def test_a_mix_keeps_its_proportions(capacity):
    found = capacity(THROAT, rows("P,3a,16:03"), *HOUR_16, "--mix", "8a=2,2")["spare"]
    moves, trains = (own["added"] for own in found["mix"])
    assert abs(moves - 2 * trains) <= 2
    # Switch 2b allows no more than an hour and one overhanging train.
    assert 3000 < moves * 93 + trains * 210 <= 3600 + 210 + 93


@pytest.mark.parametrize(
    ("station", "mix"),
    [(ROSENAU / "relay", "GZ 5101,r1=2,IC 2002"), (EXAMPLES / "terminus", "S 7101 ,VT 6801,r3")],
)
def test_the_filled_timetable_passes_the_check(cli, tmp_path, station, mix):
    period = ("--from", "09:00", "--to", "11:00")
    found = cli("capacity", station, *period, "--mix", mix, "-o", tmp_path, "--json").json
    before = cli("check", station, "--json").json
    after = cli("check", station, "-t", tmp_path / "filled.csv", "--json").json
    assert found["spare"]["total"] >= 3
    assert after["trains"] >= before["trains"] + found["spare"]["total"]
    assert (after["conflicts"], after["unplaced"]) == ([], [])


def test_trains_on_a_through_line_and_longer_than_their_track_are_copied(
    cli, station_folder, tmp_path
):
    station = """
    format: 1
    name: Halt
    layout:
      - [line W, 100 m, signal A >, 250 m, switch 1, 400 m, switch 2, 250 m, signal F <, line O]
      - [speed 40, switch 1, 60 m, signal P1 <, 200 m platform 1, signal N1 >, 60 m, switch 2]
    """
    lines = ("IC 1,W,pass,,16:05,O,", "RB 2,O,16:20,1,16:22,W,250")
    folder = station_folder(
        station, rows(*lines, heading="name,from,arrival,track,departure,to,length")
    )
    found = cli("capacity", folder, *HOUR_16, "--mix", "IC 1=2,RB 2", "-o", tmp_path).json
    assert {move["track"] for move in found["spare"]["moves"]} == {"", "1"}
    after = cli("check", folder, "-t", tmp_path / "filled.csv", "--json").json
    assert (after["trains"], after["conflicts"]) == (2 + found["spare"]["total"], [])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--mix", "8b"), "there is no process, job or train '8b'"),
        (("--mix", "8a=0"), "'0' is no share"),
        (("--buffer", "30 s"), "name them with --mix"),
        (("--from", "25:99"), "--from"),
    ],
)
def test_bad_options_are_refused(cli, station_folder, options, message):
    result = cli("capacity", station_folder(THROAT, rows("P,3a,16:03")), *options)
    assert (result.status, message in result.err) == (2, True)
