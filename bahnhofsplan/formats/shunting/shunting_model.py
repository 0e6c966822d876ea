"""The keys of shunting.yaml."""

import re
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, WithJsonSchema, model_validator

from bahnhofsplan.core.errors import Place
from bahnhofsplan.formats.io import values
from bahnhofsplan.formats.yaml.fields import (
    Count,
    Duration,
    FileModel,
    Flag,
    Length,
    Names,
    NonNegative,
    Number,
    Positive,
    Text,
    parsed_by,
)

ALL = -1  # as a number of wagons
MOST_WAGONS = 500

_WAGONS = r"(\d+|all)(?: wagons?)?"
_TRACK = r"(?:track )?(.+)"
# A step may be written as a sentence; each group fills one key.
_SENTENCES = (
    (rf"to {_TRACK}", ("to",)),
    (rf"couple {_WAGONS}", ("couple",)),
    (rf"uncouple {_WAGONS}", ("uncouple",)),
    (rf"attach {_WAGONS}", ("attach",)),
    (rf"kick {_WAGONS} (?:in)?to {_TRACK}", ("kick", "to")),
    (rf"collect {_WAGONS} from {_TRACK}", ("collect", "from")),
    (r"stand (?:for )?(\d.*)", ("stand",)),
    (r"(\d+) ?[x×] (.+)", ("times", "do")),
    (r"(.+)", ("do",)),
)
_CUT = re.compile(rf"(\d+)(?: (good|bad))?(?: wagons?| runners?)? (?:in)?to {_TRACK}")


def _wagons(text: str, place: Place) -> int:
    count = values.parse_count(text, place)
    if count > MOST_WAGONS:
        raise ValueError(f"{count} wagons are more than any train has; give up to {MOST_WAGONS}")
    return count


def _wagons_or_all(text: str, place: Place) -> int:
    if text.casefold() == "all":
        return ALL
    if not (count := _wagons(text, place)):
        raise ValueError("there is nothing to do for 0 wagons; give 1 or more, or 'all'")
    return count


def _short_form(key: str) -> BeforeValidator:
    """Lets one value stand for a mapping with only this key."""

    def written_out(data: object) -> object:
        return {key: data} if isinstance(data, str) and data else data

    return BeforeValidator(written_out)


Wagons = Annotated[int, parsed_by(_wagons), WithJsonSchema({"type": ["integer", "string"]})]
WagonsOrAll = Annotated[
    int, parsed_by(_wagons_or_all), WithJsonSchema({"type": ["integer", "string"]})
]


class CutModel(FileModel):
    wagons: WagonsOrAll
    to: Text
    runner: Literal["good", "bad"] | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_sentence(cls, data: Any) -> Any:
        if not isinstance(data, str):
            return data
        if not (match := _CUT.fullmatch(" ".join(data.split()))):
            remedy = "write '3 to R1' or '1 bad to R2'"
            raise ValueError(f"{values.quoted(data)} is not a cut; {remedy}")
        return {"wagons": match[1], "runner": match[2], "to": match[3]}


class JobStepModel(FileModel):
    to: Text = ""
    via: Names = ()
    couple: WagonsOrAll | None = None
    uncouple: WagonsOrAll | None = None
    attach: WagonsOrAll | None = None
    kick: WagonsOrAll | None = None
    collect: WagonsOrAll | None = None
    origin: Text = Field("", alias="from")
    hump: Text = ""
    cuts: tuple[CutModel, ...] = ()
    do: Names = ()
    times: Count = 1
    stand: Duration | None = None
    speed: Positive | None = None
    stays: Duration | None = None
    may_wait: Flag | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_sentence(cls, data: Any) -> Any:
        if not isinstance(data, str):
            return data
        for pattern, keys in _SENTENCES:
            if match := re.fullmatch(pattern, " ".join(data.split())):
                return dict(zip(keys, match.groups(), strict=True))
        return data


class WagonModel(FileModel):
    length: Length | None = None
    mass: Positive | None = None


class JobModel(FileModel):
    id: Text
    title: Text = ""
    engine: Text = ""
    wagon: WagonModel | None = None
    wagons: Wagons = 0
    braked: Wagons | None = None
    origin: Text = Field(alias="from")
    to: Text = ""
    via: Names = ()
    steps: tuple[JobStepModel, ...] = ()
    standing: dict[str, Wagons] = Field(default_factory=dict)
    propelled: Flag | None = None
    engine_at: Literal["left", "right"] | None = None
    speed: Positive | None = None
    may_wait: Flag = True
    crew: Names | None = None


class SlopeModel(FileModel):
    length: Length
    gradient: Number
    radius: NonNegative = 0.0
    switches: Flag = False
    retarder: Positive | None = None


class HumpModel(FileModel):
    crest: Text
    profile: tuple[SlopeModel, ...] = ()
    approach: Number = 0.0
    headwind: Number = 0.0
    frost: Flag = False
    feed: Positive = 1.3
    throw_time: NonNegative = 2.5
    blade_length: Length = 6.2


class RateModel(FileModel):
    per_hour: NonNegative
    count: Count = 1
    extra: Duration = 0


class StandingTimeModel(FileModel):
    seconds: Duration
    german: Text = ""
    source: Text = ""


_StandingTimes = dict[str, Annotated[StandingTimeModel, _short_form("seconds")]]


class StandingTimesModel(FileModel):
    format: Text
    standing_times: _StandingTimes


class ShuntingModel(FileModel):
    format: Text
    engine: Text = ""
    wagon: WagonModel | None = None
    jobs: tuple[JobModel, ...] = ()
    humps: dict[str, HumpModel] = Field(default_factory=dict)
    currency: Text = ""
    rates: dict[str, Annotated[RateModel, _short_form("per_hour")]] = Field(default_factory=dict)
    standing_times: _StandingTimes = Field(default_factory=dict)
