"""Carries out a variant's `changes` on the data of its base."""

import re
from typing import Any

from bahnhofsplan.core.errors import Place, refuse, suggest
from bahnhofsplan.formats.io.located import (
    LocatedDict,
    LocatedList,
    LocatedText,
    place_of,
    with_value,
    without_key,
)
from bahnhofsplan.formats.io.values import quoted
from bahnhofsplan.formats.station.variant_model import ChangeKind, ChangeModel
from bahnhofsplan.formats.station.way_edits import (
    EditableWays,
    PointName,
    WayItems,
    WaySpot,
    parse_point,
    parse_shift,
    plain,
    tracks_on,
)
from bahnhofsplan.station.layout import PointKind, Usage

_ROW_SECTIONS = {"route": "routes", "process": "processes"}
_TRACK_WORDS = tuple(Usage)
_MOVABLE = (PointKind.SIGNAL, PointKind.RELEASE)
_UNNAMED_RELEASE = PointName(PointKind.RELEASE, "")  # a layout may have any number of these


class Changer:
    """Applies changes to a copy of a station file's data."""

    def __init__(self, data: LocatedDict) -> None:
        self._data = LocatedDict(data, data.place)
        self._ways = EditableWays(data.get("layout") or ())

    def result(self) -> LocatedDict:
        """The data with all changes so far."""
        if self._ways.ways:
            self._data["layout"] = LocatedList(self._ways.ways, place_of(self._data.get("layout")))
        return self._data

    def apply(self, change: ChangeModel, written: LocatedDict) -> None:
        """`written` is the change as it stands in the file, where its values know their places."""
        place = written.place
        points_before = set(self._ways.points())
        match change.kind:
            case ChangeKind.ADD_CROSSOVER:
                self._add_crossover(change, place)
            case ChangeKind.ADD_WAY:
                self._ways.add_way(written["add"], place)
            case ChangeKind.ADD_POINT:
                self._add_point(change.add[0], self._ways.spot(change.at, place), place)
            case ChangeKind.MOVE_TO | ChangeKind.MOVE_BY:
                self._move(change, place)
            case ChangeKind.REMOVE:
                self._remove(plain(change.remove), place)
            case ChangeKind.REPLACE:
                self._ways.replace(list(change.replace), list(change.new), place)
            case ChangeKind.CLOSE:
                self._close(written)
        for point in points_before.difference(self._ways.points()):
            self._forget(point)

    def _add_crossover(self, change: ChangeModel, place: Place) -> None:
        if len(change.switches) != 2:
            raise refuse(place, "a crossover has two switches", "write 'switches: [21, 22]'")
        start = self._ways.spot(change.start, place)
        end = self._ways.spot(change.to, place)
        if start.way is end.way:
            remedy = "measure one of them from an item of the other track"
            raise refuse(place, "'from' and 'to' lie on the same way", remedy)
        first, second = (f"switch {name.removeprefix('switch ')}" for name in change.switches)
        self._add_point(first, start, place)
        self._add_point(second, end, place)
        items = [f"speed {change.speed:g}", first, f"{change.length:g} m", second]
        self._ways.add_way(items, place)

    def _add_point(self, item: str, spot: WaySpot, place: Place) -> None:
        point = parse_point(item)
        if point is None:
            remedy = "add a crossover, a signal, a switch, a release point, or a way as a list"
            raise refuse(place, f"{quoted(item)} cannot be added", remedy)
        if point in self._ways.points() and point != _UNNAMED_RELEASE:
            raise refuse(place, f"the layout has '{point}' already", "choose another name")
        self._ways.insert(spot, item, place)
        if point.is_junction:
            self._join_district(point)

    def _join_district(self, junction: PointName) -> None:
        """A new switch belongs where its nearest neighbour does."""
        members = {name: _listed(keys, "switches") for name, keys in self._districts().items()}
        if any(junction.name in switches for switches in members.values()):
            return
        for neighbour in self._ways.nearest_junctions(junction):
            for district, switches in members.items():
                if neighbour.name in switches or str(neighbour) in switches:
                    self._set_listed(district, "switches", [*switches, junction.name])
                    return

    def _move(self, change: ChangeModel, place: Place) -> None:
        point = self._ways.point_named(change.move, place)
        if point.kind not in _MOVABLE:
            remedy = "use 'replace' to change the distances on either side of it"
            raise refuse(place, "only a signal or a release point can be moved", remedy)
        if change.to:
            target = self._ways.spot(change.to, place)
        else:
            shift = parse_shift(change.by, place)
            target = self._ways.spots_of(point)[0].shifted(shift, change.by, place)
        item = self._ways.take_out(point)
        self._ways.insert(target, item, place)
        self._drop("coordinates", str(point))

    def _remove(self, text: str, place: Place) -> None:
        word, _, name = text.partition(" ")
        point = parse_point(text)
        if word in _ROW_SECTIONS:
            self._remove_row(_ROW_SECTIONS[word], name, text, place)
        elif word in _TRACK_WORDS:
            self._remove_way(self._ways.way_of_track(name, place), place)
        elif word == "crossover":
            self._remove_way(self._ways.branch_of(re.split(r" ?/ ?| and ", name), place), place)
        elif word == "switch":
            self._remove_way(self._ways.branch_of([name], place), place)
        elif point and point.kind in _MOVABLE:
            self._ways.take_out(self._ways.point_named(text, place))
        else:
            remedy = (
                "name a signal, release point, switch, track, route, process or 'crossover 1/2'"
            )
            raise refuse(place, f"{quoted(text)} cannot be removed", remedy)

    def _remove_way(self, way: WayItems, place: Place) -> None:
        self._ways.remove_way(way, place)
        self._take_from_districts("tracks", set(tracks_on(way)))

    def _remove_row(self, section: str, name: str, text: str, place: Place) -> None:
        rows = self._data.get(section) or []
        known = [str(row.get("id")) for row in rows]
        if name not in known:
            remedy = suggest(name, known, f"only what stands under '{section}' can be removed")
            raise refuse(place, f"the base has no {text}", remedy)
        kept = LocatedList((), place_of(rows))
        for row in rows:
            if row.get("id") == name:
                continue
            if "excludes" in row:
                row = with_value(row, "excludes", _listed_but(row, "excludes", {name}))
            kept.append(row)
        self._data[section] = kept

    def _close(self, written: LocatedDict) -> None:
        place = written.place
        word, _, name = plain(written["close"]).partition(" ")
        if word not in (*_TRACK_WORDS, "switch") or not name:
            remedy = "write 'close: track 3' or 'close: switch 5'"
            raise refuse(place, f"{quoted(written['close'])} cannot be closed", remedy)
        closure = without_key(written, "close")
        closure["switch" if word == "switch" else "track"] = LocatedText(name, place)
        earlier = self._data.get("closures") or ()
        self._data["closures"] = LocatedList([*earlier, closure], place)

    def _forget(self, point: PointName) -> None:
        """Drops what else the base says about a point that is gone."""
        self._drop("coordinates", str(point))
        if point.is_named(PointKind.SIGNAL):
            self._drop("signals", point.name)
        elif point.is_junction:
            self._take_from_districts("switches", {str(point), point.name})

    def _drop(self, section: str, key: str) -> None:
        if isinstance(self._data.get(section), dict):
            self._data[section] = without_key(self._data[section], key)

    def _districts(self) -> dict[str, Any]:
        districts = self._data.get("districts") or {}
        return {name: keys for name, keys in districts.items() if isinstance(keys, dict)}

    def _take_from_districts(self, key: str, names: set[str]) -> None:
        for district, keys in self._districts().items():
            self._set_listed(district, key, _listed_but(keys, key, names))

    def _set_listed(self, district: str, key: str, names: list[str]) -> None:
        districts = self._data["districts"]
        changed = with_value(districts[district], key, names)
        self._data["districts"] = with_value(districts, district, changed)


def _listed(mapping: dict[str, Any], key: str) -> list[str]:
    """The names under a key, which may hold one or a list."""
    value = mapping.get(key) or []
    return list(value) if isinstance(value, list) else [value]


def _listed_but(mapping: dict[str, Any], key: str, unwanted: set[str]) -> list[str]:
    return [name for name in _listed(mapping, key) if name not in unwanted]
