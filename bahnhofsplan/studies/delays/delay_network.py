"""A day's workings as plain numbers, which a worker process can take."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bahnhofsplan.core.claims import Claim, Mode, compatible
from bahnhofsplan.core.links import Link, lower_bounds, tightest
from bahnhofsplan.core.shifts import best_known_first
from bahnhofsplan.station.station import ProcessKind
from bahnhofsplan.studies.day import HolderClaims, Occurrence
from bahnhofsplan.studies.delays.chance import (
    ON_TIME,
    Chance,
    EntryDelay,
    Spread,
    Times,
    spreads_of,
    stream_key,
)
from bahnhofsplan.timetable.entries import Entry


class DayRow(NamedTuple):
    """A timetable row on the day. Its movements are counted within its working."""

    number: int
    name: str
    time: int
    movements: tuple[int, ...]
    is_shunting: bool
    stream: int  # of random numbers
    entry_delay: EntryDelay
    spreads: tuple[tuple[int, Spread], ...]  # each with its movement


class Precedence(NamedTuple):
    """The working with the lowest goes first."""

    negated_priority: float
    only_shunts: bool
    time: int


class DayWorking(NamedTuple):
    """A working on the day, which is fitted in as a whole."""

    movements: range  # of all the day's
    holders: range
    rows: tuple[DayRow, ...]
    links: tuple[Link, ...]
    precedence: Precedence

    @property
    def movement_slice(self) -> slice:
        """Its part of an array that has a line for each movement of the day."""
        return slice(self.movements.start, self.movements.stop)


class HolderColumns(NamedTuple):
    """One value for each movement or stay of the day."""

    first: Times  # the movement from whose time its claims start
    last: Times  # and the one from whose time they end
    shape: Times  # holders with the same claims have the same shape
    row: Times
    engine: Times  # the same for one engine's rows, also on two days; else negative
    start: Times  # of its earliest claim, from the time of `first`
    end: Times  # of its latest, from the time of `last`


@dataclass(frozen=True, slots=True)
class DelayNetwork:
    """All that the simulation needs of a plan."""

    workings: tuple[DayWorking, ...]  # in the order of the occurrences
    rows: tuple[DayRow, ...]
    planned: Times  # for each movement
    row_of: Times  # for each movement
    holders: HolderColumns
    shapes: tuple[tuple[Claim, ...], ...]
    are_rivals: NDArray[np.bool_]  # for each two shapes


def network_of(occurrences: Sequence[Occurrence], chance: Chance) -> DelayNetwork:
    builder = _NetworkBuilder(chance)
    for occurrence in occurrences:
        builder.add(occurrence)
    return builder.network()


class _NetworkBuilder:
    def __init__(self, chance: Chance) -> None:
        self._chance = chance
        self._namesakes: Counter[tuple[str, int]] = Counter()
        self._engines: dict[tuple[int, int], int] = {}
        self._workings: list[DayWorking] = []
        self._rows: list[DayRow] = []
        self._planned: list[int] = []
        self._row_of: list[int] = []
        self._holders: list[tuple[int, ...]] = []  # each in the order of HolderColumns
        self._shapes: dict[tuple[Claim, ...], int] = {}

    def network(self) -> DelayNetwork:
        table = np.array(self._holders, dtype=np.int64).reshape(-1, len(HolderColumns._fields))
        shapes = tuple(tuple(best_known_first(claims)) for claims in self._shapes)
        return DelayNetwork(
            tuple(self._workings),
            tuple(self._rows),
            np.array(self._planned, dtype=np.int64),
            np.array(self._row_of, dtype=np.int64),
            HolderColumns(*np.ascontiguousarray(table.T)),
            shapes,
            _rival_shapes(shapes),
        )

    def add(self, occurrence: Occurrence) -> None:
        first_movement, first_holder = len(self._planned), len(self._holders)
        movements = occurrence.working.movements
        rows: dict[int, DayRow] = {}  # by the entry's id
        for index in occurrence.running:
            entry = movements[index].entry
            if id(entry) not in rows:
                rows[id(entry)] = self._add_row(occurrence, entry)
        # What belongs to no row of this day counts for the first that runs.
        first_row = next(iter(rows.values()))
        self._planned += occurrence.times
        for movement in movements:
            self._row_of.append(rows.get(id(movement.entry), first_row).number)
        for holder in occurrence.holders:
            if holder.claims:
                row = rows.get(id(holder.holder.entry), first_row)
                self._add_holder(occurrence, holder, row, first_movement)
        day_rows = tuple(rows.values())
        working = DayWorking(
            range(first_movement, len(self._planned)),
            range(first_holder, len(self._holders)),
            day_rows,
            _links(occurrence),
            _precedence(occurrence, day_rows),
        )
        self._workings.append(working)

    def _add_holder(
        self, occurrence: Occurrence, holder: HolderClaims, row: DayRow, first_movement: int
    ) -> None:
        entry = holder.holder.entry
        engine = -1 - len(self._holders)
        if entry and not entry.is_train:
            identity = (id(occurrence.working), holder.holder.party)
            engine = self._engines.setdefault(identity, len(self._engines))
        first, last = first_movement + holder.first, first_movement + holder.last
        shape = self._shapes.setdefault(holder.claims, len(self._shapes))
        start = min(claim.start for claim in holder.claims)
        end = max(claim.end for claim in holder.claims)
        self._holders.append((first, last, shape, row.number, engine, start, end))

    def _add_row(self, occurrence: Occurrence, entry: Entry) -> DayRow:
        working = occurrence.working
        indexes = tuple(index for index in working.indexes_of(entry) if index in occurrence.running)
        is_shunting = True
        spreads = []
        for index in indexes:
            process = working.movements[index].process
            if process.kind is not ProcessKind.SHUNTING:
                is_shunting = False
            if self._chance.spread:
                spreads += [(index, spread) for spread in spreads_of(process)]
        has_no_entry_delay = is_shunting or _takes_over_a_delay(occurrence, indexes)
        time = occurrence.times[indexes[0]]
        identity = (entry.name, time - entry.times[0])
        self._namesakes[identity] += 1
        row = DayRow(
            number=len(self._rows),
            name=entry.name,
            time=time,
            movements=indexes,
            is_shunting=is_shunting,
            stream=stream_key(*identity, self._namesakes[identity]),
            entry_delay=ON_TIME if has_no_entry_delay else self._chance.delay_of(entry),
            spreads=tuple(spreads),
        )
        self._rows.append(row)
        return row


def _precedence(occurrence: Occurrence, rows: Sequence[DayRow]) -> Precedence:
    """The higher priority first, then trains before shunting, then the earlier."""
    movements = occurrence.working.movements
    priority = max(movements[index].entry.priority for index in occurrence.running)
    trains = [row for row in rows if not row.is_shunting]
    time = min(row.time for row in trains or rows)
    return Precedence(-priority, not trains, time)


def _takes_over_a_delay(occurrence: Occurrence, row_movements: tuple[int, ...]) -> bool:
    """A train that another brings or takes along has that one's delay, and none of its own."""
    first = row_movements[0]
    starts_here = occurrence.working.movements[first].process.kind is ProcessKind.DEPARTURE
    return any(
        link.after == first and link.before not in row_movements and (starts_here or link.rigid)
        for link in occurrence.links
    )


def _links(occurrence: Occurrence) -> tuple[Link, ...]:
    """In the order of time, so that one pass hands most delays on."""
    bounds = tightest(lower_bounds([*occurrence.links, *occurrence.order_links]))
    links = [link for link in bounds if link.before != link.after]
    return tuple(sorted(links, key=lambda link: occurrence.times[link.before]))


def _rival_shapes(shapes: Sequence[tuple[Claim, ...]]) -> NDArray[np.bool_]:
    """For each two, whether they collide if they meet in time."""
    users: defaultdict[str, defaultdict[Mode, list[int]]] = defaultdict(lambda: defaultdict(list))
    for shape, claims in enumerate(shapes):
        for claim in claims:
            users[claim.resource][claim.mode].append(shape)
    are_rivals = np.zeros((len(shapes), len(shapes)), dtype=np.bool_)
    for by_mode in users.values():
        for mode, in_this_mode in by_mode.items():
            rivals = []
            for other_mode, in_other_mode in by_mode.items():
                if not compatible(mode, other_mode):
                    rivals += in_other_mode
            are_rivals[np.ix_(in_this_mode, rivals)] = True
    return are_rivals
