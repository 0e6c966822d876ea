"""A batch of random days. Its numbers depend on the seed and its own number, nothing else."""

from dataclasses import dataclass, field

import numpy as np

from bahnhofsplan.studies.delays.chance import Shares, Times
from bahnhofsplan.studies.delays.delay_network import DayRow, DelayNetwork, Unit
from bahnhofsplan.studies.delays.dispatch import Cause, Dispatcher, Flags, Pushes

BATCH = 500  # days
MEASURES = ("entry_delay", "knock_on", "delay", "punctuality")


@dataclass(frozen=True, slots=True)
class BatchOrder:
    network: DelayNetwork
    counted: frozenset[int]  # the rows of the period
    averaged: frozenset[int]  # those of them that make up the daily means
    seed: int
    days: int
    punctual: int  # the most delay of a punctual train


@dataclass(slots=True)
class Tally:
    """The measures come in the order of MEASURES."""

    daily: Shares  # for each measure and day: the sum over the trains
    sums: Shares  # for each row and measure: the sum over the days
    squares: Shares
    windows_kept: Flags  # for each shunting row and day
    # For each cause: the sum of its delay, that of the squares, and the days on which it acts.
    causes: dict[Cause, Shares] = field(default_factory=dict)


class Player:
    """Keeps what it has learnt about the station from one batch to the next."""

    def __init__(self, job: BatchOrder) -> None:
        self._job, self._dispatcher = job, Dispatcher(job.network)
        self._shunting = [r.number for r in job.network.rows if r.is_shunting]

    def play(self, batch: int) -> Tally:
        job, dispatcher = self._job, self._dispatcher
        days = min(BATCH, job.days - batch * BATCH)
        by_row = (len(job.network.rows), len(MEASURES))
        tally = Tally(
            np.zeros((len(MEASURES), days)), np.zeros(by_row), np.zeros(by_row), np.zeros(0, bool)
        )
        dispatcher.begin(days)
        for unit in dispatcher.in_order():
            self._play_unit(unit, batch, days, tally)
        tally.windows_kept = ~dispatcher.displaced[self._shunting]
        return tally

    def _play_unit(self, unit: Unit, batch: int, days: int, tally: Tally) -> None:
        job, dispatcher = self._job, self._dispatcher
        planned = job.network.planned[unit.movements.start : unit.movements.stop, None]
        alone = planned.repeat(days, axis=1)
        sooner, later = np.zeros_like(alone), np.zeros_like(alone)
        for row in unit.rows:
            self._draw(row, batch, alone, sooner, later)
        entered = alone - planned
        row_of = job.network.row_of[unit.movements.start :]
        dispatcher.settle(
            unit, [link for link in unit.links if row_of[link.before] == row_of[link.after]], alone
        )
        times = alone.copy()
        pushes = dispatcher.fit(unit, times, sooner, later)
        for row in unit.rows:
            own = list(row.movements)
            knock_on = (times[own] - alone[own]).max(axis=0)
            self._blame(row, knock_on, pushes, tally)
            delay = times[own[-1]] - planned[own[-1]]
            measures = np.array((entered[own[0]], knock_on, delay, delay <= job.punctual), float)
            tally.sums[row.number] = measures.sum(axis=1)
            tally.squares[row.number] = np.square(measures).sum(axis=1)
            if row.number in job.averaged:
                tally.daily += measures

    def _draw(self, row: DayRow, batch: int, times: Times, sooner: Times, later: Times) -> None:
        if not (row.entry_delay.share or row.spreads):
            return
        generator = np.random.default_rng((self._job.seed, batch, row.stream))
        shares = generator.random((2 + len(row.spreads), BATCH))[:, : times.shape[1]]
        times[row.movements[0]] += row.entry_delay.drawn(shares[0], shares[1])
        for (movement, spread), share in zip(row.spreads, shares[2:], strict=True):
            (sooner if spread.sets else later)[movement] += spread.drawn(share)

    def _blame(self, row: DayRow, knock_on: Times, pushes: Pushes, tally: Tally) -> None:
        """A row's knock-on delay is shared among its causes as they pushed it."""
        own = {cause: push for cause, push in pushes.items() if cause[1] == row.number}
        if not own:
            return
        rows, total = self._job.network.rows, np.sum(list(own.values()), axis=0)
        scale = knock_on / np.maximum(total, 1)
        by_row: dict[int, list[Cause]] = {}
        for cause in own:
            by_row.setdefault(cause[0], []).append(cause)
        for other, causes in by_row.items():
            share = np.sum([own[cause] for cause in causes], axis=0) * scale
            cause = max(causes, key=lambda cause: own[cause].sum())
            if rows[other].is_shunting and not row.is_shunting and cause[2]:
                self._dispatcher.displaced[other] |= share > 0
            if row.number in self._job.counted:
                sums = (share.sum(), np.square(share).sum(), np.count_nonzero(share))
                tally.causes[cause] = np.array(sums)
