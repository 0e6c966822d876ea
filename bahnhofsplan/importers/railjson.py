"""Reads RailJSON, the infrastructure format of OSRD."""

import json
import math
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from pydantic import ValidationError

from bahnhofsplan.core.errors import Place, Problems, refuse, suggest
from bahnhofsplan.core.text import quantity
from bahnhofsplan.formats.io import size_limits as limits
from bahnhofsplan.formats.io.encoding import decode
from bahnhofsplan.formats.io.values import quoted
from bahnhofsplan.importers import railjson_schema as schema
from bahnhofsplan.importers.network.pieces import (
    FASTEST,
    Junction,
    LinkedPieces,
    ListedRoute,
    Marker,
    PieceEnd,
    PieceLink,
    Purpose,
)
from bahnhofsplan.importers.network.track_network import EdgeBerth, Node, Signal, TrackEdge, Zone
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.source import ImportRequest, Reading
from bahnhofsplan.importers.stages.pipeline import station_network
from bahnhofsplan.station.layout import PointKind, Usage

NEWEST_VERSION = 3
PLATFORM_LENGTH = 400.0  # m
_REMEDY = "correct it, or export the file again"
_NO_NAME = ("", "placeholder_track", "??")  # what OSRD writes for a track with none
_STRAIGHT = [("A1", "B1"), ("A2", "B2")]
# The ports that each position of OSRD's built-in node types connects.
_TYPES: dict[str, dict[str, list[tuple[str, str]]]] = {
    "link": {"STATIC": [("A", "B")]},
    "point_switch": {"A_B1": [("A", "B1")], "A_B2": [("A", "B2")]},
    "crossing": {"STATIC": _STRAIGHT},
    "single_slip_switch": {"STATIC": _STRAIGHT, "A1_B2": [("A1", "B2")]},
    "double_slip_switch": {f"{a}_{b}": [(a, b)] for a in ("A1", "A2") for b in ("B1", "B2")},
}


def read(request: ImportRequest) -> Reading:
    path, report = request.files[0], request.report
    report.left_out += [f"{other.name}: a station has one layout." for other in request.files[1:]]
    infra = _load(path)
    report.took.append(f"The layout of {path.name} (RailJSON {infra.version}).")
    rails = LinkedPieces(Place(str(path)), path.parent.name if path.stem == "infra" else path.stem)
    rails.name = rails.name or path.stem
    _Reader(infra, rails, report).read()
    return Reading(station_network(rails, request))


def _load(path: Path) -> schema.Infra:
    file = str(path)
    try:
        data = json.loads(decode(limits.read_bytes(path), file).text)
    except json.JSONDecodeError as error:
        cause = f"this is not valid JSON ({error.msg})"
        raise refuse(Place(file, error.lineno), cause, _REMEDY) from None
    except (RecursionError, ValueError):
        raise refuse(
            Place(file), "it is nested too deeply or has endless numbers", _REMEDY
        ) from None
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
            found = "missing" if fault["type"] == "missing" else quoted(fault["input"])
            problems.add(Place(file, cell=cell), f"this is {found} ({fault['msg']})", _REMEDY)
        problems.raise_if_any()
        raise


class _Reader:
    def __init__(self, infra: schema.Infra, rails: LinkedPieces, report: ImportReport) -> None:
        self.infra, self.rails, self.report = infra, rails, report
        self.problems = Problems()
        self.tracks = {track.id: track for track in infra.track_sections}
        self.positions: dict[str, dict[str, list[PieceEnd]]] = {}  # the ends that each one connects

    def read(self) -> None:
        infra = self.infra
        for kind in ("track_sections", "switches", "signals", "detectors", "routes"):
            keys = sorted(item.id for item in getattr(infra, kind))
            for key in {one for one, other in pairwise(keys) if one == other}:
                self._fault(key, f"two of the {kind} have this id")
        for track in infra.track_sections:
            self._track(track)
        for link in infra.track_section_links:
            if len(ends := list(self._ends("a link", link.src, link.dst))) == 2:
                self.rails.link(*ends)
        types = _TYPES | {
            kind.id: {key: [(c.src, c.dst) for c in pairs] for key, pairs in kind.groups.items()}
            for kind in infra.switch_types + infra.extended_switch_types
        }
        for switch in infra.switches:
            if switch.switch_type in types:
                self._switch(switch, types[switch.switch_type])
            else:
                cause = f"there is no switch type {quoted(switch.switch_type)}"
                self._fault(switch.id, cause, suggest(switch.switch_type, types))
        self._points()
        self._speeds()
        self._stations()
        self.rails.routes = [self._route(route) for route in infra.routes]
        self.problems.raise_if_any()
        if any(route.release_detectors for route in infra.routes):
            self.report.left_out.append(
                "The routes' release detectors; each switch is freed singly."
            )

    def _fault(self, owner: str, cause: str, remedy: str = _REMEDY) -> None:
        self.problems.add(Place(self.rails.place.file, cell=owner), cause, remedy)

    def _piece(self, owner: str, track: str, at: float = 0.0) -> TrackEdge | None:
        piece = self.rails.pieces.get(track)
        if piece is None:
            self._fault(owner, f"there is no track section {quoted(track)}")
        elif not -1 <= at <= piece.length + 1:
            self._fault(owner, f"{at:g} m is not on the {piece.length:g} m of {quoted(track)}")
            return None
        return piece

    def _ends(self, owner: str, *ports: schema.Endpoint) -> Iterator[PieceEnd]:
        for port in ports:
            if self._piece(owner, port.track):
                yield PieceEnd(port.track, port.endpoint == "END")

    def _track(self, track: schema.Track) -> None:
        piece = self.rails.add_piece(track.id, track.length)
        name = track.extensions.sncf.track_name
        piece.berths = [EdgeBerth(0.0, track.length, track.id if name in _NO_NAME else name)]
        piece.gradients = [_zone(piece, s, s.gradient) for s in track.slopes if s.gradient]
        piece.radii = [_zone(piece, c, abs(c.radius)) for c in track.curves if c.radius]

    def _switch(self, switch: schema.Switch, groups: dict[str, list[tuple[str, str]]]) -> None:
        pairs = list(dict.fromkeys(pair for group in groups.values() for pair in group))
        ends = {p: end for p, port in switch.ports.items() for end in self._ends(switch.id, port)}
        needed = sorted({port for pair in pairs for port in pair})
        self.positions[switch.id] = {key: [] for key in groups}
        if missing := [port for port in needed if port not in switch.ports]:
            self._fault(switch.id, f"the switch lacks its port {', '.join(missing)}")
        if not pairs or any(port not in ends for port in needed):
            return
        links = [self.rails.link(ends[one], ends[other]) for one, other in pairs]
        for key, group in groups.items():
            if len(group) == 1:
                self.positions[switch.id][key] = [ends[port] for port in group[0]]
        name = switch.extensions.sncf.label or switch.id
        if len(links) == 2 and not links[0] & links[1]:
            for one, _ in pairs:
                self.rails.mark_crossing(switch.id, name, ends[one])
            return
        straight = [link for pair, link in zip(pairs, links, strict=True) if pair in _STRAIGHT]
        place = Place(self.rails.place.file, cell=switch.id)
        straight = straight or [min(links, key=self._bend)]
        self.rails.junctions.append(Junction(switch.id, name, ends[pairs[0][0]], straight, place))

    def _bend(self, link: PieceLink) -> float:
        """RailJSON does not say which leg is straight; its geometry does."""
        headings = []
        for end in link:
            geo = self.tracks[end.piece].geo
            points = (geo.coordinates if geo else [])[:: -1 if end.far else 1]
            onward = next((point for point in points if point[:2] != points[0][:2]), None)
            if onward is None:
                return 0.0
            east = (onward[0] - points[0][0]) * math.cos(math.radians(onward[1]))
            headings.append(math.atan2(onward[1] - points[0][1], east))
        return round(math.cos(headings[0] - headings[-1]), 9)

    def _points(self) -> None:
        for signal in self.infra.signals:
            if piece := self._piece(signal.id, signal.track, signal.position):
                name = signal.extensions.sncf.label or signal.id
                forward = signal.direction == "START_TO_STOP"
                at = _clamped(piece, signal.position)
                piece.signals.append(Signal(f"signal {signal.id}", at, forward, name=name))
        for detector in self.infra.detectors:
            if piece := self._piece(detector.id, detector.track, detector.position):
                at = _clamped(piece, detector.position)
                piece.signals.append(Marker(f"Detector {detector.id}", at, forward=True))
        for buffer in self.infra.buffer_stops:
            if piece := self._piece(buffer.id, buffer.track, buffer.position):
                end = PieceEnd(piece.id, buffer.position > piece.length / 2)
                self.rails.ends[end] = Node(f"BufferStop {buffer.id}", PointKind.BUFFER)

    def _speeds(self) -> None:
        special = 0
        for section in self.infra.speed_sections:
            special += bool(section.on_routes or section.speed_limit_by_tag)
            speed = round((section.speed_limit or 0.0) * 3.6, 1)
            for stretch in section.track_ranges:
                piece = self._piece(section.id, stretch.track)
                if piece and 0 < speed < FASTEST and not section.on_routes:
                    piece.speeds.append(_zone(piece, stretch, speed))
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
                at = _clamped(piece, part.position)
                role = Purpose.STOP if has_platforms else Purpose.AREA
                piece.signals.append(Marker("", at, name=name, role=role))
                if part.local_track_name not in _NO_NAME:
                    piece.berths.insert(0, EdgeBerth(0.0, piece.length, part.local_track_name))
                if has_platforms:
                    low, high = (_clamped(piece, at + s * PLATFORM_LENGTH / 2) for s in (-1, 1))
                    piece.berths.append(EdgeBerth(low, high, "", Usage.PLATFORM))
                    self.report.assumed.append(
                        f"A platform of up to {PLATFORM_LENGTH:g} m at each part of an operational"
                        " point, since RailJSON has none."
                    )

    def _route(self, route: schema.Route) -> ListedRoute:
        start, end = (f"{p.type} {p.id}" for p in (route.entry_point, route.exit_point))
        forward = route.entry_point_direction == "START_TO_STOP"
        row = ListedRoute(route.id, route.id.replace("->", "-"), start, end, forward=forward)
        for switch, position in route.switches_directions.items():
            if position in self.positions.get(switch, ()):
                row.legs += self.positions[switch][position]
            elif switch in self.positions or all(s.id != switch for s in self.infra.switches):
                cause = f"there is no switch {quoted(switch)} with a position {quoted(position)}"
                self._fault(route.id, cause)
        return row


def _clamped(piece: TrackEdge, at: float) -> float:
    return min(max(at, 0.0), piece.length)


def _zone(piece: TrackEdge, stretch: schema.Stretch, value: float) -> Zone:
    start, end = sorted(_clamped(piece, at) for at in (stretch.begin, stretch.end))
    return Zone(start, end, value)
