"""What lies along a railML 2 track, each at its position `pos`."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from bahnhofsplan.importers.network.pieces import FASTEST, Marker, Purpose
from bahnhofsplan.importers.network.track_network import EdgeBerth, Signal, TrackEdge, Zone
from bahnhofsplan.importers.railml.railml_document import RailmlDocument, is_set, label_of, name_of
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.station.layout import PointKind, Usage

TOLERANCE = 1.0  # m that a position may lie beyond its track, from rounding
_UNUSED = ("planned", "conceptual", "disabled", "closed")


class Equipment:
    def __init__(
        self, document: RailmlDocument, routes: list[Element], report: ImportReport
    ) -> None:
        self.document, self.report = document, report
        self.route_ends = {e.get(key) for e in routes for key in ("entryRef", "exitRef")}
        self.overlap_ends = {e.get("overlapEndRef") for e in routes}
        self.station_of = {
            reference.get("ref"): label_of(ocp)
            for ocp in document.root.iter("ocp")
            for reference in ocp.iterfind("propEquipment/trackRef")
        }
        self.signals: dict[str, Element] = {}
        self.other_signals = 0

    def placed(
        self, track: Element, path: str, edge: TrackEdge, first: float
    ) -> Iterator[tuple[float, Element]]:
        for element in track.iterfind(path):
            at = self.document.number(element, "pos", needed=True)
            if at is not None and -TOLERANCE <= at - first <= edge.length + TOLERANCE:
                yield min(max(at - first, 0.0), edge.length), element
            elif at is not None and element.tag in ("switch", "crossing", "signal"):
                wanted = f"a position on its track, from {first:g} to {first + edge.length:g},"
                self.document.bad_value(element, "pos", wanted)
            elif at is not None and at < first and element.tag.endswith("Change"):
                yield 0.0, element

    def equip(self, edge: TrackEdge, track: Element, first: float) -> None:
        document = self.document

        def placed(tag: str) -> list[tuple[float, Element]]:
            return sorted(self.placed(track, f".//{tag}", edge, first), key=lambda f: f[0])

        usage = Usage.SIDING if track.get("type") == "sidingTrack" else Usage.TRACK
        edge.berths.append(EdgeBerth(0.0, edge.length, name_of(track), usage))
        for at, element in placed("signal"):
            self._signal(edge, at, element)
        for at, element in placed("speedChange"):
            edge.signals += self._speed_marks(at, element)
        for reference in track.iterfind("infraAttrGroupRefs/*"):
            group = document.ids.get(reference.get("ref", ""))
            speeds = (
                [] if group is None else [document.number(e, "vMax") for e in group.iter("speed")]
            )
            edge.speeds += [Zone(0, edge.length, v) for v in speeds if v and 0 < v < FASTEST]
        for at, element in placed("gradientChange"):
            slope = document.number(element, "slope") or 0.0
            edge.signals.append(Marker("", at, role=Purpose.GRADIENT, value=slope))
        radii = self._zones(placed("radiusChange"), "radius", edge.length)
        edge.radii = [zone._replace(value=abs(zone.value)) for zone in radii]
        for at, element in placed("platformEdge"):
            length = document.number(element, "length") or 0.0
            end = min(at + length, edge.length)
            edge.berths += (
                [EdgeBerth(at, end, name_of(element), Usage.PLATFORM)] if end > at else []
            )
            self._mark_station(edge, (at + end) / 2, element)
        for at, element in placed("crossSection"):
            self._mark_station(edge, at, element)
        if station := self.station_of.get(edge.id):
            edge.signals.append(Marker("", edge.length / 2, name=station, role=Purpose.AREA))
        for element in track.iter():
            is_spot = (
                element.tag not in ("signal", "switch", "crossing") and "pos" in element.attrib
            )
            if is_spot and element.get("id", "") in self.overlap_ends:
                at = (document.number(element, "pos") or 0.0) - first
                edge.signals.append(Marker(element.attrib["id"], min(max(at, 0.0), edge.length)))

    def _mark_station(self, edge: TrackEdge, at: float, element: Element) -> None:
        ocp = self.document.ids.get(element.get("ocpRef", ""))
        if ocp is not None:
            kinds = {e.get("operationalType") for e in ocp.iterfind("propOperational")}
            role = Purpose.AREA if kinds & {"junction", "crossover", "blockPost"} else Purpose.STOP
            if "blockSignal" not in kinds:
                edge.signals.append(Marker("", at, name=label_of(ocp), role=role))

    def _zones(self, changes: list[tuple[float, Element]], key: str, length: float) -> list[Zone]:
        starts = [at for at, _ in changes] + [length]
        return [
            Zone(at, end, value)
            for (at, element), end in zip(changes, starts[1:], strict=True)
            if (value := self.document.number(element, key))
        ]

    def _speed_marks(self, at: float, element: Element) -> list[Signal]:
        if any(is_set(s, "disabled") or s.get("status") in _UNUSED for s in element.iter("state")):
            return []
        speed = 0.0 if element.get("vMax") == "end" else self.document.number(element, "vMax") or 0
        profile = element.get("profileRef") or element.get("trainCategory", "")
        value = speed if 0 < speed < FASTEST else 0.0
        forward = element.get("dir") != "down"
        return [Marker("", at, forward, name=profile, role=Purpose.SPEED, value=value)]

    def _signal(self, edge: TrackEdge, at: float, element: Element) -> None:
        key, kind = element.get("id") or f"#{len(self.signals)}", element.get("type")
        if self.signals.setdefault(key, element) is not element:
            self.document.bad_value(element, "id", "an id of its own")
        function = element.get("function")
        directions = {"up": [True], "down": [False]}.get(element.get("dir", ""), [True, False])
        for forward in directions:
            signal = Signal(key, at, forward, name=name_of(element))
            if kind == "shunting":
                signal.kind = PointKind.SHUNTING_SIGNAL
            elif kind == "distant":
                signal = Marker(key, at, forward, role=Purpose.DISTANT)
            elif (
                kind in ("main", "combined")
                or key in self.route_ends
                or (not kind and function in ("home", "exit", "intermediate", "blocking"))
            ):
                if function == "intermediate":
                    signal.kind = PointKind.INTERMEDIATE_SIGNAL
                if len(directions) > 1:
                    self.report.assumed.append(f"Signal {label_of(element)} faces both ways.")
            else:
                signal = Marker(key, at)
                self.other_signals += forward == directions[0]
            edge.signals.append(signal)
            key += "#down"
