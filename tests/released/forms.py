"""The forms of the values in each command's JSON, and their comparison with forms.txt."""

import re
from collections import defaultdict
from typing import NamedTuple

from tests.released.samples import HERE

_TESTS = {
    "null": lambda value: value is None,
    "boolean": lambda value: type(value) is bool,
    "integer": lambda value: type(value) is int,
    "number": lambda value: type(value) in (int, float),
    "text": lambda value: isinstance(value, str),
    "clock": lambda value: isinstance(value, str) and re.fullmatch(r"\d\d(:[0-5]\d){2}", value),
    "list": lambda value: isinstance(value, list),
    "object": lambda value: isinstance(value, dict),
}


class Promise(NamedTuple):
    forms: list[str]
    is_optional: bool


def released_forms():
    """For each command, the promise of each path."""
    commands = defaultdict(dict)
    command = None
    for line in (HERE / "forms.txt").read_text(encoding="utf-8").splitlines():
        if line.startswith("["):
            command = line.strip("[]")
        elif line and not line.startswith("#"):
            path, *forms = line.split()
            commands[command][path.removesuffix("?")] = Promise(forms, path.endswith("?"))
    return commands


def broken_promises(promises, reports):
    """What a reader of these reports would miss or misread. Further keys are no fault."""
    faults = set()
    for path, promise in promises.items():
        values = _values_at(path, reports)
        if not values:
            faults.add(f"{path}: no run gives it")
        for value in values:
            if not any(_TESTS[form](value) for form in promise.forms):
                faults.add(f"{path}: {value!r} is not {' or '.join(promise.forms)}")
        parent, _, key = path.rpartition(".")
        is_required = not (promise.is_optional or key.endswith(("[]", "*")))
        if is_required and len(values) < len(_only(dict, _values_at(parent, reports))):
            faults.add(f"{path}: it is missing from an object")
    return sorted(faults)


def _values_at(path, reports):
    values = reports
    for step in re.findall(r"\[\]|[\w*]+", path):
        if step == "[]":
            values = [item for items in _only(list, values) for item in items]
        elif step == "*":
            values = [item for items in _only(dict, values) for item in items.values()]
        else:
            values = [items[step] for items in _only(dict, values) if step in items]
    return values


def _only(kind, values):
    return [value for value in values if isinstance(value, kind)]
