"""The part of RailJSON that is read. Other keys are passed over."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, model_validator

from bahnhofsplan.importers.network.pieces import LONGEST_TRACK

Number = Annotated[float, Field(ge=-100 * LONGEST_TRACK, le=100 * LONGEST_TRACK)]
Direction = Literal["START_TO_STOP", "STOP_TO_START"]


class _Model(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False, coerce_numbers_to_str=True, frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _null_is_absent(cls, data: Any) -> Any:
        return {k: v for k, v in data.items() if v is not None} if isinstance(data, dict) else data


class _Names(_Model):
    name: str = ""
    label: str = ""
    track_name: str = ""
    ch: str = ""


class _Extensions(_Model):
    sncf: _Names = _Names()
    identifier: _Names = _Names()


class _Object(_Model):
    id: str
    extensions: _Extensions = _Extensions()


class Stretch(_Model):
    begin: Number
    end: Number


class _Slope(Stretch):
    gradient: Number


class _Curve(Stretch):
    radius: Number


class _TrackRange(Stretch):
    track: str


class _Geometry(_Model):
    coordinates: list[Annotated[list[Number], Field(min_length=2)]] = []


class Track(_Object):
    length: Annotated[float, Field(ge=0, le=LONGEST_TRACK)]
    slopes: list[_Slope] = []
    curves: list[_Curve] = []
    geo: _Geometry | None = None


class Endpoint(_Model):
    track: str
    endpoint: Literal["BEGIN", "END"]


class _TrackLink(_Model):
    src: Endpoint
    dst: Endpoint


class _PortLink(_Model):
    src: str
    dst: str


class _SwitchType(_Object):
    groups: dict[str, list[_PortLink]]


class Switch(_Object):
    switch_type: str
    ports: dict[str, Endpoint]


class _Spot(_Object):
    track: str
    position: Number


class _Signal(_Spot):
    direction: Direction


class _SpeedSection(_Object):
    speed_limit: Number | None = None  # m/s
    speed_limit_by_tag: dict[str, Any] = {}
    track_ranges: list[_TrackRange] = []
    on_routes: list[str] = []


class _Part(_Model):
    track: str
    position: Number
    local_track_name: str = ""


class _OperationalPoint(_Object):
    name: str = ""
    parts: list[_Part] = []


class _Waypoint(_Model):
    type: Literal["Detector", "BufferStop"]
    id: str


class Route(_Object):
    entry_point: _Waypoint
    entry_point_direction: Direction
    exit_point: _Waypoint
    release_detectors: list[str] = []
    switches_directions: dict[str, str] = {}


class Infra(_Model):
    version: str = "with no version"
    track_sections: list[Track]
    track_section_links: list[_TrackLink] = []
    switch_types: list[_SwitchType] = []
    extended_switch_types: list[_SwitchType] = []
    switches: list[Switch] = []
    signals: list[_Signal] = []
    detectors: list[_Spot] = []
    buffer_stops: list[_Spot] = []
    speed_sections: list[_SpeedSection] = []
    operational_points: list[_OperationalPoint] = []
    routes: list[Route] = []
