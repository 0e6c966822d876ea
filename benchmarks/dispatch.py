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
    """The file counts from 1 and in seconds."""

    def __init__(self, data: dict[str, Any]) -> None:
        self.data = data
        self.trains = range(data["nb_trains"])
        self._shapes: dict[tuple[Claim, ...], Shape] = {}
        # Long enough for the trains to run one after the other.
        longest = [max(map(self._longest_time, self._routes(train))) for train in self.trains]
        self.horizon = max(data["t_est"]) + sum(longest)

    def problem(self) -> SolverProblem:
        tasks = tuple(self._task(train) for train in self.trains)
        return SolverProblem(tasks, period=8 * self.horizon * SECOND, count_changes=False)

    def end_sum(self, outcome: Outcome) -> int | None:
        if not outcome.choices:
            return None
        return sum(self._first_end(t) + outcome.choices[t].shifts[END] for t in self.trains)

    def _routes(self, train: int) -> list[int]:
        return [route - 1 for route in self.data["t_routes"][train]]

    def _blocks(self, route: int) -> range:
        return range(self.data["r_block_start"][route] - 1, self.data["r_block_end"][route])

    def _longest_time(self, route: int) -> int:
        steps = (
            self.data["b_dur"][b] + self.data["b_start_offset"][b] for b in self._blocks(route)
        )
        longest = max(self.data["b_dur"][block] for block in self._blocks(route))
        return int(sum(map(abs, steps)) + longest + self.data["r_dwell_min"][route] + 1)

    def _dwell(self, train: int, route: int) -> tuple[int, bool]:
        """The least dwell, and whether it may be longer."""
        kind = self.data["t_type"][train]
        if kind == "origin" or not any(self.data["b_stop"][b] for b in self._blocks(route)):
            return 0, False
        return self.data["r_dwell_min"][route], kind != "vanish"

    def _first_end(self, train: int) -> int:
        times = (self.data["r_dur_min"][r] + self._dwell(train, r)[0] for r in self._routes(train))
        return int(self.data["t_est"][train] + min(times))

    def _task(self, train: int) -> Task:
        latest = self.horizon - self.data["t_est"][train]
        events = (Event(0, latest, weight=0), Event(0, latest, weight=1))
        alternatives = [self._alternative(train, route) for route in self._routes(train)]
        time = self.data["t_est"][train] * SECOND
        return Task(self.data["t_name"][train], time, events, lambda: alternatives)

    def _alternative(self, train: int, route: int) -> Alternative:
        start = self.data["t_est"][train]
        onward = self._first_end(train) - self.data["r_dur_min"][route]  # start + dwell
        dwell, may_wait = self._dwell(train, route)
        lag = start + dwell - onward
        links = tuple(lower_bounds([Link(START, END, lag, rigid=not may_wait)]))
        pieces = self._pieces(train, route, start * SECOND, onward * SECOND)
        return Alternative(((Option(pieces),),), links, source=route)

    def _pieces(self, train: int, route: int, start: int, onward: int) -> tuple[Piece, ...]:
        data, kind = self.data, self.data["t_type"][train]
        blocks = self._blocks(route)
        last_stop = max((block for block in blocks if data["b_stop"][block]), default=blocks[-1])
        before, after, stops = [], [], []
        offset = 0
        for block in blocks:
            if block > blocks[0]:
                offset += (data["b_dur"][block - 1] + data["b_start_offset"][block]) * SECOND
            edge = Resource(ResourceKind.SECTION, str(data["b_edge"][block]))
            until = offset + data["b_dur"][block] * SECOND
            if data["b_stop"][block]:
                begin, end = Moment(START, start + offset), Moment(END, onward + until)
                if kind == "origin":
                    begin = Moment(None, min(data["t_est"]) * SECOND)
                if kind == "dest":
                    end = Moment(None, 2 * self.horizon * SECOND)
                stops.append(Piece(Shape.standing({edge: EXCLUSIVE}), begin, end))
            else:
                (after if block > last_stop else before).append(Claim(edge, offset, until))
        entry, leave = Moment(START, start), Moment(END, onward)
        queue = (str(data["b_edge"][blocks[0]]),)
        return (
            Piece(self._shape(before), entry, entry, queues=queue),
            Piece(self._shape(after), leave, leave),
            *stops,
        )

    def _shape(self, claims: list[Claim]) -> Shape:
        return self._shapes.setdefault(tuple(claims), Shape.moving(claims))


def solve_file(file: Path, seconds: float) -> dict[str, object]:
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
