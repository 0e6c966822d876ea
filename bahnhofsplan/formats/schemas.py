"""JSON Schemas of the YAML files, with which editors complete and check them."""

import json
from collections.abc import Callable
from functools import partial
from typing import Any

from pydantic import BaseModel

from bahnhofsplan.core.errors import Place, refuse, suggest
from bahnhofsplan.formats.page_model import PageModel
from bahnhofsplan.formats.rolling_stock.path_file import PathModel
from bahnhofsplan.formats.rolling_stock.train_model import TrainKindModel
from bahnhofsplan.formats.shunting import shunting_model as shunting
from bahnhofsplan.formats.station.staff_model import ChainsTemplate, TimeElementsTemplate
from bahnhofsplan.formats.station.station_model import StationModel
from bahnhofsplan.formats.station.variant_model import ChangeModel
from bahnhofsplan.formats.timetable.timetable_columns import COLUMNS, HEADINGS, LIST_KEYS
from bahnhofsplan.formats.timetable.timetable_yaml import SECTIONS
from bahnhofsplan.formats.yaml.fields import SCALAR_TYPES, Text

Schema = dict[str, Any]
# The newest draft that editors' YAML support has in common.
_DRAFT = "http://json-schema.org/draft-07/schema#"
_FORMAT = {"enum": [1, "1"]}
# In the shunting files, these may be written as a sentence or a number.
_SHORT_FORMS = (
    shunting.JobStepModel,
    shunting.CutModel,
    shunting.RateModel,
    shunting.StandingTimeModel,
)
_WITH_SHORT_FORMS = (shunting.ShuntingModel, shunting.StandingTimesModel)


class _VariantModel(StationModel):
    """A station that gives only what differs from its base."""

    base: Text
    changes: tuple[ChangeModel, ...] = ()


def json_schema(name: str) -> Schema:
    """Of the kind of file that has this name in `SCHEMAS`."""
    if name not in SCHEMAS:
        raise refuse(Place(), f"there is no schema '{name}'", suggest(name, SCHEMAS))
    return {"$schema": _DRAFT, "title": f"bahnhofsplan {name}"} | SCHEMAS[name]()


def schema_file(name: str) -> tuple[str, str]:
    """Its file name and its text."""
    text = json.dumps(json_schema(name), ensure_ascii=False, indent=1) + "\n"
    return f"{name}.schema.json", text


def _of_model(model: type[BaseModel], *, is_override: bool = False) -> Schema:
    raw = model.model_json_schema(ref_template="#/definitions/{model}")
    raw["definitions"] = raw.pop("$defs", {})
    schema: Schema = _for_editors(raw)
    for short in _SHORT_FORMS:
        if issubclass(model, _WITH_SHORT_FORMS) and short.__name__ in schema["definitions"]:
            schema["definitions"][short.__name__]["type"] = ["object", *SCALAR_TYPES]
    if "format" in schema["properties"]:
        schema["properties"]["format"] = _FORMAT
    if is_override:  # it gives only what it changes
        for part in (schema, *schema["definitions"].values()):
            part.pop("required", None)
    return schema


def _for_editors(schema: Any) -> Any:
    """In draft 7, with empty values allowed.

    Defaults are left out: they are in the program's units, and an editor would insert them.
    """
    if not isinstance(schema, dict):
        return schema
    result = {key: value for key, value in schema.items() if key not in ("title", "default")}
    for key in ("properties", "definitions"):
        if key in result:
            result[key] = {name: _for_editors(part) for name, part in result[key].items()}
    for key in ("items", "additionalProperties"):
        if key in result:
            result[key] = _for_editors(result[key])
    for key in ("anyOf", "allOf", "oneOf", "prefixItems"):
        if key in result:
            result[key] = [_for_editors(part) for part in result[key]]
    if "prefixItems" in result:
        result["items"] = result.pop("prefixItems")
    if "properties" in result:
        required = result.get("required", ())
        result["properties"] = {
            name: part if name in required else _or_empty(part)
            for name, part in result["properties"].items()
        }
        result["type"] = "object" if required else ["object", "null"]
    return result


def _or_empty(schema: Schema) -> Schema:
    choices = schema.get("anyOf", [schema])
    return schema if {"type": "null"} in choices else {"anyOf": [*choices, {"type": "null"}]}


def _mapping(**properties: Schema) -> Schema:
    return {"type": "object", "properties": properties, "additionalProperties": False}


def _variant() -> Schema:
    return _of_model(_VariantModel, is_override=True) | {"required": ["format", "base"]}


def _trains() -> Schema:
    kind = _of_model(TrainKindModel)
    definitions = kind.pop("definitions")
    kinds = {"type": "object", "additionalProperties": kind}
    return _mapping(format=_FORMAT, trains=kinds) | {"definitions": definitions}


def _timetable() -> Schema:
    """The keys are offered in English; the other headings are accepted."""
    properties: dict[str, Schema] = {}
    for key, column in COLUMNS.items():
        value = {"type": [*SCALAR_TYPES, "array"] if key in LIST_KEYS else [*SCALAR_TYPES]}
        properties[key] = value | {"description": column.meaning}
        for name in HEADINGS.names[key]:
            for spelling in (name, name.lower(), name.lower().replace(" ", "_")):
                properties.setdefault(spelling, value | {"doNotSuggest": True})
    rows = {"$ref": "#/definitions/rows"}
    return {
        "anyOf": [_mapping(format=_FORMAT, **dict.fromkeys(SECTIONS, rows)), rows],
        "definitions": {"rows": {"type": ["array", "null"], "items": _mapping(**properties)}},
    }


SCHEMAS: dict[str, Callable[[], Schema]] = {
    "station": partial(_of_model, StationModel),
    "variant": _variant,
    "timetable": _timetable,
    "shunting": partial(_of_model, shunting.ShuntingModel),
    "trains": _trains,
    "path": partial(_of_model, PathModel),
    "page": partial(_of_model, PageModel, is_override=True),
    "time-elements": partial(_of_model, TimeElementsTemplate, is_override=True),
    "chains": partial(_of_model, ChainsTemplate, is_override=True),
    "standing-times": partial(_of_model, shunting.StandingTimesModel, is_override=True),
}
