"""Whether a program's value is what an annotation asks for, and the refusal if it is not."""

import reprlib
from collections import abc
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import MISSING, fields, replace
from datetime import date, time, timedelta
from fractions import Fraction
from functools import cache
from numbers import Integral
from os import PathLike
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, TypeVar, Union, get_args, get_origin, get_type_hints

from bahnhofsplan.core.errors import InputError, Place, refuse
from bahnhofsplan.formats.sources.python_values import LARGEST, is_number, items_of

Record = TypeVar("Record")

_LISTS = (abc.Sequence, abc.Iterable, tuple)
_WORDS = {
    str: "text",
    int: "a whole number",
    float: "a number",
    bool: "True or False",
    date: "a date",
    time: "a datetime.time",
    timedelta: "a timedelta",
    Path: "a path",
    PathLike: "a path",
    abc.Mapping: "a mapping",
    abc.Callable: "a function",
}

hints_of = cache(get_type_hints)


def converted(value: Any, hint: Any, default: object = MISSING) -> Any:
    """In the type that is asked for, where that can mean only one thing; else as it is."""
    choices = _choices(hint)
    if item_hints := [get_args(choice)[0] for choice in choices if _is_list(choice)]:
        return _converted_list(value, item_hints[0], default)
    if hint is bool and _has_truth(value):
        return bool(value)
    if choices == [float] and isinstance(value, Fraction):
        return float(value)
    if not _is_whole(value):
        return value
    if choices == [int]:
        return int(value)
    # Where a name may be left out, 0 leaves it out, as any empty value does.
    if choices == [str] and (value or default not in (None, "")):
        return str(int(value))
    return value


def _converted_list(value: Any, item_hint: Any, default: object) -> Any:
    if value is None and default == ():
        return ()
    if item_hint is str and _is_whole(value) and value:
        return (str(int(value)),)
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        return value
    if isinstance(value, Mapping) and _takes_rows(item_hint):
        return value
    items = [converted(item, item_hint) for item in items_of(value)]
    return tuple(items) if isinstance(value, tuple) else items


def with_converted_fields(record: Record) -> Record:
    """The same for each field of a dataclass. The record itself if there is nothing to convert."""
    changes = {}
    for name, value, hint, default in fields_of(record):
        new_value = converted(value, hint, default)
        if type(new_value) is not type(value) or (
            isinstance(value, Sequence) and new_value != value
        ):
            changes[name] = new_value
    return replace(record, **changes) if changes else record  # type: ignore[type-var]


def fields_of(record: Any) -> list[tuple[str, Any, Any, object]]:
    """The name, value, annotation and default of each field of a dataclass."""
    hints = hints_of(record.__class__)
    return [
        (field.name, getattr(record, field.name), hints[field.name], field.default)
        for field in fields(record)
    ]


def fits(value: object, hint: Any) -> bool:
    """A flag goes by truth, so nearly everything fits it. A number must be of a usable size."""
    return any(_fits_choice(value, choice) for choice in _choices(hint, with_none=True))


def refusal(place: Place, value: object, hint: Any) -> InputError:
    """For a value that does not fit."""
    cause = f"the {type(value).__name__} {reprlib.repr(value)} cannot be used here"
    if value is None:
        cause = "None cannot be used here"
    return refuse(place, cause, f"give {_described(hint)}")


def _choices(hint: Any, *, with_none: bool = False) -> list[Any]:
    if get_origin(hint) not in (Union, UnionType):
        return [hint]
    return [choice for choice in get_args(hint) if with_none or choice is not NoneType]


def _is_list(hint: Any) -> bool:
    return get_origin(hint) in _LISTS


def _is_usable_number(value: Any) -> bool:
    """Not NaN, and not so large that it overflows."""
    return is_number(value) and bool(-LARGEST < value < LARGEST)


def _is_whole(value: Any) -> bool:
    return _is_usable_number(value) and value == int(value)


def _takes_rows(item_hint: Any) -> bool:
    return fits({}, item_hint)


def _fits_choice(value: object, hint: Any) -> bool:
    if _is_list(hint):
        return _is_list_of(value, hint)
    if hint is bool:
        return _has_truth(value)
    if hint is int:
        return isinstance(value, Integral) and _is_usable_number(value)
    if hint is float:
        return _is_usable_number(value)
    return isinstance(value, get_origin(hint) or hint)


def _has_truth(value: object) -> bool:
    try:
        bool(value)
    except (TypeError, ValueError):  # an array, or a data frame's gap
        return False
    return True


def _is_list_of(value: object, hint: Any) -> bool:
    item_hint = get_args(hint)[0]
    if isinstance(value, str):  # one name may stand for a list of one, but not in an Entry
        return get_origin(hint) is not tuple and fits(value, item_hint)
    if isinstance(value, bytes) or not isinstance(value, Sequence):
        return False
    # Rows are left to their reader, which names the one at fault.
    return _takes_rows(item_hint) or all(fits(item, item_hint) for item in value)


def _described(hint: Any) -> str:
    *others, last = dict.fromkeys(map(_described_choice, _choices(hint)))
    return f"{', '.join(others)} or {last}" if others else last


def _described_choice(hint: Any) -> str:
    if _is_list(hint):
        return f"a list in which each is {_described(get_args(hint)[0])}"
    kind = get_origin(hint) or hint
    if kind in _WORDS:
        return _WORDS[kind]
    article = "an" if kind.__name__[0] in "AEIOU" else "a"
    return f"{article} {kind.__name__}"
