"""'B at least so long after A', for timetables, the solver and the studies alike."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from bahnhofsplan.core.resources import NO_RESOURCE, Resource


class Link(NamedTuple):
    """Time number `after` lies at least `least` behind time number `before`; exactly, if `rigid`.

    Its owner says what the numbers count, and in which unit.
    """

    before: int
    after: int
    least: int = 0
    rigid: bool = False
    resource: Resource = NO_RESOURCE  # that `after` waits for; none for a stop, turn or next leg

    def spare(self, times: Sequence[int]) -> int:
        """By how much these times are further apart than they need be."""
        return times[self.after] - times[self.before] - self.least


def lower_bounds(links: Iterable[Link]) -> Iterator[Link]:
    """The same with no rigid link: each is written as two, one in either direction."""
    for link in links:
        if link.rigid:
            yield link._replace(rigid=False)
            yield Link(link.after, link.before, -link.least, resource=link.resource)
        else:
            yield link


def tightest(links: Iterable[Link]) -> list[Link]:
    """Of the lower bounds from one time to another, the one that demands most."""
    by_ends: dict[tuple[int, int], Link] = {}
    for link in links:
        known = by_ends.get((link.before, link.after))
        if known is None or link.least > known.least:
            by_ends[link.before, link.after] = link
    return list(by_ends.values())
