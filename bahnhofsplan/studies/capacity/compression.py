"""Occupation by compression (UIC 406).

The movements keep their order on each resource and are pushed together. The first is repeated at
the end, and the time to that repeat is the occupation. Where the repeat need not wait for some
movements, the first on their resources is repeated too, and the longest time counts.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from bahnhofsplan.core.links import Link, tightest
from bahnhofsplan.core.resources import NO_RESOURCE, Resource, track_resource
from bahnhofsplan.plan.movements import Movement
from bahnhofsplan.studies.capacity.order import Order, Succession, TimedMovement
from bahnhofsplan.studies.capacity.precedence_graph import PrecedenceGraph, WayToRepeat


class ChainLink(NamedTuple):
    """A movement in the chain that sets the occupation."""

    movement: Movement
    time: int  # in the timetable
    compressed: int  # from the movement that is repeated
    resource: Resource  # on which it waits for the one before; empty after its own stop or turn


@dataclass(frozen=True, slots=True)
class Compression:
    """The time that a period's movements need on some resources when pushed together."""

    occupation: int = 0
    rows: int = 0  # of the timetable
    chain: tuple[ChainLink, ...] = ()  # ends with the repeat
    reordered: bool = False  # conflicts left the timetable with no order that could be kept

    def time_by_resource(self) -> Counter[Resource]:
        """Each step counts for what is awaited there; a stop or turn, for its track."""
        times: Counter[Resource] = Counter()
        for before, after in pairwise(self.chain):
            track = after.movement.process.from_track
            resource = after.resource
            if not resource and track:
                resource = track_resource(track)
            times[resource] += _blocking_start(after) - _blocking_start(before)
        return +times  # without those that came to nothing


def _blocking_start(link: ChainLink) -> int:
    return link.compressed + link.movement.process.start


def compress(succession: Succession, resources: Sequence[Resource]) -> Compression:
    """The occupation of these resources, as if there were no others."""
    begins = succession.users(resources)
    if not begins:
        return Compression()
    movements = succession.movements
    planned = [movement.time for movement in movements]
    of_workings = succession.links_of_workings(begins, resources)
    for order in succession.orders:
        within, to_repeat = [], []
        for resource in resources:
            links = succession.links(resource, order)
            within += links.within
            to_repeat += links.to_repeat
        within = tightest(within + of_workings)
        graph = PrecedenceGraph(within, begins)
        if graph.is_possible(planned):
            break
    ways = list(_ways_to_repeat(graph, movements, begins, within, tightest(to_repeat)))
    chain = _chain(movements, *graph.longest_way(ways))
    return Compression(
        occupation=chain[-1].compressed if chain else 0,
        rows=len({movements[user].row for user in begins}),
        chain=chain,
        reordered=order is not Order.CLAIMS,
    )


def _chain(
    movements: Sequence[TimedMovement], time: int, steps: Sequence[Link]
) -> tuple[ChainLink, ...]:
    """The movements along a way that begins at `time`."""
    if not steps:
        return ()
    opener = movements[steps[0].before]
    chain = [ChainLink(opener.movement, opener.time, time, NO_RESOURCE)]
    for step in steps:
        time += step.least
        reached = movements[step.after]
        chain.append(ChainLink(reached.movement, reached.time, time, step.resource))
    return tuple(chain)


def _ways_to_repeat(
    graph: PrecedenceGraph,
    movements: Sequence[TimedMovement],
    begins: Mapping[int, int],
    within: Sequence[Link],
    to_repeat: Sequence[Link],
) -> Iterator[WayToRepeat]:
    """Movements that wait for nothing begin to block together with the first."""
    openers = graph.openers(begins)
    first = openers[0]
    to_first_row = [link for link in to_repeat if movements[link.after].row == movements[first].row]
    for link in to_first_row:
        if link.after == first:
            for opener in openers:
                yield WayToRepeat(opener, begins[first] - begins[opener], link)
        else:
            yield WayToRepeat(link.after, 0, link)
    # A move that is ahead of another here and behind it there cannot be repeated alone.
    also_follows = any(link.after == first and link.resource != NO_RESOURCE for link in within)
    awaited = set() if also_follows else graph.leading_to(link.before for link in to_first_row)
    for link in to_repeat:
        if link.before not in awaited:
            yield WayToRepeat(link.after, 0, link)
