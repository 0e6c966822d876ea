"""Finds the timetable rows that belong together: turns, splits, joins and an engine's moves."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from bahnhofsplan.core.clock import DAY, HOUR
from bahnhofsplan.core.errors import Problems, suggest
from bahnhofsplan.core.grouping import components
from bahnhofsplan.core.text import packed
from bahnhofsplan.timetable.calendar import Calendar
from bahnhofsplan.timetable.entries import Entry

_LONGEST_UNDECLARED_STAY = 12 * HOUR  # between two rows that only share their name

Tracks = Callable[[Entry], tuple[str, str]]  # where a row's vehicles stand before and after


class Bond(NamedTuple):
    """`first` hands its vehicles on to `second`, or only meets it."""

    first: int
    second: int
    lap: int  # `second` is the one of so many days later
    hands_on: bool


@dataclass(frozen=True, slots=True, eq=False)
class Group:
    """Rows that are placed together. Each row's times count `laps` days on from one midnight."""

    entries: tuple[Entry, ...]
    laps: tuple[int, ...] = (0,)
    bonds: tuple[Bond, ...] = ()  # their laps are what `laps` leaves over

    def without(self, entry: Entry) -> list["Group"]:
        """What is left when one row cannot be placed."""
        rows = [row for row, own in enumerate(self.entries) if own is not entry]
        bonds = [
            bond._replace(lap=bond.lap + self.laps[bond.second] - self.laps[bond.first])
            for bond in self.bonds
            if bond.first in rows and bond.second in rows
        ]
        return [_group(self.entries, rows, bonds)] if rows else []


def group_entries(entries: Sequence[Entry], calendar: Calendar, tracks: Tracks) -> list[Group]:
    """Raises InputError for a partner that is not in the timetable."""
    by_name = _indexed(entries, lambda entry: entry.name)
    bonds = [*_declared(entries, by_name, calendar), *_by_name(entries, by_name, calendar, tracks)]
    bonds = list(dict.fromkeys(bonds))
    pairs = [(bond.first, bond.second) for bond in bonds]
    for rows in by_name.values():
        moves = [row for row in rows if not entries[row].is_train]
        pairs.extend((moves[0], row) for row in moves[1:])
    leaders = components(len(entries), pairs)
    members: defaultdict[int, list[int]] = defaultdict(list)
    for row, leader in enumerate(leaders):
        members[leader].append(row)
    own_bonds: defaultdict[int, list[Bond]] = defaultdict(list)
    for bond in bonds:
        own_bonds[leaders[bond.first]].append(bond)
    return [_group(entries, rows, own_bonds[leader]) for leader, rows in members.items()]


def _indexed(
    entries: Sequence[Entry], key: Callable[[Entry], Hashable]
) -> dict[Hashable, list[int]]:
    index: dict[Hashable, list[int]] = {}
    for row, entry in enumerate(entries):
        index.setdefault(key(entry), []).append(row)
    return index


def _declared(
    entries: Sequence[Entry], by_name: Mapping[Hashable, list[int]], calendar: Calendar
) -> list[Bond]:
    problems = Problems()
    by_number = _indexed(entries, lambda entry: entry.number)
    loosely = _indexed(entries, lambda entry: packed(entry.name))
    bonds: list[Bond] = []
    for row, entry in enumerate(entries):
        for name, hands_on in (
            *((n, True) for n in entry.becomes),
            *((n, False) for n in entry.meets),
        ):
            named = by_name.get(name) or by_number.get(name) or loosely.get(packed(name), [])
            if others := [other for other in named if other != row]:
                found = _nearest(entries, row, others, calendar, hands_on)
                bonds.extend(_as_meant(entries, bond) for bond in found)
            elif not named:
                remedy = suggest(name, (other.name for other in entries if other is not entry))
                problems.add(entry.place, f"{entry.name} has an unknown partner '{name}'", remedy)
    problems.raise_if_any()
    return bonds


def _as_meant(entries: Sequence[Entry], bond: Bond) -> Bond:
    """A portion that ends where it meets a stopping train leaves with it, and the reverse."""
    portion, train = entries[bond.first], entries[bond.second]
    if bond.hands_on or not portion.is_train or train.arrival is None or train.departure is None:
        return bond
    if portion.departure is None and not portion.becomes:
        return bond._replace(hands_on=portion.times[0] <= train.departure + bond.lap * DAY)
    if portion.arrival is None and train.arrival + bond.lap * DAY <= portion.times[0]:
        return Bond(bond.second, bond.first, -bond.lap, hands_on=True)
    return bond


def _by_name(
    entries: Sequence[Entry],
    by_name: Mapping[Hashable, list[int]],
    calendar: Calendar,
    tracks: Tracks,
) -> Iterator[Bond]:
    """A row that ends on a track goes on as the next row of its name, if that starts there."""
    for rows in (rows for rows in by_name.values() if len(rows) > 1):
        starting: defaultdict[str, list[int]] = defaultdict(list)
        for row in rows:
            if entries[row].arrival is None and (entries[row].is_train or tracks(entries[row])[0]):
                starting[tracks(entries[row])[0]].append(row)
        for row in (r for r in rows if not entries[r].becomes and entries[r].departure is None):
            entry, stands = entries[row], tracks(entries[row])[1]
            others = starting[stands] if stands else []
            if entry.is_train:  # an open track fits any
                open_to = starting[""] if stands else chain.from_iterable(starting.values())
                others = others + [other for other in open_to if entries[other].is_train]
            others = [other for other in others if other != row]
            for bond in _nearest(entries, row, others, calendar, hands_on=True):
                wait = entries[bond.second].times[0] + bond.lap * DAY - entry.times[-1]
                if wait <= _LONGEST_UNDECLARED_STAY:
                    yield bond


def _nearest(
    entries: Sequence[Entry], row: int, others: Sequence[int], calendar: Calendar, hands_on: bool
) -> Iterator[Bond]:
    """Of several rows of one name, the nearest in time for each of this row's days."""
    time = entries[row].times[0]

    def gap_and_lap(other: int) -> tuple[int, int]:
        partner = entries[other]
        apart = partner.times[-1] - time
        leaves = hands_on and (partner.departure is not None or not partner.is_train)
        lap = -(apart // DAY) if leaves else -((apart + DAY // 2) // DAY)
        return abs(apart + lap * DAY), lap

    open_days = calendar.mask(entries[row].days)
    for (_, lap), other in sorted((gap_and_lap(other), other) for other in others):
        if common := open_days & calendar.shift(calendar.mask(entries[other].days), -lap):
            open_days &= ~common
            yield Bond(row, other, lap, hands_on)


def _group(entries: Sequence[Entry], rows: Sequence[int], bonds: Sequence[Bond]) -> Group:
    if len(rows) == 1:
        return Group((entries[rows[0]],))
    local = {row: index for index, row in enumerate(rows)}
    neighbours: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    for first, second, lap, _ in bonds:
        # An engine's own rows stay on one clock, however its day goes round.
        if entries[first].is_train or entries[first].name != entries[second].name:
            neighbours[first].append((second, lap))
            neighbours[second].append((first, -lap))
    laps: dict[int, int] = {}
    for row in rows:
        reached = [] if row in laps else [(row, 0)]
        while reached:
            other, lap = reached.pop()
            if other not in laps:
                laps[other] = lap
                reached.extend((beyond, lap + more) for beyond, more in neighbours[other])
    least = min(laps.values())
    return Group(
        tuple(entries[row] for row in rows),
        tuple(laps[row] - least for row in rows),
        tuple(
            Bond(local[first], local[second], lap + laps[first] - laps[second], hands_on)
            for first, second, lap, hands_on in bonds
        ),
    )
