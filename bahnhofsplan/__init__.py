"""Conflict-checked operating plans for railway stations, by Behr's method.

__init__.pyi lists the public names, for type checkers and for this module; docs/api.md describes
them. Each is imported when it is first used, so that a program pays only for what it needs.
"""

import lazy_loader

__version__ = "1.0.0"

__getattr__, _, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
