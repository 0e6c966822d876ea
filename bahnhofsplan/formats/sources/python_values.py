"""A program's own values as the text that a file would hold, so that one reader checks both."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from enum import Enum, auto
from numbers import Integral, Real
from os import PathLike, fspath
from pathlib import Path
from typing import Any, TypeGuard

from bahnhofsplan.core.clock import SECOND, format_clock
from bahnhofsplan.core.errors import InputError, Place, Problems, refuse
from bahnhofsplan.formats.io.located import LocatedDict, LocatedList, LocatedText
from bahnhofsplan.formats.io.size_limits import MAX_NESTING, MAX_NUMBER, MAX_YAML_VALUES
from bahnhofsplan.formats.io.values import LAST_HOUR, quoted
from bahnhofsplan.formats.yaml.yaml_document import FORMAT, Document
from bahnhofsplan.formats.yaml.yaml_parser import plain_spaces

_Keys = tuple[str | int, ...]
LARGEST = 10**18  # a long number may be a name
_MILLISECOND = timedelta(milliseconds=1)


class Meaning(Enum):
    """What a key asks for, as far as that decides how a number or a timedelta is written."""

    ANYTHING = auto()
    TIME_OF_DAY = auto()
    DURATION = auto()  # with its unit, which a number is given
    SECONDS = auto()  # a plain number, which a timedelta is made into


def document_of(mapping: Mapping[Any, object], label: str) -> Document:
    """As if read from YAML. Each value's place is the label and its keys: 'station, routes[2]'.

    `format` may be left out.
    """
    builder = _DocumentBuilder(label)
    data = builder.located({"format": FORMAT, **mapping}, ())
    builder.problems.raise_if_any()
    return Document(data)


def locate_files(document: Document, folder: Path | None) -> None:
    """A reader seeks a file beside the one that names it, so such names get a place in `folder`."""
    for name in _file_names(document):
        if folder is None:
            remedy = "give its content here, or give make_station the `folder` that it lies in"
            raise refuse(name.place, "this names a file, but there is no folder to look in", remedy)
        name.place = replace(name.place, file=str(folder / name.place.file))


def _file_names(document: Document) -> list[Any]:
    routes = document.get("routes")
    kinds = document.get("trains")
    names = [document.get("file")]  # of a train that stands alone
    if isinstance(routes, str):
        names.append(routes)
    if isinstance(kinds, dict):
        names += [document.get("trains", kind, "file") for kind in kinds]
    return [name for name in names if name]


def is_list(value: object) -> bool:
    """A list, tuple or set."""
    return isinstance(value, Sequence | Set) and not isinstance(value, str | bytes | bytearray)


def is_number(value: object) -> TypeGuard[float]:
    """True and False are none. Nor is numpy's timedelta64, which passes for a whole number."""
    if isinstance(value, bool) or type(value).__name__ == "timedelta64":
        return False
    return isinstance(value, Real)


def items_of(values: Any) -> list[object]:
    """A set is put in order, so that the same input gives the same result."""
    return sorted(values, key=str) if isinstance(values, Set) else list(values)


def text_of(value: object, place: Place, meaning: Meaning = Meaning.ANYTHING) -> str:
    """One value. None is an empty one."""
    if value is None:
        return ""
    if isinstance(value, str):
        # Through bytes, which gives an enum's value and drops what no file could hold.
        return plain_spaces(value.encode(errors="replace").decode())
    if isinstance(value, bool):
        return "yes" if value else "no"
    if is_number(value) or isinstance(value, Decimal):
        return _number_text(value, place, meaning)
    if isinstance(value, timedelta):
        return _timedelta_text(value, place, meaning)
    if isinstance(value, date | time):
        return _moment_text(value, place, meaning)
    if isinstance(value, PathLike):
        return str(fspath(value))
    cause = f"a value of type {type(value).__name__} cannot be used here"
    raise refuse(place, cause, "give text, a number, True or False, a date, a time or a timedelta")


def _number_text(number: Any, place: Place, meaning: Meaning) -> str:
    is_nan = number.is_nan() if isinstance(number, Decimal) else number != number
    if is_nan:
        raise refuse(place, "NaN is no value", "give None to leave it empty")
    if not -LARGEST < number < LARGEST:
        raise refuse(place, "the number is too large", f"stay below {MAX_NUMBER:.0f}")
    if meaning is Meaning.TIME_OF_DAY:
        # A YAML library reads an unquoted 15:30 as 930, which as text would be 9:30.
        remedy = "give text such as '16:03', a datetime.time, or a timedelta from midnight"
        raise refuse(place, f"the number {number} is not a time of day", remedy)
    digits = _digits(number)
    return f"{digits} s" if meaning is Meaning.DURATION else digits


def _digits(number: float) -> str:
    if isinstance(number, Integral):
        return str(int(number))
    text = f"{Decimal(repr(float(number))):f}".removesuffix(".0")
    # Three decimals would look like a mark between thousands.
    return f"{text}0" if text[-4:-3] == "." else text


def _timedelta_text(span: timedelta, place: Place, meaning: Meaning) -> str:
    milliseconds = round(span / _MILLISECOND)
    if meaning is Meaning.SECONDS:
        return _digits(milliseconds / SECOND)
    if milliseconds < 0:
        raise refuse(place, f"{span.total_seconds():g} s is negative", "give 0 or more")
    if meaning is not Meaning.TIME_OF_DAY:
        return f"{_digits(milliseconds / SECOND)} s"
    if span >= timedelta(hours=LAST_HOUR + 1):
        remedy = f"give the time since midnight, less than {LAST_HOUR + 1} hours"
        raise refuse(place, f"there is no time {quoted(span)}", remedy)
    clock = format_clock(milliseconds, wrap=False)
    return f"{clock}.{milliseconds % SECOND:03}" if milliseconds % SECOND else clock


def _moment_text(moment: date | time, place: Place, meaning: Meaning) -> str:
    if isinstance(moment, datetime | time) and moment.tzinfo is not None:
        remedy = "give the station's local time, without a zone"
        raise refuse(place, f"{quoted(moment)} has a time zone", remedy)
    text = str(moment)
    if isinstance(moment, datetime) and meaning is not Meaning.TIME_OF_DAY:
        return text.removesuffix(" 00:00:00")
    return text


class _DocumentBuilder:
    def __init__(self, label: str) -> None:
        self.label = label
        self.problems = Problems()
        self.size = 0

    def located(self, value: object, keys: _Keys) -> Any:
        place = self._place(keys)
        self.size += 1
        if len(keys) > MAX_NESTING or self.size > MAX_YAML_VALUES:
            cause = "the values are too many or too deeply nested, or they contain themselves"
            raise refuse(self._place(keys[:1]), cause, "cut them down to the station")
        if isinstance(value, Mapping):
            return self._mapping(value, keys)
        if is_list(value):
            items = enumerate(items_of(value))
            return LocatedList([self.located(item, (*keys, n)) for n, item in items], place)
        return LocatedText(self._text(value, place, _meaning_of(keys)), place)

    def _mapping(self, mapping: Mapping[object, object], keys: _Keys) -> LocatedDict:
        located = LocatedDict((), self._place(keys))
        for key, value in mapping.items():
            name = self._text(key, located.place, Meaning.ANYTHING)
            place = self._place((*keys, name))
            if name in located:
                self.problems.add(place, f"{quoted(name)} is given twice", "remove one of them")
            located[LocatedText(name, place)] = self.located(value, (*keys, name))
        return located

    def _text(self, value: object, place: Place, meaning: Meaning) -> str:
        try:
            return text_of(value, place, meaning)
        except InputError as error:
            self.problems.extend(error.problems)
            return ""

    def _place(self, keys: _Keys) -> Place:
        steps = [f"[{key}]" if isinstance(key, int) else f".{key}" for key in keys]
        return Place(self.label, cell="".join(steps).removeprefix("."))


def _meaning_of(keys: _Keys) -> Meaning:
    if keys[0] in ("closures", "changes") and keys[-1] in ("from", "to"):
        return Meaning.TIME_OF_DAY
    if "time_elements" in keys or (keys[0] == "processes" and "blocks" in keys):
        return Meaning.SECONDS
    return Meaning.ANYTHING
