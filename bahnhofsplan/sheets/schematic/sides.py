"""Which track must lie above which, if no two are to cross without a crossing.

A track that passes a junction lies on the same side of all its legs, and two ways swap sides
where they cross. These are equations between yes-or-no unknowns, so they fall into groups that
can only be turned over as a whole. The guide votes on each group.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from bahnhofsplan.sheets.schematic.link_graph import TrackLink

Pair = tuple[TrackLink, TrackLink]  # stands for 'the first lies above the second'


def flat_order(
    nodes: Iterable[tuple[Sequence[TrackLink], Sequence[TrackLink]]],
    above: Callable[[TrackLink, TrackLink], bool],
) -> dict[Pair, bool]:
    """`nodes` gives each node's arriving and leaving links, from left to right."""
    same: defaultdict[Pair, list[Pair]] = defaultdict(list)

    def equate(one: Pair, other: Pair) -> None:
        for first, second in ((one, other), (one[::-1], other[::-1])):
            same[first].append(second)
            same[second].append(first)

    passing: list[TrackLink] = []
    for arriving, leaving in nodes:
        passing = [link for link in passing if link not in arriving]
        first, *others = *arriving, *leaving
        for link in passing:
            for leg in others:
                equate((link, first), (link, leg))
        if len(arriving) == len(leaving) == 2:
            swapped = sorted(leaving, key=lambda link: link.start_leg == first.end_leg)
            equate((arriving[0], arriving[1]), (swapped[0], swapped[1]))
        passing += leaving

    order: dict[Pair, bool] = {}
    for pair in same:
        if pair not in order:
            group = _group(same, pair)
            vote = sum(
                (1 if above(*p) else -1) * (10 if p[0].anchored and p[1].anchored else 1)
                for p in group
            )
            order.update((p, vote >= 0) for p in group)
            order.update((p[::-1], vote < 0) for p in group)
    return order


def _group(same: dict[Pair, list[Pair]], start: Pair) -> list[Pair]:
    """What follows from one pair; at a true flyover, the contradiction is left out."""
    group, seen = [start], {start, start[::-1]}
    for pair in group:
        for other in same[pair]:
            if other not in seen:
                seen |= {other, other[::-1]}
                group.append(other)
    return group
