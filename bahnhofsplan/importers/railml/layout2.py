"""The infrastructure of railML 2: tracks, the switches that connect them, and routes."""

from dataclasses import dataclass, field
from itertools import pairwise
from xml.etree.ElementTree import Element

from bahnhofsplan.importers.network.edge_editing import part
from bahnhofsplan.importers.network.pieces import (
    FASTEST,
    Junction,
    LinkedPieces,
    ListedRoute,
    PieceEnd,
)
from bahnhofsplan.importers.network.track_network import Node, Port, TrackEdge
from bahnhofsplan.importers.railml.equipment2 import Equipment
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


def read_layout(document: RailmlDocument, rails: LinkedPieces, report: ImportReport) -> None:
    _Reader(document, rails, report).read()


class _Reader:
    def __init__(self, document: RailmlDocument, rails: LinkedPieces, report: ImportReport) -> None:
        self.document, self.rails, self.report = document, rails, report
        self.track_ends: dict[str, PieceEnd] = {}  # by the id of their <connection>
        self.forks: dict[str, _Fork] = {}
        self.fork_of: dict[str, _Fork] = {}  # by the id of a <connection>
        self.joints: list[tuple[Element, PieceEnd]] = []
        self.routes = [e for e in document.root.iter("route") if "entryRef" in e.attrib]
        self.equipment = Equipment(document, self.routes, report)

    def read(self) -> None:
        for key, track in self.document.identified(".//tracks/track"):
            self._track(key, track)
        self.document.problems.raise_if_any()
        for connection, end in self.joints:
            if other := self.track_ends.get(connection.get("ref", "")):
                self.rails.link(end, other)
            elif connection.get("ref") not in self.fork_of:
                self._dangling(connection)
        for key, fork in self.forks.items():
            (self._switch if fork.element.tag == "switch" else self._crossing)(key, fork)
        self.rails.routes = [self._route(element) for element in self.routes]
        report_boards(self.equipment.other_signals, self.report)

    def _dangling(self, connection: Element) -> None:
        self.report.assumed.append(
            f"The track ends at the connection in line {self.document.place(connection).line},"
            f" since '{connection.get('ref', '')}' is no connection of this file."
        )

    def _track(self, key: str, track: Element) -> None:
        begin, end = (track.find(f"trackTopology/{tag}") for tag in ("trackBegin", "trackEnd"))
        if begin is None or end is None:
            if track.find("trackTopology") is not None:
                self.document.fault(track, f"track '{key}' lacks its <trackBegin> or <trackEnd>")
            return
        first, last = (self.document.number(e, "pos", needed=True) for e in (begin, end))
        if first is None or last is None:
            return
        if last < first:
            self.document.bad_value(end, "pos", f"a position from {first:g} on")
            return
        whole = TrackEdge(key, Port(key), Port(key, 1), last - first)
        self.equipment.equip(whole, track, first)
        forks = sorted(
            self.equipment.placed(track, "trackTopology/connections/*", whole, first),
            key=lambda f: f[0],
        )
        forks = [(at, e) for at, e in forks if e.tag in ("switch", "crossing")]
        cuts = [(0.0, whole.start), *((at, Port("")) for at, _ in forks), (whole.length, whole.end)]
        keys = [f"{key}#{number}" if number else key for number in range(len(forks) + 1)]
        for piece, (low, high) in zip(keys, pairwise(cuts), strict=True):
            self.rails.pieces[piece] = part(whole, piece, low, high)
        for (_, element), (before, after) in zip(forks, pairwise(keys), strict=True):
            fork = _Fork(element, PieceEnd(before, True), PieceEnd(after, False))
            if self.forks.setdefault(element.get("id") or after, fork) is not fork:
                self.document.bad_value(element, "id", "an id of its own")
            self.fork_of.update((c.get("id", ""), fork) for c in element.iterfind("connection"))
        self._end(track, begin, PieceEnd(keys[0], False))
        self._end(track, end, PieceEnd(keys[-1], True))

    def _end(self, track: Element, element: Element, end: PieceEnd) -> None:
        inner = next((e for e in element if e.tag in _END_TAGS), element)
        key = inner.get("id") or element.get("id") or f"{end.piece}#{end.far}"
        if inner.tag == "connection":
            self.track_ends[key] = end
            self.joints.append((inner, end))
        if inner.tag == "bufferStop":
            self.rails.ends[end] = Node(key, PointKind.BUFFER)
            return
        name = label_of(self.document.ids.get(inner.get("ocpRef", ""))) or name_of(inner)
        # An id with no digit, such as 'west', was chosen by a person.
        if not name and inner.tag == "openEnd" and not any(c.isdigit() for c in key):
            name = key
        self.rails.ends[end] = Node(key, PointKind.LINE, name)
        if track.get("mainDir") in ("up", "down"):
            self.rails.usually_out[key] = (track.get("mainDir") == "up") == end.far

    def _branch(self, connection: Element) -> PieceEnd:
        """The end of the track that a switch's or crossing's connection leads to."""
        reference = connection.get("ref", "")
        if reference in self.track_ends:
            return self.track_ends[reference]
        # Two switches that name each other have no track between them; an unknown one has none.
        own = connection.get("id", "")
        key = "#".join(sorted((own, reference)))
        if reference not in self.fork_of:
            self._dangling(connection)
        if key not in self.rails.pieces:
            self.rails.add_piece(key, 0.0)
        return PieceEnd(key, own > reference)

    def _switch(self, key: str, fork: _Fork) -> None:
        element = fork.element
        straight = [self.rails.link(fork.before, fork.after)]
        through = element.get("trackContinueCourse")
        for connection in element.iterfind("connection"):
            orientation, course = connection.get("orientation"), connection.get("course", "")
            leg = self._branch(connection)
            if orientation not in ("incoming", "outgoing"):
                orientation = "incoming" if leg.far else "outgoing"
                self.report.assumed.append(f"Switch {label_of(element)} is {orientation}.")
            toe, onward = (fork.before, fork.after)[:: 1 if orientation == "outgoing" else -1]
            link = self.rails.link(toe, leg)
            if course == "straight" and through in ("left", "right"):
                straight = [link]
            fork.courses.update({c: onward for c in _COURSES if c not in fork.courses})
            fork.courses[course] = leg
            self.rails.limit_leg(leg, self.document.number(connection, "maxSpeed"))
        place = self.document.place(element)
        self.rails.junctions.append(Junction(key, name_of(element), fork.before, straight, place))

    def _crossing(self, key: str, fork: _Fork) -> None:
        element, rails = fork.element, self.rails
        through = rails.link(fork.before, fork.after)
        connections = element.findall("connection")
        twins = [self.fork_of.get(c.get("ref", "")) for c in connections]
        twin = next((t for t in twins if t and t.element.tag == "crossing"), None)
        if twin and twin is not fork:
            # Both tracks run through, and each has a <crossing> that names the other.
            if twin.before < fork.before:
                return
            enters, leaves, connections = twin.before, twin.after, []
        elif len(connections) == 2:
            if connections[0].get("orientation") == "outgoing" or (
                connections[1].get("orientation") == "incoming"
            ):
                connections.reverse()
            enters, leaves = (self._branch(connection) for connection in connections)
        else:
            rails.mark_crossing(key, name_of(element), fork.before)
            return
        across = rails.link(enters, leaves)
        curves = self._curves(element, connections, [(enters, fork.after), (fork.before, leaves)])
        links = [rails.link(*curve) for curve in curves]
        if not links:
            for end in (fork.before, enters):
                rails.mark_crossing(key, name_of(element), end)
            return
        for connection, leg in zip(connections, (enters, leaves), strict=False):
            rails.limit_leg(leg, self.document.number(connection, "maxSpeed"))
        is_curved = element.get("trackContinueCourse") in ("left", "right") and any(
            connection.get("course") == "straight" for connection in connections
        )
        straight = links if is_curved else [through, across]
        place = self.document.place(element)
        rails.junctions.append(Junction(key, name_of(element), fork.before, straight, place))

    def _curves(
        self, element: Element, connections: list[Element], curves: list[tuple[PieceEnd, PieceEnd]]
    ) -> list[tuple[PieceEnd, PieceEnd]]:
        """Of the curve from the incoming track and that to the outgoing one, those that exist."""
        kind = element.get("type")
        if kind == "doubleSwitchCrossing":
            return curves
        passable = [v for v, c in zip(curves, connections, strict=False) if is_set(c, "passable")]
        if kind != "simpleSwitchCrossing":
            return [] if kind == "simpleCrossing" else passable
        barred = [v for v, c in zip(curves, connections, strict=False) if "passable" in c.attrib]
        passable = passable or [curve for curve in curves if curve not in barred]
        if len(passable) != 1:
            self.report.assumed.append(
                f"Single slip {label_of(element)} is a double slip: no 'passable' tells its curve."
            )
            return curves
        return passable

    def _route(self, element: Element) -> ListedRoute:
        document = self.document
        start, end = (document.target(element, key) for key in ("entryRef", "exitRef"))
        row = ListedRoute(
            element.get("id") or str(document.place(element)),
            label_of(element),
            element.get("entryRef", ""),
            element.get("exitRef", ""),
            shunting=any(e is not None and e.get("type") == "shunting" for e in (start, end)),
            speed=_usable_speed(element.get("proceedSpeed", "")),
            overlap_ends=[key] if (key := element.get("overlapEndRef")) else [],
        )
        for setting in element.iter():
            if document.target(setting, "switchRef") is not None:
                fork = self.forks.get(setting.attrib["switchRef"])
                leg = fork.courses.get(setting.get("switchPosition", "")) if fork else None
                row.legs += [leg] if leg else []
                if is_set(setting, "flankProtection"):
                    row.flank.append(setting.attrib["switchRef"])
        return row


def _usable_speed(text: str) -> float | None:
    """Beside numbers, `proceedSpeed` may hold words such as VMAX."""
    try:
        return float(text) if 0 < float(text) < FASTEST else None
    except ValueError:
        return None
