"""Writing YAML that people can read and edit."""

import re
from collections.abc import Mapping
from datetime import date

WIDTH = 100
_PLAIN = re.compile(r"(?:[^\W_]|[+(.]|-(?=[\w.]))(?:[\w +\-./()<>=&*'%°‰;]|:(?=\w))*(?<! )")
_ESCAPES = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\t": "\\t"}


def dump_yaml(data: object) -> str:
    """Block style, with lists of scalars and short rows in brackets. None is left out."""
    lines = _block(data, 0) if _is_filled(data) else [flow_yaml(data)]
    return "\n".join(lines) + "\n"


def flow_yaml(value: object) -> str:
    """A value on one line."""
    if value is None:
        return '""'
    if isinstance(value, Mapping):
        return "{" + ", ".join(_flow_items(value)) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(_flow_items(value)) + "]"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    text = value.isoformat() if isinstance(value, date) else str(value)
    if _PLAIN.fullmatch(text) and not text.startswith("..."):
        return text
    return '"' + "".join(map(_escaped, text)) + '"'


def _escaped(character: str) -> str:
    if character in _ESCAPES:
        return _ESCAPES[character]
    return character if character.isprintable() else f"\\U{ord(character):08x}"


def _children(value: object) -> list[tuple[str, object]]:
    """Each child with what stands before it in block style."""
    if isinstance(value, Mapping):
        return [(f"{flow_yaml(key)}:", item) for key, item in value.items() if item is not None]
    return [("-", item) for item in value] if isinstance(value, list | tuple) else []


def _flow_items(value: object) -> list[str]:
    if isinstance(value, Mapping):
        return [f"{lead} {flow_yaml(item)}" for lead, item in _children(value)]
    return [flow_yaml(item) for _, item in _children(value)]


def _is_filled(value: object) -> bool:
    return bool(_children(value))


def _height(value: object) -> int:
    """How deeply it is nested: 0 for a scalar, 1 for a list of scalars."""
    return max((_height(item) + 1 for _, item in _children(value)), default=0)


def _block(value: object, indent: int) -> list[str]:
    lines = []
    for lead, item in _children(value):
        start = " " * indent + lead + " "
        is_mapping = isinstance(item, Mapping)
        is_row = is_mapping and indent > 0 and _height(item) <= 2
        if not _is_filled(item) or (is_row and len(start + flow_yaml(item)) <= WIDTH):
            lines.append(start + flow_yaml(item))
        elif not is_mapping and _height(item) == 1:
            lines.extend(_wrapped(start, item, indent))
        elif lead == "-":
            first, *others = _block(item, indent + 2)
            lines += [start + first.lstrip(), *others]
        else:
            lines += [start.rstrip(), *_block(item, indent + 2)]
    return lines


def _wrapped(start: str, items: object, indent: int) -> list[str]:
    """A list of scalars in brackets, over as many lines as it needs."""
    first, *others = _flow_items(items)
    lines = [f"{start}[{first}"]
    for item in others:
        if len(lines[-1]) + len(item) + 3 > WIDTH:
            lines[-1] += ","
            lines.append(" " * (indent + 3) + item)
        else:
            lines[-1] += f", {item}"
    lines[-1] += "]"
    return lines
