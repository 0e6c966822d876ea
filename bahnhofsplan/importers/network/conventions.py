"""How tracks are named, by the kind of source.

Timetables and programs refer to the names that an import gives, so a change here breaks them.
"""

from dataclasses import dataclass

from bahnhofsplan.importers.network.track_network import Network


@dataclass(frozen=True, slots=True)
class NamingConvention:
    """What a track is called where its name in the source does not suffice."""

    # Where several stations are taken as one
    station_and_track: str
    station_names_nameless: bool  # else such a track gets a number
    # Tracks that have no name
    siding_prefix: str  # before the number; with none, a siding is counted with the tracks
    numbers_from_top: bool  # of the plan; else in the order of the source
    cut_short_last: bool  # what the station's limit cuts is counted after what it keeps whole
    # Tracks that have the same name
    numbers_namesakes: bool  # 'V1', 'V1-2'; else they are parts of one track


RECORD = NamingConvention(
    station_and_track="{station}-{track}",
    station_names_nameless=False,
    siding_prefix="",
    numbers_from_top=False,
    cut_short_last=False,
    numbers_namesakes=True,
)
MAP = NamingConvention(
    station_and_track="{station} {track}",
    station_names_nameless=True,
    siding_prefix="A",
    numbers_from_top=True,
    cut_short_last=True,
    numbers_namesakes=False,
)


def convention_of(network: Network) -> NamingConvention:
    return RECORD if network.is_complete else MAP
