"""The net elements of railML 3, and where on them things lie."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple
from xml.etree.ElementTree import Element

from bahnhofsplan.core.text import quantity
from bahnhofsplan.importers.network.pieces import ROUNDING, LinkedPieces
from bahnhofsplan.importers.network.track_network import TrackEdge
from bahnhofsplan.importers.railml.railml_document import RailmlDocument, attribute_values
from bahnhofsplan.importers.report import ImportReport

UNKNOWN_LENGTH = 100.0  # m
_ENDS = ("Begin", "End")


class SpotLocation(NamedTuple):
    piece: TrackEdge
    at: float
    direction: str  # normal, reverse or both


class LinearLocation(NamedTuple):
    """What a thing with a length covers of one piece."""

    piece: TrackEdge
    start: float
    end: float
    along: bool  # the thing runs as the element does


def micro_elements(document: RailmlDocument) -> dict[str, Element]:
    """The elements that are single tracks, not whole stations or lines."""
    levels: dict[bool, set[str | None]] = {True: set(), False: set()}
    for level in document.root.iterfind(".//network/level"):
        is_micro = level.get("descriptionLevel", "").lower() == "micro"
        levels[is_micro].update(resource.get("ref") for resource in level)
    return {
        key: element
        for key, element in document.identified(".//netElements/netElement")
        if element.find("*/elementPart") is None
        and (key in levels[True] or key not in levels[False])
    }


class Locations:
    """Makes a piece of each net element, and finds the places of things on the pieces."""

    def __init__(
        self, document: RailmlDocument, layout: LinkedPieces, report: ImportReport
    ) -> None:
        self.document = document
        self.layout = layout
        self.elements = micro_elements(document)
        self.units = {
            system.get("id"): 1000.0 if system.get("units", "").lower() == "km" else 1.0
            for system in document.root.iter("linearPositioningSystem")
        }
        of_tracks = self._track_lengths()
        unknown = 0
        for key, element in self.elements.items():
            length = document.number(element, "length")
            if length is not None and length < 0:
                document.bad_value(element, "length", "a length")
            if length is None:
                length = of_tracks.get(key) or self._measured_length(element)
            if length is None:
                unknown += 1
                length = UNKNOWN_LENGTH
            layout.add_piece(key, abs(length))
        if unknown:
            report.assumed.append(
                f"{UNKNOWN_LENGTH:g} m for {quantity(unknown, 'net element')} with no length."
            )

    def _track_lengths(self) -> dict[str | None, float | None]:
        result = {}
        for track in self.document.root.iterfind(".//tracks/track"):
            parts = track.findall("*/associatedNetElement")
            length = track.find("length")
            if len(parts) == 1 and length is not None:
                first = self.document.number(parts[0], "intrinsicCoordBegin")
                last = self.document.number(parts[0], "intrinsicCoordEnd")
                if {first or 0.0, 1.0 if last is None else last} == {0.0, 1.0}:
                    result[parts[0].get("netElementRef")] = self.document.number(length, "value")
        return result

    def _coordinates(self, element: Element, tag: str) -> list[tuple[float, Element]]:
        """Each with its share of the element's length, in that order."""
        coordinates = []
        for point in element.iter("intrinsicCoordinate"):
            for coordinate in point.iterfind(tag):
                share = self.document.number(point, "intrinsicCoord") or 0.0
                coordinates.append((share, coordinate))
        return sorted(coordinates, key=lambda pair: pair[0])

    def _measures(self, element: Element, system: str | None) -> list[tuple[float, float]]:
        return [
            (share, self.document.number(coordinate, "measure") or 0.0)
            for share, coordinate in self._coordinates(element, "linearCoordinate")
            if coordinate.get("positioningSystemRef") == system
        ]

    def _measured_length(self, element: Element) -> float | None:
        for system, unit in self.units.items():
            measures = self._measures(element, system)
            if not measures:
                continue
            low, first = measures[0]
            high, last = measures[-1]
            if high > low and last != first:
                return abs(last - first) * unit / max(high - low, 0.01)
        points = [
            (self.document.number(point, "x") or 0.0, self.document.number(point, "y") or 0.0)
            for _, point in self._coordinates(element, "geometricCoordinate")
        ]
        length = sum(math.dist(*pair) for pair in pairwise(points))
        return length if length >= 1 else None  # less would be degrees

    def _at(self, element: Element, piece: TrackEdge, end: str = "") -> float | None:
        """By distance, by share of the length, or by the line's mileage."""
        at = self.document.number(element, f"pos{end}")
        share = self.document.number(element, f"intrinsicCoord{end}")
        if at is not None and -ROUNDING <= at <= piece.length + ROUNDING:
            return piece.clamped(at)
        coordinate = element.find(f"linearCoordinate{end}")
        if share is None and coordinate is not None:
            measure = self.document.number(coordinate, "measure") or 0.0
            known = self._measures(self.elements[piece.id], coordinate.get("positioningSystemRef"))
            for (low, first), (high, last) in pairwise(known):
                if first != last and min(first, last) <= measure <= max(first, last):
                    share = low + (high - low) * (measure - first) / (last - first)
        if share is not None and -0.001 <= share <= 1.001:
            return min(max(share, 0.0), 1.0) * piece.length
        return None

    def _piece(self, location: Element) -> TrackEdge | None:
        self.document.target(location, "netElementRef")
        return self.layout.pieces.get(location.get("netElementRef", ""))

    def spots(self, element: Element, *, needed: bool = False) -> list[SpotLocation]:
        result = []
        for spot in element.iterfind("spotLocation"):
            piece = self._piece(spot)
            at = self._at(spot, piece) if piece else None
            if piece and at is not None:
                result.append(SpotLocation(piece, at, spot.get("applicationDirection", "both")))
            elif piece and needed:
                cause = f"<{element.tag}> has no position on the {piece.length:g} m of '{piece.id}'"
                self.document.fault(spot, cause)
        return result

    def stretches(self, element: Element) -> Iterator[LinearLocation]:
        """With no positions, a thing covers the whole element."""
        for part in element.iterfind("*/associatedNetElement"):
            if piece := self._piece(part):
                first, last = (self._at(part, piece, end) for end in _ENDS)
                along = part.get("keepsOrientation") not in ("false", "0")
                start = first or 0.0
                end = piece.length if last is None else last
                yield LinearLocation(
                    piece, min(start, end), max(start, end), along and start <= end
                )

    def parts(self, element: Element) -> list[TrackEdge]:
        """The tracks that make up the station-wide elements on which something lies."""
        keys = attribute_values(element, "netElementRef")
        for key in keys:
            if key in self.document.ids:
                for part in self.document.ids[key].iter("elementPart"):
                    if part.get("ref", "") not in keys:
                        keys.append(part.get("ref", ""))
        return [self.layout.pieces[key] for key in keys if key in self.layout.pieces]
