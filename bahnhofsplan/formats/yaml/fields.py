"""The base model and the field types of YAML files, whose scalars all arrive as text.

A validator reports a fault by raising `ValueError("cause; remedy")`.
"""

from collections.abc import Callable
from datetime import date
from typing import Annotated, Any

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    WithJsonSchema,
    model_validator,
)

from bahnhofsplan.core.errors import NOWHERE, InputError, Place
from bahnhofsplan.formats.io import values
from bahnhofsplan.formats.io.size_limits import MAX_NUMBER
from bahnhofsplan.timetable.day_parser import parse_days
from bahnhofsplan.timetable.days import OperatingDays


class FileModel(BaseModel):
    """A mapping in a file. An unknown key is an error; a key with no value counts as left out."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _without_empty_values(cls, data: Any) -> Any:
        if data == "":
            return {}
        if not isinstance(data, dict) or "" not in data.values():
            return data
        known = {field.alias or name for name, field in cls.model_fields.items()}
        return {key: value for key, value in data.items() if value != "" or key not in known}


def parsed_by(parse: Callable[[str, Place], object]) -> BeforeValidator:
    """Makes a field's validator from a function like those in `values`."""

    def validate(value: object) -> object:
        try:
            return parse(_single(value), NOWHERE)
        except InputError as error:
            raise ValueError(str(error.problems[0])) from None

    return BeforeValidator(validate)


def _single(value: object) -> str:
    if isinstance(value, dict):
        remedy = "give one value, in quotes if it holds a colon or braces"
        raise ValueError(f"there are keys where one value belongs; {remedy}")
    if isinstance(value, list | tuple):
        raise ValueError("there is a list where one value belongs; give one, with no brackets")
    if value is None:
        raise ValueError("the value is missing; fill it in")
    return str(value).strip()


def _positive(text: str, place: Place) -> float:
    number = values.parse_number(text, place)
    if number < 1 / MAX_NUMBER:
        raise ValueError(f"{values.quoted(text)} is too small; give a number above 0")
    return number


def _non_negative(text: str, place: Place) -> float:
    number = values.parse_number(text, place)
    if number < 0:
        raise ValueError(f"{values.quoted(text)} is negative; give 0 or more")
    return number


def _length(text: str, place: Place) -> float:
    text = text.removesuffix("m").strip()
    values.parse_number(text, place, grouped=True)
    return _positive(text, place)


def as_list(value: object) -> object:
    """A single value stands for a list of one."""
    return value if isinstance(value, list | tuple) else [value]


def _names_as_list(value: object) -> object:
    return () if value == "" else as_list(value)


def _number_schema(**bounds: int) -> WithJsonSchema:
    typed = {"type": "string", "pattern": r"^\s*[-+−]?[0-9.,]"}
    return WithJsonSchema({"anyOf": [{"type": "number", **bounds}, typed]})


# An editor's parser makes numbers of `2` and `16:03`, a boolean of `NO` and null of `null`.
SCALAR_TYPES = ["string", "number", "boolean", "null"]
_TIME = WithJsonSchema({"type": ["string", "number"]})

Text = Annotated[str, BeforeValidator(_single), WithJsonSchema({"type": SCALAR_TYPES})]
Number = Annotated[float, parsed_by(values.parse_number), _number_schema()]
Positive = Annotated[float, parsed_by(_positive), _number_schema(exclusiveMinimum=0)]
NonNegative = Annotated[float, parsed_by(_non_negative), _number_schema(minimum=0)]
# Metres above 0. It may end in 'm', and 1.200 is refused as ambiguous.
Length = Annotated[float, parsed_by(_length), _number_schema(exclusiveMinimum=0)]
Count = Annotated[int, parsed_by(values.parse_count), _number_schema(minimum=0, multipleOf=1)]
Flag = Annotated[
    bool,
    parsed_by(values.parse_flag),
    WithJsonSchema({"type": ["boolean", "string", "integer"], "examples": ["yes", "no"]}),
]
ClockTime = Annotated[int, parsed_by(values.parse_clock), _TIME]  # milliseconds
Duration = Annotated[int, parsed_by(values.parse_duration), _TIME]  # milliseconds; bare: seconds
Date = Annotated[date, parsed_by(values.parse_date), _TIME]
Days = Annotated[OperatingDays, parsed_by(parse_days), _TIME]
Names = Annotated[
    tuple[Text, ...],
    BeforeValidator(_names_as_list),
    WithJsonSchema({"type": [*SCALAR_TYPES, "array"], "items": {"type": SCALAR_TYPES}}),
]


def between(low: float, high: float) -> AfterValidator:
    """Refuses a number outside these bounds."""

    def check(value: float) -> float:
        if not low <= value <= high:
            raise ValueError(f"{value:g} is out of range; give {low:g} to {high:g}")
        return value

    return AfterValidator(check)
