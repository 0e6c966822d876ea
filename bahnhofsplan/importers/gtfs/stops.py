"""The station and the track that each stop of a feed stands for."""

import math
import re
from collections import defaultdict
from typing import NamedTuple

from bahnhofsplan.importers.gtfs.feed import Feed

APART = 3000.0  # m between two stations of one name, at least
_METRES_A_DEGREE = 111_000.0
_TRACK_IN_NAME = re.compile(
    r"(.*?)[\s,(-]*\b(?:gleis|gl\.|track|platform|voie|binario|spoor|spor)\s*(\d\w{0,3})\)?", re.I
)
# The Swiss feed has no platform_code; its stop ids are station:0:track.
_TRACK_IN_ID = re.compile(r"\d{7}:\d+:([^:]+)")


class FeedPlatform(NamedTuple):
    """What a row of stops.txt stands for."""

    station: str
    track: str
    station_id: str
    guessed: bool  # the track is not from platform_code


class _StopRow(NamedTuple):
    name: str
    parent: str
    code: str
    latitude: str
    longitude: str


def read_platforms(feed: Feed) -> dict[str, FeedPlatform]:
    """By stop id."""
    optional = "stop_name parent_station platform_code stop_lat stop_lon"
    rows = {key: _StopRow(*rest) for _, (key, *rest) in feed.rows("stops.txt", "stop_id", optional)}
    result = {}
    for key, row in rows.items():
        top = key
        for _ in range(2):  # a boarding area lies on a platform, and that in a station
            top = rows[top].parent if rows[top].parent in rows else top
        name = rows[top].name or top
        guess = ""
        if in_name := _TRACK_IN_NAME.fullmatch(row.name):
            station, guess = in_name.groups()
            if station and top == key:
                name = station
        elif in_id := _TRACK_IN_ID.fullmatch(key):
            guess = in_id[1]
        track = row.code or guess
        result[key] = FeedPlatform(" ".join(name.split()), track, top, track != row.code)
    return _told_apart(result, rows)


def _told_apart(
    platforms: dict[str, FeedPlatform], rows: dict[str, _StopRow]
) -> dict[str, FeedPlatform]:
    """Stations of one name in different towns get their ids added."""
    towns: dict[str, list[str]] = defaultdict(list)
    town_of = {}
    for key, platform in platforms.items():
        station = platform.station_id
        known = towns[platform.station]
        near = (other for other in known if not _distance(rows[station], rows[other]) > APART)
        town_of[key] = next(near, station)
        if town_of[key] not in known:
            known.append(station)
    for key, platform in platforms.items():
        if len(towns[platform.station]) > 1:
            platforms[key] = platform._replace(station=f"{platform.station} ({town_of[key]})")
    return platforms


def _distance(one: _StopRow, other: _StopRow) -> float:
    try:
        north = float(one.latitude) - float(other.latitude)
        east = float(one.longitude) - float(other.longitude)
        return (
            math.hypot(north, east * math.cos(math.radians(float(one.latitude)))) * _METRES_A_DEGREE
        )
    except ValueError:
        return 0.0
