"""Edits the ways under `layout` as text, so that each untouched item keeps its place."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from bahnhofsplan.core.errors import Place, refuse, suggest
from bahnhofsplan.formats.io.located import LocatedList, LocatedText, place_of
from bahnhofsplan.formats.io.values import parse_number, quoted
from bahnhofsplan.station.layout import PointKind

_DISTANCE = re.compile(
    r"(?P<metres>[\d.,]+) ?m"
    r"(?P<usage> (?:platform|track|siding) (?P<track>.+?)(?: sector .+)?)?",
    re.IGNORECASE,
)
_POINT = re.compile(
    r"(?:intermediate |shunting |single |double )?"
    r"(?a:(signal|switch|slip|crossing|release point|line|joint|buffer|open end))\b ?(.*)",
    re.IGNORECASE,
)
_SHIFT = re.compile(r"([\d.,]+) ?m (?:to the )?(left|right)", re.IGNORECASE)
_SIDEWAYS = re.compile(r"([\d.,]+) ?m (left|right) of (.+)", re.IGNORECASE)
_TOWARDS = re.compile(r"([\d.,]+) ?m from (.+) towards (.+)", re.IGNORECASE)

WayItems = list[str]  # one row of `layout`, as written


class PointName(NamedTuple):
    """A point as a change names it: every signal counts as a SIGNAL, and a slip as a SWITCH."""

    kind: PointKind
    name: str

    def __str__(self) -> str:
        return f"{self.kind} {self.name}".rstrip()

    def is_named(self, *kinds: PointKind) -> bool:
        """Whether it is of one of these kinds, and has a name."""
        return self.kind in kinds and bool(self.name)

    @property
    def is_junction(self) -> bool:
        return self.is_named(PointKind.SWITCH, PointKind.CROSSING)


class WaySpot(NamedTuple):
    """A position on one way."""

    way: WayItems
    position: float  # m from the way's left end

    def shifted(self, shift: float, text: str, place: Place) -> "WaySpot":
        """So many metres to the right, which must be short of the way's end; `text` said so."""
        position = self.position + shift
        length = 0.0
        for item in self.way:
            length += _length(item)
        beyond = max(-position, position - length)
        if beyond >= 0:
            where = f"{beyond:g} m beyond" if beyond else "at"
            remedy = "give a shorter distance, or measure from another item"
            raise refuse(place, f"{quoted(text)} lies {where} the way's end", remedy)
        return WaySpot(self.way, position)


def plain(item: str) -> str:
    """With single spaces."""
    return " ".join(item.split())


def parse_point(item: str) -> PointName | None:
    """The point that an item such as 'intermediate signal A >' names; None for any other item."""
    match = _POINT.fullmatch(plain(item))
    if not match:
        return None
    word = match[1].lower()
    name = match[2].strip("<> ")
    if word == "slip":
        return PointName(PointKind.SWITCH, re.sub(r" (from|to)$", "", name))
    return PointName(PointKind(word), name)


def parse_shift(text: str, place: Place) -> float:
    """Metres to the right, from '100 m left' or '100 m right'."""
    match = _SHIFT.fullmatch(plain(text))
    if not match:
        remedy = "write '100 m left' or '100 m right', as on the track plan"
        raise refuse(place, f"{quoted(text)} does not say how far and which way", remedy)
    return _rightward_metres(match[1], match[2], place)


def tracks_on(way: WayItems) -> Iterator[str]:
    """The names of the tracks along a way."""
    for item in way:
        distance = _DISTANCE.fullmatch(plain(item))
        if distance and distance["track"]:
            yield distance["track"]


class EditableWays:
    """A copy of a layout's ways, in which points can be found, added and taken out."""

    def __init__(self, ways: Iterable[WayItems]) -> None:
        self.ways: list[WayItems] = [LocatedList(way, place_of(way)) for way in ways]

    def points(self) -> Iterator[PointName]:
        for way in self.ways:
            yield from _points_on(way)

    def point_named(self, text: str, place: Place) -> PointName:
        """The point that a change names. The layout must have it, and only one of that name."""
        point = parse_point(text)
        spots = self.spots_of(point)
        if point is None or not spots:
            remedy = suggest(text, map(str, self.points()), "give the base a 'layout'")
            raise refuse(place, f"the layout has no {quoted(text)}", remedy)
        joins_ways = point.is_junction or point.is_named(PointKind.JOINT)
        if len(spots) > 1 and not joins_ways:
            cause = f"the layout has {quoted(text)} more than once"
            raise refuse(place, cause, "measure from a switch or a signal with a name of its own")
        return point

    def spots_of(self, point: PointName | None) -> list[WaySpot]:
        """Where a point lies; of a switch's two ways, the one that runs through comes first."""
        spots = []
        for way in self.ways:
            for other, position in _points_with_positions(way):
                if other == point:
                    spots.append(WaySpot(way, position))
        return sorted(spots, key=lambda spot: point in _end_points(spot.way))

    def spot(self, text: str, place: Place) -> WaySpot:
        """'60 m right of signal A', or '60 m from switch 3 towards signal P3'."""
        if sideways := _SIDEWAYS.fullmatch(plain(text)):
            metres, side, origin = sideways.groups()
            shift = _rightward_metres(metres, side, place)
            start = self.spots_of(self.point_named(origin, place))[0]
        elif towards := _TOWARDS.fullmatch(plain(text)):
            metres, origin, aim = towards.groups()
            distance = _metres(metres, place)
            start, end = self._on_one_way(origin, aim, place)
            shift = distance if end.position > start.position else -distance
        else:
            remedy = "write '60 m right of signal A' or '60 m from switch 3 towards signal P3'"
            raise refuse(place, f"{quoted(text)} is no spot on a track", remedy)
        return start.shifted(shift, text, place)

    def _on_one_way(self, origin: str, aim: str, place: Place) -> tuple[WaySpot, WaySpot]:
        ends = self.spots_of(self.point_named(aim, place))
        for start in self.spots_of(self.point_named(origin, place)):
            for end in ends:
                if end.way is start.way:
                    return start, end
        cause = f"{quoted(origin)} and {quoted(aim)} do not lie on one way"
        raise refuse(place, cause, "name two items of the same row of 'layout'")

    def insert(self, spot: WaySpot, item: str, place: Place) -> None:
        """Cuts the distance at that spot in two, and puts the item between the parts."""
        start = 0.0
        for index, written in enumerate(spot.way):
            end = start + _length(written)
            distance = _DISTANCE.fullmatch(plain(written))
            if distance and spot.position <= end:
                before = round(spot.position - start, 3)
                after = round(end - spot.position, 3)
                items = [LocatedText(item, place)]
                if before > 0:
                    items.insert(0, _with_length(distance, before, place_of(written)))
                if after > 0:
                    items.append(_with_length(distance, after, place_of(written)))
                spot.way[index : index + 1] = items
                return
            start = end

    def take_out(self, point: PointName) -> str:
        """Removes a point from all its ways, and returns it as it was written."""
        written = ""
        for way in self.ways:
            indices = [index for index, item in enumerate(way) if parse_point(item) == point]
            for index in reversed(indices):
                written = way.pop(index)
                _join_distances(way, index)
        return written

    def add_way(self, items: Iterable[str], place: Place) -> None:
        """It goes between the ways that it connects, or outside the only one that it touches."""
        way = LocatedList([LocatedText(item, place_of(item, place)) for item in items], place)
        junctions = {point for point in _points_on(way) if point.is_junction}
        touched = []
        for index, other in enumerate(self.ways):
            if junctions.intersection(_points_on(other)):
                touched.append(index)
        if not touched:
            self.ways.append(way)
            return
        is_in_upper_half = 2 * touched[0] < len(self.ways) - 1
        if len(touched) == 1 and is_in_upper_half:
            self.ways.insert(touched[0], way)
        else:
            self.ways.insert(touched[0] + 1, way)

    def remove_way(self, way: WayItems, place: Place) -> None:
        """The switches at its ends and the crossings along it go too."""
        for item in way:
            point = parse_point(item)
            if point is None:
                continue
            branches_off = point.is_named(PointKind.SWITCH) and point not in _end_points(way)
            if branches_off or point.is_named(PointKind.LINE):
                remedy = "remove what branches off there first, or use 'close'"
                raise refuse(place, f"this track cannot go, since '{item}' lies on it", remedy)
        self.ways = [other for other in self.ways if other is not way]
        for point in _points_on(way):
            if point.is_junction:
                self.take_out(point)

    def way_of_track(self, name: str, place: Place) -> WayItems:
        ways_by_track: dict[str, WayItems] = {}
        for way in self.ways:
            ways_by_track |= dict.fromkeys(tracks_on(way), way)
        if name not in ways_by_track:
            raise refuse(place, f"the layout has no track '{name}'", suggest(name, ways_by_track))
        return ways_by_track[name]

    def branch_of(self, switch_names: list[str], place: Place) -> WayItems:
        """The way that begins or ends at each of these switches."""
        switches = [self.point_named(f"switch {name}", place) for name in switch_names]
        for way in self.ways:
            if _end_points(way).issuperset(switches):
                return way
        cause = f"no way of the layout ends at {' and '.join(map(str, switches))}"
        raise refuse(place, cause, "name the switches at the ends of one row of 'layout'")

    def replace(self, old: list[str], new: list[str], place: Place) -> None:
        """The old items must stand side by side in the layout, and only once."""
        wanted = list(map(plain, old))
        all_items = []
        matches = []
        for way in self.ways:
            items = list(map(plain, way))
            all_items += items
            for index in range(len(items)):
                if items[index : index + len(wanted)] == wanted:
                    matches.append((way, index))
        cause = f"the layout has {quoted(', '.join(wanted))} {len(matches)} times"
        if not matches:
            raise refuse(place, cause, suggest(wanted[0], all_items))
        if len(matches) > 1:
            remedy = "list the items beside it too, under both 'replace' and 'with'"
            raise refuse(place, cause, remedy)
        way, index = matches[0]
        way[index : index + len(wanted)] = [LocatedText(item, place) for item in new]

    def nearest_junctions(self, point: PointName) -> list[PointName]:
        """Along the way that runs through a point, the closest first."""
        spot = self.spots_of(point)[0]
        along = sorted(
            _points_with_positions(spot.way), key=lambda pair: abs(pair[1] - spot.position)
        )
        return [other for other, _ in along if other.is_junction]


def _metres(text: str, place: Place) -> float:
    return parse_number(text, place, grouped=True)


def _rightward_metres(text: str, side: str, place: Place) -> float:
    metres = _metres(text, place)
    return metres if side.lower() == "right" else -metres


def _length(item: str) -> float:
    distance = _DISTANCE.fullmatch(plain(item))
    return _metres(distance["metres"], place_of(item)) if distance else 0.0


def _with_length(distance: re.Match[str], length: float, place: Place) -> LocatedText:
    """A distance such as '400 m platform 1', with another length."""
    return LocatedText(f"{length:g} m{distance['usage'] or ''}", place)


def _points_on(way: WayItems) -> Iterator[PointName]:
    for item in way:
        if point := parse_point(item):
            yield point


def _points_with_positions(way: WayItems) -> Iterator[tuple[PointName, float]]:
    position = 0.0
    for item in way:
        if point := parse_point(item):
            yield point, position
        position += _length(item)


def _end_points(way: WayItems) -> set[PointName]:
    """The points with which a way begins and ends; a speed or a gradient does not count."""
    items = [item for item in way if parse_point(item) or _length(item)]
    return set(_points_on(items[:1] + items[-1:]))


def _join_distances(way: WayItems, index: int) -> None:
    """Makes one of the distances before and at `index`, if they are of the same track."""
    if not 0 < index < len(way):
        return
    left, right = way[index - 1 : index + 1]
    left_distance = _DISTANCE.fullmatch(plain(left))
    right_distance = _DISTANCE.fullmatch(plain(right))
    if left_distance and right_distance and left_distance["usage"] == right_distance["usage"]:
        length = round(_length(left) + _length(right), 3)
        way[index - 1 : index + 1] = [_with_length(left_distance, length, place_of(left))]
