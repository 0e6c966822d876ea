"""The infrastructure of railML 3: net elements, their relations, and what is located on them."""

from collections import defaultdict
from xml.etree.ElementTree import Element

from bahnhofsplan.core.text import quantity
from bahnhofsplan.importers.network.pieces import (
    ROUNDING,
    Junction,
    LinkedPieces,
    PieceEnd,
    PieceLink,
    speed_limit,
)
from bahnhofsplan.importers.network.track_network import (
    Marker,
    Node,
    PlatformEdge,
    Purpose,
    Signal,
    TrackEdge,
    TrackLabel,
    Zone,
)
from bahnhofsplan.importers.railml.interlocking3 import Interlocking3
from bahnhofsplan.importers.railml.locations3 import Locations, SpotLocation
from bahnhofsplan.importers.railml.railml_document import (
    UNUSED_STATES,
    RailmlDocument,
    is_set,
    label_of,
    name_of,
    report_boards,
)
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.station.layout import PointKind

_NO_STOP = {"junction", "crossover", "block", "blockPost", "borderPoint"}


def read_layout(document: RailmlDocument, layout: LinkedPieces, report: ImportReport) -> None:
    _Layout3Reader(document, layout, report).read()


class _Layout3Reader:
    def __init__(
        self, document: RailmlDocument, layout: LinkedPieces, report: ImportReport
    ) -> None:
        self.document = document
        self.layout = layout
        self.report = report
        self.root = document.root
        self.locations = Locations(document, layout, report)
        self.relations: dict[str, PieceLink] = {}
        self.linked: dict[PieceEnd, list[PieceEnd]] = defaultdict(list)
        self.barred: dict[PieceEnd, list[PieceEnd]] = defaultdict(list)

    def read(self) -> None:
        self._relations()
        self._switches()
        self._crossings()
        self._ends()
        self._tracks()
        self._speeds_and_geometry()
        self._stations()
        interlocking = Interlocking3(self.document, self.locations, self.relations)
        self._signals(interlocking)
        self.layout.routes = interlocking.routes()

    def _relations(self) -> None:
        one_way = 0
        for relation in self.root.iter("netRelation"):
            ends = []
            for side in "AB":
                element = self.document.target(relation.find(f"element{side}"))
                position = relation.get(f"positionOn{side}", "").strip()
                if element is not None and element.get("id") in self.layout.pieces:
                    if position not in ("0", "1"):
                        self.document.bad_value(relation, f"positionOn{side}", "0 or 1")
                    ends.append(PieceEnd(element.attrib["id"], position == "1"))
            if len(ends) < 2 or ends[0] == ends[1]:
                continue
            navigability = relation.get("navigability", "").lower()
            if navigability not in ("both", "none", "ab", "ba"):
                self.document.bad_value(relation, "navigability", "Both, None, AB or BA")
            neighbours = self.barred if navigability == "none" else self.linked
            neighbours[ends[0]].append(ends[1])
            neighbours[ends[1]].append(ends[0])
            if navigability != "none":
                self.relations[relation.get("id", "")] = self.layout.link(*ends)
            if navigability in ("ab", "ba"):
                one_way += 1
        if one_way:
            self.report.assumed.append(
                f"{quantity(one_way, 'one-way link')} can be used both ways."
            )

    def _links(self, branches: list[Element], attribute: str = "netRelationRef") -> list[PieceLink]:
        keys = [branch.get(attribute, "") for branch in branches]
        return [self.relations[key] for key in keys if key in self.relations]

    def _nearest_end(self, location: SpotLocation) -> PieceEnd:
        if location.piece.length <= ROUNDING:
            return PieceEnd(location.piece.id, location.direction == "normal")
        return PieceEnd(location.piece.id, location.at > location.piece.length / 2)

    def _switches(self) -> None:
        switches = dict(self.document.identified(".//switchIS"))
        # A slip's link entry comes last, so that it wins over those of its two halves.
        for key in sorted(switches, key=lambda key: "belongsToParent" not in switches[key].attrib):
            switch = switches[key]
            ends = [min(link) for link in self._links(list(switch))]
            ends += [self._nearest_end(spot) for spot in self.locations.spots(switch)]
            if not ends:
                continue
            other = {"left": "right", "right": "left"}.get(switch.get("branchCourse", ""))
            through = f"{switch.get('continueCourse') or other}Branch"
            branches = [
                branch
                for branch in switch
                if branch.tag in (through, "straightBranch")
                or (through == "NoneBranch" and self.document.number(branch, "radius") == 0)
            ]
            straight = self._links(branches)
            place = self.document.place(switch)
            key = switch.get("belongsToParent", key)
            self.layout.junctions.append(Junction(key, name_of(switch), ends[0], straight, place))
            for branch in switch:
                link = self.relations.get(branch.get("netRelationRef", ""))
                if link and link not in straight and "belongsToParent" not in switch.attrib:
                    leg = min(sorted(link), key=lambda end: len(self.linked[end]))
                    self.layout.limit_leg(leg, self.document.number(branch, "branchingSpeed"))

    def _crossings(self) -> None:
        """Two links cross where a <crossing> names them, or where barred relations tie them."""
        seen: set[PieceEnd] = set()
        for key, crossing in self.document.identified(".//crossings/crossing"):
            links = self._links(crossing.findall("straightBranch"))
            links = links or self._links(crossing.findall("external"), "ref")
            spots = self.locations.spots(crossing)
            if len(links) != 2 and spots:
                links = self._tied_links(self._nearest_end(spots[0]))
            if len(links) == 2:
                self._cross(key, name_of(crossing), links, seen)
                continue
            for piece, at, _ in spots:
                piece.signals.append(
                    Marker(key, at, name=name_of(crossing), purpose=Purpose.CROSSING)
                )
            if not spots:
                self.report.left_out.append(
                    f"Crossing {label_of(crossing)}: the file does not say where it lies."
                    " Add it to station.yaml, or conflicts on it are missed."
                )
        for end in list(self.barred):
            if end not in seen and (links := self._tied_links(end)):
                self._cross(f"#crossing{len(seen)}", "", links, seen)

    def _tied_links(self, end: PieceEnd) -> list[PieceLink]:
        if len(self.linked[end]) != 1:
            return []
        link = frozenset((end, self.linked[end][0]))
        others = set()
        for near in link:
            for barred in self.barred[near]:
                others.add(frozenset((barred, *self.linked[barred])))
        if len(others) != 1:
            return []
        other = others.pop()
        is_plain = all(len(self.linked[one]) == 1 for one in link | other)
        return [link, other] if is_plain and len(other) == 2 and not other & link else []

    def _cross(self, key: str, name: str, links: list[PieceLink], seen: set[PieceEnd]) -> None:
        first = max(sorted(links[0]), key=lambda end: end.far)
        beside = [end for end in links[1] if end in self.barred[first]]
        second = beside[0] if len(beside) == 1 else max(sorted(links[1]), key=lambda end: end.far)
        seen.update(*links)
        for end in (first, second):
            self.layout.mark_crossing(key, name, end)

    def _ends(self) -> None:
        for path, kind in (
            (".//borders/border", PointKind.LINE),
            (".//bufferStop", PointKind.BUFFER),
        ):
            for key, element in self.document.identified(path):
                for spot in self.locations.spots(element)[:1]:
                    end = self._nearest_end(spot)
                    if not self.linked[end] and (
                        kind is PointKind.BUFFER or is_set(element, "isOpenEnd")
                    ):
                        self.layout.ends[end] = Node(key, kind, name_of(element))
                    else:
                        spot.piece.signals.append(Marker(key, spot.at))
        for key, element in self.document.identified(".//trainDetectionElement"):
            for spot in self.locations.spots(element)[:1]:
                spot.piece.signals.append(Marker(key, spot.at))

    def _tracks(self) -> None:
        for track in self.root.iterfind(".//tracks/track"):
            is_siding = track.get("type") == "sidingTrack"
            for piece, start, end, _ in self.locations.stretches(track):
                piece.labels.append(TrackLabel(start, end, name_of(track), is_side_track=is_siding))
        edges = list(self.root.iter("platformEdge"))
        for platform in edges or self.root.iter("platform"):
            stated = platform.find("length")
            length = 0.0 if stated is None else self.document.number(stated, "value") or 0.0
            for piece, start, end, _ in self.locations.stretches(platform):
                # A platform with a length but no position is put in the middle of its element.
                if 0 < length < piece.length - ROUNDING and end - start == piece.length:
                    start = (piece.length - length) / 2
                    end = (piece.length + length) / 2
                if end > start:
                    piece.platforms.append(PlatformEdge(start, end, name_of(platform)))

    def _speeds_and_geometry(self) -> None:
        number = self.document.number
        stretches = self.locations.stretches
        unused = {
            state.get("refersToElement")
            for state in self.root.iter("elementState")
            if state.get("value") in UNUSED_STATES
        }
        for section in self.root.iter("speedSection"):
            speed = speed_limit(number(section, "maxSpeed"))
            if speed and section.get("id", "") not in unused:
                for piece, start, end, _ in stretches(section):
                    piece.speeds.append(Zone(start, end, speed))
        for curve in self.root.iter("gradientCurve"):
            if gradient := number(curve, "gradient"):
                for piece, start, end, along in stretches(curve):
                    piece.gradients.append(Zone(start, end, gradient if along else -gradient))
        for curve in self.root.iter("horizontalCurve"):
            if radius := number(curve, "radius"):
                for piece, start, end, _ in stretches(curve):
                    piece.radii.append(Zone(start, end, abs(radius)))

    def _stations(self) -> None:
        for point in self.root.iter("operationalPoint"):
            name = label_of(point)
            for piece, at, purpose in self._stopping_places(point) or self._area(point):
                marker = Marker("", at, name=name, purpose=purpose)
                if marker not in piece.signals:
                    piece.signals.append(marker)

    def _stopping_places(self, point: Element) -> list[tuple[TrackEdge, float, Purpose]]:
        """The spots of an operational point, and the middles of its platforms."""
        kinds = {operation.get("operationalType") for operation in point.iter("opOperation")}
        purpose = Purpose.AREA if kinds & _NO_STOP else Purpose.STOP
        places = [(spot.piece, spot.at, purpose) for spot in self.locations.spots(point)]
        for reference in point.iterfind("opEquipment/*"):
            owned = self.document.ids.get(reference.get("ref", ""))
            if owned is not None and owned.tag in ("platform", "platformEdge"):
                for piece, start, end, _ in self.locations.stretches(owned):
                    places.append((piece, (start + end) / 2, Purpose.STOP))
        return places

    def _area(self, point: Element) -> list[tuple[TrackEdge, float, Purpose]]:
        """The middles of the tracks that an operational point covers or owns."""
        pieces = self.locations.parts(point)
        for reference in point.iter("ownsTrack"):
            track = self.document.ids.get(reference.get("ref", ""))
            if track is not None:
                pieces += self.locations.parts(track)
        return [(piece, piece.length / 2, Purpose.AREA) for piece in pieces]

    def _signals(self, interlocking: Interlocking3) -> None:
        boards = 0
        for key, element in self.document.identified(".//signalIS"):
            kind = interlocking.kind_of(element)
            if kind is None:
                boards += 1
            spots = self.locations.spots(element, needed=isinstance(kind, PointKind))
            for piece, at, direction in spots[:1]:
                if not isinstance(kind, PointKind):
                    piece.signals.append(
                        Marker(key, at, direction != "reverse", purpose=kind or Purpose.REFERENCE)
                    )
                    continue
                piece.signals.append(
                    Signal(key, at, direction != "reverse", kind, name_of(element))
                )
                if direction not in ("normal", "reverse"):
                    piece.signals.append(Signal(f"{key}#down", at, False, kind, name_of(element)))
                    self.report.assumed.append(f"Signal {label_of(element)} faces both ways.")
        report_boards(boards, self.report)
