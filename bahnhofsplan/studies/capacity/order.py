"""The order of a period's movements on each resource, as least times between them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum
from functools import cached_property
from typing import NamedTuple

from bahnhofsplan.core.claims import Claim, Mode, compatible
from bahnhofsplan.core.clock import DAY
from bahnhofsplan.core.links import Link, lower_bounds
from bahnhofsplan.core.resources import NO_RESOURCE, Resource
from bahnhofsplan.core.shifts import colliding_shifts
from bahnhofsplan.plan.movements import Movement
from bahnhofsplan.plan.plan import Plan
from bahnhofsplan.studies.day import HolderClaims, Occurrence, Period, occurrences


class TimedMovement(NamedTuple):
    """A movement on the period's day."""

    movement: Movement
    time: int
    occurrence: int  # the number of its working's run on that day
    position: int  # within its working

    @property
    def row(self) -> tuple[int, int]:
        """The same for the movements of one timetable row on one day."""
        return self.occurrence, id(self.movement.entry)


class Order(Enum):
    """By what the movements are put in order on a resource."""

    CLAIMS = "as the claims begin"
    UNTANGLED = "as they begin once the conflicts are waited out"
    WORKINGS = "by the first timetable time of each working"


class ResourceLinks(NamedTuple):
    """The least times between the users of one resource."""

    within: list[Link]  # the period
    to_repeat: list[Link]  # from its last users to the repeat of its first


class _ResourceUse(NamedTuple):
    """A claim whose start counts from the time of movement `first`, and its end from `last`'s."""

    first: int
    last: int
    claim: Claim
    occurrence: int


class Succession:
    """Who follows whom on each resource.

    `movements` are those whose timetable time lies in the period, the earliest first. The links
    count in that list.
    """

    def __init__(self, plan: Plan, period: Period) -> None:
        self._period = period
        self._occurrences = occurrences(plan, period.day, period.start, period.end)
        self.movements: list[TimedMovement] = []
        for number, occurrence in enumerate(self._occurrences):
            for position in occurrence.running:
                movement, time = occurrence.working.movements[position], occurrence.times[position]
                if period.holds(time):
                    self.movements.append(TimedMovement(movement, time, number, position))
        self.movements.sort(key=lambda timed: timed.time)
        self._indexes = {
            (timed.occurrence, timed.position): index for index, timed in enumerate(self.movements)
        }
        self._uses: defaultdict[Resource, list[_ResourceUse]] = defaultdict(list)
        self._resource_links: dict[tuple[Order, Resource], ResourceLinks] = {}
        self._working_links: list[Link] = []
        for number, occurrence in enumerate(self._occurrences):
            self._add_links(number, occurrence)
            for holder in occurrence.holders:
                if isinstance(holder.holder, Movement):
                    self._add_movement(number, holder)
                elif holder.claims:
                    self._add_stay(number, holder)

    @property
    def resources(self) -> list[Resource]:
        """Plain sections come last, so that a switch or track is named where both bind."""
        return sorted(self._uses, key=lambda resource: (resource.is_section, resource))

    @property
    def orders(self) -> tuple[Order, ...]:
        """Those to try. Conflicts can make an order impossible; the last one never is."""
        for occurrence in self._occurrences:
            if len(occurrence.working.entries) != 1 or occurrence.working.stays:
                return tuple(Order)
        return Order.CLAIMS, Order.WORKINGS

    def users(self, resources: Iterable[Resource]) -> dict[int, int]:
        """The movements that hold any of them, each with when it begins to, from its own time."""
        begins: dict[int, int] = {}
        for resource in resources:
            for use in self._uses.get(resource, ()):
                for user, time in ((use.first, use.claim.start), (use.last, use.claim.end)):
                    begins[user] = min(time, begins.get(user, time))
        return begins

    def links_of_workings(self, users: Iterable[int], resources: Iterable[Resource]) -> list[Link]:
        """The stops and turns of these movements' workings, and their order on these resources."""
        present = {self.movements[user].occurrence for user in users}
        wanted = {NO_RESOURCE, *resources}
        return [
            link
            for link in self._working_links
            if link.resource in wanted and self.movements[link.before].occurrence in present
        ]

    def links(self, resource: Resource, order: Order) -> ResourceLinks:
        """Between the different workings that use a resource, if they do so in this order."""
        if (order, resource) not in self._resource_links:
            uses = sorted(self._uses.get(resource, ()), key=lambda use: self._sort_key(use, order))
            links = ResourceLinks([], [])
            for before, after in _followings(uses):
                ahead, behind = uses[before], uses[after % len(uses)]
                _, least = colliding_shifts(ahead.claim.start, ahead.claim.end, behind.claim)
                link = Link(ahead.last, behind.first, least, resource=resource)
                if after < len(uses):
                    links.within.append(link)
                else:
                    links.to_repeat.append(link)
            self._resource_links[order, resource] = links
        return self._resource_links[order, resource]

    def _sort_key(self, use: _ResourceUse, order: Order) -> tuple[int, int]:
        timed = self.movements[use.first]
        time = timed.time
        if order is Order.UNTANGLED:
            time = self._untangled_times[timed.occurrence][timed.position]
        if order is Order.WORKINGS:
            return use.occurrence, time + use.claim.start
        return time + use.claim.start, use.occurrence

    @cached_property
    def _untangled_times(self) -> list[list[int]]:
        from bahnhofsplan.studies.delays.chance import NO_CHANCE
        from bahnhofsplan.studies.delays.delay_network import network_of
        from bahnhofsplan.studies.delays.dispatch import untangled_times

        return untangled_times(network_of(self._occurrences, NO_CHANCE))

    def _add_links(self, number: int, occurrence: Occurrence) -> None:
        for link in lower_bounds([*occurrence.links, *occurrence.order_links]):
            before = self._indexes.get((number, link.before))
            after = self._indexes.get((number, link.after))
            if before is not None and after is not None:
                self._working_links.append(link._replace(before=before, after=after))

    def _add_movement(self, number: int, movement: HolderClaims) -> None:
        index = self._indexes.get((number, movement.first))
        if index is not None:
            for claim in movement.claims:
                self._uses[claim.resource].append(_ResourceUse(index, index, claim, number))

    def _add_stay(self, number: int, stay: HolderClaims) -> None:
        """Of a stay that reaches out of the period, the least that lies within it is kept."""
        start, end = stay.claims[0].start, stay.claims[0].end
        # An end that is days away belongs to the working's run on another day.
        first = self._indexes.get((number, stay.first)) if abs(start) < DAY // 2 else None
        last = self._indexes.get((number, stay.last)) if abs(end) < DAY // 2 else None
        if first is not None and last is not None:
            self._working_links.append(Link(first, last, start - end))
        else:
            least = self._least_within_period(self._occurrences[number], stay)
            if least > 0 and first is not None:
                last, end = first, start + least
            elif least > 0 and last is not None:
                first, start = last, end - least
            else:
                return
        for claim in stay.claims:
            use = _ResourceUse(first, last, claim._replace(start=start, end=end), number)
            self._uses[claim.resource].append(use)

    def _least_within_period(self, occurrence: Occurrence, stay: HolderClaims) -> int:
        """The stay's least length, but no more than the timetable has of it in the period."""
        start, end = stay.claims[0].start, stay.claims[0].end
        first_time, last_time = occurrence.times[stay.first], occurrence.times[stay.last]
        least_times = [
            link.least
            for link in occurrence.links
            if link.before == stay.first and link.after == stay.last
        ]
        least_length = max(least_times, default=last_time - first_time) + end - start
        begins = max(first_time + start, self._period.start)
        ends = min(last_time + end, self._period.end)
        return min(least_length, ends - begins)


def _followings(uses: Sequence[_ResourceUse]) -> Iterator[tuple[int, int]]:
    """The pairs that must keep their order, less those that others imply.

    The second of a pair counts on into a repeat of the whole list.
    """
    modes = [use.claim.mode for use in uses] * 2
    workings = [use.occurrence for use in uses]
    workings += [-1 - working for working in workings]  # a repeat is another working
    rivals = _rival_modes(set(modes))
    last_in_other_mode = [-1] * len(modes)
    for index in range(1, len(modes)):
        is_same = modes[index] == modes[index - 1]
        last_in_other_mode[index] = last_in_other_mode[index - 1] if is_same else index - 1

    for after, mode in enumerate(modes):
        # For each mode: the workings known to lie between an earlier use in it and `after`.
        between: defaultdict[Mode, set[int]] = defaultdict(set)
        open_modes = set(rivals[mode])  # in which an earlier use may still need a pair of its own
        before = after - 1
        while open_modes and before >= 0:
            earlier_mode, working = modes[before], workings[before]
            is_implied = bool(between[earlier_mode] - {working})
            is_rival = earlier_mode in rivals[mode] and working != workings[after]
            if is_rival and not is_implied and before < len(uses):
                yield before, after
            if is_rival or is_implied:
                for rival in rivals[earlier_mode]:
                    between[rival].add(working)
                    if len(between[rival]) > 1:
                        open_modes.discard(rival)
            if earlier_mode in rivals[mode] or between[earlier_mode]:
                before -= 1
            else:
                before = last_in_other_mode[before]  # uses in this mode change nothing


def _rival_modes(modes: set[Mode]) -> dict[Mode, set[Mode]]:
    rivals = {}
    for mode in modes:
        rivals[mode] = {other for other in modes if not compatible(mode, other)}
    return rivals
