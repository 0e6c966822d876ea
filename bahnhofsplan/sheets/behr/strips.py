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
from bahnhofsplan.core.intervals import Interval
from bahnhofsplan.core.resources import Resource

# A resource in a mode, and which of a process's claims to it is meant.
ClaimKey = tuple[Resource, Mode, int]
_PART_ORDER = (Part.LINE, Part.ROUTE, Part.TRACK, Part.OVERLAP, Part.STAFF)


@dataclass(frozen=True, slots=True)
class Strip:
    index: int  # counted across the whole sheet
    column: int
    slots: tuple[ClaimKey, ...]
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
    blacks: tuple[BlackArea, ...]
    hatchings: tuple[Hatching, ...]
    locks: tuple[BlackArea, ...] = ()  # of single strips, whose `held` lies past their `end`

    @cached_property
    def span(self) -> Interval:
        areas: tuple[BlackArea | Hatching, ...] = self.blacks + self.hatchings
        ends = [area.end for area in areas] + [lock.held for lock in self.locks]
        return min((area.start for area in areas), default=0), max(ends, default=0)


def keyed_claims(claims: Iterable[Claim]) -> dict[ClaimKey, Claim]:
    seen: Counter[tuple[Resource, Mode]] = Counter()
    slots = {}
    for claim in sorted(claims, key=lambda claim: claim.start):
        if claim.start < claim.end:
            slots[claim.resource, claim.mode, seen[claim.resource, claim.mode]] = claim
            seen[claim.resource, claim.mode] += 1
    return slots


class Strips:
    """The strips of one district's columns."""

    def __init__(self) -> None:
        self.all: list[Strip] = []
        self.of_column: list[list[Strip]] = []
        # The strips of all the station's paths; empty if some paths are on other sheets.
        self.path_strips: frozenset[int] = frozenset()
        self._by_slot: list[dict[ClaimKey, int]] = []
        self._by_resource: defaultdict[Resource, list[tuple[Mode, int]]] = defaultdict(list)
        self._excluded: dict[tuple[Resource, Mode], frozenset[int]] = {}

    def add_column(
        self, users: Sequence[Iterable[Claim]], shows: Callable[[Resource], bool]
    ) -> int:
        """A column for these processes' claims, of the resources that it `shows`."""
        column, slots = len(self.of_column), [keyed_claims(claims) for claims in users]
        groups: defaultdict[Hashable, dict[ClaimKey, Claim]] = defaultdict(dict)
        for slot, claim in {s: c for own in reversed(slots) for s, c in own.items()}.items():
            if shows(claim.resource):
                starts = tuple(own[slot].start if slot in own else None for own in slots)
                groups[starts][slot] = claim
        self.of_column.append([])
        self._by_slot.append({})
        for group in sorted(groups.values(), key=_strip_order):
            strip = Strip(len(self.all), column, tuple(group), _part_of(group))
            self.all.append(strip)
            self.of_column[column].append(strip)
            for slot in group:
                self._by_slot[column][slot] = strip.index
                self._by_resource[slot[0]].append((slot[1], strip.index))
        self._excluded.clear()
        return column

    def strip_of(self, column: int, slot: ClaimKey) -> int | None:
        return self._by_slot[column].get(slot)

    def excluded_by(self, resource: Resource, mode: Mode) -> frozenset[int]:
        if (resource, mode) not in self._excluded:
            others = self._by_resource.get(resource, ())
            found = frozenset(strip for other, strip in others if not compatible(mode, other))
            self._excluded[resource, mode] = found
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
            rest = _without(excluded.get(black.strip, []), (black.start, black.end))
            excluded[black.strip] = rest
        return Areas(tuple(blacks), self._hatchings(excluded), locks)

    def _exclusions(self, claims: Sequence[Claim]) -> dict[int, list[Interval]]:
        by_interval: defaultdict[Interval, set[int]] = defaultdict(set)
        for resource, start, end, mode, _ in claims:
            if start < end:
                by_interval[start, end] |= self.excluded_by(resource, mode)
        merged: defaultdict[int, list[Interval]] = defaultdict(list)
        for (start, end), strips in sorted(by_interval.items()):
            for strip in strips:
                known = merged[strip]
                if known and start <= known[-1][1]:
                    known[-1] = (known[-1][0], max(end, known[-1][1]))
                else:
                    known.append((start, end))
        return merged

    def _blacks(
        self, claims: Sequence[Claim], column: int, excluded: Mapping[int, list[Interval]]
    ) -> list[BlackArea]:
        own: defaultdict[int, list[Claim]] = defaultdict(list)
        for slot, claim in keyed_claims(claims).items():
            if (strip := self.strip_of(column, slot)) is not None:
                own[strip].append(claim)
        blacks = []
        for strip, held in sorted(own.items()):
            start = held[0].start
            until = next((e for s, e in excluded.get(strip, ()) if s <= start < e), start)
            last = max(claim.end for claim in held)
            end = min(until, last)
            blacks.append(
                BlackArea(strip, strip, strip, start, self._first_free(held, end), end, last)
            )
        return blacks

    def _first_free(self, held: list[Claim], end: int) -> int:
        """An early release counts only if some path gains by it."""
        early = [claim for claim in held if claim.end < end]
        if early and self.path_strips:
            late = (self.excluded_by(c.resource, c.mode) for c in held if c.end >= end)
            open_paths = self.path_strips.difference(*late)
            early = [c for c in early if open_paths & self.excluded_by(c.resource, c.mode)]
        return min((claim.end for claim in early), default=end)

    def _joined(self, blacks: list[BlackArea]) -> list[BlackArea]:
        def weight(black: BlackArea) -> tuple[bool, int]:
            return self.all[black.strip].part is Part.ROUTE, len(self.all[black.strip].slots)

        joined: list[BlackArea] = []
        for black in blacks:
            if joined and joined[-1].last == black.first - 1 and joined[-1].start == black.start:
                main = max(joined[-1], black, key=weight)
                joined[-1] = main._replace(first=joined[-1].first, last=black.last)
            else:
                joined.append(black)
        return joined

    def _hatchings(self, excluded: Mapping[int, list[Interval]]) -> tuple[Hatching, ...]:
        found: list[Hatching] = []
        latest: dict[tuple[int, int, int], int] = {}
        for strip in sorted(excluded):
            column = self.all[strip].column
            for start, end in excluded[strip]:
                at = latest.get((column, start, end))
                if at is not None and found[at].last == strip - 1:
                    found[at] = Hatching(found[at].first, strip, start, end)
                else:
                    latest[column, start, end] = len(found)
                    found.append(Hatching(strip, strip, start, end))
        return tuple(found)


def _part_of(group: Mapping[ClaimKey, Claim]) -> Part:
    parts = {claim.part for claim in group.values()}
    return Part.ROUTE if Part.ROUTE in parts else min(parts, key=_PART_ORDER.index)


def _strip_order(group: Mapping[ClaimKey, Claim]) -> tuple[int, int]:
    return _PART_ORDER.index(_part_of(group)), min(claim.start for claim in group.values())


def _without(intervals: list[Interval], cut: Interval) -> list[Interval]:
    if cut[0] == cut[1]:
        return intervals
    pieces = (
        ((s, min(e, cut[0])) for s, e in intervals),
        ((max(s, cut[1]), e) for s, e in intervals),
    )
    return sorted((start, end) for part in pieces for start, end in part if start < end)
