"""The shifts at which two sets of claims collide. Every question of 'when' starts from here."""

from collections.abc import Iterable
from typing import NamedTuple

from bahnhofsplan.core.claims import Claim, Use, rivals
from bahnhofsplan.core.intervals import Extent, Interval, unite
from bahnhofsplan.core.resources import Resource


def colliding_shifts(start: int, end: int, moved: Claim, buffer: int = 0) -> Interval:
    """The open interval of shifts that bring a claim within `buffer` of a rival's start and end."""
    return start - moved.end - buffer, end - moved.start + buffer


def forbidden_shifts(
    pairs: Iterable[tuple[Claim, Claim]], buffer: int = 0
) -> list[Extent[Resource]]:
    """For pairs of rivals, the shifts of the second ones that collide: open intervals, in order."""
    extents = []
    for fixed, moved in pairs:
        low, high = colliding_shifts(fixed.start, fixed.end, moved, buffer)
        extents.append((low, high, fixed.resource, fixed.resource))
    return unite(extents, open_ends=True)


class Headway(NamedTuple):
    """The least time from one reference line to the next, and the resource that sets it."""

    time: int
    resource: Resource


def least_headway(pairs: Iterable[tuple[Claim, Claim]]) -> Headway | None:
    """For pairs of rivals, the shift from which each second one follows the first."""
    longest = None
    for ahead, behind in pairs:
        _, time = colliding_shifts(ahead.start, ahead.end, behind)
        if longest is None or time > longest.time:
            longest = Headway(time, ahead.resource)
    return longest


def headway(first: Iterable[Claim], second: Iterable[Claim]) -> Headway | None:
    """How closely `second` can follow `first`; None if the two never hinder each other."""
    return least_headway(rivals(best_known_first(first), second))


def best_known_first(claims: Iterable[Claim]) -> list[Claim]:
    """Of resources that bind equally the first is named, so let it be one that people know."""
    return sorted(
        claims, key=lambda claim: (claim.resource.is_section, claim.mode.use is not Use.RUN)
    )
