"""Runs the batches, on one core or several, and gathers their tallies."""

import os
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from math import ceil
from typing import NamedTuple

import numpy as np

from bahnhofsplan.core.clock import HOUR, MINUTE
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.studies.day import Period, occurrences
from bahnhofsplan.studies.delays.batch import BATCH, MEASURES, BatchOrder, BatchPlayer, Tally
from bahnhofsplan.studies.delays.chance import Chance, Shares
from bahnhofsplan.studies.delays.delay_network import DayRow, network_of
from bahnhofsplan.studies.delays.dispatch import Flags
from bahnhofsplan.studies.delays.estimates import Estimate, chance_of, mean_of, mean_of_sums

_RUN_IN = 2 * HOUR  # played before and after the period, but not counted
_WORTH_A_PROCESS = 2500  # workings times batches: about the second that starting one takes

DaysDone = Callable[[int], None]  # is told how many more days are done


@dataclass(frozen=True, slots=True)
class Settings:
    """How many random days are played, and how."""

    days: int = 1000
    seed: int = 1
    chance: Chance = field(default_factory=Chance)
    punctual: int = 3 * MINUTE  # the most delay of a punctual train
    workers: int | None = 1  # None: all cores, if the work is worth it


class Measures(NamedTuple):
    """The means for one train, or for all."""

    entry_delay: Estimate
    knock_on: Estimate  # the longest that others make it wait, at any of its movements
    delay: Estimate  # at its last movement
    punctuality: Estimate


class RowResult(NamedTuple):
    """How a train fares."""

    name: str
    time: int
    measures: Measures


class MoveResult(NamedTuple):
    """How a shunting move fares."""

    name: str
    time: int
    wait: Estimate
    keeps_window: Estimate


class DelayCause(NamedTuple):
    """The knock-on delay that the row `name` gets from the row `by`."""

    by: str
    name: str
    time: int
    resource: Resource  # empty for a delay that a partner hands on
    delay: Estimate  # a day
    chance: Estimate  # that it happens on a day


@dataclass(frozen=True, slots=True)
class Delays:
    """The result of the delay study."""

    period: Period
    settings: Settings
    daily: dict[str, Shares]  # each day's mean of MEASURES over the trains, and 'windows_kept'
    trains: tuple[RowResult, ...]
    moves: tuple[MoveResult, ...]
    causes: tuple[DelayCause, ...]  # the costliest first

    @property
    def means(self) -> Measures:
        return Measures(*(mean_of(self.daily[measure]) for measure in MEASURES))

    @property
    def by_resource(self) -> Counter[Resource]:
        """The knock-on delay of a mean day, by where it arises."""
        delays: Counter[Resource] = Counter()
        for cause in self.causes:
            delays[cause.resource] += round(cause.delay.value)
        return delays


def simulate(
    plan: Plan,
    period: Period,
    settings: Settings,
    progress: DaysDone | None = None,
    only: Collection[str] | None = None,
) -> Delays:
    """Plays the random days. With `only`, the means are taken over the rows of these names."""
    played = occurrences(plan, period.day, period.start - _RUN_IN, period.end + _RUN_IN)
    network = network_of(played, settings.chance)
    rows = [row for row in network.rows if period.holds(row.time)]
    averaged_trains, averaged_moves = [], []
    for row in rows:
        if only is not None and row.name not in only:
            continue
        if row.is_shunting:
            averaged_moves.append(row.number)
        else:
            averaged_trains.append(row.number)
    counted = frozenset(row.number for row in rows)
    order = BatchOrder(
        network,
        counted,
        frozenset(averaged_trains),
        settings.seed,
        settings.days,
        settings.punctual,
    )
    tallies = []
    for tally in _tallies(order, settings.workers):
        tallies.append(tally)
        if progress:
            progress(tally.daily.shape[1])

    means = np.hstack([tally.daily for tally in tallies]) / max(len(averaged_trains), 1)
    daily = dict(zip(MEASURES, means, strict=True))
    kept = _windows_kept(network.rows, tallies)
    if averaged_moves:
        daily["windows_kept"] = np.mean([kept[row] for row in averaged_moves], axis=0)
    trains, moves = _by_row(sorted(rows, key=lambda row: row.time), tallies, kept, settings.days)
    causes = _causes(network.rows, tallies, settings.days)
    return Delays(period, settings, daily, trains, moves, causes)


def _tallies(order: BatchOrder, workers: int | None) -> Iterator[Tally]:
    """In the order of the batches, so that sums come out the same to the last digit."""
    batches = range(ceil(order.days / BATCH))
    if workers is None:
        workers = min(_cores(), len(order.network.workings) * len(batches) // _WORTH_A_PROCESS)
    workers = min(workers, len(batches))
    if workers <= 1:
        yield from map(BatchPlayer(order).play, batches)
        return
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    # Spawned on every system: a fork is unsafe beside the thread of a progress bar.
    pool = ProcessPoolExecutor(workers, get_context("spawn"))
    try:
        yield from pool.map(partial(_play_in_worker, order), batches)
    finally:
        pool.shutdown(cancel_futures=True)


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


_players: list[BatchPlayer] = []  # a worker process serves one order, with one player


def _play_in_worker(order: BatchOrder, batch: int) -> Tally:
    if not _players:
        _players.append(BatchPlayer(order))
    return _players[0].play(batch)


def _windows_kept(rows: Sequence[DayRow], tallies: Sequence[Tally]) -> dict[int, Flags]:
    """For each shunting row, on which days it kept its window."""
    shunting_rows = [row.number for row in rows if row.is_shunting]
    kept = np.hstack([tally.windows_kept for tally in tallies])
    return dict(zip(shunting_rows, kept, strict=True))


def _by_row(
    rows: Sequence[DayRow], tallies: Sequence[Tally], kept: dict[int, Flags], days: int
) -> tuple[tuple[RowResult, ...], tuple[MoveResult, ...]]:
    sums = np.sum([tally.sums for tally in tallies], axis=0)
    squares = np.sum([tally.squares for tally in tallies], axis=0)

    def mean(row: DayRow, measure: str) -> Estimate:
        cell = row.number, MEASURES.index(measure)
        return mean_of_sums(sums[cell], squares[cell], days)

    trains, moves = [], []
    for row in rows:
        knock_on = mean(row, "knock_on")
        if row.is_shunting:
            keeps_window = chance_of(int(kept[row.number].sum()), days)
            moves.append(MoveResult(row.name, row.time, knock_on, keeps_window))
        else:
            punctuality = chance_of(sums[row.number, MEASURES.index("punctuality")], days)
            measures = Measures(mean(row, "entry_delay"), knock_on, mean(row, "delay"), punctuality)
            trains.append(RowResult(row.name, row.time, measures))
    return tuple(trains), tuple(moves)


def _causes(rows: Sequence[DayRow], tallies: Sequence[Tally], days: int) -> tuple[DelayCause, ...]:
    """One for each two rows. The resource is that of the batch with the most delay."""
    sums: defaultdict[tuple[int, int], list[Shares]] = defaultdict(list)  # one for each batch
    resources: defaultdict[tuple[int, int], list[Resource]] = defaultdict(list)
    for tally in tallies:
        for (other, waiting, resource), batch_sums in tally.causes.items():
            sums[other, waiting].append(batch_sums)
            resources[other, waiting].append(resource)
    causes = []
    for (other, waiting), by_batch in sums.items():
        first, *rest = by_batch
        total, squares, days_with_delay = sum(rest) + first
        if days_with_delay:
            delays = [delay for delay, _, _ in by_batch]
            cause = DelayCause(
                by=rows[other].name,
                name=rows[waiting].name,
                time=rows[waiting].time,
                resource=resources[other, waiting][delays.index(max(delays))],
                delay=mean_of_sums(total, squares, days),
                chance=chance_of(days_with_delay, days),
            )
            causes.append(cause)
    return tuple(sorted(causes, key=lambda cause: (-cause.delay.value, cause.time, cause.by)))
