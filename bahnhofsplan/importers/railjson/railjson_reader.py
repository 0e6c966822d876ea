"""Reads RailJSON, the infrastructure format of OSRD."""

import json
import math
from collections import Counter
from itertools import chain
from pathlib import Path

from pydantic import ValidationError

from bahnhofsplan.core.errors import Place, Problems, refuse, suggest
from bahnhofsplan.core.text import quantity
from bahnhofsplan.formats.io import size_limits as limits
from bahnhofsplan.formats.io.encoding import decode
from bahnhofsplan.formats.io.values import quoted
from bahnhofsplan.importers.network.pieces import (
    ROUNDING,
    Junction,
    LinkedPieces,
    ListedRoute,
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
from bahnhofsplan.importers.railjson import railjson_schema as schema
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.source import ImportRequest, Reading
from bahnhofsplan.importers.stages.pipeline import network_of_pieces
from bahnhofsplan.station.layout import PointKind

NEWEST_VERSION = 3
PLATFORM_LENGTH = 400.0  # m
_REMEDY = "correct it, or export the file again"
_NO_NAME = ("", "placeholder_track", "??")  # what OSRD writes for a track with none
_STRAIGHT = [("A1", "B1"), ("A2", "B2")]

_Positions = dict[str, list[tuple[str, str]]]  # the ports that each position of a node connects
_BUILT_IN_TYPES: dict[str, _Positions] = {
    "link": {"STATIC": [("A", "B")]},
    "point_switch": {"A_B1": [("A", "B1")], "A_B2": [("A", "B2")]},
    "crossing": {"STATIC": _STRAIGHT},
    "single_slip_switch": {"STATIC": _STRAIGHT, "A1_B2": [("A1", "B2")]},
    "double_slip_switch": {
        "A1_B1": [("A1", "B1")],
        "A1_B2": [("A1", "B2")],
        "A2_B1": [("A2", "B1")],
        "A2_B2": [("A2", "B2")],
    },
}


def read(request: ImportRequest) -> Reading:
    path, *others = request.files
    report = request.report
    report.left_out += [f"{other.name}: a station has one layout." for other in others]
    infra = _load(path)
    report.took.append(f"The layout of {path.name} (RailJSON {infra.version}).")
    name = path.parent.name if path.stem == "infra" else ""
    layout = LinkedPieces(Place(str(path)), name or path.stem)
    _InfraReader(infra, layout, report).read()
    return Reading(network_of_pieces(layout, request))


def _load(path: Path) -> schema.Infra:
    file = str(path)
    try:
        data = json.loads(decode(limits.read_bytes(path), file).text)
    except json.JSONDecodeError as error:
        cause = f"this is not valid JSON ({error.msg})"
        raise refuse(Place(file, error.lineno), cause, _REMEDY) from None
    except (RecursionError, ValueError):
        cause = "it is nested too deeply or has endless numbers"
        raise refuse(Place(file), cause, _REMEDY) from None
    version = str(data.get("version", "")) if isinstance(data, dict) else ""
    major = version.partition(".")[0]
    if major.isdecimal() and float(major) > NEWEST_VERSION:
        cause = (
            f"this is RailJSON {quoted(version)}, and the newest that is read is {NEWEST_VERSION}.x"
        )
        raise refuse(Place(file), cause, "update bahnhofsplan, or export an older version")
    try:
        return schema.Infra.model_validate(data)
    except ValidationError as error:
        problems = Problems()
        for fault in error.errors()[:100]:
            cell = ".".join(map(str, fault["loc"]))
            given = "missing" if fault["type"] == "missing" else quoted(fault["input"])
            problems.add(Place(file, cell=cell), f"this is {given} ({fault['msg']})", _REMEDY)
        problems.raise_if_any()
        raise


class _InfraReader:
    def __init__(self, infra: schema.Infra, layout: LinkedPieces, report: ImportReport) -> None:
        self.infra = infra
        self.layout = layout
        self.report = report
        self.problems = Problems()
        self.tracks = {track.id: track for track in infra.track_sections}
        self.positions: dict[str, dict[str, list[PieceEnd]]] = {}  # the ends that each connects

    def read(self) -> None:
        infra = self.infra
        for kind in ("track_sections", "switches", "signals", "detectors", "routes"):
            uses = Counter(item.id for item in getattr(infra, kind))
            for key in sorted(uses):
                if uses[key] > 1:
                    self._fault(key, f"two of the {kind} have this id")
        for track in infra.track_sections:
            self._track(track)
        for link in infra.track_section_links:
            one = self._end("a link", link.src)
            other = self._end("a link", link.dst)
            if one and other:
                self.layout.link(one, other)
        types = self._switch_types()
        for switch in infra.switches:
            if switch.switch_type in types:
                self._switch(switch, types[switch.switch_type])
            else:
                cause = f"there is no switch type {quoted(switch.switch_type)}"
                self._fault(switch.id, cause, suggest(switch.switch_type, types))
        self._points()
        self._speeds()
        self._stations()
        self.layout.routes = [self._route(route) for route in infra.routes]
        self.problems.raise_if_any()
        if any(route.release_detectors for route in infra.routes):
            self.report.left_out.append(
                "The routes' release detectors; each switch is freed singly."
            )

    def _fault(self, owner: str, cause: str, remedy: str = _REMEDY) -> None:
        self.problems.add(Place(self.layout.place.file, cell=owner), cause, remedy)

    def _piece(self, owner: str, track: str, at: float = 0.0) -> TrackEdge | None:
        piece = self.layout.pieces.get(track)
        if piece is None:
            self._fault(owner, f"there is no track section {quoted(track)}")
        elif not -ROUNDING <= at <= piece.length + ROUNDING:
            self._fault(owner, f"{at:g} m is not on the {piece.length:g} m of {quoted(track)}")
            return None
        return piece

    def _end(self, owner: str, port: schema.Endpoint) -> PieceEnd | None:
        if self._piece(owner, port.track):
            return PieceEnd(port.track, port.endpoint == "END")
        return None

    def _track(self, track: schema.TrackSection) -> None:
        piece = self.layout.add_piece(track.id, track.length)
        name = track.extensions.sncf.track_name
        piece.labels.append(TrackLabel(0.0, track.length, track.id if name in _NO_NAME else name))
        for slope in track.slopes:
            if slope.gradient:
                piece.gradients.append(_zone(piece, slope, slope.gradient))
        for curve in track.curves:
            if curve.radius:
                piece.radii.append(_zone(piece, curve, abs(curve.radius)))

    def _switch_types(self) -> dict[str, _Positions]:
        types = dict(_BUILT_IN_TYPES)
        for kind in self.infra.switch_types + self.infra.extended_switch_types:
            types[kind.id] = {}
            for position, links in kind.groups.items():
                types[kind.id][position] = [(link.src, link.dst) for link in links]
        return types

    def _switch(self, switch: schema.InfraSwitch, positions: _Positions) -> None:
        ends = {}
        for port, endpoint in switch.ports.items():
            if end := self._end(switch.id, endpoint):
                ends[port] = end
        pairs = list(dict.fromkeys(chain.from_iterable(positions.values())))
        needed = set(chain.from_iterable(pairs))
        self.positions[switch.id] = {position: [] for position in positions}
        if missing := sorted(needed - switch.ports.keys()):
            self._fault(switch.id, f"the switch lacks its port {', '.join(missing)}")
        if not pairs or needed - ends.keys():
            return
        links = [self.layout.link(ends[one], ends[other]) for one, other in pairs]
        for position, connected in positions.items():
            if len(connected) == 1:
                self.positions[switch.id][position] = [ends[port] for port in connected[0]]
        name = switch.extensions.sncf.label or switch.id
        entries = [ends[one] for one, _ in pairs]
        if len(links) == 2 and not links[0] & links[1]:
            for entry in entries:
                self.layout.mark_crossing(switch.id, name, entry)
            return
        straight = [link for pair, link in zip(pairs, links, strict=True) if pair in _STRAIGHT]
        straight = straight or [min(links, key=self._bend)]
        place = Place(self.layout.place.file, cell=switch.id)
        self.layout.junctions.append(Junction(switch.id, name, entries[0], straight, place))

    def _bend(self, link: PieceLink) -> float:
        """RailJSON does not say which leg is straight; its geometry does."""
        headings = []
        for end in link:
            geo = self.tracks[end.piece].geo
            points = [point[:2] for point in geo.coordinates] if geo else []
            if end.far:
                points.reverse()
            onward = next((point for point in points if point != points[0]), None)
            if onward is None:
                return 0.0
            longitude, latitude = points[0]
            onward_longitude, onward_latitude = onward
            east = (onward_longitude - longitude) * math.cos(math.radians(onward_latitude))
            headings.append(math.atan2(onward_latitude - latitude, east))
        return round(math.cos(headings[0] - headings[-1]), 9)

    def _points(self) -> None:
        for signal in self.infra.signals:
            if piece := self._piece(signal.id, signal.track, signal.position):
                name = signal.extensions.sncf.label or signal.id
                forward = signal.direction == "START_TO_STOP"
                at = piece.clamped(signal.position)
                piece.signals.append(Signal(f"signal {signal.id}", at, forward, name=name))
        for detector in self.infra.detectors:
            if piece := self._piece(detector.id, detector.track, detector.position):
                at = piece.clamped(detector.position)
                piece.signals.append(Marker(f"Detector {detector.id}", at, forward=True))
        for buffer in self.infra.buffer_stops:
            if piece := self._piece(buffer.id, buffer.track, buffer.position):
                end = PieceEnd(piece.id, buffer.position > piece.length / 2)
                self.layout.ends[end] = Node(f"BufferStop {buffer.id}", PointKind.BUFFER)

    def _speeds(self) -> None:
        special = 0
        for section in self.infra.speed_sections:
            if section.on_routes or section.speed_limit_by_tag:
                special += 1
            speed = speed_limit(round((section.speed_limit or 0.0) * 3.6, 1))
            for track_range in section.track_ranges:
                piece = self._piece(section.id, track_range.track)
                if piece and speed and not section.on_routes:
                    piece.speeds.append(_zone(piece, track_range, speed))
        if special:
            limits_text = quantity(special, "speed limit")
            self.report.left_out.append(f"{limits_text} for certain trains or routes only.")

    def _stations(self) -> None:
        for point in self.infra.operational_points:
            name = point.name or point.extensions.identifier.name or point.id
            # SNCF's code for a station's passenger building; other codes are yards and junctions.
            has_platforms = point.extensions.sncf.ch in ("", "BV", "00")
            for part in point.parts:
                if not (piece := self._piece(point.id, part.track, part.position)):
                    continue
                at = piece.clamped(part.position)
                purpose = Purpose.STOP if has_platforms else Purpose.AREA
                piece.signals.append(Marker("", at, name=name, purpose=purpose))
                if part.local_track_name not in _NO_NAME:
                    piece.labels.append(TrackLabel(0.0, piece.length, part.local_track_name))
                if has_platforms:
                    start = piece.clamped(at - PLATFORM_LENGTH / 2)
                    end = piece.clamped(at + PLATFORM_LENGTH / 2)
                    piece.platforms.append(PlatformEdge(start, end))
                    self.report.assumed.append(
                        f"A platform of up to {PLATFORM_LENGTH:g} m at each part of an operational"
                        " point, since RailJSON has none."
                    )

    def _route(self, route: schema.InfraRoute) -> ListedRoute:
        start, end = (f"{point.type} {point.id}" for point in (route.entry_point, route.exit_point))
        forward = route.entry_point_direction == "START_TO_STOP"
        row = ListedRoute(route.id, route.id.replace("->", "-"), start, end, forward=forward)
        for key, position in route.switches_directions.items():
            if position in self.positions.get(key, ()):
                row.legs += self.positions[key][position]
            elif key in self.positions or all(switch.id != key for switch in self.infra.switches):
                cause = f"there is no switch {quoted(key)} with a position {quoted(position)}"
                self._fault(route.id, cause)
        return row


def _zone(piece: TrackEdge, extent: schema.SectionRange, value: float) -> Zone:
    start, end = sorted((piece.clamped(extent.begin), piece.clamped(extent.end)))
    return Zone(start, end, value)
