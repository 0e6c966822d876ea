"""Occupation by compression (UIC 406).

The movements keep their order on each resource and are pushed together. The first is repeated at
the end, and the time to that repeat is the occupation. Where the repeat need not wait for some
movements, the first on their resources is repeated too, and the longest time counts.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from bahnhofsplan.core.resources import Resource, track_resource
from bahnhofsplan.plan.movements import Movement
from bahnhofsplan.studies.capacity.order import OWN, Arc, Order, Succession, TimedMovement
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
            resource = after.resource or (track_resource(track) if track else OWN)
            found[resource] += after.compressed - before.compressed - start
        return +found


def compress(succession: Succession, resources: Sequence[Resource]) -> Compression:
    users = succession.users(resources)
    if not users:
        return Compression()
    nodes, wanted = succession.nodes, {OWN, *resources}
    present = {nodes[user].occurrence for user in users}
    own = [
        arc
        for arc in succession.own_arcs
        if arc.resource in wanted and nodes[arc.before].occurrence in present
    ]
    for order in succession.orders:
        arcs = [succession.arcs(resource, order) for resource in resources]
        within = _tightest([*(arc for inner, _ in arcs for arc in inner), *own])
        graph = PrecedenceGraph(within, users)
        if graph.is_possible([node.time for node in nodes]):
            break
    around = _tightest(arc for _, repeats in arcs for arc in repeats)
    time, steps = graph.longest_way(list(_trials(graph, nodes, users, within, around)))
    chain = []
    for node, least, resource in [(a.before, 0, OWN) for a in steps[:1]] + [a[1:] for a in steps]:
        time += least
        chain.append(ChainLink(nodes[node].movement, nodes[node].time, time, resource))
    rows = len({nodes[user].row for user in users})
    return Compression(time, rows, tuple(chain), order is not Order.CLAIMS)


def _trials(
    graph: PrecedenceGraph,
    nodes: Sequence[TimedMovement],
    begins: Mapping[int, int],
    within: Sequence[Arc],
    around: Sequence[Arc],
) -> Iterator[WayToRepeat]:
    """The ways to a repeat. Movements that wait for nothing begin to block with the first."""
    openers = graph.openers(begins)
    first = openers[0]
    repeated = [arc for arc in around if nodes[arc.after].row == nodes[first].row]
    for arc in repeated:
        if arc.after == first:
            yield from (WayToRepeat(node, begins[first] - begins[node], arc) for node in openers)
        else:
            yield WayToRepeat(arc.after, 0, arc)
    # A move that is ahead of another here and behind it there cannot be repeated alone.
    is_entwined = any(arc.after == first and arc.resource != OWN for arc in within)
    awaited = graph.leading_to(() if is_entwined else (arc.before for arc in repeated))
    yield from (WayToRepeat(arc.after, 0, arc) for arc in around if arc.before not in awaited)


def _tightest(arcs: Iterable[Arc]) -> list[Arc]:
    found: dict[tuple[int, int], Arc] = {}
    for arc in arcs:
        known = found.get(arc[:2])
        if known is None or arc.least > known.least:
            found[arc[:2]] = arc
    return list(found.values())
