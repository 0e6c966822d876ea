"""The `changes` of a variant, in a planner's words: add, move, remove, replace, close."""

import re
from typing import Annotated, Any, Self

from pydantic import Field, WithJsonSchema, model_validator

from bahnhofsplan.core.errors import Place, refuse, suggest
from bahnhofsplan.formats.io.located import LocatedDict, LocatedList, LocatedText, place_of
from bahnhofsplan.formats.io.values import parse_number, quoted
from bahnhofsplan.formats.station.way_edits import (
    EditableWays,
    Spot,
    is_junction,
    plain,
    point_key,
    tracks_on,
)
from bahnhofsplan.formats.yaml.fields import FileModel, Length, Names, Positive, Text

_VERBS = ("add", "move", "remove", "replace", "close")
# For each kind of change: the keys that it needs, those that it may have, and an example.
_FORMS = {
    "add crossover": (
        "switches from to",
        "length speed",
        "{add: crossover, switches: [21, 22], from: 50 m right of signal A, "
        "to: 90 m left of switch 3}",
    ),
    "add way": ("", "", "{add: [switch 21, 400 m track 5, switch 22]}"),
    "add": ("at", "", "{add: signal Z1 >, at: 50 m left of switch 3}"),
    "move to": ("to", "", "{move: signal A, to: 150 m left of switch 2}"),
    "move": ("by", "", "{move: signal A, by: 100 m right}"),
    "remove": ("", "", "{remove: track 4}"),
    "replace": ("with", "", "{replace: 300 m platform 3, with: 420 m platform 3}"),
    "close": ("", "from to days reason", '{close: track 3, from: "22:00", to: "04:00"}'),
}
_CROSSOVER_LENGTH = 60.0  # m
_CROSSOVER_SPEED = 40.0  # km/h
_SHIFT = re.compile(r"([\d.,]+) ?m (?:to the )?(left|right)", re.IGNORECASE)


class ChangeModel(FileModel):
    add: Names = ()
    move: Text = ""
    remove: Text = ""
    replace: Names = ()
    close: Text = ""
    switches: Names = ()
    at: Text = ""
    by: Text = ""
    start: Text = Field("", alias="from")
    to: Text = ""
    new: Names = Field((), alias="with")
    length: Length = _CROSSOVER_LENGTH
    speed: Positive = _CROSSOVER_SPEED
    days: Annotated[Any, WithJsonSchema({"type": ["string", "number"]})] = None
    reason: Text = ""

    @property
    def form(self) -> str:
        if self.add:
            is_crossover = self.add[0].lower() == "crossover"
            return "add way" if len(self.add) > 1 else "add crossover" if is_crossover else "add"
        verb = next(verb for verb in _VERBS if getattr(self, verb))
        return "move to" if self.move and self.to else verb

    @model_validator(mode="after")
    def _one_whole_change(self) -> Self:
        if sum(bool(getattr(self, verb)) for verb in _VERBS) != 1:
            raise ValueError(f"a change does one thing; begin it with one of {', '.join(_VERBS)}")
        needed, allowed, example = _FORMS[self.form]
        fields = type(self).model_fields
        given = {fields[name].alias or name for name in self.model_fields_set} - set(_VERBS)
        for key in (key for key in needed.split() if key not in given):
            raise ValueError(f"this change needs '{key}'; write it like {example}")
        for key in sorted(given - {*needed.split(), *allowed.split()}):
            raise ValueError(f"'{key}' does not belong to this change; write it like {example}")
        return self


class Changer:
    """Applies changes to a station file's data, which it does not alter."""

    def __init__(self, data: LocatedDict) -> None:
        self._data = LocatedDict(data, data.place)
        self._ways = EditableWays(data.get("layout") or ())

    def result(self) -> LocatedDict:
        if self._ways.ways:
            self._data["layout"] = LocatedList(self._ways.ways, place_of(self._data.get("layout")))
        return self._data

    def apply(self, change: ChangeModel, written: LocatedDict) -> None:
        place, before = written.place, set(self._ways.keys())
        match change.form:
            case "add crossover":
                self._add_crossover(change, place)
            case "add way":
                self._ways.add_way(written["add"], place)
            case "add":
                self._add_point(change.add[0], self._ways.spot(change.at, place), place)
            case "move" | "move to":
                self._move(change, place)
            case "remove":
                self._remove(plain(change.remove), place)
            case "replace":
                self._ways.replace(list(change.replace), list(change.new), place)
            case _:
                self._close(written)
        for key in before.difference(self._ways.keys()):
            self._forget(key)

    def _add_crossover(self, change: ChangeModel, place: Place) -> None:
        if len(change.switches) != 2:
            raise refuse(place, "a crossover has two switches", "write 'switches: [21, 22]'")
        spots = [self._ways.spot(text, place) for text in (change.start, change.to)]
        if spots[0].way is spots[1].way:
            remedy = "measure one of them from an item of the other track"
            raise refuse(place, "'from' and 'to' lie on the same way", remedy)
        first, second = (f"switch {name.removeprefix('switch ')}" for name in change.switches)
        self._add_point(first, spots[0], place)
        self._add_point(second, spots[1], place)
        self._ways.add_way(
            [f"speed {change.speed:g}", first, f"{change.length:g} m", second], place
        )

    def _add_point(self, item: str, spot: Spot, place: Place) -> None:
        key = point_key(item)
        if not key:
            remedy = "add a crossover, a signal, a switch, a release point, or a way as a list"
            raise refuse(place, f"{quoted(item)} cannot be added", remedy)
        if key in self._ways.keys() and key != "release point":  # noqa: SIM118
            raise refuse(place, f"the layout has '{key}' already", "choose another name")
        self._ways.insert(spot, item, place)
        if is_junction(key):
            self._join_district(key, place)

    def _join_district(self, key: str, place: Place) -> None:
        """A new switch belongs where its nearest neighbour does."""
        lists = {name: _listed(own, "switches") for name, own in self._districts().items()}
        if any(_name(key) in names for names in lists.values()):
            return
        for neighbour in self._ways.nearest_junctions(key, place):
            for district, names in lists.items():
                if _name(neighbour) in names or neighbour in names:
                    self._set_listed(district, "switches", [*names, _name(key)])
                    return

    def _move(self, change: ChangeModel, place: Place) -> None:
        way, position = self._ways.find(change.move, place)[0]
        key = point_key(change.move)
        if not key.startswith(("signal", "release point")):
            remedy = "use 'replace' to change the distances on either side of it"
            raise refuse(place, "only a signal or a release point can be moved", remedy)
        if change.to:
            target = self._ways.spot(change.to, place)
        elif shift := _SHIFT.fullmatch(plain(change.by)):
            distance = parse_number(shift[1], place, grouped=True)
            target = Spot(way, position + (distance if shift[2].lower() == "right" else -distance))
        else:
            remedy = "write '100 m left' or '100 m right', as on the track plan"
            raise refuse(place, f"{quoted(change.by)} does not say how far and which way", remedy)
        self._ways.move(change.move, target, change.to or change.by, place)
        self._drop("coordinates", key)

    def _remove(self, text: str, place: Place) -> None:
        kind, _, name = text.partition(" ")
        ways, key = self._ways, point_key(text)
        if kind in ("route", "process"):
            self._remove_row("routes" if kind == "route" else "processes", text, place)
        elif kind in ("track", "platform", "siding"):
            self._remove_way(ways.way_of_track(name, place), place)
        elif kind in ("crossover", "switch"):
            names = re.split(r" ?/ ?| and ", name) if kind == "crossover" else [name]
            self._remove_way(ways.branch_of([f"switch {own}" for own in names], place), place)
        elif key.startswith(("signal", "release point")):
            ways.find(text, place)
            ways.take_out(key)
        else:
            remedy = (
                "name a signal, release point, switch, track, route, process or 'crossover 1/2'"
            )
            raise refuse(place, f"{quoted(text)} cannot be removed", remedy)

    def _remove_way(self, way: list[str], place: Place) -> None:
        self._ways.remove_way(way, place)
        self._unlist("tracks", set(tracks_on(way)))

    def _remove_row(self, section: str, text: str, place: Place) -> None:
        name, rows = _name(text), self._data.get(section) or []
        known = [str(row.get("id")) for row in rows]
        if name not in known:
            remedy = suggest(name, known, f"only what stands under '{section}' can be removed")
            raise refuse(place, f"the base has no {text}", remedy)
        kept = (row for row in rows if row.get("id") != name)
        if section == "routes":
            kept = (_without(row, "excludes", {name}) for row in kept)
        self._data[section] = LocatedList(kept, place_of(rows))

    def _close(self, written: LocatedDict) -> None:
        place = written.place
        kind, _, name = plain(written["close"]).partition(" ")
        if kind not in ("track", "platform", "siding", "switch") or not name:
            remedy = "write 'close: track 3' or 'close: switch 5'"
            raise refuse(place, f"{quoted(written['close'])} cannot be closed", remedy)
        closure = LocatedDict({k: v for k, v in written.items() if k != "close"}, place)
        closure["switch" if kind == "switch" else "track"] = LocatedText(name, place)
        self._data["closures"] = LocatedList([*(self._data.get("closures") or ()), closure], place)

    def _forget(self, key: str) -> None:
        """What else the base says about a point that is gone."""
        self._drop("coordinates", key)
        if key.startswith("signal "):
            self._drop("signals", _name(key))
        elif is_junction(key):
            self._unlist("switches", {key, _name(key)})

    def _drop(self, section: str, key: str) -> None:
        if isinstance(own := self._data.get(section), dict):
            kept = {name: value for name, value in own.items() if name != key}
            self._data[section] = LocatedDict(kept, place_of(own))

    def _districts(self) -> dict[str, Any]:
        districts = self._data.get("districts") or {}
        return {name: own for name, own in districts.items() if isinstance(own, dict)}

    def _unlist(self, key: str, names: set[str]) -> None:
        for district, own in self._districts().items():
            self._set_listed(district, key, [n for n in _listed(own, key) if n not in names])

    def _set_listed(self, district: str, key: str, names: list[str]) -> None:
        districts = self._data["districts"]
        own = LocatedDict({**districts[district], key: names}, place_of(districts[district]))
        self._data["districts"] = LocatedDict({**districts, district: own}, place_of(districts))


def _name(key: str) -> str:
    return key.partition(" ")[2]


def _listed(mapping: dict[str, Any], key: str) -> list[str]:
    value = mapping.get(key) or []
    return list(value) if isinstance(value, list) else [value]


def _without(row: dict[str, Any], key: str, names: set[str]) -> dict[str, Any]:
    if key not in row:
        return row
    return LocatedDict(
        {**row, key: [n for n in _listed(row, key) if n not in names]}, place_of(row)
    )
