"""The examples, and stations made at random. They assert nothing, and only leave fingerprints."""

from pathlib import Path
from random import Random

import pytest

from bahnhofsplan import load_plan

EXAMPLES = ("behr", "mueller-crossing", "mueller-hump", "rosenau/today", "talheim")
HEADINGS = "name,category,from,arrival,track,departure,to,length,days,becomes,meets,process,time"

HEAD = """
format: 1
name: Random
interlocking: {interlocking}
speed: {speed}
clearance: {clearance}
dual_flank: {dual_flank}
boxes:
  B: {{release: {release}, signallers: {signallers}, exclusive: {exclusive}{dispatcher}}}
closures:
  - {{switch: 3, from: "23:50", to: "00:05"}}
processes:
  - {{id: move, kind: shunting, from: 2, to: S, wagons: {wagons}}}
  - {{id: back, kind: shunting, from: S, to: 2, propelled: yes, wagons: 1}}
"""
LAYOUT = """
layout:
  - [line W, {m[0]} m, signal A >, {m[1]} m, switch 1, {m[2]} m, signal P1 <,
     200 m platform 1 sector A, 150 m platform 1 sector B, signal N1 >, {m[3]} m, switch 2,
     {m[4]} m, {junction} 5, {m[5]} m, signal F <, {m[6]} m, line E]
  - [speed 40, gradient {gradient}, switch 1, {m[7]} m, release point, {m[8]} m, signal P2 <,
     300 m platform 2, 80 m track 2, signal N2 >, {m[9]} m, switch 3, {m[10]} m, switch 2]
  - [switch 3, {m[11]} m, switch 4, {m[12]} m, {junction} 5, {m[13]} m, 200 m siding S, buffer]
  - [switch 4, {m[14]} m, shunting signal 4a <, 150 m siding R, buffer]
lines:
  W: {{blocks: {blocks}, gradient: {gradient}}}
  E: {{blocks: [1500], inbound_blocks: {blocks}, speed: 100, block_post: Post}}
"""
TABLE = """
lines:
  W: {{blocks: {blocks}, single_track: yes}}
  E: {{blocks: [1500], block_post: Post}}
tracks:
  1: {{length: 350, platform: 350}}
  2: {{platform: 300}}
  S: {{length: 200, siding: yes}}
  R: {{siding: yes}}
routes:
  - {{id: a1, from: W, to: 1, switches: [1+], overlap: [2], length: 700, excludes: [s]}}
  - {{id: a2, from: W, to: 2, switches: [1-], flank: [4+], running_time: 80, release: 300 m}}
  - {{id: f1, from: E, to: 1, switches: [2+], length: 600, distant: 500, speed: 50}}
  - {{id: f2, from: E, to: 2, switches: [2-, 3+], length: 600, release: {{2: 90 m, 3: 30 s}}}}
  - {{id: p1, from: 1, to: W, length: 300, gradient: {gradient}}}
  - {{id: p2, from: 2, to: W, switches: [1-], running_time: 70, release: 50 s}}
  - {{id: n1, from: 1, to: E, switches: [2+], flank: [3-], length: 300}}
  - {{id: n2, from: 2, to: E, switches: [3+, 2-], length: 400, release: {m[0]} m}}
  - {{id: s, kind: shunting, from: 2, to: S, switches: [3-, 4+], length: {m[1]}}}
  - {{id: r, kind: shunting, from: 2, to: R, switches: [3-, 4-], running_time: 60}}
"""
LAYOUT_JOBS = """
format: 1
jobs:
  - {id: fetch, from: 2, steps: [{to: R, couple: 2}, {to: S, uncouple: 1, stays: 1 h}, to 2]}
  - {id: leave, from: 2, wagons: 4, steps: [kick 2 to S, {to: R, uncouple: 1}]}
"""
TABLE_JOBS = """
format: 1
jobs:
  - {id: fetch, from: 2, steps: [{to: R, couple: 2}, to 2]}
  - {id: leave, from: 2, wagons: 4, steps: [{to: S, uncouple: 2}, to R]}
"""


def _station(chance: Random, tracks: str) -> str:
    return (HEAD + tracks).format(
        interlocking=chance.choice(("mechanical", "electric", "relay")),
        speed=chance.choice((40, 60, 80, 120)),
        clearance=chance.choice((25, 40)),
        dual_flank=chance.choice(("exclude", "waive")),
        release=chance.choice(("whole", "sections")),
        signallers=chance.choice((1, 2)),
        exclusive=chance.choice(("yes", "no")),
        dispatcher=chance.choice(("", ", dispatcher: D")),
        wagons=chance.randrange(5),
        junction=chance.choice(("crossing", "double slip")),
        gradient=chance.choice((-4, 0, 3)),
        blocks=chance.choice(([1000], [1200, 2500])),
        m=[chance.choice((15, 35, 60, 110, 240)) for _ in range(15)],
    )


def _timetable(chance: Random) -> str:
    minute = 23 * 60 + 30

    def later() -> str:
        nonlocal minute
        minute += chance.randrange(1, 7)
        return f"{minute // 60 % 24:02}:{minute % 60:02}"

    rows = [HEADINGS]
    for number in range(5):
        origin, destination = chance.choice("WE"), chance.choice("WE")
        onward = "E" if origin == "W" else "W"
        track = chance.choice("12")
        kind = chance.choice(("RB", "IC", "G"))
        rest = f"{chance.choice((90, 180, 330, 460))},{chance.choice(('', '', 'Mo-Fr', 'Sa'))}"
        move = chance.choice(("move", "back", "fetch"))
        match chance.choice(("stop", "pass", "turn", "meet", "move")):
            case "stop":
                rows.append(
                    f"T{number},{kind},{origin},{later()},{track},{later()},{onward},{rest}"
                )
            case "pass":
                rows.append(f"T{number},{kind},{origin},pass,{track},{later()},{onward},{rest}")
            case "turn":
                rows.append(f"T{number},{kind},{origin},{later()},{track},,,{rest},U{number}")
                rows.append(f"U{number},{kind},,,{track},{later()},{destination},{rest}")
            case "meet":
                rows.append(f"T{number},{kind},{origin},{later()},2,{later()},{onward},{rest}")
                rows.append(f"M{number},,,,,,,,,,T{number},{move},{later()}")
            case "move":
                rows.append(f"M{number},,,,,,,,,,,{chance.choice((move, 'leave'))},{later()}")
    return "\n".join(rows) + "\n"


@pytest.mark.parametrize("name", EXAMPLES)
def test_example(name: str) -> None:
    load_plan(Path("layouts") / name)


@pytest.mark.parametrize("seed", range(24))
def test_random_station(seed: int, tmp_path: Path) -> None:
    chance = Random(seed)
    tracks, jobs = (LAYOUT, LAYOUT_JOBS) if seed % 3 else (TABLE, TABLE_JOBS)
    (tmp_path / "station.yaml").write_text(_station(chance, tracks))
    (tmp_path / "timetable.csv").write_text(_timetable(chance))
    (tmp_path / "shunting.yaml").write_text(jobs)
    load_plan(tmp_path)
