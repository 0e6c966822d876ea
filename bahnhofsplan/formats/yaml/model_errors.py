"""From pydantic's errors to messages that a planner can act on."""

import re
from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from typing import Any, NamedTuple, get_args

from pydantic import BaseModel, ValidationError

from bahnhofsplan.core.errors import NOWHERE, Place, Problem, suggest
from bahnhofsplan.formats.io.located import LocatedText, place_of
from bahnhofsplan.formats.io.values import quoted

_SHAPES = {
    "list_type": ("a list", "write it as [a, b], or one '- item' a line"),
    "dict_type": ("keys with values", "write 'key: value', with a space after the colon"),
    "string_type": ("one value", "give one, in quotes if it holds a colon or brackets"),
}
_SHAPES |= dict.fromkeys(("tuple_type", "set_type", "frozen_set_type"), _SHAPES["list_type"])
_SHAPES |= dict.fromkeys(("model_type", "model_attributes_type"), _SHAPES["dict_type"])


class _Fault(NamedTuple):
    error: Mapping[str, Any]
    path: tuple[str | int, ...]  # in the data, without pydantic's names for a union's branches
    value: Any
    place: Place


def explain(
    error: ValidationError, model: type[BaseModel], data: Any, place: Place
) -> Iterator[Problem]:
    """One problem for each fault in `data`, which begins at `place`."""
    faults = [_locate(each, data, place) for each in error.errors(include_url=False)]
    # Of a union's branches, the one that the value's shape fits tells what is wrong.
    inner = {fault.path[:n] for fault in faults for n in range(len(fault.path))}
    telling = inner | {fault.path for fault in faults if not _is_about_shape(fault)}
    misspelt = {
        (fault.path[:-1], _key_remedy(fault, model)) for fault in faults if _is_extra(fault)
    }
    seen = set()
    for fault in faults:
        kind, last = fault.error["type"], fault.error["loc"][-1:]
        if _is_about_shape(fault) and fault.path in telling:
            continue
        if kind == "too_short" and fault.path in inner:  # faulty items are not counted
            continue
        if kind == "missing" and (fault.path, f"did you mean '{last[0]}'?") in misspelt:
            continue
        identity = (fault.path, last if kind == "missing" and isinstance(last[0], str) else ())
        if identity not in seen:
            seen.add(identity)
            yield Problem(fault.place, *_wording(fault, model))


def recased(error: ValidationError, data: Any) -> Any:
    """The data with keywords such as 'Relay' in their proper case; itself if there are none."""
    for fault in [_locate(each, data, NOWHERE) for each in error.errors(include_url=False)]:
        for choice in _choices(fault):
            if isinstance(fault.value, str) and fault.value.strip().casefold() == choice.casefold():
                data = _replaced(data, fault.path, LocatedText(choice, fault.place))
    return data


def _replaced(data: Any, path: Sequence[str | int], value: object) -> Any:
    if not path:
        return value
    data = copy(data)
    data[path[0]] = _replaced(data[path[0]], path[1:], value)
    return data


def _choices(fault: _Fault) -> list[str]:
    expected = (
        fault.error["ctx"]["expected"] if fault.error["type"] in ("literal_error", "enum") else ""
    )
    return re.findall(r"'([^']*)'", expected) or re.findall(r"\d+", expected)


def _locate(error: Mapping[str, Any], data: Any, place: Place) -> _Fault:
    path = []
    steps = error["loc"][:-1] if error["type"] == "missing" else error["loc"]
    for step in steps:
        in_list = isinstance(data, list) and isinstance(step, int) and step < len(data)
        if in_list or (isinstance(data, dict) and step in data):
            data = data[step]
            place = place_of(data, place)
            path.append(step)
    return _Fault(error, tuple(path), data, place)


def _is_extra(fault: _Fault) -> bool:
    return bool(fault.error["type"] == "extra_forbidden")


def _is_about_shape(fault: _Fault) -> bool:
    return fault.error["type"] in _SHAPES or "where one value belongs" in fault.error["msg"]


def _wording(fault: _Fault, model: type[BaseModel]) -> tuple[str, str]:
    kind, context = fault.error["type"], fault.error.get("ctx", {})
    key = next((f"{step}: " for step in reversed(fault.path) if isinstance(step, str)), "")
    shown = _shown(fault.value)
    if _is_extra(fault):
        return f"unknown key {quoted(fault.path[-1])}", _key_remedy(fault, model)
    if kind == "missing":
        missing = fault.error["loc"][-1]
        if isinstance(missing, int):
            return f"{key}the list is too short", f"give at least {missing + 1} values"
        return f"{key}'{missing}' is missing", f"add '{missing}:' with a value"
    if kind in ("value_error", "assertion_error"):
        cause, _, remedy = str(context.get("error", "")).rpartition("; ")
        return (key + cause, remedy) if cause else (key + remedy, "correct it")
    if kind in ("literal_error", "enum"):
        return f"{key}{shown} is not known", suggest(str(fault.value), _choices(fault))
    if kind in _SHAPES:
        wanted, remedy = _SHAPES[kind]
        return f"{key}expected {wanted}, found {shown}", remedy
    if kind in ("too_short", "too_long"):
        bound = "at least {min_length}" if kind == "too_short" else "at most {max_length}"
        return f"{key}the list is {kind.replace('_', ' ')}", f"give {bound.format(**context)}"
    message = re.sub("^(Input|String|Value)", "it", fault.error["msg"])
    return f"{key}{shown} cannot be used", message


def _shown(value: object) -> str:
    if isinstance(value, dict | list):
        return "keys with values" if isinstance(value, dict) else "a list"
    return quoted(value) if value else "nothing"


def _key_remedy(fault: _Fault, model: type[BaseModel]) -> str:
    key = str(fault.path[-1])
    remedy = suggest(key, _known_keys(model, fault.path[:-1]), "remove it")
    if fault.value != "":
        return remedy
    if ":" in key:
        return "put a space after the colon"
    if remedy.startswith("did you"):
        return remedy
    return f"put a value that holds a comma in quotes, or {remedy}"


def _known_keys(model: type[BaseModel], path: Sequence[str | int]) -> list[str]:
    """The keys of the model that `path` leads to; steps that name no field are indices."""
    fields = _fields(model)
    for step in path:
        if inner := list(_models_in(fields.get(str(step)))):
            fields = {key: kind for found in inner for key, kind in _fields(found).items()}
    return list(fields)


def _fields(model: type[BaseModel]) -> dict[str, Any]:
    return {field.alias or name: field.annotation for name, field in model.model_fields.items()}


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if not get_args(annotation) and isinstance(annotation, type):
        if issubclass(annotation, BaseModel):
            yield annotation
        return
    for argument in get_args(annotation):
        yield from _models_in(argument)
