"""Edits the ways under `layout` as text, so that each untouched item keeps its place."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from bahnhofsplan.core.errors import Place, refuse, suggest
from bahnhofsplan.formats.io.located import LocatedList, LocatedText, place_of
from bahnhofsplan.formats.io.values import parse_number, quoted

_GAP = re.compile(r"([\d.,]+) ?m( (?:platform|track|siding) (.+?)(?: sector .+)?)?", re.IGNORECASE)
_POINT = re.compile(
    r"(?:intermediate |shunting |single |double )?"
    r"(signal|switch|slip|crossing|release point|line|joint|buffer|open end)\b ?(.*)",
    re.IGNORECASE,
)
_SIDEWAYS = re.compile(r"([\d.,]+) ?m (left|right) of (.+)", re.IGNORECASE)
_TOWARDS = re.compile(r"([\d.,]+) ?m from (.+) towards (.+)", re.IGNORECASE)
_JUNCTIONS = ("switch ", "crossing ")

Way = list[str]


class Spot(NamedTuple):
    way: Way
    position: float  # m from the way's left end


def plain(item: str) -> str:
    return " ".join(item.split())


def point_key(item: str) -> str:
    """'signal A' for 'intermediate signal A >', 'switch 4' for a slip; empty for a distance."""
    found = _POINT.fullmatch(plain(item))
    if not found:
        return ""
    kind, name = found[1].lower(), found[2].strip("<> ")
    if kind == "slip":
        kind, name = "switch", re.sub(r" (from|to)$", "", name)
    return f"{kind} {name}".rstrip()


def is_junction(key: str) -> bool:
    return key.startswith(_JUNCTIONS)


class EditableWays:
    def __init__(self, ways: Iterable[Way]) -> None:
        self.ways: list[Way] = [LocatedList(way, place_of(way)) for way in ways]

    def keys(self) -> list[str]:
        return [key for way in self.ways for key in map(point_key, way) if key]

    def spot(self, text: str, place: Place) -> Spot:
        """'60 m right of signal A', or '60 m from switch 3 towards signal P3'."""
        if found := _SIDEWAYS.fullmatch(plain(text)):
            shift = _metres(found[1], place) * (1 if found[2].lower() == "right" else -1)
            options = [Spot(w, at + shift) for w, at in self.find(found[3], place)]
        elif found := _TOWARDS.fullmatch(plain(text)):
            distance, aims = _metres(found[1], place), self.find(found[3], place)
            options = [
                Spot(way, at + (distance if aim.position > at else -distance))
                for way, at in self.find(found[2], place)
                for aim in aims
                if aim.way is way
            ]
            if not options:
                cause = f"{quoted(found[2])} and {quoted(found[3])} do not lie on one way"
                raise refuse(place, cause, "name two items of the same row of 'layout'")
        else:
            remedy = "write '60 m right of signal A' or '60 m from switch 3 towards signal P3'"
            raise refuse(place, f"{quoted(text)} is no spot on a track", remedy)
        return _within(options[0], text, place)

    def find(self, name: str, place: Place) -> list[Spot]:
        """Where a point lies; of a switch's two ways, the one that runs through comes first."""
        key = point_key(name)
        found = [
            Spot(way, at)
            for way in self.ways
            for item, at in zip(way, _positions(way), strict=False)
            if key and point_key(item) == key
        ]
        if not found:
            remedy = suggest(name, self.keys(), "give the base a 'layout'")
            raise refuse(place, f"the layout has no {quoted(name)}", remedy)
        if len(found) > 1 and not key.startswith((*_JUNCTIONS, "joint ")):
            cause = f"the layout has {quoted(name)} more than once"
            raise refuse(place, cause, "measure from a switch or a signal with a name of its own")
        return sorted(found, key=lambda spot: key in _end_keys(spot.way))

    def insert(self, spot: Spot, item: str, place: Place) -> None:
        way, located = spot.way, LocatedText(item, place)
        for index, start in enumerate(_positions(way)[:-1]):
            gap = _GAP.fullmatch(plain(way[index]))
            if gap and spot.position <= (end := start + _length(way[index])):
                before, after = (
                    [LocatedText(f"{round(length, 3):g} m{gap[2] or ''}", place_of(way[index]))]
                    * (round(length, 3) > 0)
                    for length in (spot.position - start, end - spot.position)
                )
                way[index : index + 1] = [*before, located, *after]
                return

    def move(self, name: str, target: Spot, text: str, place: Place) -> None:
        self.insert(_within(target, text, place), self.take_out(point_key(name)), place)

    def take_out(self, key: str) -> str:
        """Removes a point from all its ways, and returns it as it was written."""
        written = ""
        for way in self.ways:
            for index in reversed([i for i, item in enumerate(way) if point_key(item) == key]):
                written = way.pop(index)
                _join_gaps(way, index)
        return written

    def add_way(self, items: Iterable[str], place: Place) -> None:
        """It goes between the ways that it connects, or outside the only one that it touches."""
        way = LocatedList((LocatedText(item, place_of(item, place)) for item in items), place)
        own = set(filter(is_junction, map(point_key, way)))
        met = [i for i, other in enumerate(self.ways) if own.intersection(map(point_key, other))]
        is_above = len(met) == 1 and 2 * met[0] < len(self.ways) - 1
        self.ways.insert(met[0] + (not is_above) if met else len(self.ways), way)

    def remove_way(self, way: Way, place: Place) -> None:
        """The switches at its ends and the crossings along it go too."""
        for item in way:
            key = point_key(item)
            if key.startswith("line ") or (key.startswith("switch ") and key not in _end_keys(way)):
                remedy = "remove what branches off there first, or use 'close'"
                raise refuse(place, f"this track cannot go, since '{item}' lies on it", remedy)
        self.ways = [other for other in self.ways if other is not way]
        for key in filter(is_junction, map(point_key, way)):
            self.take_out(key)

    def way_of_track(self, name: str, place: Place) -> Way:
        tracks = {track: way for way in self.ways for track in tracks_on(way)}
        if name not in tracks:
            raise refuse(place, f"the layout has no track '{name}'", suggest(name, tracks))
        return tracks[name]

    def branch_of(self, keys: list[str], place: Place) -> Way:
        """The way that begins or ends at each of these switches."""
        for key in keys:
            self.find(key, place)
        for way in self.ways:
            if set(keys) <= _end_keys(way):
                return way
        cause = f"no way of the layout ends at {' and '.join(keys)}"
        raise refuse(place, cause, "name the switches at the ends of one row of 'layout'")

    def replace(self, old: list[str], new: list[str], place: Place) -> None:
        wanted = [plain(item) for item in old]
        found = [
            (way, index)
            for way in self.ways
            for index in range(len(way))
            if [plain(item) for item in way[index : index + len(old)]] == wanted
        ]
        if len(found) != 1:
            known = (plain(item) for way in self.ways for item in way)
            cause = f"the layout has {quoted(', '.join(wanted))} {len(found)} times"
            several = "list the items beside it too, under both 'replace' and 'with'"
            raise refuse(place, cause, several if found else suggest(wanted[0], known))
        way, index = found[0]
        way[index : index + len(old)] = [LocatedText(item, place) for item in new]

    def nearest_junctions(self, key: str, place: Place) -> Iterator[str]:
        """Along the way that runs through a point, the closest first."""
        way, position = self.find(key, place)[0]
        along = sorted(zip(_positions(way), way, strict=False), key=lambda p: abs(p[0] - position))
        return filter(is_junction, (point_key(item) for _, item in along))


def tracks_on(way: Way) -> list[str]:
    gaps = (_GAP.fullmatch(plain(item)) for item in way)
    return [gap[3] for gap in gaps if gap and gap[3]]


def _metres(text: str, place: Place) -> float:
    return parse_number(text, place, grouped=True)


def _length(item: str) -> float:
    gap = _GAP.fullmatch(plain(item))
    return _metres(gap[1], place_of(item)) if gap else 0.0


def _positions(way: Way) -> list[float]:
    """Where each item begins, and then the way's length."""
    positions = [0.0]
    for item in way:
        positions.append(positions[-1] + _length(item))
    return positions


def _end_keys(way: Way) -> set[str]:
    items = [item for item in way if point_key(item) or _length(item)]
    return {point_key(item) for item in items[:1] + items[-1:]}


def _within(spot: Spot, text: str, place: Place) -> Spot:
    beyond = max(-spot.position, spot.position - _positions(spot.way)[-1])
    if beyond >= 0:
        cause = f"{quoted(text)} lies {f'{beyond:g} m beyond' if beyond else 'at'} the way's end"
        raise refuse(place, cause, "give a shorter distance, or measure from another item")
    return spot


def _join_gaps(way: Way, index: int) -> None:
    pair = way[index - 1 : index + 1] if index else []
    gaps = [gap for item in pair if (gap := _GAP.fullmatch(plain(item)))]
    if len(gaps) == 2 and gaps[0][2] == gaps[1][2]:
        text = f"{round(sum(map(_length, pair)), 3):g} m{gaps[0][2] or ''}"
        way[index - 1 : index + 1] = [LocatedText(text, place_of(pair[0]))]
