"""The keys of station.yaml; docs/station-file.md says what they mean."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, WithJsonSchema

from bahnhofsplan.core.clock import MINUTE
from bahnhofsplan.core.errors import Place
from bahnhofsplan.formats.io.values import parse_number, quoted
from bahnhofsplan.formats.rolling_stock.train_model import TrainKindModel
from bahnhofsplan.formats.station.staff_model import BoxModel, ChainModel, TimeElementModel
from bahnhofsplan.formats.yaml.fields import (
    ClockTime,
    Count,
    Date,
    Days,
    Duration,
    FileModel,
    Flag,
    Length,
    Names,
    Number,
    Positive,
    Text,
    as_list,
    parsed_by,
)
from bahnhofsplan.station.staff import Interlocking
from bahnhofsplan.station.station import ProcessKind
from bahnhofsplan.timetable.days import DAILY

_SHORTEST_BLOCK, _LONGEST_BLOCK = 50.0, 200_000.0  # m


def _block_length(length: float) -> float:
    if length < _SHORTEST_BLOCK:
        remedy = "give metres, and decimals with a point: a comma parts two blocks"
        raise ValueError(f"a block of {length:g} m is too short; {remedy}")
    if length > _LONGEST_BLOCK:
        raise ValueError(f"a block of {length:.0f} m is too long; put commas between the blocks")
    return length


def _distance(text: str, place: Place) -> float:
    distance = parse_number(text.removesuffix("m").strip(), place, grouped=True)
    if distance < 0:
        raise ValueError(f"{quoted(text)} is negative; give 0 or more")
    return distance


_Distance = Annotated[float, parsed_by(_distance), WithJsonSchema({"type": ["number", "string"]})]
_Lengths = Annotated[
    tuple[Annotated[Length, AfterValidator(_block_length)], ...],
    BeforeValidator(as_list, json_schema_input_type=Any),
]
# These have several shapes each, and their readers say best what is wrong with one.
_Release = Annotated[
    Any, WithJsonSchema({"type": ["string", "object"], "examples": ["420 m", "72 s"]})
]
_Block = Annotated[Any, WithJsonSchema({"type": "array", "examples": [[-87, 102]]})]


class SignalModel(FileModel):
    distant: _Distance | None = None
    overlap: _Distance | None = None


class LineModel(FileModel):
    blocks: _Lengths = Field(default=(1000.0,), min_length=1)
    inbound_blocks: _Lengths | None = None
    speed: Positive | None = None
    gradient: Number = 0.0
    block_post: Text = ""
    single_track: Flag = False


class TrackModel(FileModel):
    length: Length | None = None
    platform: Length | None = None
    siding: Flag = False


class RouteModel(FileModel):
    id: Text
    origin: Text = Field(alias="from")
    destination: Text = Field(alias="to")
    kind: Literal["train", "shunting"] = "train"
    switches: Names | None = None
    flank: Names | None = None
    overlap: Names | None = None
    excludes: Names | None = None
    length: Length | None = None
    speed: Positive | None = None
    gradient: Number = 0.0
    running_time: Duration | None = None
    release: _Release = None
    distant: _Distance | None = None
    box: Text = ""


class ProcessModel(FileModel):
    id: Text
    kind: ProcessKind | None = None
    title: Text = ""
    route: Names = ()
    origin: Text = Field("", alias="from")
    destination: Text = Field("", alias="to")
    track: Text = ""
    via: Names = ()
    reverse: Flag = False
    blocks: dict[str, _Block] = Field(default_factory=dict)
    train: Text = ""
    length: Length | None = None
    wagons: Count | None = None
    speed: Positive | None = None
    propelled: Flag = False
    shunter: Flag | None = None
    switches_thrown: Count | None = None
    chain: Text = ""
    district: Text = ""


class DistrictModel(FileModel):
    switches: Names = ()
    lines: Names = ()
    tracks: Names = ()
    resources: Names = ()
    box: Text = ""


class ClosureModel(FileModel):
    track: Text = ""
    switch: Text = ""
    start: ClockTime | None = Field(None, alias="from")
    end: ClockTime | None = Field(None, alias="to")
    days: Days = DAILY
    reason: Text = ""


class StationModel(FileModel):
    format: Text
    name: Text
    variant: Text = ""
    credit: Text = ""
    valid_from: Date | None = None
    valid_to: Date | None = None
    interlocking: Interlocking = Interlocking.ELECTRONIC
    speed: Positive = 60.0
    clearance: _Distance = 40.0
    dual_flank: Literal["exclude", "waive"] = "exclude"
    provision_time: Duration = 5 * MINUTE
    removal_time: Duration = 5 * MINUTE
    turn_time: Duration = 3 * MINUTE
    neighbours: dict[str, Names] = Field(default_factory=dict)
    layout: list[list[Text]] = Field(default_factory=list)
    signals: dict[str, SignalModel] = Field(default_factory=dict)
    coordinates: dict[str, tuple[Number, Number]] = Field(default_factory=dict)
    lines: dict[str, LineModel] = Field(default_factory=dict)
    tracks: dict[str, TrackModel] = Field(default_factory=dict)
    routes: Annotated[
        list[RouteModel],
        BeforeValidator(lambda rows: rows, json_schema_input_type=list[RouteModel] | str),
    ] = Field(default_factory=list)
    processes: list[ProcessModel] = Field(default_factory=list)
    trains: dict[str, TrainKindModel] = Field(default_factory=dict)
    boxes: dict[str, BoxModel] = Field(default_factory=dict)
    districts: dict[str, DistrictModel] = Field(default_factory=dict)
    time_elements: dict[str, TimeElementModel] = Field(default_factory=dict)
    chains: dict[str, ChainModel] = Field(default_factory=dict)
    closures: list[ClosureModel] = Field(default_factory=list)
