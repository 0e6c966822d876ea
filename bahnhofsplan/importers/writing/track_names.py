"""Names the station's tracks: as the source does, and where it does not, by number."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from bahnhofsplan.core.text import quantity
from bahnhofsplan.importers.network.track_network import EdgeBerth, Network, TrackEdge
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.writing.safe_names import clean, unique_names
from bahnhofsplan.importers.writing.straight_ways import StraightWay, UniformStretch, stretches_of
from bahnhofsplan.station.layout import Usage

_TrackKey = tuple[int, str, str]


class _TrackOnWay(NamedTuple):
    """A station file's track lies on one way, so each of these needs a name of its own."""

    way: int
    name: str
    serial: int  # of a track with no name


def choose_names(network: Network, report: ImportReport) -> None:
    """Gives the berths the names that they should have. Tracks for trains may still have none."""
    stations: set[str] = set()
    for edge in network.edges:
        stations.update(berth.station for berth in edge.berths if berth.station)
    names: dict[_TrackKey, str] = {}
    sidings = 0
    for edge in network.edges:
        for berth in edge.berths:
            key = _key(edge, berth)
            if key in names:
                continue
            name = clean(berth.track)
            if berth.station and len(stations) > 1:
                name = f"{berth.station}-{name}" if name else berth.station
            # So that no nameless siding takes a number that a timetable may mean for a platform.
            if not name and berth.usage is Usage.SIDING:
                sidings += 1
                name = f"A{sidings}"
            names[key] = name
    if network.is_complete:
        _tell_namesakes_apart(names)
        if nameless := sidings + list(names.values()).count(""):
            report.assumed.append(
                f"Numbers for {quantity(nameless, 'track')} with no name in the file."
            )
    for edge in network.edges:
        edge.berths = [berth._replace(track=names[_key(edge, berth)]) for berth in edge.berths]


def _key(edge: TrackEdge, berth: EdgeBerth) -> _TrackKey:
    """A siding with no name ends at each switch."""
    is_divided = berth.usage is Usage.SIDING and not berth.track
    return berth.serial, berth.track, edge.id if is_divided else ""


def _tell_namesakes_apart(names: dict[_TrackKey, str]) -> None:
    """A complete source's tracks are separate even if it gives them one name: 'V1', 'V1-2'."""
    taken = set(names.values())
    given = set()
    for key, wish in sorted(names.items()):
        if wish and wish in given:
            number = 2
            while f"{wish}-{number}" in taken:
                number += 1
            names[key] = f"{wish}-{number}"
            taken.add(names[key])
        given.add(wish)


def settle_names(ways: list[StraightWay], report: ImportReport) -> None:
    """Numbers the nameless tracks from the top, and the parts of a track on several ways."""
    lengths: Counter[_TrackOnWay] = Counter()
    platforms = set()
    for index, way in enumerate(ways):
        for stretch in stretches_of(way):
            if stretch.usage:
                lengths[_track_of(index, stretch)] += stretch.length
            if stretch.usage is Usage.PLATFORM:
                platforms.add(_track_of(index, stretch))
    # Of the parts that share a name, the longest platform keeps it.
    named = [track for track in lengths if track.name]
    named.sort(key=lambda track: (track not in platforms, -lengths[track]))
    nameless = [track for track in lengths if not track.name]
    names = unique_names({track: track.name for track in named + nameless}, "")
    for track in named:
        if clean(track.name) not in ("", names[track]):
            report.assumed.append(
                f"Track {clean(track.name)} lies on more than one way; "
                f"{lengths[track]} m of it are named {names[track]}."
            )
    for index, way in enumerate(ways):
        for position, item in enumerate(way):
            if isinstance(item, UniformStretch) and item.usage:
                track = _track_of(index, item)
                usage = item.usage
                if usage is Usage.SIDING and track in platforms:
                    usage = Usage.TRACK
                way[position] = replace(
                    item, track=names[track], usage=usage, sector=clean(item.sector), serial=0
                )


def _track_of(way: int, stretch: UniformStretch) -> _TrackOnWay:
    return _TrackOnWay(way, stretch.track, 0 if stretch.track else stretch.serial)
