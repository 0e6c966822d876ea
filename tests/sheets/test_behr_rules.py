"""The drawn areas, read by Behr's rules, give the checker's verdict."""

from collections import defaultdict
from random import Random

import pytest

from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.api.printing import PrintOptions, draw_sheets
from bahnhofsplan.core.clock import format_clock
from bahnhofsplan.plan.movements import Movement
from bahnhofsplan.sheets.behr.scene import holder_keys
from tests.sheets.behr_reading import HAIR, areas_of, plan_pages, strips_of, top_edges_in_areas
from tests.sheets.legibility import text_faults

# One period with room to spare, so that no bar is cut and every top edge is a real one.
ONE_PERIOD = PrintOptions(["plan"], "09:30", "10:50", paper="A2")

LAYOUT = """
format: 1
name: Random
interlocking: {interlocking}
speed: 80
layout:
  - [speed 60, switch 3, 60 m, signal P3 <, 200 m platform 3 sector A, 200 m platform 3 sector B,
     signal N3 >, 60 m, switch 6]
  - [line West out, 400 m, switch 1, 100 m, switch 3, 60 m, signal P1 <, 400 m platform 1,
     signal N1 >, 60 m, switch 6, 100 m, switch 8, 250 m, signal F <, 150 m, line East in]
  - [speed 60, switch 2, 60 m, switch 1]
  - [speed 60, switch 8, 60 m, switch 7]
  - [line West in, 100 m, signal A >, 240 m, switch 2, 160 m, switch 4, 60 m, signal P2 <,
     400 m platform 2, signal N2 >, 60 m, switch 5, 160 m, switch 7, 340 m, line East out]
  - [speed 40, switch 4, 60 m, signal P4 <, 420 m platform 4, signal N4 >, 20 m, switch 9, 40 m,
     switch 5]
  - [speed 25, switch 9, 45 m, shunting signal 9a <, 150 m siding Shed, buffer]
lines:
  West: {{blocks: [{block}]}}
  East: {{blocks: [1200, {block}]}}
processes:
  - {{id: away, kind: shunting, from: 4, to: Shed, wagons: 2}}
  - {{id: back, kind: shunting, from: Shed, to: 4}}
closures:
  - {{{closed}, from: "10:1{minute}", to: "10:20"}}
"""
DAYS = {"": "1234567", "Mo-Fr": "12345", "Sa+So": "67", "Fr-So": "567"}
DISTRICTS = """
districts:
  West: {switches: [1, 2, 3, 4], lines: [West]}
  East: {switches: [5, 6, 7, 8, 9], lines: [East]}
"""


def clock(chance, minutes):
    """On a coarse grid, so that claims often just touch."""
    return 10 * 3_600_000 + 10_000 * chance.randrange(6 * minutes)


def measured_station(chance):
    lines = ["format: 1", "name: Random", "processes:"]
    for number in range(6):
        route = chance.randrange(4)
        kind = ("shunting", "departure", "arrival", "shunting")[route]
        lines += [f"  - id: p{number}", f"    route: r{route}", f"    kind: {kind}", "    blocks:"]
        for switch in chance.sample(range(5), chance.randint(1, 4)):
            start = chance.choice((0, 0, -60, 30))
            end = start + 10 * chance.randint(1, 12)
            mode = chance.choice(("", "", "", ", flank +", ", flank -", ", overlap"))
            spans = [f"[{start}, {end}{mode}]"] + [f"[{end + 20}, {end + 60}]"] * (
                chance.random() < 0.15
            )
            lines.append(f"      switch {switch}: [{', '.join(spans)}]")
    rows = [f"M {n},p{chance.randrange(6)},{format_clock(clock(chance, 12))}" for n in range(8)]
    return "\n".join(lines), "\n".join(["name,process,time", *rows])


def layout_station(chance):
    station = LAYOUT.format(
        interlocking=chance.choice(("mechanical", "electronic")),
        block=chance.randrange(800, 2500),
        closed=chance.choice(("track: 1", "switch: 5", "track: 3")),
        minute=chance.randrange(10),
    )
    rows = ["name,from,arrival,track,departure,to,length,process,time"]
    for number in range(7):
        origin, destination = chance.choices(("West", "East"), k=2)
        track = chance.choice(("1", "3", "3 A", "3 B") if origin == "East" else ("2", "4"))
        arrival = clock(chance, 25)
        times = map(format_clock, (arrival, arrival + 60_000 * chance.randint(1, 6)))
        rows.append(f"RB {number},{origin},{f',{track},'.join(times)},{destination},120,,")
    rows += (f"Rf {p},,,,,,,{p},{format_clock(clock(chance, 25))}" for p in ("away", "back"))
    return station + DISTRICTS * chance.randrange(2), "\n".join(rows)


def turning_station(chance):
    """Trains of different days, each of which becomes another."""
    station, _ = layout_station(chance)
    rows = ["name,from,arrival,track,departure,to,length,days,becomes"]
    for number in range(5):
        line, days = chance.choice(("West", "East")), chance.choice(list(DAYS))
        track = chance.choice(("1", "3", "3 A", "3 B") if line == "East" else ("2", "4"))
        arrival = clock(chance, 20)
        departure = format_clock(arrival + 60_000 * chance.randint(2, 8))
        rows.append(f"A{number},{line},{format_clock(arrival)},{track},,,120,{days},B{number}")
        rows.append(f"B{number},,,{track},{departure},East,120,{days},")
    return station, "\n".join(rows)


def rows_of(plan):
    """For each holder's tag, the timetable row or closure that it belongs to."""
    return {key: holder.name for holder, key in holder_keys(plan).items()}


def verdict_of_paper(plan, pages):
    rows = rows_of(plan)
    pairs = {
        frozenset(rows[key] for key in pair) for page in pages for pair in top_edges_in_areas(page)
    }
    return {pair for pair in pairs if len(pair) == 2}


def verdict_of_checker(plan):
    return {frozenset((conflict.a.name, conflict.b.name)) for conflict in plan.conflicts}


CASES = [(measured_station, seed) for seed in range(40)] + [(layout_station, s) for s in range(14)]


@pytest.fixture(params=CASES, ids=lambda case: f"{case[0].__name__}-{case[1]}")
def drawn(request, station_folder):
    make, seed = request.param
    plan = load_plan(station_folder(*make(Random(seed))))
    return plan, draw_sheets(plan, ONE_PERIOD)


def test_random_station_reads_as_the_checker_judges(drawn):
    plan, sheets = drawn
    pages = plan_pages(sheets)
    assert len({page.facts["start"] for page in pages}) == 1
    assert verdict_of_paper(plan, pages) == verdict_of_checker(plan)
    assert_hatching_on_broad_black_is_a_conflict(plan, pages)
    assert_marks_lie_in_both_bars(plan, pages)
    assert text_faults(sheets) == []


@pytest.mark.parametrize("seed", range(12))
def test_turning_trains_of_different_days_read_as_the_checker_judges(station_folder, seed):
    plan = load_plan(station_folder(*turning_station(Random(seed))))
    pages = plan_pages(draw_sheets(plan, ONE_PERIOD))
    assert not plan.unplaced
    written = defaultdict(str)
    for text in (text for page in pages for text in page.texts()):
        if ("role", "name") in text.tag:
            written[dict(text.tag)["holder"]] += text.text
    days = {key: DAYS[next((d for d in DAYS if f"({d})" in t), "")] for key, t in written.items()}
    rows = rows_of(plan)
    paper = {
        frozenset((rows[one], rows[other]))
        for page in pages
        for one, other in top_edges_in_areas(page)
        if set(days[one]) & set(days[other])
    }
    # The areas of a train and its partner do not count.
    own = {frozenset((f"{a}{n}", f"{b}{n}")) for n in range(5) for a in "AB" for b in "AB"}
    assert paper - own == verdict_of_checker(plan)


def assert_hatching_on_broad_black_is_a_conflict(plan, pages):
    """Rule 2, which leaves out a triangle's point and the narrow part of a bar."""
    rows, conflicts = rows_of(plan), verdict_of_checker(plan)
    moves = {key for holder, key in holder_keys(plan).items() if isinstance(holder, Movement)}
    for page in pages:
        areas = [area for area in areas_of(page) if area.holder in moves]
        for black in (area for area in areas if area.black and not area.triangle):
            right = black.outline.bounds[2]
            broad_until = max(y for x, y in black.outline.exterior.coords if x == right)
            if not black.own_strips:
                continue
            for other in areas:
                pair = frozenset((rows[black.holder], rows[other.holder]))
                covers = other.top < broad_until - HAIR and black.top < other.bottom - HAIR
                if not other.black and covers and black.strips[0] in other.strips:
                    assert len(pair) == 1 or pair in conflicts


def assert_marks_lie_in_both_bars(plan, pages):
    rows, marked = rows_of(plan), set()
    for page in pages:
        areas = areas_of(page, ("hatching", "black", "lock"))
        strips = [box for _, box in strips_of(page)]
        for mark in page.tagged(role="conflict"):
            conflict = plan.conflicts[int(dict(mark.tag)["conflict"]) - 1]
            (strip,) = (i for i, own in enumerate(strips) if own.left == mark.bounds.left)
            for name in (conflict.a.name, conflict.b.name):
                own = [a for a in areas if rows[a.holder] == name and strip in a.strips]
                reached = mark.bounds.top
                for area in sorted(own, key=lambda area: area.top):
                    reached = max(reached, area.bottom) if area.top <= reached + HAIR else reached
                assert reached >= mark.bounds.bottom - HAIR, (conflict.number, name)
            marked.add(conflict.number)
    numbers = (
        text for page in pages for text in page.texts() if ("role", "conflict-number") in text.tag
    )
    assert marked == {int(text.text) for text in numbers} == {c.number for c in plan.conflicts}


def test_the_random_stations_hold_both_verdicts(station_folder):
    for make in (measured_station, layout_station):
        plans = [load_plan(station_folder(*make(Random(seed)))) for seed in range(3)]
        pairs = sum(plan.placed * (plan.placed - 1) // 2 for plan in plans)
        assert 0.1 * pairs < sum(len(plan.conflicts) for plan in plans) < 0.9 * pairs
