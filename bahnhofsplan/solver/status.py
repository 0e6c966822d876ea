"""How a search stands and how it ended. Reading these does not load CP-SAT."""

from collections.abc import Callable
from enum import StrEnum
from typing import NamedTuple


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


class Progress(NamedTuple):
    elapsed: float  # seconds
    missing: int  # trains and moves that have no place yet
    weighted_shift: int  # seconds, each times its row's weight
    bound: int  # no timetable has less


Listener = Callable[[Progress], None]
