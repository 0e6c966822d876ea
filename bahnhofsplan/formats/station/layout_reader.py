"""Reads the ways under `layout`, item by item."""

import re
from dataclasses import dataclass, field, replace

from bahnhofsplan.core.errors import InputError, Place, Problems, refuse, suggest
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
_KINDS = sorted(PointKind, key=len, reverse=True)
_QUALIFIERS = {PointKind.LINE: ("in", "out"), PointKind.SINGLE_SLIP: ("from", "to")}
_NAMELESS = (PointKind.BUFFER, PointKind.OPEN_END, PointKind.RELEASE)


def read_layout(model: StationModel, document: Document) -> Layout | None:
    if not model.layout:
        return None
    problems = Problems()
    ways = []
    for number, items in enumerate(model.layout):
        builder = _WayBuilder(WayStretch(0.0, model.speed))
        faults = len(problems)
        for index, item in enumerate(items):
            try:
                builder.add(" ".join(item.split()), document.place("layout", number, index))
            except InputError as error:
                problems.extend(error.problems)
        if len(problems) == faults and not builder.way.stretches:
            remedy = "list at least two items, such as [switch 1, 80 m, switch 2]"
            problems.add(document.place("layout", number), "this way has no track", remedy)
        ways.append(builder.finished(document.place("layout", number, len(items) - 1)))
    problems.raise_if_any()
    layout = build_layout(ways, model.clearance, dict(model.coordinates))
    for key in model.coordinates.keys() - layout.points.keys():
        cause = f"there is no {quoted(key)} in the layout"
        problems.add(document.place("coordinates", key), cause, suggest(key, layout.points))
    problems.raise_if_any()
    return layout


@dataclass(slots=True)
class _WayBuilder:
    current: WayStretch  # the speed, gradient and radius in force
    way: Way = field(default_factory=Way)

    def add(self, item: str, place: Place) -> None:
        if distance := _DISTANCE.fullmatch(item):
            self._add_gap(distance, place)
        elif setting := _SETTING.fullmatch(item):
            self._set(setting[1].lower(), setting[2], place)
        else:
            if len(self.way.points) > len(self.way.stretches):
                self.way.stretches.append(self.current)
            self.way.points.append(_mark(item, place))

    def finished(self, place: Place) -> Way:
        if len(self.way.points) == len(self.way.stretches):
            self.way.points.append(WayPoint(PointKind.JOINT, place=place))
        return self.way

    def _add_gap(self, match: re.Match[str], place: Place) -> None:
        length = parse_number(match["length"], place, grouped=True)
        usage = Usage(match["usage"].lower()) if match["usage"] else None
        if not 0 <= length <= _LONGEST_STRETCH or (usage and not length):
            remedy = f"give {'more than ' if usage else ''}0 to {_LONGEST_STRETCH:.0f} m"
            raise refuse(place, f"{quoted(match[0])} cannot be that long", remedy)
        self.finished(place)
        track, sector = match["track"] or "", match["sector"] or ""
        gap = replace(
            self.current, length=length, usage=usage, track=track, sector=sector, place=place
        )
        self.way.stretches.append(gap)

    def _set(self, name: str, text: str, place: Place) -> None:
        value = parse_number(text, place)
        low, high = _RANGES[name]
        if not low <= value <= high or (name == "radius" and 0 < value < 60):
            remedy = "give 0, or at least 60" if name == "radius" else f"give {low:g} to {high:g}"
            raise refuse(place, f"{name} {text} is out of range", remedy)
        now = {key: getattr(self.current, key) for key in _RANGES} | {name: value}
        self.current = WayStretch(0.0, now["speed"], now["gradient"], now["radius"])


def _mark(item: str, place: Place) -> WayPoint:
    kind = next((k for k in _KINDS if f"{item} ".lower().startswith(f"{k} ")), None)
    if kind is None:
        raise refuse(place, f"{quoted(item)} is no item of a way", _item_remedy(item))
    name, rightward, qualifier = item[len(kind) :].strip(), True, ""
    if kind in SIGNALS:
        arrow = name[-1:] if name.endswith(("<", ">")) else name[:1]
        if arrow not in ("<", ">"):
            remedy = f"write '{item} >' for trains running to the right, '{item} <' for the left"
            raise refuse(place, f"{quoted(item)} does not say which way it faces", remedy)
        name = (name[:-1] if name.endswith(arrow) else name[1:]).strip()
        rightward = arrow == ">"
    stem, _, last = name.rpartition(" ")
    if stem and last.lower() in _QUALIFIERS.get(kind, ()):
        name, qualifier = stem, last.lower()
    if not name and kind not in _NAMELESS:
        example = f"{kind} {'West' if kind in ENDS else 'A >' if kind in SIGNALS else '1'}"
        raise refuse(place, f"this {kind} has no name", f"write it like '{example}'")
    return WayPoint(kind, name, place, rightward, qualifier)


def _item_remedy(item: str) -> str:
    first, _, rest = item.partition(" ")
    if first.lower() in tuple(Usage):
        return f"put its length first: '400 m {item}'"
    if re.fullmatch(r"[\d.]+", item):
        return f"write a distance as '{item} m', and decimals with a point: a comma parts two items"
    if item[:1].isdigit():
        return "write '120 m', '400 m platform 1', '600 m track 4' or '150 m siding Shed'"
    words = [*PointKind, *_RANGES]
    close = suggest(first, words)
    return close.replace("'?", f" {rest}'?") if rest and close.endswith("?") else close
