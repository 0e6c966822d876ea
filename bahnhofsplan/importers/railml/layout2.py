"""The infrastructure of railML 2: tracks, the switches that connect them, and routes."""

from dataclasses import dataclass, field
from itertools import pairwise
from xml.etree.ElementTree import Element

from bahnhofsplan.importers.network.edge_editing import part
from bahnhofsplan.importers.network.pieces import (
    Junction,
    LinkedPieces,
    ListedRoute,
    PieceEnd,
    speed_limit,
)
from bahnhofsplan.importers.network.track_network import Node, Port, TrackEdge
from bahnhofsplan.importers.railml.equipment2 import TrackEquipment
from bahnhofsplan.importers.railml.railml_document import (
    RailmlDocument,
    is_set,
    label_of,
    name_of,
    report_boards,
)
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.station.layout import PointKind

_END_TAGS = ("connection", "bufferStop", "openEnd", "macroscopicNode")
_COURSES = ("straight", "left", "right")


@dataclass(slots=True)
class _Fork:
    """A switch or crossing, between two pieces of the track that it lies on."""

    element: Element
    before: PieceEnd
    after: PieceEnd
    courses: dict[str, PieceEnd] = field(default_factory=dict)  # the leg of each switch position


def read_layout(document: RailmlDocument, layout: LinkedPieces, report: ImportReport) -> None:
    _Layout2Reader(document, layout, report).read()


class _Layout2Reader:
    def __init__(
        self, document: RailmlDocument, layout: LinkedPieces, report: ImportReport
    ) -> None:
        self.document = document
        self.layout = layout
        self.report = report
        self.track_ends: dict[str, PieceEnd] = {}  # by the id of their <connection>
        self.forks: dict[str, _Fork] = {}
        self.fork_of: dict[str, _Fork] = {}  # by the id of a <connection>
        self.joints: list[tuple[Element, PieceEnd]] = []
        self.routes = document.root.findall(".//route[@entryRef]")
        self.equipment = TrackEquipment(document, self.routes, report)

    def read(self) -> None:
        for key, track in self.document.identified(".//tracks/track"):
            self._track(key, track)
        self.document.problems.raise_if_any()
        for connection, end in self.joints:
            if other := self.track_ends.get(connection.get("ref", "")):
                self.layout.link(end, other)
            elif connection.get("ref") not in self.fork_of:
                self._dangling(connection)
        for key, fork in self.forks.items():
            if fork.element.tag == "switch":
                self._switch(key, fork)
            else:
                self._crossing(key, fork)
        self.layout.routes = [self._route(element) for element in self.routes]
        report_boards(self.equipment.other_signals, self.report)

    def _dangling(self, connection: Element) -> None:
        self.report.assumed.append(
            f"The track ends at the connection in line {self.document.place(connection).line},"
            f" since '{connection.get('ref', '')}' is no connection of this file."
        )

    def _track(self, key: str, track: Element) -> None:
        begin = track.find("trackTopology/trackBegin")
        end = track.find("trackTopology/trackEnd")
        if begin is None or end is None:
            if track.find("trackTopology") is not None:
                self.document.fault(track, f"track '{key}' lacks its <trackBegin> or <trackEnd>")
            return
        first = self.document.number(begin, "pos", needed=True)
        last = self.document.number(end, "pos", needed=True)
        if first is None or last is None:
            return
        if last < first:
            self.document.bad_value(end, "pos", f"a position from {first:g} on")
            return
        whole = TrackEdge(key, Port(key), Port(key, 1), last - first)
        self.equipment.equip(whole, track, first)
        placed = self.equipment.placed(track, "trackTopology/connections/*", whole, first)
        forks = [(at, element) for at, element in placed if element.tag in ("switch", "crossing")]
        cuts = [(0.0, whole.start), *((at, Port("")) for at, _ in forks), (whole.length, whole.end)]
        keys = [f"{key}#{number}" if number else key for number in range(len(forks) + 1)]
        for piece, (low, high) in zip(keys, pairwise(cuts), strict=True):
            self.layout.pieces[piece] = part(whole, piece, low, high)
        for (_, element), (before, after) in zip(forks, pairwise(keys), strict=True):
            fork = _Fork(element, PieceEnd(before, True), PieceEnd(after, False))
            if self.forks.setdefault(element.get("id") or after, fork) is not fork:
                self.document.bad_value(element, "id", "an id of its own")
            for connection in element.iterfind("connection"):
                self.fork_of[connection.get("id", "")] = fork
        self._end(track, begin, PieceEnd(keys[0], False))
        self._end(track, end, PieceEnd(keys[-1], True))

    def _end(self, track: Element, element: Element, end: PieceEnd) -> None:
        inner = next((child for child in element if child.tag in _END_TAGS), element)
        key = inner.get("id") or element.get("id") or f"{end.piece}#{end.far}"
        if inner.tag == "connection":
            self.track_ends[key] = end
            self.joints.append((inner, end))
        if inner.tag == "bufferStop":
            self.layout.ends[end] = Node(key, PointKind.BUFFER)
            return
        name = label_of(self.document.ids.get(inner.get("ocpRef", ""))) or name_of(inner)
        # An id with no digit, such as 'west', was chosen by a person.
        if not name and inner.tag == "openEnd" and not any(map(str.isdigit, key)):
            name = key
        self.layout.ends[end] = Node(key, PointKind.LINE, name)
        if track.get("mainDir") in ("up", "down"):
            self.layout.ends[end].usually_outbound = (track.get("mainDir") == "up") == end.far

    def _branch(self, connection: Element) -> PieceEnd:
        """The end of the track that a switch's or crossing's connection leads to."""
        reference = connection.get("ref", "")
        if reference in self.track_ends:
            return self.track_ends[reference]
        # Two switches that name each other have no track between them; an unknown one has none.
        near = connection.get("id", "")
        key = "#".join(sorted((near, reference)))
        if reference not in self.fork_of:
            self._dangling(connection)
        if key not in self.layout.pieces:
            self.layout.add_piece(key, 0.0)
        return PieceEnd(key, near > reference)

    def _switch(self, key: str, fork: _Fork) -> None:
        element = fork.element
        straight = [self.layout.link(fork.before, fork.after)]
        through = element.get("trackContinueCourse")
        for connection in element.iterfind("connection"):
            orientation = connection.get("orientation")
            course = connection.get("course", "")
            leg = self._branch(connection)
            if orientation not in ("incoming", "outgoing"):
                orientation = "incoming" if leg.far else "outgoing"
                self.report.assumed.append(f"Switch {label_of(element)} is {orientation}.")
            toe = fork.before if orientation == "outgoing" else fork.after
            onward = fork.after if orientation == "outgoing" else fork.before
            link = self.layout.link(toe, leg)
            if course == "straight" and through in ("left", "right"):
                straight = [link]
            for other in _COURSES:
                fork.courses.setdefault(other, onward)
            fork.courses[course] = leg
            self.layout.limit_leg(leg, self.document.number(connection, "maxSpeed"))
        place = self.document.place(element)
        self.layout.junctions.append(Junction(key, name_of(element), fork.before, straight, place))

    def _crossing(self, key: str, fork: _Fork) -> None:
        element = fork.element
        layout = self.layout
        through = layout.link(fork.before, fork.after)
        connections = element.findall("connection")
        named = [self.fork_of.get(connection.get("ref", "")) for connection in connections]
        twin = next((other for other in named if other and other.element.tag == "crossing"), None)
        if twin and twin is not fork:
            # Both tracks run through, and each has a <crossing> that names the other.
            if twin.before < fork.before:
                return
            enters = twin.before
            leaves = twin.after
            connections = []
        elif len(connections) == 2:
            first, second = connections
            if first.get("orientation") == "outgoing" or second.get("orientation") == "incoming":
                connections.reverse()
            enters, leaves = (self._branch(connection) for connection in connections)
        else:
            layout.mark_crossing(key, name_of(element), fork.before)
            return
        across = layout.link(enters, leaves)
        curves = self._curves(element, connections, [(enters, fork.after), (fork.before, leaves)])
        links = [layout.link(*curve) for curve in curves]
        if not links:
            for end in (fork.before, enters):
                layout.mark_crossing(key, name_of(element), end)
            return
        for connection, leg in zip(connections, (enters, leaves), strict=False):
            layout.limit_leg(leg, self.document.number(connection, "maxSpeed"))
        is_curved = element.get("trackContinueCourse") in ("left", "right") and any(
            connection.get("course") == "straight" for connection in connections
        )
        straight = links if is_curved else [through, across]
        place = self.document.place(element)
        layout.junctions.append(Junction(key, name_of(element), fork.before, straight, place))

    def _curves(
        self, element: Element, connections: list[Element], curves: list[tuple[PieceEnd, PieceEnd]]
    ) -> list[tuple[PieceEnd, PieceEnd]]:
        """Of the curve from the incoming track and that to the outgoing one, those that exist."""
        kind = element.get("type")
        if kind == "doubleSwitchCrossing":
            return curves
        passable = []
        barred = []
        for curve, connection in zip(curves, connections, strict=False):
            if is_set(connection, "passable"):
                passable.append(curve)
            elif "passable" in connection.attrib:
                barred.append(curve)
        if kind != "simpleSwitchCrossing":
            return [] if kind == "simpleCrossing" else passable
        passable = passable or [curve for curve in curves if curve not in barred]
        if len(passable) != 1:
            self.report.assumed.append(
                f"Single slip {label_of(element)} is a double slip: no 'passable' tells its curve."
            )
            return curves
        return passable

    def _route(self, element: Element) -> ListedRoute:
        document = self.document
        ends = [document.target(element, key) for key in ("entryRef", "exitRef")]
        row = ListedRoute(
            element.get("id") or str(document.place(element)),
            label_of(element),
            element.get("entryRef", ""),
            element.get("exitRef", ""),
            shunting=any(end is not None and end.get("type") == "shunting" for end in ends),
            speed=_usable_speed(element.get("proceedSpeed", "")),
            overlap_ends=[key] if (key := element.get("overlapEndRef")) else [],
        )
        for setting in element.iter():
            if document.target(setting, "switchRef") is not None:
                fork = self.forks.get(setting.attrib["switchRef"])
                leg = fork.courses.get(setting.get("switchPosition", "")) if fork else None
                if leg:
                    row.legs.append(leg)
                if is_set(setting, "flankProtection"):
                    row.flank.append(setting.attrib["switchRef"])
        return row


def _usable_speed(text: str) -> float | None:
    """Beside numbers, `proceedSpeed` may hold words such as VMAX."""
    try:
        return speed_limit(float(text))
    except ValueError:
        return None
