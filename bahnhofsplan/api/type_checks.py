"""Making an InputError of the failure that an argument of the wrong type causes.

No call is refused beforehand: whatever a function can work with, such as None for a flag or 2.0
for a count, it must go on taking. Only when it has failed are the annotations asked why.
"""

import reprlib
from collections.abc import Callable
from errno import ENAMETOOLONG
from functools import wraps
from inspect import BoundArguments, Parameter, signature
from typing import Any, ParamSpec, TypeVar

from bahnhofsplan.core.errors import InputError, Place, refuse
from bahnhofsplan.formats.sources.python_types import (
    converted,
    fields_of,
    fits,
    hints_of,
    refusal,
    with_converted_fields,
)
from bahnhofsplan.timetable.entries import Entry, Timetable

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")


class Options:
    """The base of a dataclass of options. Its fields are treated as arguments of the call."""

    __slots__ = ()


def checked(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Decorates a public function. A call that lacks an argument stays Python's TypeError."""
    declared = signature(function)

    @wraps(function)
    def checking(*positional: Arguments.args, **named: Arguments.kwargs) -> Returned:
        try:
            call = declared.bind(*positional, **named)
        except TypeError:
            return function(*positional, **named)  # raises it, with the function's name
        hints = hints_of(function)
        try:
            _convert_arguments(call, hints)
            return function(*call.args, **call.kwargs)
        except InputError:
            raise
        except Exception as error:
            if isinstance(error, OSError) and error.errno == ENAMETOOLONG:
                # Even asking whether such a file exists fails.
                cause = f"no file can have so long a name as {reprlib.repr(error.filename)}"
                raise refuse(Place(), cause, "give a path, and not a file's content") from None
            _refuse_wrong_argument(call, hints)
            raise

    return checking


def _convert_arguments(call: BoundArguments, hints: dict[str, Any]) -> None:
    for name, value in call.arguments.items():
        parameter = call.signature.parameters[name]
        if isinstance(value, Options | Entry):
            call.arguments[name] = with_converted_fields(value)
        elif name in hints:
            call.arguments[name] = converted(value, hints[name], parameter.default)


def _refuse_wrong_argument(call: BoundArguments, hints: dict[str, Any]) -> None:
    """An empty value is blamed last, since it mostly just leaves an option out."""
    misfits = []
    for name, value in call.arguments.items():
        if name in hints:
            is_many = call.signature.parameters[name].kind is Parameter.VAR_POSITIONAL
            for item in value if is_many else [value]:
                misfits += _misfits(name, item, hints[name])
    if misfits:
        name, value, hint = min(misfits, key=lambda misfit: _is_empty(misfit[1]))
        raise refusal(Place(name), value, hint)


def _misfits(name: str, value: object, hint: Any) -> list[tuple[str, object, Any]]:
    """The value, or those of its fields that do not fit; each with its name and annotation."""
    if not fits(value, hint):
        return [(name, value, hint)]
    misfits = []
    if isinstance(value, Options | Entry | Timetable):
        for field_name, field_value, field_hint, _ in fields_of(value):
            misfits += _misfits(field_name, field_value, field_hint)
    elif isinstance(value, list | tuple):
        for item in value:
            misfits += _misfits(name, item, object)
    return misfits


def _is_empty(value: object) -> bool:
    return fits(value, bool) and not value
