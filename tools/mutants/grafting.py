"""Puts a mutant into the running program, with no need to import anything again."""

import inspect
import sys
from functools import cached_property
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

from tools.mutants.mutant import Mutant


def module_of(file: str) -> ModuleType:
    parts = Path(file).with_suffix("").parts
    return sys.modules[".".join(part for part in parts if part != "__init__")]


def graft(mutant: Mutant) -> bool:
    """Changes the function itself, so every name, property and cache that holds it follows.

    Returns False if the mutated module could not even be imported.
    """
    module = module_of(mutant.file)
    mutated = {"__name__": module.__name__}
    code = compile(mutant.mutated, str(module.__file__), "exec")
    try:
        exec(code, mutated)
    except Exception:
        return False
    name, *members = mutant.owner
    old: Any = getattr(module, name)
    new: Any = mutated[name]
    if not members and not mutant.lines:
        _rebind(module, name, new)
    elif not members:
        _take_over(_function(old), _function(new))
    elif mutant.lines:
        member = members[0]
        _take_over(_function(vars(old)[member]), _function(vars(new)[member]))
    else:  # the default of a field
        constructor = "__new__" if issubclass(old, tuple) else "__init__"
        _take_defaults(_function(getattr(old, constructor)), _function(getattr(new, constructor)))
    return True


def _function(member: Any) -> FunctionType:
    if isinstance(member, property):
        member = member.fget
    elif isinstance(member, cached_property):
        member = member.func
    function: FunctionType = inspect.unwrap(member)
    return function


def _take_over(old: FunctionType, new: FunctionType) -> None:
    old.__code__ = new.__code__
    _take_defaults(old, new)


def _take_defaults(old: FunctionType, new: FunctionType) -> None:
    """Numbers and flags only: other values belong to the classes of the module's copy."""
    defaults = list(old.__defaults__ or ())
    for index, value in enumerate(new.__defaults__ or ()):
        if isinstance(value, int | float):
            defaults[index] = value
    old.__defaults__ = tuple(defaults)
    for name, value in (new.__kwdefaults__ or {}).items():
        if old.__kwdefaults__ and isinstance(value, int | float):
            old.__kwdefaults__[name] = value


def _rebind(home: ModuleType, name: str, value: object) -> None:
    """A constant, also in the modules of the package that have imported it."""
    old = getattr(home, name)
    package = home.__name__.partition(".")[0]
    for module in list(sys.modules.values()):
        if getattr(module, "__name__", "").startswith(package) and vars(module).get(name) is old:
            setattr(module, name, value)
