"""Columns divided into strips, and the areas that a movement marks in them.

Two claims overlap exactly when the later one begins inside the earlier one. A strip therefore
holds the resources that each process of its column begins to claim at one moment, and another
movement is hatched in it for as long as it excludes any of them. Then 'the top edge of black
lies in another's area' is the checker's verdict. Behr's two strips of a departure, line block
and route, are the simplest case (Müller 1940, p. 138).
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from bahnhofsplan.core.claims import Claim, Mode, Part, compatible
from bahnhofsplan.core.intervals import Interval, united
from bahnhofsplan.core.resources import Resource

# A resource, a mode, and which of a process's claims to it in that mode is meant.
ClaimKey = tuple[Resource, Mode, int]
KeyedClaims = dict[ClaimKey, Claim]
_PART_ORDER = (Part.LINE, Part.ROUTE, Part.TRACK, Part.OVERLAP, Part.STAFF)


@dataclass(frozen=True, slots=True)
class Strip:
    """The part of a column for the claims that its processes begin at one moment."""

    index: int  # counted across the whole sheet
    column: int
    claim_count: int
    part: Part


class Hatching(NamedTuple):
    """Strips `first` to `last`, of one column, are excluded."""

    first: int
    last: int
    start: int
    end: int


class BlackArea(NamedTuple):
    """The movement itself. It begins in strips `first` to `last`, and excludes `strip` until
    `end`. From `narrows` on, a part of what it began to claim is free again. Until `held` it
    keeps locks that the next movement on its path may share.
    """

    first: int
    last: int
    strip: int
    start: int
    narrows: int
    end: int
    held: int


@dataclass(frozen=True, eq=False)
class Areas:
    """All that one holder marks on a sheet, timed from its reference line."""

    blacks: tuple[BlackArea, ...]
    hatchings: tuple[Hatching, ...]
    locks: tuple[BlackArea, ...] = ()  # of single strips, whose `held` lies past their `end`

    @property
    def marked(self) -> tuple[BlackArea | Hatching, ...]:
        return self.blacks + self.hatchings

    @cached_property
    def span(self) -> Interval:
        starts = []
        ends = [lock.held for lock in self.locks]
        for area in self.marked:
            starts.append(area.start)
            ends.append(area.end)
        return min(starts, default=0), max(ends, default=0)


def keyed_claims(claims: Iterable[Claim]) -> KeyedClaims:
    """Under keys that mean the same claim in every process of a column."""
    seen: Counter[tuple[Resource, Mode]] = Counter()
    keyed = {}
    for claim in sorted(claims, key=lambda claim: claim.start):
        if claim.start < claim.end:
            keyed[claim.resource, claim.mode, seen[claim.resource, claim.mode]] = claim
            seen[claim.resource, claim.mode] += 1
    return keyed


class Strips:
    """The strips of one district's columns."""

    def __init__(self) -> None:
        self.all: list[Strip] = []
        self.of_column: list[list[Strip]] = []
        # The strips of all the station's paths; empty if some paths are on other sheets.
        self.path_strips: frozenset[int] = frozenset()
        self._by_key: list[dict[ClaimKey, int]] = []
        self._by_resource: defaultdict[Resource, list[tuple[Mode, int]]] = defaultdict(list)
        self._excluded: dict[tuple[Resource, Mode], frozenset[int]] = {}

    def add_column(
        self,
        processes: Sequence[Iterable[Claim]],
        shows: Callable[[Resource], bool] = lambda _: True,
    ) -> int:
        """A column for these processes' claims, of the resources that it `shows`."""
        column = len(self.of_column)
        self.of_column.append([])
        self._by_key.append({})
        for group in sorted(_beginning_together(processes, shows), key=_strip_order):
            strip = Strip(len(self.all), column, len(group), _part_of(group))
            self.all.append(strip)
            self.of_column[column].append(strip)
            for key, claim in group.items():
                self._by_key[column][key] = strip.index
                self._by_resource[claim.resource].append((claim.mode, strip.index))
        self._excluded.clear()
        return column

    def column_of(self, area: BlackArea | Hatching) -> int:
        return self.all[area.first].column

    def longest_by_column(self, areas: Iterable[BlackArea | Hatching]) -> dict[int, Interval]:
        """When the longest of these areas in each column begins and ends."""
        longest = {}
        for area in sorted(areas, key=lambda area: area.end - area.start):
            longest[self.column_of(area)] = (area.start, area.end)
        return longest

    def strip_of(self, column: int, key: ClaimKey) -> int | None:
        return self._by_key[column].get(key)

    def excluded_by(self, resource: Resource, mode: Mode) -> frozenset[int]:
        """The strips with a claim that may not share the resource with this mode."""
        if (resource, mode) not in self._excluded:
            others = self._by_resource.get(resource, ())
            strips = frozenset(strip for other, strip in others if not compatible(mode, other))
            self._excluded[resource, mode] = strips
        return self._excluded[resource, mode]

    def areas(self, claims: Sequence[Claim], column: int | None, pointed: bool = False) -> Areas:
        """What a holder of these claims marks; `column` is its own, if that is on this sheet.

        With `pointed`, neighbouring strips that begin together share one triangle.
        """
        excluded = self._exclusions(claims)
        blacks = [] if column is None else self._blacks(claims, column, excluded)
        locks = tuple(black for black in blacks if black.held > black.end)
        if pointed:
            blacks = self._joined(blacks)
        for black in blacks:
            excluded[black.strip] = _outside(black, excluded.get(black.strip, []))
        return Areas(tuple(blacks), self._hatchings(excluded), locks)

    def _exclusions(self, claims: Sequence[Claim]) -> dict[int, list[Interval]]:
        """For each strip, when the claims exclude it."""
        by_interval: defaultdict[Interval, set[int]] = defaultdict(set)
        for resource, start, end, mode, _ in claims:
            if start < end:
                by_interval[start, end] |= self.excluded_by(resource, mode)
        by_strip: defaultdict[int, list[Interval]] = defaultdict(list)
        for interval, strips in by_interval.items():
            for strip in strips:
                by_strip[strip].append(interval)
        # Of a large station's thousand strips, most are excluded at the same times as some other.
        unions: dict[tuple[Interval, ...], list[Interval]] = {}
        for strip, intervals in by_strip.items():
            key = tuple(intervals)
            if key not in unions:
                unions[key] = united(intervals)
            by_strip[strip] = unions[key]
        return by_strip

    def _blacks(
        self, claims: Sequence[Claim], column: int, excluded: Mapping[int, list[Interval]]
    ) -> list[BlackArea]:
        by_strip: defaultdict[int, list[Claim]] = defaultdict(list)
        for key, claim in keyed_claims(claims).items():
            if (strip := self.strip_of(column, key)) is not None:
                by_strip[strip].append(claim)
        blacks = []
        for strip, held in sorted(by_strip.items()):
            start = held[0].start
            held_until = max(claim.end for claim in held)
            end = start  # black lasts for as long as it excludes its own strip
            for excluded_from, excluded_until in excluded.get(strip, ()):
                if excluded_from <= start < excluded_until:
                    end = min(excluded_until, held_until)
            narrows = self._first_free(held, end)
            blacks.append(BlackArea(strip, strip, strip, start, narrows, end, held_until))
        return blacks

    def _first_free(self, held: list[Claim], end: int) -> int:
        """An early release counts only if some path gains by it."""
        early = [claim for claim in held if claim.end < end]
        if early and self.path_strips:
            open_strips = self.path_strips
            for claim in held:
                if claim.end >= end:
                    open_strips -= self.excluded_by(claim.resource, claim.mode)
            early = [
                claim
                for claim in early
                if open_strips & self.excluded_by(claim.resource, claim.mode)
            ]
        return min((claim.end for claim in early), default=end)

    def _joined(self, blacks: list[BlackArea]) -> list[BlackArea]:
        def weight(black: BlackArea) -> tuple[bool, int]:
            return self.all[black.strip].part is Part.ROUTE, self.all[black.strip].claim_count

        joined: list[BlackArea] = []
        for black in blacks:
            if joined and joined[-1].last == black.first - 1 and joined[-1].start == black.start:
                main = max(joined[-1], black, key=weight)
                joined[-1] = main._replace(first=joined[-1].first, last=black.last)
            else:
                joined.append(black)
        return joined

    def _hatchings(self, excluded: Mapping[int, list[Interval]]) -> tuple[Hatching, ...]:
        """Neighbouring strips of a column that are excluded at the same time share one."""
        hatchings: list[Hatching] = []
        latest: dict[tuple[int, int, int], int] = {}
        for strip in sorted(excluded):
            column = self.all[strip].column
            for start, end in excluded[strip]:
                index = latest.get((column, start, end))
                if index is not None and hatchings[index].last == strip - 1:
                    hatchings[index] = Hatching(hatchings[index].first, strip, start, end)
                else:
                    latest[column, start, end] = len(hatchings)
                    hatchings.append(Hatching(strip, strip, start, end))
        return tuple(hatchings)


def _beginning_together(
    processes: Sequence[Iterable[Claim]], shows: Callable[[Resource], bool]
) -> Iterable[KeyedClaims]:
    """Groups the claims that begin at one moment in each of the processes."""
    keyed = [keyed_claims(claims) for claims in processes]
    examples: KeyedClaims = {}  # from the first process that has the key
    for claims in reversed(keyed):
        examples.update(claims)
    groups: defaultdict[Hashable, KeyedClaims] = defaultdict(dict)
    for key, example in examples.items():
        if shows(example.resource):
            starts = tuple(claims[key].start if key in claims else None for claims in keyed)
            groups[starts][key] = example
    return groups.values()


def _part_of(group: KeyedClaims) -> Part:
    parts = {claim.part for claim in group.values()}
    return Part.ROUTE if Part.ROUTE in parts else min(parts, key=_PART_ORDER.index)


def _strip_order(group: KeyedClaims) -> tuple[int, int]:
    return _PART_ORDER.index(_part_of(group)), min(claim.start for claim in group.values())


def _outside(black: BlackArea, intervals: list[Interval]) -> list[Interval]:
    """What is left of the intervals, which are in order, before and after the black."""
    if black.start == black.end:
        return intervals
    rest = []
    for start, end in intervals:
        if start < black.start:
            rest.append((start, min(end, black.start)))
        if end > black.end:
            rest.append((max(start, black.end), end))
    return rest
