"""Text, lists and mappings that remember where in a file they stood."""

from collections.abc import Iterable
from typing import Any

from bahnhofsplan.core.errors import NOWHERE, Place


class LocatedText(str):
    __slots__ = ("place",)
    place: Place

    def __new__(cls, text: str = "", place: Place = NOWHERE) -> "LocatedText":
        located = super().__new__(cls, text)
        located.place = place
        return located


class LocatedList(list[Any]):
    def __init__(self, items: Iterable[Any] = (), place: Place = NOWHERE) -> None:
        super().__init__(items)
        self.place = place


class LocatedDict(dict[str, Any]):
    def __init__(self, items: Any = (), place: Place = NOWHERE) -> None:
        super().__init__(items)
        self.place = place


def place_of(value: object, otherwise: Place = NOWHERE) -> Place:
    place: Place = getattr(value, "place", NOWHERE)
    return otherwise if place is NOWHERE else place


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
