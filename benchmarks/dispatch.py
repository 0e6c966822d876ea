"""Solves an in-station dispatching instance (CP 2025) with the product's own solver.

python benchmarks/dispatch.py FILE.dzn --seconds 30
"""

import argparse
import json
import re
from pathlib import Path
from typing import Any

from bahnhofsplan.core.claims import EXCLUSIVE, Claim
from bahnhofsplan.core.clock import SECOND
from bahnhofsplan.core.links import Link, lower_bounds
from bahnhofsplan.core.resources import Resource, ResourceKind
from bahnhofsplan.solver.budget import Budget
from bahnhofsplan.solver.problem import (
    Alternative,
    Event,
    Moment,
    Option,
    Piece,
    Shape,
    SolverProblem,
    Task,
)
from bahnhofsplan.solver.search import Outcome, search

START, END = 0, 1  # a train's two events


def read_dzn(text: str) -> dict[str, Any]:
    """The numbers, names, truth values, sets and flat lists of a MiniZinc data file."""

    def as_json(token: re.Match[str]) -> str:
        if token["first"]:
            return str(list(range(int(token["first"]), int(token["last"]) + 1)))
        if token["word"] and token["word"] not in ("true", "false"):
            return f'"{token["word"]}"'
        return {"{": "[", "}": "]"}.get(token[0], token[0])

    tokens = r'"[^"]*"|(?P<first>\d+)\.\.(?P<last>\d+)|(?P<word>[A-Za-z]\w*)|[{}]'
    statements = re.findall(r"(\w+)\s*=\s*([^;]*);", re.sub(r"%.*", "", text))
    return {name: json.loads(re.sub(tokens, as_json, value)) for name, value in statements}


class Instance:
    """A file's trains as the solver's tasks.

    The file counts from 1 and in seconds. Its keys begin with t_ for trains, r_ for routes and b_
    for the blocks of a route; `t_est` is a train's earliest start.
    """

    def __init__(self, data: dict[str, Any]) -> None:
        self.data = data
        self.trains = range(data["nb_trains"])
        self._shapes: dict[tuple[Claim, ...], Shape] = {}
        # Long enough for the trains to run one after the other.
        self.horizon = max(data["t_est"])
        for train in self.trains:
            self.horizon += max(map(self._longest_time, self._routes(train)))

    def problem(self) -> SolverProblem:
        tasks = tuple(self._task(train) for train in self.trains)
        # The solver's clock goes round; so long a period keeps one round clear of the next.
        return SolverProblem(tasks, period=8 * self.horizon * SECOND, count_changes=False)

    def end_sum(self, outcome: Outcome) -> int | None:
        """The published objective: the sum of the times at which the trains are done."""
        if not outcome.choices:
            return None
        return sum(
            self._earliest_end(train) + outcome.choices[train].shifts[END] for train in self.trains
        )

    def _routes(self, train: int) -> list[int]:
        return [route - 1 for route in self.data["t_routes"][train]]

    def _blocks(self, route: int) -> range:
        return range(self.data["r_block_start"][route] - 1, self.data["r_block_end"][route])

    def _longest_time(self, route: int) -> int:
        """More than the route can take with its least dwell."""
        durations, offsets = self.data["b_dur"], self.data["b_start_offset"]
        blocks = self._blocks(route)
        steps = sum(abs(durations[block] + offsets[block]) for block in blocks)
        longest_block = max(durations[block] for block in blocks)
        return int(steps + longest_block + self.data["r_dwell_min"][route] + 1)

    def _stops(self, route: int) -> list[int]:
        return [block for block in self._blocks(route) if self.data["b_stop"][block]]

    def _dwell(self, train: int, route: int) -> tuple[int, bool]:
        """The least dwell, and whether it may be longer."""
        kind = self.data["t_type"][train]
        if kind == "origin" or not self._stops(route):
            return 0, False
        return self.data["r_dwell_min"][route], kind != "vanish"

    def _earliest_end(self, train: int) -> int:
        durations = []
        for route in self._routes(train):
            dwell, _ = self._dwell(train, route)
            durations.append(self.data["r_dur_min"][route] + dwell)
        return int(self.data["t_est"][train] + min(durations))

    def _task(self, train: int) -> Task:
        start = self.data["t_est"][train]
        latest = self.horizon - start
        events = (Event(0, latest, weight=0), Event(0, latest, weight=1))  # only the end counts
        alternatives = [self._alternative(train, route) for route in self._routes(train)]
        return Task(self.data["t_name"][train], start * SECOND, events, lambda: alternatives)

    def _alternative(self, train: int, route: int) -> Alternative:
        start = self.data["t_est"][train]
        # The blocks behind the stop count from here: start plus dwell, were it to end earliest.
        onward = self._earliest_end(train) - self.data["r_dur_min"][route]
        dwell, may_wait = self._dwell(train, route)
        dwelling = Link(START, END, start + dwell - onward, rigid=not may_wait)
        slot = (Option(self._pieces(train, route, start * SECOND, onward * SECOND)),)
        return Alternative((slot,), tuple(lower_bounds([dwelling])), source=route)

    def _pieces(self, train: int, route: int, start: int, onward: int) -> tuple[Piece, ...]:
        """The way in, the way out, and a stay for each block in which the train stops."""
        data, kind = self.data, self.data["t_type"][train]
        blocks = self._blocks(route)
        last_stop = max(self._stops(route), default=blocks[-1])
        way_in, way_out, stays = [], [], []
        offset = 0
        for block in blocks:
            if block > blocks[0]:
                offset += (data["b_dur"][block - 1] + data["b_start_offset"][block]) * SECOND
            edge = Resource(ResourceKind.SECTION, str(data["b_edge"][block]))
            until = offset + data["b_dur"][block] * SECOND
            if data["b_stop"][block]:
                begin, end = Moment(START, start + offset), Moment(END, onward + until)
                if kind == "origin":  # it stands there from the beginning
                    begin = Moment(None, min(data["t_est"]) * SECOND)
                if kind == "dest":  # it never leaves
                    end = Moment(None, 2 * self.horizon * SECOND)
                stays.append(Piece(Shape.standing({edge: EXCLUSIVE}), begin, end))
            elif block > last_stop:
                way_out.append(Claim(edge, offset, until))
            else:
                way_in.append(Claim(edge, offset, until))
        entering, leaving = Moment(START, start), Moment(END, onward)
        entry_edge = str(data["b_edge"][blocks[0]])
        return (
            Piece(self._shape(way_in), entering, entering, queues=(entry_edge,)),
            Piece(self._shape(way_out), leaving, leaving),
            *stays,
        )

    def _shape(self, claims: list[Claim]) -> Shape:
        return self._shapes.setdefault(tuple(claims), Shape.moving(claims))


def solve_file(file: Path, seconds: float) -> dict[str, object]:
    """The end sum, the status, a lower bound on the end sum, and the seconds taken."""
    budget = Budget(seconds)
    instance = Instance(read_dzn(file.read_text(encoding="utf-8")))
    outcome = search(instance.problem(), budget)
    end_sum = instance.end_sum(outcome)
    return {
        "end_sum": end_sum,
        "status": outcome.status.value,
        "bound": None if end_sum is None else end_sum - outcome.weighted_shift + outcome.bound,
        "seconds": round(budget.elapsed, 2),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description="Solve one in-station dispatching instance.")
    parser.add_argument("file", type=Path, metavar="FILE.dzn")
    parser.add_argument("--seconds", type=float, default=30, help="time limit (default: 30)")
    arguments = parser.parse_args()
    try:
        print(json.dumps(solve_file(arguments.file, arguments.seconds)))
    except (OSError, KeyError, json.JSONDecodeError) as error:
        parser.error(f"{arguments.file} is no readable instance: {error!r}")


if __name__ == "__main__":
    main()
