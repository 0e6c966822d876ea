"""The keys for signal boxes, time elements and chains of actions."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, GetJsonSchemaHandler, model_validator
from pydantic_core import CoreSchema

from bahnhofsplan.formats.yaml.fields import (
    Count,
    FileModel,
    Flag,
    Names,
    NonNegative,
    Text,
    as_list,
)
from bahnhofsplan.station.staff import Interlocking, Symbol

_Seconds = Annotated[tuple[NonNegative, ...], BeforeValidator(as_list, json_schema_input_type=Any)]


class TimeElementModel(FileModel):
    """Seconds alone, or with more about them."""

    seconds: _Seconds = Field(min_length=1)
    spread: tuple[NonNegative, NonNegative] | None = None
    source: Text | None = None
    german: Text | None = None
    symbol: Symbol | None = None
    per_switch: Flag | None = None

    @model_validator(mode="before")
    @classmethod
    def _bare_seconds(cls, data: Any) -> Any:
        return data if isinstance(data, dict) else {"seconds": data}

    @classmethod
    def __get_pydantic_json_schema__(
        cls, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        return {"anyOf": [handler(schema), {"type": ["number", "string", "array"]}]}


class ChainStepModel(FileModel):
    by: Text
    do: Text
    id: Text = ""
    after: Names | None = None
    locks: Literal["route", "line"] | None = None
    frees: Flag = False
    text: Text = ""


class ChainModel(FileModel):
    setting: list[ChainStepModel] = Field(default_factory=list)
    release: list[ChainStepModel] = Field(default_factory=list)
    reporting: list[ChainStepModel] = Field(default_factory=list)


class BoxModel(FileModel):
    interlocking: Interlocking | None = None
    dispatcher: Text = ""
    signallers: Count = Field(default=1, ge=1)
    release: Literal["whole", "sections"] | None = None
    exclusive: Flag = False
    time_elements: dict[str, TimeElementModel] = Field(default_factory=dict)


class TimeElementsTemplate(FileModel):
    format: Text
    all: dict[str, TimeElementModel]
    mechanical: dict[str, TimeElementModel]
    electric: dict[str, TimeElementModel]
    relay: dict[str, TimeElementModel]
    electronic: dict[str, TimeElementModel]


class ChainSet(FileModel):
    arrival: ChainModel
    departure: ChainModel
    shunting: ChainModel
    block: ChainModel


class ChainsTemplate(FileModel):
    format: Text
    mechanical: ChainSet
    electric: ChainSet
    relay: ChainSet
    electronic: ChainSet
