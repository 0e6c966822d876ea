"""Names the station's tracks: as the source does, and where it does not, by number."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from bahnhofsplan.core.text import quantity
from bahnhofsplan.importers.network.conventions import NamingConvention, convention_of
from bahnhofsplan.importers.network.track_network import EdgeBerth, Network, TrackEdge
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.stages.track_anchors import TrackAnchor
from bahnhofsplan.importers.writing.safe_names import clean, unique_names
from bahnhofsplan.importers.writing.straight_ways import StraightWay, UniformStretch, stretches_of
from bahnhofsplan.station.layout import Usage

_TrackKey = tuple[int, str, str]


class _TrackOnWay(NamedTuple):
    """A station file's track lies on one way, so each of these needs a name of its own."""

    way: int
    name: str
    serial: int  # of a guessed track


def name_after_stations(anchors: list[TrackAnchor], convention: NamingConvention) -> None:
    """For several stations that are taken as one: a track's name begins with that of its own."""
    for anchor in anchors:
        if anchor.station and clean(anchor.name):
            anchor.name = convention.station_and_track.format(
                station=anchor.station, track=clean(anchor.name)
            )
        elif convention.station_names_nameless:
            anchor.name = anchor.station


def number_tracks(network: Network, report: ImportReport) -> None:
    """Numbers namesakes and the nameless, but for those that are numbered from the top."""
    convention = convention_of(network)
    names: dict[_TrackKey, str] = {}
    sidings = 0
    for edge in network.edges:
        for berth in edge.berths:
            key = _key(edge, berth)
            if key in names:
                continue
            names[key] = clean(berth.track)
            if not names[key] and berth.usage is Usage.SIDING and convention.siding_prefix:
                sidings += 1
                names[key] = f"{convention.siding_prefix}{sidings}"
    names = dict(sorted(names.items()))
    if convention.numbers_namesakes:
        _number_namesakes(names)
    if not convention.numbers_from_top:
        _number_nameless(names, report)
    for edge in network.edges:
        edge.berths = [berth._replace(track=names[_key(edge, berth)]) for berth in edge.berths]


def _key(edge: TrackEdge, berth: EdgeBerth) -> _TrackKey:
    """A siding with no name ends at each switch."""
    is_divided = berth.usage is Usage.SIDING and not berth.track
    return berth.serial, berth.track, edge.id if is_divided else ""


def _number_namesakes(names: dict[_TrackKey, str]) -> None:
    taken = set(names.values())
    given = set()
    for key, wish in names.items():
        if wish and wish in given:
            number = 2
            while f"{wish}-{number}" in taken:
                number += 1
            names[key] = f"{wish}-{number}"
            taken.add(names[key])
        given.add(wish)


def _number_nameless(names: dict[_TrackKey, str], report: ImportReport) -> None:
    taken = set(names.values())
    nameless = [key for key, name in names.items() if not name]
    number = 0
    for key in nameless:
        number += 1
        while str(number) in taken:
            number += 1
        names[key] = str(number)
    if nameless:
        report.assumed.append(
            f"Numbers for {quantity(len(nameless), 'track')} with no name in the file."
        )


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
    if guessed := sum(track.serial > 0 for track in nameless):
        report.assumed.append(
            f"The source names no tracks. {quantity(guessed, 'stretch')} between exit signals "
            "became tracks, numbered from the top; none has a platform."
        )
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
    return _TrackOnWay(way, stretch.track, stretch.serial)
