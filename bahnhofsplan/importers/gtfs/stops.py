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


class Platform(NamedTuple):
    station: str
    track: str
    station_id: str
    guessed: bool  # the track is not from platform_code


class _Row(NamedTuple):
    name: str
    parent: str
    code: str
    latitude: str
    longitude: str


def read_platforms(feed: Feed) -> dict[str, Platform]:
    optional = "stop_name parent_station platform_code stop_lat stop_lon"
    rows = {key: _Row(*rest) for _, (key, *rest) in feed.rows("stops.txt", "stop_id", optional)}
    result = {}
    for key, row in rows.items():
        top = key
        for _ in range(2):  # a boarding area lies on a platform, and that in a station
            top = rows[top].parent if rows[top].parent in rows else top
        in_name, in_id = _TRACK_IN_NAME.fullmatch(row.name), _TRACK_IN_ID.fullmatch(key)
        guess = in_name[2] if in_name else in_id[1] if in_id else ""
        name = (in_name[1] if in_name and top == key else "") or rows[top].name or top
        track = row.code or guess
        result[key] = Platform(" ".join(name.split()), track, top, track != row.code)
    return _told_apart(result, rows)


def _told_apart(platforms: dict[str, Platform], rows: dict[str, _Row]) -> dict[str, Platform]:
    """Stations of one name in different towns get their ids added."""
    towns: dict[str, list[str]] = defaultdict(list)
    town_of = {}
    for key, platform in platforms.items():
        own, known = platform.station_id, towns[platform.station]
        near = (other for other in known if not _distance(rows[own], rows[other]) > APART)
        town_of[key] = next(near, own)
        if town_of[key] not in known:
            known.append(own)
    return {
        key: p._replace(station=f"{p.station} ({town_of[key]})") if len(towns[p.station]) > 1 else p
        for key, p in platforms.items()
    }


def _distance(one: _Row, other: _Row) -> float:
    try:
        north = float(one.latitude) - float(other.latitude)
        east = float(one.longitude) - float(other.longitude)
        return (
            math.hypot(north, east * math.cos(math.radians(float(one.latitude)))) * _METRES_A_DEGREE
        )
    except ValueError:
        return 0.0
