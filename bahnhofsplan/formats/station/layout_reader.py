"""Reads the ways under `layout`, item by item."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

from bahnhofsplan.core.errors import Place, Problems, refuse, suggest
from bahnhofsplan.formats.io.values import parse_number, quoted
from bahnhofsplan.formats.station.station_model import StationModel
from bahnhofsplan.formats.yaml.yaml_document import Document
from bahnhofsplan.station.building import build_layout
from bahnhofsplan.station.layout import ENDS, SIGNALS, Layout, PointKind, Usage
from bahnhofsplan.station.ways import Way, WayPoint, WayStretch

_LONGEST_STRETCH = 200_000.0  # m
_DISTANCE = re.compile(
    r"(?P<length>[-+]?[\d.,]+) ?m(?: (?P<usage>platform|track|siding) (?P<track>.+?)"
    r"(?: sector (?P<sector>.+))?)?",
    re.IGNORECASE,
)
_SETTING = re.compile(r"(speed|gradient|radius) (\S+?)(?: ?(?:km/h|‰|m))?", re.IGNORECASE)
_RANGES = {"speed": (1.0, 500.0), "gradient": (-300.0, 300.0), "radius": (0.0, 1e6)}
_ARROWS = ("<", ">")
_QUALIFIERS = {PointKind.LINE: ("in", "out"), PointKind.SINGLE_SLIP: ("from", "to")}
_NAMELESS = (PointKind.BUFFER, PointKind.OPEN_END, PointKind.RELEASE)


def read_layout(model: StationModel, document: Document) -> Layout | None:
    """The track graph; None if the file has no `layout`."""
    if not model.layout:
        return None
    problems = Problems()
    ways = []
    for number, items in enumerate(model.layout):
        builder = _WayBuilder(WayStretch(0.0, model.speed))
        faults_before = len(problems)
        for index, item in enumerate(items):
            place = document.place("layout", number, index)
            problems.attempt(builder.add, " ".join(item.split()), place)
        if len(problems) == faults_before and not builder.way.stretches:
            remedy = "list at least two items, such as [switch 1, 80 m, switch 2]"
            problems.add(document.place("layout", number), "this way has no track", remedy)
        builder.end_with_point(document.place("layout", number, len(items) - 1))
        ways.append(builder.way)
    problems.raise_if_any()
    layout = build_layout(ways, model.clearance, dict(model.coordinates))
    for key in model.coordinates.keys() - layout.points.keys():
        cause = f"there is no {quoted(key)} in the layout"
        problems.add(document.place("coordinates", key), cause, suggest(key, layout.points))
    problems.raise_if_any()
    return layout


@dataclass(slots=True)
class _WayBuilder:
    """Keeps points and stretches alternating, whichever of them the file leaves out."""

    current: WayStretch  # the speed, gradient and radius in force
    way: Way = field(default_factory=Way)

    def add(self, item: str, place: Place) -> None:
        if distance := _DISTANCE.fullmatch(item):
            self._add_stretch(distance, place)
        elif setting := _SETTING.fullmatch(item):
            self._set(setting[1].lower(), setting[2], place)
        else:
            if len(self.way.points) > len(self.way.stretches):
                self.way.stretches.append(self.current)
            self.way.points.append(_way_point(item, place))

    def end_with_point(self, place: Place) -> None:
        """A nameless joint stands in where a distance has no point beside it."""
        if len(self.way.points) == len(self.way.stretches):
            self.way.points.append(WayPoint(PointKind.JOINT, place=place))

    def _add_stretch(self, match: re.Match[str], place: Place) -> None:
        length = parse_number(match["length"], place, grouped=True)
        usage = Usage(match["usage"].lower()) if match["usage"] else None
        if not 0 <= length <= _LONGEST_STRETCH or (usage and not length):
            remedy = f"give {'more than ' if usage else ''}0 to {_LONGEST_STRETCH:.0f} m"
            raise refuse(place, f"{quoted(match[0])} cannot be that long", remedy)
        self.end_with_point(place)
        track = match["track"] or ""
        sector = match["sector"] or ""
        stretch = replace(
            self.current, length=length, usage=usage, track=track, sector=sector, place=place
        )
        self.way.stretches.append(stretch)

    def _set(self, name: str, text: str, place: Place) -> None:
        value = parse_number(text, place)
        low, high = _RANGES[name]
        if not low <= value <= high or (name == "radius" and 0 < value < 60):
            remedy = "give 0, or at least 60" if name == "radius" else f"give {low:g} to {high:g}"
            raise refuse(place, f"{name} {text} is out of range", remedy)
        setting: dict[str, Any] = {name: value}
        self.current = replace(self.current, **setting)


def _way_point(item: str, place: Place) -> WayPoint:
    """From 'switch 1', 'signal A >', 'line West in' and the like."""
    kind = _point_kind(item, place)
    name = item[len(kind) :].strip()
    rightward = True
    if kind in SIGNALS:
        name, rightward = _without_arrow(name, item, place)
    qualifier = ""
    stem, _, last_word = name.rpartition(" ")
    if stem and last_word.lower() in _QUALIFIERS.get(kind, ()):
        name = stem
        qualifier = last_word.lower()
    if not name and kind not in _NAMELESS:
        raise refuse(place, f"this {kind} has no name", f"write it like '{_example(kind)}'")
    return WayPoint(kind, name, place, rightward, qualifier)


def _point_kind(item: str, place: Place) -> PointKind:
    words = f"{item} ".lower()
    for kind in PointKind:
        if words.startswith(f"{kind} "):
            return kind
    raise refuse(place, f"{quoted(item)} is no item of a way", _item_remedy(item))


def _without_arrow(name: str, item: str, place: Place) -> tuple[str, bool]:
    """A signal's name, and whether it governs trains that run to the right."""
    if name.endswith(_ARROWS):
        return name[:-1].strip(), name[-1] == ">"
    if name.startswith(_ARROWS):
        return name[1:].strip(), name[0] == ">"
    remedy = f"write '{item} >' for trains running to the right, '{item} <' for the left"
    raise refuse(place, f"{quoted(item)} does not say which way it faces", remedy)


def _example(kind: PointKind) -> str:
    if kind in ENDS:
        return f"{kind} West"
    return f"{kind} A >" if kind in SIGNALS else f"{kind} 1"


def _item_remedy(item: str) -> str:
    first, _, rest = item.partition(" ")
    if first.lower() in tuple(Usage):
        return f"put its length first: '400 m {item}'"
    if re.fullmatch(r"[\d.]+", item):
        return f"write a distance as '{item} m', and decimals with a point: a comma parts two items"
    if item[:1].isdigit():
        return "write '120 m', '400 m platform 1', '600 m track 4' or '150 m siding Shed'"
    remedy = suggest(first, [*PointKind, *_RANGES])
    if rest and remedy.endswith("?"):
        return remedy.replace("'?", f" {rest}'?")  # did you mean 'switch 1'?
    return remedy
