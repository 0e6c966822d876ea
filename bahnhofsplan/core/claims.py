"""The one idea: movements claim resources for a time, and the one rule for when claims collide."""

from collections.abc import Iterable, Iterator, Mapping
from enum import StrEnum
from functools import cache
from typing import NamedTuple

from bahnhofsplan.core.resources import Resource


class Use(StrEnum):
    """What a resource is claimed for."""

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


def by_resource(claims: Iterable[Claim]) -> dict[Resource, list[Claim]]:
    """An index for `rivals_in`."""
    index: dict[Resource, list[Claim]] = {}
    for claim in claims:
        index.setdefault(claim.resource, []).append(claim)
    return index


def rivals(first: Iterable[Claim], second: Iterable[Claim]) -> Iterator[tuple[Claim, Claim]]:
    """The pairs of claims that collide if they overlap in time."""
    return rivals_in(first, by_resource(second))


def rivals_in(
    claims: Iterable[Claim], index: Mapping[Resource, list[Claim]]
) -> Iterator[tuple[Claim, Claim]]:
    """The same where the second claims are asked about again and again."""
    for claim in claims:
        for other in index.get(claim.resource, ()):
            if not compatible(claim.mode, other.mode):
                yield claim, other
