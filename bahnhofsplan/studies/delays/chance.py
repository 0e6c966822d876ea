"""What is left to chance: entry delays, and the spread of the time elements."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from hashlib import blake2b
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bahnhofsplan.core.clock import MINUTE, from_seconds
from bahnhofsplan.processes.process import Process
from bahnhofsplan.station.station import ProcessKind
from bahnhofsplan.studies.day import written_name
from bahnhofsplan.timetable.entries import Entry

Times = NDArray[np.int64]
Shares = NDArray[np.float64]

_BEFORE_THE_RUN = ("t1", "t2")


class EntryDelay(NamedTuple):
    """A share of the trains is late: exponentially, or evenly from `least` to twice the mean."""

    share: float
    mean: int  # of the late trains
    least: int | None = None

    def drawn(self, whether: Shares, how_much: Shares) -> Times:
        """One delay for each two random numbers between 0 and 1."""
        if self.least is None:
            delays = -self.mean * np.log1p(-how_much)
        else:
            delays = self.least + 2 * (self.mean - self.least) * how_much
        return np.where(whether < self.share, delays, 0).astype(np.int64)


ON_TIME = EntryDelay(0.0, 0)
USUAL_DELAY = EntryDelay(0.3, 3 * MINUTE)  # an assumption; no statistics stand behind it


@dataclass(frozen=True, slots=True)
class Chance:
    """The assumptions of a study about what happens by chance."""

    entry_delay: EntryDelay = USUAL_DELAY
    particular: Mapping[str, EntryDelay] = field(default_factory=dict)  # by name or category
    spread: bool = True  # whether the time elements vary

    def delay_of(self, entry: Entry) -> EntryDelay:
        for name in names_of(entry):
            if name in self.particular:
                return self.particular[name]
        return self.entry_delay


NO_CHANCE = Chance(ON_TIME, spread=False)


def names_of(entry: Entry) -> tuple[str, ...]:
    """Its name, also as written if it repeats, its number, and its category or first word."""
    category = entry.category or entry.name.partition(" ")[0]
    names = (entry.name, written_name(entry.name), entry.number, category)
    return tuple(name for name in names if name)


class Spread(NamedTuple):
    """How far an action may fall short of its mean, and exceed it."""

    below: int
    above: int
    sets: bool  # a longer one locks the route sooner; else it frees it later

    def drawn(self, share: Shares) -> Times:
        """Even on either side of the mean, and the two sides so likely that the mean stays."""
        shorter = self.above / (self.below + self.above)
        return np.interp(share, (0, shorter, 1), (-self.below, 0, self.above)).astype(np.int64)


def spreads_of(process: Process) -> tuple[Spread, ...]:
    """A train's setting counts back from its time; a shunting move's time is when it begins."""
    spreads = []
    for action in process.actions:
        if action.spread:
            mean = action.end - action.start
            low, high = map(from_seconds, action.spread)
            sets = action.phase in _BEFORE_THE_RUN and process.kind is not ProcessKind.SHUNTING
            if low < mean < high:
                spreads.append(Spread(mean - low, high - mean, sets))
    return tuple(spreads)


def stream_key(*identity: object) -> int:
    """The same train draws the same numbers, whatever else runs and on whichever station."""
    return int.from_bytes(blake2b(repr(identity).encode(), digest_size=8).digest())
