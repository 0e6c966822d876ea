"""Checking a caller's arguments against the annotations, so that a wrong one is an InputError."""

import reprlib
from collections import abc
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import fields
from datetime import date, time, timedelta
from errno import ENAMETOOLONG
from functools import cache, wraps
from inspect import signature
from io import IOBase
from numbers import Integral, Real
from os import PathLike
from pathlib import Path
from sys import float_info
from types import NoneType, UnionType
from typing import Any, ParamSpec, TypeVar, Union, get_args, get_origin, get_type_hints

from bahnhofsplan.core.errors import Place, refuse
from bahnhofsplan.formats.sources.python_values import items_of

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")

_LISTS = (abc.Sequence, abc.Iterable)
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

_hints_of = cache(get_type_hints)


def checked(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Decorates a public function. A call that lacks an argument stays Python's TypeError."""
    declared = signature(function)

    @wraps(function)
    def checking(*positional: Arguments.args, **named: Arguments.kwargs) -> Returned:
        try:
            call = declared.bind(*positional, **named)
        except TypeError:
            return function(*positional, **named)  # raises it, with the function's name
        hints = _hints_of(function)
        for name, value in call.arguments.items():
            parameter = declared.parameters[name]
            if parameter.kind is parameter.VAR_POSITIONAL:
                for item in value:
                    _accepted(name, item, hints[name], parameter.default)
            elif name in hints:
                call.arguments[name] = _accepted(name, value, hints[name], parameter.default)
        try:
            return function(*call.args, **call.kwargs)
        except OSError as error:  # even asking whether such a file exists fails
            if error.errno != ENAMETOOLONG:
                raise
            cause = f"no file can have so long a name as {reprlib.repr(error.filename)}"
            raise refuse(Place(), cause, "give a path, and not a file's content") from None

    return checking


def check_fields(options: Any) -> None:
    """The same for a dataclass of options; call it in `__post_init__`."""
    hints = _hints_of(options.__class__)
    for field in fields(options):
        value = getattr(options, field.name)
        value = _accepted(field.name, value, hints[field.name], field.default)
        object.__setattr__(options, field.name, value)


def _accepted(name: str, value: object, hint: object, default: object) -> object:
    if value is None and (default is False or default == ()):
        return default
    if isinstance(value, Iterable) and not isinstance(value, Sequence | Mapping | IOBase):
        value = items_of(value)  # checking a generator would use it up
    if not _fits(value, hint):
        cause = f"the {type(value).__name__} {reprlib.repr(value)} cannot be used here"
        if value is None:
            cause = "None cannot be used here"
        raise refuse(Place(name), cause, f"give {_described(hint)}")
    return value


def _fits(value: object, hint: Any) -> bool:
    kind = get_origin(hint) or hint
    if kind in (Union, UnionType):
        return any(_fits(value, choice) for choice in get_args(hint))
    if kind in _LISTS:
        return _is_list_of(value, get_args(hint)[0])
    if kind is bool:
        return isinstance(value, abc.Hashable) and value in {True, False}
    if kind is int:
        return isinstance(value, Integral) and not isinstance(value, bool)
    if kind is float:
        if isinstance(value, int):
            return not isinstance(value, bool) and abs(value) < float_info.max
        return isinstance(value, Real)
    return isinstance(value, kind)


def _is_list_of(value: object, item_hint: object) -> bool:
    if isinstance(value, str):  # one name may stand for a list of one
        return _fits(value, item_hint)
    if isinstance(value, bytes) or not isinstance(value, Sequence):
        return False
    # Rows are left to their reader, which names the one at fault.
    return _fits({}, item_hint) or all(_fits(item, item_hint) for item in value)


def _described(hint: Any) -> str:
    kind = get_origin(hint) or hint
    if kind in (Union, UnionType):
        choices = [_described(choice) for choice in get_args(hint) if choice is not NoneType]
        *others, last = dict.fromkeys(choices)
        return f"{', '.join(others)} or {last}" if others else last
    if kind in _LISTS:
        return f"a list in which each is {_described(get_args(hint)[0])}"
    if kind in _WORDS:
        return _WORDS[kind]
    article = "an" if kind.__name__[0] in "AEIOU" else "a"
    return f"{article} {kind.__name__}"
