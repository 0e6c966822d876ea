"""A batch of random days. Its numbers depend on the seed and its own number, nothing else."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from bahnhofsplan.core.resources import Resource
from bahnhofsplan.studies.delays.chance import Shares, Times
from bahnhofsplan.studies.delays.delay_network import DayRow, DayWorking, DelayNetwork
from bahnhofsplan.studies.delays.dispatch import Cause, Dispatcher, Flags, Pushes

BATCH = 500  # days
MEASURES = ("entry_delay", "knock_on", "delay", "punctuality")


@dataclass(frozen=True, slots=True)
class BatchOrder:
    """What is to be simulated; the same for all batches."""

    network: DelayNetwork
    counted: frozenset[int]  # the rows of the period
    averaged: frozenset[int]  # those of them that make up the daily means
    seed: int
    days: int  # in all
    punctual: int  # the most delay of a punctual train


@dataclass(slots=True)
class Tally:
    """What one batch has counted. The measures come in the order of MEASURES."""

    daily: Shares  # for each measure and day: the sum over the trains
    sums: Shares  # for each row and measure: the sum over the days
    squares: Shares  # the same for the squares
    windows_kept: Flags  # for each shunting row and day
    # For each cause: the sum of its delay, that of the squares, and the days on which it acts.
    causes: dict[Cause, Shares] = field(default_factory=dict)


class BatchPlayer:
    """Plays batches, and keeps what it has learnt about the station from one to the next."""

    def __init__(self, order: BatchOrder) -> None:
        self._order = order
        self._network = order.network
        self._dispatcher = Dispatcher(order.network)
        self._shunting_rows = [row.number for row in order.network.rows if row.is_shunting]

    def play(self, batch: int) -> Tally:
        days = min(BATCH, self._order.days - batch * BATCH)
        by_row = (len(self._network.rows), len(MEASURES))
        tally = Tally(
            daily=np.zeros((len(MEASURES), days)),
            sums=np.zeros(by_row),
            squares=np.zeros(by_row),
            windows_kept=np.zeros(0, bool),
        )
        self._dispatcher.begin(days)
        for working in self._dispatcher.in_order():
            self._play_working(working, batch, days, tally)
        tally.windows_kept = ~self._dispatcher.displaced[self._shunting_rows]
        return tally

    def _play_working(self, working: DayWorking, batch: int, days: int, tally: Tally) -> None:
        planned = self._network.planned[working.movement_slice, None]
        alone = planned.repeat(days, axis=1)  # the times that each row would have by itself
        sooner, later = np.zeros_like(alone), np.zeros_like(alone)
        for row in working.rows:
            self._draw(row, batch, alone, sooner, later)
        entry_delays = alone - planned
        row_of = self._network.row_of[working.movement_slice]
        within_rows = [link for link in working.links if row_of[link.before] == row_of[link.after]]
        self._dispatcher.hand_on(working, within_rows, alone)

        times = alone.copy()
        pushes = self._dispatcher.fit(working, times, sooner, later)
        for row in working.rows:
            movements = list(row.movements)
            first, last = movements[0], movements[-1]
            knock_on = (times[movements] - alone[movements]).max(axis=0)
            self._blame(row, knock_on, pushes, tally)
            delay = times[last] - planned[last]
            is_punctual = delay <= self._order.punctual
            measures = np.array((entry_delays[first], knock_on, delay, is_punctual), float)
            tally.sums[row.number] = measures.sum(axis=1)
            tally.squares[row.number] = np.square(measures).sum(axis=1)
            if row.number in self._order.averaged:
                tally.daily += measures

    def _draw(self, row: DayRow, batch: int, times: Times, sooner: Times, later: Times) -> None:
        """Adds the row's entry delay to `times`, and its spreads to `sooner` and `later`."""
        if not (row.entry_delay.share or row.spreads):
            return
        generator = np.random.default_rng((self._order.seed, batch, row.stream))
        # Always for a whole batch, so that a day's numbers do not depend on how many are played.
        shares = generator.random((2 + len(row.spreads), BATCH))[:, : times.shape[1]]
        whether, how_much, *for_spreads = shares
        times[row.movements[0]] += row.entry_delay.drawn(whether, how_much)
        for (movement, spread), share in zip(row.spreads, for_spreads, strict=True):
            if spread.sets:
                sooner[movement] += spread.drawn(share)
            else:
                later[movement] += spread.drawn(share)

    def _blame(self, row: DayRow, knock_on: Times, pushes: Pushes, tally: Tally) -> None:
        """A row's knock-on delay is shared among its causes as they pushed it."""
        row_pushes = []
        by_other_row: defaultdict[int, dict[Resource, Times]] = defaultdict(dict)
        for (other, waiting, resource), push in pushes.items():
            if waiting == row.number:
                row_pushes.append(push)
                by_other_row[other][resource] = push
        if not row_pushes:
            return
        scale = knock_on / np.maximum(np.sum(row_pushes, axis=0), 1)
        for other, by_resource in by_other_row.items():
            share = np.sum(list(by_resource.values()), axis=0) * scale
            resource = _where_most(by_resource)
            if self._network.rows[other].is_shunting and not row.is_shunting and resource:
                self._dispatcher.displaced[other] |= share > 0
            if row.number in self._order.counted:
                sums = (share.sum(), np.square(share).sum(), np.count_nonzero(share))
                tally.causes[other, row.number, resource] = np.array(sums)


def _where_most(pushes: dict[Resource, Times]) -> Resource:
    return max(pushes, key=lambda resource: pushes[resource].sum())
