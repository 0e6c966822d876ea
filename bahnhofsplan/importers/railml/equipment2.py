"""What lies along a railML 2 track, each at its position `pos`."""

from xml.etree.ElementTree import Element

from bahnhofsplan.importers.network.pieces import ROUNDING, speed_limit
from bahnhofsplan.importers.network.track_network import (
    Marker,
    PlatformEdge,
    Purpose,
    Signal,
    TrackEdge,
    TrackLabel,
    Zone,
)
from bahnhofsplan.importers.railml.railml_document import (
    UNUSED_STATES,
    RailmlDocument,
    is_set,
    label_of,
    name_of,
)
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.station.layout import PointKind

_MAIN_FUNCTIONS = ("home", "exit", "intermediate", "blocking")
_NEEDS_POSITION = ("switch", "crossing", "signal")


class TrackEquipment:
    """Puts signals, speeds, platforms and the like onto the tracks of one file."""

    def __init__(
        self, document: RailmlDocument, routes: list[Element], report: ImportReport
    ) -> None:
        self.document = document
        self.report = report
        self.route_ends: set[str | None] = set()
        self.overlap_ends = set()
        for route in routes:
            self.route_ends.update((route.get("entryRef"), route.get("exitRef")))
            self.overlap_ends.add(route.get("overlapEndRef"))
        self.station_of = {}  # by track
        for ocp in document.root.iter("ocp"):
            for reference in ocp.iterfind("propEquipment/trackRef"):
                self.station_of[reference.get("ref")] = label_of(ocp)
        self.signals: dict[str, Element] = {}
        self.other_signals = 0

    def placed(
        self, track: Element, path: str, edge: TrackEdge, first: float
    ) -> list[tuple[float, Element]]:
        """The elements at a path in order, with the metres from the track's `first` position."""
        placed = []
        for element in track.iterfind(path):
            at = self.document.number(element, "pos", needed=True)
            if at is None:
                continue
            if -ROUNDING <= at - first <= edge.length + ROUNDING:
                placed.append((edge.clamped(at - first), element))
            elif element.tag in _NEEDS_POSITION:
                wanted = f"a position on its track, from {first:g} to {first + edge.length:g},"
                self.document.bad_value(element, "pos", wanted)
            elif at < first and element.tag.endswith("Change"):
                placed.append((0.0, element))
        return sorted(placed, key=lambda pair: pair[0])

    def equip(self, edge: TrackEdge, track: Element, first: float) -> None:
        document = self.document

        def placed(tag: str) -> list[tuple[float, Element]]:
            return self.placed(track, f".//{tag}", edge, first)

        is_siding = track.get("type") == "sidingTrack"
        edge.labels.append(TrackLabel(0.0, edge.length, name_of(track), is_side_track=is_siding))
        for at, element in placed("signal"):
            self._signal(edge, at, element)
        for at, element in placed("speedChange"):
            self._speed_change(edge, at, element)
        for reference in track.iterfind("infraAttrGroupRefs/*"):
            self._group_speeds(edge, document.ids.get(reference.get("ref", "")))
        for at, element in placed("gradientChange"):
            slope = document.number(element, "slope") or 0.0
            edge.signals.append(Marker("", at, purpose=Purpose.GRADIENT, value=slope))
        self._radii(edge, placed("radiusChange"))
        for at, element in placed("platformEdge"):
            end = min(at + (document.number(element, "length") or 0.0), edge.length)
            if end > at:
                edge.platforms.append(PlatformEdge(at, end, name_of(element)))
            self._mark_station(edge, (at + end) / 2, element)
        for at, element in placed("crossSection"):
            self._mark_station(edge, at, element)
        if station := self.station_of.get(edge.id):
            edge.signals.append(Marker("", edge.length / 2, name=station, purpose=Purpose.AREA))
        for element in track.iter():
            is_spot = element.tag not in _NEEDS_POSITION and "pos" in element.attrib
            if is_spot and element.get("id", "") in self.overlap_ends:
                at = (document.number(element, "pos") or 0.0) - first
                edge.signals.append(Marker(element.attrib["id"], edge.clamped(at)))

    def _mark_station(self, edge: TrackEdge, at: float, element: Element) -> None:
        ocp = self.document.ids.get(element.get("ocpRef", ""))
        if ocp is None:
            return
        kinds = {item.get("operationalType") for item in ocp.iterfind("propOperational")}
        purpose = Purpose.AREA if kinds & {"junction", "crossover", "blockPost"} else Purpose.STOP
        if "blockSignal" not in kinds:
            edge.signals.append(Marker("", at, name=label_of(ocp), purpose=purpose))

    def _radii(self, edge: TrackEdge, changes: list[tuple[float, Element]]) -> None:
        starts = [at for at, _ in changes] + [edge.length]
        for (at, element), end in zip(changes, starts[1:], strict=True):
            if radius := self.document.number(element, "radius"):
                edge.radii.append(Zone(at, end, abs(radius)))

    def _group_speeds(self, edge: TrackEdge, group: Element | None) -> None:
        if group is None:
            return
        for element in group.iter("speed"):
            if speed := speed_limit(self.document.number(element, "vMax")):
                edge.speeds.append(Zone(0, edge.length, speed))

    def _speed_change(self, edge: TrackEdge, at: float, element: Element) -> None:
        for state in element.iter("state"):
            if is_set(state, "disabled") or state.get("status") in UNUSED_STATES:
                return
        speed = None if element.get("vMax") == "end" else self.document.number(element, "vMax")
        profile = element.get("profileRef") or element.get("trainCategory", "")
        forward = element.get("dir") != "down"
        value = speed_limit(speed) or 0.0
        edge.signals.append(
            Marker("", at, forward, name=profile, purpose=Purpose.SPEED, value=value)
        )

    def _signal(self, edge: TrackEdge, at: float, element: Element) -> None:
        key = element.get("id") or f"#{len(self.signals)}"
        if self.signals.setdefault(key, element) is not element:
            self.document.bad_value(element, "id", "an id of its own")
        kind = element.get("type")
        function = element.get("function")
        is_main = kind in ("main", "combined") or (not kind and function in _MAIN_FUNCTIONS)
        directions = {"up": [True], "down": [False]}.get(element.get("dir", ""), [True, False])
        for forward in directions:
            signal = Signal(key, at, forward, name=name_of(element))
            if kind == "shunting":
                signal.kind = PointKind.SHUNTING_SIGNAL
            elif kind == "distant":
                signal = Marker(key, at, forward, purpose=Purpose.DISTANT)
            elif is_main or key in self.route_ends:
                if function == "intermediate":
                    signal.kind = PointKind.INTERMEDIATE_SIGNAL
                if len(directions) > 1:
                    self.report.assumed.append(f"Signal {label_of(element)} faces both ways.")
            else:
                signal = Marker(key, at)
                if forward == directions[0]:
                    self.other_signals += 1
            edge.signals.append(signal)
            key += "#down"
