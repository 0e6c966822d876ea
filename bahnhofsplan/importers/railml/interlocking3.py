"""The interlocking of railML 3: what the signals are for, routes, overlaps and conflicts."""

from collections import defaultdict
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from bahnhofsplan.importers.network.pieces import ListedRoute, PieceEnd, PieceLink, speed_limit
from bahnhofsplan.importers.network.track_network import Purpose
from bahnhofsplan.importers.railml.locations3 import Locations
from bahnhofsplan.importers.railml.railml_document import RailmlDocument, is_set, label_of
from bahnhofsplan.station.layout import PointKind

_FUNCTIONS: dict[str, PointKind | Purpose | None] = {
    "main": PointKind.SIGNAL,
    "entry": PointKind.SIGNAL,
    "exit": PointKind.SIGNAL,
    "group": PointKind.SIGNAL,
    "block": PointKind.SIGNAL,
    "blockInterface": PointKind.SIGNAL,
    "junction": PointKind.SIGNAL,
    "intermediateStop": PointKind.SIGNAL,
    "trackEnd": PointKind.SIGNAL,
    "intermediate": PointKind.INTERMEDIATE_SIGNAL,
    "shunting": PointKind.SHUNTING_SIGNAL,
    "distant": Purpose.DISTANT,
    "repeater": None,
    "barrage": None,
}
_OTHER_SIDE = {"left": "right", "right": "left"}


class Interlocking3:
    """The interlocking part of one file."""

    def __init__(
        self, document: RailmlDocument, locations: Locations, relations: dict[str, PieceLink]
    ) -> None:
        self.document = document
        self.locations = locations
        self.relations = relations
        root = document.root
        self.elements = root.findall(".//route[routeEntry]")
        self.functions = {
            self._asset(signal): signal.get("function", "") for signal in root.iter("signalIL")
        }
        self.says_functions = any(self.functions.values())
        self.route_ends: dict[str, set[bool]] = defaultdict(set)  # whether of shunting routes
        for route in self.elements:
            for key in self._ends(route):
                self.route_ends[key].add(self._is_shunting(route))
        self.overlaps: dict[str | None, list[Element]] = defaultdict(list)
        for overlap in root.iter("overlap"):
            for reference in overlap.iterfind("activeForApproachRoute"):
                self.overlaps[reference.get("ref")].append(overlap)

    def _asset(self, element: Element | None) -> str:
        """The id of the thing on the track that an interlocking element stands for."""
        for _ in range(3):
            if element is not None and (reference := element.find("refersTo")) is not None:
                element = self.document.target(reference)
        return "" if element is None else element.get("id", "")

    def _ends(self, route: Element) -> list[str]:
        return [self._asset(route.find(tag)) for tag in ("routeEntry", "routeExit")]

    def _is_shunting(self, route: Element) -> bool:
        known = set()
        for reference in route.iter("handlesRouteType"):
            kind = self.document.ids.get(reference.get("ref", ""))
            if kind is not None:
                known.add(kind.get("genericRouteType"))
        if known:
            return known == {"shunting"}
        return any(self.functions.get(key) == "shunting" for key in self._ends(route))

    def kind_of(self, signal: Element) -> PointKind | Purpose | None:
        """None is a board, or a signal that stops no train."""
        key = signal.get("id", "")
        movement = signal.find("isTrainMovementSignal")
        function = self.functions.get(key) or ("" if movement is None else movement.get("type", ""))
        kind = _FUNCTIONS.get(function)
        if key in self.route_ends and not isinstance(kind, PointKind):
            return PointKind.SIGNAL if False in self.route_ends[key] else PointKind.SHUNTING_SIGNAL
        if function in _FUNCTIONS:
            return kind
        is_board = any(child.tag.startswith("is") and child.tag != "isValid" for child in signal)
        if movement is not None or not (self.says_functions or is_board):
            return PointKind.SIGNAL
        return None

    def routes(self) -> list[ListedRoute]:
        rows = {row.id: row for row in map(self._route, self.elements)}
        for conflict in self.document.root.iter("conflictingRoute"):
            others = self.document.targets(conflict.iterfind("conflictsWithRoute"))
            for reference in conflict.iterfind("refersToRoute"):
                self.document.target(reference)
                if row := rows.get(reference.get("ref", "")):
                    row.excludes += [other.attrib["id"] for other in others]
        return list(rows.values())

    def _route(self, route: Element) -> ListedRoute:
        document = self.document
        key = route.get("id") or str(document.place(route))
        start, end = self._ends(route)
        row = ListedRoute(key, label_of(route), start, end, shunting=self._is_shunting(route))
        row.speed = speed_limit(document.number(route, "proceedSpeed"))
        overlaps = document.targets(route.iter("hasOverlap")) + self.overlaps[key]
        # Of several overlaps to choose from, the first is the usual one.
        sources = [route, *overlaps[:1]]
        for overlap in overlaps[:1]:
            limits = overlap.iterfind("isLimitedBy")
            row.overlap_ends = [self._junction(document.target(limit)) for limit in limits]
            row.overlap_length = abs(document.number(overlap, "length") or 0.0) or None
        relations = []
        for source in sources:
            relations += document.targets(source.iterfind("additionalRelation"))
        for source in sources + relations:
            for setting in self._settings(source):
                switch = document.target(setting.find("refersToSwitch"))
                leg = None if switch is None else self._leg(switch, setting)
                if leg:
                    row.legs.append(leg)
                if source.tag == "routeRelation":
                    row.flank.append(self._junction(switch))
        return row

    def _junction(self, element: Element | None) -> str:
        """As `_asset`, but half a slip stands for the whole."""
        key = self._asset(element)
        return self.document.ids[key].get("belongsToParent", key) if key else ""

    def _settings(self, source: Element) -> Iterator[Element]:
        for child in source:
            # These lie behind the route's signal, under the waiting train.
            if child.tag != "switchPositionInDepartureTrack":
                for inner in child.iter():
                    if inner.find("refersToSwitch") is not None:
                        yield inner

    def _leg(self, switch: Element, setting: Element) -> PieceEnd | None:
        side = setting.get("inPosition", "")
        if side not in _OTHER_SIDE:
            return None
        side = _OTHER_SIDE[side] if is_set(setting, "isNegated") else side
        physical = self.document.ids.get(self._asset(switch))
        if physical is None:
            return None
        links = {}
        branch_ends: set[PieceEnd] = set()
        for branch in physical:
            if link := self.relations.get(branch.get("netRelationRef", "")):
                links[branch.tag] = link
                branch_ends |= link
        taken = links.get(f"{side}Branch")
        other = links.get(f"{_OTHER_SIDE[side]}Branch")
        if taken and other and len(taken - other) == 1:
            return min(taken - other)
        # Half a slip tells its legs only by the tracks that they lead to.
        reference = switch.find(f"branch{side.title()}")
        track = None if reference is None else self.document.ids.get(reference.get("ref", ""))
        if track is None:
            return None
        pieces = {track.get("id"), *(piece.id for piece in self.locations.parts(track))}
        ends = {end for end in branch_ends if end.piece in pieces}
        return ends.pop() if len(ends) == 1 else None
