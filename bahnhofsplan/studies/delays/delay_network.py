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
from bahnhofsplan.studies.day import Occurrence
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
    """A timetable row on the day. Its movements are counted within its unit."""

    number: int
    name: str
    time: int
    movements: tuple[int, ...]
    is_shunting: bool
    stream: int
    entry_delay: EntryDelay
    spreads: tuple[tuple[int, Spread], ...]  # each with its movement


class Unit(NamedTuple):
    """A working, which is fitted in as a whole."""

    movements: range
    pieces: range
    rows: tuple[DayRow, ...]
    links: tuple[Link, ...]
    rank: tuple[float, bool, int]  # the lowest has precedence


class Pieces(NamedTuple):
    """One value for each movement or stay of the day."""

    first: Times
    last: Times
    shape: Times  # pieces with the same claims have the same shape
    row: Times
    engine: Times  # the same for one engine's rows, also on two days; else negative
    start: Times  # of its earliest claim, from the time of `first`
    end: Times


@dataclass(frozen=True, slots=True)
class DelayNetwork:
    units: tuple[Unit, ...]  # in the order of the occurrences
    rows: tuple[DayRow, ...]
    planned: Times  # for each movement
    row_of: Times
    pieces: Pieces
    shapes: tuple[tuple[Claim, ...], ...]
    are_rivals: NDArray[np.bool_]  # for each two shapes


def network_of(found: Sequence[Occurrence], chance: Chance) -> DelayNetwork:
    builder = _NetworkBuilder(chance)
    for occurrence in found:
        builder.add(occurrence)
    columns = np.array(builder.pieces, dtype=np.int64).reshape(-1, len(Pieces._fields)).T
    shapes = tuple(tuple(best_known_first(claims)) for claims in builder.shapes)
    return DelayNetwork(
        tuple(builder.units),
        tuple(builder.rows),
        np.array(builder.planned, dtype=np.int64),
        np.array(builder.row_of, dtype=np.int64),
        Pieces(*np.ascontiguousarray(columns)),
        shapes,
        _rival_shapes(shapes),
    )


class _NetworkBuilder:
    def __init__(self, chance: Chance) -> None:
        self._chance = chance
        self._namesakes: Counter[tuple[str, int]] = Counter()
        self._engines: dict[tuple[int, int], int] = {}
        self.units: list[Unit] = []
        self.rows: list[DayRow] = []
        self.planned: list[int] = []
        self.row_of: list[int] = []
        self.pieces: list[tuple[int, ...]] = []
        self.shapes: dict[tuple[Claim, ...], int] = {}

    def add(self, occurrence: Occurrence) -> None:
        base, first_piece = len(self.planned), len(self.pieces)
        movements = occurrence.working.movements
        entries = {id(movements[n].entry): movements[n].entry for n in occurrence.running}
        rows = {key: self._row(occurrence, entry) for key, entry in entries.items()}
        any_row = next(iter(rows.values()))
        self.planned += occurrence.times
        self.row_of += (rows.get(id(movement.entry), any_row).number for movement in movements)
        for piece in (piece for piece in occurrence.pieces if piece.claims):
            entry, engine = piece.holder.entry, -1 - len(self.pieces)
            if entry and not entry.is_train:
                identity = (id(occurrence.working), piece.holder.party)
                engine = self._engines.setdefault(identity, len(self._engines))
            self.pieces.append(
                (
                    base + piece.first,
                    base + piece.last,
                    self.shapes.setdefault(piece.claims, len(self.shapes)),
                    rows.get(id(entry), any_row).number,
                    engine,
                    min(claim.start for claim in piece.claims),
                    max(claim.end for claim in piece.claims),
                )
            )
        own = tuple(rows.values())
        trains = [row.time for row in own if not row.is_shunting]
        priority = max(entry.priority for entry in entries.values())
        rank = (-priority, not trains, min(trains or [row.time for row in own]))
        spans = range(base, len(self.planned)), range(first_piece, len(self.pieces))
        self.units.append(Unit(*spans, own, _links(occurrence), rank))

    def _row(self, occurrence: Occurrence, entry: Entry) -> DayRow:
        movements = occurrence.working.movements
        own = tuple(n for n in occurrence.running if movements[n].entry is entry)
        is_shunting = all(movements[n].process.kind is ProcessKind.SHUNTING for n in own)
        delay = ON_TIME if is_shunting or _is_fed(occurrence, own) else self._chance.delay_of(entry)
        spreads = ((n, spread) for n in own for spread in spreads_of(movements[n].process))
        time = occurrence.times[own[0]]
        identity = (entry.name, time - entry.times[0])
        self._namesakes[identity] += 1
        stream = stream_key(*identity, self._namesakes[identity])
        row = DayRow(
            len(self.rows),
            entry.name,
            time,
            own,
            is_shunting,
            stream,
            delay,
            tuple(spreads) if self._chance.spread else (),
        )
        self.rows.append(row)
        return row


def _is_fed(occurrence: Occurrence, own: tuple[int, ...]) -> bool:
    """A train that another brings or takes along has that one's delay, and none of its own."""
    starts_here = occurrence.working.movements[own[0]].process.kind is ProcessKind.DEPARTURE
    return any(
        link.after == own[0] and link.before not in own and (starts_here or link.rigid)
        for link in occurrence.links
    )


def _links(occurrence: Occurrence) -> tuple[Link, ...]:
    bounds = tightest(lower_bounds([*occurrence.links, *occurrence.successions]))
    links = [link for link in bounds if link.before != link.after]
    return tuple(sorted(links, key=lambda link: occurrence.times[link.before]))


def _rival_shapes(shapes: Sequence[tuple[Claim, ...]]) -> NDArray[np.bool_]:
    users: defaultdict[str, defaultdict[Mode, list[int]]] = defaultdict(lambda: defaultdict(list))
    for index, claims in enumerate(shapes):
        for claim in claims:
            users[claim.resource][claim.mode].append(index)
    are_rivals = np.zeros((len(shapes), len(shapes)), dtype=np.bool_)
    for by_mode in users.values():
        for mode, own in by_mode.items():
            others = [
                n for other, some in by_mode.items() if not compatible(mode, other) for n in some
            ]
            are_rivals[np.ix_(own, others)] = True
    return are_rivals
