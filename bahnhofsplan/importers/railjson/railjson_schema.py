"""The part of RailJSON that is read. Other keys are passed over."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, model_validator

from bahnhofsplan.importers.network.pieces import LONGEST_PIECE

Number = Annotated[float, Field(ge=-100 * LONGEST_PIECE, le=100 * LONGEST_PIECE)]
Direction = Literal["START_TO_STOP", "STOP_TO_START"]


class _Lenient(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False, coerce_numbers_to_str=True, frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _null_is_absent(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        return {key: value for key, value in data.items() if value is not None}


class _Names(_Lenient):
    name: str = ""
    label: str = ""
    track_name: str = ""
    ch: str = ""


class _Extensions(_Lenient):
    sncf: _Names = _Names()
    identifier: _Names = _Names()


class _Object(_Lenient):
    id: str
    extensions: _Extensions = _Extensions()


class SectionRange(_Lenient):
    begin: Number
    end: Number


class _InfraSlope(SectionRange):
    gradient: Number


class _InfraCurve(SectionRange):
    radius: Number


class _TrackRange(SectionRange):
    track: str


class _Geometry(_Lenient):
    coordinates: list[Annotated[list[Number], Field(min_length=2)]] = []


class TrackSection(_Object):
    length: Annotated[float, Field(ge=0, le=LONGEST_PIECE)]
    slopes: list[_InfraSlope] = []
    curves: list[_InfraCurve] = []
    geo: _Geometry | None = None


class Endpoint(_Lenient):
    track: str
    endpoint: Literal["BEGIN", "END"]


class _SectionLink(_Lenient):
    src: Endpoint
    dst: Endpoint


class _PortLink(_Lenient):
    src: str
    dst: str


class _SwitchType(_Object):
    groups: dict[str, list[_PortLink]]


class InfraSwitch(_Object):
    switch_type: str
    ports: dict[str, Endpoint]


class _Located(_Object):
    track: str
    position: Number


class _InfraSignal(_Located):
    direction: Direction


class _SpeedSection(_Object):
    speed_limit: Number | None = None  # m/s
    speed_limit_by_tag: dict[str, Any] = {}
    track_ranges: list[_TrackRange] = []
    on_routes: list[str] = []


class _PointPart(_Lenient):
    track: str
    position: Number
    local_track_name: str = ""


class _OperationalPoint(_Object):
    name: str = ""
    parts: list[_PointPart] = []


class _Waypoint(_Lenient):
    type: Literal["Detector", "BufferStop"]
    id: str


class InfraRoute(_Object):
    entry_point: _Waypoint
    entry_point_direction: Direction
    exit_point: _Waypoint
    release_detectors: list[str] = []
    switches_directions: dict[str, str] = {}


class Infra(_Lenient):
    """A whole file."""

    version: str = "with no version"
    track_sections: list[TrackSection]
    track_section_links: list[_SectionLink] = []
    switch_types: list[_SwitchType] = []
    extended_switch_types: list[_SwitchType] = []
    switches: list[InfraSwitch] = []
    signals: list[_InfraSignal] = []
    detectors: list[_Located] = []
    buffer_stops: list[_Located] = []
    speed_sections: list[_SpeedSection] = []
    operational_points: list[_OperationalPoint] = []
    routes: list[InfraRoute] = []
