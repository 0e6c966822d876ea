"""Which things are connected with each other: union-find."""

from collections.abc import Hashable, Iterable
from typing import TypeVar

Thing = TypeVar("Thing", bound=Hashable)


def leader_of(leaders: dict[Thing, Thing], thing: Thing) -> Thing:
    """Follows `leaders` to the one that leads itself, and shortens the way for the next time."""
    while leaders[thing] != thing:
        leaders[thing] = leaders[leaders[thing]]
        thing = leaders[thing]
    return thing


def components(count: int, pairs: Iterable[tuple[int, int]]) -> list[int]:
    """For each of `count` things, the lowest one that the pairs connect it with."""
    leaders = {index: index for index in range(count)}
    for one, other in pairs:
        low, high = sorted((leader_of(leaders, one), leader_of(leaders, other)))
        leaders[high] = low
    return [leader_of(leaders, index) for index in range(count)]
