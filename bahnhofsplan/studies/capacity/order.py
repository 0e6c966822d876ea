"""The order of a period's movements on each resource, as least times between them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum
from functools import cached_property
from typing import NamedTuple

from bahnhofsplan.core.claims import Mode, compatible
from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.links import Link, lower_bounds
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.plan.movements import Movement
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.studies.day import HolderClaims, Occurrence, Period, occurrences


class TimedMovement(NamedTuple):
    movement: Movement
    time: int
    occurrence: int
    position: int  # within its working

    @property
    def row(self) -> tuple[int, int]:
        """The same for the movements of one timetable row on one day."""
        return self.occurrence, id(self.movement.entry)


class Order(Enum):
    CLAIMS = "as the claims begin"
    UNTANGLED = "as they begin once the conflicts are waited out"
    WORKINGS = "by the first timetable time of each working"


class _ResourceUse(NamedTuple):
    first: int
    start: int
    last: int
    end: int
    mode: Mode
    occurrence: int


class Succession:
    """The nodes are the movements whose timetable time lies in the period, the earliest first."""

    def __init__(self, plan: Plan, period: Period) -> None:
        self.period = period
        self.occurrences = occurrences(plan, period.day, period.start, period.end)
        nodes = (
            TimedMovement(
                occurrence.working.movements[index], occurrence.times[index], number, index
            )
            for number, occurrence in enumerate(self.occurrences)
            for index in occurrence.running
        )
        self.nodes = sorted((n for n in nodes if period.holds(n.time)), key=lambda n: n.time)
        self._numbers = {(node.occurrence, node.position): n for n, node in enumerate(self.nodes)}
        self._uses: defaultdict[Resource, list[_ResourceUse]] = defaultdict(list)
        self._links: dict[tuple[Order, Resource], tuple[list[Link], list[Link]]] = {}
        self.own_links: list[Link] = []
        for number, occurrence in enumerate(self.occurrences):
            self._add_links(number, occurrence)
            for piece in occurrence.pieces:
                self._add_piece(number, occurrence, piece)

    @property
    def resources(self) -> list[Resource]:
        """Plain sections come last, so that a switch or track is named where both bind."""
        return sorted(self._uses, key=lambda name: (name.is_section, name))

    @property
    def orders(self) -> tuple[Order, ...]:
        """Conflicts can make an order impossible; the last one never is."""
        if all(len(o.working.entries) == 1 and not o.working.stays for o in self.occurrences):
            return Order.CLAIMS, Order.WORKINGS
        return tuple(Order)

    def users(self, resources: Iterable[Resource]) -> dict[int, int]:
        """The nodes that hold any of them, each with when it begins to, from its own time."""
        begins: dict[int, int] = {}
        for use in (use for resource in resources for use in self._uses.get(resource, ())):
            for node, time in ((use.first, use.start), (use.last, use.end)):
                begins[node] = min(time, begins.get(node, time))
        return begins

    def links(self, resource: Resource, order: Order) -> tuple[list[Link], list[Link]]:
        """Those within the period, and those from its last users to the repeat of its first."""
        if (order, resource) not in self._links:
            uses = sorted(self._uses.get(resource, ()), key=lambda use: self._key(use, order))
            within: list[Link] = []
            around: list[Link] = []
            for before, after in _followings(uses):
                one, other = uses[before], uses[after % len(uses)]
                link = Link(one.last, other.first, one.end - other.start, resource=resource)
                (within if after < len(uses) else around).append(link)
            self._links[order, resource] = within, around
        return self._links[order, resource]

    def _key(self, use: _ResourceUse, order: Order) -> tuple[int, ...]:
        node = self.nodes[use.first]
        if order is Order.UNTANGLED:
            return (self._untangled[node.occurrence][node.position] + use.start, use.occurrence)
        start = node.time + use.start
        return (start, use.occurrence) if order is Order.CLAIMS else (use.occurrence, start)

    @cached_property
    def _untangled(self) -> list[list[int]]:
        from bahnhofsplan.studies.delays.chance import NO_CHANCE
        from bahnhofsplan.studies.delays.delay_network import network_of
        from bahnhofsplan.studies.delays.dispatch import untangled_times

        return untangled_times(network_of(self.occurrences, NO_CHANCE))

    def _add_links(self, number: int, occurrence: Occurrence) -> None:
        for link in lower_bounds([*occurrence.links, *occurrence.successions]):
            before = self._numbers.get((number, link.before))
            after = self._numbers.get((number, link.after))
            if before is not None and after is not None:
                self.own_links.append(link._replace(before=before, after=after))

    def _add_piece(self, number: int, occurrence: Occurrence, piece: HolderClaims) -> None:
        first, last = (self._numbers.get((number, end)) for end in (piece.first, piece.last))
        if isinstance(piece.holder, Movement) and first is not None:
            for claim in piece.claims:
                use = _ResourceUse(first, claim.start, first, claim.end, claim.mode, number)
                self._uses[claim.resource].append(use)
        elif piece.claims and (span := self._stay(occurrence, piece, first, last)):
            for claim in piece.claims:
                self._uses[claim.resource].append(_ResourceUse(*span, claim.mode, number))

    def _stay(
        self, occurrence: Occurrence, piece: HolderClaims, first: int | None, last: int | None
    ) -> tuple[int, int, int, int] | None:
        """Of a stay that reaches out of the period, the least that lies within it is kept."""
        _, start, end, _, _ = piece.claims[0]
        # An end that is days away belongs to the working's run on another day.
        first, last = (n if abs(at) < DAY // 2 else None for n, at in ((first, start), (last, end)))
        if first is not None and last is not None:
            self.own_links.append(Link(first, last, start - end))
            return first, start, last, end
        begins, ends = occurrence.times[piece.first] + start, occurrence.times[piece.last] + end
        links = (k.least for k in occurrence.links if k[:2] == (piece.first, piece.last))
        least = max(links, default=ends - end - begins + start) + end - start
        least = min(least, min(ends, self.period.end) - max(begins, self.period.start))
        if least > 0 and first is not None:
            return first, start, first, start + least
        return (last, end - least, last, end) if least > 0 and last is not None else None


def _followings(uses: Sequence[_ResourceUse]) -> Iterator[tuple[int, int]]:
    """The pairs that must keep their order, less those that others imply.

    The second of a pair counts on into a repeat of the whole list.
    """
    count = len(uses)
    modes = [use.mode for use in uses] * 2
    owners = [use.occurrence for use in uses] + [-1 - use.occurrence for use in uses]
    rivals = {one: {m for m in set(modes) if not compatible(one, m)} for one in set(modes)}
    other_mode = [-1] * len(modes)  # the last use before each that has another mode
    for index in range(1, len(modes)):
        other_mode[index] = other_mode[index - 1] if modes[index] == modes[index - 1] else index - 1
    for after, mode in enumerate(modes):
        # For each mode: the workings known to lie between an earlier use in it and `after`.
        between: defaultdict[Mode, set[int]] = defaultdict(set)
        open_modes, before = set(rivals[mode]), after - 1
        while open_modes and before >= 0:
            own, owner = modes[before], owners[before]
            is_implied = bool(between[own] - {owner})
            is_rival = own in rivals[mode] and owner != owners[after]
            if is_rival and not is_implied and before < count:
                yield before, after
            if is_rival or is_implied:
                for other in rivals[own]:
                    between[other].add(owner)
                    if len(between[other]) > 1:
                        open_modes.discard(other)
            is_idle = own not in rivals[mode] and not between[own]
            before = other_mode[before] if is_idle else before - 1
