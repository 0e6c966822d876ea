"""How long the run engine takes: `python benchmarks/train_run.py`.

The last line is JSON. The exit status is 1 if a run of 100 km takes 50 ms or more.
"""

import json
import random
import sys
from statistics import median
from time import process_time

from bahnhofsplan.core.errors import Problems
from bahnhofsplan.dynamics.line import Stretch
from bahnhofsplan.dynamics.run import run_train
from bahnhofsplan.dynamics.train import Train
from bahnhofsplan.formats.rolling_stock.train_reader import read_catalogue
from bahnhofsplan.formats.yaml.templates import Templates

TARGET_MS = 50


def random_line(stretches: int, length: float) -> list[Stretch]:
    chance = random.Random(1)
    speeds = (40, 60, 80, 100, 120, 160, 160, 160)
    return [
        Stretch(n * length, (n + 1) * length, chance.choice(speeds), chance.uniform(-8, 8))
        for n in range(stretches)
    ]


def milliseconds(train: Train, line: list[Stretch], repeats: int) -> float:
    """The median of five rounds, in processor time."""
    rounds = []
    for _ in range(5):
        begun = process_time()
        for _ in range(repeats):
            run_train(train, line, 0, line[-1].end)
        rounds.append(1000 * (process_time() - begun) / repeats)
    return median(rounds)


def main() -> int:
    line, station = random_line(200, 500), random_line(10, 400)
    print(f"{'train kind':24}{'100 km':>10}{'4 km':>10}")
    results = []
    for train in read_catalogue(Templates(), None, Problems()).kinds.values():
        results.append((milliseconds(train, line, 2), milliseconds(train, station, 40)))
        print(f"{train.name:24}{results[-1][0]:7.1f} ms{results[-1][1]:7.2f} ms")
    long, short = (max(column) for column in zip(*results, strict=True))
    print(json.dumps({"slowest_100_km_ms": round(long, 1), "slowest_4_km_ms": round(short, 2)}))
    return int(long >= TARGET_MS)


if __name__ == "__main__":
    sys.exit(main())
