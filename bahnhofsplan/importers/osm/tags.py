"""The meaning of tags, after the OpenRailwayMap tagging scheme."""

import re
from typing import NamedTuple

from bahnhofsplan.importers.osm.extract import Tags
from bahnhofsplan.station.layout import PointKind

MPH = 1.609344
_NUMBER = r"\s*(-?\d{1,4}(?:\.\d+)?)\s*"


class SignalTags(NamedTuple):
    kind: PointKind
    function: str  # 'entry', 'exit', 'intermediate', 'block' or ''
    active: bool


def signal(tags: Tags) -> SignalTags | None:
    """A signal that can stop a movement; distant signals and boards are none."""
    if tags.get("railway") != "signal":
        return None
    found: list[SignalTags] = []
    for key in ("main", "combined", "minor", "shunting"):
        value = tags.get(f"railway:signal:{key}", "no")
        if value == "no" or value.endswith((":ra10", ":sh2", ":sh0")):
            continue
        function = tags.get(f"railway:signal:{key}:function", "")
        kind = PointKind.SIGNAL
        if key in ("minor", "shunting"):
            kind, function = PointKind.SHUNTING_SIGNAL, ""
        elif function in ("intermediate", "between"):
            kind = PointKind.INTERMEDIATE_SIGNAL
        active = tags.get(f"railway:signal:{key}:deactivated") != "yes"
        # A shunting aspect on a dark main signal is dark too.
        active = active and not (found and kind is PointKind.SHUNTING_SIGNAL)
        found.append(SignalTags(kind, function, active))
    return next((item for item in found if item.active), found[0] if found else None)


def speed(text: str | None) -> float | None:
    match = re.fullmatch(_NUMBER + r"(mph|km/h)?", text or "")
    if not match or float(match[1]) < 1:
        return None
    return float(match[1]) * (MPH if match[2] == "mph" else 1)


def track_speed(tags: Tags) -> float | None:
    """The station file has one speed for both directions: that of the usual one, else the lower."""
    usual = tags.get("railway:preferred_direction")
    both = [speed(tags.get(f"maxspeed:{way}")) for way in ("forward", "backward")]
    return (
        speed(tags.get(f"maxspeed:{usual}"))
        or speed(tags.get("maxspeed"))
        or min(filter(None, both), default=None)
    )


def gradient(tags: Tags) -> float | None:
    """Per mille, rising in the way's direction."""
    match = re.fullmatch(_NUMBER + "(%|‰)", tags.get("incline", ""))
    return float(match[1]) * (10 if match[2] == "%" else 1) if match else None


def usual_direction(tags: Tags) -> bool | None:
    """Whether trains usually run in the way's direction."""
    return {"forward": True, "backward": False}.get(tags.get("railway:preferred_direction", ""))


def is_yard(tags: Tags) -> bool:
    return tags.get("service") in ("yard", "spur") or tags.get("usage") == "industrial"


def first(text: str) -> str:
    """Of '5;6' or '5/95', the 5."""
    return re.split("[;/]", text)[0].strip()
