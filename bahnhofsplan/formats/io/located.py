"""Text, lists and mappings that remember where in a file they stood."""

from collections.abc import Iterable
from typing import Any

from bahnhofsplan.core.errors import NOWHERE, Place


class LocatedText(str):
    """A text that knows its place in the file."""

    __slots__ = ("place",)
    place: Place

    def __new__(cls, text: str = "", place: Place = NOWHERE) -> "LocatedText":
        located = super().__new__(cls, text)
        located.place = place
        return located


class LocatedList(list[Any]):
    """A list that knows where it begins in the file."""

    def __init__(self, items: Iterable[Any] = (), place: Place = NOWHERE) -> None:
        super().__init__(items)
        self.place = place


class LocatedDict(dict[str, Any]):
    """A mapping that knows where it begins in the file."""

    def __init__(self, items: Any = (), place: Place = NOWHERE) -> None:
        super().__init__(items)
        self.place = place


def place_of(value: object, otherwise: Place = NOWHERE) -> Place:
    """Where the value stood; `otherwise` for one that does not know."""
    place: Place = getattr(value, "place", NOWHERE)
    return otherwise if place is NOWHERE else place


def has_child(data: object, key: str | int) -> bool:
    """Whether `key` is an index of this list or a key of this mapping."""
    if isinstance(data, list):
        return isinstance(key, int) and -len(data) <= key < len(data)
    return isinstance(data, dict) and key in data


def without_key(mapping: dict[str, Any], key: str) -> LocatedDict:
    """A copy at the same place."""
    copy = LocatedDict(mapping, place_of(mapping))
    copy.pop(key, None)
    return copy


def with_value(mapping: dict[str, Any], key: str, value: object) -> LocatedDict:
    """A copy at the same place."""
    return LocatedDict({**mapping, key: value}, place_of(mapping))


def merged(base: Any, override: Any) -> Any:
    """Mappings are merged key by key; anything else is replaced. Neither is changed."""
    if isinstance(base, dict) and override == "":  # a heading with all below it commented out
        return base
    if not (isinstance(base, dict) and isinstance(override, dict)):
        return override
    result = LocatedDict(base, place_of(override, place_of(base)))
    for key, value in override.items():
        result[key] = merged(base[key], value) if key in base else value
    return result
