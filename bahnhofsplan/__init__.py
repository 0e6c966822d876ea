"""Conflict-checked operating plans for railway stations, by Behr's method.

__init__.pyi lists the public names, for type checkers and for this module; docs/api.md describes
them. Each is imported when it is first used, so that a program pays only for what it needs.
"""

from functools import cache
from importlib import import_module

__version__ = "1.0.0"


@cache
def _homes() -> dict[str, str]:
    """The module of each public name."""
    import ast

    stub = __spec__.loader.get_data(f"{__path__[0]}/__init__.pyi")
    homes = {}
    for statement in ast.parse(stub).body:
        if isinstance(statement, ast.ImportFrom):
            homes |= {name.name: statement.module for name in statement.names}
    return homes


def __getattr__(name: str) -> object:
    if name == "__all__":
        return sorted(_homes())
    if name not in _homes():
        raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
    return getattr(import_module(_homes()[name]), name)


def __dir__() -> list[str]:
    return [*sorted(_homes()), "__version__"]
