"""From pydantic's errors to messages that a planner can act on."""

import re
from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from typing import Any, NamedTuple, get_args

from pydantic import BaseModel, ValidationError

from bahnhofsplan.core.errors import NOWHERE, Place, Problem, suggest
from bahnhofsplan.formats.io.located import LocatedText, has_child, place_of
from bahnhofsplan.formats.io.values import quoted

_SHAPES = {
    "list_type": ("a list", "write it as [a, b], or one '- item' a line"),
    "dict_type": ("keys with values", "write 'key: value', with a space after the colon"),
    "string_type": ("one value", "give one, in quotes if it holds a colon or brackets"),
}
_SHAPES |= dict.fromkeys(("tuple_type", "set_type", "frozen_set_type"), _SHAPES["list_type"])
_SHAPES |= dict.fromkeys(("model_type", "model_attributes_type"), _SHAPES["dict_type"])


class _Fault(NamedTuple):
    """One of pydantic's errors, with the value that it is about."""

    error: Mapping[str, Any]
    path: tuple[str | int, ...]  # in the data, without pydantic's names for a union's branches
    value: Any
    place: Place

    @property
    def kind(self) -> str:
        return str(self.error["type"])

    @property
    def is_unknown_key(self) -> bool:
        return self.kind == "extra_forbidden"

    @property
    def is_about_shape(self) -> bool:
        """Whether a list, a mapping and a single value were mistaken for one another."""
        return self.kind in _SHAPES or "where one value belongs" in self.error["msg"]

    @property
    def missing(self) -> str | int | None:
        """The key or the index that is missing under `path`, if that is the fault."""
        return self.error["loc"][-1] if self.kind == "missing" else None


def explain(
    error: ValidationError, model: type[BaseModel], data: Any, place: Place
) -> Iterator[Problem]:
    """One problem for each fault in `data`, which begins at `place`."""
    seen = set()
    for fault in _without_echoes(_faults(error, data, place), model):
        missing_key = fault.missing if isinstance(fault.missing, str) else None
        if (fault.path, missing_key) not in seen:
            seen.add((fault.path, missing_key))
            yield Problem(fault.place, *_wording(fault, model))


def _without_echoes(faults: list[_Fault], model: type[BaseModel]) -> Iterator[_Fault]:
    """Leaves out the faults that only follow from another one."""
    with_fault_within: set[tuple[str | int, ...]] = set()
    with_fitting_shape = set()
    misspellings = set()
    for fault in faults:
        with_fault_within.update(fault.path[:length] for length in range(len(fault.path)))
        if not fault.is_about_shape:
            with_fitting_shape.add(fault.path)
        if fault.is_unknown_key:
            misspellings.add((fault.path[:-1], _key_remedy(fault, model)))
    # Of a union's branches, the one that the value's shape fits tells what is wrong.
    with_fitting_shape |= with_fault_within
    for fault in faults:
        if fault.is_about_shape and fault.path in with_fitting_shape:
            continue
        if fault.kind == "too_short" and fault.path in with_fault_within:
            continue  # pydantic does not count faulty items
        remedy_if_misspelt = f"did you mean '{fault.missing}'?"
        if fault.kind == "missing" and (fault.path, remedy_if_misspelt) in misspellings:
            continue
        yield fault


def recased(error: ValidationError, data: Any) -> Any:
    """The data with keywords such as 'Relay' in their proper case; itself if there are none."""
    for fault in _faults(error, data, NOWHERE):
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
    """The keywords or numbers of which the value should have been one."""
    if fault.kind not in ("literal_error", "enum"):
        return []
    expected = fault.error["ctx"]["expected"]
    return re.findall(r"'([^']*)'", expected) or re.findall(r"\d+", expected)


def _faults(error: ValidationError, data: Any, place: Place) -> list[_Fault]:
    return [_locate(details, data, place) for details in error.errors(include_url=False)]


def _locate(error: Mapping[str, Any], data: Any, place: Place) -> _Fault:
    path = []
    steps = error["loc"][:-1] if error["type"] == "missing" else error["loc"]
    for step in steps:
        if has_child(data, step):
            data = data[step]
            place = place_of(data, place)
            path.append(step)
    return _Fault(error, tuple(path), data, place)


def _wording(fault: _Fault, model: type[BaseModel]) -> tuple[str, str]:
    """The cause, led by the nearest key, and the remedy."""
    if fault.is_unknown_key:
        return f"unknown key {quoted(fault.path[-1])}", _key_remedy(fault, model)
    cause, remedy = _value_wording(fault)
    for step in reversed(fault.path):
        if isinstance(step, str):
            return f"{step}: {cause}", remedy
    return cause, remedy


def _value_wording(fault: _Fault) -> tuple[str, str]:
    context = fault.error.get("ctx", {})
    shown = _shown(fault.value)
    if isinstance(fault.missing, int):
        return "the list is too short", f"give at least {fault.missing + 1} values"
    if fault.missing is not None:
        return f"'{fault.missing}' is missing", f"add '{fault.missing}:' with a value"
    if fault.kind in ("value_error", "assertion_error"):
        cause, _, rest = str(context.get("error", "")).rpartition("; ")
        return (cause, rest) if cause else (rest, "correct it")
    if fault.kind in ("literal_error", "enum"):
        return f"{shown} is not known", suggest(str(fault.value), _choices(fault))
    if fault.kind in _SHAPES:
        wanted, remedy = _SHAPES[fault.kind]
        return f"expected {wanted}, found {shown}", remedy
    if fault.kind == "too_short":
        return "the list is too short", f"give at least {context['min_length']}"
    if fault.kind == "too_long":
        return "the list is too long", f"give at most {context['max_length']}"
    return f"{shown} cannot be used", re.sub("^(Input|String|Value)", "it", fault.error["msg"])


def _shown(value: object) -> str:
    if isinstance(value, dict):
        return "keys with values"
    if isinstance(value, list):
        return "a list"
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
        if inner_models := list(_models_in(fields.get(str(step)))):
            fields = {}
            for inner in inner_models:
                fields |= _fields(inner)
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
