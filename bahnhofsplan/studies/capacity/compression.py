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
    movement: Movement
    time: int  # in the timetable
    compressed: int  # from the movement that is repeated
    resource: Resource  # on which it waits for the one before; empty after its own stop or turn


@dataclass(frozen=True, slots=True)
class Compression:
    occupation: int = 0
    rows: int = 0  # of the timetable
    chain: tuple[ChainLink, ...] = ()  # ends with the repeat
    reordered: bool = False  # conflicts left the timetable with no order that could be kept

    def time_by_resource(self) -> Counter[Resource]:
        """Each step counts for what is awaited there; a stop or turn, for its track."""
        found: Counter[Resource] = Counter()
        for before, after in pairwise(self.chain):
            start = before.movement.process.start - after.movement.process.start
            track = after.movement.process.from_track
            resource = after.resource or (track_resource(track) if track else NO_RESOURCE)
            found[resource] += after.compressed - before.compressed - start
        return +found


def compress(succession: Succession, resources: Sequence[Resource]) -> Compression:
    users = succession.users(resources)
    if not users:
        return Compression()
    nodes, wanted = succession.nodes, {NO_RESOURCE, *resources}
    present = {nodes[user].occurrence for user in users}
    own = [
        link
        for link in succession.own_links
        if link.resource in wanted and nodes[link.before].occurrence in present
    ]
    for order in succession.orders:
        links = [succession.links(resource, order) for resource in resources]
        within = tightest([*(link for inner, _ in links for link in inner), *own])
        graph = PrecedenceGraph(within, users)
        if graph.is_possible([node.time for node in nodes]):
            break
    around = tightest(link for _, repeats in links for link in repeats)
    time, steps = graph.longest_way(list(_trials(graph, nodes, users, within, around)))
    chain = []
    if steps:
        opener = nodes[steps[0].before]
        chain.append(ChainLink(opener.movement, opener.time, time, NO_RESOURCE))
    for step in steps:
        time += step.least
        node = nodes[step.after]
        chain.append(ChainLink(node.movement, node.time, time, step.resource))
    rows = len({nodes[user].row for user in users})
    return Compression(time, rows, tuple(chain), order is not Order.CLAIMS)


def _trials(
    graph: PrecedenceGraph,
    nodes: Sequence[TimedMovement],
    begins: Mapping[int, int],
    within: Sequence[Link],
    around: Sequence[Link],
) -> Iterator[WayToRepeat]:
    """The ways to a repeat. Movements that wait for nothing begin to block with the first."""
    openers = graph.openers(begins)
    first = openers[0]
    repeated = [link for link in around if nodes[link.after].row == nodes[first].row]
    for link in repeated:
        if link.after == first:
            yield from (WayToRepeat(node, begins[first] - begins[node], link) for node in openers)
        else:
            yield WayToRepeat(link.after, 0, link)
    # A move that is ahead of another here and behind it there cannot be repeated alone.
    is_entwined = any(link.after == first and link.resource != NO_RESOURCE for link in within)
    awaited = graph.leading_to(() if is_entwined else (link.before for link in repeated))
    yield from (WayToRepeat(link.after, 0, link) for link in around if link.before not in awaited)
