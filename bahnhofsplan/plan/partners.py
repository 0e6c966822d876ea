"""Finds the timetable rows that belong together: turns, splits, joins and an engine's moves."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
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
_RowIndex = Mapping[str, list[int]]


class Bond(NamedTuple):
    """Row `first` hands its vehicles on to row `second`, or only meets it."""

    first: int
    second: int
    day_offset: int  # `second` is the one of so many days later
    hands_on: bool

    def both_ways(self) -> tuple[tuple[int, int, int], tuple[int, int, int]]:
        """Each of the two rows, with the other and the other's day offset."""
        return (self.first, self.second, self.day_offset), (
            self.second,
            self.first,
            -self.day_offset,
        )


@dataclass(frozen=True, slots=True, eq=False)
class Group:
    """Rows that are placed together. Their `day_offsets` put their times on one clock."""

    entries: tuple[Entry, ...]
    day_offsets: tuple[int, ...] = (0,)
    bonds: tuple[Bond, ...] = ()  # their offsets are what `day_offsets` leaves over

    def without(self, entry: Entry) -> list["Group"]:
        """What is left when one row cannot be placed."""
        rows = [row for row, other in enumerate(self.entries) if other is not entry]
        bonds = []
        for bond in self.bonds:
            if bond.first in rows and bond.second in rows:
                day_offset = (
                    bond.day_offset + self.day_offsets[bond.second] - self.day_offsets[bond.first]
                )
                bonds.append(bond._replace(day_offset=day_offset))
        return [_group(self.entries, rows, bonds)] if rows else []

    def __repr__(self) -> str:
        names = ", ".join(entry.name for entry in self.entries)
        return f"<Group {names:.150}>"


def group_entries(entries: Sequence[Entry], calendar: Calendar, tracks: Tracks) -> list[Group]:
    """Raises InputError for a partner that is not in the timetable."""
    by_name = _indexed(entries, lambda entry: entry.name)
    bonds = _declared_bonds(entries, by_name, calendar)
    for namesakes in by_name.values():
        if len(namesakes) > 1:
            bonds += _bonds_by_name(entries, namesakes, calendar, tracks)
    bonds = list(dict.fromkeys(bonds))

    pairs = [(bond.first, bond.second) for bond in bonds]
    for namesakes in by_name.values():
        moves = [row for row in namesakes if not entries[row].is_train]
        pairs += [(moves[0], row) for row in moves[1:]]
    leaders = components(len(entries), pairs)

    rows_of: defaultdict[int, list[int]] = defaultdict(list)
    for row, leader in enumerate(leaders):
        rows_of[leader].append(row)
    bonds_of: defaultdict[int, list[Bond]] = defaultdict(list)
    for bond in bonds:
        bonds_of[leaders[bond.first]].append(bond)
    return [_group(entries, rows, bonds_of[leader]) for leader, rows in rows_of.items()]


def _indexed(entries: Sequence[Entry], key: Callable[[Entry], str]) -> _RowIndex:
    index: dict[str, list[int]] = {}
    for row, entry in enumerate(entries):
        index.setdefault(key(entry), []).append(row)
    return index


def _declared_bonds(entries: Sequence[Entry], by_name: _RowIndex, calendar: Calendar) -> list[Bond]:
    """From the rows' `becomes` and `meets`."""
    problems = Problems()
    by_number = _indexed(entries, lambda entry: entry.number)
    loosely = _indexed(entries, lambda entry: packed(entry.name))
    bonds: list[Bond] = []
    for row, entry in enumerate(entries):
        for names, hands_on in ((entry.becomes, True), (entry.meets, False)):
            for name in names:
                named = by_name.get(name) or by_number.get(name) or loosely.get(packed(name), [])
                if not named:
                    remedy = suggest(name, (other.name for other in entries if other is not entry))
                    cause = f"{entry.name} has an unknown partner '{name}'"
                    problems.add(entry.place, cause, remedy)
                for bond in _nearest(entries, row, named, calendar, hands_on):
                    bonds.append(_as_meant(entries, bond))
    problems.raise_if_any()
    return bonds


def _as_meant(entries: Sequence[Entry], bond: Bond) -> Bond:
    """A portion that ends where it meets a stopping train leaves with it, and the reverse."""
    portion, train = entries[bond.first], entries[bond.second]
    if bond.hands_on or not portion.is_train or train.arrival is None or train.departure is None:
        return bond
    if portion.departure is None and not portion.becomes:
        return bond._replace(hands_on=portion.times[0] <= train.departure + bond.day_offset * DAY)
    if portion.arrival is None and train.arrival + bond.day_offset * DAY <= portion.times[0]:
        return Bond(bond.second, bond.first, -bond.day_offset, hands_on=True)
    return bond


def _bonds_by_name(
    entries: Sequence[Entry], namesakes: Sequence[int], calendar: Calendar, tracks: Tracks
) -> Iterator[Bond]:
    """A row that ends on a track goes on as the next row of its name, if that starts there."""
    starting: defaultdict[str, list[int]] = defaultdict(list)
    for row in namesakes:
        if entries[row].arrival is None:
            track, _ = tracks(entries[row])
            if track or entries[row].is_train:
                starting[track].append(row)
    for row in namesakes:
        entry = entries[row]
        if entry.becomes or entry.departure is not None:
            continue
        _, track = tracks(entry)
        onward = list(starting[track]) if track else []
        if entry.is_train:  # an open track fits any
            fitting = starting[""] if track else chain.from_iterable(starting.values())
            onward += [other for other in fitting if entries[other].is_train]
        for bond in _nearest(entries, row, onward, calendar, hands_on=True):
            wait = entries[bond.second].times[0] + bond.day_offset * DAY - entry.times[-1]
            if wait <= _LONGEST_UNDECLARED_STAY:
                yield bond


def _nearest(
    entries: Sequence[Entry], row: int, named: Sequence[int], calendar: Calendar, hands_on: bool
) -> Iterator[Bond]:
    """Of the other rows of one name, the nearest in time for each of this row's days."""
    by_distance = []
    for other in named:
        if other == row:
            continue
        partner = entries[other]
        apart = partner.times[-1] - entries[row].times[0]
        comes_later = hands_on and (partner.departure is not None or not partner.is_train)
        day_offset = -(apart // DAY) if comes_later else -((apart + DAY // 2) // DAY)
        by_distance.append((abs(apart + day_offset * DAY), day_offset, other))
    open_days = calendar.mask(entries[row].days)
    for _, day_offset, other in sorted(by_distance):
        if common := open_days & calendar.shift(calendar.mask(entries[other].days), -day_offset):
            open_days &= ~common
            yield Bond(row, other, day_offset, hands_on)


def _group(entries: Sequence[Entry], rows: Sequence[int], bonds: Sequence[Bond]) -> Group:
    """Of some of the timetable's rows, which it numbers anew."""
    if len(rows) == 1:
        return Group((entries[rows[0]],))
    day_offsets = _day_offsets(entries, rows, bonds)
    least = min(day_offsets.values())
    number = {row: index for index, row in enumerate(rows)}
    renumbered = []
    for first, second, day_offset, hands_on in bonds:
        left_over = day_offset + day_offsets[first] - day_offsets[second]
        renumbered.append(Bond(number[first], number[second], left_over, hands_on))
    return Group(
        tuple(entries[row] for row in rows),
        tuple(day_offsets[row] - least for row in rows),
        tuple(renumbered),
    )


def _day_offsets(
    entries: Sequence[Entry], rows: Sequence[int], bonds: Sequence[Bond]
) -> dict[int, int]:
    """The days to add to each row's times, so that partners lie on one clock."""
    neighbours: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    for bond in bonds:
        first, second = entries[bond.first], entries[bond.second]
        # An engine's own rows stay on one clock, however its day goes round.
        if first.is_train or first.name != second.name:
            for one, other, day_offset in bond.both_ways():
                neighbours[one].append((other, day_offset))
    day_offsets: dict[int, int] = {}
    for row in rows:
        reached = [(row, 0)]
        while reached:
            other, day_offset = reached.pop()
            if other not in day_offsets:
                day_offsets[other] = day_offset
                reached += [(beyond, day_offset + more) for beyond, more in neighbours[other]]
    return day_offsets
