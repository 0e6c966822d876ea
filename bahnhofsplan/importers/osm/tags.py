"""The meaning of tags, after the OpenRailwayMap tagging scheme."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from bahnhofsplan.station.layout import PointKind

Tags = Mapping[str, str]
NO_TAGS: Tags = {}
NODE_KINDS = ("signal", "switch", "railway_crossing", "buffer_stop", "stop", "halt", "station")
TRAIN_TRACKS = ("rail", "narrow_gauge")
URBAN_TRACKS = ("light_rail", "subway", "tram")
PLATFORMS = ("platform", "platform_edge")
ROUTES = ("train", "light_rail")
YARD_SPEED = 25  # km/h, where the map gives none
SIDE_TRACK_SPEED = 40
_OTHER_MODES = ("subway", "light_rail", "tram", "miniature", "funicular", "monorail")
_MPH = 1.609344
_NUMBER = r"\s*(-?\d{1,4}(?:\.\d+)?)\s*"


class SignalTags(NamedTuple):
    kind: PointKind
    function: str  # 'entry', 'exit', 'intermediate', 'block' or ''
    is_active: bool


def signal(tags: Tags) -> SignalTags | None:
    """A signal that can stop a movement; distant signals and boards are none."""
    if tags.get("railway") != "signal":
        return None
    dark = None
    for key in ("main", "combined", "minor", "shunting"):
        value = tags.get(f"railway:signal:{key}", "no")
        if value == "no" or value.endswith((":ra10", ":sh2", ":sh0")):
            continue
        function = tags.get(f"railway:signal:{key}:function", "")
        is_active = tags.get(f"railway:signal:{key}:deactivated") != "yes"
        if key in ("minor", "shunting"):
            # A shunting aspect on a dark main signal is dark too.
            return dark or SignalTags(PointKind.SHUNTING_SIGNAL, "", is_active)
        is_intermediate = function in ("intermediate", "between")
        kind = PointKind.INTERMEDIATE_SIGNAL if is_intermediate else PointKind.SIGNAL
        if is_active:
            return SignalTags(kind, function, True)
        dark = dark or SignalTags(kind, function, False)
    return dark


def signal_directions(tags: Tags) -> list[bool]:
    """For each direction that a signal governs, whether it is that of its way."""
    directions = {"forward": [True], "backward": [False], "both": [True, False]}
    return directions.get(tags.get("railway:signal:direction", ""), [])


@lru_cache(maxsize=256)
def speed(text: str | None) -> float | None:
    """In km/h."""
    match = re.fullmatch(_NUMBER + r"(mph|km/h)?", text or "")
    if not match or float(match[1]) < 1:
        return None
    return float(match[1]) * (_MPH if match[2] == "mph" else 1)


def track_speed(tags: Tags) -> float | None:
    """The station file has one speed for both directions: that of the usual one, else the lower."""
    usual = tags.get("railway:preferred_direction")
    if stated := speed(tags.get(f"maxspeed:{usual}")) or speed(tags.get("maxspeed")):
        return stated
    forward = speed(tags.get("maxspeed:forward"))
    backward = speed(tags.get("maxspeed:backward"))
    if forward and backward:
        return min(forward, backward)
    if forward or backward or not is_side_track(tags):
        return forward or backward
    return YARD_SPEED if is_yard(tags) else SIDE_TRACK_SPEED


def gradient(tags: Tags) -> float | None:
    """Per mille, rising in the way's direction."""
    match = "incline" in tags and re.fullmatch(_NUMBER + "(%|‰)", tags["incline"])
    if not match:
        return None
    return float(match[1]) * (10 if match[2] == "%" else 1)


def usual_direction(tags: Tags) -> bool | None:
    """Whether trains usually run in the way's direction."""
    return {"forward": True, "backward": False}.get(tags.get("railway:preferred_direction", ""))


def is_track(tags: Tags, all_modes: bool) -> bool:
    kind = tags.get("railway")
    # Suburban railways with a third rail, as in Berlin and Hamburg, are mapped as light rail.
    is_suburban = kind == "light_rail" and tags.get("electrified") == "rail"
    return kind in TRAIN_TRACKS or is_suburban or (all_modes and kind in URBAN_TRACKS)


def is_side_track(tags: Tags) -> bool:
    return "service" in tags


def is_yard(tags: Tags) -> bool:
    return tags.get("service") in ("yard", "spur") or tags.get("usage") == "industrial"


def is_station(tags: Tags, is_on_track: bool, all_modes: bool) -> bool:
    """Whether a node is a station or one of its stop positions."""
    if tags.get("railway") in ("station", "halt"):
        is_other = tags.get("station") in _OTHER_MODES and tags.get("train") != "yes"
        return all_modes or not is_other or (is_on_track and tags.get("station") != "miniature")
    is_stop = tags.get("railway") == "stop" or tags.get("public_transport") == "stop_position"
    return is_stop and is_on_track


def is_train_platform(tags: Tags) -> bool:
    if tags.get("railway") not in PLATFORMS:
        return False
    if "train" in tags:
        return tags["train"] != "no"
    return not any(tags.get(mode) == "yes" for mode in ("tram", "bus", "subway"))


def stop_track(tags: Tags) -> str:
    """The track number of a stop position."""
    ref = tags.get("ref", "")
    # Elsewhere than in Germany, `ref` is often the station's own code.
    number = ref if re.fullmatch(r"\d{1,3} ?\w?", ref) else ""
    return first(tags.get("local_ref") or number)


def first(text: str) -> str:
    """Of '5;6' or '5/95', the 5."""
    return text.partition(";")[0].partition("/")[0].strip()
