"""The one idea: movements claim resources for a time, and the one rule for when claims collide."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from enum import StrEnum
from functools import cache
from typing import NamedTuple

from bahnhofsplan.core.resources import Resource


class Use(StrEnum):
    RUN = "run"  # vehicles run or stand on it
    OVERLAP = "overlap"  # kept clear behind a stop signal
    HOLD = "hold"  # only locked: a flank switch, a line's direction, a table's exclusion


class Mode(NamedTuple):
    """How a resource is claimed.

    `position` has one entry for each pair of tongues (a slip has two); '' stands for any.
    """

    use: Use = Use.RUN
    position: tuple[str, ...] = ()


EXCLUSIVE = Mode()


class Part(StrEnum):
    """Which blocking time a claim belongs to. It shapes the drawing, never the verdict."""

    ROUTE = "route"
    LINE = "line"
    TRACK = "track"
    OVERLAP = "overlap"
    STAFF = "staff"


class Claim(NamedTuple):
    """A resource held over the half-open interval [start, end), in milliseconds."""

    resource: Resource
    start: int
    end: int
    mode: Mode = EXCLUSIVE
    part: Part = Part.ROUTE


@cache
def compatible(one: Mode, other: Mode) -> bool:
    """Whether two movements may hold one resource at once in these modes."""
    if any(a and b and a != b for a, b in zip(one.position, other.position, strict=False)):
        return False
    if Use.RUN not in (one.use, other.use):
        return True
    # A train may run over another's flank switch, but only if it is known to lie the same way.
    return Use.HOLD in (one.use, other.use) and bool(one.position and other.position)


def rivals(first: Iterable[Claim], second: Iterable[Claim]) -> Iterator[tuple[Claim, Claim]]:
    """The pairs of claims that collide if they overlap in time."""
    by_resource: defaultdict[str, list[Claim]] = defaultdict(list)
    for claim in second:
        by_resource[claim.resource].append(claim)
    for claim in first:
        for other in by_resource.get(claim.resource, ()):
            if not compatible(claim.mode, other.mode):
                yield claim, other


def binding_pair(first: Iterable[Claim], second: Iterable[Claim]) -> tuple[Claim, Claim] | None:
    """The claims that decide how closely `second` can follow `first`; None if none do.

    The least headway between the two reference lines is `pair[0].end - pair[1].start`.
    """
    return max(rivals(first, second), key=lambda pair: pair[0].end - pair[1].start, default=None)
