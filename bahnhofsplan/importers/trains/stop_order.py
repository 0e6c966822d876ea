"""Places a station that the layout does not know by the stops that trains make on the way."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

from bahnhofsplan.importers.source import name_key, without_track, without_usual_word
from bahnhofsplan.importers.trains.services import Call


class Bearing(NamedTuple):
    """The way to a station, in a name that the layout knows."""

    known: str  # the layout's name for the station, or for one on the way there
    is_beyond: bool


class StopOrder:
    """The order of the stops on the trains' ways out from the station."""

    def __init__(self, known: Iterable[str], calls: Iterable[Call]) -> None:
        """`known` are the layout's names for stations."""
        self._known: dict[str, str] = {}
        names = list(known)
        for key in (name_key, _loose_key):
            for name in names:
                self._known.setdefault(key(name), name)
        self._matches: dict[str, str | None] = {}
        self._ways_to: dict[str, Counter[tuple[str, ...]]] = {}
        trains_on: Counter[tuple[str, ...]] = Counter()
        for call in calls:
            trains_on.update((call.before, call.after))
        self._bare = without_usual_word(sorted(set(chain.from_iterable(trains_on))))
        for path, trains in trains_on.items():
            for index in range(1, len(path)):
                self._ways_to.setdefault(path[index], Counter())[path[:index]] += trains

    def match(self, name: str) -> str | None:
        """The layout's name for a station of the timetable."""
        if name not in self._matches:
            bare = self._bare.get(name, name)
            keys = (name_key(name), name_key(without_track(name)), *map(_loose_key, (name, bare)))
            known = (self._known[key] for key in keys if key in self._known)
            self._matches[name] = next(known, None)
        return self._matches[name]

    def bearing(self, name: str) -> Bearing | None:
        if known := self.match(name):
            return Bearing(known, is_beyond=False)
        stack: list[tuple[str, ...]] = [(name,)]
        seen = set()
        while stack:
            stops = stack.pop()
            for stop in reversed(stops):
                if known := self.match(stop):
                    return Bearing(known, is_beyond=True)
            if stops[0] not in seen:
                seen.add(stops[0])
                ways = self._ways_to.get(stops[0], Counter())
                # The train with the fewest stops is the likeliest to take the direct line.
                stack += sorted(ways, key=lambda way: (-len(way), ways[way], way))
        return None


def _loose_key(name: str) -> str:
    """'Porz' for 'Porz (Rhein)': sources differ in what they add in brackets."""
    return name_key(re.sub(r"\(.*?\)", " ", without_track(name)))
