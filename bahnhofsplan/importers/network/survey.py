"""All that a layout reader hands to the stages: the tracks, and what else its format knows."""

from dataclasses import dataclass, field
from typing import NamedTuple

from bahnhofsplan.core.errors import Place
from bahnhofsplan.importers.network.pieces import ListedRoute, PieceEnd
from bahnhofsplan.importers.network.track_network import Network, Port
from bahnhofsplan.importers.network.walking import TrackSpot


class StopPosition(NamedTuple):
    spot: TrackSpot
    track: str = ""  # the number that passengers know


@dataclass(slots=True, eq=False)
class StationSite:
    """Where the source says that a station is. Its spots look towards their edges' ends."""

    name: str
    aliases: set[str] = field(default_factory=set)
    stops: list[StopPosition] = field(default_factory=list)
    area: list[TrackSpot] = field(default_factory=list)  # its spots at which no train stops
    centre: complex | None = None  # in a network that has courses

    def spots(self) -> list[TrackSpot]:
        return [stop.spot for stop in self.stops] + self.area


class PlatformOutline(NamedTuple):
    """A platform that the source draws on the ground, and does not tie to a track."""

    points: list[complex]
    is_centre_line: bool  # rather than its edge
    name: str = ""  # if it has one number only


@dataclass(slots=True)
class Survey:
    """A reader gives what its format has; the stages use whatever is there."""

    place: Place
    network: Network
    sites: list[StationSite] = field(default_factory=list)
    outlines: list[PlatformOutline] = field(default_factory=list)
    routes: list[ListedRoute] = field(default_factory=list)
    # The ports that a train uses to reach the routes' legs; two at a three-way switch.
    ports: dict[PieceEnd, list[Port]] = field(default_factory=dict)
