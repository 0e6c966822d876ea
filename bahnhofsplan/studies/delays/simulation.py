"""Runs the batches, on one core or several, and gathers their tallies."""

import os
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from bahnhofsplan.core.clock import HOUR, MINUTE
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.studies.day import Period, occurrences
from bahnhofsplan.studies.delays.batch import BATCH, MEASURES, BatchOrder, Player, Tally
from bahnhofsplan.studies.delays.chance import Chance, Shares
from bahnhofsplan.studies.delays.delay_network import DayRow, network_of
from bahnhofsplan.studies.delays.dispatch import Flags
from bahnhofsplan.studies.delays.estimates import Estimate, chance_of, mean_of, mean_of_sums

_RUN_IN = 2 * HOUR  # played before and after the period, but not counted
_WORTH_A_PROCESS = 2500  # workings times batches: about the second that starting one takes

Progress = Callable[[int], None]  # is told how many more days are done


@dataclass(frozen=True, slots=True)
class Settings:
    days: int = 1000
    seed: int = 1
    chance: Chance = field(default_factory=Chance)
    punctual: int = 3 * MINUTE
    workers: int | None = 1  # None: all cores, if the work is worth it


class Measures(NamedTuple):
    entry_delay: Estimate
    knock_on: Estimate  # the longest that others make it wait, at any of its movements
    delay: Estimate  # at its last movement
    punctuality: Estimate


class RowResult(NamedTuple):
    name: str
    time: int
    measures: Measures


class MoveResult(NamedTuple):
    name: str
    time: int
    wait: Estimate
    keeps_window: Estimate


class Hindrance(NamedTuple):
    by: str
    name: str
    time: int
    resource: Resource  # empty for a delay that a partner hands on
    delay: Estimate  # a day
    chance: Estimate


@dataclass(frozen=True, slots=True)
class Delays:
    period: Period
    settings: Settings
    daily: dict[str, Shares]  # each day's mean of MEASURES over the trains, and 'windows_kept'
    trains: tuple[RowResult, ...]
    moves: tuple[MoveResult, ...]
    hindrances: tuple[Hindrance, ...]  # the costliest first

    @property
    def means(self) -> Measures:
        return Measures(*(mean_of(self.daily[measure]) for measure in MEASURES))

    @property
    def by_resource(self) -> Counter[Resource]:
        """The knock-on delay of a mean day, by where it arises."""
        found: Counter[Resource] = Counter()
        for hindrance in self.hindrances:
            found[hindrance.resource] += round(hindrance.delay.value)
        return found


def simulate(
    plan: Plan,
    period: Period,
    settings: Settings,
    progress: Progress | None = None,
    only: Collection[str] | None = None,
) -> Delays:
    """With `only`, the means are taken over the rows of these names."""
    found = occurrences(plan, period.day, period.start - _RUN_IN, period.end + _RUN_IN)
    network = network_of(found, settings.chance)
    rows = [row for row in network.rows if period.holds(row.time)]
    chosen = [row for row in rows if only is None or row.name in only]
    averaged = frozenset(row.number for row in chosen if not row.is_shunting)
    counted = frozenset(row.number for row in rows)
    job = BatchOrder(network, counted, averaged, settings.seed, settings.days, settings.punctual)
    tallies = []
    for tally in _tallies(job, settings.workers):
        tallies.append(tally)
        if progress:
            progress(tally.daily.shape[1])
    sums = np.hstack([tally.daily for tally in tallies]) / max(len(averaged), 1)
    daily = dict(zip(MEASURES, sums, strict=True))
    shunting = (row.number for row in network.rows if row.is_shunting)
    kept = dict(zip(shunting, np.hstack([tally.windows_kept for tally in tallies]), strict=True))
    if own := [kept[row.number] for row in chosen if row.is_shunting]:
        daily["windows_kept"] = np.mean(own, axis=0)
    trains, moves = _by_row(sorted(rows, key=lambda row: row.time), tallies, kept, settings.days)
    hindrances = _hindrances(network.rows, tallies, settings.days)
    return Delays(period, settings, daily, trains, moves, hindrances)


def _tallies(job: BatchOrder, workers: int | None) -> Iterator[Tally]:
    """In the order of the batches, so that sums come out the same to the last digit."""
    batches = range(-(-job.days // BATCH))
    if workers is None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        workers = min(cores or 1, len(job.network.units) * len(batches) // _WORTH_A_PROCESS)
    if min(workers, len(batches)) <= 1:
        yield from map(Player(job).play, batches)
        return
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    # Spawned on every system: a fork is unsafe beside the thread of a progress bar.
    pool = ProcessPoolExecutor(min(workers, len(batches)), get_context("spawn"))
    try:
        yield from pool.map(partial(_play, job), batches)
    finally:
        pool.shutdown(cancel_futures=True)


_players: list[Player] = []  # a worker process serves one job


def _play(job: BatchOrder, batch: int) -> Tally:
    if not _players:
        _players.append(Player(job))
    return _players[0].play(batch)


def _by_row(
    rows: Sequence[DayRow], tallies: Sequence[Tally], kept: dict[int, Flags], days: int
) -> tuple[tuple[RowResult, ...], tuple[MoveResult, ...]]:
    sums = np.sum([tally.sums for tally in tallies], axis=0)
    squares = np.sum([tally.squares for tally in tallies], axis=0)
    trains, moves = [], []
    for row in rows:
        entry, knock_on, delay = (
            mean_of_sums(sums[row.number, n], squares[row.number, n], days) for n in range(3)
        )
        if row.is_shunting:
            keeps = chance_of(int(kept[row.number].sum()), days)
            moves.append(MoveResult(row.name, row.time, knock_on, keeps))
        else:
            measures = Measures(entry, knock_on, delay, chance_of(sums[row.number, 3], days))
            trains.append(RowResult(row.name, row.time, measures))
    return tuple(trains), tuple(moves)


def _hindrances(
    rows: Sequence[DayRow], tallies: Sequence[Tally], days: int
) -> tuple[Hindrance, ...]:
    pairs: defaultdict[tuple[int, int], list[tuple[Resource, Shares]]] = defaultdict(list)
    for tally in tallies:
        for (other, own, resource), sums in tally.causes.items():
            pairs[other, own].append((resource, sums))
    found = []
    for (other, own), parts in pairs.items():
        total, squares, count = sum(sums for _, sums in parts[1:]) + parts[0][1]
        resource = max(parts, key=lambda part: part[1][0])[0]
        estimates = mean_of_sums(total, squares, days), chance_of(count, days)
        if count:
            found.append(
                Hindrance(rows[other].name, rows[own].name, rows[own].time, resource, *estimates)
            )
    return tuple(sorted(found, key=lambda each: (-each.delay.value, each.time, each.by)))
